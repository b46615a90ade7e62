//! View 4: the isotherm, and the sphere's stretch of it.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use super::panels::{figures, sidebar};
use crate::tui::model::state::State;
use crate::tui::widgets::painter::{Painter, bottom_edge, indent, styled};

pub fn draw(painter: &mut Painter, area: Rect, state: &State) {
    if state.display.full_screen {
        return figures::draw(painter, area, state, 1);
    }
    let [left, right] = Layout::horizontal([Length(sidebar::width(area)), Fill(1)]).areas(area);
    sidebar::draw(painter, left, state);
    figures::draw(painter, right, state, 2);
    if !state.viewport().shows_cursor && state.scenario.case.fluid.phases().saturation.is_some() {
        painter.line(
            indent(bottom_edge(right), 1),
            &[styled(
                " G, L: saturated. M, M': spinodals ",
                painter.theme.faint,
            )],
        );
    }
}
