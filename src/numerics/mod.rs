//! Numerical methods that know nothing of the physics.

pub mod band;
pub mod chebyshev;
pub mod collocation;
mod dense;
pub mod economy;
pub mod exponentials;
pub mod extrapolation;
pub mod finite_difference;
pub mod gauss;
pub mod lobatto;
pub mod mesh;
pub mod newton;
pub mod pencil;
pub mod piecewise;
pub mod real;
pub mod roots;
pub mod rounded;
pub mod runge_kutta;
pub mod series;
pub mod stencil;
mod tableau;
pub mod zones;

/// `count` values from `from` to `to`, both met exactly.
pub fn linspace(from: f64, to: f64, count: usize) -> impl Iterator<Item = f64> + Clone {
    let last = count.saturating_sub(1).max(1);
    (0..count).map(move |i| {
        if i == last {
            to
        } else {
            from + (to - from) * i as f64 / last as f64
        }
    })
}

/// `f64::max` for a bound that is no NaN. That takes several instructions, and this one.
#[inline(always)]
pub fn at_least(value: f64, bound: f64) -> f64 {
    if value > bound { value } else { bound }
}

/// The same for `f64::min`.
#[inline(always)]
pub fn at_most(value: f64, bound: f64) -> f64 {
    if value < bound { value } else { bound }
}

/// The larger of two errors. Unlike `f64::max` it does not let a NaN pass for a small error.
pub fn worse(a: f64, b: f64) -> f64 {
    if a.is_nan() || b.is_nan() {
        f64::INFINITY
    } else {
        at_least(a, b)
    }
}
