//! One step of Gragg, Bulirsch and Stoer's method: the midpoint rule with ever more substeps,
//! extrapolated to none. It has nothing in common with the Runge–Kutta stepper, and so can check
//! it.

use std::array::from_fn;

/// The substeps are 2, 4, … up to twice this, for an order of up to twice this.
const MOST_ROWS: usize = 7;

pub struct Step<const N: usize> {
    pub change: [f64; N],
    /// What the next step's length should be multiplied by.
    pub growth: f64,
}

/// The change in `y` over `length`, with each component's error within its `allowance`. `None` if
/// the step is too long for that.
pub fn step<const N: usize>(
    mut slope: impl FnMut(f64, [f64; N]) -> [f64; N],
    (t, y): (f64, [f64; N]),
    length: f64,
    allowance: [f64; N],
) -> Option<Step<N>> {
    let first_slope = slope(t, y);
    let mut table = [[0.0; N]; MOST_ROWS];
    for row in 0..MOST_ROWS {
        let substeps = 2 * (row + 1);
        let h = length / substeps as f64;
        // Changes are carried rather than values, so that their rounding is relative to the step.
        let mut before = [0.0; N];
        let mut current: [f64; N] = first_slope.map(|each| h * each);
        for substep in 1..=substeps {
            let here = slope(t + h * substep as f64, from_fn(|i| y[i] + current[i]));
            let next: [f64; N] = from_fn(|i| before[i] + 2.0 * h * here[i]);
            if substep == substeps {
                // Gragg's smoothing, which also brings in the slope at the step's end.
                current = from_fn(|i| 0.25 * (before[i] + 2.0 * current[i] + next[i]));
            } else {
                before = current;
                current = next;
            }
        }
        // Neville's scheme in h². `table[0]` becomes the best value, and `table[1]` the next best.
        let previous_best = table[0];
        table[row] = current;
        for earlier in (0..row).rev() {
            let ratio = ((row + 1) as f64 / (earlier + 1) as f64).powi(2);
            table[earlier] = from_fn(|i| {
                table[earlier + 1][i] + (table[earlier + 1][i] - table[earlier][i]) / (ratio - 1.0)
            });
        }
        // Against the last row's best, which is stricter than the usual test, and safe at a kink.
        let is_accurate = (0..N).all(|i| (table[0][i] - previous_best[i]).abs() <= allowance[i]);
        if row >= 2 && is_accurate {
            // A step that needed few rows could have been longer.
            let growth = [2.5, 2.0, 1.5, 1.1, 0.75][row - 2];
            return Some(Step {
                change: table[0],
                growth,
            });
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_step_meets_its_allowance_or_is_refused() {
        let oscillator = |_, [y, slope]: [f64; 2]| [slope, -y];
        for allowance in [1e-4, 1e-8, 1e-13] {
            let found = step(oscillator, (0.0, [0.0, 1.0]), 0.5, [allowance; 2]).unwrap();
            assert!((found.change[0] - 0.5f64.sin()).abs() < allowance);
        }
        assert!(step(oscillator, (0.0, [0.0, 1.0]), 20.0, [1e-8; 2]).is_none());
    }
}
