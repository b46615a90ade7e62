//! What a caller wants of a table.

use super::column::Column;
use super::record::Record;

pub trait Wanted: Send + Sync {
    /// The columns that it reads, in a header with these names.
    fn columns(&self, names: &[String]) -> Vec<Column>;
    /// What it needs besides these columns. A line is a header only if nothing is lacking.
    fn lacking(&self, columns: &[Column]) -> Vec<&'static str>;
    /// The names in a typical header, for advice.
    fn example(&self) -> &'static [&'static str];
    /// Whether it can use the row. That decides between layouts which the cells fit equally well.
    fn accepts(&self, record: &Record) -> bool;
}
