//! What the central series have in common, with and without a background.

use super::equations::LEAST_PHI_RATE;
use crate::numerics::runge_kutta::{Piece, TERMS};
use crate::numerics::series::Series;

/// A dφ/du that is not near a spinodal.
const SOFT: f64 = 0.01;

/// Well inside the radius of convergence of ξ(u) itself.
pub const FURTHEST: f64 = 0.5;
/// δξ̄ gives the slope and the modes. N is flat at a fold, so an error in the slope moves it
/// only by its square, and δξ̄ may be this much coarser. It lacks the last term, and so counts
/// only through the one before.
pub const WEIGHT_OF_CHANGE: f64 = 1e-3;
/// Of ξ. In a core that is packed to the last digit, a smaller change is all rounding.
pub const LEAST_CHANGE: f64 = 1e-8;

/// In powers of the fall over `unit`.
pub struct Expansion<const N: usize> {
    pub terms: [[f64; 4]; N],
    /// Of each power's coefficients, relative to the unknowns.
    pub sizes: [f64; N],
    pub phi_rate: Series<N>,
    pub unit: f64,
}

impl<const N: usize> Expansion<N> {
    pub fn piece(&self, end: f64, terms: [[f64; 4]; TERMS]) -> Piece {
        Piece {
            start: 0.0,
            length: end,
            scale: self.unit.recip(),
            terms,
        }
    }
}

/// On a spinodal D(0) = 0, and the series has no radius of convergence. A small D(0) in its place
/// stands for a centre whose φ is lower by about D(0)², or by D(0)^(3/2) at the critical point.
/// This one keeps that below the tolerance, relative to the sphere's own fall in φ.
pub fn central_phi_rate(own: f64, tolerance: f64, excess: f64) -> f64 {
    const SAFETY: f64 = 0.1;
    // The least is far below this at any tolerance.
    if own >= SOFT {
        return own;
    }
    own.max((SAFETY * (tolerance.cbrt() * excess.min(1.0)).powi(2)).max(LEAST_PHI_RATE))
}
