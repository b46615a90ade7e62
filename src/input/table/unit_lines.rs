//! The lines of a table that give its columns' units: a row under the header, with or without a
//! `#`, and the headers of ECSV, AASTeX and IPAC.

use super::cells::{Alignment, Separator, filled};
use super::column::{Column, Content};
use super::column_unit::ColumnUnit;
use super::header::{COMMENT_MARKS, is_prose, name_and_unit, with_units_joined};
use super::layout::{Layout, has_no_unit};
use crate::text::number::{self, quoted};
use crate::text::units::Dimension;

/// Under its names, an IPAC table has types, units, and the marks of missing values.
pub const IPAC_ROWS: usize = 3;
const IPAC_TYPES: [&str; 12] = [
    "double", "float", "real", "int", "long", "char", "date", "d", "f", "r", "i", "c",
];

/// What square brackets mean in a row where only some units have them.
#[derive(Clone, Copy, PartialEq)]
pub enum Brackets {
    /// VizieR's tables use them so, and have a ruler under their units.
    Logarithms,
    Unexplained,
}

impl Layout {
    /// Each way to part a line into one cell for each name, from the most trustworthy. A comment
    /// may have another separator than the rows, as NumPy's header may.
    pub fn whole_splits(&self, text: &str) -> Vec<Vec<String>> {
        let mark = text.trim_start().chars().next();
        let mark = mark.filter(|first| COMMENT_MARKS.contains(first));
        // A space in its place keeps the columns aligned.
        let text = &mark.map_or(text.into(), |mark| text.replacen(mark, " ", 1));
        let others = Separator::all(Alignment::default());
        let others = others.iter().filter(|_| mark.is_some());

        let mut splits = Vec::from_iter(Separator::BorderedBars.split(text).ok());
        splits.retain(|_| text.starts_with('|'));
        for has_name in [false, true] {
            let named = self.separator.other_splits(text, has_name).into_iter();
            let named = named.chain(self.separator.split(text));
            // A row of units may have a name, as the other rows have.
            splits.extend(named.filter_map(|cells| match has_name {
                true => (self.has_row_names).then(|| cells[1..].to_vec()),
                false => Some(cells),
            }));
        }
        splits.extend(others.filter_map(|separator| separator.split(text).ok()));
        let width = self.header.names.len();
        splits.retain(|cells| filled(cells) <= width && width <= cells.len());
        splits
    }

    /// The line's cells, if one is a unit that suits its column and none is a value. Of several
    /// splits, one is preferred in which every unit suits.
    pub fn units_in(&self, text: &str) -> Option<Vec<String>> {
        let mut splits = self.whole_splits(text);
        splits.retain(|cells| self.are_units(cells));
        let all_suit = |cells: &&Vec<String>| self.are_all(cells, ColumnUnit::suits);
        splits.iter().find(all_suit).or(splits.first()).cloned()
    }

    /// Whether this holds for the unit in each of a line's cells that is of a measured column.
    pub fn are_all(&self, cells: &[String], holds: fn(&ColumnUnit, Dimension) -> bool) -> bool {
        let mut units = self.measured_units(cells);
        units.all(|(column, unit)| column.dimension().is_some_and(|own| holds(&unit, own)))
    }

