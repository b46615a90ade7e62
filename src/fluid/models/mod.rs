//! A file for each equation of state.

pub mod carnahan_starling;
pub mod perfect;
#[cfg(test)]
pub mod trial;
pub mod van_der_waals;
