//! Linear least squares in which no unknown may be negative (Lawson and Hanson, Solving Least Squares
//! Problems, chapter 23).

use nalgebra::{DMatrix, DVector};

/// The x ≥ 0 with the least |Ax − b|. The columns of A are independent, and of about unit length.
pub fn least_squares(matrix: DMatrix<f64>, wanted: DVector<f64>) -> DVector<f64> {
    let count = matrix.ncols();
    // However many rows there are, a square triangle has the same solution.
    let (triangle, wanted) = reduced(matrix, wanted);
    let least_gain = 100.0 * f64::EPSILON * wanted.norm();
    let mut x = DVector::zeros(count);
    let mut free: Vec<usize> = Vec::new();
    // Each round lowers the misfit, and about one for each unknown is usual.
    for _ in 0..10 * count {
        let gains = triangle.tr_mul(&(&wanted - &triangle * &x));
        let held = (0..count).filter(|k| !free.contains(k) && gains[*k] > least_gain);
        let Some(best) = held.max_by(|&a, &b| gains[a].total_cmp(&gains[b])) else {
            break;
        };
        free.push(best);
        // Each pass but the last puts an unknown back to zero.
        for _ in 0..count {
            let (own, side) = reduced(triangle.select_columns(&free), wanted.clone());
            let Some(goal) = own.solve_upper_triangular(&side) else {
                return x;
            };
            let ways = (free.iter().zip(&goal)).filter(|&(_, &end)| end <= 0.0);
            let shares = ways.map(|(&k, &end)| (k, x[k] / (x[k] - end).max(f64::MIN_POSITIVE)));
            let first_zero = shares.min_by(|a, b| a.1.total_cmp(&b.1));
            let share = first_zero.map_or(1.0, |(_, share)| share);
            for (&k, &end) in free.iter().zip(&goal) {
                x[k] = (x[k] + share * (end - x[k])).max(0.0);
            }
            let Some((stopped, _)) = first_zero else {
                break;
            };
            x[stopped] = 0.0;
            free.retain(|&k| k != stopped);
        }
    }
    x
}

/// R and the matching part of Qᵀb.
fn reduced(matrix: DMatrix<f64>, mut wanted: DVector<f64>) -> (DMatrix<f64>, DVector<f64>) {
    let (count, factors) = (matrix.ncols(), matrix.qr());
    factors.q_tr_mul(&mut wanted);
    (factors.unpack_r(), wanted.rows(0, count).into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_unknown_that_would_be_negative_is_zero_and_the_others_make_up_for_it() {
        let matrix = DMatrix::from_row_slice(3, 2, &[1.0, 0.0, 1.0, 1.0, 1.0, 2.0]);
        for (wanted, expected) in [([1.0, 3.0, 5.0], [1.0, 2.0]), ([5.0, 3.0, 1.0], [3.0, 0.0])] {
            let x = least_squares(matrix.clone(), DVector::from_row_slice(&wanted));
            assert!((x - DVector::from_row_slice(&expected)).norm() < 1e-12);
        }
    }
}
