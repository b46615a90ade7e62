//! Every equilibrium of a case, by one scheme.

use super::notes;
use super::observer::{Observer, Progress, Silent, Work, count_equilibria};
use super::options::Options;
use super::refine::converge;
use super::scheme::Scheme;
use crate::error::{Error, Failure};
use crate::fluid::Phases;
use crate::search::family::DENSEST_CENTRE;
use crate::search::memory::Memory;
use crate::search::root_bracket::{RootBracket, RootBrackets};
use crate::search::stretch::Edge;
use crate::sphere::case::Case;
use crate::sphere::equilibrium::Equilibrium;
use crate::sphere::heat_bath::rank_by_free_energy;
use crate::sphere::held::{Held, Standing};
use crate::sphere::weightless::{self, NEGLIGIBLE_N};
use crate::sphere::whole::{Fixed, WholeSphere};
use crate::stated::scenario::Scenario;
use crate::stated::verification::check_stated;

/// The answer to a case.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// The case.
    pub case: Case,
    /// The scheme that solved it.
    pub scheme: Scheme,
    /// False if further equilibria lie beyond ξ(0) = 1e12, as they can with β = 0 and in the Fermi
    /// gas.
    pub complete: bool,
    /// Plain sentences on what a reader should know about the result.
    pub notes: Vec<String>,
    /// By rising central density. There may be none.
    pub equilibria: Vec<Equilibrium>,
    /// At N = 0 only: the other arrangement of two phases.
    pub(crate) gas_inside: Option<Equilibrium>,
    /// See [`RootBrackets::is_on_merger`].
    pub(crate) is_on_merger: bool,
    /// With this, each equilibrium is of a case of its own.
    pub(crate) fixed: Option<Fixed>,
    /// If there is no equilibrium: the greatest N that has one or, with `fixed`, the nearest value
    /// of that.
    pub(crate) limit: Option<f64>,
}

impl Solution {
    /// Whether it has the sphere that was stated. What was held fixed is checked as it is solved.
    pub(crate) fn check_against(&self, scenario: &Scenario) -> Result<(), Failure> {
        match self.fixed.is_none() && self.case == scenario.case {
            true => check_stated(scenario, &self.equilibria, self.complete),
            false => Ok(()),
        }
    }

    /// Whether the list is empty only because it is cut.
    pub(crate) fn is_all_past_cut(&self) -> bool {
        self.equilibria.is_empty() && !self.complete
    }

    /// How many equilibria it has, in words.
    pub(crate) fn count_in_words(&self) -> String {
        let count = count_equilibria(self.equilibria.len());
        match self.is_all_past_cut() {
            true if self.fixed.is_some() => format!("{count} within the limits"),
            true => format!("{count} up to ξ(0) = {DENSEST_CENTRE:e}"),
            false => count,
        }
    }

    pub(crate) fn has_own_radii(&self) -> bool {
        matches!(self.fixed, Some(Fixed::Pressure(_)))
    }

    /// Over the case's ρ̄RT, if a pressure is held fixed: the given one, or else that around the
    /// equilibrium with this index.
    pub(crate) fn outside_pressure(
        &self,
        scenario: &Scenario,
        index: Option<usize>,
    ) -> Option<f64> {
        match self.fixed {
            Some(Fixed::Pressure(given)) => Some(given),
            None if scenario.held() == Held::Pressure => Some(self.equilibria.get(index?)?.wall.p),
            _ => None,
        }
    }

    /// What it holds fixed itself, or else what the sphere's user does.
    pub(crate) fn held(&self, scenario: &Scenario) -> Held {
        self.fixed.and_then(Fixed::held).unwrap_or(scenario.held())
    }

    /// The index of the equilibrium that was described, or else of the one that nature picks.
    pub(crate) fn selected(&self, scenario: &Scenario) -> Option<usize> {
        let described = scenario.described(&self.equilibria);
        described.or((!self.equilibria.is_empty()).then(|| self.favoured()))
    }

    /// Of one of its equilibria. If the solution itself holds something fixed, that counts instead.
    pub(crate) fn standing(&self, found: &Equilibrium, held: Held) -> Standing {
        match self.fixed.and_then(Fixed::held) {
            Some(_) => Standing::of_ranked(found),
            None => held.standing_of(found),
        }
    }

    /// What nature makes as low as it can.
    fn potential(&self, found: &Equilibrium) -> f64 {
        match self.fixed {
            None => found.free_energy,
            Some(fixed) => fixed.potential(&WholeSphere::of(found, &self.case)),
        }
    }

