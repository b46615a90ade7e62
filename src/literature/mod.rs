//! Cases and values from the papers.

pub mod check;
pub mod presets;
pub mod published;
mod responses;
