//! Each result as JSON, CSV and text. The names here are a contract with users' scripts.

pub mod batch;
pub mod comparison;
pub mod convergence;
mod curve_data;
pub mod curves;
pub mod equilibrium;
pub mod fields;
pub mod fit;
mod listing;
pub mod map;
pub mod of_cases;
pub mod path;
pub mod phases;
pub mod report;
pub mod saturation;
pub mod si;
pub mod solution;
pub mod verification;
