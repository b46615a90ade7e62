//! The register of views and panels.

use std::str::FromStr;

use crate::error::Error;
use crate::text::choice::pick;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum View {
    #[default]
    Solve,
    Compare,
    Curves,
    Isotherm,
    Map,
    Heat,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Panel {
    #[default]
    Parameters,
    Chart,
    Equilibria,
    Log,
}

impl View {
    pub const ALL: [Self; 6] = [
        Self::Solve,
        Self::Compare,
        Self::Curves,
        Self::Isotherm,
        Self::Map,
        Self::Heat,
    ];

    pub fn title(self) -> &'static str {
        ["Solve", "Compare", "Curves", "Isotherm", "Map", "Heat"][self as usize]
    }

    pub fn name(self) -> &'static str {
        ["solve", "compare", "curves", "isotherm", "map", "heat"][self as usize]
    }

    /// The panels that can have the keys, the usual one first.
    pub fn panels(self) -> &'static [Panel] {
        match self {
            Self::Solve => &[
                Panel::Parameters,
                Panel::Chart,
                Panel::Equilibria,
                Panel::Log,
            ],
            Self::Compare => &[Panel::Equilibria, Panel::Chart],
            Self::Isotherm => &[Panel::Parameters, Panel::Chart],
            Self::Curves | Self::Map | Self::Heat => &[Panel::Chart],
        }
    }
}

impl FromStr for View {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        pick("view", name, Self::ALL, |view| {
            [view.name(), ["1", "2", "3", "4", "5", "6"][*view as usize]]
        })
    }
}
