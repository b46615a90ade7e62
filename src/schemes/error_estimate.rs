//! The terms of the error budget that depend on the scheme: from its solution before the last, and
//! from the checks that a solution must pass.

use std::sync::Arc;

use crate::fluid::{Point, ROUNDING_IN_STATE};
use crate::numerics::worse;
use crate::search::defect::Errors;
use crate::search::root_bracket::RootBracket;
use crate::search::stretch::Edge;
use crate::sphere::deviation::{Grid, Probes, deviation_at_ends, deviation_within, phi_error_at};
use crate::sphere::energies::Energies;
use crate::sphere::equilibrium::{Equilibrium, saturation_crossing};
use crate::sphere::error_budget::{ErrorBudget, Term};
use crate::sphere::profile::Profile;

/// Two solutions are taken to share the local error of this many steps.
const SHARED_STEPS: f64 = 10.0;
/// The rounding that gathers in a member's N, relatively.
pub const ROUNDING_IN_N: f64 = 16.0 * f64::EPSILON;

/// The error in a compression that is kept as it was given, relatively. At a fold that is the noise
/// of the slope that vanishes there, and on a path the tolerance of its points.
const PLACE_OF_CENTRE: f64 = 1e-12;
/// What a quadrature leaves in the mass of an exact profile.
const ROUNDING_IN_MASS: f64 = 1e-14;
/// A defect gives the error itself, not a bound on it.
const SAFETY: f64 = 2.0;

/// A scheme's solution at one local tolerance.
pub struct Attempt {
    pub profile: Arc<Profile>,
    /// How far φ(0) may still be off, by what the method knows of its own last step and its
    /// rounding.
    pub phi_error: f64,
    /// How far an error in the mass moves φ(0). It is 0 where the defect already shows that.
    pub phi_per_mass: f64,
    pub mesh_points: usize,
    /// If the method can tell them from this solution alone.
    pub own_errors: Option<Errors>,
}

