//! Every number of the selected equilibrium.

use ratatui::layout::{Margin, Rect};

use super::list::{entry, title};
use crate::output::reports::equilibrium::SCALARS;
use crate::schemes::notes;
use crate::sphere::oscillation::Spectrum;
use crate::sphere::response::Estimate;
use crate::sphere::units::Variable;
use crate::text::number::{significant, size};
use crate::tui::model::state::State;
use crate::tui::widgets::painter::{Painter, indent, row};
use crate::tui::work::Slot;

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
    let [centre, wall, interface] = units.landmark_symbols();
    let potential = units.of(Variable::Potential).symbol;
    let place = if units.physical.is_some() { "a" } else { "1" };
    let names = [
        &centre,
        &wall,
        "p(0)",
        &format!("p({place})"),
        &format!("{potential}(0)"),
        &format!("{potential}({place})"),
        &interface,
        "liquid mass",
        "saturated",
        "I_ent",
        "W",
        "energy",
        "F",
    ]
    .map(String::from);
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
    let values = SCALARS.iter().zip(names).filter_map(|(scalar, name)| {
        let name = scalar
            .variable
            .map_or(name.clone(), |variable| units.of(variable).label_for(&name));
        Some((name, significant(scalar.in_units(found, &units)?, digits)))
    });
    let checks = [
        ("error estimate", size(found.diagnostics.error_estimate)),
        ("mass error", size(found.diagnostics.mass_error)),
        ("virial error", size(found.diagnostics.virial_error)),
        ("mesh points", found.diagnostics.mesh_points.to_string()),
    ];
    let frequency = units.of(Variable::SquaredFrequency);
    let lowest = state.spectrum().and_then(Spectrum::squared_frequencies);
    let lowest = lowest.map_or("–".into(), |all| {
        significant(all[0] * frequency.factor, 6)
    });
    let response = state.response().copied().unwrap_or_default();
    let estimate = |name: &str, variable: Variable, of: Option<Estimate>| {
        let measure = units.of(variable);
        (
            measure.label_for(name),
            of.map_or("–".into(), |estimate| {
                estimate.text(measure.factor, digits)
            }),
        )
    };
    let count = |modes: Option<usize>| modes.map_or("–".into(), |modes| modes.to_string());
    let stability = [
        estimate("C", Variable::HeatCapacity, response.heat_capacity),
        estimate("K", Variable::BulkModulus, response.bulk_modulus),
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
