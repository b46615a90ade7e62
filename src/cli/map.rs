//! `isosphere map`.

use std::path::PathBuf;

use clap::Args;

use super::exit::{Outcome, Status, say, say_ignored};
use super::output::{OutputArguments, svg_path, write_plot};
use super::parallel::{ParallelArguments, Workers};
use crate::error::Error;
use crate::figures::map::figure;
use crate::files::record::Format;
use crate::files::reports::census;
use crate::fluid::{Fluid, Model};
use crate::sphere::map::{Census, Plane, Sweep};

/// A plot needs the whole map in memory.
const MOST_PLOTTED: usize = 1_000_000;

#[derive(Args)]
#[command(
    after_help = "Example:\n  isosphere map --alpha 0:0.6:61 --beta 1e-4:0.3:40:log --plot map.svg --output map.csv"
)]
pub struct Arguments {
    /// van-der-waals (vdw) or carnahan-starling (cs)
    #[arg(long, default_value = "van-der-waals")]
    model: Model,
    /// The values of alpha; for Carnahan-Starling the default is 0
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
}

/// The ends of both ranges must be accepted. Only a cell's own T/Tc is left to its row.
fn plane(arguments: &Arguments) -> Result<Plane, Error> {
    let model = arguments.model;
    let missing = |flags| Err(Error::Input(format!("missing {flags}: give FROM:TO:COUNT, or FROM:TO:COUNT:log")));
    let (alpha, beta) =
        match (arguments.alpha.or("0".parse().ok().filter(|_| model == Model::CarnahanStarling)), arguments.beta) {
            _ if model == Model::Perfect => {
                return Err(Error::Input("the perfect gas has no alpha or beta to map".into()));
            }
            (Some(alpha), Some(beta)) => (alpha, beta),
            (Some(_), None) => return missing("--beta"),
            (None, Some(_)) => return missing("--alpha"),
            (None, None) => return missing("--alpha, --beta"),
        };
    for (alpha, beta) in [(alpha.from, 0.0), (alpha.to, 0.0), (0.0, beta.from), (0.0, beta.to)] {
        Fluid::new(model, alpha, beta)?;
    }
    for (flag, sweep) in [("--alpha", alpha), ("--beta", beta)] {
        if sweep.count == 1 && sweep.to != sweep.from {
            say_ignored(flag, "beyond its first value, since its COUNT is 1");
        }
    }
    let plane = Plane { model, alpha, beta };
    if arguments.plot.is_some() && plane.cells() > MOST_PLOTTED {
        return Err(Error::out_of_range("cells", plane.cells() as f64, format!("at most {MOST_PLOTTED} with --plot")));
    }
    Ok(plane)
}

pub fn run(arguments: &Arguments) -> Outcome {
    let (plane, shard) = (plane(arguments)?, arguments.parallel.shard);
    let workers = Workers::new(&arguments.parallel, Some(plane.cells().div_ceil(shard.count) as u64));
    let mut counts = vec![None; if arguments.plot.is_some() { plane.cells() } else { 0 }];
    let (mut out_of_range, mut failed) = (0, 0);
    arguments.output.stream_as(arguments.output.format_or(Format::Csv), |out| {
        let mut sheet = census::sheet(out, arguments.output.format_or(Format::Csv), &plane)?;
        let mut cells = (0..plane.cells()).filter(|&cell| shard.holds(cell)).peekable();
        while cells.peek().is_some() {
            let chunk: Vec<usize> = cells.by_ref().take(workers.chunk()).collect();
            for (&cell, outcome) in chunk.iter().zip(workers.map(&chunk, |&cell| Ok(Census::of(plane.fluid(cell)?)?))) {
                sheet.write_record(census::row(&plane, cell, outcome.as_ref()))?;
                match outcome {
                    Ok(census) => {
                        counts.get_mut(cell).into_iter().for_each(|count| *count = Some(census.most_equilibria))
                    }
                    Err(Error::Input(_)) => out_of_range += 1,
                    Err(_) => failed += 1,
                }
            }
            sheet.flush()?;
            workers.progress.inc(chunk.len() as u64);
            workers.progress.set_message(format!("{} cells", workers.progress.position()));
        }
        Ok(sheet.finish()?)
    })?;
    drop(workers);
    if let Some(path) = &arguments.plot {
        write_plot(path, &figure(&plane, counts), &plane.caption())?;
    }
    // A rectangle of the plane nearly always has a cold corner, so that alone is no error.
    for (count, what) in [(out_of_range, "outside the accepted range"), (failed, "that failed")]
        .into_iter()
        .filter(|(count, _)| *count > 0)
    {
        say(&format!("cells {what}: {count}; see their status"));
    }
    Ok(if failed > 0 { Status::Failed } else { Status::Answered })
}
