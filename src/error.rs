//! What can go wrong: the input, or a solver.

use std::fmt::Display;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
/// Why there is no answer. That a case has no equilibrium is an answer, not an error.
pub enum Error {
    /// The input was refused. The message gives the value and what is accepted.
    #[error("{0}")]
    Input(String),
    /// A solver gave up rather than return a doubtful answer.
    #[error(transparent)]
    Solver(#[from] Failure),
}

impl Error {
    pub(crate) fn out_of_range(name: &str, value: f64, bound: impl Display) -> Self {
        Self::Input(format!(
            "{name} = {} is out of range: it must be {bound}",
            crate::text::number::exact(value)
        ))
    }
}

/// The cause of a solver's failure.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Failure {
    /// The tolerance needs a finer mesh than the scheme allows.
    #[error("mesh limit: the tolerance needs more than {0} intervals")]
    MeshLimit(usize),
    /// The linearised equations have no unique solution.
    #[error("singular Jacobian: {0}")]
    SingularJacobian(String),
    /// An iteration or an integration did not settle.
    #[error("no convergence: {0}")]
    NoConvergence(String),
    /// The scheme converged, but not to the equilibrium that it was asked for.
    #[error("landed on a different equilibrium: {0}")]
    DifferentEquilibrium(String),
    /// An equilibrium does not have a value that was held fixed or stated.
    #[error("failed check: {0}")]
    Unmet(String),
    /// A newer request replaced this one.
    #[error("cancelled")]
    Cancelled,
}

impl Failure {
    pub(crate) fn no_convergence(reason: impl Into<String>) -> Self {
        Self::NoConvergence(reason.into())
    }
}
