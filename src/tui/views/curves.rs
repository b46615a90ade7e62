//! View 3: the equilibria against N or the mass, with the landmarks and the point under the cursor.

use ratatui::layout::Rect;

use super::panels::curve::{self, Landmarks, Point};
use super::panels::list::names;
use crate::diagrams::curves::{CurvePoint, Curves};
use crate::figures::size::Size;
use crate::figures::summary;
use crate::question::work::Slot;
use crate::stated::quantity::Quantity;
use crate::tui::model::state::State;
use crate::tui::widgets::painter::Painter;

pub fn draw(painter: &mut Painter, area: Rect, state: &State) {
    let own = state
        .results
        .answer
        .curves
        .first()
        .filter(|_| !state.is_stale(Slot::Curves));
    let sentence = own.map_or(String::new(), |curves| {
        summary::of_curves(curves, state.size_across(), &state.units())
    });
    let Some(left) = curve::summary_and_charts(painter, area, state, &sentence) else {
        return;
    };
    let units = state.units();
    let quantities = quantities(left.height, state.display.against_n.0);
    let current = state.point_at_curve_cursor();
    let drawn = state.results.answer.curves.first();
    let has_mass = state.scenario.wall_pressure.is_some() || units.physical.is_some();
    let point = current.as_ref().zip(drawn).map(|(at, curves)| {
        let mass = has_mass.then(|| {
            let (measure, word) = Size::Mass.measure_on(curves, &units);
            (
                measure.label_for(word),
                Size::Mass.on(curves, at.place, &units),
            )
        });
        let radius = units.physical.map(|_| {
            let label = units.along_n(Quantity::Radius).label_for("radius");
            (label, at.units(&units).factor(Quantity::Radius))
        });
        let sizes = mass.into_iter().chain(radius);
        let own = quantities
            .iter()
            .map(|&each| (names(each, &units), at.in_units(each, &units)));
        Point {
            state: at,
            standing: at.standing,
            values: sizes
                .map(|(label, value)| (vec![label], Some(value)))
                .chain([(vec!["gravity N".into()], Some(at.n))])
                .chain(own)
                .map(|(names, value)| (names, value.ok_or("–")))
                .collect(),
        }
    });
    let rows = quantities.len() + 1 + usize::from(units.physical.is_some()) + usize::from(has_mass);
    let rest = curve::draw_point(painter, left, state, rows, point);
    landmarks(state, drawn, current.as_ref()).draw(painter, rest, state);
}

/// On a low screen, only the densities, the core's radius and whatever the chart shows.
fn quantities(height: u16, charted: Quantity) -> Vec<Quantity> {
    let is_chief = |each: &Quantity| {
        [
            Quantity::CentralDensity,
            Quantity::WallDensity,
            Quantity::Interface,
            charted,
        ]
        .contains(each)
    };
    Quantity::against_n()
        .into_iter()
        .filter(|each| height >= 24 || is_chief(each))
        .collect()
}

fn landmarks(state: &State, drawn: Option<&Curves>, current: Option<&CurvePoint>) -> Landmarks {
    let units = state.units();
    let across = state.size_across();
    let walk = state.walk();
    let mut listed: Vec<_> = walk
        .iter()
        .filter_map(|step| Some((step.landmark?, step.place)))
        .collect();
    listed.sort_by(|a, b| a.1.total_cmp(&b.1));
    listed.dedup();
    Landmarks {
        under_cursor: listed.iter().position(|&(landmark, n)| {
            current.is_some_and(|at| (at.place, at.landmark) == (n, Some(landmark)))
        }),
        listed: listed
            .into_iter()
            .filter_map(|(landmark, place)| Some((landmark, across.on(drawn?, place, &units))))
            .collect(),
        heading_of_places: drawn.map_or(String::new(), |curves| {
            let (size, word) = across.measure_on(curves, &units);
            size.label_for(word)
        }),
    }
}
