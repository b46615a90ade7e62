//! The flags that say what a chart shows.

use std::path::{Path, PathBuf};

use clap::Args;

use super::exit::{Stop, say_ignored};
use super::output::write_file;
use crate::error::Error;
use crate::figures::figure::{Figure, Viewport};
use crate::input::pin::Pin;
use crate::input::reading;
use crate::output::record::Format;
use crate::output::svg;
use crate::question::{Question, Sweep, Topic};
use crate::schemes::options::Options;
use crate::stated::scenario::Scenario;
use crate::stated::units::{UnitChoice, UnitSystem};
use crate::text::number::{self, quoted};
use crate::text::units::shown::ShownUnits;

pub const PIN_WITHOUT_GAS: &str =
    "in real units, where no state of this gas has its alpha and beta";

#[derive(Args, Default)]
#[command(next_help_heading = "Output")]
pub struct PlotArguments {
    /// Also draw a chart
    #[arg(long, value_name = "FILE.svg", value_parser = svg_path)]
    plot: Option<PathBuf>,
    /// Give the chart a logarithmic x axis
    #[arg(long, requires = "plot")]
    log_x: bool,
    /// Give the chart a logarithmic y axis
    #[arg(long, requires = "plot")]
    log_y: bool,
    /// Keep the x axis linear
    #[arg(long, requires = "plot", conflicts_with = "log_x")]
    linear_x: bool,
    /// Keep the y axis linear
    #[arg(long, requires = "plot", conflicts_with = "log_y")]
    linear_y: bool,
    /// The ends of the x axis, in its own units
    #[arg(long, requires = "plot", value_name = "LOW:HIGH", value_parser = range, allow_hyphen_values = true)]
    x_range: Option<[f64; 2]>,
    /// The ends of the y axis
    #[arg(long, requires = "plot", value_name = "LOW:HIGH", value_parser = range, allow_hyphen_values = true)]
    y_range: Option<[f64; 2]>,
    #[command(flatten)]
    units: UnitArguments,
}

#[derive(Args, Default, PartialEq)]
pub struct UnitArguments {
    /// Show SI units, and add them to CSV and JSON; needs a real gas
    #[arg(long)]
    pub si: bool,
    /// The units to show, such as AU,Msun,cm-3, or pure for pure numbers [default: those that were
    /// typed, or else those that suit the size]
    #[arg(long, value_name = "LIST")]
    units: Option<String>,
}

impl UnitArguments {
    /// The units that the flags ask for, if they do. A list of units joins those that were typed.
    pub fn apply(&self, scenario: &mut Scenario) -> Result<Option<UnitSystem>, Error> {
        let (system, flag) = match self.units.as_deref() {
            Some("pure") => (UnitSystem::Pure, self.si.then_some("--si")),
            Some(list) => {
                scenario.typed = list.parse::<ShownUnits>()?.over(scenario.typed);
                (UnitSystem::Own, Some("--units"))
            }
            None if self.si => (UnitSystem::Si, Some("--si")),
            None => return Ok(None),
        };
        match flag.filter(|_| scenario.physical.is_none()) {
            Some(flag) => Err(Error::Input(format!(
                "{flag} needs a case in real units: give --gas, --temperature and the size"
            ))),
            None => Ok(Some(system)),
        }
    }
}

