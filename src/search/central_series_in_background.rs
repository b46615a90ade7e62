//! The [central series](super::central_series) in a background.
//!
//! Its unknown is y = (√z/c)^p, where c is the background's radius, and p is 1 in a cusp and otherwise 2.
//! With b(y) the background's pull, k = 3/p, and a prime for d/dd:
//!
//! ```text
//! (1)  Q y′ = 3pD/c²,  where Q = ξ̄ y^(2 − p) + b(y)
//! (2)  y ξ̄′ = k (ξ − ξ̄) y′
//! (3)  Q δy′ = −y′ δQ
//! (4)  y δξ̄′ + δy ξ̄′ = k (ξ − ξ̄) δy′ − k δξ̄ y′
//! ```
//!
//! The terms in dⁿ of each give one new coefficient from those known.

use std::array::from_fn;

use super::central_series::{
    self, FURTHEST, LEAST_CHANGE, WEIGHT_OF_CHANGE, central_phi_rate, reach,
};
use super::equations::{Equations, Unknowns};
use crate::numerics::runge_kutta::{Piece, TERMS};
use crate::numerics::series::Series;
use crate::sphere::background::Background;

type Terms = [f64; TERMS];

/// The coefficient of the nth power in a product.
fn product(a: &Terms, b: &Terms, n: usize) -> f64 {
    (0..n + 1).map(|j| a[j] * b[n - j]).sum()
}

fn derivative(terms: &Terms) -> Terms {
    from_fn(|n| terms.get(n + 1).map_or(0.0, |next| (n + 1) as f64 * next))
}

/// As [`central_series::first_piece`], which serves where no background counts.
pub fn first_piece(equations: &Equations, useful: f64) -> Piece {
    (equations.background.as_ref())
        .and_then(|own| piece_in(own, equations, useful.min(FURTHEST)))
        .unwrap_or_else(|| central_series::first_piece(equations, useful))
}

/// `None` if the background is too faint to count within the `useful` fall.
fn piece_in(background: &Background, equations: &Equations, useful: f64) -> Option<Piece> {
    /// Of the tolerance.
    const NEGLIGIBLE: f64 = 0.01;

    let (centre, excess) = equations.at(0.0);
    let softness = central_phi_rate(centre.phi_rate, equations.tolerance, excess);
    let fall_in_phi = softness * useful;
    let added = background.fall_to(6.0 * fall_in_phi / centre.xi);
    if added <= NEGLIGIBLE * equations.tolerance * fall_in_phi {
        return None;
    }
    let has_cusp = background.shape.has_cusp();
    let power = f64::from(background.central_power());
    let pull =
        (background.shape.pull(Series::<TERMS>::line(0.0, 1.0)) * background.density_scale()).0;
    let drive = 3.0 * power / background.radius.powi(2);

    // The series are in the fall over this unit, within which neither the background nor the fluid's
    // share of the pull changes much. A narrow background would otherwise make their terms overflow.
    let (first_pull, widest) = match has_cusp {
        true => (pull[0], (pull[0] / centre.xi).min(1.0)),
        false => (pull[0] + centre.xi, 1.0),
    };
    let unit = (widest * first_pull / (drive * softness)).min(1.0);
    let rates = equations.states.fluid.rates_around::<TERMS>(&centre, -1.0);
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
    let [mut mean, mut contrast, mut whole, mut added, mut w, mut r] = [[0.0; TERMS]; 6];
    let mut powers = [[0.0; TERMS]; TERMS];
    (mean[0], powers[0][0]) = (xi[0], 1.0);
    for n in 0..TERMS {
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
    ] = [[0.0; TERMS]; 4];
    y_change[0] = drive / whole[0];
    for n in 0..TERMS - 1 {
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

    let area = background.radius.powi(2);
    let term = |n: usize| Unknowns {
        z: area * if has_cusp { powers[2][n] } else { y[n] },
        mean_excess: if n == 0 { excess } else { mean[n] },
        z_change: area
            * if has_cusp {
                2.0 * product(&y, &y_change, n)
            } else {
                y_change[n]
            },
        mean_change: mean_change[n],
    };
    let change = mean_change[0].abs() + LEAST_CHANGE * xi[0] / softness;
    let sizes: Terms = from_fn(|n| {
        (w[n] / w[0]).abs()
            + mean[n].abs() / excess.abs().max(f64::EPSILON)
            + WEIGHT_OF_CHANGE * mean_change[n].abs() / change
    });
    // In a cusp z starts with the square of the fall, and so a piece holds one term less of it.
    let known = &sizes[..TERMS - usize::from(has_cusp)];
    Some(Piece {
        start: 0.0,
        length: reach(known, 1.0, unit, equations),
        scale: unit.recip(),
        terms: from_fn(|n| term(n).into()),
    })
}
