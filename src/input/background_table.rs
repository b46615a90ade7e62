//! A table of a background: a radius, and a circular speed or an enclosed mass.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;
use std::sync::Arc;

use super::given::{Amount, GivenShape};
use super::reading::{decoded, shown, unreadable};
use super::table::{Column, Content, Record, Table, Wanted, name_and_unit};
use crate::error::Error;
use crate::sphere::background::Background;
use crate::stated::physical::GRAVITATIONAL_CONSTANT;
use crate::text::choice::same_name;
use crate::text::units::Dimension;

const MOST_ROWS: usize = 100_000;
/// Each with its other names. Of the last two, only the first that a table has is read.
const COLUMNS: [(&[&str], Dimension); 3] = [
    (&["radius", "r", "eta"], Dimension::Length),
    (&["enclosed_mass"], Dimension::Mass),
    (&["circular_speed", "v_c"], Dimension::Speed),
];

struct RadiusAndMass;

impl Wanted for RadiusAndMass {
    fn columns(&self, names: &[String]) -> Vec<Column> {
        let [radius, mass, speed] = COLUMNS.map(|(spellings, dimension)| {
            let position = |known: &&str| {
                names
                    .iter()
                    .position(|name| same_name(name_and_unit(name).0, known))
            };
            Some(Column::new(
                spellings[0],
                spellings.iter().find_map(position)?,
                Content::Measured(dimension),
            ))
        });
        radius.into_iter().chain(mass.or(speed)).collect()
    }

    fn lacking(&self, columns: &[Column]) -> Vec<&'static str> {
        let has_radius = columns
            .iter()
            .any(|own| own.dimension() == Some(Dimension::Length));
        let has_mass = columns.len() > usize::from(has_radius);
        let needs = [
            ("radius", has_radius),
            ("circular_speed or enclosed_mass", has_mass),
        ];
        needs
            .into_iter()
            .filter(|(_, is_met)| !is_met)
            .map(|(name, _)| name)
            .collect()
    }

    fn example(&self) -> &'static [&'static str] {
        &["radius", "circular_speed"]
    }

    fn accepts(&self, record: &Record) -> bool {
        matches!(radius_and_mass(record), Ok(Some(_)))
    }
}

/// `None` if either is missing.
fn radius_and_mass(record: &Record) -> Result<Option<[Amount; 2]>, Error> {
    record.check()?;
    let mut amounts = Vec::new();
    for column in record.columns() {
        let Some((text, dimension)) = record.value(column)?.zip(column.dimension()) else {
            return Ok(None);
        };
        amounts.push((Amount::parse(column.name, dimension, &text)?, dimension));
    }
    let refuse = |reason: &str| Err(Error::Input(reason.into()));
    match amounts[..] {
        [_, (speed, Dimension::Speed)] if speed.number() < 0.0 => {
            refuse("a negative circular speed would be a negative mass")
        }
        [
            (radius @ Amount::InSi(r), _),
            (Amount::InSi(v), Dimension::Speed),
        ] => Ok(Some([
            radius,
            Amount::InSi(r * v * v / GRAVITATIONAL_CONSTANT),
        ])),
        [
            (radius @ Amount::Pure(r), _),
            (Amount::Pure(v), Dimension::Speed),
        ] => Ok(Some([radius, Amount::Pure(r * v * v)])),
        [(radius, _), (mass, _)] if is_in_si(radius) == is_in_si(mass) => Ok(Some([radius, mass])),
        _ => refuse("only one of its two values has a unit"),
    }
}

fn is_in_si(amount: Amount) -> bool {
    matches!(amount, Amount::InSi(_))
}

pub fn read(path: &Path) -> Result<GivenShape, Error> {
    let cannot_read = |error| unreadable(path, &error);
    let in_file = |reason: String| Error::Input(format!("{}: {reason}", shown(path)));
    let source = File::open(path).and_then(decoded).map_err(cannot_read)?;
    let wanted: Arc<dyn Wanted> = Arc::new(RadiusAndMass);
    let mut table =
        Table::open(BufReader::new(source), None, &wanted, None).map_err(cannot_read)?;
    let (mut pairs, mut has_units) = (Vec::new(), None);
    while let Some(record) = table.next_row().map_err(cannot_read)? {
        let in_row =
            |reason: &dyn std::fmt::Display| in_file(format!("row {}: {reason}", record.number));
        if record.number > MOST_ROWS {
            return Err(in_row(&format!(
                "a table may have at most {MOST_ROWS} rows"
            )));
        }
        // A row with a gap keeps its place, so that each later one keeps its number.
        let Some([radius, mass]) = radius_and_mass(&record).map_err(|error| in_row(&error))? else {
            pairs.push((f64::NAN, f64::NAN));
            continue;
        };
        if *has_units.get_or_insert(is_in_si(radius)) != is_in_si(radius) {
            return Err(in_row(&"only some rows have units"));
        }
        pairs.push((radius.number(), mass.number()));
    }
    let fitted = Background::of_table(pairs).map_err(|error| in_file(error.to_string()))?;
    let amount = if has_units == Some(true) {
        Amount::InSi
    } else {
        Amount::Pure
    };
    Ok(GivenShape::Fitted(
        fitted.shape,
        [fitted.mass, fitted.radius].map(amount),
    ))
}
