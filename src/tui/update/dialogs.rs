//! Keys while a dialog is open.

use crossterm::event::KeyCode;

use super::effect::Effect;
use super::{case, forms};
use crate::figures::cases::Choice;
use crate::figures::heat::Chart;
use crate::literature::presets::PRESETS;
use crate::text::choice::cycle_index;
use crate::tui::bindings::Action;
use crate::tui::key::Key;
use crate::tui::model::dialog::Dialog;
use crate::tui::model::state::State;
use crate::tui::model::view::View;
use crate::tui::views::help_scroll_limit;

const PAGE: isize = 10;

pub fn press(state: &mut State, key: Key, action: Option<Action>) -> Option<Effect> {
    let steps = match action {
        Some(Action::Up) => -1,
        Some(Action::Down) => 1,
        Some(Action::PageUp) => -PAGE,
        Some(Action::PageDown) => PAGE,
        _ => 0,
    };
    match state.dialog.take()? {
        Dialog::Form(form) => return forms::press(state, form, key),
        Dialog::Overwrite { file, form } => {
            state.dialog = Some(Dialog::Form(*form));
            return matches!(key.typed(), Some('y' | 'Y')).then_some(Effect::Write {
                file,
                overwrite: true,
            });
        }
        Dialog::Help { scrolled } if steps != 0 => {
            state.dialog = Some(Dialog::Help {
                scrolled: scrolled
                    .saturating_add_signed(steps)
                    .min(help_scroll_limit(state)),
            });
        }
        Dialog::Presets { index } if action == Some(Action::Enter) => match PRESETS[index].case() {
            Ok(found) => {
                case::load(state, found.into());
                state.choice = Choice::of_preset(&PRESETS[index]);
                if PRESETS[index].is_about_heat {
                    state.display.heat.chart = Chart::InverseTemperature;
                    state.show(View::Heat);
                }
            }
            Err(error) => state.warn(error.to_string()),
        },
        Dialog::Presets { index }
            if key.code != KeyCode::Esc
                && !matches!(action, Some(Action::Cancel | Action::Presets)) =>
        {
            state.dialog = Some(Dialog::Presets {
                index: cycle_index(index, PRESETS.len(), steps),
            });
        }
        Dialog::Help { .. } | Dialog::Presets { .. } | Dialog::Command { .. } => {}
    }
    None
}
