//! A form, with the reason for a refusal right under its fields.

use ratatui::layout::Constraint::Length;
use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use unicode_width::UnicodeWidthStr;

use crate::asking::{Command, Flag};
use crate::fitting::settings::Setting;
use crate::fluid::Model;
use crate::fluid::formula::EXAMPLES;
use crate::input::key::{Entry, Key, Kind};
use crate::sphere::held::Held;
use crate::text::quantity::number_and_unit;
use crate::text::units::Dimension;
use crate::tui::model::dialog::{Form, Purpose};
use crate::tui::model::field::{Field, Origin};
use crate::tui::model::measured::{FIELDS, Given};
use crate::tui::model::parameter::FORMULA;
use crate::tui::model::row::Row;
use crate::tui::model::state::State;
use crate::tui::model::view::View;
use crate::tui::widgets::painter::{Painter, indent, plain, row, styled};

/// As much of the gas form as the smallest usual screen has room for.
const TALLEST: u16 = 22;

fn title_and_hint(state: &State, form: &Form) -> (String, String) {
    match form.purpose {
        Purpose::Edit(parameter) if parameter == FORMULA => (
            "Your own fluid".into(),
            "Type Z = p/(ρRT), or else the residual Helmholtz energy f over RT. Write it in the density \
             y = βξ and in t = α/β, which goes as 1/T, with + - * / ^, ln, exp and sqrt. ↑ and ↓ pick an example:"
                .into(),
        ),
        Purpose::Edit(parameter) => (
            format!("Type the {}", state.name_of(Row::Input(parameter))),
            state.inputs().hint(parameter),
        ),
        Purpose::Export => (
            format!("Export the {} view", state.view.title()),
            match form.index {
                0 => "End it in .svg for the chart, or in .plain.svg for a paper, without a title or caption. .ecsv gives a table in the units that are shown, and .csv or .json give pure numbers and SI units",
                _ => "For CSV: any quantities or inputs, such as eta,xi,N. Leave it empty for the usual ones",
            }.into(),
        ),
        Purpose::Save => (
            "Save the case".into(),
            "A small TOML file, which any command takes as its case".into(),
        ),
        Purpose::Open => ("Open a case".into(), "A TOML file".into()),
        Purpose::Table => ("Open a table of measurements".into(), on_table_field(form.index)),
        Purpose::Background => ("The background".into(), on_background_field(state, &form.fields[form.index])),
        Purpose::Gas => ("State a sphere in real units".into(), on_gas_field(&form.fields[form.index])),
    }
}

/// The help of the flag that says the same.
fn on_table_field(index: usize) -> String {
    let help = |wanted: Setting| {
        let flag = Command::Fit
            .flags()
            .find(|own| own.setting() == Some(wanted));
        flag.map_or(String::new(), |own| own.help(Command::Fit))
    };
    match index.checked_sub(1).map(|index| FIELDS[index].0) {
        None => format!("{}. The other fields may stay empty.", Flag::Data.help(Command::Fit)),
        Some(Given::Input(Key::Temperature)) => {
            "Such as 16K. With a molar mass and a distance, it gives a cloud's mass. If it is empty, it is fitted where the data can tell it".into()
        }
        Some(Given::Input(_)) => {
            "The mean mass of a particle of a perfect gas, such as 2.33u. If it is empty, a sphere in real units keeps its own gas and model".into()
        }
        Some(Given::Setting(own @ Setting::NoContraction)) => format!("Type yes or no. {}", help(own)),
        Some(Given::Setting(own @ Setting::Free)) => {
            format!("{}. If you name an input of the sphere, its others stay as they are", help(own))
        }
        // A shell needs the quotes around an example, and a field does not.
        Some(Given::Setting(own)) => help(own).replace(" '", " ").replace(")'", ")").trim_end_matches('\'').into(),
    }
}

fn on_background_field(state: &State, field: &Field) -> String {
    match field.key {
        Some(key) if key != Key::Background && state.scenario.physical.is_none() => {
            state.explanation_of(Row::Input(key)).into()
        }
        _ => on_gas_field(field),
    }
}

fn on_gas_field(field: &Field) -> String {
    let text = field.text();
    match field.key.map(|key| (key, key.entry())) {
        Some((Key::Gas, _)) => {
            "Type a name or a formula, such as CO2, or step through the list with ← and →. \
            For your own gas, type the mass of a particle, such as 2.33 u or 50 keV. With a sound speed it may be empty."
                .into()
        }
        Some((Key::Model, _)) => {
            let summary = text
                .parse()
                .map_or("", |model: Model| model.description().summary);
            format!("{summary} Pick another with ← and →.")
                .trim()
                .into()
        }
        Some((Key::Background, _)) => {
            "A fixed mass around the centre, which pulls on the fluid. Pick its shape or none with ← and →, \
            or type the file of a table with a radius and a circular_speed or an enclosed_mass."
                .into()
        }
        Some((Key::Radius, _)) => format!(
            "Such as 60km. If it is what you want to find, leave it: the Curves view shows every radius. Units: {}",
            Dimension::Length.choices()
        ),
        Some((
            _,
            Entry {
                help,
                kind: Kind::Measured(dimension),
                ..
            },
        )) => format!("{help}. Units: {}", dimension.choices()),
        Some((_, entry)) => entry.help.into(),
        None => format!(
            "{} Pick another with ← and →.",
            text.parse().map_or("", Held::meaning)
        )
        .trim()
        .into(),
    }
}

