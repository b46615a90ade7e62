//! Phase equilibrium.

use isosphere::{Fluid, Model};
use proptest::prelude::*;

use crate::sampling::{fluid_at, log_uniform};
use crate::testing::for_all;

#[test]
fn van_der_waals_coexistence_matches_bell_and_deiters() {
    let rows: Vec<_> = include_str!("../reference/coexistence.csv")
        .lines()
        .skip(1)
        .collect();
    assert_eq!(rows.len(), 7);
    for row in rows {
        let expected: Vec<f64> = row
            .split(',')
            .map(|cell| cell.trim().parse().unwrap())
            .collect();
        let phases = fluid_at(Model::VanDerWaals, 0.0595, 1.0 / expected[0]).phases();
        let critical = phases.critical.unwrap();
        let pair = phases.saturation.unwrap();
        let found = [
            pair.gas.p / critical.p,
            pair.liquid.xi / critical.xi,
            pair.gas.xi / critical.xi,
        ];
        assert!(
            found
                .iter()
                .zip(&expected[1..])
                .all(|(a, b)| (a / b - 1.0).abs() < 1e-10),
            "{row}: {found:?}"
        );
    }
}

#[test]
fn the_phases_stay_apart_within_1e_12_of_the_critical_point() {
    // Powers of two make 1 − T/Tc known exactly.
    let surplus = 2f64.powi(-40);
    let phases = Fluid::new(
        Model::VanDerWaals,
        27.0 / 128.0 * (1.0 + surplus),
        1.0 / 16.0,
    )
    .unwrap()
    .phases();
    let pair = phases.saturation.unwrap();
    let critical = phases.critical.unwrap();
    assert!(
        ((pair.liquid.xi - pair.gas.xi) / critical.xi / (4.0 * surplus.sqrt()) - 1.0).abs() < 1e-8
    );
    let between_spinodals = phases.liquid_spinodal.unwrap().xi - phases.gas_spinodal.unwrap().xi;
    assert!((between_spinodals * 3f64.sqrt() / (pair.liquid.xi - pair.gas.xi) - 1.0).abs() < 1e-8);
}

/// p/ξ and φ, written as in the manual, apart from the library's own forms.
fn textbook(fluid: &Fluid, xi: f64) -> (f64, f64) {
    let y = fluid.beta() * xi;
    let attraction = fluid.alpha() * xi;
    let (z, h) = match fluid.model() {
        Model::CarnahanStarling => (
            (1.0 + y + y * y - y.powi(3)) / (1.0 - y).powi(3),
            2.0 / (1.0 - y) + (1.0 - y).powi(-2) - 3.0,
        ),
        _ => (1.0 / (1.0 - y), -(1.0 - y).ln()),
    };
    (z - attraction, xi.ln() + z + h - 2.0 * attraction)
}

#[test]
fn saturated_phases_have_equal_pressure_and_potential() {
    let any_model = prop_oneof![Just(Model::VanDerWaals), Just(Model::CarnahanStarling)];
    let any_below_critical = prop_oneof![log_uniform(1e-12, 0.95), 0.0..0.95];
    for_all(
        2000,
        (any_model, log_uniform(1e-9, 0.99), any_below_critical),
        |(model, beta, below_critical)| {
            let fluid = fluid_at(model, beta, 1.0 / (1.0 - below_critical));
            let phases = fluid.phases();
            let pair = phases.saturation.unwrap();
            let critical = phases.critical.unwrap();
            let order = [
                pair.gas.xi,
                phases.gas_spinodal.unwrap().xi,
                critical.xi,
                phases.liquid_spinodal.unwrap().xi,
                pair.liquid.xi,
            ];
            prop_assert!(order.is_sorted_by(|a, b| a < b), "{order:?}");
            let gas = textbook(&fluid, pair.gas.xi);
            let liquid = textbook(&fluid, pair.liquid.xi);
            prop_assert!(
                (gas.0 * pair.gas.xi / pair.liquid.xi - liquid.0).abs() < 2e-11
                    && (gas.1 - liquid.1).abs() < 2e-11
            );
            prop_assert!((gas.1 - pair.gas.phi).abs() < 1e-12);
            Ok(())
        },
    );
}
