//! All the equilibria of a fluid at once: their curves against N, and the map over α and β.

pub mod bifurcation;
pub mod curves;
pub mod map;
pub mod under_pressure;
