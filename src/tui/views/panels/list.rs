//! What the panels of names and values share.

use ratatui::layout::{Margin, Rect};

use crate::figures::units::Variable;
use crate::tui::model::state::State;
use crate::tui::widgets::painter::{Painter, bottom_edge, plain, styled};
use crate::tui::work::Slot;

/// A name on the left and its value on the right.
pub fn entry(painter: &mut Painter, area: Rect, name: &str, value: &str) {
    let area = area.inner(Margin::new(1, 0));
    painter.line(area, &[styled(name, painter.theme.faint)]);
    painter.line_right(area, &[plain(format!(" {value}"))]);
}

/// In SI units, names those of a panel's numbers on its bottom border.
pub fn name_units(painter: &mut Painter, panel: Rect, state: &State, variables: &[Variable]) {
    let units: Vec<_> = variables
        .iter()
        .map(|&variable| state.units().of(variable).unit)
        .filter(|unit| !unit.is_empty())
        .collect();
    if !units.is_empty() {
        painter.line(
            bottom_edge(panel),
            &[styled(
                format!(" {} ", units.join(", ")),
                painter.theme.faint,
            )],
        );
    }
}

/// For a title, while the slot's result no longer matches the parameters.
pub fn stale_mark(state: &State, slot: Slot) -> &'static str {
    if state.is_stale(slot) { " (stale)" } else { "" }
}

/// A panel's title, with what its reader must know about the numbers in it.
pub fn title(name: &str, state: &State, slot: Option<Slot>) -> String {
    let stale = slot.map_or("", |slot| stale_mark(state, slot));
    format!(
        "{name}{}{stale}",
        if state.units().physical.is_some() {
            ", SI"
        } else {
            ""
        }
    )
}
