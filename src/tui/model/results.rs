//! What the jobs have delivered, and which request each result answers.

use std::collections::HashMap;

use crate::diagrams::curves::Curves;
use crate::error::Error;
use crate::question::work::{Details, Request, Slot};
use crate::schemes::compare::Comparison;
use crate::schemes::precision::Trial;
use crate::schemes::solve::Solution;
use crate::thermodynamics::curves::PathCurves;
use crate::thermodynamics::path::Along;

#[derive(Clone, Debug, Default)]
pub struct Results {
    pub solution: Option<Solution>,
    /// Of one of the solution's equilibria. They follow it a moment later.
    pub details: Option<Details>,
    pub overlays: Vec<Solution>,
    pub comparison: Option<Comparison>,
    pub trials: Vec<Trial>,
    /// The current fluid's, then those of the pins and the perfect gas.
    pub curves: Vec<Curves>,

    /// The current sphere's, then those of the pins.
    pub paths: HashMap<Along, Vec<PathCurves>>,
    /// The request that each slot's result belongs to.
    pub shown: HashMap<Slot, Request>,
    /// The last request to end in each slot, well or not.
    pub ended: HashMap<Slot, Request>,
    pub failures: HashMap<Slot, (Request, Error)>,
}
