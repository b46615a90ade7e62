//! `batch` for arrays: the rows of the command's CSV, as columns.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};

use pyo3::prelude::*;
use rayon::ThreadPool;
use rayon::prelude::*;

use super::calling::{BETWEEN_LOOKS, SolverError, unlocked, warn};
use super::keywords::{key_once, number_as_text};
use super::node::to_python;
use crate::error::Error;
use crate::input::case_table::{CASE_KEYS, Row};
use crate::input::key::{Group, Key};
use crate::input::partial_case::{Need, PartialCase};
use crate::input::table::is_missing;
use crate::output::record::CellType;
use crate::output::reports::batch::{Further, header};
use crate::output::reports::fields::Fields;
use crate::question::rows::{SolvedRow, Tally};
use crate::schemes::options::Options;
use crate::system::threads::{self, allowed_cores, parse_threads};
use crate::text::number::{exact, quoted};

/// So many rows are solved before they are handed to Python. Their own form of them is a few megabytes.
const ROWS_AT_A_TIME: usize = 4096;

#[derive(FromPyObject)]
pub enum Cell {
    Number(f64),
    Text(String),
}

impl Cell {
    /// As in a table, such a cell gives no value.
    fn is_missing(&self) -> bool {
        match self {
            Self::Number(number) => number.is_nan(),
            Self::Text(text) => is_missing(text),
        }
    }
}

struct Table {
    /// An input has a cell for each row, or one for all.
    columns: Vec<(Key, Vec<Cell>)>,
    further: Further,
}

impl Table {
    /// The inputs that this row has, each with its value as text.
    fn given(&self, row: usize) -> Vec<(Key, String)> {
        let cells = self
            .columns
            .iter()
            .map(|(key, cells)| (*key, &cells[row % cells.len()]));
        let cells = cells.filter(|(_, cell)| !cell.is_missing());
        let is_real = cells.clone().any(|(key, _)| key.needs_real_units());
        let as_text = |(key, cell): (Key, &Cell)| match cell {
            Cell::Number(number) => (key, number_as_text(key, *number, is_real)),
            Cell::Text(text) => (key, text.clone()),
        };
        cells.map(as_text).collect()
    }

    /// The row is counted from 0.
    fn solved(&self, row: usize) -> SolvedRow {
        let given = self.given(row);
        let mut partial = PartialCase::default();
        let read = given
            .iter()
            .try_for_each(|(key, text)| partial.set_value(*key, text));
        let case = read.and_then(|()| partial.resolve_over(&PartialCase::default(), Need::Row));
        let options = partial.options(Options::default());
        // A row that was refused repeats what it was given.
        let repeated = |key| {
            let own = given.iter().find(|(own, _)| *own == key && case.is_err());
            own.map_or(String::new(), |(_, text)| text.clone())
        };
        let row = Row {
            number: row + 1,
            given: CASE_KEYS.map(repeated),
            carried: Vec::new(),
            case,
        };
        SolvedRow::new(&row, &options, &self.further)
    }

    /// The solvers' threads do the work, and this one looks out for Ctrl-C.
    fn solve(
        &self,
        pool: &ThreadPool,
        rows: std::ops::Range<usize>,
        is_interrupted: &dyn Fn() -> bool,
    ) -> Vec<SolvedRow> {
        let is_stopped = &AtomicBool::new(false);
        let (sender, receiver) = mpsc::channel();
        pool.in_place_scope(|scope| {
            scope.spawn(move |_| {
                let wanted = rows
                    .into_par_iter()
                    .filter(|_| !is_stopped.load(Ordering::Relaxed));
                let _ = sender.send(wanted.map(|row| self.solved(row)).collect());
            });
            // It ends when the last row has, or when a solver has panicked and so dropped the sender.
            loop {
                match receiver.recv_timeout(BETWEEN_LOOKS) {
                    Err(RecvTimeoutError::Timeout) => {
                        is_stopped.store(is_interrupted(), Ordering::Relaxed)
                    }
                    outcome => break outcome.unwrap_or_default(),
                }
            }
        })
    }
}

/// Each column's name, the name of its type in Python, and its values.
type Columns = Vec<(String, &'static str, Vec<Py<PyAny>>)>;

/// It is the same whatever the outcomes are. So a count is a float, which is NaN where a row has none.
fn type_of(column: &str) -> &'static str {
    match CellType::of(column) {
        _ if column == "row" => "int",
        CellType::Flag => "bool",
        CellType::Text => "str",
        CellType::Number | CellType::Count => "float",
    }
}

/// Gives the results, and for each input that they do not repeat, its keyword and the name of its column.
#[pyfunction]
pub fn batch(
    py: Python,
    inputs: Vec<(String, Vec<Cell>)>,
    count: usize,
    response: bool,
    details: bool,
    fields: Vec<String>,
    threads: Option<f64>,
) -> PyResult<(Columns, Vec<(String, String)>)> {
    let mut columns: Vec<(Key, Vec<Cell>)> = Vec::new();
    let mut carried = Vec::new();
    for (name, cells) in inputs {
        let key = key_once(&name, columns.iter().map(|(key, _)| *key))?;
        let key = key
            .filter(|key| Key::of_rows().any(|own| own == *key))
            .ok_or_else(|| {
                let known = Vec::from_iter(Key::of_rows().map(Key::name)).join(", ");
                Error::Input(format!(
                    "unknown input {}: choose from {known}",
                    quoted(&name)
                ))
            })?;
        columns.push((key, cells));
        carried.extend(
            (!CASE_KEYS.contains(&key) && key.entry().group != Group::Solver).then_some(name),
        );
    }
    let has = |key| columns.iter().any(|(own, _)| *own == key);
    let is_real = Key::of_rows().any(|key| key.needs_real_units() && has(key));
    let mut further = Further {
        response,
        in_si: is_real,
        wanted: Fields(fields),
        ..Further::for_inputs(has, is_real && !has(Key::Temperature))
    };
    if details {
        further.add_details();
    }
    let names = header(&[], &further);
    let picked = further.wanted.picked_among(&names)?;
    let first_carried = names.len() - further.columns();
    let carried_names = header(&carried, &further).into_iter().skip(first_carried);
    let carried = carried
        .into_iter()
        .zip(carried_names)
        .filter(|_| picked.is_none())
        .collect();
    let picked = picked.unwrap_or((0..names.len()).collect());

    let wanted = threads.map_or(Ok(allowed_cores()), |count| parse_threads(&exact(count)))?;
    let pool =
        threads::solver_pool(wanted).ok_or_else(|| SolverError::new_err(threads::limit()))?;
    let table = Table { columns, further };
    let mut results: Columns = picked
        .iter()
        .map(|&place| (names[place].clone(), type_of(&names[place]), Vec::new()))
        .collect();
    let mut tally = Tally::default();
    for first in (0..count).step_by(ROWS_AT_A_TIME) {
        let rows = first..count.min(first + ROWS_AT_A_TIME);
        let solved = unlocked(py, |is_interrupted| {
            Ok(table.solve(&pool, rows, is_interrupted))
        })?;
        for line in solved.into_iter().flat_map(|row| tally.count(row)) {
            for (&place, (_, _, values)) in picked.iter().zip(&mut results) {
                values.push(to_python(py, &line[place])?);
            }
        }
        py.check_signals()?;
    }
    warn(py, tally.on_relativity())?;
    Ok((results, carried))
}
