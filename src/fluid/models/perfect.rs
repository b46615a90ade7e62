//! Molecules without a size: p = ξ − αξ².
//!
//! With α = 0 this is the perfect gas. It is also what the other models become at β = 0, where y
//! and t have no meaning of their own: here y stands for ξ, and t for α.

use crate::fluid::coordinate::{Packing, PlainDensity};
use crate::fluid::helmholtz::{Critical, Densest, Description, Helmholtz, Size, Use};
use crate::numerics::real::Real;

#[derive(Clone, Copy)]
pub struct Perfect;

impl Helmholtz for Perfect {
    const DESCRIPTION: Description = Description {
        names: &["perfect", "perfect-gas", "ideal"],
        title: "perfect gas",
        summary: "Molecules with no size and no attraction, as in a Bonnor–Ebert cloud.",
        alpha: Use::Absent,
        beta: Use::Absent,
        most_beta: 0.0,
        accepts_zero_beta: true,
        densest: Densest::Unlimited,
        trusted_packing: None,
        size: Size::Covolume,
        parameters: &[],
    };
    type Coordinate = PlainDensity;

    #[inline(always)]
    fn residual<T: Real>(self, at: Packing<T>, t: T) -> T {
        -t * at.y
    }

    fn critical_point(self) -> Option<Critical> {
        None
    }

    /// For speed, since the search spends its time here.
    #[inline(always)]
    fn stiffness<T: Real>(self, at: Packing<T>, t: T) -> T {
        -t * 2.0 * at.y + 1.0
    }
}
