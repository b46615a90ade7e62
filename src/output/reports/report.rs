//! What every report has in common.

use std::io::{self, Write};

use super::fields::Fields;
use crate::error::Error;
use crate::fluid::{Fluid, ModelParameter, ParameterValue, Substance};
use crate::input::document::FORMAT_VERSION;
use crate::input::given_background::written_shape;
use crate::output::record::{Format, Record, Value, names, record, write_json};
use crate::output::sheet::{Sheet, write_csv};
use crate::output::tidy::{Source, Tidy, sources_of};
use crate::sphere::background::Background;
use crate::stated::quantity::Quantity;
use crate::stated::scenario::Scenario;
use crate::stated::units::Units;
use crate::text::unit_symbols::AVOGADRO;

/// Significant digits in text. With these, an N that is copied from a table still lands on its
/// landmark.
pub const DIGITS: usize = 13;

/// The rows of a CSV.
pub struct Table<'a> {
    /// A row of nulls, for the names.
    pub blank: Record,
    pub rows: Box<dyn Iterator<Item = Record> + 'a>,
}

impl<'a> Table<'a> {
    pub fn new(blank: Record, rows: impl Iterator<Item = Record> + 'a) -> Self {
        Self {
            blank,
            rows: Box::new(rows),
        }
    }

    pub fn map(self, change: impl Fn(Record) -> Record + 'a) -> Self {
        Self::new(change(self.blank), self.rows.map(change))
    }

    pub fn write(self, out: &mut dyn Write) -> io::Result<()> {
        write_csv(out, names(&self.blank), self.rows)
    }

    /// With the columns of these names moved behind all the others.
    fn with_last(self, is_last: fn(&str) -> bool) -> Self {
        if !self.blank.iter().any(|(name, _)| is_last(name)) {
            return self;
        }
        self.map(move |mut row| {
            row.sort_by_cached_key(|(name, _)| is_last(name));
            row
        })
    }
}

fn is_newer_than_format(column: &str) -> bool {
    let name = column.strip_suffix("_si").unwrap_or(column);
    name == "stability_fixed_pressure"
        || (Quantity::ALL.iter())
            .any(|quantity| quantity.name() == name && quantity.is_newer_than_format())
}

/// A result in each format.
pub trait Report {
    fn json(&self) -> Record;
    /// With its usual columns and, as far as it has them, those that are `wanted`.
    fn table(&self, wanted: &Fields) -> Table<'_>;
    fn text(&self) -> String;

    /// Those that its ECSV has unasked.
    fn tidy_columns(&self) -> Vec<String> {
        names(&self.table(&Fields::default()).blank)
    }

    /// For its ECSV: the units, and what the table is of.
    fn about(&self) -> (Units, Vec<String>) {
        (Units::default(), Vec::new())
    }

    /// Its ECSV's table with the unit of each column, if its columns are no quantities of a sphere.
    fn with_own_units(&self) -> Option<(Table<'_>, Vec<String>)> {
        None
    }

    /// A refusal of the fields comes before anything is written.
    fn write(
        &self,
        out: &mut dyn Write,
        format: Format,
        fields: &Fields,
    ) -> Result<io::Result<()>, Error> {
        Ok(match format {
            Format::Table if fields.is_empty() => out.write_all(self.text().as_bytes()),
            Format::Json if fields.is_empty() => write_json(out, self.json()),
            Format::Table | Format::Json => {
                return Err(Error::Input(format!(
                    "--fields picks the columns of CSV or ECSV, but the format is {format}"
                )));
            }
            Format::Csv if fields.is_empty() => {
                let table = self.table(fields).with_last(is_newer_than_format);
                table.with_last(|name| name == "label").write(out)
            }
            Format::Csv => self.picked(fields)?.write(out),
            Format::Ecsv => {
                let (units, comments) = self.about();
                let wanted = if fields.is_empty() {
                    self.tidy_columns()
                } else {
                    fields.0.clone()
                };
                let (table, tidy) = match self.with_own_units() {
                    Some((table, symbols)) => {
                        let header = names(&table.blank);
                        let places = Fields(wanted).places(&header)?;
                        (table, Tidy::of_numbers(&header, &symbols, places))
                    }
                    None => {
                        let table = self.table(&sources_of(&wanted));
                        let source = Source {
                            header: &names(&table.blank),
                            carried: 0..0,
                            units: units.physical.and(Some(units.shown)),
                            has_kelvin: units.physical.is_some_and(|own| own.gas.is_known),
                        };
                        let tidy = source.tidy(&wanted, false)?;
                        (table, tidy)
                    }
                };
                let blank = table.blank;
                Sheet::ecsv(out, tidy, &comments).and_then(|mut sheet| {
                    for row in table.rows {
                        sheet.write_record(in_order_of(&blank, &row))?;
                    }
                    sheet.finish()
                })
            }
        })
    }

    /// Its table with just these columns.
    fn picked(&self, fields: &Fields) -> Result<Table<'_>, Error> {
        let table = self.table(fields);
        fields.places(&names(&table.blank))?;
        // A pin may lack a column that the case has.
        let kept: Record = (fields.0.iter())
            .filter_map(|name| {
                table
                    .blank
                    .iter()
                    .find(|(own, _)| own == name)
                    .map(|(own, _)| (*own, Value::Null))
            })
            .collect();
        Ok(table.map(move |row| in_order_of(&kept, &row)))
    }
}

