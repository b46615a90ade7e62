//! `isosphere curve`.

use clap::Args;

use super::case_arguments::{CaseArguments, number};
use super::exit::{Outcome, Status};
use super::output::{OutputArguments, PlotArguments};
use crate::figures::curves::{Property, figure, perfect_companion};
use crate::files::reports::curves::CurvesReport;
use crate::files::reports::report::caption;
use crate::fluid::Fluid;
use crate::sphere::curves::curves;

#[derive(Args)]
#[command(
    after_help = "Example:\n  isosphere curve --alpha 0.2341 --beta 0.0595 --plot core.svg --quantity eta_interface"
)]
pub struct Arguments {
    #[command(flatten)]
    case: CaseArguments,
    /// Follow the curves up to this N
    #[arg(long, default_value = "5", value_name = "N", value_parser = number, allow_hyphen_values = true, help_heading = "Case")]
    max_n: f64,
    #[command(flatten)]
    output: OutputArguments,
    #[command(flatten)]
    plot: PlotArguments,
    /// What to plot: xi_centre, xi_wall, eta_interface, entropy_correction, energy or free_energy
    #[arg(long, default_value = "xi_centre")]
    quantity: Property,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let scenario = arguments.case.fluid()?;
    let (fluid, units) = (scenario.case.fluid, arguments.plot.units(&scenario)?);
    let found = curves(&fluid, arguments.max_n)?;
    arguments.plot.draw(&caption(&scenario), |viewport| {
        let spiral = curves(&Fluid::PERFECT, arguments.max_n).ok().filter(|_| fluid != Fluid::PERFECT);
        Some(figure(
            arguments.quantity,
            &found,
            &Vec::from_iter(spiral.as_ref().map(perfect_companion)),
            None,
            units,
            viewport,
        ))
    })?;
    arguments.output.report(&CurvesReport { scenario: &scenario, curves: &found })?;
    Ok(Status::Answered)
}
