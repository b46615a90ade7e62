//! A sphere stays the one that was stated, and has one verdict, however it comes in.

use std::path::Path;

use proptest::prelude::*;
use proptest::sample::select;

use super::{BARNARD_68, Dashboard, question_of};
use crate::input::case_file;
use crate::input::case_table::{CaseTable, Defaults};
use crate::input::key::Key;
use crate::input::partial_case::{Need, PartialCase};
use crate::output::session::Session;
use crate::sphere::held::Held;
use crate::stated::scenario::Scenario;
use crate::testing::for_all;
use crate::tui::model::dialog::Dialog;
use crate::tui::model::row::Row;
use crate::tui::{export, update};

const SOLAR_MASS: f64 = 1.988_409_87e30;

impl Dashboard {
    /// Types each value into its field of the form for a real sphere. No key is what is held fixed.
    fn state_sphere(&mut self, inputs: &[(Key, impl AsRef<str>)]) -> &mut Self {
        self.press("g");
        for (key, text) in inputs {
            let Some(Dialog::Form(form)) = &mut self.state.dialog else {
                panic!("the form is closed");
            };
            let own = match key {
                Key::MolarMass => Some(Key::Gas),
                _ => Some(*key).filter(|&key| key != Key::Fixed),
            };
            form.index = form
                .fields
                .iter()
                .position(|field| field.key == own)
                .unwrap();
            form.field().is_selected = true;
            update::paste(&mut self.state, text.as_ref());
        }
        self.press("enter");
        assert!(self.state.dialog.is_none(), "{}", self.screen());
        self
    }

    fn real(&self, key: Key) -> f64 {
        key.read(&self.state.scenario).unwrap()
    }
}

#[track_caller]
fn assert_near(value: f64, expected: f64) {
    assert!(
        (value / expected - 1.0).abs() < 1e-12,
        "{value} for {expected}"
    );
}

const CLOUD: [(Key, &str); 4] = [
    (Key::MolarMass, "2.33 u"),
    (Key::Temperature, "10 K"),
    (Key::Mass, "1 Msun"),
    (Key::WallPressure, "1e5 K/cm3"),
];

#[test]
fn in_the_form_a_typed_value_beats_an_example_and_a_leftover() {
    let mut dashboard = Dashboard::new(80, 24);
    dashboard
        .state_sphere(&CLOUD)
        .shows(&["locally stable at fixed pressure"]);
    assert_near(dashboard.real(Key::Mass), SOLAR_MASS);

    dashboard.state_sphere(&[(Key::Radius, "0.1 pc")]);
    assert_eq!(dashboard.state.scenario.wall_pressure, None);
    assert_near(dashboard.real(Key::Mass), SOLAR_MASS);

    dashboard.state_sphere(&CLOUD).state_sphere(&[
        (Key::Gas, "nitrogen"),
        (Key::Temperature, "100 K"),
        (Key::Radius, "500 km"),
        (Key::Density, "20"),
    ]);
    assert_eq!(dashboard.state.scenario.wall_pressure, None);
    assert_near(dashboard.real(Key::Radius), 5e5);
}

#[test]
fn an_edit_keeps_the_other_values_that_were_typed() {
    let mut dashboard = Dashboard::new(80, 24);
    dashboard.state_sphere(&[
        (Key::Gas, "CO2"),
        (Key::Temperature, "280 K"),
        (Key::Radius, "1000 km"),
        (Key::Mass, "1e20 kg"),
    ]);
    dashboard
        .press("m down down enter")
        .shows(&["The mass and the temperature stay"]);
    dashboard.press("1200km enter");
    assert_near(dashboard.real(Key::Radius), 1.2e6);
    assert_near(dashboard.real(Key::Mass), 1e20);
}

#[test]
fn at_a_transition_both_views_say_that_two_states_coexist() {
    let mut dashboard = Dashboard::new(80, 24);
    dashboard.press("3");
    let is_there = (0..8).any(|_| {
        dashboard
            .press(".")
            .screen()
            .contains("Cursor · transition")
    });
    assert!(is_there);
    dashboard.shows(&["two states coexist"]);
    dashboard
        .press("enter")
        .shows(&["is stable at fixed", "coexists with #"]);
}

