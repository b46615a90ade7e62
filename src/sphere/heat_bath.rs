//! The equilibria of one case as rivals, where the lowest free energy wins.

use super::equilibrium::{Equilibrium, Kind, SATURATED, saturation_offsets};
use super::ranking::{Contender, are_tied, rank};
use super::response::Estimate;

fn free_energy(found: &Equilibrium) -> Estimate {
    /// Of the sums that make it, relatively.
    const ROUNDING: f64 = 32.0 * f64::EPSILON;
    // A dense core's is the small difference of terms as large as W.
    let largest_term = found
        .free_energy
        .abs()
        .max(found.gravitational_energy.abs());
    Estimate {
        value: found.free_energy,
        error: (found.profile_error() + ROUNDING) * largest_term.max(1.0),
    }
}

/// Whether `single` is known to lie above `other` without comparing their free energies.
///
/// A state past saturation is never the lowest. Nor is one that is saturated within its error and
/// ties with a two-phase state: that state has only just branched off from it.
fn yields_to(single: &Equilibrium, other: &Equilibrium) -> bool {
    let slack = SATURATED + 10.0 * single.profile_error();
    let is_saturated = saturation_offsets(&single.profile).is_some_and(|[centre, wall]| {
        if single.kind == Kind::Gas {
            centre > -slack
        } else {
            wall < slack
        }
    });
    let is_tied = || are_tied(free_energy(single), free_energy(other));
    other.kind == Kind::TwoPhase
        && other.unstable_modes == 0
        && (single.is_past_saturation() || is_saturated && is_tied())
}

/// The equilibria must be all that their case has. Gives two that tie, if any do.
pub fn rank_by_free_energy(equilibria: &mut [Equilibrium]) -> Option<[usize; 2]> {
    let entry = |found: &Equilibrium| {
        // Collapse may lower the free energy without bound.
        let is_bounded = found.profile.fluid().resists_collapse() || found.profile.n == 0.0;
        let contender = Contender {
            unstable_modes: found.unstable_modes,
            is_beaten: !is_bounded || equilibria.iter().any(|other| yields_to(found, other)),
        };
        (contender, free_energy(found))
    };
    rank(&equilibria.iter().map(entry).collect::<Vec<_>>()).mark(equilibria)
}
