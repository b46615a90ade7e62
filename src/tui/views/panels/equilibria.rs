//! The Equilibria panel.

use ratatui::layout::Rect;

use super::list::{short_name, title, with_units};
use crate::figures::modes::Plotted;
use crate::question::work::Slot;
use crate::sphere::equilibrium::Equilibrium;
use crate::sphere::whole::WholeSphere;
use crate::stated::quantity::Quantity;
use crate::text::number::{significant, size};
use crate::tui::model::state::State;
use crate::tui::model::view::Panel;
use crate::tui::widgets::painter::{Painter, plain, styled, top_edge};
use crate::tui::widgets::table::{self, Column};

/// From this width the columns are headed in words.
const WIDE: u16 = 90;

pub fn draw(painter: &mut Painter, area: Rect, state: &State) {
    let theme = painter.theme;
    let units = state.units();
    let is_detailed = state.display.is_detailed;
    let has_energies = is_detailed || area.width.saturating_sub(2) >= WIDE;
    let heat = match units.physical.is_some_and(|own| !own.gas.is_known) {
        true => Quantity::SoundSpeed,
        false => Quantity::Temperature,
    };
    let has_own_heat = state.scenario.wall_pressure.is_none() && !state.scenario.is_one_case();
    // The list gives the two ends of the profiles that the chart has.
    let [at_centre, at_wall] = match state.display.quantity {
        Plotted::Profile(Quantity::Pressure) => {
            [Quantity::CentralPressure, Quantity::PressureAtWall]
        }
        _ => [Quantity::CentralDensity, Quantity::WallDensity],
    };
    let shown = [
        Some(at_centre),
        has_own_heat.then_some(heat),
        Some(Quantity::Radius),
        has_energies.then_some(Quantity::Energy),
    ];
    let heading = title("Equilibria", state, Some(Slot::Solve));
    let heading = with_units(heading, state, &Vec::from_iter(shown.into_iter().flatten()));
    let inside = painter.panel(area, &heading, state.panel == Panel::Equilibria);
    let Some(solution) = &state.results.answer.solution else {
        return;
    };
    let all = &solution.equilibria;
    if all.is_empty() {
        let none = match solution.is_all_past_cut() {
            true => "None up to the cut.",
            false => "None.",
        };
        return painter.centred(inside, none, theme.warning);
    }
    let digits = if is_detailed { state.digits() } else { 5 };
    let numbers = |quantity: Quantity, expendability| {
        let cell = |found: &Equilibrium| {
            let value = match quantity.of_whole(&WholeSphere::of(found, &solution.case)) {
                Some(pure) => Some(units.value_on_path(quantity, pure, found.factors)),
                None if quantity == Quantity::Radius => {
                    Some(units.changed(found.factors).factor(quantity))
                }
                None => units.value(quantity, found),
            };
            vec![plain(
                value.map_or(String::new(), |value| significant(value, digits)),
            )]
        };
        let header = match inside.width >= WIDE {
            true => quantity.entry().words.into(),
            false => short_name(quantity, &units),
        };
        Column::numbers(header, expendability, all.iter().map(cell))
    };
    let is_held = solution.has_own_radii();
    let (second, potential) = match (is_held, units.physical) {
        (true, Some(_)) => (Quantity::Radius, Quantity::GibbsEnergy),
        (true, None) => (Quantity::Volume, Quantity::GibbsEnergy),
        (false, _) if solution.fixed.is_some() => (heat, Quantity::FreeEnergy),
        (false, _) => (at_wall, Quantity::FreeEnergy),
    };
    let mut columns = vec![
        Column::numbers(
            "",
            0,
            (1..=all.len()).map(|number| vec![plain(number.to_string())]),
        ),
        Column::text(
            "kind",
            1,
            all.iter().map(|found| vec![plain(found.kind.name())]),
        ),
        Column::text(
            "stability",
            1,
            all.iter()
                .map(|found| state.standing(found))
                .map(|standing| {
                    vec![styled(
                        standing.name(),
                        theme.stability(standing.drawn_as()),
                    )]
                }),
        ),
        numbers(at_centre, 0),
        numbers(second, if solution.fixed.is_some() { 1 } else { 3 }),
        numbers(Quantity::Interface, 2),
        numbers(potential, 4),
        numbers(Quantity::EntropyCorrection, 7),
        numbers(Quantity::Energy, 8),
        Column::numbers(
            "error",
            5,
            all.iter()
                .map(|found| vec![plain(size(found.diagnostics.error_estimate))]),
        ),
    ];
    columns
        .retain(|column| is_detailed || column.expendability <= if has_energies { 4 } else { 3 });
    columns.retain(|column| column.cells.iter().any(|cell| painter.width(cell) > 0));

    let first = table::draw(painter, inside, columns, Some(state.selected()));
    let shown = usize::from(inside.height).saturating_sub(1);
    let mut warnings = Vec::new();
    if all.len() > shown {
        let edge = area.right() - 1;
        if first > 0 {
            painter.put(
                edge,
                inside.y + 1,
                painter.glyphs.pick('▲', '^'),
                theme.warning,
            );
        }
        if first + shown < all.len() {
            painter.put(
                edge,
                inside.bottom() - 1,
                painter.glyphs.pick('▼', 'v'),
                theme.warning,
            );
        }
        warnings.push(format!(
            "{} to {} of {}",
            first + 1,
            first + shown,
            all.len()
        ));
    }
    warnings.extend((!solution.complete).then(|| {
        if solution.fixed.is_some() {
            "cut"
        } else {
            "cut at ξ(0) = 1e12"
        }
        .to_string()
    }));
    if !warnings.is_empty() {
        painter.line_right(
            top_edge(area),
            &[styled(format!(" {} ", warnings.join(", ")), theme.warning)],
        );
    }
}
