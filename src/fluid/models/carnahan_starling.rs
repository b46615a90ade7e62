//! Carnahan and Starling's hard spheres: Z = (1 + y + y² − y³)/(1 − y)³.

use crate::fluid::equation::{Critical, EquationOfState};
use crate::numerics::series::Real;

pub struct CarnahanStarling;

impl EquationOfState for CarnahanStarling {
    const NAMES: &[&str] = &["carnahan-starling", "cs"];
    const TITLE: &str = "Carnahan–Starling";
    const CRITICAL: Option<Critical> = Some(Critical {
        packing: 0.13044388419245395,
        attraction: 10.601227057922799,
    });
    /// Hard spheres freeze here.
    const TRUSTED_PACKING: f64 = 0.49;

    fn compressibility<T: Real>(x: T) -> T {
        ((x * 2.0 + 6.0) * x + 4.0) * x + 1.0
    }

    fn stiffness<T: Real>(x: T) -> T {
        (((x * 6.0 + 20.0) * x + 22.0) * x + 8.0) * x + 1.0
    }

    fn excess_entropy(x: f64) -> f64 {
        x.ln_1p() - x * (4.0 + x)
    }
}
