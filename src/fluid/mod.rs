//! Equations of state, phase equilibrium, and real gases in real units. Nothing here knows of gravity.

mod branch;
mod equation;
pub mod gas;
mod model;
mod models;
mod phases;
pub mod roughness;
mod state;

pub use branch::{Branch, Phase, Point};
pub use model::Model;
pub use phases::{CriticalPoint, PhasePair, Phases};
pub use state::{COLDEST, Fluid, LEAST_BETA, MOST_BETA, Rates, State, TOO_DILUTE};
