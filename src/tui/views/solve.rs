//! View 1: the profiles, with the parameters, the equilibria and the log.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use super::panels::{details, equilibria, figures, log, sidebar};
use crate::tui::model::state::State;
use crate::tui::model::view::Panel;
use crate::tui::widgets::painter::Painter;

/// From this height the log moves beside the charts' foot, and the details get the room under the
/// sidebar.
const TALL: u16 = 32;

pub fn draw(painter: &mut Painter, area: Rect, state: &State) {
    let count = state
        .listed()
        .map_or(0, |solution| solution.equilibria.len()) as u16;
    if state.display.full_screen {
        return match state.panel {
            Panel::Log => log::draw(painter, area, state),
            Panel::Equilibria => {
                let [top, bottom] =
                    Layout::vertical([Length(count.clamp(1, area.height / 4) + 3), Fill(1)])
                        .areas(area);
                equilibria::draw(painter, top, state);
                details::draw(painter, bottom, state);
            }
            Panel::Parameters | Panel::Chart => figures::draw(painter, area, state, 1),
        };
    }
    // Room for three, so that the chart keeps its size while N moves through a fold.
    let list = Length(count.clamp(3, (area.height / 6).max(3)) + 3);
    let side = Length(sidebar::width(area));
    let (left, [charts, table], messages) = if area.height >= TALL {
        let [left, right] = Layout::horizontal([side, Fill(1)]).areas(area);
        let [charts, table, messages] =
            Layout::vertical([Fill(1), list, Length(area.height / 5 + 1)]).areas(right);
        (left, [charts, table], messages)
    } else {
        let [top, messages] =
            Layout::vertical([Fill(1), Length(area.height.saturating_sub(17).clamp(3, 7))])
                .areas(area);
        let [left, right] = Layout::horizontal([side, Fill(1)]).areas(top);
        (
            left,
            Layout::vertical([Fill(1), list]).areas(right),
            messages,
        )
    };
    sidebar::draw(painter, left, state);
    figures::draw(painter, charts, state, 4);
    equilibria::draw(painter, table, state);
    log::draw(painter, messages, state);
}
