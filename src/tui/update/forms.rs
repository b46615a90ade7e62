//! Typing into a form, and what Enter then does.

use std::io;
use std::path::Path;

use crossterm::event::KeyCode;
use tui_input::InputRequest;

use super::effect::Effect;
use super::{background_form, case, fitting, gas_form, typing};
use crate::error::Error;
use crate::fluid::formula::{EXAMPLES, Formula, next_example};
use crate::input::partial_case::{Need, PartialCase};
use crate::input::{case_file, folders, reading};
use crate::stated::quantity::Quantity;
use crate::stated::units::Units;
use crate::text::choice::cycle;
use crate::text::number::brief;
use crate::tui::export::{self, EXTENSIONS};
use crate::tui::key::Key;
use crate::tui::model::dialog::{Dialog, File, Form, Purpose};
use crate::tui::model::field::{Field, Origin};
use crate::tui::model::measured::OpenTable;
use crate::tui::model::parameter::{FORMULA, Parameter};
use crate::tui::model::row::Row;
use crate::tui::model::state::State;

/// Opens a form with one field.
pub fn open(state: &mut State, purpose: Purpose) {
    let field = match purpose {
        Purpose::Edit(parameter) if parameter.is_formula() => {
            let formula = state.known_parameters().formulas().next();
            let field = Field::new(
                "f or Z",
                formula.map_or(EXAMPLES[0].text, |formula| &formula.text),
            );
            return keep(state, Form::new(Purpose::Edit(FORMULA), vec![field]));
        }
        Purpose::Edit(parameter) => {
            state.row = Row::Input(parameter);
            let text = Some(state.inputs().text(parameter)).filter(|text| !text.is_empty());
            Field::new(
                parameter.entry().symbol,
                text.or_else(|| of_selected(state, parameter))
                    .unwrap_or_default(),
            )
        }
        Purpose::Export => Field::new("file", format!("isosphere-{}.csv", state.view.name())),
        _ => Field::new("file", "case.toml"),
    };
    let columns = (purpose == Purpose::Export).then(|| Field::new("columns", ""));
    let fields = [field].into_iter().chain(columns).collect();
    state.dialog = Some(Dialog::Form(Form::new(purpose, fields)));
}

/// For an input that was not given, the value that the selected equilibrium has.
fn of_selected(state: &State, parameter: Parameter) -> Option<String> {
    const DIGITS: usize = 8;
    let found = state.equilibrium()?;
    let value = match parameter {
        Parameter::Contrast => found.contrast(),
        Parameter::EmdenRadius => found.emden_radius(),
        _ => Units::new(&state.scenario, Some(state.inputs().units))
            .value(Quantity::PressureAtWall, found)?,
    };
    Some(brief(value, DIGITS) + &state.inputs().symbol(parameter))
}

pub fn insert(state: &mut State, text: &str) {
    if let Some(Dialog::Form(mut form)) = state
        .dialog
        .take_if(|dialog| matches!(dialog, Dialog::Form(_)))
    {
        form.field().insert(text);
        keep(state, form);
    }
}

/// Puts text into the field of a form that has just opened, where typing will replace it.
pub fn offer(state: &mut State, text: &str) {
    insert(state, text);
    if let Some(Dialog::Form(form)) = &mut state.dialog {
        form.field().is_selected = true;
    }
}

fn keep(state: &mut State, mut form: Form) {
    form.error = None;
    if form.purpose == Purpose::Gas {
        gas_form::revise(state, &mut form);
    }
    if form.purpose == Purpose::Background {
        background_form::hide_amounts_without_shape(&mut form);
    }
    if form.purpose == Purpose::Edit(FORMULA) {
        let fluid = case::of_formula(state, form.field().text());
        form.preview = Some(match fluid.map(|fluid| (fluid, fluid.doubt_on_formula())) {
            Err(error) => Err(format!("Not complete yet: {error}")),
            Ok((_, Some(doubt))) => Err(doubt.into()),
            Ok((fluid, None)) => Ok(format!(
                "{}\n{}.",
                fluid.meaning().unwrap_or_default(),
                fluid.critical_point_in_words()
            )),
        });
    }
    state.dialog = Some(Dialog::Form(form));
}

pub fn press(state: &mut State, mut form: Form, key: Key) -> Option<Effect> {
    let is_choice = matches!(form.purpose, Purpose::Gas | Purpose::Background)
        && !gas_form::choices(form.field()).is_empty();
    match key.code {
        // Alt-Enter may be an Esc and an Enter that a slow link has joined, so it does neither.
        KeyCode::Esc | KeyCode::Enter if key.held.alt => {}
        KeyCode::Esc => return None,
        KeyCode::Enter => return submit(state, form),
        KeyCode::Down | KeyCode::Up if form.purpose == Purpose::Export => {
            form.index = usize::from(form.index == 0)
        }
        KeyCode::Down | KeyCode::Tab => step(&mut form, 1),
        KeyCode::Up | KeyCode::BackTab => step(&mut form, -1),
        KeyCode::Left if is_choice => gas_form::step_choice(form.field(), -1),
        KeyCode::Right if is_choice => gas_form::step_choice(form.field(), 1),
        _ => typing::press(form.field(), key),
    }
    keep(state, form);
    None
}

