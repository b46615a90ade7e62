//! `isosphere solve`.

use clap::Args;

use super::case_arguments::{CaseArguments, SolverArguments, number};
use super::exit::{Outcome, Status, say};
use super::output::OutputArguments;
use super::plot::{ChoiceArguments, PinArguments, PlotArguments};
use crate::figures::cases::{Subject, selected};
use crate::figures::figure::Figure;
use crate::figures::modes::{self, Plotted};
use crate::figures::profiles;
use crate::output::record::Format;
use crate::output::reports::pinned::Pinned;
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
    #[command(flatten)]
    choice: ChoiceArguments,
    /// Plot only that equilibrium
    #[arg(long, requires = "plot")]
    alone: bool,
    #[command(flatten)]
    pins: PinArguments,
    /// Add the perfect gas at the same N
    #[arg(long)]
    perfect_gas: bool,
}

pub fn run(arguments: &Arguments) -> Outcome {
    arguments
        .case
        .check_files(&arguments.output, &arguments.plot)?;
    let (scenario, options) = arguments.case.case(&arguments.solver)?;
    let options = arguments
        .points
        .map_or(Ok(options), |points| options.with_typed_points(points))?;
    let units = arguments.plot.units(&scenario)?;
    let quantity = arguments.plot.quantity(arguments.quantity);
    let solution = solve(&scenario.case, &options)?;
    let cases = arguments.pins.beside(scenario, &units, Subject::Sphere);
    let overlaid = profiles::overlaid_cases(&cases, arguments.perfect_gas);
    let overlays = overlaid.iter().map(|each| solve(&each.case, &options));
    let overlays = overlays.collect::<Result<Vec<_>, _>>()?;
    let shown = profiles::Shown {
        cases: &cases,
        solution: &solution,
        overlays: &overlays,
        choice: arguments.choice.among(&solution)?,
        with_others: !arguments.alone,
        with_perfect_gas: arguments.perfect_gas,
    };
    let caption = format!("{}; {}", cases.caption(), options.scheme);
    arguments.plot.draw(&caption, |viewport| match quantity {
        Plotted::Profile(quantity) => shown.figure(quantity, viewport),
        Plotted::Modes => {
            let chosen = selected(&solution, shown.choice);
            Some(
                match Spectrum::of(&solution.equilibria.get(chosen)?.profile) {
                    Some(spectrum) => modes::figure(&solution, chosen, &spectrum, units, viewport),
                    None => Figure::empty("the modes are lost in rounding"),
                },
            )
        }
    })?;
    // CSV has no place for the notes.
    if arguments.output.format_or(Format::Table) == Format::Csv {
        solution.notes.iter().for_each(|note| say(note));
        for pinned in &overlays {
            pinned
                .notes
                .iter()
                .for_each(|note| say(&format!("{}: {note}", pinned.case)));
        }
    }
    arguments.output.report(&Pinned::of_profiles(
        &shown,
        &options,
        arguments.points.is_some(),
    ))?;
    Ok(Status::Answered)
}
