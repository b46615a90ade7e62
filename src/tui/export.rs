//! The current view as a file, or as a command.

use std::io;
use std::path::Path;

use super::charts::stated_question;
use super::model::state::State;
use super::model::view::View;
use crate::error::Error;
use crate::figures::figure::Figure;
use crate::figures::map;
use crate::output::record::Format;
use crate::output::reports::fields::Fields;
use crate::output::reports::map as map_report;
use crate::output::svg;
use crate::question::command_line::CommandLine;
use crate::question::showing::Showing;
use crate::question::work::Slot;

/// It ends the name of a figure for a journal.
const PLAIN: &str = "plain.svg";
pub const EXTENSIONS: [&str; 5] = ["csv", "json", "svg", PLAIN, "ecsv"];

/// A name without its extension, and that extension if it is one of ours.
pub fn split_extension(name: &str) -> Option<(&str, &'static str)> {
    let split = |known: &'static str| {
        let (stem, end) = name.split_at_checked(name.len().checked_sub(known.len())?)?;
        Some((stem.strip_suffix('.')?, known)).filter(|_| end.eq_ignore_ascii_case(known))
    };
    [PLAIN].into_iter().chain(EXTENSIONS).find_map(split)
}

/// A view that has failed has no command, since that would fail too.
pub fn command_line(state: &State) -> Result<CommandLine, Error> {
    let question = stated_question(state);
    let mut slots = Slot::ALL
        .into_iter()
        .filter(|&slot| question.request(slot).is_some());
    match slots.find_map(|slot| state.failure(slot)) {
        Some(error) => Err(error.clone()),
        None => Ok(question.command_line(&format!("isosphere-{}.svg", state.view.name()))),
    }
}

/// The file's content, in the format that its extension names. `columns` are for CSV, and may be
/// empty.
pub fn content(state: &State, path: &Path, columns: &str) -> io::Result<Vec<u8>> {
    let slot = state.slot(0);
    let is_ready = if slot == Slot::Map {
        state.map.percent_done() == 100
    } else {
        let is_done = |slot| !state.is_stale(slot) && state.wanted(slot).is_none();
        let further = match state.view {
            View::Solve => Some(Slot::Overlays),
            View::Compare => state.request(Slot::Convergence).map(|_| Slot::Convergence),
            _ => None,
        };
        is_done(slot) && further.is_none_or(is_done)
    };
    let no_result = || io::Error::other("the view has no finished result for these parameters");
    if !is_ready {
        return Err(no_result());
    }
    let extension = split_extension(&path.to_string_lossy()).map(|(_, own)| own);
    let format = match extension {
        Some("csv") => Some(Format::Csv),
        Some("ecsv") => Some(Format::Ecsv),
        Some("json") => Some(Format::Json),
        Some("svg" | PLAIN) => None,
        _ => {
            return Err(io::Error::other(
                "the name must end in .csv, .ecsv, .json or .svg",
            ));
        }
    };
    let fields: Fields = match columns {
        "" => Fields::default(),
        _ if matches!(format, Some(Format::Csv | Format::Ecsv)) => {
            columns.parse().map_err(io::Error::other)?
        }
        _ => {
            return Err(io::Error::other(
                "columns can be picked only for a .csv or .ecsv file",
            ));
        }
    };
    let question = stated_question(state);
    let showing = Showing::new(&question, &state.results.answer);
    let drawn = |figure: Figure, caption: &str| {
        let is_plain = extension == Some(PLAIN);
        svg::render(&Figure { is_plain, ..figure }, caption).into()
    };
    let mut bytes = Vec::new();
    match (format, state.view) {
        (None, View::Map) => {
            let (plane, counts) = (&state.map.plane, state.map.counts());
            let caption = map::caption(plane, &counts);
            bytes = drawn(map::figure(plane, counts), &caption);
        }
        (Some(format), View::Map) => write_map(state, &mut bytes, format, &fields)?,
        (None, _) => bytes = drawn(showing.printed_figure(), &showing.caption()),
        (Some(format), _) => {
            let report = showing.report().ok_or_else(no_result)?;
            (report.write(&mut bytes, format, &fields)).map_err(io::Error::other)??
        }
    }
    Ok(bytes)
}

fn write_map(
    state: &State,
    bytes: &mut Vec<u8>,
    format: Format,
    fields: &Fields,
) -> io::Result<()> {
    let plane = &state.map.plane;
    let picked = fields
        .picked_among(&map_report::header(plane))
        .map_err(io::Error::other)?;
    let mut sheet = map_report::sheet(bytes, format, plane, picked)?;
    for cell in 0..plane.cells() {
        let refusal = plane.fluid(cell).err().map(Err);
        if let Some(outcome) = refusal.or_else(|| state.map.multiplicity(cell).cloned()) {
            sheet.write_record(map_report::row(plane, cell, outcome.as_ref()))?;
        }
    }
    sheet.finish()
}
