//! From a key to a change of state.

use super::effect::Effect;
use super::{
    background_form, case, fitting, forms, gas_form, movement, phases, searching, walking,
};
use crate::figures::agreement::Reference;
use crate::figures::convergence::Study;
use crate::figures::curves::Spiral;
use crate::figures::figure::Viewport;
use crate::figures::heat::Chart;
use crate::figures::isotherm::Diagram;
use crate::figures::modes::Plotted;
use crate::figures::size::Size;
use crate::stated::quantity::Quantity;
use crate::stated::units::UnitSystem;
use crate::text::choice::cycle;
use crate::tui::bindings::Action;
use crate::tui::glyphs::Glyphs;
use crate::tui::key::Key;
use crate::tui::model::dialog::{Dialog, Purpose};
use crate::tui::model::history::Direction;
use crate::tui::model::parameter::{FORMULA, Parameter};
use crate::tui::model::row::Row;
use crate::tui::model::search::Scope;
use crate::tui::model::state::State;
use crate::tui::model::view::{Panel, View};
use crate::tui::{charts, export};

pub fn press(state: &mut State, key: Key) -> Option<Effect> {
    state.notice = None;
    let action = state.look.keymap.action(key);
    // In a form or a search, a plain key is text.
    let is_typing =
        matches!(state.dialog, Some(Dialog::Form(_) | Dialog::Search(_))) && !key.held.control;
    if let Some(action @ (Action::Quit | Action::Suspend | Action::Repaint)) =
        action.filter(|_| !is_typing)
    {
        return run(state, action);
    }
    let chosen = match state.dialog.take() {
        Some(Dialog::Form(form)) => {
            return case::undoably(state, |state| forms::press(state, form, key));
        }
        Some(Dialog::Overwrite { file, form }) => {
            return forms::answer_overwrite(state, file, *form, key);
        }
        Some(Dialog::Search(search)) => searching::press(state, search, key),
        Some(Dialog::Command { .. }) => action.filter(|&action| action == Action::Search),
        None if action.is_none() => {
            state.inform(on_unbound(state, key));
            None
        }
        None => action,
    };
    run(state, chosen?)
}

fn run(state: &mut State, action: Action) -> Option<Effect> {
    match action {
        Action::Quit => return Some(Effect::Quit),
        Action::Suspend => return Some(Effect::Suspend),
        Action::Repaint => return Some(Effect::Repaint),
        Action::Command => return offer_command(state),
        Action::Undo => case::travel(state, Direction::Back),
        Action::Redo => case::travel(state, Direction::Forward),
        _ => case::undoably(state, |state| act(state, action)),
    }
    None
}

fn on_unbound(state: &State, key: Key) -> String {
    let label = |action| state.look.keymap.label(action);
    let [solve, enter, search] = [Action::View(0), Action::Enter, Action::Search].map(label);
    let is_empty = state.view == View::Fit && state.table.is_none();
    let has_rows = state.view.panels().contains(&Panel::Parameters) && !is_empty;
    match (key.typed(), has_rows) {
        (Some('0'..='9'), true) => {
            format!("To type a value, select its row and press {enter} first.")
        }
        (Some('0'..='9'), false) => format!(
            "Digits pick a view. To type a value, press {solve}, select its row and press {enter}."
        ),
        _ => format!("The key {key} does nothing. Press {search} to search for what you want."),
    }
}

fn offer_command(state: &mut State) -> Option<Effect> {
    let without_terminal = match export::command_line(state) {
        Ok(line) => line.to_string(),
        Err(error) => {
            state.inform(format!(
                "There is no command for a view that failed: {error}"
            ));
            return None;
        }
    };
    let view = (state.view != View::default()).then(|| state.view.name());
    state.dialog = Some(Dialog::Command {
        without_terminal: without_terminal.clone(),
        dashboard: state.question(0).dashboard_command(view).to_string(),
    });
    Some(Effect::Copy(without_terminal))
}

