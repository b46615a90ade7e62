//! Equations of state, phase equilibrium, and real gases in real units. Nothing here knows of gravity.

mod branch;
mod carnahan_starling;
mod compound_unit;
mod equation;
pub mod gas;
mod model;
mod perfect;
mod phases;
pub mod roughness;
mod state;
pub mod units;
mod van_der_waals;

pub use branch::{Branch, Phase, Point};
pub use model::Model;
pub use phases::{CriticalPoint, PhasePair, Phases};
pub use state::{COLDEST, Fluid, LEAST_BETA, MOST_BETA, Rates, State, TOO_DILUTE};
