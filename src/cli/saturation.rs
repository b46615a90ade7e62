//! `isosphere saturation`.

use clap::Args;

use super::answering::Asking;
use super::case_arguments::CaseArguments;
use super::exit::Stop;
use super::exit::say_ignored;
use super::flags::{Flags, OfSolver};
use super::output::OutputArguments;
use super::plot::{ChoiceArguments, PlotArguments};
use crate::figures::isotherm::Diagram;
use crate::input::key::Key;
use crate::input::partial_case::Need;
use crate::question::{Question, Topic};
use crate::schemes::options::Options;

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
    #[command(flatten)]
    solver: Flags<OfSolver>,
}

impl Asking for Arguments {
    fn files(&self) -> (&CaseArguments, &OutputArguments, &PlotArguments) {
        (&self.case, &self.output, &self.plot)
    }

    fn question(&self) -> Result<Question, Stop> {
        // An equilibrium is drawn on the isotherm only if one is named, and that takes a whole case.
        let equilibrium = self.choice.index();
        let scenario = match equilibrium {
            Some(_) => self.case.scenario(Need::Case)?,
            None => self.case.scenario(Need::Fluid)?,
        };
        if equilibrium.is_none() && self.solver != Flags::default() {
            say_ignored("--scheme or --tol", "without --equilibrium");
        }
        if self.case.has(Key::Fixed) {
            say_ignored("--fixed", "on this command, which judges no equilibrium");
        }
        let topic = Topic::Isotherm {
            diagram: self.plot.quantity(self.quantity),
            lists_states: false,
        };
        let options = self.solver.read()?.options(Options::default());
        Ok(Question {
            equilibrium,
            ..self.plot.question((scenario, options), topic, &[])?
        })
    }
}
