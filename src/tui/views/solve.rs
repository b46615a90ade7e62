//! View 1: the profiles, with the parameters, the equilibria and the log.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use super::headline;
use super::panels::{details, equilibria, figures, log, sidebar};
use crate::tui::model::state::State;
use crate::tui::model::view::Panel;
use crate::tui::widgets::painter::Painter;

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
    let area = headline::of_solution(painter, area, state);
    let side = Length(sidebar::width(area));
    let [left, right] = Layout::horizontal([side, Fill(1)]).areas(area);
    // The list and the log share their rows, so that the chart keeps its size while N moves through
    // a fold. They share a border too.
    let shared = (area.height / 4).clamp(8, 12).min(area.height / 2);
    let [charts, below] = Layout::vertical([Fill(1), Length(shared)]).areas(right);
    let list = Length((count.max(1) + 2).min(shared.saturating_sub(3)));
    let [table, messages] = Layout::vertical([list, Fill(1)]).areas(below);
    sidebar::draw(painter, left, state);
    figures::draw(painter, charts, state, 2);
    equilibria::draw(
        painter,
        Rect {
            height: table.height + 1,
            ..table
        },
        state,
    );
    log::draw(painter, messages, state);
    painter.join_to_panel_above(messages);
}
