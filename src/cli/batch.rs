//! `isosphere batch`.

use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::time::Duration;

use clap::Args;
use encoding_rs::Encoding;

use super::case_arguments::SolverArguments;
use super::exit::{Outcome, Status, say};
use super::output::{OutputArguments, Streaming};
use super::parallel::{ParallelArguments, Shard, Workers};
use crate::error::Error;
use crate::files::record::{Format, Sheet, Value};
use crate::files::reports::batch::{header, rows};
use crate::files::reports::report::head;
use crate::files::settings::Settings;
use crate::files::spreadsheet::{Row, Spreadsheet};
use crate::files::text::{MOST_BYTES, decoded, shown, unreadable};
use crate::number::quoted;
use crate::schemes::options::Options;
use crate::schemes::solve::solve;

/// When input pauses this long, as from a pipe, the rows so far are solved without waiting for more.
const PAUSE: Duration = Duration::from_millis(50);

#[derive(Args)]
#[command(
    after_help = "Examples:\n  isosphere batch cases.csv --output results.csv\n  printf 'alpha,beta,N\\n0.2341,0.0595,0.7\\n' | isosphere batch -"
)]
pub struct Arguments {
    /// A table with the columns alpha, beta, N and optionally model; - is standard input
    file: PathBuf,
    /// The code page of a file that is not Unicode, such as windows-1251 [default: windows-1252]
    #[arg(long, value_parser = encoding)]
    encoding: Option<&'static Encoding>,
    #[command(flatten)]
    solver: SolverArguments,
    #[command(flatten)]
    parallel: ParallelArguments,
    #[command(flatten)]
    output: OutputArguments,
}

fn encoding(label: &str) -> Result<&'static Encoding, Error> {
    let found = Encoding::for_label_no_replacement(label.as_bytes());
    found.ok_or_else(|| {
        Error::Input(format!(
            "unknown encoding {}: use a name such as windows-1251, macintosh or shift_jis",
            quoted(label)
        ))
    })
}

pub fn run(arguments: &Arguments) -> Outcome {
    let (options, path) = (arguments.solver.over(Settings::load()?.options)?, &arguments.file);
    if arguments.output.replaces(path) {
        return Err(Error::Input(format!("the output would replace its own input, {}", shown(path))).into());
    }
    let refuse = |error| unreadable(path, &error);
    let (source, length): (Box<dyn Read + Send>, _) = if path == Path::new("-") {
        (Box::new(io::stdin()), None)
    } else {
        let file = File::open(path).map_err(refuse)?;
        let length = file.metadata().ok().filter(|metadata| metadata.is_file()).map(|metadata| metadata.len());
        (Box::new(file), length)
    };
    let workers = Workers::new(&arguments.parallel, length);
    let source = BufReader::new(decoded(workers.progress.wrap_read(source)).map_err(refuse)?);
    let table = Spreadsheet::open(source, arguments.encoding).map_err(refuse)?;
    let names = header(&table.carried_names());
    let (sender, receiver) = sync_channel(64);
    let (shard, warns) = (arguments.parallel.shard, arguments.encoding.is_none());
    std::thread::Builder::new().spawn(move || read_rows(table, shard, warns, &sender)).map_err(refuse)?;
    let tally = arguments.output.stream_as(arguments.output.format_or(Format::Csv), |out| {
        let sheet = Sheet::new(out, arguments.output.format_or(Format::Csv), names, head(Value::Null), "rows")?;
        solve_rows(&receiver, sheet, &workers, &options, path)
    })?;
    drop(workers);
    if let Some((number, cause)) = &tally.first {
        say(&format!(
            "{} of {} rows have no answer; see their status. Row {number}: {cause}",
            tally.unanswered, tally.rows
        ));
    }
    Ok(tally.status)
}

fn read_rows(
    mut table: Spreadsheet<impl io::BufRead>,
    shard: Shard,
    warns: bool,
    sender: &SyncSender<io::Result<Row>>,
) {
    while let Some(row) = table.next_row().transpose() {
        let is_last = row.is_err();
        if row.as_ref().map_or(true, |row| shard.holds(row.number - 1)) && (sender.send(row).is_err() || is_last) {
            return;
        }
    }
    if warns && table.assumed_code_page {
        say("some text is not UTF-8, and was read as windows-1252; if it looks wrong, give --encoding");
    }
}

struct Tally {
    status: Status,
    rows: usize,
    unanswered: usize,
    first: Option<(usize, Error)>,
}

fn solve_rows(
    receiver: &Receiver<io::Result<Row>>,
    mut sheet: Sheet,
    workers: &Workers,
    options: &Options,
    path: &Path,
) -> Result<Tally, Streaming> {
    let mut tally = Tally { status: Status::Answered, rows: 0, unanswered: 0, first: None };
    while let Ok(first) = receiver.recv() {
        let (mut chunk, mut bytes) = (Vec::new(), 0);
        for row in [first].into_iter().chain(std::iter::from_fn(|| receiver.recv_timeout(PAUSE).ok())) {
            let row = row.map_err(|error| unreadable(path, &error))?;
            bytes += row.carried.iter().chain(&row.given).map(|cell| cell.len() + size_of::<String>()).sum::<usize>();
            chunk.push(row);
            if chunk.len() == workers.chunk() || bytes > 4 * MOST_BYTES {
                break;
            }
        }
        let solved = workers.map(&chunk, |row| {
            let outcome = row.case.clone().and_then(|case| solve(&case, options));
            (rows(row, &outcome), outcome.err())
        });
        for (row, (lines, error)) in chunk.iter().zip(solved) {
            lines.iter().try_for_each(|line| sheet.write(line))?;
            if let Some(error) = error {
                (tally.status, tally.unanswered) = (tally.status.max(Status::of(&error)), tally.unanswered + 1);
                tally.first.get_or_insert((row.number, error));
            }
        }
        tally.rows += chunk.len();
        workers.progress.set_message(format!("{} rows", tally.rows));
        sheet.flush()?;
    }
    sheet.finish()?;
    Ok(tally)
}
