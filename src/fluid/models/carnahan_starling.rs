//! Carnahan and Starling's hard spheres, with van der Waals' attraction.

use super::van_der_waals::VanDerWaals;
use crate::fluid::coordinate::{FreeVolume, Packing};
use crate::fluid::helmholtz::{Critical, Description, Helmholtz, Use};
use crate::numerics::real::Real;

#[derive(Clone, Copy)]
pub struct CarnahanStarling;

impl Helmholtz for CarnahanStarling {
    const DESCRIPTION: Description = Description {
        names: &["carnahan-starling", "cs"],
        title: "Carnahan–Starling",
        summary: "Hard spheres, which may also attract each other.",
        alpha: Use::ZeroByDefault,
        // Hard spheres freeze here.
        trusted_packing: Some(0.49),
        ..VanDerWaals::DESCRIPTION
    };
    type Coordinate = FreeVolume;

    /// The repulsion (4y − 3y²)/(1 − y)² is 4x + x².
    #[inline(always)]
    fn residual<T: Real>(self, at: Packing<T>, t: T) -> T {
        (at.x + 4.0) * at.x - t * at.y
    }

    /// For speed, since the search spends its time here.
    #[inline(always)]
    fn stiffness<T: Real>(self, at: Packing<T>, t: T) -> T {
        let x = at.x;
        (((x * 6.0 + 20.0) * x + 22.0) * x + 8.0) * x + 1.0 - t * 2.0 * at.y
    }

    fn critical_point(self) -> Option<Critical> {
        Some(Critical {
            y: 0.13044388419245395,
            t: 10.601227057922799,
        })
    }
}
