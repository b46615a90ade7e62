//! The adaptive Runge–Kutta method DOP853, one step at a time, on states of fixed size.
//!
//! It allocates nothing, builds dense output only on request, and lets the equations set each
//! step's allowance and limit. `benches/integrator.rs` compares its speed with the `ivp` crate's.

use std::array::from_fn;

use wide::f64x4;

use super::tableau::{COUPLING, DENSE, ERROR_3, ERROR_5, NODES, STAGES};

const MAX_REJECTIONS: usize = 60;
/// The stage that is evaluated at the end of a step.
const END: usize = 12;
/// Both shooting schemes have two unknowns and their two derivatives. Four also fill a vector
/// register.
const N: usize = 4;
/// The number of coefficients in a [`Piece`].
pub const TERMS: usize = 8;

pub trait Ode {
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

/// The solution over `length` from `start`, as polynomials in (t − start)·scale.
///
/// A place in it is given by its *offset*, t − start. A step can be a billion times shorter than t,
/// and t itself would then name only a few places within it.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub start: f64,
    pub length: f64,
    pub scale: f64,
    pub terms: [[f64; N]; TERMS],
}

impl Piece {
    pub fn end(&self) -> f64 {
        self.start + self.length
    }

    #[inline]
    pub fn at(&self, offset: f64) -> [f64; N] {
        let x = offset * self.scale;
        self.terms
            .iter()
            .rev()
            .fold([0.0; N], |sum, term| from_fn(|i| sum[i] * x + term[i]))
    }

    /// The values and their slopes at several offsets. Each sum waits for its own last term, so the
    /// offsets take turns.
    #[inline(always)]
    pub fn with_slopes<const K: usize>(&self, offsets: [f64; K]) -> [([f64; N], [f64; N]); K] {
        let places = offsets.map(|offset| offset * self.scale);
        let mut values = [f64x4::from(self.terms[TERMS - 1]); K];
        let mut slopes = [f64x4::ZERO; K];
        for &term in self.terms[..TERMS - 1].iter().rev() {
            for k in 0..K {
                slopes[k] = slopes[k] * places[k] + values[k];
                values[k] = values[k] * places[k] + f64x4::from(term);
            }
        }
        from_fn(|k| (values[k].into(), (slopes[k] * self.scale).into()))
    }

    /// The same polynomials, from another start up to the same end.
    pub fn start_at(&mut self, offset: f64) {
        let x = offset * self.scale;
        for done in 0..TERMS - 1 {
            for k in (done..TERMS - 1).rev() {
                self.terms[k] = from_fn(|i| self.terms[k][i] + x * self.terms[k + 1][i]);
            }
        }
        self.start += offset;
        self.length -= offset;
    }

    /// One component and its slope.
    #[inline]
    pub fn component(&self, index: usize, offset: f64) -> (f64, f64) {
        let x = offset * self.scale;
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

pub struct Stepper<'a, O: Ode> {
    ode: &'a O,
    pub t: f64,
    pub y: [f64; N],
    /// At `t`, once a step has been accepted.
    pub coefficients: O::Coefficients,
    pub evaluations: usize,
    next_step: f64,
    last_t: f64,
    last_y: f64x4,
    stages: [f64x4; STAGES],
}

impl<'a, O: Ode> Stepper<'a, O> {
    pub fn new(ode: &'a O, t: f64, y: [f64; N], first_step: f64) -> Self {
        let mut stages = [f64x4::ZERO; STAGES];
        let [coefficients] = ode.coefficients([t]);
        stages[END] = ode.slope(&coefficients, &y).into();
        Self {
            ode,
            t,
            y,
            coefficients,
            evaluations: 1,
            next_step: first_step,
            last_t: t,
            last_y: y.into(),
            stages,
        }
    }

    /// Takes one accepted step, which ends at `limit` or before.
    pub fn advance(&mut self, limit: f64) -> Result<(), Stalled> {
        self.last_t = self.t;
        self.last_y = self.y.into();
        self.stages[0] = self.stages[END];
        let slope = self.stages[0].to_array();
        let allowance = self.ode.allowance(self.t, &self.y, &slope);
        let weights = f64x4::ONE / f64x4::from(allowance);
        let mut step = self
            .next_step
            .min(self.ode.longest_step(self.t, &self.y, &slope));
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
            let y = self.attempt(end);
            let squared_error = self.squared_error(step, weights);
            let factor = 0.85 * inverse_sixteenth_root(squared_error);
            if squared_error <= 1.0 && self.stages[END].is_finite().all() {
                self.t = end;
                self.y = y;
                self.next_step = step * factor.min(most_growth);
                return Ok(());
            }
            step *= if squared_error > 1.0 {
                factor.max(0.2)
            } else {
                0.3
            };
            most_growth = 1.0;
        }
        Err(Stalled)
    }

