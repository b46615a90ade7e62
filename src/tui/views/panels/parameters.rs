//! The Parameters panel.

use ratatui::layout::Rect;

use crate::text::number::brief;
use crate::tui::model::parameter::Parameter;
use crate::tui::model::state::State;
use crate::tui::model::view::Panel;
use crate::tui::widgets::painter::{Painter, indent, plain, row, styled};
use crate::tui::widgets::table::highlight;

const LABEL_WIDTH: usize = 8;

pub fn draw(painter: &mut Painter, area: Rect, state: &State) {
    let has_focus = state.panel == Panel::Parameters;
    let inside = painter.panel(
        area,
        &state
            .scenario
            .physical
            .map_or("Parameters".into(), |physical| {
                format!("Parameters · {}", physical.gas.title())
            }),
        has_focus,
    );
    let rows = Parameter::rows(&state.scenario);
    for (index, &parameter) in rows.iter().enumerate() {
        let line = row(inside, index);
        let label = parameter.entry().symbol;
        // A long label, such as one with a Greek letter spelled out, pushes its value along.
        let start = LABEL_WIDTH.max(painter.spell(label).chars().count() + 2);
        let room = usize::from(inside.width).saturating_sub(start).min(16);
        painter.line(indent(line, 1), &[styled(label, painter.theme.faint)]);
        painter.line(
            indent(line, start),
            &[plain(fitted(parameter, state, room))],
        );
        if has_focus && parameter == state.parameter() {
            highlight(painter, line);
        }
    }
}

/// A long number is rounded to fit, never cut: its exponent comes last.
fn fitted(parameter: Parameter, state: &State, room: usize) -> String {
    let whole = state.inputs().text(parameter);
    if parameter.is_formula() && whole.chars().count() > room {
        return whole
            .chars()
            .filter(|&c| c != ' ')
            .take(room - 1)
            .chain(['…'])
            .collect();
    }
    let number = state.inputs().number(parameter);
    let Some(value) = number.filter(|_| whole.chars().count() > room) else {
        return whole;
    };
    let mut shorter = (1..13)
        .rev()
        .map(|digits| brief(value, digits) + &state.inputs().symbol(parameter));
    shorter
        .find(|text| text.chars().count() < room)
        .unwrap_or(whole)
}
