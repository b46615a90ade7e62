//! View 2: the five schemes side by side.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use super::headline;
use super::panels::{checks, deviations, figures, schemes};
use crate::question::work::Slot;
use crate::tui::model::state::State;
use crate::tui::widgets::painter::{Painter, indent};

const MATRIX_WIDTH: u16 = 34;
/// From this height each check gets a row of its own.
const TALL: u16 = 30;
/// From this width the matrix fits beside the table.
const WIDE: u16 = 116;

pub fn draw(painter: &mut Painter, area: Rect, state: &State) {
    let area = headline::of_case(painter, area, state);
    let theme = painter.theme;
    let comparison = state
        .results
        .answer
        .comparison
        .as_ref()
        .filter(|_| !state.is_stale(Slot::Compare));
    let (text, style) = match (comparison, state.failure(Slot::Compare)) {
        (_, Some(error)) => (format!("Failed: {error}"), theme.error),
        (Some(comparison), _) if comparison.is_finished() => (
            comparison.verdict_on_schemes(),
            if comparison.schemes_agree() {
                theme.good
            } else {
                theme.error
            },
        ),
        (Some(comparison), _) => (comparison.verdict_on_schemes(), theme.warning),
        (None, _) => (
            "Solving. What follows is for the parameters that you had before.".into(),
            theme.warning,
        ),
    };
    let rows = painter.wrap(&text, area.width - 1).len().max(1) as u16;
    let [verdict, second_opinion, rest] =
        Layout::vertical([Length(rows), Length(1), Fill(1)]).areas(area);
    painter.paragraph(indent(verdict, 1), &text, style.bold());
    if let Some(comparison) = comparison.filter(|comparison| comparison.is_finished()) {
        checks::draw_verdict(painter, second_opinion, comparison);
    }
    if state.display.full_screen {
        return figures::draw(painter, rest, state, 1);
    }
    let for_checks = if area.height >= TALL { 5 } else { 0 };
    let [top, middle, bottom] =
        Layout::vertical([Length(8), Length(for_checks), Fill(1)]).areas(rest);
    if !middle.is_empty() {
        checks::draw(painter, middle, state);
    }
    let beside = |area| Layout::horizontal([Fill(1), Length(MATRIX_WIDTH)]).areas(area);
    let (table, matrix, charts) = if area.width >= WIDE {
        let [table, matrix] = beside(top);
        (table, Some(matrix), bottom)
    } else if state.display.is_detailed {
        let [charts, matrix] = beside(bottom);
        (top, Some(matrix), charts)
    } else {
        (top, None, bottom)
    };
    schemes::draw(painter, table, state);
    if let Some(matrix) = matrix {
        deviations::draw(painter, matrix, state);
    }
    figures::draw(painter, charts, state, 2);
}
