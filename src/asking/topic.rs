//! What `solve`, `compare`, `saturation`, `curve` and `phases` each ask of their sphere.

use std::str::FromStr;

use super::asked::Asked;
use super::case::{SavedCase, Stated};
use super::flag::{Command, Flag};
use super::remarks::{Remarks, name_unused_pins};
use crate::error::Error;
use crate::figures::convergence::Study;
use crate::figures::curves::{AgainstN, Spiral};
use crate::figures::figure::Viewport;
use crate::figures::heat::Chart;
use crate::figures::size::Size;
use crate::input::key::{Group, Key};
use crate::input::partial_case::{Need, PartialCase};
use crate::input::path_value::PathEnds;
use crate::input::pin::Pin;
use crate::output::reports::solution::Detail;
use crate::question::{Comparing, Question, Sweep, Topic};
use crate::stated::quantity::Quantity;
use crate::stated::scenario::Scenario;
use crate::stated::units::{UnitChoice, UnitSystem};
use crate::text::choice::names;
use crate::text::number::quoted;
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

/// The value of `--only`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Only {
    Numbered(usize),
    Selected,
    Drawn,
}

impl FromStr for Only {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match (text.trim_start_matches('#').parse(), text) {
            (Ok(number), _) => Ok(Self::Numbered(number)),
            (_, "selected") => Ok(Self::Selected),
            (_, "drawn") => Ok(Self::Drawn),
            _ => Err(format!(
                "{} is not the number of an equilibrium, selected or drawn",
                quoted(text)
            )),
        }
    }
}

pub struct Posed {
    pub question: Question,
    pub remarks: Remarks,
    pub saved: Option<SavedCase>,
}

impl Asked {
    pub fn posed(&self) -> Result<Posed, Error> {
        if self.command == Command::Fit {
            return self.posed_fit();
        }
        let along = self.value(Flag::Along)?;
        let mut stated = self.stated_over(PartialCase::default(), self.need()?)?;
        if self.has(Flag::Quantity) && !self.has_chart && !self.has(Flag::Convergence) {
            stated.remarks.ignored("--quantity", "without --plot");
        }
        if let Some(points) = self.number(Flag::Points)? {
            stated.options = stated.options.with_typed_points(points)?;
        }
        let topic = match (self.command, along) {
            (Command::Solve | Command::Fit | Command::Dashboard, _) => {
                self.equilibria(&mut stated)?
            }
            (Command::Compare, _) => self.comparison()?,
            (Command::Saturation, _) => self.isotherm(&mut stated.remarks)?,
            (Command::Curve, Some(Varied::Temperature)) => self.path_along(Along::Temperature)?,
            (Command::Curve, Some(Varied::Volume)) => self.path_along(Along::Volume)?,
            (Command::Curve, Some(Varied::Mass)) => self.along_mass(&mut stated)?,
            (Command::Curve, None) => self.curves(Sweep::Gravity(self.max_n()?))?,
            (Command::Phases, _) => self.phases(&mut stated)?,
        };
        let scenario = self.scenario_for(&topic, &mut stated);
        let mut question = self.question(scenario, &stated, topic)?;
        question.problem = self.problem_beside(&question, &mut stated.remarks)?;
        name_unused_pins(&question, &mut stated.remarks);
        let against: Option<Size> = self.value(Flag::Against)?;
        if against.is_some_and(|size| size != Size::N) && question.units.shown.is_none() {
            let why = "in pure numbers, where the chart is against N";
            stated.remarks.ignored("--against", why);
        }
        Ok(Posed {
            question,
            remarks: stated.remarks,
            saved: stated.saved,
        })
    }

    fn need(&self) -> Result<Need, Error> {
        Ok(match (self.command, self.value(Flag::Along)?) {
            (Command::Solve, _) | (Command::Curve, Some(Varied::Mass)) => Need::Sphere,
            // An equilibrium is drawn on the isotherm only if one is named, and that takes a whole case.
            (Command::Saturation, _) if !self.has(Flag::Equilibrium) => Need::Fluid,
            (Command::Curve, None) | (Command::Phases, _) => Need::Fluid,
            _ => Need::Case,
        })
    }

