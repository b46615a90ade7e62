//! The figures that the state calls for, for the screen and for export alike.

use super::model::state::State;
use super::model::view::View;
use crate::figures::cases::Cases;
use crate::figures::curves::{self, Cursor};
use crate::figures::figure::{Figure, Viewport};
use crate::figures::isotherm::{Diagram, Isotherm};
use crate::figures::modes::{self, Plotted};
use crate::figures::profiles;
use crate::figures::{agreement, heat, map};
use crate::question::work::Slot;
use crate::sphere::quantity::Quantity;
use crate::text::choice::cycle;
use crate::thermodynamics::path::Along;

/// The current view's figure number `index`, where 0 is the one chosen and the others follow in
/// turn.
pub fn figure(state: &State, index: usize) -> Option<Figure> {
    figure_within(state, index, state.viewport())
}

pub fn figure_within(state: &State, index: usize, viewport: &Viewport) -> Option<Figure> {
    let display = &state.display;
    let ahead = index as isize;
    match state.view {
        View::Solve => match cycle(&Plotted::all(), display.quantity, ahead) {
            Plotted::Profile(quantity) => {
                shown_profiles(state, &state.cases())?.figure(quantity, viewport)
            }
            Plotted::Modes => Some(modes::figure(
                state.listed()?,
                state.selected(),
                state.spectrum()?,
                state.units(),
                viewport,
            )),
        },
        View::Compare => comparison(state, index, viewport),
        View::Curves => curve(
            state,
            cycle(&Quantity::against_n(), display.against_n.0, ahead),
            viewport,
        ),
        View::Isotherm => Some(isotherm(state).figure(
            cycle(&Diagram::ALL, display.diagram, ahead),
            state.units(),
            viewport,
        )),
        View::Heat => {
            let chart = state.heat_chart(index);
            let cursor = state
                .point_on_path(chart.along())
                .filter(|_| viewport.x_range.is_none());
            Some(shown_paths(state, &state.cases(), chart.along())?.figure(chart, cursor, viewport))
        }
        View::Map => {
            let figure = map::figure(&state.map.plane, state.map.counts());
            Some(Figure {
                cursor: Some(state.map.plane.values(state.map.cursor_cell())),
                ..figure
            })
        }
    }
}

pub fn isotherm(state: &State) -> Isotherm<'_> {
    let fluid = state.scenario.case.fluid;
    Isotherm::new(
        fluid,
        state.equilibrium().filter(|_| {
            state
                .listed()
                .is_some_and(|solution| solution.case.fluid == fluid)
        }),
    )
}

pub fn shown_profiles<'a, 'b>(
    state: &'a State,
    cases: &'b Cases,
) -> Option<profiles::Shown<'a, 'b>> {
    Some(profiles::Shown {
        cases,
        solution: state.results.solution.as_ref()?,
        overlays: &state.results.overlays,
        choice: state.choice,
        with_others: !state.display.hides_others,
        with_perfect_gas: state.display.perfect_profile,
    })
}

pub fn shown_curves<'a>(state: &'a State, cases: &'a Cases) -> Option<curves::Shown<'a>> {
    let (own, others) = state.results.curves.split_first()?;
    Some(curves::Shown {
        cases,
        own,
        others,
        spiral: state.display.spiral,
        is_whole: state.display.whole_curves,
    })
}

pub fn shown_paths<'a>(
    state: &'a State,
    cases: &'a Cases,
    along: Along,
) -> Option<heat::Shown<'a>> {
    let (own, others) = state.results.paths.get(&along)?.split_first()?;
    let display = &state.display.heat;
    Some(heat::Shown {
        cases,
        own,
        others,
        held: display.held,
        is_whole: display.is_whole,
    })
}

fn comparison(state: &State, index: usize, viewport: &Viewport) -> Option<Figure> {
    let comparison = state.results.comparison.as_ref()?;
    let display = &state.display;
    let Some(index) = index.checked_sub(usize::from(display.work_precision)) else {
        let is_current =
            state.request(Slot::Precision).is_some() && !state.is_stale(Slot::Precision);
        return is_current.then(|| agreement::work_precision(&state.results.trials));
    };
    if (index == 0) == display.profiles_first {
        agreement::overlaid(
            comparison,
            state.selected(),
            display.quantity.quantity(),
            state.units(),
            viewport,
        )
    } else {
        agreement::differences(
            comparison,
            state.selected(),
            state.reference(),
            display.quantity.quantity(),
            state.units(),
            viewport,
        )
    }
}

fn curve(state: &State, property: Quantity, viewport: &Viewport) -> Option<Figure> {
    let cases = state.cases();
    let shown = shown_curves(state, &cases)?;
    let has_moved = state.display.curve_cursor.is_some();
    let cursor = state
        .point_at_curve_cursor()
        .map(|at| Cursor { at, has_moved });
    let cursor = cursor.filter(|_| viewport.x_range.is_none());
    Some(shown.figure(property, cursor, viewport))
}
