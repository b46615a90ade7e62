//! What can be read off a point of a path, and which readings make a chart.

use std::str::FromStr;

use crate::error::Error;
use crate::sphere::units::{Units, Variable};
use crate::text::choice::pick;
use crate::thermodynamics::path::Along;
use crate::thermodynamics::point::PathPoint;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
    Temperature,
    Volume,
    Energy,
    Entropy,
    Pressure,
    HeatCapacity,
    BulkModulus,
    CentralDensity,
}

impl Reading {
    /// What the path changes.
    pub fn changed(along: Along) -> Self {
        match along {
            Along::Temperature => Self::Temperature,
            Along::Volume => Self::Volume,
        }
    }

    /// What turns back at the path's turns.
    pub fn turning(along: Along) -> Self {
        match along {
            Along::Temperature => Self::Energy,
            Along::Volume => Self::Pressure,
        }
    }

    /// The name in output.
    pub fn name(self) -> &'static str {
        match self {
            Self::Temperature => "temperature",
            Self::Volume => "volume",
            Self::Energy => "total_energy",
            Self::Entropy => "entropy",
            Self::Pressure => "pressure",
            Self::HeatCapacity => "heat_capacity",
            Self::BulkModulus => "bulk_modulus",
            Self::CentralDensity => "xi_centre",
        }
    }

    pub fn variable(self) -> Variable {
        match self {
            Self::Temperature => Variable::Temperature,
            Self::Volume => Variable::SphereVolume,
            Self::Energy => Variable::TotalEnergy,
            Self::Entropy => Variable::TotalEntropy,
            Self::Pressure => Variable::WallPressure,
            Self::HeatCapacity => Variable::HeatCapacity,
            Self::BulkModulus => Variable::BulkModulus,
            Self::CentralDensity => Variable::Density,
        }
    }

    /// `units` are those of the path's own case. `None` where it is infinite.
    pub fn of(self, at: &PathPoint, units: &Units) -> Option<f64> {
        let value = match self {
            Self::Temperature => at.temperature,
            Self::Volume => at.volume,
            Self::Energy => at.total_energy,
            Self::Entropy => at.entropy,
            Self::Pressure => at.pressure,
            Self::HeatCapacity => at.response.heat_capacity?.value,
            Self::BulkModulus => at.response.bulk_modulus?.value,
            Self::CentralDensity => at.state.xi_centre,
        };
        let variable = self.variable();
        Some(value * units.on_path(variable, at.factors()).of(variable).factor)
    }

    /// Such as "T = 4.5 K".
    pub fn equation(self, at: &PathPoint, units: &Units, digits: usize) -> String {
        let measure = units.of(self.variable());
        measure.equation(
            self.of(at, units).unwrap_or(f64::NAN) / measure.factor,
            digits,
        )
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Chart {
    #[default]
    Caloric,
    Entropy,
    HeatCapacity,
    Pressure,
}

impl Chart {
    pub const ALL: [Self; 4] = [
        Self::Caloric,
        Self::Entropy,
        Self::HeatCapacity,
        Self::Pressure,
    ];

    /// The name on the command line, then the words.
    pub fn names(self) -> [&'static str; 2] {
        match self {
            Self::Caloric => ["temperature", "caloric curve"],
            Self::Entropy => ["entropy", "entropy"],
            Self::HeatCapacity => ["heat_capacity", "heat capacity"],
            Self::Pressure => ["pressure", "wall pressure"],
        }
    }

    pub fn along(self) -> Along {
        match self {
            Self::Pressure => Along::Volume,
            _ => Along::Temperature,
        }
    }

    /// Across, then up.
    pub fn axes(self) -> [Reading; 2] {
        match self {
            Self::Caloric => [Reading::Energy, Reading::Temperature],
            Self::Entropy => [Reading::Energy, Reading::Entropy],
            Self::HeatCapacity => [Reading::Temperature, Reading::HeatCapacity],
            Self::Pressure => [Reading::Volume, Reading::Pressure],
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
