//! The words above a view: what the sphere is, and what was found.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Margin, Rect};

use crate::question::work::Slot;
use crate::schemes::headline::{self, DIGITS};
use crate::sphere::case::Case;
use crate::sphere::held::Standing;
use crate::text::number::brief;
use crate::tui::bindings::Action;
use crate::tui::model::state::State;
use crate::tui::model::view::View;
use crate::tui::widgets::painter::{Painter, plain, styled};

fn subject(state: &State) -> String {
    headline::subject(&state.scenario, state.inputs().units)
}

/// The sentence, and the word in it that is the verdict.
fn finding(state: &State) -> (String, Option<Standing>) {
    let (subject, scheme) = (subject(state), state.options.scheme);
    match state.listed() {
        _ if state.failure(Slot::Solve).is_some() => {
            (format!("{subject} could not be solved by {scheme}."), None)
        }
        Some(solution) if !state.is_stale(Slot::Solve) => headline::finding(
            &state.scenario,
            solution,
            state.selected(),
            state.inputs().units,
        ),
        _ => (format!("{subject} is being solved."), None),
    }
}

/// Draws the first view's sentence at the top of an area, and gives the rest of that.
pub fn of_solution(painter: &mut Painter, area: Rect, state: &State) -> Rect {
    /// From this width the sentence needs only one row. Below it there are always two, so that the
    /// charts keep their place.
    const WIDE: u16 = 150;
    let (sentence, verdict) = finding(state);
    let lines = painter.wrap(&sentence, area.width - 2);
    let rows = (lines.len() as u16).max(if area.width < WIDE { 2 } else { 1 });
    let [top, rest] = Layout::vertical([Length(rows), Fill(1)]).areas(area);
    for (line, place) in lines.iter().zip(top.inner(Margin::new(1, 0)).rows()) {
        let parts = verdict.and_then(|verdict| Some((verdict, line.rsplit_once(verdict.name())?)));
        let spans = match parts {
            Some((verdict, (before, after))) => vec![
                plain(before),
                styled(
                    verdict.name(),
                    painter.theme.stability(verdict.drawn_as()).bold(),
                ),
                plain(after),
            ],
            None => vec![plain(line)],
        };
        painter.line(place, &spans);
    }
    rest
}

/// For a view without the Parameters panel: the case, and on the right what is held fixed.
pub fn of_case(painter: &mut Painter, area: Rect, state: &State) -> Rect {
    let [top, rest] = Layout::vertical([Length(1), Fill(1)]).areas(area);
    let key = state.look.keymap.label(Action::Fixed);
    let held = [
        styled(format!(" {key}"), painter.theme.key),
        plain(format!(" fixed {} ", state.held())),
    ];
    let scenario = state.scenario.in_its_box();
    // Curves are of every size, so they are known by the gas and its density.
    let named = match state.view {
        View::Curves if state.scenario.wall_pressure.is_some() => state.scenario,
        View::Curves => scenario.with_case(Case {
            n: 0.0,
            ..scenario.case
        }),
        _ => scenario,
    };
    let place = scenario.where_it_lies();
    let case = match named.sphere_in_words(state.inputs().units, DIGITS) {
        Some(_) if named.wall_pressure.is_some() => {
            format!(" {}", subject(state).trim_end_matches(','))
        }
        Some(words) if area.width >= 110 => {
            format!(" {words} ({})", scenario.case.to_digits(DIGITS))
        }
        Some(words)
            if state.view == View::Curves && scenario.case.fluid.model().has_attraction() =>
        {
            format!(
                " {words}, by {}{place}",
                scenario.case.fluid.model().title()
            )
        }
        Some(words) => format!(" {words}{place}"),
        None => {
            let under = named
                .held_pressure()
                .map(|own| format!(", under P = {}", brief(own, DIGITS)));
            format!(
                " {}{}",
                scenario.case.to_digits(state.digits()),
                under.unwrap_or_default()
            )
        }
    };
    let width = top.width.saturating_sub(painter.width(&held) as u16);
    painter.line(Rect { width, ..top }, &[plain(case)]);
    painter.line_right(top, &held);
    rest
}
