//! The left column: as many panels on the case as there is room for.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use super::{details, parameters, saturation, sphere};
use crate::tui::model::parameter::Parameter;
use crate::tui::model::state::State;
use crate::tui::model::view::View;
use crate::tui::widgets::painter::Painter;

const NARROW: u16 = 24;

pub fn width(screen: Rect) -> u16 {
    if screen.width >= 110 { 32 } else { NARROW }
}

pub fn draw(painter: &mut Painter, area: Rect, state: &State) {
    let rows = Parameter::rows(&state.scenario).len() as u16;
    let [top, rest] = Layout::vertical([Length(rows + 2), Fill(1)]).areas(area);
    parameters::draw(painter, top, state);
    // Each has a least height, and the rest is shared out in this order.
    let mut left = rest.height;
    let mut take = |wanted: u16| {
        let taken = if left >= wanted { wanted } else { 0 };
        left -= taken;
        taken
    };
    let mut for_saturation = take(rest.height.min(6));
    let mut for_sphere = if state.view == View::Solve {
        take(8)
    } else {
        0
    };
    let for_details = take(12);
    for_saturation += take(3);
    if for_sphere > 0 && area.width > NARROW {
        for_sphere += take(3);
    }
    let saturation_height = if for_details > 0 {
        Length(for_saturation)
    } else {
        Fill(1)
    };
    let details_height = if for_details > 0 { Fill(1) } else { Length(0) };
    let [middle, picture, bottom] =
        Layout::vertical([saturation_height, Length(for_sphere), details_height]).areas(rest);
    saturation::draw(painter, middle, state);
    if for_sphere > 0 {
        sphere::draw(painter, picture, state);
    }
    if for_details > 0 {
        details::draw(painter, bottom, state);
    }
}
