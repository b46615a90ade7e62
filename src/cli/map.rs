//! `isosphere map`.

use std::path::{Path, PathBuf};

use clap::Args;

use super::exit::say_all;
use super::exit::{Outcome, Status, Stop, say, say_ignored};
use super::flags::{Flags, OfSubstance};
use super::output::OutputArguments;
use super::overlap;
use super::parallel::{ParallelArguments, Workers};
use super::plot::{svg_path, write_plot};
use super::sharding::write_rows;
use crate::asking::{Remarks, name_unused_parameters};
use crate::diagrams::map::{Multiplicity, Plane};
use crate::error::Error;
use crate::figures::figure::Figure;
use crate::figures::map::{caption, figure};
use crate::fluid::{Fluid, Model, Use};
use crate::input::key::Key;
use crate::input::partial_case::PartialCase;
use crate::output::reports::map as map_report;
use crate::output::shards::fingerprint::Fingerprint;
use crate::output::shards::label::{Command, Run};
use crate::output::shards::shard::Shard;
use crate::text::sweep::Sweep;

/// A plot needs the whole map in memory.
const MOST_PLOTTED: usize = 1_000_000;

#[derive(Args)]
#[command(
    after_help = "Example:\n  isosphere map --alpha 0:0.6:61 --beta 1e-4:0.3:40:log --plot \
        map.svg --output map.csv"
)]
pub struct Arguments {
    #[command(flatten)]
    substance: Flags<OfSubstance>,
    /// The values of alpha; the default is 0 where a model can do without it
    #[arg(long, value_name = "FROM:TO:COUNT[:log]", allow_hyphen_values = true)]
    alpha: Option<Sweep>,
    /// The values of beta
    #[arg(long, value_name = "FROM:TO:COUNT[:log]", allow_hyphen_values = true)]
    beta: Option<Sweep>,
    #[command(flatten)]
    parallel: ParallelArguments,
    #[command(flatten)]
    output: OutputArguments,
    /// Also draw the map
    #[arg(long, value_name = "FILE.svg", value_parser = svg_path)]
    plot: Option<PathBuf>,
    /// Draw it for a journal: no title or caption, italic symbols and minor ticks
    #[arg(long, requires = "plot")]
    plain: bool,
}

/// The ends of both ranges must be accepted. Only a cell's own T/Tc is left to its row.
fn plane(arguments: &Arguments) -> Result<Plane, Error> {
    let given = arguments.substance.read()?;
    given.check()?;
    let substance = given.substance_over(&PartialCase::default())?;
    let mut remarks = Remarks::default();
    name_unused_parameters(&given, substance, Key::flag, &mut remarks);
    say_all(remarks);
    let model = substance.model;
    let missing = |flags| {
        Err(Error::Input(format!(
            "missing {flags}: give FROM:TO:COUNT, or FROM:TO:COUNT:log"
        )))
    };
    let (alpha, beta) = match (
        arguments.alpha.or("0"
            .parse()
            .ok()
            .filter(|_| model.description().alpha != Use::Required)),
        arguments.beta,
    ) {
        _ if !model.has_parameters() => {
            return Err(Error::Input(
                "the perfect gas has no alpha or beta to map".into(),
            ));
        }
        (Some(alpha), Some(beta)) => (alpha, beta),
        (Some(_), None) => return missing("--beta"),
        (None, Some(_)) => return missing("--alpha"),
        (None, None) => return missing("--alpha, --beta"),
    };
    // Without a size, α has no upper limit.
    let for_alpha = if model.has_attraction() {
        Model::VanDerWaals
    } else {
        model
    };
    for end in [alpha.from, alpha.to].into_iter().filter(|&end| end != 0.0) {
        Fluid::new(for_alpha, end, 0.0)?;
    }
    for end in [beta.from, beta.to] {
        model.description().check_beta(end)?;
    }
    for (flag, sweep) in [("--alpha", alpha), ("--beta", beta)] {
        if sweep.count == 1 && sweep.to != sweep.from {
            say_ignored(flag, "beyond its first value, since its COUNT is 1");
        }
    }
    let plane = Plane {
        substance,
        alpha,
        beta,
    };
    if arguments.plot.is_some() {
        check_plottable(plane.cells())?;
    }
    Ok(plane)
}

