//! Roots of a function of one variable, always inside a bracket.

use super::{at_least, at_most};

/// Enough for bisection alone to exhaust a double.
pub const MAX_ITERATIONS: usize = 200;

/// An interval with the function negative at one end and positive at the other. Either may be the
/// left end.
#[derive(Clone, Copy, Debug)]
pub struct Bracket {
    pub negative: f64,
    pub positive: f64,
}

impl Bracket {
    pub fn rising(left: f64, right: f64) -> Self {
        Self {
            negative: left,
            positive: right,
        }
    }

    pub fn falling(left: f64, right: f64) -> Self {
        Self {
            negative: right,
            positive: left,
        }
    }

    pub fn clamp(&self, x: f64) -> f64 {
        let left = at_most(self.negative, self.positive);
        let right = at_least(self.negative, self.positive);
        at_most(at_least(x, left), right)
    }

    /// Narrows the bracket to `x`, and gives Newton's next point, or the midpoint if that lies
    /// outside.
    pub fn advance(&mut self, x: f64, value: f64, slope: f64) -> f64 {
        if value < 0.0 {
            self.negative = x;
        } else {
            self.positive = x;
        }
        self.newton_step(x, value, slope)
            .unwrap_or(0.5 * (self.negative + self.positive))
    }

    /// Newton's next point, if it lies inside or has not moved.
    pub fn newton_step(&self, x: f64, value: f64, slope: f64) -> Option<f64> {
        let next = x - value / slope;
        let inside = (next < self.negative) != (next < self.positive)
            && next != self.negative
            && next != self.positive;
        (inside || next == x).then_some(next)
    }
}

/// Newton's method kept inside a bracket. `function` gives the value and the slope.
/// It ends with a step of at most `last_step`, which leaves an error near that step's square.
#[inline]
pub fn newton(
    mut function: impl FnMut(f64) -> (f64, f64),
    mut bracket: Bracket,
    start: f64,
    last_step: f64,
) -> f64 {
    let mut x = bracket.clamp(start);
    for _ in 0..MAX_ITERATIONS {
        let (value, slope) = function(x);
        if value == 0.0 {
            break;
        }
        let next = bracket.advance(x, value, slope);
        if next == x || (value / slope).abs() <= last_step {
            return bracket.clamp(if next == x { x } else { x - value / slope });
        }
        x = next;
    }
    x
}

/// A point of a function.
#[derive(Clone, Copy, Debug)]
pub struct Known {
    pub x: f64,
    pub value: f64,
}

/// Chandrupatla's method: inverse quadratic interpolation where that is safe, bisection elsewhere.
/// The values at `a` and `b` differ in sign. The root is found to `relative` of its own size.
pub fn find_root<E>(
    mut function: impl FnMut(f64) -> Result<f64, E>,
    mut a: Known,
    mut b: Known,
    relative: f64,
) -> Result<f64, E> {
    let secant = a.value / (a.value - b.value);
    let mut fraction = if secant.is_finite() {
        secant.clamp(0.02, 0.98)
    } else {
        0.5
    };
    for _ in 0..MAX_ITERATIONS {
        let x = a.x + fraction * (b.x - a.x);
        let new = Known {
            x,
            value: function(x)?,
        };
        let dropped = if (new.value < 0.0) == (a.value < 0.0) {
            a
        } else {
            std::mem::replace(&mut b, a)
        };
        a = new;
        let least = (relative + 2.0 * f64::EPSILON) * a.x.abs() / (b.x - a.x).abs();
        if least > 0.5 || a.value == 0.0 {
            break;
        }
        fraction = interpolated_fraction(a, b, dropped)
            .unwrap_or(0.5)
            .clamp(least, 1.0 - least);
    }
    Ok(if a.value.abs() < b.value.abs() {
        a.x
    } else {
        b.x
    })
}

fn interpolated_fraction(a: Known, b: Known, c: Known) -> Option<f64> {
    let place = (a.x - b.x) / (c.x - b.x);
    let height = (a.value - b.value) / (c.value - b.value);
    (height * height < place && (1.0 - height).powi(2) < 1.0 - place).then(|| {
        a.value / (b.value - a.value) * c.value / (b.value - c.value)
            + (c.x - a.x) / (b.x - a.x) * a.value / (c.value - a.value) * b.value
                / (c.value - b.value)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn newton_stays_in_its_bracket_where_the_plain_method_diverges() {
        let root = newton(
            |x| ((x - 1.0).atan(), 1.0 / (1.0 + (x - 1.0).powi(2))),
            Bracket::rising(-9.0, 30.0),
            20.0,
            1e-9,
        );
        assert!((root - 1.0).abs() < 1e-15);
    }

    #[test]
    fn a_smooth_root_takes_few_evaluations_without_a_slope() {
        let mut calls = 0;
        let cubic = |x: f64| {
            calls += 1;
            Ok::<_, ()>(x.powi(3) - 2.0)
        };
        let root = find_root(
            cubic,
            Known {
                x: 0.0,
                value: -2.0,
            },
            Known { x: 2.0, value: 6.0 },
            1e-14,
        )
        .unwrap();
        assert!((root - 2f64.cbrt()).abs() < 1e-13);
        assert!(calls <= 12, "{calls} calls");
    }
}
