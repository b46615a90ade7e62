//! What `--tol` means, for every scheme alike.
//!
//! A scheme solves twice, the second time with a local tolerance 30 times tighter, and goes on so until two solutions
//! in a row differ by no more than the tolerance. The finer one is the answer, and the difference its error estimate.
//! Unlike a local error, that difference includes what a nearby fold or a steep profile amplifies.

use std::sync::Arc;
use std::time::Instant;

use super::observer::{Progress, Work};
use crate::error::Failure;
use crate::fluid::Point;
use crate::numerics::worse;
use crate::search::root_bracket::{Aim, RootBracket};
use crate::sphere::deviation::{Grid, deviation, deviation_at_ends};
use crate::sphere::energies::Energies;
use crate::sphere::equilibrium::{Diagnostics, Equilibrium};
use crate::sphere::profile::Profile;
use crate::text::number::{significant, size};

const TIGHTENING: f64 = 30.0;
const TIGHTEST: f64 = 4e-16;

#[derive(Clone, Copy)]
pub struct Accuracy {
    pub tolerance: f64,
    /// How many even radii will be reported.
    pub points: usize,
}

pub struct Attempt {
    pub profile: Arc<Profile>,
    /// How far φ(0) may still be off, by what the method knows of its own last step and its rounding.
    pub phi_error: f64,
    pub mesh_points: usize,
}

/// One scheme at work on one equilibrium.
pub trait Method {
    /// Solves with the local tolerance in `aim`. Each call has a tighter one, and must give a finer solution.
    fn attempt(&mut self, aim: Aim, work: &mut Work) -> Result<Attempt, Failure>;

    /// The first local tolerance, over the accuracy asked for.
    fn head_start(&self) -> f64;

    /// The largest error at which an answer is still given, with a note, when rounding keeps it from the tolerance.
    fn worst_acceptable(&self) -> f64 {
        2e-8
    }
}

pub fn converge(
    method: &mut dyn Method,
    root: &RootBracket,
    wanted: Accuracy,
    work: &mut Work,
) -> Result<Equilibrium, Failure> {
    let started = Instant::now();
    let mut local = (wanted.tolerance * method.head_start())
        .min(1e-2 * root.margin)
        .max(TIGHTENING * TIGHTEST);
    let mut coarser = method.attempt(
        Aim {
            tolerance: local,
            from_afar: true,
        },
        work,
    )?;
    let mut best: Option<Equilibrium> = None;
    let mut stopped = None;
    while local > 3.0 * TIGHTEST {
        local = (local / TIGHTENING).max(TIGHTEST);
        let finer = match method.attempt(
            Aim {
                tolerance: local,
                from_afar: false,
            },
            work,
        ) {
            Ok(attempt) => attempt,
            Err(Failure::Cancelled) => return Err(Failure::Cancelled),
            Err(failure) => {
                stopped = Some(failure);
                break;
            }
        };
        let checked = check(
            &coarser,
            &finer,
            root,
            wanted.points,
            (10.0 * local).max(shared_error(&finer, root)),
        );
        let Diagnostics {
            error_estimate: estimate,
            mass_error,
            virial_error,
            mesh_points: points,
            ..
        } = checked.diagnostics;
        let met = estimate <= wanted.tolerance;
        work.observer.see(Progress::Checked {
            number: work.number,
            points,
            estimate,
            mass_error,
            virial_error,
            met,
        })?;
        match best
            .as_mut()
            .map(|best| &mut best.diagnostics.error_estimate)
        {
            // Rounding has taken over, and the smaller difference may have been luck.
            Some(least) if estimate >= *least => *least = estimate,
            _ => best = Some(checked),
        }
        if met {
            break;
        }
        coarser = finer;
    }
    let reached = best
        .as_ref()
        .map_or(f64::INFINITY, |best| best.diagnostics.error_estimate);
    let Some(mut best) =
        best.filter(|_| reached <= method.worst_acceptable().max(wanted.tolerance))
    else {
        return Err(stopped.unwrap_or_else(|| {
            Failure::no_convergence(format!("the error estimate stayed at {}", size(reached)))
        }));
    };
    check_identity(&best, root)?;
    let seconds = started.elapsed().as_secs_f64();
    best.diagnostics = Diagnostics {
        iterations: work.iterations,
        evaluations: work.evaluations,
        seconds,
        ..best.diagnostics
    };
    Ok(best)
}

/// The rounding in an unknown that is φ, or as good as φ, at this state.
pub fn rounding_in_phi(point: &Point) -> f64 {
    4.0 * f64::EPSILON * (point.phi.abs() + point.level.abs().min(1.0))
}

/// The error that two solutions may share, so that their difference does not show it. A spinodal magnifies it in ξ,
/// and a tiny core in η*.
fn shared_error(attempt: &Attempt, root: &RootBracket) -> f64 {
    if root.edge.is_some() {
        return 0.0;
    }
    let profile = &attempt.profile;
    let centre = profile.local(0, 0.0).point;
    let wall = profile.local(profile.zones.len() - 1, 1.0).point;
    let in_density = |Point { rates, .. }| {
        rates.xi_rate / (rates.phi_rate.max(f64::EPSILON) * rates.xi.max(1.0))
    };
    let response = in_density(centre).max(in_density(wall));
    let in_interface = profile.interface().map_or(0.0, |eta| {
        // η* grows as the root of φ(0) − φ*, but no faster than the mass allows. γ there is about −ξ_l η*.
        let by_mass =
            3.0 * response * centre.rates.xi / (eta * eta * (centre.rates.xi - wall.rates.xi));
        (0.5 * eta / centre.phi.abs()).min(by_mass) * centre.rates.xi.clamp(1.0, eta.recip())
    });
    let near_fold = 16.0 * f64::EPSILON / root.margin.sqrt();
    worse(near_fold, attempt.phi_error * response.max(in_interface))
}

/// The estimate is at least `floor`: two solutions may share a step that already met the tighter tolerance.
fn check(
    coarser: &Attempt,
    finer: &Attempt,
    root: &RootBracket,
    points: usize,
    floor: f64,
) -> Equilibrium {
    let profile = &finer.profile;
    let energies = Energies::of(&finer.profile);
    let errors = [
        deviation(&coarser.profile, profile, Grid::WhereSteep(points)),
        deviation_at_ends(&coarser.profile, profile),
        (profile.wall().gamma + 1.0).abs(),
        energies.mass_error,
        energies.virial_error,
    ];
    let error_estimate = errors.into_iter().fold(floor, worse);
    let diagnostics = Diagnostics {
        error_estimate,
        mesh_points: finer.mesh_points,
        ..Diagnostics::default()
    };
    Equilibrium::new(Arc::clone(profile), energies, root.modes, diagnostics)
}

/// The root's bracket holds one equilibrium only, so a centre within it is the one that was meant.
fn check_identity(found: &Equilibrium, root: &RootBracket) -> Result<(), Failure> {
    let slack = found.diagnostics.error_estimate.clamp(1e-12, 1e-6);
    if found.kind == root.family.kind
        && root.brackets(found.profile.local(0, 0.0).point.level, slack)
    {
        return Ok(());
    }
    let meant = root.family.core.rates(root.family.base + root.centre).xi;
    Err(Failure::DifferentEquilibrium(format!(
        "{} with xi(0) = {}, not {} near {}",
        found.kind,
        significant(found.centre.xi, 6),
        root.family.kind,
        significant(meant, 4)
    )))
}
