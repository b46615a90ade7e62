//! `isosphere batch`.

use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::{Path, PathBuf};

use clap::Args;
use encoding_rs::Encoding;

use super::exit::{Outcome, Status, say, say_ignored};
use super::feed::Feed;
use super::flags::{Flags, OfEveryRow, OfSolver};
use super::output::{OutputArguments, Streaming};
use super::overlap;
use super::parallel::{ParallelArguments, Workers};
use super::sharding::write_rows;
use crate::input::case_table::{CaseTable, Defaults};
use crate::input::key::Key;
use crate::input::reading::{decoded, encoding_named, unreadable};
use crate::input::settings::Settings;
use crate::input::table::Header;
use crate::output::record::{Format, Value};
use crate::output::reports::batch::{Further, header, tidy};
use crate::output::reports::report::head;
use crate::output::shards::label::{Command, Run};
use crate::output::sheet::Sheet;
use crate::question::rows::{SolvedRow, Tally};
use crate::schemes::options::Options;
use crate::text::spelling::shell_word;

#[derive(Args)]
#[command(
    after_help = "Examples:\n  isosphere batch cases.csv --output results.csv\n  printf \
        'alpha,beta,N\\n0.2341,0.0595,0.7\\n' | isosphere batch -"
)]
pub struct Arguments {
    /// A table with the columns alpha, beta and N, or with any other inputs, such as gas, temperature, density and radius; - is standard input
    file: PathBuf,
    /// The names of all columns, such as 'id,radius (pc),mass (Msun)'. They replace those in the table's header, if it has one
    #[arg(long, value_name = "NAMES")]
    columns: Option<String>,
    /// The code page of a file that is not Unicode, such as latin-1 or windows-1251 [default:
    /// windows-1252]
    #[arg(long, value_parser = encoding_named)]
    encoding: Option<&'static Encoding>,
    /// Add heat_capacity, bulk_modulus, and the unstable modes at fixed energy and at fixed
    /// pressure
    #[arg(long)]
    response: bool,
    /// Add each quantity in SI units, for the rows that have a real gas
    #[arg(long)]
    si: bool,
    /// Add the verdict, the free-fall times, the period or the growth time, the central column density,
    /// and under a pressure the critical mass
    #[arg(long)]
    details: bool,
    /// The units of ECSV, such as pc,Msun,cm-3, or cgs, or pure for pure numbers [default: SI units]
    #[arg(long, value_name = "LIST")]
    units: Option<String>,
    #[command(flatten)]
    inputs: Flags<OfEveryRow>,
    #[command(flatten)]
    solver: Flags<OfSolver>,
    #[command(flatten)]
    parallel: ParallelArguments,
    #[command(flatten)]
    output: OutputArguments,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let options = arguments.solver.read()?.options(Settings::load()?.options);
    let flagged = &arguments.inputs.given;
    let defaults = Defaults {
        keys: flagged.iter().map(|(key, _)| *key).collect(),
        case: arguments.inputs.read()?,
    };
    defaults.case.check()?;
    defaults.case.check_n()?;
    let columns = arguments
        .columns
        .as_ref()
        .map(|names| Header::given(names, &defaults.wanted()))
        .transpose()?;
    let path = &arguments.file;
    overlap::check([path.as_path()], &[arguments.output.checked_path()?])?;
    let refuse = |error| unreadable(path, &error);
    let (source, length) = open(path).map_err(refuse)?;
    let workers = Workers::new(&arguments.parallel, length);
    let source = BufReader::new(decoded(workers.progress.wrap_read(source)).map_err(refuse)?);
    let table =
        CaseTable::open(source, columns.as_ref(), &defaults, arguments.encoding).map_err(refuse)?;
    let mut further = Further::for_inputs(|key| table.has(key), table.lacks_temperature());
    further.response = arguments.response;
    further.in_si |= arguments.si;
    further.wanted = arguments.output.fields();
    if arguments.details {
        further.add_details();
    }
    let is_real = table.has(Key::Temperature) || table.lacks_temperature();
    let units = match arguments.units.as_deref() {
        Some("pure") => None,
        list => Some(list.unwrap_or_default().parse()?).filter(|_| is_real),
    };
    let is_tidy = arguments.output.format_or(Format::Csv) == Format::Ecsv;
    let tidy = is_tidy
        .then(|| tidy(&table.carried_names(), &mut further, units))
        .transpose()?;
    let names = header(&table.carried_names(), &further);
    let picked = if is_tidy {
        None
    } else {
        further.wanted.picked_among(&names)?
    };
    if arguments.si && !is_real {
        say_ignored(
            "--si",
            "on a table of pure numbers, whose SI columns stay empty",
        );
    }
    if arguments.units.is_some() && !(is_tidy && is_real) {
        say_ignored(
            "--units",
            "without --format ecsv and a table of real spheres",
        );
    }
    let mut feed = Feed::start(
        table,
        arguments.parallel.shard,
        length.is_none() || workers.are_several(),
    );
    let (tally, remarks) = write_rows(
        &arguments.output,
        arguments.parallel.shard,
        |out, format| {
            let sheet = match tidy {
                Some(tidy) => Sheet::ecsv(out, tidy, &[])?,
                None => Sheet::new(out, format, names, picked, head(Value::Null), "rows")?,
            };
            let tally = solve_rows(&mut feed, sheet, &workers, &options, &further, path)?;
            let summary = feed.summary().map_err(refuse)?;
            let command = Command::Batch {
                scheme: options.scheme.to_string(),
                tol: options.tolerance,
                response: further.response,
                flags: (flagged.iter())
                    .map(|(key, text)| format!(" {} {}", key.flag(), shell_word(text)))
                    .chain(further.in_si.then(|| " --si".into()))
                    .chain(arguments.details.then(|| " --details".into()))
                    .collect(),
                further_columns: (further.has_centres
                    || further.has_own_cases()
                    || further.has_verdict
                    || further.in_si)
                    .then(|| further.columns()),
                has_pressure: further.has_own_cases(),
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
    if further.has("critical_mass") && !is_tidy {
        say(
            "critical_mass is a multiple of each sphere's own mass, so it is below 1 for one that is too heavy",
        );
    }
    let on_rows = tally
        .on_relativity()
        .into_iter()
        .chain(
            tally
                .on_collapse()
                .filter(|_| !further.has("critical_mass")),
        )
        .chain(tally.on_unanswered());
    on_rows.for_each(|remark| say(&remark));
    Ok(match (tally.has_bad_input, tally.on_unanswered()) {
        (true, _) => Status::BadInput,
        (false, Some(_)) => Status::Failed,
        (false, None) => Status::Answered,
    })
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

fn solve_rows(
    feed: &mut Feed<impl io::BufRead>,
    mut sheet: Sheet,
    workers: &Workers,
    options: &Options,
    further: &Further,
    path: &Path,
) -> Result<Tally, Streaming> {
    let mut tally = Tally::default();
    while let Some(chunk) = feed
        .next_chunk(workers.chunk())
        .map_err(|error| unreadable(path, &error))?
    {
        for solved in workers.map(&chunk, |row| SolvedRow::new(row, options, further)) {
            let lines = tally.count(solved);
            lines.iter().try_for_each(|line| sheet.write(line))?;
        }
        workers.progress.set_message(format!("{} rows", tally.rows));
        sheet.flush()?;
    }
    sheet.finish()?;
    Ok(tally)
}
