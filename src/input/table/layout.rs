//! One way to read a table's rows.

use std::io::{self, BufRead};

use encoding_rs::Encoding;

use super::cells::{OpenQuotation, Separator, filled, with_repeats_written_out};
use super::column::Column;
use super::header::Header;
use super::lines::{Line, Lines};
use crate::input::reading::MOST_BYTES;
use crate::text::number::without_grouping;
use crate::text::quantity::number_and_unit;

const MOST_LINES_IN_A_CELL: usize = 100;
/// How R, pandas, astropy, spreadsheets and journals write a value that is not there.
const MISSING: [&str; 13] = [
    "NA", "<NA>", "NaN", "nan", "None", "null", "NULL", "--", "n/a", "N/A", "#N/A", "—", "\\nodata",
];

/// What a row has in the columns that tell one reading from another, by their names.
pub type TellingCells<'a> = Vec<(&'static str, &'a str)>;

#[derive(Clone)]
pub struct Layout {
    pub header: Header,
    /// Of the rows. `numpy.savetxt` lets the header have another.
    pub separator: Separator,
    /// Each row starts with a name that has no heading, as R's do.
    pub has_row_names: bool,
}

impl Layout {
    /// The cells that a row should have.
    pub fn width(&self) -> usize {
        self.header.names.len() + usize::from(self.has_row_names)
    }

    pub fn split(&self, text: &str) -> Result<Vec<String>, OpenQuotation> {
        let cells = self.separator.split(text)?;
        // A carried `2*3` in a row that is whole stays as it is.
        if text.contains('*')
            && (cells.len() < self.width() || !self.fits(&cells))
            && let Some(written_out) = with_repeats_written_out(&cells, self.width())
            && written_out.len() == self.width()
        {
            return Ok(written_out);
        }
        // Only spaces can split a row in another way.
        if !self.separator.is_spaces() || (cells.len() == self.width() && self.fits(&cells)) {
            return Ok(cells);
        }
        let mut others = self.separator.other_splits(text, self.has_row_names);
        others.retain(|other| other.len() == self.width());
        let best = others
            .iter()
            .find(|other| self.fits(other))
            .or(others.first().filter(|_| cells.len() != self.width()));
        Ok(best.cloned().unwrap_or(cells))
    }

    fn telling_columns(&self) -> impl Iterator<Item = &Column> {
        (self.header.columns.iter()).filter(|column| column.is_telling())
    }

