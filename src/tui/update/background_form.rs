//! The form that puts the sphere in a background, or takes that away.

use super::case;
use crate::error::Error;
use crate::input::given::GivenShape;
use crate::input::given_background::NO_BACKGROUND;
use crate::input::key::Key;
use crate::input::partial_case::PartialCase;
use crate::sphere::background::Background;
use crate::sphere::case::Case;
use crate::text::number::brief;
use crate::tui::model::dialog::{Dialog, Form, Purpose};
use crate::tui::model::field::Field;
use crate::tui::model::parameter::Inputs;
use crate::tui::model::row::Row;
use crate::tui::model::state::State;

/// What a sphere without one is offered: a small seed, which changes it visibly.
const EXAMPLE: Background = Background::plummer(0.02, 0.1);

pub fn open(state: &mut State) {
    let own = state.scenario;
    let shown = own.with_case(Case {
        background: own.case.background.or(Some(EXAMPLE)),
        ..own.case
    });
    let field = |(key, text): (Key, String)| {
        let inputs = Inputs {
            scenario: &shown,
            ..state.inputs()
        };
        let text = match inputs.number(key) {
            Some(value) if own.case.background.is_none() => brief(value, 2) + &inputs.symbol(key),
            _ => text,
        };
        Field {
            key: Some(key),
            ..Field::new(key.entry().label, text)
        }
    };
    let fields = PartialCase::entries_of_background(&shown)
        .into_iter()
        .map(field);
    let mut form = Form::new(Purpose::Background, fields.collect());
    hide_amounts_without_shape(&mut form);
    state.dialog = Some(Dialog::Form(form));
}

/// A table brings its own mass and radius, and no background has none.
pub fn hide_amounts_without_shape(form: &mut Form) {
    let shape = (form.fields.iter()).find(|field| field.key == Some(Key::Background));
    let typed = shape.and_then(|field| GivenShape::without_file(field.text())?.ok());
    for field in &mut form.fields {
        if matches!(field.key, Some(Key::BackgroundMass | Key::BackgroundRadius)) {
            field.is_hidden = !matches!(typed, Some(GivenShape::Named(_)));
        }
    }
}

pub fn apply(state: &mut State, form: &Form) -> Result<(), Error> {
    let entry = |field: &Field| {
        let key = field.key.filter(|_| !field.is_hidden)?;
        Some(match (key, field.text()) {
            (Key::Background, "") => (key, NO_BACKGROUND.into()),
            (Key::Background, text) => (key, text.into()),
            (_, text) => (key, state.inputs().with_unit(key, text)),
        })
    };
    let scenario = state
        .scenario
        .restated_by(form.fields.iter().filter_map(entry).collect())?;
    case::replace(state, scenario);
    state.row = Row::Input(
        scenario
            .case
            .background
            .map_or(Key::Model, |_| Key::BackgroundMass),
    );
    Ok(())
}
