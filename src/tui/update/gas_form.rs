//! The form for a real gas in real units.

use super::case;
use crate::error::Error;
use crate::fluid::gas::{Gas, LISTED};
use crate::fluid::{Size, Values};
use crate::input::key::{Group, Key};
use crate::input::partial_case::{Need, PartialCase, size_values};
use crate::sphere::case::Case;
use crate::sphere::physical::Physical;
use crate::sphere::scenario::Scenario;
use crate::text::choice::cycle_index;
use crate::text::number::{brief, rounded};
use crate::text::spelling::to_ascii;
use crate::tui::bindings::Action;
use crate::tui::model::dialog::{Dialog, Field, Form, Purpose};
use crate::tui::model::state::State;

/// Of those that clash, a default gives way, or else the last of these.
const SIZES: [Key; 7] = [
    Key::CentralDensity,
    Key::Contrast,
    Key::EmdenRadius,
    Key::WallPressure,
    Key::Density,
    Key::Radius,
    Key::Mass,
];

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
    let description = state.scenario.case.fluid.model().description();
    let is_degenerate = description.size == Size::Degeneracy;
    let groups: &[Group] = match is_degenerate {
        true => &[Group::Particle, Group::Sphere, Group::Observed],
        false => &[
            Group::ListedGas,
            Group::Sphere,
            Group::Observed,
            Group::OwnGas,
        ],
    };
    let numbers = description
        .parameters
        .iter()
        .filter(|own| own.values != Values::Formulas);
    let physical = state.scenario.physical.unwrap_or(example(is_degenerate));
    let field = |key| {
        Field::of_key(
            key,
            first_text(key, &state.scenario, physical).unwrap_or_default(),
        )
    };
    let fields = Key::of_groups(groups)
        .chain(numbers.map(Key::OfModel))
        .map(field);
    let mut form = Form::new(Purpose::Gas, fields.collect());
    revise(state, &mut form);
    state.dialog = Some(Dialog::Form(form));
}

/// What a field holds when the form opens.
fn first_text(key: Key, scenario: &Scenario, physical: Physical) -> Option<String> {
    let Case { fluid, n } = scenario.case;
    let gas = physical.gas;
    let is_example = scenario.physical.is_none();
    let whole = Scenario {
        physical: Some(physical),
        ..*scenario
    };
    let digits = match key {
        Key::Gas => return gas.name.map(String::from),
        // A listed gas brings its own if the field is empty.
        Key::OfModel(parameter) if !is_example => {
            let own = fluid.substance.parameters().get(parameter)?;
            let listed = gas
                .listing()
                .and_then(|gas| gas.parameters().get(parameter));
            return (listed != Some(own)).then(|| own.to_string());
        }
        _ if scenario.statement.is_some() && SIZES.contains(&key) => {
            size_values(scenario)
                .iter()
                .find(|(stated, _)| *stated == key)?;
            10
        }
        _ if is_example && key.entry().group == Group::Observed => return None,
        Key::OfModel(_) | Key::Mass => return None,
        Key::Radius if n == 0.0 => return None,
        Key::MolarMass if gas.name.is_some() => return None,
        Key::Attraction | Key::Covolume if gas.has_critical_point() => return None,
        Key::Radius if is_example => 3,
        _ => 10,
    };
    let value = key.read(&whole)?;
    Some(match key.unit_among(whole.own_units()) {
        Some(unit) => format!(
            "{} {}",
            brief(unit.count(value, gas.molar_mass), digits),
            to_ascii(unit.symbol)
        ),
        None => key.with(rounded(value, digits)).1,
    })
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
    use Key::{Attraction, Covolume, CriticalPressure, CriticalTemperature};
    let one_way = |first, second: Key| match first {
        Key::Gas => second.entry().group == Group::OwnGas,
        Attraction | Covolume => matches!(second, CriticalTemperature | CriticalPressure),
        _ => false,
    };
    // Another gas has other values for a model's parameters, but a listed one may have the user's.
    one_way(a, b) || one_way(b, a) || matches!((a, b), (Key::Gas, Key::OfModel(_)))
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
    let position = |key| {
        form.fields
            .iter()
            .position(|field| field.key == Some(key) && !field.text().is_empty())
    };
    let mut sizes: Vec<(Key, usize)> = SIZES
        .into_iter()
        .filter_map(|key| Some((key, position(key)?)))
        .collect();
    sizes.sort_by_key(|&(_, index)| (index != current, !form.fields[index].is_users_own()));
    let mut kept = Vec::new();
    for (key, index) in sizes {
        // Any value will do to see whether they clash.
        kept.push(key.with(1.0));
        if PartialCase::of_entries(kept.clone())
            .and_then(|case| case.check())
            .is_err()
        {
            kept.pop();
            form.fields[index].replace("");
        }
    }
}

/// After each key, keeps the fields consistent and previews the case.
pub fn revise(state: &State, form: &mut Form) {
    make_way(form);
    form.preview = resolve(state, form).ok().and_then(|scenario| {
        let Case { fluid, n } = scenario.case;
        let inputs = [
            ("α", fluid.model().has_attraction().then_some(fluid.alpha)),
            ("β", fluid.model().has_parameters().then_some(fluid.beta)),
            ("N", Some(n)),
        ];
        let numbers = inputs
            .iter()
            .filter_map(|(name, value)| Some(format!("{name} = {}", brief((*value)?, 5))));
        let words = scenario.describe_physical(scenario.own_units())?;
        Some(match scenario.wall_pressure {
            Some(_) => format!("{words}, which finds its own radius."),
            None => format!("{words}: {}", Vec::from_iter(numbers).join(", ")),
        })
    });
}

fn resolve(state: &State, form: &Form) -> Result<Scenario, Error> {
    let has_field = |key| form.fields.iter().any(|field| field.key == Some(key));
    let mut entries = PartialCase::entries_of(state.scenario.case.fluid.substance);
    entries.retain(|&(key, _)| !has_field(key));
    let filled = form.fields.iter().filter(|field| !field.text().is_empty());
    entries.extend(filled.filter_map(|field| Some((field.key?, field.text().into()))));
    PartialCase::of_entries(entries)?.resolve_over(&PartialCase::default(), Need::Row)
}

pub fn apply(state: &mut State, form: &Form) -> Result<(), Error> {
    case::load(state, resolve(state, form)?);
    let hint = format!(
        "{} switches to SI units or to pure numbers.",
        state.look.keymap.label(Action::Units)
    );
    state.inform(format!(
        "{}. {hint}",
        state
            .scenario
            .describe_physical(state.inputs().units)
            .unwrap_or_default()
    ));
    Ok(())
}
