//! What is held fixed, which decides what is stable.

use crate::diagrams::curves::Landmark;
use crate::figures::figure::{Ink, Stroke};
use crate::sphere::equilibrium::Stability;
use crate::sphere::quantity::Quantity;
use crate::sphere::response::Response;
use crate::text::choice::names;
use crate::thermodynamics::curves::{PathCurves, PathTransition};
use crate::thermodynamics::path::Along;
use crate::thermodynamics::point::PathPoint;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Held {
    /// And the volume.
    #[default]
    Temperature,
    /// And the volume.
    Energy,
    /// At the wall, and the temperature.
    Pressure,
}

/// From the most stable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    Stable,
    /// It has no unstable mode, and its rivals are not on the path.
    Unranked,
    Metastable,
    Unstable,
}

impl From<Stability> for Standing {
    fn from(stability: Stability) -> Self {
        match stability {
            Stability::Stable => Self::Stable,
            Stability::Metastable => Self::Metastable,
            Stability::Unstable => Self::Unstable,
        }
    }
}

impl Standing {
    pub const ALL: [Self; 4] = [
        Self::Stable,
        Self::Unranked,
        Self::Metastable,
        Self::Unstable,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Unranked => "locally stable",
            _ => self.drawn_as().name(),
        }
    }

    /// No chart has both a stable and an unranked line.
    pub fn drawn_as(self) -> Stability {
        match self {
            Self::Stable | Self::Unranked => Stability::Stable,
            Self::Metastable => Stability::Metastable,
            Self::Unstable => Stability::Unstable,
        }
    }

    pub fn pen(self) -> (Ink, Stroke) {
        (Ink::State(self.drawn_as()), self.drawn_as().into())
    }
}

names! {
    Held, typed as "quantity to hold fixed" {
        Temperature: "temperature" | "bath",
        Energy: "energy" | "insulated",
        Pressure: "pressure" | "piston",
    }
}

impl Held {
    pub const ALL: [Self; 3] = [Self::Temperature, Self::Energy, Self::Pressure];

    pub fn surroundings(self) -> &'static str {
        ["in a heat bath", "insulated", "under a piston"][self as usize]
    }

    /// The same in a word.
    pub fn word(self) -> &'static str {
        ["bath", "insulated", "piston"][self as usize]
    }

    /// The same in a letter.
    pub fn symbol(self) -> &'static str {
        ["T", "E", "P"][self as usize]
    }

    /// Those whose stability changes only at the path's own landmarks.
    pub fn natural_to(along: Along) -> [Self; 2] {
        match along {
            Along::Temperature => [Self::Temperature, Self::Energy],
            Along::Volume => [Self::Temperature, Self::Pressure],
        }
    }

    /// What rival equilibria on this path have in common.
    pub fn control(self, along: Along) -> Quantity {
        match (along, self == Self::natural_to(along)[1]) {
            (Along::Temperature, false) => Quantity::Temperature,
            (Along::Temperature, true) => Quantity::TotalEnergy,
            (Along::Volume, false) => Quantity::Volume,
            (Along::Volume, true) => Quantity::WallPressure,
        }
    }

    /// `in_bath` are the unstable modes at a fixed temperature. `None` where one is neutral within
    /// its error.
    pub fn unstable_modes(self, in_bath: usize, response: &Response) -> Option<usize> {
        match self {
            Self::Temperature => Some(in_bath),
            Self::Energy => response.unstable_modes_fixed_energy,
            Self::Pressure => response.unstable_modes_fixed_pressure,
        }
    }

    pub fn standing_at(self, at: &PathPoint) -> Option<Standing> {
        let ranked = match self {
            Self::Temperature => Some(at.state.stability),
            Self::Energy => at.stability_fixed_energy,
            Self::Pressure => at.stability_fixed_pressure,
        };
        ranked.map(Standing::from).or_else(|| {
            match self.unstable_modes(at.state.unstable_modes, &at.response)? {
                0 => Some(Standing::Unranked),
                _ => Some(Standing::Unstable),
            }
        })
    }

    /// Between two neighbouring points: that of the less stable.
    pub fn standing(self, step: [&PathPoint; 2]) -> Option<Standing> {
        step.into_iter().filter_map(|at| self.standing_at(at)).max()
    }

    pub fn transitions(self, curves: &PathCurves) -> &[PathTransition] {
        match self {
            Self::Temperature => &curves.transitions,
            Self::Energy => &curves.transitions_fixed_energy,
            Self::Pressure => &curves.transitions_fixed_pressure,
        }
    }

    /// Whether a landmark of this path means anything under this condition.
    pub fn heeds(self, landmark: Landmark, along: Along) -> bool {
        match landmark {
            Landmark::Fold | Landmark::Transition => self == Self::Temperature,
            Landmark::TransitionFixedEnergy => self == Self::Energy,
            Landmark::TransitionFixedPressure => self == Self::Pressure,
            Landmark::Turn => self == Self::natural_to(along)[1],
            _ => true,
        }
    }
}
