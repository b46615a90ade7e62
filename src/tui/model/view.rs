//! The register of views and panels.

use std::str::FromStr;

use crate::error::Error;
use crate::text::choice::pick;
use crate::tui::work::Slot;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum View {
    #[default]
    Solve,
    Compare,
    Curves,
    Isotherm,
    Map,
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
    pub const ALL: [Self; 5] = [
        Self::Solve,
        Self::Compare,
        Self::Curves,
        Self::Isotherm,
        Self::Map,
    ];

    pub fn title(self) -> &'static str {
        ["Solve", "Compare", "Curves", "Isotherm", "Map"][self as usize]
    }

    pub fn name(self) -> &'static str {
        ["solve", "compare", "curves", "isotherm", "map"][self as usize]
    }

    /// The job whose result it shows.
    pub fn slot(self) -> Slot {
        match self {
            Self::Solve | Self::Isotherm => Slot::Solve,
            Self::Compare => Slot::Compare,
            Self::Curves => Slot::Curves,
            Self::Map => Slot::Map,
        }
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
            Self::Curves | Self::Map => &[Panel::Chart],
        }
    }
}

impl FromStr for View {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        pick("view", name, Self::ALL, |view| {
            [view.name(), ["1", "2", "3", "4", "5"][*view as usize]]
        })
    }
}
