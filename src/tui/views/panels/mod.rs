//! The panels that the views are laid out from.

pub mod checks;
pub mod curve;
pub mod details;
pub mod deviations;
pub mod equilibria;
pub mod figures;
pub mod list;
pub mod log;
pub mod parameters;
mod saturation;
pub mod schemes;
pub mod sidebar;
mod sphere;
