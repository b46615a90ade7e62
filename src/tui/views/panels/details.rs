//! The numbers of the selected equilibrium.

use ratatui::layout::{Margin, Rect};

use super::list::{entry, names, room_beside, title};
use crate::fluid::Fluid;
use crate::question::work::Slot;
use crate::schemes::notes;
use crate::schemes::remarks::beside_verdict;
use crate::sphere::equilibrium::Equilibrium;
use crate::sphere::held::Held;
use crate::sphere::oscillation::Spectrum;
use crate::stated::quantity::{Quantity, Reach, Source};
use crate::stated::units::Units;
use crate::text::number::{brief, significant, size};
use crate::tui::model::state::State;
use crate::tui::widgets::painter::{Painter, indent, row};

/// Its names, from the fullest to the shortest, and its value.
type Entry = (Vec<String>, String);

/// `None` where it does not apply.
fn of_quantity(
    state: &State,
    found: &Equilibrium,
    quantity: Quantity,
    digits: usize,
) -> Option<Entry> {
    let units = state.units_of_selected();
    let measure = units.of(quantity);
    let text = match quantity.entry().source {
        Source::Response(of) => match state.response().map(of) {
            Some(Some(estimate)) => estimate.text(measure.factor, digits),
            Some(None) if found.is_on_edge => "infinite".into(),
            _ => "–".into(),
        },
        _ => {
            let value = match quantity.entry().source {
                Source::Mode(of) => of(state.spectrum()?.lowest()?)?,
                _ if quantity == Quantity::CriticalMass => state.critical_mass()?,
                _ => quantity.of(found)?,
            };
            let shortened = quantity.shortened(found, value, measure.factor, digits);
            shortened.unwrap_or_else(|| significant(value * measure.factor, digits))
        }
    };
    // Without gravity a sphere has no size, and what scales with that stays a pure number.
    let is_in_unit = measure.unit == units.along_n(quantity).unit;
    Some((
        names(quantity, &if is_in_unit { units } else { Units::default() }),
        text,
    ))
}

fn write(painter: &mut Painter, line: Rect, (names, value): &Entry) {
    let fits = |name: &&String| value.len() <= room_beside(painter, line, name);
    if let Some(name) = names.iter().find(fits).or(names.last()) {
        entry(painter, line, name, value);
    }
}

/// The panel, and its equilibrium if there is one.
fn open<'a>(
    painter: &mut Painter,
    area: Rect,
    state: &'a State,
) -> Option<(Rect, &'a Equilibrium)> {
    let name = state.equilibrium().map_or("Equilibrium".into(), |_| {
        format!("Equilibrium {}", state.selected() + 1)
    });
    let inside = painter.panel(area, &title(&name, state, Some(Slot::Solve)), false);
    Some((inside, state.equilibrium()?))
}

/// As many of the chief numbers as the panel has rows.
pub fn draw_chief(painter: &mut Painter, area: Rect, state: &State) {
    use Quantity::*;
    let Some((inside, found)) = open(painter, area, state) else {
        return;
    };
    let chief = [
        CentralDensity,
        WallDensity,
        Contrast,
        EmdenRadius,
        CriticalMass,
        GrowthTime,
        Period,
        CentralPressure,
        PressureAtWall,
        Interface,
        LiquidMass,
        DegenerateRadius,
        DegenerateMass,
        FreeFallTime,
        FreeEnergy,
        Energy,
        GravitationalEnergy,
        HeatCapacity,
        BulkModulus,
    ];
    let entries = chief
        .into_iter()
        .filter_map(|each| of_quantity(state, found, each, state.digits()));
    for (entry, line) in entries.zip(inside.rows()) {
        write(painter, line, &entry);
    }
}

/// Every number, with all the digits that the tolerance gives, and the notes.
pub fn draw(painter: &mut Painter, area: Rect, state: &State) {
    /// The longest words beside the longest number.
    const WIDEST_COLUMN: u16 = 60;
    let Some(((inside, found), solution)) = open(painter, area, state).zip(state.listed()) else {
        return;
    };
    let digits = (-state.options.tolerance.log10()).round().clamp(5.0, 13.0) as usize;
    let quantities = Quantity::of_equilibria(Reach::Lists)
        .chain(Quantity::of_responses())
        .chain(Quantity::on_demand())
        .chain([Quantity::CriticalMass]);
    let mut entries: Vec<Entry> = quantities
        .filter_map(|each| of_quantity(state, found, each, digits))
        .collect();
    let mut add = |name: &str, value: String| entries.push((vec![name.into()], value));
    let response = state.response().copied().unwrap_or_default();
    for held in Held::ALL {
        let modes = held.unstable_modes(found.unstable_modes, &response);
        add(
            &format!("unstable modes, fixed {held}"),
            modes.map_or("–".into(), |modes| modes.to_string()),
        );
    }
    let frequency = state.units_of_selected().of(Quantity::SquaredFrequency);
    let lowest = state.spectrum().and_then(Spectrum::squared_frequencies);
    add(
        &frequency.label_for("lowest ω²"),
        lowest.map_or("–".into(), |all| {
            significant(all[0] * frequency.factor, 6)
        }),
    );
    let Fluid { alpha, beta, .. } = found.profile.fluid();
    add(
        "α and β",
        format!("{}, {}", brief(alpha, 6), brief(beta, 6)),
    );
    add("error estimate", size(found.diagnostics.error_estimate));
    add("mass error", size(found.diagnostics.mass_error));
    add("virial error", size(found.diagnostics.virial_error));
    add("mesh points", found.diagnostics.mesh_points.to_string());

    // On a low screen the last ones give way, which say least.
    entries.truncate(2 * usize::from(inside.height));
    let per_column = entries.len().div_ceil(2);
    let width = (inside.width / 2).min(WIDEST_COLUMN);
    for (index, entry) in entries.iter().enumerate() {
        let line = indent(
            row(inside, index % per_column),
            index / per_column * usize::from(width),
        );
        write(painter, Rect { width, ..line }, entry);
    }
    let mut used = per_column + 1;
    let on_modes = state
        .spectrum()
        .and_then(|spectrum| notes::on_modes(state.selected(), spectrum));
    for note in beside_verdict(&state.scenario, solution, state.inputs().units)
        .iter()
        .chain(&on_modes)
    {
        let rest = Rect {
            height: inside.height.saturating_sub(used as u16),
            ..row(inside, used)
        };
        used += painter.paragraph(rest.inner(Margin::new(1, 0)), note, painter.theme.warning);
    }
}
