//! Rows with a header, as CSV, ECSV, JSON or aligned text.

use std::borrow::Cow;
use std::io::{self, Write};

use serde::Serializer;
use unicode_width::UnicodeWidthStr;

use super::columns::aligned_row;
use super::record::{Format, Record, Value};
use super::tidy::{Source, Tidy};

/// Writes rows as they come, so that memory does not grow with their number.
pub struct Sheet<'a> {
    out: Out<'a>,
    header: Vec<String>,
    /// Of each row, the cells that are written. `None` is all.
    picked: Option<Vec<usize>>,
    /// For ECSV.
    tidy: Option<Tidy>,
    rows: usize,
    /// Used again for each cell of CSV.
    cell: String,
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

fn pick<'a, T: Clone>(cells: &'a [T], places: Option<&[usize]>) -> Cow<'a, [T]> {
    places.map_or(Cow::Borrowed(cells), |places| {
        places.iter().map(|&place| cells[place].clone()).collect()
    })
}

impl<'a> Sheet<'a> {
    /// In JSON the rows are the list `list_name`, after the fields of `head`.
    pub fn new(
        out: &'a mut dyn Write,
        format: Format,
        header: Vec<String>,
        picked: Option<Vec<usize>>,
        head: Record,
        list_name: &str,
    ) -> io::Result<Self> {
        let out = match format {
            Format::Csv => Out::Csv(Box::new(csv::Writer::from_writer(out))),
            Format::Ecsv => {
                let source = Source {
                    header: &header,
                    carried: 0..0,
                    units: None,
                    has_kelvin: false,
                };
                let tidy = source.tidy(&pick(&header, picked.as_deref()), false);
                return Self::ecsv(out, tidy.map_err(io::Error::other)?, &[]);
            }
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
        let names: Vec<Value> = header.iter().cloned().map(Value::Verbatim).collect();
        let mut sheet = Self {
            out,
            header: pick(&header, picked.as_deref()).into_owned(),
            picked,
            tidy: None,
            rows: 0,
            cell: String::new(),
        };
        if format != Format::Json {
            sheet.write(&names)?;
        }
        Ok(sheet)
    }

    pub fn csv(out: &'a mut dyn Write, header: Vec<String>) -> io::Result<Self> {
        Self::new(out, Format::Csv, header, None, Vec::new(), "")
    }

    pub fn ecsv(out: &'a mut dyn Write, tidy: Tidy, comments: &[String]) -> io::Result<Self> {
        tidy.write_head(out, comments)?;
        // A cell that would start a comment gets quotes.
        let writer = csv::WriterBuilder::new()
            .comment(Some(b'#'))
            .from_writer(out);
        let mut sheet = Self {
            out: Out::Csv(Box::new(writer)),
            header: tidy.names(),
            picked: None,
            tidy: None,
            rows: 0,
            cell: String::new(),
        };
        sheet.write(&Vec::from_iter(
            tidy.names().into_iter().map(Value::Verbatim),
        ))?;
        sheet.tidy = Some(tidy);
        Ok(sheet)
    }

    pub fn write(&mut self, row: &[Value]) -> io::Result<()> {
        self.rows += 1;
        let row = &*match &self.tidy {
            Some(tidy) => Cow::Owned(tidy.row(row)),
            None => pick(row, self.picked.as_deref()),
        };
        match &mut self.out {
            Out::Csv(writer) => {
                for value in row {
                    self.cell.clear();
                    value.push_csv_cell(&mut self.cell);
                    writer.write_field(&self.cell).map_err(unwrap_csv)?;
                }
                // An empty record ends the row.
                writer.write_record(None::<&str>).map_err(unwrap_csv)
            }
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
