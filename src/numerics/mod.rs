//! Numerical methods that know nothing of the physics.

pub mod band;
pub mod chebyshev;
pub mod collocation;
pub mod dense;
pub mod economy;
pub mod exponentials;
pub mod extrapolation;
pub mod finite_difference;
pub mod gauss;
pub mod lobatto;
pub mod mesh;
pub mod newton;
pub mod nonnegative;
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

/// A curve's points with others between them, until all neighbours are close enough to draw. No gap
/// is cut into more than `most_parts`. `parts` says how many a gap seems to need, and `between`
/// gives the point at a share of the way.
pub fn filled_in<P: Clone, E>(
    points: &[P],
    most_parts: usize,
    parts: impl Fn(&P, &P) -> usize,
    between: impl Fn([P; 2], f64) -> Result<P, E>,
) -> Result<Vec<P>, E> {
    let mut filled = vec![points[0].clone()];
    let later = points[1..].iter().rev();
    let mut ahead: Vec<_> = later.map(|next| (next.clone(), most_parts)).collect();
    while let Some((next, most_parts)) = ahead.pop() {
        let last = &filled[filled.len() - 1];
        let parts = most_parts.min(parts(last, &next));
        if parts <= 1 {
            filled.push(next);
        } else {
            // Near the middle, so that a curve that is steep at one end keeps room there.
            let before = parts / 2;
            let point = between([last.clone(), next.clone()], before as f64 / parts as f64)?;
            let room_before = most_parts * before / parts;
            ahead.extend([(next, most_parts - room_before), (point, room_before)]);
        }
    }
    Ok(filled)
}
