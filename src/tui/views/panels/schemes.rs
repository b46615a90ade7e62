//! The five schemes' values, with the digits marked in which they differ from the reference.

use std::iter::repeat;

use ratatui::layout::Rect;

use super::list::title;
use crate::figures::agreement::{Reference, letter};
use crate::figures::convergence::order_in_words;
use crate::figures::figure::Ink;
use crate::output::reports::comparison::shared_and_differing;
use crate::question::work::Slot;
use crate::schemes::scheme::Scheme;
use crate::sphere::equilibrium::Equilibrium;
use crate::stated::quantity::Quantity;
use crate::text::number::size;
use crate::tui::model::state::State;
use crate::tui::model::view::Panel;
use crate::tui::widgets::painter::{Painter, bottom_edge, indent, plain, row, styled};
use crate::tui::widgets::table::{self, Column};

const DIGITS: usize = 15;

pub fn draw(painter: &mut Painter, area: Rect, state: &State) {
    let theme = painter.theme;
    let units = state.units();
    let index = state.selected();
    let name = match state.equilibrium().zip(state.listed()) {
        Some((found, all)) => {
            format!(
                "Equilibrium {} of {}: {}, {} · tolerance {:e}",
                index + 1,
                all.equilibria.len(),
                found.kind,
                state.standing(found).name(),
                state.options.tolerance
            )
        }
        None => "Schemes".into(),
    };
    let inside = painter.panel(
        area,
        &title(&name, state, Some(Slot::Compare)),
        state.panel == Panel::Equilibria,
    );
    let Some(comparison) = &state.results.answer.comparison else {
        return;
    };
    let outcome = |scheme: &Scheme| {
        comparison
            .runs()
            .get(*scheme as usize)
            .map(|run| &run.outcome)
    };
    let found: Vec<Option<&Equilibrium>> = Scheme::ALL
        .iter()
        .map(|scheme| outcome(scheme)?.as_ref().ok()?.equilibria.get(index))
        .collect();
    let base = state.reference().among(comparison, index);
    let reference = base.map_or(state.reference(), |(reference, _)| reference);
    let marked = |quantity: Quantity, expendability| {
        let cell = |own: &Option<&Equilibrium>| {
            let (shared, differing) = shared_and_differing(
                units.value(quantity, (*own)?)?,
                units.value(quantity, base?.1)?,
                DIGITS,
            );
            Some(vec![
                plain(shared),
                styled(differing, theme.warning.bold().underlined()),
            ])
        };
        Column::text(
            if state.display.is_detailed {
                units.of(quantity).symbol
            } else {
                quantity.entry().words
            },
            expendability,
            found.iter().map(|own| cell(own).unwrap_or_default()),
        )
    };
    let cost = |name, expendability, of: fn(&Equilibrium) -> String| {
        Column::numbers(
            name,
            expendability,
            found
                .iter()
                .map(|own| vec![plain(own.map(of).unwrap_or_default())]),
        )
    };
    let names = Scheme::ALL.iter().map(|&scheme| {
        vec![
            styled(
                letter(scheme),
                theme.ink(Ink::Colour(scheme as usize)).bold(),
            ),
            plain(format!(" {scheme}")),
        ]
    });
    let mut columns = vec![
        Column::text("  scheme", 0, names),
        marked(Quantity::CentralDensity, 0),
        marked(Quantity::Interface, 2),
        marked(Quantity::WallDensity, 6),
        marked(Quantity::FreeEnergy, 7),
        cost("error", 3, |found| size(found.diagnostics.error_estimate)),
        cost("points", 5, |found| {
            found.diagnostics.mesh_points.to_string()
        }),
        cost("evals", 4, |found| {
            found.diagnostics.evaluations.to_string()
        }),
        cost("Newton", 4, |found| {
            found.diagnostics.iterations.to_string()
        }),
        cost("ms", 1, |found| {
            format!("{:.2}", 1e3 * found.diagnostics.seconds)
        }),
    ];
    if state.display.study.is_some() {
        // The cost takes the place of all values but the first.
        columns.drain(2..5);
        let studied = state
            .results
            .answer
            .convergence
            .iter()
            .filter(|_| !state.is_stale(Slot::Convergence));
        let orders = studied.map(|own| vec![plain(order_in_words(own))]);
        columns.push(Column::numbers(
            "order",
            0,
            orders.chain(repeat(Vec::new())).take(found.len()),
        ));
    } else if !state.display.is_detailed {
        // An estimate could rank the schemes otherwise than their true errors on the chart do.
        columns.retain(|column| column.expendability <= 2);
        let methods = Scheme::ALL
            .iter()
            .map(|scheme| vec![plain(scheme.in_words())]);
        columns.insert(1, Column::text("solves for the", 1, methods));
    }
    columns.retain(|column| column.cells.iter().any(|cell| painter.width(cell) > 0));
    table::draw(painter, inside, columns, None);
    for (number, scheme) in Scheme::ALL.iter().enumerate() {
        let line = row(inside, number + 1);
        let instead = match outcome(scheme) {
            None => Some(styled("solving…", theme.faint)),
            Some(Err(failure)) => Some(styled(failure.to_string(), theme.error)),
            Some(Ok(_)) => None,
        };
        if let Some(text) = instead {
            painter.clear(indent(line, 15));
            painter.line(indent(line, 15), &[text]);
        }
        if Reference::Scheme(*scheme) == reference {
            painter.line(line, &[styled("▸", theme.key)]);
        }
    }
    let named = if reference == Reference::Tight {
        reference.to_string()
    } else {
        "▸".into()
    };
    painter.line_right(
        bottom_edge(area),
        &[styled(
            format!(" underlined digits differ from {named} "),
            theme.faint,
        )],
    );
}
