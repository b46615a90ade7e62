//! One way to read a table's rows.

use std::borrow::Cow;
use std::io::{self, BufRead};

use encoding_rs::Encoding;

use super::cells::{OpenQuotation, Separator, filled, with_repeats_written_out};
use super::header::{CASE_KEYS, Extra, Header};
use super::lines::{Line, Lines};
use crate::error::Error;
use crate::fluid::Model;
use crate::fluid::gas::Gas;
use crate::input::key::{Key, Kind};
use crate::input::partial_case::{Need, PartialCase};
use crate::input::reading::MOST_BYTES;
use crate::sphere::scenario::Scenario;
use crate::text::number;
use crate::text::quantity::number_and_unit;

const MOST_LINES_IN_A_CELL: usize = 100;
/// How R, pandas and astropy write a value that is not there.
const MISSING: [&str; 7] = ["NA", "<NA>", "NaN", "nan", "None", "null", "--"];

#[derive(Clone, Debug)]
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

    /// The inputs whose cells tell a case from a title or from a row that is split wrongly.
    fn telling_keys(&self) -> impl Iterator<Item = Key> {
        let extras = self.header.extras.iter().map(|extra| extra.key);
        CASE_KEYS
            .into_iter()
            .chain(extras.filter(|key| !matches!(key, Key::OfModel(_) | Key::Mu)))
    }

    /// The first four are those of [`CASE_KEYS`].
    pub fn case_cells<'a>(&self, cells: &'a [String]) -> Vec<Option<&'a str>> {
        self.telling_keys()
            .map(|key| self.cell(cells, key))
            .collect()
    }

    /// Whether this layout can find another case in a row than the one that was found.
    pub fn disputes(&self, text: &str, found: &[Option<&str>]) -> bool {
        let splits = self
            .split(text)
            .into_iter()
            .chain(self.separator.other_splits(text, self.has_row_names));
        splits
            .filter(|cells| cells.len() == self.width())
            .any(|cells| self.fits(&cells) && self.case_cells(&cells) != found)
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

    /// A line that is a case, and closes no quotation, was not meant as part of an earlier cell.
    fn is_row_of_its_own(&self, text: &str) -> bool {
        text.matches('"').count().is_multiple_of(2)
            && self
                .split(text)
                .is_ok_and(|cells| self.case(&cells).is_ok())
    }

    fn written<'a>(&self, cells: &'a [String], key: Key) -> Option<&'a str> {
        self.written_at(cells, self.header.column_of(key)?)
    }

    fn written_at<'a>(&self, cells: &'a [String], position: usize) -> Option<&'a str> {
        let column = position + usize::from(self.has_row_names);
        // Spreadsheets put an apostrophe before a number that is text, and Fortran around a word.
        cells.get(column).map(|cell| cell.trim().trim_matches('\''))
    }

    /// `None` if it is empty or marked as missing.
    pub fn cell<'a>(&self, cells: &'a [String], key: Key) -> Option<&'a str> {
        self.written(cells, key).filter(|cell| !is_missing(cell))
    }

    /// The cells that say nothing of the case, with a row's name last.
    pub fn carried(&self, cells: &[String]) -> Vec<String> {
        let first = usize::from(self.has_row_names);
        let columns = self
            .header
            .keys
            .iter()
            .enumerate()
            .filter(|(_, key)| key.is_none());
        let columns = columns
            .map(|(index, _)| first + index)
            .chain(self.has_row_names.then_some(0));
        columns
            .map(|column| cells.get(column).cloned().unwrap_or_default())
            .collect()
    }

    pub fn carried_names(&self) -> Vec<String> {
        let of_row = self.has_row_names.then(|| "row_name".to_string());
        self.carried(
            &of_row
                .into_iter()
                .chain(self.header.names.iter().cloned())
                .collect::<Vec<_>>(),
        )
    }

    /// Without separators to hold their places, missing cells would shift the others.
    fn has_right_count(&self, cells: &[String]) -> bool {
        filled(cells) <= self.width()
            && (cells.len() >= self.width() || !self.separator.is_spaces())
    }

    /// Whether the row has the shape of a case. Its numbers may still be out of range.
    pub fn fits(&self, cells: &[String]) -> bool {
        let is_plausible = |key: Key| match (key, self.cell(cells, key)) {
            (Key::N, None) => self.header.reads_all,
            (_, None) => true,
            (Key::Model, Some(cell)) => cell.parse::<Model>().is_ok(),
            (Key::Gas, Some(cell)) => Gas::named(cell).is_ok(),
            (_, Some(cell)) if key.dimension().is_some() => number_and_unit(cell).is_ok(),
            (_, Some(cell)) => number::parse(cell, 0.0).is_ok(),
        };
        self.has_right_count(cells)
            && self.telling_keys().all(is_plausible)
            && self
                .telling_keys()
                .any(|key| self.cell(cells, key).is_some())
    }

    /// Whether every number of the case starts with a digit, as no name in a header does. That spares
    /// most rows a second reading.
    pub fn has_only_numbers(&self, cells: &[String]) -> bool {
        let numbers = self
            .telling_keys()
            .filter(|key| !matches!(key, Key::Model | Key::Gas));
        let mut written = numbers.filter_map(|key| self.cell(cells, key)).peekable();
        written.peek().is_some()
            && written.all(|cell| cell.starts_with(|c: char| c.is_ascii_digit()))
    }

    /// An empty row, a comment or a ruler.
    pub fn is_filler(&self, cells: &[String]) -> bool {
        let first = cells.first().map_or("", String::as_str);
        let has_n = || {
            self.header.reads_all && self.fits(cells)
                || self
                    .cell(cells, Key::N)
                    .is_some_and(|n| number::parse(n, 0.0).is_ok())
        };
        let is_comment = first.starts_with(['#', '!'])
            && (!has_n() || (self.separator.is_spaces() && first.len() == 1));
        let is_command = self.separator == Separator::Latex
            && cells.len() == 1
            && first.starts_with(['\\', '%']);
        let is_drawn_line = is_ruler(&cells.concat()) && cells.iter().any(|cell| is_ruler(cell));
        is_comment || is_command || cells.iter().all(|cell| cell.trim().is_empty()) || is_drawn_line
    }

    /// Whether a row under the header gives units or types. α, β and N have no units, so any word
    /// will do for them. Where they are empty, it takes a word above a number of the `first_row`.
    pub fn is_units(&self, cells: &[String], first_row: &[String]) -> bool {
        let numbers = self
            .telling_keys()
            .filter(|key| key.entry().kind != Kind::Text);
        let own: Vec<Option<&str>> = numbers.map(|key| self.written(cells, key)).collect();
        // No case has β = 1.
        if own == [Some("1"); 3] {
            return true;
        }
        let is_value = |cell: &str| {
            let is_reciprocal = self.header.reads_all && cell.replace(' ', "").starts_with("1/");
            !is_reciprocal
                && cell
                    .trim_start_matches(['+', '-', '−', '.', ','])
                    .starts_with(|c: char| c.is_ascii_digit() || c == '*')
                || cell.parse::<f64>().is_ok()
                || ["NA", "<NA>"].contains(&cell)
        };
        let names_a_model = self
            .cell(cells, Key::Model)
            .is_some_and(|cell| cell.parse::<Model>().is_ok())
            || self
                .cell(cells, Key::Gas)
                .is_some_and(|cell| Gas::named(cell).is_ok());
        let is_unit = |(cell, below): (&String, &String)| {
            !cell.is_empty() && !is_value(cell) && is_value(below)
        };
        if own.iter().all(|cell| cell.is_none_or(str::is_empty)) && cells.len() == self.width() {
            !names_a_model && cells.iter().zip(first_row).any(is_unit)
        } else if cells.len() == self.width() {
            !names_a_model && !own.into_iter().flatten().any(is_value)
        } else {
            !names_a_model && !cells.iter().any(|cell| is_value(cell))
        }
    }

    /// The cells of the other inputs.
    pub fn extras<'a>(&'a self, cells: &'a [String]) -> impl Iterator<Item = (&'a Extra, &'a str)> {
        let extras = self.header.extras.iter();
        extras.filter_map(|extra| Some((extra, self.cell(cells, extra.key)?)))
    }

    /// Another model's column may hold anything. So may one of plain numbers under `helmholtz` or
    /// `compressibility`, which are values that somebody carries through.
    fn add_extras(&self, cells: &[String], partial: &mut PartialCase) -> Result<(), Error> {
        let model = partial.model;
        let is_needed = |&(extra, cell): &(&Extra, &str)| match model {
            // Astronomers also write μ for the mean molecular weight.
            _ if extra.key == Key::Mu => {
                model.is_none_or(|model| model == Model::Fermi)
                    && self.cell(cells, Key::Beta).is_none()
                    && !self.header.has(Key::Temperature)
            }
            _ if extra.key.is_formula() => {
                model.is_none_or(|model| model == Model::Formula)
                    && number::parse(cell, 0.0).is_err()
            }
            _ => is_read_by(model.unwrap_or_default(), extra.key),
        };
        for (Extra { key, unit, .. }, cell) in self.extras(cells).filter(is_needed) {
            let cell = match key {
                Key::OfModel(_) => cell.into(),
                _ => self.with_decimal_point(cell),
            };
            match unit.as_ref().filter(|_| has_no_unit(&cell)) {
                Some(unit) => partial.set_value(*key, &format!("{cell} {unit}"))?,
                None => partial.set_value(*key, &cell)?,
            }
        }
        Ok(())
    }

    /// Between semicolons, a comma can only be a decimal one.
    fn with_decimal_point<'a>(&self, cell: &'a str) -> Cow<'a, str> {
        match self.separator == Separator::Character(';') && !cell.contains('.') {
            true => cell.replacen(',', ".", 1).into(),
            false => cell.into(),
        }
    }

    /// A cell that looks as if it described the fluid, but that this model does not read.
    pub fn unread_extra(&self, cells: &[String], model: Model) -> Option<Key> {
        let is_energy = |key: Key, cell| key.is_formula() && number::parse(cell, 0.0).is_ok();
        self.extras(cells)
            .find(|&(extra, cell)| !is_read_by(model, extra.key) && !is_energy(extra.key, cell))
            .map(|(extra, _)| extra.key)
    }

    pub fn case(&self, cells: &[String]) -> Result<Scenario, Error> {
        if !self.has_right_count(cells) {
            let hint = match self.separator {
                Separator::Character(',') => {
                    "; a decimal comma needs quotes, or semicolons between cells"
                }
                _ => "",
            };
            let found = filled(cells);
            return Err(Error::Input(format!(
                "the row has {found} cells, but the header has {}{hint}",
                self.width()
            )));
        }
        let mut in_numbers = self.header.defaults.case.clone();
        for key in CASE_KEYS {
            if let Some(cell) = self.cell(cells, key) {
                in_numbers.set_value(key, &self.with_decimal_point(cell))?;
            }
        }
        let resolved =
            |partial: &PartialCase| partial.resolve_over(&PartialCase::default(), Need::Row);
        let mut whole = in_numbers.clone();
        let outcome = self
            .add_extras(cells, &mut whole)
            .and_then(|()| resolved(&whole));
        // The perfect gas needs only its N, so beside that a table may carry anything through.
        let needs_only_n = self.header.reads_all
            && self.header.has_whole_case()
            && in_numbers.model == Some(Model::Perfect);
        match outcome {
            Err(error) if needs_only_n => resolved(&in_numbers).map_err(|_| error),
            outcome => outcome,
        }
    }
}

pub fn is_missing(cell: &str) -> bool {
    cell.is_empty() || MISSING.contains(&cell)
}

pub fn has_no_unit(cell: &str) -> bool {
    cell.parse::<f64>().is_ok() || number_and_unit(cell).is_ok_and(|(_, unit)| unit.is_empty())
}

pub fn is_ruler(text: &str) -> bool {
    text.len() > 2 && text.contains(['-', '=']) && text.chars().all(|c| "-=:+| ".contains(c))
}

fn is_read_by(model: Model, key: Key) -> bool {
    !matches!(key, Key::OfModel(parameter) if parameter.model() != model)
}
