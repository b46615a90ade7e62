//! What an equilibrium is: its case, its profile and its energies. Nothing here finds one.

pub mod case;
pub mod deviation;
mod elements;
pub mod energies;
pub mod equilibrium;
pub mod error_budget;
pub mod heat_bath;
pub mod held;
pub mod identities;
mod observed;
pub mod oscillation;
pub mod physical;
pub mod profile;
pub mod quantity;
pub mod ranking;
pub mod relativity;
pub mod response;
mod response_values;
pub mod scenario;
pub mod shared_rounding;
pub mod size;
pub mod units;
pub mod verification;
pub mod weightless;
pub mod whole;
