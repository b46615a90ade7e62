//! A form, with the reason for a refusal right under its fields.

use ratatui::layout::Constraint::Length;
use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use unicode_width::UnicodeWidthStr;

use crate::fluid::formula::EXAMPLES;
use crate::input::key::{Entry, Group, Key, Kind};
use crate::tui::model::dialog::{Field, Form, Purpose};
use crate::tui::model::parameter::{FORMULA, Parameter};
use crate::tui::model::state::State;
use crate::tui::model::view::View;
use crate::tui::widgets::painter::{Painter, indent, plain, row, styled};

fn title_and_hint(state: &State, form: &Form) -> (String, String) {
    match form.purpose {
        Purpose::Edit(parameter) if parameter == FORMULA => (
            "Your own fluid".into(),
            "Type Z = p/(ρRT), which is 1 at y = 0, or the residual Helmholtz energy f over RT, which is 0 \
             there. Use y = βξ and t = α/β, with + - * / ^, ln, exp and sqrt. ↑ and ↓ pick an example:"
                .into(),
        ),
        Purpose::Edit(parameter) => (
            format!("Edit {}", match parameter.entry() {
                Entry { group: Group::Observed, label, .. } => label,
                entry => entry.symbol,
            }),
            state.inputs().hint(parameter),
        ),
        Purpose::Export => (
            format!("Export the {} view", state.view.title()),
            match form.index {
                0 => "End it in .csv or .json for the data, .svg for the chart",
                _ => "For CSV: any quantities or inputs, such as eta,xi,N. Leave it empty for the usual ones",
            }.into(),
        ),
        Purpose::Save => (
            "Save the case".into(),
            "A small TOML file, which any command takes as its case".into(),
        ),
        Purpose::Open => ("Open a case".into(), "A TOML file".into()),
        Purpose::Gas => {
            let key = form.fields[form.index].key.unwrap_or(Key::Gas);
            let Entry { help, kind, .. } = key.entry();
            let hint = match kind {
                Kind::Measured(dimension) => format!("{help}. Units: {}", dimension.choices()),
                _ if key == Key::Gas => {
                    "Type a name or a formula, or step through the list with ← and →. For your \
                    own gas, give its molar mass, and a and b or Tc and pc."
                        .into()
                }
                _ => help.into(),
            };
            ("Real gas".into(), hint)
        }
    }
}

pub fn draw(painter: &mut Painter, body: Rect, state: &State, form: &Form) {
    let (title, hint) = title_and_hint(state, form);
    let theme = painter.theme;
    let is_formula = form.purpose == Purpose::Edit(FORMULA);
    let width = body.width.min(match form.purpose {
        _ if is_formula => 76,
        Purpose::Edit(_) => 48,
        Purpose::Gas => 78,
        _ => 62,
    });
    let mut remarks: Vec<_> = match &form.error {
        Some(error) => painter
            .wrap(error, width - 4)
            .into_iter()
            .map(|line| styled(line, theme.error))
            .collect(),
        None => painter
            .wrap(&hint, width - 4)
            .into_iter()
            .map(|line| styled(line, theme.faint))
            .collect(),
    };
    if is_formula {
        // The help stays in view beside an error.
        if form.error.is_some() {
            remarks.resize(remarks.len().max(2), plain(""));
            remarks.extend(
                painter
                    .wrap(&hint, width - 4)
                    .into_iter()
                    .map(|line| styled(line, theme.faint)),
            );
        }
        remarks.extend(EXAMPLES.iter().map(|example| {
            let style = if example.text == form.fields[0].text() {
                theme.focus
            } else {
                Style::new()
            };
            styled(
                format!(
                    "  {:15}{} = {}",
                    example.name,
                    example.form.parameter().symbol,
                    example.text
                ),
                style,
            )
        }));
    }
    if is_formula || form.purpose == Purpose::Gas {
        // The form keeps its height as the hint and the preview change.
        let mut preview = painter.wrap(form.preview.as_deref().unwrap_or_default(), width - 4);
        preview.resize(if form.error.is_some() { 0 } else { 2 }, String::new());
        remarks.splice(
            ..0,
            preview.into_iter().map(|line| styled(line, theme.good)),
        );
        remarks.resize(remarks.len().max(4), plain(""));
    }
    let height = (form.fields.len() + remarks.len() + 2).min(body.height.into()) as u16;
    let area = match form.purpose {
        // Over the parameter's own row.
        Purpose::Edit(parameter)
            if !is_formula && matches!(state.view, View::Solve | View::Isotherm) =>
        {
            let rows = Parameter::rows(&state.scenario);
            let index = rows.iter().position(|&row| row == parameter).unwrap_or(0);
            Rect::new(body.x, body.y + index as u16, width, height).clamp(body)
        }
        _ => body.centered(Length(width), Length(height)),
    };
    let inside = painter.panel(area, &title, true).inner(Margin::new(1, 0));
    let label_width = form
        .fields
        .iter()
        .map(|field| painter.spell(field.label).width())
        .max()
        .unwrap_or(0)
        + 2;
    for (index, field) in form.fields.iter().enumerate() {
        painter.line(
            row(inside, index),
            &[styled(
                field.label,
                if index == form.index {
                    theme.focus
                } else {
                    theme.faint
                },
            )],
        );
        text_field(
            painter,
            indent(row(inside, index), label_width),
            field,
            index == form.index,
        );
    }
    remarks.into_iter().enumerate().for_each(|(index, remark)| {
        painter.line(row(inside, form.fields.len() + index), &[remark])
    });
}

fn text_field(painter: &mut Painter, area: Rect, field: &Field, is_current: bool) {
    let text = field.input.value();
    if !is_current {
        return painter.line(area, &[plain(text)]);
    }
    let letters: Vec<char> = text.chars().chain([' ']).collect();
    let cursor = field.input.cursor().min(letters.len() - 1);
    let piece = |from: usize, to: usize| letters[from..to].iter().collect::<String>();
    // A long text scrolls to keep the cursor in sight.
    let fits =
        |start: &usize| painter.spell(&piece(*start, cursor + 1)).width() <= area.width.into();
    let start = (cursor.saturating_sub(area.width.into())..cursor)
        .find(fits)
        .unwrap_or(cursor);
    let around = if field.is_selected {
        painter.theme.selection
    } else {
        Default::default()
    };
    painter.line(
        area,
        &[
            styled(piece(start, cursor), around),
            styled(piece(cursor, cursor + 1), painter.theme.selection),
            plain(piece(cursor + 1, letters.len()).trim_end()),
        ],
    );
}
