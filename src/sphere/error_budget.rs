//! The terms of an equilibrium's error estimate. The estimate is the largest of them.
//!
//! `schemes/error_estimate.rs` sizes those that depend on the scheme, and `shared_rounding.rs` those
//! that do not.

use std::array::from_fn;

use crate::numerics::worse;

/// An estimate is no bound. A true error is at most this many times its estimate.
pub const ERRORS_ALLOWED: f64 = 10.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Term {
    /// The deviation from the scheme's own coarser solution, or the one that its defect implies.
    Discretisation,
    /// Two solutions may share a step that already met the tighter tolerance, and so its error.
    SharedSteps,
    /// The misfit of what an exact solution meets: its mass, the virial theorem and γ(1) = −1.
    Identities,
    /// Two solutions may share an error in φ(0), which a fold, a soft fluid or a tiny core magnifies.
    CentralState,
    /// The saturated state is rounded, which can decide the size of a tiny core.
    Saturation,
    /// A user's formula may lose digits.
    Formula,
    /// Where the profile is nearly flat, the radius at which it crosses saturation is far less sure
    /// than the profile itself.
    MetastableRadius,
    /// Beside a turn, a given energy or pressure fixes the temperature or the volume only to the
    /// root of its error.
    Turn,
}

impl Term {
    /// The terms before this one are errors of the profile itself.
    const FIRST_OUTSIDE_PROFILE: usize = Self::MetastableRadius as usize;
    const COUNT: usize = Self::Turn as usize + 1;
}

#[derive(Clone, Copy, Debug, Default)]
pub struct ErrorBudget([f64; Term::COUNT]);

impl ErrorBudget {
    pub fn of(terms: impl IntoIterator<Item = (Term, f64)>) -> Self {
        let mut sizes = [0.0; Term::COUNT];
        for (term, size) in terms {
            sizes[term as usize] = worse(sizes[term as usize], size);
        }
        Self(sizes)
    }

    /// The larger of each term.
    pub fn with(self, other: Self) -> Self {
        Self(from_fn(|term| worse(self.0[term], other.0[term])))
    }

    pub fn in_profile(&self) -> f64 {
        let own = &self.0[..Term::FIRST_OUTSIDE_PROFILE];
        own.iter().copied().fold(0.0, worse)
    }

    pub fn total(&self) -> f64 {
        self.0.into_iter().fold(0.0, worse)
    }
}
