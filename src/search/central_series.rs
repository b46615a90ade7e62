//! The power series that carries an integration away from the centre, where z = 0 and the
//! [equations](super::equations) are singular.
//!
//! Write each quantity as a series in the fall d, with q_n the coefficient of dⁿ. The fluid gives
//! those of ξ and D = dφ/du. With r = dz/dd, and z = d·w so that w_n = r_n/(n + 1), the equations
//! have no division left:
//!
//! ```text
//! (1)  ξ̄ r = 6D
//! (2)  w·(d dξ̄/dd) = (3/2)(ξ − ξ̄) r
//! (3)  dδz/dd = −s δξ̄,  where s = r/ξ̄
//! (4)  w·(d dδξ̄/dd) = −(3/2) ξ s δξ̄ − δz dξ̄/dd
//! ```
//!
//! The terms in dⁿ of each give one new coefficient from those known. In (2) r_n drops out, since
//! ξ̄₀ = ξ₀, and in (2) and (4) the new coefficient is multiplied by (n + 3/2) r₀.
//!
//! Near the centre the integrator's steps can grow only geometrically. So at a tight tolerance it
//! pays to take more terms than a [`Piece`] holds, and keep the polynomial that interpolates them.
//! That reaches three times as far.

use std::array::from_fn;

use super::central_series_in_background;
use super::equations::{Equations, Unknowns};
use super::expansion::{Expansion, FURTHEST, LEAST_CHANGE, WEIGHT_OF_CHANGE, central_phi_rate};
use crate::numerics::economy::{self, economised};
use crate::numerics::runge_kutta::{Piece, TERMS};
use crate::numerics::series::Series;
use crate::sphere::background::Background;

/// With these, the series and its interpolant reach about equally far at the default tolerance.
const MANY_TERMS: usize = 12;
/// At a looser tolerance they cost more than the steps that they save.
const MANY_BELOW: f64 = 1e-9;
/// And the short series usually covers a smaller fall by itself.
const MANY_BEYOND: f64 = 0.01;

/// The unknowns against the fall, as far as they meet the tolerance. A greater fall than `useful`
/// is seldom needed. The `background` is one that counts there.
pub fn first_piece(equations: &Equations, background: Option<&Background>, useful: f64) -> Piece {
    let is_worth_more = equations.tolerance < MANY_BELOW && useful > MANY_BEYOND;
    let long =
        is_worth_more.then(|| long_piece(expansion(equations, background), equations, useful));
    long.flatten().unwrap_or_else(|| {
        let series = expansion::<TERMS>(equations, background);
        series.piece(
            reach(&series.sizes, 1.0, series.unit, equations),
            series.terms,
        )
    })
}

/// `None` if the fluid at its end is not as the series has it: the Fermi gas is fitted in pieces.
fn long_piece(series: Expansion<MANY_TERMS>, equations: &Equations, useful: f64) -> Option<Piece> {
    /// Such an error grows with a high power of the fall, so z takes less than this share of it.
    const SHARE_IN_Z: f64 = 0.2;
    let Expansion { sizes, unit, .. } = series;
    let of_series = reach(&sizes, 1.0, unit, equations);
    let of_interpolant = reach(&sizes[..TERMS], economy::ERROR_SHARE, unit, equations);
    let end = of_series.min(of_interpolant).min(useful);
    let phi_rate = equations.at(end).0.phi_rate;
    let error = SHARE_IN_Z * (series.phi_rate.at(end / unit) - phi_rate).abs();
    (error <= equations.tolerance_at(end) * phi_rate)
        .then(|| series.piece(end, economised(series.terms, end / unit)))
}

fn expansion<const N: usize>(
    equations: &Equations,
    background: Option<&Background>,
) -> Expansion<N> {
    match background {
        Some(own) => central_series_in_background::expand(equations, own),
        None => expand(equations),
    }
}

