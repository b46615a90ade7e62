//! The charts along a path, and the quantities on their axes.

use std::str::FromStr;

use crate::error::Error;
use crate::fluid::Model;
use crate::sphere::held::Held;
use crate::stated::quantity::Quantity;
use crate::text::choice::pick;
use crate::thermodynamics::path::Along;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Chart {
    #[default]
    Caloric,
    Entropy,
    HeatCapacity,
    Pressure,
    /// The caloric curve as the literature on fermions draws it.
    InverseTemperature,
}

impl Chart {
    pub const ALL: [Self; 5] = [
        Self::Caloric,
        Self::Entropy,
        Self::HeatCapacity,
        Self::Pressure,
        Self::InverseTemperature,
    ];

    /// The name on the command line, then the words.
    pub fn names(self) -> [&'static str; 2] {
        match self {
            Self::Caloric => [Quantity::Temperature.name(), "caloric curve"],
            _ => self.axes()[1].names(),
        }
    }

    /// The one that is looked at first.
    pub fn usual_for(held: Held, model: Model) -> Self {
        match (held, model) {
            (Held::Pressure, _) => Self::Pressure,
            (_, Model::Fermi) => Self::InverseTemperature,
            _ => Self::Caloric,
        }
    }

    pub fn along(self) -> Along {
        match self {
            Self::Pressure => Along::Volume,
            _ => Along::Temperature,
        }
    }

    /// Across, then up.
    pub fn axes(self) -> [Quantity; 2] {
        match self {
            Self::Caloric => [Quantity::TotalEnergy, Quantity::Temperature],
            Self::Entropy => [Quantity::TotalEnergy, Quantity::Entropy],
            Self::HeatCapacity => [Quantity::Temperature, Quantity::HeatCapacity],
            Self::Pressure => [Quantity::Volume, Quantity::WallPressure],
            Self::InverseTemperature => [Quantity::MinusEnergy, Quantity::InverseTemperature],
        }
    }

    /// The chart of a path with this name, or else its first.
    pub fn of_path(along: Along, name: Option<&str>) -> Result<Self, Error> {
        let own = Self::ALL
            .into_iter()
            .filter(move |chart| chart.along() == along);
        match name {
            Some(name) => pick("quantity", name, own, |chart| chart.names()),
            None => Ok(own.into_iter().next().unwrap_or_default()),
        }
    }
}

impl FromStr for Chart {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        // The dashboard's one `--quantity` knows every pressure as p.
        let name = if name == "p" { "pressure" } else { name };
        pick("quantity", name, Self::ALL, |chart| chart.names())
    }
}
