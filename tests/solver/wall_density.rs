//! A sphere whose temperature follows from the density at its wall.

use isosphere::{Case, Fluid, Model, Options, Scheme, Sphere, solve};
use proptest::prelude::*;
use proptest::sample::Index;
use serde_json::Value;

use crate::sampling::{distance, helium, moderate_case, stated};
use crate::testing::for_all;

fn perfect_gas(wall_density: f64) -> Sphere {
    stated(
        &Case::new(Fluid::PERFECT, 1.0).unwrap(),
        ("wall_density", wall_density),
    )
    .unwrap()
}

#[test]
fn every_scheme_matches_the_reference() {
    let rows: Vec<Value> =
        serde_json::from_str(include_str!("../reference/wall-density.json")).unwrap();
    assert_eq!(rows.len(), 4);
    for (row, &scheme) in
        (rows.iter()).flat_map(|row| Scheme::ALL.iter().map(move |each| (row, each)))
    {
        let wall = ("wall_density".to_string(), row["wall_density"].clone());
        let inputs = row["case"]
            .as_object()
            .unwrap()
            .clone()
            .into_iter()
            .chain([wall]);
        let inputs =
            Vec::from_iter(inputs.map(|(name, value)| (name, value.to_string().replace('"', ""))));
        let sphere = Sphere::new(
            inputs
                .iter()
                .map(|(name, text)| (name.as_str(), text.as_str())),
        )
        .unwrap();
        let solution = sphere
            .solve(&Options::default().with_scheme(scheme))
            .unwrap();
        let expected = row["equilibria"].as_array().unwrap();
        assert!(solution.complete && solution.equilibria.len() == expected.len());
        for (found, expected) in solution.equilibria.iter().zip(expected) {
            assert_eq!(expected["unstable_modes"], found.unstable_modes);
            for (name, field) in [
                ("inverse_temperature", "N"),
                ("temperature", "temperature"),
                ("xi_centre", "xi_centre"),
            ] {
                let value = sphere.value(name, &solution, found).unwrap().unwrap();
                assert!(
                    distance(value, expected[field].as_f64().unwrap()) < 1e-8,
                    "{scheme}, {name}: {value}"
                );
            }
        }
    }
}

/// An NFW halo's mean density within r/r_s = x, and its density there, both over ρ_s.
fn nfw(x: f64) -> [f64; 2] {
    [
        3.0 * (x.ln_1p() - x / (1.0 + x)) / x.powi(3),
        (x * (1.0 + x).powi(2)).recip(),
    ]
}

#[test]
fn an_nfw_halo_has_two_cores_until_they_merge() {
    let cores = |x: f64| {
        let [mean, wall] = nfw(x);
        let solution = perfect_gas(wall / mean).solve(&Options::default()).unwrap();
        (
            Vec::from_iter(
                solution
                    .equilibria
                    .iter()
                    .map(|found| found.centre.xi * mean),
            ),
            solution.notes,
        )
    };
    let (both, _) = cores(3.0);
    assert!(
        both.len() == 2 && distance(both[0], 1.349971) < 1e-6 && distance(both[1], 32.79229) < 1e-6,
        "{both:?}"
    );
    assert_eq!(cores(3.973980).0.len(), 2);
    let (none, notes) = cores(3.973982);
    assert!(
        none.is_empty() && notes[0].contains("below 0.26423"),
        "{notes:?}"
    );
}

#[test]
fn the_least_wall_density_that_a_note_offers_has_equilibria() {
    let notes = perfect_gas(0.1).solve(&Options::default()).unwrap().notes;
    let least: f64 = notes[0]
        .split(' ')
        .find_map(|word| word.parse().ok())
        .unwrap();
    assert!(distance(least, 0.264230) < 2e-6);
    assert_eq!(
        perfect_gas(least)
            .solve(&Options::default())
            .unwrap()
            .equilibria
            .len(),
        2
    );
}

#[test]
fn each_keeps_the_stability_that_it_has_at_its_own_temperature() {
    let case = helium(0.2341, 0.7);
    for own in solve(&case, &Options::default()).unwrap().equilibria {
        let solution = stated(&case, ("wall_density", own.wall.xi))
            .unwrap()
            .solve(&Options::default())
            .unwrap();
        let again = solution
            .equilibria
            .iter()
            .find(|found| distance(found.centre.xi, own.centre.xi) < 1e-7);
        assert_eq!(again.unwrap().stability, own.stability);
    }
}

/// Under so faint a gravity, the wall is densest within rounding of a fold.
#[test]
fn a_wall_density_that_turns_at_a_fold_loses_no_branch() {
    let fluid = Fluid::new(Model::VanDerWaals, 1.223918221248461, 0.13375216200169365).unwrap();
    let sphere = stated(
        &Case::new(fluid, 0.00080238293333725).unwrap(),
        ("wall_density", 0.006508433482),
    )
    .unwrap();
    let solution = sphere.solve(&Options::default()).unwrap();
    let temperature = sphere
        .value("temperature", &solution, &solution.equilibria[0])
        .unwrap();
    assert!(distance(temperature.unwrap(), 1.0) < 1e-9);
}

#[test]
fn any_equilibrium_is_found_again_from_its_own_wall_density() {
    for_all(60, (moderate_case(), any::<Index>()), |(case, index)| {
        let all = solve(&case, &Options::default())?.equilibria;
        prop_assume!(!all.is_empty());
        let own = index.get(&all);
        prop_assume!((1e-250..=0.999_999).contains(&own.wall.xi));
        let sphere = stated(&case, ("wall_density", own.wall.xi))?;
        let solution = sphere.solve(&Options::default())?;
        let is_itself = |found: &isosphere::Equilibrium| {
            let temperature = sphere
                .value("temperature", &solution, found)
                .unwrap()
                .unwrap();
            let allowed =
                1e-6 + 10.0 * (found.diagnostics.error_estimate + own.diagnostics.error_estimate);
            distance(temperature, 1.0) < allowed
                && distance(found.centre.xi, own.centre.xi) < 100.0 * allowed
        };
        prop_assert!(solution.equilibria.iter().any(is_itself));
        Ok(())
    });
}

/// A path has no points just below Tc, and beside a fold its wall density changes quickly there.
#[test]
fn an_equilibrium_at_the_critical_temperature_is_found_beside_a_fold() {
    let fluid = isosphere::Fluid::peng_robinson(
        0.3534652240059909,
        0.1270480765300184,
        0.021616521302248056,
    );
    let case = isosphere::Case::new(fluid.unwrap(), 1.1602612128382197).unwrap();
    for own in solve(&case, &Options::default()).unwrap().equilibria {
        let sphere = stated(&case, ("wall_density", own.wall.xi)).unwrap();
        let found = sphere.solve(&Options::default()).unwrap().equilibria;
        assert_eq!(found.len(), 1);
        assert!(distance(found[0].centre.xi, own.centre.xi) < 1e-8);
    }
}