/// What a solution's error is estimated from.
#[derive(Clone, Copy)]
pub enum Evidence<'a> {
    Defect(&'a Errors),
    /// The same scheme's solution at a looser tolerance.
    Coarser(&'a Profile),
}

/// A solution, with its estimate. It was made with the tolerance `local`, and will be reported at
/// `points` radii.
pub fn checked_equilibrium(
    attempt: &Attempt,
    evidence: Evidence,
    root: &RootBracket,
    points: usize,
    local: f64,
) -> Equilibrium {
    let profile = &attempt.profile;
    let energies = Energies::of(profile);
    let (deviation, density_response) = match evidence {
        Evidence::Defect(errors) => {
            let deviation = worse(
                deviation_within(profile, &errors.doubts, points),
                errors.interface,
            );
            (SAFETY * deviation, 0.0)
        }
        Evidence::Coarser(coarser) => {
            let (probes, readings) = Probes::of(coarser, Grid::WhereSteep(points));
            let deviation = readings.deviation(&probes.read(profile));
            let at_ends = deviation_at_ends(coarser, profile);
            (worse(deviation, at_ends), probes.density_response)
        }
    };
    let mut phi_error = attempt.phi_error;
    if attempt.phi_per_mass > 0.0 {
        let seen = (energies.mass_error - ROUNDING_IN_MASS).max(0.0);
        phi_error += attempt.phi_per_mass * (seen + rounding_in_shell(profile));
    }
    let errors = ErrorBudget::of([
        (Term::Discretisation, deviation),
        (Term::SharedSteps, SHARED_STEPS * local),
        (Term::Identities, (profile.wall().own_gamma + 1.0).abs()),
        (Term::Identities, energies.mass_error),
        (Term::Identities, energies.virial_error),
        (
            Term::CentralState,
            shared_error(profile, phi_error, root, density_response),
        ),
    ]);
    let mut equilibrium = Equilibrium::new(Arc::clone(profile), energies, root.modes);
    equilibrium.allow_for(errors);
    equilibrium.diagnostics.mesh_points = attempt.mesh_points;
    equilibrium.is_on_edge = root.edge.is_some();
    if let Some(eta) = equilibrium.eta_metastable {
        let pull = profile.n * -profile.local(0, eta).gamma;
        let moved = match evidence {
            Evidence::Defect(errors) => SAFETY * phi_error_at(&errors.doubts, eta) / pull,
            Evidence::Coarser(coarser) => {
                // The two may cross saturation together by chance.
                let [own, other] = [&**profile, coarser].map(|each| each.local(0, 0.0).point.phi);
                let moved = saturation_crossing(coarser).map_or(0.0, |other| (eta - other).abs());
                moved.max((own - other).abs() / pull)
            }
        };
        let shared = if root.keeps_centre {
            0.0
        } else {
            phi_error / pull
        };
        let in_radius = moved.max(shared).min(1.0);
        equilibrium.allow_for(ErrorBudget::of([(Term::MetastableRadius, in_radius)]));
    }
    equilibrium
}

/// The rounding in an unknown that is φ, or as good as φ.
pub fn rounding_in_phi(profile: &Profile) -> f64 {
    let centre = profile.local(0, 0.0).point;
    let own = ROUNDING_IN_STATE * (centre.phi.abs() + centre.log_density.0.abs().min(1.0));
    // An interface is at the datum itself, but a liquid's wall may be anywhere.
    let [only] = &profile.zones[..] else {
        return own;
    };
    [centre, profile.local(0, 1.0).point]
        .map(|end| only.branch.rounding_of_difference(&end))
        .into_iter()
        .fold(own, worse)
}

/// What the rounding of p or φ in the gas around a core puts into the mass. A quadrature of the
/// same densities cannot see it.
pub fn rounding_in_shell(profile: &Profile) -> f64 {
    match profile.interface() {
        Some(_) => ROUNDING_IN_STATE * density_response(&profile.local(1, 1.0).point),
        None => 0.0,
    }
}

/// The error that two solutions may share, so that their difference does not show it: that of φ(0),
/// which a spinodal or the critical point magnifies in ξ, and a tiny core in η*.
fn shared_error(
    profile: &Profile,
    phi_error: f64,
    root: &RootBracket,
    response_inside: f64,
) -> f64 {
    match root.edge {
        Some(Edge::Spinodal | Edge::Merger) => return 0.0,
        _ if root.keeps_centre => return PLACE_OF_CENTRE * root.guess.0,
        _ => {}
    }
    let centre = profile.local(0, 0.0).point;
    let wall = profile.local(profile.zones.len() - 1, 1.0).point;
    let response = density_response(&centre).max(density_response(&wall));
    let in_interface = profile.interface().map_or(0.0, |eta| {
        // η* grows as the square root of φ(0) − φ*, but no faster than the mass allows.
        let by_fall = 0.5 * eta / centre.phi.abs();
        let by_mass =
            3.0 * response * centre.rates.xi / (eta * eta * (centre.rates.xi - wall.rates.xi));
        // γ there is about −ξ_l η*, and so has ξ_l times the error.
        by_fall.min(by_mass) * centre.rates.xi.clamp(1.0, eta.recip())
    });
    let at_centre = profile.centre();
    let in_potential =
        (1.0 / at_centre.phi.abs().max(1.0)).max(at_centre.xi / at_centre.p.abs().max(1.0));
    // Even at the critical point, ξ changes only as the cube root of φ. Van der Waals' factor is 2.
    let in_density = (phi_error * response.max(response_inside)).min(4.0 * phi_error.cbrt());
    // Beside a fold N is a parabola in the compression, whose slope is about the margin's root.
    let near_fold = ROUNDING_IN_N / root.margin.sqrt();
    worse(
        near_fold,
        worse(in_density, phi_error * in_interface.max(in_potential)),
    )
}

/// dξ/dφ, over max(1, ξ) as in the deviation.
fn density_response(Point { rates, .. }: &Point) -> f64 {
    rates.xi_rate / (rates.phi_rate.max(f64::EPSILON) * rates.xi.max(1.0))
}
