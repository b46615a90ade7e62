//! The result of `compare --convergence`.

use super::fields::Fields;
use super::listing::row;
use super::report::{Content, Table};
use crate::figures::convergence::{Study, mesh_of, order_in_words};
use crate::output::columns::aligned;
use crate::output::record::{Record, Value, record};
use crate::schemes::compare::Comparison;
use crate::schemes::convergence::{Convergence, ConvergenceRun};
use crate::schemes::scheme::Scheme;
use crate::stated::scenario::Scenario;
use crate::stated::units::Units;
use crate::text::number::size;

pub struct ConvergenceReport<'a> {
    pub comparison: &'a Comparison,
    /// Empty if there is nothing to solve for.
    pub schemes: &'a [Convergence],
    /// Of the equilibrium that was studied.
    pub index: usize,
    /// It decides what the CSV has.
    pub study: Study,
}

/// Or their names with nulls.
fn run_fields(run: Option<&ConvergenceRun>) -> Record {
    record! {
        "tol": run.map(|run| run.tolerance),
        "error": run.map(|run| run.error),
        "evaluations": run.map(|run| run.evaluations),
        "mesh_points": run.map(|run| run.mesh_points),
        "iterations": run.map(|run| run.iterations),
        "seconds": run.map(|run| run.seconds),
    }
}

impl ConvergenceReport<'_> {
    /// At the comparison's own tolerance.
    fn mesh(&self, scheme: Scheme) -> Vec<f64> {
        let solution = self.comparison.solutions().find(|own| own.scheme == scheme);
        let found = solution.and_then(|own| own.equilibria.get(self.index));
        found.map_or(Vec::new(), |found| mesh_of(&found.profile))
    }
}

impl Content for ConvergenceReport<'_> {
    fn json(&self, scenario: &Scenario) -> Record {
        let of_scheme = |own: &Convergence| {
            record! {
                "scheme": own.scheme.name(),
                "order": own.order,
                "runs": Value::list(own.runs.iter().map(|run| run_fields(Some(run)))),
                "eta": Value::list(self.mesh(own.scheme)),
            }
        };
        let further = record! {
            "convergence_equilibrium": (!self.schemes.is_empty()).then_some(self.index + 1),
            "convergence": Value::list(self.schemes.iter().map(of_scheme)),
        };
        [self.comparison.json(scenario), further].concat()
    }

    fn table(&self, _: &Scenario, _: &Fields) -> Table<'_> {
        if self.study == Study::Mesh {
            let point = |name: &str, eta: Option<f64>| record! { "scheme": name, "eta": eta };
            let points = self.schemes.iter().flat_map(move |own| {
                (self.mesh(own.scheme).into_iter())
                    .map(move |eta| point(own.scheme.name(), Some(eta)))
            });
            return Table::new(point("", None), points);
        }
        let line = |name: &str, order: Option<f64>, run| {
            [record! { "scheme": name, "order": order }, run_fields(run)].concat()
        };
        let lines = self.schemes.iter().flat_map(move |own| {
            (own.runs.iter()).map(move |run| line(own.scheme.name(), own.order, Some(run)))
        });
        Table::new(line("", None, None), lines)
    }

    fn text(&self, scenario: &Scenario, units: Units) -> String {
        let mut text = self.comparison.text(scenario, units);
        if self.schemes.is_empty() {
            return text
                + "\nNo scheme has anything to solve for, so none can show how it converges.\n";
        }
        text += &format!("\nHow each scheme converges on #{}\n", self.index + 1);
        for own in self.schemes {
            let names = [
                "true error",
                "mesh points",
                "evaluations",
                "Newton iterations",
                "ms",
            ];
            let lines = own.runs.iter().map(|run| {
                let counts = [run.mesh_points, run.evaluations, run.iterations]
                    .map(|count| count.to_string());
                let time = format!("{:.3}", 1e3 * run.seconds);
                let cells = [size(run.error)].into_iter().chain(counts).chain([time]);
                row(format!("{:e}", run.tolerance), cells)
            });
            let table = Vec::from_iter(
                [row("tolerance", names.map(String::from))]
                    .into_iter()
                    .chain(lines),
            );
            let order = match own.order {
                Some(_) => format!("measured order {}", order_in_words(own)),
                None => "its error is too small to show an order".into(),
            };
            text += &format!("\n{}: {order}\n{}", own.scheme, aligned(&table));
        }
        text
    }
}
