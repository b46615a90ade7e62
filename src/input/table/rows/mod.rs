//! A table's rows, one at a time.

mod other_lines;

use std::io::{self, BufRead};
use std::sync::Arc;

use encoding_rs::{Encoding, WINDOWS_1252};

use super::cells::Separator;
use super::column::Column;
use super::detection::{Detected, SAMPLE_ROWS, detect};
use super::header::Header;
use super::layout::Layout;
use super::lines::{Line, Lines};
use super::record::{DecimalMarks, Record};
use super::unit_signs::Signs;
use super::wanted::Wanted;
use crate::error::Error;
use crate::input::reading::MOST_BYTES;
use crate::text::number::quoted;

pub struct Table<R> {
    lines: Lines<R>,
    layout: Layout,
    /// See [`Detected`] for these two.
    rivals: Vec<Layout>,
    first_row: Vec<String>,
    code_page: &'static Encoding,
    is_code_page_given: bool,
    rows: usize,
    /// The table's own names, if the user's replace them.
    replaced: Vec<String>,
    /// Whether a header has been repeated, and its row of units not yet.
    awaits_units: bool,
    /// The lines under the header that were taken for units.
    units: Vec<String>,
    signs: Signs,
    marks: DecimalMarks,
    has_looked_for_marks: bool,
    /// Whether any row had other than ASCII in it, as UTF-8 or not.
    has_utf8: bool,
    has_legacy_text: bool,
}

impl<R: BufRead> Table<R> {
    /// `columns` stands in for the table's own header.
    pub fn open(
        source: R,
        columns: Option<&Header>,
        wanted: &Arc<dyn Wanted>,
        code_page: Option<&'static Encoding>,
    ) -> io::Result<Self> {
        let mut lines = Lines::new(source);
        let Detected {
            reading,
            rivals,
            first_row,
            above,
        } = detect(&mut lines, columns, wanted, code_page)?;
        let mut layout = reading.layout;
        (layout.take_units_above(&above, &reading.replaced)).map_err(io::Error::other)?;
        let mut table = Self {
            lines,
            signs: Signs::above(&layout, &above, &reading.replaced),
            layout,
            rivals,
            first_row,
            code_page: reading.code_page,
            is_code_page_given: code_page.is_some(),
            rows: 0,
            replaced: reading.replaced,
            awaits_units: false,
            units: Vec::new(),
            marks: DecimalMarks::default(),
            has_looked_for_marks: false,
            has_utf8: false,
            has_legacy_text: false,
        };
        table.take_ipac_header()?;
        Ok(table)
    }

    pub fn header(&self) -> &Header {
        &self.layout.header
    }

    /// In the first line that has the shape of a row.
    pub fn first_cell(&self, column: &Column) -> Option<&str> {
        self.layout.cell(&self.first_row, column)
    }

    /// The names that go with [`Record::cells_except`].
    pub fn names_except(&self, positions: &[usize]) -> Vec<String> {
        let of_row = self.layout.has_row_names.then(|| "row_name".to_string());
        let names = of_row.into_iter().chain(self.header().names.clone());
        self.layout.cells_except(&Vec::from_iter(names), positions)
    }

    /// What was assumed in reading the rows so far.
    pub fn remarks(&self) -> Vec<String> {
        let mut remarks = Vec::new();
        if self.layout.has_row_names {
            remarks.push(
                "the rows have a cell more than the header, so the first is taken as \
                the row's name"
                    .into(),
            );
        }
        let replaced = Some(self.replaced.join(" ")).filter(|names| !names.is_empty());
        remarks.extend(
            (replaced.iter().chain(&self.units))
                .map(|line| format!("{} is taken for units or names, not a row", quoted(line))),
        );
        remarks.extend(self.header().columns.iter().filter_map(|column| {
            let unit = column.unit.as_ref().filter(|unit| unit.is_logarithm)?;
            Some(format!(
                "{} is in {}, so its cells are read as decimal logarithms",
                column.name,
                quoted(&unit.written)
            ))
        }));
        if self.has_legacy_text && !self.is_code_page_given && self.code_page == WINDOWS_1252 {
            remarks.push(
                "some text is not UTF-8, and was read as windows-1252; if it looks wrong, give \
                 --encoding"
                    .into(),
            );
        }
        if self.has_utf8
            && self.is_code_page_given
            && self.code_page.output_encoding() != encoding_rs::UTF_8
        {
            remarks.push("--encoding has no effect on the lines that are Unicode".into());
        }
        remarks
    }

