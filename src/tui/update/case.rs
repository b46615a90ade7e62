//! Changing the case.

use crate::error::Error;
use crate::figures::cases::Choice;
use crate::fluid::formula::{EXAMPLES, Formula, next_example};
use crate::fluid::{Fluid, Model, ParameterValue, ParameterValues, Substance};
use crate::question::work::Slot;
use crate::schemes::scheme::Scheme;
use crate::sphere::background::shape::Shape;
use crate::sphere::case::Case;
use crate::sphere::held::Held;
use crate::stated::scenario::{Pinned, Scenario};
use crate::stated::units::UnitSystem;
use crate::text::choice::cycle;
use crate::text::units::GivenPressure;
use crate::thermodynamics::solving::critical_mass_under;
use crate::tui::bindings::Action;
use crate::tui::model::history::Direction;
use crate::tui::model::parameter::Parameter;
use crate::tui::model::row::Row;
use crate::tui::model::state::State;
use crate::tui::model::view::View;

/// As many as the palette can tell apart.
const MOST_PINS: usize = 8;

/// Replaces the case and its real units, and lets nature pick the equilibrium again.
pub fn load(state: &mut State, scenario: Scenario) {
    state.choice = None;
    state
        .display
        .viewports
        .iter_mut()
        .for_each(|viewport| viewport.zoom = 0);
    state.display.units = match (scenario.physical, state.display.units) {
        (None, _) => UnitSystem::Pure,
        (_, UnitSystem::Pure) => UnitSystem::Own,
        (_, chosen) => chosen,
    };
    replace(state, scenario);
    state.set_held(state.held());
}

/// To another case of the same gas, if the gas can have it. One without a background keeps the present one.
pub fn change(state: &mut State, case: Case) -> Result<(), Error> {
    let background = case.background.or(state.scenario.case.background);
    let changed = state
        .scenario
        .with_case(Case { background, ..case })
        .checked()?;
    if let Some(lost) = state
        .scenario
        .physical
        .filter(|_| changed.physical.is_none())
    {
        state.inform(format!(
            "No state of {} has this α and β, so the case is in pure numbers again.",
            lost.gas.title()
        ));
    }
    replace(state, changed);
    Ok(())
}

/// From another scenario to a case of it, which a cursor has picked. It says whether that is accepted.
pub fn open(state: &mut State, from: Scenario, case: Case) -> bool {
    let before = std::mem::replace(&mut state.scenario, from);
    let refusal = change(state, case).err();
    if let Some(error) = &refusal {
        state.scenario = before;
        state.inform(error.to_string());
    }
    refusal.is_none()
}

pub fn replace(state: &mut State, scenario: Scenario) {
    let before = std::mem::replace(&mut state.scenario, scenario);
    let left = before.case.fluid;
    if left.model().has_attraction() {
        state.last_real_fluid = left;
    }
    state.last_parameters = left.substance.parameters().over(&state.last_parameters);
    state.display.curve_cursor = None;
    state.display.phase_cursor = None;
    if state.view == View::Map {
        state.show(View::Map);
    }
}

/// Makes whatever `change` does to the case one step of the history.
pub fn undoably<T>(state: &mut State, change: impl FnOnce(&mut State) -> T) -> T {
    let before = state.moment();
    let outcome = change(state);
    state.history.record(before, &state.moment());
    outcome
}

pub fn travel(state: &mut State, direction: Direction) {
    let [done, verb] = match direction {
        Direction::Back => ["Back at", "undo"],
        Direction::Forward => ["Again at", "redo"],
    };
    let Some(moment) = state.history.step(direction, state.moment()) else {
        return state.inform(format!("There is nothing to {verb}."));
    };
    let is_other_case = moment.scenario != state.scenario;
    replace(state, moment.scenario);
    state.options = moment.options;
    state.pins = moment.pins;
    state.choice = moment.choice;
    state.display.units = moment.units;
    state.set_held(state.held());
    state.inform(match is_other_case {
        true => {
            let real = moment.scenario.describe_physical(state.inputs().units);
            format!(
                "{done} {}.",
                real.unwrap_or(moment.scenario.case.to_string())
            )
        }
        false => format!(
            "{done} {}, with a tolerance of {:e} and {} pinned.",
            moment.options.scheme,
            moment.options.tolerance,
            state.pins.len()
        ),
    });
}

