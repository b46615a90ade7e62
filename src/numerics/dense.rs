//! The dense linear system of one interval of collocation, by Gaussian elimination with row pivoting.
//!
//! nalgebra's LU would take a third of collocation's time. Here whole rows are in vector registers.

use wide::f64x4;

use super::band::Singular;

const LANES: usize = 4;
/// The matrix takes up to four groups of lanes in each row, and the right-hand sides the next.
type Row = [f64x4; 5];

/// The matrix is by rows, and its size is 4, 8, 12 or 16. There are four right-hand sides, which
/// become the solutions.
#[inline]
pub fn solve<const SIZE: usize>(
    matrix: &[[f64; SIZE]; SIZE],
    sides: &mut [[f64; LANES]; SIZE],
) -> Result<(), Singular> {
    const { assert!(SIZE.is_multiple_of(LANES) && SIZE <= 4 * LANES) };
    let mut rows = [Row::default(); SIZE];
    for (index, row) in rows.iter_mut().enumerate() {
        for (group, &entries) in row.iter_mut().zip(matrix[index].as_chunks::<LANES>().0) {
            *group = entries.into();
        }
        row[SIZE / LANES] = sides[index].into();
    }

    eliminate_group::<0, SIZE>(&mut rows)?;
    eliminate_group::<1, SIZE>(&mut rows)?;
    eliminate_group::<2, SIZE>(&mut rows)?;
    eliminate_group::<3, SIZE>(&mut rows)?;

    for column in (0..SIZE).rev() {
        let known = rows[column][SIZE / LANES];
        sides[column] = known.to_array();
        for row in &mut rows[..column] {
            row[SIZE / LANES] -= known * row[column / LANES].as_array()[column % LANES];
        }
    }
    Ok(())
}

/// Clears one group's columns below the diagonal. The groups before it are done, and are left out.
fn eliminate_group<const GROUP: usize, const SIZE: usize>(
    rows: &mut [Row; SIZE],
) -> Result<(), Singular> {
    if GROUP * LANES >= SIZE {
        return Ok(());
    }
    let rest = GROUP..SIZE / LANES + 1;
    for lane in 0..LANES {
        let column = GROUP * LANES + lane;
        let entry = |row: &Row| row[GROUP].as_array()[lane];
        let mut best = column;
        let mut greatest = 0.0;
        for (index, row) in rows.iter().enumerate().skip(column) {
            if entry(row).abs() > greatest {
                best = index;
                greatest = entry(row).abs();
            }
        }
        if greatest == 0.0 {
            return Err(Singular);
        }
        if best != column {
            rows.swap(column, best);
        }
        let (done, below) = rows.split_at_mut(column + 1);
        let pivot = &mut done[column];
        let inverse = entry(pivot).recip();
        for group in &mut pivot[rest.clone()] {
            *group *= f64x4::splat(inverse);
        }
        for row in below {
            let factor = entry(row);
            for (group, &above) in row[rest.clone()].iter_mut().zip(&pivot[GROUP..]) {
                *group -= above * factor;
            }
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::array::from_fn;

    use nalgebra::SMatrix;
    use proptest::prelude::*;

    use super::*;
    use crate::testing::for_all;

    #[test]
    fn it_solves_a_system_that_needs_pivoting() {
        solves_with_empty_diagonal::<8>();
        solves_with_empty_diagonal::<16>();
    }

    fn solves_with_empty_diagonal<const SIZE: usize>() {
        let numbers = proptest::collection::vec(-1.0..1.0, SIZE * (SIZE + LANES));
        for_all(200, numbers, |numbers| {
            let mut matrix = SMatrix::<f64, SIZE, SIZE>::from_iterator(numbers.iter().copied());
            matrix.fill_diagonal(0.0);
            let sides = SMatrix::<f64, SIZE, LANES>::from_row_slice(&numbers[SIZE * SIZE..]);
            let mut found = sides.transpose().into();
            solve(&matrix.transpose().into(), &mut found).unwrap();
            let found = SMatrix::<f64, SIZE, LANES>::from_fn(|i, k| found[i][k]);
            prop_assert!((matrix * found - sides).amax() <= 1e-13 * found.amax());
            Ok(())
        });
    }

    #[test]
    fn an_empty_column_is_singular() {
        let matrix = from_fn(|row| from_fn(|column| f64::from(row == column && column != 7)));
        assert_eq!(solve(&matrix, &mut [[1.0; LANES]; 16]), Err(Singular));
    }
}