    pub fn next_row(&mut self) -> io::Result<Option<Record<'_>>> {
        while let Some(line) = self.lines.next()? {
            let (text, cells) = self.read_row(line)?;
            if let Ok(cells) = &cells
                && self.skips(&text, cells)?
            {
                continue;
            }
            if self.awaits_units {
                return Err(self.joined("a header that may have other units"));
            }
            self.rows += 1;
            let (cells, fault) = match cells {
                Ok(cells) => {
                    let fault = self.dispute(&text, &cells);
                    (cells, fault)
                }
                Err(fault) => (Vec::new(), Some(fault)),
            };
            self.note_decimal_marks(&cells)?;
            let record = Record::new(self.rows, &self.layout, cells, self.marks, fault);
            self.signs.check_row(&record).map_err(io::Error::other)?;
            return Ok(Some(record));
        }
        self.signs.check(self.header()).map_err(io::Error::other)?;
        Ok(None)
    }

    fn dispute(&self, text: &str, cells: &[String]) -> Option<Error> {
        let mut layouts = self
            .rivals
            .iter()
            .chain(Some(&self.layout).filter(|own| own.separator.is_spaces()));
        let is_disputed =
            layouts.any(|layout| layout.disputes(text, &self.layout.telling_cells(cells)));
        is_disputed.then(|| {
            Error::Input(
                "the row can be read in two ways, as spaces do not show an empty cell".into(),
            )
        })
    }

    /// Semicolons suggest decimal commas, so there a first `1.800` is worth a look at the next rows.
    fn note_decimal_marks(&mut self, cells: &[String]) -> io::Result<()> {
        self.marks.note(&self.layout, cells);
        if self.layout.separator == Separator::Character(';')
            && !self.has_looked_for_marks
            && self.marks.leave_doubt(&self.layout, cells)
        {
            self.has_looked_for_marks = true;
            for text in self.peek(SAMPLE_ROWS)? {
                let cells = self.layout.split(&text).unwrap_or_default();
                self.marks.note(&self.layout, &cells);
            }
        }
        Ok(())
    }

    /// The next lines, which are still to be read.
    fn peek(&mut self, count: usize) -> io::Result<Vec<String>> {
        let ahead = std::iter::from_fn(|| self.lines.next().transpose()).take(count);
        let ahead: Vec<Line> = ahead.collect::<io::Result<_>>()?;
        let texts = ahead.iter().map(|line| line.text(self.code_page)).collect();
        self.lines.give_back(ahead);
        Ok(texts)
    }

    /// The row that starts on this line: its text, and its cells.
    fn read_row(&mut self, line: Line) -> io::Result<(String, Result<Vec<String>, Error>)> {
        if line.too_long {
            let reason = format!("the line is longer than the limit of {MOST_BYTES} bytes (1 MB)");
            return Ok((String::new(), Err(Error::Input(reason))));
        }
        let line = self
            .layout
            .whole_row(line, &mut self.lines, self.code_page)?;
        let is_utf8 = std::str::from_utf8(&line.bytes).is_ok();
        self.has_legacy_text |= !is_utf8;
        self.has_utf8 |= is_utf8 && !line.bytes.is_ascii();
        let text = line.text(self.code_page);
        let cells = self
            .layout
            .split(&text)
            .map_err(|_| Error::Input("a quotation mark is never closed".into()));
        Ok((text, cells))
    }
}