    pub fn telling_cells<'a>(&self, cells: &'a [String]) -> TellingCells<'a> {
        self.telling_columns()
            .filter_map(|column| Some((column.name, self.cell(cells, column)?)))
            .collect()
    }

    /// The cells that should hold numbers, unless they are missing.
    pub fn numbers<'a>(&self, cells: &'a [String]) -> impl Iterator<Item = (&Column, &'a str)> {
        let columns = self.header.columns.iter();
        columns
            .filter(|column| column.holds_numbers())
            .filter_map(|column| Some((column, self.cell(cells, column)?)))
    }

    /// Whether this layout can find other values in a row than those that were found.
    pub fn disputes(&self, text: &str, found: &TellingCells) -> bool {
        let plain = |cells: &TellingCells| {
            Vec::from_iter(
                cells
                    .iter()
                    .map(|&(name, cell)| (name, without_grouping(cell))),
            )
        };
        let differs = |cells: &[String]| {
            let own = self.telling_cells(cells);
            own != *found && plain(&own) != plain(found)
        };
        let splits = self
            .split(text)
            .into_iter()
            .chain(self.separator.other_splits(text, self.has_row_names));
        splits
            .filter(|cells| cells.len() == self.width())
            .any(|cells| self.fits(&cells) && differs(&cells))
    }

    /// A line, with those that a quoted cell runs on into. If the cell never closes, only its own
    /// line is lost.
    pub fn whole_row(
        &self,
        first: Line,
        lines: &mut Lines<impl BufRead>,
        code_page: &'static Encoding,
    ) -> io::Result<Line> {
        let is_open = |line: &Line| {
            line.bytes.contains(&b'"') && self.separator.split(&line.text(code_page)).is_err()
        };
        if !is_open(&first) {
            return Ok(first);
        }
        let mut joined = first.clone();
        let mut ahead = Vec::new();
        while ahead.len() < MOST_LINES_IN_A_CELL
            && joined.bytes.len() < MOST_BYTES
            && let Some(next) = lines.next()?
        {
            let breaks_off = next.too_long || self.is_row_of_its_own(&next.text(code_page));
            joined.bytes.push(b'\n');
            joined.bytes.extend(&next.bytes);
            ahead.push(next);
            if breaks_off {
                break;
            }
            if !is_open(&joined) {
                return Ok(joined);
            }
        }
        lines.give_back(ahead);
        Ok(first)
    }

    /// A line that is a good row, and closes no quotation, was not meant as part of an earlier cell.
    fn is_row_of_its_own(&self, text: &str) -> bool {
        text.matches('"').count().is_multiple_of(2)
            && self.split(text).is_ok_and(|cells| self.is_accepted(&cells))
    }

    pub fn written<'a>(&self, cells: &'a [String], column: &Column) -> &'a str {
        let index = column.position + usize::from(self.has_row_names);
        // Spreadsheets put an apostrophe before a number that is text, and Fortran around a word.
        cells
            .get(index)
            .map_or("", |cell| cell.trim().trim_matches('\''))
    }

    /// `None` if it is empty or marked as missing.
    pub fn cell<'a>(&self, cells: &'a [String], column: &Column) -> Option<&'a str> {
        let cell = self.written(cells, column);
        let is_null = |null: &String| {
            cell == null
                || cell
                    .parse()
                    .is_ok_and(|value: f64| null.parse() == Ok(value))
        };
        (!is_missing(cell) && !column.null.as_ref().is_some_and(is_null)).then_some(cell)
    }

    /// The cells of all columns but these, with a row's name last.
    pub fn cells_except(&self, cells: &[String], positions: &[usize]) -> Vec<String> {
        let first = usize::from(self.has_row_names);
        (0..self.header.names.len())
            .filter(|position| !positions.contains(position))
            .map(|position| first + position)
            .chain(self.has_row_names.then_some(0))
            .map(|index| cells.get(index).cloned().unwrap_or_default())
            .collect()
    }

    /// Without separators to hold their places, missing cells would shift the others.
    pub fn has_right_count(&self, cells: &[String]) -> bool {
        filled(cells) <= self.width()
            && (cells.len() >= self.width() || !self.separator.is_spaces())
    }

    /// Whether the cells have the shape of a row. Its numbers may still be out of range.
    pub fn fits(&self, cells: &[String]) -> bool {
        let is_plausible = |column: &Column| match self.cell(cells, column) {
            None => !column.is_needed,
            Some(cell) => column.content.admits(cell),
        };
        self.has_right_count(cells)
            && self.telling_columns().all(is_plausible)
            && (self.telling_columns()).any(|column| self.cell(cells, column).is_some())
    }

    /// An empty row, a ruler, a command of LaTeX, or the fence of a block of Markdown.
    pub fn is_filler(&self, cells: &[String]) -> bool {
        let first = cells.first().map_or("", String::as_str);
        let is_command = self.separator == Separator::Latex
            && cells.len() == 1
            && first.starts_with(['\\', '%']);
        let is_fence = cells.len() == 1 && (first.starts_with("```") || first.starts_with("~~~"));
        let is_drawn_line = cells.iter().any(|cell| is_ruler(cell)) && is_ruler(&cells.concat());
        is_command || is_fence || is_drawn_line || cells.iter().all(|cell| cell.trim().is_empty())
    }

    /// A row may also start with a name such as `#1`.
    pub fn is_comment(&self, cells: &[String]) -> bool {
        let first = cells.first().map_or("", String::as_str);
        let has_needed_number =
            |(column, cell): (&Column, &str)| column.is_needed && column.content.admits(cell);
        let is_row = || self.fits(cells) || self.numbers(cells).any(has_needed_number);
        let is_first = |column: &Column| column.position == 0 && !self.has_row_names;
        let may_be_name = first.chars().nth(1).is_some_and(|next| next != ' ')
            || first.len() == 1 && !self.separator.is_spaces();
        first.starts_with(['#', '!'])
            && (!may_be_name || self.telling_columns().any(is_first) || !is_row())
    }
}

pub fn is_missing(cell: &str) -> bool {
    let is_number = cell.starts_with(|c: char| c.is_ascii_digit());
    cell.is_empty() || !is_number && MISSING.contains(&cell)
}

pub fn has_no_unit(cell: &str) -> bool {
    // No number has any other letter than that of an exponent, or an x for "times".
    let has_symbol = cell.contains(|c: char| c.is_ascii_alphabetic() && !"eEdDxX".contains(c));
    cell.parse::<f64>().is_ok()
        || !has_symbol && number_and_unit(cell).is_ok_and(|(_, unit)| unit.is_empty())
}

pub fn is_ruler(text: &str) -> bool {
    text.len() > 2 && text.contains(['-', '=']) && text.chars().all(|c| "-=:+| \t".contains(c))
}
