//! Moving the cursor over the phase diagram, and opening the sphere under it.

use super::case;
use crate::diagrams::curves::Landmark;
use crate::diagrams::phases::slice::{Found, Slice};
use crate::diagrams::phases::{PhaseDiagram, PhasePoint};
use crate::figures::cases::Choice;
use crate::figures::phases::{Spot, Warmth};
use crate::sphere::case::Factors;
use crate::text::choice::cycle_index;
use crate::tui::charts;
use crate::tui::model::state::State;
use crate::tui::model::view::View;

/// The cursor's steps across the chart, and up it.
const STEPS: [f64; 2] = [50.0, 20.0];
const NOT_YET: &str = "The diagram is still being computed.";

/// `steps` is ±1, or ±0.1 for a fine step. It stops on any line that it meets.
pub fn sideways(state: &mut State, steps: f64) {
    let (Some(shown), Some(spot), Some(figure)) =
        (state.shown_phases(), state.spot(), charts::figure(state, 0))
    else {
        return;
    };
    let place = figure.x.scale.place(shown.point(spot)[0]).max(0.0) + steps / STEPS[0];
    let size = figure.x.scale.value(place).max(0.0);
    let n = (shown.size.n_of(size, spot.temperature, &shown.units)).min(shown.diagram.max_n);
    let lines = shown
        .diagram
        .slice_near(spot.temperature)
        .found
        .iter()
        .map(|each| each.n);
    let passed = lines.filter(|&line| (line - spot.n) * (n - line) > 0.0);
    let first = passed.min_by(|a, b| (a - spot.n).abs().total_cmp(&(b - spot.n).abs()));
    state.display.phase_cursor = Some(Spot {
        n: first.unwrap_or(n),
        ..spot
    });
}

/// `up` is 1 or −1. It goes only to temperatures that were solved for. On a line it follows that line.
pub fn vertically(state: &mut State, up: f64) {
    let (Some(shown), Some(spot), Some(figure)) =
        (state.shown_phases(), state.spot(), charts::figure(state, 0))
    else {
        return;
    };
    let warmth = Warmth::new(&shown.units);
    let rise = |slice: &Slice| {
        let [from, to] =
            [spot.temperature, slice.temperature].map(|each| figure.y.scale.place(warmth.at(each)));
        up * (to - from) * STEPS[1]
    };
    let miss = |slice: &Slice| match rise(slice) {
        // It never steps over the fluid's own temperature.
        rise if slice.temperature == 1.0 && rise < 1.5 => 0.0,
        rise => (rise - 1.0).abs(),
    };
    let ahead = shown
        .diagram
        .slices
        .iter()
        .filter(|slice| rise(slice) > 0.0);
    let Some(next) = ahead.min_by(|a, b| miss(a).total_cmp(&miss(b))) else {
        return;
    };
    let temperature = next.temperature;
    let own_lines = (shown.diagram.lines.iter())
        .filter(|line| line.points.iter().any(|at| Spot::from(at) == spot));
    let on_line = own_lines
        .flat_map(|line| &line.points)
        .find(|at| at.temperature == temperature);
    let straight = shown
        .size
        .n_of(shown.point(spot)[0], temperature, &shown.units);
    state.display.phase_cursor = Some(Spot {
        temperature,
        n: on_line.map_or(straight.min(shown.diagram.max_n), |at| at.n),
    });
}

/// The transitions at the fluid's own temperature come first, then the critical points, and then the other
/// landmarks at that temperature.
pub fn to_landmark(state: &mut State, forward: bool) {
    let Some((diagram, spot)) = state.phase_diagram().zip(state.spot()) else {
        return state.inform(NOT_YET);
    };
    let found = diagram.slice_near(1.0).found.iter();
    let (transitions, others): (Vec<_>, Vec<_>) =
        found.partition(|each| each.landmark == Landmark::Transition);
    let of_own = |each: &Found| Spot {
        temperature: 1.0,
        n: each.n,
    };
    let mut stops = Vec::from_iter(transitions.into_iter().map(of_own));
    stops.extend(diagram.critical_points.iter().map(Spot::from));
    stops.extend(others.into_iter().map(of_own));
    let next = match (stops.iter().position(|&stop| stop == spot), forward) {
        (Some(index), _) => stops.get(cycle_index(
            index,
            stops.len(),
            if forward { 1 } else { -1 },
        )),
        (None, true) => stops.first(),
        (None, false) => stops.last(),
    };
    match next {
        Some(&stop) => state.display.phase_cursor = Some(stop),
        None => state.inform("There is no landmark at this fluid's own temperature."),
    }
}

/// At a critical point three equilibria merge, and rounding would decide how many are listed. So this
/// is the temperature just past it, where there is one. Any other place keeps its own.
fn clear_of_rounding(diagram: &PhaseDiagram, spot: Spot) -> f64 {
    /// Several times the point's own error, and too little to show in six digits.
    const PAST: f64 = 1e-7;

    let is_here = |at: &PhasePoint| Spot::from(at) == spot;
    if !diagram.critical_points.iter().any(is_here) {
        return spot.temperature;
    }
    let is_start = diagram.transitions().any(|line| is_here(&line.points[0]));
    spot.temperature * if is_start { 1.0 - PAST } else { 1.0 + PAST }
}

/// On a transition it selects the denser of the two states.
pub fn open(state: &mut State) {
    let Some((diagram, spot)) = state.phase_diagram().zip(state.spot()) else {
        return state.inform(NOT_YET);
    };
    let found = diagram.slice_near(spot.temperature).found.iter();
    let denser = found.filter(|each| each.landmark == Landmark::Transition && each.n == spot.n);
    let choice = denser
        .map(|each| each.sides[1])
        .next_back()
        .map(|side| Choice {
            kind: side.kind,
            unstable_modes: 0,
            xi_centre: side.log_centre.exp(),
        });
    let heated = state.scenario.in_its_box().changed(Factors {
        temperature: clear_of_rounding(diagram, spot),
        volume: 1.0,
    });
    if case::open(state, heated, heated.case.resized(spot.n)) {
        state.choice = choice;
        state.show(View::Solve);
    }
}
