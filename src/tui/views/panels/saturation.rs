//! The Saturation panel: the liquid and the gas that can coexist, and the critical point.

use ratatui::layout::{Margin, Rect};

use super::list::{number, title, with_units};
use crate::fluid::Phases;
use crate::stated::quantity::Quantity;
use crate::tui::model::state::State;
use crate::tui::widgets::painter::{Painter, row};

/// Each with its names, from the fullest. A low panel shows only the first few.
fn values(state: &State, phases: &Phases) -> Vec<([String; 2], f64)> {
    use Quantity::{Density, Potential, Pressure, SpecificVolume};
    let fluid = state.scenario.case.fluid;
    let units = state.units();
    let of = |which: &str, quantity: Quantity, value: f64| {
        let measure = units.of(quantity);
        let names = [quantity.entry().words, measure.symbol]
            .map(|name| format!("{which} {name}").trim().to_string());
        (names, value * measure.factor)
    };
    let plainly = |name: &str, value: f64| ([name, name].map(String::from), value);
    let potential = units.of(Potential);
    let mut values = Vec::new();
    if let Some(pair) = phases.saturation {
        values.extend([
            of("liquid", Density, pair.liquid.xi),
            of("gas", Density, pair.gas.xi),
            of("", Pressure, pair.gas.p),
        ]);
    }
    if let Some(critical) = phases.critical {
        values.push(plainly("T/Tc", critical.temperature_ratio.recip()));
        values.extend(
            units
                .physical
                .map(|real| plainly("Tc (K)", real.temperature * critical.temperature_ratio)),
        );
        // A formula is written in these two.
        let of_formula = fluid.substance.formula().and(fluid.substance.critical());
        values.extend(
            of_formula
                .iter()
                .flat_map(|at| [plainly("critical t", at.t), plainly("critical y", at.y)]),
        );
        values.extend([
            of("critical", Density, critical.xi),
            of("critical", Pressure, critical.p),
        ]);
    }
    values.extend(phases.saturation.map(|pair| {
        plainly(
            &potential.label_for("potential"),
            pair.gas.phi * potential.factor,
        )
    }));
    let spinodals = [
        ("gas spinodal", phases.gas_spinodal),
        ("liquid spinodal", phases.liquid_spinodal),
    ];
    values.extend(
        spinodals
            .into_iter()
            .filter_map(|(name, at)| Some(plainly(name, at?.xi * units.of(Density).factor))),
    );
    if let Some(pair) = phases.saturation {
        let volume = units.of(SpecificVolume);
        let of_phase = |(which, xi): (&str, f64)| {
            plainly(&format!("{which} {}", volume.label()), volume.factor / xi)
        };
        values.extend([("liquid", pair.liquid.xi), ("gas", pair.gas.xi)].map(of_phase));
    }
    values
}

pub fn draw(painter: &mut Painter, area: Rect, state: &State) {
    let fluid = state.scenario.case.fluid;
    let phases = fluid.phases();
    let values = values(state, &phases);
    let measured: &[Quantity] = match values.is_empty() {
        true => &[],
        false => &[Quantity::Density, Quantity::Pressure],
    };
    let heading = with_units(title("Saturation", state, None), state, measured);
    let inside = painter.panel(area, &heading, false);
    let used = match phases.saturation {
        Some(_) => 0,
        None => {
            let why = format!("None: {}.", fluid.why_one_phase());
            painter.paragraph(inside.inner(Margin::new(1, 0)), &why, painter.theme.faint)
        }
    };
    for (index, (names, value)) in values.iter().enumerate() {
        number(
            painter,
            row(inside, used + index),
            names,
            *value,
            state.digits(),
        );
    }
}
