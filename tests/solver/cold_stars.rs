//! The Fermi gas when it is as cold as a real star.

use std::f64::consts::PI;

use isosphere::{Case, Fluid, Model, Options, Sphere, compare, solve};
use proptest::prelude::*;

use crate::sampling::{distance, log_uniform};
use crate::testing::for_all;

#[test]
fn a_cold_star_is_the_polytrope_of_index_three_halves() {
    // Lane and Emden's first zero, and ξ²|θ′| there.
    const SURFACE: f64 = 3.653_753_7;
    const MASS: f64 = 2.714_055_1;
    let (neutron, planck, gravity, mass): (f64, f64, f64, f64) =
        (1.674_927_498e-27, 6.626_070_15e-34, 6.6743e-11, 1e30);
    let stiffness =
        planck.powi(2) / 5.0 * (3.0 / (8.0 * PI)).powf(2.0 / 3.0) / neutron.powf(8.0 / 3.0);
    // The unit of length is this, over the sixth root of the central density.
    let length = (2.5 * stiffness / (4.0 * PI * gravity)).sqrt();
    let central = (mass / (4.0 * PI * MASS * length.powi(3))).powi(2);

    let inputs = [
        ("model", "fermi"),
        ("particle_mass", "m_n"),
        ("mass", "1e30 kg"),
        ("radius", "30 km"),
        ("temperature", "1e5 K"),
    ];
    let sphere = Sphere::new(inputs).unwrap();
    let solution = sphere.solve(&Options::default()).unwrap();
    let [star] = &solution.equilibria[..] else {
        panic!("{solution:?}")
    };
    for (name, expected) in [
        ("xi_centre", central),
        (
            "degenerate_radius",
            SURFACE * length / central.powf(1.0 / 6.0),
        ),
        ("degenerate_mass", mass),
    ] {
        let in_si = sphere.value(name, &solution, star).unwrap().unwrap()
            * sphere.si_unit(name, star).unwrap();
        assert!(
            distance(in_si / expected, 1.0) < 1e-6,
            "{name}: {in_si} for {expected}"
        );
    }
}

#[test]
fn the_coldest_cases_are_solved_and_no_scheme_or_check_contradicts_them() {
    let numbers = prop_oneof![
        (log_uniform(1e3, 1e9), log_uniform(1e-2, 1e7)),
        (log_uniform(1e-9, 1e9), log_uniform(1e3, 1e7)),
    ];
    for_all(40, numbers, |(beta, n)| {
        let case = Case::new(Fluid::new(Model::Fermi, 0.0, beta)?, n)?;
        let solution = solve(&case, &Options::default())?;
        prop_assert!(solution.equilibria.len() == 1 || !solution.complete);
        let comparison = compare(&case, &Options::default(), None)?;
        let solutions = comparison.runs().iter().flat_map(|run| &run.outcome);
        let all = solutions.flat_map(|solution| &solution.equilibria);
        let estimate = all.fold(1e-10, |most, found| {
            found.diagnostics.error_estimate.max(most)
        });
        prop_assert!(
            estimate < 1e-7 && comparison.max_deviation() <= Some(10.0 * estimate),
            "{estimate:e}"
        );
        prop_assert!(
            comparison
                .checks()
                .iter()
                .all(|check| check.agree != Some(false)),
            "{:?}",
            comparison.checks()
        );
        Ok(())
    });
}
