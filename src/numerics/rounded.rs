//! A number with a bound on the rounding that has gathered in it: a running error analysis, as in
//! Higham, Accuracy and Stability of Numerical Algorithms, section 3.3.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::real::{Real, plain_on_the_left};

#[derive(Clone, Copy, Debug)]
pub struct Rounded {
    pub value: f64,
    pub error: f64,
}

impl Rounded {
    /// The result of one operation, whose operands' errors have left `inherited` in it.
    fn result(value: f64, inherited: f64) -> Self {
        Self {
            value,
            error: inherited + 0.5 * f64::EPSILON * value.abs(),
        }
    }
}

impl Real for Rounded {
    fn constant(value: f64) -> Self {
        Self { value, error: 0.0 }
    }
    fn value(self) -> f64 {
        self.value
    }
    fn is_zero(self) -> bool {
        self.value == 0.0 && self.error == 0.0
    }
    fn ln(self) -> Self {
        Self::result(self.value.ln(), self.error / self.value.abs())
    }
    fn ln_1p(self) -> Self {
        Self::result(self.value.ln_1p(), self.error / (1.0 + self.value).abs())
    }
    fn exp(self) -> Self {
        let value = self.value.exp();
        Self::result(value, self.error * value)
    }
    fn powf(self, exponent: f64) -> Self {
        let value = self.value.powf(exponent);
        let relative = if self.error == 0.0 {
            0.0
        } else {
            self.error / self.value
        };
        Self::result(value, (exponent * relative * value).abs())
    }
}

impl Add for Rounded {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::result(self.value + other.value, self.error + other.error)
    }
}

impl Sub for Rounded {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::result(self.value - other.value, self.error + other.error)
    }
}

impl Mul for Rounded {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        let inherited = self.error * other.value.abs() + other.error * self.value.abs();
        Self::result(self.value * other.value, inherited)
    }
}

impl Div for Rounded {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        let value = self.value / other.value;
        Self::result(
            value,
            (self.error + other.error * value.abs()) / other.value.abs(),
        )
    }
}

impl Neg for Rounded {
    type Output = Self;
    fn neg(self) -> Self {
        Self {
            value: -self.value,
            ..self
        }
    }
}

plain_on_the_left!([] Rounded);

impl Add<f64> for Rounded {
    type Output = Self;
    fn add(self, other: f64) -> Self {
        self + Self::constant(other)
    }
}

impl Mul<f64> for Rounded {
    type Output = Self;
    fn mul(self, other: f64) -> Self {
        self * Self::constant(other)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bound_covers_a_cancellation_and_is_not_far_above_it() {
        let small = 1e-9;
        let found = ((Rounded::constant(small) + 1.0).ln()) / Rounded::constant(small);
        let error = (found.value - small.ln_1p() / small).abs();
        assert!(
            error <= found.error && found.error < 10.0 * error,
            "{found:?}"
        );
    }
}
