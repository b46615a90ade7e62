//! The greatest mass that a pressure can hold.

use isosphere::{Case, Fluid, Kind, Model, Options, Sphere, solve_at_pressure};
use proptest::prelude::*;

use crate::sampling::{MODERATE, distance, log_uniform, stated};
use crate::testing::for_all;

#[test]
fn a_cloud_has_bonnor_and_eberts_even_when_it_collapses() {
    for (mass, solar_masses) in [("1 Msun", 1.0), ("3 Msun", 3.0)] {
        let inputs = [
            ("molar_mass", "2.33 u"),
            ("temperature", "10 K"),
            ("wall_pressure", "1e5 K/cm3"),
            ("mass", mass),
        ];
        let sphere = Sphere::new(inputs).unwrap();
        let solution = sphere.solve(&Options::default()).unwrap();
        assert_eq!(solution.equilibria.is_empty(), solar_masses > 1.0);
        // 1.18223 c⁴/√(G³P).
        let squared_speed: f64 = 8.314_462_618 * 10.0 / 2.33e-3;
        let expected = 1.182_226 * squared_speed.powi(2)
            / (6.6743e-11f64.powi(3) * 1.380_649e-12).sqrt()
            / 1.988_409_87e30;
        assert!(
            distance(
                sphere.critical_mass(&solution).unwrap() * solar_masses,
                expected
            ) < 2e-6
        );
    }
}

#[test]
fn it_has_a_thin_equilibrium_and_a_little_more_has_none() {
    let fluids = prop_oneof![1 => Just(Fluid::PERFECT), 4 => MODERATE.papers_fluids(), 1 => MODERATE.fermi()];
    for_all(
        150,
        (fluids, log_uniform(0.1, 3.0), log_uniform(1e-3, 1.0)),
        |(fluid, n, pressure)| {
            let sphere = stated(&Case::new(fluid, n)?, ("wall_pressure", pressure))?;
            let critical = sphere.critical_mass(&sphere.solve(&Options::default())?);
            prop_assume!(critical.is_some());
            // The thinnest centre of a gas of this many times the critical mass, over the given mean density.
            let thinnest = |share: f64| {
                let heavier = Case::new(fluid, n * (share * critical?).cbrt().powi(2)).ok()?;
                let all = solve_at_pressure(&heavier, pressure, &Options::default())
                    .unwrap()
                    .equilibria;
                let first = all
                    .first()
                    .filter(|own| own.equilibrium.kind != Kind::TwoPhase);
                Some(first.map_or(f64::INFINITY, |own| own.equilibrium.centre.xi / own.volume))
            };
            let [less, at, more] = [1.0 - 1e-7, 1.0, 1.0 + 1e-7].map(thinnest);
            prop_assume!(more.is_some());
            let [less, at, more] = [less, at, more].map(Option::unwrap);
            // Towards a fold the centre moves as the root of the mass's distance. Past it, it jumps.
            prop_assert!(
                at.is_finite() && (1.0..1.01).contains(&(at / less)),
                "{less}, {at}"
            );
            prop_assert!(more / at > 1.01, "{at}, {more}");
            Ok(())
        },
    );
}

#[test]
fn a_core_within_rounding_of_tc_has_the_given_mass() {
    for (model, alpha, beta, n, pressure) in [
        (
            Model::CarnahanStarling,
            0.003212704691201122,
            0.0003030502670726203,
            2.643721782875273,
            0.0038576144072461427,
        ),
        (
            Model::VanDerWaals,
            0.002392463936261788,
            0.000708878203336763,
            3.2442740865215276,
            0.00180790077155559,
        ),
    ] {
        let case = Case::new(Fluid::new(model, alpha, beta).unwrap(), n).unwrap();
        assert_eq!(
            solve_at_pressure(&case, pressure, &Options::default())
                .unwrap()
                .equilibria
                .len(),
            3
        );
    }
}
