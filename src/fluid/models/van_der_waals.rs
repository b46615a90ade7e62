//! Van der Waals: Z = 1/(1 − y).

use crate::fluid::equation::{Critical, EquationOfState};
use crate::numerics::series::Real;

pub struct VanDerWaals;

impl EquationOfState for VanDerWaals {
    const NAMES: &[&str] = &["van-der-waals", "vdw"];
    const TITLE: &str = "van der Waals";
    const CRITICAL: Option<Critical> = Some(Critical {
        packing: 1.0 / 3.0,
        attraction: 27.0 / 8.0,
    });

    fn compressibility<T: Real>(crowding: T) -> T {
        crowding + 1.0
    }

    fn stiffness<T: Real>(crowding: T) -> T {
        (crowding + 1.0) * (crowding + 1.0)
    }

    fn excess_entropy(_: f64) -> f64 {
        0.0
    }
}
