//! Truncated power series, for a formula's many derivatives at once.
//!
//! What takes N² operations is never inlined. A copy in every model and every dual number would be no
//! faster, and slow to compile.

use std::array::from_fn;
use std::ops::{Add, Div, Mul, Neg, Sub};

use super::real::{Real, plain_on_the_left};

/// The coefficients of x⁰ to xᴺ⁻¹.
#[derive(Clone, Copy, Debug)]
pub struct Series<const N: usize>(pub [f64; N]);

impl<const N: usize> Series<N> {
    /// `value` + `slope` · x.
    pub fn line(value: f64, slope: f64) -> Self {
        Self(from_fn(|k| [value, slope].get(k).copied().unwrap_or(0.0)))
    }

    /// `value` · exp(`rate` · x).
    #[inline]
    pub fn exponential(value: f64, rate: f64) -> Self {
        let mut terms = [value; N];
        for k in 1..N {
            terms[k] = terms[k - 1] * (rate / k as f64);
        }
        Self(terms)
    }

    pub fn at(&self, x: f64) -> f64 {
        self.0.iter().rev().fold(0.0, |sum, term| sum * x + term)
    }

    /// With `inner` in the place of x. It must have no constant term.
    pub fn of(&self, inner: Self) -> Self {
        let from_highest = self.0[..N - 1].iter().rev();
        from_highest.fold(Self::constant(self.0[N - 1]), |sum, &term| {
            sum * inner + term
        })
    }

    /// From 0 to x.
    pub fn integral(&self) -> Self {
        Self(from_fn(|k| {
            if k == 0 {
                0.0
            } else {
                self.0[k - 1] / k as f64
            }
        }))
    }
}

impl<const N: usize> Real for Series<N> {
    fn constant(value: f64) -> Self {
        Self(from_fn(|k| if k == 0 { value } else { 0.0 }))
    }

    /// The integral of s′/s.
    #[inline(never)]
    fn ln(self) -> Self {
        let slope = Self(from_fn(|k| {
            self.0.get(k + 1).map_or(0.0, |term| (k + 1) as f64 * term)
        }));
        let mut logarithm = (slope / self).integral();
        logarithm.0[0] = self.0[0].ln();
        logarithm
    }

    fn ln_1p(self) -> Self {
        let mut logarithm = (self + 1.0).ln();
        logarithm.0[0] = self.0[0].ln_1p();
        logarithm
    }

    /// Term by term from e′ = s′·e.
    #[inline(never)]
    fn exp(self) -> Self {
        let mut power = [self.0[0].exp(); N];
        for k in 1..N {
            power[k] = (1..=k)
                .map(|j| j as f64 * self.0[j] * power[k - j])
                .sum::<f64>()
                / k as f64;
        }
        Self(power)
    }

    fn value(self) -> f64 {
        self.0[0]
    }

    fn is_zero(self) -> bool {
        self.0 == [0.0; N]
    }

    /// Term by term from s·p′ = `exponent`·s′·p.
    #[inline(never)]
    fn powf(self, exponent: f64) -> Self {
        if self.0[1..].iter().all(|&term| term == 0.0) {
            return Self::constant(self.0[0].powf(exponent));
        }
        let mut power = [self.0[0].powf(exponent); N];
        for k in 1..N {
            let term = |j: usize| (exponent * j as f64 - (k - j) as f64) * self.0[j] * power[k - j];
            power[k] = (1..=k).map(term).sum::<f64>() / (k as f64 * self.0[0]);
        }
        Self(power)
    }
}

impl<const N: usize> Neg for Series<N> {
    type Output = Self;
    fn neg(self) -> Self {
        self * -1.0
    }
}

impl<const N: usize> Add for Series<N> {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(from_fn(|k| self.0[k] + other.0[k]))
    }
}

impl<const N: usize> Sub for Series<N> {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(from_fn(|k| self.0[k] - other.0[k]))
    }
}

plain_on_the_left!([const N: usize] Series<N>);

impl<const N: usize> Add<f64> for Series<N> {
    type Output = Self;
    fn add(mut self, other: f64) -> Self {
        self.0[0] += other;
        self
    }
}

impl<const N: usize> Mul<f64> for Series<N> {
    type Output = Self;
    fn mul(self, other: f64) -> Self {
        Self(self.0.map(|term| term * other))
    }
}

impl<const N: usize> Mul for Series<N> {
    type Output = Self;
    #[inline(never)]
    fn mul(self, other: Self) -> Self {
        let mut product = [0.0; N];
        for i in 0..N {
            for j in 0..N - i {
                product[i + j] += self.0[i] * other.0[j];
            }
        }
        Self(product)
    }
}

impl<const N: usize> Div for Series<N> {
    type Output = Self;
    #[inline(never)]
    fn div(self, other: Self) -> Self {
        let mut quotient = self.0;
        let inverse = other.0[0].recip();
        for i in 0..N {
            quotient[i] *= inverse;
            for j in 1..N - i {
                quotient[i + j] -= quotient[i] * other.0[j];
            }
        }
        Self(quotient)
    }
}
