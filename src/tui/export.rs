//! The current view as a file, or as a command line.

use std::io;
use std::path::Path;

use super::charts;
use super::model::state::State;
use super::model::view::View;
use super::work::Slot;
use crate::figures::figure::Figure;
use crate::figures::map;
use crate::input::partial_case::{Key, PartialCase};
use crate::output::record::Format;
use crate::output::reports::comparison::ComparisonReport;
use crate::output::reports::curves::CurvesReport;
use crate::output::reports::map as map_report;
use crate::output::reports::report::{self, Report};
use crate::output::reports::saturation::SaturationReport;
use crate::output::reports::solution::SolutionReport;
use crate::output::svg;
use crate::text::number::exact;
use crate::text::units::Dimension;

pub const EXTENSIONS: [&str; 3] = ["csv", "json", "svg"];

/// The file's content, in the format that its extension names.
pub fn content(state: &State, path: &Path) -> io::Result<Vec<u8>> {
    let slot = state.view.slot();
    let is_ready = if slot == Slot::Map {
        state.map.percent_done() == 100
    } else {
        !state.is_stale(slot) && state.wanted(slot).is_none()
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
            let figure = charts::figure(state, 0)
                .ok_or_else(|| io::Error::other("the view has no chart"))?;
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
        View::Solve => format!("{}; {}", state.scenario.caption(), state.options.scheme),
        View::Compare => format!(
            "{}; equilibrium {}, tol {:e}",
            state.scenario.caption(),
            state.selected() + 1,
            state.options.tolerance
        ),
        View::Isotherm => state.scenario.caption(),
        View::Curves => report::caption(&state.scenario),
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
    match (
        state.view,
        &results.solution,
        &results.comparison,
        results.curves.first(),
    ) {
        (View::Solve, Some(solution), ..) => SolutionReport {
            scenario,
            options,
            solution,
            units: state.units(),
            prints_profiles: true,
        }
        .write(&mut bytes, format)?,
        (View::Compare, _, Some(comparison), _) => ComparisonReport {
            scenario,
            comparison,
            units: state.units(),
        }
        .write(&mut bytes, format)?,
        (View::Curves, .., Some(curves)) => CurvesReport {
            scenario,
            curves,
            units: state.units(),
        }
        .write(&mut bytes, format)?,
        (View::Isotherm, ..) => SaturationReport {
            scenario,
            isotherm: charts::isotherm(state)
                .states(scenario.case.fluid)
                .collect(),
            units: state.units(),
        }
        .write(&mut bytes, format)?,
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
        _ => return Err(io::Error::other("the view has no result")),
    }
    Ok(bytes)
}

fn command_line(start: &str, flags: impl IntoIterator<Item = (String, String)>) -> String {
    let quote = |value: String| {
        if value.contains(' ') {
            format!("'{value}'")
        } else {
            value
        }
    };
    flags.into_iter().fold(start.into(), |line, (flag, value)| {
        format!("{line} {flag} {}", quote(value))
    })
}

fn case_flags(state: &State, keep: impl Fn(Key) -> bool) -> impl Iterator<Item = (String, String)> {
    PartialCase::entries(&state.scenario, &state.options)
        .into_iter()
        .filter(move |(key, _)| keep(*key))
        .map(|(key, value)| (key.flag(), value))
}

fn si_flag(state: &State) -> &'static str {
    if state.units().physical.is_some() {
        " --si"
    } else {
        ""
    }
}

/// The command that gives the view's numbers without a terminal.
pub fn command(state: &State) -> String {
    let of_fluid = |key| {
        !matches!(
            key,
            Key::N | Key::Scheme | Key::Tolerance | Key::Quantity(Dimension::Length)
        )
    };
    match state.view {
        View::Solve => {
            command_line("isosphere solve", case_flags(state, |_| true)) + si_flag(state)
        }
        View::Compare => {
            command_line(
                "isosphere compare",
                case_flags(state, |key| key != Key::Scheme),
            ) + si_flag(state)
        }
        View::Curves => {
            command_line(
                "isosphere curve",
                case_flags(state, of_fluid).chain([("--max-n".into(), exact(state.curve_max_n()))]),
            ) + si_flag(state)
        }
        View::Isotherm => {
            command_line("isosphere saturation", case_flags(state, of_fluid)) + si_flag(state)
        }
        View::Map => {
            let plane = &state.map.plane;
            let flags = [
                ("--model", plane.model.to_string()),
                ("--alpha", plane.alpha.to_string()),
                ("--beta", plane.beta.to_string()),
            ];
            command_line(
                "isosphere map",
                flags.map(|(flag, value)| (flag.into(), value)),
            )
        }
    }
}

/// The command that opens the dashboard on this case, view, quantity and pins.
pub fn dashboard_command(state: &State) -> String {
    let view = (state.view != View::Solve).then(|| ("--view".into(), state.view.name().into()));
    let is_usual = ["xi", "xi_centre"].contains(&state.quantity_name()) || state.view == View::Map;
    let quantity = (!is_usual).then(|| ("--quantity".into(), state.quantity_name().into()));
    let pins = state.pins.iter().map(|pin| pin.case).map(|case| {
        let numbers = [case.fluid.alpha, case.fluid.beta, case.n]
            .map(exact)
            .join(":");
        ("--pin".into(), format!("{}:{numbers}", case.fluid.model))
    });
    command_line(
        "isosphere",
        case_flags(state, |_| true)
            .chain(view)
            .chain(quantity)
            .chain(pins),
    ) + si_flag(state)
}
