//! The points of a curve that are solved for, with their names.

use crate::text::choice::names;

/// A point that was solved for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Landmark {
    /// N_G: the gas's centre is saturated.
    Saturation,
    /// N_M: the gas's centre is on its spinodal.
    Spinodal,
    /// N turns back, and the number of unstable modes changes by one.
    Fold,
    /// The lowest free energy passes to another equilibrium.
    Transition,
    /// The interface is at the wall, or a liquid's wall is on its spinodal.
    Wall,
    /// The energy turns back as one sphere is heated, or the pressure as it is squeezed.
    Turn,
    /// The critical temperature, where a heated sphere changes its kind.
    Critical,
    /// The highest entropy at a fixed energy passes to another equilibrium.
    TransitionFixedEnergy,
    /// The lowest Gibbs energy at a fixed wall pressure passes to another equilibrium.
    TransitionFixedPressure,
}

names! {
    Landmark {
        Saturation: "N_G",
        Spinodal: "N_M",
        Fold: "fold",
        Transition: "transition",
        Wall: "wall",
        Turn: "turn",
        Critical: "Tc",
        TransitionFixedEnergy: "transition_fixed_energy",
        TransitionFixedPressure: "transition_fixed_pressure",
    }
}

impl Landmark {
    /// Each that has a word of its own.
    pub(crate) const NAMED: [Self; 7] = [
        Self::Transition,
        Self::Fold,
        Self::Turn,
        Self::Saturation,
        Self::Spinodal,
        Self::Wall,
        Self::Critical,
    ];

    /// For people. What is held fixed already tells the kinds of transition apart.
    pub(crate) fn word(self) -> &'static str {
        match self {
            Self::Saturation => "saturation",
            Self::Spinodal => "spinodal",
            _ if self.is_transition() => Self::Transition.name(),
            _ => self.name(),
        }
    }

    pub(crate) fn meaning(self) -> &'static str {
        match self {
            Self::Saturation => "The gas at the centre is just dense enough to condense.",
            Self::Spinodal => {
                "The gas at the centre is as dense as a gas can be, so its curve ends."
            }
            Self::Fold => "The curve turns back here: two equilibria merge and vanish.",
            Self::Wall => "The liquid just reaches the wall, or is as thin there as it can be.",
            Self::Turn => "The energy or the pressure turns back here, and the stability changes.",
            Self::Critical => "The critical temperature, above which there is no liquid.",
            _ => "The stable state jumps here from one equilibrium to another.",
        }
    }

    /// Whatever is held fixed.
    pub(crate) fn is_transition(self) -> bool {
        matches!(
            self,
            Self::Transition | Self::TransitionFixedEnergy | Self::TransitionFixedPressure
        )
    }
}
