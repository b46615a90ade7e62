//! The rows of `batch`, for the command and for Python alike: each one solved, and a tally of them all.

use crate::error::Error;
use crate::input::case_table::Row;
use crate::output::record::Value;
use crate::output::reports::batch::{Further, rows};
use crate::schemes::options::Options;
use crate::schemes::remarks::on_relativity;
use crate::thermodynamics::solving::solve_stated;

pub struct SolvedRow {
    number: usize,
    /// One for each equilibrium, or one that says why there is none.
    lines: Vec<Vec<Value>>,
    error: Option<Error>,
    on_relativity: Option<String>,
    /// Whether its mass is too great for its pressure.
    collapses: bool,
}

impl SolvedRow {
    pub fn new(row: &Row, options: &Options, further: &Further) -> Self {
        let scenario = row.case.as_ref();
        let outcome = (scenario.map_err(Error::clone)).and_then(|own| solve_stated(own, options));
        let answered = scenario.ok().zip(outcome.as_ref().ok());
        Self {
            number: row.number,
            lines: rows(row, &outcome, further),
            on_relativity: answered.and_then(|(own, solution)| on_relativity(own, solution).next()),
            collapses: answered
                .is_some_and(|(_, own)| own.has_own_radii() && own.limit > Some(0.0)),
            error: outcome.err(),
        }
    }
}

/// The rows of which one thing is true.
#[derive(Default)]
struct Subset {
    count: usize,
    /// Its number, and what is said of it.
    first: Option<(usize, String)>,
}

impl Subset {
    fn add(&mut self, number: usize, words: Option<impl ToString>) {
        if let Some(words) = words {
            self.count += 1;
            self.first
                .get_or_insert_with(|| (number, words.to_string()));
        }
    }
}

#[derive(Default)]
pub struct Tally {
    pub rows: usize,
    pub has_bad_input: bool,
    unanswered: Subset,
    relativistic: Subset,
    collapsing: usize,
}

impl Tally {
    /// It gives the row's lines.
    pub fn count(&mut self, row: SolvedRow) -> Vec<Vec<Value>> {
        self.rows += 1;
        self.has_bad_input |= matches!(row.error, Some(Error::Input(_)));
        self.unanswered.add(row.number, row.error);
        self.relativistic.add(row.number, row.on_relativity);
        self.collapsing += usize::from(row.collapses);
        row.lines
    }

    pub fn on_relativity(&self) -> Option<String> {
        let (number, note) = self.relativistic.first.as_ref()?;
        Some(format!(
            "relativity would change {} of {} rows; see the field compactness. Row {number}: {note}",
            self.relativistic.count, self.rows
        ))
    }

    pub fn on_collapse(&self) -> Option<String> {
        (self.collapsing > 0).then(|| format!(
            "{} of {} rows are over their critical mass, and have the status 'none'. With --details, each row gives that mass",
            self.collapsing, self.rows
        ))
    }

    pub fn on_unanswered(&self) -> Option<String> {
        let (number, cause) = self.unanswered.first.as_ref()?;
        Some(format!(
            "{} of {} rows have no answer; see their status. Row {number}: {cause}",
            self.unanswered.count, self.rows
        ))
    }
}
