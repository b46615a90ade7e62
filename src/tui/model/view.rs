//! The register of views and panels.

use crate::text::choice::names;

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

names! {
    View, typed as "view" {
        Solve: "solve" | "1",
        Compare: "compare" | "2",
        Curves: "curves" | "3",
        Isotherm: "isotherm" | "4",
        Map: "map" | "5",
        Heat: "heat" | "6",
    }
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
