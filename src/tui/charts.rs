//! The figures that the state calls for, for the screen and for export alike.

use super::model::results::selected;
use super::model::state::State;
use super::model::view::View;
use super::work::Slot;
use crate::figures::curves::{self, Companion, Property, perfect_companion};
use crate::figures::figure::{Figure, Ink, Stroke};
use crate::figures::isotherm::{Diagram, Isotherm};
use crate::figures::modes::{self, Plotted};
use crate::figures::profiles::{self, Line};
use crate::figures::{agreement, map};
use crate::fluid::{Fluid, Model};
use crate::sphere::case::Case;
use crate::text::choice::cycle;
use crate::text::number::brief;

/// The current view's figure number `index`, where 0 is the one chosen and the others follow in
/// turn.
pub fn figure(state: &State, index: usize) -> Option<Figure> {
    let display = &state.display;
    let ahead = index as isize;
    match state.view {
        View::Solve => match cycle(&Plotted::ALL, display.quantity, ahead) {
            Plotted::Profile(quantity) => {
                profiles::figure(quantity, &profile_lines(state), state.viewport())
            }
            Plotted::Modes => Some(modes::figure(
                state.listed()?,
                state.selected(),
                state.spectrum()?,
                state.units(),
                state.viewport(),
            )),
        },
        View::Compare => comparison(state, index),
        View::Curves => curve(state, cycle(&Property::ALL, display.property, ahead)),
        View::Isotherm => Some(isotherm(state).figure(
            cycle(&Diagram::ALL, display.diagram, ahead),
            state.units(),
            state.viewport(),
        )),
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

/// A case in the few words that tell it from the current one.
fn difference(case: &Case, current: &Case) -> String {
    let model =
        (case.fluid.model != current.fluid.model).then(|| case.fluid.model.title().to_string());
    let numbers = [
        ("α", case.fluid.alpha, current.fluid.alpha),
        ("β", case.fluid.beta, current.fluid.beta),
        ("N", case.n, current.n),
    ];
    let differing = numbers.into_iter().filter(|&(name, own, other)| {
        own != other && (name == "N" || case.fluid.model != Model::Perfect)
    });
    model
        .into_iter()
        .chain(differing.map(|(name, value, _)| format!("{name}={}", brief(value, 7))))
        .collect::<Vec<_>>()
        .join(" ")
}

fn pin_tag(index: usize) -> char {
    char::from(b'a' + (index % 26) as u8)
}

fn profile_lines(state: &State) -> Vec<Line<'_>> {
    let Some(solution) = state
        .results
        .solution
        .as_ref()
        .filter(|solution| !solution.equilibria.is_empty())
    else {
        return Vec::new();
    };
    let current = state.scenario.case;
    let units = state.units();
    let mut lines = profiles::lines_of(
        solution,
        state.selected(),
        !state.display.hides_others,
        units,
    );
    let overlay = |case: Case| {
        let found = state
            .results
            .overlays
            .iter()
            .find(|found| found.case == case && case != current)?;
        found.equilibria.get(selected(found, state.choice))
    };
    for (index, pin) in state.pins.iter().enumerate() {
        // In SI units, a pin without a gas has no place on the axes.
        let own_units = Some(state.units_of(pin))
            .filter(|own| own.physical.is_some() == units.physical.is_some());
        lines.extend(
            overlay(pin.case)
                .zip(own_units)
                .map(|(equilibrium, units)| Line {
                    equilibrium,
                    label: difference(&pin.case, &current),
                    tag: Some(pin_tag(index)),
                    ink: Ink::Colour(3 + index),
                    stroke: Stroke::Solid,
                    units,
                }),
        );
    }
    let perfect = overlay(Case {
        fluid: Fluid::PERFECT,
        ..current
    })
    .filter(|_| state.display.perfect_profile);
    lines.extend(perfect.map(|equilibrium| Line {
        equilibrium,
        label: "perfect gas".into(),
        tag: Some('P'),
        ink: Ink::Faint,
        stroke: Stroke::Dotted,
        units,
    }));
    lines
}

fn comparison(state: &State, index: usize) -> Option<Figure> {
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
            state.viewport(),
        )
    } else {
        agreement::differences(
            comparison,
            state.selected(),
            state.options.scheme,
            display.quantity.quantity(),
            state.units(),
            state.viewport(),
        )
    }
}

fn curve(state: &State, property: Property) -> Option<Figure> {
    let (own, others) = state.results.curves.split_first()?;
    let current = Case {
        fluid: own.fluid,
        n: 0.0,
    };
    let companions: Vec<Companion> = others
        .iter()
        .enumerate()
        .filter_map(|(index, curves)| match curves.fluid == Fluid::PERFECT {
            true => Some(perfect_companion(curves)),
            // In SI units the axes belong to this fluid's temperature and density.
            false => state.units().physical.is_none().then(|| Companion {
                curves,
                label: difference(
                    &Case {
                        fluid: curves.fluid,
                        n: 0.0,
                    },
                    &current,
                ),
                tag: pin_tag(index),
                ink: Ink::Colour([0, 4, 5][index % 3]),
            }),
        })
        .collect();
    let cursor = state.point_at_curve_cursor();
    Some(curves::figure(
        property,
        own,
        &companions,
        cursor,
        state.units(),
        state.viewport(),
    ))
}
