//! A background in the dashboard.

use super::Dashboard;
use crate::output::session::Session;
use crate::sphere::background::Background;
use crate::sphere::equilibrium::Kind;
use crate::tui::model::view::View;

const NITROGEN: &str = "g nitrogen tab vdw tab 110K tab tab tab 40 enter";

#[test]
fn it_is_added_edited_saved_and_taken_away() {
    let mut dashboard = Dashboard::new(80, 24);
    dashboard
        .press("A enter")
        .shows(&["in a Plummer background", "its mass"]);
    let state = &dashboard
        .press("enter 0.05 enter up right n 0.5 enter m")
        .state;
    assert_eq!(
        state.scenario.case.background,
        Some(Background::hernquist(0.05, 0.1))
    );
    let saved = Session::parse(&state.session().to_toml().unwrap()).unwrap();
    assert_eq!(saved.scenario.case, state.scenario.case);
    dashboard.press("5 v").shows(&["cannot take a background"]);
    assert_eq!(dashboard.state.view, View::Phases);
    assert_eq!(
        dashboard
            .press("1 A none enter")
            .state
            .scenario
            .case
            .background,
        None
    );
    assert!(
        dashboard
            .press("z")
            .state
            .scenario
            .case
            .background
            .is_some()
    );
    dashboard
        .press("n 0 enter")
        .shows(&["N = 0 is out of range"]);
}

#[test]
fn a_real_one_stays_as_it_is_through_every_change_of_the_sphere() {
    let mut dashboard = Dashboard::new(160, 48);
    dashboard
        .press(NITROGEN)
        .press("A tab 1e19 tab 100km enter");
    for keys in [
        "",
        "n 0.6 enter",
        "3 . enter",
        "6 right right enter",
        "5 . up enter",
        "m",
        "O enter",
        "3 right enter",
        "1 g enter",
    ] {
        let scenario = dashboard.press(keys).state.scenario;
        let (physical, n, own) = (
            scenario.physical.unwrap(),
            scenario.case.n,
            scenario.case.background.unwrap(),
        );
        for (value, typed) in [
            (own.mass * physical.mass(n), 1e19),
            (own.radius * physical.radius(n), 1e5),
        ] {
            assert!((value / typed - 1.0).abs() < 1e-12, "{keys}: {value}");
        }
        let saved = Session::parse(&dashboard.state.session().to_toml().unwrap()).unwrap();
        assert_eq!(saved.scenario.background, scenario.background, "{keys}");
    }
}

#[test]
fn a_point_of_a_curve_in_pure_numbers_opens_in_the_same_real_background() {
    let mut dashboard = Dashboard::new(80, 24);
    let state = &dashboard.press("p seed enter 5 . enter").state;
    let (case, found) = (state.scenario.case, state.equilibrium().unwrap());
    assert!(found.kind == Kind::TwoPhase && found.coexists);
    assert!((case.background.unwrap().mass * (case.n / 0.62).powf(1.5) - 0.02).abs() < 1e-14);
}
