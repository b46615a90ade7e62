//! Taking in what the jobs report.

use super::fitting;
use crate::diagrams::curves::Curves;
use crate::question::work::{Outcome, Request, Slot};
use crate::schemes::observer::Progress;
use crate::schemes::remarks::beside_verdict;
use crate::thermodynamics::curves::PathCurves;
use crate::tui::model::log::Tone;
use crate::tui::model::state::State;

/// Then that is better to look at than a sketch of it, as it is while a pin's path is added.
fn has_whole(state: &State, sketch: &Outcome) -> bool {
    match sketch {
        Outcome::Paths(along, paths) => {
            (state.path(*along)).is_some_and(|own| own.case == paths[0].case)
        }
        Outcome::Phases(diagram) => (state.results.answer.phases.as_ref())
            .is_some_and(|own| !own.is_sketch && own.medium == diagram.medium),
        _ => false,
    }
}

pub fn receive(state: &mut State, slot: Slot, request: Request, outcome: Outcome) {
    if matches!(&outcome, Outcome::Sketch(sketch) if has_whole(state, sketch)) {
        return;
    }
    if let (Slot::Fit, Request::Fit(problem)) = (slot, &request) {
        return match outcome {
            Outcome::Matched(matched) => fitting::take(state, problem.clone(), Ok(matched)),
            Outcome::Failed(error) => fitting::take(state, problem.clone(), Err(error)),
            _ => {}
        };
    }
    if let Outcome::Solved { solution, .. } = &outcome
        && let Err(failure) = solution.check_against(&state.scenario)
    {
        return receive(state, slot, request, Outcome::Failed(failure.into()));
    }
    let units = state.inputs().units;
    let results = &mut state.results;
    let log = &mut state.log;
    match outcome {
        Outcome::Started => {
            if let Request::Solve(_, _, options) = request {
                log.add(
                    Tone::Heading,
                    format!("{}: {}", options.scheme, state.scenario.title()),
                );
            }
            return;
        }
        Outcome::Progress(progress) => {
            let is_verdict = matches!(progress, Progress::Checked { met: true, .. });
            return log.add(
                if is_verdict {
                    Tone::Plain
                } else {
                    Tone::Detail
                },
                progress.to_string(),
            );
        }
        Outcome::Finished => {
            results.ended.insert(slot, request);
            return;
        }
        Outcome::Failed(error) => {
            log.add(Tone::Error, format!("failed: {error}"));
            results.failures.insert(slot, (request, error));
            return;
        }
        Outcome::Solved {
            ref solution,
            seconds,
        } => {
            log.add(
                Tone::Good,
                format!("{} ({:.1} ms)", solution.count_in_words(), 1e3 * seconds),
            );
            beside_verdict(&state.scenario, solution, units)
                .into_iter()
                .for_each(|note| log.add(Tone::Warning, note));
            if results.shown.get(&slot) != Some(&request) {
                results.answer.details = None;
                results.ended.remove(&Slot::Details);
            }
        }
        Outcome::Curves(ref curves) => {
            let extent = |all: &[Curves]| {
                all.first()
                    .map(|own| (own.fluid, own.max_n, own.held, own.pressed))
            };
            if extent(curves) != extent(&results.answer.curves) {
                state.display.curve_cursor = None;
            }
        }
        Outcome::Paths(along, ref paths) => {
            let own = |all: &Vec<PathCurves>| all.first().map(|own| own.case);
            if along == state.display.heat.chart.along()
                && own(paths) != results.answer.paths.get(&along).and_then(own)
            {
                state.display.curve_cursor = None;
            }
        }
        // It is drawn, but is no result: nothing can be read from it or exported.
        Outcome::Sketch(_) => {
            state.display.curve_cursor = None;
            results.ended.remove(&slot);
            results.shown.remove(&slot);
            return results.answer.take(outcome);
        }
        Outcome::Cell(fluid, ref multiplicity) => state.map.learn(&fluid, multiplicity.clone()),
        _ => {}
    }
    results.answer.take(outcome);
    // The result of the last request to end has just been replaced, so going back to that request
    // must ask again.
    results.ended.remove(&slot);
    results.shown.insert(slot, request);
}
