//! The current view as a file.

use std::io;
use std::path::Path;

use super::model::state::State;
use super::model::view::View;
use super::{charts, command};
use crate::figures::cases::{Cases, Subject};
use crate::figures::figure::Figure;
use crate::figures::{agreement, heat, map};
use crate::output::record::Format;
use crate::output::reports::comparison::ComparisonReport;
use crate::output::reports::map as map_report;
use crate::output::reports::pinned::Pinned;
use crate::output::reports::report::Report;
use crate::output::reports::saturation::SaturationReport;
use crate::output::svg;
use crate::question::work::Slot;

pub const EXTENSIONS: [&str; 3] = ["csv", "json", "svg"];

/// The file's content, in the format that its extension names.
pub fn content(state: &State, path: &Path) -> io::Result<Vec<u8>> {
    let slot = state.slot(0);
    let is_ready = if slot == Slot::Map {
        state.map.percent_done() == 100
    } else {
        let is_done = |slot| !state.is_stale(slot) && state.wanted(slot).is_none();
        is_done(slot) && (state.view != View::Solve || is_done(Slot::Overlays))
    };
    if !is_ready {
        return Err(io::Error::other(
            "the view has no finished result for these parameters",
        ));
    }
    match path
        .extension()
        .map(|extension| extension.to_string_lossy().to_lowercase())
        .as_deref()
    {
        Some("csv") => data(state, Format::Csv),
        Some("json") => data(state, Format::Json),
        Some("svg") => {
            let viewport = command::stated_viewport(state);
            let figure = charts::figure_within(state, 0, &viewport)
                .ok_or_else(|| io::Error::other("the view has no chart"))?
                .within(&viewport);
            Ok(svg::render(
                &Figure {
                    cursor: None,
                    ..figure
                },
                &caption(state),
            )
            .into_bytes())
        }
        _ => Err(io::Error::other("the name must end in .csv, .json or .svg")),
    }
}

fn caption(state: &State) -> String {
    match state.view {
        View::Solve => format!("{}; {}", state.cases().caption(), state.options.scheme),
        View::Compare => {
            agreement::caption(&state.scenario, state.selected(), state.options.tolerance)
        }
        View::Isotherm if state.equilibrium().is_some() => state.scenario.caption(),
        View::Isotherm => Cases::new(state.scenario, &[], false, Subject::Fluid).caption(),
        View::Curves => state.cases().caption(),
        View::Heat => heat::caption(&state.cases(), state.display.heat.held),
        View::Map => map::caption(&state.map.plane, &state.map.counts()),
    }
}

fn data(state: &State, format: Format) -> io::Result<Vec<u8>> {
    let State {
        scenario,
        options,
        results,
        ..
    } = state;
    let mut bytes = Vec::new();
    let no_result = || io::Error::other("the view has no result");
    let cases = state.cases();
    let profiles = charts::shown_profiles(state, &cases);
    let curves = charts::shown_curves(state, &cases);
    match (state.view, &profiles, &results.comparison, &curves) {
        (View::Solve, Some(shown), ..) => {
            Pinned::of_profiles(shown, options, true).write(&mut bytes, format)?
        }
        (View::Compare, _, Some(comparison), _) => ComparisonReport {
            scenario,
            comparison,
            units: state.units(),
        }
        .write(&mut bytes, format)?,
        (View::Curves, .., Some(shown)) => Pinned::of_curves(shown).write(&mut bytes, format)?,
        (View::Isotherm, ..) => SaturationReport {
            scenario,
            isotherm: charts::isotherm(state)
                .states(scenario.case.fluid)
                .collect(),
            units: state.units(),
        }
        .write(&mut bytes, format)?,
        (View::Heat, ..) => {
            let shown = charts::shown_paths(state, &cases, state.display.heat.chart.along());
            Pinned::of_paths(&shown.ok_or_else(no_result)?).write(&mut bytes, format)?
        }
        (View::Map, ..) => {
            let plane = &state.map.plane;
            let mut sheet = map_report::sheet(&mut bytes, format, plane)?;
            for cell in 0..plane.cells() {
                let outcome = plane
                    .fluid(cell)
                    .err()
                    .map(Err)
                    .or_else(|| state.map.multiplicity(cell).cloned());
                outcome.iter().try_for_each(|outcome| {
                    sheet.write_record(map_report::row(plane, cell, outcome.as_ref()))
                })?;
            }
            sheet.finish()?;
        }
        _ => return Err(no_result()),
    }
    Ok(bytes)
}
