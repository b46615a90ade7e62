//! The one place that picks the solver for what is held fixed.

use super::fixed_energy::insulated;
use super::fixed_pressure::under_pressure;
use crate::error::Error;
use crate::schemes::observer::Observer;
use crate::schemes::options::Options;
use crate::schemes::solve::{Plan, Solution};
use crate::search::memory::Memories;
use crate::sphere::case::Case;
use crate::sphere::whole::Fixed;

/// Every equilibrium of the case's sphere. `memories` saves time, and changes nothing else.
pub fn solve_holding(
    case: &Case,
    fixed: Option<Fixed>,
    options: &Options,
    memories: &mut Memories,
    observer: &dyn Observer,
) -> Result<Solution, Error> {
    match fixed {
        Some(Fixed::Energy(energy)) => insulated(case, energy, options, observer),
        Some(Fixed::Pressure(pressure)) => {
            under_pressure(case, pressure, options, memories, observer)
        }
        None => {
            let plan = Plan::with_memory(case, memories.of(case.fluid), observer)?;
            Ok(plan.solve(options, observer)?)
        }
    }
}
