//! The charts along a path, and the quantities on their axes.

use std::str::FromStr;

use crate::error::Error;
use crate::fluid::Model;
use crate::sphere::held::Held;
use crate::stated::quantity::{Quantity, Reach};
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
    /// Any quantity of an equilibrium, against the temperature or the volume.
    Of(Quantity, Along),
}

impl Chart {
    /// Those that a key steps through.
    pub const ALL: [Self; 6] = [
        Self::Caloric,
        Self::Entropy,
        Self::HeatCapacity,
        Self::Pressure,
        Self::InverseTemperature,
        Self::Of(Quantity::Interface, Along::Temperature),
    ];

    /// Every chart of one path, with its usual one first.
    pub fn of(along: Along) -> Vec<Self> {
        let mut all = Vec::from(Self::ALL);
        all.retain(|chart| chart.along() == along && !matches!(chart, Self::Of(..)));
        let of_whole = [
            Quantity::TotalEnergy,
            Quantity::Entropy,
            Quantity::GibbsEnergy,
            Quantity::WallPressure,
        ];
        let quantities = (Quantity::of_equilibria(Reach::Lists))
            .chain(of_whole)
            .chain(Quantity::of_responses());
        for quantity in quantities {
            if all.iter().all(|chart| chart.names()[0] != quantity.name()) {
                all.push(Self::Of(quantity, along));
            }
        }
        all
    }

    /// The same quantity along the other path, or else that path's usual chart.
    pub fn along_other_path(self) -> Self {
        let other = match self.along() {
            Along::Temperature => Along::Volume,
            Along::Volume => Along::Temperature,
        };
        let all = Self::of(other);
        let same = all.iter().find(|chart| chart.axes()[1] == self.axes()[1]);
        *same.unwrap_or(&all[0])
    }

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
            Self::Of(_, along) => along,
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
            Self::Of(quantity, along) => [Held::Temperature.control(along), quantity],
        }
    }

    /// The chart of a path with this name, or else its first.
    pub fn of_path(along: Along, name: Option<&str>) -> Result<Self, Error> {
        let own = Self::of(along);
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
        let all = [&Self::ALL[..], &Self::of(Along::Temperature)].concat();
        pick("quantity", name, all, |chart| chart.names())
    }
}
