//! Each result as JSON, CSV and text. The names here are a contract with users' scripts.

pub mod batch;
pub mod comparison;
pub mod curves;
pub mod map;
pub mod report;
pub mod saturation;
pub mod solution;
pub mod verification;
