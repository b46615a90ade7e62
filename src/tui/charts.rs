//! The figures that the state calls for.

use super::model::state::State;
use super::model::view::View;
use crate::figures::curves::Cursor;
use crate::figures::figure::{Figure, Viewport};
use crate::figures::map;
use crate::figures::modes::Plotted;
use crate::figures::scale::Scale;
use crate::output::record::Spacing;
use crate::question::showing::{Cursors, Showing};
use crate::question::work::Slot;
use crate::question::{Comparing, Question, Topic};
use crate::text::number::rounded;

/// The current view's figure number `index`, where 0 is the one chosen and the others follow in
/// turn.
pub fn figure(state: &State, index: usize) -> Option<Figure> {
    figure_of(state, &state.question(index))
}

fn figure_of(state: &State, question: &Question) -> Option<Figure> {
    let mut cursors = Cursors::default();
    match question.topic {
        // They are found off the event loop, and drawn once they are there.
        Topic::Equilibria {
            plotted: Plotted::Modes,
            ..
        } if state.spectrum().is_none() => return None,
        Topic::Comparison {
            chart: Some(Comparing::Convergence(_)),
            ..
        } if state.request(Slot::Convergence).is_none() || state.is_stale(Slot::Convergence) => {
            return None;
        }
        Topic::Curves { .. } => {
            let has_moved = state.display.curve_cursor.is_some();
            cursors.against_n = state
                .point_at_curve_cursor()
                .map(|at| Cursor { at, has_moved });
        }
        Topic::Path { chart, .. } => cursors.on_path = state.point_on_path(chart.along()),
        Topic::Phases { .. } if state.is_sketching(Slot::Phases) => {}
        Topic::Phases { .. } => cursors.on_phases = Some(state.spot()?),
        Topic::Map(plane) => {
            return Some(Figure {
                cursor: Some(plane.values(state.map.cursor_cell())),
                ..map::figure(&plane, state.map.counts())
            });
        }
        _ => {}
    }
    Showing::new(question, &state.results.answer).figure(cursors)
}

/// To about a thousandth of the axis, which keeps a command short.
fn round_ends(scale: Scale) -> [f64; 2] {
    [scale.low, scale.high].map(|end| {
        let is_near = |near: &f64| (scale.place(*near) - scale.place(end)).abs() < 2e-3;
        (1..16)
            .map(|digits| rounded(end, digits))
            .find(is_near)
            .unwrap_or(end)
    })
}

/// The view's question in terms that a command can state: its axes' ends, and no cursor or zoom.
/// Both `x` and `y` ask this one, so that they give the same chart.
pub fn stated_question(state: &State) -> Question {
    let mut question = state.question(0);
    let own = question.viewport;
    let is_framed = own.zoom > 0 || state.view.is_summed_up();
    let shown = is_framed.then(|| figure_of(state, &question)).flatten();
    question.viewport = Viewport {
        log_x: own.log_x,
        log_y: own.log_y,
        x_range: shown.as_ref().map(|figure| round_ends(figure.x.scale)),
        // The other charts fit their y axis to the x axis.
        y_range: (shown.as_ref())
            .filter(|_| {
                matches!(state.view, View::Isotherm | View::Heat)
                    || state.view == View::Phases && own.zoom > 0
            })
            .map(|figure| round_ends(figure.y.scale)),
        ..Viewport::default()
    };
    if matches!(question.topic, Topic::Equilibria { .. }) {
        // A core that needs a logarithmic axis would fall between even radii.
        let is_log = figure_of(state, &question).is_some_and(|figure| figure.x.scale.log);
        if let (true, Topic::Equilibria { detail, .. }) = (is_log, &mut question.topic) {
            detail.spacing = Spacing::Log;
        }
    }
    if let Topic::Path { is_whole, .. } = &mut question.topic {
        // How far it is zoomed out decides whether a path's chart is logarithmic by itself.
        let is_log = shown.map(|figure| figure.y.scale.log);
        question.viewport.log_y = own.log_y.or(is_log.filter(|&is_log| is_log || *is_whole));
        *is_whole = false;
    }
    question
}