    fn measured_units<'a>(
        &'a self,
        cells: &'a [String],
    ) -> impl Iterator<Item = (&'a Column, ColumnUnit)> {
        (self.header.measured())
            .filter_map(|column| Some((column, ColumnUnit::read(&cells[column.position])?)))
    }

    /// `10^4 cm-3` could be a value, so it takes a unit without a scale to show what the line is.
    fn are_units(&self, cells: &[String]) -> bool {
        let is_plain = |(column, unit): (&Column, ColumnUnit)| {
            !is_value(&cells[column.position])
                && column.dimension().is_some_and(|own| unit.is_meant_for(own))
        };
        // A number by itself is a value, or a scale that was parted from its unit.
        let is_bare =
            |cell: &String| is_value(cell) && cell != "1" && number::parse(cell, 0.0).is_ok();
        self.measured_units(cells).any(is_plain)
            && !cells.iter().any(is_bare)
            && !self.has_known_name(cells, 0)
    }

    /// `first` is the index of the first cell that has a heading.
    fn has_known_name(&self, cells: &[String], first: usize) -> bool {
        self.header.columns.iter().any(|column| {
            let cell = cells.get(first + column.position);
            matches!(column.content, Content::Name(is_known) if cell.is_some_and(|cell| is_known(cell)))
        })
    }

    /// Whether a row under the header has words where the numbers belong. Where those cells are
    /// empty, it takes a word above a number of the `first_row`.
    pub fn is_words(&self, cells: &[String], first_row: &[String]) -> bool {
        let columns = || (self.header.columns.iter()).filter(|column| column.holds_numbers());
        let own = || columns().map(|column| self.written(cells, column));
        // The unit of a pure number may be written as 1, or as a power of ten.
        let are_ones = columns().all(|column| column.dimension().is_none())
            && own().count() > 2
            && own().all(|cell| cell == "1");
        let is_scale = |cell: &str| {
            number::parse(cell, 0.0).is_err() && cell.starts_with("10") && has_no_unit(cell)
        };
        let is_above_number = |(cell, below): (&String, &String)| {
            !cell.is_empty() && !is_value(cell) && is_value(below)
        };
        if self.has_known_name(cells, usize::from(self.has_row_names)) {
            false
        } else if are_ones {
            !self.is_accepted(cells)
        } else if cells.len() != self.width() {
            !cells.iter().any(|cell| is_value(cell))
        } else if own().all(str::is_empty) {
            cells.iter().zip(first_row).any(is_above_number)
        } else {
            let is_word = |column: &Column| {
                let cell = self.written(cells, column);
                !is_value(cell) || column.dimension().is_none() && is_scale(cell)
            };
            are_types(cells) || columns().all(is_word)
        }
    }

    /// The line's cells, if they are the table's own names for the columns.
    pub fn names_in(&self, text: &str) -> Option<Vec<String>> {
        let is_name = |names: &[String], column: &Column| {
            let name = names[column.position].trim_matches(['(', '[', ']', ')']);
            name.starts_with(|c: char| c.is_alphabetic() || "_\\$".contains(c))
                && !name.contains(['&', '|', '\t'])
        };
        let words = self
            .separator
            .split(text.trim_start().trim_start_matches(COMMENT_MARKS));
        let joined = words
            .ok()
            .filter(|_| self.separator.is_spaces())
            .map(with_units_joined);
        let mut splits = self.whole_splits(text).into_iter().chain(joined);
        splits.find(|names| {
            filled(names) == self.width()
                && !(self.separator.is_spaces() && is_prose(names))
                && (self.header.columns.iter()).all(|column| is_name(names, column))
                && self.is_words(&names[..self.width()], &[])
                && !are_types(names)
                && (!self.are_units(names)
                    || self
                        .header
                        .measured()
                        .any(|column| has_unit_beside_name(&names[column.position])))
        })
    }

    /// Takes one cell for each name.
    pub fn add_units(&mut self, cells: &[String], brackets: Brackets) -> Result<(), String> {
        if are_types(cells) {
            return Ok(());
        }
        let has_some = has_some_brackets(cells);
        for index in 0..self.header.columns.len() {
            let Column { name, position, .. } = self.header.columns[index];
            let cell = cells[position].trim();
            let unit = match brackets {
                _ if !has_some || !is_bracketed(cell) => ColumnUnit::read(cell),
                Brackets::Logarithms => Some(ColumnUnit::logarithm_of(cell)),
                Brackets::Unexplained => {
                    let column = &self.header.columns[index];
                    let is_in_doubt = column.dimension().is_some() && column.unit.is_none();
                    if is_in_doubt && ColumnUnit::read(cell).is_some() {
                        let unit = cell.trim_matches(['[', ']']);
                        return Err(format!(
                            "only some of its units have square brackets, which may mean that the \
                             column {name} holds logarithms; in place of {}, write {unit} or \
                             log({unit})",
                            quoted(cell)
                        ));
                    }
                    let is_same = |own: &&ColumnUnit| {
                        ColumnUnit::logarithm_of(cell).is_same(own, column.dimension())
                    };
                    (column.unit.as_ref().filter(is_same).cloned()).or(ColumnUnit::read(cell))
                }
            };
            self.add_unit(index, unit)?;
        }
        Ok(())
    }

    fn add_unit(&mut self, index: usize, unit: Option<ColumnUnit>) -> Result<(), String> {
        let is_given = self.header.is_given;
        let column = &mut self.header.columns[index];
        let dimension = column.dimension();
        // Under a pure number, any word but a scale or a logarithm is a description.
        let counts = |unit: &ColumnUnit| match column.content {
            Content::Measured(_) | Content::Labelled => {
                !IPAC_TYPES.contains(&unit.written.as_str())
            }
            Content::Number(_) => unit.is_pure() && unit.is_power_of_ten(),
            Content::Name(_) | Content::Anything | Content::Spare => false,
        };
        let Some(unit) = unit.filter(counts) else {
            return Ok(());
        };
        // With --columns the user explains a spelling that we do not know.
        let is_description = |unit: &ColumnUnit| {
            dimension.is_some_and(|own| unit.is_unknown_to(own))
                && (is_given || unit.symbol.contains(' '))
        };
        match &column.unit {
            None => column.unit = Some(unit),
            Some(earlier) if earlier.is_same(&unit, dimension) || is_description(&unit) => {}
            // The table has the logarithm in the column's name, as in `logM`.
            Some(earlier)
                if is_given
                    && earlier.is_same(&ColumnUnit::logarithm_of(&unit.written), dimension) => {}
            Some(earlier) if is_description(earlier) && earlier.symbol.contains(' ') => {
                column.unit = Some(unit)
            }
            Some(earlier) => {
                return Err(format!(
                    "its column {} has two units, {} and {}",
                    column.name,
                    quoted(&earlier.written),
                    quoted(&unit.written)
                ));
            }
        }
        Ok(())
    }

    /// From the header and the lines above it. `replaced` has the table's own names, if the user
    /// gave others.
    pub fn take_units_above(
        &mut self,
        above: &[String],
        replaced: &[String],
    ) -> Result<(), String> {
        let names = match replaced {
            [] => self.header.names.clone(),
            _ => replaced.to_vec(),
        };
        for index in 0..self.header.columns.len() {
            let name = &names[self.header.columns[index].position];
            self.add_unit(index, ColumnUnit::read(name_and_unit(name).1))?;
        }
        self.add_units(&ecsv_units(above, &names), Brackets::Unexplained)?;
        match above.last().and_then(|header| aastex_units(header)) {
            Some(units) if units.len() == names.len() => {
                self.add_units(&units, Brackets::Unexplained)
            }
            Some(_) if self.header.measured().next().is_some() => {
                Err("its \\tablehead has not as many units as names".into())
            }
            _ => Ok(()),
        }
    }

    /// The lines of types, units and marks of missing values, as far as the table has them.
    pub fn take_ipac(&mut self, lines: &[String]) -> Result<(), String> {
        let mut rows = lines.iter().skip(1).map(|line| {
            let cells = Separator::BorderedBars.split(line).unwrap_or_default();
            let is_whole = cells.len() == self.header.names.len();
            let fault = || format!("{} has not as many cells as its header", quoted(line));
            is_whole.then_some(cells).ok_or_else(fault)
        });
        let (units, nulls) = (rows.next().transpose()?, rows.next().transpose()?);
        for column in &mut self.header.columns {
            column.null = nulls.as_ref().map(|nulls| nulls[column.position].clone());
        }
        units.map_or(Ok(()), |units| {
            self.add_units(&units, Brackets::Unexplained)
        })
    }
}

