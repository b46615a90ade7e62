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
    /// What the slope takes from t alone.
    type Coefficients: Copy;

    /// They are asked for all of a step's stages at once. Unlike the stages, they do not wait for
    /// each other, so the processor works on several together.
    fn coefficients<const K: usize>(&self, times: [f64; K]) -> [Self::Coefficients; K];

    /// dy/dt. A NaN says that the point is outside the domain, and shortens the step.
    fn slope(&self, at: &Self::Coefficients, y: &[f64; N]) -> [f64; N];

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

    /// The values and their slopes.
    #[inline]
    pub fn with_slopes(&self, t: f64) -> ([f64; N], [f64; N]) {
        let x = (t - self.start) * self.scale;
        let mut values = self.terms[TERMS - 1];
        let mut slopes = [0.0; N];
        for term in self.terms[..TERMS - 1].iter().rev() {
            slopes = from_fn(|i| slopes[i] * x + values[i]);
            values = from_fn(|i| values[i] * x + term[i]);
        }
        (values, slopes.map(|slope| slope * self.scale))
    }

    /// The same polynomials, from another start.
    pub fn start_at(&mut self, start: f64) {
        let x = (start - self.start) * self.scale;
        for done in 0..TERMS - 1 {
            for k in (done..TERMS - 1).rev() {
                self.terms[k] = from_fn(|i| self.terms[k][i] + x * self.terms[k + 1][i]);
            }
        }
        self.start = start;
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

pub struct Stepper<'a, O: Ode<N>, const N: usize> {
    ode: &'a O,
    pub t: f64,
    pub y: [f64; N],
    /// At `t`.
    pub coefficients: O::Coefficients,
    pub evaluations: usize,
    next_step: f64,
    last_t: f64,
    last_y: [f64; N],
    stages: [[f64; N]; STAGES],
}

impl<'a, O: Ode<N>, const N: usize> Stepper<'a, O, N> {
    pub fn new(ode: &'a O, t: f64, y: [f64; N], first_step: f64) -> Self {
        let mut stages = [[0.0; N]; STAGES];
        let [coefficients] = ode.coefficients([t]);
stages[END] = ode.slope(&coefficients, &y);
        Self {
            ode,
            t,
            y,
            coefficients,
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
            let coefficients: [_; END] = self.ode.coefficients(from_fn(|stage| {
                if stage + 1 < END - 1 { self.t + NODES[stage + 1] * step } else { end }
            }));
            let y = self.attempt(&coefficients, step);
            let squared_error = self.squared_error(step, &allowance);
            let factor = 0.85 * inverse_sixteenth_root(squared_error);
            if squared_error <= 1.0 {
                self.stages[END] = self.ode.slope(&coefficients[END - 1], &y);
                self.evaluations += 1;
                if self.stages[END].iter().all(|slope| slope.is_finite()) {
                    self.t = end;
                    self.y = y;
self.coefficients = coefficients[END - 1];
                    self.next_step = step * factor.min(most_growth);
                    return Ok(());
                }
            }
            step *= if squared_error > 1.0 { factor.max(0.2) } else { 0.3 };
            most_growth = 1.0;
        }
        Err(Stalled)
    }

    /// Undoes the last step.
    pub fn step_back(&mut self) {
        self.next_step = self.t - self.last_t;
        self.t = self.last_t;
        self.y = self.last_y;
        self.stages[END] = self.stages[0];
    }

    /// The dense output of the last step.
    pub fn piece(&mut self) -> Piece<N> {
        let step = self.t - self.last_t;
        let times: [f64; 3] = from_fn(|extra| self.last_t + NODES[END + 1 + extra] * step);
        let at = self.ode.coefficients(times);
        self.stage::<13>(&at[0], step);
        self.stage::<14>(&at[1], step);
        self.stage::<15>(&at[2], step);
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
    #[inline(never)]
    fn attempt(&mut self, at: &[O::Coefficients; END], step: f64) -> [f64; N] {
        self.stage::<1>(&at[0], step);
        self.stage::<2>(&at[1], step);
        self.stage::<3>(&at[2], step);
        self.stage::<4>(&at[3], step);
        self.stage::<5>(&at[4], step);
        self.stage::<6>(&at[5], step);
        self.stage::<7>(&at[6], step);
        self.stage::<8>(&at[7], step);
        self.stage::<9>(&at[8], step);
        self.stage::<10>(&at[9], step);
        self.stage::<11>(&at[10], step);
        self.evaluations += 11;
        let change = self.combine(&COUPLING[END], step);
        from_fn(|i| self.last_y[i] + change[i])
    }

    /// The stage just before is added last, so that the rest of the sum need not wait for it.
    #[inline(always)]
    fn stage<const S: usize>(&mut self, at: &O::Coefficients, step: f64) {
        let earlier = self.combine(&COUPLING[S][..S - 1], step);
        let weight = COUPLING[S][S - 1] * step;
        let y = from_fn(|i| (self.last_y[i] + earlier[i]) + weight * self.stages[S - 1][i]);
        self.stages[S] = self.ode.slope(at, &y);
    }

    #[inline(always)]
    fn combine(&self, weights: &[f64], step: f64) -> [f64; N] {
        // Unlike 0, this vanishes from a sum at compile time.
        let mut sum = [-0.0; N];
        for (&weight, stage) in weights.iter().zip(&self.stages) {
            if weight != 0.0 {
                sum = from_fn(|i| sum[i] + weight * stage[i]);
            }
        }
        sum.map(|total| total * step)
    }

    /// The square of the step's error over its allowance.
    #[inline(always)]
    fn squared_error(&self, step: f64, allowance: &[f64; N]) -> f64 {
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
            fifth * fifth / (fifth + 0.01 * third)
        }
    }
}

/// To 6 %, which is enough to choose a step. The bits of a number are nearly its logarithm, and
/// four square roots would take a sixth of the step's time.
fn inverse_sixteenth_root(value: f64) -> f64 {
    let one = 1f64.to_bits();
    f64::from_bits(one + one / 16 - value.abs().to_bits() / 16)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// y″ = −y in steps of a fixed length.
    struct Oscillator {
        step: f64,
    }

    impl Ode<2> for Oscillator {
        type Coefficients = f64;
        fn coefficients<const K: usize>(&self, times: [f64; K]) -> [f64; K] {
            times
        }
        fn slope(&self, _: &f64, y: &[f64; 2]) -> [f64; 2] {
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
