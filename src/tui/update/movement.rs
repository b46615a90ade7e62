//! What the arrows, Enter and zoom do in each view and panel.

use super::{case, phases, walking};
use crate::diagrams::map::Multiplicity;
use crate::figures::cases::Choice;
use crate::sphere::case::Case;
use crate::text::choice::{cycle, cycle_index};
use crate::tui::model::parameter::Parameter;
use crate::tui::model::row::Row;
use crate::tui::model::state::{CURVE_RANGES, State};
use crate::tui::model::view::{Panel, View};

const MOST_ZOOM: u32 = 16;
/// The cursor's steps across a chart.
const CURSOR_STEPS: f64 = 50.0;

/// `down` is 1 or −1.
pub fn vertical(state: &mut State, down: isize) {
    match (state.view, state.panel) {
        (View::Map, _) => state.map.step([0, -down as i64]),
        (View::Phases, _) => phases::vertically(state, -down as f64),
        (View::Curves, _) => walking::cross_to_other_curve(state, -down),
        // Its walk starts with the densest.
        (View::Heat, _) => walking::cross_to_other_curve(state, down),
        (_, Panel::Parameters) => state.row = cycle(&Row::all(&state.scenario), state.row(), down),
        (_, Panel::Log) => state.log.scroll(-down),
        (_, Panel::Chart | Panel::Equilibria) => select(state, down),
    }
}

/// `steps` is ±1, or ±0.1 for a fine step.
pub fn horizontal(state: &mut State, steps: f64) {
    match (state.view, state.panel) {
        (View::Map, _) => state.map.step([steps.signum() as i64, 0]),
        (View::Phases, _) => phases::sideways(state, steps),
        (View::Curves | View::Heat, _) => {
            let stride = if steps.abs() < 1.0 || state.viewport().zoom > 0 {
                1
            } else {
                3
            };
            walking::along_curve(state, steps > 0.0, stride);
        }
        (_, Panel::Chart) => {
            let viewport = state.viewport_mut();
            viewport.place = (viewport.place
                + steps * 0.5f64.powi(viewport.zoom as i32) / CURSOR_STEPS)
                .clamp(0.0, 1.0);
        }
        (_, Panel::Parameters) => case::adjust(state, state.row(), steps),
        (_, Panel::Equilibria | Panel::Log) => case::nudge(state, Parameter::N, steps),
    }
}

pub fn select(state: &mut State, steps: isize) {
    let Some(equilibria) = state
        .listed()
        .map(|solution| &solution.equilibria)
        .filter(|found| !found.is_empty())
    else {
        return;
    };
    let index = cycle_index(state.selected(), equilibria.len(), steps);
    state.choice = Some(Choice::from(&equilibria[index]));
    state.display.curve_cursor = None;
}

pub fn open_map_cell(state: &mut State) {
    let cell = state.map.cursor_cell();
    match (
        state.map.plane.fluid(cell),
        state
            .map
            .multiplicity(cell)
            .and_then(|multiplicity| multiplicity.as_ref().ok())
            .and_then(Multiplicity::telling_n),
    ) {
        (Ok(fluid), Some(n)) => {
            state.show(View::Solve);
            case::open(
                state,
                state.scenario.in_its_box(),
                Case {
                    fluid,
                    n,
                    background: None,
                },
            );
            state.choice = None;
        }
        (Err(error), _) => state.inform(error.to_string()),
        (Ok(_), None) => {
            state.map.is_stopped = false;
            state.inform("This cell is not computed yet.");
        }
    }
}

pub fn zoom(state: &mut State, change: i32) {
    let zoom = state.viewport().zoom;
    let range = CURVE_RANGES
        .iter()
        .position(|&most| most == state.curve_max_n())
        .unwrap_or(CURVE_RANGES.len() - 1);
    match state.view {
        View::Map => state.map.rescale(change, state.map.log_beta),
        // Zooming out goes from the landmarks to the whole curves, and then to a greater N.
        View::Curves if zoom == 0 && change < 0 && !state.display.whole_curves => {
            state.display.whole_curves = true
        }
        View::Curves if zoom == 0 && change < 0 && state.scenario.wall_pressure.is_some() => {
            state.inform("To see greater masses under this pressure, raise the mass in view 1.")
        }
        View::Curves if zoom == 0 && change < 0 => {
            state.display.curve_range = (range + 1).min(CURVE_RANGES.len() - 1)
        }
        View::Curves
            if zoom == 0
                && range > 0
                && state.scenario.wall_pressure.is_none()
                && CURVE_RANGES[range - 1] >= state.scenario.case.n =>
        {
            state.display.curve_range = range - 1
        }
        View::Curves if zoom == 0 && state.display.whole_curves => {
            state.display.whole_curves = false
        }
        View::Heat if zoom == 0 && (change < 0 || state.display.heat.is_whole) => {
            state.display.heat.is_whole = change < 0
        }
        _ => {
            state.viewport_mut().zoom = zoom.saturating_add_signed(change).min(MOST_ZOOM);
            if change > 0 {
                state.focus(Panel::Chart);
            }
        }
    }
}
