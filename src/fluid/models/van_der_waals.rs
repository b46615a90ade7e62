//! Van der Waals: p = ξ/(1 − y) − αξ².

use crate::fluid::coordinate::{FreeVolume, Packing};
use crate::fluid::helmholtz::{Critical, Densest, Description, Helmholtz, Size, Use};
use crate::numerics::real::Real;

#[derive(Clone, Copy)]
pub struct VanDerWaals;

impl Helmholtz for VanDerWaals {
    const DESCRIPTION: Description = Description {
        names: &["van-der-waals", "vdw"],
        title: "van der Waals",
        summary: "Molecules that attract each other and have a size, so that they can condense.",
        alpha: Use::Required,
        beta: Use::Required,
        most_beta: 0.99,
        accepts_zero_beta: true,
        densest: Densest::ClosePacking,
        trusted_packing: None,
        size: Size::Covolume,
        parameters: &[],
    };
    type Coordinate = FreeVolume;

    fn residual<T: Real>(self, at: Packing<T>, t: T) -> T {
        let free_volume = at.ratio;
        -free_volume.ln() - t * at.y
    }

    // The rest is for speed: it takes no logarithm. 1/(1 − y) is 1 + x.

    #[inline(always)]
    fn compressibility<T: Real>(self, at: Packing<T>, t: T) -> T {
        at.x + 1.0 - t * at.y
    }

    #[inline(always)]
    fn stiffness<T: Real>(self, at: Packing<T>, t: T) -> T {
        (at.x + 1.0) * (at.x + 1.0) - t * 2.0 * at.y
    }

    #[inline(always)]
    fn residual_energy<T: Real>(self, at: Packing<T>, t: T) -> T {
        -t * at.y
    }

    #[inline(always)]
    fn residual_entropy<T: Real>(self, _: Packing<T>, _: T) -> T {
        T::constant(0.0)
    }

    fn critical_point(self) -> Option<Critical> {
        Some(Critical {
            y: 1.0 / 3.0,
            t: 27.0 / 8.0,
        })
    }
}
