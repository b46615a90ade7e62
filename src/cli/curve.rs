//! `isosphere curve`.

use clap::Args;

use super::answering::Asking;
use super::case_arguments::{CaseArguments, number};
use super::exit::{Stop, say_ignored};
use super::output::OutputArguments;
use super::plot::{PinArguments, PlotArguments, choices};
use crate::error::Error;
use crate::figures::curves::{AgainstN, Spiral};
use crate::figures::heat::Chart;
use crate::input::key::Key;
use crate::input::partial_case::Need;
use crate::input::path_value::PathEnds;
use crate::question::{Question, Sweep, Topic};
use crate::schemes::options::Options;
use crate::stated::quantity::Quantity;
use crate::text::choice::names;
use crate::text::units::GivenPressure;
use crate::thermodynamics::path::Along;

const DEFAULT_MAX_N: f64 = 5.0;

/// The value of `--along`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Varied {
    Temperature,
    Volume,
    Mass,
}

names!(Varied, typed as "path" { Temperature: "temperature", Volume: "volume", Mass: "mass" });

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
    /// Rather than change N, heat or squeeze the case's own sphere, or vary its mass under its wall
    /// pressure: temperature, volume or mass
    #[arg(
        long,
        value_name = "WHAT",
        help_heading = "Case",
        conflicts_with = "max_n"
    )]
    along: Option<Varied>,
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
    /// The greatest temperature, volume or mass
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
        "What to plot: {}. Along the temperature: temperature, inverse_temperature, entropy or heat_capacity",
        choices(Quantity::against_n().into_iter().map(Quantity::names))
    ))]
    quantity: Option<String>,
    #[command(flatten)]
    pins: PinArguments,
    /// The perfect gas's spiral on the chart: behind, framed or hidden [default: behind]
    #[arg(long, value_name = "HOW")]
    perfect_gas: Option<Spiral>,
}

impl Asking for Arguments {
    fn files(&self) -> (&CaseArguments, &OutputArguments, &PlotArguments) {
        (&self.case, &self.output, &self.plot)
    }

    fn question(&self) -> Result<Question, Stop> {
        let on_path =
            |along| Ok::<_, Stop>((self.along_path(along)?, self.case.scenario(Need::Case)?));
        let (topic, scenario) = match self.along {
            Some(Varied::Mass) => return self.along_mass(),
            Some(Varied::Temperature) => on_path(Along::Temperature)?,
            Some(Varied::Volume) => on_path(Along::Volume)?,
            None => {
                let sweep = Sweep::Gravity(self.max_n.unwrap_or(DEFAULT_MAX_N));
                (self.curves(sweep)?, self.case.scenario(Need::Fluid)?)
            }
        };
        // Anything but the temperature adds turns to the data, so it must have been asked for.
        let is_asked = self.case.preset().is_none() || self.case.has(Key::Fixed);
        let held = scenario.fixed.filter(|_| is_asked).unwrap_or_default();
        let mut question =
            (self.plot).question((scenario, Options::default()), topic, &self.pins.pin)?;
        question.scenario = question.scenario.holding(held);
        Ok(question)
    }
}

impl Arguments {
    fn along_mass(&self) -> Result<Question, Stop> {
        let topic = self.curves(Sweep::Mass(self.to.clone()))?;
        let stated = self.case.scenario(Need::Sphere)?;
        // A pressure that only placed the wall of a given centre or shape will do too.
        let typed = stated.statement.and_then(|own| own.size.wall_pressure);
        let scenario = match (stated.wall_pressure, typed) {
            (Some(_), _) => stated,
            (None, Some(typed)) => stated.under(Some(GivenPressure::Pascals(typed.number()))),
            (None, None) => {
                let missing = "missing --wall-pressure: --along mass keeps that pressure, and varies the mass";
                return Err(Error::Input(missing.into()).into());
            }
        };
        if self.from.is_some() {
            say_ignored(
                "--from",
                "along the mass, where the curves start from nothing",
            );
        }
        Ok((self.plot).question((scenario, Options::default()), topic, &self.pins.pin)?)
    }

    fn along_path(&self, along: Along) -> Result<Topic, Error> {
        if self.perfect_gas.is_some() {
            let clash = "--perfect-gas cannot be used along the temperature or the volume";
            return Err(Error::Input(clash.into()));
        }
        let name = self.plot.quantity(self.quantity.as_deref().map(Some));
        Ok(Topic::Path {
            chart: Chart::of_path(along, name)?,
            ends: PathEnds {
                from: self.from.clone(),
                to: self.to.clone(),
            },
            is_whole: self.from.is_some() || self.to.is_some(),
        })
    }

    fn curves(&self, sweep: Sweep) -> Result<Topic, Error> {
        let given = self.quantity.as_deref().map(str::parse).transpose()?;
        let AgainstN(quantity) = self.plot.quantity(given);
        let unasked = match self.plot.path() {
            Some(_) => Spiral::Behind,
            None => Spiral::Hidden,
        };
        Ok(Topic::Curves {
            quantity,
            sweep,
            is_whole: self.max_n.is_some() || self.to.is_some(),
            spiral: self.perfect_gas.unwrap_or(unasked),
        })
    }
}
