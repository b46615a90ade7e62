//! The log-density u, which names a state, and the origins from which it is counted.
//!
//! In a thin gas u = ln ξ, so it stays finite where ξ underflows. In a dense fluid it follows the
//! model's own [coordinate](super::coordinate): for molecules with a size u = ln(ξ/(1 − βξ)), which
//! keeps its digits near close packing, where ξ does not.
//!
//! A small difference keeps its digits only if it is stored as a difference. So each origin has a
//! type of its own, and the compiler keeps them apart. A step in u is a plain `f64`.

/// Defines a value of u that is counted from one origin.
macro_rules! log_density_from {
    ($(#[$origin:meta])* $name:ident) => {
        $(#[$origin])*
        #[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
        pub struct $name(pub f64);

        impl std::ops::Add<f64> for $name {
            type Output = Self;
            fn add(self, step: f64) -> Self {
                Self(self.0 + step)
            }
        }

        impl std::ops::Sub<f64> for $name {
            type Output = Self;
            fn sub(self, step: f64) -> Self {
                Self(self.0 - step)
            }
        }

        impl std::ops::Sub for $name {
            type Output = f64;
            fn sub(self, other: Self) -> f64 {
                self.0 - other.0
            }
        }
    };
}
pub(crate) use log_density_from;

log_density_from! {
    /// u itself.
    LogDensity
}

log_density_from! {
    /// u less that of a [branch's](super::Branch) datum: the saturated liquid, or zero for a gas.
    AboveDatum
}

log_density_from! {
    /// u less that of the mean density, ξ = 1.
    AboveMean
}

impl AboveMean {
    /// The fall in u over which ξ(u) bends. An integrator's step that is longer can fool its error
    /// estimate.
    #[inline(always)]
    pub fn bending_scale(self) -> f64 {
        /// It grows as a thinning gas adds ever less mass. Both numbers were found by trial, on the
        /// tests' random cases.
        const IN_DENSE_FLUID: f64 = 0.8;
        const GROWTH_IN_THIN_GAS: f64 = 0.5;
        IN_DENSE_FLUID + GROWTH_IN_THIN_GAS * (-self.0).max(0.0)
    }
}
