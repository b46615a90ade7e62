//! Fits to simulated measurements. Each is made from the ordinary solver's profile, which the fit does not use.

use std::cell::Cell;
use std::f64::consts::TAU;

use isosphere::{Equilibrium, Fit, Measurements, Options, Sphere, fit};
use proptest::prelude::*;

use crate::sampling::log_uniform;
use crate::testing::for_all;

const POINTS: usize = 40;

type Inputs<'a> = &'a [(&'a str, &'a str)];

fn solved(inputs: Inputs) -> (Sphere, Equilibrium) {
    let sphere = Sphere::new(inputs.iter().copied()).unwrap();
    let mut solution = sphere.solve(&Options::default()).unwrap();
    let last = solution.equilibria.len() - 1;
    let index = sphere.given_equilibrium(&solution).unwrap_or(last);
    (sphere, solution.equilibria.swap_remove(index))
}

/// Evenly spaced shares of the wall's radius.
fn shares(last: f64) -> Vec<f64> {
    Vec::from_iter((1..=POINTS).map(|index| last * index as f64 / POINTS as f64))
}

fn times(values: &[f64], factor: f64) -> Vec<f64> {
    values.iter().map(|own| own * factor).collect()
}

fn value(found: &Fit, name: &str) -> f64 {
    found.value(name).unwrap().value
}

#[track_caller]
fn assert_near(found: &Fit, name: &str, expected: f64, tolerance: f64) {
    let own = value(found, name);
    assert!(
        (own / expected - 1.0).abs() < tolerance,
        "{name} is {own}, not {expected}"
    );
}

/// Box and Muller's normal deviates.
fn noise() -> impl Strategy<Value = Vec<f64>> {
    let normal = |(a, b): (f64, f64)| (-2.0 * a.ln()).sqrt() * (TAU * b).cos();
    prop::collection::vec((1e-12..1.0, 0.0..1.0).prop_map(normal), POINTS)
}

/// Its wall is at 100 arcsec, and its peak is 30 mag.
fn cloud(emden_radius: f64, last: f64, error: f64, noise: &[f64]) -> Measurements {
    let (_, found) = solved(&[
        ("model", "perfect"),
        ("emden_radius", &emden_radius.to_string()),
    ]);
    let (shares, peak) = (shares(last), found.column_density(0.0));
    let seen = |(eta, noise): (&f64, &f64)| {
        30.0 * found.column_density(eta.min(1.0)) / peak + error * noise
    };
    Measurements::new([
        ("radius", "arcsec", &times(&shares, 100.0)[..]),
        (
            "signal",
            "mag",
            &Vec::from_iter(shares.iter().zip(noise).map(seen)),
        ),
        ("error", "", &[error; POINTS]),
    ])
    .unwrap()
}

#[test]
fn an_exact_cloud_is_found_without_a_guess() {
    for_all(
        40,
        (log_uniform(1.5, 200.0), 0.9..3.0),
        |(emden_radius, last)| {
            let found = fit(&cloud(emden_radius, last, 0.1, &[0.0; POINTS]), [])?;
            assert_near(&found, "emden_radius", emden_radius, 1e-5);
            assert_near(
                &found,
                "angular_radius",
                (100.0 / 3600f64).to_radians(),
                1e-5,
            );
            prop_assert!(found.value("mass").is_none());
            Ok(())
        },
    );
}

#[test]
fn the_true_emden_radius_is_within_one_error_about_68_times_in_100() {
    let (within, all) = (Cell::new(0.0), Cell::new(0.0));
    for_all(
        500,
        (4.0..10.0, 1.05..1.4, noise()),
        |(emden_radius, last, noise)| {
            let found = fit(&cloud(emden_radius, last, 0.4, &noise), [])?;
            let of_truth: f64 = noise.iter().map(|own| own * own).sum();
            prop_assert!(found.chi_squared() <= of_truth);
            let own = found.value("emden_radius").unwrap();
            all.set(all.get() + 1.0);
            within.set(
                within.get() + f64::from((own.value - emden_radius).abs() < own.error.unwrap()),
            );
            Ok(())
        },
    );
    let (share, scatter) = (
        within.get() / all.get(),
        f64::sqrt(0.683 * 0.317 / all.get()),
    );
    println!("{share} of {} clouds are within one error", all.get());
    assert!((share - 0.683).abs() < 3.0 * scatter, "{share}");
}