    fn equilibria(&self, stated: &mut Stated) -> Result<Topic, Error> {
        let scenario = &stated.scenario;
        if self.has_input(Key::Fixed) && scenario.fixed != Some(scenario.held()) {
            let why = "with an energy or a wall pressure, which is what is held fixed";
            stated.remarks.ignored("--fixed", why);
        }
        let only: Option<Only> = self.value(Flag::Only)?;
        Ok(Topic::Equilibria {
            plotted: self.value(Flag::Quantity)?.unwrap_or_default(),
            with_others: !self.has(Flag::Alone) && only.is_none_or(|own| own == Only::Drawn),
            with_perfect_gas: self.has(Flag::PerfectGas),
            detail: Detail {
                is_whole: self.has(Flag::Details),
                prints_profiles: self.has(Flag::Points) || self.has(Flag::Spacing),
                with_observables: self.has(Flag::Observables),
                spacing: self.value(Flag::Spacing)?.unwrap_or_default(),
                is_as_drawn: only.is_some(),
            },
        })
    }

    fn comparison(&self) -> Result<Topic, Error> {
        let with_convergence = self.has(Flag::Convergence);
        let chart = if self.has(Flag::WorkPrecision) {
            Comparing::Convergence(Study::Time)
        } else if with_convergence {
            Comparing::Convergence(self.value(Flag::Quantity)?.unwrap_or_default())
        } else if self.has(Flag::Overlay) {
            Comparing::Profiles
        } else {
            Comparing::DifferencesFrom(self.value(Flag::Reference)?.unwrap_or_default())
        };
        let name = self.text(Flag::Quantity).filter(|_| !with_convergence);
        let quantity = name.map(|name| Quantity::among(Quantity::against_radius(), &name));
        Ok(Topic::Comparison {
            quantity: quantity.transpose()?.unwrap_or(Quantity::Density),
            chart: (self.has_chart || with_convergence).then_some(chart),
            within: self.number(Flag::Within)?,
            with_convergence,
        })
    }

    fn isotherm(&self, remarks: &mut Remarks) -> Result<Topic, Error> {
        let has_solver = Key::of_groups(&[Group::Solver]).any(|key| self.has_input(key));
        if has_solver && !self.has(Flag::Equilibrium) {
            remarks.ignored("--scheme or --tol", "without --equilibrium");
        }
        if self.has_input(Key::Fixed) {
            remarks.ignored("--fixed", "on this command, which judges no equilibrium");
        }
        if self.has_input(Key::Background) && !self.has(Flag::Equilibrium) {
            remarks.ignored(
                "--background",
                "without --equilibrium, since no gravity changes the isotherm",
            );
        }
        Ok(Topic::Isotherm {
            diagram: self.value(Flag::Quantity)?.unwrap_or_default(),
            lists_states: false,
        })
    }

    fn max_n(&self) -> Result<f64, Error> {
        Ok(self.number(Flag::MaxN)?.unwrap_or(DEFAULT_MAX_N))
    }

    fn phases(&self, stated: &mut Stated) -> Result<Topic, Error> {
        if self.has_input(Key::Fixed) {
            let why = "on this command, whose spheres are in a heat bath and a rigid wall";
            stated.remarks.ignored("--fixed", why);
        }
        Ok(Topic::Phases {
            size: self.value(Flag::Against)?.unwrap_or(Size::USUAL_ON_PHASES),
            max_n: self.max_n()?,
            ends: PathEnds {
                from: self.text(Flag::Coldest),
                to: self.text(Flag::Hottest),
            },
        })
    }

    fn path_along(&self, along: Along) -> Result<Topic, Error> {
        if self.has(Flag::Spiral) {
            return Err(Error::Input(format!(
                "--perfect-gas cannot be used with --along {along}"
            )));
        }
        Ok(Topic::Path {
            chart: Chart::of_path(along, self.text(Flag::Quantity).as_deref())?,
            ends: PathEnds {
                from: self.text(Flag::From),
                to: self.text(Flag::To),
            },
            is_whole: self.has(Flag::From) || self.has(Flag::To),
        })
    }

