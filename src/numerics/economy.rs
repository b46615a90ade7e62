//! A long power series as a short polynomial: the one that meets it at Chebyshev's extreme points.
//!
//! Unlike the series cut short, that is exact at both ends, and spreads its error between them.

use std::array::from_fn;

use super::runge_kutta::TERMS;

/// The greatest error, over that of cutting the series short. It is 2^-14 from the first term that
/// is lost, and the rest leaves room for the later ones.
pub const ERROR_SHARE: f64 = 2e-4;

/// The product of x − sin²(kπ/14) for k from 0 to 7, in rising powers and without its x⁸.
const NODAL: [f64; TERMS] = [
    0.0,
    -7.0 / 4096.0,
    231.0 / 4096.0,
    -2240.0 / 4096.0,
    9696.0 / 4096.0,
    -21760.0 / 4096.0,
    26368.0 / 4096.0,
    -16384.0 / 4096.0,
];

/// Four series at once, from 0 to `end`. The interpolant is what remains after dividing by the
/// polynomial that vanishes at the points.
pub fn economised<const N: usize>(mut terms: [[f64; 4]; N], end: f64) -> [[f64; 4]; TERMS] {
    let divisor: [f64; TERMS] = from_fn(|k| NODAL[k] * end.powi((TERMS - k) as i32));
    for highest in (TERMS..N).rev() {
        let quotient = terms[highest];
        for (term, factor) in terms[highest - TERMS..].iter_mut().zip(divisor) {
            *term = from_fn(|i| term[i] - quotient[i] * factor);
        }
    }
    from_fn(|k| terms[k])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::linspace;

    #[test]
    fn it_is_exact_at_the_ends_and_within_its_share_between() {
        let end: f64 = 0.1;
        let sum = |terms: &[[f64; 4]], x: f64| terms.iter().rfold(0.0, |sum, c| sum * x + c[0]);
        for ratio in [-1.0f64, 1.0] {
            let long: [[f64; 4]; 12] = from_fn(|n| [ratio.powi(n as i32); 4]);
            let short = economised(long, end);
            let error = |x| (sum(&short, x) - sum(&long, x)).abs();
            assert!(error(0.0) == 0.0 && error(end) <= 2.0 * f64::EPSILON);
            let greatest = linspace(0.0, end, 200).map(error).fold(0.0, f64::max);
            assert!(greatest <= ERROR_SHARE * end.powi(8), "{greatest}");
        }
    }
}
