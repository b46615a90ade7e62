//! The compiled part of the Python package. What users see of it is in `isosphere/`, beside this file.

mod answered;
mod batch;
mod calling;
mod keywords;
mod node;

use std::ffi::OsString;
use std::io::{self, Write};

use pyo3::prelude::*;

/// Runs the `isosphere` command, and gives its exit status.
#[pyfunction]
fn run(py: Python, words: Vec<OsString>) -> u8 {
    let status = py.detach(|| crate::cli::run_on(words));
    // Only a program that Rust starts flushes this as it ends.
    let _ = io::stdout().flush();
    status
}

#[pymodule(name = "_core")]
fn core(module: &Bound<PyModule>) -> PyResult<()> {
    let py = module.py();
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add("InputError", py.get_type::<calling::InputError>())?;
    module.add("SolverError", py.get_type::<calling::SolverError>())?;
    module.add_class::<answered::Answered>()?;
    module.add_class::<node::Node>()?;
    module.add_function(wrap_pyfunction!(batch::batch, module)?)?;
    module.add_function(wrap_pyfunction!(keywords::size_in_si, module)?)?;
    module.add_function(wrap_pyfunction!(keywords::metres, module)?)?;
    module.add_function(wrap_pyfunction!(keywords::inputs, module)?)?;
    module.add_function(wrap_pyfunction!(run, module)?)
}
