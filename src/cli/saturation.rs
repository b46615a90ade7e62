//! `isosphere saturation`.

use clap::Args;

use super::case_arguments::{CaseArguments, SolverArguments};
use super::exit::{Outcome, Status};
use super::output::OutputArguments;
use super::plot::{ChoiceArguments, PlotArguments};
use crate::figures::cases::{Cases, Subject, selected};
use crate::figures::isotherm::{Diagram, Isotherm};
use crate::output::reports::saturation::SaturationReport;
use crate::schemes::options::Options;
use crate::schemes::solve::solve;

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
    #[command(flatten)]
    choice: ChoiceArguments,
}

pub fn run(arguments: &Arguments) -> Outcome {
    arguments
        .case
        .check_files(&arguments.output, &arguments.plot)?;
    // An equilibrium is drawn on the isotherm only if one is named, and that takes a whole case.
    let (scenario, subject) = match arguments.choice.equilibrium {
        Some(_) => (
            arguments.case.case(&SolverArguments::default())?.0,
            Subject::Sphere,
        ),
        None => (arguments.case.fluid()?, Subject::Fluid),
    };
    let mut sphere = None;
    if subject == Subject::Sphere {
        let mut solution = solve(&scenario.case, &Options::default())?;
        let index = selected(&solution, arguments.choice.among(&solution)?);
        sphere = Some(solution.equilibria.swap_remove(index));
    }
    let caption = Cases::new(scenario, &[], false, subject).caption();
    let units = arguments.plot.units(&scenario)?;
    let diagram = arguments.plot.quantity(arguments.quantity);
    arguments.plot.draw(&caption, |viewport| {
        Some(Isotherm::new(scenario.case.fluid, sphere.as_ref()).figure(diagram, units, viewport))
    })?;
    arguments.output.report(&SaturationReport {
        scenario: &scenario,
        isotherm: Vec::new(),
        units,
    })?;
    Ok(Status::Answered)
}
