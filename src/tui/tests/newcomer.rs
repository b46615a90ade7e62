//! What a user who has no manual tries first.

use super::{BARNARD_68, Dashboard};
use crate::fluid::Model;
use crate::literature::presets::PRESETS;
use crate::tui::charts;
use crate::tui::model::catalogue::{self, Command};
use crate::tui::model::dialog::Dialog;
use crate::tui::model::row::Row;
use crate::tui::model::view::View;

#[test]
fn the_first_screen_says_what_was_found_and_explains_every_row_in_full() {
    let mut dashboard = Dashboard::new(80, 24);
    dashboard.shows(&[
        "van der Waals fluid has 2 equilibria",
        "a liquid core under gas, is stable at fixed temperature",
    ]);
    dashboard.shows(&[
        "Parameters",
        "Profiles",
        "Saturation",
        "Solver log",
        "gravity N",
        "attraction α",
        "size β",
    ]);
    let changes = [
        "m s",
        "m s",
        "m s F",
        "m s F",
        "m s",
        "m",
        "g enter",
        BARNARD_68,
        "O enter",
        "g 2.33u tab tab tab tab tab tab 1e5cm-3 tab tab 9 enter",
    ];
    for keys in changes {
        dashboard.press(keys);
        for _ in Row::all(&dashboard.state.scenario) {
            let state = &dashboard.press("down").state;
            let explanation = state.explanation_of(state.row());
            dashboard.shows(&[explanation]);
        }
    }
}

#[test]
fn the_equilibria_of_a_fermion_halo_are_told_apart() {
    let mut dashboard = Dashboard::new(160, 48);
    dashboard.press("p Fermi enter 1 enter 2.1 enter up enter 1e-15 enter");
    dashboard.shows(&["#5, a bare star, is stable"]);
    dashboard.press("e").shows(&["#1, all gas, is metastable"]);
    dashboard
        .press("e e")
        .shows(&["#3, degenerate at its centre, is unstable"]);
}

#[test]
fn a_cloud_gets_one_verdict() {
    let mut dashboard = Dashboard::new(160, 48);
    let screen = dashboard.press(BARNARD_68).screen();
    assert!(
        screen.contains("is unstable at fixed pressure") && !screen.contains("metastable"),
        "{screen}"
    );
    dashboard
        .press("F")
        .shows(&["is locally stable at fixed temperature"]);
}

#[test]
fn the_search_runs_what_its_words_name_from_anywhere() {
    let mut dashboard = Dashboard::new(80, 24);
    dashboard
        .press("5 / column enter")
        .shows(&["column density Σ"]);
    dashboard.press("? key space for space a space logarithmic space y space axis enter");
    assert_eq!(dashboard.state.viewport().log_y, Some(true));
    dashboard
        .press("p / fermi space 1000 enter")
        .shows(&["μ = 1000", "(N = 1.0769)"]);
    dashboard
        .press("/ undo enter")
        .shows(&["van der Waals, α = 0.2341"]);
    dashboard
        .press("/ dieterici enter")
        .shows(&["Its critical point is at t = 4 and y = 0.5"]);
    dashboard
        .press("enter 4")
        .shows(&["critical t 4.00000", "critical y 0.500000"]);
    dashboard
        .press("/ metastable enter")
        .shows(&["It survives small disturbances, but another state"]);
    dashboard.press("zzz").shows(&["Nothing has these words"]);
}

#[test]
fn every_item_is_among_the_first_that_its_own_words_find() {
    let mut dashboard = Dashboard::new(80, 24);
    let mut missed = Vec::new();
    for item in catalogue::everything(&dashboard.state.look.keymap) {
        dashboard.press_only("/");
        crate::tui::update::paste(
            &mut dashboard.state,
            &format!("{} {}", item.name, item.words),
        );
        let Some(Dialog::Search(search)) = dashboard.state.dialog.take() else {
            panic!("the search is not open")
        };
        let is_first = search
            .found()
            .iter()
            .take(3)
            .any(|found| found.words == item.words);
        missed.extend((!is_first).then_some(item));
    }
    assert!(missed.is_empty(), "{missed:?}");
}

#[test]
fn the_presets_of_a_subject_stand_together() {
    let items = catalogue::presets();
    let mut subjects: Vec<_> = items
        .chunk_by(|a, b| a.group == b.group)
        .map(|run| run[0].group)
        .collect();
    let runs = subjects.len();
    subjects.sort_unstable();
    subjects.dedup();
    assert_eq!((subjects.len(), items.len()), (runs, PRESETS.len()));
    assert!(
        items
            .iter()
            .all(|item| matches!(item.command, Command::Load(_)))
    );
}

#[test]
fn typing_in_the_help_changes_nothing() {
    let mut dashboard = Dashboard::new(80, 24);
    let before = dashboard.state.session();
    let every_character: String = ('!'..='~').collect();
    dashboard
        .send("?")
        .send(&every_character)
        .send(" mass quit")
        .press("esc");
    assert_eq!(dashboard.state.session(), before);
}

#[test]
fn the_gas_form_suggests_a_model_and_shows_what_follows() {
    let mut dashboard = Dashboard::new(80, 24);
    dashboard.press("g CO2 down down 280 down down down 50");
    dashboard.shows(&[
        "Peng–Robinson suggested",
        "280 typed, and read in K",
        "1730 km an example",
        "1.0844e21 kg follows",
    ]);
    assert!(!dashboard.screen().contains("a_vdW"));
    dashboard
        .press("enter 3")
        .shows(&["stable from a radius of 1693 km"]);

    dashboard.press("g 44u").shows(&["perfect gas suggested"]);
    dashboard
        .press("down vdw")
        .shows(&["a_vdW", "b_vdW", "Tc", "pc", "missing the gas"]);
    dashboard
        .press("esc g 50keV")
        .shows(&["Fermi gas suggested", "spin states"]);
}

