//! The form for a real gas in real units.

use super::case;
use crate::error::Error;
use crate::fluid::gas::{Gas, LISTED};
use crate::input::partial_case::{Key, Need, PartialCase};
use crate::sphere::physical::{Physical, Scenario};
use crate::text::choice::cycle_index;
use crate::text::number::{brief, rounded};
use crate::text::units::Dimension::{
    self, Attraction, Covolume, Density, Length, Mass, MolarMass, Temperature,
};
use crate::tui::bindings::Action;
use crate::tui::model::dialog::{Dialog, Field, Form, Purpose};
use crate::tui::model::state::State;

/// In the order in which one gives way when all three are filled.
const SIZES: [Dimension; 3] = [Mass, Length, Density];

/// It starts from the current gas or, without one, from the paper's helium.
pub fn open(state: &mut State) {
    let paper = Physical {
        gas: LISTED[0].into(),
        temperature: 4.5,
        density: 10.0,
    };
    let physical @ Physical {
        gas,
        temperature,
        density,
    } = state.scenario.physical.unwrap_or(paper);
    let own = |value| gas.name.is_none().then_some(value);
    let radius = rounded(
        physical.radius(state.scenario.case.n),
        if state.scenario.physical.is_some() {
            10
        } else {
            3
        },
    );
    let values = [
        (Temperature, Some(temperature)),
        (Length, Some(radius).filter(|&radius| radius > 0.0)),
        (Mass, None),
        (Density, Some(density)),
        (MolarMass, own(gas.molar_mass)),
        (Attraction, own(gas.a)),
        (Covolume, own(gas.b)),
    ];
    let quantities = values.map(|(dimension, value)| Field {
        key: Some(Key::Quantity(dimension)),
        ..Field::new(
            dimension.name(),
            value
                .map(|value| dimension.write(rounded(value, 10)))
                .unwrap_or_default(),
        )
    });
    let name = Field {
        key: Some(Key::Gas),
        ..Field::new("gas", gas.name.unwrap_or_default())
    };
    let mut form = Form::new(Purpose::Gas, [name].into_iter().chain(quantities).collect());
    revise(state, &mut form);
    state.dialog = Some(Dialog::Form(form));
}

pub fn step_gas(form: &mut Form, steps: isize) {
    let current = Gas::named(form.field().text()).ok().and_then(|gas| {
        LISTED
            .iter()
            .position(|listed| Some(listed.name) == gas.name)
    });
    let next = current.map_or(0, |index| cycle_index(index, LISTED.len(), steps));
    form.field().replace(LISTED[next].name);
}

/// Keeps two of the three sizes, and previews the case.
pub fn revise(state: &State, form: &mut Form) {
    let position = |dimension| {
        form.fields.iter().position(|field| {
            field.key == Some(Key::Quantity(dimension)) && !field.text().is_empty()
        })
    };
    let filled: Vec<usize> = SIZES.into_iter().filter_map(position).collect();
    if let Some(&spare) = filled
        .iter()
        .find(|&&index| filled.len() == 3 && index != form.index)
    {
        form.fields[spare].replace("");
    }
    form.preview = resolve(state, form).ok().map(|Scenario { case, .. }| {
        format!(
            "α = {}, β = {}, N = {}",
            brief(case.fluid.alpha, 5),
            brief(case.fluid.beta, 5),
            brief(case.n, 5)
        )
    });
}

fn resolve(state: &State, form: &Form) -> Result<Scenario, Error> {
    let mut partial = PartialCase::default();
    partial.set(Key::Model, state.scenario.case.fluid.model.name())?;
    let mut filled = form.fields.iter().filter(|field| !field.text().is_empty());
    filled.try_for_each(|field| {
        field
            .key
            .map_or(Ok(()), |key| partial.set(key, field.text()))
    })?;
    partial.resolve_over(&PartialCase::default(), Need::Row)
}

pub fn apply(state: &mut State, form: &Form) -> Result<(), Error> {
    case::load(state, resolve(state, form)?);
    let hint = format!(
        "{} switches SI units on and off.",
        state.look.keymap.label(Action::Units)
    );
    state.inform(format!(
        "{}. {hint}",
        state.scenario.describe_physical().unwrap_or_default()
    ));
    Ok(())
}
