//! Reads measurements from a file, with the reader that `batch` has.

use std::io::{BufReader, Read};
use std::path::Path;
use std::sync::Arc;

use super::measurements::{self, MOST_ROWS, Measurements, NEEDED, Role, too_long};
use super::name::listed;
use super::settings::{Setting, Settings};
use crate::error::Error;
use crate::input::reading::{self, decoded, encoding_named, shown, unreadable};
use crate::input::table::{Column, Content, Header, Record, Table, Wanted, name_and_unit};
use crate::text::number::quoted;
use crate::text::quantity::number_and_unit;

/// For a table that has no header.
pub const EXAMPLE: [&str; 2] = ["radius (arcsec)", "signal (mag)"];

/// Of the columns that are not read.
const MOST_NAMED: usize = 4;

struct Roles;

fn role_of(column: &Column) -> Role {
    let mut all = Role::ALL.into_iter();
    all.find(|role| role.name() == column.name)
        .unwrap_or(Role::Error)
}

impl Wanted for Roles {
    fn columns(&self, names: &[String]) -> Vec<Column> {
        let positions = |role: Role| {
            (0..names.len()).filter(move |&at| role.is_called(name_and_unit(&names[at]).0))
        };
        let has = |role| positions(role).next().is_some();
        let is_pure = has(Role::Eta) && has(Role::Xi);
        let is_read = |role: &Role| match role {
            Role::Error => true,
            Role::Eta | Role::Xi => is_pure,
            _ => !is_pure && (!role.is_of_baryons() || has(Role::CircularSpeed)),
        };
        let roles = Role::ALL.into_iter().filter(is_read);
        let measured = roles.clone().find(|&role| role.is_measured() && has(role));
        let columns = |role: Role| {
            let like = measured.filter(|_| role == Role::Error).unwrap_or(role);
            let content = like
                .dimension()
                .map_or(Content::Labelled, Content::Measured);
            // A column's own name beats its other names, such as a magnitude r beside the radius.
            let is_own = move |&at: &usize| name_and_unit(&names[at]).0.trim() == role.name();
            let has_own = positions(role).any(|at| is_own(&at));
            (positions(role).filter(move |at| !has_own || is_own(at)))
                .map(move |at| Column::new(role.name(), at, content))
        };
        roles.flat_map(columns).collect()
    }

    fn lacking(&self, columns: &[Column]) -> Vec<&'static str> {
        let roles = || columns.iter().map(role_of);
        let needs = [
            (
                "radius",
                roles().any(|role| matches!(role, Role::Radius | Role::Eta)),
            ),
            ("for what was measured", roles().any(Role::is_measured)),
        ];
        let unmet = needs.into_iter().filter(|(_, is_met)| !is_met);
        unmet.map(|(name, _)| name).collect()
    }

    fn example(&self) -> &'static [&'static str] {
        &EXAMPLE
    }

    fn accepts(&self, record: &Record) -> bool {
        let is_number = |column| matches!(cell(record, column), Ok(Some(_)));
        record.check().is_ok() && record.columns().iter().all(is_number)
    }
}

/// Its number and its unit, unless it is empty.
fn cell(record: &Record, column: &Column) -> Result<Option<(f64, String)>, Error> {
    let read = |text: &str| match number_and_unit(text) {
        _ if text
            .trim_start_matches(['+', '-'])
            .to_lowercase()
            .starts_with("nan") =>
        {
            Ok(None)
        }
        Ok((value, unit)) => Ok(Some((value, unit.into()))),
        Err(reason) => Err(Error::Input(format!("{}: {reason}", column.name))),
    };
    record.value(column)?.map_or(Ok(None), |text| read(&text))
}

/// A column as far as it has been read. It has the unit of its first number.
struct Filling {
    unit: Option<String>,
    values: Vec<f64>,
}

impl Filling {
    fn add(&mut self, record: &Record, column: &Column) -> Result<(), Error> {
        let Some((value, unit)) = cell(record, column)? else {
            self.values.push(f64::NAN);
            return Ok(());
        };
        let first = self.unit.get_or_insert_with(|| unit.clone());
        let ratio = match column.dimension() {
            _ if *first == unit => Some(1.0),
            Some(own) if !first.is_empty() && !unit.is_empty() => own
                .unit_size(column.name, &unit)?
                .over(own.unit_size(column.name, first)?),
            _ => None,
        };
        let clash = || {
            let [own, first] = [&unit, &*first].map(|each| match each.as_str() {
                "" => "no unit".into(),
                _ => format!("the unit {}", quoted(each)),
            });
            Error::Input(format!(
                "{} has {own}, but an earlier row has {first}",
                column.name
            ))
        };
        self.values.push(value * ratio.ok_or_else(clash)?);
        Ok(())
    }
}

