//! All drawing goes through here, so that nothing escapes the screen's edges or the chosen glyphs.

use std::borrow::Cow;

use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use ratatui::symbols::border;
use ratatui::text::Span;
use ratatui::widgets::{Block, Widget};
use unicode_width::UnicodeWidthStr;

use crate::text::spelling::to_ascii;
use crate::tui::glyphs::Glyphs;
use crate::tui::theme::Theme;

const ASCII_BORDER: border::Set = border::Set {
    top_left: "+",
    top_right: "+",
    bottom_left: "+",
    bottom_right: "+",
    vertical_left: "|",
    vertical_right: "|",
    horizontal_top: "-",
    horizontal_bottom: "-",
};

/// Text in several styles.
pub type Spans = Vec<Span<'static>>;

pub fn styled(text: impl Into<String>, style: Style) -> Span<'static> {
    Span::styled(text.into(), style)
}

pub fn plain(text: impl Into<String>) -> Span<'static> {
    Span::raw(text.into())
}

/// One row of an area. It is empty if the area has no such row.
pub fn row(area: Rect, index: usize) -> Rect {
    let index = index.min(area.height.into()) as u16;
    Rect {
        y: area.y + index,
        height: u16::from(index < area.height),
        ..area
    }
}

/// An area less some columns on its left.
pub fn indent(area: Rect, columns: usize) -> Rect {
    let columns = columns.min(area.width.into()) as u16;
    Rect {
        x: area.x + columns,
        width: area.width - columns,
        ..area
    }
}

pub struct Painter<'a> {
    pub buffer: &'a mut Buffer,
    pub theme: &'a Theme,
    pub glyphs: Glyphs,
}

impl Painter<'_> {
    pub fn spell<'t>(&self, text: &'t str) -> Cow<'t, str> {
        if self.glyphs == Glyphs::Ascii {
            to_ascii(text)
        } else {
            text.into()
        }
    }

    pub fn width(&self, spans: &[Span]) -> usize {
        spans
            .iter()
            .map(|span| self.spell(&span.content).width())
            .sum()
    }

    pub fn wrap(&self, text: &str, width: u16) -> Vec<String> {
        let whole_words = textwrap::Options::new(width.max(1).into())
            .word_splitter(textwrap::WordSplitter::NoHyphenation);
        textwrap::wrap(&self.spell(text), whole_words)
            .into_iter()
            .map(Cow::into_owned)
            .collect()
    }

    /// Replaces a cell, whatever style it had.
    pub fn put(&mut self, x: u16, y: u16, symbol: char, style: Style) {
        if let Some(cell) = self.buffer.cell_mut((x, y)) {
            cell.reset();
            cell.set_char(symbol)
                .set_style(self.theme.text.patch(style));
        }
    }

    /// Writes on an area's first row, with an ellipsis if the text does not fit.
    pub fn line(&mut self, area: Rect, spans: &[Span]) {
        let area = area.intersection(self.buffer.area);
        if area.is_empty() {
            return;
        }
        let mut x = area.x;
        let width = self.width(spans);
        self.clear(Rect {
            width: width.min(area.width.into()) as u16,
            height: 1,
            ..area
        });
        for span in spans {
            x = self
                .buffer
                .set_stringn(
                    x,
                    area.y,
                    self.spell(&span.content),
                    (area.right() - x).into(),
                    span.style,
                )
                .0;
        }
        if width > area.width.into() {
            self.put(
                area.right() - 1,
                area.y,
                self.glyphs.pick('…', '~'),
                self.theme.faint,
            );
        }
    }

    pub fn line_right(&mut self, area: Rect, spans: &[Span]) {
        self.line(
            indent(
                area,
                usize::from(area.width).saturating_sub(self.width(spans)),
            ),
            spans,
        );
    }

    /// Wrapped text. It gives the rows that it used.
    pub fn paragraph(&mut self, area: Rect, text: &str, style: Style) -> usize {
        let lines = self.wrap(text, area.width);
        lines
            .iter()
            .enumerate()
            .for_each(|(index, line)| self.line(row(area, index), &[styled(line, style)]));
        lines.len()
    }

    /// Wrapped text in the middle of an area.
    pub fn centred(&mut self, area: Rect, text: &str, style: Style) {
        let lines = self.wrap(text, area.width.saturating_sub(4).max(area.width.min(10)));
        let top = usize::from(area.height).saturating_sub(lines.len()) / 2;
        for (index, line) in lines.iter().enumerate() {
            self.line(
                indent(
                    row(area, top + index),
                    usize::from(area.width).saturating_sub(line.width()) / 2,
                ),
                &[styled(line, style)],
            );
        }
    }

    pub fn clear(&mut self, area: Rect) {
        let area = area.intersection(self.buffer.area);
        if area.is_empty() {
            return;
        }
        let mut blank = Cell::EMPTY;
        blank.set_style(self.theme.text);
        for y in area.top()..area.bottom() {
            let first = self.buffer.index_of(area.x, y);
            self.buffer.content[first..][..area.width.into()].fill(blank.clone());
        }
    }

    /// A titled frame. It gives the area inside.
    pub fn panel(&mut self, area: Rect, title: &str, has_focus: bool) -> Rect {
        let (border, heading) = if has_focus {
            (self.theme.focus, self.theme.focus)
        } else {
            (self.theme.border, self.theme.title)
        };
        self.clear(area);
        Block::bordered()
            .border_set(self.glyphs.pick(border::PLAIN, ASCII_BORDER))
            .border_style(border)
            .render(area, self.buffer);
        self.line(top_edge(area), &[styled(format!(" {title} "), heading)]);
        area.inner(Margin::new(1, 1))
    }

    /// For a panel that was drawn over the bottom border of another.
    pub fn join_to_panel_above(&mut self, area: Rect) {
        for (x, symbol) in [(area.left(), '├'), (area.right().saturating_sub(1), '┤')] {
            if let Some(cell) = self.buffer.cell_mut((x, area.y)) {
                cell.set_char(self.glyphs.pick(symbol, '+'));
            }
        }
    }
}

/// The part of a panel's top border between its corners.
pub fn top_edge(area: Rect) -> Rect {
    row(area, 0).inner(Margin::new(1, 0))
}

pub fn bottom_edge(area: Rect) -> Rect {
    row(area, area.height.saturating_sub(1).into()).inner(Margin::new(1, 0))
}
