//! Which equilibrium nature picks, whatever is held fixed.
//!
//! Each thing that can be held fixed has its own potential and its own count of unstable modes. An
//! equilibrium with such a mode is unstable. Of the others, the one with the lowest potential is
//! stable, and the rest are metastable. Two potentials tie if they differ by less than their errors.
//!
//! [`rank`] applies that to a list of equilibria, and [`Rivals`] to whole curves of them.

mod curves;
mod list;

pub use curves::{Crossing, Potential, Rivals};
pub use list::{Contender, are_tied, rank};
