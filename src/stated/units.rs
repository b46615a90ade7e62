//! The symbols and factors with which quantities are shown, as pure numbers or in real units.

use super::physical::Physical;
use super::quantity::Quantity;
use super::scenario::Scenario;
use crate::sphere::case::Factors;
use crate::sphere::equilibrium::Equilibrium;
use crate::text::number::brief;
use crate::text::units::shown::{Measured, ShownUnits};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Measure {
    pub symbol: &'static str,
    /// Empty for a pure number.
    pub unit: &'static str,
    pub factor: f64,
}

impl Measure {
    pub fn label(&self) -> String {
        self.label_for(self.symbol)
    }

    /// The axis label for another symbol of the same kind.
    pub fn label_for(&self, symbol: &str) -> String {
        if self.unit.is_empty() {
            symbol.into()
        } else {
            format!("{symbol} ({})", self.unit)
        }
    }

    /// The words with the unit, or for a pure number with its symbol.
    pub fn named(&self, words: &str) -> String {
        let is_a_word =
            self.symbol.len() > 4 && self.symbol.starts_with(|c: char| c.is_ascii_lowercase());
        match self.unit.is_empty() && !is_a_word {
            true => format!("{words} {}", self.symbol),
            false => self.label_for(words),
        }
    }

    /// Such as "T = 4.5 K".
    pub fn equation(&self, value: f64, digits: usize) -> String {
        format!("{} = {}", self.symbol, self.amount(value, digits))
    }

    /// The value with its unit.
    pub fn amount(&self, value: f64, digits: usize) -> String {
        format!("{} {}", brief(value * self.factor, digits), self.unit)
            .trim_end()
            .into()
    }

    /// The value with its symbol and unit, to this many digits.
    pub fn reading(&self, value: f64, digits: usize) -> String {
        format!("{} {}", self.symbol, self.amount(value, digits))
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Units {
    /// `None` shows pure numbers.
    pub physical: Option<Physical>,
    pub n: f64,
    pub shown: ShownUnits,
}

impl Units {
    /// Real units if any are to be `shown` and the case has a real gas, and otherwise pure numbers.
    pub fn new(scenario: &Scenario, shown: Option<ShownUnits>) -> Self {
        Self {
            physical: shown.and(scenario.physical),
            n: scenario.case.n,
            shown: shown.unwrap_or_default(),
        }
    }

    pub fn of(&self, quantity: Quantity) -> Measure {
        let [pure, real] = quantity.entry().symbols;
        let (symbol, unit, factor) = match self.in_si(quantity).zip(self.unit(quantity)) {
            Some((factor, (unit, size))) => (real, unit, factor / size),
            None => (pure, "", 1.0),
        };
        Measure {
            symbol,
            unit,
            factor,
        }
    }

    /// The symbol of the unit that it is shown in, and that unit's size.
    fn unit(&self, quantity: Quantity) -> Option<(&'static str, f64)> {
        let (physical, si_unit) = self.physical.zip(quantity.entry().unit)?;
        let shown = Measured::with_si_unit(si_unit.symbol)
            .map(|measured| self.shown.of(measured).without_own_zero());
        Some(shown.map_or((si_unit.symbol, 1.0), |unit| {
            (unit.symbol, unit.size(physical.gas.counted()))
        }))
    }

    /// For a sentence about the case, which is in real units even beside pure numbers.
    pub fn for_words(&self, scenario: &Scenario) -> ShownUnits {
        self.physical
            .map_or_else(|| scenario.own_units(), |_| self.shown)
    }

    /// Over a column of a table for people.
    pub fn heading(&self, quantity: Quantity) -> String {
        self.of(quantity).named(quantity.entry().words)
    }

    /// What its pure number is multiplied by. At N = 0 a radius has the factor 0. It stays a pure number
    /// if it needs the molar mass, and that is not known.
    pub fn factor(&self, quantity: Quantity) -> f64 {
        let real = self
            .physical
            .zip(quantity.entry().unit)
            .zip(self.unit(quantity));
        let factor =
            real.map(|((physical, unit), (_, size))| (unit.size)(&physical, self.n) / size);
        factor.filter(|factor| !factor.is_nan()).unwrap_or(1.0)
    }

    /// The factor that gives SI units, if there are such. At N = 0 the sphere has no radius to scale
    /// by.
    pub fn in_si(&self, quantity: Quantity) -> Option<f64> {
        let (physical, unit) = self.physical.zip(quantity.entry().unit)?;
        Some((unit.size)(&physical, self.n)).filter(|factor| *factor > 0.0 && factor.is_finite())
    }

    /// An equilibrium's value in these units.
    pub fn value(&self, quantity: Quantity, found: &Equilibrium) -> Option<f64> {
        Some(quantity.of(found)? * self.changed(found.factors).of(quantity).factor)
    }

    /// Of a curve against N, whose points all have the units that any N above 0 has.
    pub fn along_n(&self, quantity: Quantity) -> Measure {
        Self { n: 1.0, ..*self }.of(quantity)
    }

    /// Of the same sphere, heated and let out.
    pub fn changed(&self, factors: Factors) -> Self {
        Self {
            physical: self.physical.map(|physical| physical.changed(factors)),
            n: factors.applied_to(self.n),
            ..*self
        }
    }

    /// A pure number of that sphere, in these units.
    pub fn value_on_path(&self, quantity: Quantity, pure: f64, factors: Factors) -> f64 {
        pure * self.on_path(quantity, factors).of(quantity).factor
    }

    /// The units in which that sphere has this quantity. Most are those of its own case.
    pub fn on_path(&self, quantity: Quantity, factors: Factors) -> Self {
        match quantity {
            Quantity::Temperature | Quantity::SoundSpeed | Quantity::Volume => *self,
            Quantity::WallPressure => self.changed(Factors {
                volume: 1.0,
                ..factors
            }),
            _ => self.changed(factors),
        }
    }
}

/// The units of a question's answer.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct UnitChoice {
    /// For tables and figures. `None` shows pure numbers.
    pub shown: Option<ShownUnits>,
    /// Whether CSV and JSON get SI values beside their pure numbers.
    pub adds_si: bool,
}

/// What a user can switch between.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum UnitSystem {
    #[default]
    Pure,
    /// Those that the user typed, or else those that suit the sphere.
    Own,
    Si,
}

impl UnitSystem {
    pub const ALL: [Self; 3] = [Self::Pure, Self::Own, Self::Si];

    /// Its data has SI values whenever real units are shown.
    pub fn choice(self, scenario: &Scenario) -> UnitChoice {
        let shown = match self {
            Self::Pure => None,
            Self::Own => scenario.physical.map(|_| scenario.own_units()),
            Self::Si => scenario.physical.map(|_| ShownUnits::default()),
        };
        UnitChoice {
            shown,
            adds_si: shown.is_some(),
        }
    }
}
