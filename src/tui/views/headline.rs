//! The words above a view: what the sphere is, and what was found.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Margin, Rect};

use crate::fluid::Model;
use crate::question::work::Slot;
use crate::sphere::case::Case;
use crate::sphere::equilibrium::{Equilibrium, Kind};
use crate::sphere::held::Standing;
use crate::text::number::brief;
use crate::text::units::shown::Measured;
use crate::tui::bindings::Action;
use crate::tui::model::state::State;
use crate::tui::model::view::View;
use crate::tui::widgets::painter::{Painter, plain, styled};

/// Enough to know the sphere by. The Parameters panel has more.
const DIGITS: usize = 4;

fn subject(state: &State) -> String {
    let (scenario, units) = (&state.scenario, state.inputs().units);
    let fluid = match scenario.case.fluid.model() {
        Model::Formula => "your own fluid".into(),
        model if model.has_attraction() => format!("{} fluid", model.title()),
        model => model.title().into(),
    };
    let pressure = scenario
        .physical
        .zip(scenario.wall_pressure)
        .map(|(physical, given)| {
            units
                .of(Measured::Pressure)
                .amount(given.number(), physical.gas.counted(), DIGITS)
        });
    if let Some(energy) = scenario.energy {
        let energy = energy.written(|value| brief(value, DIGITS));
        return format!("This sphere of {fluid}, insulated with an energy of {energy},");
    }
    match (scenario.sphere_in_words(units, DIGITS), pressure) {
        (None, _) => format!("This self-gravitating sphere of {fluid}"),
        (Some(words), _) if scenario.case.n == 0.0 => format!("Without gravity, {words}"),
        (Some(words), Some(pressure)) => format!("{words}, under {pressure},"),
        (Some(words), None) => format!("{words},"),
    }
}

/// The sentence, and the word in it that is the verdict.
fn finding(state: &State) -> (String, Option<Standing>) {
    let subject = subject(state);
    let solution = match state.listed() {
        _ if state.failure(Slot::Solve).is_some() => {
            return (
                format!("{subject} could not be solved by {}.", state.options.scheme),
                None,
            );
        }
        Some(solution) if !state.is_stale(Slot::Solve) => solution,
        _ => return (format!("{subject} is being solved."), None),
    };
    let count = format!("{subject} has {}.", solution.count_in_words());
    let Some(found) = state.equilibrium() else {
        return (count, None);
    };
    /// A halo with this ξ at the wall holds well under 1 % of the mass.
    const THINNEST_HALO: f64 = 1e-3;
    // There the particles are closer together than their thermal wavelength.
    let has_degenerate_centre =
        state.is_degenerate() && state.scenario.case.fluid.beta() * found.centre.xi > 1.0;
    let content = match found.kind {
        _ if state.scenario.described(&solution.equilibria) == Some(state.selected()) => {
            "the one that you described"
        }
        Kind::Gas if has_degenerate_centre && found.wall.xi < THINNEST_HALO => "a bare star",
        Kind::Gas if has_degenerate_centre => "degenerate at its centre",
        Kind::Gas => "all gas",
        Kind::TwoPhase => "a liquid core under gas",
        Kind::Liquid => "all liquid",
    };
    let which = match solution.equilibria.len() {
        1 => format!("It is {content}, and"),
        _ => format!("#{}, {content},", state.selected() + 1),
    };
    let standing = state.standing(found);
    let is_partner =
        |(other, number): &(&Equilibrium, usize)| other.coexists && *number != state.selected() + 1;
    let partner = solution
        .equilibria
        .iter()
        .zip(1..)
        .find(is_partner)
        .filter(|_| found.coexists && standing == Standing::Stable);
    let coexistence = partner.map_or(String::new(), |(_, number)| {
        format!(", and coexists with #{number}")
    });
    (
        format!(
            "{count} {which} is {} at fixed {}{coexistence}.",
            standing.name(),
            state.held()
        ),
        Some(standing),
    )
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
            format!(" {words}, by {}", scenario.case.fluid.model().title())
        }
        Some(words) => format!(" {words}"),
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
