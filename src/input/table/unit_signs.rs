//! Signs that a column has a unit which the reader could not place, such as a title that says
//! "radii in pc". A bare number in such a column stops the table, and is not read in SI units.

use super::column::Column;
use super::column_unit::ColumnUnit;
use super::header::Header;
use super::layout::{Layout, has_no_unit};
use super::record::Record;
use crate::text::choice::same_name;
use crate::text::number::quoted;
use crate::text::units::Dimension;

/// As many as in `10000 solMass / pc3`.
const MOST_WORDS_IN_A_UNIT: usize = 4;
/// Far more than any title has. It bounds the work on a line of a megabyte.
const MOST_WORDS: usize = 200;

#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    AboveRows,
    /// Here `10 K` is surely a value, in a row that has some other fault.
    AmongRows,
}

/// What is known of one column.
#[derive(Default)]
struct Evidence {
    /// The first sign, in words.
    sign: Option<String>,
    has_bare_number: bool,
}

/// In the order of the header's columns.
pub struct Signs(Vec<Evidence>);

impl Signs {
    /// `replaced` has the table's own names, if the user gave others.
    pub fn above(layout: &Layout, above: &[String], replaced: &[String]) -> Self {
        let columns = &layout.header.columns;
        let in_old_name = |column: &Column| {
            let name = replaced.get(column.position)?;
            let words = name.replace('_', " ");
            let is_logarithm = name
                .to_lowercase()
                .trim_start_matches('\\')
                .starts_with("log");
            let suffix = words.split_once(' ').map_or("", |(_, suffix)| suffix);
            let unit = ColumnUnit::read(suffix).zip(column.dimension());
            let has_unit =
                unit.is_some_and(|(unit, own)| unit.is_meant_for(own) && !unit.is_si(own));
            (is_logarithm || has_unit).then(|| format!("the table calls it {}", quoted(name)))
        };
        let evidence = |column| Evidence {
            sign: in_old_name(column),
            has_bare_number: false,
        };
        let mut signs = Self(columns.iter().map(evidence).collect());
        // ECSV has already said which columns have no unit, and the last line is the header.
        if !above
            .first()
            .is_some_and(|line| line.starts_with("# %ECSV"))
        {
            for line in &above[..above.len().saturating_sub(1)] {
                signs.note(layout, line, Place::AboveRows);
            }
        }
        signs
    }

    /// Of a line that is no good row.
    pub fn note(&mut self, layout: &Layout, text: &str, place: Place) {
        for (column, evidence) in layout.header.columns.iter().zip(&mut self.0) {
            if column.unit.is_none() && evidence.sign.is_none() {
                evidence.sign = unit_mentioned(text, column, &layout.header, place).map(|unit| {
                    format!(
                        "the line {} mentions {}",
                        quoted(text.trim()),
                        quoted(&unit)
                    )
                });
            }
        }
    }

    /// A first row such as `1000 km, 10^4 cm-3` may give the units of the rows under it.
    pub fn note_first_row(&mut self, layout: &Layout, text: &str, cells: &[String]) {
        let is_round =
            |(_, cell)| ColumnUnit::read(cell).is_some_and(|unit| unit.is_power_of_ten());
        let has_name = layout.telling_cells(cells).len() > layout.numbers(cells).count();
        let has_bare_number = layout.numbers(cells).any(|(_, cell)| has_no_unit(cell));
        if has_name || has_bare_number || !layout.numbers(cells).any(is_round) {
            return;
        }
        for (column, evidence) in layout.header.columns.iter().zip(&mut self.0) {
            if layout.cell(cells, column).is_some() {
                let sign = format!(
                    "{} could be a row of units or of values",
                    quoted(text.trim())
                );
                evidence.sign.get_or_insert(sign);
            }
        }
    }

    pub fn check_row(&mut self, record: &Record) -> Result<(), String> {
        for (column, evidence) in record.columns().iter().zip(&mut self.0) {
            evidence.has_bare_number = evidence.has_bare_number || record.lacks_unit(column);
            evidence.check(column)?;
        }
        Ok(())
    }

    /// For the signs that came after the last row.
    pub fn check(&self, header: &Header) -> Result<(), String> {
        let mut columns = header.columns.iter().zip(&self.0);
        columns.try_for_each(|(column, evidence)| evidence.check(column))
    }
}

impl Evidence {
    fn check(&self, column: &Column) -> Result<(), String> {
        match (&self.sign, column.dimension()) {
            (Some(sign), Some(dimension)) if self.has_bare_number => Err(format!(
                "the unit of its column {name} is in doubt, because {sign}. Write the unit after \
                 the name, as in '{name} ({})', in the header or with --columns",
                dimension.si_unit(),
                name = column.name
            )),
            _ => Ok(()),
        }
    }
}

/// A unit in the text that could be this column's, unless it is the SI unit.
fn unit_mentioned(text: &str, column: &Column, header: &Header, place: Place) -> Option<String> {
    let dimension = column.dimension()?;
    let words: Vec<&str> = text
        .split(|c: char| c.is_whitespace() || ",;:|&=#!\"()[]".contains(c))
        .map(|word| word.trim_end_matches('.'))
        .filter(|word| !word.is_empty())
        .take(MOST_WORDS)
        .collect();
    let is_named = words.iter().any(|word| same_name(word, column.name));
    let others = header.measured().filter_map(Column::dimension);
    let has_company = || {
        let is_clear = |other| {
            let units = units_among(&words, other);
            (units.iter()).any(|unit| unit.is_si(other) || !could_be_word(unit, other))
        };
        others
            .clone()
            .any(|other| other != dimension && is_clear(other))
    };
    let is_sign = |unit: &ColumnUnit| {
        // "Distance = 3.2 Mpc" gives a value, and says nothing of the column.
        let is_value = unit.written.starts_with(|c: char| c.is_ascii_digit())
            && !(place == Place::AboveRows && unit.is_power_of_ten());
        let is_clear = || !could_be_word(unit, dimension) || has_company();
        !unit.is_si(dimension) && (is_named || !is_value && is_clear())
    };
    let units = units_among(&words, dimension);
    units.into_iter().find(is_sign).map(|unit| unit.written)
}

/// "Run C" has no Celsius in it, and "10 am" no attometres.
fn could_be_word(unit: &ColumnUnit, dimension: Dimension) -> bool {
    unit.symbol.len() == 1 || unit.symbol.len() == 2 && !dimension.is_usual(&unit.symbol)
}

/// The longest runs of words that are units of this, with any number before them.
fn units_among(words: &[&str], dimension: Dimension) -> Vec<ColumnUnit> {
    let mut units = Vec::new();
    let mut rest = words;
    while !rest.is_empty() {
        let of_length = |length: usize| {
            let unit = ColumnUnit::read(&rest[..length].join(" "))?;
            unit.is_meant_for(dimension).then_some((length, unit))
        };
        let found = (1..=MOST_WORDS_IN_A_UNIT.min(rest.len()))
            .rev()
            .find_map(of_length);
        rest = &rest[found.as_ref().map_or(1, |(length, _)| *length)..];
        units.extend(found.map(|(_, unit)| unit));
    }
    units
}
