//! The rows of `batch`.

use std::collections::HashSet;

use super::equilibrium::{response_fields, scalars_among};
use crate::error::Error;
use crate::input::table::Row;
use crate::output::record::{Record, Value, defused, names, record};
use crate::schemes::solve::Solution;
use crate::sphere::case::{Case, MOST_N};
use crate::sphere::equilibrium::Equilibrium;
use crate::sphere::quantity::{Quantity, Reach};
use crate::sphere::response::Response;
use crate::text::number;

fn case_fields(row: Option<&Row>) -> Record {
    let (model, [alpha, beta, n]) = match row.map(|row| (&row.case, &row.given)) {
        Some((Ok(Case { fluid, n }), _)) => (
            Some(fluid.model().name().to_string()),
            [fluid.alpha, fluid.beta, *n].map(Some),
        ),
        // A cell that is no number is left out, or one bad row would turn its whole column into
        // text.
        Some((Err(_), [model, alpha, beta, n])) => (
            Some(defused(model)),
            [alpha, beta, n].map(|given| number::parse(given, MOST_N).ok()),
        ),
        None => (None, [None; 3]),
    };
    record! {
        "row": row.map(|row| row.number),
        "model": model,
        "alpha": alpha,
        "beta": beta,
        "N": n,
    }
}

fn carried(row: &Row) -> impl Iterator<Item = Value> {
    row.carried
        .iter()
        .map(|cell| Value::Verbatim(defused(cell)))
}

/// The cells of the output that repeat the input.
pub fn input_cells(row: &Row) -> Vec<String> {
    let case = case_fields(Some(row)).into_iter().map(|(_, value)| value);
    case.chain(carried(row))
        .map(|value| value.csv_cell())
        .collect()
}

/// Nothing here varies from run to run, so that shards merge into exactly what one run writes.
fn fields(
    row: Option<&Row>,
    solution: Option<&Solution>,
    found: Option<(usize, &Equilibrium)>,
    status: &str,
) -> Record {
    let checks = record! {
        "error_estimate": found.map(|(_, found)| found.diagnostics.error_estimate),
        "complete": solution.map(|solution| solution.complete),
        "status": defused(status),
    };
    let equilibrium = record! { "equilibrium": found.map(|(index, _)| index + 1) };
    let quantities =
        Quantity::of_equilibria(Reach::Lists).filter(|each| !each.is_newer_than_format());
    let scalars = scalars_among(quantities, found.map(|(_, found)| found));
    let parts = [case_fields(row), equilibrium, scalars, checks];
    let mut fields = Record::with_capacity(parts.iter().map(Record::len).sum());
    parts.into_iter().for_each(|part| fields.extend(part));
    fields
}

/// The columns that were asked for. They come after all the others.
#[derive(Clone, Copy, Debug, Default)]
pub struct Further {
    pub response: bool,
}

impl Further {
    pub fn columns(self) -> usize {
        self.fields(None).len()
    }

    fn fields(self, found: Option<&Equilibrium>) -> Record {
        match self.response {
            true => response_fields(&found.map_or(Response::default(), Equilibrium::response)),
            false => Record::new(),
        }
    }
}

/// A carried column keeps its name, unless that is taken or empty.
pub fn header(carried: &[String], further: Further) -> Vec<String> {
    let mut header = names(&fields(None, None, None, ""));
    let last = names(&further.fields(None));
    let mut taken: HashSet<String> = header.iter().chain(&last).cloned().collect();
    for (index, name) in carried.iter().enumerate() {
        let candidates = [defused(name), format!("input_{}", defused(name))]
            .into_iter()
            .filter(|_| !name.is_empty());
        header.extend(
            candidates
                .chain((index + 1..).map(|number| format!("input_{number}")))
                .find(|name| taken.insert(name.clone())),
        );
    }
    header.extend(last);
    header
}

/// One for each equilibrium, or one that says why there is none.
pub fn rows(row: &Row, outcome: &Result<Solution, Error>, further: Further) -> Vec<Vec<Value>> {
    let values = |record: Record| record.into_iter().map(|(_, value)| value);
    let line = |found: Option<(usize, &Equilibrium)>, status: &str| {
        let own = fields(Some(row), outcome.as_ref().ok(), found, status);
        let last = further.fields(found.map(|(_, found)| found));
        values(own)
            .chain(carried(row))
            .chain(values(last))
            .collect()
    };
    match outcome {
        Ok(solution) if solution.equilibria.is_empty() => vec![line(None, "none")],
        Ok(solution) => solution
            .equilibria
            .iter()
            .enumerate()
            .map(|found| line(Some(found), "ok"))
            .collect(),
        Err(error) => vec![line(None, &error.to_string())],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn carried_text_cannot_become_a_formula() {
        assert_eq!(
            ["=1+1", "@SUM(A1)", "-2+3", "+cmd", "-1.5e3", "a=b"].map(defused),
            ["'=1+1", "'@SUM(A1)", "'-2+3", "'+cmd", "-1.5e3", "a=b"]
        );
    }
}
