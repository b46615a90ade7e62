//! View 7, on the simulated tables in `examples/`.

use std::path::Path;

use super::{Dashboard, drawn_by};
use crate::question::work::Slot;
use crate::sphere::case::Case;
use crate::tui::model::measured::OpenTable;
use crate::tui::update::Effect;
use crate::tui::{export, update};

const CLOUD: &str = "examples/simulated-cloud.csv";
const GALAXY: &str = "examples/simulated-galaxy.csv";

fn with_table(file: &str, width: u16, height: u16) -> Dashboard {
    let mut dashboard = Dashboard::new(width, height);
    let beam = if file == CLOUD {
        "tab tab 20arcsec"
    } else {
        ""
    };
    fill_in(&mut dashboard, &format!("{file} {beam}"));
    dashboard
}

/// Types into the table's form, and then reads the file as the running dashboard does.
fn fill_in(dashboard: &mut Dashboard, keys: &str) {
    let Some(Effect::OpenTable(path, filled)) = dashboard.press_only(&format!("T {keys} enter"))
    else {
        panic!("{}", dashboard.screen())
    };
    update::opened_table(&mut dashboard.state, OpenTable::read(&path, filled));
    dashboard.settle();
}

const DISTANCE: &str = "tab tab tab tab tab 125pc";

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
    let mut real = with_table(CLOUD, 80, 24);
    fill_in(&mut real, &format!("{DISTANCE} tab 16K tab 2.33u"));
    for mut dashboard in [with_table(CLOUD, 80, 24), with_table(GALAXY, 80, 24), real] {
        for keys in ["7", "S", "right", "S"] {
            let line = export::command_line(&dashboard.press(keys).state).unwrap();
            let drawn = drawn_by(&line.0);
            let exported = export::content(&dashboard.state, Path::new("fit.svg"), "").unwrap();
            assert!(drawn.as_bytes() == exported, "{line}");
        }
    }
}

#[test]
fn a_clouds_mass_follows_in_whichever_order_its_inputs_are_given() {
    let mut at_once = with_table(CLOUD, 80, 24);
    fill_in(&mut at_once, &format!("{DISTANCE} tab 16K tab 2.33u"));
    let mut gas_first = with_table(CLOUD, 80, 24);
    fill_in(gas_first.press("S g 2.33u tab tab 16K enter S"), DISTANCE);
    for mut dashboard in [at_once, gas_first] {
        let state = &dashboard.press("S").state;
        let fit = state.matched().unwrap().fit.as_ref().unwrap();
        assert!(
            (fit.value("mass").unwrap().value / 3.9e30 - 1.0).abs() < 0.02,
            "{fit}"
        );
        assert_eq!(fit.value("temperature").unwrap().value, 16.0);
    }
}

#[test]
fn the_last_note_is_reached_by_scrolling_and_a_refusal_is_shown_whole() {
    let mut dashboard = with_table(CLOUD, 80, 22);
    fill_in(&mut dashboard, &format!("{DISTANCE} tab 16K tab 2.33u"));
    dashboard.press("S D").shows(&["shows more"]);
    dashboard.press("down down down").shows(&["crushes it"]);
    fill_in(dashboard.press("esc"), "tab tab tab tab 6arcsec");
    dashboard.press("S").shows(&[
        "The fit was refused: too few points",
        "but only 2 can be",
        "│ used",
    ]);
}

#[test]
fn a_galaxys_sound_speed_and_stars_do_not_pass_to_the_next_table() {
    let mut dashboard = with_table(GALAXY, 80, 24);
    fill_in(
        dashboard.press("S"),
        &format!("ctrl-u {CLOUD} tab tab 20arcsec"),
    );
    dashboard.press("S").shows(&["6.86 ± 0.14"]);
    assert!(dashboard.state.scenario.physical.is_none());
}