#[test]
fn a_saved_cloud_remembers_what_is_held_fixed() {
    for (keys, held) in [("", Held::Pressure), (" F", Held::Temperature)] {
        let mut dashboard = Dashboard::new(80, 24);
        let state = &dashboard.press(&format!("{BARNARD_68}{keys}")).state;
        let saved = case_file::write(&state.scenario, &state.options);
        let mut later = Dashboard::new(80, 24);
        later.press("F");
        update::opened(
            &mut later.state,
            "a.toml".as_ref(),
            case_file::parse(&saved, "a.toml"),
        );
        assert_eq!((state.held(), later.state.held()), (held, held));
    }
}

/// Every pair of sizes that states a cloud, and those that state a planet.
fn any_statement() -> impl Strategy<Value = Vec<(Key, String)>> {
    use Key::*;
    #[rustfmt::skip]
    const OF_ANY: [[Key; 2]; 9] = [
        [Radius, Mass], [Radius, Density], [Mass, Density], [Mass, WallPressure],
        [CentralDensity, Radius], [CentralDensity, Mass], [CentralDensity, WallPressure],
        [CentralDensity, Contrast], [CentralDensity, EmdenRadius],
    ];
    let with_shape = [Contrast, EmdenRadius].into_iter();
    let with_shape = with_shape
        .flat_map(|shape| [Radius, Mass, Density, WallPressure].map(|scale| [shape, scale]));
    let clouds =
        select(Vec::from_iter(OF_ANY.into_iter().chain(with_shape))).prop_map(|pair| (true, pair));
    let planets = select(&OF_ANY[..]).prop_map(|pair| (false, pair));
    let fixed = select(
        &[
            None,
            None,
            Some("temperature"),
            Some("energy"),
            Some("pressure"),
        ][..],
    );
    let shares = [0.8..1.25f64, 0.8..1.25f64];
    (prop_oneof![clouds, planets], shares, fixed).prop_map(|((is_cloud, pair), shares, fixed)| {
        let typical = |key| match (key, is_cloud) {
            (Radius, true) => (0.05, " pc"),
            (Mass, true) => (0.5, " Msun"),
            (Density, true) => (1e4, " cm-3"),
            (CentralDensity, true) => (1e5, " cm-3"),
            (WallPressure, true) => (1e5, " K/cm3"),
            (Radius, false) => (1000.0, " km"),
            (Mass, false) => (2e20, " kg"),
            (Density | CentralDensity, false) => (0.05, " g/cm3"),
            (WallPressure, false) => (10.0, " bar"),
            (Contrast, _) => (14.0, ""),
            _ => (6.5, ""),
        };
        let matter = match is_cloud {
            true => [
                (MolarMass, "2.33 u"),
                (Model, "perfect"),
                (Temperature, "10 K"),
            ],
            false => [(Gas, "CO2"), (Model, "pr"), (Temperature, "280 K")],
        };
        let sizes = pair.into_iter().zip(shares).map(|(key, share)| {
            let (value, unit) = typical(key);
            (key, format!("{:.4e}{unit}", value * share))
        });
        let fixed = fixed
            .filter(|_| pair != [Mass, WallPressure])
            .map(|name| (Fixed, name.into()));
        let matter = matter
            .into_iter()
            .map(|(key, text)| (key, text.to_string()));
        matter.chain(sizes).chain(fixed).collect()
    })
}

