//! The form that states a sphere in real units.

use super::{background_form, case};
use crate::error::Error;
use crate::fluid::gas::{Gas, LISTED};
use crate::fluid::{Model, Values};
use crate::input::given::{GivenGas, GivenShape};
use crate::input::given_background::{names_of_shapes, written_shape};
use crate::input::key::{Group, Key};
use crate::input::partial_case::{Need, PartialCase, heat_key, size_values};
use crate::sphere::case::Case;
use crate::sphere::held::Held;
use crate::stated::physical::{Physical, RealBackground};
use crate::stated::scenario::Scenario;
use crate::text::choice::{cycle_index, same_name};
use crate::text::number::{brief, rounded};
use crate::text::spelling::to_ascii;
use crate::tui::bindings::Action;
use crate::tui::model::dialog::{Dialog, Form, Purpose};
use crate::tui::model::field::{Field, Origin};
use crate::tui::model::row::Row;
use crate::tui::model::state::State;

/// The places of the first two fields. The last has no key, and says what is held fixed.
const GAS: usize = 0;
const MODEL: usize = 1;

/// Of those that clash, a default gives way, or else the last of these.
const SIZES: [Key; 8] = [
    Key::WallDensity,
    Key::CentralDensity,
    Key::Contrast,
    Key::EmdenRadius,
    Key::WallPressure,
    Key::Density,
    Key::Mass,
    Key::Radius,
];

/// What the form starts from when the case has no gas: hot neutrons that are just becoming degenerate,
/// a dark cloud, or the paper's helium.
fn example(model: Model) -> Physical {
    let helium = Gas::from(LISTED[0]);
    let own = |molar_mass| Gas {
        name: None,
        molar_mass,
        a: 0.0,
        b: 0.0,
        ..helium
    };
    let (gas, temperature, density) = match model {
        Model::Fermi => (own(1.008_665e-3), 1e11, 1e15),
        Model::Perfect => (own(2.33e-3), 10.0, 1e-16),
        _ => (helium, 4.5, 10.0),
    };
    Physical {
        gas,
        temperature,
        density,
    }
}

fn is_mass(gas: &str) -> bool {
    gas.starts_with(|c: char| c.is_ascii_digit() || c == '.')
}

/// As it stands in its field.
fn gas_in_words(gas: &Gas, digits: usize) -> String {
    let of_known = |gas: Gas| gas.name.map_or(gas.mass_in_words(digits), String::from);
    gas.known().map_or(String::new(), of_known)
}

/// The model that suits what stands in the gas's field.
fn suited_model(gas: &str) -> Model {
    match is_mass(gas) {
        false if gas.is_empty() => Model::Perfect,
        false => Model::PengRobinson,
        true if gas.to_lowercase().contains("ev") => Model::Fermi,
        true => Model::Perfect,
    }
}

fn physical_at_first(state: &State) -> Physical {
    state
        .scenario
        .physical
        .unwrap_or(example(state.scenario.case.fluid.model()))
}

pub fn open(state: &mut State) {
    let of_models = Key::of_models()
        .filter(|key| matches!(key, Key::OfModel(own) if own.values != Values::Formulas));
    let constants = Key::of_groups(&[Group::OwnGas]).filter(|&key| key != Key::MolarMass);
    let keys = [Key::Gas, Key::Model, Key::SpinStates]
        .into_iter()
        .chain(constants)
        .chain(of_models)
        .chain(Key::of_groups(&[
            Group::Sphere,
            Group::Observed,
            Group::Indirect,
            Group::Background,
        ]));
    let field = |key| Field {
        key: Some(key),
        origin: state
            .scenario
            .physical
            .map_or(Origin::Example, |_| Origin::Case),
        ..Field::new(
            state.name_of(Row::Input(key)),
            first_text(key, &state.scenario, physical_at_first(state)).unwrap_or_default(),
        )
    };
    let held = Field::new(state.name_of(Row::Held), "");
    let mut form = Form::new(Purpose::Gas, keys.map(field).chain([held]).collect());
    revise(state, &mut form);
    state.dialog = Some(Dialog::Form(form));
}

