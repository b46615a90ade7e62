//! The lowest eigenvalues λ of Kx = λMx, for symmetric banded K and M with M positive definite.
//!
//! By Sylvester's law of inertia, K − σM = LDLᵀ has as many negative pivots as there are
//! eigenvalues below σ. Bisection on that count finds each one, and cannot skip any. Inverse
//! iteration then gives its vector, whose Rayleigh quotient has all the digits.

/// Eigenvalues are told apart down to this size. Near the critical point all of the lowest are
/// tiny.
const SMALLEST: f64 = 1e-16;
/// Bisection ends at this relative width.
const ISOLATED: f64 = 1e-7;
/// Enough to cross the whole range of doubles.
const MAX_BISECTIONS: usize = 400;
/// Each gains the ratio of `ISOLATED` to the distance from the next eigenvalue.
const INVERSE_ITERATIONS: usize = 3;

/// A symmetric matrix, of which the diagonal and `reach` entries to the right of it are stored.
#[derive(Clone)]
pub struct SymmetricBand {
    reach: usize,
    entries: Vec<f64>,
}

impl SymmetricBand {
    pub fn new(size: usize, reach: usize) -> Self {
        Self {
            reach,
            entries: vec![0.0; size * (reach + 1)],
        }
    }

    fn size(&self) -> usize {
        self.entries.len() / (self.reach + 1)
    }

    /// From the diagonal on.
    fn row(&self, row: usize) -> &[f64] {
        &self.entries[row * (self.reach + 1)..][..(self.reach + 1).min(self.size() - row)]
    }

    /// Adds `weight`·vvᵀ, where v has `values` from the index `first` on. Any beyond the matrix are
    /// left out.
    pub fn add_square(&mut self, first: usize, values: &[f64], weight: f64) {
        let values = &values[..values.len().min(self.size() - first)];
        for (offset, value) in values.iter().enumerate() {
            let row = &mut self.entries[(first + offset) * (self.reach + 1)..];
            for (entry, other) in row.iter_mut().zip(&values[offset..]) {
                *entry += weight * value * other;
            }
        }
    }

    /// `self` − `factor`·`other`.
    fn less(&self, factor: f64, other: &Self) -> Self {
        let entries = self
            .entries
            .iter()
            .zip(&other.entries)
            .map(|(own, other)| own - factor * other);
        Self {
            reach: self.reach,
            entries: entries.collect(),
        }
    }

    fn times(&self, x: &[f64]) -> Vec<f64> {
        let mut product = vec![0.0; x.len()];
        for row in 0..x.len() {
            product[row] += self.row(row)[0] * x[row];
            for (offset, entry) in self.row(row).iter().enumerate().skip(1) {
                product[row] += entry * x[row + offset];
                product[row + offset] += entry * x[row];
            }
        }
        product
    }

    /// xᵀAx.
    fn form(&self, x: &[f64]) -> f64 {
        self.times(x).iter().zip(x).map(|(a, b)| a * b).sum()
    }

    /// Gaussian elimination without pivoting, which leaves DLᵀ.
    fn eliminated(mut self) -> Self {
        let width = self.reach + 1;
        let size = self.size();
        for row in 0..size {
            let (done, below) = self.entries.split_at_mut((row + 1) * width);
            let own = &mut done[row * width..];
            if own[0] == 0.0 {
                own[0] = f64::EPSILON;
            }
            for offset in 1..width.min(size - row) {
                let factor = own[offset] / own[0];
                for (entry, above) in below[(offset - 1) * width..].iter_mut().zip(&own[offset..]) {
                    *entry -= factor * above;
                }
            }
        }
        self
    }

    /// Solves with an eliminated matrix, in place.
    fn solve(&self, x: &mut [f64]) {
        for row in 0..x.len() {
            let own = self.row(row);
            for offset in 1..own.len() {
                x[row + offset] -= own[offset] / own[0] * x[row];
            }
        }
        for row in (0..x.len()).rev() {
            let own = self.row(row);
            let known: f64 = own[1..]
                .iter()
                .zip(&x[row + 1..])
                .map(|(entry, value)| entry * value)
                .sum();
            x[row] = (x[row] - known) / own[0];
        }
    }
}

pub struct Pencil {
    pub stiffness: SymmetricBand,
    pub mass: SymmetricBand,
}

impl Pencil {
    fn shifted(&self, shift: f64) -> SymmetricBand {
        self.stiffness.less(shift, &self.mass).eliminated()
    }

    pub fn count_below(&self, shift: f64) -> usize {
        let factors = self.shifted(shift);
        (0..factors.size())
            .filter(|&row| factors.row(row)[0] < 0.0)
            .count()
    }

    /// That of the eigenvalue with this index, from 0 for the lowest, with xᵀMx = 1. A `guess` at
    /// the eigenvalue only saves time.
    pub fn eigenvector(&self, index: usize, guess: Option<f64>) -> Option<Vec<f64>> {
        // In a place that follows λ near zero and its logarithm far off.
        let value = |place: f64| SMALLEST * place.sinh();
        let is_below = |place: f64| self.count_below(value(place)) <= index;
        let centre = (guess.unwrap_or(0.0) / SMALLEST).asinh();
        let first_reach = if guess.is_some() {
            4.0 * ISOLATED
        } else {
            -1.2 * SMALLEST.ln()
        };
        let reaches = std::iter::successors(Some(first_reach), |reach| Some(4.0 * reach));
        let reaches = reaches.take_while(|&reach| reach < f64::MAX.ln());
        let mut low = reaches
            .clone()
            .map(|reach| centre - reach)
            .find(|&place| is_below(place))?;
        let mut high = reaches
            .map(|reach| centre + reach)
            .find(|&place| !is_below(place))?;
        for _ in 0..MAX_BISECTIONS {
            if high - low <= ISOLATED {
                break;
            }
            let middle = 0.5 * (low + high);
            if is_below(middle) {
                low = middle;
            } else {
                high = middle;
            }
        }
        let factors = self.shifted(value(0.5 * (low + high)));
        // Any start will do that has no symmetry.
        let mut vector: Vec<f64> = (0..factors.size())
            .map(|row| 1.5 + (row as f64).sin())
            .collect();
        for _ in 0..INVERSE_ITERATIONS {
            vector = self.mass.times(&vector);
            factors.solve(&mut vector);
            let norm = self.mass.form(&vector).sqrt();
            vector.iter_mut().for_each(|value| *value /= norm);
        }
        Some(vector)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_chain_of_springs_has_its_known_frequencies() {
        const SIZE: usize = 50;
        let mut springs = SymmetricBand::new(SIZE, 2);
        let mut mass = SymmetricBand::new(SIZE, 2);
        springs.add_square(0, &[1.0], 1.0);
        for row in 0..SIZE {
            springs.add_square(row, &[1.0, -1.0], 1.0);
            mass.add_square(row, &[1.0], 1.0);
        }
        let pencil = Pencil {
            stiffness: springs.less(0.02, &mass),
            mass,
        };
        assert_eq!(pencil.count_below(0.0), 2);
        for index in 0..4 {
            let angle = std::f64::consts::PI * (index + 1) as f64 / (SIZE + 1) as f64;
            let found = pencil
                .stiffness
                .form(&pencil.eigenvector(index, None).unwrap());
            assert!((found - (2.0 - 2.0 * angle.cos() - 0.02)).abs() < 1e-14);
        }
    }
}
