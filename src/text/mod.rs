//! Numbers, names and units as people type and read them.

pub mod bound;
pub mod choice;
pub mod number;
pub mod quantity;
pub mod spelling;
pub mod sweep;
pub mod unit_symbols;
pub mod units;
