//! A question's figure, caption and data.

use std::borrow::Cow;

use super::description::{Comparing, Question, Topic};
use super::work::Answer;
use crate::figures::cases::{Cases, Choice, Subject, selected};
use crate::figures::figure::Figure;
use crate::figures::isotherm::Isotherm;
use crate::figures::modes::{self, Plotted};
use crate::figures::{agreement, curves, heat, profiles};
use crate::output::reports::comparison::ComparisonReport;
use crate::output::reports::fixed_energy::FixedEnergyReport;
use crate::output::reports::pinned::Pinned;
use crate::output::reports::report::Report;
use crate::output::reports::saturation::SaturationReport;
use crate::schemes::solve::Solution;
use crate::sphere::oscillation::Spectrum;
use crate::sphere::quantity::Quantity;
use crate::thermodynamics::point::PathPoint;

/// Where the dashboard's cursor stands on a curve.
#[derive(Clone, Copy, Default)]
pub struct Cursors<'a> {
    pub against_n: Option<curves::Cursor>,
    pub on_path: Option<&'a PathPoint>,
}

/// A question with as much of its answer as there is.
pub struct Showing<'a> {
    question: &'a Question,
    answer: &'a Answer,
    cases: Cases,
    /// The solution whose profiles are drawn, and those that are drawn beside it.
    solution: Option<Cow<'a, Solution>>,
    overlays: Cow<'a, [Solution]>,
    choice: Option<Choice>,
}

impl<'a> Showing<'a> {
    pub fn new(question: &'a Question, answer: &'a Answer) -> Self {
        let mut compared = answer.comparison.iter().flat_map(|found| found.solutions());
        let solution = match question.topic {
            Topic::Comparison { .. } => compared.next(),
            _ => answer.solution.as_ref(),
        };
        let chosen = solution.zip(question.equilibrium);
        let showing = Self {
            question,
            answer,
            cases: question.cases(),
            solution: solution.map(Cow::Borrowed),
            overlays: Cow::Borrowed(&answer.overlays),
            choice: chosen
                .and_then(|(solution, index)| solution.equilibria.get(index))
                .map(Choice::from),
        };
        showing.with_insulated()
    }

    /// Each equilibrium of an insulated sphere is a case of its own, so its chart has the others as
    /// the chosen one's pins.
    fn with_insulated(self) -> Self {
        let Self {
            question, answer, ..
        } = self;
        let (Some(found), &Topic::Equilibria { with_others, .. }) =
            (&answer.insulated, &question.topic)
        else {
            return self;
        };
        let chosen = question.equilibrium.unwrap_or(found.favoured());
        let spheres = found
            .equilibria
            .iter()
            .map(|each| question.scenario.changed(each.factors()));
        let own = spheres.clone().nth(chosen).unwrap_or(question.scenario);
        let others: Vec<_> = spheres
            .filter(|&other| with_others && other != own)
            .collect();
        Self {
            cases: Cases::new(own, &others, question.in_si, Subject::Sphere),
            solution: Some(Cow::Owned(found.only(chosen))),
            overlays: (0..found.equilibria.len())
                .map(|index| found.only(index))
                .collect(),
            ..self
        }
    }

    /// How many equilibria there are to choose from.
    pub fn count(&self) -> Option<usize> {
        let insulated = self
            .answer
            .insulated
            .as_ref()
            .map(|found| found.equilibria.len());
        insulated.or(self.solution.as_ref().map(|found| found.equilibria.len()))
    }

    fn selected(&self) -> usize {
        self.solution
            .as_ref()
            .map_or(0, |solution| selected(solution, self.choice))
    }

    fn profiles(
        &self,
        with_others: bool,
        with_perfect_gas: bool,
    ) -> Option<profiles::Shown<'_, '_>> {
        Some(profiles::Shown {
            cases: &self.cases,
            solution: self.solution.as_ref()?,
            overlays: &self.overlays,
            choice: self.choice,
            with_others,
            with_perfect_gas,
        })
    }

    fn modes(&self) -> Option<Figure> {
        let (solution, index) = (self.solution.as_ref()?, self.selected());
        let found = solution.equilibria.get(index)?;
        let spectrum = match self
            .answer
            .details
            .as_ref()
            .filter(|known| known.index == index)
        {
            Some(known) => known.spectrum.clone(),
            None => Spectrum::of(&found.profile),
        };
        let units = self.cases.units_of(&self.cases.own);
        Some(match spectrum {
            Some(spectrum) => {
                modes::figure(solution, index, &spectrum, units, &self.question.viewport)
            }
            None => Figure::empty("the modes are lost in rounding"),
        })
    }

