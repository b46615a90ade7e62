//! A table, as spreadsheets, R, NumPy, pandas, astropy and Fortran write it.
//!
//! The reader knows nothing of spheres. Its caller says which columns it wants, in `wanted`.
//! `detection` then finds the `header` and the `layout`, and `rows` gives one `record` at a time.
//!
//! One rule holds throughout: a column with any sign of a unit is never read in SI units by
//! default. `unit_lines` reads the units that it can place, and `unit_signs` heeds the others,
//! which `unit_words` finds.

mod cells;
mod column;
mod column_unit;
mod detection;
mod header;
mod layout;
mod lines;
mod record;
mod rows;
#[cfg(test)]
mod tests;
mod unit_lines;
mod unit_signs;
mod unit_words;
mod wanted;

pub use column::{Column, Content};
pub use header::{Header, name_and_unit};
#[cfg(feature = "python")]
pub use layout::is_missing;
pub use record::Record;
pub use rows::Table;
pub use wanted::Wanted;
