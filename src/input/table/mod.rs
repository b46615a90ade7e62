//! A table of cases, as spreadsheets, R, NumPy, pandas, astropy and Fortran write it.

mod cells;
mod detection;
mod header;
mod layout;
mod lines;
mod rows;
#[cfg(test)]
mod tests;

pub use header::{Defaults, Header};
pub use rows::{Row, Table};
#[cfg(feature = "python")]
pub use {header::CASE_KEYS, layout::is_missing};
