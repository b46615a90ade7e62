//! Equations of state, phase equilibrium, and real gases. Nothing here knows of gravity, and
//! nothing elsewhere knows any model's formula. Start at `helmholtz`.

mod branch;
mod coexistence;
mod coordinate;
mod critical;
pub mod formula;
pub mod gas;
mod helmholtz;
mod log_density;
mod model;
mod models;
mod parameters;
mod phases;
pub mod roughness;
mod soundness;
mod state;
mod substance;
#[cfg(test)]
mod tests;

pub use branch::{Branch, Phase, Point, ROUNDING_IN_STATE};
pub use helmholtz::{Caloric, Description, KINETIC_ENERGY, ModelParameter, Size, Use, Values};
pub(crate) use log_density::log_density_from;
pub use log_density::{AboveDatum, AboveMean, LogDensity};
pub use models::Model;
pub use parameters::{COLDEST, Fluid};
pub use phases::{CriticalPoint, PhasePair, Phases};
pub use state::{AroundMean, Rates, State};
pub use substance::{ParameterValue, ParameterValues, Substance};
