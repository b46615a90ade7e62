//! View 5: the phase diagram, and the sphere under the cursor.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use super::headline;
use super::panels::figures;
use crate::tui::model::state::State;
use crate::tui::widgets::painter::{Painter, indent};

pub fn draw(painter: &mut Painter, area: Rect, state: &State) {
    /// Of the sentences on the diagram and on the cursor. A fixed height keeps the chart still.
    const ROWS: [u16; 2] = [2, 1];
    /// A screen this wide holds either sentence in one row.
    const WIDE: u16 = 140;

    let area = headline::of_case(painter, area, state);
    let rows = Length(ROWS[usize::from(area.width >= WIDE)]);
    let [above, chart, below] = Layout::vertical([rows, Fill(1), rows]).areas(area);
    figures::draw(painter, chart, state, 1);
    if let Some((shown, spot)) = state.shown_phases().zip(state.spot()) {
        painter.paragraph(indent(above, 1), &shown.summary(), painter.theme.title);
        let reading = shown.reading(spot, state.digits());
        painter.paragraph(indent(below, 1), &reading, painter.theme.focus);
    }
}
