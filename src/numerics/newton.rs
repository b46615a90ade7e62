//! Damped Newton iteration for the equations of a discretised boundary-value problem.
//!
//! A step is halved until the correction that follows it is smaller than its own. Unlike a norm of
//! the residual, that test does not depend on how the equations are scaled.

use super::band::Singular;

const MAX_ITERATIONS: usize = 25;
const MAX_HALVINGS: i32 = 10;
/// A correction this small need not shrink, since rounding or a nearby fold can raise it.
const TRUSTED_CORRECTION: f64 = 1e-3;
/// Corrections that stop shrinking below this size are rounding noise.
const NOISE: f64 = 1e-8;
/// So are those below this size that still grow now and then after `PATIENCE` iterations. A tiny
/// core's radius is that uncertain, relatively.
const STUBBORN_NOISE: f64 = 1e-5;
const PATIENCE: usize = 10;

pub trait System {
    /// Evaluates the equations and their derivatives. `None` is outside the domain.
    fn linearise(&mut self, unknowns: &[f64]) -> Option<()>;

    /// Newton's correction at the point last linearised.
    fn correction(&mut self, unknowns: &[f64]) -> Result<Vec<f64>, Singular>;

    /// The relative size of a correction.
    fn size(&self, unknowns: &[f64], correction: &[f64]) -> f64;
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Breakdown {
    Singular,
    Diverged,
    Interrupted,
}

#[derive(Clone, Copy, Debug)]
pub struct Iteration {
    pub correction: f64,
    pub damping: f64,
}

/// Improves `unknowns` until their error is well below `target`, and leaves the system linearised
/// there. `proceed` sees each iteration and may interrupt.
pub fn solve(
    system: &mut impl System,
    unknowns: &mut Vec<f64>,
    target: f64,
    proceed: &mut dyn FnMut(Iteration) -> bool,
) -> Result<(), Breakdown> {
    system.linearise(unknowns).ok_or(Breakdown::Diverged)?;
    let mut correction = system
        .correction(unknowns)
        .map_err(|Singular| Breakdown::Singular)?;
    let mut last_size = f64::INFINITY;
    for iteration in 0..MAX_ITERATIONS {
        let size = system.size(unknowns, &correction);
        // The error left is near the correction's square; the margin allows for a nearly singular
        // Jacobian.
        let has_converged = size * size <= 1e-4 * target;
        let is_noise = size < NOISE && size > 0.5 * last_size
            || iteration >= PATIENCE && size < STUBBORN_NOISE && size > last_size;
        let is_last = has_converged || is_noise;
        let step = (0..MAX_HALVINGS)
            .map(|halvings| 0.5f64.powi(halvings))
            .find_map(|damping| {
                let trial: Vec<f64> = unknowns
                    .iter()
                    .zip(&correction)
                    .map(|(x, dx)| x + damping * dx)
                    .collect();
                system.linearise(&trial)?;
                if is_last && damping == 1.0 {
                    return Some((damping, trial, None));
                }
                let next = system.correction(&trial).ok()?;
                (system.size(&trial, &next) < size.max(TRUSTED_CORRECTION)).then_some((
                    damping,
                    trial,
                    Some(next),
                ))
            });
        let (damping, trial, next) = step.ok_or(Breakdown::Diverged)?;
        *unknowns = trial;
        if !proceed(Iteration {
            correction: size,
            damping,
        }) {
            return Err(Breakdown::Interrupted);
        }
        let Some(next) = next else {
            return Ok(());
        };
        correction = next;
        last_size = size;
    }
    Err(Breakdown::Diverged)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// atan x = `target`, on which undamped Newton diverges from |x| > 1.4.
    struct Arctangent {
        target: f64,
    }

    impl System for Arctangent {
        fn linearise(&mut self, x: &[f64]) -> Option<()> {
            x[0].is_finite().then_some(())
        }
        fn correction(&mut self, x: &[f64]) -> Result<Vec<f64>, Singular> {
            Ok(vec![(self.target - x[0].atan()) * (1.0 + x[0] * x[0])])
        }
        fn size(&self, _: &[f64], correction: &[f64]) -> f64 {
            correction[0].abs()
        }
    }

    #[test]
    fn damping_rescues_a_far_start() {
        let mut x = vec![10.0];
        solve(&mut Arctangent { target: 0.0 }, &mut x, 1e-12, &mut |_| {
            true
        })
        .unwrap();
        assert!(x[0].abs() < 1e-12);
    }

    #[test]
    fn an_equation_without_a_root_is_not_called_converged() {
        let outcome = solve(
            &mut Arctangent { target: 2.0 },
            &mut vec![1.0],
            1e-12,
            &mut |_| true,
        );
        assert_eq!(outcome, Err(Breakdown::Diverged));
    }
}
