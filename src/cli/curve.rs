//! `isosphere curve`.

use clap::Args;

use super::case_arguments::{CaseArguments, SolverArguments, number};
use super::exit::{Outcome, Status, say_ignored};
use super::output::OutputArguments;
use super::plot::{PinArguments, PlotArguments, choices};
use crate::diagrams::curves::curves;
use crate::figures::cases::Subject;
use crate::figures::curves::{AgainstN, Shown, Spiral, fluids_needed};
use crate::figures::heat::{self, Chart, Held};
use crate::input::path_value;
use crate::output::reports::pinned::Pinned;
use crate::sphere::quantity::Quantity;
use crate::thermodynamics::curves::curves_along;
use crate::thermodynamics::path::{Along, Path};

const DEFAULT_MAX_N: f64 = 5.0;

#[derive(Args)]
#[command(
    after_help = "Examples:\n  isosphere curve --alpha 0.2341 --beta 0.0595 --plot core.svg \
        --quantity eta_interface\n  isosphere curve --alpha 0.2341 --beta 0.0595 -N 0.7 --along \
        temperature --plot caloric.svg"
)]
pub struct Arguments {
    #[command(flatten)]
    case: CaseArguments,
    /// Follow the curves up to this N. Without it they go to 5, and a chart is framed on the
    /// landmarks
    #[arg(long, value_name = "N", help_heading = "Case")]
    #[arg(value_parser = number, allow_hyphen_values = true)]
    max_n: Option<f64>,
    /// Heat or squeeze the case's own sphere, rather than change N: temperature or volume
    #[arg(long, value_name = "WHAT", help_heading = "Case", conflicts_with_all = ["max_n", "perfect_gas"])]
    along: Option<Along>,
    /// The least temperature or volume, over the case's own; with a real gas also such as 3K
    /// [default: past all landmarks]
    #[arg(
        long,
        value_name = "FACTOR",
        help_heading = "Case",
        requires = "along",
        allow_hyphen_values = true
    )]
    from: Option<String>,
    /// The greatest
    #[arg(
        long,
        value_name = "FACTOR",
        help_heading = "Case",
        requires = "along",
        allow_hyphen_values = true
    )]
    to: Option<String>,
    #[command(flatten)]
    output: OutputArguments,
    #[command(flatten)]
    plot: PlotArguments,
    #[arg(long, help = format!(
        "What to plot: {}. Along the temperature: temperature, entropy or heat_capacity",
        choices(Quantity::against_n().into_iter().map(Quantity::names))
    ))]
    quantity: Option<String>,
    /// What a chart along a path holds fixed, which decides what is stable: temperature, energy or
    /// pressure [default: temperature]
    #[arg(long, value_name = "WHAT", requires_all = ["along", "plot"])]
    fixed: Option<Held>,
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
    match arguments.along {
        Some(along) => along_path(arguments, along),
        None => against_n(arguments),
    }
}

fn along_path(arguments: &Arguments, along: Along) -> Outcome {
    let chart = Chart::of_path(
        along,
        arguments
            .plot
            .quantity(arguments.quantity.as_deref().map(Some)),
    )?;
    let (scenario, _) = arguments.case.case(&SolverArguments::default())?;
    let units = arguments.plot.units(&scenario)?;
    let cases = arguments.pins.beside(scenario, &units, Subject::Sphere);
    let given = [
        ("from", arguments.from.as_deref()),
        ("to", arguments.to.as_deref()),
    ];
    let are_densities = given
        .iter()
        .all(|(_, text)| text.is_some_and(path_value::is_density));
    let trace = |sphere| {
        let end = |(name, text): (&str, Option<&str>)| {
            text.map(|text| path_value::factor(name, text, along, sphere))
                .transpose()
        };
        let mut ends = [end(given[0])?, end(given[1])?];
        if are_densities && ends[0] > ends[1] {
            ends.reverse();
        }
        curves_along(&sphere.case, along, ends[0], ends[1])
            .map_err(|error| path_value::with_given(error, &given))
    };
    let (pins, weightless): (Vec<_>, Vec<_>) =
        (cases.pins.iter()).partition(|pin| Path::check_gravity(&pin.case).is_ok());
    if !weightless.is_empty() {
        say_ignored(
            "--pin",
            "where its N is too small for a sphere to heat or squeeze",
        );
    }
    let found = [&scenario]
        .into_iter()
        .chain(pins)
        .map(trace)
        .collect::<Result<Vec<_>, _>>()?;

    let shown = heat::Shown {
        cases: &cases,
        own: &found[0],
        others: &found[1..],
        held: arguments.fixed.unwrap_or_default(),
        is_whole: arguments.from.is_some() || arguments.to.is_some(),
    };
    arguments
        .plot
        .draw(&heat::caption(&cases, shown.held), |viewport| {
            Some(shown.figure(chart, None, viewport))
        })?;
    arguments.output.report(&Pinned::of_paths(&shown))?;
    Ok(Status::Answered)
}

fn against_n(arguments: &Arguments) -> Outcome {
    let AgainstN(property) = arguments
        .plot
        .quantity(arguments.quantity.as_deref().map(str::parse).transpose()?);
    let scenario = arguments.case.fluid()?;
    let units = arguments.plot.units(&scenario)?;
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