#[test]
fn the_verdict_turns_where_the_distance_from_the_critical_cloud_does() {
    for (emden_radius, verdict, side) in [
        (6.45074, "locally stable", "short of"),
        (6.45076, "unstable", "past"),
    ] {
        let found = fit(&cloud(emden_radius, 1.21, 0.1, &[0.0; POINTS]), []).unwrap();
        assert_eq!(found.verdict(), Some(verdict));
        assert!(
            found
                .notes()
                .iter()
                .any(|note| note.contains(&format!("{side} the critical")))
        );
        assert!(
            found
                .to_string()
                .contains("but only by 0.0 standard deviations")
        );
    }
}

#[test]
fn any_two_of_distance_temperature_and_conversion_give_the_same_mass() {
    let table = cloud(6.9, 1.21, 0.1, &[0.0; POINTS]);
    let gas = ("molar_mass", "2.33 u");
    let (distance, temperature) = (("distance", "125 pc"), ("temperature", "16 K"));
    let first = fit(&table, [gas, distance, temperature]).unwrap();
    let (sphere, truth) = solved(&[
        gas,
        temperature,
        ("radius", "12500 AU"),
        ("emden_radius", "6.9"),
    ]);
    let mass = sphere.si_unit("enclosed_mass", &truth).unwrap();
    assert_near(&first, "mass", mass, 1e-6);
    assert!(
        (first.sphere().unwrap().case().gravitational_number()
            / sphere.case().gravitational_number()
            - 1.0)
            .abs()
            < 1e-6
    );
    let conversion = format!("{} kg/m2", value(&first, "conversion"));
    for other in [distance, temperature] {
        assert_near(
            &fit(&table, [gas, other, ("conversion", &conversion)]).unwrap(),
            "mass",
            mass,
            1e-6,
        );
    }
    let refusal = fit(&table, [gas, ("free", "distance,temperature")]).unwrap_err();
    assert!(
        refusal.to_string().contains("cannot be told apart"),
        "{refusal}"
    );
}

/// Of a halo that ends at the last point. The speeds are exact, and have errors of 1 km/s.
fn rotation_curve(inputs: Inputs) -> Measurements {
    let (sphere, found) = solved(inputs);
    let unit = |name| sphere.si_unit(name, &found).unwrap();
    let samples = Vec::from_iter(shares(1.0).into_iter().map(|eta| found.at(eta)));
    let speeds = Vec::from_iter(
        samples
            .iter()
            .map(|own| own.circular_speed() * unit("circular_speed")),
    );
    let of_stars = Vec::from_iter(
        samples
            .iter()
            .map(|own| own.background_speed() * unit("circular_speed")),
    );
    Measurements::new([
        ("radius", "m", &times(&shares(1.0), unit("eta"))[..]),
        ("circular_speed", "m/s", &speeds),
        ("background_speed", "m/s", &of_stars),
        ("error", "km/s", &[1.0; POINTS]),
    ])
    .unwrap()
}

#[test]
fn a_halo_is_found_on_whichever_turn_of_its_rotation_curve_the_points_lie() {
    for_all(
        40,
        (log_uniform(1e-22, 1e-16), 2e4..2e5),
        |(density, speed): (f64, f64)| {
            let (centre, heat) = (format!("{density} kg/m3"), format!("{speed} m/s"));
            let table = rotation_curve(&[
                ("central_density", &centre),
                ("sound_speed", &heat),
                ("radius", "20 kpc"),
            ]);
            let found = fit(&table, [])?;
            assert_near(&found, "central_density", density, 1e-4);
            assert_near(&found, "sound_speed", speed, 1e-4);
            prop_assert_eq!(found.verdict(), None);
            Ok(())
        },
    );
}

const HALO: [(&str, &str); 3] = [
    ("central_density", "3e-21 kg/m3"),
    ("sound_speed", "55 km/s"),
    ("radius", "10 kpc"),
];

#[test]
fn a_halo_feels_the_baryons_unless_it_is_told_not_to() {
    let stars = [
        ("background", "plummer"),
        ("background_mass", "2e9 Msun"),
        ("background_radius", "2 kpc"),
    ];
    let table = rotation_curve(&[HALO, stars].concat());
    let found = fit(&table, []).unwrap();
    assert_near(&found, "sound_speed", 55e3, 1e-3);
    assert_near(&found, "central_density", 3e-21, 1e-2);
    assert!(
        value(
            &fit(&table, [("no_contraction", "yes")]).unwrap(),
            "sound_speed"
        ) < 50e3
    );
}

