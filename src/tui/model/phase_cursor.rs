//! Where the cursor stands on the phase diagram.

use super::state::State;
use crate::diagrams::phases::PhaseDiagram;
use crate::figures::phases::{Shown, Spot};
use crate::question::work::Slot;

impl State {
    /// `None` until that of the present fluid has been found.
    pub fn phase_diagram(&self) -> Option<&PhaseDiagram> {
        (self.results.answer.phases.as_ref()).filter(|_| !self.is_stale(Slot::Phases))
    }

    pub fn shown_phases(&self) -> Option<Shown<'_>> {
        Some(Shown {
            diagram: self.phase_diagram()?,
            size: self.size_across(),
            units: self.units(),
        })
    }

    /// It starts at the case itself, or at the greatest N that the diagram has.
    pub fn spot(&self) -> Option<Spot> {
        let own = Spot {
            temperature: 1.0,
            n: self.scenario.case.n.min(self.phase_diagram()?.max_n),
        };
        Some(self.display.phase_cursor.unwrap_or(own))
    }
}
