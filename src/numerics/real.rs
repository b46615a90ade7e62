//! Numbers that carry derivatives, so that one formula gives a value or any of its derivatives.

use std::ops::{Add, Div, Mul, Neg, Sub};

use wide::f64x4;

/// A bound on `f64` holds in generic code only if it is put on an associated type. This is that type.
pub trait BesidePlain {
    type Plain;
}

impl<T> BesidePlain for T {
    type Plain = f64;
}

/// Lets a plain number stand on the left, as in `1.0 - y` and `2.0 * y`.
macro_rules! plain_on_the_left {
    ([$($generics:tt)*] $number:ty) => {
        impl<$($generics)*> Add<$number> for f64 {
            type Output = $number;
            #[inline(always)]
            fn add(self, other: $number) -> $number {
                other + self
            }
        }

        impl<$($generics)*> Sub<$number> for f64 {
            type Output = $number;
            #[inline(always)]
            fn sub(self, other: $number) -> $number {
                -other + self
            }
        }

        impl<$($generics)*> Mul<$number> for f64 {
            type Output = $number;
            #[inline(always)]
            fn mul(self, other: $number) -> $number {
                other * self
            }
        }
    };
}
pub(super) use plain_on_the_left;

/// An `f64`, four of them, a [`Dual`] or a [`Series`](super::series::Series). A plain number can be
/// added to it, multiply it, or have it subtracted.
pub trait Real:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
    + Add<f64, Output = Self>
    + Mul<f64, Output = Self>
    + BesidePlain<Plain = f64>
    + BesidePlain<Plain: Add<Self, Output = Self> + Add<f64, Output = f64>>
    + BesidePlain<Plain: Sub<Self, Output = Self> + Sub<f64, Output = f64>>
    + BesidePlain<Plain: Mul<Self, Output = Self> + Mul<f64, Output = f64>>
{
    fn constant(value: f64) -> Self;

    /// Without its derivatives.
    fn value(self) -> f64;
    /// In its value and in every derivative.
    fn is_zero(self) -> bool;

    fn ln(self) -> Self;

    /// ln(1 + `self`), with all its digits when `self` is small.
    fn ln_1p(self) -> Self;
    fn exp(self) -> Self;
    fn powf(self, exponent: f64) -> Self;

    fn sqrt(self) -> Self {
        self.powf(0.5)
    }

    #[inline(always)]
    fn recip(self) -> Self {
        Self::constant(1.0) / self
    }
}

impl Real for f64 {
    #[inline(always)]
    fn constant(value: f64) -> Self {
        value
    }

    #[inline(always)]
    fn value(self) -> f64 {
        self
    }
    fn is_zero(self) -> bool {
        self == 0.0
    }

    fn ln(self) -> Self {
        f64::ln(self)
    }
    fn ln_1p(self) -> Self {
        f64::ln_1p(self)
    }
    fn exp(self) -> Self {
        f64::exp(self)
    }
    #[inline(always)]
    fn sqrt(self) -> Self {
        f64::sqrt(self)
    }

    fn powf(self, exponent: f64) -> Self {
        f64::powf(self, exponent)
    }
}

/// Four numbers side by side. The first of them decides which way a formula branches.
impl Real for f64x4 {
    #[inline(always)]
    fn constant(value: f64) -> Self {
        Self::splat(value)
    }

    #[inline(always)]
    fn value(self) -> f64 {
        self.as_array()[0]
    }
    fn is_zero(self) -> bool {
        self == Self::ZERO
    }

    // One by one, so that each is rounded just as it would be alone.
    fn ln(self) -> Self {
        self.to_array().map(f64::ln).into()
    }
    fn ln_1p(self) -> Self {
        self.to_array().map(f64::ln_1p).into()
    }
    fn exp(self) -> Self {
        self.to_array().map(f64::exp).into()
    }
    fn sqrt(self) -> Self {
        f64x4::sqrt(self)
    }
    fn powf(self, exponent: f64) -> Self {
        self.to_array().map(|each| each.powf(exponent)).into()
    }
}

/// A value and its derivative with respect to one variable. Nested, they give higher and mixed
/// derivatives.
#[derive(Clone, Copy, Debug)]
pub struct Dual<T> {
    pub value: T,
    pub slope: T,
}

