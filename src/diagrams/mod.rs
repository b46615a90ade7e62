//! All the equilibria of a fluid at once: their curves against N, the phase diagram over the
//! temperature and N, and the map over α and β.

pub mod bifurcation;
pub mod curves;
mod landmark;
pub mod map;
pub mod phases;
pub mod under_pressure;
