//! The help screen, drawn from the table of keys.

use ratatui::layout::Constraint::Length;
use ratatui::layout::Rect;

use crate::fluid::ModelParameter;
use crate::sphere::quantity::Quantity;
use crate::text::spelling::to_ascii;
use crate::tui::bindings::GROUPS;
use crate::tui::model::state::State;
use crate::tui::widgets::painter::{Painter, bottom_edge, indent, plain, row, styled};

const COLUMN_WIDTH: u16 = 39;
const KEY_WIDTH: usize = 11;

const INPUTS: [(&str, &str); 4] = [
    ("N", "Gm/(aRT): gravity over heat"),
    ("α", "attraction over heat"),
    ("β", "mean density over packed"),
    ("T_0, V_0", "the case's own T and volume"),
];

const LANDMARKS: [(&str, &str); 8] = [
    ("N_G", "the centre is saturated"),
    ("N_M", "the gas ends, on a spinodal"),
    ("fold", "two equilibria merge"),
    ("transition", "the lowest F changes branch"),
    ("turn", "energy or pressure turns"),
    ("wall", "the liquid just reaches it"),
    ("G, L", "saturated gas and liquid"),
    ("M, M'", "their spinodals"),
];

enum Line {
    Heading(&'static str),
    Entry(String, &'static str),
    Blank,
}

/// Whole groups, each added to the column that is shortest so far.
fn columns(state: &State) -> Vec<Vec<Line>> {
    let keys = |action| {
        let all: Vec<String> = state
            .look
            .keymap
            .keys(action)
            .map(|key| key.to_string())
            .collect();
        let joined = all.join(" ");
        let shown = state
            .look
            .glyphs
            .pick(joined.as_str().into(), to_ascii(&joined));
        if shown.chars().count() < KEY_WIDTH {
            joined
        } else {
            all[0].clone()
        }
    };
    let bindings = GROUPS.iter().map(|group| {
        (
            group.title,
            group
                .bindings
                .iter()
                .map(|binding| Line::Entry(keys(binding.action), binding.help))
                .collect(),
        )
    });
    let defined = |words: &[(&str, &'static str)]| -> Vec<Line> {
        words
            .iter()
            .map(|(word, meaning)| Line::Entry(word.to_string(), meaning))
            .collect()
    };
    let of_models = ModelParameter::all().map(|own| (own.symbol, own.words));
    let entries = Quantity::ALL.iter().map(|quantity| quantity.entry());
    let symbols = entries
        .map(|entry| (entry.symbols[0], entry.words))
        .filter(|(symbol, _)| symbol.chars().count() < KEY_WIDTH);
    let glossary = [
        (
            "Symbols",
            defined(&Vec::from_iter(INPUTS.into_iter().chain(of_models))),
        ),
        ("Quantities", defined(&Vec::from_iter(symbols))),
        ("Landmarks", defined(&LANDMARKS)),
    ];
    let mut columns: Vec<Vec<Line>> = (0..(state.size.width.saturating_sub(2) / COLUMN_WIDTH)
        .clamp(1, 3))
        .map(|_| Vec::new())
        .collect();
    for (title, entries) in bindings.chain(glossary) {
        if let Some(shortest) = columns.iter_mut().min_by_key(|column| column.len()) {
            shortest.extend((!shortest.is_empty()).then_some(Line::Blank));
            shortest.extend([Line::Heading(title)].into_iter().chain(entries));
        }
    }
    columns
}

fn height(columns: &[Vec<Line>]) -> usize {
    columns.iter().map(Vec::len).max().unwrap_or(0)
}

/// How far the help can scroll before its end is in sight.
pub fn scroll_limit(state: &State) -> usize {
    height(&columns(state)).saturating_sub(state.size.height.saturating_sub(4).into())
}

pub fn draw(painter: &mut Painter, body: Rect, state: &State, scrolled: usize) {
    let columns = columns(state);
    let limit = scroll_limit(state);
    let area = body.centered(
        Length(COLUMN_WIDTH * columns.len() as u16 + 2),
        Length(height(&columns) as u16 + 2),
    );
    let inside = painter.panel(area, "Help", true);
    for (index, column) in columns.iter().enumerate() {
        let place = Rect {
            width: COLUMN_WIDTH - 1,
            ..indent(inside, 1 + index * usize::from(COLUMN_WIDTH))
        };
        for (number, line) in column.iter().skip(scrolled.min(limit)).enumerate() {
            match line {
                Line::Heading(title) => {
                    painter.line(row(place, number), &[styled(*title, painter.theme.title)])
                }
                Line::Entry(keys, meaning) => {
                    painter.line(row(place, number), &[styled(keys, painter.theme.key)]);
                    painter.line(indent(row(place, number), KEY_WIDTH), &[plain(*meaning)]);
                }
                Line::Blank => {}
            }
        }
    }
    if scrolled < limit {
        painter.line_right(
            bottom_edge(area),
            &[styled(" ↓ for more ", painter.theme.focus)],
        );
    }
}
