//! Moving the cursor of the Curves and Heat views along their [walk](crate::tui::model::walk).

use super::{case, phases};
use crate::diagrams::curves::CurvePoint;
use crate::figures::cases::Choice;
use crate::question::work::Slot;
use crate::sphere::case::{Case, Factors};
use crate::stated::scenario::Scenario;
use crate::text::choice::{cycle, cycle_index};
use crate::tui::model::state::State;
use crate::tui::model::view::View;

/// Moves by this many points, but never past a landmark or the curves' end.
pub fn along_curve(state: &mut State, forward: bool, stride: usize) {
    let walk = state.walk();
    let from = state.cursor_in(&walk);
    let mut way: Vec<usize> = match forward {
        true => (from..walk.len()).collect(),
        false => (0..walk.len().min(from + 1)).rev().collect(),
    };
    way.dedup_by(|a, b| walk[*a].is_at(&walk[*b]));
    way.truncate(stride + 1);
    let landmark = way
        .iter()
        .skip(1)
        .find(|&&index| walk[index].landmark.is_some());
    state.display.curve_cursor = landmark.or(way.last()).copied();
}

pub fn to_landmark(state: &mut State, forward: bool) {
    match state.view {
        View::Curves | View::Heat => {}
        View::Phases => return phases::to_landmark(state, forward),
        _ => return state.inform("Landmarks are in the Curves, Phases and Heat views."),
    }
    let walk = state.walk();
    let from = state.cursor_in(&walk);
    let direction = if forward { 1 } else { -1 };
    let mut round =
        (1..walk.len() as isize).map(|offset| cycle_index(from, walk.len(), direction * offset));
    match round.find(|&index| walk[index].landmark.is_some() && !walk[index].is_at(&walk[from])) {
        Some(index) => state.display.curve_cursor = Some(index),
        None if state.wanted(state.slot(0)).is_some() => {
            state.inform("The curves are still being computed.")
        }
        None => state.inform("There is no other landmark on these curves."),
    }
}

/// Moves to the next or the previous equilibrium of the walk that has the same N or factor.
pub fn cross_to_other_curve(state: &mut State, steps: isize) {
    let walk = state.walk();
    let from = state.cursor_in(&walk);
    let Some(place) = walk.get(from).map(|step| step.place) else {
        return;
    };
    let crossing = |index: usize| {
        let [before, after] = [walk[index - 1], walk[index]];
        let crosses =
            before.curve == after.curve && (before.place < place) != (after.place < place);
        let is_nearer = (before.place - place).abs() < (after.place - place).abs();
        (crosses && index.abs_diff(from) > 1).then_some(index - usize::from(is_nearer))
    };
    let mut crossings: Vec<usize> = (1..walk.len()).filter_map(crossing).chain([from]).collect();
    crossings.sort_unstable();
    crossings.dedup();
    state.display.curve_cursor = Some(cycle(&crossings, from, steps));
}

pub fn solve_at_curve_cursor(state: &mut State) {
    let own = state.results.answer.curves.first();
    let Some((point, medium)) = state.point_at_curve_cursor().zip(own.map(|own| own.medium)) else {
        return;
    };
    let case = match medium == state.scenario.case.medium() {
        true => state.scenario.case.resized(point.place),
        false => medium.case(point.place),
    };
    match point.volume {
        None => open(state, state.scenario, case, &point),
        Some(_) if state.is_stale(Slot::Curves) => {}
        Some(_) if point.place == 0.0 => state.inform("This point has no mass."),
        Some(volume) => {
            if point.place != state.scenario.case.n {
                let factors = Factors {
                    temperature: 1.0,
                    volume,
                };
                state.scenario = state.scenario.with_mass_of(case, factors);
            }
            show(state, &point);
        }
    }
}

/// A real gas becomes as warm and as dense as the point.
pub fn solve_at_path_cursor(state: &mut State) {
    let slot = state.slot(0);
    if state.is_stale(slot) {
        state.display.heat.stopped_at = None;
    } else if let Some(&point) = state.point_on_path(state.display.heat.chart.along()) {
        let changed = state.scenario.in_its_box().changed(point.factors());
        open(state, changed, point.case, &point.state);
    }
}

fn open(state: &mut State, from: Scenario, case: Case, point: &CurvePoint) {
    if case::open(state, from.in_its_box(), case) {
        show(state, point);
    }
}

fn show(state: &mut State, point: &CurvePoint) {
    state.choice = Some(Choice {
        kind: point.kind,
        unstable_modes: point.unstable_modes,
        xi_centre: point.xi_centre,
    });
    state.show(View::Solve);
}
