//! The outskirts of a condensed sphere, where the gas is perfect and too thin to weigh.
//!
//! The enclosed mass, which goes as ξ̄z^(3/2), is constant there, and φ falls as 1/η. That is known
//! in closed form, and spares the integration most of its steps.

use super::equations::{Coefficients, Unknowns};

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

    /// The fall and ξ̄ − 1.
    pub fn at(&self, z: f64) -> (f64, f64) {
        let nearness = (self.unknowns.z / z).sqrt();
        let depth = self.unknowns.z * self.mean() / 3.0;
        (
            self.fall + depth * (1.0 - nearness),
            self.mean() * nearness.powi(3) - 1.0,
        )
    }

    /// The fall and the unknowns.
    pub fn at_wall(&self) -> (f64, Unknowns) {
        let z = self.wall_z();
        let (fall, _) = self.at(z);
        // A share more of mass makes φ fall by that share more.
        let mass_share = self.unknowns.mass_change(-1.0) / self.mean();
        let z_change = self.mean() * self.unknowns.z_change - 6.0 * mass_share * (fall - self.fall);
        let unknowns = Unknowns {
            z,
            mean_excess: 0.0,
            z_change,
            mean_change: mass_share - 1.5 * z_change / z,
        };
        (fall, unknowns)
    }
}
