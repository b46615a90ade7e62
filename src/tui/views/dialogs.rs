//! Whatever is open on top of the view.

use ratatui::layout::Constraint::Length;
use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;

use super::{form, search};
use crate::input::reading::shown;
use crate::tui::model::dialog::Dialog;
use crate::tui::model::state::State;
use crate::tui::widgets::painter::{Painter, row, styled};

const WIDTH: u16 = 80;

pub fn draw(painter: &mut Painter, body: Rect, state: &State) {
    let theme = painter.theme;
    match &state.dialog {
        None => {}
        Some(Dialog::Search(open)) => search::draw(painter, body, open),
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
