//! Lines as dots within character cells.

use crate::figures::figure::{Ink, Series, Stroke};
use crate::tui::glyphs::Glyphs;

#[derive(Clone, Copy)]
struct Cell {
    /// Bit `2·row + column`, from the top left.
    dots: u8,
    pen: Pen,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Pen {
    pub ink: Ink,
    pub stroke: Stroke,
    pub is_muted: bool,
}

impl From<&Series> for Pen {
    fn from(series: &Series) -> Self {
        Self {
            ink: series.ink,
            stroke: series.stroke,
            is_muted: series.is_muted,
        }
    }
}

pub struct Raster {
    glyphs: Glyphs,
    columns: usize,
    rows: usize,
    cells: Vec<Option<Cell>>,
}

/// In ASCII a stroke is told by its character.
pub fn ascii_symbol(stroke: Stroke) -> char {
    match stroke {
        Stroke::Bold => '#',
        Stroke::Solid => '*',
        Stroke::Dashed => '+',
        Stroke::Dotted => '.',
    }
}

/// `dots` has bit `2·row + column` for each, from the top left.
pub fn braille(dots: u8) -> char {
    /// Unicode's bit for each dot.
    const BITS: [u32; 8] = [0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80];
    let inked = (0..8).filter(|bit| dots >> bit & 1 == 1);
    char::from_u32(inked.fold(0x2800, |code, bit| code | BITS[bit])).unwrap_or(' ')
}

impl Raster {
    pub fn new(glyphs: Glyphs, columns: usize, rows: usize) -> Self {
        Self {
            glyphs,
            columns,
            rows,
            cells: vec![None; columns * rows],
        }
    }

    fn dots_per_cell(&self) -> [usize; 2] {
        match self.glyphs {
            Glyphs::Braille => [2, 4],
            Glyphs::Blocks => [1, 2],
            Glyphs::Ascii => [1, 1],
        }
    }

    /// The dot, from the top left, that holds a place in the unit square.
    fn dot(&self, [x, y]: [f64; 2]) -> [usize; 2] {
        let [across, down] = self.dots_per_cell();
        let index =
            |share: f64, count: usize| ((share * count as f64 + 1e-6) as usize).min(count - 1);
        [
            index(x, self.columns * across),
            self.rows * down - 1 - index(y, self.rows * down),
        ]
    }

    /// The column and row that hold a place. Ticks use it too, so they stand where the data does.
    pub fn cell(&self, place: [f64; 2]) -> [usize; 2] {
        let dot = self.dot(place);
        let per_cell = self.dots_per_cell();
        [dot[0] / per_cell[0], dot[1] / per_cell[1]]
    }

    /// A cell has one ink, so it shows only the last line to cross it.
    pub fn draw(&mut self, line: &[[f64; 2]], pen: Pen) {
        let mut travelled = 0;
        let mut last = None;
        let mut corners: Vec<[usize; 2]> = line.iter().map(|&place| self.dot(place)).collect();
        corners.dedup();
        // A line within one dot still inks it.
        for ends in corners
            .iter()
            .zip(&corners[usize::from(corners.len() > 1)..])
        {
            let [from, to] = [ends.0, ends.1].map(|dot| dot.map(|index| index as f64));
            let steps = (to[0] - from[0]).abs().max((to[1] - from[1]).abs()) as usize;
            for step in 0..=steps {
                let dot = [0, 1].map(|k| {
                    (from[k] + (to[k] - from[k]) * step as f64 / steps.max(1) as f64).round()
                        as usize
                });
                if last.replace(dot) != Some(dot) {
                    self.plot(dot, travelled, pen);
                    travelled += 1;
                }
            }
        }
    }

    fn plot(&mut self, [x, y]: [usize; 2], travelled: usize, pen: Pen) {
        let stroke = pen.stroke;
        let is_inked = match (self.glyphs, stroke) {
            (Glyphs::Braille, Stroke::Dashed) => travelled % 6 < 4,
            (Glyphs::Braille, Stroke::Dotted) => travelled.is_multiple_of(2),
            (Glyphs::Blocks, Stroke::Dashed) => travelled % 3 < 2,
            _ => true,
        };
        if !is_inked {
            return;
        }
        let [across, down] = self.dots_per_cell();
        let thickness = if stroke == Stroke::Bold {
            [across, down.min(2)]
        } else {
            [1, 1]
        };
        let cell = &mut self.cells[y / down * self.columns + x / across];
        let mut dots = cell
            .filter(|cell| cell.pen.ink == pen.ink)
            .map_or(0, |cell| cell.dots);
        for (i, j) in (0..thickness[0]).flat_map(|i| (0..thickness[1]).map(move |j| (i, j))) {
            dots |= 1 << (2 * ((y % down) ^ j) + ((x % across) ^ i));
        }
        *cell = Some(Cell { dots, pen });
    }

    pub fn symbol(&self, column: usize, row: usize) -> Option<(char, Pen)> {
        let Cell { dots, pen } = self.cells[row * self.columns + column]?;
        let stroke = pen.stroke;
        let symbol = match (self.glyphs, dots) {
            (Glyphs::Braille, _) => braille(dots),
            (Glyphs::Ascii, _) => ascii_symbol(stroke),
            _ if stroke == Stroke::Dotted => '·',
            (_, 0b001) => '▀',
            (_, 0b100) => '▄',
            _ => '█',
        };
        Some((symbol, pen))
    }
}
