//! What a chart of spheres of every size has along its x axis: the mass, the radius or N.

use crate::sphere::case::Factors;
use crate::stated::quantity::Quantity;
use crate::stated::units::{Measure, Units};
use crate::text::choice::names;

/// What tells a sphere's size. In pure numbers it is always N.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Size {
    #[default]
    Mass,
    Radius,
    N,
}

names!(Size, typed as "quantity" { Mass: "mass", Radius: "radius", N: "N" });

impl Size {
    pub const ALL: [Self; 3] = [Self::Mass, Self::Radius, Self::N];

    pub fn word(self, units: &Units) -> &'static str {
        self.quantity(units).map_or("gravity", |_| self.name())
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
}