#[test]
fn every_way_in_gives_the_same_sphere_with_the_same_thing_held_fixed() {
    for_all(150, any_statement(), |inputs| {
        let flags = inputs
            .iter()
            .map(|(key, text)| format!("{}={text}", key.flag()));
        let words = ["isosphere".to_string(), "solve".into()]
            .into_iter()
            .chain(flags);
        let question = question_of(&Vec::from_iter(words)).unwrap();

        let saved = case_file::write(&question.scenario, &question.options);
        let opened = case_file::parse(&saved, "case")?
            .resolve_over(&PartialCase::default(), Need::Sphere)?;
        let line =
            |cell: fn(&(Key, String)) -> &str| Vec::from_iter(inputs.iter().map(cell)).join(",");
        let table = format!(
            "{}\n{}\n",
            line(|(key, _)| key.name()),
            line(|(_, text)| text)
        );
        let mut table = CaseTable::open(table.as_bytes(), None, &Defaults::default(), None)?;
        let of_row = table.next_row()?.unwrap().case?;
        let mut dashboard = Dashboard::new(80, 24);
        let state = &dashboard.state_sphere(&inputs).state;
        let resumed = Session::parse(&state.session().to_toml()?)?.scenario;

        // The keys of a statement say how it was stated.
        let essence = |own: &Scenario| {
            let keys = PartialCase::entries(own, &question.options)
                .into_iter()
                .map(|(key, _)| key);
            let keys = Vec::from_iter(keys.filter(|&key| key != Key::Fixed));
            (keys, own.case.fluid.model(), own.wall_pressure, own.held())
        };
        for own in [opened, of_row, state.scenario, resumed] {
            prop_assert_eq!(essence(&own), essence(&question.scenario));
            prop_assert!((own.case.n / question.scenario.case.n - 1.0).abs() < 1e-12);
        }
        let solution = question.answer()?.solution.unwrap();
        let held = question.scenario.held();
        let verdicts = solution
            .equilibria
            .iter()
            .map(|found| solution.standing(found, held));
        let on_screen = state
            .listed()
            .unwrap()
            .equilibria
            .iter()
            .map(|found| state.standing(found));
        prop_assert!(verdicts.eq(on_screen));
        prop_assert_eq!(
            solution.selected(&question.scenario).unwrap_or(0),
            state.selected()
        );
        Ok(())
    });
}

#[test]
fn a_typed_mass_outlives_a_visit_to_another_view_and_a_new_density() {
    let mut dashboard = Dashboard::new(80, 24);
    dashboard.state_sphere(&CLOUD).press("2 1");
    for size in [(Key::Radius, "0.1 pc"), (Key::Density, "1e4 cm-3")] {
        dashboard
            .state_sphere(&[size])
            .shows(&["at fixed temperature"]);
        assert_near(dashboard.real(Key::Mass), SOLAR_MASS);
    }
    let typed = dashboard.state.scenario.statement;
    assert_eq!(dashboard.press("6 enter").state.scenario.statement, typed);
}

#[test]
fn a_cloud_that_is_put_under_a_pressure_is_saved_with_its_mass() {
    let mut dashboard = Dashboard::new(80, 24);
    let state = &dashboard.press(BARNARD_68).press("O enter").state;
    assert!(case_file::write(&state.scenario, &state.options).contains("\nmass = "));
    assert_eq!(
        dashboard.press("O delete enter").state.held(),
        Held::Temperature
    );
}

#[test]
fn under_a_pressure_curves_keeps_it_and_varies_the_mass() {
    let mut dashboard = Dashboard::new(80, 24);
    let pressure = dashboard.state_sphere(&CLOUD).state.scenario.wall_pressure;
    dashboard.press("3").shows(&["1.18168 M☉", "m (M☉)"]);
    let line = crate::tui::export::command_line(&dashboard.state).unwrap();
    let again = question_of(&line.0).unwrap();
    assert_eq!(again.topic, dashboard.state.question(0).topic);
    assert_eq!(again.scenario.wall_pressure, pressure);

    dashboard.press(".").shows(&["Cursor · fold"]);
    dashboard.press("enter").shows(&["has 1 equilibrium"]);
    assert_eq!(dashboard.state.scenario.wall_pressure, pressure);
    assert!((dashboard.real(Key::Mass) / SOLAR_MASS - 1.1816).abs() < 1e-4);
}

