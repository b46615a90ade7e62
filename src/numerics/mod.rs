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

/// A curve's points with others between them, until all neighbours are close enough to draw or a
/// gap has been halved `most_halvings` times.
pub fn filled_in<P: Copy, E>(
    points: &[P],
    most_halvings: usize,
    are_close: impl Fn(&P, &P) -> bool,
    midway: impl Fn(P, P) -> Result<P, E>,
) -> Result<Vec<P>, E> {
    let mut filled = vec![points[0]];
    let later = points[1..].iter().rev();
    let mut ahead: Vec<_> = later.map(|&next| (next, most_halvings)).collect();
    while let Some((next, halvings)) = ahead.pop() {
        let last = filled[filled.len() - 1];
        if halvings == 0 || are_close(&last, &next) {
            filled.push(next);
        } else {
            ahead.extend([(next, halvings - 1), (midway(last, next)?, halvings - 1)]);
        }
    }
    Ok(filled)
}