/// For the help: each name with its words. The first is the default.
pub fn choices(names: impl IntoIterator<Item = [&'static str; 2]>) -> String {
    let names = Vec::from_iter(names);
    let explained = |[name, words]: &[&str; 2]| match name.replace('_', " ") == *words {
        true => name.to_string(),
        false => format!("{name} ({words})"),
    };
    let all: Vec<String> = names.iter().map(explained).collect();
    format!("{} [default: {}]", all.join(", "), names[0][0])
}

fn range(text: &str) -> Result<[f64; 2], Error> {
    /// Beyond these, an axis's ticks would be lost in rounding.
    const NARROWEST: f64 = 1e-13;
    const SIZES: std::ops::Range<f64> = 1e-200..1e200;
    let refusal = |why: &str| Error::Input(format!("{} is not {why}", quoted(text)));
    let (low, high) = text.split_once(':').ok_or_else(|| refusal("LOW:HIGH"))?;
    let [low, high] =
        [low, high].map(|end| number::parse(end, f64::INFINITY).map_err(Error::Input));
    let [low, high] = [low?, high?];
    if low >= high {
        return Err(refusal("LOW:HIGH with LOW below HIGH"));
    }
    let size = low.abs().max(high.abs());
    match high - low > NARROWEST * size && SIZES.contains(&size) {
        true => Ok([low, high]),
        false => Err(refusal(
            "a range that rises by 1e-13 of itself or more, with a size from 1e-200 to 1e200",
        )),
    }
}

#[derive(Args, Default)]
#[command(next_help_heading = "Output")]
pub struct PinArguments {
    /// Add another case to the chart and the data; may be repeated. A real gas is
    /// MODEL:GAS:TEMPERATURE:DENSITY:N. End it with #2 to draw its second equilibrium
    #[arg(long, value_name = "MODEL:ALPHA:BETA:N")]
    pub pin: Vec<Pin>,
}

#[derive(Args, Default)]
#[command(next_help_heading = "Output")]
pub struct ChoiceArguments {
    /// The equilibrium that the chart is of, counted from 1
    #[arg(long, requires = "plot", value_name = "NUMBER")]
    equilibrium: Option<usize>,
}

impl ChoiceArguments {
    /// Counted from 0. The number 0 is out of range for any case, and stays so.
    pub fn index(&self) -> Option<usize> {
        self.equilibrium.map(|number| number.wrapping_sub(1))
    }
}

pub fn svg_path(text: &str) -> Result<PathBuf, Error> {
    let path = PathBuf::from(text);
    match path
        .extension()
        .filter(|extension| !extension.eq_ignore_ascii_case("svg"))
    {
        Some(_) => Err(Error::Input(format!(
            "{} would hold an SVG image: end its name in .svg",
            reading::shown(&path)
        ))),
        None => Ok(path),
    }
}

pub fn write_plot(path: &Path, figure: &Figure, caption: &str) -> Result<(), Stop> {
    write_file(path, &svg::render(figure, caption))
}

impl PlotArguments {
    pub fn path(&self) -> Option<&Path> {
        self.plot.as_deref()
    }

    /// `--units` is for people, so it does nothing where they get only data.
    pub fn name_idle_units(&self, format: Format) {
        let is_list = self.units.units.as_ref().is_some_and(|list| list != "pure");
        if is_list && format != Format::Table && self.plot.is_none() {
            say_ignored(
                "--units",
                "on the numbers of CSV and JSON. They are pure numbers, and --si adds SI units",
            );
        }
    }

    /// It leaves the equilibrium to nature.
    pub fn question(
        &self,
        (mut scenario, options): (Scenario, Options),
        topic: Topic,
        pins: &[Pin],
    ) -> Result<Question, Error> {
        let keeps_pressure = matches!(
            topic,
            Topic::Equilibria { .. }
                | Topic::Curves {
                    sweep: Sweep::Mass(_),
                    ..
                }
        );
        if scenario.wall_pressure.is_some() && !keeps_pressure {
            say_ignored(
                "the wall pressure",
                "on this command, which takes the case's own radius",
            );
            scenario = Scenario {
                fixed: scenario.fixed,
                ..scenario.in_its_box()
            };
        }
        let asked = self.units.apply(&mut scenario)?;
        let mut question = Question {
            scenario,
            options,
            topic,
            pins: pins.iter().map(|pin| pin.beside(&scenario)).collect(),
            units: UnitChoice::default(),
            equilibrium: None,
            viewport: Viewport {
                log_x: (self.log_x || self.linear_x).then_some(self.log_x),
                log_y: (self.log_y || self.linear_y).then_some(self.log_y),
                x_range: self.x_range,
                y_range: self.y_range,
                ..Viewport::default()
            },
        };
        let pins_in_numbers = question.cases().pins;
        question.units = asked.unwrap_or(UnitSystem::Own).choice(&scenario);
        // Unasked, real units must not change what a range means, nor which pins the data has.
        let has_range = self.x_range.or(self.y_range).is_some();
        if asked.is_none() && (has_range || question.cases().pins != pins_in_numbers) {
            question.units.shown = None;
        }
        question.units.adds_si = self.units.si;
        Ok(question)
    }

    /// What to plot: the value of `--quantity`, or the default.
    pub fn quantity<T: Default>(&self, given: Option<T>) -> T {
        if given.is_some() && self.plot.is_none() {
            say_ignored("--quantity", "without --plot");
        }
        given.unwrap_or_default()
    }
}