#[test]
fn the_gas_form_gives_its_own_case_back() {
    for keys in [
        "g enter",
        BARNARD_68,
        "g 50keV tab tab 4 tab 1e6K tab 1pc tab tab 1e-9 enter",
        "M enter g enter",
    ] {
        let mut dashboard = Dashboard::new(80, 24);
        let before = dashboard.press(keys).state.scenario.case;
        let after = dashboard.press("g enter").state.scenario.case;
        assert!(dashboard.state.dialog.is_none() && dashboard.state.scenario.physical.is_some());
        assert_eq!(after.to_digits(7), before.to_digits(7));
        assert_eq!(after.fluid.model() == Model::Formula, keys.starts_with('M'));
    }
}

#[test]
fn a_number_typed_without_enter_gets_the_way_to_type_it() {
    let mut dashboard = Dashboard::new(80, 24);
    dashboard
        .press("g enter 270")
        .shows(&["To type a value, press 1, select its row and press Enter"]);
    assert_eq!(dashboard.state.view, View::Fit);
}

#[test]
fn more_digits_come_only_when_asked_for() {
    let mut dashboard = Dashboard::new(160, 48);
    assert!(!dashboard.screen().contains("11.94543"));
    dashboard
        .press("D")
        .shows(&["11.94543441", "10.00364", "error"]);
}

#[test]
fn the_entropy_touches_its_common_tangent_twice_and_dips_between() {
    let mut dashboard = Dashboard::new(80, 24);
    let figure = charts::figure(&dashboard.press("6 v").state, 0).unwrap();
    let points = |label: &str| {
        let own = figure
            .series
            .iter()
            .find(|series| series.label == label)
            .unwrap();
        Vec::from_iter(
            own.points
                .iter()
                .filter(|point| point[1].is_finite())
                .copied(),
        )
    };
    let touching = points("stable")
        .into_iter()
        .filter(|point| point[1].abs() < 1e-9)
        .count();
    assert!(touching == 2 && points("stable").iter().all(|point| point[1] < 1e-9));
    let dip = points("unstable")
        .iter()
        .fold(0.0, |least, point| point[1].min(least));
    assert!(
        dip < 0.15 * figure.y.scale.low,
        "{dip} in {:?}",
        figure.y.scale
    );
}

#[test]
fn nothing_overwrites_the_name_of_an_x_axis_or_a_remark() {
    for (width, height) in [
        (60, 18),
        (70, 20),
        (80, 24),
        (100, 30),
        (120, 36),
        (160, 48),
    ] {
        let mut dashboard = Dashboard {
            map_cells: 3,
            ..Dashboard::new(width, height)
        };
        let views = ["1", "2", "3", "4", "v", "v", "5", "6", "v"];
        for keys in views.into_iter().chain(["g enter"]).chain(views) {
            let screen = dashboard.press(keys).screen();
            let figure = charts::figure(&dashboard.state, 0).unwrap();
            let ends = [format!(" {} ┘", figure.x.label), "spinodals".into()];
            // At the least height, Compare has room for its table alone.
            let has_chart = dashboard.state.view != View::Compare || height >= 24;
            assert!(!has_chart || screen.contains(&ends[0]), "{keys}:\n{screen}");
            assert_eq!(
                screen.contains("G, L:"),
                screen.contains(&ends[1]),
                "{screen}"
            );
        }
    }
}

#[test]
fn a_model_and_a_unit_are_picked_from_lists_and_a_temperature_can_be_tc() {
    let mut dashboard = Dashboard::new(160, 48);
    let state = &dashboard.press("a 0.5Tc enter").state;
    assert!((state.scenario.case.fluid.coldness() - 2.0).abs() < 1e-12);
    dashboard.press("U").shows(&["Real units need a real gas"]);
    dashboard
        .press("g nitrogen tab vdw tab 0.9Tc tab tab tab 40 enter")
        .shows(&["113.5"]);
    dashboard.press("U bar enter").shows(&["(bar)"]);
    dashboard.state.row = Row::Input(crate::input::key::Key::Model);
    dashboard.press("enter").shows(&["Pick a model"]);
    let state = &dashboard.press("peng enter").state;
    assert_eq!(state.scenario.case.fluid.model(), Model::PengRobinson);
}

#[test]
fn one_key_goes_to_the_greatest_mass_that_a_pressure_can_hold() {
    Dashboard::new(80, 24)
        .press("B")
        .shows(&["no outside pressure"]);
    for keys in ["B", "O enter B", "O 1e7K/cm3 enter B"] {
        let mut dashboard = Dashboard::new(80, 24);
        let state = &dashboard.press(BARNARD_68).press(keys).state;
        assert!(
            (state.critical_mass().unwrap() - 1.0).abs() < 1e-9,
            "{keys}"
        );
        let found = state.equilibrium().unwrap();
        // Bonnor and Ebert's contrast.
        assert!(
            (found.centre.xi / found.wall.xi - 14.04).abs() < 0.01,
            "{keys}"
        );
    }
}

#[test]
fn the_first_screen_offers_the_last_sphere() {
    let last = Dashboard::new(80, 24).press(BARNARD_68).state.session();
    let mut dashboard = Dashboard::new(80, 24);
    dashboard.state.offer(dashboard.state.session());
    assert!(dashboard.state.notice.is_none());
    dashboard.state.offer(last.clone());
    dashboard.shows(&["Press z to get your last sphere back"]);
    assert_eq!(dashboard.press("z").state.scenario, last.scenario);
}
