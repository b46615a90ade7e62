//! View 7, on the simulated tables in `examples/`.

use std::path::Path;

use super::Dashboard;
use crate::cli::question_of;
use crate::fitting::observation::{Setting, Settings};
use crate::output::svg;
use crate::question::showing::Showing;
use crate::question::work::Slot;
use crate::sphere::case::Case;
use crate::tui::model::measured::OpenTable;
use crate::tui::{export, update};

const CLOUD: &str = "examples/simulated-cloud.csv";
const GALAXY: &str = "examples/simulated-galaxy.csv";

fn with_table(file: &str, width: u16, height: u16) -> Dashboard {
    let beam = (file == CLOUD).then(|| (Setting::Beam, "20 arcsec".into()));
    let table = OpenTable::read(Path::new(file), Settings(Vec::from_iter(beam))).unwrap();
    let mut dashboard = Dashboard::new(width, height);
    update::fitting::show(&mut dashboard.state, table).unwrap();
    dashboard.settle();
    dashboard
}

fn chi_squared(dashboard: &Dashboard) -> f64 {
    let matched = dashboard.state.matched().unwrap();
    matched.fit.as_ref().unwrap().chi_squared()
}

#[test]
fn one_key_fits_chi_squared_follows_the_arrows_and_undo_goes_back() {
    let mut dashboard = with_table(CLOUD, 80, 24);
    dashboard.shows(&["This sphere is not fitted", "measured", "residual"]);
    dashboard
        .press("S")
        .shows(&["6.86 ± 0.14", "It is unstable"]);
    let least = chi_squared(&dashboard);
    assert!(chi_squared(dashboard.press("right right")) > least);
    dashboard.shows(&["This sphere is not fitted"]);
    dashboard.press("S 1").shows(&["perfect gas", "unstable"]);
    let found = dashboard.state.equilibrium().unwrap();
    assert!((found.emden_radius() - 6.86).abs() < 0.01);

    let mut undone = with_table(CLOUD, 80, 24);
    assert_eq!(undone.press("S z").state.scenario.case, Case::PAPER);
}

#[test]
fn a_fit_that_is_stopped_changes_nothing() {
    let mut dashboard = with_table(GALAXY, 80, 24);
    dashboard.press_only("S");
    dashboard.shows(&["Fitting…"]);
    assert!(dashboard.state.wanted(Slot::Fit).is_some());
    assert_eq!(dashboard.press("esc").state.scenario.case, Case::PAPER);
}

#[test]
fn every_value_stands_whole_beside_its_name() {
    for (width, height) in [(80, 24), (100, 30), (160, 48)] {
        let mut dashboard = with_table(GALAXY, width, height);
        let fit = dashboard
            .press("S D")
            .state
            .matched()
            .unwrap()
            .fit
            .clone()
            .unwrap();
        for &(name, own) in &fit.values {
            dashboard.shows(&[&format!("{} {}", name.words(), fit.amount(name, own))]);
        }
    }
}

#[test]
fn the_command_that_y_offers_draws_what_x_exports() {
    for file in [CLOUD, GALAXY] {
        let mut dashboard = with_table(file, 80, 24);
        for keys in ["7", "S", "right"] {
            let line = export::command_line(&dashboard.press(keys).state).unwrap();
            let question = question_of(&line.0).unwrap();
            let answer = question.answer().unwrap();
            let showing = Showing::new(&question, &answer);
            let drawn = svg::render(&showing.printed_figure(), &showing.caption());
            let exported = export::content(&dashboard.state, Path::new("fit.svg"), "").unwrap();
            assert!(drawn.as_bytes() == exported, "{line}");
        }
    }
}
