//! `isosphere solve`.

use clap::Args;

use super::answering::Asking;
use super::case_arguments::{CaseArguments, number};
use super::exit::{Stop, say_ignored};
use super::flags::{Flags, OfSolver};
use super::output::OutputArguments;
use super::plot::{ChoiceArguments, PinArguments, PlotArguments, choices};
use crate::error::Error;
use crate::figures::modes::Plotted;
#[cfg(feature = "python")]
use crate::input::key::Group;
use crate::input::key::Key;
use crate::input::partial_case::Need;
use crate::question::{Question, Topic};
use crate::sphere::held::Held;

#[derive(Args, Default)]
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
    solver: Flags<OfSolver>,
    #[command(flatten)]
    output: OutputArguments,
    /// The radii in a profile, from 2 to 1000000; a table shows profiles only if this is given
    /// [default: 101]
    #[arg(long, value_parser = number, allow_hyphen_values = true)]
    points: Option<f64>,
    /// Add the enclosed mass, the circular speed and the column density to each profile
    #[arg(long)]
    observables: bool,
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

#[cfg(feature = "python")]
impl Arguments {
    /// With these inputs, and no other flag.
    pub fn of(given: &[(Key, String)]) -> Self {
        let is_of_solver = |(key, _): &(Key, String)| key.entry().group == Group::Solver;
        let (solver, case): (Vec<_>, _) = given.iter().cloned().partition(is_of_solver);
        Self {
            case: CaseArguments::of(case),
            solver: solver.into(),
            ..Self::default()
        }
    }
}

impl Asking for Arguments {
    fn files(&self) -> (&CaseArguments, &OutputArguments, &PlotArguments) {
        (&self.case, &self.output, &self.plot)
    }

    fn question(&self) -> Result<Question, Stop> {
        let (scenario, options) = self.case.resolve(Need::Sphere, &self.solver.read()?)?;
        let options = self
            .points
            .map_or(Ok(options), |points| options.with_typed_points(points))?;
        if scenario.wall_pressure.is_some() && self.energy.is_some() {
            let clash = "--energy holds the volume fixed and a wall pressure holds the temperature: give one or the other";
            return Err(Error::Input(clash.into()).into());
        }
        let own = (scenario.wall_pressure.map(|_| Held::Pressure))
            .or(self.energy.as_ref().map(|_| Held::Energy));
        if own
            .zip(scenario.fixed)
            .is_some_and(|(own, typed)| own != typed)
            && self.case.has(Key::Fixed)
        {
            say_ignored(
                "--fixed",
                "with an energy or a wall pressure, which is what is held fixed",
            );
        }
        let topic = Topic::Equilibria {
            plotted: self.plot.quantity(self.quantity),
            with_others: !self.alone,
            with_perfect_gas: self.perfect_gas,
            prints_profiles: self.points.is_some(),
            with_observables: self.observables,
            energy: self.energy.clone(),
        };
        Ok(Question {
            equilibrium: self.choice.index(),
            ..self
                .plot
                .question((scenario, options), topic, &self.pins.pin)?
        })
    }
}
