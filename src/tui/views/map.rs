//! View 5: the most equilibria over the (α, β) plane, and the cell under the cursor.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use super::panels::figures;
use crate::diagrams::map::Multiplicity;
use crate::schemes::observer::count_equilibria;
use crate::sphere::case::{MOST_N, describe};
use crate::sphere::held::Held;
use crate::text::number::brief;
use crate::tui::bindings::Action;
use crate::tui::model::state::State;
use crate::tui::widgets::painter::{Painter, bottom_edge, indent, plain, row, styled};

pub fn draw(painter: &mut Painter, area: Rect, state: &State) {
    let [chart, details] = Layout::vertical([Fill(1), Length(4)]).areas(area);
    figures::draw(painter, chart, state, 1);
    let map = &state.map;
    let theme = painter.theme;
    let progress = match map.percent_done() {
        100 if !map.plane.substance.model.has_attraction() => plain(""),
        100 => styled(" blank: colder than T/Tc = 0.05 ", theme.faint),
        percent if map.is_stopped => styled(
            format!(
                " stopped at {percent} %; {} on an empty cell goes on ",
                state.look.keymap.label(Action::Enter)
            ),
            theme.warning,
        ),
        percent => styled(format!(" computing: {percent} % "), theme.warning),
    };
    painter.line(indent(bottom_edge(chart), 1), &[progress]);

    let cell = map.cursor_cell();
    let fluid = map.plane.fluid(map.cursor_cell());
    let inside = indent(
        painter.panel(
            details,
            &fluid.as_ref().map_or("Out of range".into(), describe),
            false,
        ),
        1,
    );
    match (&fluid, map.multiplicity(cell)) {
        (Err(error), _) | (_, Some(Err(error))) => {
            _ = painter.paragraph(inside, &error.to_string(), theme.warning)
        }
        (_, None) => painter.line(inside, &[styled("Not computed yet.", theme.faint)]),
        (_, Some(Ok(multiplicity))) => {
            painter.line(
                inside,
                &[
                    styled(summary(multiplicity), theme.title),
                    plain(
                        multiplicity
                            .temperature_ratio
                            .map_or(String::new(), |ratio| {
                                format!("   T/Tc {}", brief(ratio.recip(), 5))
                            }),
                    ),
                ],
            );
            painter.line(
                row(inside, 1),
                &[plain(landmarks(multiplicity, state.held()))],
            );
        }
    }
}

fn summary(multiplicity: &Multiplicity) -> String {
    let cut = if multiplicity.complete {
        ""
    } else {
        " up to ξ(0) = 1e12,"
    };
    let count = count_equilibria(multiplicity.most_equilibria) + cut;
    match multiplicity.window {
        Some([least, most]) if least > 0.0 || most < MOST_N => {
            let digits =
                (6..16).find(|&digits| brief(least, digits - 1) != brief(most, digits - 1));
            let [least, most] = [least, most].map(|end| brief(end, digits.unwrap_or(16)));
            format!("{count} for N from {least} to {most}")
        }
        _ => format!("{count} at every N"),
    }
}

fn landmarks(multiplicity: &Multiplicity, held: Held) -> String {
    // The transitions are those of a heat bath.
    let transitions = multiplicity
        .transitions
        .iter()
        .copied()
        .filter(|_| held == Held::Temperature);
    let groups = [
        ("transition", transitions.collect()),
        ("saturation", Vec::from_iter(multiplicity.n_g)),
        ("spinodal", Vec::from_iter(multiplicity.n_m)),
        ("folds", multiplicity.folds.clone()),
    ];
    let group = |(name, values): (&str, Vec<f64>)| {
        values.iter().fold(name.to_string(), |text, value| {
            format!("{text} {}", brief(*value, 5))
        })
    };
    groups
        .into_iter()
        .filter(|(_, values)| !values.is_empty())
        .map(group)
        .collect::<Vec<_>>()
        .join("   ")
}
