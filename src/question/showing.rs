//! A question's figure, caption and data.

use std::ptr;

use super::description::{Comparing, Question, Topic};
use super::work::Answer;
use crate::figures::cases::{Cases, Choice, selected};
use crate::figures::convergence::{self, Study};
use crate::figures::figure::Figure;
use crate::figures::isotherm::Isotherm;
use crate::figures::modes::{self, Plotted};
use crate::figures::{agreement, curves, heat, phases, profiles, summary};
use crate::output::reports::convergence::ConvergenceReport;
use crate::output::reports::of_cases::OfCases;
use crate::output::reports::report::Report;
use crate::output::reports::saturation::SaturationReport;
use crate::output::reports::solution::{SolutionReport, surroundings};
use crate::schemes::solve::Solution;
use crate::sphere::held::Held;
use crate::sphere::oscillation::Spectrum;
use crate::stated::scenario::Scenario;
use crate::thermodynamics::point::PathPoint;

/// Where the dashboard's cursor stands on a curve.
#[derive(Clone, Copy, Default)]
pub struct Cursors<'a> {
    pub against_n: Option<curves::Cursor>,
    pub on_path: Option<&'a PathPoint>,
    pub on_phases: Option<phases::Spot>,
}

/// A question with as much of its answer as there is.
pub struct Showing<'a> {
    question: &'a Question,
    answer: &'a Answer,
    cases: Cases,
    /// The solution whose profiles are drawn.
    solution: Option<&'a Solution>,
    choice: Option<Choice>,
}

impl<'a> Showing<'a> {
    pub fn new(question: &'a Question, answer: &'a Answer) -> Self {
        let mut compared = answer.comparison.iter().flat_map(|found| found.solutions());
        let solution = match question.topic {
            Topic::Comparison { .. } => compared.next(),
            _ => answer.solution.as_ref(),
        };
        let described = solution.and_then(|found| question.scenario.described(&found.equilibria));
        let chosen = solution.zip(question.equilibrium.or(described));
        Self {
            question,
            answer,
            cases: question.cases(),
            solution,
            choice: chosen
                .and_then(|(solution, index)| solution.equilibria.get(index))
                .map(Choice::from),
        }
    }

    /// How many equilibria there are to choose from.
    pub fn count(&self) -> Option<usize> {
        Some(self.solution?.equilibria.len())
    }

    /// For each pin that names an equilibrium, its index and how many there are to choose from.
    pub fn pinned_choices(&self) -> impl Iterator<Item = (usize, usize)> {
        self.cases.pins.iter().filter_map(|pin| {
            let mut overlays = self.answer.overlays.iter();
            let found = overlays.find(|found| found.case == pin.scenario.case)?;
            Some((pin.equilibrium?, found.equilibria.len()))
        })
    }

    /// Whether there is an equilibrium to solve for. Without gravity no scheme has any work.
    pub fn has_work(&self) -> bool {
        self.question.scenario.case.n > 0.0 && Some(self.selected()) < self.count()
    }

    pub fn selected(&self) -> usize {
        self.solution
            .map_or(0, |solution| selected(solution, self.choice))
    }

    fn profiles(
        &self,
        with_others: bool,
        with_perfect_gas: bool,
    ) -> Option<profiles::Shown<'a, '_>> {
        Some(profiles::Shown {
            cases: &self.cases,
            solution: self.solution?,
            overlays: &self.answer.overlays,
            choice: self.choice,
            with_others,
            with_perfect_gas,
            held: self.question.scenario.held(),
        })
    }

    fn modes(&self) -> Option<Figure> {
        let (solution, index) = (self.solution?, self.selected());
        let found = solution.equilibria.get(index)?;
        let spectrum = match self
            .answer
            .details
            .as_ref()
            .filter(|known| known.index == index)
        {
            Some(known) => known.spectrum.clone(),
            None => Spectrum::of(&found.profile, self.question.scenario.held().wall()),
        };
        let units = self.question.units().changed(found.factors);
        Some(match spectrum {
            Some(spectrum) => {
                modes::figure(solution, index, &spectrum, units, &self.question.viewport)
            }
            None => Figure::empty("the modes are lost in rounding"),
        })
    }

