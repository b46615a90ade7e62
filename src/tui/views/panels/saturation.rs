//! The Saturation panel.

use ratatui::layout::{Margin, Rect};

use super::list::{entry, name_units, title};
use crate::sphere::quantity::Quantity;
use crate::text::number::significant;
use crate::tui::model::state::State;
use crate::tui::widgets::painter::{Painter, bottom_edge, plain, row, styled};
use crate::tui::widgets::table::{self, Column};

pub fn draw(painter: &mut Painter, area: Rect, state: &State) {
    let inside = painter.panel(area, &title("Saturation", state, None), false);
    let phases = state.scenario.case.fluid.phases();
    let units = state.units();
    let [density, volume, pressure, potential] = [
        Quantity::Density,
        Quantity::SpecificVolume,
        Quantity::Pressure,
        Quantity::Potential,
    ]
    .map(|quantity| units.of(quantity));
    if phases.critical.is_some() || phases.gas_spinodal.is_some() {
        let listed = [Quantity::Density, Quantity::Pressure, Quantity::Potential];
        name_units(painter, area, state, &listed);
    }
    let is_short = inside.height < 6;
    let mut values: Vec<(String, f64)> = Vec::new();
    let used = if let Some(pair) = phases.saturation {
        // Each row gets as many digits as fit beside its name.
        let room = usize::from(inside.width)
            .saturating_sub(4 + painter.spell(volume.symbol).chars().count())
            / 2;
        let texts = |values: [f64; 2]| {
            let written = |digits| values.map(|value| significant(value, digits));
            (4..=7)
                .rev()
                .map(written)
                .find(|pair| pair.iter().all(|text| text.len() <= room))
                .unwrap_or_else(|| written(3))
        };
        let densities = [pair.liquid.xi, pair.gas.xi];
        let rows = [
            texts(densities.map(|xi| xi * density.factor)),
            texts(densities.map(|xi| volume.factor / xi)),
        ];
        let column = |name, side: usize| {
            Column::numbers(
                name,
                0,
                rows.iter()
                    .map(|pair| vec![plain(format!("{:>room$}", pair[side]))]),
            )
        };
        let names = Column::text(
            "",
            0,
            [density, volume].map(|measure| vec![styled(measure.symbol, painter.theme.faint)]),
        );
        // ζ is only 1/ξ, so it is the first to go.
        let table_rows = if is_short { 2 } else { 3 };
        table::draw(
            painter,
            Rect {
                height: inside.height.min(table_rows),
                ..inside
            },
            vec![names, column("liquid", 0), column("gas", 1)],
            None,
        );
        values.extend([
            ("p*".into(), pair.gas.p * pressure.factor),
            (
                format!("{}*", potential.symbol),
                pair.gas.phi * potential.factor,
            ),
        ]);
        table_rows.into()
    } else {
        let why = &format!("None: {}.", state.scenario.case.fluid.why_one_phase());
        painter.paragraph(inside.inner(Margin::new(1, 0)), why, painter.theme.faint)
    };
    values.extend(
        phases
            .critical
            .map(|critical| ("T/Tc".into(), critical.temperature_ratio.recip())),
    );
    if let Some(critical) = phases
        .critical
        .filter(|_| is_short && units.physical.is_none())
    {
        let text = format!(
            " T/Tc {} ",
            significant(critical.temperature_ratio.recip(), 7)
        );
        painter.line_right(bottom_edge(area), &[plain(text)]);
    }
    let spinodals = [
        ("gas spinodal", phases.gas_spinodal),
        ("liq spinodal", phases.liquid_spinodal),
    ];
    values.extend(
        spinodals
            .into_iter()
            .filter_map(|(name, at)| Some((name.into(), at?.xi * density.factor))),
    );
    if let Some(critical) = phases.critical {
        values.extend([
            (
                format!("critical {}", density.symbol),
                critical.xi * density.factor,
            ),
            ("critical p".into(), critical.p * pressure.factor),
        ]);
    }
    for (index, (name, value)) in values.iter().enumerate() {
        let room =
            usize::from(inside.width).saturating_sub(3 + painter.spell(name).chars().count());
        let text = (3..=7)
            .rev()
            .map(|digits| significant(*value, digits))
            .find(|text| text.len() <= room);
        entry(
            painter,
            row(inside, used + index),
            name,
            &text.unwrap_or_else(|| significant(*value, 2)),
        );
    }
}
