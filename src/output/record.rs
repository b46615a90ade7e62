//! Named values, and the three forms in which they are written: CSV, JSON and aligned text.

use std::io::{self, Write};
use std::str::FromStr;

use serde::ser::{Serialize, SerializeMap, Serializer};
use unicode_width::UnicodeWidthStr;

use crate::error::Error;
use crate::sphere::equilibrium::Equilibrium;
use crate::text::choice::pick;
use crate::text::number;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Table,
    Json,
    Csv,
}

impl Format {
    pub const ALL: [Self; 3] = [Self::Table, Self::Json, Self::Csv];

    pub fn name(self) -> &'static str {
        match self {
            Self::Table => "table",
            Self::Json => "json",
            Self::Csv => "csv",
        }
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        pick("format", name, Self::ALL, |format| [format.name()])
    }
}

#[derive(Clone, Debug)]
pub enum Value {
    /// What does not apply.
    Null,
    Number(f64),
    Count(usize),
    Flag(bool),
    Text(String),
    /// A user's own text, which no format may change.
    Verbatim(String),
    List(Vec<Value>),
    Object(Record),
    /// Sampled at this many points only as it is written, since that may be a million.
    Profile(Box<Equilibrium>, usize),
}

pub type Record = Vec<(&'static str, Value)>;

/// A [`Record`] from `"name": value` pairs.
macro_rules! record {
    ($($name:literal: $value:expr),* $(,)?) => { vec![$(($name, $crate::output::record::Value::from($value))),*] };
}
pub(crate) use record;

macro_rules! value_from {
    ($($source:ty => $convert:expr),* $(,)?) => {
        $(impl From<$source> for Value {
            fn from(source: $source) -> Self {
                $convert(source)
            }
        })*
    };
}

value_from! {
    f64 => |number: f64| if number.is_finite() { Self::Number(number) } else { Self::Null },
    usize => Self::Count,
    bool => Self::Flag,
    String => Self::Text,
    &str => |text: &str| Self::Text(text.into()),
    Record => Self::Object,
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

    pub fn csv_cell(&self) -> String {
        match self {
            Self::Text(text) => plain_cell(text),
            _ => self.text(None),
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
            Self::List(items) if !items.is_empty() => items
                .iter()
                .map(|item| item.text(digits))
                .collect::<Vec<_>>()
                .join(" "),
            _ => digits.map_or("", |_| "-").into(),
        }
    }
}

/// Our own text without what NumPy's `genfromtxt` would split or cut at, since that knows nothing of quoting.
pub fn plain_cell(text: &str) -> String {
    let plain = |c| match c {
        ',' => ';',
        '"' => '\'',
        '#' => '?',
        '\n' | '\r' => ' ',
        _ => c,
    };
    text.chars().map(plain).collect()
}

impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Null => serializer.serialize_none(),
            Self::Number(value) => value.serialize(serializer),
            Self::Count(count) => count.serialize(serializer),
            Self::Flag(flag) => flag.serialize(serializer),
            Self::Text(text) | Self::Verbatim(text) => text.serialize(serializer),
            Self::List(items) => items.serialize(serializer),
            Self::Object(record) => {
                serializer.collect_map(record.iter().map(|(name, value)| (name, value)))
            }
            Self::Profile(equilibrium, points) => {
                let samples = equilibrium.profile(*points);
                let mut map = serializer.serialize_map(None)?;
                map.serialize_entry("eta", &samples.iter().map(|at| at.eta).collect::<Vec<_>>())?;
                for (k, name) in ["xi", "p", "phi", "gamma"].into_iter().enumerate() {
                    map.serialize_entry(
                        name,
                        &samples
                            .iter()
                            .map(|at| at.quantities()[k])
                            .collect::<Vec<_>>(),
                    )?;
                }
                map.end()
            }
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

/// Rows of text in columns, two spaces apart.
pub fn aligned(rows: &[Vec<String>]) -> String {
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    // A row's last cell needs no padding, so a long remark there widens nothing.
    let padded = |row: &'_ Vec<String>, column: usize| {
        if column + 1 < row.len() {
            row[column].width()
        } else {
            0
        }
    };
    let widths: Vec<usize> = (0..columns)
        .map(|column| {
            rows.iter()
                .map(|row| padded(row, column))
                .max()
                .unwrap_or(0)
        })
        .collect();
    rows.iter().map(|row| aligned_row(row, &widths)).collect()
}