fn expand<const N: usize>(equations: &Equations) -> Expansion<N> {
    let (centre, excess) = equations.at(0.0);
    let rates = equations.states.fluid.rates_around::<N>(&centre, -1.0);
    let xi = rates.xi.0;
    let mut phi_rate = rates.phi_rate.0;
    phi_rate[0] = central_phi_rate(phi_rate[0], equations.tolerance, excess);

    let mut mean = [0.0; N];
    let mut r = [0.0; N];
    let mut w = [0.0; N];
    mean[0] = xi[0];
    let over_mean = xi[0].recip();
    let over_r = xi[0] / (6.0 * phi_rate[0]);
    let over_pivots: [f64; N] = from_fn(|n| over_r / (n as f64 + 1.5));
    for n in 0..N {
        if n > 0 {
            // (2)
            let term =
                |j: usize| 1.5 * (xi[j] - mean[j]) * r[n - j] - j as f64 * mean[j] * w[n - j];
            mean[n] = (1.5 * xi[n] * r[0] + (1..n).map(term).sum::<f64>()) * over_pivots[n];
        }
        // (1)
        let known: f64 = (1..n + 1).map(|j| mean[j] * r[n - j]).sum();
        r[n] = (6.0 * phi_rate[n] - known) * over_mean;
        w[n] = r[n] * (n as f64 + 1.0).recip();
    }

    let s = Series(r) / Series(mean);
    let damping = (rates.xi * s * 1.5).0;
    let mut z_change = [0.0; N];
    let mut mean_change = [0.0; N];
    // At a fixed z, φ changes by ξ̄ δz/6.
    z_change[0] = 6.0 * over_mean;
    // dξ̄/dd has a term less than ξ̄, and so has δξ̄.
    for n in 0..N - 1 {
        // (4)
        let damped: f64 = (0..n)
            .map(|j| mean_change[j] * (damping[n - j] + j as f64 * w[n - j]))
            .sum();
        let driven: f64 = (0..n + 1)
            .map(|j| z_change[n - j] * (j + 1) as f64 * mean[j + 1])
            .sum();
        mean_change[n] = -(damped + driven) * over_pivots[n];
        // (3)
        let product: f64 = (0..n + 1).map(|j| mean_change[j] * s.0[n - j]).sum();
        z_change[n + 1] = -product * (n as f64 + 1.0).recip();
    }

    // It is ξ̄ − 1 that places the wall, however small that is.
    let contrast = excess.abs().max(f64::EPSILON);
    let change = mean_change[0].abs() + LEAST_CHANGE * xi[0] / phi_rate[0];
    let relative_size = |n: usize| {
        (w[n] / w[0]).abs()
            + mean[n].abs() / contrast
            + WEIGHT_OF_CHANGE * mean_change[n].abs() / change
    };

    let term = |n: usize| Unknowns {
        z: if n == 0 { 0.0 } else { w[n - 1] },
        mean_excess: if n == 0 { excess } else { mean[n] },
        z_change: z_change[n],
        mean_change: mean_change[n],
    };
    Expansion {
        terms: from_fn(|n| term(n).into()),
        sizes: from_fn(relative_size),
        phi_rate: Series(phi_rate),
        unit: 1.0,
    }
}

/// The fall at which the error reaches the tolerance, if it is this share of the last term. The terms are in
/// powers of the fall over `unit`.
fn reach(sizes: &[f64], share: f64, unit: f64, equations: &Equations) -> f64 {
    /// The last term may be small by chance. It is taken as at least this share of what the one
    /// before it would give in a geometric series.
    const LEAST_SHARE: f64 = 0.1;
    let last = sizes.len() - 1;
    let power = last as f64;
    let extrapolated = sizes[last - 1].powf(power / (power - 1.0));
    let error = share * sizes[last].max(LEAST_SHARE * extrapolated);
    let strict = unit * (equations.tolerance / error).powf(1.0 / power);
    // The root is one higher, since the tolerance there falls again with the reach.
    let leniency = equations.tolerance_at(strict) / equations.tolerance;
    let lenient = match leniency > 1.0 {
        true => strict * leniency.powf(1.0 / (power + 1.0)),
        false => strict,
    };
    lenient.min(FURTHEST)
}
