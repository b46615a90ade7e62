//! The phase diagram, and the charts of a heated sphere that it leads to.

use std::cell::RefCell;
use std::path::Path;

use super::Dashboard;
use crate::diagrams::phases::{PhaseDiagram, phases_watched};
use crate::output::session::Session;
use crate::question::work::{Outcome, Slot};
use crate::schemes::observer::Silent;
use crate::sphere::equilibrium::Kind;
use crate::stated::quantity::Quantity;
use crate::tui::model::state::State;
use crate::tui::model::view::View;
use crate::tui::{charts, export, update};

const NITROGEN: &str = "g nitrogen tab vdw tab 110K tab tab tab 40 enter";

#[test]
fn the_landmarks_are_the_least_mass_with_a_core_and_the_critical_point() {
    let mut dashboard = Dashboard::new(80, 24);
    dashboard
        .press(NITROGEN)
        .press("5")
        .shows(&["critical point at T = 157.223 K", "liquid core"]);
    dashboard
        .press(". .")
        .shows(&["At T = 157.223 K", "lies the critical point"]);
    dashboard
        .press(",")
        .shows(&["At T = 110 K and m = 6.09126e20 kg", "from a gas to a"]);
    let state = &dashboard.press("enter").state;
    assert_eq!(
        (state.view, state.equilibrium().unwrap().kind),
        (View::Solve, Kind::TwoPhase)
    );
    assert_eq!(
        state.scenario.physical.unwrap().known_temperature(),
        Some(110.0)
    );
}

#[test]
fn the_cursor_stops_on_a_line_follows_it_and_opens_the_sphere_that_it_names() {
    let mut dashboard = Dashboard::new(80, 24);
    let on_line = dashboard.press("5 . right H left").state.spot().unwrap();
    assert!((on_line.n - 0.688_403_56).abs() < 1e-8, "{on_line:?}");
    dashboard
        .press("1 5 . up up")
        .shows(&["the stable state changes from"]);
    let spot = dashboard.press("right").state.spot().unwrap();
    assert!(spot.temperature > 1.0);
    let case = dashboard.press("enter").state.scenario.case;
    assert_eq!(
        (case.fluid.alpha, case.n),
        (0.2341 / spot.temperature, spot.n)
    );
    assert_eq!(dashboard.press("z").state.scenario.case.n, 0.9);
}

#[test]
fn the_map_is_one_key_further_and_the_axis_can_have_the_radius() {
    let mut dashboard = Dashboard {
        map_cells: 3,
        ..Dashboard::new(80, 24)
    };
    dashboard.press("5 V").shows(&["needs real units"]);
    dashboard.press("v").shows(&["5 Map", "most equilibria"]);
    dashboard.press("v").shows(&["5 Phases", "gravity N"]);
    dashboard.press(NITROGEN).press("5").shows(&["mass m (kg)"]);
    dashboard.press("V").shows(&["radius a ("]);
}

#[test]
fn heat_has_the_cores_radius_along_both_paths_and_one_energy_axis() {
    let mut dashboard = Dashboard::new(160, 48);
    let state = &dashboard.press("6").state;
    let [caloric, entropy] = [0, 1].map(|index| charts::figure(state, index).unwrap().x.scale);
    assert_eq!([caloric.low, caloric.high], [entropy.low, entropy.high]);
    dashboard
        .press("/ core space radius space temperature enter")
        .shows(&[
            "radius of the core η*",
            "temperature T/T_0 ┘",
            "radius of the core η*     0.337623",
        ]);
    let marks = charts::figure(&dashboard.state, 0).unwrap().marks;
    assert!((marks.iter()).any(|mark| mark.label == "transition" && mark.at[1] > 0.2));
    for (name, is_plain) in [("core.svg", false), ("core.Plain.SVG", true)] {
        let bytes = export::content(&dashboard.state, Path::new(name), "").unwrap();
        let page = String::from_utf8(bytes).unwrap();
        assert_eq!(page.contains("italic"), is_plain);
        assert_eq!(page.contains("Radius of the core"), !is_plain);
    }
    dashboard
        .press("V")
        .shows(&["radius of the core η*", "volume V/V_0 ┘"]);
}

