//! View 4: the isotherm, and the sphere's stretch of it.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use super::panels::{figures, sidebar};
use crate::tui::model::state::State;
use crate::tui::widgets::painter::Painter;

pub fn draw(painter: &mut Painter, area: Rect, state: &State) {
    if state.display.full_screen {
        return figures::draw(painter, area, state, 1);
    }
    let [left, right] = Layout::horizontal([Length(sidebar::width(area)), Fill(1)]).areas(area);
    sidebar::draw(painter, left, state);
    figures::draw(painter, right, state, 2);
}
