//! `isosphere batch`.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::{Path, PathBuf};

use clap::Args;
use encoding_rs::Encoding;

use super::exit::{Outcome, Status, say};
use super::feed::Feed;
use super::flags::{Flags, OfSolver};
use super::output::{OutputArguments, Streaming};
use super::overlap;
use super::parallel::{ParallelArguments, Workers};
use super::sharding::write_rows;
use crate::error::Error;
use crate::input::reading::{decoded, encoding_named, unreadable};
use crate::input::settings::Settings;
use crate::input::table::{Header, Table};
use crate::output::record::Value;
use crate::output::reports::batch::{Further, header, rows};
use crate::output::reports::report::head;
use crate::output::shards::label::{Command, Run};
use crate::output::sheet::Sheet;
use crate::schemes::observer::Silent;
use crate::schemes::options::Options;
use crate::schemes::solve::{Plan, Solution};
use crate::search::memory::Memories;
use crate::sphere::case::Case;

#[derive(Args)]
#[command(
    after_help = "Examples:\n  isosphere batch cases.csv --output results.csv\n  printf \
        'alpha,beta,N\\n0.2341,0.0595,0.7\\n' | isosphere batch -"
)]
pub struct Arguments {
    /// A table with the columns alpha, beta, N and optionally model; - is standard input
    file: PathBuf,
    /// The names of all columns, for a table without a header, such as alpha,beta,N
    #[arg(long, value_name = "NAMES")]
    columns: Option<Header>,
    /// The code page of a file that is not Unicode, such as latin-1 or windows-1251 [default:
    /// windows-1252]
    #[arg(long, value_parser = encoding_named)]
    encoding: Option<&'static Encoding>,
    /// Add heat_capacity, bulk_modulus, and the unstable modes at fixed energy and at fixed
    /// pressure
    #[arg(long)]
    response: bool,
    #[command(flatten)]
    solver: Flags<OfSolver>,
    #[command(flatten)]
    parallel: ParallelArguments,
    #[command(flatten)]
    output: OutputArguments,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let options = arguments.solver.read()?.options(Settings::load()?.options);
    let path = &arguments.file;
    overlap::check([path.as_path()], &[arguments.output.path()])?;
    let refuse = |error| unreadable(path, &error);
    let (source, length) = open(path).map_err(refuse)?;
    let workers = Workers::new(&arguments.parallel, length);
    let source = BufReader::new(decoded(workers.progress.wrap_read(source)).map_err(refuse)?);
    let table =
        Table::open(source, arguments.columns.as_ref(), arguments.encoding).map_err(refuse)?;
    let further = Further {
        response: arguments.response,
    };
    let names = header(&table.carried_names(), further);
    let mut feed = Feed::start(
        table,
        arguments.parallel.shard,
        length.is_none() || workers.are_several(),
    );
    let (tally, remarks) = write_rows(
        &arguments.output,
        arguments.parallel.shard,
        |out, format| {
            let sheet = Sheet::new(out, format, names, head(Value::Null), "rows")?;
            let tally = solve_rows(&mut feed, sheet, &workers, &options, further, path)?;
            let summary = feed.summary().map_err(refuse)?;
            let command = Command::Batch {
                scheme: options.scheme.to_string(),
                tol: options.tolerance,
                response: further.response,
            };
            let run = summary.input_sha256.map(|input_sha256| Run {
                rows: summary.rows,
                input_sha256,
                command,
            });
            Ok(((tally, summary.remarks), run))
        },
    )?;
    drop(workers);
    remarks.iter().for_each(|remark| say(remark));
    if let Some((number, cause)) = &tally.first_unanswered {
        say(&format!(
            "{} of {} rows have no answer; see their status. Row {number}: {cause}",
            tally.unanswered, tally.rows
        ));
    }
    Ok(tally.status)
}

/// Also gives its length, if that is known.
fn open(path: &Path) -> io::Result<(Box<dyn Read + Send>, Option<u64>)> {
    if path == Path::new("-") {
        return Ok((Box::new(io::stdin()), None));
    }
    let file = File::open(path)?;
    let length = file
        .metadata()
        .ok()
        .filter(|metadata| metadata.is_file())
        .map(|metadata| metadata.len());
    Ok((Box::new(file), length))
}

/// As [`solve`](crate::solve), to the last digit, but with the surveys of this thread's earlier
/// rows.
fn solve_next(case: &Case, options: &Options) -> Result<Solution, Error> {
    thread_local! {
        static MEMORIES: RefCell<Memories> = RefCell::default();
    }
    let plan = MEMORIES
        .with_borrow_mut(|memories| Plan::with_memory(case, memories.of(case.fluid), &Silent))?;
    Ok(plan.solve(options, &Silent)?)
}

struct Tally {
    status: Status,
    rows: usize,
    unanswered: usize,
    first_unanswered: Option<(usize, Error)>,
}

fn solve_rows(
    feed: &mut Feed<impl io::BufRead>,
    mut sheet: Sheet,
    workers: &Workers,
    options: &Options,
    further: Further,
    path: &Path,
) -> Result<Tally, Streaming> {
    let mut tally = Tally {
        status: Status::Answered,
        rows: 0,
        unanswered: 0,
        first_unanswered: None,
    };
    while let Some(chunk) = feed
        .next_chunk(workers.chunk())
        .map_err(|error| unreadable(path, &error))?
    {
        let solved = workers.map(&chunk, |row| {
            let outcome = row.case.clone().and_then(|case| solve_next(&case, options));
            (rows(row, &outcome, further), outcome.err())
        });
        for (row, (lines, error)) in chunk.iter().zip(solved) {
            lines.iter().try_for_each(|line| sheet.write(line))?;
            if let Some(error) = error {
                tally.status = tally.status.max(Status::of(&error));
                tally.unanswered += 1;
                tally.first_unanswered.get_or_insert((row.number, error));
            }
        }
        tally.rows += chunk.len();
        workers.progress.set_message(format!("{} rows", tally.rows));
        sheet.flush()?;
    }
    sheet.finish()?;
    Ok(tally)
}
