//! A table with a case in each row, as `batch` reads it.

mod columns;

use std::io::{self, BufRead};
use std::sync::Arc;

use encoding_rs::Encoding;

pub use columns::{CASE_KEYS, Defaults};
use columns::{extra_keys, give_whole_case, keys_of, unread_lookalikes};

use super::folders;
use super::given::GivenShape;
use super::key::{Group, Key};
use super::partial_case::{Need, PartialCase};
use super::table::{Column, Header, Record, Table, Wanted};
use crate::error::Error;
use crate::fluid::Model;
use crate::sphere::held::Held;
use crate::stated::scenario::Scenario;
use crate::text::number::{self, quoted};

pub struct Row {
    /// Counted from 1, without empty rows, comments and units.
    pub number: usize,
    pub case: Result<Scenario, Error>,
    /// The model, α, β and N as they were written.
    pub given: [String; 4],
    pub carried: Vec<String>,
}

pub struct CaseTable<R> {
    table: Table<R>,
    defaults: Defaults,
    /// The input that each of the header's columns gives.
    keys: Vec<Key>,
    /// The positions of [`CASE_KEYS`]. All other columns are carried through to the output.
    repeated: Vec<usize>,
    /// Those whose column is a catalogue's own, to judge by its first cell.
    carried_keys: Vec<Key>,
    /// The first row with a cell that looks like an input, but is not read.
    unread_extra: Option<(usize, Key)>,
    /// The inputs that some row gave with no unit at all.
    without_unit: Vec<Key>,
}

impl Defaults {
    pub fn wanted(&self) -> Arc<dyn Wanted> {
        Arc::new(self.clone())
    }
}

impl<R: BufRead> CaseTable<R> {
    /// `columns` stands in for the table's own header.
    pub fn open(
        source: R,
        columns: Option<&Header>,
        defaults: &Defaults,
        code_page: Option<&'static Encoding>,
    ) -> io::Result<Self> {
        let table = Table::open(source, columns, &defaults.wanted(), code_page)?;
        let columns = &table.header().columns;
        let keys = keys_of(columns);
        // A catalogue may have a column of that name for something else.
        let is_carried = |&(column, &key): &(&Column, &Key)| {
            table
                .first_cell(column)
                .is_some_and(|cell| is_carried_value(key, cell))
        };
        let carried_keys = Vec::from_iter(
            columns
                .iter()
                .zip(&keys)
                .filter(is_carried)
                .map(|(_, &key)| key),
        );
        let repeated = (columns.iter().zip(&keys))
            .filter(|(_, key)| CASE_KEYS.contains(key))
            .map(|(column, _)| column.position);
        Ok(Self {
            repeated: repeated.collect(),
            carried_keys,
            table,
            defaults: defaults.clone(),
            keys,
            unread_extra: None,
            without_unit: Vec::new(),
        })
    }

    /// Whether a column or a flag gives this input.
    pub fn has(&self, key: Key) -> bool {
        let is_read = match key.entry().group {
            Group::Surroundings | Group::Background => !self.carried_keys.contains(&key),
            Group::Indirect => !self.has(Key::Temperature) && !self.has(Key::N),
            _ => true,
        };
        self.keys.contains(&key) && is_read || self.defaults.keys.contains(&key)
    }

    pub fn lacks_temperature(&self) -> bool {
        self.defaults
            .lacks_temperature(&self.table.header().columns)
    }

    pub fn carried_names(&self) -> Vec<String> {
        self.table.names_except(&self.repeated)
    }

    /// What was assumed in reading the rows so far.
    pub fn remarks(&self) -> Vec<String> {
        let mut remarks = self.table.remarks();
        // A wall pressure or a wall density without a unit is a pure number.
        let real = (self.without_unit.iter())
            .filter(|key| !matches!(key, Key::WallPressure | Key::WallDensity));
        remarks.extend(real.filter_map(|key| {
            Some(format!(
                "{} has no unit, so it is read in {}",
                key.name(),
                key.dimension()?.si_unit()
            ))
        }));
        let header = self.table.header();
        let names = Vec::from_iter(unread_lookalikes(header).into_iter().map(quoted));
        if !names.is_empty() {
            let mut remark = format!("carried through but not read: {}", names.join(", "));
            if header.columns.iter().any(|column| column.is_needed) {
                let read = CASE_KEYS.into_iter().chain(extra_keys()).map(Key::name);
                remark += ". A case is read only from these columns: ";
                remark += &Vec::from_iter(read).join(", ");
            }
            remarks.push(remark);
        }
        remarks.extend(self.unread_extra.map(|(row, key)| {
            match key {
                Key::Fixed => format!(
                    "row {row}'s 'fixed' is none of temperature, energy and pressure, so it is only carried through"
                ),
                Key::Background => format!(
                    "row {row}'s 'background' names no shape and no file, so it is only carried through"
                ),
                Key::BackgroundMass | Key::BackgroundRadius => format!(
                    "row {row} names no background, so its '{}' is only carried through", key.name()
                ),
                Key::CountedMass => format!(
                    "row {row} is complete without its 'counted_mass', so that is only carried through, and cm-3 counts the gas's own particles. To apply it, give --counted-mass"
                ),
                _ if key.entry().group == Group::Indirect => format!(
                    "row {row} is complete without its '{}', so that is only carried through", key.name()
                ),
                _ => format!("row {row}'s model does not read '{}', so it is only carried through", key.name()),
            }
        }));
        remarks
    }

