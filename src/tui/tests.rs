//! The dashboard without a terminal: keys go in, jobs run at once, and the screen is read back.

mod background;
mod fitting;
mod newcomer;
mod phases;
mod statements;

use std::cell::RefCell;
use std::path::Path;

use proptest::prelude::*;
use ratatui::buffer::Buffer;
use ratatui::layout::{Rect, Size};

use super::bindings::{GROUPS, Keymap};
use super::decoder::{Decoder, Input};
use super::glyphs::Glyphs;
use super::jobs::Jobs;
use super::key::Key;
use super::model::parameter::Parameter;
use super::model::state::{Look, State};
use super::terminal::Screen;
use super::theme::Theme;
use super::update::{self, Effect};
use super::{export, views};
use crate::cli::question_of;
use crate::figures::agreement::letter;
use crate::fluid::Model;
use crate::input::pin::{self, Pin};
use crate::literature::presets::PRESETS;
use crate::output::session::Session;
use crate::output::svg;
use crate::question::showing::Showing;
use crate::question::work::{Outcome, Sink, Slot, Supplies, perform};
use crate::schemes::observer::Silent;
use crate::schemes::options::Options;
use crate::sphere::case::Case;
use crate::testing::for_all;
use crate::text::number::{brief, significant, size};
use crate::thermodynamics::curves::{PathCurves, trace};
use crate::thermodynamics::path::{Along, Path as SpherePath};

#[derive(Default)]
struct Collector(RefCell<Vec<Outcome>>);

impl Sink for Collector {
    /// Every time becomes a millisecond, so that no screen depends on the clock.
    fn send(&self, mut outcome: Outcome) {
        match &mut outcome {
            Outcome::Solved { seconds, .. } => *seconds = 1e-3,
            Outcome::Compared(comparison) => comparison.set_times(1e-3),
            Outcome::Studied(schemes) => (schemes.iter_mut().flat_map(|own| &mut own.runs))
                .for_each(|run| run.seconds = 1e-3),
            _ => {}
        }
        self.0.borrow_mut().push(outcome);
    }
    fn is_cancelled(&self) -> bool {
        false
    }
}

struct Dashboard {
    state: State,
    /// How many cells of the map each key computes.
    map_cells: usize,
}

impl Dashboard {
    fn new(width: u16, height: u16) -> Self {
        let session = Session::new(Case::PAPER.into(), Options::default());
        let look = Look {
            themes: Theme::cycle_from("terminal").unwrap(),
            glyphs: Glyphs::Braille,
            only_ascii: false,
            keymap: Keymap::new(&[]).unwrap(),
        };
        let mut dashboard = Self {
            state: State::new(session, look),
            map_cells: usize::MAX,
        };
        dashboard.state.resize(Size::new(width, height));
        dashboard.settle();
        dashboard
    }

    fn settle(&mut self) {
        for slot in Slot::ALL {
            let Some(request) = self.state.wanted(slot) else {
                continue;
            };
            let sink = Collector::default();
            let mut supplies = self.state.supplies(slot);
            supplies.cells.truncate(self.map_cells);
            perform(&request, &supplies, &sink);
            for outcome in sink.0.take().into_iter().chain([Outcome::Finished]) {
                update::receive(&mut self.state, slot, request.clone(), outcome);
            }
        }
    }

    /// Words are the names of keys, or else text to type.
    fn press_only(&mut self, keys: &str) -> Option<Effect> {
        let typed = |word: &str| {
            word.chars()
                .map(|c| Key::parse(&c.to_string()).unwrap())
                .collect::<Vec<_>>()
        };
        let keys = keys
            .split(' ')
            .flat_map(|word| Key::parse(word).map_or_else(|_| typed(word), |key| vec![key]));
        keys.map(|key| update::press(&mut self.state, key))
            .last()
            .flatten()
    }

    fn press(&mut self, keys: &str) -> &mut Self {
        for word in keys.split(' ') {
            self.press_only(word);
            self.settle();
        }
        self
    }

    /// Bytes as a terminal sends them, and then a silence.
    fn send(&mut self, bytes: &str) -> &mut Self {
        let mut decoder = Decoder::default();
        for input in [decoder.feed(bytes.as_bytes()), decoder.time_out()].concat() {
            let effect = match input {
                Input::Key(key) => update::press(&mut self.state, key),
                Input::Paste(text) => update::paste(&mut self.state, &text),
            };
            assert_ne!(effect, Some(Effect::Quit), "{bytes:?}");
        }
        self.settle();
        self
    }

    fn screen(&self) -> String {
        let mut buffer = Buffer::empty(Rect::from((Default::default(), self.state.size)));
        views::draw(&self.state, &mut buffer);
        let rows = buffer.content.chunks(self.state.size.width.max(1).into());
        rows.map(|row| {
            row.iter()
                .map(|cell| cell.symbol())
                .collect::<String>()
                .trim_end()
                .to_string()
                + "\n"
        })
        .collect()
    }

    /// Without the log, whose last digits vary from machine to machine.
    fn steady_screen(&mut self) -> String {
        self.state.log.lines.clear();
        self.screen()
    }