/// An error is a difference, so in another column's logarithm or as a percentage it would be misread.
fn check_errors(columns: &[Column]) -> Result<(), Error> {
    let Some(errors) = columns.iter().find(|own| role_of(own) == Role::Error) else {
        return Ok(());
    };
    let is_in_logarithms = |own: &Column| {
        own.is_logarithm() && (role_of(own).is_measured() || role_of(own) == Role::Error)
    };
    let has_unit = |own: &Column| role_of(own).is_measured() && own.has_symbol();
    let is_relative = errors.has_only_scale() && columns.iter().any(has_unit);
    match is_relative || columns.iter().any(is_in_logarithms) {
        true => Err(Error::Input(
            "its errors are relative, or are of logarithms. Give the values and their errors in a plain unit".into(),
        )),
        false => Ok(()),
    }
}

impl Measurements {
    /// Reads a table in any form that `isosphere fit` takes, such as CSV, ECSV or a file of SPARC's.
    /// `columns` stands in for its header, as in `Some("radius (arcsec),signal (mag)")`.
    ///
    /// This needs the feature `cli`.
    pub fn read(path: impl AsRef<Path>, columns: Option<&str>) -> Result<Self, Error> {
        let settings = Settings(Vec::from_iter(
            columns.map(|own| (Setting::Columns, own.into())),
        ));
        open(path.as_ref(), &settings)
    }
}

pub fn open(path: &Path, settings: &Settings) -> Result<Measurements, Error> {
    let file = std::fs::File::open(path).map_err(|error| unreadable(path, &error))?;
    read(file, path, settings)
}

/// The `path` is only for messages.
pub fn read(source: impl Read, path: &Path, settings: &Settings) -> Result<Measurements, Error> {
    let cannot_read = |error| unreadable(path, &error);
    let in_file = |error: Error| Error::Input(format!("{}: {error}", shown(path)));
    let with_needs = |error: Error| Error::Input(format!("{error}. {NEEDED}"));
    let wanted: Arc<dyn Wanted> = Arc::new(Roles);
    let header = settings
        .text(Setting::Columns)
        .map(|names| Header::given(names, &wanted));
    let header = header.transpose().map_err(with_needs)?;
    let code_page = settings
        .text(Setting::Encoding)
        .map(encoding_named)
        .transpose()?;
    let source = BufReader::new(decoded(source).map_err(cannot_read)?);
    let mut table = Table::open(source, header.as_ref(), &wanted, code_page).map_err(|error| {
        match reading::reason(&error).contains("--columns") {
            true => with_needs(cannot_read(error)),
            false => cannot_read(error),
        }
    })?;

    let empty = |_| Filling {
        unit: None,
        values: Vec::new(),
    };
    let mut filled = Vec::from_iter(table.header().columns.iter().map(empty));
    while let Some(record) = table.next_row().map_err(cannot_read)? {
        if record.number > MOST_ROWS {
            return Err(in_file(too_long()));
        }
        let mut cells = filled.iter_mut().zip(record.columns());
        (record.check())
            .and_then(|()| cells.try_for_each(|(own, column)| own.add(&record, column)))
            .map_err(|error| in_file(Error::Input(format!("row {}: {error}", record.number))))?;
    }
    let header = table.header();
    check_errors(&header.columns).map_err(in_file)?;

    let mut remarks = table.remarks();
    // SPARC and many others have a row of units, which needs no remark once it has been understood.
    remarks.retain(|remark| {
        !remark.contains("is taken for units") || header.columns.iter().all(|own| !own.has_symbol())
    });
    let is_unread = |&at: &usize| header.columns.iter().all(|own| own.position != at);
    let unread = (0..header.names.len()).filter(is_unread);
    let mut unread = Vec::from_iter(unread.map(|at| quoted(&header.names[at])));
    let roles = Vec::from_iter(header.columns.iter().map(role_of));
    let lacks_baryons =
        roles.contains(&Role::CircularSpeed) && !roles.iter().any(|own| own.is_of_baryons());
    let advice = [
        (!roles.contains(&Role::Error))
            .then_some("If the table has errors, call their column error"),
        lacks_baryons
            .then_some("If it has the speed of the stars and the gas, call that background_speed"),
    ];
    let advice = Vec::from_iter(advice.into_iter().flatten()).join(". ");
    if !unread.is_empty() && !advice.is_empty() {
        if unread.len() > MOST_NAMED + 1 {
            let others = unread.split_off(MOST_NAMED).len();
            unread.push(format!("{others} other columns"));
        }
        remarks.push(format!(
            "{} not read. {advice}",
            match &unread[..] {
                [only] => format!("the column {only} is"),
                _ => format!("the columns {} are", listed(unread)),
            }
        ));
    }
    let column = |(own, column): (Filling, &Column)| measurements::Column {
        role: role_of(column),
        name: name_and_unit(&header.names[column.position]).0.into(),
        unit: own.unit.unwrap_or_default(),
        values: own.values,
    };
    let columns = filled
        .into_iter()
        .zip(&header.columns)
        .map(column)
        .collect();
    let measurements = Measurements { columns, remarks };
    measurements.axes().map_err(in_file)?;
    Ok(measurements)
}
