//! How a model's coordinate for a state, x = β·exp(u), gives its density y = βξ.
//!
//! In a thin gas x = y. In a dense fluid x must run to infinity while ξ and φ stay smooth functions
//! of ln x, since the search steps evenly in that.

use crate::numerics::gauss::FIVE;
use crate::numerics::real::{Dual, Real};
use crate::numerics::roots::{Bracket, newton};

/// A state's density, in each form that a formula may need.
#[derive(Clone, Copy, Debug)]
pub struct Packing<T> {
    pub x: T,
    pub y: T,
    /// y/x, which is also ξ/exp(u).
    pub ratio: T,
    /// d(ln ξ)/du.
    pub log_slope: T,
}

impl<T: Real> Packing<T> {
    pub fn is_thin(self) -> bool {
        self.x.value() < 1.0
    }

    /// ln(1 − y), for [`FreeVolume`]. The first form keeps its digits in a thin gas, and the second
    /// those of its derivatives near close packing.
    pub fn ln_free_volume(self) -> T {
        if self.is_thin() {
            (-self.y).ln_1p()
        } else {
            self.ratio.ln()
        }
    }

    /// For a derivative with respect to something other than the density.
    pub fn fixed(self) -> Packing<Dual<T>> {
        Packing {
            x: Dual::fixed(self.x),
            y: Dual::fixed(self.y),
            ratio: Dual::fixed(self.ratio),
            log_slope: Dual::fixed(self.log_slope),
        }
    }
}

/// Only [`Coordinate::packing`] is needed. The rest may be replaced by closed forms.
pub trait Coordinate: Copy {
    /// Whether x is infinite at y = 1.
    const HAS_CLOSE_PACKING: bool;

    fn packing<T: Real>(x: T) -> Packing<T>;

    /// The same state, with derivatives with respect to u.
    fn along_isotherm<T: Real>(at: Packing<T>) -> Packing<Dual<T>> {
        Self::packing(Dual::new(at.x, at.x))
    }

    /// y/x at this y.
    fn ratio_at(y: f64) -> f64 {
        /// Far more than ln x can differ from ln y.
        const REACH: f64 = 100.0;
        let mismatch = |log_x: f64| {
            let at = Self::packing(log_x.exp());
            ((at.y / y).ln(), at.log_slope)
        };
        let bracket = Bracket::rising(y.ln() - REACH, y.ln() + REACH);
        Self::packing(newton(mismatch, bracket, y.ln(), 1e-9).exp()).ratio
    }

    /// ξ − 1 to full relative precision, where x is `mean.x`·(1 + `growth`).
    fn excess(mean: &Packing<f64>, growth: f64, here: &Packing<f64>) -> f64 {
        /// Within this, five Gauss points are exact to rounding. Beyond it a subtraction loses at
        /// most a digit or two.
        const NEAR: f64 = 0.05;
        if growth.abs() > NEAR {
            return here.y / mean.y - 1.0;
        }
        let rise = FIVE.over(0.0, growth).map(|(part, weight)| {
            let at = Self::packing(mean.x * (1.0 + part));
            weight * at.ratio * at.log_slope
        });
        rise.sum::<f64>() / mean.ratio
    }
}

/// x = y/(1 − y), for molecules that fill space at y = 1. Then `ratio` is the free volume 1 − y,
/// with all its digits.
#[derive(Clone, Copy)]
pub struct FreeVolume;

impl Coordinate for FreeVolume {
    const HAS_CLOSE_PACKING: bool = true;

    #[inline(always)]
    fn packing<T: Real>(x: T) -> Packing<T> {
        let free_volume = (x + 1.0).recip();
        Packing {
            x,
            y: x * free_volume,
            ratio: free_volume,
            log_slope: free_volume,
        }
    }

    #[inline(always)]
    fn along_isotherm<T: Real>(at: Packing<T>) -> Packing<Dual<T>> {
        let filling = at.y * at.ratio;
        let free_volume = Dual::new(at.ratio, -filling);
        Packing {
            x: Dual::new(at.x, at.x),
            y: Dual::new(at.y, filling),
            ratio: free_volume,
            log_slope: free_volume,
        }
    }

    fn ratio_at(y: f64) -> f64 {
        1.0 - y
    }

    #[inline(always)]
    fn excess(_: &Packing<f64>, growth: f64, here: &Packing<f64>) -> f64 {
        growth * here.ratio
    }
}

/// x = y, so u = ln ξ at any density.
#[derive(Clone, Copy)]
pub struct PlainDensity;

impl Coordinate for PlainDensity {
    const HAS_CLOSE_PACKING: bool = false;

    #[inline(always)]
    fn packing<T: Real>(x: T) -> Packing<T> {
        Packing {
            x,
            y: x,
            ratio: T::constant(1.0),
            log_slope: T::constant(1.0),
        }
    }

    fn ratio_at(_: f64) -> f64 {
        1.0
    }

    #[inline(always)]
    fn excess(_: &Packing<f64>, growth: f64, _: &Packing<f64>) -> f64 {
        growth
    }
}
