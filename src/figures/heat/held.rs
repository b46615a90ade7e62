//! What the choice of what is held fixed means on a path.

use crate::diagrams::curves::Landmark;
use crate::sphere::held::{Held, Standing};
use crate::stated::quantity::Quantity;
use crate::thermodynamics::curves::{PathCurves, PathTransition};
use crate::thermodynamics::path::Along;
use crate::thermodynamics::point::PathPoint;

impl Held {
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

    pub fn standing_at(self, at: &PathPoint) -> Standing {
        let ranked = match self {
            Self::Temperature => Some(at.state.stability),
            Self::Energy => at.stability_fixed_energy,
            Self::Pressure => at.stability_fixed_pressure,
        };
        let modes = self.unstable_modes(at.state.unstable_modes, &at.response);
        let of_ranked = |stability| Standing::of_stability(stability, &at.case.fluid);
        ranked.map_or(Standing::with_modes(modes), of_ranked)
    }

    /// Between two neighbouring points: that of the less stable.
    pub fn standing(self, [first, second]: [&PathPoint; 2]) -> Standing {
        self.standing_at(first).max(self.standing_at(second))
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