/// Pasted text goes into a field, and is never taken for keys.
pub fn paste(state: &mut State, text: &str) -> Option<Effect> {
    let row = state.row();
    let is_number = |input| state.inputs().number(input).is_some();
    let typed_into = match row {
        Row::Input(selected) if is_number(selected) => selected,
        _ => Parameter::N,
    };
    match &mut state.dialog {
        Some(Dialog::Search(search)) => {
            search.query.insert(text.trim());
            search.index = 0;
        }
        Some(_) => {}
        None => forms::open(state, Purpose::Edit(typed_into)),
    }
    forms::insert(state, text.trim());
    None
}

fn act(state: &mut State, action: Action) {
    let is_fitting = state.table.as_ref().is_some_and(|own| own.asked.is_some());
    let lists_fit = state.view == View::Fit && state.display.is_detailed && !is_fitting;
    match action {
        Action::View(index) => state.show(View::ALL[index]),
        Action::Up if lists_fit => fitting::scroll(state, -1),
        Action::Down if lists_fit => fitting::scroll(state, 1),
        Action::Up => movement::vertical(state, -1),
        Action::Down => movement::vertical(state, 1),
        Action::Left => movement::horizontal(state, -1.0),
        Action::Right => movement::horizontal(state, 1.0),
        Action::FineLeft => movement::horizontal(state, -0.1),
        Action::FineRight => movement::horizontal(state, 0.1),
        Action::Enter => enter(state),
        Action::Cancel if lists_fit => state.display.is_detailed = false,
        Action::Cancel => cancel(state),
        Action::NextPanel => state.focus(cycle(state.view.panels(), state.panel, 1)),
        Action::PreviousPanel => state.focus(cycle(state.view.panels(), state.panel, -1)),
        Action::PageUp => state.log.scroll(page(state)),
        Action::PageDown => state.log.scroll(-page(state)),
        Action::EditN => forms::open(state, Purpose::Edit(Parameter::N)),
        Action::EditAlpha => forms::open(state, Purpose::Edit(Parameter::Alpha)),
        Action::EditBeta => forms::open(state, Purpose::Edit(Parameter::Beta)),
        Action::EditPressure => forms::open(state, Purpose::Edit(Parameter::WallPressure)),
        Action::EditContrast => forms::open(state, Purpose::Edit(Parameter::Contrast)),
        Action::EditEmdenRadius => forms::open(state, Purpose::Edit(Parameter::EmdenRadius)),
        Action::Formula => forms::open(state, Purpose::Edit(FORMULA)),
        Action::Model => case::nudge(state, Parameter::Model, 1.0),
        // The first press only leaves the tight reference.
        Action::Scheme if state.view == View::Compare && state.reference() == Reference::Tight => {
            state.display.declines_tight = true
        }
        Action::Scheme => case::nudge(state, Parameter::Scheme, 1.0),
        Action::Looser => case::nudge(state, Parameter::Tolerance, 1.0),
        Action::Tighter => case::nudge(state, Parameter::Tolerance, -1.0),
        Action::Equilibrium => movement::select(state, 1),
        Action::Presets => searching::open(state, Scope::Presets),
        Action::Fixed => {
            case::adjust(state, Row::Held, 1.0);
            state.inform(state.held().meaning());
        }
        Action::Gas => gas_form::open(state),
        Action::Background => background_form::open(state),
        Action::Table => fitting::open_form(state),
        Action::Fit => fitting::start(state),
        Action::GreatestMass => case::to_greatest_mass(state),
        Action::Units | Action::PickUnit if state.scenario.physical.is_none() => {
            state.inform(format!(
                "Real units need a real gas: press {}.",
                state.look.keymap.label(Action::Gas)
            ));
        }
        Action::PickUnit => searching::open(state, Scope::Units),
        Action::Units => {
            state.display.units = cycle(&UnitSystem::ALL, state.display.units, 1);
            let hides_pin = state.pins.iter().any(|pin| pin.scenario.physical.is_none());
            state.inform(match state.display.units {
                UnitSystem::Pure => "The results are in pure numbers.",
                _ if hides_pin => "In real units, a pin without a real gas is not drawn.",
                UnitSystem::Own => "The results are in your own units.",
                UnitSystem::Si => "The results are in SI units.",
            });
        }
        Action::Cursor => state.focus(if state.panel == Panel::Chart {
            state.view.panels()[0]
        } else {
            Panel::Chart
        }),
        Action::ZoomIn => movement::zoom(state, 1),
        Action::ZoomOut => movement::zoom(state, -1),
        Action::Pin => case::toggle_pin(state),
        Action::ClearPins => state.pins.clear(),
        Action::PreviousLandmark => walking::to_landmark(state, false),
        Action::NextLandmark => walking::to_landmark(state, true),
        Action::Export => forms::open(state, Purpose::Export),
        Action::Save => forms::open(state, Purpose::Save),
        Action::Open => forms::open(state, Purpose::Open),
        Action::Help => searching::open(state, Scope::Help),
        Action::Search => searching::open(state, Scope::Everything),
        _ => change_display(state, action),
    }
}

