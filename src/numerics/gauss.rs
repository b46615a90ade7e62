//! Gauss–Legendre quadrature on [0, 1].

use std::f64::consts::PI;
use std::sync::LazyLock;

use nalgebra::SMatrix;

pub static THREE: LazyLock<Rule<3>> = LazyLock::new(Rule::new);
pub static FIVE: LazyLock<Rule<5>> = LazyLock::new(Rule::new);
pub static EIGHT: LazyLock<Rule<8>> = LazyLock::new(Rule::new);

/// Entry (i, j) integrates node j's Lagrange polynomial from 0 to node i, for [`EIGHT`].
pub static INTEGRATION: LazyLock<SMatrix<f64, 8, 8>> = LazyLock::new(|| {
    SMatrix::from_fn(|i, j| {
        EIGHT
            .over(0.0, EIGHT.nodes[i])
            .map(|(x, weight)| weight * EIGHT.lagrange(j, x))
            .sum()
    })
});

/// Exact for polynomials of degree below 2N.
pub struct Rule<const N: usize> {
    pub nodes: [f64; N],
    pub weights: [f64; N],
}

impl<const N: usize> Rule<N> {
    pub fn new() -> Self {
        let mut rule = Self {
            nodes: [0.0; N],
            weights: [0.0; N],
        };
        for i in 0..N {
            let mut x = -(PI * (i as f64 + 0.75) / (N as f64 + 0.5)).cos();
            for _ in 0..8 {
                let (value, slope) = legendre(N, x);
                x -= value / slope;
            }
            rule.nodes[i] = 0.5 * (1.0 + x);
            rule.weights[i] = 1.0 / ((1.0 - x * x) * legendre(N, x).1.powi(2));
        }
        rule
    }

    /// The polynomial that is 1 at this node and 0 at the others.
    pub fn lagrange(&self, node: usize, x: f64) -> f64 {
        (0..N)
            .filter(|&k| k != node)
            .map(|k| (x - self.nodes[k]) / (self.nodes[node] - self.nodes[k]))
            .product()
    }

    /// [`Self::over`], all at once.
    #[inline(always)]
    pub fn array_over(&self, from: f64, to: f64) -> [(f64, f64); N] {
        let width = to - from;
        std::array::from_fn(|k| (from + width * self.nodes[k], width * self.weights[k]))
    }

    /// The nodes and weights for the interval from `from` to `to`.
    pub fn over(&self, from: f64, to: f64) -> impl Iterator<Item = (f64, f64)> {
        let width = to - from;
        self.nodes
            .iter()
            .zip(&self.weights)
            .map(move |(node, weight)| (from + width * node, width * weight))
    }
}

/// The Legendre polynomial of this degree and its slope.
fn legendre(degree: usize, x: f64) -> (f64, f64) {
    let mut lower = 1.0;
    let mut value = x;
    for k in (2..=degree).map(|k| k as f64) {
        let next = ((2.0 * k - 1.0) * x * value - (k - 1.0) * lower) / k;
        lower = value;
        value = next;
    }
    (value, degree as f64 * (x * value - lower) / (x * x - 1.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn eight_nodes_integrate_degree_fifteen() {
        let integral: f64 = EIGHT
            .over(0.0, 2.0)
            .map(|(x, weight)| weight * x.powi(15))
            .sum();
        assert!((integral / 4096.0 - 1.0).abs() < 1e-14);
    }
}
