//! Finding a model's critical point from its Helmholtz energy.

use nalgebra::{Matrix2, Vector2};

use super::coordinate::Coordinate;
use super::helmholtz::{Critical, Helmholtz, phi_rate};
use crate::numerics::linspace;
use crate::numerics::real::{Dual, Real};
use crate::numerics::series::Series;

/// Critical points lie at y from about 0.1 to 0.5, so ln x is near −1. This leaves a wide margin.
const FURTHEST_LOG_X: f64 = 8.0;
const SCANNED_DENSITIES: usize = 129;
/// t_c is of order 1 to 10. A model that has no loop by this t is taken to have none at all.
const HIGHEST_T: f64 = 1e4;
/// They leave t within 1e-5, where Newton's method converges.
const BISECTIONS: usize = 30;
const NEWTON_STEPS: usize = 8;

/// `None` if no isotherm has a loop.
pub fn find<M: Helmholtz>(model: M) -> Option<Critical> {
    // A loop opens at the least t at which dp/dξ is negative anywhere.
    let softest = |t: f64| {
        let stiffness = |log_x: f64| model.stiffness(M::Coordinate::packing(log_x.exp()), t);
        linspace(-FURTHEST_LOG_X, FURTHEST_LOG_X, SCANNED_DENSITIES)
            .min_by(|&a, &b| stiffness(a).total_cmp(&stiffness(b)))
            .filter(|&log_x| stiffness(log_x) < 0.0)
    };
    let mut log_x = softest(HIGHEST_T)?;
    let mut t = HIGHEST_T;
    let mut without_loop = 0.0;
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
    }
    Some(Critical {
        y: M::Coordinate::packing(log_x.exp()).y,
        t,
    })
}
