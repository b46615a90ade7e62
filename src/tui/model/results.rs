//! What the jobs have delivered, and which request each result answers.

use std::collections::HashMap;

use crate::error::Error;
use crate::question::work::{Answer, Request, Slot};

#[derive(Clone, Debug, Default)]
pub struct Results {
    pub answer: Answer,
    /// The request that each slot's result belongs to.
    pub shown: HashMap<Slot, Request>,
    /// The last request to end in each slot, well or not.
    pub ended: HashMap<Slot, Request>,
    pub failures: HashMap<Slot, (Request, Error)>,
}
