//! A view's charts, as many as the room allows.

use ratatui::layout::Constraint::Fill;
use ratatui::layout::{Layout, Rect};

use super::list::stale_mark;
use crate::figures::convergence::Study;
use crate::figures::figure::Series;
use crate::figures::isotherm::Diagram;
use crate::figures::modes::Plotted;
use crate::question::work::Slot;
use crate::schemes::remarks::beside_verdict;
use crate::text::choice::cycle;
use crate::tui::bindings::Action;
use crate::tui::charts;
use crate::tui::model::state::State;
use crate::tui::model::view::{Panel, View};
use crate::tui::widgets::chart;
use crate::tui::widgets::painter::Painter;

/// The least size at which a further chart is worth its room.
const NARROWEST: u16 = 56;
const LOWEST: u16 = 16;

/// Side by side in a wide area, and one above the other in a tall one.
fn places(area: Rect, most: usize) -> Vec<Rect> {
    /// A character is twice as high as wide, so at this many columns to a row both ways give as good a shape.
    const SQUARE: u16 = 3;
    let count = |room: u16, least: u16| vec![Fill(1); usize::from(room / least).clamp(1, most)];
    let layout = match area.width > SQUARE * area.height {
        true => Layout::horizontal(count(area.width, NARROWEST)),
        false => Layout::vertical(count(area.height, LOWEST)),
    };
    layout.split(area).to_vec()
}

/// The word for a chart's x axis, which its figure knows only by the symbol.
fn word_across(state: &State, index: usize) -> Option<&'static str> {
    match state.view {
        // Of the two charts of convergence, only the meshes' is against the radius.
        View::Compare
            if (state.display.study).is_some_and(|own| (own == Study::Mesh) != (index == 0)) =>
        {
            None
        }
        View::Solve | View::Compare => Some("radius"),
        View::Fit => None,
        View::Curves if state.scenario.wall_pressure.is_some() => Some("mass"),
        View::Heat => Some(state.heat_chart(index).axes()[0].entry().words),
        View::Curves | View::Phases => Some(state.size_across().word(&state.units())),
        View::Map => {
            Some("attraction").filter(|_| state.map.plane.substance.model.has_attraction())
        }
        View::Isotherm => match cycle(&Diagram::ALL, state.display.diagram, index as isize) {
            Diagram::Loop => Some("pressure"),
            Diagram::Pressure | Diagram::Potential => Some("specific volume"),
        },
    }
}

/// The modes' lines are not the profiles', nor are one path's the other's, so a change between the
/// two needs a new legend.
fn is_first_of_its_kind(state: &State, index: usize) -> bool {
    if state.view == View::Heat {
        return (0..index).all(|earlier| state.slot(earlier) != state.slot(index));
    }
    let plotted = |index: usize| cycle(&Plotted::all(), state.display.quantity, index as isize);
    state.view == View::Solve
        && (plotted(index) == Plotted::Modes || index == 1 && plotted(0) == Plotted::Modes)
}

pub fn draw(painter: &mut Painter, area: Rect, state: &State, most: usize) {
    let name = match state.view {
        View::Solve => "Profiles · ",
        View::Compare | View::Curves | View::Phases | View::Heat | View::Fit => "",
        View::Isotherm => "Isotherm · ",
        View::Map => "Map · ",
    };
    for (index, place) in places(area, most).into_iter().enumerate() {
        let slot = state.slot(index);
        let has_focus = index == 0 && state.panel == Panel::Chart && state.view.panels().len() > 1;
        let failure = state
            .failure(slot)
            .filter(|_| index == 0 || slot != state.slot(0));
        match charts::figure(state, index).filter(|_| failure.is_none()) {
            Some(mut figure) => {
                // The first chart's legend serves them all, except where they show different
                // things. In Compare the table has the schemes' letters.
                let has_key_above =
                    state.view == View::Compare && !state.display.full_screen && place.width < 100;
                if has_key_above
                    || index > 0
                        && state.view != View::Compare
                        && !is_first_of_its_kind(state, index)
                {
                    figure
                        .series
                        .iter_mut()
                        .for_each(|series| series.label.clear());
                }
                // The list of equilibria already says what their numbers stand for.
                let has_list = state.view == View::Solve && !state.display.full_screen;
                let is_listed = |series: &&mut Series| {
                    series
                        .callout
                        .as_ref()
                        .is_some_and(|own| own.starts_with('#'))
                };
                for series in figure
                    .series
                    .iter_mut()
                    .filter(is_listed)
                    .filter(|_| has_list)
                {
                    series.label.clear();
                }
                // These views say it above their charts.
                figure.remark.take_if(|_| state.view.is_summed_up());
                if has_list && index == 0 && figure.remark.is_none() {
                    let [next, search] = [Action::Quantity, Action::Search]
                        .map(|action| state.look.keymap.label(action));
                    figure.remark = Some(format!("{next} next chart, or {search} to pick one"))
                        .filter(|_| !next.is_empty() && !search.is_empty());
                }
                let has_liquid = || state.scenario.case.fluid.phases().saturation.is_some();
                if state.view == View::Isotherm && index == 0 && has_liquid() {
                    figure
                        .remark
                        .get_or_insert("G, L: saturated. M, M': spinodals".into());
                }
                if let Some(word) = word_across(state, index) {
                    figure.x.label = format!("{word} {}", figure.x.label);
                }
                let stale = if state.view == View::Map {
                    ""
                } else {
                    stale_mark(state, slot)
                };
                let title = format!(
                    "{}{}{stale}",
                    if index == 0 { name } else { "" },
                    figure.heading
                );
                if figure.series.iter().all(|own| own.points.is_empty())
                    && matches!(state.view, View::Curves | View::Heat)
                {
                    let inside = painter.panel(place, &title, has_focus);
                    painter.centred(
                        inside,
                        "These curves have no such quantity.",
                        painter.theme.faint,
                    );
                } else {
                    chart::draw(painter, place, &figure, &title, has_focus);
                }
            }
            None => {
                let inside = painter.panel(
                    place,
                    if name.is_empty() {
                        "Chart"
                    } else {
                        name.trim_end_matches([' ', '·'])
                    },
                    has_focus,
                );
                match (failure, state.listed()) {
                    (Some(error), _) => {
                        painter.centred(inside, &format!("Failed: {error}"), painter.theme.error)
                    }
                    _ if state.is_stopped(slot) => {
                        let key = state.look.keymap.label(Action::Enter);
                        painter.centred(
                            inside,
                            &format!("Stopped. {key} goes on."),
                            painter.theme.warning,
                        )
                    }
                    (_, Some(solution))
                        if solution.equilibria.is_empty() && !state.view.is_summed_up() =>
                    {
                        let notes = beside_verdict(&state.scenario, solution, state.inputs().units);
                        painter.centred(inside, &notes.join(" "), painter.theme.warning)
                    }
                    _ if Slot::ALL.iter().any(|&slot| state.wanted(slot).is_some()) => {
                        painter.centred(inside, "Solving…", painter.theme.faint)
                    }
                    _ => painter.centred(
                        inside,
                        "Nothing to draw for this case.",
                        painter.theme.faint,
                    ),
                }
            }
        }
    }
}
