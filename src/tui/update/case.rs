//! Changing the case.

use crate::error::Error;
use crate::fluid::{Fluid, Model};
use crate::schemes::scheme::Scheme;
use crate::sphere::case::Case;
use crate::sphere::physical::Scenario;
use crate::text::choice::cycle;
use crate::tui::model::history::Direction;
use crate::tui::model::parameter::Parameter;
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
    state.scenario.physical = scenario.physical;
    state.display.in_si = state.display.in_si && scenario.physical.is_some();
    change(state, scenario.case);
}

pub fn change(state: &mut State, case: Case) {
    let before = state.scenario;
    state.scenario = before.with_case(case);
    if before.case.fluid.model != Model::Perfect {
        state.last_real_fluid = before.case.fluid;
    }
    if let Some(lost) = before
        .physical
        .filter(|_| state.scenario.physical.is_none())
    {
        state.inform(format!(
            "No state of {} has this α and β, so the case is in pure numbers again.",
            lost.gas.title()
        ));
    }
    state.display.curve_cursor = None;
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
    state.scenario.physical = moment.scenario.physical;
    change(state, moment.scenario.case);
    state.options = moment.options;
    state.pins = moment.pins;
    state.choice = moment.choice;
    state.display.in_si = moment.in_si;
    state.inform(match is_other_case {
        true => {
            let real = moment.scenario.describe_physical();
            format!(
                "{done} {}.",
                real.unwrap_or(moment.scenario.case.to_string())
            )
        }
        false => format!(
            "{done} {}, tol {:e}, pins: {}.",
            moment.options.scheme,
            moment.options.tolerance,
            state.pins.len()
        ),
    });
}

pub fn set(state: &mut State, parameter: Parameter, value: f64) -> Result<(), Error> {
    let Case { fluid, n } = state.scenario.case;
    // Giving the perfect gas an attraction or a size makes it van der Waals'.
    let model = if fluid.model == Model::Perfect && value != 0.0 {
        Model::VanDerWaals
    } else {
        fluid.model
    };
    match parameter {
        Parameter::Alpha => change(state, Case::new(Fluid::new(model, value, fluid.beta)?, n)?),
        Parameter::Beta => change(state, Case::new(Fluid::new(model, fluid.alpha, value)?, n)?),
        Parameter::N => change(state, Case::new(fluid, value)?),
        Parameter::Tolerance => state.options = state.options.with_tolerance(value)?,
        Parameter::Real(dimension) => {
            let scenario = state.scenario.with_real(dimension, value)?;
            state.scenario.physical = scenario.physical;
            change(state, scenario.case);
        }
        Parameter::Model | Parameter::Scheme => {}
    }
    Ok(())
}

pub fn nudge(state: &mut State, parameter: Parameter, steps: f64) {
    let case = state.scenario.case;
    let direction = steps.signum() as isize;
    let outcome = match parameter.number(&state.scenario, &state.options) {
        Some(value) => set(state, parameter, parameter.nudged(value, steps, &case)),
        None if parameter == Parameter::Scheme => {
            state.options.scheme = cycle(Scheme::ALL, state.options.scheme, direction);
            Ok(())
        }
        None => switch_model(state, cycle(&Model::ALL, case.fluid.model, direction)),
    };
    if let Err(error) = outcome {
        state.inform(error.to_string());
    }
}

fn switch_model(state: &mut State, model: Model) -> Result<(), Error> {
    let Case { fluid, n } = state.scenario.case;
    // A real gas keeps its temperature and density, and each model has its own α and β for those.
    if let Some(fluid) = state
        .scenario
        .physical
        .and_then(|physical| physical.fluid(model).ok())
    {
        change(state, Case::new(fluid, n)?);
        return Ok(());
    }
    let Fluid { alpha, beta, .. } = if fluid.model == Model::Perfect {
        state.last_real_fluid
    } else {
        fluid
    };
    let fluid = match Fluid::new(model, alpha, beta) {
        _ if model == Model::Perfect => Fluid::PERFECT,
        Ok(fluid) => fluid,
        Err(error) => {
            state.inform(format!(
                "α is reset to 0, since for {} {error}",
                model.title()
            ));
            Fluid::new(model, 0.0, beta)?
        }
    };
    change(state, Case::new(fluid, n)?);
    Ok(())
}

pub fn toggle_pin(state: &mut State) {
    if let Some(index) = state
        .pins
        .iter()
        .position(|pin| pin.case == state.scenario.case)
    {
        state.pins.remove(index);
        state.inform("Unpinned.");
    } else if state.pins.len() >= MOST_PINS {
        state.inform(format!(
            "There is room for {MOST_PINS} pins. Unpin one, or remove them all."
        ));
    } else {
        state.pins.push(state.scenario);
        state.inform("Pinned: this case stays on the charts when you change to another.");
    }
}
