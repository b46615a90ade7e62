//! The form for a real gas in real units.

use super::case;
use crate::error::Error;
use crate::fluid::Size;
use crate::fluid::gas::{Gas, LISTED};
use crate::input::key::Key;
use crate::input::partial_case::{Need, PartialCase};
use crate::sphere::case::Case;
use crate::sphere::physical::{Physical, Scenario};
use crate::text::choice::cycle_index;
use crate::text::number::{brief, exact, rounded};
use crate::text::unit_symbols::AVOGADRO;
use crate::text::units::Dimension::{
    self, Attraction, Covolume, CriticalPressure, CriticalTemperature, Density, Length, Mass,
    MolarMass, ParticleMass, Temperature,
};
use crate::tui::bindings::Action;
use crate::tui::model::dialog::{Dialog, Field, Form, Purpose};
use crate::tui::model::state::State;

/// When all three are filled a default gives way, or else the first of these.
const SIZES: [Dimension; 3] = [Mass, Length, Density];

/// What the form starts from when the case has no gas: the paper's helium, or hot neutrons that are
/// just becoming degenerate.
fn example(is_degenerate: bool) -> Physical {
    let helium = Gas::from(LISTED[0]);
    let neutrons = Gas {
        name: None,
        molar_mass: 1.008_665e-3,
        a: 0.0,
        b: 0.0,
        ..helium
    };
    match is_degenerate {
        true => Physical {
            gas: neutrons,
            temperature: 1e11,
            density: 1e15,
        },
        false => Physical {
            gas: helium,
            temperature: 4.5,
            density: 10.0,
        },
    }
}

pub fn open(state: &mut State) {
    let Case { fluid, n } = state.scenario.case;
    let is_degenerate = fluid.model().description().size == Size::Degeneracy;
    let physical = state.scenario.physical.unwrap_or(example(is_degenerate));
    let gas = physical.gas;
    let digits = if state.scenario.physical.is_some() {
        10
    } else {
        3
    };
    let radius = rounded(physical.radius(n), digits);

    let field = |key: Key, label, text: Option<String>| {
        Field::new(label, text.unwrap_or_default()).with_key(key)
    };
    let quantity = |dimension: Dimension, value: Option<f64>| {
        field(
            Key::Quantity(dimension),
            dimension.name(),
            value.map(|value| dimension.write(rounded(value, 10))),
        )
    };
    let sphere = [
        quantity(Temperature, Some(physical.temperature)),
        quantity(Length, Some(radius).filter(|&radius| radius > 0.0)),
        quantity(Mass, None),
        quantity(Density, Some(physical.density)),
    ];
    let mut fields = if is_degenerate {
        let particle = [
            quantity(ParticleMass, Some(gas.molar_mass / AVOGADRO)),
            field(Key::SpinStates, "spin states", Some(exact(gas.spin_states))),
        ];
        [&particle[..], &sphere].concat()
    } else {
        let constant = |value| (!gas.has_critical_point()).then_some(value);
        let own_gas = [
            quantity(MolarMass, gas.name.is_none().then_some(gas.molar_mass)),
            quantity(Attraction, constant(gas.a)),
            quantity(Covolume, constant(gas.b)),
            quantity(
                CriticalTemperature,
                gas.critical.map(|critical| critical.temperature),
            ),
            quantity(
                CriticalPressure,
                gas.critical.map(|critical| critical.pressure),
            ),
        ];
        [
            &[field(Key::Gas, "gas", gas.name.map(String::from))][..],
            &sphere,
            &own_gas,
        ]
        .concat()
    };
    if let Some(acentric) = fluid.acentric() {
        let is_own = state.scenario.physical.is_some()
            && gas
                .listing()
                .is_none_or(|listed| listed.acentric != acentric);
        fields.push(field(
            Key::Acentric,
            "acentric",
            is_own.then(|| exact(acentric)),
        ));
    }
    let mut form = Form::new(Purpose::Gas, fields);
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

/// Whether two inputs would describe different gases, or the same constants twice.
fn are_rivals(a: Key, b: Key) -> bool {
    use Key::Quantity;
    let one_way = |first, second| {
        matches!(
            (first, second),
            (
                Key::Gas,
                Quantity(
                    MolarMass | Attraction | Covolume | CriticalTemperature | CriticalPressure
                )
            ) | (
                Quantity(Attraction | Covolume),
                Quantity(CriticalTemperature | CriticalPressure)
            )
        )
    };
    // Another gas has another acentric factor, but a listed gas may be given one of the user's.
    one_way(a, b) || one_way(b, a) || (a, b) == (Key::Gas, Key::Acentric)
}

/// Empties the defaults that would clash with what the user has typed, or silently override it.
fn make_way(form: &mut Form) {
    let current = form.index;
    let typed = form.field().key.filter(|_| form.field().is_users_own());
    for field in form.fields.iter_mut().filter(|field| !field.is_users_own()) {
        if typed
            .zip(field.key)
            .is_some_and(|(typed, key)| are_rivals(typed, key))
        {
            field.replace("");
        }
    }
    let position = |dimension| {
        form.fields.iter().position(|field| {
            field.key == Some(Key::Quantity(dimension)) && !field.text().is_empty()
        })
    };
    let sizes: Vec<usize> = SIZES.into_iter().filter_map(position).collect();
    let others = sizes.iter().copied().filter(|&index| index != current);
    let spare = others.min_by_key(|&index| form.fields[index].is_users_own());
    if let Some(spare) = spare.filter(|_| sizes.len() == SIZES.len()) {
        form.fields[spare].replace("");
    }
}

/// After each key, keeps the fields consistent and previews the case.
pub fn revise(state: &State, form: &mut Form) {
    make_way(form);
    form.preview = resolve(state, form).ok().map(|Scenario { case, .. }| {
        let alpha = match case.fluid.model().has_attraction() {
            true => format!("α = {}, ", brief(case.fluid.alpha, 5)),
            false => String::new(),
        };
        format!(
            "{alpha}β = {}, N = {}",
            brief(case.fluid.beta, 5),
            brief(case.n, 5)
        )
    });
}

fn resolve(state: &State, form: &Form) -> Result<Scenario, Error> {
    let mut partial = PartialCase::default();
    for (key, text) in PartialCase::entries_of(state.scenario.case.fluid.substance) {
        // The acentric factor has a field.
        if key != Key::Acentric {
            partial.set(key, &text)?;
        }
    }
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
