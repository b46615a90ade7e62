//! The one place that picks the solver for what is held fixed.

use std::cell::RefCell;

use super::critical_mass::critical_mass;
use super::fixed_energy::insulated;
use super::fixed_pressure::under_pressure;
use super::wall_density::with_wall_density;
use crate::error::Error;
use crate::schemes::observer::{Observer, Silent};
use crate::schemes::options::Options;
use crate::schemes::solve::{Plan, Solution};
use crate::search::memory::Memories;
use crate::sphere::case::Case;
use crate::sphere::whole::Fixed;
use crate::stated::scenario::Scenario;

thread_local! {
    static MEMORIES: RefCell<Memories> = RefCell::default();
}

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
        Some(Fixed::WallDensity(density)) => with_wall_density(case, density, options, observer),
        None => {
            let plan = Plan::with_memory(case, memories.of(case.medium()), observer)?;
            Ok(plan.solve(options, observer)?)
        }
    }
}

/// The equilibria of a sphere as it was stated, checked against that statement. The surveys of this
/// thread's earlier spheres save time, and change no digit.
pub fn solve_stated(scenario: &Scenario, options: &Options) -> Result<Solution, Error> {
    let (case, fixed) = (&scenario.case, scenario.fixed_value());
    let solution = MEMORIES
        .with_borrow_mut(|memories| solve_holding(case, fixed, options, memories, &Silent))?;
    solution.check_against(scenario)?;
    Ok(solution)
}

/// Over the case's mass, under this pressure if there is one. `None` if it has no critical mass, or if
/// the search for that fails.
pub fn critical_mass_under(case: &Case, pressure: Option<f64>) -> Option<f64> {
    MEMORIES.with_borrow_mut(|memories| critical_mass(case, pressure?, memories).ok()?)
}

impl Solution {
    pub(crate) fn critical_mass(&self, scenario: &Scenario) -> Option<f64> {
        critical_mass_under(
            &self.case,
            self.outside_pressure(scenario, self.selected(scenario)),
        )
    }
}
