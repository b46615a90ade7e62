//! The result of `compare`.

use super::equilibrium::blank_profile_row;
use super::listing::row;
use super::report::{Report, Table, head_of, heading};
use super::solution::{equilibria, profile_rows};
use crate::output::columns::aligned;
use crate::output::record::{Record, Value, record};
use crate::schemes::checks::Check;
use crate::schemes::compare::{Comparison, Run};
use crate::schemes::notes::with_modes;
use crate::sphere::equilibrium::Equilibrium;
use crate::sphere::physical::Scenario;
use crate::sphere::quantity::Quantity;
use crate::sphere::units::Units;
use crate::text::number::{significant, size};

/// A value as text, cut where it begins to differ from another.
pub fn shared_and_differing(value: f64, reference: f64, digits: usize) -> (String, String) {
    let own = significant(value, digits);
    let other = significant(reference, digits);
    let exponent = |text: &str| {
        text.split_once('e')
            .map(|(_, exponent)| exponent.to_string())
    };
    let same = own
        .bytes()
        .zip(other.bytes())
        .take_while(|(a, b)| a == b)
        .count();
    let (shared, differing) = own.split_at(if exponent(&own) == exponent(&other) {
        same
    } else {
        0
    });
    (shared.into(), differing.into())
}

pub struct ComparisonReport<'a> {
    pub scenario: &'a Scenario,
    pub comparison: &'a Comparison,
    pub units: Units,
}

impl Report for ComparisonReport<'_> {
    fn json(&self) -> Record {
        let comparison = self.comparison;
        let runs = self.comparison.runs().len();
        let run = |run: &Run| {
            let found = run
                .outcome
                .as_ref()
                .map(|found| equilibria(found, comparison.options.points));
            record! {
                "scheme": run.scheme.name(),
                "error": run.outcome.as_ref().err().map(ToString::to_string),
                "equilibria": found.unwrap_or(Value::List(Vec::new())),
            }
        };
        let matrix = |index| {
            Value::list(
                (0..runs).map(|a| Value::list((0..runs).map(|b| comparison.between(a, b, index)))),
            )
        };
        let check = |check: &Check| {
            record! {
                "name": check.claim.name(),
                "agree": check.agree,
                "detail": check.detail.as_str(),
            }
        };
        let first = comparison.solutions().next();
        let fields = record! {
            "tol": comparison.options.tolerance,
            "within": comparison.within(),
            "agree": comparison.agree(),
            "max_deviation": comparison.max_deviation(),
            "complete": first.map(|found| found.complete),
            "notes": Value::list(first.iter().flat_map(|found| with_modes(&found.notes, &found.equilibria))),
            "deviations": Value::list((0..self.count()).map(matrix)),
            "checks": Value::list(comparison.checks().iter().map(check)),
            "second_search": Value::list(comparison.second_search().iter().copied()),
            "runs": Value::list(comparison.runs().iter().map(run)),
        };
        [head_of(self.scenario, true), fields].concat()
    }

    fn table(&self) -> Table<'_> {
        let with_scheme = |scheme: &str, row: Record| [record! { "scheme": scheme }, row].concat();
        let rows = self.comparison.solutions().flat_map(move |found| {
            profile_rows(found, self.comparison.options.points)
                .map(move |row| with_scheme(found.scheme.name(), row))
        });
        Table::new(with_scheme("", blank_profile_row()), rows)
    }

    fn units(&self) -> Units {
        self.units
    }

    fn text(&self) -> String {
        let mut text = format!(
            "{}\ntol {:e}; digits in brackets differ from the first row's\n",
            heading(self.scenario, true),
            self.comparison.options.tolerance
        );
        for (index, first) in self
            .comparison
            .solutions()
            .take(1)
            .flat_map(|found| found.equilibria.iter().enumerate())
        {
            text += &format!(
                "\n#{} {}, {}\n{}\n{}",
                index + 1,
                first.kind,
                first.stability,
                aligned(&self.values(index, first)),
                aligned(&self.matrix(index))
            );
        }
        if let Some(cut) = self.comparison.solutions().find(|found| !found.complete) {
            text += &format!("\n{}\n", cut.notes.join("\n"));
        }
        for run in self.comparison.runs() {
            if let Err(failure) = &run.outcome {
                text += &format!("\n{}: {failure}", run.scheme);
            }
        }
        for check in self.comparison.checks() {
            let name = check.claim.name();
            text += &format!("\n{name:<10}{:<11}{}", check.outcome(), check.detail);
        }
        text += &format!("\n\n{}\n", self.comparison.verdict());
        text
    }
}

impl ComparisonReport<'_> {
    fn count(&self) -> usize {
        self.comparison
            .solutions()
            .next()
            .map_or(0, |found| found.equilibria.len())
    }

    fn values(&self, index: usize, first: &Equilibrium) -> Vec<Vec<String>> {
        let second = match first.eta_interface {
            Some(_) => Quantity::Interface,
            None => Quantity::WallDensity,
        };
        let quantities = [Quantity::CentralDensity, second, Quantity::FreeEnergy];
        let values =
            |found| quantities.map(|each| self.units.value(each, found).unwrap_or(f64::NAN));
        let names = quantities.map(|each| self.units.of(each).label_for(each.name()));
        let header = row(
            "scheme",
            names
                .into_iter()
                .chain(["error_estimate", "evaluations", "ms"].map(String::from)),
        );
        let rows = self.comparison.solutions().map(|solution| {
            let found = &solution.equilibria[index];
            let marked = values(found)
                .into_iter()
                .zip(values(first))
                .map(
                    |(value, reference)| match shared_and_differing(value, reference, 15) {
                        (shared, differing) if differing.is_empty() => shared,
                        (shared, differing) => format!("{shared}[{differing}]"),
                    },
                );
            let cost = [
                size(found.diagnostics.error_estimate),
                found.diagnostics.evaluations.to_string(),
                format!("{:.2}", 1e3 * found.diagnostics.seconds),
            ];
            row(solution.scheme.name(), marked.chain(cost))
        });
        [header].into_iter().chain(rows).collect()
    }

    fn matrix(&self, index: usize) -> Vec<Vec<String>> {
        let runs = self.comparison.runs();
        let header = ["deviation".to_string()]
            .into_iter()
            .chain(runs.iter().map(|run| run.scheme.to_string()))
            .collect();
        let row = |(a, run): (usize, &Run)| {
            let cells = (0..runs.len()).map(|b| {
                self.comparison
                    .between(a, b, index)
                    .map_or("-".into(), size)
            });
            [run.scheme.to_string()].into_iter().chain(cells).collect()
        };
        [header]
            .into_iter()
            .chain(runs.iter().enumerate().map(row))
            .collect()
    }
}
