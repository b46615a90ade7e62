//! The cases that were, for undo and redo.

use std::collections::VecDeque;

use crate::figures::cases::Choice;
use crate::schemes::options::Options;
use crate::stated::scenario::{Pinned, Scenario};
use crate::stated::units::UnitSystem;

/// A held arrow key makes about 30 steps a second.
const MOST_STEPS: usize = 2000;

/// What undo brings back.
#[derive(Clone, Debug)]
pub struct Moment {
    pub scenario: Scenario,
    pub options: Options,
    pub pins: Vec<Pinned>,
    /// These come back with a case, but a change of them alone is no step.
    pub choice: Option<Choice>,
    pub units: UnitSystem,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Back,
    Forward,
}

#[derive(Clone, Debug, Default)]
pub struct History {
    past: VecDeque<Moment>,
    undone: VecDeque<Moment>,
}

impl History {
    pub fn record(&mut self, before: Moment, now: &Moment) {
        if (before.scenario, before.options, &before.pins) == (now.scenario, now.options, &now.pins)
        {
            return;
        }
        if self.past.len() == MOST_STEPS {
            self.past.pop_front();
        }
        self.past.push_back(before);
        self.undone.clear();
    }

    /// `None` at the end of the history.
    pub fn step(&mut self, direction: Direction, now: Moment) -> Option<Moment> {
        let (from, to) = match direction {
            Direction::Back => (&mut self.past, &mut self.undone),
            Direction::Forward => (&mut self.undone, &mut self.past),
        };
        let moment = from.pop_back()?;
        to.push_back(now);
        Some(moment)
    }
}
