//! View 6: the case's own sphere, heated or squeezed, with the landmarks and the point under the
//! cursor.

use ratatui::layout::Rect;

use super::panels::curve::{self, Landmarks, Point};
use super::panels::list::names;
use crate::diagrams::curves::Landmark;
use crate::figures::heat::{Chart, summary};
use crate::stated::quantity::Quantity;
use crate::thermodynamics::path::Along;
use crate::thermodynamics::point::PathPoint;
use crate::tui::model::state::State;
use crate::tui::widgets::painter::Painter;

pub fn draw(painter: &mut Painter, area: Rect, state: &State) {
    let display = &state.display.heat;
    let along = display.chart.along();
    let own = state.path(along).filter(|_| !state.is_stale(state.slot(0)));
    let sentence = match own {
        Some(curves) => summary(curves, state.held(), &state.units()),
        None if state.is_stopped(state.slot(0)) => "Stopped.".into(),
        None => String::new(),
    };
    let Some(left) = curve::summary_and_charts(painter, area, state, &sentence) else {
        return;
    };
    let units = state.units();
    let mut quantities = quantities(along, left.height);
    if let Chart::Of(charted, _) = display.chart
        && !quantities.contains(&charted)
    {
        quantities.insert(1, charted);
    }
    let current = state.point_on_path(along);
    let point = current.map(|at| Point {
        state: &at.state,
        standing: state.held().standing_at(at),
        values: quantities
            .iter()
            .map(|&each| {
                (
                    names(each, &units),
                    at.in_units(each, &units).ok_or(when_absent(each)),
                )
            })
            .collect(),
    });
    let rest = curve::draw_point(painter, left, state, quantities.len(), point);
    landmarks(state, current).draw(painter, rest, state);
}

/// A response is infinite on a fold. Anything else that is missing does not apply, as a gas has no core.
fn when_absent(quantity: Quantity) -> &'static str {
    match Quantity::of_responses()
        .into_iter()
        .any(|each| each == quantity)
    {
        true => "infinite",
        false => "–",
    }
}

/// On a low screen, only those of the path.
fn quantities(along: Along, height: u16) -> Vec<Quantity> {
    use Quantity::*;
    let (own, others) = match along {
        Along::Temperature => (
            vec![
                Temperature,
                TotalEnergy,
                Entropy,
                HeatCapacity,
                CentralDensity,
            ],
            vec![WallPressure, BulkModulus],
        ),
        Along::Volume => (
            vec![Volume, WallPressure, BulkModulus, CentralDensity],
            vec![GibbsEnergy, TotalEnergy, HeatCapacity],
        ),
    };
    if height >= 24 {
        [own, others].concat()
    } else {
        own
    }
}

fn landmarks(state: &State, current: Option<&PathPoint>) -> Landmarks {
    let units = state.units();
    let control = state.held().control(state.display.heat.chart.along());
    let entry = |at: &PathPoint| Some((at.state.landmark?, at.in_units(control, &units)?));
    let walk = state.walk();
    let mut listed: Vec<_> = walk
        .iter()
        .filter(|step| step.landmark.is_some())
        .filter_map(|step| entry(step.on_path?))
        .collect();
    listed.sort_by(|a, b| a.1.total_cmp(&b.1));
    // Both sides of a transition are one landmark.
    let is_same = |a: &(Landmark, f64), b: &(Landmark, f64)| {
        a.0 == b.0 && (a.1 - b.1).abs() <= 1e-9 * a.1.abs()
    };
    listed.dedup_by(|a, b| is_same(a, b));
    let here = current.and_then(entry);
    Landmarks {
        under_cursor: listed
            .iter()
            .position(|each| here.is_some_and(|here| is_same(each, &here))),
        listed,
        heading_of_places: units.of(control).label(),
    }
}