/// Whether it looks like a number, however badly it is written. `1/cm3` is a unit.
fn is_value(cell: &str) -> bool {
    let unsigned = cell.trim_start_matches(['+', '-', '−', '.', ',']);
    !cell.replace(' ', "").starts_with("1/")
        && unsigned.starts_with(|c: char| c.is_ascii_digit() || c == '*')
        || cell.parse::<f64>().is_ok()
        || ["NA", "<NA>", "n/a", "N/A", "...", "?"].contains(&cell)
}

/// As `R (pc)` has, and `g/cm3` and `dex(K)` have not.
fn has_unit_beside_name(cell: &str) -> bool {
    let (name, unit) = name_and_unit(cell);
    name.ends_with(' ')
        && unit.starts_with(['(', '['])
        && ColumnUnit::read(cell).is_some_and(|whole| !whole.is_logarithm)
}

fn is_bracketed(cell: &str) -> bool {
    cell.starts_with('[') && cell.ends_with(']')
}

/// Where every unit has square brackets, they are decoration.
pub fn has_some_brackets(cells: &[String]) -> bool {
    let cells = || cells.iter().map(|cell| cell.trim());
    cells().any(is_bracketed)
        && cells().any(|cell| !is_bracketed(cell) && ColumnUnit::read(cell).is_some())
}

