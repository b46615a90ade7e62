//! The [central series](super::central_series) in a background.
//!
//! The terms in dⁿ of each of the four [equations](super::equations) in y give one new coefficient from those
//! known. Here y is in units of the background's radius.

use std::array::from_fn;

use super::equations::Equations;
use super::expansion::{Expansion, FURTHEST, LEAST_CHANGE, WEIGHT_OF_CHANGE, central_phi_rate};
use crate::numerics::series::Series;
use crate::sphere::background::Background;

/// The coefficient of the nth power in a product.
fn product<const N: usize>(a: &[f64; N], b: &[f64; N], n: usize) -> f64 {
    (0..n + 1).map(|j| a[j] * b[n - j]).sum()
}

fn derivative<const N: usize>(terms: &[f64; N]) -> [f64; N] {
    from_fn(|n| terms.get(n + 1).map_or(0.0, |next| (n + 1) as f64 * next))
}

/// Whether it is strong enough to count within the `useful` fall.
pub fn counts_at_centre(background: &Background, equations: &Equations, useful: f64) -> bool {
    /// Of the tolerance.
    const NEGLIGIBLE: f64 = 0.01;

    let (centre, excess) = equations.at(0.0);
    let softness = central_phi_rate(centre.phi_rate, equations.tolerance, excess);
    let fall_in_phi = softness * useful.min(FURTHEST);
    let added = background.fall_to(6.0 * fall_in_phi / centre.xi);
    added > NEGLIGIBLE * equations.tolerance * fall_in_phi
}

pub(super) fn expand<const N: usize>(
    equations: &Equations,
    background: &Background,
) -> Expansion<N> {
    let (centre, excess) = equations.at(0.0);
    let softness = central_phi_rate(centre.phi_rate, equations.tolerance, excess);
    let (has_cusp, power) = (background.shape.has_cusp(), equations.measure.power());
    let pull = (background.shape.pull(Series::<N>::line(0.0, 1.0)) * background.density_scale()).0;
    let drive = 3.0 * power / background.radius.powi(2);

    // The series are in the fall over this unit, within which neither the background nor the fluid's
    // share of the pull changes much. A narrow background would otherwise make their terms overflow.
    let (first_pull, widest) = match has_cusp {
        true => (pull[0], (pull[0] / centre.xi).min(1.0)),
        false => (pull[0] + centre.xi, 1.0),
    };
    let unit = (widest * first_pull / (drive * softness)).min(1.0);
    let rates = equations.states.fluid.rates_around::<N>(&centre, -1.0);
    let [xi, mut phi_rate] = [rates.xi, rates.phi_rate].map(|Series(mut terms)| {
        let mut factor = 1.0;
        for term in &mut terms {
            (*term, factor) = (*term * factor, factor * unit);
        }
        terms
    });
    phi_rate[0] = softness;

    let k = 3.0 / power;
    // y is d·w, and y′ is r. The jth row of `powers` is y^j.
    let [mut mean, mut contrast, mut whole, mut added, mut w, mut r] = [[0.0; N]; 6];
    let mut powers = [[0.0; N]; N];
    (mean[0], powers[0][0]) = (xi[0], 1.0);
    for n in 0..N {
        if n > 0 {
            powers[1][n] = w[n - 1];
            for j in 2..n + 1 {
                powers[j][n] = product(&powers[1], &powers[j - 1], n);
            }
            // (2)
            let term = |j: usize| k * contrast[j] * r[n - j] - j as f64 * mean[j] * w[n - j];
            mean[n] = (k * xi[n] * r[0] + (1..n).map(term).sum::<f64>()) / ((n as f64 + k) * r[0]);
            contrast[n] = xi[n] - mean[n];
        }
        // (1)
        added[n] = (0..n + 1).map(|j| pull[j] * powers[j][n]).sum();
        whole[n] = added[n]
            + if has_cusp {
                product(&mean, &powers[1], n)
            } else {
                mean[n]
            };
        r[n] = (drive * unit * phi_rate[n] - product(&whole, &r, n)) / whole[0];
        w[n] = r[n] / (n + 1) as f64;
    }
    let y = powers[1];

    // ∂Q/∂y.
    let mut steepness = Series(derivative(&added)) / Series(r);
    if has_cusp {
        steepness = steepness + Series(mean);
    }
    let (slowing, mean_slope) = ((Series(r) / Series(whole)).0, derivative(&mean));
    let [
        mut y_change,
        mut y_change_slope,
        mut mean_change,
        mut whole_change,
    ] = [[0.0; N]; 4];
    y_change[0] = drive / whole[0];
    for n in 0..N - 1 {
        // (4)
        let damped: f64 = (0..n)
            .map(|j| mean_change[j] * (k * r[n - j] + j as f64 * w[n - j]))
            .sum();
        let driven =
            k * product(&contrast, &y_change_slope, n) - product(&y_change, &mean_slope, n);
        mean_change[n] = (driven - damped) / ((n as f64 + k) * r[0]);
        // (3)
        whole_change[n] = product(&steepness.0, &y_change, n)
            + if has_cusp {
                product(&mean_change, &y, n)
            } else {
                mean_change[n]
            };
        y_change_slope[n] = -product(&slowing, &whole_change, n);
        y_change[n + 1] = y_change_slope[n] / (n + 1) as f64;
    }

    let unit_of_y = equations.measure().y_at(background.radius.powi(2));
    let term = |n: usize| {
        let mean_excess = if n == 0 { excess } else { mean[n] };
        [
            unit_of_y * y[n],
            mean_excess,
            unit_of_y * y_change[n],
            mean_change[n],
        ]
    };
    let change = mean_change[0].abs() + LEAST_CHANGE * xi[0] / softness;
    let sizes = from_fn(|n| {
        (w[n] / w[0]).abs()
            + mean[n].abs() / excess.abs().max(f64::EPSILON)
            + WEIGHT_OF_CHANGE * mean_change[n].abs() / change
    });
    Expansion {
        terms: from_fn(term),
        sizes,
        phi_rate: Series(phi_rate),
        unit,
    }
}
