//! The symbols and factors with which quantities are shown, as pure numbers or in SI units.

use super::case::Factors;
use super::equilibrium::Equilibrium;
use super::physical::{Physical, Scenario};
use super::quantity::Quantity;
use crate::text::number::brief;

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
}

impl Units {
    /// SI units if they are wanted and the case has a real gas, and otherwise pure numbers.
    pub fn new(scenario: &Scenario, in_si: bool) -> Self {
        Self {
            physical: scenario.physical.filter(|_| in_si),
            n: scenario.case.n,
        }
    }

    pub fn of(&self, quantity: Quantity) -> Measure {
        let entry = quantity.entry();
        let [pure, in_si] = entry.symbols;
        let (symbol, unit, factor) = match (entry.unit, self.in_si(quantity)) {
            (Some(unit), Some(factor)) => (in_si, unit.symbol, factor),
            _ => (pure, "", 1.0),
        };
        Measure {
            symbol,
            unit,
            factor,
        }
    }

    /// Over a column of a table for people.
    pub fn heading(&self, quantity: Quantity) -> String {
        self.of(quantity).label_for(quantity.name())
    }

    /// What its pure number is multiplied by. At N = 0 a radius has the factor 0.
    pub fn factor(&self, quantity: Quantity) -> f64 {
        let real = self.physical.zip(quantity.entry().unit);
        real.map_or(1.0, |(physical, unit)| (unit.size)(&physical, self.n))
    }

    /// The factor that gives SI units, if there are such. At N = 0 the sphere has no radius to scale
    /// by.
    pub fn in_si(&self, quantity: Quantity) -> Option<f64> {
        self.physical.and(quantity.entry().unit)?;
        Some(self.factor(quantity)).filter(|factor| *factor > 0.0 && factor.is_finite())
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
        }
    }

    /// A pure number of that sphere, in these units.
    pub fn value_on_path(&self, quantity: Quantity, pure: f64, factors: Factors) -> f64 {
        pure * self.on_path(quantity, factors).of(quantity).factor
    }

    /// The units in which that sphere has this quantity. Most are those of its own case.
    pub fn on_path(&self, quantity: Quantity, factors: Factors) -> Self {
        match quantity {
            Quantity::Temperature | Quantity::Volume => *self,
            Quantity::WallPressure => self.changed(Factors {
                volume: 1.0,
                ..factors
            }),
            _ => self.changed(factors),
        }
    }
}
