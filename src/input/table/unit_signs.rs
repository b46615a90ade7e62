//! Signs that a column has a unit which the reader could not place, such as a title that says
//! "radii in pc". A bare number in such a column stops the table, and is not read in SI units.

use super::column::Column;
use super::column_unit::ColumnUnit;
use super::header::Header;
use super::layout::{Layout, has_no_unit};
use super::record::Record;
use super::unit_words::{Place, is_of_logarithm, unit_in_name, unit_in_prose};
use crate::text::choice::same_name;
use crate::text::number::quoted;

/// What is known of one column.
#[derive(Default)]
struct Evidence {
    /// The first sign, in words.
    sign: Option<String>,
    /// The table's own name for it, if that is one such as `logM`.
    name_of_logarithm: Option<String>,
    has_bare_number: bool,
}

pub struct Signs {
    /// In the order of the header's columns.
    columns: Vec<Evidence>,
    /// The first row, if it could also give the units of the rows under it.
    doubtful_row: Option<String>,
    /// Whether other rows have followed that one, and none had a unit of its own.
    is_first_row_alone: bool,
}

impl Signs {
    /// `replaced` has the table's own names, if the user gave others.
    pub fn above(layout: &Layout, above: &[String], replaced: &[String]) -> Self {
        let header = &layout.header;
        let evidence = |column: &Column| {
            let own_name = replaced.get(column.position);
            let in_name = own_name.filter(|name| unit_in_name(name, column));
            let lists_units = |name: &&String| {
                let of_column = ["unit", "units"].map(|word| format!("{} {word}", column.name));
                let mut known = of_column
                    .iter()
                    .map(String::as_str)
                    .chain(["unit", "units"]);
                known.any(|known| same_name(name, known))
            };
            let of_units = header.names.iter().find(lists_units);
            Evidence {
                sign: (in_name.map(|name| format!("the table calls it {}", quoted(name))))
                    .or(of_units.map(|name| format!("the column {} is not read", quoted(name)))),
                name_of_logarithm: own_name.filter(|name| is_of_logarithm(name)).cloned(),
                has_bare_number: false,
            }
        };
        let mut signs = Self {
            columns: header.columns.iter().map(evidence).collect(),
            doubtful_row: None,
            is_first_row_alone: false,
        };
        // ECSV has placed its units, but a description may have one too. The last line is the header.
        let is_ecsv = above
            .first()
            .is_some_and(|line| line.starts_with("# %ECSV"));
        for line in &above[..above.len().saturating_sub(1)] {
            let description = line
                .split_once("description:")
                .map(|(_, words)| words.trim_end_matches('}'));
            let prose = if is_ecsv {
                description
            } else {
                Some(line.as_str())
            };
            signs.note(header, prose.unwrap_or_default(), Place::AboveRows);
        }
        signs
    }

    /// Of a line that is no good row.
    pub fn note(&mut self, header: &Header, text: &str, place: Place) {
        for (column, evidence) in header.columns.iter().zip(&mut self.columns) {
            if column.unit.is_none() && evidence.sign.is_none() {
                evidence.sign = unit_in_prose(text, column, header, place).map(|unit| {
                    format!(
                        "the line {} mentions {}",
                        quoted(text.trim()),
                        quoted(&unit)
                    )
                });
            }
        }
    }

    /// A row such as `1000 km, 10^4 cm-3` has the shape of a row of units too.
    pub fn note_first_row(&mut self, layout: &Layout, text: &str, cells: &[String]) {
        let is_round =
            |(_, cell)| ColumnUnit::read(cell).is_some_and(|unit| unit.is_power_of_ten());
        let has_name = layout.telling_cells(cells).len() > layout.numbers(cells).count();
        let has_bare_number = layout.numbers(cells).any(|(_, cell)| has_no_unit(cell));
        let needs_units = layout.header.measured().any(|own| own.unit.is_none());
        if needs_units && !has_name && !has_bare_number && layout.numbers(cells).any(is_round) {
            self.doubtful_row = Some(text.trim().into());
        }
    }

    pub fn check_row(&mut self, record: &Record) -> Result<(), String> {
        if record.number > 1 && self.doubtful_row.is_some() {
            let has_own_unit = |column: &Column| {
                let cell = record.cell(column).filter(|_| column.dimension().is_some());
                cell.is_some_and(|cell| column.content.admits(cell) && !has_no_unit(cell))
            };
            self.is_first_row_alone = !record.columns().iter().any(has_own_unit);
            self.doubtful_row.take_if(|_| !self.is_first_row_alone);
            if record.columns().iter().any(|own| record.lacks_unit(own)) {
                self.check_first_row()?;
            }
        }
        for (column, evidence) in record.columns().iter().zip(&mut self.columns) {
            evidence.has_bare_number = evidence.has_bare_number || record.lacks_unit(column);
            evidence.check(column)?;
        }
        Ok(())
    }

    fn check_first_row(&self) -> Result<(), String> {
        match self
            .doubtful_row
            .as_ref()
            .filter(|_| self.is_first_row_alone)
        {
            Some(row) => Err(format!(
                "the meaning of {} is in doubt, because it could be a row of units or of values. If it \
                 has the units, move each into brackets after its column's name; if not, give the other rows their units too",
                quoted(row)
            )),
            None => Ok(()),
        }
    }

    /// For the signs that came after the last row.
    pub fn check(&self, header: &Header) -> Result<(), String> {
        self.check_first_row()?;
        let mut columns = header.columns.iter().zip(&self.columns);
        columns.try_for_each(|(column, evidence)| evidence.check(column))
    }
}

impl Evidence {
    fn check(&self, column: &Column) -> Result<(), String> {
        let name = column.name;
        if let Some(own_name) = &self.name_of_logarithm
            && column.holds_numbers()
            && !column.unit.as_ref().is_some_and(|unit| unit.is_logarithm)
        {
            let advice = match column.dimension() {
                Some(_) => format!(
                    "If they are decimal ones, name it '{name} (log UNIT)' in --columns, with its unit for UNIT"
                ),
                None => "Convert them first".into(),
            };
            return Err(format!(
                "its column {name} seems to hold logarithms, because the table calls it {}. {advice}",
                quoted(own_name)
            ));
        }
        match &self.sign {
            Some(sign) if self.has_bare_number => Err(format!(
                "the unit of its column {name} is in doubt, because {sign}. Write its unit in \
                 brackets after its name, in the header or with --columns"
            )),
            _ => Ok(()),
        }
    }
}
