//! The five schemes on one case, and how well they agree.

use std::sync::Arc;

use super::checks::{self, Check, Claim};
use super::observer::{Observer, Silent};
use super::options::Options;
use super::scheme::Scheme;
use super::solve::{Plan, Solution};
use crate::error::{Error, Failure};
use crate::numerics::worse;
use crate::search::family::DENSEST_CENTRE;
use crate::search::second;
use crate::sphere::case::Case;
use crate::sphere::deviation::{Grid, Probes, Readings};
use crate::sphere::error_budget::ERRORS_ALLOWED;
use crate::text::number::{rounded, size};

/// The tolerance of the solution that the charts measure the schemes from.
pub(crate) const TIGHT: f64 = 1e-13;

/// The better of two solutions at the tightest tolerance. Against 45 digits, collocation is off by
/// about 2e-16, and shooting by ten times that. But only shooting answers everywhere.
pub(super) fn tightest<T>(
    solve: impl Fn(Scheme) -> Result<T, Failure>,
    error: impl Fn(&T) -> f64,
) -> Result<T, Failure> {
    match solve(Scheme::PBvp) {
        Ok(found) if error(&found) <= TIGHT => Ok(found),
        Ok(found) => {
            let better = solve(Scheme::PShooting)
                .ok()
                .filter(|other| error(other) < error(&found));
            Ok(better.unwrap_or(found))
        }
        Err(_) => solve(Scheme::PShooting),
    }
}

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
    /// What the caller allows, if they said.
    within: Option<f64>,
    runs: Vec<Run>,
    tight: Option<Arc<Solution>>,
    checks: Vec<Check>,
    second_search: Vec<f64>,
    /// For each equilibrium, from the first run that succeeded, so that every run is read only
    /// once.
    probes: Arc<[Probes]>,
    /// For each run, for each equilibrium.
    readings: Vec<Arc<[Readings]>>,
    /// For each run, against each earlier run, for each equilibrium. It is empty where either
    /// failed.
    deviations: Vec<Vec<Vec<f64>>>,
}

/// Solves a case by every scheme, and gets a [second opinion](Check) on what they share.
///
/// The schemes agree if none fails and no two deviate by more than `within`. By default that is ten
/// times the larger of the tolerance and their own error estimates. The scheme in `options` plays
/// no part.
pub fn compare(case: &Case, options: &Options, within: Option<f64>) -> Result<Comparison, Error> {
    compare_step_by_step(case, options, within, false, &Silent, |_| ())
}

/// `show` sees the comparison as each scheme and each check ends. `with_tight` adds the solution that
/// the charts measure from.
pub(crate) fn compare_step_by_step(
    case: &Case,
    options: &Options,
    within: Option<f64>,
    with_tight: bool,
    observer: &dyn Observer,
    show: impl Fn(&Comparison),
) -> Result<Comparison, Error> {
    if let Some(within) = within.filter(|within| !(*within >= 0.0 && within.is_finite())) {
        return Err(Error::out_of_range(
            "within",
            within,
            "a finite number from 0 up",
        ));
    }
    let mut comparison = Comparison::new(*case, *options, within);
    let plan = Plan::new(case, observer)?;
    if with_tight {
        comparison.add_tight(&plan, observer);
    }
    for &scheme in Scheme::ALL {
        comparison.add(scheme, plan.solve(&options.with_scheme(scheme), observer));
        observer.proceed()?;
        show(&comparison);
    }
    for claim in Claim::ALL {
        comparison.check(claim, observer)?;
        show(&comparison);
    }
    Ok(comparison)
}

fn largest_error(solution: &Solution) -> f64 {
    let errors = solution
        .equilibria
        .iter()
        .map(|found| found.profile_error());
    errors.fold(0.0, worse)
}

