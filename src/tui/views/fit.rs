//! View 7: the sphere over a table of measurements, and its fit.

use ratatui::layout::Constraint::{Fill, Length, Max};
use ratatui::layout::{Layout, Margin, Rect};
use ratatui::style::Style;
use unicode_width::UnicodeWidthStr;

use super::panels::{figures, parameters, sidebar};
use crate::fitting::fitted::Fit;
use crate::question::work::Slot;
use crate::tui::bindings::Action;
use crate::tui::model::row::Row;
use crate::tui::model::state::State;
use crate::tui::widgets::painter::{Painter, plain, row};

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
        Some(fit) if room > 0 => values_and_notes(painter, inside, fit),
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
            values_and_notes(painter, inside, fit);
        }
        None => figures::draw(painter, right, state, 1),
    }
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

/// The values stand in two columns where there is room for that.
fn values_and_notes(painter: &mut Painter, area: Rect, fit: &Fit) {
    const GAP: u16 = 3;

    let pairs = Vec::from_iter(
        fit.values
            .iter()
            .map(|&(name, own)| (name.words(), fit.amount(name, own))),
    );
    let needed = |(name, amount): &(String, String)| (name.width() + 2 + amount.width()) as u16;
    let widest = pairs.iter().map(needed).max().unwrap_or(0);
    let count = if 2 * widest + GAP <= area.width { 2 } else { 1 };
    let columns = Layout::horizontal(vec![Max(widest); count])
        .spacing(GAP)
        .split(area);
    let rows = pairs.len().div_ceil(count);
    for (index, (name, amount)) in pairs.into_iter().enumerate() {
        let line = row(columns[index / rows], index % rows);
        painter.line(line, &[plain(name)]);
        painter.line_right(line, &[plain(format!(" {amount}"))]);
    }
    let doubts = fit.doubts().len() * usize::from(!fit.is_given);
    let quality = format!("It has {}.", fit.chi_squared_in_words());
    let mut used = rows;
    for (index, note) in [quality].into_iter().chain(fit.own_notes()).enumerate() {
        let style = match index {
            0 => Style::new(),
            _ if index <= doubts => painter.theme.warning,
            _ => painter.theme.faint,
        };
        let [_, rest] = Layout::vertical([Length(used as u16), Fill(1)]).areas(area);
        used += painter.paragraph(rest, &note.replace("--", ""), style);
    }
}
