//! `isosphere solve`.

use clap::Args;

use super::case_arguments::{CaseArguments, SolverArguments, number};
use super::exit::{Outcome, Status, say};
use super::output::{OutputArguments, PlotArguments};
use crate::figures::figure::Figure;
use crate::figures::modes::{self, Plotted};
use crate::figures::profiles;
use crate::output::record::Format;
use crate::output::reports::solution::SolutionReport;
use crate::schemes::solve::solve;
use crate::sphere::oscillation::Spectrum;

#[derive(Args)]
#[command(
    after_help = "Examples:\n  isosphere solve --alpha 0.2341 --beta 0.0595 -N 0.9\n  isosphere \
        solve case.toml -N 3 --format csv --plot density.svg"
)]
pub struct Arguments {
    #[command(flatten)]
    case: CaseArguments,
    #[command(flatten)]
    solver: SolverArguments,
    #[command(flatten)]
    output: OutputArguments,
    /// The radii in a profile, from 2 to 1000000; a table shows profiles only if this is given
    /// [default: 101]
    #[arg(long, value_parser = number, allow_hyphen_values = true)]
    points: Option<f64>,
    #[command(flatten)]
    plot: PlotArguments,
    /// What to plot: xi, p, phi, gamma, or the modes of oscillation (modes) [default: xi]
    #[arg(long)]
    quantity: Option<Plotted>,
}

pub fn run(arguments: &Arguments) -> Outcome {
    arguments
        .case
        .check_files(&arguments.output, &arguments.plot)?;
    let (scenario, options) = arguments.case.case(&arguments.solver)?;
    let options = arguments
        .points
        .map_or(Ok(options), |points| options.with_typed_points(points))?;
    let units = arguments.plot.units(&scenario, &arguments.output)?;
    let quantity = arguments.plot.quantity(arguments.quantity);
    let solution = solve(&scenario.case, &options)?;
    let favoured = solution.favoured();
    let caption = format!("{}; {}", scenario.caption(), options.scheme);
    arguments.plot.draw(&caption, |viewport| match quantity {
        Plotted::Profile(quantity) => {
            let lines = profiles::lines_of(&solution, favoured, true, units);
            profiles::figure(quantity, &lines, viewport)
        }
        Plotted::Modes => {
            let found = solution.equilibria.get(favoured)?;
            Some(match Spectrum::of(&found.profile) {
                Some(spectrum) => modes::figure(&solution, favoured, &spectrum, units, viewport),
                None => Figure::empty("the modes are lost in rounding"),
            })
        }
    })?;
    // CSV has no place for the notes.
    solution
        .notes
        .iter()
        .filter(|_| arguments.output.format_or(Format::Table) == Format::Csv)
        .for_each(|note| say(note));
    arguments.output.report(&SolutionReport {
        scenario: &scenario,
        options: &options,
        solution: &solution,
        units,
        prints_profiles: arguments.points.is_some(),
    })?;
    Ok(Status::Answered)
}
