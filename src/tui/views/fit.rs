//! View 7: the sphere over a table of measurements, and its fit.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Margin, Rect};
use ratatui::style::Style;

use super::panels::{figures, parameters, sidebar};
use crate::fitting::fitted::Fit;
use crate::question::work::Slot;
use crate::tui::bindings::Action;
use crate::tui::model::measured::naming_fields;
use crate::tui::model::row::Row;
use crate::tui::model::state::State;
use crate::tui::widgets::painter::{Painter, bottom_edge, plain, row, styled};

/// From this width the sentence needs two rows, and the values have a column of their own.
const WIDE: u16 = 120;
/// Of that column.
const FOR_VALUES: u16 = 48;

pub fn draw(painter: &mut Painter, area: Rect, state: &State) {
    let key = |action| state.look.keymap.label(action);
    let Some(table) = &state.table else {
        let inside = painter.panel(area, "Fit", false);
        let words = format!(
            "Press {} to open a table of your own measurements. It may be a cloud's column density or extinction, a galaxy's rotation curve, or a density profile.",
            key(Action::Table)
        );
        return painter.centred(inside, &words, Style::new());
    };
    let shown = state.matched().and_then(|own| own.fit.as_ref());
    let fitted = table.fit_of(&state.scenario);
    let (sentence, style) = match (fitted, state.matched()) {
        _ if table.asked.is_some() => (
            format!("Fitting… Press {} to stop.", key(Action::Cancel)),
            painter.theme.warning,
        ),
        (Some(fit), _) => (fit.sentence(), painter.theme.title),
        (None, Some(matched)) if state.failure(Slot::Match).is_none() => (
            format!(
                "{} Press {} to fit it.",
                matched.caption(),
                key(Action::Fit)
            ),
            Style::new(),
        ),
        (None, _) => (
            format!("Press {} to fit a sphere to the points.", key(Action::Fit)),
            Style::new(),
        ),
    };
    // A fixed height keeps the chart still.
    let rows = if area.width < WIDE { 3 } else { 2 };
    let [top, rest] = Layout::vertical([Length(rows), Fill(1)]).areas(area);
    painter.paragraph(top.inner(Margin::new(1, 0)), &sentence, style);
    if state.display.full_screen {
        return figures::draw(painter, rest, state, 1);
    }

    let side = if area.width < WIDE {
        sidebar::width(area)
    } else {
        FOR_VALUES
    };
    let [left, right] = Layout::horizontal([Length(side), Fill(1)]).areas(rest);
    let needed = Row::all(&state.scenario).len() as u16 + 1;
    let [above, below] =
        Layout::vertical([Length(needed.min(left.height * 3 / 5)), Fill(1)]).areas(left);
    parameters::draw(
        painter,
        Rect {
            height: above.height + 1,
            ..above
        },
        state,
    );
    let inside = painter.panel(below, "Fit", false).inner(Margin::new(1, 0));
    painter.join_to_panel_above(below);
    let room = if area.width < WIDE { 0 } else { inside.height };
    match fitted.or(shown) {
        Some(fit) if room > 0 => {
            let is_whole = values_and_notes(painter, inside, fit, 0);
            if !is_whole {
                say_on_border(
                    painter,
                    below,
                    format!(" {} shows the rest ", key(Action::MoreDetail)),
                );
            }
        }
        Some(fit) => in_brief(painter, inside, fit, &key(Action::MoreDetail)),
        None => {}
    }
    match fitted.or(shown).filter(|_| state.display.is_detailed) {
        Some(fit) => {
            let place = if room > 0 { right } else { rest };
            let title = format!(
                "Every value · {} shows the chart again",
                key(Action::MoreDetail)
            );
            let inside = painter.panel(place, &title, true).inner(Margin::new(1, 0));
            if !values_and_notes(painter, inside, fit, table.scrolled) {
                say_on_border(
                    painter,
                    place,
                    format!(" {} shows more ", key(Action::Down)),
                );
            }
        }
        None => figures::draw(painter, right, state, 1),
    }
}

fn say_on_border(painter: &mut Painter, panel: Rect, words: String) {
    painter.line_right(bottom_edge(panel), &[styled(words, painter.theme.warning)]);
}

/// For a narrow column, beside a sentence that has the chief values.
fn in_brief(painter: &mut Painter, area: Rect, fit: &Fit, key: &str) {
    let quality = fit.chi_squared_in_words();
    let used = painter.paragraph(area, &quality, Style::new()) as u16;
    let (hint, style) = match fit.doubts().len() {
        _ if fit.is_given => return,
        0 => (
            format!("{key} lists every value, with notes."),
            painter.theme.faint,
        ),
        1 => (
            format!("{key} lists every value, and a warning."),
            painter.theme.warning,
        ),
        count => (
            format!("{key} lists every value, and {count} warnings."),
            painter.theme.warning,
        ),
    };
    let [_, rest] = Layout::vertical([Length(used), Fill(1)]).areas(area);
    painter.paragraph(rest, &hint, style);
}

/// From the value or the note of this index on. It says whether they all had room.
fn values_and_notes(painter: &mut Painter, area: Rect, fit: &Fit, first: usize) -> bool {
    let values = fit.values.iter().skip(first);
    let list = Rect {
        width: area.width.min(FOR_VALUES),
        ..area
    };
    let mut used = values.len();
    for (index, &(name, own)) in values.enumerate() {
        painter.line(row(list, index), &[plain(name.words())]);
        painter.line_right(
            row(list, index),
            &[plain(format!(" {}", fit.amount(name, own)))],
        );
    }
    let doubts = fit.doubts().len() * usize::from(!fit.is_given);
    let quality = format!("It has {}.", fit.chi_squared_in_words());
    let notes = [quality].into_iter().chain(fit.own_notes()).enumerate();
    for (index, note) in notes.skip(first.saturating_sub(fit.values.len())) {
        let style = match index {
            0 => Style::new(),
            _ if index <= doubts => painter.theme.warning,
            _ => painter.theme.faint,
        };
        let [_, rest] = Layout::vertical([Length(used as u16), Fill(1)]).areas(area);
        used += painter.paragraph(rest, &naming_fields(&note), style);
    }
    used <= area.height.into()
}
