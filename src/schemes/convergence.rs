//! How each scheme's true error falls as it is given more work, on one equilibrium.
//!
//! A run here is one solution at one local tolerance. `solve` makes at least two to estimate its error,
//! and is so accurate even at its loosest that the fall could not be seen. A mesh is laid
//! beforehand, and neither that nor the first guess counts towards a run's cost.

use std::time::Instant;

use super::compare::{TIGHT, tightest};
use super::observer::{Observer, Silent, Work};
use super::options::Options;
use super::refine::Aim;
use super::scheme::Scheme;
use super::solve::Plan;
use crate::error::{Error, Failure};
use crate::search::root_bracket::RootBracket;
use crate::sphere::case::Case;
use crate::sphere::deviation::{Grid, deviation};
use crate::sphere::equilibrium::Equilibrium;

/// The tolerances, as powers of ten.
const DECADES: std::ops::RangeInclusive<i32> = 1..=13;

/// One solution by one scheme.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ConvergenceRun {
    /// The error that was allowed in each step or interval.
    pub tolerance: f64,
    /// The deviation from a solution at a tolerance of 1e-13.
    pub error: f64,
    /// Evaluations of the scheme's equation.
    pub evaluations: usize,
    /// Points of the mesh, or ends of the integration's steps.
    pub mesh_points: usize,
    /// Newton iterations.
    pub iterations: usize,
    /// Elapsed time.
    pub seconds: f64,
}

/// One scheme's runs, and the order that they show.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Convergence {
    /// The scheme.
    pub scheme: Scheme,
    /// The power of the number of intervals by which the error falls. `None` if too few runs lie
    /// above the rounding to show it.
    pub order: Option<f64>,
    /// From the loosest tolerance. A run that fails is left out.
    pub runs: Vec<ConvergenceRun>,
}

/// Solves one equilibrium of a case by each scheme, at tolerances from 0.1 to 1e-13. `index` is its
/// place among the equilibria that [`solve`](crate::solve) lists, counted from 0.
pub fn convergence(case: &Case, index: usize) -> Result<Vec<Convergence>, Error> {
    study(&Plan::new(case, &Silent)?, index, &Silent)
}

pub fn study(
    plan: &Plan,
    index: usize,
    observer: &dyn Observer,
) -> Result<Vec<Convergence>, Error> {
    let roots = plan.roots.as_ref().map_or(&[][..], |found| &found.roots);
    let Some(root) = roots.get(index) else {
        let bound = format!(
            "less than {}, which is how many this case has to solve for",
            roots.len()
        );
        return Err(Error::out_of_range(
            "the equilibrium's index",
            index as f64,
            bound,
        ));
    };
    let solve = |scheme| {
        let options = Options {
            scheme,
            tolerance: TIGHT,
            ..Options::default()
        };
        plan.solve_one(index, &options, observer)
    };
    let reference = tightest(solve, Equilibrium::profile_error)?;
    let of_scheme = |&scheme: &Scheme| {
        let mut runs = Vec::new();
        for decade in DECADES {
            match run(
                scheme,
                root,
                10f64.powi(decade).recip(),
                &reference,
                observer,
            ) {
                Err(Failure::Cancelled) => return Err(Failure::Cancelled.into()),
                outcome => runs.extend(outcome),
            }
        }
        Ok(Convergence {
            scheme,
            order: order(&runs, &reference),
            runs,
        })
    };
    Scheme::ALL.iter().map(of_scheme).collect()
}

fn run(
    scheme: Scheme,
    root: &RootBracket,
    tolerance: f64,
    reference: &Equilibrium,
    observer: &dyn Observer,
) -> Result<ConvergenceRun, Failure> {
    let mut method = scheme.method(*root)?;
    method.lay_mesh(tolerance)?;
    let (started, mut work) = (Instant::now(), Work::new(observer, 1));
    let attempt = method.attempt(Aim::first(tolerance), &mut work)?;
    let seconds = started.elapsed().as_secs_f64();
    let points = Options::default().points;
    Ok(ConvergenceRun {
        tolerance,
        error: deviation(&attempt.profile, &reference.profile, Grid::Always(points)),
        evaluations: work.evaluations,
        mesh_points: attempt.mesh_points,
        iterations: work.iterations,
        seconds,
    })
}

/// The slope of the straight line that best fits ln(error) against ln(intervals), over the finest runs
/// whose error is clearly the scheme's own.
fn order(runs: &[ConvergenceRun], reference: &Equilibrium) -> Option<f64> {
    /// Times the reference's own error estimate.
    const CLEAR: f64 = 2.0;
    /// Over four decades of the tolerance. Coarser runs may not yet follow any power.
    const FINEST: usize = 5;
    /// A tenth of the tolerance that gains less than this has met the rounding.
    const LEAST_GAIN: f64 = 2.0;
    /// The errors scatter by a factor of 3, so they must span this much for a slope.
    const LEAST_FALL: f64 = 100.0;

    let is_clear = |run: &&ConvergenceRun| run.error > CLEAR * reference.profile_error();
    let mut fitted = Vec::from_iter(runs.iter().take_while(is_clear));
    while let [.., before, last] = fitted[..]
        && before.error < LEAST_GAIN * last.error
    {
        fitted.pop();
    }
    fitted.reverse();
    fitted.dedup_by(|coarser, finer| coarser.mesh_points >= finer.mesh_points);
    fitted.truncate(FINEST);
    let place = |run: &&ConvergenceRun| [(run.mesh_points - 1) as f64, run.error].map(f64::ln);
    let points = Vec::from_iter(fitted.iter().map(place));
    let mean = |k: usize| points.iter().map(|at| at[k]).sum::<f64>() / points.len() as f64;
    let [x, y] = [mean(0), mean(1)];
    let covariance: f64 = points.iter().map(|at| (at[0] - x) * (at[1] - y)).sum();
    let variance: f64 = points.iter().map(|at| (at[0] - x).powi(2)).sum();
    let (finest, coarsest) = (fitted.first()?, fitted.last()?);
    let has_fallen = coarsest.error >= LEAST_FALL * finest.error;
    (points.len() >= 3 && has_fallen).then(|| -covariance / variance)
}
