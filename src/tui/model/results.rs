//! What the jobs have delivered, and which request each result answers.

use std::collections::HashMap;

use crate::diagrams::curves::{CurvePoint, Curves};
use crate::error::Error;
use crate::schemes::compare::Comparison;
use crate::schemes::precision::Trial;
use crate::schemes::solve::Solution;
use crate::sphere::equilibrium::{Equilibrium, Kind};
use crate::sphere::oscillation::Spectrum;
use crate::tui::work::{Request, Slot};

#[derive(Clone, Debug, Default)]
pub struct Results {
    pub solution: Option<Solution>,
    /// Of the solution's equilibria. They follow it a moment later.
    pub spectra: Vec<Option<Spectrum>>,
    pub overlays: Vec<Solution>,
    pub comparison: Option<Comparison>,
    pub trials: Vec<Trial>,
    /// The current fluid's, then those of the pins and the perfect gas.
    pub curves: Vec<Curves>,
    /// The current fluid's curves end to end, as the cursor walks them.
    pub curve_points: Vec<CurvePoint>,
    /// The request that each slot's result belongs to.
    pub shown: HashMap<Slot, Request>,
    /// The last request to end in each slot, well or not.
    pub ended: HashMap<Slot, Request>,
    pub failures: HashMap<Slot, (Request, Error)>,
}

/// Remembers an equilibrium, so that the selection stays on it as the case changes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Choice {
    pub kind: Kind,
    pub unstable_modes: usize,
    pub xi_centre: f64,
}

impl From<&Equilibrium> for Choice {
    fn from(found: &Equilibrium) -> Self {
        Self {
            kind: found.kind,
            unstable_modes: found.unstable_modes,
            xi_centre: found.centre.xi,
        }
    }
}

/// The index of the equilibrium most like the choice or, without one, of that which nature picks.
pub fn selected(solution: &Solution, choice: Option<Choice>) -> usize {
    let Some(choice) = choice else {
        return solution.favoured();
    };
    let distance = |found: &Equilibrium| {
        let unlike = u8::from(found.kind != choice.kind)
            + u8::from(found.unstable_modes != choice.unstable_modes);
        (unlike, (found.centre.xi / choice.xi_centre).ln().abs())
    };
    let numbered = solution.equilibria.iter().map(distance).enumerate();
    numbered
        .min_by(|(_, a), (_, b)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)))
        .map_or(0, |(index, _)| index)
}
