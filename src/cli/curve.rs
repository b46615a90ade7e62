//! `isosphere curve`.

use clap::Args;

use super::case_arguments::{CaseArguments, number};
use super::exit::{Outcome, Status};
use super::output::OutputArguments;
use super::plot::{PinArguments, PlotArguments};
use crate::diagrams::curves::curves;
use crate::figures::cases::Subject;
use crate::figures::curves::{Shown, Spiral, fluids_needed};
use crate::figures::property::Property;
use crate::output::reports::pinned::Pinned;

const DEFAULT_MAX_N: f64 = 5.0;

#[derive(Args)]
#[command(
    after_help = "Example:\n  isosphere curve --alpha 0.2341 --beta 0.0595 --plot core.svg \
        --quantity eta_interface"
)]
pub struct Arguments {
    #[command(flatten)]
    case: CaseArguments,
    /// Follow the curves up to this N. Without it they go to 5, and a chart is framed on the
    /// landmarks
    #[arg(long, value_name = "N", help_heading = "Case")]
    #[arg(value_parser = number, allow_hyphen_values = true)]
    max_n: Option<f64>,
    #[command(flatten)]
    output: OutputArguments,
    #[command(flatten)]
    plot: PlotArguments,
    /// What to plot: xi_centre, xi_wall, eta_interface, entropy_correction, energy or free_energy
    /// [default: xi_centre]
    #[arg(long)]
    quantity: Option<Property>,
    #[command(flatten)]
    pins: PinArguments,
    /// The perfect gas's spiral on the chart: behind, framed or hidden [default: behind]
    #[arg(long, value_name = "HOW")]
    perfect_gas: Option<Spiral>,
}

pub fn run(arguments: &Arguments) -> Outcome {
    arguments
        .case
        .check_files(&arguments.output, &arguments.plot)?;
    let scenario = arguments.case.fluid()?;
    let units = arguments.plot.units(&scenario)?;
    let property = arguments.plot.quantity(arguments.quantity);
    let cases = arguments.pins.beside(scenario, &units, Subject::Fluid);
    let unasked = if arguments.plot.path().is_some() {
        Spiral::Behind
    } else {
        Spiral::Hidden
    };
    let spiral = arguments.perfect_gas.unwrap_or(unasked);
    let max_n = arguments.max_n.unwrap_or(DEFAULT_MAX_N);
    let found = fluids_needed(&cases, spiral)
        .into_iter()
        .map(|fluid| curves(&fluid, max_n));
    let found = found.collect::<Result<Vec<_>, _>>()?;
    let shown = Shown {
        cases: &cases,
        own: &found[0],
        others: &found[1..],
        spiral,
        is_whole: arguments.max_n.is_some(),
    };
    arguments.plot.draw(&cases.caption(), |viewport| {
        Some(shown.figure(property, None, viewport))
    })?;
    arguments.output.report(&Pinned::of_curves(&shown))?;
    Ok(Status::Answered)
}
