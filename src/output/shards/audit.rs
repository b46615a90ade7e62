//! Whether some files are all the parts of one run and nothing else, and if not, which shards to
//! run again.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use csv::ByteRecord;

use super::fingerprint::Fingerprint;
use super::label::{Command, Label, Run};
use super::part::{Origin, Part, interleave};
use crate::error::Error;

/// A message names this many faults, and counts the rest.
const MOST_FAULTS_NAMED: usize = 8;
/// Slurm's arrays end well before this, so only a damaged file claims more.
const MOST_SHARDS: usize = 10_000_000;

/// Parts that are known to make up one run.
pub struct Whole {
    pub parts: Vec<Part>,
    /// `None` if no part has a label.
    pub run: Option<Run>,
}

pub fn audit(paths: &[PathBuf]) -> Result<Whole, Error> {
    let mut audit = Audit::default();
    for path in paths {
        match Part::inspect(path) {
            Ok(part) => audit.parts.push(part),
            Err(error) => audit.faults.push(error.to_string()),
        }
    }
    let labels = audit.parts.iter().filter_map(|part| part.label.as_ref());
    audit.newest = labels
        .max_by(|a, b| a.started.total_cmp(&b.started))
        .cloned();
    audit.set_aside_strangers();
    if audit.faults.is_empty() {
        audit.check_rows()?;
    }
    if audit.faults.is_empty() {
        Ok(Whole {
            parts: audit.parts,
            run: audit.newest.map(|label| label.run),
        })
    } else {
        Err(Error::Input(audit.verdict()))
    }
}

#[derive(Default)]
struct Audit {
    /// Those against which nothing is known.
    parts: Vec<Part>,
    /// The label of the run that is taken to be meant.
    newest: Option<Label>,
    /// The labels of whole parts from other runs.
    earlier: Vec<Label>,
    faults: Vec<String>,
}

impl Audit {
    fn set_aside_strangers(&mut self) {
        let run = self.newest.as_ref().map(|label| &label.run);
        let of_the_run = self
            .parts
            .iter()
            .find(|part| part.label.as_ref().map(|label| &label.run) == run);
        let Some((model_name, header)) = of_the_run.map(|part| (part.name(), part.header.clone()))
        else {
            return;
        };
        for part in std::mem::take(&mut self.parts) {
            let name = part.name();
            match (&part.label, run) {
                _ if !part.matches_label => self
                    .faults
                    .push(format!("{name} has changed since its label was written")),
                (Some(label), Some(run)) if label.run != *run => {
                    let difference = match label.run.command == run.command {
                        true => "on another table".into(),
                        false => format!("of '{}'", label.run.command),
                    };
                    self.faults
                        .push(format!("{name} is from an earlier run, {difference}"));
                    self.earlier.push(label.clone());
                }
                _ if part.header != header => self
                    .faults
                    .push(format!("{name} has other columns than {model_name}")),
                _ => self.parts.push(part),
            }
        }
    }

    /// Each row must stand once. The shards need not be of one split: a slow one may have been
    /// halved.
    fn check_rows(&mut self) -> Result<(), Error> {
        let Some(first) = self.parts.first() else {
            return Ok(());
        };
        let command = self.newest.as_ref().map(|label| &label.run.command);
        let input_columns = input_columns(&first.header, command);
        let mut input = Fingerprint::default();
        let mut last = Origin {
            row: 0,
            part: usize::MAX,
        };
        let mut fault = None;
        interleave::<Error>(&self.parts, |origin, record| {
            if origin == last || fault.is_some() {
                return Ok(());
            }
            if origin.row > last.row + 1 {
                fault = Some(format!("row {} is missing", last.row + 1));
            } else if origin.row <= last.row {
                let names: Vec<_> = [last.part, origin.part]
                    .iter()
                    .filter_map(|&index| self.parts.get(index))
                    .map(Part::name)
                    .collect();
                fault = Some(format!(
                    "row {} is in two files: {}",
                    origin.row,
                    names.join(" and ")
                ));
            }
            input.add_row(input_columns.iter().map(|&column| &record[column]));
            last = origin;
            Ok(())
        })?;
        match (fault, &self.newest) {
            (Some(fault), _) => self.faults.push(fault),
            (None, Some(Label { run, .. })) if last.row < run.rows => {
                self.faults.push(format!("row {} is missing", last.row + 1));
            }
            (None, Some(Label { run, .. })) if input.hexadecimal() != run.input_sha256 => {
                self.set_aside_unlabelled()
            }
            (None, _) => {}
        }
        Ok(())
    }

    fn set_aside_unlabelled(&mut self) {
        self.faults
            .push("the rows are not those of the table that the labels name".into());
        let unlabelled = self.parts.extract_if(.., |part| part.label.is_none());
        self.faults
            .extend(unlabelled.map(|part| format!("{} has no label", part.name())));
    }

