//! `isosphere compare`.

use clap::Args;

use super::case_arguments::{CaseArguments, SolverArguments, number};
use super::exit::{Outcome, Status, say};
use super::output::OutputArguments;
use super::plot::{ChoiceArguments, PlotArguments, choices};
use crate::error::Error;
use crate::figures::agreement::{self, Reference};
use crate::figures::cases::selected;
use crate::figures::modes::Plotted;
use crate::output::record::Format;
use crate::output::reports::comparison::ComparisonReport;
use crate::schemes::compare::compare;
use crate::schemes::observer::Silent;
use crate::schemes::solve::Plan;
use crate::sphere::quantity::Quantity;

#[derive(Args)]
#[command(
    after_help = "Example:\n  isosphere compare --alpha 0.2341 --beta 0.0595 -N 0.7 --tol 1e-6 \
        --plot differences.svg"
)]
pub struct Arguments {
    #[command(flatten)]
    case: CaseArguments,
    /// The accuracy, from 1e-13 to 1e-3 [default: 1e-10]
    #[arg(long, allow_hyphen_values = true, help_heading = "Solver")]
    tol: Option<String>,
    /// The largest deviation that counts as agreement [default: 10 x the larger of tol and the
    /// schemes' error estimates]
    #[arg(long, value_parser = number, allow_hyphen_values = true, help_heading = "Solver")]
    within: Option<f64>,
    #[command(flatten)]
    output: OutputArguments,
    /// The radii in a profile, from 2 to 1000000
    #[arg(long, default_value = "101", value_parser = number, allow_hyphen_values = true)]
    points: f64,
    #[command(flatten)]
    plot: PlotArguments,
    #[arg(long, value_parser = |name: &str| Quantity::among(Quantity::against_radius(), name))]
    #[arg(help = format!("Whose differences to plot: {}", choices(Quantity::against_radius().into_iter().map(Quantity::names))))]
    quantity: Option<Quantity>,
    #[command(flatten)]
    choice: ChoiceArguments,
    /// What the chart measures from: a scheme, or tight for a solution at tol 1e-13 [default: tight]
    #[arg(long, requires = "plot")]
    reference: Option<Reference>,
    /// Plot the five profiles themselves instead
    #[arg(long, requires = "plot")]
    overlay: bool,
}

pub fn run(arguments: &Arguments) -> Outcome {
    arguments
        .case
        .check_files(&arguments.output, &arguments.plot)?;
    let (scenario, options) = arguments.case.case(&SolverArguments {
        scheme: None,
        tol: arguments.tol.clone(),
    })?;
    let units = arguments.plot.units(&scenario)?;
    let quantity = arguments
        .plot
        .quantity(arguments.quantity.map(Plotted::Profile))
        .quantity();
    let mut comparison = compare(
        &scenario.case,
        &options.with_typed_points(arguments.points)?,
        arguments.within,
    )?;
    let reference = arguments.reference.unwrap_or_default();
    if arguments.plot.path().is_some() && reference == Reference::Tight {
        let plan = Plan::new(&scenario.case, &Silent).map_err(Error::from)?;
        comparison.add_tight(&plan, &Silent);
    }
    let index = match comparison.solutions().next() {
        Some(solution) => selected(solution, arguments.choice.among(solution)?),
        None => 0,
    };
    let caption = agreement::caption(&scenario, index, options.tolerance);
    arguments
        .plot
        .draw(&caption, |viewport| match arguments.overlay {
            true => agreement::overlaid(&comparison, index, quantity, units, viewport),
            false => {
                agreement::differences(&comparison, index, reference, quantity, units, viewport)
            }
        })?;
    arguments.output.report(&ComparisonReport {
        scenario: &scenario,
        comparison: &comparison,
        units,
    })?;
    if comparison.agree() {
        return Ok(Status::Answered);
    }
    if arguments.output.format_or(Format::Table) != Format::Table {
        say(&comparison.verdict());
    }
    Ok(Status::Failed)
}