impl<T: Real> Dual<T> {
    #[inline]
    pub fn new(value: T, slope: T) -> Self {
        Self { value, slope }
    }

    /// The variable itself.
    #[inline]
    pub fn variable(value: T) -> Self {
        Self::new(value, T::constant(1.0))
    }

    /// Something that does not depend on the variable.
    #[inline]
    pub fn fixed(value: T) -> Self {
        Self::new(value, T::constant(0.0))
    }
}

impl<T: Real> Real for Dual<T> {
    #[inline]
    fn constant(value: f64) -> Self {
        Self::fixed(T::constant(value))
    }

    #[inline]
    fn value(self) -> f64 {
        self.value.value()
    }
    fn ln_1p(self) -> Self {
        Self::new(self.value.ln_1p(), self.slope / (self.value + 1.0))
    }
    fn exp(self) -> Self {
        let value = self.value.exp();
        Self::new(value, self.slope * value)
    }
    #[inline]
    fn sqrt(self) -> Self {
        let root = self.value.sqrt();
        // As in `powf`.
        if self.slope.is_zero() {
            return Self::fixed(root);
        }
        Self::new(root, self.slope * 0.5 / root)
    }
    #[inline]
    fn recip(self) -> Self {
        let inverse = self.value.recip();
        Self::new(inverse, -(self.slope * inverse) * inverse)
    }
    fn is_zero(self) -> bool {
        self.value.is_zero() && self.slope.is_zero()
    }

    fn ln(self) -> Self {
        Self::new(self.value.ln(), self.slope / self.value)
    }

    fn powf(self, exponent: f64) -> Self {
        // A root of t = 0 has an infinite slope, which must not meet this zero.
        if self.slope.is_zero() {
            return Self::fixed(self.value.powf(exponent));
        }
        let lowered = self.value.powf(exponent - 1.0);
        Self::new(self.value.powf(exponent), self.slope * lowered * exponent)
    }
}

impl<T: Real> Add for Dual<T> {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self::new(self.value + other.value, self.slope + other.slope)
    }
}

impl<T: Real> Sub for Dual<T> {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self::new(self.value - other.value, self.slope - other.slope)
    }
}

impl<T: Real> Mul for Dual<T> {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::new(
            self.value * other.value,
            self.slope * other.value + self.value * other.slope,
        )
    }
}

impl<T: Real> Div for Dual<T> {
    type Output = Self;
    #[inline]
    fn div(self, other: Self) -> Self {
        let quotient = self.value / other.value;
        Self::new(
            quotient,
            (self.slope - quotient * other.slope) / other.value,
        )
    }
}

impl<T: Real> Neg for Dual<T> {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self::new(-self.value, -self.slope)
    }
}

plain_on_the_left!([T: Real] Dual<T>);

impl<T: Real> Add<f64> for Dual<T> {
    type Output = Self;
    #[inline]
    fn add(self, other: f64) -> Self {
        Self::new(self.value + other, self.slope)
    }
}

impl<T: Real> Mul<f64> for Dual<T> {
    type Output = Self;
    #[inline]
    fn mul(self, other: f64) -> Self {
        Self::new(self.value * other, self.slope * other)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::series::Series;

    fn formula<T: Real>(x: T) -> T {
        (x * x + 1.0).ln() / x.powf(1.5) - (-x * 3.0).recip()
    }

    #[test]
    fn a_plain_number_can_stand_on_the_left() {
        fn on_the_left<T: Real>(y: T) -> T {
            3.0 + 2.0 * (1.0 - y) * y
        }
        let dual = on_the_left(Dual::new(0.25, 1.0));
        assert_eq!([dual.value, dual.slope], [3.375, 1.0]);
        let series = on_the_left(Series::<2>([0.25, 1.0]));
        assert_eq!(series.0, [3.375, 1.0]);
    }

    #[test]
    fn duals_and_series_give_the_same_derivatives_and_follow_the_function() {
        let series = formula(Series::<16>::exponential(2.0, 1.0));
        assert!((series.at(0.1) - formula(2.0 * 0.1f64.exp())).abs() < 1e-15);
        let exponential = Dual::new(2.0, 2.0);
        let nested = formula(Dual::new(exponential, exponential));
        assert!((nested.slope.value - series.0[1]).abs() < 1e-15);
        assert!((nested.slope.slope - 2.0 * series.0[2]).abs() < 1e-15);
    }
}
