//! The Parameters panel.

use ratatui::layout::{Margin, Rect};
use unicode_width::UnicodeWidthStr;

use super::list::{entry, room_beside};
use crate::text::number::brief;
use crate::tui::model::parameter::Parameter;
use crate::tui::model::row::Row;
use crate::tui::model::state::State;
use crate::tui::model::view::Panel;
use crate::tui::widgets::painter::{Painter, plain, row};
use crate::tui::widgets::table::highlight;

pub fn draw(painter: &mut Painter, area: Rect, state: &State) {
    let has_focus = state.panel == Panel::Parameters;
    let inside = painter.panel(area, "Parameters", has_focus);
    let rows = Row::all(&state.scenario);
    let selected = rows.iter().position(|&row| row == state.row()).unwrap_or(0);
    let first = selected.saturating_sub(usize::from(inside.height).saturating_sub(1));
    for (index, &own) in rows.iter().enumerate().skip(first) {
        let line = row(inside, index - first);
        let room = |name: &str| room_beside(painter, line, name);
        let fits = |name: &str, text: &str| painter.spell(text).width() <= room(name);
        let (name, mut text) = match own {
            Row::Input(input) if input.is_formula() => {
                let name = state.name_of(own);
                (name, shortened(state.inputs().text(input), room(name)))
            }
            _ => {
                let mut ways = ways_to_write(own, state).into_iter();
                let last = ways.clone().next_back().unwrap_or_default();
                ways.find(|(name, text)| fits(name, text)).unwrap_or(last)
            }
        };
        let is_selected = has_focus && index == selected;
        // They show that the arrows adjust it.
        let with_arrows = format!("◂ {text} ▸");
        if is_selected && fits(name, &with_arrows) {
            text = with_arrows;
        }
        entry(painter, line, "", &text);
        painter.line(line.inner(Margin::new(1, 0)), &[plain(name)]);
        if is_selected {
            highlight(painter, line);
        }
    }
}

/// A row's name and value, from the fullest to the shortest. A long number is rounded, never cut: its
/// exponent comes last.
fn ways_to_write(row: Row, state: &State) -> Vec<(&'static str, String)> {
    /// With fewer, the word gives way to the symbol.
    const FEWEST_DIGITS: usize = 4;
    let name = state.name_of(row);
    let Row::Input(input) = row else {
        return vec![(name, state.held().name().into())];
    };
    let inputs = state.inputs();
    let Some(value) = inputs
        .number(input)
        .filter(|_| input != Parameter::Tolerance)
    else {
        return vec![(name, inputs.text(input))];
    };
    let with = |name, digits| (name, brief(value, digits) + &inputs.symbol(input));
    let in_words = (FEWEST_DIGITS..=state.digits())
        .rev()
        .map(|digits| with(name, digits));
    let by_symbol = (1..=state.digits())
        .rev()
        .map(|digits| with(input.entry().symbol, digits));
    in_words.chain(by_symbol).collect()
}

fn shortened(formula: String, room: usize) -> String {
    if formula.chars().count() <= room {
        return formula;
    }
    let tight: String = formula.chars().filter(|&c| c != ' ').collect();
    match tight.chars().count() <= room {
        true => tight,
        false => tight
            .chars()
            .take(room.saturating_sub(1))
            .chain(['…'])
            .collect(),
    }
}