/// Where a value of the gas form came from.
fn origin_in_words(field: &Field) -> String {
    let si_unit = field.key.and_then(Key::dimension).map(Dimension::si_unit);
    let is_bare = number_and_unit(field.text()).is_ok_and(|(_, unit)| unit.is_empty());
    match (field.origin, si_unit) {
        _ if field.text().is_empty() => field
            .follows
            .as_ref()
            .map_or("", |_| "follows from the rest")
            .into(),
        (Origin::Typed, Some(unit)) if is_bare => format!("typed, and read in {unit}"),
        (Origin::Typed, _) => "typed".into(),
        (Origin::Case, _) => "as before".into(),
        (Origin::Example, _) => "an example".into(),
        (Origin::Suggested, _) => "suggested".into(),
    }
}

pub fn draw(painter: &mut Painter, body: Rect, state: &State, form: &Form) {
    let (title, hint) = title_and_hint(state, form);
    let theme = painter.theme;
    let is_formula = form.purpose == Purpose::Edit(FORMULA);
    let width = body.width.min(match form.purpose {
        _ if is_formula => 80,
        Purpose::Edit(_) => 48,
        Purpose::Gas | Purpose::Table => 80,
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
            remarks.resize(remarks.len().max(3), plain(""));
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
        let (preview, style) = match &form.preview {
            Some(Ok(preview)) => (preview.as_str(), theme.good),
            Some(Err(doubt)) => (doubt.as_str(), theme.warning),
            None => ("", theme.faint),
        };
        let mut preview = painter.wrap(preview, width - 4);
        // What a formula means may take two lines, and its critical point follows.
        let lines = if is_formula { 3 } else { 2 };
        preview.resize(if form.error.is_some() { 0 } else { lines }, String::new());
        remarks.splice(..0, preview.into_iter().map(|line| styled(line, style)));
        remarks.resize(remarks.len().max(4), plain(""));
    }
    if form.purpose == Purpose::Table {
        remarks.insert(0, plain(""));
        remarks.resize(remarks.len().max(5), plain(""));
    }
    let fields: Vec<_> = form
        .fields
        .iter()
        .enumerate()
        .filter(|(_, field)| !field.is_hidden)
        .collect();
    let height = (fields.len() + remarks.len() + 2).min(body.height.into()) as u16;
    let area = match form.purpose {
        // Over the parameter's own row.
        Purpose::Edit(parameter)
            if !is_formula && matches!(state.view, View::Solve | View::Isotherm) =>
        {
            let rows = Row::all(&state.scenario);
            let index = rows
                .iter()
                .position(|&row| row == Row::Input(parameter))
                .unwrap_or(0);
            Rect::new(body.x, body.y + 2 + index as u16, width, height).clamp(body)
        }
        // It keeps its size as fields come and go.
        Purpose::Gas => body.centered(Length(width), Length(TALLEST.max(height))),
        _ => body.centered(Length(width), Length(height)),
    };
    let inside = painter.panel(area, &title, true).inner(Margin::new(1, 0));
    let label_width = fields
        .iter()
        .map(|(_, field)| painter.spell(field.label).width())
        .max()
        .unwrap_or(0)
        + 2;
    // On a low screen the fields scroll.
    let current = fields.iter().position(|&(index, _)| index == form.index);
    let room = usize::from(inside.height)
        .saturating_sub(remarks.len())
        .max(1);
    let first = (current.unwrap_or(0) + 1).saturating_sub(room);
    for (number, &(index, field)) in fields.iter().skip(first).take(room).enumerate() {
        let line = row(inside, number);
        let is_current = index == form.index;
        painter.line(
            line,
            &[styled(
                field.label,
                if is_current {
                    theme.focus
                } else {
                    Style::new()
                },
            )],
        );
        let mut place = indent(line, label_width);
        if form.purpose == Purpose::Gas {
            let origin = [styled(origin_in_words(field), theme.faint)];
            painter.line_right(line, &origin);
            place.width = place
                .width
                .saturating_sub(painter.width(&origin) as u16 + 1);
        }
        if let Some(value) = field.follows.as_ref().filter(|_| field.text().is_empty()) {
            painter.line(
                indent(place, usize::from(is_current)),
                &[styled(value, theme.faint)],
            );
        }
        match is_current {
            true => text_field(painter, place, field),
            false => painter.line(place, &[plain(field.input.value())]),
        }
    }
    for (index, remark) in remarks.into_iter().enumerate() {
        painter.line(row(inside, room + index), &[remark])
    }
}

/// The field that is being typed into.
pub fn text_field(painter: &mut Painter, area: Rect, field: &Field) {
    let text = field.input.value();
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