#[test]
fn an_insulated_sphere_keeps_its_energy_until_other_surroundings_are_chosen() {
    let mut dashboard = Dashboard::new(80, 24);
    let saved = case_file::parse(
        "alpha = 0.2341\nbeta = 0.0595\nN = 0.7\nenergy = 1",
        "a.toml",
    );
    update::opened(&mut dashboard.state, "a.toml".as_ref(), saved);
    dashboard
        .press("1")
        .shows(&["insulated with an energy of 1", "at fixed energy"]);
    let state = &dashboard.state;
    let resumed = Session::parse(&state.session().to_toml().unwrap()).unwrap();
    assert!(resumed.scenario.energy.is_some() && resumed.scenario == state.scenario);

    let own_n = state.equilibrium().unwrap().profile.n;
    let state = &dashboard.press("F").state;
    assert!(state.scenario.is_one_case() && (state.scenario.case.n / own_n - 1.0).abs() < 1e-9);
}

const CLUSTER: [(Key, &str); 3] = [
    (Key::SoundSpeed, "5 km/s"),
    (Key::Mass, "1e5 Msun"),
    (Key::Radius, "10 pc"),
];
const SHAPED: [(Key, &str); 3] = [
    (Key::Mass, "2.1 Msun"),
    (Key::Radius, "12500 AU"),
    (Key::EmdenRadius, "6.9"),
];
const HALO: [(Key, &str); 3] = [
    (Key::Mass, "4.6e10 Msun"),
    (Key::Radius, "10 kpc"),
    (Key::WallDensity, "3.1e6 Msun/kpc3"),
];

#[test]
fn the_form_needs_no_gas_and_no_temperature_where_the_command_needs_none() {
    for (inputs, words) in [
        (CLUSTER, "sound speed of 5 km/s"),
        (SHAPED, "0.2458 km/s"),
        (HALO, "90.26 km/s"),
    ] {
        let mut dashboard = Dashboard::new(160, 48);
        dashboard.state_sphere(&inputs).shows(&[words]);
        let scenario = dashboard.state.scenario;
        let typed = PartialCase::of_entries(inputs).unwrap();
        assert_eq!(
            typed
                .resolve_over(&PartialCase::default(), Need::Row)
                .unwrap(),
            scenario
        );

        // Neither the form nor a restart changes it.
        assert_eq!(dashboard.press("g enter").state.scenario, scenario);
        let saved = dashboard.state.session().to_toml().unwrap();
        assert_eq!(Session::parse(&saved).unwrap().scenario, scenario);
        for view in ["2", "3", "4", "6"] {
            let screen = dashboard.press(view).screen();
            assert!(
                !screen.contains("NaN") && !screen.contains(" K,") && !screen.contains("(K)"),
                "{screen}"
            );
        }
        let settled = dashboard.state.scenario;
        let saved = Session::parse(&dashboard.state.session().to_toml().unwrap()).unwrap();
        assert_eq!(saved.scenario.physical, settled.physical);
    }
}

#[test]
fn a_wall_density_can_be_changed_and_judged_and_left() {
    let mut dashboard = Dashboard::new(80, 24);
    dashboard
        .state_sphere(&HALO)
        .press("F")
        .shows(&["2 equilibria", "at fixed energy"]);
    dashboard.state.row = Row::Input(Key::WallDensity);
    dashboard.press("enter 6e6 enter").shows(&["1 equilibrium"]);
    let wall = dashboard.state.equilibrium().unwrap().wall.xi;
    dashboard.press("enter ctrl-u enter");
    assert!(dashboard.state.scenario.is_one_case());
    assert!((dashboard.state.equilibrium().unwrap().wall.xi / wall - 1.0).abs() < 1e-8);
}

#[test]
fn an_export_holds_the_curves_that_are_on_the_screen() {
    let mut dashboard = Dashboard::new(160, 48);
    dashboard
        .state_sphere(&SHAPED)
        .shows(&["growth time", "critical mass"]);
    let labels = |dashboard: &Dashboard| {
        let bytes = export::content(&dashboard.state, Path::new("cloud.csv"), "").unwrap();
        let text = String::from_utf8(bytes).unwrap();
        let mut labels = Vec::from_iter(
            text.lines()
                .map(|line| line.rsplit(',').next().unwrap().to_string()),
        );
        labels.dedup();
        labels
    };
    assert_eq!(
        labels(&dashboard),
        ["label", "equilibrium 1 (unstable gas)"]
    );
    dashboard.state.display.toggles_others ^= true;
    assert_eq!(labels(&dashboard).len(), 3);
}
