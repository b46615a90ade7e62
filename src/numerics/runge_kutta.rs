//! The adaptive Runge–Kutta method DOP853, one step at a time, on states of fixed size.
//!
//! It allocates nothing, builds dense output only on request, and lets the equations set each
//! step's allowance and limit. `benches/integrator.rs` compares its speed with the `ivp` crate's.

use std::array::from_fn;

use super::tableau::{COUPLING, DENSE, ERROR_3, ERROR_5, NODES, STAGES};

const MAX_REJECTIONS: usize = 60;
/// The stage that is evaluated at the end of a step.
const END: usize = 12;
/// The number of coefficients in a [`Piece`].
pub const TERMS: usize = 8;

pub trait Ode<const N: usize> {
    /// dy/dt. A NaN says that the point is outside the domain, and shortens the step.
    fn slope(&self, t: f64, y: &[f64; N]) -> [f64; N];

    /// The error that one step may make in each component. Infinity leaves a component out of the
    /// control.
    fn allowance(&self, t: f64, y: &[f64; N], slope: &[f64; N]) -> [f64; N];

    fn longest_step(&self, t: f64, y: &[f64; N], slope: &[f64; N]) -> f64;
}

/// No step met the tolerance.
#[derive(Clone, Copy, Debug)]
pub struct Stalled;

/// The solution from `start` to `end`, as polynomials in (t − start)·scale.
#[derive(Clone, Copy, Debug)]
pub struct Piece<const N: usize> {
    pub start: f64,
    pub end: f64,
    pub scale: f64,
    pub terms: [[f64; N]; TERMS],
}

impl<const N: usize> Piece<N> {
    #[inline]
    pub fn at(&self, t: f64) -> [f64; N] {
        let x = (t - self.start) * self.scale;
        self.terms
            .iter()
            .rev()
            .fold([0.0; N], |sum, term| from_fn(|i| sum[i] * x + term[i]))
    }

    /// One component and its slope.
    #[inline]
    pub fn component(&self, index: usize, t: f64) -> (f64, f64) {
        let x = (t - self.start) * self.scale;
        let (value, slope) = self
            .terms
            .iter()
            .rev()
            .fold((0.0, 0.0), |(value, slope), term| {
                (value * x + term[index], slope * x + value)
            });
        (value, slope * self.scale)
    }
}

pub struct Stepper<'a, O, const N: usize> {
    ode: &'a O,
    pub t: f64,
    pub y: [f64; N],
    pub evaluations: usize,
    next_step: f64,
    last_t: f64,
    last_y: [f64; N],
    stages: [[f64; N]; STAGES],
}

impl<'a, O: Ode<N>, const N: usize> Stepper<'a, O, N> {
    pub fn new(ode: &'a O, t: f64, y: [f64; N], first_step: f64) -> Self {
        let mut stages = [[0.0; N]; STAGES];
        stages[END] = ode.slope(t, &y);
        Self {
            ode,
            t,
            y,
            evaluations: 1,
            next_step: first_step,
            last_t: t,
            last_y: y,
            stages,
        }
    }

    /// Takes one accepted step, which ends at `limit` or before.
    pub fn advance(&mut self, limit: f64) -> Result<(), Stalled> {
        self.last_t = self.t;
        self.last_y = self.y;
        self.stages[0] = self.stages[END];
        let allowance = self.ode.allowance(self.t, &self.y, &self.stages[0]);
        let mut step = self
            .next_step
            .min(self.ode.longest_step(self.t, &self.y, &self.stages[0]));
        let mut most_growth = 6.0;
        for _ in 0..MAX_REJECTIONS {
            let end = if self.t + 1.01 * step >= limit {
                limit
            } else {
                self.t + step
            };
            step = end - self.t;
            if step <= 0.0 {
                break;
            }
            let y = self.attempt(step);
            let error = self.error(step, &allowance);
            let factor = 0.85 / error.sqrt().sqrt().sqrt();
            if error <= 1.0 {
                self.stages[END] = self.ode.slope(end, &y);
                self.evaluations += 1;
                if self.stages[END].iter().all(|slope| slope.is_finite()) {
                    self.t = end;
                    self.y = y;
                    self.next_step = step * factor.min(most_growth);
                    return Ok(());
                }
            }
            step *= if error > 1.0 { factor.max(0.2) } else { 0.3 };
            most_growth = 1.0;
        }
        Err(Stalled)
    }

