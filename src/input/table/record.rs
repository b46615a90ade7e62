//! One row of a table, as its caller reads it.

use std::borrow::Cow;

use super::cells::{Separator, filled};
use super::column::{Column, Content};
use super::layout::{Layout, has_no_unit};
use crate::error::Error;
use crate::text::number::quoted;

/// The decimal marks that a table's numbers have shown beyond doubt.
#[derive(Clone, Copy, Default)]
pub struct DecimalMarks {
    comma: bool,
    point: bool,
}

impl DecimalMarks {
    pub fn note(&mut self, layout: &Layout, cells: &[String]) {
        for (_, cell) in layout.numbers(cells) {
            let is_decimal = |mark| cell.contains(mark) && as_thousands(cell, mark).is_none();
            self.comma = self.comma || is_decimal(',');
            self.point = self.point || is_decimal('.');
        }
    }

    /// Whether a cell's point may group thousands, for all that has been seen.
    pub fn leave_doubt(self, layout: &Layout, cells: &[String]) -> bool {
        let could_group = |(_, cell)| as_thousands(cell, '.').is_some();
        !self.comma && !self.point && layout.numbers(cells).any(could_group)
    }
}

/// The number that a cell such as `1.800 km` starts with, if its mark groups thousands.
fn as_thousands(cell: &str, mark: char) -> Option<f64> {
    let (whole, rest) = cell.trim_start_matches(['+', '-', '−']).split_once(mark)?;
    let (group, after) = rest.split_at_checked(3)?;
    let unit = after.strip_prefix(['e', 'E', 'd', 'D']).unwrap_or(after);
    let goes_on = unit.starts_with(|c: char| c.is_ascii_digit() || "+-.,".contains(c));
    if whole.is_empty() || whole.len() > 3 || whole.starts_with('0') || goes_on {
        return None;
    }
    Some(f64::from(
        whole.parse::<u32>().ok()? * 1000 + group.parse::<u32>().ok()?,
    ))
}

impl Layout {
    /// Whether the caller can use a row that is on trial, and of which nothing else is known.
    pub fn is_accepted(&self, cells: &[String]) -> bool {
        let mut marks = DecimalMarks::default();
        marks.note(self, cells);
        let record = Record::new(0, self, cells.to_vec(), marks, None);
        self.header.wanted.accepts(&record)
    }
}

pub struct Record<'a> {
    /// Counted from 1, without empty rows, comments and units.
    pub number: usize,
    layout: &'a Layout,
    cells: Vec<String>,
    marks: DecimalMarks,
    /// Why the line could not be split into its cells.
    fault: Option<Error>,
}

impl<'a> Record<'a> {
    pub(super) fn new(
        number: usize,
        layout: &'a Layout,
        cells: Vec<String>,
        marks: DecimalMarks,
        fault: Option<Error>,
    ) -> Self {
        Self {
            number,
            layout,
            cells,
            marks,
            fault,
        }
    }

    pub fn columns(&self) -> &'a [Column] {
        &self.layout.header.columns
    }

    /// Whether each cell is known to be in its column.
    pub fn check(&self) -> Result<(), Error> {
        if let Some(fault) = &self.fault {
            return Err(fault.clone());
        }
        if self.layout.has_right_count(&self.cells) {
            return Ok(());
        }
        let hint = match self.layout.separator {
            Separator::Character(',') => {
                "; a decimal comma needs quotes, or semicolons between cells"
            }
            _ => "",
        };
        Err(Error::Input(format!(
            "the row has {} cells, but the header has {}{hint}",
            filled(&self.cells),
            self.layout.width()
        )))
    }

    /// As it was written. `None` if it is empty or marked as missing.
    pub fn cell(&self, column: &Column) -> Option<&str> {
        self.layout.cell(&self.cells, column)
    }

    /// Whether it is a number for which neither the cell nor its column gives a unit.
    pub fn lacks_unit(&self, column: &Column) -> bool {
        column.unit.is_none()
            && column.dimension().is_some()
            && self.cell(column).is_some_and(has_no_unit)
    }

    /// The cell as it would be typed by itself, with its column's unit if it has none of its own.
    pub fn value(&self, column: &Column) -> Result<Option<Cow<'_, str>>, Error> {
        let refuse = |reason| Error::Input(format!("{}: {reason}", column.name));
        let Some(cell) = self.cell(column) else {
            return Ok(None);
        };
        let largest = match column.content {
            Content::Number(largest) => largest,
            Content::Measured(_) | Content::Labelled | Content::Spare => f64::INFINITY,
            Content::Name(_) | Content::Anything => return Ok(Some(cell.into())),
        };
        if self.marks.comma && as_thousands(cell, '.').is_some_and(|value| value <= largest) {
            return Err(refuse(format!(
                "{} is ambiguous, because other numbers have a decimal comma: write {} or {}",
                quoted(cell),
                cell.replacen('.', "", 1),
                cell.replacen('.', ",", 1)
            )));
        }
        // Between semicolons a comma is a decimal one, unless other numbers have a decimal point.
        let has_decimal_comma = self.layout.separator == Separator::Character(';')
            && (self.marks.comma || !self.marks.point)
            && !cell.contains('.');
        let cell: Cow<str> = match has_decimal_comma {
            true => cell.replacen(',', ".", 1).into(),
            false => cell.into(),
        };
        match column.unit.as_ref().filter(|_| has_no_unit(&cell)) {
            Some(unit) if unit.is_pure() && column.dimension().is_some() => Err(refuse(format!(
                "its column is in {}, which names no unit",
                quoted(&unit.written)
            ))),
            Some(unit) => Ok(Some(unit.given_to(&cell).map_err(refuse)?.into())),
            None => Ok(Some(cell)),
        }
    }

    /// The cells of all columns but these, with a row's name last.
    pub fn cells_except(&self, positions: &[usize]) -> Vec<String> {
        self.layout.cells_except(&self.cells, positions)
    }
}
