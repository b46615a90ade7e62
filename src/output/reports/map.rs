//! The cells of `map`.

use std::io::{self, Write};

use super::report::{extra_fields, head};
use crate::diagrams::map::{Multiplicity, Plane};
use crate::error::Error;
use crate::output::record::{Format, Record, Value, names, record};
use crate::output::sheet::Sheet;

fn fluid_fields(plane: &Plane, cell: usize) -> Record {
    let [alpha, beta] = plane.values(cell);
    record! {
        "cell": cell + 1,
        "model": plane.substance.model.name(),
        "alpha": alpha,
        "beta": beta,
    }
}

/// The cells of the output that say which fluid a row is of.
pub fn input_cells(plane: &Plane, cell: usize) -> Vec<String> {
    [fluid_fields(plane, cell), extra_fields(plane.substance)]
        .concat()
        .iter()
        .map(|(_, value)| value.csv_cell())
        .collect()
}

/// A cell's row. Its `status` is `ok`, or why it has no multiplicity.
pub fn row(plane: &Plane, cell: usize, outcome: Result<&Multiplicity, &Error>) -> Record {
    let multiplicity = outcome.ok();
    let window = multiplicity.and_then(|found| found.window);
    let results = record! {
        "temperature_ratio": multiplicity.and_then(|found| found.temperature_ratio),
        "max_equilibria": multiplicity.map(|found| found.most_equilibria),
        "N_from": window.map(|window| window[0]),
        "N_to": window.map(|window| window[1]),
        "N_G": multiplicity.and_then(|found| found.n_g),
        "N_M": multiplicity.and_then(|found| found.n_m),
        "N_transition": multiplicity.and_then(|found| found.transitions.first().copied()),
        "folds": multiplicity.map(|found| Value::list(found.folds.iter().copied())),
        "transitions": multiplicity.map(|found| Value::list(found.transitions.iter().copied())),
        "complete": multiplicity.map(|found| found.complete),
        "status": outcome.map_or_else(ToString::to_string, |_| "ok".into()),
    };
    [
        fluid_fields(plane, cell),
        results,
        extra_fields(plane.substance),
    ]
    .concat()
}

pub fn header(plane: &Plane) -> Vec<String> {
    names(&row(plane, 0, Err(&Error::Input(String::new()))))
}

pub fn sheet<'a>(
    out: &'a mut dyn Write,
    format: Format,
    plane: &Plane,
    picked: Option<Vec<usize>>,
) -> io::Result<Sheet<'a>> {
    let case = record! {
        "model": plane.substance.model.name(),
        "alpha": Value::Null,
        "beta": Value::Null,
    };
    let ranges =
        record! { "alpha_range": plane.alpha.to_string(), "beta_range": plane.beta.to_string() };
    Sheet::new(
        out,
        format,
        header(plane),
        picked,
        [head([case, extra_fields(plane.substance)].concat()), ranges].concat(),
        "cells",
    )
}