    /// The split that most of the good parts belong to.
    fn shard_count(&self) -> Option<usize> {
        let mut votes = BTreeMap::new();
        for count in self.parts.iter().filter_map(Part::shard_count) {
            *votes.entry(count).or_insert(0) += 1;
        }
        let of_newest = self.newest.as_ref().map(|label| label.shards);
        let winner = votes
            .into_iter()
            .max_by_key(|&(count, votes)| (votes, Some(count) == of_newest));
        winner
            .map(|(count, _)| count)
            .or(of_newest)
            .filter(|count| (1..=MOST_SHARDS).contains(count))
    }

    fn missing_shards(&self, count: usize) -> Vec<usize> {
        let rows = self.newest.as_ref().map(|label| label.run.rows);
        let whole_shard = |part: &Part| {
            part.shard_among(count)
                .filter(|shard| rows.is_none_or(|rows| shard.share_of(rows) == part.rows))
        };
        let present: BTreeSet<usize> = self
            .parts
            .iter()
            .filter_map(whole_shard)
            .map(|shard| shard.number)
            .collect();
        // A shard beyond the last row has nothing to add.
        (1..=count.min(rows.unwrap_or(count)))
            .filter(|number| !present.contains(number))
            .collect()
    }

    fn verdict(&self) -> String {
        let mut lines: Vec<String> = self
            .faults
            .iter()
            .take(MOST_FAULTS_NAMED)
            .cloned()
            .collect();
        if self.faults.len() > MOST_FAULTS_NAMED {
            lines.push(format!(
                "and {} more",
                self.faults.len() - MOST_FAULTS_NAMED
            ));
        }
        let Some(count) = self.shard_count() else {
            return lines.join("\n  ");
        };
        let missing = self.missing_shards(count);
        if missing.is_empty() {
            lines.push(format!(
                "Give each of the {count} shards of one run once, and no other file."
            ));
            return lines.join("\n  ");
        }
        let list = array(&missing);
        let command = self
            .newest
            .as_ref()
            .map_or("...".into(), |label| label.run.command.to_string());
        lines.push(format!(
            "Run {} {list} of {count} again:",
            if missing.len() == 1 {
                "shard"
            } else {
                "shards"
            }
        ));
        lines.push(format!(
            "  SHARDS={count} sbatch --array={list} job-array.sh {command}"
        ));
        lines.extend(self.advice_on_earlier_run());
        lines.join("\n  ")
    }

    /// The later run may have been a slip, as when one shard was run again with another tolerance.
    fn advice_on_earlier_run(&self) -> Option<String> {
        let first = self.earlier.first()?;
        let is_alike = |label: &&Label| label.run == first.run && label.shards == first.shards;
        let present: BTreeSet<usize> = self
            .earlier
            .iter()
            .filter(is_alike)
            .map(|label| label.shard)
            .collect();
        let missing: Vec<usize> = (1..=first.shards.min(MOST_SHARDS))
            .filter(|number| !present.contains(number))
            .collect();
        let is_nearer = present.len() > self.parts.len() && !missing.is_empty();
        is_nearer.then(|| {
            format!(
                "If you meant the earlier run, it lacks only {} of {}.",
                array(&missing),
                first.shards
            )
        })
    }
}

/// The columns that repeat the input: the case, and what was carried through. Under a wall
/// pressure, α, β and N are results.
fn input_columns(header: &ByteRecord, command: Option<&Command>) -> Vec<usize> {
    let further = command.map_or(0, Command::further_columns);
    let position = |name: &[u8]| header.iter().position(|own| own == name);
    let last_of_case: &[u8] = match command {
        Some(Command::Batch {
            has_pressure: true, ..
        }) => b"model",
        _ if &header[0] == b"row" => b"N",
        _ => b"beta",
    };
    let last_of_case = position(last_of_case).unwrap_or(0);
    let status = position(b"status").unwrap_or(header.len());
    (0..=last_of_case)
        .chain(status + 1..header.len().saturating_sub(further))
        .collect()
}

/// Rising numbers as Slurm's `--array` takes them. A long run is a range.
fn array(numbers: &[usize]) -> String {
    const LONGEST_LISTED: usize = 8;
    let written = |run: &[usize]| match run {
        [first, .., last] if run.len() > LONGEST_LISTED => format!("{first}-{last}"),
        _ => run
            .iter()
            .map(usize::to_string)
            .collect::<Vec<_>>()
            .join(","),
    };
    numbers
        .chunk_by(|a, b| a + 1 == *b)
        .map(written)
        .collect::<Vec<_>>()
        .join(",")
}
