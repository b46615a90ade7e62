//! The five schemes on one case, and how well they agree.

use std::sync::Arc;

use super::observer::Silent;
use super::options::Options;
use super::scheme::Scheme;
use super::solve::{Plan, Solution};
use crate::error::{Error, Failure};
use crate::sphere::case::Case;
use crate::sphere::deviation::{Grid, Probes, Readings};
use crate::text::number::size;

/// Schemes agree when they deviate by at most this many tolerances, unless the caller says
/// otherwise.
const TOLERANCES_ALLOWED: f64 = 1000.0;

/// What one scheme made of a case.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Run {
    /// The scheme.
    pub scheme: Scheme,
    /// Its solution, or why it has none.
    pub outcome: Result<Solution, Failure>,
}

/// The schemes side by side.
#[derive(Clone, Debug)]
pub struct Comparison {
    pub(crate) case: Case,
    pub(crate) options: Options,
    pub(crate) within: f64,
    runs: Vec<Run>,
    /// For each equilibrium, from the first run that succeeded, so that every run is read only
    /// once.
    probes: Arc<[Probes]>,
    /// For each run, for each equilibrium.
    readings: Vec<Arc<[Readings]>>,
    /// For each run, against each earlier run, for each equilibrium. It is empty where either
    /// failed.
    deviations: Vec<Vec<Vec<f64>>>,
}

/// Solves a case by every scheme. They agree if none fails and no two deviate by more than
/// `within`, which is 1000 tolerances by default. The scheme in `options` plays no part.
pub fn compare(case: &Case, options: &Options, within: Option<f64>) -> Result<Comparison, Error> {
    if let Some(within) = within.filter(|within| !(*within >= 0.0 && within.is_finite())) {
        return Err(Error::out_of_range(
            "within",
            within,
            "a finite number from 0 up",
        ));
    }
    let mut comparison = Comparison::new(*case, *options, within);
    let plan = Plan::new(case, &Silent)?;
    for &scheme in Scheme::ALL {
        comparison.add(scheme, plan.solve(&options.with_scheme(scheme), &Silent));
    }
    Ok(comparison)
}

impl Comparison {
    pub(crate) fn new(case: Case, options: Options, within: Option<f64>) -> Self {
        let within = within.unwrap_or(crate::text::number::rounded(
            TOLERANCES_ALLOWED * options.tolerance,
            15,
        ));
        Self {
            case,
            options,
            within,
            runs: Vec::new(),
            probes: Arc::default(),
            readings: Vec::new(),
            deviations: Vec::new(),
        }
    }

    pub(crate) fn add(&mut self, scheme: Scheme, outcome: Result<Solution, Failure>) {
        let equilibria = outcome.iter().flat_map(|solution| &solution.equilibria);
        let readings: Vec<Readings> = if self.probes.is_empty() {
            let (probes, readings): (Vec<_>, _) = equilibria
                .map(|found| Probes::of(&found.profile, Grid::Always(self.options.points)))
                .unzip();
            self.probes = probes.into();
            readings
        } else {
            equilibria
                .zip(&*self.probes)
                .map(|(found, probes)| probes.read(&found.profile))
                .collect()
        };
        let against = |earlier: &Arc<[Readings]>| {
            earlier
                .iter()
                .zip(&readings)
                .map(|(a, b)| a.deviation(b))
                .collect()
        };
        self.deviations
            .push(self.readings.iter().map(against).collect());
        self.readings.push(readings.into());
        self.runs.push(Run { scheme, outcome });
    }

    /// One for each scheme, in the order of [`Scheme::ALL`].
    pub fn runs(&self) -> &[Run] {
        &self.runs
    }

    /// The deviation between two runs on one equilibrium, all counted from 0.
    pub(crate) fn between(&self, a: usize, b: usize, equilibrium: usize) -> Option<f64> {
        self.deviations
            .get(a.max(b))?
            .get(a.min(b))?
            .get(equilibrium)
            .copied()
    }

    /// The largest deviation between any two schemes on any equilibrium. `None` if fewer than two
    /// succeeded.
    pub fn max_deviation(&self) -> Option<f64> {
        (self.solutions().count() >= 2).then(|| {
            self.deviations
                .iter()
                .flatten()
                .flatten()
                .fold(0.0, |most: f64, &each| most.max(each))
        })
    }

    /// Whether every scheme succeeded and no two deviate by more than was allowed.
    pub fn agree(&self) -> bool {
        self.solutions().count() == Scheme::ALL.len()
            && self.max_deviation().is_some_and(|most| most <= self.within)
    }

    pub(crate) fn solutions(&self) -> impl Iterator<Item = &Solution> {
        self.runs.iter().filter_map(|run| run.outcome.as_ref().ok())
    }

    pub(crate) fn is_finished(&self) -> bool {
        self.runs.len() == Scheme::ALL.len()
    }

    /// The outcome in one line.
    pub(crate) fn verdict(&self) -> String {
        let failed: Vec<_> = self
            .runs
            .iter()
            .filter(|run| run.outcome.is_err())
            .map(|run| run.scheme.name())
            .collect();
        let allowed = format!("{:e} allowed", self.within);
        let outcome = match self.max_deviation() {
            _ if !self.is_finished() => {
                return format!(
                    "{} of {} schemes have ended",
                    self.runs.len(),
                    Scheme::ALL.len()
                );
            }
            None => return format!("No comparison: {} failed", failed.join(", ")),
            Some(most) if most > self.within => format!("DISAGREE by {} ({allowed})", size(most)),
            Some(most) => format!("agree to {} ({allowed})", size(most)),
        };
        match self.solutions().next() {
            _ if !failed.is_empty() => {
                format!("{} failed; the others {outcome}", failed.join(", "))
            }
            Some(solution) if solution.equilibria.is_empty() => {
                "Nothing to compare: this case has no equilibrium".into()
            }
            _ if self.case.n == 0.0 => {
                "Nothing to compare: at N = 0 the solution is in closed form".into()
            }
            _ => format!("All five schemes {outcome}"),
        }
    }
}

#[cfg(test)]
impl Comparison {
    pub(crate) fn set_times(&mut self, seconds: f64) {
        let solutions = self.runs.iter_mut().flat_map(|run| &mut run.outcome);
        for equilibrium in solutions.flat_map(|solution| &mut solution.equilibria) {
            equilibrium.diagnostics.seconds = seconds;
        }
    }
}