/// A row's cells under the names of another, whose own cells stand where it has none.
fn in_order_of(blank: &Record, row: &Record) -> Record {
    let cell = |blank: &(&'static str, Value)| {
        row.iter()
            .find(|(name, _)| *name == blank.0)
            .unwrap_or(blank)
            .clone()
    };
    blank.iter().map(cell).collect()
}

/// What a report says of one case. Its data is in pure numbers, and
/// [`OfCases`](super::of_cases::OfCases) adds the SI values and the pins.
pub trait Content {
    fn json(&self, scenario: &Scenario) -> Record;
    fn table(&self, scenario: &Scenario, wanted: &Fields) -> Table<'_>;
    fn text(&self, scenario: &Scenario, units: Units) -> String;

    /// Those that its ECSV has unasked. With none, it has those of its CSV.
    fn tidy_columns(&self, _: &Scenario) -> Vec<&'static str> {
        Vec::new()
    }
}

pub fn fluid_fields(fluid: &Fluid) -> Record {
    record! { "model": fluid.model().name(), "alpha": fluid.alpha, "beta": fluid.beta }
}

/// What a substance has besides its model. In CSV they go last.
pub fn extra_fields(substance: Substance) -> Record {
    let field = |(parameter, value): (&ModelParameter, ParameterValue)| match value {
        ParameterValue::Number(number) => (parameter.names[0], number.into()),
        ParameterValue::Formula(formula) => (parameter.names[0], Value::Formula(&formula.text)),
    };
    substance.parameters().iter().map(field).collect()
}

/// The fields that every JSON document starts with.
pub fn head(case: impl Into<Value>) -> Record {
    record! { "format_version": FORMAT_VERSION as usize, "case": case.into() }
}

fn amounts_of(background: Option<Background>) -> Record {
    background.map_or(
        Record::new(),
        |own| record! { "background_mass": own.mass, "background_radius": own.radius },
    )
}

/// The start of a document on a whole case, or on its fluid alone.
pub fn head_of(scenario: &Scenario, with_gravity: bool) -> Record {
    let n = Some(scenario.case.n).filter(|_| with_gravity);
    let mut case = fluid_fields(&scenario.case.fluid);
    // A background's pure numbers refer to one sphere.
    let background = scenario.case.background;
    case.extend(
        n.or(background.map(|_| scenario.case.n))
            .map(|n| ("N", n.into())),
    );
    let substance = scenario.case.fluid.substance;
    case.extend(extra_fields(substance));
    case.extend(background.map(|own| ("background", written_shape(&own.shape).into())));
    case.extend(amounts_of(background));
    let is_degenerate = substance.model.is_degenerate();
    let physical = scenario.physical.map(|physical| {
        let molar_mass = physical.gas.known().map(|gas| gas.molar_mass);
        let own = record! {
            "gas": physical.gas.name,
            "molar_mass": molar_mass,
            "vdw_a": physical.gas.a,
            "vdw_b": physical.gas.b,
            "temperature": physical.known_temperature(),
            "density": physical.density,
            "radius": n.map(|n| physical.radius(n)),
            "mass": n.map(|n| physical.mass(n)),
            "p_unit": physical.pressure(),
            "phi_unit": physical.thermal_energy(),
            "gamma_unit": n.map(|n| physical.surface_gravity(n)),
            "model_a": physical.gas.under(substance).a,
            "model_b": physical.gas.under(substance).b,
            "critical_temperature": physical.gas.critical_temperature(substance),
            "caveat": scenario.caveat(),
            "particle_mass": molar_mass.map(|mass| mass / AVOGADRO),
            "spin_states": is_degenerate.then_some(physical.gas.spin_states as usize),
            "sound_speed": physical.sound_speed(),
            "counted_mass": physical.gas.counted() / AVOGADRO,
        };
        [own, amounts_of(scenario.background.map(|real| real.0))].concat()
    });
    [head(case), record! { "physical": physical }].concat()
}

/// The case in words, or its fluid alone, with its real units and their caveat on further lines.
pub fn heading(scenario: &Scenario, units: Units, with_gravity: bool) -> String {
    heading_with(scenario, units, with_gravity, Scenario::caveat)
}

pub fn heading_with(
    scenario: &Scenario,
    units: Units,
    with_gravity: bool,
    caveat: fn(&Scenario) -> Option<String>,
) -> String {
    let mut shown = *scenario;
    shown.case.n *= f64::from(with_gravity);
    let first = if with_gravity {
        scenario.title()
    } else {
        scenario.case.medium_in_words()
    };
    [
        Some(first),
        scenario.case.fluid.meaning(),
        shown.describe_physical(units.for_words(scenario)),
        caveat(&shown),
    ]
    .into_iter()
    .flatten()
    .collect::<Vec<_>>()
    .join("\n")
}

/// The [`heading`] of a report with energies and heat capacities.
pub fn heading_with_heat(scenario: &Scenario, units: Units) -> String {
    let caveat = scenario.heat_caveat().map(|words| format!("\n{words}"));
    heading(scenario, units, true) + &caveat.unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_newer_column_moves_no_older_one() {
        let row = record! { "a": 1.0, "new": 2.0, "b": 3.0, "new_si": 4.0, "b_si": 5.0 };
        let table = Table::new(row.clone(), [row].into_iter());
        let Table { blank, mut rows } = table.with_last(|name| name.starts_with("new"));
        assert_eq!(names(&blank), ["a", "b", "b_si", "new", "new_si"]);
        assert_eq!(names(&rows.next().unwrap()), names(&blank));
    }
}
