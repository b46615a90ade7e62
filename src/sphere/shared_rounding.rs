//! The errors that the fluid itself leaves in an equilibrium. Every scheme has them, at every
//! tolerance, so no comparison shows them and no finer solution mends them.
//!
//! The rounding of saturation matters for a tiny core. If the mean density is within 1e-15 of the
//! saturated gas's, the core holds that share of the mass, and η* is uncertain by its cube root.

use super::equilibrium::Equilibrium;
use super::error_budget::{ErrorBudget, Term};
use super::profile::Profile;

/// Of the saturated φ and densities, relatively. Against 50 digits it is up to 6 ε.
const ROUNDING: f64 = 8.0 * f64::EPSILON;

pub fn of_saturation(found: &Equilibrium) -> ErrorBudget {
    let profile = &*found.profile;
    let in_crossing = |eta: f64| {
        let at = profile.sample(eta);
        (in_phi(at.phi) / (profile.n * -at.gamma)).min(1.0)
    };
    ErrorBudget::of([
        (
            Term::Saturation,
            found
                .eta_interface
                .map_or(0.0, |eta| in_interface(profile, eta)),
        ),
        (
            Term::MetastableRadius,
            found.eta_metastable.map_or(0.0, in_crossing),
        ),
    ])
}

/// It is greatest at either end.
pub fn of_formula(profile: &Profile) -> ErrorBudget {
    let lost_at = |(zone, eta): (usize, f64)| {
        let branch = &profile.zones[zone].branch;
        let state = branch.absolute(profile.local(zone, eta).point.log_density);
        (Term::Formula, branch.fluid.lost_digits(state))
    };
    let ends = [(0, 0.0), (profile.zones.len() - 1, 1.0)].into_iter();
    ErrorBudget::of(
        ends.filter(|_| profile.fluid().substance.formula().is_some())
            .map(lost_at),
    )
}

fn in_phi(phi: f64) -> f64 {
    ROUNDING * (1.0 + phi.abs())
}

/// Under gravity it is φ that fixes the interface, and without it the mass.
fn in_interface(profile: &Profile, eta: f64) -> f64 {
    let liquid = profile.sample_in(0, eta);
    let gas = profile.sample_in(1, eta);
    // φ falls by Nξη²/2 within the core.
    let in_area = 2.0 * in_phi(liquid.phi) / (profile.n * -liquid.gamma / eta);
    let by_phi = (0.5 * in_area / eta).min(in_area.sqrt());

    // Near the critical point the densities' own rounding grows as their gap closes.
    let gap = liquid.xi - gas.xi;
    let in_mass = liquid.xi * eta.powi(3) * ROUNDING + gas.xi * in_phi(gas.phi);
    let in_volume = in_mass * (liquid.xi / gap) / gap;
    let by_mass = (in_volume / (eta * eta)).min(in_volume.cbrt());

    // γ there is about −ξ_l η*, and so has ξ_l times the error, unless it is itself more than 1.
    (by_phi.min(by_mass) * liquid.xi.clamp(1.0, eta.recip())).min(1.0)
}
