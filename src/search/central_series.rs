//! The power series that carries a shot away from the singular centre.

use std::array::from_fn;

use crate::fluid::Fluid;
use crate::numerics::runge_kutta::{Piece, TERMS};

/// Below this, dφ/du is rounding, and may even have the wrong sign.
pub const LEAST_PHI_RATE: f64 = 4.0 * f64::EPSILON;

/// The series of (z, ξ̄ − 1, δφ, δξ̄) in the depth, for the equations in [`super::shot`], as far as it is accurate.
/// `excess` is ξ(0) − 1.
pub fn expand(fluid: &Fluid, exp_level: f64, excess: f64, tolerance: f64) -> Piece<4> {
    let [xi, xi_rate, mut phi_rate] = fluid.rates_below::<TERMS>(exp_level).map(|series| series.0);
    // On a spinodal the radius of convergence is zero. This floor shifts φ(0) by less than the tolerance.
    phi_rate[0] = phi_rate[0]
        .max(0.1 * (tolerance.cbrt() * excess.min(1.0)).powi(2))
        .max(LEAST_PHI_RATE);

    // `rate` is dz/d(depth) = 6(dφ/du)/ξ̄, `spread` is z over the depth, and `source` is 6(dξ/du)/ξ̄.
    let [
        mut mean,
        mut rate,
        mut spread,
        mut source,
        mut phi_change,
        mut mean_change,
    ] = [[0.0; TERMS]; 6];
    let thinness = xi[0].recip();
    let pivot = xi[0] / (6.0 * phi_rate[0]);
    mean[0] = xi[0];
    phi_change[0] = 1.0;
    for n in 0..TERMS {
        let order = n as f64;
        let inverse = pivot / (order + 1.5);
        let decay = |j: usize| 1.5 * rate[n - j] + j as f64 * spread[n - j];
        if n > 0 {
            let known: f64 = (1..n)
                .map(|j| 1.5 * xi[j] * rate[n - j] - mean[j] * decay(j))
                .sum();
            mean[n] = (1.5 * xi[n] * rate[0] + known) * inverse;
            phi_change[n] = -(0..n)
                .map(|j| mean_change[j] * rate[n - 1 - j])
                .sum::<f64>()
                / (6.0 * order);
        }
        rate[n] =
            (6.0 * phi_rate[n] - (1..=n).map(|j| mean[j] * rate[n - j]).sum::<f64>()) * thinness;
        source[n] =
            (6.0 * xi_rate[n] - (1..=n).map(|j| mean[j] * source[n - j]).sum::<f64>()) * thinness;
        spread[n] = rate[n] / (order + 1.0);
        let driven: f64 = (0..=n).map(|j| source[j] * phi_change[n - j]).sum();
        let damped: f64 = (0..n)
            .map(|j| mean_change[j] * (1.5 * rate[n - j] + j as f64 * spread[n - j]))
            .sum();
        mean_change[n] = (1.5 * driven - damped) * inverse;
    }

    // The last terms kept stand for the error. The changes only steer Newton's method, so they may be coarser.
    let size = |n: usize| {
        let relative = |series: &[f64; TERMS]| (series[n] / series[0]).abs();
        relative(&spread) + relative(&mean) + 1e-3 * relative(&mean_change)
    };
    let last = size(TERMS - 1).max(0.1 * size(TERMS - 2).powf(7.0 / 6.0));
    let end = (tolerance / last).powf(1.0 / 7.0).min(0.5);
    mean[0] = excess;
    let z = |n: usize| if n == 0 { 0.0 } else { spread[n - 1] };
    Piece {
        start: 0.0,
        end,
        scale: 1.0,
        terms: from_fn(|n| [z(n), mean[n], phi_change[n], mean_change[n]]),
    }
}