#[test]
fn a_halo_of_fermions_is_found() {
    let fermions = [("model", "fermi"), ("particle_mass", "50 eV")];
    let table = rotation_curve(&[&HALO[..], &fermions].concat());
    assert_near(&fit(&table, fermions).unwrap(), "sound_speed", 55e3, 1e-5);
    assert!(value(&fit(&table, []).unwrap(), "sound_speed") > 56e3);
}

#[test]
fn a_curve_that_only_rises_has_no_sound_speed() {
    let found = fit(
        &rotation_curve(&[HALO[0], HALO[1], ("radius", "0.3 kpc")]),
        [],
    )
    .unwrap();
    assert_eq!(found.value("sound_speed").unwrap().error, None);
    assert!(found.value("central_density").unwrap().error.is_some());
    assert!(
        found
            .notes()
            .iter()
            .any(|note| note.contains("do not bound the sound speed from above"))
    );
}

#[test]
fn a_liquid_core_and_its_temperature_are_found_from_the_density() {
    let helium = [("gas", "helium"), ("model", "vdw")];
    // On its way to the first, a descent must take the liquid's surface past a point.
    let spheres =
        prop_oneof![1 => Just((3.738_053_518, 1_818_990.568)), 5 => (3.5..5.0, 1.8e6..2.5e6)];
    for_all(40, spheres, |(temperature, radius): (f64, f64)| {
        let (heat, size) = (format!("{temperature} K"), format!("{radius} m"));
        let state = [
            ("temperature", &*heat),
            ("radius", &size),
            ("density", "10 kg/m3"),
        ];
        let (_, truth) = solved(&[&helium[..], &state].concat());
        let densities = Vec::from_iter(shares(1.0).into_iter().map(|eta| 10.0 * truth.at(eta).xi));
        let table = Measurements::new([
            ("radius", "m", &times(&shares(1.0), radius)[..]),
            ("density", "kg/m3", &densities),
        ])?;
        let found = fit(&table, helium)?;
        assert_near(&found, "temperature", temperature, 1e-5);
        assert_near(&found, "central_density", 10.0 * truth.centre.xi, 1e-5);
        Ok(())
    });
}

#[test]
fn the_model_gives_the_points_again_and_refuses_what_is_no_input() {
    let found = fit(&cloud(6.9, 1.21, 0.1, &[0.0; POINTS]), []).unwrap();
    let (own, doubled) = (
        found.model([]).unwrap(),
        found.model([("peak", 60.0)]).unwrap(),
    );
    assert!((doubled[3] / own[3] - 2.0).abs() < 1e-6);
    assert_eq!(found.model([("offset", 1.0)]).unwrap()[POINTS - 1], 1.0);
    for bad in [
        ("mass", 1.0),
        ("peak", -1.0),
        ("emden_radius", f64::NAN),
        ("emden_radius", 1e300),
    ] {
        assert!(found.model([bad]).is_err(), "{bad:?}");
    }
}

#[test]
fn no_table_makes_it_panic() {
    let cell = prop_oneof![8 => -1.0..10.0, 1 => Just(0.0), 1 => Just(f64::NAN), 1 => log_uniform(1e-30, 1e30)];
    let rows = prop::collection::vec((0.0..10.0, cell), 0..12);
    let columns = [
        ("signal", ""),
        ("column_density", "g/cm2"),
        ("density", "g/cm3"),
        ("circular_speed", "km/s"),
    ];
    for_all(
        200,
        (rows, prop::sample::select(columns.to_vec())),
        |(rows, (name, unit))| {
            let (radii, values): (Vec<f64>, Vec<f64>) = rows.into_iter().unzip();
            let table = Measurements::new([("radius", "pc", &radii[..]), (name, unit, &values)])?;
            if let Ok(found) = fit(&table, []) {
                let words = found.to_string() + &found.notes().concat();
                prop_assert!(
                    found.chi_squared().is_finite()
                        && !words.contains("NaN ")
                        && !words.contains("inf"),
                    "{words}"
                );
            }
            Ok(())
        },
    );
}
