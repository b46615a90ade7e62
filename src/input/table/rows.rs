//! A table's rows, one at a time.

use std::io::{self, BufRead};

use encoding_rs::{Encoding, WINDOWS_1252};

use super::cells::{Alignment, Separator};
use super::detection::{Detected, detect};
use super::header::{CASE_KEYS, Defaults, Header, extra_keys};
use super::layout::{Layout, has_no_unit};
use super::lines::{Line, Lines};
use crate::error::Error;
use crate::input::key::Key;
use crate::input::reading::MOST_BYTES;
use crate::sphere::scenario::Scenario;
use crate::text::number::quoted;

/// IPAC tables have three: types, units, and the mark of a missing value.
const MOST_ROWS_OF_UNITS: usize = 3;

pub struct Row {
    /// Counted from 1, without empty rows, comments and units.
    pub number: usize,
    pub case: Result<Scenario, Error>,
    /// The model, α, β and N as they were written.
    pub given: [String; 4],
    pub carried: Vec<String>,
}

pub struct Table<R> {
    lines: Lines<R>,
    layout: Layout,
    /// See [`Detected`] for these two.
    rivals: Vec<Layout>,
    first_row: Vec<String>,
    code_page: &'static Encoding,
    is_code_page_given: bool,
    rows: usize,
    /// The lines under the header that were taken for units.
    units: Vec<String>,
    /// The first row with an acentric factor or a formula that its model does not read.
    unread_extra: Option<(usize, Key)>,
    /// The inputs that some row gave with no unit at all.
    without_unit: Vec<Key>,
    /// Whether any row had other than ASCII in it, as UTF-8 or not.
    has_utf8: bool,
    has_legacy_text: bool,
}

impl<R: BufRead> Table<R> {
    /// `columns` stands in for the table's own header.
    pub fn open(
        source: R,
        columns: Option<&Header>,
        defaults: &Defaults,
        code_page: Option<&'static Encoding>,
    ) -> io::Result<Self> {
        let mut lines = Lines::new(source);
        let Detected {
            reading,
            rivals,
            first_row,
        } = detect(&mut lines, columns, defaults, code_page)?;
        Ok(Self {
            lines,
            layout: reading.layout,
            rivals,
            first_row,
            code_page: reading.code_page,
            is_code_page_given: code_page.is_some(),
            rows: 0,
            units: Vec::new(),
            unread_extra: None,
            without_unit: Vec::new(),
            has_utf8: false,
            has_legacy_text: false,
        })
    }

    /// Whether a column or a flag gives this input.
    pub fn has(&self, key: Key) -> bool {
        self.layout.header.has(key)
    }

