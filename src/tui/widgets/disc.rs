//! A sphere in cross-section, shaded by its density.

use ratatui::layout::Rect;

use super::painter::Painter;
use super::raster::braille;
use crate::figures::figure::Ink;
use crate::tui::glyphs::Glyphs;

/// Bayer's order in which the dots of a 4×4 square fill, so that every shade is even.
const FILLING_ORDER: [[u8; 4]; 4] = [[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]];

#[derive(Clone, Copy)]
pub struct Shade {
    /// From 0 for empty to 1 for full.
    pub depth: f64,
    pub ink: Ink,
}

/// It is round in an area twice as wide as high. `shade` is of a radius from 0 to 1.
pub fn draw(painter: &mut Painter, area: Rect, shade: impl Fn(f64) -> Shade) {
    let dots_across = 2.0 * f64::from(area.width);
    let radius = |[x, y]: [u16; 2]| {
        let across = (f64::from(x) + 0.5) / dots_across - 0.5;
        let down = (f64::from(y) + 0.5) / (4.0 * f64::from(area.height)) - 0.5;
        let eta = 2.0 * (across * across + down * down).sqrt();
        // The four innermost dots show the centre itself, so that no core is too small to see.
        if eta * dots_across < 2.0 { 0.0 } else { eta }
    };
    let wall = 1.0 - 2.0 / dots_across;
    for position in area.positions() {
        let dot = |bit: u16| {
            [
                2 * (position.x - area.x) + bit % 2,
                4 * (position.y - area.y) + bit / 2,
            ]
        };
        let radii = [0, 1, 2, 3, 4, 5, 6, 7].map(|bit| radius(dot(bit)));
        let mean_radius = radii.iter().sum::<f64>() / 8.0;
        let is_inked = |bit: &u16| {
            let [x, y] = dot(*bit).map(usize::from);
            let eta = radii[usize::from(*bit)];
            let threshold = (f64::from(FILLING_ORDER[y % 4][x % 4]) + 0.5) / 16.0;
            eta <= 1.0 && (eta > wall || shade(eta).depth > threshold)
        };
        let Shade { depth, ink } = shade(mean_radius.min(1.0));
        let of_ramp = |ramp: [char; 5]| ramp[(4.0 * depth).round().clamp(0.0, 4.0) as usize];
        let symbol = match painter.glyphs {
            Glyphs::Braille => {
                let dots = (0..8).filter(is_inked).fold(0, |dots, bit| dots | 1 << bit);
                (dots > 0).then(|| braille(dots))
            }
            _ if mean_radius > 1.0 => None,
            Glyphs::Blocks => Some(of_ramp(['·', '░', '▒', '▓', '█'])),
            Glyphs::Ascii => Some(of_ramp(['.', ':', '+', '*', '#'])),
        };
        if let Some(symbol) = symbol {
            painter.put(position.x, position.y, symbol, painter.theme.ink(ink));
        }
    }
}
