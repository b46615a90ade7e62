//! Fits a sphere to measurements.
//!
//! Read in this order:
//!
//! 1. `measurements`, which `table` reads from a file, and `observation`, which turns them into
//!    each `point` with the help of their `settings`: the distance, the beam and so on.
//! 2. `name`: everything that can be given, fitted or derived. `scaling` says how these depend on each
//!    other, and `unknowns` picks those that are fitted.
//! 3. `model`: from their values to the predicted points, by way of `radial` and `beam`.
//! 4. `starts`, `minimum` and `uncertainty`: the scan, the least squares and the errors.
//! 5. `problem` puts these together. Its result is in `fitted`, which `words` and `figure` show.

mod beam;
mod case;
#[cfg(feature = "cli")]
pub mod figure;
pub mod fitted;
pub mod measurements;
mod minimum;
mod model;
pub mod name;
pub mod observation;
pub mod point;
pub mod problem;
mod radial;
mod scaling;
pub mod settings;
pub mod shown;
mod starts;
#[cfg(feature = "cli")]
pub mod table;
mod uncertainty;
mod unknowns;
pub mod words;
