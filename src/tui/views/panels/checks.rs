//! The second opinions on the count, the stability and the energies.

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::list::stale_mark;
use crate::question::work::Slot;
use crate::schemes::checks::Claim;
use crate::schemes::compare::Comparison;
use crate::tui::model::state::State;
use crate::tui::theme::Theme;
use crate::tui::widgets::painter::{Painter, plain, row, styled};

fn style_of(agree: Option<bool>, theme: &Theme) -> Style {
    match agree {
        Some(true) => theme.good,
        Some(false) => theme.error,
        None => theme.warning,
    }
}

pub fn draw_verdict(painter: &mut Painter, area: Rect, comparison: &Comparison) {
    let style = style_of(comparison.checks_agree(), painter.theme);
    let text = format!(" {}", comparison.verdict_on_checks());
    painter.line(area, &[styled(text, style.bold())]);
}

pub fn draw(painter: &mut Painter, area: Rect, state: &State) {
    let stale = stale_mark(state, Slot::Compare);
    let inside = painter.panel(area, &format!("Second opinions{stale}"), false);
    let theme = painter.theme;
    let checks = state
        .results
        .answer
        .comparison
        .as_ref()
        .map_or(&[][..], Comparison::checks);
    for (index, claim) in Claim::ALL.into_iter().enumerate() {
        let mut spans = vec![plain(format!(" {:<11}", claim.title()))];
        match checks.get(index) {
            Some(check) => spans.extend([
                styled(
                    format!("{:<11}", check.outcome()),
                    style_of(check.agree, theme),
                ),
                plain(check.detail.clone()),
            ]),
            None => spans.push(styled("waiting", theme.faint)),
        }
        painter.line(row(inside, index), &spans);
    }
}