fn aligned_row(row: &[String], widths: &[usize]) -> String {
    let cells = row.iter().zip(widths).map(|(cell, width)| {
        format!(
            "{cell}{}",
            " ".repeat(width.saturating_sub(cell.width()) + 2)
        )
    });
    format!("{}\n", cells.collect::<String>().trim_end())
}

/// Writes rows as they come, so that memory does not grow with their number.
pub struct Sheet<'a> {
    out: Out<'a>,
    header: Vec<String>,
    rows: usize,
}

enum Out<'a> {
    Csv(Box<csv::Writer<&'a mut dyn Write>>),
    Json(&'a mut dyn Write),
    Table(&'a mut dyn Write),
}

/// The csv crate wraps an I/O error, which would hide a closed pipe.
pub fn unwrap_csv(error: csv::Error) -> io::Error {
    let message = error.to_string();
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        _ => io::Error::other(message),
    }
}

impl<'a> Sheet<'a> {
    /// In JSON the rows are the list `list_name`, after the fields of `head`.
    pub fn new(
        out: &'a mut dyn Write,
        format: Format,
        header: Vec<String>,
        head: Record,
        list_name: &str,
    ) -> io::Result<Self> {
        let out = match format {
            Format::Csv => Out::Csv(Box::new(csv::Writer::from_writer(out))),
            Format::Table => Out::Table(out),
            Format::Json => {
                let head = serde_json::to_string(&Value::Object(head))?;
                write!(
                    out,
                    "{},\"{list_name}\":[",
                    head.strip_suffix('}').unwrap_or(&head)
                )?;
                Out::Json(out)
            }
        };
        let mut sheet = Self {
            out,
            header,
            rows: 0,
        };
        if format != Format::Json {
            sheet.write(
                &sheet
                    .header
                    .iter()
                    .cloned()
                    .map(Value::Verbatim)
                    .collect::<Vec<_>>(),
            )?;
        }
        Ok(sheet)
    }

    pub fn csv(out: &'a mut dyn Write, header: Vec<String>) -> io::Result<Self> {
        Self::new(out, Format::Csv, header, Vec::new(), "")
    }

    pub fn write(&mut self, row: &[Value]) -> io::Result<()> {
        self.rows += 1;
        match &mut self.out {
            Out::Csv(writer) => writer
                .write_record(row.iter().map(Value::csv_cell))
                .map_err(unwrap_csv),
            Out::Json(out) => {
                out.write_all(if self.rows == 1 { b"\n" } else { b",\n" })?;
                Ok(serde_json::Serializer::new(out).collect_map(self.header.iter().zip(row))?)
            }
            Out::Table(out) => {
                let cells: Vec<_> = row
                    .iter()
                    .map(|value| crate::text::spelling::printable(&value.text(Some(8))))
                    .collect();
                out.write_all(
                    aligned_row(
                        &cells,
                        &self
                            .header
                            .iter()
                            .map(|name| name.width().max(14))
                            .collect::<Vec<_>>(),
                    )
                    .as_bytes(),
                )
            }
        }
    }

    pub fn write_record(&mut self, record: Record) -> io::Result<()> {
        self.write(
            &record
                .into_iter()
                .map(|(_, value)| value)
                .collect::<Vec<_>>(),
        )
    }

    pub fn flush(&mut self) -> io::Result<()> {
        match &mut self.out {
            Out::Csv(writer) => writer.flush(),
            Out::Json(out) | Out::Table(out) => out.flush(),
        }
    }

    pub fn finish(mut self) -> io::Result<()> {
        if let Out::Json(out) = &mut self.out {
            out.write_all(b"\n]}\n")?;
        }
        self.flush()
    }
}

/// Writes records that all have the names in `header`.
pub fn write_csv(
    out: &mut dyn Write,
    header: Vec<String>,
    records: impl IntoIterator<Item = Record>,
) -> io::Result<()> {
    let mut sheet = Sheet::csv(out, header)?;
    records
        .into_iter()
        .try_for_each(|record| sheet.write_record(record))?;
    sheet.finish()
}
