//! An equilibrium's energies by another road than [`super::energies`]: other formulas, and another
//! quadrature.
//!
//! * Poisson's equation turns W into the energy of the field: W = −(N/2)(1 + ∫η²γ² dη).
//! * φ plus the gravitational potential is the same everywhere, and at the wall that potential is
//!   −N. So ⟨ξφ⟩ = φ(1) − N − 2W.
//! * The virial theorem gives ⟨p⟩ = p(1) − W/3.
//!
//! A unit of volume has the Helmholtz energy ξφ − p. So, with φ₁ and p₁ those of the mean density,
//! F = φ(1) − p(1) − N − 2W/3 − (φ₁ − p₁), in which no entropy appears.
//!
//! A background adds Nψ(1) and a third of its virial to that F. Its energy is found by parts, from the
//! product of the two fields.

use super::equilibrium::Equilibrium;
use super::profile::{Local, Profile};
use crate::fluid::KINETIC_ENERGY;
use crate::numerics::lobatto::{Integral, integrate};
use crate::numerics::worse;

/// Of each panel of the quadrature, over the largest term.
const TOLERANCE: f64 = 1e-13;

/// Its size and its error are over the largest term in the energies, or 1.
pub struct Misfit {
    /// The largest difference from the equilibrium's own four energies.
    pub size: f64,
    /// Of the quadrature.
    pub error: f64,
    /// By the identities.
    pub free_energy: f64,
}

pub fn energies(found: &Equilibrium) -> [f64; 4] {
    [
        found.gravitational_energy,
        found.free_energy,
        found.energy,
        found.entropy_correction,
    ]
}

/// What an error in the energies is measured against.
pub fn largest_term(found: &Equilibrium) -> f64 {
    let fluid = found.profile.fluid();
    let uniform = fluid.state(fluid.mean_log_density());
    let terms = [
        found.wall.phi,
        found.wall.p,
        uniform.phi,
        uniform.p,
        found.profile.n,
    ];
    terms
        .into_iter()
        .chain(energies(found))
        .fold(1.0, |most, term| term.abs().max(most))
}

pub fn misfit(found: &Equilibrium) -> Misfit {
    let profile = &*found.profile;
    let fluid = profile.fluid();
    let scale = largest_term(found);
    let field = over_sphere(profile, scale, |_, eta, local| {
        0.5 * profile.n * (eta * local.own_gamma).powi(2)
    });
    let interaction = over_sphere(profile, scale, |zone, eta, Local { point, .. }| {
        let u = profile.zones[zone].branch.absolute(point.log_density);
        3.0 * eta * eta * point.rates.xi * fluid.caloric(u.0, &point.rates).energy
    });
    let mean = fluid.mean_log_density();
    let uniform = fluid.state(mean);
    let uniform_interaction = fluid.caloric(mean.0, &fluid.rates(mean)).energy;

    let [crossed, virial] = in_background(profile, scale);
    let at_wall = (profile.background).map_or(0.0, |own| profile.n * own.potential(1.0));
    let own = -0.5 * profile.n - field.value;
    let gravitational = own + (at_wall - crossed.value);
    let free =
        found.wall.phi - found.wall.p - profile.n - 2.0 * own / 3.0 - (uniform.phi - uniform.p)
            + (at_wall + virial.value / 3.0);
    let total = KINETIC_ENERGY + interaction.value + gravitational;
    let entropy_correction = interaction.value - uniform_interaction + gravitational - free;
    let pairs = [gravitational, free, total, entropy_correction]
        .into_iter()
        .zip(energies(found));
    Misfit {
        size: pairs.fold(0.0, |most, (other, own)| worse(most, (other - own).abs())) / scale,
        error: (field.error + interaction.error + crossed.error + virial.error) / scale,
        free_energy: free,
    }
}

/// N∫η²γγ_b dη with the fluid's own γ, and N⟨ηξγ_b⟩.
fn in_background(profile: &Profile, scale: f64) -> [Integral; 2] {
    let Some(background) = &profile.background else {
        return Default::default();
    };
    let moment = |eta: f64| profile.n * eta * eta * background.field(eta);
    [
        over_sphere(profile, scale, |_, eta, local| {
            moment(eta) * local.own_gamma
        }),
        over_sphere(profile, scale, |_, eta, local| {
            3.0 * eta * moment(eta) * local.point.rates.xi
        }),
    ]
}

fn over_sphere(
    profile: &Profile,
    scale: f64,
    integrand: impl Fn(usize, f64, Local) -> f64,
) -> Integral {
    let mut total = Integral::default();
    for zone in 0..profile.zones.len() {
        for knots in profile.interpolant.knots(zone).windows(2) {
            let at = |eta| integrand(zone, eta, profile.local(zone, eta));
            let part = integrate(at, knots[0], knots[1], TOLERANCE * scale);
            total.value += part.value;
            total.error += part.error;
        }
    }
    total
}
