//! The whole screen.

use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect, Size};

use super::{compare, curves, dialogs, fit, footer, header, heat, isotherm, map, phases, solve};
use crate::tui::model::state::State;
use crate::tui::model::view::View;
use crate::tui::widgets::painter::{Painter, indent, styled};

const SMALLEST: Size = Size::new(60, 18);

pub fn draw(state: &State, buffer: &mut Buffer) {
    let area = buffer.area;
    let painter = &mut Painter {
        buffer,
        theme: &state.look.themes[0],
        glyphs: state.look.glyphs,
    };
    painter.clear(area);
    if area.width < SMALLEST.width || area.height < SMALLEST.height {
        let notice = format!(
            "Too small: need {}x{}, have {}x{}",
            SMALLEST.width, SMALLEST.height, area.width, area.height
        );
        return painter.centred(area, &notice, painter.theme.warning);
    }
    // The map is of all fluids, not of this gas.
    let caveat = state
        .scenario
        .pressing_caveat()
        .filter(|_| state.view != View::Map);
    let [top, body, under_body, bottom] = Layout::vertical([
        Length(1),
        Fill(1),
        Length(caveat.is_some().into()),
        Length(2),
    ])
    .areas(area);
    header::draw(painter, top, state);
    if let Some(caveat) = caveat {
        painter.line(
            indent(under_body, 1),
            &[styled(caveat, painter.theme.warning)],
        );
    }
    match state.view {
        View::Solve => solve::draw(painter, body, state),
        View::Compare => compare::draw(painter, body, state),
        View::Curves => curves::draw(painter, body, state),
        View::Isotherm => isotherm::draw(painter, body, state),
        View::Phases => phases::draw(painter, body, state),
        View::Map => map::draw(painter, body, state),
        View::Fit => fit::draw(painter, body, state),
        View::Heat => heat::draw(painter, body, state),
    }
    if state.dialog.is_none() {
        footer::explain(painter, bottom, state);
    }
    // A dialog may cover everything between the views' names and the keys.
    let between = Rect {
        y: body.y,
        height: area.height - 2,
        ..area
    };
    dialogs::draw(painter, between, state);
    footer::draw(painter, bottom, state);
}
