//! The perfect gas: Z = 1.

use crate::fluid::equation::{Critical, EquationOfState};
use crate::numerics::series::Real;

pub struct Perfect;

impl EquationOfState for Perfect {
    const NAMES: &[&str] = &["perfect", "perfect-gas", "ideal"];
    const TITLE: &str = "perfect gas";
    const CRITICAL: Option<Critical> = None;

    fn compressibility<T: Real>(crowding: T) -> T {
        crowding * 0.0 + 1.0
    }

    fn stiffness<T: Real>(crowding: T) -> T {
        Self::compressibility(crowding)
    }

    fn excess_entropy(_: f64) -> f64 {
        0.0
    }
}
