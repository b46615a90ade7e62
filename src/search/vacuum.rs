//! The outskirts of a condensed sphere, where the gas is perfect and too thin to weigh.
//!
//! The enclosed mass, which goes as ξ̄z^(3/2), is constant there, and φ falls as 1/η and by any background. That is known
//! in closed form, and spares the integration most of its steps.

use super::equations::{Coefficients, Unknowns, whole_mean};
use crate::sphere::background::Background;

#[derive(Clone, Copy, Debug)]
pub struct Vacuum {
    /// Where it begins.
    pub fall: f64,
    pub unknowns: Unknowns,
}

impl Vacuum {
    /// The gas further out is thinner still, so it holds less than the share ξ of the mass. Taking
    /// it as perfect shifts its φ by about dφ/du − 1.
    #[inline(always)]
    pub fn can_begin(at: &Coefficients, tolerance: f64) -> bool {
        const SHARE: f64 = 0.01;
        at.xi <= SHARE * tolerance && (at.phi_rate - 1.0).abs() <= SHARE * tolerance + f64::EPSILON
    }

    fn mean(&self) -> f64 {
        1.0 + self.unknowns.mean_excess
    }

    pub fn wall_z(&self) -> f64 {
        self.unknowns.z * self.mean().cbrt().powi(2)
    }

    /// The fall and ξ̄ − 1. The background is a medium's.
    pub fn at(&self, background: Option<&Background>, z: f64) -> (f64, f64) {
        let nearness = (self.unknowns.z / z).sqrt();
        let depth = self.unknowns.z * self.mean() / 3.0;
        let added = background.map_or(0.0, |own| own.fall_to(z) - own.fall_to(self.unknowns.z));
        (
            self.fall + depth * (1.0 - nearness) + added,
            self.mean() * nearness.powi(3) - 1.0,
        )
    }

    /// The fall and the unknowns.
    pub fn at_wall(&self, background: Option<&Background>) -> (f64, Unknowns) {
        let (z, first) = (self.wall_z(), self.unknowns);
        let [(own_fall, _), (fall, _)] = [None, background].map(|each| self.at(each, z));
        // A share more of mass makes its own part of the fall greater by that share.
        let mass_share = first.mass_change(-1.0) / self.mean();
        let at_start = whole_mean(background, first.z, first.mean_excess) * first.z_change;
        let z_change =
            (at_start - 6.0 * mass_share * (own_fall - self.fall)) / whole_mean(background, z, 0.0);
        let unknowns = Unknowns {
            z,
            mean_excess: 0.0,
            z_change,
            mean_change: mass_share - 1.5 * z_change / z,
        };
        (fall, unknowns)
    }
}
