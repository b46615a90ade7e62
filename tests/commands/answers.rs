//! The answer that a user came for, in a table that their next program can read.

use std::f64::consts::{PI, TAU};

use crate::run::{Folder, column};

const CLOUD: &str = "--molar-mass 2.33u --temperature 16K --radius 12500AU --emden-radius 6.9";

fn numbers(table: &str, name: &str) -> Vec<f64> {
    let without_head =
        Vec::from_iter(table.lines().filter(|line| !line.starts_with('#'))).join("\n");
    column(&without_head, name)
        .iter()
        .map(|cell| cell.parse().unwrap())
        .collect()
}

#[track_caller]
fn assert_near(value: f64, expected: f64) {
    assert!(
        (value / expected - 1.0).abs() < 1e-9,
        "{value} for {expected}"
    );
}

#[test]
fn the_table_starts_with_the_answer_and_is_short() {
    let folder = Folder::new();
    let text = folder.out(&format!("solve {CLOUD}"));
    let first = text.lines().next().unwrap();
    assert!(
        first.ends_with("#1, the one that you described, is unstable at fixed pressure."),
        "{text}"
    );
    assert!(
        text.lines().count() <= 20 && text.contains("growth time (kyr)"),
        "{text}"
    );
    let whole = folder.out(&format!("solve {CLOUD} --details"));
    assert!(whole.contains("heat capacity") && !text.contains("heat capacity"));
    assert!(
        !whole.contains("liquid") && !whole.contains("degenerate"),
        "{whole}"
    );
}

#[test]
fn the_times_follow_from_the_densities_and_from_the_mode_of_what_is_held() {
    let folder = Folder::new();
    for (held, frequencies) in [
        ("pressure", "squared_frequencies_fixed_pressure_si"),
        ("temperature", "squared_frequencies_si"),
    ] {
        let document = folder.json(&format!("solve {CLOUD} --si --fixed {held} --observables"));
        for found in document["equilibria"].as_array().unwrap() {
            let value = |name: &str| found[name].as_f64().unwrap();
            let fall = |density: f64| (3.0 * PI / (32.0 * 6.6743e-11 * density)).sqrt();
            assert_near(
                value("free_fall_time_si"),
                fall(value("mass_si") / (4.0 / 3.0 * PI * value("radius_si").powi(3))),
            );
            assert_near(
                value("free_fall_time_centre_si"),
                fall(value("xi_centre_si")),
            );
            assert_eq!(
                found["column_density_centre"],
                found["profile"]["column_density"][0]
            );
            let lowest = found[frequencies][0].as_f64().unwrap();
            let (name, time, other) = match lowest > 0.0 {
                true => ("period_si", TAU / lowest.sqrt(), "growth_time"),
                false => ("growth_time_si", (-lowest).sqrt().recip(), "period"),
            };
            assert_near(value(name), time);
            assert!(found[other].is_null());
        }
    }
}

#[test]
fn a_degenerate_core_ends_where_the_fugacity_is_one() {
    let document =
        Folder::new().json("solve --model fermi --beta 0.2 -N 3 --points 2001 --observables");
    let found = &document["equilibria"][0];
    let along = |name: &str| {
        Vec::from_iter(
            found["profile"][name]
                .as_array()
                .unwrap()
                .iter()
                .map(|at| at.as_f64().unwrap()),
        )
    };
    let first_outside = along("phi")
        .iter()
        .position(|phi| phi + 0.2f64.ln() - 1.0 < 0.0)
        .unwrap();
    for (name, of_profile) in [
        ("degenerate_radius", "eta"),
        ("degenerate_mass", "enclosed_mass"),
    ] {
        let around = &along(of_profile)[first_outside - 1..=first_outside];
        assert!(
            (around[0]..=around[1]).contains(&found[name].as_f64().unwrap()),
            "{name}"
        );
    }
}

