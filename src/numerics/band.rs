//! Banded linear systems, by Gaussian elimination with row pivoting, in time and memory linear in
//! their size.

use std::array::from_fn;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Singular;

pub struct BandMatrix {
    size: usize,
    /// How far an entry may lie from the diagonal, on either side.
    reach: usize,
    /// Each row holds `reach` further columns on the right, which pivoting may fill.
    entries: Vec<f64>,
    /// One past each row's last nonzero column.
    row_ends: Vec<usize>,
    /// One past the last row that starts in each column. Most rows use only half the band.
    starts_end: Vec<usize>,
}

impl BandMatrix {
    pub fn new(size: usize, reach: usize) -> Self {
        Self {
            size,
            reach,
            entries: vec![0.0; size * (3 * reach + 1)],
            row_ends: vec![0; size],
            starts_end: vec![0; size],
        }
    }

    fn index(&self, row: usize, column: usize) -> usize {
        row * 3 * self.reach + self.reach + column
    }

    /// Adds `values` to a row, from `column` on.
    pub fn add(&mut self, row: usize, column: usize, values: &[f64]) {
        let end = column + values.len();
        debug_assert!(
            row <= column + self.reach && end <= row + self.reach + 1 && end <= self.size
        );
        let start = self.index(row, column);
        for (entry, value) in self.entries[start..].iter_mut().zip(values) {
            *entry += value;
        }
        self.row_ends[row] = self.row_ends[row].max(end);
        self.starts_end[column] = self.starts_end[column].max(row + 1);
    }

    /// Replaces `K` right-hand sides by their solutions.
    pub fn solve<const K: usize>(mut self, sides: &mut [[f64; K]]) -> Result<(), Singular> {
        let mut rows_begun = 0;
        for column in 0..self.size {
            rows_begun = self.starts_end[column].max(rows_begun);
            self.eliminate(column, column + 1..rows_begun, sides)?;
        }
        for row in (0..self.size).rev() {
            let entries = &self.entries[self.index(row, row)..self.index(row, self.row_ends[row])];
            let mut sum = sides[row];
            for (entry, known) in entries[1..].iter().zip(&sides[row + 1..]) {
                sum = from_fn(|k| sum[k] - entry * known[k]);
            }
            sides[row] = sum.map(|value| value / entries[0]);
        }
        Ok(())
    }

    fn eliminate<const K: usize>(
        &mut self,
        column: usize,
        below: Range<usize>,
        sides: &mut [[f64; K]],
    ) -> Result<(), Singular> {
        let size = |row| self.entries[self.index(row, column)].abs();
        let best = below.clone().fold(
            column,
            |best, row| if size(row) > size(best) { row } else { best },
        );
        if !size(best).is_normal() {
            return Err(Singular);
        }
        let pivot_start = self.index(column, column);
        if best != column {
            let best_start = self.index(best, column);
            for offset in 0..self.row_ends[column].max(self.row_ends[best]) - column {
                self.entries.swap(pivot_start + offset, best_start + offset);
            }
            self.row_ends.swap(column, best);
            sides.swap(column, best);
        }
        let end = self.row_ends[column];
        let inverse = self.entries[pivot_start].recip();
        for row in below {
            let start = self.index(row, column);
            let factor = self.entries[start] * inverse;
            if factor != 0.0 {
                let (above, rest) = self.entries.split_at_mut(start);
                for (entry, pivot) in rest
                    .iter_mut()
                    .zip(&above[pivot_start..pivot_start + end - column])
                {
                    *entry -= factor * pivot;
                }
                self.row_ends[row] = self.row_ends[row].max(end);
                sides[row] = from_fn(|k| sides[row][k] - factor * sides[column][k]);
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use nalgebra::{DMatrix, DVector};

    use super::*;

    #[test]
    fn agrees_with_dense_lu_when_the_diagonal_is_zero() {
        let size = 40;
        let reach = 3;
        let in_band = |i: usize, j: usize| (1..=reach).contains(&i.abs_diff(j));
        let dense = DMatrix::from_fn(size, size, |i, j| {
            if in_band(i, j) {
                ((i * i + 7 * j) as f64).sin()
            } else {
                0.0
            }
        });
        let mut band = BandMatrix::new(size, reach);
        for (i, j) in (0..size)
            .flat_map(|i| (0..size).map(move |j| (i, j)))
            .filter(|&(i, j)| in_band(i, j))
        {
            band.add(i, j, &[dense[(i, j)]]);
        }
        let side = DVector::from_fn(size, |i, _| (i as f64).cos());
        let mut sides: Vec<_> = side.iter().map(|&value| [value]).collect();
        band.solve(&mut sides).unwrap();
        let expected = dense.lu().solve(&side).unwrap();
        assert!((0..size).all(|i| (sides[i][0] - expected[i]).abs() < 1e-11 * expected.amax()));
    }

    #[test]
    fn reports_a_singular_matrix() {
        let mut band = BandMatrix::new(2, 1);
        band.add(0, 0, &[1.0, 2.0]);
        band.add(1, 0, &[2.0, 4.0]);
        assert_eq!(band.solve(&mut [[1.0], [1.0]]), Err(Singular));
    }
}
