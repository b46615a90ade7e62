//! A sphere as its user knows it: as it was stated, in real units, and in words.
//!
//! A `scenario` is a case with its real gas (`physical`) and its `size` as that was typed.
//! `quantity` lists what can be shown of an equilibrium, and `units` scales it.

pub mod physical;
pub mod quantity;
pub mod relativity;
pub mod scenario;
pub mod size;
pub mod units;
pub mod verification;
