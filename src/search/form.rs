//! The two forms in which the integrator can carry the derivatives with respect to φ(0).
//!
//! At a fixed u, as in the [equations](super::equations), they can be added to a trajectory. But
//! around a small dense core they grow a thousandfold while the change in mass, their difference,
//! does not. So a member that keeps no trajectory carries δφ and δξ̄ at a fixed z instead:
//!
//! ```text
//! dδφ/dd = −δξ̄ (dz/dd)/6        dδξ̄/dd = (3/2)(δφ (dξ/du)/D − δξ̄)(dz/dd)/z
//! ```

use super::equations::{Coefficients, Equations, Unknowns};
use crate::numerics::runge_kutta::Ode;

/// Each carries y and ξ̄ − 1 first. `excess` is ξ − 1.
pub trait Form: Ode<Coefficients = Coefficients> {
    fn carried(&self, unknowns: Unknowns, excess: f64) -> [f64; 4];
    fn unknowns(&self, carried: [f64; 4], excess: f64) -> Unknowns;
}

impl<const IS_ALONE: bool> Form for Equations<IS_ALONE> {
    fn carried(&self, unknowns: Unknowns, _: f64) -> [f64; 4] {
        let y = self.measure().y_at(unknowns.z);
        let y_change = unknowns.z_change / self.measure().z_slope(y);
        [y, unknowns.mean_excess, y_change, unknowns.mean_change]
    }

    #[inline(always)]
    fn unknowns(&self, [y, mean_excess, y_change, mean_change]: [f64; 4], _: f64) -> Unknowns {
        Unknowns {
            z: self.measure().z_at(y),
            mean_excess,
            z_change: self.measure().z_slope(y) * y_change,
            mean_change,
        }
    }
}

pub struct AtFixedRadius<const IS_ALONE: bool>(pub Equations<IS_ALONE>);

impl<const IS_ALONE: bool> Form for AtFixedRadius<IS_ALONE> {
    fn carried(&self, unknowns: Unknowns, excess: f64) -> [f64; 4] {
        let Unknowns {
            z,
            mean_excess,
            z_change,
            ..
        } = unknowns;
        let phi_change = self.0.whole_mean(z, mean_excess) * z_change / 6.0;
        [
            self.0.measure().y_at(z),
            mean_excess,
            phi_change,
            unknowns.mass_change(excess),
        ]
    }

    fn unknowns(
        &self,
        [y, mean_excess, phi_change, mass_change]: [f64; 4],
        excess: f64,
    ) -> Unknowns {
        let z = self.0.measure().z_at(y);
        let z_change =
            6.0 * phi_change * self.0.measure().z_over_y(y) / self.0.pull(y, 1.0 + mean_excess);
        Unknowns {
            z,
            mean_excess,
            z_change,
            mean_change: mass_change - 1.5 * (mean_excess - excess) / z * z_change,
        }
    }
}

impl<const IS_ALONE: bool> Ode for AtFixedRadius<IS_ALONE> {
    type Coefficients = Coefficients;

    #[inline(always)]
    fn coefficients<const K: usize>(&self, falls: [f64; K]) -> [Coefficients; K] {
        self.0.coefficients(falls)
    }

    #[inline(always)]
    fn slope(
        &self,
        at: &Coefficients,
        &[y, mean_excess, phi_change, mass_change]: &[f64; 4],
    ) -> [f64; 4] {
        let times_y_and_pull = [
            3.0 * self.0.measure().power() * at.phi_rate * y,
            9.0 * at.phi_rate * (at.excess - mean_excess),
            -at.phi_rate * self.0.measure().z_at(y) * mass_change,
            9.0 * (at.xi_rate * phi_change - at.phi_rate * mass_change),
        ];
        let divisor = y * self.0.pull(y, 1.0 + mean_excess);
        times_y_and_pull.map(|term| term / divisor)
    }

    fn allowance(&self, fall: f64, carried: &[f64; 4], slope: &[f64; 4]) -> [f64; 4] {
        self.0.allowance(fall, carried, slope)
    }

    fn longest_step(&self, fall: f64, carried: &[f64; 4], slope: &[f64; 4]) -> f64 {
        self.0.longest_step(fall, carried, slope)
    }
}
