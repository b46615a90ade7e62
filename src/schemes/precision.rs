//! Work against precision: what each scheme pays for its digits on one equilibrium.

use super::observer::Observer;
use super::options::{Options, TOLERANCES};
use super::scheme::Scheme;
use super::solve::Plan;
use crate::error::Failure;
use crate::sphere::deviation::{Grid, deviation};
use crate::sphere::equilibrium::Equilibrium;

const TRIED: [f64; 9] = [1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9, 1e-10, 1e-11];

#[derive(Clone, Copy, Debug)]
pub struct Trial {
    pub scheme: Scheme,
    pub seconds: f64,
    /// The deviation from the default scheme at the tightest tolerance.
    pub error: f64,
}

/// Solves one equilibrium by every scheme at ever tighter tolerances. A trial that fails is left
/// out.
pub fn trials(plan: &Plan, index: usize, observer: &dyn Observer) -> Result<Vec<Trial>, Failure> {
    let tightest = Options {
        tolerance: *TOLERANCES.start(),
        ..Options::default()
    };
    let reference = plan.solve_one(index, &tightest, observer)?;
    let mut trials = Vec::new();
    for (&scheme, tolerance) in Scheme::ALL
        .iter()
        .flat_map(|scheme| TRIED.map(|tolerance| (scheme, tolerance)))
    {
        let run = || {
            plan.solve_one(
                index,
                &Options {
                    scheme,
                    tolerance,
                    ..tightest
                },
                observer,
            )
        };
        // The faster of two runs, since the first pays for cold caches.
        let faster = |first: Equilibrium| {
            run().map(|second| {
                if second.diagnostics.seconds < first.diagnostics.seconds {
                    second
                } else {
                    first
                }
            })
        };
        match run().and_then(faster) {
            Ok(found) => trials.push(Trial {
                scheme,
                seconds: found.diagnostics.seconds,
                error: deviation(
                    &found.profile,
                    &reference.profile,
                    Grid::Always(tightest.points),
                ),
            }),
            Err(Failure::Cancelled) => return Err(Failure::Cancelled),
            Err(_) => {}
        }
    }
    Ok(trials)
}