    /// Runs of spaces count as one.
    #[track_caller]
    fn shows(&self, texts: &[&str]) {
        let screen = self.screen();
        let words = |text: &str| Vec::from_iter(text.split_whitespace()).join(" ");
        for text in texts {
            assert!(
                words(&screen).contains(&words(text)),
                "no '{text}' in\n{screen}"
            );
        }
    }
}

#[test]
fn screens() {
    let cases = [
        ("solve", 80, 24, "esc"),
        (
            "solve_blocks_cursor",
            80,
            24,
            "G n 0.7 enter v c right right f",
        ),
        ("solve_ascii", 80, 24, "G G n 0.7 enter"),
        ("solve_wide", 120, 30, "n 3 enter i"),
        ("bad_value", 80, 24, "b 1.5 enter"),
        ("no_equilibrium", 80, 24, "m m n 3 enter"),
        ("curves", 80, 24, "3 ."),
        ("curves_large", 160, 48, "space a 0.27 enter 3 v v"),
        ("isotherm", 80, 24, "4"),
        ("phases", 80, 24, "5"),
        ("map", 80, 24, "5 v"),
        ("heat", 80, 24, "6 ."),
        ("heat_large", 160, 48, "6 F"),
        ("formula", 80, 24, "M down"),
        ("fermi", 80, 24, "m m m m"),
        ("presets", 80, 24, "p"),
        ("real_gas", 80, 24, "g"),
        ("help", 80, 24, "?"),
        ("entropy", 80, 24, "6 v"),
        ("solve_large", 160, 48, "esc"),
        ("too_small", 40, 10, "esc"),
    ];
    for (name, width, height, keys) in cases {
        insta::assert_snapshot!(
            name,
            Dashboard::new(width, height).press(keys).steady_screen()
        );
    }
}

