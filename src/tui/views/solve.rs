//! View 1: the profiles, with the parameters, the equilibria and the log.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use super::headline;
use super::panels::{details, equilibria, figures, log, sidebar};
use crate::tui::model::log::Tone;
use crate::tui::model::state::State;
use crate::tui::model::view::Panel;
use crate::tui::widgets::painter::Painter;

/// Below this height, the chart needs every row that it can get.
const LOW: u16 = 24;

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
    if area.height < LOW {
        return draw_low(painter, left, right, state);
    }
    // The list and the log share their rows, so that the chart keeps its size while N moves through
    // a fold.
    let shared = (area.height / 4).clamp(8, 12);
    let [charts, below] = Layout::vertical([Fill(1), Length(shared)]).areas(right);
    sidebar::draw(painter, left, state);
    figures::draw(painter, charts, state, 2);
    let for_log = shared.saturating_sub(count.max(1) + 2).max(3);
    above_log(painter, below, for_log, state, equilibria::draw);
}

/// The log moves to the left column, which leaves its rows to the chart.
fn draw_low(painter: &mut Painter, left: Rect, right: Rect, state: &State) {
    /// With its border and heading, it holds the three equilibria around a transition.
    const LIST: u16 = 6;
    /// With its borders. It takes more rows while it is read, or has something to warn of.
    const LOG: [u16; 2] = [4, 7];

    let [chart, list] =
        Layout::vertical([Fill(1), Length(LIST.min(right.height / 3))]).areas(right);
    figures::draw(painter, chart, state, 1);
    equilibria::draw(painter, list, state);
    let last = state.log.lines.back().map(|message| message.tone);
    let is_wanted = state.panel == Panel::Log || matches!(last, Some(Tone::Warning | Tone::Error));
    let spare = (left.height + 1).saturating_sub(sidebar::least_height(state));
    let for_log = LOG[usize::from(is_wanted)].min(spare).max(3);
    above_log(painter, left, for_log, state, sidebar::draw);
}

/// Draws something, and below it the log in these rows. The two share a border.
fn above_log(
    painter: &mut Painter,
    area: Rect,
    rows: u16,
    state: &State,
    draw_above: fn(&mut Painter, Rect, &State),
) {
    let [above, messages] = Layout::vertical([Fill(1), Length(rows)]).areas(area);
    let height = above.height + 1;
    draw_above(painter, Rect { height, ..above }, state);
    log::draw(painter, messages, state);
    painter.join_to_panel_above(messages);
}
