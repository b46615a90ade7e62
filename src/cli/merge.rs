//! `isosphere merge`.

use std::path::PathBuf;

use clap::Args;
use csv::ByteRecord;

use super::exit::{Outcome, Status, say};
use super::map;
use super::output::{Streaming, check_extension, stream, warn_if_ascii_is_forced};
use super::overlap;
use super::plot::svg_path;
use crate::diagrams::map::Plane;
use crate::error::Error;
use crate::fluid::Substance;
use crate::output::record::plain_cell;
use crate::output::reports::fields::Fields;
use crate::output::shards::audit::{Whole, audit};
use crate::output::shards::label::{self, Label};
use crate::output::shards::part::{Part, interleave};
use crate::output::sheet::unwrap_csv;

#[derive(Args)]
#[command(after_help = "Example:\n  isosphere merge part-*.csv --output results.csv")]
pub struct Arguments {
    /// The CSV output of every shard, in any order
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// Write to this file, whole or not at all, instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Keep just these columns
    #[arg(long, value_name = "NAMES")]
    fields: Option<Fields>,
    /// Also draw the merged map
    #[arg(long, value_name = "FILE.svg", value_parser = svg_path)]
    plot: Option<PathBuf>,
    /// Draw it for a journal: no title or caption, italic symbols and minor ticks
    #[arg(long, requires = "plot")]
    plain: bool,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let outputs = [arguments.output.as_deref(), arguments.plot.as_deref()];
    arguments
        .output
        .as_deref()
        .map_or(Ok(()), check_extension)?;
    if (arguments.output.as_ref())
        .is_some_and(|path| path.extension().is_some_and(|end| end == "ecsv"))
    {
        return Err(Error::Input(
            "merge writes CSV, so its output would not be a .ecsv file".into(),
        )
        .into());
    }
    overlap::check(arguments.files.iter().map(PathBuf::as_path), &outputs)?;
    if arguments.output.as_ref().is_some_and(|path| {
        path.extension()
            .is_some_and(|extension| extension == "json")
    }) {
        say("warning: merge writes CSV, whatever the output is called");
    }
    let whole = audit(&without_labels(&arguments.files))?;
    let map = arguments
        .plot
        .as_ref()
        .map(|_| read_map(&whole))
        .transpose()?;
    warn_if_ascii_is_forced();
    warn_of_unlabelled(&whole);
    stream(arguments.output.as_deref(), |out| {
        let header = &whole.parts[0].header;
        let status = column(header, "status");
        let mut writer = csv::Writer::from_writer(out);
        let names: Vec<String> = header
            .iter()
            .map(|name| String::from_utf8_lossy(name).into())
            .collect();
        let picked = arguments
            .fields
            .clone()
            .unwrap_or_default()
            .picked_among(&names)?;
        let places = picked.unwrap_or_else(|| (0..names.len()).collect());
        writer
            .write_record(places.iter().map(|&index| &header[index]))
            .map_err(unwrap_csv)?;
        interleave::<Streaming>(&whole.parts, |_, record| {
            // The first release left commas in a status.
            let cells = places.iter().map(|&index| match Some(index) == status {
                true => plain_cell(&String::from_utf8_lossy(&record[index])).into_bytes(),
                false => record[index].to_vec(),
            });
            Ok(writer.write_record(cells).map_err(unwrap_csv)?)
        })?;
        Ok(writer.flush()?)
    })?;
    if let Some((path, (plane, counts))) = arguments.plot.as_ref().zip(map) {
        map::draw(path, &plane, counts, arguments.plain)?;
    }
    Ok(Status::Answered)
}

/// `part-*` names the labels too.
fn without_labels(files: &[PathBuf]) -> Vec<PathBuf> {
    let is_label = |file: &PathBuf| {
        file.extension()
            .is_some_and(|extension| extension == label::EXTENSION)
    };
    let labels: std::collections::HashSet<PathBuf> =
        files.iter().map(|file| Label::path_for(file)).collect();
    files
        .iter()
        .filter(|file| !(is_label(file) && labels.contains(*file)))
        .cloned()
        .collect()
}

fn warn_of_unlabelled(whole: &Whole) {
    let unlabelled: Vec<&Part> = whole
        .parts
        .iter()
        .filter(|part| part.label.is_none())
        .collect();
    let subject = match unlabelled[..] {
        // A whole table that is merged only to be drawn has nothing to be mixed with.
        [] => return,
        [only] if whole.parts.len() == 1 && only.shard_count() == Some(1) => return,
        [only] => format!("{} has", only.name()),
        [first, ..] => format!("{} and {} more have", first.name(), unlabelled.len() - 1),
    };
    let doubt = match whole.run {
        Some(_) => "has the same scheme and tol as the others",
        None => "is from the same run, nor that no last rows are missing",
    };
    say(&format!(
        "warning: {subject} no .{} file, so nothing shows that each {doubt}",
        label::EXTENSION
    ));
}

fn column(header: &ByteRecord, name: &str) -> Option<usize> {
    header.iter().position(|own| own == name.as_bytes())
}

/// The plane, and the most equilibria in each of its cells.
fn read_map(whole: &Whole) -> Result<(Plane, Vec<Option<usize>>), Error> {
    let header = &whole.parts[0].header;
    if &header[0] != b"cell" {
        return Err(Error::Input(
            "--plot draws a map, but these are parts of a batch".into(),
        ));
    }
    map::check_plottable(whole.parts.iter().map(|part| part.rows).sum())?;
    let mut substance = None;
    let mut fluids = Vec::new();
    let mut counts = Vec::new();
    interleave::<Error>(&whole.parts, |_, record| {
        let cell = |name: &str| std::str::from_utf8(&record[column(header, name)?]).ok();
        let number = |name| {
            cell(name)
                .and_then(|text| text.parse().ok())
                .unwrap_or(f64::NAN)
        };
        substance = substance.or_else(|| {
            let text_of = |name: &str| Some(cell(name)?.trim_start_matches('\'').into());
            Substance::read(cell("model")?, text_of).ok()
        });
        fluids.push([number("alpha"), number("beta")]);
        counts.push(cell("max_equilibria").and_then(|text| text.parse().ok()));
        Ok(())
    })?;
    let labelled = whole.run.as_ref().and_then(|run| run.command.plane());
    match labelled
        .or_else(|| Plane::through(substance?, &fluids))
        .filter(|plane| plane.cells() == counts.len())
    {
        Some(plane) => Ok((plane, counts)),
        None => Err(Error::Input(
            "--plot needs a whole map, but these cells make up no grid of alpha and beta".into(),
        )),
    }
}
