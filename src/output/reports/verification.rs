//! The result of `verify`.

use super::fields::Fields;
use super::report::{Report, Table, head};
use crate::literature::check::{Check, Role, Verdict};
use crate::literature::presets::UNROUNDED_BETA;
use crate::output::columns::aligned;
use crate::output::record::{Record, Value, record};
use crate::text::number::brief;

pub struct VerificationReport(pub Vec<Check>);

impl VerificationReport {
    pub fn count(&self, verdict: Verdict) -> usize {
        self.0
            .iter()
            .filter(|check| check.verdict == verdict)
            .count()
    }

    fn tally(&self) -> String {
        format!(
            "{} match, {} known differences, {} mismatches\n",
            self.count(Verdict::Match),
            self.count(Verdict::KnownDifference),
            self.count(Verdict::Mismatch),
        )
    }

    fn tally_of(&self, role: Role) -> String {
        let rows = Self(
            self.0
                .iter()
                .filter(|check| check.role == role)
                .cloned()
                .collect(),
        );
        format!("{} rows {}: {}", rows.0.len(), role.words(), rows.tally())
    }

    fn records(&self) -> Vec<Record> {
        let fields = |check: &Check| {
            record! {
                "quantity": check.quantity.clone(),
                "printed": check.printed,
                "computed": check.computed,
                "verdict": check.verdict.name(),
                "reason": check.reason,
            }
        };
        self.0.iter().map(fields).collect()
    }
}

impl Report for VerificationReport {
    fn json(&self) -> Record {
        // The CSV keeps its columns.
        let with_role = |(fields, check): (Record, &Check)| {
            [fields, record! { "role": check.role.name() }].concat()
        };
        let fields = record! {
            "agree": self.count(Verdict::Mismatch) == 0,
            "checks": Value::list(self.records().into_iter().zip(&self.0).map(with_role)),
        };
        [head(Value::Null), fields].concat()
    }

    fn table(&self, _: &Fields) -> Table<'_> {
        let records = self.records();
        Table::new(
            records.first().cloned().unwrap_or_default(),
            records.into_iter(),
        )
    }

    fn text(&self) -> String {
        let mut reasons: Vec<&str> = self.0.iter().filter_map(|check| check.reason).collect();
        reasons.dedup();
        let row = |check: &Check| {
            let footnote = reasons
                .iter()
                .position(|&reason| Some(reason) == check.reason)
                .map_or(String::new(), |index| format!(" [{}]", index + 1));
            vec![
                check.quantity.clone(),
                check.printed.into(),
                // A value that should vanish is shown without its rounding.
                brief(
                    if check.computed.abs() < 1e-9 {
                        0.0
                    } else {
                        check.computed
                    },
                    7,
                ),
                format!("{}{footnote}", check.verdict.name()),
            ]
        };
        let rows: Vec<_> = [["quantity", "printed", "computed", "verdict"]
            .map(String::from)
            .to_vec()]
        .into_iter()
        .chain(self.0.iter().map(row))
        .collect();
        let footnotes: String = reasons
            .iter()
            .enumerate()
            .map(|(index, reason)| format!("[{}] {reason}\n", index + 1))
            .collect();
        format!(
            "The paper prints beta = 0.0595, but computed with {UNROUNDED_BETA}, which is used \
             here\nunless a row says otherwise. \
             A value must match to one unit of its last digit.\n\n{}\n{footnotes}\n{}In all, {}",
            aligned(&rows),
            Role::ALL.map(|role| self.tally_of(role)).concat(),
            self.tally(),
        )
    }
}
