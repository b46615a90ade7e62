//! Numbers, names and units as people type and read them.

pub mod choice;
pub mod compound_unit;
pub mod number;
pub mod spelling;
pub mod sweep;
pub mod units;
