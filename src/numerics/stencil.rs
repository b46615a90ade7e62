//! Finite-difference weights on uneven points, from the barycentric form of the interpolating
//! polynomial (Berrut and Trefethen, SIAM Review 46, 2004).

use std::array::from_fn;

/// Points in a stencil. Both derivatives have order 10 on a smooth mesh, and the second has order 9
/// at an end.
pub const WIDTH: usize = 11;

pub struct Stencil {
    /// The mesh index of the first point.
    pub start: usize,
    /// Where among the points the derivatives are taken.
    pub own: usize,
    pub first: [f64; WIDTH],
    pub second: [f64; WIDTH],
    /// The highest difference, scaled to the leading error of the second derivative when applied to
    /// that derivative.
    pub truncation: [f64; WIDTH],
}

impl Stencil {
    /// The stencil for `points[index]`, as nearly centred as the ends allow.
    #[inline]
    pub fn new(points: &[f64], index: usize) -> Self {
        let start = index.saturating_sub(WIDTH / 2).min(points.len() - WIDTH);
        let own = index - start;
        let unit = (points[start + WIDTH - 1] - points[start]).recip();
        let offsets: [f64; WIDTH] = from_fn(|j| (points[start + j] - points[index]) * unit);
        let mut products = [1.0; WIDTH];
        for k in 1..WIDTH {
            for j in 0..k {
                let distance = offsets[j] - offsets[k];
                products[j] *= distance;
                products[k] *= -distance;
            }
        }
        let ratios = products.map(|product| products[own] / product);
        let inverses: [f64; WIDTH] = from_fn(|j| if j == own { 0.0 } else { -unit / offsets[j] });
        let diagonal: f64 = inverses.iter().sum();
        let mut first: [f64; WIDTH] = from_fn(|j| ratios[j] * inverses[j]);
        let mut second: [f64; WIDTH] = from_fn(|j| 2.0 * first[j] * (diagonal - inverses[j]));
        first[own] = -first.iter().sum::<f64>();
        second[own] = -second.iter().sum::<f64>();
        let truncation = ratios.map(|ratio| ratio * 2.0 / (WIDTH * (WIDTH + 1)) as f64);
        Self {
            start,
            own,
            first,
            second,
            truncation,
        }
    }

    /// The first and second derivatives. A straight line is taken out before the weights magnify
    /// the rounding.
    pub fn derivatives(&self, points: &[f64], values: &[f64]) -> [f64; 2] {
        let slope = self.apply(&self.first, values);
        let own = self.start + self.own;
        let rest: [f64; WIDTH] = from_fn(|j| {
            slope.mul_add(
                points[own] - points[self.start + j],
                values[self.start + j] - values[own],
            )
        });
        let weigh = |weights: &[f64; WIDTH]| {
            weights
                .iter()
                .zip(&rest)
                .map(|(weight, rest)| weight * rest)
                .sum::<f64>()
        };
        [slope + weigh(&self.first), weigh(&self.second)]
    }

    /// Applies weights to differences from the stencil's own value.
    pub fn apply(&self, weights: &[f64; WIDTH], values: &[f64]) -> f64 {
        let values = &values[self.start..self.start + WIDTH];
        weights
            .iter()
            .zip(values)
            .map(|(weight, value)| weight * (value - values[self.own]))
            .sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn degree_ten_is_differentiated_exactly_at_every_point() {
        let points: Vec<f64> = (0..15).map(|i| 1.05f64.powi(i) - 0.5).collect();
        let values: Vec<f64> = points.iter().map(|x| x.powi(10)).collect();
        for (index, x) in points.iter().enumerate() {
            let [first, second] = Stencil::new(&points, index).derivatives(&points, &values);
            assert!((first - 10.0 * x.powi(9)).abs() < 1e-10);
            assert!((second - 90.0 * x.powi(8)).abs() < 1e-8);
        }
    }
}
