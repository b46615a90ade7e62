//! What is held fixed, which decides what is stable.

use super::equilibrium::{Equilibrium, Stability};
use super::oscillation::Wall;
use super::response::Response;
use crate::fluid::Fluid;
use crate::text::choice::names;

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
        ["in a heat bath", "insulated", "at fixed pressure"][self as usize]
    }

    pub fn meaning(self) -> &'static str {
        match self {
            Self::Temperature => {
                "The sphere has a rigid wall, and a heat bath keeps its temperature."
            }
            Self::Energy => "The sphere has a rigid wall, and is insulated, so no heat passes.",
            Self::Pressure => {
                "An outside pressure holds the sphere, as it does a cloud. Its wall can move."
            }
        }
    }

    /// As it is while the sphere oscillates.
    pub fn wall(self) -> Wall {
        match self {
            Self::Temperature | Self::Energy => Wall::Rigid,
            Self::Pressure => Wall::Free,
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

    /// Of an equilibrium that was ranked in a heat bath. Its rivals at a fixed energy or pressure
    /// belong to other cases, so it is not ranked among those.
    pub fn standing_of(self, found: &Equilibrium) -> Standing {
        // Insulation removes one unstable mode at most, and a moving wall removes none.
        match (self, found.unstable_modes) {
            (Self::Temperature, _) => Standing::of_ranked(found),
            (Self::Energy, 2..) | (Self::Pressure, 1..) => Standing::Unstable,
            (_, in_bath) => {
                Standing::with_modes(self.unstable_modes(in_bath, found.kept_response()))
            }
        }
    }
}

/// The verdict on an equilibrium, which every table, figure and screen shows. From the most stable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    /// A mode is neutral within its error. It comes first, so that a step from here to another point
    /// takes that one's standing.
    Undecided,
    Stable,
    /// It has no unstable mode. Its rivals are not known, or nothing resists its collapse.
    Unranked,
    Metastable,
    Unstable,
}

impl Standing {
    /// Where nothing resists collapse, no equilibrium is the best state, and none is a rival worth naming.
    pub fn of_stability(stability: Stability, fluid: &Fluid) -> Self {
        match stability {
            Stability::Stable => Self::Stable,
            Stability::Metastable if !fluid.resists_collapse() => Self::Unranked,
            Stability::Metastable => Self::Metastable,
            Stability::Unstable => Self::Unstable,
        }
    }

    /// Among the rivals that it was ranked with. At a transition, two are stable.
    pub fn of_ranked(found: &Equilibrium) -> Self {
        match found.coexists {
            true => Self::Stable,
            false => Self::of_stability(found.stability, &found.profile.fluid()),
        }
    }

    pub const ALL: [Self; 5] = [
        Self::Stable,
        Self::Unranked,
        Self::Metastable,
        Self::Unstable,
        Self::Undecided,
    ];

    pub fn with_modes(unstable_modes: Option<usize>) -> Self {
        match unstable_modes {
            Some(0) => Self::Unranked,
            Some(_) => Self::Unstable,
            None => Self::Undecided,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Undecided => "undecided",
            Self::Unranked => "locally stable",
            _ => self.drawn_as().name(),
        }
    }

    pub fn meaning(self) -> &'static str {
        match self {
            Self::Stable => {
                "It survives any disturbance, since no other state has a lower free energy."
            }
            Self::Metastable => {
                "It survives small disturbances, but another state has a lower free energy."
            }
            Self::Unranked => {
                "It survives small disturbances. A large one makes a perfect gas collapse. For other fluids, the Heat view tells whether it is also the best state."
            }
            Self::Unstable => "The least disturbance makes it collapse or spread out.",
            Self::Undecided => {
                "It is on the edge of stability, within the error, or the fluid's own heat capacity is negative."
            }
        }
    }

    /// No chart has both a stable and an unranked line.
    pub fn drawn_as(self) -> Stability {
        match self {
            Self::Stable | Self::Unranked => Stability::Stable,
            Self::Metastable | Self::Undecided => Stability::Metastable,
            Self::Unstable => Stability::Unstable,
        }
    }
}
