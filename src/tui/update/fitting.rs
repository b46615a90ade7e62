//! Opening a table of measurements, and fitting the sphere to it.

use std::sync::Arc;

use super::case;
use crate::error::Error;
use crate::figures::cases::Choice;
use crate::fitting::problem::{Matched, Problem};
use crate::fitting::settings::Setting;
use crate::fitting::table::EXAMPLE;
use crate::input::key::Key;
use crate::question::work::{Request, Slot};
use crate::tui::bindings::Action;
use crate::tui::model::dialog::{Dialog, Form, Purpose};
use crate::tui::model::field::{Field, Origin};
use crate::tui::model::log::Tone;
use crate::tui::model::measured::{CaseOrigin, FIELDS, Filled, Given, OpenTable, naming_fields};
use crate::tui::model::row::Row;
use crate::tui::model::state::State;
use crate::tui::model::view::View;

pub fn open_form(state: &mut State) {
    let table = state.table.as_ref();
    let field = |(given, label): (Given, &'static str)| {
        let text = match (given, table.and_then(|own| own.filled.text(given))) {
            (Given::Setting(Setting::NoContraction), Some("")) => "yes",
            (_, text) => text.unwrap_or_default(),
        };
        Field::new(label, text)
    };
    let file = Field::new("file", table.map_or("", |own| &own.source));
    let fields = [file].into_iter().chain(FIELDS.map(field));
    state.dialog = Some(Dialog::Form(Form::new(Purpose::Table, fields.collect())));
}

pub fn filled_in(form: &Form) -> Filled {
    Filled::of(|given| {
        let mut pairs = FIELDS.iter().zip(&form.fields[1..]);
        let (_, field) = pairs.find(|((own, _), _)| *own == given)?;
        Some(field.text()).filter(|text| !text.is_empty())
    })
}

pub fn explain_refusal(form: &mut Form, refusal: &str) {
    let lacks_header = refusal.contains("--columns") && form.fields[1].text().is_empty();
    if lacks_header {
        form.index = 1;
        form.field().replace(EXAMPLE.join(","), Origin::Example);
        form.field().is_selected = true;
    }
    form.error = Some(match lacks_header {
        true => "This table does not name the columns that a fit needs. Name them all, as in this example for a cloud's extinction, and press Enter. The second may also be a column_density, a density or a circular_speed, and a third may be the error.".into(),
        false if refusal.contains(": row ") && !form.fields[1].text().is_empty() => {
            format!("{}. If this table has a header of its own, empty the field 'columns'.", naming_fields(refusal))
        }
        false => naming_fields(refusal),
    });
}

pub fn show(state: &mut State, mut table: OpenTable) -> Result<String, Error> {
    table.origin = match &state.table {
        Some(old) if old.origin == CaseOrigin::ThisTable && old.table != table.table => {
            CaseOrigin::OtherTable
        }
        Some(old) => old.origin,
        None => CaseOrigin::User,
    };
    let data = table.fit_from(&state.scenario)?.observation()?;
    let mut said = format!("Opened {} points", data.points.len());
    for remark in data.remarks.iter().map(|own| naming_fields(own)) {
        said += &format!("; {remark}");
        state.log.add(Tone::Warning, remark);
    }
    state.table = Some(table);
    state.results.answer.matched = None;
    state.results.ended.remove(&Slot::Match);
    state.show(View::Fit);
    Ok(format!(
        "{said}. Press {} to fit the sphere to them.",
        state.look.keymap.label(Action::Fit)
    ))
}

pub fn start(state: &mut State) {
    let Some(table) = &mut state.table else {
        return open_form(state);
    };
    match table.fit_from(&state.scenario) {
        Ok(problem) => table.asked = Some(problem.into()),
        Err(error) => state.warn(error.to_string()),
    }
    state.results.ended.remove(&Slot::Fit);
    state.show(View::Fit);
}

fn refusal(error: &Error) -> String {
    format!("The fit was refused: {}", naming_fields(&error.to_string()))
}

/// Makes the fitted sphere the case, as one step of the history.
pub fn take(state: &mut State, problem: Arc<Problem>, outcome: Result<Arc<Matched>, Error>) {
    let Some(table) = &mut state.table else {
        return;
    };
    table.asked = None;
    let matched = match outcome {
        Ok(matched) => matched,
        // What is being typed into another form must not be lost.
        Err(error) if state.dialog.is_some() => return state.warn(refusal(&error)),
        Err(error) => {
            // The form has room for the whole reason, and has the fields that may mend it.
            open_form(state);
            if let Some(Dialog::Form(form)) = &mut state.dialog {
                form.error = Some(refusal(&error));
            }
            return;
        }
    };
    let Some(fit) = matched.fit.clone() else {
        return state.warn("This sphere has no equilibrium to fit.".to_string());
    };
    let Ok(scenario) = fit.scenario.clone() else {
        return state.warn(format!("{} The case stays as it was.", fit.sentence()));
    };
    if scenario.physical.is_none() && !table.table.is_pure() {
        // A sphere in pure numbers cannot hold the gas and the temperature that the fit was given.
        table.filled.inputs = Filled::from(&*problem).inputs;
    }
    table.scrolled = 0;
    table.origin = CaseOrigin::ThisTable;
    table.last = Some((problem.clone(), matched.clone()));
    case::undoably(state, |state| {
        case::load(state, scenario);
        let is_described = scenario.statement.is_some_and(|own| own.centre.is_some());
        state.choice = fit
            .solved
            .as_ref()
            .filter(|_| !is_described)
            .map(|own| Choice::from(&own.equilibrium));
    });
    state.row = Row::Input(if scenario.physical.is_some() {
        Key::CentralDensity
    } else {
        Key::EmdenRadius
    });
    // It need not be worked out again for the chart.
    let request = Request::Fit(problem);
    state.results.answer.matched = Some(matched);
    state.results.shown.insert(Slot::Match, request.clone());
    state.results.ended.insert(Slot::Match, request);
    state.log.add(Tone::Good, fit.sentence());
    fit.own_notes()
        .into_iter()
        .for_each(|note| state.log.add(Tone::Warning, naming_fields(&note)));
    state.inform(format!(
        "The fitted sphere is now the case in every view. Press {} to undo that.",
        state.look.keymap.label(Action::Undo)
    ));
}

/// Through the list of every value, while that is open.
pub fn scroll(state: &mut State, steps: isize) {
    let fit = state.matched().and_then(|own| own.fit.as_ref());
    let last = fit.map_or(0, |own| own.values.len() + own.own_notes().len());
    if let Some(table) = &mut state.table {
        table.scrolled = table.scrolled.saturating_add_signed(steps).min(last);
    }
}
