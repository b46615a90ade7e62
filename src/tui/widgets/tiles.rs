//! A map's counts, two to a character.

use ratatui::layout::Rect;
use ratatui::style::{Color, Style};

use super::painter::{Painter, Spans, plain, styled};
use crate::figures::figure::Tiles;
use crate::tui::glyphs::Glyphs;

/// A region's count is written in it at these spacings, so that colour is not all that tells it.
const DIGITS_APART: [usize; 2] = [6, 2];

fn digit(count: usize) -> char {
    char::from_digit(count as u32, 10).unwrap_or('+')
}

/// `None` for one equilibrium or no count, and where there are no colours to draw with.
fn colour(painter: &Painter, count: Option<usize>) -> Option<Color> {
    let several = count.filter(|&count| count > 1 && painter.glyphs != Glyphs::Ascii)?;
    painter.theme.ink(Tiles::ink(several)).fg
}

/// The character for an upper and a lower tile.
fn character(painter: &Painter, counts: [Option<usize>; 2], has_digit: bool) -> (char, Style) {
    let faint = painter.theme.faint;
    let most = counts[0].max(counts[1]);
    match (counts.map(|count| colour(painter, count)), most) {
        (_, None) => (' ', faint),
        (_, Some(..=1)) => (painter.glyphs.pick('·', '.'), faint),
        ([Some(upper), Some(_)], Some(count)) if counts[0] == counts[1] => (
            if has_digit { digit(count) } else { ' ' },
            Style::new().fg(upper).reversed(),
        ),
        ([Some(upper), Some(lower)], _) => ('▀', Style::new().fg(upper).bg(lower)),
        ([Some(upper), None], _) => ('▀', Style::new().fg(upper)),
        ([None, Some(lower)], _) => ('▄', Style::new().fg(lower)),
        ([None, None], Some(count)) => (digit(count), painter.theme.ink(Tiles::ink(count))),
    }
}

pub fn draw(painter: &mut Painter, area: Rect, tiles: &Tiles) {
    let columns = usize::from(area.width);
    let halves = 2 * usize::from(area.height);
    for position in area.positions() {
        let column = usize::from(position.x - area.x);
        let row = usize::from(position.y - area.y);
        let count = |half: usize| {
            let from_bottom = (halves - 1 - half) * tiles.rows() / halves;
            tiles.counts[from_bottom * tiles.columns + column * tiles.columns / columns]
        };
        let has_digit = column % DIGITS_APART[0] == 0 && row % DIGITS_APART[1] == 0;
        let (symbol, style) = character(painter, [2 * row, 2 * row + 1].map(count), has_digit);
        painter.put(position.x, position.y, symbol, style);
    }
}

/// A line takes its tile's colour, and leaves the counts and the edges between tiles as they are.
pub fn overwrite(painter: &mut Painter, position: (u16, u16), symbol: char) {
    let cell = &mut painter.buffer[position];
    if !cell
        .symbol()
        .contains(|c: char| c.is_ascii_digit() || c == '▀' || c == '▄')
    {
        cell.set_char(symbol)
            .set_style(Style::new().not_dim().bold());
    }
}

pub fn legend(painter: &Painter, tiles: &Tiles) -> Vec<Spans> {
    let entry = |count: usize| {
        let (symbol, style) = character(painter, [Some(count); 2], true);
        match count {
            ..=1 => vec![
                plain(" "),
                styled(symbol.to_string().repeat(3), style),
                plain(" one "),
            ],
            _ => vec![plain(" "), styled(format!(" {count} "), style)],
        }
    };
    let mut entries: Vec<Spans> = tiles.distinct().into_iter().map(entry).collect();
    entries.push(vec![plain(" equilibria ")]);
    entries
}
