//! Piecewise polynomials that interpolate a discrete solution.

use std::array::from_fn;

/// The most points that one panel interpolates.
const MOST_POINTS: usize = 13;

/// One polynomial in Newton's form, for `C` components.
#[derive(Clone, Debug)]
pub struct Panel<const C: usize> {
    count: usize,
    points: [f64; MOST_POINTS],
    differences: [[f64; C]; MOST_POINTS],
}

impl<const C: usize> Panel<C> {
    pub fn through(points: &[f64], values: &[[f64; C]]) -> Self {
        let count = points.len();
        let mut panel = Self {
            count,
            points: [0.0; MOST_POINTS],
            differences: [[0.0; C]; MOST_POINTS],
        };
        panel.points[..count].copy_from_slice(points);
        panel.differences[..count].copy_from_slice(values);
        for order in 1..count {
            for i in (order..count).rev() {
                let inverse = (points[i] - points[i - order]).recip();
                panel.differences[i] =
                    from_fn(|c| (panel.differences[i][c] - panel.differences[i - 1][c]) * inverse);
            }
        }
        panel
    }

    pub fn at(&self, x: f64) -> [f64; C] {
        let terms = self.points[..self.count]
            .iter()
            .zip(&self.differences)
            .rev();
        terms.fold([0.0; C], |sum, (point, term)| {
            from_fn(|c| sum[c] * (x - point) + term[c])
        })
    }
}

#[derive(Clone, Debug)]
pub struct Piecewise<const C: usize> {
    /// The panels' edges: one more than there are panels.
    pub edges: Vec<f64>,
    pub panels: Vec<Panel<C>>,
}

impl<const C: usize> Piecewise<C> {
    pub fn at(&self, x: f64) -> [f64; C] {
        self.panels[self.edges[1..self.panels.len()].partition_point(|&edge| edge <= x)].at(x)
    }
}
