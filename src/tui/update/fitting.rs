//! Opening a table of measurements, and fitting the sphere to it.

use std::sync::Arc;

use super::case;
use crate::error::Error;
use crate::figures::cases::Choice;
use crate::fitting::observation::{Setting, Settings};
use crate::fitting::problem::{Matched, Problem};
use crate::fitting::table::EXAMPLE;
use crate::input::key::Key;
use crate::question::work::{Request, Slot};
use crate::tui::bindings::Action;
use crate::tui::model::dialog::{Dialog, Form, Purpose};
use crate::tui::model::field::{Field, Origin};
use crate::tui::model::log::Tone;
use crate::tui::model::measured::{FIELDS, OpenTable};
use crate::tui::model::row::Row;
use crate::tui::model::state::State;
use crate::tui::model::view::View;

pub fn open_form(state: &mut State) {
    let table = state.table.as_ref();
    let field = |(setting, label): (Setting, &'static str)| {
        let text = match (setting, table.and_then(|own| own.settings.text(setting))) {
            (Setting::NoContraction, Some("")) => "yes",
            (_, text) => text.unwrap_or_default(),
        };
        Field::new(label, text)
    };
    let file = Field::new("file", table.map_or("", |own| &own.source));
    let fields = [file].into_iter().chain(FIELDS.map(field));
    state.dialog = Some(Dialog::Form(Form::new(Purpose::Table, fields.collect())));
}

pub fn settings_of(form: &Form) -> Settings {
    let typed = FIELDS
        .iter()
        .zip(&form.fields[1..])
        .filter(|(_, field)| !field.text().is_empty());
    Settings(
        typed
            .map(|((setting, _), field)| (*setting, field.text().into()))
            .collect(),
    )
}

/// The form's refusals are the command's, so they name its flags. This names the form's fields instead.
pub fn explain_refusal(form: &mut Form, refusal: &str) {
    let lacks_header = refusal.contains("--columns") && form.fields[1].text().is_empty();
    if lacks_header {
        form.index = 1;
        form.field().replace(EXAMPLE.join(","), Origin::Example);
        form.field().is_selected = true;
    }
    form.error = Some(match lacks_header {
        true => "This table does not name the columns that a fit needs. Name them all, as in this example for a cloud's extinction, and press Enter. The second may also be a column_density, a density or a circular_speed, and a third may be the error.".into(),
        false => refusal.replace("--", ""),
    });
}

pub fn show(state: &mut State, table: OpenTable) -> Result<String, Error> {
    let data = table
        .beside(&state.scenario, None, state.scenario.typed)
        .observation()?;
    let mut said = format!("Opened {} points", data.points.len());
    for remark in data.remarks {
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

/// Makes the fitted sphere the case, as one step of the history.
pub fn take(state: &mut State, problem: Arc<Problem>, outcome: Result<Arc<Matched>, Error>) {
    let Some(table) = &mut state.table else {
        return;
    };
    table.asked = None;
    let matched = match outcome {
        Ok(matched) => matched,
        Err(error) => {
            let reason = error.to_string().replace("--", "");
            return state.warn(format!("The fit was refused: {reason}"));
        }
    };
    let Some(fit) = matched.fit.clone() else {
        return state.warn("This sphere has no equilibrium to fit.".to_string());
    };
    let Ok(scenario) = fit.scenario.clone() else {
        return state.warn(format!("{} The case stays as it was.", fit.sentence()));
    };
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
        .for_each(|note| state.log.add(Tone::Warning, note));
    state.inform(format!(
        "The fitted sphere is now the case in every view. Press {} to undo that.",
        state.look.keymap.label(Action::Undo)
    ));
}
