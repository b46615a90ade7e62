//! What `--tol` means, for every scheme alike.
//!
//! A scheme solves twice, the second time with a local tolerance 30 times tighter, and goes on so
//! until two solutions in a row differ by no more than the tolerance. The finer one is the answer,
//! and the difference its error estimate. Unlike a local error, that difference includes what a
//! nearby fold or a steep profile amplifies.
//!
//! A scheme that can follow its first solution's defect to the same quantities may stop at that
//! one, if it is within the tolerance.

use std::time::Instant;

pub use super::error_estimate::Attempt;
use super::error_estimate::{Evidence, checked_equilibrium};
use super::observer::{Progress, Work};
use crate::error::Failure;
use crate::search::root_bracket::RootBracket;
use crate::sphere::equilibrium::{Diagnostics, Equilibrium};
use crate::sphere::shared_rounding;
use crate::text::number::{significant, size};

/// With methods of order 8 or 9, steps that are a third shorter.
const TIGHTENING: f64 = 30.0;
/// Twice the rounding of one operation. No local tolerance can mean less.
const TIGHTEST: f64 = 4e-16;
/// The first local tolerance is at most this share of the way to a fold, or its error could carry
/// the solution across.
const SHARE_OF_MARGIN: f64 = 1e-2;

/// What one solution aims for.
#[derive(Clone, Copy)]
pub struct Aim {
    /// The local tolerance, of one step or one interval.
    pub tolerance: f64,
    /// Whether the start is only the survey's, so that the first iterations need not be exact.
    pub from_afar: bool,
}

impl Aim {
    pub fn first(tolerance: f64) -> Self {
        Self {
            tolerance,
            from_afar: true,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Accuracy {
    pub tolerance: f64,
    /// How many even radii will be reported.
    pub points: usize,
}

/// One scheme at work on one equilibrium.
pub trait Method {
    /// Solves with the local tolerance in `aim`. Each call has a tighter one, and must give a finer
    /// solution.
    fn attempt(&mut self, aim: Aim, work: &mut Work) -> Result<Attempt, Failure>;

    /// For a study of convergence: lays the mesh for this local tolerance, which the next attempt
    /// then keeps. A scheme that shoots has none.
    fn lay_mesh(&mut self, _tolerance: f64) -> Result<(), Failure> {
        Ok(())
    }

    /// The first local tolerance, over the accuracy asked for. Each scheme's was found by trial: it
    /// is about the loosest with which two solutions usually suffice.
    fn head_start(&self) -> f64;

    /// The largest error at which an answer is still given, with a note, when rounding keeps it
    /// from the tolerance. It is about the square root of the rounding, which is what remains right
    /// beside a fold.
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
        .min(SHARE_OF_MARGIN * root.margin)
        .max(TIGHTENING * TIGHTEST);
    let mut coarser = method.attempt(Aim::first(local), work)?;
    let check = |attempt: &Attempt, evidence: Evidence, local: f64, work: &mut Work| {
        let checked = checked_equilibrium(attempt, evidence, root, wanted.points, local);
        let Diagnostics {
            error_estimate: estimate,
            mesh_points: points,
            ..
        } = checked.diagnostics;
        let met = estimate <= wanted.tolerance;
        work.observer.see(Progress::Checked {
            number: work.number,
            points,
            estimate,
            met,
        })?;
        Ok::<_, Failure>(checked)
    };
    let is_met = |found: &Equilibrium| found.diagnostics.error_estimate <= wanted.tolerance;
    let by_defect = coarser
        .own_errors
        .as_ref()
        .map(|errors| check(&coarser, Evidence::Defect(errors), local, work));
    let mut best = by_defect.transpose()?.filter(is_met);
    let mut stopped = None;
    // Within a factor of 3 of the tightest, another solution would be no finer.
    while local > 3.0 * TIGHTEST && !best.as_ref().is_some_and(is_met) {
        local = (local / TIGHTENING).max(TIGHTEST);
        let finer = match method.attempt(
            Aim {
                from_afar: false,
                ..Aim::first(local)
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
        let checked = check(&finer, Evidence::Coarser(&coarser.profile), local, work)?;
        let estimate = checked.diagnostics.error_estimate;
        match &mut best {
            // Rounding has taken over, and the smaller difference may have been luck.
            Some(best) if estimate >= best.diagnostics.error_estimate => {
                best.allow_for(checked.errors);
            }
            _ => best = Some(checked),
        }
        coarser = finer;
    }
    let reached = best
        .as_ref()
        .map_or(f64::INFINITY, |best| best.profile_error());
    let Some(mut best) =
        best.filter(|_| reached <= method.worst_acceptable().max(wanted.tolerance))
    else {
        let stalled = format!("the error estimate stayed at {}", size(reached));
        return Err(stopped.unwrap_or(Failure::no_convergence(stalled)));
    };
    check_identity(&best, root)?;
    best.allow_for(shared_rounding::of_saturation(&best));
    best.allow_for(shared_rounding::of_formula(&best.profile));
    best.diagnostics.iterations = work.iterations;
    best.diagnostics.evaluations = work.evaluations;
    best.diagnostics.seconds = started.elapsed().as_secs_f64();
    Ok(best)
}

/// The bracket holds one equilibrium only, so a centre within it is the one that was meant.
fn check_identity(found: &Equilibrium, root: &RootBracket) -> Result<(), Failure> {
    // The bracket's ends have the error of the survey's integrations, from the tightest to the
    // quickest.
    let slack = found.profile_error().clamp(1e-12, 1e-6);
    let centre = found.profile.local(0, 0.0).point.log_density;
    if found.kind == root.family.kind && root.holds(centre, slack) {
        return Ok(());
    }
    let meant = root.family.core.rates(root.family.centre(root.guess)).xi;
    Err(Failure::DifferentEquilibrium(format!(
        "{} with xi(0) = {}, not {} near {}",
        found.kind,
        significant(found.centre.xi, 6),
        root.family.kind,
        significant(meant, 4)
    )))
}