    /// The dense output of the last step.
    pub fn piece(&mut self) -> Piece<N> {
        let step = self.t - self.last_t;
        self.stage::<13>(step);
        self.stage::<14>(step);
        self.stage::<15>(step);
        self.evaluations += 3;
        let change = self.combine(&COUPLING[END], step);
        let first = self.stages[0];
        let last = self.stages[END];
        // y = y₀ + x(c₀ + (1 − x)(c₁ + x(c₂ + (1 − x)(c₃ + …)))), multiplied out from the inside.
        let nested: [[f64; N]; TERMS] = [
            self.last_y,
            change,
            from_fn(|i| step * first[i] - change[i]),
            from_fn(|i| 2.0 * change[i] - step * (first[i] + last[i])),
            self.combine(&DENSE[0], step),
            self.combine(&DENSE[1], step),
            self.combine(&DENSE[2], step),
            self.combine(&DENSE[3], step),
        ];
        let mut terms = [[0.0; N]; TERMS];
        for nesting in (0..TERMS).rev() {
            let times_x = nesting % 2 == 0;
            for k in (1..TERMS).rev() {
                terms[k] = if times_x {
                    terms[k - 1]
                } else {
                    from_fn(|i| terms[k][i] - terms[k - 1][i])
                };
            }
            terms[0] = if times_x {
                nested[nesting]
            } else {
                from_fn(|i| terms[0][i] + nested[nesting][i])
            };
        }
        Piece {
            start: self.last_t,
            end: self.t,
            scale: step.recip(),
            terms,
        }
    }

    // Written out so that each stage's zero coefficients vanish at compile time.
    fn attempt(&mut self, step: f64) -> [f64; N] {
        self.stage::<1>(step);
        self.stage::<2>(step);
        self.stage::<3>(step);
        self.stage::<4>(step);
        self.stage::<5>(step);
        self.stage::<6>(step);
        self.stage::<7>(step);
        self.stage::<8>(step);
        self.stage::<9>(step);
        self.stage::<10>(step);
        self.stage::<11>(step);
        self.evaluations += 11;
        let change = self.combine(&COUPLING[END], step);
        from_fn(|i| self.last_y[i] + change[i])
    }

    #[inline(always)]
    fn stage<const S: usize>(&mut self, step: f64) {
        let change = self.combine(&COUPLING[S], step);
        self.stages[S] = self.ode.slope(
            self.last_t + NODES[S] * step,
            &from_fn(|i| self.last_y[i] + change[i]),
        );
    }

    #[inline(always)]
    fn combine(&self, weights: &[f64; STAGES], step: f64) -> [f64; N] {
        let mut sum = [0.0; N];
        for (&weight, stage) in weights.iter().zip(&self.stages) {
            if weight != 0.0 {
                sum = from_fn(|i| sum[i] + weight * stage[i]);
            }
        }
        sum.map(|total| total * step)
    }

    /// The step's error over its allowance.
    fn error(&self, step: f64, allowance: &[f64; N]) -> f64 {
        let norm = |error: [f64; N]| {
            (0..N)
                .map(|i| (error[i] / allowance[i]).powi(2))
                .sum::<f64>()
        };
        let fifth = norm(self.combine(&ERROR_5, step));
        let third = norm(self.combine(&ERROR_3, step));
        if fifth == 0.0 {
            0.0
        } else {
            fifth / (fifth + 0.01 * third).sqrt()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// y″ = −y in steps of a fixed length.
    struct Oscillator {
        step: f64,
    }

    impl Ode<2> for Oscillator {
        fn slope(&self, _: f64, y: &[f64; 2]) -> [f64; 2] {
            [y[1], -y[0]]
        }
        fn allowance(&self, _: f64, _: &[f64; 2], _: &[f64; 2]) -> [f64; 2] {
            [f64::INFINITY; 2]
        }
        fn longest_step(&self, _: f64, _: &[f64; 2], _: &[f64; 2]) -> f64 {
            self.step
        }
    }

    /// The errors at the end and inside the first step.
    fn errors(steps: usize) -> [f64; 2] {
        let ode = Oscillator {
            step: 8.0 / steps as f64,
        };
        let mut stepper = Stepper::new(&ode, 0.0, [0.0, 1.0], 1.0);
        let distance = |y: [f64; 2], t: f64| (y[0] - t.sin()).hypot(y[1] - t.cos());
        stepper.advance(8.0).unwrap();
        let inside = distance(stepper.piece().at(0.3 * ode.step), 0.3 * ode.step);
        for _ in 1..steps {
            stepper.advance(8.0).unwrap();
        }
        [distance(stepper.y, 8.0), inside]
    }

    #[test]
    fn steps_and_dense_output_converge_with_order_eight() {
        for (coarse, fine) in errors(16).into_iter().zip(errors(32)) {
            let order = (coarse / fine).log2();
            assert!((7.7..8.5).contains(&order), "order {order}");
        }
    }
}