    fn isotherm(&self) -> Isotherm<'_> {
        let fluid = self.question.scenario.case.fluid;
        let of_this_fluid = self
            .solution
            .as_ref()
            .filter(|found| found.case.fluid == fluid);
        let named = of_this_fluid.zip(self.question.equilibrium);
        Isotherm::new(
            fluid,
            named.and_then(|(found, index)| found.equilibria.get(index)),
        )
    }

    fn curves(&self, spiral: curves::Spiral, is_whole: bool) -> Option<curves::Shown<'_>> {
        let (own, others) = self.answer.curves.split_first()?;
        Some(curves::Shown {
            cases: &self.cases,
            own,
            others,
            spiral,
            is_whole,
        })
    }

    fn paths(
        &self,
        chart: heat::Chart,
        held: heat::Held,
        is_whole: bool,
    ) -> Option<heat::Shown<'_>> {
        let (own, others) = self.answer.paths.get(&chart.along())?.split_first()?;
        Some(heat::Shown {
            cases: &self.cases,
            own,
            others,
            held,
            is_whole,
        })
    }

    /// `None` if there is nothing to draw, or not yet.
    pub fn figure(&self, cursors: Cursors) -> Option<Figure> {
        let (units, viewport) = (self.question.units(), &self.question.viewport);
        match self.question.topic {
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
            Topic::Curves {
                quantity,
                spiral,
                is_whole,
                ..
            } => Some(
                self.curves(spiral, is_whole)?
                    .figure(quantity, cursors.against_n, viewport),
            ),
            Topic::Path {
                chart,
                held,
                is_whole,
                ..
            } => Some(
                self.paths(chart, held, is_whole)?
                    .figure(chart, cursors.on_path, viewport),
            ),
            Topic::Map(_) => None,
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
        let Question {
            scenario, options, ..
        } = self.question;
        match self.question.topic {
            Topic::Equilibria { .. } => {
                let energy = self.question.units().of(Quantity::TotalEnergy);
                let insulated = self
                    .answer
                    .insulated
                    .as_ref()
                    .map_or(String::new(), |found| {
                        format!(
                            "insulated, with {}; ",
                            energy.equation(found.total_energy, 8)
                        )
                    });
                format!("{}; {insulated}{}", self.cases.caption(), options.scheme)
            }
            Topic::Comparison { .. } => {
                agreement::caption(scenario, self.selected(), options.tolerance)
            }
            Topic::Path { held, .. } => heat::caption(&self.cases, held),
            _ => self.cases.caption(),
        }
    }

    /// `None` if there is no answer yet.
    pub fn report(&self) -> Option<Box<dyn Report + '_>> {
        let Question {
            scenario, options, ..
        } = self.question;
        let units = self.question.units();
        Some(match self.question.topic {
            Topic::Equilibria {
                energy: Some(_),
                prints_profiles,
                ..
            } => Box::new(FixedEnergyReport {
                scenario: *scenario,
                options,
                solution: self.answer.insulated.as_ref()?,
                units,
                prints_profiles,
            }),
            Topic::Equilibria {
                with_others,
                with_perfect_gas,
                prints_profiles,
                ..
            } => {
                let shown = self.profiles(with_others, with_perfect_gas)?;
                Box::new(Pinned::of_profiles(&shown, options, prints_profiles))
            }
            Topic::Comparison { .. } => Box::new(ComparisonReport {
                scenario,
                comparison: self.answer.comparison.as_ref()?,
                units,
            }),
            Topic::Isotherm { lists_states, .. } => {
                let isotherm = match lists_states {
                    true => self.isotherm().states(scenario.case.fluid).collect(),
                    false => Vec::new(),
                };
                Box::new(SaturationReport {
                    scenario,
                    isotherm,
                    units,
                })
            }
            Topic::Curves {
                spiral, is_whole, ..
            } => Box::new(Pinned::of_curves(&self.curves(spiral, is_whole)?)),
            Topic::Path {
                chart,
                held,
                is_whole,
                ..
            } => Box::new(Pinned::of_paths(&self.paths(chart, held, is_whole)?)),
            Topic::Map(_) => return None,
        })
    }
}
