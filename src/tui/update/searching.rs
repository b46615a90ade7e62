//! Keys while the search, the help or the presets are open.

use crossterm::event::KeyCode;

use super::{case, forms, gas_form, typing};
use crate::figures::cases::Choice;
use crate::figures::curves::AgainstN;
use crate::figures::heat::Chart;
use crate::literature::presets::Preset;
use crate::stated::units::UnitSystem;
use crate::text::choice::cycle_index;
use crate::text::units::shown::ShownUnits;
use crate::tui::bindings::Action;
use crate::tui::key::Key;
use crate::tui::model::catalogue::{self, Command};
use crate::tui::model::dialog::{Dialog, Purpose};
use crate::tui::model::parameter::FORMULA;
use crate::tui::model::search::{Scope, Search};
use crate::tui::model::state::State;
use crate::tui::model::view::View;

const PAGE: usize = 10;

pub fn open(state: &mut State, scope: Scope) {
    let items = match scope {
        Scope::Presets => catalogue::presets(),
        Scope::Models => catalogue::models(),
        Scope::Units => catalogue::units(),
        Scope::Everything | Scope::Help => catalogue::everything(&state.look.keymap),
    };
    let case = state.scenario.case;
    let is_current = |command| match command {
        Command::Load(preset) => {
            scope == Scope::Presets && preset.fluid == case.fluid && preset.case() == Ok(case)
        }
        Command::Model(model) => scope == Scope::Models && model == case.fluid.model(),
        _ => false,
    };
    let index = items.iter().position(|item| is_current(item.command));
    let mut search = Search::new(scope, items);
    search.index = index.unwrap_or(0);
    state.dialog = Some(Dialog::Search(search));
}

/// Every letter is text here, so that no word can change the case. It gives the action that was
/// chosen, if one was.
pub fn press(state: &mut State, mut search: Search, key: Key) -> Option<Action> {
    let count = search.found().len().max(1);
    let is_empty = search.query.text().is_empty();
    match key.code {
        KeyCode::Esc | KeyCode::Enter if key.held.alt => {}
        KeyCode::Esc => return None,
        KeyCode::Enter => match search.found().get(search.index).map(|item| item.command) {
            Some(Command::Nothing) | None => {}
            Some(command) => return case::undoably(state, |state| run(state, command)),
        },
        KeyCode::Down | KeyCode::Tab => search.index = cycle_index(search.index, count, 1),
        KeyCode::Up | KeyCode::BackTab => search.index = cycle_index(search.index, count, -1),
        KeyCode::PageDown => search.index = (search.index + PAGE).min(count - 1),
        KeyCode::PageUp => search.index = search.index.saturating_sub(PAGE),
        _ if is_empty && state.look.keymap.action(key) == Some(Action::Search) => {
            return Some(Action::Search);
        }
        _ => {
            typing::press(&mut search.query, key);
            search.index = 0;
        }
    }
    state.dialog = Some(Dialog::Search(search));
    None
}

fn run(state: &mut State, command: Command) -> Option<Action> {
    match command {
        Command::Act(action) => return Some(action),
        Command::Load(preset) => load(state, preset),
        Command::Profile(plotted) => {
            state.display.quantity = plotted;
            state.show(View::Solve);
        }
        Command::AgainstN(quantity) => {
            state.display.against_n = AgainstN(quantity);
            state.show(View::Curves);
        }
        Command::Isotherm(diagram) => {
            state.display.diagram = diagram;
            state.show(View::Isotherm);
        }
        Command::Path(chart) => {
            state.show(View::Heat);
            state.display.heat.chart = chart;
        }
        Command::Study(study) => {
            state.display.study = Some(study);
            state.show(View::Compare);
        }
        Command::Show(view) => state.show(view),
        // That action says what is missing.
        Command::Unit(_) if state.scenario.physical.is_none() => return Some(Action::Units),
        Command::Unit(symbol) => {
            let chosen: ShownUnits = symbol.parse().unwrap_or_default();
            state.scenario.typed = chosen.over(state.scenario.typed);
            state.display.units = UnitSystem::Own;
        }
        Command::Hold(held) => case::choose_held(state, held),
        Command::Model(model) => {
            if let Err(error) = case::switch_model(state, model) {
                state.inform(error.to_string());
            }
        }
        Command::Scheme(scheme) => state.options.scheme = scheme,
        Command::Formula(text) => {
            forms::open(state, Purpose::Edit(FORMULA));
            forms::offer(state, text);
        }
        Command::Gas(name) => {
            gas_form::open(state);
            forms::offer(state, name);
        }
        Command::Nothing => {}
    }
    None
}

fn load(state: &mut State, preset: &Preset) {
    match preset.case() {
        Ok(found) => case::load(state, found.into()),
        Err(error) => return state.warn(error.to_string()),
    }
    state.choice = Choice::of_preset(preset);
    state.set_held(preset.held);
    if preset.is_about_heat {
        state.display.heat.chart = Chart::InverseTemperature;
        state.show(View::Heat);
    }
}