#[test]
fn curves_can_have_the_mass_and_a_saved_state_keeps_each_x_axis() {
    let mut dashboard = Dashboard::new(100, 30);
    dashboard
        .press(NITROGEN)
        .press("3 V")
        .shows(&["mass m (kg) ┘", "stable from a mass of 6.0913e20 kg"]);
    for keys in ["", "5 V", "/ core space radius space volume enter"] {
        let state = &dashboard.press(keys).state;
        let saved = Session::parse(&state.session().to_toml().unwrap()).unwrap();
        let resumed = State::new(saved, state.look.clone());
        assert!(state.question(0).against().is_some(), "{keys}");
        assert_eq!(resumed.question(0).topic, state.question(0).topic);
    }
}

#[test]
fn it_is_drawn_as_it_is_found_but_is_no_result_until_it_is_whole() {
    let mut dashboard = Dashboard::new(80, 24);
    dashboard.press_only("5");
    let request = dashboard.state.wanted(Slot::Phases).unwrap();
    let sketches = RefCell::new(Vec::new());
    let keep = |sketch: &dyn Fn() -> PhaseDiagram| sketches.borrow_mut().push(sketch());
    let medium = dashboard.state.scenario.case.medium();
    phases_watched(medium, 5.0, [None; 2], &Silent, &keep).unwrap();
    let sketches = sketches.take();
    let receive = |dashboard: &mut Dashboard, sketch: &PhaseDiagram| {
        let outcome = Outcome::Sketch(Outcome::Phases(sketch.clone()).into());
        update::receive(&mut dashboard.state, Slot::Phases, request.clone(), outcome);
    };
    for sketch in sketches.iter().step_by(7) {
        receive(&mut dashboard, sketch);
        dashboard.shows(&["(so far)"]);
        assert!(!dashboard.screen().contains("The transition runs"));
        assert!(export::content(&dashboard.state, Path::new("part.csv"), "").is_err());
    }
    dashboard.shows(&["liquid core", "transition"]);
    dashboard.settle();
    let whole = dashboard.screen();
    assert!(whole.contains("critical point") && !whole.contains("(so far)"));
    receive(&mut dashboard, &sketches[0]);
    assert_eq!(dashboard.screen(), whole);
}

#[test]
fn the_least_mass_with_a_core_has_its_central_pressure_in_every_view() {
    let mut dashboard = Dashboard::new(80, 24);
    dashboard
        .press(NITROGEN)
        .shows(&["Press 5 to see when", "Saturation · kg/m³, MPa"]);
    let state = &dashboard.press("5 . enter U bar enter v").state;
    let found = state.equilibrium().unwrap();
    let in_bar = state
        .units()
        .value(Quantity::CentralPressure, found)
        .unwrap();
    let digits = format!("{:.1}", (in_bar * 10.0).floor() / 10.0);
    dashboard.shows(&["Equilibria · bar", "centre p", &digits]);
    dashboard
        .press("/ central space pressure space temperature enter")
        .shows(&["two states coexist", "centre p (bar)", &digits]);
    dashboard.press("3 , ,").shows(&["mass (kg)"]);
}

#[test]
fn a_critical_point_opens_as_one_equilibrium() {
    for keys in [
        "",
        NITROGEN,
        "g nitrogen tab tab 110K tab tab tab 40 enter",
        "/ fermi space 1000 enter",
    ] {
        let mut dashboard = Dashboard::new(80, 24);
        dashboard
            .press(keys)
            .press("5 . .")
            .shows(&["lies the critical point"]);
        let state = &dashboard.press("enter").state;
        assert_eq!(state.listed().unwrap().equilibria.len(), 1, "{keys}");
    }
}