impl Comparison {
    pub(crate) fn new(case: Case, options: Options, within: Option<f64>) -> Self {
        Self {
            case,
            options,
            within,
            runs: Vec::new(),
            tight: None,
            checks: Vec::new(),
            second_search: Vec::new(),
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

    /// A solution that is better than any of the five. It serves the charts, and plays no part in
    /// the verdict.
    ///
    pub(crate) fn add_tight(&mut self, plan: &Plan, observer: &dyn Observer) {
        let solve = |scheme| {
            let options = Options {
                scheme,
                tolerance: TIGHT,
                ..self.options
            };
            plan.solve(&options, observer)
        };
        self.tight = tightest(solve, largest_error).ok().map(Arc::new);
    }

    /// `None` until it is added, and if no scheme could make it.
    pub(crate) fn tight(&self) -> Option<&Solution> {
        self.tight.as_deref()
    }

    /// Once all schemes have been added. It fails only if it is cancelled.
    pub(crate) fn check(&mut self, claim: Claim, observer: &dyn Observer) -> Result<(), Failure> {
        let second = (claim == Claim::Count)
            .then(|| second::search(&self.case, DENSEST_CENTRE, &|| observer.proceed()));
        let second = second.transpose()?;
        let solutions: Vec<&Solution> = self.solutions().collect();
        let check = match (solutions.first(), &second) {
            (None, _) => Check::without_solution(claim),
            (Some(first), Some(second)) => checks::count(first, second),
            (Some(first), None) if claim == Claim::Modes => checks::modes(first, |found| {
                found.response().unstable_modes_fixed_pressure
            }),
            (Some(_), None) => checks::energy(
                &solutions,
                self.within
                    .unwrap_or(0.0)
                    .max(ERRORS_ALLOWED * self.options.tolerance),
            ),
        };
        self.checks.push(check);
        self.second_search.extend(
            second
                .iter()
                .flat_map(|second| &second.found)
                .map(|found| found.xi_centre),
        );
        Ok(())
    }

    /// One for each [`Claim`].
    pub fn checks(&self) -> &[Check] {
        &self.checks
    }

    /// The central densities that the second search found, rising.
    pub fn second_search(&self) -> &[f64] {
        &self.second_search
    }

    fn largest_estimate(&self) -> f64 {
        self.solutions().map(largest_error).fold(0.0, worse)
    }

    fn default_within(&self) -> f64 {
        match self.largest_estimate() {
            estimate if estimate > self.options.tolerance => rounded(ERRORS_ALLOWED * estimate, 2),
            _ => rounded(ERRORS_ALLOWED * self.options.tolerance, 15),
        }
    }

    /// The largest deviation that counts as agreement.
    pub(crate) fn within(&self) -> f64 {
        self.within.unwrap_or_else(|| self.default_within())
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

    /// Whether every scheme succeeded, no two deviate by more than was allowed, and no check
    /// failed. A check that could not decide does not count against it.
    pub fn agree(&self) -> bool {
        self.schemes_agree() && self.checks_agree() != Some(false)
    }

    /// `None` while one is undecided or yet to come, unless another has failed.
    pub(crate) fn checks_agree(&self) -> Option<bool> {
        let count = |agree| {
            self.checks
                .iter()
                .filter(|check| check.agree == Some(agree))
                .count()
        };
        match count(false) {
            0 => (count(true) == Claim::ALL.len()).then_some(true),
            _ => Some(false),
        }
    }

    pub(crate) fn schemes_agree(&self) -> bool {
        self.solutions().count() == Scheme::ALL.len()
            && self
                .max_deviation()
                .is_some_and(|most| most <= self.within())
    }

    pub(crate) fn solutions(&self) -> impl Iterator<Item = &Solution> {
        self.runs.iter().filter_map(|run| run.outcome.as_ref().ok())
    }

    pub(crate) fn is_finished(&self) -> bool {
        self.runs.len() == Scheme::ALL.len()
    }

    /// All of the outcome, with a failed check first.
    pub(crate) fn verdict(&self) -> String {
        let mut lines = [self.verdict_on_schemes(), self.verdict_on_checks()];
        if self.schemes_agree() && !self.agree() {
            lines.reverse();
        }
        lines.join("\n")
    }

    /// The worst news among the checks, in a line.
    pub(crate) fn verdict_on_checks(&self) -> String {
        let first_with = |agree| self.checks.iter().find(|check| check.agree == agree);
        let worst = first_with(Some(false)).or(first_with(None));
        match (worst, Claim::ALL.get(self.checks.len())) {
            (Some(check), _) => format!(
                "{} {}: {}",
                check.claim.title(),
                check.outcome(),
                check.detail
            ),
            (None, Some(next)) => format!("Checking the {}…", next.name()),
            (None, None) if self.second_search.is_empty() => {
                match self.solutions().any(Solution::is_all_past_cut) {
                    true => "A second search finds none up to the cut either".into(),
                    false => "A second search finds none either".into(),
                }
            }
            (None, None) => format!(
                "Independent methods confirm the {}, stability and energies",
                checks::the_same(self.second_search.len())
            ),
        }
    }

    pub(crate) fn verdict_on_schemes(&self) -> String {
        let failed: Vec<_> = self
            .runs
            .iter()
            .filter(|run| run.outcome.is_err())
            .map(|run| run.scheme.name())
            .collect();
        let mut allowed = format!("{:e} allowed", self.within());
        if self.within.is_none() && self.largest_estimate() > self.options.tolerance {
            allowed += ": their errors exceed tol";
        }
        let outcome = match self.max_deviation() {
            _ if !self.is_finished() => {
                return format!(
                    "{} of {} schemes have ended",
                    self.runs.len(),
                    Scheme::ALL.len()
                );
            }
            None => return format!("No comparison: {} failed", failed.join(", ")),
            Some(most) if most > self.within() => format!("DISAGREE by {} ({allowed})", size(most)),
            Some(most) => format!("agree to {} ({allowed})", size(most)),
        };
        match self.solutions().next() {
            _ if !failed.is_empty() => {
                format!("{} failed; the others {outcome}", failed.join(", "))
            }
            Some(solution) if solution.equilibria.is_empty() => {
                format!(
                    "Nothing to compare: this case has {}",
                    solution.count_in_words()
                )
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
