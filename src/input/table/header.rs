//! The names of a table's columns.

use std::sync::Arc;

use super::cells::{Separator, filled};
use super::column::{Column, Content};
use super::column_unit::ColumnUnit;
use super::wanted::Wanted;
use crate::error::Error;

pub const COMMENT_MARKS: [char; 3] = ['#', '!', '%'];

#[derive(Clone)]
pub struct Header {
    pub names: Vec<String>,
    /// Those that the caller reads.
    pub columns: Vec<Column>,
    pub(super) wanted: Arc<dyn Wanted>,
    /// Whether the user named the columns, in place of the table's own names.
    pub(super) is_given: bool,
}

impl Header {
    pub(super) fn read(text: &str, separator: &Separator, wanted: &Arc<dyn Wanted>) -> Self {
        let names = separator
            .split(text.trim_start().trim_start_matches(COMMENT_MARKS))
            .unwrap_or_default();
        // A comment with commas is not spaced columns.
        let is_prose = separator.is_spaces()
            && (text.replace("\\,", "").contains([',', ';', '=', ':']) || is_prose(&names));
        let header = Self::named(if is_prose { Vec::new() } else { names }, wanted);
        let may_have_units = header.measured().next().is_some() || !header.lacking().is_empty();
        match may_have_units && separator.is_spaces() {
            true => Self::named(with_units_joined(header.names), wanted),
            false => header,
        }
    }

    /// Names that the user gives for a table, separated by commas.
    pub fn given(text: &str, wanted: &Arc<dyn Wanted>) -> Result<Self, Error> {
        let header = Self::read(text, &Separator::Character(','), wanted);
        match (header.lacking(), header.clash()) {
            (lacking, _) if !lacking.is_empty() => Err(Error::Input(format!(
                "--columns: no column is {}",
                lacking.join(" or ")
            ))),
            (_, Some(clash)) => Err(Error::Input(format!("--columns: {clash}"))),
            _ => Ok(Self {
                is_given: true,
                ..header
            }),
        }
    }

    fn named(mut names: Vec<String>, wanted: &Arc<dyn Wanted>) -> Self {
        names.truncate(filled(&names));
        let names: Vec<String> = names.iter().map(|name| name.trim().into()).collect();
        let mut columns = wanted.columns(&names);
        for column in columns
            .iter_mut()
            .filter(|column| column.holds_numbers() || matches!(column.content, Content::Spare))
        {
            column.unit = ColumnUnit::read(name_and_unit(&names[column.position]).1);
        }
        Self {
            names,
            columns,
            wanted: wanted.clone(),
            is_given: false,
        }
    }

    pub(super) fn lacking(&self) -> Vec<&'static str> {
        self.wanted.lacking(&self.columns)
    }

    pub(super) fn measured(&self) -> impl Iterator<Item = &Column> + Clone {
        (self.columns.iter()).filter(|column| column.dimension().is_some())
    }

    /// Why the names cannot be used, if one stands twice.
    pub(super) fn clash(&self) -> Option<String> {
        let names = || self.columns.iter().map(|column| column.name);
        let name = names().find(|&name| names().filter(|&own| own == name).count() > 1)?;
        Some(format!(
            "two of its columns could be {name}, as letter case is ignored; rename one"
        ))
    }

    /// Whether the same things stand in the same places.
    pub(super) fn has_order_of(&self, other: &Self) -> bool {
        let place = |column: &Column| (column.name, column.position);
        (self.columns.iter().map(place)).eq(other.columns.iter().map(place))
    }

    pub(super) fn has_units_of(&self, other: &Self) -> bool {
        let mut pairs = self.columns.iter().zip(&other.columns);
        pairs.all(|(own, other)| match (&own.unit, &other.unit) {
            (Some(unit), Some(others)) => unit.is_same(others, own.dimension()),
            (unit, others) => unit.is_none() && others.is_none(),
        })
    }
}

/// A title such as "alpha beta N from run 7" is no header.
pub fn is_prose(words: &[String]) -> bool {
    let is_small = |word: &String| ["and", "of", "for", "from", "the"].contains(&word.as_str());
    words.iter().any(is_small)
}

/// As in `radius (km)`, `radius [km]`, `radius/km` and `temperature ℃`. The unit may be empty.
pub fn name_and_unit(name: &str) -> (&str, &str) {
    let start = name.find(['(', '[', '/', '°', '℃', '℉', '☉', '⊙', '⊕', '♃', '%']);
    let (bare, unit) = name.split_at(start.unwrap_or(name.len()));
    (bare, unit.strip_prefix('/').unwrap_or(unit))
}

/// Spaces part a name from its unit, and the symbols of a unit from each other.
pub fn with_units_joined(words: Vec<String>) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for word in words {
        let is_open =
            |name: &str| name.matches(['(', '[']).count() > name.matches([')', ']']).count();
        match names
            .last_mut()
            .filter(|last| word.starts_with(['(', '[']) || is_open(last))
        {
            Some(last) => *last += &format!(" {word}"),
            None => names.push(word),
        }
    }
    names
}
