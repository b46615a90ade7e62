//! What an equation of state must say about itself.

use crate::numerics::series::Real;

/// The repulsive part of an equation of state, p = ξZ − αξ². All else is derived from it.
///
/// Its argument is the crowding x = y/(1 − y), with y = βξ, which keeps its digits near close packing.
pub trait EquationOfState {
    /// The name in files and on the command line, then any aliases.
    const NAMES: &[&str];
    const TITLE: &str;
    /// `None` for molecules without size or attraction.
    const CRITICAL: Option<Critical>;
    /// The greatest y at which the equation describes a real fluid.
    const TRUSTED_PACKING: f64 = 1.0;

    /// Z.
    fn compressibility<T: Real>(crowding: T) -> T;

    /// d(ξZ)/dξ.
    fn stiffness<T: Real>(crowding: T) -> T;

    /// The entropy s + ln(ξ/(1 − y)).
    fn excess_entropy(crowding: f64) -> f64;
}

/// Where stiffness/y is least. It is stated to the last digit, because saturation near it is that sensitive.
#[derive(Clone, Copy, Debug)]
pub struct Critical {
    pub packing: f64,
    /// α/β at the critical temperature, which is half of that least value.
    pub attraction: f64,
}
