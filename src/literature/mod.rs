//! Cases and values from the papers.

pub mod presets;
pub mod published;