fn change_display(state: &mut State, action: Action) {
    let is_real = state.units().physical.is_some();
    let size = state.size_across();
    let display = &mut state.display;
    match (action, state.view) {
        (Action::Quantity, View::Curves) => {
            display.against_n.0 = cycle(&Quantity::against_n(), display.against_n.0, 1)
        }
        (Action::Quantity, View::Isotherm) => {
            display.diagram = cycle(&Diagram::ALL, display.diagram, 1)
        }
        (Action::Quantity | Action::Across, View::Heat) => {
            let next = match action {
                Action::Across => display.heat.chart.along_other_path(),
                _ => cycle(&Chart::ALL, display.heat.chart, 1),
            };
            // The other path has another walk.
            display
                .curve_cursor
                .take_if(|_| next.along() != display.heat.chart.along());
            display.heat.chart = next;
        }
        (Action::Quantity, View::Fit) => {
            state.inform("This view has one chart, which shows what was measured.")
        }
        (Action::Quantity, View::Phases) => state.show(View::Map),
        (Action::Quantity, View::Map) => state.show(View::Phases),
        (Action::Across, View::Curves) if state.scenario.wall_pressure.is_some() => {
            state.inform("Under a pressure this axis is the mass, and the radius follows from it.")
        }
        (Action::Across, View::Curves | View::Phases) if !is_real => {
            state.inform("In pure numbers this axis is N. A mass or a radius needs real units.")
        }
        // Either way, the first press swaps the mass and the radius.
        (Action::Across, View::Curves) => display.size = Some(cycle(&Size::ALL, size, -1)),
        (Action::Across, View::Phases) => display.size = Some(cycle(&Size::ALL, size, 1)),
        (Action::Across, _) => {
            state.inform("The x axis can be changed in the Curves, Phases and Heat views.")
        }
        (Action::MoreDetail, _) => display.is_detailed ^= true,
        (Action::Quantity, View::Compare) if display.study.is_some() => {
            display.study = display.study.map(|own| cycle(&Study::ALL, own, 1))
        }
        (Action::Quantity, View::Compare) => {
            display.quantity = Plotted::Profile(cycle(
                &Quantity::against_radius(),
                display.quantity.quantity(),
                1,
            ))
        }
        (Action::Quantity, _) => display.quantity = cycle(&Plotted::all(), display.quantity, 1),
        (Action::LogY, View::Map) => state.map.rescale(0, !state.map.log_beta),
        (Action::LogX, _) => {
            state.viewport_mut().log_x = charts::figure(state, 0).map(|figure| !figure.x.scale.log)
        }
        (Action::LogY, _) => {
            state.viewport_mut().log_y = charts::figure(state, 0).map(|figure| !figure.y.scale.log)
        }
        (Action::FullScreen, _) => display.full_screen ^= true,
        (Action::Others, _) => display.toggles_others ^= true,
        (Action::Perfect, View::Curves) => {
            display.spiral = cycle(&Spiral::ALL, display.spiral, 1);
            let words = ["lies behind", "has its spiral in the frame", "is hidden"]
                [display.spiral as usize];
            state.inform(format!("The perfect gas {words}."));
        }
        (Action::Reference, View::Compare) => display.declines_tight ^= true,
        (Action::Reference, _) => state.inform("The reference is chosen in the Compare view."),
        (Action::Perfect, _) => display.perfect_profile ^= true,
        (Action::Differences, View::Compare) => {
            // From a chart of convergence it goes back to whichever was first before.
            display.profiles_first ^= display.study.take().is_none();
        }
        (Action::Differences, _) => {
            state.inform("The differences between the schemes are in the Compare view.")
        }
        (Action::Precision, View::Compare) => {
            display.study = display.study.xor(Some(Study::default()))
        }
        (Action::Precision, _) => {
            display.study = Some(Study::default());
            state.show(View::Compare);
        }
        (Action::Theme, _) => {
            state.look.themes.rotate_left(1);
            state.inform(format!("Theme: {}", state.look.themes[0].name));
        }
        (Action::Glyphs, _) if state.look.only_ascii => {
            state.inform(
                "Only ASCII, by --ascii, TERM or the locale. Start with --glyphs braille if the \
                 terminal shows more.",
            );
        }
        (Action::Glyphs, _) => {
            state.look.glyphs = cycle(&Glyphs::ALL, state.look.glyphs, 1);
            state.inform(format!("Glyphs: {}", state.look.glyphs.name()));
        }
        _ => {}
    }
}

