//! From a key to a change of state.

use super::effect::Effect;
use super::{case, dialogs, forms, gas_form, movement, walking};
use crate::figures::agreement::Reference;
use crate::figures::curves::Spiral;
use crate::figures::figure::Viewport;
use crate::figures::heat::{Chart, Held};
use crate::figures::isotherm::Diagram;
use crate::figures::modes::Plotted;
use crate::literature::presets::{PRESETS, Preset};
use crate::sphere::quantity::Quantity;
use crate::sphere::units::UnitSystem;
use crate::text::choice::cycle;
use crate::tui::bindings::Action;
use crate::tui::glyphs::Glyphs;
use crate::tui::key::Key;
use crate::tui::model::dialog::{Dialog, Purpose};
use crate::tui::model::history::Direction;
use crate::tui::model::parameter::{FORMULA, Parameter};
use crate::tui::model::state::State;
use crate::tui::model::view::{Panel, View};
use crate::tui::{charts, export};

pub fn press(state: &mut State, key: Key) -> Option<Effect> {
    state.notice = None;
    let action = state.look.keymap.action(key);
    // In a form, a plain key is text.
    let is_typing = matches!(state.dialog, Some(Dialog::Form(_))) && !key.held.control;
    match action {
        Some(Action::Quit) if !is_typing => Some(Effect::Quit),
        Some(Action::Suspend) if !is_typing => Some(Effect::Suspend),
        Some(Action::Repaint) if !is_typing => Some(Effect::Repaint),
        _ if state.dialog.is_some() => {
            case::undoably(state, |state| dialogs::press(state, key, action))
        }
        Some(Action::Undo) => {
            case::travel(state, Direction::Back);
            None
        }
        Some(Action::Redo) => {
            case::travel(state, Direction::Forward);
            None
        }
        Some(Action::Command) => offer_command(state),
        Some(action) => {
            case::undoably(state, |state| act(state, action));
            None
        }
        None => {
            let help = state.look.keymap.label(Action::Help);
            let is_part_of_a_number = matches!(key.typed(), Some('0'..='9'));
            let advice = if is_part_of_a_number {
                format!(
                    "To type a value of N, press {} first",
                    state.look.keymap.label(Action::EditN)
                )
            } else {
                format!("{help} lists the keys")
            };
            state.inform(format!("The key {key} does nothing. {advice}."));
            None
        }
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
    if state.dialog.is_none() {
        let is_number = state.inputs().number(state.parameter()).is_some();
        forms::open(
            state,
            Purpose::Edit(if is_number {
                state.parameter()
            } else {
                Parameter::N
            }),
        );
    }
    forms::insert(state, text.trim());
    None
}

fn act(state: &mut State, action: Action) {
    match action {
        Action::View(index) => state.show(View::ALL[index]),
        Action::Up => movement::vertical(state, -1),
        Action::Down => movement::vertical(state, 1),
        Action::Left => movement::horizontal(state, -1.0),
        Action::Right => movement::horizontal(state, 1.0),
        Action::FineLeft => movement::horizontal(state, -0.1),
        Action::FineRight => movement::horizontal(state, 0.1),
        Action::Enter => enter(state),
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
        Action::Presets => {
            let is_current = |preset: &Preset| {
                preset.fluid == state.scenario.case.fluid
                    && preset.case() == Ok(state.scenario.case)
            };
            state.dialog = Some(Dialog::Presets {
                index: PRESETS.iter().position(is_current).unwrap_or(0),
            });
        }
        Action::Gas => gas_form::open(state),
        Action::Units if state.scenario.physical.is_none() => {
            state.inform(format!(
                "Real units need a real gas: press {}.",
                state.look.keymap.label(Action::Gas)
            ));
        }
        Action::Units => {
            state.display.units = cycle(&UnitSystem::ALL, state.display.units, 1);
            let hides_pin = state.pins.iter().any(|pin| pin.physical.is_none());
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
        Action::Help => state.dialog = Some(Dialog::Help { scrolled: 0 }),
        _ => change_display(state, action),
    }
}

fn change_display(state: &mut State, action: Action) {
    let display = &mut state.display;
    match (action, state.view) {
        (Action::Quantity, View::Curves) => {
            display.against_n.0 = cycle(&Quantity::against_n(), display.against_n.0, 1)
        }
        (Action::Quantity, View::Isotherm) => {
            display.diagram = cycle(&Diagram::ALL, display.diagram, 1)
        }
        (Action::Quantity, View::Heat) => {
            let next = cycle(&Chart::ALL, display.heat.chart, 1);
            // The other path has another walk.
            display
                .curve_cursor
                .take_if(|_| next.along() != display.heat.chart.along());
            display.heat.chart = next;
        }
        (Action::Fixed, View::Heat) => display.heat.held = cycle(&Held::ALL, display.heat.held, 1),
        (Action::Fixed, _) => state.inform("What is held fixed is chosen in the Heat view."),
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
        (Action::Others, _) => display.hides_others ^= true,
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
            // From the work–precision chart it goes back to whichever was first before.
            display.profiles_first ^= !display.work_precision;
            display.work_precision = false;
        }
        (Action::Differences, _) => {
            state.inform("The differences between the schemes are in the Compare view.")
        }
        (Action::Precision, View::Compare) => display.work_precision ^= true,
        (Action::Precision, _) => {
            display.work_precision = true;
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
        (View::Map, _) => movement::open_map_cell(state),
        (_, Panel::Parameters)
            if matches!(state.parameter(), Parameter::Model | Parameter::Scheme) =>
        {
            case::nudge(state, state.parameter(), 1.0)
        }
        (_, Panel::Parameters) => forms::open(state, Purpose::Edit(state.parameter())),
        _ => state.display.full_screen ^= true,
    }
}

/// Undoes one thing at a time. A slow link can send a stray Esc, so none of it loses work.
fn cancel(state: &mut State) {
    if state.display.full_screen {
        state.display.full_screen = false;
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
