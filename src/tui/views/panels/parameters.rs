//! The Parameters panel.

use ratatui::layout::Rect;

use crate::text::number::brief;
use crate::tui::model::parameter::Parameter;
use crate::tui::model::state::State;
use crate::tui::model::view::Panel;
use crate::tui::widgets::painter::{Painter, bottom_edge, indent, plain, row, styled};
use crate::tui::widgets::table::highlight;

const LABEL_WIDTH: usize = 8;

pub fn draw(painter: &mut Painter, area: Rect, state: &State) {
    let case = &state.scenario.case;
    let has_focus = state.panel == Panel::Parameters;
    let inside = painter.panel(
        area,
        &state
            .scenario
            .physical
            .map_or("Parameters".into(), |physical| {
                format!("Parameters · {}", physical.gas.title())
            }),
        has_focus,
    );
    let mut rows: Vec<(&str, String)> = Parameter::ALL
        .iter()
        .map(|parameter| (parameter.label(), parameter.text(case, &state.options)))
        .collect();
    // A long number is rounded to fit, never cut: its exponent comes last.
    let room = usize::from(inside.width)
        .saturating_sub(LABEL_WIDTH)
        .min(14);
    for (parameter, (_, text)) in Parameter::ALL
        .iter()
        .zip(&mut rows)
        .filter(|(_, (_, text))| text.len() > room)
    {
        let shorter = parameter.number(case, &state.options).and_then(|value| {
            (1..13)
                .rev()
                .map(|digits| brief(value, digits))
                .find(|text| text.len() < room)
        });
        *text = shorter.unwrap_or(text.clone());
    }
    if let Some(physical) = state.scenario.physical {
        let values = [
            ("T", physical.temperature, "K"),
            ("mean ρ", physical.density, "kg/m³"),
            ("radius", physical.radius(case.n), "m"),
            ("mass", physical.mass(case.n), "kg"),
        ];
        rows.extend(
            values.map(|(name, value, unit)| (name, format!("{} {unit}", brief(value, 5)))),
        );
        if usize::from(inside.height) < rows.len() {
            painter.line(
                bottom_edge(area),
                &[plain(format!(" {}, {} ", rows[6].1, rows[8].1))],
            );
        }
    }
    for (index, (label, text)) in rows.iter().enumerate() {
        painter.line(
            indent(row(inside, index), 1),
            &[styled(*label, painter.theme.faint)],
        );
        painter.line(indent(row(inside, index), LABEL_WIDTH), &[plain(text)]);
    }
    if has_focus {
        highlight(painter, row(inside, state.parameter as usize));
    }
}
