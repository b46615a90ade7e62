//! What the panels of names and values share.

use ratatui::layout::{Margin, Rect};

use crate::question::work::Slot;
use crate::sphere::quantity::Quantity;
use crate::sphere::units::UnitSystem;
use crate::tui::model::state::State;
use crate::tui::widgets::painter::{Painter, bottom_edge, plain, styled};

/// A name on the left and its value on the right.
pub fn entry(painter: &mut Painter, area: Rect, name: &str, value: &str) {
    let area = area.inner(Margin::new(1, 0));
    painter.line(area, &[styled(name, painter.theme.faint)]);
    painter.line_right(area, &[plain(format!(" {value}"))]);
}

/// In real units, those of these quantities, as a list.
pub fn units_of(state: &State, quantities: &[Quantity]) -> Option<String> {
    let units = quantities
        .iter()
        .map(|&quantity| state.units().of(quantity).unit);
    let units: Vec<_> = units.filter(|unit| !unit.is_empty()).collect();
    (!units.is_empty()).then(|| units.join(", "))
}

/// Names them on a panel's bottom border.
pub fn name_units(painter: &mut Painter, panel: Rect, state: &State, quantities: &[Quantity]) {
    if let Some(units) = units_of(state, quantities) {
        painter.line(
            bottom_edge(panel),
            &[styled(format!(" {units} "), painter.theme.faint)],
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
        if state.units().physical.is_some() && state.display.units == UnitSystem::Si {
            ", SI"
        } else {
            ""
        }
    )
}
