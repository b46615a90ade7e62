//! The totals of a sphere that is heated or squeezed, in the units of its first case.

use super::case::{Case, Factors};
use super::equilibrium::Equilibrium;
use crate::fluid::KINETIC_ENERGY;

/// See [`PathPoint`](crate::PathPoint) for the units.
#[derive(Clone, Copy)]
pub struct WholeSphere {
    pub temperature: f64,
    pub volume: f64,
    pub total_energy: f64,
    pub entropy: f64,
    pub pressure: f64,
}

impl WholeSphere {
    /// `first` is the sphere before it was heated or squeezed.
    pub fn of(found: &Equilibrium, first: &Case) -> Self {
        let Case { fluid, n } = first.changed(found.factors);
        let Factors {
            temperature,
            volume,
        } = found.factors;
        Self {
            temperature,
            volume,
            total_energy: found.energy / n,
            // The temperature goes as 1/N.
            entropy: found.entropy_correction + fluid.mean_entropy() - KINETIC_ENERGY * n.ln(),
            pressure: found.wall.p / volume,
        }
    }
}
