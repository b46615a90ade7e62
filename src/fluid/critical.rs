//! Finding a model's critical point from its Helmholtz energy.

use std::iter::successors;

use nalgebra::{Matrix2, Vector2};

use super::coordinate::Coordinate;
use super::helmholtz::{Critical, Helmholtz, phi_rate};
use crate::numerics::linspace;
use crate::numerics::real::{Dual, Real};
use crate::numerics::series::Series;

/// Critical points lie at y from about 0.1 to 0.5, so ln x is near −1. This leaves a wide margin.
const FURTHEST_LOG_X: f64 = 8.0;
const SCANNED_DENSITIES: usize = 129;
/// t_c is of order 1 to 10. The search rises from the first of these t to the last, by the factor.
const LOWEST_T: f64 = 1e-3;
const HIGHEST_T: f64 = 1e4;
const RISE: f64 = 1.5;
/// They leave t within 1e-4 of itself, where Newton's method converges.
const BISECTIONS: usize = 13;
const NEWTON_STEPS: usize = 10;

/// Where a loop first opens as t rises. `None` if none does, or not in the usual way.
pub fn find<M: Helmholtz>(model: M) -> Option<Critical> {
    let softest = |t: f64| {
        let stiffness = |log_x: f64| {
            (
                log_x,
                model.stiffness(M::Coordinate::packing(log_x.exp()), t),
            )
        };
        let scanned = linspace(-FURTHEST_LOG_X, FURTHEST_LOG_X, SCANNED_DENSITIES).map(stiffness);
        let unstable = scanned.filter(|&(_, stiffness)| stiffness < 0.0);
        unstable
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(log_x, _)| log_x)
    };
    let rising = successors(Some(LOWEST_T), |t| Some(t * RISE)).take_while(|&t| t <= HIGHEST_T);
    let mut past_first_without_loop = rising.skip_while(|&t| softest(t).is_some());
    let (mut t, mut log_x) = past_first_without_loop.find_map(|t| Some((t, softest(t)?)))?;
    let mut without_loop = t / RISE;
    for _ in 0..BISECTIONS {
        let middle = 0.5 * (without_loop + t);
        match softest(middle) {
            Some(found) => {
                log_x = found;
                t = middle;
            }
            None => without_loop = middle,
        }
    }

    let mut is_settled = false;
    // Newton's method on dφ/du = d²φ/du² = 0.
    for _ in 0..NEWTON_STEPS {
        let at = M::Coordinate::packing(Series::<3>::exponential(log_x.exp(), 1.0));
        let rate = phi_rate(model, at.fixed(), Dual::variable(Series::constant(t)));
        let by_u = rate.value.0;
        let by_t = rate.slope.0;
        let jacobian = Matrix2::new(by_u[1], by_t[0], 2.0 * by_u[2], by_t[1]);
        let step = jacobian.try_inverse()? * Vector2::new(by_u[0], by_u[1]);
        log_x -= step[0];
        t -= step[1];
        // dφ/du must have a least value there, which falls as t rises.
        is_settled =
            step[0].abs().max((step[1] / t).abs()) < 1e-10 && by_u[2] > 0.0 && by_t[0] < 0.0;
    }
    is_settled.then(|| Critical {
        y: M::Coordinate::packing(log_x.exp()).y,
        t,
    })
}
