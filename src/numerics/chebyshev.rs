//! Chebyshev series on [−1, 1].

use std::f64::consts::PI;

use nalgebra::{DMatrix, Schur};

/// The coefficients of T₀, T₁, …
pub struct Chebyshev(Vec<f64>);

impl Chebyshev {
    /// Where to sample a function for a series of this degree, from −1 to 1.
    pub fn nodes(degree: usize) -> impl Iterator<Item = f64> {
        (0..=degree).map(move |j| -(PI * j as f64 / degree as f64).cos())
    }

    /// The series through the values at the nodes.
    pub fn through(values: &[f64]) -> Self {
        let degree = values.len() - 1;
        let halved_at_ends = |index: usize| {
            if index == 0 || index == degree {
                0.5
            } else {
                1.0
            }
        };
        let cosines: Vec<f64> = (0..2 * degree)
            .map(|step| (PI * step as f64 / degree as f64).cos())
            .collect();
        let coefficient = |k: usize| {
            let term = |(j, value): (usize, &f64)| {
                halved_at_ends(j) * value * cosines[k * (degree - j) % (2 * degree)]
            };
            2.0 / degree as f64
                * halved_at_ends(k)
                * values.iter().enumerate().map(term).sum::<f64>()
        };
        Self((0..=degree).map(coefficient).collect())
    }

    /// The largest of the last three coefficients, which stands for all that are left out. Fewer
    /// could vanish by symmetry or by chance.
    pub fn tail(&self) -> f64 {
        self.0
            .iter()
            .rev()
            .take(3)
            .fold(0.0, |most, term| term.abs().max(most))
    }

    /// By Clenshaw's recurrence.
    pub fn at(&self, x: f64) -> f64 {
        let mut next = 0.0;
        let mut after_next = 0.0;
        for term in self.0[1..].iter().rev() {
            let current = term + 2.0 * x * next - after_next;
            after_next = next;
            next = current;
        }
        self.0[0] + x * next - after_next
    }

    pub fn derivative(&self) -> Self {
        let degree = self.0.len() - 1;
        let mut slope = vec![0.0; degree + 2];
        for k in (1..=degree).rev() {
            slope[k - 1] = slope[k + 1] + 2.0 * k as f64 * self.0[k];
        }
        slope[0] *= 0.5;
        slope.truncate(degree.max(1));
        Self(slope)
    }

    /// From −1.
    pub fn integral(&self) -> Self {
        let term = |k: usize| self.0.get(k).copied().unwrap_or(0.0);
        let below = |k: usize| if k == 1 { 2.0 * term(0) } else { term(k - 1) };
        let higher = (1..=self.0.len()).map(|k| (below(k) - term(k + 1)) / (2.0 * k as f64));
        let mut integral = Self([0.0].into_iter().chain(higher).collect());
        integral.0[0] = -integral.at(-1.0);
        integral
    }

    /// The real parts of the roots that lie within `reach` of the interval, rising. They are the
    /// eigenvalues of Good's colleague matrix. `None` if those cannot be found.
    pub fn roots(&self, reach: f64) -> Option<Vec<f64>> {
        /// The QR iteration takes two or three sweeps for each eigenvalue.
        const MAX_SWEEPS: usize = 1000;
        /// A leading coefficient smaller than this, relatively, would swamp the matrix, and moves
        /// the series by less than a caller can care about.
        const NEGLIGIBLE: f64 = 1e-9;
        let size: f64 = self.0.iter().map(|term| term.abs()).sum();
        if 2.0 * self.0[0].abs() > 1.5 * size {
            // The constant term outweighs the others three to one.
            return Some(Vec::new());
        }
        let degree = self
            .0
            .iter()
            .rposition(|term| term.abs() > NEGLIGIBLE * size)
            .unwrap_or(0);
        // x·T₀ = T₁ and x·T_k = (T_{k−1} + T_{k+1})/2, where a root lets T_degree be replaced.
        let upward = |row: usize| if row == 0 { 1.0 } else { 0.5 };
        let colleague = DMatrix::from_fn(degree, degree, |row, column| {
            let neighbour = if row.abs_diff(column) == 1 {
                upward(row)
            } else {
                0.0
            };
            let replaced = if row + 1 == degree {
                upward(row) * self.0[column] / self.0[degree]
            } else {
                0.0
            };
            neighbour - replaced
        });
        if degree == 0 {
            return Some(Vec::new());
        }
        let eigenvalues =
            Schur::try_new(colleague, 4.0 * f64::EPSILON, MAX_SWEEPS)?.complex_eigenvalues();
        let near = eigenvalues
            .iter()
            .filter(|root| root.im.abs() <= reach && root.re.abs() < 1.0);
        let mut roots: Vec<f64> = near.map(|root| root.re).collect();
        roots.sort_by(f64::total_cmp);
        Some(roots)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_turning_points_of_a_sine_are_found() {
        let values: Vec<f64> = Chebyshev::nodes(24)
            .map(|x| (4.0 * x + 0.3).sin())
            .collect();
        let series = Chebyshev::through(&values);
        assert!(series.tail() < 1e-13 && (series.at(0.2) - 1.1f64.sin()).abs() < 1e-14);
        assert!((series.integral().at(0.2) - (3.7f64.cos() - 1.1f64.cos()) / 4.0).abs() < 1e-14);
        let turns = series.derivative().roots(0.01).unwrap();
        let expected = [-0.5, 0.5].map(|half_turns| (half_turns * PI - 0.3) / 4.0);
        assert_eq!(turns.len(), 2);
        assert!(
            turns
                .iter()
                .zip(expected)
                .all(|(found, expected)| (found - expected).abs() < 1e-8)
        );
    }
}
