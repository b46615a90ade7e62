//! `isosphere compare`.

use clap::Args;

use super::answering::Asking;
use super::case_arguments::{CaseArguments, number};
use super::exit::Stop;
use super::flags::{Flags, OfAllSchemes};
use super::output::OutputArguments;
use super::plot::{ChoiceArguments, PlotArguments, choices};
use crate::figures::agreement::Reference;
use crate::figures::modes::Plotted;
use crate::input::partial_case::Need;
use crate::question::Comparing;
use crate::question::{Question, Topic};
use crate::stated::quantity::Quantity;

#[derive(Args)]
#[command(
    after_help = "Example:\n  isosphere compare --alpha 0.2341 --beta 0.0595 -N 0.7 --tol 1e-6 \
        --plot differences.svg"
)]
pub struct Arguments {
    #[command(flatten)]
    case: CaseArguments,
    #[command(flatten)]
    solver: Flags<OfAllSchemes>,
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
    /// Plot each scheme's error against its time instead
    #[arg(long, requires = "plot", conflicts_with_all = ["overlay", "reference"])]
    work_precision: bool,
}

impl Asking for Arguments {
    fn files(&self) -> (&CaseArguments, &OutputArguments, &PlotArguments) {
        (&self.case, &self.output, &self.plot)
    }

    fn question(&self) -> Result<Question, Stop> {
        let (scenario, options) = self.case.resolve(Need::Case, &self.solver.read()?)?;
        let chart = match self.overlay {
            true => Comparing::Profiles,
            false if self.work_precision => Comparing::WorkPrecision,
            false => Comparing::DifferencesFrom(self.reference.unwrap_or_default()),
        };
        let topic = Topic::Comparison {
            quantity: self
                .plot
                .quantity(self.quantity.map(Plotted::Profile))
                .quantity(),
            chart: self.plot.path().map(|_| chart),
            within: self.within,
        };
        let options = options.with_typed_points(self.points)?;
        Ok(Question {
            equilibrium: self.choice.index(),
            ..self.plot.question((scenario, options), topic, &[])?
        })
    }
}
