//! What an equilibrium is: its case, its profile and its energies. Nothing here finds one.

pub mod background;
pub mod case;
pub mod deviation;
mod elements;
pub mod energies;
pub mod equilibrium;
pub mod error_budget;
pub mod heat_bath;
pub mod held;
pub mod identities;
pub mod medium;
pub mod observed;
pub mod oscillation;
pub mod profile;
pub mod ranking;
pub mod response;
mod response_values;
pub mod shared_rounding;
pub mod weightless;
pub mod whole;