    /// The index of the equilibrium that nature picks: the stable one, or failing that the lowest
    /// that is metastable.
    pub(crate) fn favoured(&self) -> usize {
        let order = |a: &Equilibrium, b: &Equilibrium| {
            let [own, other] = [a, b].map(|found| self.potential(found));
            (a.stability as u8)
                .cmp(&(b.stability as u8))
                .then(own.total_cmp(&other))
        };
        self.equilibria
            .iter()
            .enumerate()
            .min_by(|a, b| order(a.1, b.1))
            .map_or(0, |(index, _)| index)
    }
}

/// Finds every equilibrium of a case. It needs no starting guess.
pub fn solve(case: &Case, options: &Options) -> Result<Solution, Error> {
    Ok(Plan::new(case, &Silent)?.solve(options, &Silent)?)
}

/// Which equilibria a case has. It is all that the schemes share.
pub struct Plan {
    pub case: Case,
    pub phases: Phases,
    /// `None` at N = 0, where the equilibria are known in closed form.
    pub roots: Option<RootBrackets>,
}

impl Plan {
    pub fn new(case: &Case, observer: &dyn Observer) -> Result<Self, Failure> {
        Self::with_memory(case, &mut Memory::new(case.medium()), observer)
    }

    /// `memory` is of the case's medium. It saves time, and changes nothing else.
    pub fn with_memory(
        case: &Case,
        memory: &mut Memory,
        observer: &dyn Observer,
    ) -> Result<Self, Failure> {
        let roots = (case.n > NEGLIGIBLE_N)
            .then(|| RootBrackets::find(case, memory))
            .transpose()?;
        if let Some(found) = &roots {
            // A free energy that is bounded below has a minimum.
            if found.roots.is_empty() && found.complete && case.fluid.resists_collapse() {
                return Err(Failure::no_convergence(
                    "the survey found no equilibrium, though one must exist",
                ));
            }
            observer.see(Progress::Surveyed {
                equilibria: found.roots.len(),
                integrations: found.cost.integrations,
            })?;
        }
        Ok(Self {
            case: *case,
            phases: memory.phases,
            roots,
        })
    }

    pub fn solve(&self, options: &Options, observer: &dyn Observer) -> Result<Solution, Failure> {
        let case = &self.case;
        let mut equilibria = match &self.roots {
            Some(found) => (0..found.roots.len())
                .map(|index| self.solve_one(index, options, observer))
                .collect::<Result<_, _>>()?,
            None => weightless::equilibria(case, &self.phases),
        };
        // A star that is cut off is bound far more tightly than any gas, and is the stable one.
        let complete = self.roots.as_ref().is_none_or(|found| found.complete);
        let tie = complete
            .then(|| rank_by_free_energy(&mut equilibria))
            .flatten();
        let gas_inside = (case.n == 0.0)
            .then(|| weightless::gas_inside(case, &self.phases))
            .flatten();
        let limit = self.roots.as_ref().map(|found| found.greatest_n);
        let limit = limit.filter(|&n| n > 0.0 && equilibria.is_empty() && complete);
        let notes = notes::write(
            &self.case,
            self.roots.as_ref(),
            &equilibria,
            gas_inside.as_ref(),
            tie,
            options.tolerance,
        );
        Ok(Solution {
            case: self.case,
            scheme: options.scheme,
            complete,
            notes,
            equilibria,
            gas_inside,
            is_on_merger: self.roots.as_ref().is_some_and(|found| found.is_on_merger),
            fixed: None,
            limit,
        })
    }

    /// One equilibrium, not yet ranked among the others.
    pub fn solve_one(
        &self,
        index: usize,
        options: &Options,
        observer: &dyn Observer,
    ) -> Result<Equilibrium, Failure> {
        let root = self.roots.as_ref().and_then(|found| found.roots.get(index));
        let root = root
            .ok_or_else(|| Failure::no_convergence("there is no such equilibrium to iterate on"))?;
        solve_for(root, options, &mut Work::new(observer, index + 1))
    }
}

/// The equilibrium in this bracket.
pub fn solve_for(
    root: &RootBracket,
    options: &Options,
    work: &mut Work,
) -> Result<Equilibrium, Failure> {
    if let Some(edge) = root.edge.filter(|_| options.scheme != Scheme::PShooting) {
        let place = if edge == Edge::Fold {
            "a fold"
        } else {
            "a spinodal"
        };
        return Err(Failure::SingularJacobian(format!(
            "#{} lies exactly on {place}, which only p-shooting can solve for",
            work.number
        )));
    }
    converge(
        options.scheme.method(*root)?.as_mut(),
        root,
        options.accuracy(),
        work,
    )
}
