//! A file for each equation of state.

pub mod carnahan_starling;
pub mod perfect;
pub mod van_der_waals;