/// What a field holds when the form opens.
fn first_text(key: Key, scenario: &Scenario, physical: Physical) -> Option<String> {
    let Case {
        fluid,
        n,
        background,
    } = scenario.case;
    let gas = physical.gas;
    let is_example = scenario.physical.is_none();
    let whole = Scenario {
        physical: Some(physical),
        statement: scenario.statement.filter(|_| !is_example),
        background: (scenario.background)
            .or(background.map(|own| RealBackground::of(own, &physical, n))),
        ..*scenario
    };
    let digits = match key {
        Key::Temperature | Key::SoundSpeed if heat_key(&whole) != Some(key) => return None,
        Key::Background => return background.map(|own| written_shape(&own.shape)),
        Key::CountedMass => {
            return GivenGas::entries(&gas, fluid.substance)
                .pop()
                .filter(|(own, _)| *own == key)
                .map(|(_, text)| text);
        }
        // A molar mass in g/mol and a particle's in u differ in the tenth digit.
        Key::Gas => return Some(gas_in_words(&gas, 9)),
        // A listed gas brings its own if the field is empty.
        Key::OfModel(parameter) if !is_example => {
            let own = fluid.substance.parameters().get(parameter)?;
            let listed = gas
                .listing()
                .and_then(|gas| gas.parameters().get(parameter));
            return (listed != Some(own)).then(|| own.to_string());
        }
        // Under a pressure these only say which equilibrium was last looked at.
        Key::Radius | Key::Density
            if scenario
                .wall_pressure
                .and(scenario.statement)
                .is_some_and(|own| own.size.mass.is_some()) =>
        {
            return None;
        }
        _ if scenario.statement.is_some() && SIZES.contains(&key) && !is_example => {
            size_values(scenario)
                .iter()
                .find(|(stated, _)| *stated == key)?;
            10
        }
        _ if is_example && matches!(key.entry().group, Group::Observed | Group::Indirect) => {
            return None;
        }
        Key::OfModel(_) | Key::Mass => return None,
        Key::Radius if n == 0.0 => return None,
        Key::Attraction | Key::Covolume
            if gas.has_critical_point() || gas.b == 0.0 && gas.a == 0.0 =>
        {
            return None;
        }
        Key::Radius | Key::BackgroundMass | Key::BackgroundRadius if is_example => 3,
        _ => 10,
    };
    written(key, &whole, digits)
}

/// As it could be typed.
fn written(key: Key, whole: &Scenario, digits: usize) -> Option<String> {
    let value = key.read(whole)?;
    Some(match key.unit_among(whole.own_units()) {
        Some(unit) => format!(
            "{} {}",
            brief(unit.count(value, whole.physical?.gas.counted()), digits),
            to_ascii(unit.symbol)
        ),
        None => key.with(rounded(value, digits)).1,
    })
}

/// What the arrows step through in a field. For a number there is nothing.
pub fn choices(field: &Field) -> Vec<&'static str> {
    match field.key {
        Some(Key::Gas) if !is_mass(field.text()) => LISTED.map(|gas| gas.name).into(),
        Some(Key::Model) => Model::ALL.iter().map(|model| model.title()).collect(),
        // The name of a file is typed, and the arrows move in it.
        Some(Key::Background)
            if field.text().is_empty() || GivenShape::without_file(field.text()).is_some() =>
        {
            names_of_shapes()
        }
        None => Held::ALL.map(Held::name).into(),
        _ => Vec::new(),
    }
}

pub fn step_choice(field: &mut Field, steps: isize) {
    let all = choices(field);
    let listed = Gas::named(field.text()).ok().and_then(|gas| gas.name);
    let current = all
        .iter()
        .position(|name| same_name(name, listed.unwrap_or(field.text())));
    let next = current.map_or(0, |index| cycle_index(index, all.len(), steps));
    field.replace(all[next], Origin::Typed);
}