    fn along_mass(&self, stated: &mut Stated) -> Result<Topic, Error> {
        let scenario = &mut stated.scenario;
        if scenario.wall_pressure.is_none() {
            // A pressure that only placed the wall around a given centre will do too.
            let typed = scenario.statement.and_then(|own| own.size.wall_pressure);
            let missing =
                "missing --wall-pressure: --along mass keeps that pressure, and varies the mass";
            let pascals = typed.ok_or_else(|| Error::Input(missing.into()))?.number();
            *scenario = scenario.under(Some(GivenPressure::Pascals(pascals)));
        }
        if self.has(Flag::From) {
            let why = "along the mass, where the curves start from nothing";
            stated.remarks.ignored("--from", why);
        }
        self.curves(Sweep::Mass(self.text(Flag::To)))
    }

    fn curves(&self, sweep: Sweep) -> Result<Topic, Error> {
        let AgainstN(quantity) = self.value(Flag::Quantity)?.unwrap_or_default();
        let unasked = if self.has_chart {
            Spiral::Behind
        } else {
            Spiral::Hidden
        };
        Ok(Topic::Curves {
            quantity,
            sweep,
            size: self.value(Flag::Against)?.unwrap_or(Size::USUAL_ON_CURVES),
            is_whole: self.has(Flag::MaxN) || self.has(Flag::To),
            spiral: self.value(Flag::Spiral)?.unwrap_or(unasked),
        })
    }

    /// Without what the topic cannot hold fixed.
    fn scenario_for(&self, topic: &Topic, stated: &mut Stated) -> Scenario {
        let given = stated.scenario;
        if let Topic::Equilibria { .. }
        | Topic::Curves {
            sweep: Sweep::Mass(_),
            ..
        } = topic
        {
            return given;
        }
        if given.wall_pressure.is_some() {
            let why = "on this command, which takes the case's own radius";
            stated.remarks.ignored("the wall pressure", why);
        }
        let for_temperature =
            (given.energy.map(|_| "the energy")).or(given.wall_density.map(|_| "the wall density"));
        if let Some(input) = for_temperature {
            let why = "on this command, which takes the case's own temperature";
            stated.remarks.ignored(input, why);
        }
        let rigid = Scenario {
            fixed: given.fixed,
            ..given.in_its_box()
        };
        // On curves, anything but the temperature adds turns to the data, so it must have been asked for.
        let is_asked = !self.has(Flag::Preset) || self.has_input(Key::Fixed);
        match self.command {
            Command::Curve => rigid.holding(given.fixed.filter(|_| is_asked).unwrap_or_default()),
            _ => rigid,
        }
    }

    pub(super) fn viewport(&self) -> Result<Viewport, Error> {
        let is_log = |log, linear| (self.has(log) || self.has(linear)).then_some(self.has(log));
        Ok(Viewport {
            log_x: is_log(Flag::LogX, Flag::LinearX),
            log_y: is_log(Flag::LogY, Flag::LinearY),
            x_range: self.range(Flag::XRange)?,
            y_range: self.range(Flag::YRange)?,
            is_plain: self.has(Flag::Plain),
            ..Viewport::default()
        })
    }

    fn question(
        &self,
        mut scenario: Scenario,
        stated: &Stated,
        topic: Topic,
    ) -> Result<Question, Error> {
        let asked = self.units_for(&mut scenario)?;
        let pins: Vec<Pin> = self.values(Flag::Pin)?;
        let number: Option<usize> = match (self.value(Flag::Only)?, self.value(Flag::Equilibrium)?)
        {
            (Some(Only::Numbered(_) | Only::Selected), Some(_)) => {
                return Err(Error::Input(
                    "--only names the equilibrium already: leave out --equilibrium".into(),
                ));
            }
            (Some(Only::Numbered(number)), None) => Some(number),
            (_, number) => number,
        };
        let mut question = Question {
            scenario,
            options: stated.options,
            topic,
            pins: pins.iter().map(|pin| pin.beside(&scenario)).collect(),
            units: UnitChoice::default(),
            // The number 0 is out of range for any case, and stays so.
            equilibrium: number.map(|number| number.wrapping_sub(1)),
            viewport: self.viewport()?,
            problem: None,
        };
        let pins_in_numbers = question.cases().pins;
        question.units = asked.unwrap_or(UnitSystem::Own).choice(&scenario);
        // Unasked, real units must not change what a range means, nor which pins the data has.
        let has_range = self.has(Flag::XRange) || self.has(Flag::YRange);
        if asked.is_none() && (has_range || question.cases().pins != pins_in_numbers) {
            question.units.shown = None;
        }
        question.units.adds_si = self.has(Flag::Si);
        Ok(question)
    }
}