#[test]
fn a_catalogue_says_which_cores_are_over_their_critical_mass() {
    let folder = Folder::new();
    folder.write("cores.csv", "name,mass (Msun),temperature (K),wall_pressure (K/cm3)\nlight,0.3,10,1e5\nheavy,2.5,10,1e5\n");
    let plain = folder.run("batch cores.csv --molar-mass 2.33u");
    assert!(
        plain
            .err
            .contains("1 of 2 rows are over their critical mass")
            && !plain.out.contains("critical")
    );
    let shares = numbers(
        &folder.out("batch cores.csv --molar-mass 2.33u --details"),
        "critical_mass",
    );
    assert_near(0.3 * shares[0], 2.5 * shares[1]);
    assert!((2.5 * shares[1] - 1.181_683).abs() < 1e-6);
}

#[test]
fn only_keeps_one_equilibrium_in_every_format() {
    let folder = Folder::new();
    let sphere = "solve --preset three-equilibria --points 2";
    let all = folder.json(sphere);
    for (which, index) in [("2", 1), ("selected", 2)] {
        let one = folder.json(&format!("{sphere} --only {which}"));
        assert_eq!(one["equilibria"].as_array().unwrap().len(), 1);
        assert_eq!(
            one["equilibria"][0]["xi_centre"],
            all["equilibria"][index]["xi_centre"]
        );
        assert_eq!(
            (
                &one["equilibria"][0]["equilibrium"],
                &one["selected_equilibrium"]
            ),
            (&(index + 1).into(), &1.into())
        );
        let rows = folder.out(&format!("{sphere} --only {which} --format csv"));
        assert!(
            numbers(&rows, "equilibrium")
                .iter()
                .all(|&number| number == index as f64 + 1.0)
        );
        assert!(rows.lines().next().unwrap().ends_with(",label"));
    }
    let pinned = folder.out(&format!(
        "{sphere} --only 1 --pin 'vdw:0.2341:0.0595:0.8#2' --format csv"
    ));
    let mut labels = column(&pinned, "label");
    labels.dedup();
    assert_eq!(
        labels,
        [
            "N = 0.7: equilibrium 1 (metastable gas)",
            "N = 0.8: equilibrium 2 (unstable two-phase)"
        ]
    );
    assert!(
        folder
            .run(&format!("{sphere} --only 4"))
            .err
            .contains("count of 3")
    );
}

#[test]
fn logarithmic_radii_resolve_a_tiny_core() {
    let folder = Folder::new();
    for number in 1..=5 {
        let rows = folder.out(&format!(
            "solve --model fermi --beta 1e-15 -N 2.1 --only {number} --spacing log --fields eta,xi"
        ));
        let (radii, densities) = (numbers(&rows, "eta"), numbers(&rows, "xi"));
        assert_eq!((radii.len(), radii[0], radii[100]), (101, 0.0, 1.0));
        assert!(
            radii.is_sorted() && densities[10] > 0.99 * densities[0],
            "{rows}"
        );
    }
}

#[test]
fn ecsv_has_plain_names_and_the_units_that_are_asked_for() {
    let folder = Folder::new();
    folder.out(&format!(
        "solve {CLOUD} --only selected --units cgs -o cloud.ecsv"
    ));
    let tidy = folder.read("cloud.ecsv");
    let in_si = folder.out(&format!(
        "solve {CLOUD} --only selected --fields eta_si,xi_si,p_si,growth_time_si"
    ));
    for (name, unit, source, factor) in [
        ("radius", "cm", "eta_si", 100.0),
        ("density", "g/cm3", "xi_si", 1e-3),
        ("pressure", "dyn/cm2", "p_si", 10.0),
        ("growth_time", "s", "growth_time_si", 1.0),
    ] {
        assert!(
            tidy.contains(&format!("{{name: \"{name}\", unit: \"{unit}\"")),
            "{tidy}"
        );
        assert_near(
            numbers(&tidy, name)[50],
            factor * numbers(&in_si, source)[50],
        );
    }
}