pub fn set(state: &mut State, parameter: Parameter, value: f64) -> Result<(), Error> {
    let Case { fluid, n, .. } = state.scenario.case;
    // Giving the perfect gas an attraction or a size makes it van der Waals'.
    let substance = if fluid.model() == Model::Perfect && value != 0.0 {
        Substance::VAN_DER_WAALS
    } else {
        fluid.substance
    };
    let case = match parameter {
        Parameter::WallPressure if !state.inputs().is_stated(parameter) => {
            hold(state, Some(value));
            return Ok(());
        }
        Parameter::Alpha => Case::new(Fluid::of(substance, value, fluid.beta)?, n)?,
        Parameter::Beta => Case::new(Fluid::of(substance, fluid.alpha, value)?, n)?,
        Parameter::N => Case::new(fluid, value)?,
        Parameter::Mu => Case::of_fermions(value, n)?,
        Parameter::OfModel(own) => {
            let changed = ParameterValues::only(own, ParameterValue::Number(value));
            let substance =
                Substance::new(fluid.model(), &changed.over(&state.known_parameters()))?;
            Case::new(Fluid::of(substance, fluid.alpha, fluid.beta)?, n)?
        }
        Parameter::Tolerance => {
            state.options = state.options.with_tolerance(value)?;
            return Ok(());
        }
        _ => return restate(state, parameter, value),
    };
    change(state, case)
}

fn restate(state: &mut State, key: Parameter, value: f64) -> Result<(), Error> {
    let scenario = state.scenario.restated(key, value)?;
    // A centre that is stated picks its own equilibrium.
    let has_centre = scenario.statement.is_some_and(|own| own.centre.is_some());
    state.choice = state.choice.filter(|_| !has_centre);
    replace(state, scenario);
    Ok(())
}

/// Puts the sphere under a pressure. Without one, it gets a rigid wall where its own wall is.
pub fn hold(state: &mut State, pressure: Option<f64>) {
    state.show(View::Solve);
    if pressure.is_none() || state.scenario.wall_pressure.is_none() && !state.scenario.is_one_case()
    {
        state.settle_on_selected();
    } else if state.scenario.wall_pressure.is_none() {
        // Its own pressure is a natural one to try, and should keep the same equilibrium in view.
        state.choice = state.equilibrium().map(Choice::from);
    }
    let given = match state.scenario.physical {
        Some(_) => GivenPressure::Pascals,
        None => GivenPressure::Pure,
    };
    let scenario = state.scenario.under(pressure.map(given));
    // It is the mass that finds its own radius, so that must be among its inputs.
    let unstated = scenario.physical.filter(|_| scenario.statement.is_none());
    let with_mass =
        unstated.and_then(|own| scenario.restated(Parameter::Density, own.density).ok());
    state.scenario = with_mass.unwrap_or(scenario);
    state.set_held(state.scenario.usual_held());
}

/// A cloud that was stated by its shape is first put under its own pressure.
pub fn to_greatest_mass(state: &mut State) {
    let around = state.listed().filter(|_| !state.is_stale(Slot::Solve));
    let pressure =
        around.and_then(|found| found.outside_pressure(&state.scenario, Some(state.selected())));
    let Some(pressure) = state.scenario.held_pressure().or(pressure) else {
        let key = state.look.keymap.label(Action::EditPressure);
        return state.inform(format!(
            "This sphere is under no outside pressure. Press {key} to give it one."
        ));
    };
    let Some(ratio) = critical_mass_under(&state.scenario.case, Some(pressure)) else {
        return state.inform("This pressure can hold any mass of this fluid.");
    };
    let before = state.scenario;
    if before.wall_pressure.is_none() {
        hold(
            state,
            Some(pressure * before.physical.map_or(1.0, |real| real.pressure())),
        );
    }
    let n = before.case.n;
    let outcome = match before.physical {
        Some(real) => set(state, Parameter::Mass, ratio * real.mass(n)),
        None => {
            let heaviest = before.case.resized(n * ratio.cbrt().powi(2));
            Case::check_n(heaviest.fluid.model(), heaviest.n).and_then(|()| change(state, heaviest))
        }
    };
    state.show(View::Solve);
    state.choice = None;
    state.inform(match outcome {
        Ok(()) => "This is the greatest mass that the pressure can hold. A heavier gas collapses or condenses.".into(),
        Err(error) => error.to_string(),
    });
}

/// A sphere that has found its own radius or temperature keeps that in other surroundings.
pub fn choose_held(state: &mut State, held: Held) {
    if held != state.held() && state.scenario.has_own_surroundings() {
        state.settle_on_selected();
        state.scenario = state.scenario.in_its_box();
    }
    state.set_held(held);
}

pub fn adjust(state: &mut State, row: Row, steps: f64) {
    match row {
        Row::Input(parameter) => nudge(state, parameter, steps),
        Row::Held => choose_held(
            state,
            cycle(&Held::ALL, state.held(), steps.signum() as isize),
        ),
    }
}

