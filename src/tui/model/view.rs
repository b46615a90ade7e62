//! The register of views and panels.

use crate::text::choice::names;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum View {
    #[default]
    Solve,
    Compare,
    Curves,
    Isotherm,
    Phases,
    Heat,
    Fit,
    /// It shares its key with `Phases`, and is the next chart there.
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

names! {
    View, typed as "view" {
        Solve: "solve" | "1",
        Compare: "compare" | "2",
        Curves: "curves" | "3",
        Isotherm: "isotherm" | "4",
        Phases: "phases" | "5",
        Heat: "heat" | "6",
        Fit: "fit" | "7",
        Map: "map",
    }
}

impl View {
    pub const ALL: [Self; 8] = [
        Self::Solve,
        Self::Compare,
        Self::Curves,
        Self::Isotherm,
        Self::Phases,
        Self::Heat,
        Self::Fit,
        Self::Map,
    ];

    pub fn title(self) -> &'static str {
        [
            "Solve", "Compare", "Curves", "Isotherm", "Phases", "Heat", "Fit", "Map",
        ][self as usize]
    }

    /// The place of its key among the views' keys.
    pub fn tab(self) -> usize {
        match self {
            Self::Map => Self::Phases as usize,
            _ => self as usize,
        }
    }

    /// Whether it is of many spheres, which a sentence above its chart sums up.
    pub fn is_summed_up(self) -> bool {
        matches!(self, Self::Curves | Self::Phases | Self::Heat)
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
            Self::Isotherm | Self::Fit => &[Panel::Parameters, Panel::Chart],
            Self::Curves | Self::Phases | Self::Heat | Self::Map => &[Panel::Chart],
        }
    }
}
