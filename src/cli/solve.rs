//! `isosphere solve`.

use clap::Args;

use super::case_arguments::{CaseArguments, SolverArguments, number};
use super::exit::{Outcome, Status, Stop, say};
use super::output::OutputArguments;
use super::plot::{ChoiceArguments, PinArguments, PlotArguments, choices};
use crate::figures::cases::{Cases, Subject, selected};
use crate::figures::figure::Figure;
use crate::figures::modes::{self, Plotted};
use crate::figures::profiles;
use crate::input::path_value;
use crate::output::record::Format;
use crate::output::reports::fixed_energy::FixedEnergyReport;
use crate::output::reports::pinned::Pinned;
use crate::schemes::options::Options;
use crate::schemes::solve::{Solution, solve};
use crate::sphere::oscillation::Spectrum;
use crate::sphere::physical::Scenario;
use crate::sphere::quantity::Quantity;
use crate::sphere::units::Units;
use crate::thermodynamics::fixed_energy::solve_at_energy;

#[derive(Args)]
#[command(
    after_help = "Examples:\n  isosphere solve --alpha 0.2341 --beta 0.0595 -N 0.9\n  isosphere \
        solve case.toml -N 3 --format csv --plot density.svg\n  isosphere solve --preset \
        three-equilibria --energy 1"
)]
pub struct Arguments {
    #[command(flatten)]
    case: CaseArguments,
    /// Insulate the sphere, with this energy over Gm^2/a, and find its equilibria at any
    /// temperature; with a real gas also such as 1e25J
    #[arg(
        long,
        value_name = "E",
        help_heading = "Case",
        allow_hyphen_values = true
    )]
    #[arg(conflicts_with_all = ["pin", "perfect_gas"])]
    energy: Option<String>,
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
    #[arg(long, help = format!("What to plot: {}", choices(Plotted::all().into_iter().map(Plotted::names))))]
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
    if let Some(energy) = &arguments.energy {
        return insulated(arguments, scenario, &options, units, energy);
    }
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
    draw(
        arguments,
        &shown,
        &format!("{}; {}", cases.caption(), options.scheme),
    )?;

    let pinned_notes = overlays.iter().flat_map(|pinned| {
        pinned
            .notes
            .iter()
            .map(|note| format!("{}: {note}", pinned.case))
    });
    say_notes(
        arguments,
        solution.notes.iter().cloned().chain(pinned_notes),
    );
    arguments.output.report(&Pinned::of_profiles(
        &shown,
        &options,
        arguments.points.is_some(),
    ))?;
    Ok(Status::Answered)
}

/// Each equilibrium is a case of its own, so the chart has the others as the chosen one's pins.
fn insulated(
    arguments: &Arguments,
    scenario: Scenario,
    options: &Options,
    units: Units,
    energy: &str,
) -> Outcome {
    let found = solve_at_energy(
        &scenario.case,
        path_value::energy(energy, &scenario)?,
        options,
    )
    .map_err(|error| path_value::with_given(error, &[("energy", Some(energy))]))?;
    let chosen = arguments
        .choice
        .index_among(found.equilibria.len())?
        .unwrap_or(found.favoured());
    let mut spheres: Vec<Scenario> = found
        .equilibria
        .iter()
        .map(|each| scenario.changed(each.factors()))
        .collect();
    let own = if spheres.is_empty() {
        scenario
    } else {
        spheres.remove(chosen)
    };
    spheres.retain(|_| !arguments.alone);
    let cases = Cases::new(own, &spheres, units.physical.is_some(), Subject::Sphere);
    let solutions: Vec<Solution> = (0..found.equilibria.len().max(1))
        .map(|index| found.only(index))
        .collect();
    let shown = profiles::Shown {
        cases: &cases,
        solution: &solutions[chosen],
        overlays: &solutions,
        choice: None,
        with_others: false,
        with_perfect_gas: false,
    };
    let energy = units
        .of(Quantity::TotalEnergy)
        .equation(found.total_energy, 8);
    draw(
        arguments,
        &shown,
        &format!(
            "{}; insulated, with {energy}; {}",
            cases.caption(),
            options.scheme
        ),
    )?;

    say_notes(arguments, found.notes.iter().cloned());
    arguments.output.report(&FixedEnergyReport {
        scenario,
        options,
        solution: &found,
        units,
        prints_profiles: arguments.points.is_some(),
    })?;
    Ok(Status::Answered)
}

fn draw(arguments: &Arguments, shown: &profiles::Shown, caption: &str) -> Result<(), Stop> {
    let quantity = arguments.plot.quantity(arguments.quantity);
    arguments.plot.draw(caption, |viewport| match quantity {
        Plotted::Profile(quantity) => shown.figure(quantity, viewport),
        Plotted::Modes => {
            let chosen = selected(shown.solution, shown.choice);
            let units = shown.cases.units_of(&shown.cases.own);
            Some(
                match Spectrum::of(&shown.solution.equilibria.get(chosen)?.profile) {
                    Some(spectrum) => {
                        modes::figure(shown.solution, chosen, &spectrum, units, viewport)
                    }
                    None => Figure::empty("the modes are lost in rounding"),
                },
            )
        }
    })
}

/// CSV has no place for them.
fn say_notes(arguments: &Arguments, notes: impl Iterator<Item = String>) {
    if arguments.output.format_or(Format::Table) == Format::Csv {
        notes.for_each(|note| say(&note));
    }
}
