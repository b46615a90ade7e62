//! View 3: the equilibria against N, with the landmarks and the point under the cursor.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use super::panels::curve::{self, Landmarks};
use crate::diagrams::curves::CurvePoint;
use crate::figures::summary;
use crate::question::work::Slot;
use crate::sphere::quantity::Quantity;
use crate::text::number::significant;
use crate::tui::model::state::State;
use crate::tui::widgets::painter::{Painter, indent, plain, styled};

const GLOSSARY: &str = "\
N_G: the gas's centre is saturated.
N_M: it is on its spinodal, and the gas ends.
fold: two equilibria merge.
transition: the lowest F passes to another.
wall: the liquid just reaches it, or ends there.";

pub fn draw(painter: &mut Painter, area: Rect, state: &State) {
    let own = state
        .results
        .answer
        .curves
        .first()
        .filter(|_| !state.is_stale(Slot::Curves));
    let sentence = own.map_or(String::new(), |curves| {
        summary::of_curves(curves, &state.units())
    });
    let (case, left) = curve::summary_and_charts(painter, area, state, &sentence, 6);
    painter.line(case, &[plain(format!(" {}", state.scenario.case))]);
    let Some(left) = left else { return };
    let [top, bottom] = Layout::vertical([
        Length(
            4 + Quantity::against_n().len() as u16 + u16::from(state.units().physical.is_some()),
        ),
        Fill(1),
    ])
    .areas(left);
    let current = state.point_at_curve_cursor();
    let current = current.as_ref();
    point(painter, top, state, current);
    landmarks(painter, bottom, state, current);
}

fn point(painter: &mut Painter, area: Rect, state: &State, current: Option<&CurvePoint>) {
    let units = state.units();
    let title = curve::cursor_title(current.and_then(|at| Some(at.landmark?.name())));
    let inside = painter.panel(area, &title, false);
    let Some(at) = current else { return };
    painter.line(
        indent(inside, 1),
        &[
            plain(format!("{} ", at.kind)),
            styled(at.stability.name(), painter.theme.stability(at.stability)),
        ],
    );
    let radius = units
        .physical
        .map(|_| (units.size().label(), Some(units.size_at(at.n))));
    let values = [("N".to_string(), Some(at.n))]
        .into_iter()
        .chain(radius)
        .chain(
            Quantity::against_n()
                .into_iter()
                .map(|each| (units.along_n(each).label(), at.in_units(each, &units))),
        );
    curve::values(painter, inside, values, "–");
}

fn landmarks(painter: &mut Painter, area: Rect, state: &State, current: Option<&CurvePoint>) {
    let inside = painter.panel(area, "Landmarks", false);
    let units = state.units();
    let walk = state.walk();
    let mut listed: Vec<_> = walk
        .iter()
        .filter_map(|step| Some((step.place, step.landmark?)))
        .collect();
    listed.sort_by(|a, b| a.0.total_cmp(&b.0));
    listed.dedup();
    let digits = usize::from(inside.width).saturating_sub(15).clamp(5, 12);
    let place = |n: f64| significant(units.size_at(n), digits);
    let panel = Landmarks {
        listed: listed
            .iter()
            .map(|&(n, landmark)| (landmark.name(), place(n)))
            .collect(),
        heading_of_places: units.size().label(),
        under_cursor: listed.iter().position(|&(n, landmark)| {
            current.is_some_and(|at| (at.n, at.landmark) == (n, Some(landmark)))
        }),
        when_none: "None in this range of N.",
        glossary: GLOSSARY,
        glossary_rows: 12,
    };
    panel.draw(painter, inside, !walk.is_empty());
}
