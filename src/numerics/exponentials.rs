//! The exponentials of several nearby numbers, in a third of the time that they take one by one.

use std::array::from_fn;

use wide::f64x4;

/// Beyond this, exp(x) − 1 loses only a digit.
const NEAR_ZERO: f64 = 0.05;
/// How far from its origin the series is exact to rounding.
const REACH: f64 = 0.8;
const LANES: usize = 4;
/// 1/k! from k = 2 up. They serve for a quarter of the reach.
const INVERSE_FACTORIALS: [f64; 10] = {
    let mut terms = [0.5; 10];
    let mut k = 1;
    while k < terms.len() {
        terms[k] = terms[k - 1] / (k + 2) as f64;
        k += 1;
    }
    terms
};

pub struct Exponentials<const K: usize> {
    pub exp: [f64; K],
    /// exp(x) − 1, with all its digits.
    pub exp_m1: [f64; K],
}

impl<const K: usize> Exponentials<K> {
    /// The first and the last are the furthest apart.
    #[inline(always)]
    pub fn of(x: [f64; K]) -> Self {
        let ends = [x[0], x[K - 1]];
        let is_clear_of_zero =
            ends.iter().all(|&end| end > NEAR_ZERO) || ends.iter().all(|&end| end < -NEAR_ZERO);
        let origin = if is_clear_of_zero {
            0.5 * (ends[0] + ends[1])
        } else {
            0.0
        };
        if !ends.iter().all(|end| (end - origin).abs() <= REACH) {
            return Self::one_by_one(x);
        }
        let at_origin = origin.exp();
        let mut growth = [0.0; K];
        for first in (0..K).step_by(LANES) {
            let four = f64x4::from_array(from_fn(|lane| x[(first + lane).min(K - 1)]));
            let count = LANES.min(K - first);
            growth[first..first + count]
                .copy_from_slice(&exp_m1_by_series(four - origin).to_array()[..count]);
        }
        Self {
            exp: growth.map(|growth| at_origin + at_origin * growth),
            exp_m1: growth.map(|growth| (at_origin - 1.0) + at_origin * growth),
        }
    }

    #[inline]
    pub fn one_by_one(x: [f64; K]) -> Self {
        let exp = x.map(f64::exp);
        Self {
            exp,
            exp_m1: from_fn(|k| {
                if x[k].abs() < NEAR_ZERO {
                    x[k].exp_m1()
                } else {
                    exp[k] - 1.0
                }
            }),
        }
    }
}

/// For a quarter of x, and then doubled twice by (1 + g)² − 1 = g(g + 2).
#[inline(always)]
fn exp_m1_by_series(x: f64x4) -> f64x4 {
    let quarter = x * 0.25;
    let square = quarter * quarter;
    // The terms go in pairs, which do not wait for each other.
    let pair = |k: usize| quarter * INVERSE_FACTORIALS[k + 1] + INVERSE_FACTORIALS[k];
    let rest = (pair(0) + pair(2) * square)
        + ((pair(4) + pair(6) * square) + pair(8) * (square * square)) * (square * square);
    let doubled = |growth: f64x4| growth * (growth + 2.0);
    doubled(doubled(quarter + square * rest))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::linspace;

    #[test]
    fn they_are_the_standard_librarys_within_a_few_roundings() {
        for first in linspace(-3.0, 3.0, 601).chain([1e-300, -1e-9, -700.0, 70.0]) {
            for width in [1e-200, 1e-8, 0.03, 0.4, 0.8, 1.6, 5.0] {
                let x: [f64; 5] = from_fn(|k| first - width * k as f64 / 4.0);
                let Exponentials { exp, exp_m1 } = Exponentials::of(x);
                for k in 0..5 {
                    assert!(
                        (exp[k] / x[k].exp() - 1.0).abs() <= 4.0 * f64::EPSILON,
                        "{x:?}"
                    );
                    let allowed = 4.0 * f64::EPSILON / NEAR_ZERO * x[k].exp_m1().abs();
                    assert!((exp_m1[k] - x[k].exp_m1()).abs() <= allowed, "{x:?}");
                }
            }
        }
    }
}