/// After each key, keeps the fields consistent and previews the case.
pub fn revise(state: &State, form: &mut Form) {
    make_way(form);
    suggest_model(state, form);
    hide_what_does_not_apply(form);
    background_form::hide_amounts_without_shape(form);
    let outcome = resolve(state, form);
    let whole = outcome.as_ref().ok();
    for field in &mut form.fields {
        field.follows = whole
            .zip(field.key)
            .and_then(|(whole, key)| what_follows(key, whole));
    }
    if let Some(field) = form
        .fields
        .last_mut()
        .filter(|field| field.origin != Origin::Typed)
    {
        match whole.map(Scenario::usual_held) {
            Some(Held::Pressure) if state.held() != Held::Pressure => {
                field.replace(Held::Pressure.name(), Origin::Suggested)
            }
            // What was held only because of how the last sphere was stated does not pass to this one.
            Some(usual) if state.scenario.fixed.is_none() => {
                field.replace(usual.name(), Origin::Case)
            }
            _ => field.replace(state.held().name(), Origin::Case),
        }
    }
    let is_example = |field: &Field| {
        field.origin == Origin::Example && !field.is_hidden && !field.text().is_empty()
    };
    let has_examples = form.fields[MODEL..].iter().any(is_example);
    form.preview = Some(match outcome {
        Ok(whole) if whole.wall_pressure.is_some() => {
            Ok("The sphere finds its own radius under this pressure.".into())
        }
        Ok(whole) if whole.wall_density.is_some() => {
            Ok("The sphere finds its own temperature.".into())
        }
        Ok(whole) => Ok(format!("In pure numbers: {}", whole.case.to_digits(5))),
        Err(_) if has_examples && given(state, form).is_ok() => Err(
            "Go on with the other fields. Their examples do not suit what you have typed.".into(),
        ),
        Err(error) => Err(format!("Not complete yet: {error}")),
    });
}

fn what_follows(key: Key, whole: &Scenario) -> Option<String> {
    let is_of_solution = match key {
        Key::Radius | Key::Density => whole.wall_pressure.is_some(),
        Key::Temperature | Key::SoundSpeed => whole.wall_density.is_some(),
        _ => key.entry().group == Group::Observed || key == Key::WallDensity,
    };
    match is_of_solution {
        true => Some("(found by solving)".into()),
        false => written(key, whole, 5)
            .filter(|_| key.entry().group != Group::OwnGas && key != Key::CountedMass),
    }
}

/// The case keeps its own model as long as the gas is of the same sort, unless that model is only the
/// one that the program starts with.
fn suggest_model(state: &State, form: &mut Form) {
    let own = state.scenario.case.fluid.model();
    let gas = physical_at_first(state).gas;
    let suited = suited_model(form.fields[GAS].text());
    let is_same_sort = suited == suited_model(&gas_in_words(&gas, 1));
    let was_chosen = state.scenario.physical.is_some() || own != Model::default();
    match &mut form.fields[MODEL] {
        field if field.origin == Origin::Typed => {}
        field if is_same_sort && was_chosen => field.replace(own.title(), Origin::Case),
        field => field.replace(suited.title(), Origin::Suggested),
    }
}

fn hide_what_does_not_apply(form: &mut Form) {
    let is_own_gas = is_mass(form.fields[GAS].text());
    let Ok(model) = form.fields[MODEL].text().parse::<Model>() else {
        return;
    };
    for field in &mut form.fields {
        field.is_hidden = match field.key {
            Some(Key::SpinStates) => !model.is_degenerate(),
            Some(Key::OfModel(own)) => {
                own.model() != model || !is_own_gas && field.text().is_empty()
            }
            Some(key) if key.entry().group == Group::OwnGas => {
                !is_own_gas || !model.has_attraction()
            }
            _ => false,
        };
    }
}

/// Whether the first input makes the second a constant of another gas, or the same constant twice.
fn displaces(typed: Key, other: Key) -> bool {
    use Key::{Attraction, Covolume, CriticalPressure, CriticalTemperature};
    match typed {
        Key::Temperature => matches!(other, Key::SoundSpeed | Key::WallDensity),
        Key::SoundSpeed => matches!(other, Key::Temperature | Key::WallDensity),
        Key::Gas => other.entry().group == Group::OwnGas || matches!(other, Key::OfModel(_)),
        Attraction | Covolume => matches!(other, CriticalTemperature | CriticalPressure),
        CriticalTemperature | CriticalPressure => matches!(other, Attraction | Covolume),
        _ => false,
    }
}

