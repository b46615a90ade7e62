//! What the panels of names and values share.

use ratatui::layout::{Margin, Rect};

use unicode_width::UnicodeWidthStr;

use crate::question::work::Slot;
use crate::stated::quantity::Quantity;
use crate::stated::units::{UnitSystem, Units};
use crate::text::number::significant;
use crate::tui::model::state::State;
use crate::tui::widgets::painter::{Painter, plain, styled};

/// A name on the left and its value on the right.
pub fn entry(painter: &mut Painter, area: Rect, name: &str, value: &str) {
    let area = area.inner(Margin::new(1, 0));
    painter.line(area, &[styled(name, painter.theme.faint)]);
    painter.line_right(area, &[plain(format!(" {value}"))]);
}

/// A short word before a short symbol, for the quantities that every list has.
pub fn short_name(quantity: Quantity, units: &Units) -> String {
    let symbol = |quantity| units.along_n(quantity).symbol;
    match quantity {
        Quantity::CentralDensity => format!("centre {}", symbol(Quantity::Density)),
        Quantity::WallDensity => format!("wall {}", symbol(Quantity::Density)),
        Quantity::Interface => format!("core {}", symbol(quantity)),
        Quantity::CentralPressure => format!("centre {}", symbol(Quantity::Pressure)),
        Quantity::PressureAtWall => format!("wall {}", symbol(Quantity::Pressure)),
        Quantity::Radius => "radius".into(),
        _ => symbol(quantity).into(),
    }
}

/// A quantity's names with its unit, from the fullest to its bare symbol.
pub fn names(quantity: Quantity, units: &Units) -> Vec<String> {
    let (measure, words) = (units.along_n(quantity), quantity.entry().words);
    let short = measure.label_for(&short_name(quantity, units));
    vec![
        measure.named(words),
        measure.label_for(words),
        short,
        measure.label(),
    ]
}

/// The columns of a line that a name leaves for its value.
pub fn room_beside(painter: &Painter, line: Rect, name: &str) -> usize {
    // A margin on each side, and a space between.
    usize::from(line.width).saturating_sub(painter.spell(name).width() + 3)
}

/// A number under the first of its `names` that leaves room for five digits, with up to `digits`.
pub fn number(painter: &mut Painter, area: Rect, names: &[String], value: f64, digits: usize) {
    let room = |name: &String| room_beside(painter, area, name);
    let wanted = significant(value, if digits > 6 { digits } else { 5 }).len();
    if let Some(name) = names
        .iter()
        .find(|name| room(name) >= wanted)
        .or(names.last())
    {
        let text = fitted(value, digits, room(name));
        entry(painter, area, name, &text);
    }
}

/// With as many of these digits as fit.
pub fn fitted(value: f64, digits: usize, room: usize) -> String {
    let mut texts = (2..=digits).rev().map(|digits| significant(value, digits));
    texts
        .find(|text| text.len() <= room)
        .unwrap_or_else(|| significant(value, 1))
}

/// In real units, a panel's title goes on with those of these quantities.
pub fn with_units(title: String, state: &State, quantities: &[Quantity]) -> String {
    let units = quantities
        .iter()
        .map(|&quantity| state.units().of(quantity).unit);
    let units: Vec<_> = units.filter(|unit| !unit.is_empty()).collect();
    match units.is_empty() {
        true => title,
        false => format!("{title} · {}", units.join(", ")),
    }
}

/// For a title, while the slot's result no longer matches the parameters.
pub fn stale_mark(state: &State, slot: Slot) -> &'static str {
    match slot {
        _ if state.is_sketching(slot) => " (so far)",
        _ if state.is_stale(slot) => " (stale)",
        _ => "",
    }
}

/// A panel's title, with what its reader must know about the numbers in it.
pub fn title(name: &str, state: &State, slot: Option<Slot>) -> String {
    let stale = slot.map_or("", |slot| stale_mark(state, slot));
    format!(
        "{name}{}{stale}",
        if state.units().physical.is_some() && state.display.units == UnitSystem::Si {
            ", SI"
        } else {
            ""
        }
    )
}