    /// Undoes the last step.
    pub fn step_back(&mut self) {
        self.next_step = self.t - self.last_t;
        self.t = self.last_t;
        self.y = self.last_y.into();
        self.stages[END] = self.stages[0];
    }

    /// The dense output of the last step.
    pub fn piece(&mut self) -> Piece {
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
        // y = y₀ + x(c₀ + (1 − x)(c₁ + x(c₂ + (1 − x)(c₃ + …)))), multiplied out.
        let c0 = change;
        let c1 = first * step - change;
        let c2 = change * 2.0 - (first + last) * step;
        let c3 = self.combine(&DENSE[0], step);
        let c4 = self.combine(&DENSE[1], step);
        let c5 = self.combine(&DENSE[2], step);
        let c6 = self.combine(&DENSE[3], step);
        let terms = [
            self.last_y,
            c0 + c1,
            c2 + c3 - c1,
            c4 + c5 - c2 - c3 * 2.0,
            c3 + c6 - c4 * 2.0 - c5 * 3.0,
            c4 + (c5 - c6) * 3.0,
            c6 * 3.0 - c5,
            -c6,
        ];
        Piece {
            start: self.last_t,
            length: step,
            scale: step.recip(),
            terms: terms.map(f64x4::to_array),
        }
    }

    // Written out so that each stage's zero coefficients vanish at compile time.
    #[inline(never)]
    fn attempt(&mut self, end: f64) -> [f64; N] {
        let step = end - self.t;
        let at: [_; END] = self.ode.coefficients(from_fn(|before| {
            if NODES[before + 1] < 1.0 {
                self.t + NODES[before + 1] * step
            } else {
                end
            }
        }));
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
        let y = (self.last_y + self.combine(&COUPLING[END], step)).to_array();
        self.coefficients = at[END - 1];
        self.stages[END] = self.ode.slope(&self.coefficients, &y).into();
        self.evaluations += 12;
        y
    }

    /// The stage just before is added last, so that the rest of the sum need not wait for it.
    #[inline(always)]
    fn stage<const S: usize>(&mut self, at: &O::Coefficients, step: f64) {
        let earlier = self.combine(&COUPLING[S][..S - 1], step);
        let weight = COUPLING[S][S - 1] * step;
        let y = (self.last_y + earlier) + self.stages[S - 1] * weight;
        self.stages[S] = self.ode.slope(at, &y.into()).into();
    }

    #[inline(always)]
    fn combine(&self, weights: &[f64], step: f64) -> f64x4 {
        // Unlike 0, this vanishes from a sum at compile time.
        let mut sum = f64x4::splat(-0.0);
        for (&weight, &stage) in weights.iter().zip(&self.stages) {
            if weight != 0.0 {
                sum += stage * weight;
            }
        }
        sum * step
    }

    /// The square of the step's error over its allowance.
    #[inline(always)]
    fn squared_error(&self, step: f64, weights: f64x4) -> f64 {
        let norm = |error: f64x4| (error * weights * error * weights).reduce_add();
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

    impl Ode for Oscillator {
        type Coefficients = f64;
        fn coefficients<const K: usize>(&self, times: [f64; K]) -> [f64; K] {
            times
        }
        fn slope(&self, _: &f64, y: &[f64; N]) -> [f64; N] {
            [y[1], -y[0], 0.0, 0.0]
        }
        fn allowance(&self, _: f64, _: &[f64; N], _: &[f64; N]) -> [f64; N] {
            [f64::INFINITY; N]
        }
        fn longest_step(&self, _: f64, _: &[f64; N], _: &[f64; N]) -> f64 {
            self.step
        }
    }

    /// The errors at the end and inside the first step.
    fn errors(steps: usize) -> [f64; 2] {
        let ode = Oscillator {
            step: 8.0 / steps as f64,
        };
        let mut stepper = Stepper::new(&ode, 0.0, [0.0, 1.0, 0.0, 0.0], 1.0);
        let distance = |y: [f64; N], t: f64| (y[0] - t.sin()).hypot(y[1] - t.cos());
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
