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

/// z and ξ̄ − 1 are the same in each. `excess` is ξ − 1.
pub trait Form: Ode<Coefficients = Coefficients> {
    fn carried(&self, unknowns: Unknowns, excess: f64) -> [f64; 4];
    fn unknowns(&self, carried: [f64; 4], excess: f64) -> Unknowns;
}

impl<const IS_ALONE: bool> Form for Equations<IS_ALONE> {
    fn carried(&self, unknowns: Unknowns, _: f64) -> [f64; 4] {
        unknowns.into()
    }

    fn unknowns(&self, carried: [f64; 4], _: f64) -> Unknowns {
        carried.into()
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
        [z, mean_excess, phi_change, unknowns.mass_change(excess)]
    }

    fn unknowns(
        &self,
        [z, mean_excess, phi_change, mass_change]: [f64; 4],
        excess: f64,
    ) -> Unknowns {
        let z_change = 6.0 * phi_change / self.0.whole_mean(z, mean_excess);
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
        &[z, mean_excess, phi_change, mass_change]: &[f64; 4],
    ) -> [f64; 4] {
        let times_z_and_mean = [
            6.0 * at.phi_rate * z,
            9.0 * at.phi_rate * (at.excess - mean_excess),
            -at.phi_rate * z * mass_change,
            9.0 * (at.xi_rate * phi_change - at.phi_rate * mass_change),
        ];
        let divisor = z * self.0.whole_mean(z, mean_excess);
        times_z_and_mean.map(|term| term / divisor)
    }

    fn allowance(&self, fall: f64, carried: &[f64; 4], slope: &[f64; 4]) -> [f64; 4] {
        self.0.allowance(fall, carried, slope)
    }

    fn longest_step(&self, fall: f64, carried: &[f64; 4], slope: &[f64; 4]) -> f64 {
        self.0.longest_step(fall, carried, slope)
    }
}
