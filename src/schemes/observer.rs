//! How a solve reports its progress and learns that it is no longer wanted.

use std::fmt;

use crate::error::Failure;
use crate::text::number::size;

/// Equilibria are numbered from 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Progress {
    Surveyed {
        equilibria: usize,
        integrations: usize,
    },
    Integrated {
        number: usize,
        residual: f64,
        tolerance: f64,
    },
    Newton {
        number: usize,
        points: usize,
        correction: f64,
        damping: f64,
    },
    Restarted {
        number: usize,
        points: usize,
    },
    Checked {
        number: usize,
        points: usize,
        estimate: f64,
        met: bool,
    },
}

impl fmt::Display for Progress {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Surveyed {
                equilibria,
                integrations,
            } => {
                write!(
                    f,
                    "survey: {integrations} integrations bracket {}",
                    count_equilibria(equilibria)
                )
            }
            Self::Integrated {
                number,
                residual,
                tolerance,
            } => {
                write!(
                    f,
                    "#{number} integrated at {}: residual {}",
                    size(tolerance),
                    size(residual)
                )
            }
            Self::Newton {
                number,
                points,
                correction,
                damping,
            } => {
                write!(
                    f,
                    "#{number} Newton on {points} points: correction {}",
                    size(correction)
                )?;
                if damping < 1.0 {
                    write!(f, ", damped by {damping}")
                } else {
                    Ok(())
                }
            }
            Self::Restarted { number, points } => {
                write!(
                    f,
                    "#{number} Newton went astray on {points} points; trying a finer mesh"
                )
            }
            Self::Checked {
                number,
                points,
                estimate,
                met,
            } => write!(
                f,
                "#{number} {} on {points} points: error {}",
                if met { "converged" } else { "refining" },
                size(estimate)
            ),
        }
    }
}

pub fn count_equilibria(count: usize) -> String {
    match count {
        0 => "no equilibrium".into(),
        1 => "1 equilibrium".into(),
        _ => format!("{count} equilibria"),
    }
}

pub trait Observer {
    /// Returning [`Failure::Cancelled`] ends the solve.
    fn see(&self, progress: Progress) -> Result<(), Failure>;

    /// The same, where there is nothing to report.
    fn proceed(&self) -> Result<(), Failure> {
        Ok(())
    }
}

pub struct Silent;

impl Observer for Silent {
    fn see(&self, _: Progress) -> Result<(), Failure> {
        Ok(())
    }
}

/// The account of the work on one equilibrium.
pub struct Work<'a> {
    pub observer: &'a dyn Observer,
    pub number: usize,
    pub iterations: usize,
    pub evaluations: usize,
}

impl<'a> Work<'a> {
    pub fn new(observer: &'a dyn Observer, number: usize) -> Self {
        Self {
            observer,
            number,
            iterations: 0,
            evaluations: 0,
        }
    }

    pub fn integrated(
        &mut self,
        evaluations: usize,
        residual: f64,
        tolerance: f64,
    ) -> Result<(), Failure> {
        self.iterations += 1;
        self.evaluations += evaluations;
        self.observer.see(Progress::Integrated {
            number: self.number,
            residual,
            tolerance,
        })
    }
}

/// Is offered what has been found so far. It calls the function that makes it, if it wants it.
pub type Preview<'a, T> = &'a dyn Fn(&dyn Fn() -> T);
