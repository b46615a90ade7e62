//! What the rounding of the saturated state leaves in an equilibrium. Every scheme has this error,
//! at every tolerance, so no comparison shows it.
//!
//! It matters for a tiny core. If the mean density is within 1e-15 of the saturated gas's, the core
//! holds that share of the mass, and η* is uncertain by the cube root of it.

use super::equilibrium::Equilibrium;
use super::profile::Profile;

/// Of the saturated φ and densities, relatively. Against 50 digits it is up to 6 ε.
const ROUNDING: f64 = 8.0 * f64::EPSILON;

impl Equilibrium {
    pub(crate) fn allow_for_saturation(&mut self) {
        let profile = &*self.profile;
        let error = match (self.eta_interface, self.eta_metastable) {
            (Some(eta), _) => {
                self.profile_error = self.profile_error.max(in_interface(profile, eta));
                self.profile_error
            }
            (None, Some(eta)) => {
                let at = profile.sample(eta);
                (in_phi(at.phi) / (profile.n * -at.gamma)).min(1.0)
            }
            (None, None) => return,
        };
        self.diagnostics.error_estimate = self.diagnostics.error_estimate.max(error);
    }

    /// Every scheme shares the error of a user's formula too. It is greatest at either end.
    pub(crate) fn allow_for_lost_digits(&mut self) {
        let profile = &*self.profile;
        let lost_at = |zone: usize, eta: f64| {
            let branch = &profile.zones[zone].branch;
            branch
                .fluid
                .lost_digits(branch.absolute(profile.local(zone, eta).point.log_density))
        };
        if profile.fluid().helmholtz().is_some() {
            self.profile_error = self
                .profile_error
                .max(lost_at(0, 0.0))
                .max(lost_at(profile.zones.len() - 1, 1.0));
            self.diagnostics.error_estimate =
                self.diagnostics.error_estimate.max(self.profile_error);
        }
    }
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
