//! The left column: as many panels on the case as there is room for.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

pub use super::list::{entry, name_units};
use super::{details, parameters, saturation};
use crate::tui::model::parameter::Parameter;
use crate::tui::model::state::State;
use crate::tui::widgets::painter::Painter;

pub fn width(screen: Rect) -> u16 {
    if screen.width >= 110 { 32 } else { 24 }
}

pub fn draw(painter: &mut Painter, area: Rect, state: &State) {
    let rows = Parameter::rows(&state.scenario).len() as u16;
    let [top, rest] = Layout::vertical([Length(rows + 2), Fill(1)]).areas(area);
    parameters::draw(painter, top, state);
    if rest.height < 20 {
        return saturation::draw(painter, rest, state);
    }
    let [middle, bottom] =
        Layout::vertical([Length(if rest.height >= 30 { 13 } else { 9 }), Fill(1)]).areas(rest);
    saturation::draw(painter, middle, state);
    details::draw(painter, bottom, state);
}