/// To the next field, or to the next format or example.
fn step(form: &mut Form, steps: isize) {
    form.index = match form.purpose {
        Purpose::Export => 0,
        _ => {
            let shown = (0..form.fields.len()).filter(|&index| !form.fields[index].is_hidden);
            cycle(&Vec::from_iter(shown), form.index, steps)
        }
    };
    form.field().is_selected = true;
    if form.purpose == Purpose::Edit(FORMULA) {
        let example = next_example(form.field().text(), steps);
        form.field().replace(example.text, Origin::Example);
    }
    if form.purpose == Purpose::Export {
        let typed = form.field().text().to_string();
        let (stem, extension) = export::split_extension(&typed)
            .map_or((typed.as_str(), EXTENSIONS[0]), |(stem, extension)| {
                (stem, cycle(&EXTENSIONS, extension, steps))
            });
        form.field()
            .replace(format!("{stem}.{extension}"), Origin::Typed);
    }
}

fn submit(state: &mut State, mut form: Form) -> Option<Effect> {
    let typed = form.fields[0].text().to_string();
    let path = folders::expand(&typed);
    let write = |bytes| {
        Some(Effect::Write {
            file: File {
                path: path.clone(),
                bytes,
            },
            overwrite: false,
        })
    };
    let outcome = match form.purpose {
        Purpose::Edit(parameter) => edit(state, parameter, &typed).map(|()| None),
        Purpose::Gas => gas_form::apply(state, &form).map(|()| {
            state.table.iter_mut().for_each(OpenTable::yield_to_case);
            None
        }),
        Purpose::Background => background_form::apply(state, &form).map(|()| None),
        _ if typed.is_empty() || typed == "-" => {
            Err(Error::Input("type the name of a file".into()))
        }
        Purpose::Export => export::content(state, &path, form.fields[1].text())
            .map(write)
            .map_err(|error| Error::Input(error.to_string())),
        Purpose::Save => Ok(write(
            case_file::write(&state.scenario, &state.options).into_bytes(),
        )),
        Purpose::Open => Ok(Some(Effect::Open(path.clone()))),
        Purpose::Table => Ok(Some(Effect::OpenTable(
            path.clone(),
            fitting::filled_in(&form),
        ))),
    };
    form.error = outcome.as_ref().err().map(ToString::to_string);
    form.field().is_selected = matches!(form.purpose, Purpose::Edit(_));
    if form.purpose == Purpose::Edit(FORMULA) {
        // It is corrected, not typed again.
        form.field().replace(&typed, Origin::Typed);
        let column = Formula::first_mistake(&typed).map_or(usize::MAX, |column| column - 1);
        form.field().edit(InputRequest::SetCursor(column));
    }
    // A form that asked for I/O stays until that has succeeded.
    state.dialog = (outcome != Ok(None)).then_some(Dialog::Form(form));
    outcome.ok().flatten()
}

fn edit(state: &mut State, parameter: Parameter, typed: &str) -> Result<(), Error> {
    if parameter == FORMULA {
        return case::set_formula(state, typed);
    }
    if matches!(parameter, Parameter::WallPressure | Parameter::WallDensity) && typed.is_empty() {
        case::hold(state, None);
        return Ok(());
    }
    let with_unit = state.inputs().with_unit(parameter, typed);
    case::set(state, parameter, state.inputs().read(parameter, typed)?)?;
    if let Some(dimension) = parameter.dimension_to_note() {
        state.scenario.typed.note(dimension, &with_unit);
    }
    Ok(())
}

/// Any other key declines, and returns to the form.
pub fn answer_overwrite(state: &mut State, file: File, form: Form, key: Key) -> Option<Effect> {
    state.dialog = Some(Dialog::Form(form));
    matches!(key.typed(), Some('y' | 'Y')).then_some(Effect::Write {
        file,
        overwrite: true,
    })
}

pub fn confirm(state: &mut State, file: File) {
    if let Some(Dialog::Form(form)) = state.dialog.take() {
        state.dialog = Some(Dialog::Overwrite {
            file,
            form: Box::new(form),
        });
    }
}

fn conclude(state: &mut State, outcome: Result<String, String>) {
    match (outcome, &mut state.dialog) {
        (Err(reason), Some(Dialog::Form(form))) if form.purpose == Purpose::Table => {
            fitting::explain_refusal(form, &reason)
        }
        (Err(reason), Some(Dialog::Form(form))) => form.error = Some(reason),
        (Ok(message) | Err(message), _) => {
            state.dialog = None;
            state.inform(message);
        }
    }
}

pub fn written(state: &mut State, path: &Path, outcome: io::Result<()>) {
    let name = reading::shown(path);
    conclude(
        state,
        outcome
            .map(|()| format!("Wrote {name}"))
            .map_err(|error| format!("cannot write {name}: {}", reading::reason(&error))),
    );
}

pub fn opened(state: &mut State, path: &Path, outcome: Result<PartialCase, Error>) {
    let loaded = outcome.and_then(|partial| {
        let scenario = partial.resolve_over(&PartialCase::default(), Need::Anything)?;
        case::undoably(state, |state| {
            case::load(state, scenario);
            state.options = partial.options(state.options);
        });
        Ok(format!("Opened {}", reading::shown(path)))
    });
    conclude(state, loaded.map_err(|error| error.to_string()));
}

pub fn opened_table(state: &mut State, outcome: Result<OpenTable, Error>) {
    let shown = outcome.and_then(|table| fitting::show(state, table));
    conclude(state, shown.map_err(|error| error.to_string()));
}
