//! The selected equilibrium in cross-section.

use ratatui::layout::Rect;

use super::list::stale_mark;
use crate::figures::figure::Ink;
use crate::fluid::Phase;
use crate::numerics::linspace;
use crate::question::work::Slot;
use crate::sphere::equilibrium::{Equilibrium, Kind};
use crate::tui::model::state::State;
use crate::tui::widgets::disc::{self, Shade};
use crate::tui::widgets::painter::{Painter, indent, row, styled};

/// More than any disc has dots along its radius.
const SHELLS: usize = 64;
/// For the words beside the disc.
const KEY_WIDTH: u16 = 11;
const LIQUID: Ink = Ink::Colour(0);
const GAS: Ink = Ink::Faint;

fn shade(found: &Equilibrium, eta: f64) -> Shade {
    let profile = &found.profile;
    let is_liquid = profile.zones[profile.zone_at(eta)].branch.phase == Phase::Liquid;
    let xi = found.at(eta).xi;
    // The eye takes in a ratio of densities, and a power shows it without hiding a vacuum. A nearly
    // uniform gas stays light.
    let share = xi / found.centre.xi.max(8.0);
    match is_liquid {
        true => Shade {
            depth: (xi / found.centre.xi).max(0.8),
            ink: LIQUID,
        },
        false => Shade {
            depth: 0.9 * share.powf(0.6),
            ink: GAS,
        },
    }
}

pub fn draw(painter: &mut Painter, area: Rect, state: &State) {
    let stale = stale_mark(state, Slot::Solve);
    let inside = painter.panel(area, &format!("Cross-section{stale}"), false);
    let Some(found) = state.equilibrium() else {
        return;
    };
    let height = inside
        .height
        .min(inside.width.saturating_sub(KEY_WIDTH + 2) / 2);
    let place = Rect {
        width: 2 * height,
        height,
        ..indent(inside, 1)
    };
    let shades: Vec<Shade> = linspace(0.0, 1.0, SHELLS + 1)
        .map(|eta| shade(found, eta))
        .collect();
    disc::draw(painter, place, |eta| {
        shades[(eta * SHELLS as f64).round() as usize]
    });

    let percent = |share: f64| {
        if share < 0.01 {
            "< 1 %".into()
        } else {
            format!("{:.0} %", 100.0 * share)
        }
    };
    let words = match found.eta_interface.zip(found.liquid_mass_fraction) {
        Some((eta, mass)) => vec![
            "Liquid core".into(),
            format!("radius {}", percent(eta)),
            format!("mass {}", percent(mass)),
        ],
        None => vec![format!("All {}", found.kind)],
    };
    let key = indent(inside, usize::from(place.width) + 2);
    let style = painter
        .theme
        .ink(if found.kind == Kind::Gas { GAS } else { LIQUID });
    let top = usize::from(height).saturating_sub(words.len()) / 2;
    for (index, word) in words.into_iter().enumerate() {
        painter.line(row(key, top + index), &[styled(word, style)]);
    }
}
