//! Every number of the selected equilibrium.

use ratatui::layout::{Margin, Rect};

use super::list::{entry, title};
use crate::question::work::Slot;
use crate::schemes::notes;
use crate::sphere::oscillation::Spectrum;
use crate::sphere::quantity::Quantity;
use crate::sphere::quantity::Reach;
use crate::text::number::{significant, size};
use crate::tui::model::state::State;
use crate::tui::widgets::painter::{Painter, indent, row};

const COLUMN_WIDTH: u16 = 38;

pub fn draw(painter: &mut Painter, area: Rect, state: &State) {
    let Some((found, solution)) = state.equilibrium().zip(state.listed()) else {
        painter.panel(area, "Details", false);
        return;
    };
    let inside = painter.panel(
        area,
        &title(
            &format!("#{} {}", state.selected() + 1, found.kind),
            state,
            Some(Slot::Solve),
        ),
        false,
    );
    let units = state.units();
    let is_wide = inside.width >= 2 * COLUMN_WIDTH;
    let digits = (-state.options.tolerance.log10()).round().clamp(
        5.0,
        if is_wide {
            13.0
        } else if units.physical.is_some() {
            7.0
        } else {
            10.0
        },
    ) as usize;
    let values = Quantity::of_equilibria(Reach::Lists).filter_map(|quantity| {
        let value = units.value(quantity, found)?;
        Some((units.of(quantity).label(), significant(value, digits)))
    });
    let checks = [
        ("error estimate", size(found.diagnostics.error_estimate)),
        ("mass error", size(found.diagnostics.mass_error)),
        ("virial error", size(found.diagnostics.virial_error)),
        ("mesh points", found.diagnostics.mesh_points.to_string()),
    ];
    let own_units = state.units_of_selected();
    let frequency = own_units.of(Quantity::SquaredFrequency);
    let lowest = state.spectrum().and_then(Spectrum::squared_frequencies);
    let lowest = lowest.map_or("–".into(), |all| {
        significant(all[0] * frequency.factor, 6)
    });
    let response = state.response().copied().unwrap_or_default();
    let responses = Quantity::of_responses().map(|quantity| {
        let measure = own_units.of(quantity);
        let text = quantity
            .estimate(&response)
            .map(|estimate| estimate.text(measure.factor, digits));
        (measure.label(), text.unwrap_or("–".into()))
    });
    let count = |modes: Option<usize>| modes.map_or("–".into(), |modes| modes.to_string());
    let stability = [
        ("unstable modes".into(), found.unstable_modes.to_string()),
        (
            " if insulated".into(),
            count(response.unstable_modes_fixed_energy),
        ),
        (
            " under a piston".into(),
            count(response.unstable_modes_fixed_pressure),
        ),
        (frequency.label_for("lowest ω²"), lowest),
    ];
    let rows: Vec<(String, String)> = values
        .chain(responses)
        .chain(stability)
        .chain(checks.map(|(name, value)| (name.into(), value)))
        .collect();
    let per_column = if is_wide {
        rows.len().div_ceil(2)
    } else {
        rows.len()
    };
    for (index, (name, value)) in rows.iter().enumerate() {
        let column = indent(
            row(inside, index % per_column),
            index / per_column * usize::from(COLUMN_WIDTH),
        );
        entry(
            painter,
            Rect {
                width: column.width.min(COLUMN_WIDTH),
                ..column
            },
            name,
            value,
        );
    }
    let mut used = per_column + 1;
    let on_modes = state
        .spectrum()
        .and_then(|spectrum| notes::on_modes(state.selected(), spectrum));
    for note in solution.notes.iter().chain(&on_modes) {
        let rest = Rect {
            height: inside.height.saturating_sub(used as u16),
            ..row(inside, used)
        };
        used += painter.paragraph(rest.inner(Margin::new(1, 0)), note, painter.theme.warning);
    }
}
