//! The lines among a table's rows that are no rows: units, comments and repeated headers.

use std::io::{self, BufRead};

use super::Table;
use crate::input::table::cells::{Alignment, Separator};
use crate::input::table::column_unit::ColumnUnit;
use crate::input::table::header::{Header, name_and_unit};
use crate::input::table::layout::is_ruler;
use crate::input::table::unit_lines::{Brackets, IPAC_ROWS, are_ipac_types, has_some_brackets};
use crate::input::table::unit_words::Place;
use crate::text::number::quoted;

/// Types, units and descriptions.
const MOST_ROWS_OF_UNITS: usize = 3;

impl<R: BufRead> Table<R> {
    /// IPAC's header is between bars, and its rows are not.
    pub(super) fn take_ipac_header(&mut self) -> io::Result<()> {
        if !self.layout.separator.is_spaces()
            || !self.peek(1)?.iter().any(|text| are_ipac_types(text))
        {
            return Ok(());
        }
        while self.units.len() < IPAC_ROWS
            && let Some(text) = self.peek(1)?.pop().filter(|text| text.starts_with('|'))
        {
            self.lines.next()?;
            self.units.push(text);
        }
        self.layout.take_ipac(&self.units).map_err(io::Error::other)
    }

    /// Whether a line is something other than a row.
    pub(super) fn skips(&mut self, text: &str, cells: &[String]) -> io::Result<bool> {
        let is_comment = self.layout.is_comment(cells);
        // A header or a row of units has a word among these. That spares most rows a second look.
        let has_only_numbers = {
            let mut numbers = self.layout.numbers(cells).peekable();
            numbers.peek().is_some()
                && numbers.all(|(_, cell)| cell.starts_with(|c: char| c.is_ascii_digit()))
        };
        if self.rows > 0 && !is_comment && has_only_numbers {
            return Ok(false);
        }
        let fits = !is_comment && self.layout.fits(cells);
        // Its units would come before its header, where nothing looks for them now.
        if self.rows > 0
            && text.starts_with("# %ECSV")
            && self.header().measured().any(|own| own.unit.is_some())
        {
            return Err(self.joined("a header that may have other columns or units"));
        }
        if self.rows > 0 && (fits || self.repeats_header(text)?) {
            return Ok(!fits);
        }
        if self.awaits_units && self.units.iter().any(|own| own == text.trim()) {
            self.awaits_units = self.units.last().is_some_and(|last| last != text.trim());
            return Ok(true);
        }
        let is_filler = self.layout.is_filler(cells);
        let is_units = !is_filler && self.take_units(text, cells, is_comment)?;
        match self.rows {
            // Separators place each unit beyond doubt, and spaces do not.
            _ if is_units && !self.layout.separator.is_spaces() => {}
            0 if fits && !is_units => self.signs.note_first_row(&self.layout, text, cells),
            0 => self.signs.note(&self.layout.header, text, Place::AboveRows),
            _ => self.signs.note(&self.layout.header, text, Place::AmongRows),
        }
        Ok(is_units || is_filler || is_comment)
    }

    /// Whether the line gives units, types or descriptions. Under the header any words may be those.
    /// A comment or a later line must have nothing but units in the measured columns.
    fn take_units(&mut self, text: &str, cells: &[String], is_comment: bool) -> io::Result<bool> {
        let is_expected = self.rows == 0 && !is_comment && self.units.len() < MOST_ROWS_OF_UNITS;
        let is_sure = |cells: &Vec<String>| self.layout.are_all(cells, ColumnUnit::is_meant_for);
        let placed = (self.layout.units_in(text)).filter(|cells| is_expected || is_sure(cells));
        if placed.is_none() && !(is_expected && self.layout.is_words(cells, &self.first_row)) {
            return Ok(false);
        }
        let Some(units) = placed.or_else(|| self.layout.whole_splits(text).into_iter().next())
        else {
            if self.header().measured().next().is_some() {
                return Err(io::Error::other(format!(
                    "{} has not as many cells as its header. If it is a row of units, write - \
                     where a column has none; if not, put a # before it",
                    quoted(text)
                )));
            }
            self.units.push(text.trim().into());
            return Ok(true);
        };
        let brackets = match has_some_brackets(&units) {
            true if self.peek(1)?.iter().any(|next| is_ruler(next)) => Brackets::Logarithms,
            _ => Brackets::Unexplained,
        };
        let before = self.header().clone();
        let outcome = self.layout.add_units(&units, brackets);
        if self.rows == 0 {
            self.units.push(text.trim().into());
            outcome.map_err(io::Error::other)?;
        } else if outcome.is_err() || !before.has_units_of(self.header()) {
            return Err(self.joined("a row of other units"));
        }
        Ok(true)
    }

    /// Files that were joined repeat their header. One with another order would have the rows under
    /// it misread.
    fn repeats_header(&mut self, text: &str) -> io::Result<bool> {
        if let Some(names) = self
            .layout
            .names_in(text)
            .filter(|_| !self.replaced.is_empty())
        {
            if names == self.replaced {
                self.awaits_units = !self.units.is_empty();
                return Ok(true);
            }
            let is_shared = |name: &String| {
                self.replaced
                    .iter()
                    .any(|own| name_and_unit(own).0 == name_and_unit(name).0)
            };
            if names.iter().any(is_shared) {
                return Err(self.joined("a header that may have other columns or units"));
            }
        }
        let own = &self.layout.header;
        let mut headers = Separator::all(Alignment::default())
            .into_iter()
            .map(|separator| Header::read(text, &separator, &own.wanted));
        match headers.find(|header| header.lacking().is_empty()) {
            Some(header) if header.has_order_of(own) && header.has_units_of(own) => Ok(true),
            Some(header) if header.names == own.names && !self.units.is_empty() => {
                self.awaits_units = true;
                Ok(true)
            }
            Some(header) if header.measured().chain(own.measured()).next().is_some() => {
                Err(self.joined("a header that may have other columns or units"))
            }
            Some(header) if header.names.len() == own.names.len() => {
                Err(self.joined("a header with its columns in another order"))
            }
            _ => Ok(false),
        }
    }

    pub(super) fn joined(&self, what: &str) -> io::Error {
        let rows = self.rows;
        io::Error::other(format!(
            "after row {rows} comes {what}; split the table there"
        ))
    }
}