    pub fn carried_names(&self) -> Vec<String> {
        self.layout.carried_names()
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
        remarks.extend(
            self.units
                .iter()
                .map(|line| format!("{} is taken for units or names, not a case", quoted(line))),
        );
        let real = self
            .without_unit
            .iter()
            .filter(|&&key| key != Key::WallPressure);
        remarks.extend(real.filter_map(|key| {
            Some(format!(
                "{} has no unit, so it is read in {}",
                key.name(),
                key.dimension()?.si_unit()
            ))
        }));
        let names: Vec<String> = self
            .layout
            .header
            .unread_lookalikes()
            .into_iter()
            .map(quoted)
            .collect();
        if !names.is_empty() && self.layout.header.reads_all {
            remarks.push(format!(
                "carried through but not read: {}",
                names.join(", ")
            ));
        } else if !names.is_empty() {
            let read: Vec<&str> = CASE_KEYS
                .into_iter()
                .chain(extra_keys())
                .map(Key::name)
                .collect();
            remarks.push(format!(
                "carried through but not read: {}. A case is read only from these columns: {}",
                names.join(", "),
                read.join(", ")
            ));
        }
        remarks.extend(self.unread_extra.map(|(row, key)| {
            format!(
                "row {row}'s model does not read '{}', so it is only carried through",
                key.name()
            )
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

    pub fn next_row(&mut self) -> io::Result<Option<Row>> {
        while let Some(line) = self.lines.next()? {
            let (text, cells) = self.read_row(line)?;
            if let Ok(cells) = &cells
                && self.skips(&text, cells)?
            {
                continue;
            }
            self.rows += 1;
            let shown = cells.as_deref().unwrap_or_default();
            let case = cells
                .as_ref()
                .map_err(Error::clone)
                .and_then(|cells| self.case(&text, cells));
            if let (Ok(scenario), None) = (&case, self.unread_extra) {
                let unread = self.layout.unread_extra(shown, scenario.case.fluid.model());
                self.unread_extra = unread.map(|key| (self.rows, key));
            }
            for (extra, cell) in self.layout.extras(shown) {
                let is_new = extra.unit.is_none()
                    && extra.key.dimension().is_some()
                    && !self.without_unit.contains(&extra.key);
                self.without_unit
                    .extend((is_new && case.is_ok() && has_no_unit(cell)).then_some(extra.key));
            }
            return Ok(Some(Row {
                number: self.rows,
                given: CASE_KEYS
                    .map(|key| self.layout.cell(shown, key).unwrap_or_default().to_string()),
                carried: self.layout.carried(shown),
                case,
            }));
        }
        Ok(None)
    }

    fn case(&self, text: &str, cells: &[String]) -> Result<Scenario, Error> {
        let found = self.layout.case_cells(cells);
        let mut layouts = self
            .rivals
            .iter()
            .chain(Some(&self.layout).filter(|own| own.separator.is_spaces()));
        if layouts.any(|layout| layout.disputes(text, &found)) {
            return Err(Error::Input(
                "the row can be read in two ways, as spaces do not show an empty cell".into(),
            ));
        }
        self.layout.case(cells)
    }

    /// Whether a line is something other than a row.
    fn skips(&mut self, text: &str, cells: &[String]) -> io::Result<bool> {
        let may_be_header =
            self.rows > 0 && !self.layout.has_only_numbers(cells) && !self.layout.fits(cells);
        if may_be_header && self.repeats_header(text)? {
            return Ok(true);
        }
        if self.layout.is_filler(cells) {
            return Ok(true);
        }
        let is_units = self.rows == 0
            && self.units.len() < MOST_ROWS_OF_UNITS
            && self.layout.is_units(cells, &self.first_row);
        if is_units {
            self.units.push(text.trim().into());
            let mut splits = Vec::from_iter(
                Separator::BorderedBars
                    .split(text)
                    .ok()
                    .filter(|_| text.starts_with('|')),
            );
            splits.extend(self.layout.separator.other_splits(text, false));
            splits.push(cells.to_vec());
            // A row of units may have a name, as the other rows have.
            splits.extend(
                self.layout
                    .has_row_names
                    .then(|| cells.iter().skip(1).cloned().collect()),
            );
            self.layout
                .header
                .add_units(splits)
                .map_err(io::Error::other)?;
        }
        Ok(is_units)
    }

    /// Files that were joined repeat their header. One with another order would have the rows under
    /// it misread.
    fn repeats_header(&self, text: &str) -> io::Result<bool> {
        let own = &self.layout.header;
        let mut headers = Separator::all(Alignment::default())
            .into_iter()
            .map(|separator| Header::read(text, &separator, &own.defaults));
        match headers.find(|header| header.lacking().is_empty()) {
            Some(header) if header.keys == own.keys && header.extras == own.extras => Ok(true),
            Some(header) if header.keys == own.keys && header.reads_all => {
                Err(io::Error::other(format!(
                    "after row {} comes a header that may have other columns or units; split the table there",
                    self.rows
                )))
            }
            Some(header) if header.names.len() == own.names.len() => {
                Err(io::Error::other(format!(
                    "after row {} comes a header with its columns in another order; split the \
                     table there",
                    self.rows
                )))
            }
            _ => Ok(false),
        }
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
