//! `isosphere curve`.

use clap::Args;

use super::case_arguments::{CaseArguments, number};
use super::exit::{Outcome, Status};
use super::output::{OutputArguments, PlotArguments};
use crate::diagrams::curves::curves;
use crate::figures::curves::{Property, figure, perfect_companion};
use crate::fluid::Fluid;
use crate::output::reports::curves::CurvesReport;
use crate::output::reports::report::caption;

#[derive(Args)]
#[command(
    after_help = "Example:\n  isosphere curve --alpha 0.2341 --beta 0.0595 --plot core.svg \
        --quantity eta_interface"
)]
pub struct Arguments {
    #[command(flatten)]
    case: CaseArguments,
    /// Follow the curves up to this N
    #[arg(long, default_value = "5", value_name = "N", help_heading = "Case")]
    #[arg(value_parser = number, allow_hyphen_values = true)]
    max_n: f64,
    #[command(flatten)]
    output: OutputArguments,
    #[command(flatten)]
    plot: PlotArguments,
    /// What to plot: xi_centre, xi_wall, eta_interface, entropy_correction, energy or free_energy
    /// [default: xi_centre]
    #[arg(long)]
    quantity: Option<Property>,
}

pub fn run(arguments: &Arguments) -> Outcome {
    arguments
        .case
        .check_files(&arguments.output, &arguments.plot)?;
    let scenario = arguments.case.fluid()?;
    let fluid = scenario.case.fluid;
    let units = arguments.plot.units(&scenario, &arguments.output)?;
    let property = arguments.plot.quantity(arguments.quantity);
    let found = curves(&fluid, arguments.max_n)?;
    arguments.plot.draw(&caption(&scenario), |viewport| {
        let spiral = curves(&Fluid::PERFECT, arguments.max_n)
            .ok()
            .filter(|_| fluid != Fluid::PERFECT);
        Some(figure(
            property,
            &found,
            &Vec::from_iter(spiral.as_ref().map(perfect_companion)),
            None,
            units,
            viewport,
        ))
    })?;
    arguments.output.report(&CurvesReport {
        scenario: &scenario,
        curves: &found,
        units,
    })?;
    Ok(Status::Answered)
}
