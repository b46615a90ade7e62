//! The top row: the views, and how the work stands.

use ratatui::layout::Rect;

use crate::question::work::Slot;
use crate::schemes::solve::Solution;
use crate::tui::bindings::Action;
use crate::tui::model::state::State;
use crate::tui::model::view::View;
use crate::tui::widgets::painter::{Painter, Spans, plain, styled};

pub fn draw(painter: &mut Painter, area: Rect, state: &State) {
    let theme = painter.theme;
    let padding = if area.width >= 100 { " " } else { "" };
    // On the narrowest screens the other views show only their keys.
    let title = |view: View| if area.width >= 70 { view.title() } else { "" };
    let tab = |view: View| {
        let key = state.look.keymap.label(Action::View(view.tab()));
        match view == state.view {
            true => vec![
                plain(" "),
                styled(
                    format!("{padding}{key} {}{padding}", view.title()),
                    theme.selection,
                ),
            ],
            false => vec![
                styled(format!(" {padding}{key} "), theme.key),
                plain(format!("{}{padding}", title(view))),
            ],
        }
    };
    let with_keys = View::ALL
        .into_iter()
        .filter(|&view| view.tab() == view as usize);
    let in_use = |view: View| {
        if view.tab() == state.view.tab() {
            state.view
        } else {
            view
        }
    };
    let mut tabs: Spans = with_keys.map(in_use).flat_map(tab).collect();
    let status = status(painter, state);
    let name = styled(" isosphere ", theme.title);
    let has_room = painter.width(&tabs) + painter.width(&status) + name.width() < area.width.into();
    if !has_room {
        tabs[0].content = tabs[0].content.trim_start().to_string().into();
    }
    // On a narrow screen the scheme's name gives way.
    let is_crowded = painter.width(&tabs) + painter.width(&status) >= area.width.into();
    painter.line_right(area, &status[usize::from(is_crowded)..]);
    painter.line(
        area,
        &has_room
            .then_some(name)
            .into_iter()
            .chain(tabs)
            .collect::<Spans>(),
    );
}

fn status(painter: &Painter, state: &State) -> Spans {
    let theme = painter.theme;
    let solution = state.results.answer.solution.as_ref();
    let is_short = |solution: &Solution| {
        solution
            .equilibria
            .iter()
            .any(|found| found.diagnostics.error_estimate > state.options.tolerance)
    };
    let (word, style) = match solution {
        _ if state.failure(Slot::Solve).is_some() => ("failed", theme.error),
        Some(solution) if !state.is_stale(Slot::Solve) => match solution.equilibria.is_empty() {
            true if solution.is_all_past_cut() => ("past the cut", theme.warning),
            true => ("no equilibrium", theme.warning),
            false if is_short(solution) => ("inexact", theme.warning),
            false => ("converged", theme.good),
        },
        _ => ("solving", theme.warning),
    };
    vec![
        plain(format!("{} ", state.options.scheme)),
        styled(word, style),
    ]
}