    fn isotherm(&self) -> Isotherm<'_> {
        let fluid = self.question.scenario.case.fluid;
        let of_this_fluid = self.solution.filter(|found| found.case.fluid == fluid);
        let named = of_this_fluid.zip(self.question.equilibrium);
        Isotherm::new(
            fluid,
            named.and_then(|(found, index)| found.equilibria.get(index)),
        )
    }

    fn curves(&self) -> Option<curves::Shown<'_>> {
        let Topic::Curves {
            size,
            spiral,
            is_whole,
            ..
        } = self.question.topic
        else {
            return None;
        };
        let (own, others) = self.answer.curves.split_first()?;
        Some(curves::Shown {
            cases: &self.cases,
            own,
            others,
            spiral,
            size,
            is_whole,
        })
    }

    fn paths(&self, chart: heat::Chart, is_whole: bool) -> Option<heat::Shown<'_>> {
        let (own, others) = self.answer.paths.get(&chart.along())?.split_first()?;
        Some(heat::Shown {
            cases: &self.cases,
            own,
            others,
            held: self.question.scenario.held(),
            is_whole,
        })
    }

    /// `None` if there is nothing to draw, or not yet.
    pub fn figure(&self, cursors: Cursors) -> Option<Figure> {
        let (units, viewport) = (self.question.units(), &self.question.viewport);
        match self.question.topic {
            _ if self.question.problem.is_some() => {
                Some(self.answer.matched.as_ref()?.figure(viewport))
            }
            Topic::Equilibria {
                plotted: Plotted::Modes,
                ..
            } => self.modes(),
            Topic::Equilibria {
                plotted: Plotted::Profile(quantity),
                with_others,
                with_perfect_gas,
                ..
            } => self
                .profiles(with_others, with_perfect_gas)?
                .figure(quantity, viewport),
            Topic::Comparison {
                quantity, chart, ..
            } => {
                let (found, index) = (self.answer.comparison.as_ref()?, self.selected());
                match chart? {
                    Comparing::Convergence(_) if !self.has_work() => None,
                    Comparing::Convergence(Study::Mesh) => {
                        convergence::meshes(found, index, units, viewport)
                    }
                    Comparing::Convergence(study) => Some(convergence::errors(
                        &self.answer.convergence,
                        study,
                        viewport,
                    )),
                    Comparing::Profiles => {
                        agreement::overlaid(found, index, quantity, units, viewport)
                    }
                    Comparing::DifferencesFrom(reference) => {
                        agreement::differences(found, index, reference, quantity, units, viewport)
                    }
                }
            }
            Topic::Isotherm { diagram, .. } => {
                Some(self.isotherm().figure(diagram, units, viewport))
            }
            Topic::Curves { quantity, .. } => {
                Some(self.curves()?.figure(quantity, cursors.against_n, viewport))
            }
            Topic::Path {
                chart, is_whole, ..
            } => Some(
                self.paths(chart, is_whole)?
                    .figure(chart, cursors.on_path, viewport),
            ),
            Topic::Phases { size, .. } => {
                let diagram = self.answer.phases.as_ref()?;
                Some(
                    phases::Shown {
                        diagram,
                        size,
                        units,
                    }
                    .figure(cursors.on_phases, viewport),
                )
            }
            Topic::Map(_) | Topic::Fit => None,
        }
    }

    /// For a file. A case without an equilibrium gets an empty chart, so that no older file stays in
    /// its place.
    pub fn printed_figure(&self) -> Figure {
        let figure = self.figure(Cursors::default());
        figure
            .unwrap_or_else(|| Figure::empty("no equilibrium"))
            .within(&self.question.viewport)
    }

    pub fn caption(&self) -> String {
        let (options, held) = (self.question.options, self.question.scenario.held());
        let matched = self
            .answer
            .matched
            .as_ref()
            .filter(|_| self.question.problem.is_some());
        if let Some(matched) = matched {
            let is_fitted = matched.fit.as_ref().is_some_and(|own| !own.is_given);
            let given = matched
                .fit
                .iter()
                .filter_map(|own| own.scenario.as_ref().ok())
                .filter(|_| !is_fitted);
            let parts = given
                .map(|own| own.caption(matched.shown.units))
                .chain([matched.caption()]);
            return Vec::from_iter(parts).join(". ");
        }
        match self.question.topic {
            Topic::Equilibria { .. } => {
                let around = self
                    .solution
                    .and_then(|found| surroundings(found, &self.question.units(), 8))
                    .or((held != Held::Temperature).then(|| format!("stability at fixed {held}")));
                let parts = [
                    Some(self.cases.caption()),
                    around,
                    Some(options.scheme.to_string()),
                ];
                Vec::from_iter(parts.into_iter().flatten()).join("; ")
            }
            Topic::Comparison { .. } => {
                agreement::caption(&self.cases.caption(), self.selected(), options.tolerance)
            }
            Topic::Path { .. } => heat::caption(&self.cases, held),
            Topic::Curves { .. } if self.question.scenario.wall_pressure.is_some() => {
                let (own, units) = (self.answer.curves.first(), self.question.units());
                let around = own.map(|own| summary::pressure_in_words(own, &units));
                format!("{}; {}", self.cases.caption(), around.unwrap_or_default())
            }
            Topic::Curves { .. } if held != Held::Temperature => {
                format!("{}; stability at fixed {held}", self.cases.caption())
            }
            _ => self.cases.caption(),
        }
    }

    /// `None` if there is no answer yet.
    pub fn report(&self) -> Option<Box<dyn Report + '_>> {
        let cases = &self.cases;
        Some(match self.question.topic {
            Topic::Equilibria {
                plotted,
                with_others,
                with_perfect_gas,
                detail,
            } => {
                let shown = self.profiles(with_others, with_perfect_gas)?;
                let drawn = match plotted {
                    Plotted::Modes => {
                        Vec::from_iter(shown.solution.equilibria.get(self.selected()))
                    }
                    Plotted::Profile(_) => shown.drawn(),
                };
                let solutions = shown.solutions();
                let has_others = solutions.len() > 1;
                let part = |(scenario, solution): (Scenario, &'a Solution)| {
                    let is_drawn = |&index: &usize| {
                        drawn
                            .iter()
                            .any(|own| ptr::eq(*own, &solution.equilibria[index]))
                    };
                    let all = 0..solution.equilibria.len();
                    let report = SolutionReport {
                        solution,
                        options: &self.question.options,
                        detail,
                        listed: all
                            .clone()
                            .filter(|index| !detail.is_as_drawn || is_drawn(index))
                            .collect(),
                        selected: match ptr::eq(solution, shown.solution) {
                            true => self.selected(),
                            false => all.clone().find(is_drawn).unwrap_or_default(),
                        },
                        case_label: if has_others {
                            cases.label(&scenario)
                        } else {
                            String::new()
                        },
                    };
                    (scenario, report)
                };
                OfCases::report(cases, solutions.into_iter().map(part))
            }
            Topic::Comparison {
                with_convergence: true,
                chart: Some(Comparing::Convergence(study)),
                ..
            } => {
                let report = ConvergenceReport {
                    comparison: self.answer.comparison.as_ref()?,
                    schemes: if self.has_work() {
                        &self.answer.convergence
                    } else {
                        &[]
                    },
                    index: self.selected(),
                    study,
                };
                OfCases::report(cases, [(cases.own, report)])
            }
            Topic::Comparison { .. } => {
                OfCases::report(cases, [(cases.own, self.answer.comparison.as_ref()?)])
            }
            Topic::Isotherm { lists_states, .. } => {
                let isotherm = match lists_states {
                    true => self.isotherm().states(cases.own.case.fluid).collect(),
                    false => Vec::new(),
                };
                OfCases::report(cases, [(cases.own, SaturationReport { isotherm })])
            }
            Topic::Curves { .. } => OfCases::report(cases, self.curves()?.fluids()),
            Topic::Path {
                chart, is_whole, ..
            } => OfCases::report(cases, self.paths(chart, is_whole)?.spheres()),
            Topic::Phases { .. } => {
                OfCases::report(cases, [(cases.own, self.answer.phases.as_ref()?)])
            }
            Topic::Fit => Box::new(self.answer.matched.as_ref()?.fit.as_ref()?),
            Topic::Map(_) => return None,
        })
    }
}
