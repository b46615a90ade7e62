//! `isosphere saturation`.

use clap::Args;

use super::case_arguments::CaseArguments;
use super::exit::{Outcome, Status};
use super::output::{OutputArguments, PlotArguments};
use crate::figures::isotherm::{Diagram, Isotherm};
use crate::output::reports::report::caption;
use crate::output::reports::saturation::SaturationReport;

#[derive(Args)]
#[command(
    after_help = "Example:\n  isosphere saturation --alpha 0.2341 --beta 0.0595 --plot loop.svg \
        --quantity loop"
)]
pub struct Arguments {
    #[command(flatten)]
    case: CaseArguments,
    #[command(flatten)]
    output: OutputArguments,
    #[command(flatten)]
    plot: PlotArguments,
    /// What to plot: p or phi against zeta, or the loop of phi against p [default: p]
    #[arg(long)]
    quantity: Option<Diagram>,
}

pub fn run(arguments: &Arguments) -> Outcome {
    arguments
        .case
        .check_files(&arguments.output, &arguments.plot)?;
    let scenario = arguments.case.fluid()?;
    let units = arguments.plot.units(&scenario, &arguments.output)?;
    let diagram = arguments.plot.quantity(arguments.quantity);
    arguments.plot.draw(&caption(&scenario), |viewport| {
        Some(Isotherm::new(scenario.case.fluid, None).figure(diagram, units, viewport))
    })?;
    arguments.output.report(&SaturationReport {
        scenario: &scenario,
        isotherm: Vec::new(),
        units,
    })?;
    Ok(Status::Answered)
}
