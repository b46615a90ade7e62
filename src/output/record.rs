//! Named values: one description of a result, from which its CSV, JSON and text are all written.

use std::io::{self, Write};
use std::sync::{Arc, LazyLock};

use serde::{Serialize, Serializer};

use crate::input::key::{Key, Kind};
use crate::sphere::equilibrium::Equilibrium;
use crate::sphere::profile::Sample;
use crate::stated::quantity::Quantity;
use crate::text::choice;
use crate::text::number;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Table,
    Json,
    Csv,
    Ecsv,
}

choice::names!(Format, typed as "format" { Table: "table", Json: "json", Csv: "csv", Ecsv: "ecsv" });

impl Format {
    pub const ALL: [Self; 4] = [Self::Table, Self::Json, Self::Csv, Self::Ecsv];
}

#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
pub enum Value {
    /// What does not apply.
    Null,
    Number(f64),
    Count(usize),
    Flag(bool),
    Text(String),
    /// A user's own text, which no format may change.
    Verbatim(String),
    /// A Helmholtz energy, which a spreadsheet must not run.
    Formula(&'static str),
    List(Vec<Value>),
    Object(#[serde(serialize_with = "in_order")] Record),
    Profile(UnsampledProfile),
    /// It takes longer than a solve, so it is computed when it is first needed.
    Later(#[serde(serialize_with = "once_computed")] Deferred),
}

pub type Deferred = Arc<LazyLock<Value, Box<dyn FnOnce() -> Value + Send>>>;

fn once_computed<S: Serializer>(value: &Deferred, serializer: S) -> Result<S::Ok, S::Error> {
    Value::serialize(value, serializer)
}

pub type Record = Vec<(&'static str, Value)>;

/// A [`Record`] from `"name": value` pairs.
macro_rules! record {
    ($($name:literal: $value:expr),* $(,)?) => {
        vec![$(($name, $crate::output::record::Value::from($value))),*]
    };
}
pub(crate) use record;

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        if number.is_finite() {
            Self::Number(number)
        } else {
            Self::Null
        }
    }
}

impl From<usize> for Value {
    fn from(count: usize) -> Self {
        Self::Count(count)
    }
}

impl From<bool> for Value {
    fn from(flag: bool) -> Self {
        Self::Flag(flag)
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<Record> for Value {
    fn from(record: Record) -> Self {
        Self::Object(record)
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(option: Option<T>) -> Self {
        option.map_or(Self::Null, Into::into)
    }
}

impl Value {
    pub fn list<T: Into<Self>>(items: impl IntoIterator<Item = T>) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }

    pub fn later(compute: impl FnOnce() -> Self + Send + 'static) -> Self {
        Self::Later(Arc::new(LazyLock::new(Box::new(compute))))
    }

    pub fn csv_cell(&self) -> String {
        let mut cell = String::new();
        self.push_csv_cell(&mut cell);
        cell
    }

    /// The same at the end of `cell`, so that a long table can use one string for all.
    pub fn push_csv_cell(&self, cell: &mut String) {
        match self {
            Self::Number(value) => number::push_exact(cell, *value),
            Self::Text(text) => cell.extend(text.chars().map(plain)),
            Self::Formula(text) => cell.push_str(&defused(text)),
            _ => cell.push_str(&self.text(None)),
        }
    }

    /// With every digit for CSV, or with this many for people.
    pub fn text(&self, digits: Option<usize>) -> String {
        match self {
            Self::Number(value) => digits.map_or_else(
                || number::exact(*value),
                |digits| number::brief(*value, digits),
            ),
            Self::Count(count) => count.to_string(),
            Self::Flag(flag) => flag.to_string(),
            Self::Text(text) | Self::Verbatim(text) => text.clone(),
            Self::Formula(text) => text.to_string(),
            Self::List(items) if !items.is_empty() => items
                .iter()
                .map(|item| item.text(digits))
                .collect::<Vec<_>>()
                .join(" "),
            _ => digits.map_or("", |_| "-").into(),
        }
    }
}

/// Our own text without what NumPy's `genfromtxt` would split or cut at, since that knows nothing
/// of quoting.
pub fn plain_cell(text: &str) -> String {
    text.chars().map(plain).collect()
}

fn plain(c: char) -> char {
    match c {
        ',' => ';',
        '"' => '\'',
        '#' => '?',
        '\n' | '\r' => ' ',
        _ => c,
    }
}

/// Text that a spreadsheet would run as a formula gets a leading apostrophe. A signed number does
/// not need one.
pub fn defused(text: &str) -> String {
    let text: String = text
        .chars()
        .map(|c| {
            if c.is_control() && !matches!(c, '\n' | '\t') {
                '?'
            } else {
                c
            }
        })
        .collect();
    let is_formula = text
        .trim_start()
        .starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
        && number::parse(&text, 0.0).is_err();
    if is_formula { format!("'{text}") } else { text }
}

fn in_order<S: Serializer>(record: &Record, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(record.iter().map(|(name, value)| (name, value)))
}

/// How a report gives a profile.
#[derive(Clone, Copy, Debug)]
pub struct Sampling {
    pub points: usize,
    pub spacing: Spacing,
    pub with_observables: bool,
    /// Without one, its speed is not among the observables.
    pub has_background: bool,
}

/// Of a profile's radii.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Spacing {
    #[default]
    Even,
    Log,
}

choice::names!(Spacing, typed as "spacing" { Even: "even" | "linear", Log: "log" });

impl Sampling {
    pub fn samples(self, found: &Equilibrium) -> Vec<Sample> {
        match self.spacing {
            Spacing::Even => found.profile(self.points),
            Spacing::Log => found.log_profile(self.points),
        }
    }

    pub fn quantities(self) -> impl Iterator<Item = Quantity> + Clone {
        Quantity::of_profiles().chain(Quantity::observed().filter(move |&own| {
            self.with_observables && (self.has_background || own != Quantity::BackgroundSpeed)
        }))
    }
}

/// A profile that is sampled only as it is written, since that may be at a million radii.
#[derive(Clone, Debug)]
pub struct UnsampledProfile {
    pub equilibrium: Arc<Equilibrium>,
    pub sampling: Sampling,
    /// They follow those of the pure numbers. What is observed has one even if it is not sampled.
    pub si_columns: Vec<ScaledColumn>,
}

#[derive(Clone, Copy, Debug)]
pub struct ScaledColumn {
    pub name: &'static str,
    pub quantity: Quantity,
    pub factor: f64,
}

impl UnsampledProfile {
    pub fn columns(&self) -> impl Iterator<Item = ScaledColumn> {
        let pure = self.sampling.quantities().map(|quantity| ScaledColumn {
            name: quantity.name(),
            quantity,
            factor: 1.0,
        });
        let is_sampled =
            |column: &ScaledColumn| self.sampling.quantities().any(|own| own == column.quantity);
        pure.chain(self.si_columns.iter().copied().filter(is_sampled))
    }

    pub fn values(&self, column: ScaledColumn, samples: &[Sample]) -> Vec<f64> {
        let value = |at| column.quantity.at(&self.equilibrium, at) * column.factor;
        samples.iter().map(value).collect()
    }
}

impl Serialize for UnsampledProfile {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let samples = self.sampling.samples(&self.equilibrium);
        serializer.collect_map(
            self.columns()
                .map(|column| (column.name, self.values(column, &samples))),
        )
    }
}

/// What a column holds, whatever its rows turn out to be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CellType {
    Number,
    Count,
    Flag,
    Text,
}

impl CellType {
    pub fn of(column: &str) -> Self {
        #[rustfmt::skip]
        const TEXTS: [&str; 12] = [
            "kind", "verdict", "held_fixed", "status", "landmark", "label", "folds", "transitions",
            "quantity", "printed", "reason", "role",
        ];
        #[rustfmt::skip]
        const COUNTS: [&str; 9] = [
            "row", "cell", "curve", "equilibrium", "given_equilibrium", "max_equilibria", "iterations",
            "evaluations", "mesh_points",
        ];
        let is_text_input =
            Key::of_rows().any(|key| key.name() == column && key.entry().kind == Kind::Text);
        match column {
            "complete" => Self::Flag,
            _ if COUNTS.contains(&column) || column.starts_with("unstable_modes") => Self::Count,
            _ if TEXTS.contains(&column) || column.starts_with("stability") || is_text_input => {
                Self::Text
            }
            _ => Self::Number,
        }
    }
}

pub fn names(record: &Record) -> Vec<String> {
    record.iter().map(|(name, _)| name.to_string()).collect()
}

pub fn write_json(out: &mut dyn Write, document: Record) -> io::Result<()> {
    serde_json::to_writer_pretty(&mut *out, &Value::Object(document))?;
    writeln!(out)
}
