//! The totals of a sphere that is heated or squeezed, in the units of its first case.

use super::case::{Case, Factors};
use super::equilibrium::Equilibrium;
use super::held::Held;
use crate::fluid::KINETIC_ENERGY;

/// See [`PathPoint`](crate::PathPoint) for the units.
#[derive(Clone, Copy)]
pub struct WholeSphere {
    pub temperature: f64,
    pub volume: f64,
    pub total_energy: f64,
    pub entropy: f64,
    pub pressure: f64,
    /// Over its own mean density.
    pub wall_density: f64,
    pub gibbs_energy: f64,
    pub n: f64,
}

impl WholeSphere {
    /// `first` is the sphere before it was heated or squeezed.
    pub fn of(found: &Equilibrium, first: &Case) -> Self {
        let Case { fluid, n, .. } = first.changed(found.factors);
        let Factors {
            temperature,
            volume,
        } = found.factors;
        Self {
            temperature,
            volume,
            n,
            total_energy: found.energy / n,
            // The temperature goes as 1/N.
            entropy: found.entropy_correction + fluid.mean_entropy() - KINETIC_ENERGY * n.ln(),
            pressure: found.wall.p / volume,
            wall_density: found.wall.xi,
            // F + PV, by the virial theorem and since φ plus the gravitational potential is uniform.
            gibbs_energy: found.wall.phi - volume.ln() - n - 2.0 * found.own_binding() / 3.0
                + (found.in_background.at_wall + found.in_background.virial / 3.0),
        }
    }
}

/// What is held fixed in place of a case's temperature or volume, with its value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fixed {
    /// Over Gm²/a.
    Energy(f64),
    /// At the wall, over the case's ρ̄RT.
    Pressure(f64),
    /// Over the mean density. No surroundings keep it: it only tells the temperature.
    WallDensity(f64),
}

impl Fixed {
    /// The surroundings that keep it, if any do. Its equilibria are then rivals.
    pub fn held(self) -> Option<Held> {
        match self {
            Self::Energy(_) => Some(Held::Energy),
            Self::Pressure(_) => Some(Held::Pressure),
            Self::WallDensity(_) => None,
        }
    }

    /// What nature makes as low as it can.
    pub fn potential(self, sphere: &WholeSphere) -> f64 {
        match self {
            Self::Energy(_) => -sphere.entropy,
            Self::Pressure(_) => sphere.gibbs_energy,
            Self::WallDensity(_) => 0.0,
        }
    }
}
