//! The power series that carries the [equations](super::equations) away from η = 0, where they are
//! singular.
//!
//! Its variable is x = Nξ(0)η²/(2D), with u the log-density and D = dφ/du at the centre. To first
//! order x is the fall in u. Then dφ/dx = −Dξ̄/ξ(0), and each pass through the equations makes one
//! more term right.

use std::array::from_fn;

use super::equations::{Unknowns, shrinkage};
use crate::fluid::{Branch, Phase, Point};
use crate::numerics::real::Real;
use crate::numerics::runge_kutta::{Piece, TERMS};
use crate::numerics::series::Series;

/// Under faint gravity the terms set no limit. It then ends at this η, well inside the wall.
const OUTERMOST: f64 = 0.4;
/// The greatest x. It is well inside the radius of convergence of ξ(u).
const DEEPEST: f64 = 0.4;

type InX = Series<TERMS>;

/// The mean over the ball within a radius. That of η^(2k) is 3/(2k + 3) of its value at the edge.
fn ball_mean(series: InX) -> InX {
    Series(from_fn(|k| series.0[k] * 3.0 / (2 * k + 3) as f64))
}

/// The unknowns against η², as far as they meet the tolerance. `pressure` is the centre's q.
pub fn central_piece(
    core: &Branch,
    n: f64,
    pressure: f64,
    centre: &Point,
    tolerance: f64,
) -> Piece {
    let against_fall = core.fluid.rates_around::<TERMS>(&centre.rates, -1.0);
    // dφ/dx is this times ξ̄.
    let per_mean = -centre.rates.phi_rate / centre.rates.xi;
    let mut fall = InX::line(0.0, 1.0);
    for _ in 2..TERMS {
        let mean = ball_mean(against_fall.xi.of(fall));
        fall = (mean * -per_mean / against_fall.phi_rate.of(fall)).integral();
    }
    let xi = against_fall.xi.of(fall);
    let mean = ball_mean(xi);
    let phi_slope = mean * per_mean;
    let mobility = match core.phase {
        Phase::Gas => xi / ((xi * phi_slope).integral() + centre.p),
        Phase::Liquid => xi * core.datum.xi.recip(),
    };
    let pressures = (mobility * phi_slope).integral() + pressure;

    // dξ/dφ.
    let response = (against_fall.xi_rate / against_fall.phi_rate).of(fall);
    let central_change = mobility.0[0].recip();
    let mut phi_change = InX::constant(central_change);
    for _ in 1..TERMS {
        phi_change = (ball_mean(response * phi_change) * per_mean).integral() + central_change;
    }
    let pressure_change = mobility * phi_change;
    let mean_change = ball_mean(response * phi_change);

    let term = |k: usize| Unknowns {
        pressure: pressures.0[k],
        mean: mean.0[k],
        pressure_change: pressure_change.0[k],
        mean_change: mean_change.0[k],
    };
    let scale = -0.5 * n / per_mean;
    let sizes = from_fn(|k| pressures.0[k].abs() + (mean.0[k] / mean.0[0]).abs());
    Piece {
        start: 0.0,
        length: (reach(sizes, tolerance) / scale).min(OUTERMOST.powi(2) * shrinkage(tolerance)),
        scale,
        terms: from_fn(|k| term(k).into()),
    }
}

/// The x at which the last term is as large as the tolerance.
fn reach(sizes: [f64; TERMS], tolerance: f64) -> f64 {
    // The last term may be small by chance, so the one before it counts too.
    let power = (TERMS - 1) as f64;
    let last = sizes[TERMS - 1].max(sizes[TERMS - 2].powf(power / (power - 1.0)));
    (tolerance / last)
        .powf(power.recip())
        .min(DEEPEST * shrinkage(tolerance))
}
