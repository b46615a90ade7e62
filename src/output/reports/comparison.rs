//! The result of `compare`.

use super::equilibrium::{blank_profile_row, profile_rows};
use super::fields::Fields;
use super::listing::row;
use super::report::{Content, Table, head_of, heading};
use super::solution::{equilibria, given_equilibrium};
use crate::output::columns::aligned;
use crate::output::record::{Record, Sampling, Spacing, Value, record};
use crate::schemes::checks::Check;
use crate::schemes::compare::{Comparison, Run};
use crate::schemes::notes::with_modes;
use crate::schemes::remarks::on_relativity;
use crate::sphere::equilibrium::Equilibrium;
use crate::stated::quantity::Quantity;
use crate::stated::scenario::Scenario;
use crate::stated::units::Units;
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

impl Content for &Comparison {
    fn json(&self, scenario: &Scenario) -> Record {
        let runs = self.runs().len();
        let run = |run: &Run| {
            let found = run
                .outcome
                .as_ref()
                .map(|found| equilibria(found, scenario, sampling(self)));
            record! {
                "scheme": run.scheme.name(),
                "error": run.outcome.as_ref().err().map(ToString::to_string),
                "equilibria": found.unwrap_or(Value::List(Vec::new())),
            }
        };
        let matrix = |index| {
            Value::list(
                (0..runs).map(|a| Value::list((0..runs).map(|b| self.between(a, b, index)))),
            )
        };
        let check = |check: &Check| {
            record! {
                "name": check.claim.name(),
                "agree": check.agree,
                "detail": check.detail.as_str(),
            }
        };
        let first = self.solutions().next();
        let given = first
            .map(|found| given_equilibrium(scenario, found))
            .unwrap_or_default();
        let fields = record! {
            "tol": self.options.tolerance,
            "within": self.within(),
            "agree": self.agree(),
            "max_deviation": self.max_deviation(),
            "complete": first.map(|found| found.complete),
            "notes": Value::list(first.iter().flat_map(|found| with_modes(&found.notes, &found.equilibria).into_iter().chain(on_relativity(scenario, found)))),
            "deviations": Value::list((0..first.map_or(0, |found| found.equilibria.len())).map(matrix)),
            "checks": Value::list(self.checks().iter().map(check)),
            "second_search": Value::list(self.second_search().iter().copied()),
            "runs": Value::list(self.runs().iter().map(run)),
        };
        [head_of(scenario, true), fields, given].concat()
    }

    fn table(&self, _: &Scenario, wanted: &Fields) -> Table<'_> {
        let sampling = Sampling {
            with_observables: Quantity::observed().any(|each| wanted.has(each.name())),
            ..sampling(self)
        };
        let with_scheme = |scheme: &str, row: Record| [record! { "scheme": scheme }, row].concat();
        let rows = self.solutions().flat_map(move |found| {
            (found.equilibria.iter().enumerate())
                .flat_map(move |(index, each)| profile_rows(index, each, sampling))
                .map(move |row| with_scheme(found.scheme.name(), row))
        });
        Table::new(with_scheme("", blank_profile_row(sampling)), rows)
    }

    fn text(&self, scenario: &Scenario, units: Units) -> String {
        let mut text = format!(
            "{}\ntol {:e}; digits in brackets differ from the first row's\n",
            heading(scenario, units, true),
            self.options.tolerance
        );
        let held = scenario.held();
        for (index, first) in self
            .solutions()
            .take(1)
            .flat_map(|found| found.equilibria.iter().enumerate())
        {
            text += &format!(
                "\n#{} {}, {} at fixed {held}\n{}\n{}",
                index + 1,
                first.kind,
                held.standing_of(first).name(),
                aligned(&values(self, units, index, first)),
                aligned(&matrix(self, index))
            );
        }
        if let Some(cut) = self.solutions().find(|found| !found.complete) {
            text += &format!("\n{}\n", cut.notes.join("\n"));
        }
        for note in self
            .solutions()
            .take(1)
            .flat_map(|found| on_relativity(scenario, found))
        {
            text += &format!("\n{note}\n");
        }
        for run in self.runs() {
            if let Err(failure) = &run.outcome {
                text += &format!("\n{}: {failure}", run.scheme);
            }
        }
        for check in self.checks() {
            let name = check.claim.name();
            text += &format!("\n{name:<10}{:<11}{}", check.outcome(), check.detail);
        }
        text += &format!("\n\n{}\n", self.verdict());
        text
    }
}

fn sampling(comparison: &Comparison) -> Sampling {
    Sampling {
        points: comparison.options.points,
        spacing: Spacing::Even,
        with_observables: false,
        has_background: comparison.case.background.is_some(),
    }
}

fn values(
    comparison: &Comparison,
    units: Units,
    index: usize,
    first: &Equilibrium,
) -> Vec<Vec<String>> {
    let second = match first.eta_interface {
        Some(_) => Quantity::Interface,
        None => Quantity::WallDensity,
    };
    let quantities = [Quantity::CentralDensity, second, Quantity::FreeEnergy];
    let values = |found| quantities.map(|each| units.value(each, found).unwrap_or(f64::NAN));
    let names = quantities.map(|each| units.heading(each));
    let header = row(
        "scheme",
        names
            .into_iter()
            .chain(["error estimate", "evaluations", "Newton", "ms"].map(String::from)),
    );
    let rows = comparison.solutions().map(|solution| {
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
            found.diagnostics.iterations.to_string(),
            format!("{:.2}", 1e3 * found.diagnostics.seconds),
        ];
        row(solution.scheme.name(), marked.chain(cost))
    });
    [header].into_iter().chain(rows).collect()
}

fn matrix(comparison: &Comparison, index: usize) -> Vec<Vec<String>> {
    let runs = comparison.runs();
    let header = ["deviation".to_string()]
        .into_iter()
        .chain(runs.iter().map(|run| run.scheme.to_string()))
        .collect();
    let row = |(a, run): (usize, &Run)| {
        let cells =
            (0..runs.len()).map(|b| comparison.between(a, b, index).map_or("-".into(), size));
        [run.scheme.to_string()].into_iter().chain(cells).collect()
    };
    [header]
        .into_iter()
        .chain(runs.iter().enumerate().map(row))
        .collect()
}