/// Hides what the processor's rounding decides: errors, and the digits of a value from the eleventh
/// on.
fn without_rounding(line: &str) -> String {
    let hide = |word: &str| match word.parse::<f64>() {
        Ok(_) if word.contains('.') && word.contains('e') => "~".repeat(word.len()),
        Ok(_) if word.len() > 12 => format!("{:~<1$}", &word[..11], word.len()),
        _ => word.into(),
    };
    line.split(' ').map(hide).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_step_of_n_sends_under_four_kilobytes() {
    let mut dashboard = Dashboard::new(120, 36);
    let mut screen = Screen::default();
    let mut send = |dashboard: &Dashboard| {
        screen
            .draw(
                |buffer| views::draw(&dashboard.state, buffer),
                dashboard.state.size,
            )
            .unwrap();
        let bytes = screen.unsent().len();
        screen.mark_sent(bytes);
        bytes
    };
    send(dashboard.press("n 0.66 enter"));
    for _ in 0..5 {
        let bytes = send(dashboard.press("right"));
        assert!((1..4000).contains(&bytes), "{bytes}");
    }
}

#[test]
fn compare_screen() {
    let mut dashboard = Dashboard::new(80, 24);
    dashboard.press("n 0.7 enter 2 d D").shows(&[
        "All five schemes agree",
        "3 of 3: two-phase, stable",
        "E m2          11.20861390094",
    ]);
    // A scheme's row shows that scheme's own numbers.
    let comparison = dashboard.state.results.answer.comparison.clone().unwrap();
    let screen = dashboard.screen();
    for solution in comparison.solutions() {
        let found = &solution.equilibria[2];
        let start = format!("{} {} ", letter(solution.scheme), solution.scheme);
        let row = screen.lines().find(|line| line.contains(&start)).unwrap();
        let shown = [
            significant(found.centre.xi, 15),
            significant(found.eta_interface.unwrap(), 15),
            size(found.diagnostics.error_estimate),
            found.diagnostics.evaluations.to_string(),
        ];
        assert!(
            shown.iter().all(|number| row.contains(number)),
            "{shown:?} in {row}"
        );
    }
    let table: String = screen
        .lines()
        .take(11)
        .map(|line| without_rounding(line) + "\n")
        .collect();
    insta::assert_snapshot!(table);
    dashboard
        .press("up w")
        .shows(&["2 of 3: two-phase, unstable", "measured order"]);
}

#[test]
fn a_bad_value_leaves_the_last_result_up_and_an_old_result_is_marked() {
    let mut dashboard = Dashboard::new(80, 24);
    dashboard
        .press("n 2000 enter")
        .shows(&["N = 2000 is out of range", "11.945"]);
    dashboard.press_only("3 enter");
    dashboard.shows(&["Equilibria (stale)", "solving", "11.945"]);
    assert!(export::content(&dashboard.state, Path::new("stale.csv"), "").is_err());
    dashboard.settle();
    assert!(dashboard.screen().contains("14.286") && !dashboard.screen().contains("stale"));
}

#[test]
fn a_long_path_is_drawn_as_it_grows_but_is_no_result_until_it_is_whole() {
    let mut dashboard = Dashboard::new(80, 24);
    dashboard.press_only("6");
    let slot = dashboard.state.slot(0);
    let request = dashboard.state.wanted(slot).unwrap();
    let path = SpherePath::new(&Case::PAPER, Along::Temperature).unwrap();
    let sketches = RefCell::new(Vec::new());
    let keep = |sketch: &dyn Fn() -> PathCurves| sketches.borrow_mut().push(sketch());
    trace(&path, [None; 2], &Silent, &keep).unwrap();
    let mut sketches = sketches.take();
    sketches.retain(|sketch| !sketch.curves.is_empty());
    let counts: Vec<usize> = sketches
        .iter()
        .map(|sketch| sketch.points().count())
        .collect();
    assert!(counts[0] < counts[counts.len() - 1], "{counts:?}");

    let outcome =
        |own: &PathCurves| Outcome::Sketch(Outcome::Paths(own.along, vec![own.clone()]).into());
    for sketch in &sketches {
        update::receive(&mut dashboard.state, slot, request.clone(), outcome(sketch));
        dashboard.shows(&["(so far)", "locally stable"]);
        assert!(!dashboard.screen().contains("In a heat bath it"));
        assert!(export::content(&dashboard.state, Path::new("part.csv"), "").is_err());
    }
    dashboard.settle();
    let whole = dashboard.screen();
    assert!(whole.contains("transition") && !whole.contains("(so far)"));
    update::receive(&mut dashboard.state, slot, request, outcome(&sketches[0]));
    assert_eq!(dashboard.screen(), whole);
}

#[test]
fn a_decimal_comma_and_a_unicode_minus_are_understood() {
    let mut dashboard = Dashboard::new(80, 24);
    assert_eq!(
        dashboard.press("n 7,5e−1 enter").state.scenario.case.n,
        0.75
    );
}

#[test]
fn the_selection_follows_nature_until_the_user_chooses() {
    let mut dashboard = Dashboard::new(80, 24);
    dashboard.press("n 0.68 enter").shows(&["▸1 gas"]);
    dashboard.press("right").shows(&["▸3 two-phase stable"]);
    dashboard
        .press("e e right right")
        .shows(&["▸2 two-phase unstable"]);
}

#[test]
fn enter_solves_exactly_on_a_landmark() {
    let mut dashboard = Dashboard::new(80, 24);
    dashboard.press("e 3 .").shows(&["Cursor · spinodal"]);
    dashboard
        .press("enter")
        .shows(&["▸1 gas", "3.3137", "is on a spinodal"]);
    dashboard.press("3 , enter").shows(&["▸1 gas", "1.8726"]);
}

#[test]
fn the_cursor_names_a_landmark_only_while_it_is_one() {
    let mut dashboard = Dashboard::new(80, 24);
    dashboard
        .press("p three-equilibria enter 6 .")
        .shows(&["Cursor · transition"]);
    dashboard.press("F").shows(&["Insulated, it condenses"]);
    assert!(!dashboard.screen().contains("Cursor ·"));
}

#[test]
fn a_map_cell_opens_where_its_equilibria_coexist() {
    let mut dashboard = Dashboard::new(80, 24);
    assert_eq!(
        dashboard
            .press("5 v enter")
            .state
            .results
            .answer
            .solution
            .as_ref()
            .unwrap()
            .equilibria
            .len(),
        3
    );
}

#[test]
fn the_map_fills_in_coarse_to_fine_and_can_be_stopped() {
    let mut dashboard = Dashboard::new(80, 24);
    dashboard.press_only("5 v");
    let missing = dashboard.state.map.missing();
    let plane = dashboard.state.map.plane;
    assert_eq!(
        missing[1..3],
        [plane.fluid(0).unwrap(), plane.fluid(8).unwrap()]
    );
    dashboard.press_only("esc");
    assert_eq!(dashboard.state.wanted(Slot::Map), None);
    dashboard.shows(&["stopped at 0 %"]);
}

#[test]
fn a_real_gas_gives_si_units_and_follows_the_numbers() {
    let mut dashboard = Dashboard::new(80, 24);
    dashboard
        .press("g SO2 tab vdw tab 369K tab tab 1e-12Msun tab 67.6 enter u")
        .shows(&["ρ (kg/m³)", "r (m)", "Equilibria, SI"]);
    assert!(
        dashboard
            .press("v")
            .state
            .question(0)
            .dashboard_command(None)
            .to_string()
            .ends_with("--quantity p --si")
    );
    let physical = dashboard
        .press("n 3 enter")
        .state
        .scenario
        .physical
        .unwrap();
    assert_eq!((physical.temperature, physical.density), (369.0, 67.6));
    dashboard
        .press("g radon enter")
        .shows(&["unknown gas 'radon'"]);
}

#[test]
fn without_gravity_both_arrangements_are_drawn() {
    Dashboard::new(80, 24)
        .press("a 0.27 enter n 0 enter")
        .shows(&["gas inside", "core η* 0.1626", "G: liquid from 0.9986"]);
}

#[test]
fn a_failed_scheme_says_why_beside_the_others() {
    let mut dashboard = Dashboard::new(80, 24);
    dashboard
        .press("e 3 . enter s")
        .shows(&["failed", "Failed: singular Jacobian"]);
    dashboard
        .press("2 D")
        .shows(&["A p-shooting  3.3137", "B p-bvp       singular Jacobian"]);
}

#[test]
fn every_preset_draws_in_every_view() {
    let mut dashboard = Dashboard {
        map_cells: 3,
        ..Dashboard::new(160, 48)
    };
    for preset in PRESETS {
        dashboard.state.scenario = preset.case().unwrap().into();
        for view in ["1", "2", "3", "4", "5", "6"] {
            // A weightless sphere cannot be heated, and says so.
            if view == "6" && dashboard.state.scenario.case.n == 0.0 {
                dashboard.press(view).shows(&["N = 0 is out of range"]);
                continue;
            }
            let screen = dashboard.press(view).screen();
            assert!(
                !["NaN", "inf ", "Failed", "stale"]
                    .iter()
                    .any(|word| screen.contains(word)),
                "{}:\n{screen}",
                preset.name
            );
        }
    }
}

#[test]
fn a_newer_request_cancels_the_older_whose_result_never_shows() {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .build()
        .unwrap();
    let mut dashboard = Dashboard::new(80, 24);
    let (mut jobs, mut reports) = Jobs::new(crate::system::threads::solver_pool(1).unwrap());
    runtime.block_on(async {
        for keys in ["n 2 enter", "n 3 enter"] {
            dashboard.press_only(keys);
            jobs.follow(&dashboard.state);
        }
        while dashboard.state.wanted(Slot::Solve).is_some() {
            let report = reports.recv().await.unwrap();
            if let Some((slot, request)) = report.address() {
                update::receive(&mut dashboard.state, slot, request, report.outcome);
            }
            assert_ne!(
                dashboard
                    .state
                    .results
                    .answer
                    .solution
                    .as_ref()
                    .unwrap()
                    .case
                    .n,
                2.0
            );
        }
    });
    dashboard.shows(&["14.286"]);
}

#[test]
fn no_keys_and_no_size_make_it_panic_or_leave_ascii() {
    let any_steps = prop::collection::vec((any::<prop::sample::Index>(), 0..130u16, 0..50u16), 60);
    for_all(40, any_steps, |steps| {
        let mut dashboard = Dashboard {
            map_cells: 2,
            ..Dashboard::new(80, 24)
        };
        let bound = GROUPS
            .iter()
            .flat_map(|group| group.bindings)
            .flat_map(|binding| dashboard.state.look.keymap.keys(binding.action));
        let keys: Vec<Key> = bound
            .chain(
                ["0", "é", "界", "backspace", "esc", "esc", "enter"]
                    .map(|name| Key::parse(name).unwrap()),
            )
            .collect();
        for (key, width, height) in steps {
            update::press(&mut dashboard.state, *key.get(&keys));
            dashboard.settle();
            dashboard.state.resize(Size::new(width, height));
            let screen = dashboard.screen();
            prop_assert!(
                dashboard.state.look.glyphs != Glyphs::Ascii || screen.is_ascii(),
                "{screen}"
            );
        }
        Ok(())
    });
}

#[test]
fn the_modes_follow_the_selected_equilibrium_and_are_no_quantity_of_compare() {
    let mut dashboard = Dashboard::new(80, 24);
    dashboard
        .press("n 0.7 enter v v v v")
        .shows(&["modes of #3", "ω² 0.8165"]);
    dashboard.press("e e").shows(&["modes of #2", "ω² -"]);
    assert_eq!(dashboard.state.session().quantity, "modes");
    dashboard.press("2").shows(&["|Δξ|"]);
}

#[test]
fn the_checks_fill_in_after_the_five_schemes() {
    let mut dashboard = Dashboard::new(160, 48);
    dashboard.press_only("2");
    let request = dashboard.state.wanted(Slot::Compare).unwrap();
    let sink = Collector::default();
    perform(&request, &Supplies::default(), &sink);
    let mut confirmed = Vec::new();
    for outcome in sink.0.take() {
        update::receive(
            &mut dashboard.state,
            Slot::Compare,
            request.clone(),
            outcome,
        );
        confirmed.push(dashboard.screen().matches("  confirmed  ").count());
    }
    assert_eq!(confirmed, [0, 0, 0, 0, 0, 1, 2, 3]);
}

#[test]
fn any_change_of_case_can_be_undone_and_redone() {
    let mut dashboard = Dashboard::new(80, 24);
    let changes = [
        "right",
        "p down down enter",
        "m",
        "space",
        "s",
        "[",
        "g SO2 tab vdw tab 369K tab tab 1e-12Msun tab 67.6 enter",
        "P",
    ];
    let mut sessions = vec![dashboard.state.session()];
    sessions.extend(changes.map(|keys| dashboard.press(keys).press("c c").state.session()));
    for session in sessions.iter().rev().skip(1) {
        assert_eq!(&dashboard.press("z").state.session(), session);
    }
    dashboard.press("z").shows(&["nothing to undo"]);
    for session in &sessions[1..] {
        assert_eq!(&dashboard.press("Z").state.session(), session);
    }
    dashboard.press("z z left Z").shows(&["nothing to redo"]);
}

#[test]
fn a_sphere_that_is_warmed_keeps_its_mass_and_radius() {
    let mut dashboard = Dashboard::new(80, 24);
    let size = |dashboard: &Dashboard| {
        [Parameter::Radius, Parameter::Mass]
            .map(|each| brief(each.read(&dashboard.state.scenario).unwrap(), 12))
    };
    let before = size(dashboard.press("g argon tab vdw tab 130K tab 5000km tab tab 50 enter"));
    dashboard
        .press("enter 140 enter")
        .shows(&["▸temperature ◂ 140 K ▸"]);
    dashboard.press("right").shows(&["▸temperature ◂ 141 K ▸"]);
    assert_eq!(size(&dashboard), before);
    // The radius was typed, and the mass was not.
    assert_eq!(size(dashboard.press("down right"))[0], before[0]);
    dashboard
        .press("down enter 100km enter")
        .shows(&["▸radius ◂ 100 km ▸", "50.5 kg/m³"]);
    dashboard
        .press("up up enter 1 enter")
        .shows(&["out of range"]);
}

#[test]
fn the_curves_open_on_the_case_and_the_landmarks_and_say_the_answer() {
    let mut dashboard = Dashboard::new(80, 24);
    dashboard.press("3").shows(&[
        "gravity N 0.900000",
        "possible from N = 0.66807",
        "fold◆",
        "◆transition",
    ]);
    let figure = |dashboard: &Dashboard| super::charts::figure(&dashboard.state, 0).unwrap();
    assert!(figure(&dashboard).x.scale.high < 1.1);
    // The gas and the liquid core both stay in view.
    let zoomed = figure(dashboard.press("+ + + + + +"));
    assert!(zoomed.x.scale.high - zoomed.x.scale.low < 0.01);
    assert!(zoomed.y.scale.low < 2.05 && zoomed.y.scale.high > 11.95);
    assert_eq!(figure(dashboard.press("esc -")).x.scale.low, 0.0);
    dashboard.press("esc n 3 enter").shows(&["N = 3→"]);
}

#[test]
fn at_a_loose_tolerance_the_worst_scheme_is_named_against_a_tight_solution() {
    let mut dashboard = Dashboard::new(80, 24);
    dashboard.press("2 [ [ [ [ [ [").shows(&[
        "tolerance 1e-4",
        "from a solution at tolerance 1e-13",
        "p-shooting is the least accurate, most of all at η = 0.308",
    ]);
    dashboard.press("r").shows(&["from p-shooting"]);
}

#[test]
fn at_the_default_tolerance_each_scheme_has_its_own_curve() {
    let mut dashboard = Dashboard::new(80, 24);
    dashboard
        .press("2")
        .shows(&["at tolerance 1e-13", "p-shooting is the least accurate"]);
    let figure = super::charts::figure(&dashboard.state, 0).unwrap();
    assert_eq!(figure.series.len(), 5);
    dashboard.press("r").shows(&["differs the most"]);
}

#[test]
fn a_centre_beyond_the_isotherms_frame_is_marked_where_it_leaves() {
    Dashboard::new(80, 24)
        .press("n 30 enter 4")
        .shows(&["↑", "centre, at p = "]);
}

#[test]
fn a_pin_keeps_the_equilibrium_that_was_pinned() {
    let mut dashboard = Dashboard::new(80, 24);
    dashboard.press("n 0.7 enter");
    let is_second = (0..3).any(|_| dashboard.press("e").state.selected() == 1);
    assert!(is_second);
    let centre = dashboard.state.equilibrium().unwrap().centre.xi;
    dashboard.press("space n 0.5 enter");

    let saved = dashboard.state.session().to_toml().unwrap();
    assert_eq!(Session::parse(&saved).unwrap().pins, dashboard.state.pins);
    let line = export::command_line(&dashboard.state).unwrap();
    let question = question_of(&line.0).unwrap();
    let answer = question.answer().unwrap();
    for figure in [
        super::charts::figure(&dashboard.state, 0).unwrap(),
        Showing::new(&question, &answer).printed_figure(),
    ] {
        let pin = figure.series.iter().find(|own| own.label == "N = 0.7, #2");
        assert!((pin.unwrap().points[0][1] / centre - 1.0).abs() < 1e-6);
    }
}

#[test]
fn a_pin_is_drawn_beside_a_case_that_has_no_equilibrium() {
    Dashboard::new(80, 24)
        .press("m m n 2 enter space n 3 enter")
        .shows(&["N = 2", "No equilibrium: N = 3"]);
}

#[test]
fn the_core_that_holds_only_when_insulated_says_so_in_every_view() {
    let mut dashboard = Dashboard::new(80, 24);
    dashboard.press("p insulated-core enter").shows(&[
        "▸2 two-phase locally stable",
        "is locally stable at fixed energy",
    ]);
    dashboard
        .press("2")
        .shows(&["two-phase, locally stable", "fixed energy"]);
    dashboard
        .press("3")
        .shows(&["two-phase locally stable", "At fixed energy", "turn"]);
    dashboard.press("6").shows(&[
        "two-phase stable",
        "-6.9258",
        "Insulated, it condenses",
        "turn",
    ]);
    dashboard.press("F").shows(&[
        "At fixed pressure it condenses at P = 0.55537",
        "two-phase unstable",
    ]);
    dashboard.press("F").shows(&[
        "two-phase unstable",
        "In a heat bath it condenses",
        "caloric curve",
    ]);
    dashboard
        .press("1")
        .shows(&["▸2 two-phase unstable", "is unstable at fixed temperature"]);
}

#[test]
fn enter_opens_the_same_sphere_at_the_cursors_temperature() {
    let mut dashboard = Dashboard::new(80, 24);
    let real =
        |dashboard: &Dashboard, input: Parameter| input.read(&dashboard.state.scenario).unwrap();
    dashboard.press("g He tab vdw tab 4.5K tab 1800km tab tab 10 enter u");
    let mass = real(&dashboard, Parameter::Mass);
    dashboard
        .press("6 . .")
        .shows(&["Cursor · fold", "T (K)", "E (J)", "infinite"]);
    dashboard.press("enter").shows(&["is on a fold"]);
    dashboard
        .press("tab tab enter")
        .shows(&["heat capacity (J/kg/K) infinite"]);
    assert!(real(&dashboard, Parameter::Temperature) > 4.5);
    assert!((real(&dashboard, Parameter::Mass) / mass - 1.0).abs() < 1e-13);

    dashboard.press("6 v v v right enter");
    assert!(real(&dashboard, Parameter::Radius) != 1.8e6);
    assert!((real(&dashboard, Parameter::Mass) / mass - 1.0).abs() < 1e-13);
}

#[test]
fn heating_can_be_stopped_and_resumed() {
    let mut dashboard = Dashboard::new(80, 24);
    dashboard.press_only("6");
    let slot = dashboard.state.slot(0);
    assert!(dashboard.state.wanted(slot).is_some());
    dashboard.press("esc").shows(&["Stopped. Enter goes on."]);
    assert_eq!(dashboard.state.wanted(slot), None);
    dashboard.press("enter").shows(&["caloric curve"]);
}

#[test]
fn every_model_draws_in_every_view_and_comes_back_from_a_saved_state() {
    let mut dashboard = Dashboard {
        map_cells: 3,
        ..Dashboard::new(160, 48)
    };
    for gas in [
        "esc",
        "g argon tab vdw tab 130K tab 5000km tab tab 50 enter u",
    ] {
        dashboard.press(gas);
        for _ in Model::ALL {
            for view in ["m", "2", "3", "4", "5", "6", "1"] {
                let screen = dashboard.press(view).screen();
                assert!(
                    !["NaN", "inf ", "Failed", "FAILED", "stale"]
                        .iter()
                        .any(|word| screen.contains(word)),
                    "{screen}"
                );
            }
            let session = dashboard.state.session();
            assert_eq!(
                Session::parse(&session.to_toml().unwrap()).unwrap(),
                session
            );
        }
    }
}

#[test]
fn a_mistake_in_a_formula_gets_the_cursor_and_can_be_mended_there() {
    let mut dashboard = Dashboard::new(80, 24);
    dashboard
        .press("M -ln(1-)-t*y enter")
        .shows(&["column 7: expected a number"]);
    dashboard
        .press("y enter")
        .shows(&["▸f ◂ -ln(1-y)-t*y ▸", "11.945"]);
    assert!(
        export::command_line(&dashboard.state)
            .unwrap()
            .to_string()
            .contains("--helmholtz '-ln(1-y)-t*y'")
    );
    dashboard
        .press("M -y enter")
        .shows(&["without bound", "pick an example"]);
    dashboard.press("esc m m m m m m");
    assert_eq!(
        dashboard.state.scenario.case.fluid.helmholtz(),
        Some("-ln(1-y)-t*y")
    );
}

#[test]
fn the_screen_says_what_does_not_apply_to_the_fermi_gas() {
    let mut dashboard = Dashboard::new(80, 24);
    dashboard
        .press("m m m m")
        .shows(&["degeneracy β", "the Fermi gas"]);
    dashboard
        .press("a 1 enter")
        .shows(&["left out for the Fermi gas"]);
    dashboard.press("esc 5 v").shows(&["α does not apply"]);
    dashboard.press("1 g 50keV tab tab 4 tab 1e6K tab 1pc tab tab 1e-9 enter");
    assert_eq!(
        dashboard.state.scenario.physical.unwrap().gas.spin_states,
        4.0
    );
}

#[test]
fn the_header_tells_a_cut_list_from_no_equilibrium() {
    Dashboard::new(80, 24)
        .press("M 1+y/(1+y) enter n 3 enter b 1e-3 enter")
        .shows(&["past the cut", "None up to the cut", "there may be"]);
}

#[test]
fn a_listed_gas_brings_its_acentric_factor() {
    let mut dashboard = Dashboard::new(80, 24);
    dashboard
        .press("g water tab vdw tab 600K tab 1000km tab tab 20 enter m m m")
        .shows(&["acentric factor   0.3443"]);
    dashboard
        .press("g argon tab tab 130K enter")
        .shows(&["acentric factor -0.00219"]);
}

#[test]
fn alt_with_a_key_edits_a_field_by_words() {
    let mut dashboard = Dashboard::new(80, 24);
    dashboard.send("M-ln(1-y)-y*exp\x1b\x7fsqrt(t)\x1bb\x1bd2*t)\r");
    assert_eq!(
        dashboard.state.scenario.case.fluid.helmholtz(),
        Some("-ln(1-y)-y*sqrt(2*t)")
    );
}

#[test]
fn a_line_break_in_a_pasted_formula_is_a_space() {
    let mut dashboard = Dashboard::new(80, 24);
    dashboard.send("M\x1b[200~-ln(1-y)\r-t*y\n\x1b[201~\r");
    assert_eq!(
        dashboard.state.scenario.case.fluid.helmholtz(),
        Some("-ln(1-y) -t*y")
    );
}

#[test]
fn only_esc_and_enter_close_a_form() {
    let of_terminfo = include_str!("../../tests/terminfo/keys.tsv")
        .lines()
        .filter(|row| !row.contains("\tkent\t"))
        .map(|row| serde_json::from_str::<String>(row.rsplit('\t').next().unwrap()).unwrap());
    let with_alt = ('\0'..='\x7f')
        .filter(|c| !['\x03', '\x1b'].contains(c))
        .map(|c| format!("\x1b{c}"));
    let mut dashboard = Dashboard::new(80, 24);
    dashboard.press("g");
    for bytes in of_terminfo.chain(with_alt) {
        dashboard.send(&bytes).send("q");
        assert!(dashboard.state.dialog.is_some(), "{bytes:?}");
    }
}

#[test]
fn what_is_typed_into_the_gas_form_outlives_a_default() {
    let mut dashboard = Dashboard::new(80, 24);
    dashboard.press("g 2.33u tab tab 16 tab 12500AU tab 2.1Msun enter");
    let real = |input: Parameter| brief(input.read(&dashboard.state.scenario).unwrap(), 5);
    assert_eq!(
        [Parameter::Radius, Parameter::Mass].map(real),
        ["1.87e15", "4.1757e30"]
    );

    // The form opens on that molar mass, which must not become hydrogen's.
    let gas = |dashboard: &Dashboard| dashboard.state.scenario.physical.unwrap().gas;
    assert_eq!(
        gas(dashboard.press("g H2 tab perfect enter")).name,
        Some("hydrogen")
    );

    // Nor does the helium that it opens on lend water its acentric factor.
    let mut dashboard = Dashboard::new(80, 24);
    dashboard.press("g 18u tab pr tab tab tab 647K tab 22MPa tab tab 600K enter");
    assert_eq!(gas(&dashboard).molar_mass, 18e-3);
    assert_eq!(dashboard.state.scenario.case.fluid.acentric(), Some(0.0));
}

#[test]
fn a_pin_of_ones_own_gas_comes_back_from_the_command_line() {
    let own_gases = [
        "g 3u tab vdw tab 0.003Pam6/mol2 tab 0.02L/mol enter",
        "g 3u tab vdw tab tab tab 3.3K tab 1.15bar enter",
        "g 50keV tab tab 4 tab 1e6K tab 1pc tab tab 1e-9 enter",
    ];
    for own_gas in own_gases {
        let mut dashboard = Dashboard::new(80, 24);
        let kept = dashboard.press(own_gas).press("space").state.pins[0];
        let pinned = kept.scenario;
        assert!(
            pinned
                .physical
                .is_some_and(|physical| physical.gas.name.is_none())
        );
        let helium = Dashboard::new(80, 24).press("g enter").state.scenario;
        let read: Pin = pin::write(&kept, &helium).parse().unwrap();
        let back = read.beside(&helium).scenario;
        assert_eq!((back.case, back.physical), (pinned.case, pinned.physical));
    }
}

#[test]
fn a_wall_whose_density_underflows_is_told_in_words() {
    Dashboard::new(80, 24)
        .press("m m m m b 1000 enter n 1000 enter 4")
        .shows(&["wall, in a vacuum"]);
}

#[test]
fn the_modes_of_empty_space_are_said_to_be_so() {
    Dashboard::new(160, 48)
        .press("m m m m b 300 enter n 1000 enter v v v v")
        .shows(&["next to no mass"]);
}

/// The SVG that a command line plots.
fn drawn_by(words: &[String]) -> String {
    let question = question_of(words).unwrap();
    let answer = question.answer().unwrap();
    let showing = Showing::new(&question, &answer);
    svg::render(&showing.printed_figure(), &showing.caption())
}

#[test]
fn the_command_that_y_offers_draws_what_x_exports() {
    let changes = [
        "space",
        "right",
        "m",
        "e",
        "v",
        "v v v",
        "i",
        "o",
        "d",
        "r",
        "s",
        "[",
        "F",
        "F F",
        "X",
        "Y",
        "+",
        "-",
        ".",
        "w",
        "u",
        "g enter u",
        "n 0 enter",
        "n 3 enter",
        "a 0.27 enter",
        "O enter",
        "v v v v v v v",
        "m m C 20 enter",
        "g enter",
        "g tab tab tab tab tab tab 0.02g/cm3 enter",
        "g 3u tab vdw tab 0.003Pam6/mol2 tab 0.02L/mol enter",
    ];
    let any_keys = prop::collection::vec(prop::sample::select(changes.to_vec()), 0..8);
    let any_view = prop::sample::select(vec!["1", "2", "3", "4", "6", "5"]);
    for_all(
        60,
        (any_keys.clone(), any_view, any_keys),
        |(before, view, after)| {
            let mut dashboard = Dashboard::new(80, 24);
            for keys in before.into_iter().chain([view]).chain(after) {
                // A form that refuses its value stays open.
                dashboard.press(keys).state.dialog = None;
            }
            // A map is no question with an answer, and the tests on a terminal export it.
            prop_assume!(dashboard.state.view != super::model::view::View::Map);
            let Ok(line) = export::command_line(&dashboard.state) else {
                prop_assert!(dashboard.state.question(0).answer().is_err());
                return Ok(());
            };
            let drawn = drawn_by(&line.0);
            let exported = export::content(&dashboard.state, Path::new("chart.svg"), "")?;
            // No two runs take the same time.
            let is_timed = |svg: &[u8]| String::from_utf8_lossy(svg).contains(">ms<");
            prop_assert!(
                drawn.as_bytes() == exported || is_timed(drawn.as_bytes()) && is_timed(&exported),
                "{line}"
            );
            Ok(())
        },
    );
}

#[test]
fn the_chart_of_cost_is_exported_while_it_is_on_the_screen() {
    let mut dashboard = Dashboard::new(80, 24);
    for (keys, is_of_cost) in [("2 w", true), ("w", false)] {
        let state = &dashboard.press(keys).state;
        let exported = export::content(state, Path::new("cost.svg"), "").unwrap();
        let exported = String::from_utf8(exported).unwrap();
        assert_eq!(exported.contains(">mesh points<"), is_of_cost);
        let line = export::command_line(state).unwrap().to_string();
        assert_eq!(line.contains("--convergence"), is_of_cost);
    }
}

/// Its molecular mass, temperature, radius and Emden radius.
const BARNARD_68: &str = "g 2.33u tab tab 16K tab 12500AU tab tab tab tab tab tab 6.9 enter";

#[test]
fn a_cloud_is_stated_as_it_is_observed_and_answered_in_its_own_units() {
    let mut dashboard = Dashboard::new(160, 48);
    dashboard.press(BARNARD_68).shows(&[
        "12500 AU",
        "1.98391",
        "M☉",
        "r (AU)",
        "is unstable at fixed pressure",
    ]);
    dashboard
        .press("v v v v v v v")
        .shows(&["column density Σ (cm⁻²)"]);

    // A bare number is in the row's own unit, and the Emden radius stays.
    dashboard.state.row = super::model::row::Row::Input(Parameter::Radius);
    dashboard
        .press("enter 25000 enter")
        .shows(&["25000 AU", "3.96782"]);
    assert_eq!(
        brief(dashboard.state.equilibrium().unwrap().emden_radius(), 8),
        "6.9"
    );

    let saved = dashboard.state.session();
    assert_eq!(Session::parse(&saved.to_toml().unwrap()).unwrap(), saved);
    let columns = export::content(
        &dashboard.state,
        Path::new("a.csv"),
        "eta_si,column_density_si",
    );
    assert!(
        columns
            .unwrap()
            .starts_with(b"eta_si,column_density_si\n0,")
    );
}

#[test]
fn a_sphere_under_its_own_pressure_keeps_its_equilibrium_in_every_view() {
    let mut dashboard = Dashboard::new(80, 24);
    dashboard.press(BARNARD_68).press("O enter").shows(&[
        "under 3.195e-12 Pa",
        "locally stable",
        "unstable",
    ]);
    let emden_radius =
        |dashboard: &Dashboard| brief(dashboard.state.equilibrium().unwrap().emden_radius(), 5);
    assert_eq!(
        (dashboard.state.selected(), emden_radius(&dashboard)),
        (1, "6.9".into())
    );

    let wider = emden_radius(dashboard.press("e"));
    assert_ne!(wider, "6.9");
    for view in ["2", "6", "1"] {
        assert_eq!(emden_radius(dashboard.press(view)), wider, "view {view}");
    }
    let saved = dashboard.state.session();
    let restored = Session::parse(&saved.to_toml().unwrap()).unwrap();
    assert_eq!(
        restored.scenario.wall_pressure,
        saved.scenario.wall_pressure
    );

    dashboard.press("O 1e-10 enter").shows(&["at most 3.2"]);
    dashboard.press("z O delete enter").shows(&["radius"]);
    assert_eq!(dashboard.state.scenario.wall_pressure, None);
    assert_eq!(emden_radius(&dashboard), wider);
}

#[test]
fn the_search_leads_to_the_order_the_mesh_and_newtons_iterations() {
    for (word, shown) in [
        ("order", "measured order: A"),
        ("mesh", "mesh points"),
        ("Newton", "against the evaluations"),
    ] {
        let mut dashboard = Dashboard::new(80, 24);
        dashboard
            .press(&format!("/ {word} enter"))
            .shows(&[shown, "Newton", "order"]);
    }
    let mut dashboard = Dashboard::new(160, 48);
    dashboard
        .press("2 w")
        .shows(&["true error", "spacing of each scheme's points"]);
    for (keys, header) in [("", "scheme,order,tol,error,"), ("v v v v", "scheme,eta\n")] {
        let data = export::content(&dashboard.press(keys).state, Path::new("a.csv"), "").unwrap();
        assert!(String::from_utf8(data).unwrap().starts_with(header));
    }
}
