//! The search, the help and the presets: one list, with the selected item in full below it.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Margin, Rect};

use super::form::text_field;
use crate::tui::model::catalogue::{Command, Item};
use crate::tui::model::search::{Scope, Search};
use crate::tui::widgets::painter::{Painter, bottom_edge, indent, plain, row, styled};
use crate::tui::widgets::table::highlight;

/// A wider line is hard to read.
const WIDTH: u16 = 110;

const INTRODUCTION: &str = "isosphere finds the equilibria of a sphere of fluid that has one temperature \
    throughout and is drawn together by its own gravity. It says which of them are stable. The keys are \
    listed below, and after them the charts, presets and terms.";

enum Line<'a> {
    Heading(&'a str),
    /// With its index among those that were found.
    Item(usize, &'a Item),
}

/// Until something is typed, the items stand under their groups.
fn lines<'a>(found: &[&'a Item], is_grouped: bool) -> Vec<Line<'a>> {
    let mut lines = Vec::new();
    for (index, item) in found.iter().enumerate() {
        let starts_group = index == 0 || found[index - 1].group != item.group;
        lines.extend((is_grouped && starts_group).then_some(Line::Heading(item.group)));
        lines.push(Line::Item(index, item));
    }
    lines
}

fn in_full(item: &Item) -> String {
    match item.command {
        Command::Load(preset) => preset
            .case()
            .map_or(String::new(), |case| case.to_digits(6)),
        Command::Act(_) if !item.name.is_empty() => format!(
            "Enter does this now. Next time, you can just press {}",
            item.name.replace(' ', " or ")
        ),
        _ => format!("{}: {}", item.name, item.words),
    }
}

pub fn draw(painter: &mut Painter, body: Rect, search: &Search) {
    let theme = painter.theme;
    let area = body.centered(Length(WIDTH), Fill(1));
    let title = match search.scope {
        Scope::Everything => "Search the keys, charts, presets and terms",
        Scope::Help => "Help",
        Scope::Presets => "Presets",
        Scope::Models => "Pick a model",
        Scope::Units => "Pick a unit",
    };
    let inside = painter.panel(area, title, true);
    let text = |area: Rect| area.inner(Margin::new(1, 0));
    let is_browsing = search.query.text().is_empty();
    let introduction = match search.scope == Scope::Help && is_browsing {
        true => painter.paragraph(text(inside), INTRODUCTION, Default::default()) + 1,
        false => 0,
    };
    let [_, query, list, _, selected] = Layout::vertical([
        Length(introduction as u16),
        Length(1),
        Fill(1),
        Length(1),
        Length(2),
    ])
    .areas(inside);
    painter.line(text(query), &[styled("Search for:", theme.focus)]);
    text_field(painter, indent(text(query), 12), &search.query);

    let found = search.found();
    let Some(item) = found.get(search.index) else {
        return painter.centred(
            list,
            "Nothing has these words. Try fewer, or others.",
            theme.faint,
        );
    };
    painter.paragraph(text(selected), &in_full(item), theme.focus);
    let lines = lines(&found, is_browsing);
    let place = lines
        .iter()
        .position(|line| matches!(line, Line::Item(index, _) if *index == search.index));
    let height = usize::from(list.height);
    let first = place
        .unwrap_or(0)
        .saturating_sub(height / 2)
        .min(lines.len().saturating_sub(height));
    let shown = &lines[first..lines.len().min(first + height)];
    let width = |line: &Line| match line {
        Line::Item(_, item) => painter.width(&[plain(&item.name)]),
        Line::Heading(_) => 0,
    };
    let name_width = shown.iter().map(width).max().unwrap_or(0).max(8);
    for (number, line) in shown.iter().enumerate() {
        let place = row(list, number);
        match line {
            Line::Heading(title) => painter.line(indent(place, 1), &[styled(*title, theme.title)]),
            Line::Item(index, item) => {
                painter.line(indent(place, 2), &[styled(&item.name, theme.key)]);
                painter.line(indent(place, name_width + 4), &[plain(&item.words)]);
                if *index == search.index {
                    highlight(painter, place);
                }
            }
        }
    }
    let count = format!(" {} of {} ", search.index + 1, found.len());
    painter.line_right(bottom_edge(area), &[styled(count, theme.faint)]);
}
