//! One row on the selected equilibrium: its heat capacity, and the conditions under which it holds.

use ratatui::layout::Rect;

use crate::figures::heat::Held;
use crate::sphere::equilibrium::Stability;
use crate::sphere::quantity::Quantity;
use crate::tui::model::state::State;
use crate::tui::widgets::painter::{Painter, Spans, plain, styled};

pub fn draw(painter: &mut Painter, area: Rect, state: &State) {
    let Some((found, response)) = state.equilibrium().zip(state.response()) else {
        return;
    };
    let theme = painter.theme;
    let measure = state.units_of_selected().of(Quantity::HeatCapacity);
    let capacity = |digits: usize, unit: &str| match response.heat_capacity {
        Some(estimate) => format!("{} {unit}", estimate.text(measure.factor, digits))
            .trim_end()
            .to_string(),
        None => "infinite".into(),
    };
    let verdict = |held: Held| match held.unstable_modes(found.unstable_modes, response) {
        Some(0) => styled("yes", theme.stability(Stability::Stable)),
        Some(_) => styled("no", theme.stability(Stability::Unstable)),
        None => styled("just", theme.stability(Stability::Metastable)),
    };
    let line = |name: &str, value: String, words: fn(Held) -> &'static str| -> Spans {
        let mut spans = vec![
            styled(format!(" {name} "), theme.faint),
            plain(value),
            styled("; holds:", theme.faint),
        ];
        for held in Held::ALL {
            let comma = if held == Held::ALL[0] { "" } else { "," };
            spans.extend([
                styled(format!("{comma} {} ", words(held)), theme.faint),
                verdict(held),
            ]);
        }
        spans.push(plain(" "));
        spans
    };
    let longest_first = [
        line(
            "heat capacity",
            capacity(6, measure.unit),
            Held::surroundings,
        ),
        line("heat capacity", capacity(5, measure.unit), Held::word),
        line("C", capacity(4, measure.unit), Held::word),
        line("C", capacity(4, ""), Held::word),
        line("C", capacity(3, ""), Held::symbol),
    ];
    let fitting = longest_first
        .iter()
        .find(|spans| painter.width(spans) <= area.width.into());
    painter.line(area, fitting.unwrap_or(&longest_first[4]));
}