pub fn are_ipac_types(text: &str) -> bool {
    let cells = Separator::BorderedBars.split(text).unwrap_or_default();
    text.starts_with('|') && cells.iter().all(|cell| IPAC_TYPES.contains(&cell.as_str()))
}

/// As NumPy, RDB, IPAC and R name them: `float64`, `10N`, `double` or `<dbl>`.
pub fn are_types(cells: &[String]) -> bool {
    const OTHERS: [&str; 11] = [
        "N", "S", "U", "str", "uint", "bool", "bytes", "object", "string", "dbl", "chr",
    ];
    let is_type = |cell: &String| {
        let name = cell.trim_matches(|c: char| c.is_ascii_digit() || "<>".contains(c));
        OTHERS.contains(&name) || name.len() > 1 && IPAC_TYPES.contains(&name)
    };
    let mut written = cells.iter().filter(|cell| !cell.is_empty()).peekable();
    written.peek().is_some() && written.all(is_type)
}

/// One cell for each name, from comments such as `# - {name: radius, unit: km}`.
fn ecsv_units(above: &[String], names: &[String]) -> Vec<String> {
    let comments = (above.iter())
        .take_while(|line| !line.starts_with("# meta:"))
        .filter_map(|line| line.strip_prefix('#'));
    // YAML breaks a long entry between its braces at any space.
    let mut text = String::new();
    let mut is_open = false;
    for line in comments {
        text += if is_open { " " } else { "\n" };
        text += line.trim();
        is_open = (is_open || line.starts_with(" - {")) && !line.trim_end().ends_with('}');
    }
    let mut units = vec![String::new(); names.len()];
    let mut position = None;
    for entry in text.split([',', '{', '}', '\n']) {
        match entry.trim_start_matches(['-', ' ']).split_once(": ") {
            Some(("name", name)) => {
                let name = name.trim().trim_matches(['\'', '"']);
                position = names.iter().position(|own| own == name);
            }
            Some(("unit", unit)) => {
                if let Some(position) = position.take() {
                    units[position] = unit.trim().trim_matches(['\'', '"']).into();
                }
            }
            _ => {}
        }
    }
    units
}

/// AASTeX has the units on the header's own line.
fn aastex_units(header: &str) -> Option<Vec<String>> {
    let (_, units) = header.strip_prefix("\\tablehead")?.split_once("\\\\")?;
    let inside = |cell: &str| {
        let content = cell.trim().strip_prefix("\\colhead{")?.strip_suffix('}')?;
        Some(content.to_string())
    };
    let cells = units.trim().strip_suffix('}').unwrap_or(units).split('&');
    Some(cells.filter_map(inside).collect()).filter(|_| units.contains("\\colhead"))
}
