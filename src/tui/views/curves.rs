//! View 3: the equilibria against N, with the landmarks and the point under the cursor.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Margin, Rect};

use super::panels::{figures, sidebar};
use crate::diagrams::curves::CurvePoint;
use crate::figures::summary;
use crate::question::work::Slot;
use crate::sphere::quantity::Quantity;
use crate::text::number::significant;
use crate::tui::model::state::State;
use crate::tui::widgets::painter::{Painter, indent, plain, row, styled};
use crate::tui::widgets::table::{self, Column};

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
    let rows = painter.wrap(&sentence, area.width - 1).len() as u16;
    let [case, answer, rest] = Layout::vertical([Length(1), Length(rows), Fill(1)]).areas(area);
    painter.line(case, &[plain(format!(" {}", state.scenario.case))]);
    painter.paragraph(indent(answer, 1), &sentence, painter.theme.title);
    if state.display.full_screen {
        return figures::draw(painter, rest, state, 1);
    }
    let [left, right] = Layout::horizontal([Length(sidebar::width(area)), Fill(1)]).areas(rest);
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
    figures::draw(painter, right, state, 6);
}

fn point(painter: &mut Painter, area: Rect, state: &State, current: Option<&CurvePoint>) {
    let units = state.units();
    let title = current
        .and_then(|at| at.landmark)
        .map_or("Cursor".into(), |landmark| {
            format!("Cursor · {}", landmark.name())
        });
    let inside = painter.panel(
        area,
        &if units.physical.is_some() {
            format!("{title}, SI")
        } else {
            title
        },
        false,
    );
    sidebar::name_units(
        painter,
        area,
        state,
        &[Quantity::Density, Quantity::Radius, Quantity::Energy],
    );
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
        .map(|physical| ("a".to_string(), Some(physical.radius(at.n))));
    let values = [("N".to_string(), Some(at.n))]
        .into_iter()
        .chain(radius)
        .chain(
            Quantity::against_n()
                .into_iter()
                .map(|each| (units.along_n(each).symbol.into(), at.in_units(each, &units))),
        );
    for (index, (name, value)) in values.enumerate() {
        sidebar::entry(
            painter,
            row(inside, index + 1),
            &name,
            &value.map_or("–".into(), |value| significant(value, 8)),
        );
    }
}

fn landmarks(painter: &mut Painter, area: Rect, state: &State, current: Option<&CurvePoint>) {
    let inside = painter.panel(area, "Landmarks", false);
    let physical = state.units().physical;
    let mut listed: Vec<_> = state
        .walk()
        .iter()
        .filter_map(|step| Some((step.place, step.landmark?)))
        .collect();
    listed.sort_by(|a, b| a.0.total_cmp(&b.0));
    listed.dedup();
    if listed.is_empty() {
        painter.paragraph(
            indent(inside, 1),
            "None in this range of N.",
            painter.theme.faint,
        );
        return;
    }
    let glossary = Rect {
        height: inside.height.saturating_sub(listed.len() as u16 + 2),
        ..row(inside, listed.len() + 2)
    };
    if glossary.height >= 12 {
        painter.paragraph(
            glossary.inner(Margin::new(1, 0)),
            GLOSSARY,
            painter.theme.faint,
        );
    }
    let digits = usize::from(inside.width).saturating_sub(15).clamp(5, 12);
    let columns = vec![
        Column::text(
            "",
            0,
            listed
                .iter()
                .map(|(_, landmark)| vec![plain(landmark.name())]),
        ),
        Column::numbers(
            physical.map_or("N", |_| "a (m)"),
            0,
            listed.iter().map(|(n, _)| {
                vec![plain(significant(
                    physical.map_or(*n, |physical| physical.radius(*n)),
                    digits,
                ))]
            }),
        ),
    ];
    table::draw(
        painter,
        inside,
        columns,
        listed.iter().position(|&(n, landmark)| {
            current.is_some_and(|at| (at.n, at.landmark) == (n, Some(landmark)))
        }),
    );
}
