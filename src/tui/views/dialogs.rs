//! Whatever is open on top of the view.

use ratatui::layout::Constraint::Length;
use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;

use super::{form, help};
use crate::input::reading::shown;
use crate::literature::presets::PRESETS;
use crate::tui::model::dialog::Dialog;
use crate::tui::model::state::State;
use crate::tui::widgets::painter::{Painter, bottom_edge, indent, plain, row, styled};
use crate::tui::widgets::table::{self, Column};

const WIDTH: u16 = 80;

pub fn draw(painter: &mut Painter, body: Rect, state: &State) {
    let theme = painter.theme;
    match &state.dialog {
        None => {}
        Some(Dialog::Help { scrolled }) => help::draw(painter, body, state, *scrolled),
        Some(Dialog::Presets { index }) => presets(painter, body, *index),
        Some(Dialog::Form(open)) => form::draw(painter, body, state, open),
        Some(Dialog::Overwrite { file, .. }) => {
            message(
                painter,
                body,
                "Overwrite?",
                &[(
                    &format!("{} already exists. Overwrite it? (y/n)", shown(&file.path)),
                    theme.warning,
                )],
            );
        }
        Some(Dialog::Command {
            without_terminal,
            dashboard,
        }) => {
            let paragraphs = [
                (
                    "This chart and its numbers (offered to your clipboard):",
                    theme.faint,
                ),
                (without_terminal, theme.title),
                ("", theme.faint),
                ("This screen again:", theme.faint),
                (dashboard, Style::new()),
            ];
            message(painter, body, "Command line", &paragraphs);
        }
    }
}

fn message(painter: &mut Painter, body: Rect, title: &str, paragraphs: &[(&str, Style)]) {
    let width = body.width.min(WIDTH.max(body.width * 3 / 4));
    let lines: Vec<_> = paragraphs
        .iter()
        .flat_map(|&(text, style)| {
            painter
                .wrap(text, width - 4)
                .into_iter()
                .map(move |line| styled(line, style))
        })
        .collect();
    let inside = painter
        .panel(
            body.centered(Length(width), Length(lines.len() as u16 + 2)),
            title,
            true,
        )
        .inner(Margin::new(1, 0));
    lines
        .into_iter()
        .enumerate()
        .for_each(|(index, line)| painter.line(row(inside, index), &[line]));
}

fn presets(painter: &mut Painter, body: Rect, index: usize) {
    let area = body.centered(Length(WIDTH), Length(PRESETS.len() as u16 + 3));
    let inside = painter.panel(
        area,
        &format!("Presets · {} of {}", index + 1, PRESETS.len()),
        true,
    );
    let columns = vec![
        Column::text(
            "name",
            0,
            PRESETS
                .iter()
                .map(|preset| vec![styled(preset.name, painter.theme.key)]),
        ),
        Column::text(
            "shows",
            1,
            PRESETS.iter().map(|preset| vec![plain(preset.shows)]),
        ),
    ];
    table::draw(painter, inside, columns, Some(index));
    if let Ok(case) = PRESETS[index].case() {
        painter.line(indent(bottom_edge(area), 1), &[plain(format!(" {case} "))]);
    }
}