/// The lines that the log scrolls by: fewer than its panel shows.
fn page(state: &State) -> isize {
    let height = state.size.height as isize;
    if state.display.full_screen {
        height - 5
    } else {
        height / 8
    }
    .max(1)
}

fn enter(state: &mut State) {
    match (state.view, state.panel) {
        (View::Curves, _) => walking::solve_at_curve_cursor(state),
        (View::Heat, _) => walking::solve_at_path_cursor(state),
        (View::Phases, _) => phases::open(state),
        (View::Map, _) => movement::open_map_cell(state),
        (View::Fit, _) if state.table.is_none() => fitting::open_form(state),
        (_, Panel::Parameters) => match state.row() {
            Row::Input(Parameter::Model) => searching::open(state, Scope::Models),
            Row::Input(Parameter::Background) => background_form::open(state),
            row @ Row::Input(parameter) if !row.is_choice() => {
                forms::open(state, Purpose::Edit(parameter))
            }
            row => case::adjust(state, row, 1.0),
        },
        _ => state.display.full_screen ^= true,
    }
}

/// Undoes one thing at a time. A slow link can send a stray Esc, so none of it loses work.
fn cancel(state: &mut State) {
    if state.display.full_screen {
        state.display.full_screen = false;
    } else if state
        .table
        .as_mut()
        .and_then(|own| own.asked.take())
        .is_some()
    {
        state.inform("The fit is stopped.");
    } else if state.view == View::Map {
        state.map.is_stopped = true;
    } else if state.view == View::Heat && state.wanted(state.slot(0)).is_some() {
        state.display.heat.stopped_at = Some(state.scenario.case);
    } else if state.viewport().zoom > 0 {
        state.viewport_mut().zoom = 0;
    } else {
        *state.viewport_mut() = Viewport::default();
        state.log.scrolled = 0;
        state.display.curve_range = 0;
        state.display.whole_curves = false;
        state.display.heat.is_whole = false;
        state.focus(state.view.panels()[0]);
    }
}