    pub fn next_row(&mut self) -> io::Result<Option<Row>> {
        let Some(record) = self.table.next_row()? else {
            return Ok(None);
        };
        let mut needless = Vec::new();
        let case = case_of(&record, &self.keys, &self.defaults, &mut needless);
        if let Ok(scenario) = &case {
            let model = scenario.case.fluid.model();
            for (column, &key) in record.columns().iter().zip(&self.keys) {
                if !self.without_unit.contains(&key)
                    && !needless.contains(&key)
                    && record.lacks_unit(column)
                {
                    self.without_unit.push(key);
                }
                let is_unread = |cell| match key {
                    Key::Fixed | Key::Background => is_carried_value(key, cell),
                    _ if needless.contains(&key) => true,
                    _ => !is_read_by(model, key) && !is_carried_value(key, cell),
                };
                if record.cell(column).is_some_and(is_unread) {
                    self.unread_extra.get_or_insert((record.number, key));
                }
            }
        }
        let given = |key| cell_of(&record, &self.keys, key).unwrap_or_default().into();
        Ok(Some(Row {
            number: record.number,
            given: CASE_KEYS.map(given),
            carried: record.cells_except(&self.repeated),
            case,
        }))
    }
}

fn cell_of<'a>(record: &'a Record, keys: &[Key], key: Key) -> Option<&'a str> {
    record.cell(&record.columns()[keys.iter().position(|&own| own == key)?])
}

/// It adds the inputs that the row is complete without to `needless`.
fn case_of(
    record: &Record,
    keys: &[Key],
    defaults: &Defaults,
    needless: &mut Vec<Key>,
) -> Result<Scenario, Error> {
    record.check()?;
    let columns = || record.columns().iter().zip(keys.iter().copied());
    let set = |partial: &mut PartialCase, (column, key): (&Column, Key)| {
        (record.value(column)?).map_or(Ok(()), |value| partial.set_value(key, &value))
    };
    let resolved = |partial: &PartialCase| partial.resolve_over(&PartialCase::default(), Need::Row);

    let mut in_numbers = defaults.case.clone();
    columns()
        .filter(|(_, key)| CASE_KEYS.contains(key))
        .try_for_each(|input| set(&mut in_numbers, input))?;
    for input @ (column, key) in columns().filter(|(_, key)| key.entry().group == Group::Background)
    {
        match key {
            Key::Background
                if record
                    .cell(column)
                    .is_some_and(|cell| is_carried_value(key, cell)) => {}
            _ if key == Key::Background || in_numbers.has_background() => {
                set(&mut in_numbers, input)?
            }
            _ => needless.push(key),
        }
    }
    let model = in_numbers.model;
    let is_needed = |&(column, key): &(&Column, Key)| match key {
        _ if CASE_KEYS.contains(&key)
            || matches!(key.entry().group, Group::Indirect | Group::Background) =>
        {
            false
        }
        // Astronomers also write μ for the mean molecular weight.
        Key::Mu => {
            model.is_none_or(|model| model == Model::Fermi)
                && cell_of(record, keys, Key::Beta).is_none()
                && !defaults.give(record.columns(), Key::Temperature)
        }
        Key::Fixed => !(record.cell(column)).is_some_and(|cell| is_carried_value(key, cell)),
        _ if key.is_formula() => {
            model.is_none_or(|model| model == Model::Formula)
                && !(record.cell(column)).is_some_and(|cell| is_carried_value(key, cell))
        }
        _ => is_read_by(model.unwrap_or_default(), key),
    };
    let mut whole = in_numbers.clone();
    let outcome = columns()
        .filter(is_needed)
        .try_for_each(|input| set(&mut whole, input))
        .and_then(|()| {
            for input @ (_, key) in
                columns().filter(|(_, key)| key.entry().group == Group::Indirect)
            {
                match whole.lacks(key) {
                    true => set(&mut whole, input)?,
                    false => needless.push(key),
                }
            }
            resolved(&whole)
        });
    match outcome {
        // The perfect gas needs only its N, so beside that a table may carry anything through.
        Err(error) if model == Some(Model::Perfect) && give_whole_case(record.columns()) => {
            resolved(&in_numbers).map_err(|_| error)
        }
        outcome => outcome,
    }
}

/// A plain number under `helmholtz` or `compressibility` is no formula, but somebody's result.
fn is_carried_value(key: Key, cell: &str) -> bool {
    match key {
        Key::Fixed => cell.parse::<Held>().is_err(),
        Key::Background => {
            GivenShape::without_file(cell).is_none() && !folders::expand(cell).is_file()
        }
        _ => key.is_formula() && number::parse(cell, 0.0).is_ok(),
    }
}

fn is_read_by(model: Model, key: Key) -> bool {
    !matches!(key, Key::OfModel(parameter) if parameter.model() != model)
}
