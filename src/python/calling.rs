//! Doing Rust's work on Python's behalf: without its lock, until Ctrl-C, and with its exceptions.

use std::cell::{Cell, RefCell};
use std::ffi::CString;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use pyo3::create_exception;
use pyo3::exceptions::{PyRuntimeError, PyUserWarning, PyValueError};
use pyo3::prelude::*;

use crate::error::Error;
use crate::system::faults::{Fault, is_fault_planted};

create_exception!(
    isosphere,
    InputError,
    PyValueError,
    "The input was refused. The message gives the value and what is accepted."
);
create_exception!(
    isosphere,
    SolverError,
    PyRuntimeError,
    "The solver gave up rather than return a doubtful answer."
);

/// Ctrl-C seems to act at once, and other threads hardly notice that the lock is taken so often.
pub const BETWEEN_LOOKS: Duration = Duration::from_millis(50);

impl From<Error> for PyErr {
    fn from(error: Error) -> Self {
        match error {
            Error::Input(message) => InputError::new_err(message),
            Error::Solver(failure) => SolverError::new_err(failure.to_string()),
        }
    }
}

/// `work` gets a function that says whether to give up, and may ask it as often as it likes.
pub fn unlocked<T: Send>(
    py: Python,
    work: impl FnOnce(&dyn Fn() -> bool) -> Result<T, Error> + Send,
) -> PyResult<T> {
    py.detach(|| {
        let last_look = Cell::new(Instant::now());
        let interruption = RefCell::new(None);
        let is_interrupted = || {
            if last_look.get().elapsed() >= BETWEEN_LOOKS && interruption.borrow().is_none() {
                interruption.replace(Python::attach(|py| py.check_signals()).err());
                last_look.set(Instant::now());
            }
            interruption.borrow().is_some()
        };
        let outcome = catch_unwind(AssertUnwindSafe(|| {
            assert!(!is_fault_planted(Fault::Panic), "asked to panic");
            work(&is_interrupted)
        }));
        match (interruption.take(), outcome) {
            (Some(raised), _) => Err(raised),
            (None, Ok(outcome)) => Ok(outcome?),
            // PyO3's own exception for a panic is one that `except Exception` does not catch.
            (None, Err(_)) => Err(SolverError::new_err(
                "isosphere has a bug that this call met; standard error says where",
            )),
        }
    })
}

/// What the command would say on standard error.
pub fn warn(py: Python, remarks: impl IntoIterator<Item = String>) -> PyResult<()> {
    /// The package's own function, and then the user's line that called it.
    const CALLER: i32 = 2;
    for remark in remarks {
        PyErr::warn(
            py,
            &py.get_type::<PyUserWarning>(),
            &CString::new(remark)?,
            CALLER,
        )?;
    }
    Ok(())
}
