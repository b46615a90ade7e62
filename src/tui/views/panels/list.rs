//! What the panels of names and values share.

use ratatui::layout::{Margin, Rect};

use crate::tui::model::state::State;
use crate::tui::widgets::painter::{Painter, plain, styled};
use crate::tui::work::Slot;

/// A name on the left and its value on the right.
pub fn entry(painter: &mut Painter, area: Rect, name: &str, value: &str) {
    let area = area.inner(Margin::new(1, 0));
    painter.line(area, &[styled(name, painter.theme.faint)]);
    painter.line_right(area, &[plain(format!(" {value}"))]);
}

/// A panel's title, with what its reader must know about the numbers in it.
pub fn title(name: &str, state: &State, slot: Option<Slot>) -> String {
    let stale = if slot.is_some_and(|slot| state.is_stale(slot)) { " (stale)" } else { "" };
    format!("{name}{}{stale}", if state.units().physical.is_some() { ", SI" } else { "" })
}
