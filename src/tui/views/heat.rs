//! View 6: the case's own sphere, heated or squeezed, with the landmarks and the point under the
//! cursor.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use super::panels::curve::{self, Landmarks, fitted};
use crate::diagrams::curves::Landmark;
use crate::figures::heat::{Held, summary};
use crate::sphere::quantity::Quantity;
use crate::thermodynamics::path::Along;
use crate::thermodynamics::point::PathPoint;
use crate::tui::bindings::Action;
use crate::tui::model::state::State;
use crate::tui::widgets::painter::{Painter, Spans, indent, plain, styled};

const GLOSSARY: &str = "\
fold: the temperature or the volume turns back.
turn: the energy or the pressure does.
transition: nature's choice jumps.
N_G, N_M: the gas's centre is saturated, or on its spinodal.
wall: the liquid there is saturated, or on its spinodal.
Energies are those of a monatomic fluid.";

pub fn draw(painter: &mut Painter, area: Rect, state: &State) {
    let display = &state.display.heat;
    let along = display.chart.along();
    let own = state.path(along).filter(|_| !state.is_stale(state.slot(0)));
    let sentence = match own {
        Some(curves) => summary(curves, display.held, &state.units()),
        None if state.is_stopped(state.slot(0)) => "Stopped.".into(),
        None => String::new(),
    };
    let (case, left) = curve::summary_and_charts(painter, area, state, &sentence, 4);
    heading(painter, case, state);
    let Some(left) = left else { return };

    let quantities = quantities(along, left.height);
    let [top, bottom] =
        Layout::vertical([Length(quantities.len() as u16 + 3), Fill(1)]).areas(left);
    let current = state.point_on_path(along);
    point(painter, top, state, current, &quantities);
    landmarks(painter, bottom, state, current);
}

/// The case, and on the right what is held fixed: among the choices, if there is room for them.
fn heading(painter: &mut Painter, area: Rect, state: &State) {
    let theme = painter.theme;
    let held = state.display.heat.held;
    let case = [plain(format!(" {}", state.scenario.case))];
    let choices = |shown: &[Held]| -> Spans {
        let key = state.look.keymap.label(Action::Fixed);
        let choice = |&each: &Held| {
            let style = if each == held {
                theme.selection
            } else {
                theme.faint
            };
            [styled(each.name(), style), plain(" ")]
        };
        [styled(format!(" {key}"), theme.key), plain(" fixed: ")]
            .into_iter()
            .chain(shown.iter().flat_map(choice))
            .collect()
    };
    let all = choices(&Held::ALL);
    let has_room = painter.width(&case) + painter.width(&all) <= area.width.into();
    let shown = if has_room { all } else { choices(&[held]) };
    let width = area.width.saturating_sub(painter.width(&shown) as u16);
    painter.line(Rect { width, ..area }, &case);
    painter.line_right(area, &shown);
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

fn point(
    painter: &mut Painter,
    area: Rect,
    state: &State,
    current: Option<&PathPoint>,
    quantities: &[Quantity],
) {
    let units = state.units();
    let title = curve::cursor_title(current.and_then(|at| at.state.landmark).map(name));
    let inside = painter.panel(area, &title, false);
    let Some(at) = current else { return };
    let standing = state.display.heat.held.standing_at(at);
    let standing = standing.map_or(plain("marginal"), |standing| {
        styled(
            standing.name(),
            painter.theme.stability(standing.drawn_as()),
        )
    });
    let mut line = vec![plain(format!("{} ", at.state.kind)), standing];
    if painter.width(&line) >= inside.width.into() {
        line.remove(0);
    }
    painter.line(indent(inside, 1), &line);

    let values = quantities
        .iter()
        .map(|&each| (units.of(each).label(), at.in_units(each, &units)));
    curve::values(painter, inside, values, "infinite");
}

/// What is held fixed already tells the kinds of transition apart.
fn name(landmark: Landmark) -> &'static str {
    match landmark.is_transition() {
        true => Landmark::Transition.name(),
        false => landmark.name(),
    }
}

fn landmarks(painter: &mut Painter, area: Rect, state: &State, current: Option<&PathPoint>) {
    let inside = painter.panel(area, "Landmarks", false);
    let units = state.units();
    let display = &state.display.heat;
    let along = display.chart.along();
    let control = display.held.control(along);

    let room = usize::from(inside.width).saturating_sub(13);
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
    let panel = Landmarks {
        listed: listed
            .iter()
            .map(|&(landmark, value)| (name(landmark), fitted(value, room)))
            .collect(),
        heading_of_places: units.of(control).label(),
        under_cursor: listed
            .iter()
            .position(|each| here.is_some_and(|here| is_same(each, &here))),
        when_none: "None in this range.",
        glossary: GLOSSARY,
        glossary_rows: 15,
    };
    panel.draw(painter, inside, !walk.is_empty());
}