pub fn nudge(state: &mut State, parameter: Parameter, steps: f64) {
    let case = state.scenario.case;
    let direction = steps.signum() as isize;
    let outcome = match state.inputs().nudged(parameter, steps) {
        Some(value) => set(state, parameter, value),
        None if parameter == Parameter::Scheme => {
            state.options.scheme = cycle(Scheme::ALL, state.options.scheme, direction);
            Ok(())
        }
        None if parameter == Parameter::Background => {
            let own = case.background.map_or(Shape::Plummer, |own| own.shape);
            let [name, _] = cycle(&Shape::NAMED, own, direction).names();
            match own {
                Shape::Nested(_) => Err(Error::Input(
                    "Press Enter to give another table or a shape.".into(),
                )),
                _ => (state.scenario.restated_by(vec![(parameter, name.into())]))
                    .map(|own| replace(state, own)),
            }
        }
        None if parameter.is_formula() => set_formula(
            state,
            next_example(&state.inputs().text(parameter), direction).text,
        ),
        None => switch_model(state, cycle(Model::ALL, case.fluid.model(), direction)),
    };
    if let Err(error) = outcome {
        state.inform(error.to_string());
    }
}

/// The last value of each model's own parameters. The first formula is an example.
pub fn known_parameters(state: &State) -> Result<ParameterValues, Error> {
    Ok(state.known_parameters().over(&formula(EXAMPLES[0].text)?))
}

fn formula(typed: &str) -> Result<ParameterValues, Error> {
    Formula::read(typed, None).map(ParameterValues::of_formula)
}

/// With the same α and β, or the same real gas.
pub fn of_formula(state: &State, typed: &str) -> Result<Fluid, Error> {
    let substance = Substance::new(Model::Formula, &formula(typed)?)?;
    of_same_gas(state, substance).map_or_else(|| of_same_numbers(state, substance), Ok)
}

/// If the formula cannot have the case's numbers, nothing changes.
pub fn set_formula(state: &mut State, typed: &str) -> Result<(), Error> {
    let fluid = of_formula(state, typed)?;
    change(state, Case::new(fluid, state.scenario.case.n)?)?;
    if let Some(formula) = fluid.substance.formula() {
        state.row = Row::Input(Parameter::OfModel(formula.form().parameter()));
    }
    Ok(())
}

/// A real gas keeps its temperature and density, and each model has its own α and β for those.
fn of_same_gas(state: &State, substance: Substance) -> Option<Fluid> {
    state.scenario.physical?.fluid(substance).ok()
}

/// The last α and β that there were, as far as the model has them.
fn numbers_for(state: &State, substance: Substance) -> [f64; 2] {
    let own = state.scenario.case.fluid;
    let Fluid { alpha, beta, .. } = if own.model().has_attraction() {
        own
    } else {
        state.last_real_fluid
    };
    let model = substance.model;
    let beta = if model.description().check_beta(beta).is_ok() {
        beta
    } else {
        Case::PAPER.fluid.beta
    };
    [
        alpha * f64::from(model.has_attraction()),
        beta * f64::from(model.has_parameters()),
    ]
}

fn of_same_numbers(state: &State, substance: Substance) -> Result<Fluid, Error> {
    let [alpha, beta] = numbers_for(state, substance);
    Fluid::of(substance, alpha, beta)
}

pub fn switch_model(state: &mut State, model: Model) -> Result<(), Error> {
    let listed = state
        .scenario
        .physical
        .and_then(|physical| physical.gas.listing());
    let of_gas = listed.map(|gas| gas.parameters()).unwrap_or_default();
    let substance = Substance::new(model, &of_gas.over(&known_parameters(state)?))?;
    let fluid =
        match of_same_gas(state, substance).map_or_else(|| of_same_numbers(state, substance), Ok) {
            Ok(fluid) => fluid,
            Err(error) => {
                let [_, beta] = numbers_for(state, substance);
                // If it cannot do without attraction either, t = 1 is far from every limit.
                let fluid = Fluid::of(substance, 0.0, beta)
                    .or_else(|_| Fluid::of(substance, beta, beta))?;
                state.inform(format!(
                    "α is reset to {}, since for {} {error}",
                    fluid.alpha,
                    model.title()
                ));
                fluid
            }
        };
    change(state, Case::new(fluid, state.scenario.case.n)?)
}

pub fn toggle_pin(state: &mut State) {
    if let Some(index) = state
        .pins
        .iter()
        .position(|pin| pin.scenario.case == state.scenario.case)
    {
        state.pins.remove(index);
        state.inform("Unpinned.");
    } else if state.pins.len() >= MOST_PINS {
        state.inform(format!(
            "There is room for {MOST_PINS} pins. Unpin one, or remove them all."
        ));
    } else {
        // Under a wall pressure the list is not that of the case in its box, which a pin draws.
        let has_choice = state.listed().is_some_and(|found| {
            found.case == state.scenario.case && found.fixed.is_none() && found.equilibria.len() > 1
        });
        state.pins.push(Pinned {
            scenario: Scenario {
                fixed: None,
                ..state.scenario
            },
            equilibrium: has_choice.then(|| state.selected()),
        });
        state.inform("Pinned: this case stays on the charts when you change to another.");
    }
}