pub fn run(arguments: &Arguments) -> Outcome {
    let plane = plane(arguments)?;
    overlap::check(
        [],
        &[arguments.output.checked_path()?, arguments.plot.as_deref()],
    )?;
    let shard = arguments.parallel.shard.unwrap_or(Shard::WHOLE);
    if arguments.plot.is_some() && shard != Shard::WHOLE {
        let advice = "draw the whole map with 'isosphere merge part-*.csv --plot map.svg'";
        return Err(Error::Input(format!("--plot cannot draw a single shard: {advice}")).into());
    }
    let workers = Workers::new(
        &arguments.parallel,
        Some(shard.share_of(plane.cells()) as u64),
    );
    let mut counts = Vec::new();
    let mut out_of_range = 0;
    let mut failed = 0;
    write_rows(
        &arguments.output,
        arguments.parallel.shard,
        |out, format| {
            let mut sheet = map_report::sheet(
                out,
                format,
                &plane,
                arguments
                    .output
                    .fields()
                    .picked_among(&map_report::header(&plane))?,
            )?;
            let mut cells = (shard.number - 1..plane.cells())
                .step_by(shard.count)
                .peekable();
            while cells.peek().is_some() {
                let chunk: Vec<usize> = cells.by_ref().take(workers.chunk()).collect();
                for (&cell, outcome) in chunk
                    .iter()
                    .zip(workers.map(&chunk, |&cell| Ok(Multiplicity::of(plane.fluid(cell)?)?)))
                {
                    sheet.write_record(map_report::row(&plane, cell, outcome.as_ref()))?;
                    if arguments.plot.is_some() {
                        counts.push(
                            outcome
                                .as_ref()
                                .ok()
                                .map(|multiplicity| multiplicity.most_equilibria),
                        );
                    }
                    match outcome {
                        Ok(_) => {}
                        Err(Error::Input(_)) => out_of_range += 1,
                        Err(_) => failed += 1,
                    }
                }
                sheet.flush()?;
                workers.progress.inc(chunk.len() as u64);
                workers
                    .progress
                    .set_message(format!("{} cells", workers.progress.position()));
            }
            sheet.finish()?;
            Ok(((), arguments.parallel.shard.map(|_| run_of(&plane))))
        },
    )?;
    drop(workers);
    if let Some(path) = &arguments.plot {
        draw(path, &plane, counts, arguments.plain)?;
    }
    // A rectangle of the plane nearly always has a cold corner, so that alone is no error.
    for (count, what) in [
        (out_of_range, "outside the accepted range"),
        (failed, "that failed"),
    ]
    .into_iter()
    .filter(|(count, _)| *count > 0)
    {
        say(&format!("cells {what}: {count}; see their status"));
    }
    Ok(if failed > 0 {
        Status::Failed
    } else {
        Status::Answered
    })
}

fn run_of(plane: &Plane) -> Run {
    let mut input = Fingerprint::default();
    (0..plane.cells()).for_each(|cell| input.add_row(map_report::input_cells(plane, cell)));
    Run {
        rows: plane.cells(),
        input_sha256: input.hexadecimal(),
        command: Command::map(plane),
    }
}

pub fn check_plottable(cells: usize) -> Result<(), Error> {
    if cells > MOST_PLOTTED {
        return Err(Error::out_of_range(
            "cells",
            cells as f64,
            format!("at most {MOST_PLOTTED} with --plot"),
        ));
    }
    Ok(())
}

pub fn draw(
    path: &Path,
    plane: &Plane,
    counts: Vec<Option<usize>>,
    is_plain: bool,
) -> Result<(), Stop> {
    let caption = caption(plane, &counts);
    write_plot(
        path,
        &Figure {
            is_plain,
            ..figure(plane, counts)
        },
        &caption,
    )
}