/// Empties the defaults that would clash with what the user has typed, or silently override it.
fn make_way(form: &mut Form) {
    let current = form.index;
    let typed = form.field().key.filter(|_| form.field().is_users_own());
    for field in form.fields.iter_mut().filter(|field| !field.is_users_own()) {
        if typed
            .zip(field.key)
            .is_some_and(|(typed, key)| displaces(typed, key))
        {
            field.replace("", Origin::Case);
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
    let typed = Vec::from_iter(
        sizes
            .iter()
            .filter(|&&(_, index)| form.fields[index].is_users_own())
            .map(|(key, _)| *key),
    );
    let of_typed = PartialCase::of_entries(typed.iter().map(|key| key.with(1.0)));
    let has_heat = make_way_for_heat(form, of_typed.is_ok_and(|case| case.gives_temperature()));
    let mut kept = Vec::from_iter(has_heat.then(|| Key::Temperature.with(1.0)));
    for (key, index) in sizes {
        let is_whole =
            PartialCase::of_entries(kept.clone()).is_ok_and(|case| case.has_whole_size());
        // Under a pressure the sphere would find its own radius, in place of the one that was typed.
        let would_override = key == Key::WallPressure
            && (typed.contains(&Key::Radius) || typed.contains(&Key::Density));
        let gives_way = !typed.is_empty()
            && !typed.contains(&key)
            && (is_whole && key != Key::WallDensity || would_override);
        // Any value will do to see whether they clash.
        kept.push(key.with(1.0));
        let given = PartialCase::of_entries(kept.clone());
        if gives_way || given.and_then(|case| case.check()).is_err() {
            kept.pop();
            form.fields[index].replace("", Origin::Case);
        }
    }
}

/// A temperature that is to be found takes the place of one that was not typed. That, or a sound speed,
/// needs no gas. It gives whether a temperature or a sound speed remains.
fn make_way_for_heat(form: &mut Form, is_to_be_found: bool) -> bool {
    let has_speed = (form.fields.iter())
        .any(|field| field.key == Some(Key::SoundSpeed) && field.is_users_own());
    let mut has_heat = false;
    for field in &mut form.fields {
        let is_heat = matches!(field.key, Some(Key::Temperature | Key::SoundSpeed));
        let is_example_gas = field.key == Some(Key::Gas) && field.origin == Origin::Example;
        if is_heat && is_to_be_found && !field.is_users_own()
            || is_example_gas && (is_to_be_found || has_speed)
        {
            field.replace("", Origin::Case);
        }
        has_heat |= is_heat && !field.text().is_empty();
    }
    has_heat
}

fn resolve(state: &State, form: &Form) -> Result<Scenario, Error> {
    given(state, form)?.resolve_over(&PartialCase::default(), Need::Row)
}

fn given(state: &State, form: &Form) -> Result<PartialCase, Error> {
    let model: Model = form.fields[MODEL].text().parse()?;
    let entry = |field: &Field| {
        let text = Some(field.text()).filter(|text| !text.is_empty() && !field.is_hidden)?;
        // Only a particle's mass can be in kg, and only a molar mass in g/mol.
        let is_of_particle = Key::ParticleMass.value(text).is_ok()
            && (model == Model::Fermi || Key::MolarMass.value(text).is_err());
        let key = match field.key? {
            Key::Gas if is_mass(text) && is_of_particle => Key::ParticleMass,
            Key::Gas if is_mass(text) => Key::MolarMass,
            key => key,
        };
        Some((key, text.to_string()))
    };
    let mut entries: Vec<(Key, String)> = form.fields.iter().filter_map(entry).collect();
    if model == Model::Formula {
        let formula = case::known_parameters(state)?.formulas().next();
        entries.extend(formula.map(|own| (Key::OfModel(own.form().parameter()), own.text.clone())));
    }
    PartialCase::of_entries(entries)
}

pub fn apply(state: &mut State, form: &Form) -> Result<(), Error> {
    let held = form.fields.last().map_or("", Field::text).parse()?;
    case::load(state, resolve(state, form)?);
    state.set_held(held);
    state.row = Row::Input(heat_key(&state.scenario).unwrap_or(Key::Mass));
    let [curves, phases, heat] = [2, 4, 5].map(|view| state.look.keymap.label(Action::View(view)));
    state.inform(match state.scenario.case.fluid.phases().critical {
        Some(_) => format!("Press {phases} to see when a core condenses, {curves} to vary the size, or {heat} to heat it."),
        None => format!("Press {curves} to see this gas at every size, or {heat} to heat or squeeze the sphere."),
    });
    Ok(())
}
