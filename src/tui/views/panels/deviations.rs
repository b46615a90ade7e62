//! The matrix of deviations between the schemes.

use ratatui::layout::{Margin, Rect};

use crate::figures::agreement::letter;
use crate::figures::figure::Ink;
use crate::schemes::scheme::Scheme;
use crate::tui::model::state::State;
use crate::tui::widgets::painter::{Painter, plain, row, styled};
use crate::tui::widgets::table::{self, Column};

pub fn draw(painter: &mut Painter, area: Rect, state: &State) {
    let inside = painter.panel(area, "Deviations", false);
    let theme = painter.theme;
    let Some(comparison) = &state.results.answer.comparison else {
        return;
    };
    let cell =
        |a: Scheme, b: Scheme| match comparison.between(a as usize, b as usize, state.selected()) {
            Some(0.0) => plain("0"),
            Some(deviation) if deviation > comparison.within() => {
                styled(format!("{deviation:.0e}"), theme.error.underlined())
            }
            Some(deviation) => plain(format!("{deviation:.0e}")),
            None => styled("–", theme.faint),
        };
    let names = Column::text(
        "",
        0,
        Scheme::ALL.iter().map(|&scheme| {
            vec![styled(
                letter(scheme),
                theme.ink(Ink::Colour(scheme as usize)).bold(),
            )]
        }),
    );
    let columns = Scheme::ALL
        .iter()
        .map(|&b| Column::numbers(letter(b), 0, Scheme::ALL.iter().map(|&a| vec![cell(a, b)])));
    table::draw(
        painter,
        inside,
        [names].into_iter().chain(columns).collect(),
        None,
    );
    let rest = Rect {
        height: inside.height.saturating_sub(7),
        ..row(inside, 7)
    };
    painter.paragraph(
        rest.inner(Margin::new(1, 0)),
        "Each is the largest relative difference between two.",
        theme.faint,
    );
}
