//! Piecewise polynomials that interpolate a discrete solution.

use std::array::from_fn;

use wide::f64x4;

/// The most points that one panel interpolates.
const MOST_POINTS: usize = 13;

/// One polynomial in Newton's form, for `C` components: at most the four of a vector register.
#[derive(Clone, Debug)]
pub struct Panel<const C: usize> {
    count: usize,
    points: [f64; MOST_POINTS],
    differences: [f64x4; MOST_POINTS],
}

impl<const C: usize> Panel<C> {
    pub fn through(points: &[f64], values: &[[f64; C]]) -> Self {
        let count = points.len();
        let mut panel = Self {
            count,
            points: [0.0; MOST_POINTS],
            differences: [f64x4::ZERO; MOST_POINTS],
        };
        panel.points[..count].copy_from_slice(points);
        for (lanes, value) in panel.differences.iter_mut().zip(values) {
            lanes.as_mut_array()[..C].copy_from_slice(value);
        }
        for order in 1..count {
            for i in (order..count).rev() {
                let inverse = (points[i] - points[i - order]).recip();
                panel.differences[i] = (panel.differences[i] - panel.differences[i - 1]) * inverse;
            }
        }
        panel
    }

    pub fn at(&self, x: f64) -> [f64; C] {
        let terms = self.points[..self.count]
            .iter()
            .zip(&self.differences)
            .rev();
        let sum = terms.fold(f64x4::ZERO, |sum, (point, &term)| sum * (x - point) + term);
        from_fn(|c| sum.as_array()[c])
    }

    /// The first component alone, at several places at once.
    pub fn first_at<const N: usize>(&self, places: [f64; N]) -> [f64; N] {
        let terms = self.points[..self.count]
            .iter()
            .zip(&self.differences)
            .rev();
        terms.fold([0.0; N], |sums, (point, term)| {
            from_fn(|k| sums[k] * (places[k] - point) + term.as_array()[0])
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
