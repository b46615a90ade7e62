//! The Solver log panel.

use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;

use crate::tui::model::log::Tone;
use crate::tui::model::state::State;
use crate::tui::model::view::Panel;
use crate::tui::theme::Theme;
use crate::tui::widgets::painter::{Painter, row, styled, top_edge};

pub fn tone_style(theme: &Theme, tone: Tone) -> Style {
    match tone {
        Tone::Detail => theme.faint,
        Tone::Plain => Style::new(),
        Tone::Heading => theme.title,
        Tone::Good => theme.good,
        Tone::Warning => theme.warning,
        Tone::Error => theme.error,
    }
}

pub fn draw(painter: &mut Painter, area: Rect, state: &State) {
    let inside = painter
        .panel(area, "Solver log", state.panel == Panel::Log)
        .inner(Margin::new(1, 0));
    let log = &state.log;
    let height = usize::from(inside.height);
    // Scrolling stops when the first line is at the top.
    let scrolled = log.scrolled.min(log.lines.len().saturating_sub(height));
    let mut lines = Vec::new();
    for message in log.lines.iter().rev().skip(scrolled).take(height) {
        let mut own = painter.wrap(&message.text, inside.width);
        let room = height - lines.len();
        // Of a message that does not fit, the start says most.
        if own.len() > room {
            own.truncate(room);
            own.last_mut().into_iter().for_each(|last| last.push('…'));
        }
        let style = tone_style(painter.theme, message.tone);
        lines.extend(own.into_iter().rev().map(|line| styled(line, style)));
    }
    lines
        .into_iter()
        .rev()
        .enumerate()
        .for_each(|(index, line)| painter.line(row(inside, index), &[line]));
    if scrolled > 0 {
        painter.line_right(
            top_edge(area),
            &[styled(
                format!(" {scrolled} newer below "),
                painter.theme.warning,
            )],
        );
    }
}
