//! Adaptive Gauss–Lobatto quadrature. It shares no node with the Gauss rules, and so can check
//! them.

/// A cube root at an end needs about 30 halvings for twelve digits.
const MAX_HALVINGS: usize = 40;
/// Noise in the integrand would otherwise be halved everywhere.
const MAX_PANELS: usize = 400;

#[derive(Clone, Copy, Debug, Default)]
pub struct Integral {
    pub value: f64,
    pub error: f64,
}

/// The five-point rule, exact up to degree 7.
fn rule(function: &impl Fn(f64) -> f64, from: f64, to: f64) -> f64 {
    let middle = 0.5 * (from + to);
    let half = 0.5 * (to - from);
    let offset = half * (3.0f64 / 7.0).sqrt();
    let ends = function(from) + function(to);
    let inner = function(middle - offset) + function(middle + offset);
    half * (9.0 * ends + 49.0 * inner + 64.0 * function(middle)) / 90.0
}

/// Halves each panel until that changes its value by no more than `tolerance`.
pub fn integrate(function: impl Fn(f64) -> f64, from: f64, to: f64, tolerance: f64) -> Integral {
    let mut total = Integral::default();
    let mut waiting = vec![(from, to, rule(&function, from, to), 0)];
    let mut panels = 0;
    while let Some((from, to, whole, halvings)) = waiting.pop() {
        let middle = 0.5 * (from + to);
        let left = rule(&function, from, middle);
        let right = rule(&function, middle, to);
        let error = (left + right - whole).abs();
        panels += 1;
        if error <= tolerance || halvings == MAX_HALVINGS || panels >= MAX_PANELS {
            total.value += left + right;
            total.error += error;
        } else {
            waiting.extend([
                (from, middle, left, halvings + 1),
                (middle, to, right, halvings + 1),
            ]);
        }
    }
    total
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_cube_root_is_integrated_within_the_stated_error() {
        let found = super::integrate(f64::cbrt, 0.0, 8.0, 1e-13);
        assert!((found.value - 12.0).abs() <= found.error && found.error < 1e-10);
    }
}
