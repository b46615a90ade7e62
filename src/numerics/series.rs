//! Truncated power series, so that one formula gives a value or any number of its derivatives.

use std::array::from_fn;
use std::ops::{Add, Div, Mul, Sub};

/// A number or a series.
pub trait Real:
    Copy + Add<Output = Self> + Mul<Output = Self> + Add<f64, Output = Self> + Mul<f64, Output = Self>
{
}

impl Real for f64 {}
impl<const N: usize> Real for Series<N> {}

/// The coefficients of x⁰ to xᴺ⁻¹.
#[derive(Clone, Copy, Debug)]
pub struct Series<const N: usize>(pub [f64; N]);

impl<const N: usize> Series<N> {
    pub fn constant(value: f64) -> Self {
        Self(from_fn(|k| if k == 0 { value } else { 0.0 }))
    }

    /// `value` + x.
    pub fn variable(value: f64) -> Self {
        Self(from_fn(|k| [value, 1.0].get(k).copied().unwrap_or(0.0)))
    }

    /// `value` · exp(−x).
    pub fn decay(value: f64) -> Self {
        let mut terms = [value; N];
        for k in 1..N {
            terms[k] = terms[k - 1] * (-1.0 / k as f64);
        }
        Self(terms)
    }

    pub fn at(&self, x: f64) -> f64 {
        self.0.iter().rev().fold(0.0, |sum, term| sum * x + term)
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_formula_in_series_follows_the_function() {
        let decay = Series::<14>::decay(2.0);
        let x = Series::<14>::variable(3.0);
        let expected = 2.0 * (-0.1f64).exp() * 3.1 / (1.0 + 2.0 * (-0.1f64).exp());
        assert!(((decay * x / (decay + 1.0)).at(0.1) - expected).abs() < 1e-15);
    }
}
