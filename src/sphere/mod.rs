//! What an equilibrium is: its case, its profile and its energies. Nothing here finds one.

pub mod case;
pub mod deviation;
mod elements;
pub mod energies;
pub mod equilibrium;
pub mod heat_bath;
pub mod identities;
pub mod oscillation;
pub mod physical;
pub mod profile;
pub mod ranking;
pub mod response;
mod saturation_error;
pub mod weightless;
