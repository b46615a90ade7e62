//! The Saturation panel.

use ratatui::layout::{Margin, Rect};

use super::list::{entry, title};
use crate::figures::units::Variable;
use crate::fluid::State as FluidState;
use crate::number::significant;
use crate::tui::model::state::State;
use crate::tui::widgets::painter::{Painter, plain, row, styled};
use crate::tui::widgets::table::{self, Column};

pub fn draw(painter: &mut Painter, area: Rect, state: &State) {
    let inside = painter.panel(area, &title("Saturation", state, None), false);
    let (phases, units) = (state.scenario.case.fluid.phases(), state.units());
    let [density, volume, pressure, potential] =
        [Variable::Density, Variable::Volume, Variable::Pressure, Variable::Potential]
            .map(|variable| units.of(variable));
    let mut values: Vec<(String, f64)> = Vec::new();
    let used = if let Some(pair) = phases.saturation {
        let side = |at: FluidState| [at.xi * density.factor, volume.factor / at.xi];
        let fits = |digits: &usize| {
            [pair.liquid, pair.gas]
                .map(|at| side(at).map(|value| significant(value, *digits).len()).into_iter().max().unwrap_or(0))
                .iter()
                .sum::<usize>()
                + 3
                + painter.spell(volume.symbol).chars().count()
                <= inside.width.into()
        };
        let digits = (3..=7).rev().find(fits).unwrap_or(3);
        let column = |name, at| Column::numbers(name, 0, side(at).map(|value| vec![plain(significant(value, digits))]));
        let names =
            Column::text("", 0, [density, volume].map(|measure| vec![styled(measure.symbol, painter.theme.faint)]));
        table::draw(painter, inside, vec![names, column("liquid", pair.liquid), column("gas", pair.gas)], None);
        values.extend([
            ("p*".into(), pair.gas.p * pressure.factor),
            (format!("{}*", potential.symbol), pair.gas.phi * potential.factor),
        ]);
        3
    } else {
        let why = if phases.critical.is_some() {
            "None: T is not below the critical point."
        } else {
            "None: a liquid takes both attraction α and size β."
        };
        painter.paragraph(inside.inner(Margin::new(1, 0)), why, painter.theme.faint)
    };
    values.extend(phases.critical.map(|critical| ("T/Tc".into(), critical.temperature_ratio.recip())));
    let spinodals = [("gas limit", phases.gas_spinodal), ("liq. limit", phases.liquid_spinodal)];
    values.extend(
        spinodals
            .into_iter()
            .filter_map(|(name, at)| Some((format!("{name} {}", density.symbol), at?.xi * density.factor))),
    );
    if let Some(critical) = phases.critical {
        values.extend([
            (format!("critical {}", density.symbol), critical.xi * density.factor),
            ("critical p".into(), critical.p * pressure.factor),
        ]);
    }
    for (index, (name, value)) in values.iter().enumerate() {
        entry(painter, row(inside, used + index), name, &significant(*value, if inside.width > 24 { 7 } else { 6 }));
    }
}
