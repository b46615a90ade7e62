//! What a chart of spheres of every size has along its x axis: the mass, the radius or N.

use crate::diagrams::curves::Curves;
use crate::sphere::case::Factors;
use crate::stated::quantity::Quantity;
use crate::stated::units::{Measure, Units};
use crate::text::choice::names;

/// What tells a sphere's size. In pure numbers it is always N.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Size {
    Mass,
    Radius,
    N,
}

names!(Size, typed as "x axis" { Mass: "mass", Radius: "radius", N: "N" });

impl Size {
    pub const ALL: [Self; 3] = [Self::Mass, Self::Radius, Self::N];
    pub const USUAL_ON_CURVES: Self = Self::Radius;
    pub const USUAL_ON_PHASES: Self = Self::Mass;

    pub fn word(self, units: &Units) -> &'static str {
        match self.quantity(units) {
            None => "gravity",
            Some((Quantity::Radius, _)) => "the sphere's radius",
            Some(_) => "mass",
        }
    }

    /// The N of the sphere that has this size at this temperature.
    pub fn n_of(self, size: f64, temperature: f64, units: &Units) -> f64 {
        let power = match self.quantity(units) {
            None => 1.0,
            Some((Quantity::Radius, _)) => 2.0,
            Some(_) => 2.0 / 3.0,
        };
        (size / self.at(temperature, 1.0, units)).powf(power)
    }

    /// With its symbol.
    pub(super) fn quantity(self, units: &Units) -> Option<(Quantity, &'static str)> {
        match (self, units.physical) {
            (Self::N, _) | (_, None) => None,
            (Self::Mass, _) => Some((Quantity::EnclosedMass, "m")),
            (Self::Radius, _) => Some((Quantity::Radius, "a")),
        }
    }

    pub fn measure(self, units: &Units) -> Measure {
        let (unit, symbol) = (self.quantity(units))
            .map_or(("", "N"), |(own, symbol)| (units.along_n(own).unit, symbol));
        Measure {
            symbol,
            unit,
            factor: 1.0,
        }
    }

    /// Of the sphere that has this N at this temperature.
    pub fn at(self, temperature: f64, n: f64, units: &Units) -> f64 {
        let heated = units.changed(Factors {
            temperature,
            volume: 1.0,
        });
        (self.quantity(units)).map_or(n, |(own, _)| Units { n, ..heated }.factor(own))
    }

    /// At a place on these curves. Under a pressure it is always the mass.
    pub fn on(self, curves: &Curves, place: f64, units: &Units) -> f64 {
        match (curves.pressed, units.physical) {
            (None, _) => self.at(1.0, place, units),
            (Some(pressed), None) => pressed.mass_at(place),
            (Some(_), Some(_)) => Self::Mass.at(1.0, place, units),
        }
    }

    /// Of what `on` gives, and the word for it.
    pub fn measure_on(self, curves: &Curves, units: &Units) -> (Measure, &'static str) {
        let own = match (curves.pressed, units.physical) {
            (None, None) => Self::N,
            (None, Some(_)) => self,
            (Some(_), _) => Self::Mass,
        };
        let mut measure = own.measure(units);
        if curves.pressed.is_some() && units.physical.is_none() {
            measure.symbol = "m/m_0";
        }
        (measure, own.name())
    }
}
