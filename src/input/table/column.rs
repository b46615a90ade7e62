//! A column that a table's caller reads.

use super::column_unit::ColumnUnit;
use crate::text::number;
use crate::text::quantity::number_and_unit;
use crate::text::units::Dimension;

/// What a column's cells hold. It tells a row from a title, and from a row that is split wrongly.
#[derive(Clone, Copy)]
pub enum Content {
    /// One of the names that this function knows.
    Name(fn(&str) -> bool),
    /// With the greatest value that makes sense, which says whether `1.000` could be a thousand.
    Number(f64),
    Measured(Dimension),
    /// Numbers whose unit, if they have one, is only a label.
    Labelled,
    /// It has a unit too, but is read only if a row needs it. So it tells nothing about the table.
    Spare,
    /// Only the caller can judge it.
    Anything,
}

impl Content {
    pub(super) fn admits(self, cell: &str) -> bool {
        match self {
            Self::Name(is_known) => is_known(cell),
            Self::Number(_) => number::parse(cell, 0.0).is_ok(),
            Self::Measured(dimension) => {
                // Words that are no unit are more likely the rest of a line that was not split.
                let is_unit = |unit: &str| {
                    !unit.contains([' ', '\t', ',', ';', '|', '&']) && !unit.starts_with([')', ']'])
                        || dimension.size_in_any_gas(&format!("1 {unit}")).is_some()
                };
                cell.parse::<f64>().is_ok()
                    || number_and_unit(cell).is_ok_and(|(_, unit)| is_unit(unit))
            }
            Self::Labelled => {
                let is_label = |unit: &str| !unit.contains([' ', '\t', ',', ';', '|', '&']);
                cell.parse::<f64>().is_ok()
                    || number_and_unit(cell).is_ok_and(|(_, unit)| is_label(unit))
            }
            Self::Anything | Self::Spare => true,
        }
    }
}

#[derive(Clone)]
pub struct Column {
    /// The caller's name for it, whatever the header's spelling.
    pub name: &'static str,
    pub position: usize,
    pub content: Content,
    /// Whether a line that leaves it empty cannot be the table's first row.
    pub is_needed: bool,
    /// Whether it seldom holds whole numbers, so that cells which run 1, 2, 3 must number the rows.
    pub is_fraction: bool,
    /// For the cells that have none of their own.
    pub(super) unit: Option<ColumnUnit>,
    /// What the table says that it writes for a missing value.
    pub(super) null: Option<String>,
}

impl Column {
    pub fn new(name: &'static str, position: usize, content: Content) -> Self {
        Self {
            name,
            position,
            content,
            is_needed: false,
            is_fraction: false,
            unit: None,
            null: None,
        }
    }

    pub fn dimension(&self) -> Option<Dimension> {
        match self.content {
            Content::Measured(dimension) => Some(dimension),
            _ => None,
        }
    }

    pub fn is_logarithm(&self) -> bool {
        self.unit.as_ref().is_some_and(|own| own.is_logarithm)
    }

    pub fn has_symbol(&self) -> bool {
        self.unit.as_ref().is_some_and(|own| !own.is_pure())
    }

    /// Such as % or 10^-3.
    pub fn has_only_scale(&self) -> bool {
        self.unit.as_ref().is_some_and(ColumnUnit::is_pure)
    }

    pub(super) fn is_telling(&self) -> bool {
        !matches!(self.content, Content::Anything | Content::Spare)
    }

    pub(super) fn holds_numbers(&self) -> bool {
        matches!(
            self.content,
            Content::Number(_) | Content::Measured(_) | Content::Labelled
        )
    }
}
