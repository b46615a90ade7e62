//! What every report has in common.

use std::io::{self, Write};

use super::si::with_si;
use crate::fluid::{Fluid, Size, Substance};
use crate::input::document::FORMAT_VERSION;
use crate::output::record::{Format, Record, Value, names, record, write_json};
use crate::output::sheet::write_csv;
use crate::sphere::case::describe;
use crate::sphere::physical::Scenario;
use crate::sphere::units::Units;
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
}

pub trait Report {
    /// In pure numbers, as is the next.
    fn json(&self) -> Record;
    fn table(&self) -> Table<'_>;
    fn text(&self) -> String;

    /// With SI units, the data gets further fields.
    fn units(&self) -> Units {
        Units::default()
    }

    fn json_with_units(&self) -> Record {
        with_si(self.json(), self.units())
    }

    fn table_with_units(&self) -> Table<'_> {
        let units = self.units();
        self.table().map(move |row| with_si(row, units))
    }

    fn write(&self, out: &mut dyn Write, format: Format) -> io::Result<()> {
        match format {
            Format::Table => out.write_all(self.text().as_bytes()),
            Format::Json => write_json(out, self.json_with_units()),
            Format::Csv => {
                let Table { blank, rows } = self.table_with_units();
                write_csv(out, names(&blank), rows)
            }
        }
    }
}

pub fn fluid_fields(fluid: &Fluid) -> Record {
    record! { "model": fluid.model().name(), "alpha": fluid.alpha, "beta": fluid.beta }
}

/// What a substance has besides its model. In CSV they go last.
pub fn extra_fields(substance: Substance) -> Record {
    let acentric = substance
        .acentric()
        .map(|acentric| ("acentric", acentric.into()));
    let formula = substance
        .formula()
        .map(|formula| ("helmholtz", Value::Formula(&formula.text)));
    acentric.into_iter().chain(formula).collect()
}

/// The fields that every JSON document starts with.
pub fn head(case: impl Into<Value>) -> Record {
    record! { "format_version": FORMAT_VERSION as usize, "case": case.into() }
}

/// The start of a document on a whole case, or on its fluid alone.
pub fn head_of(scenario: &Scenario, with_gravity: bool) -> Record {
    let n = Some(scenario.case.n).filter(|_| with_gravity);
    let mut case = fluid_fields(&scenario.case.fluid);
    case.extend(n.map(|n| ("N", n.into())));
    let substance = scenario.case.fluid.substance;
    case.extend(extra_fields(substance));
    let is_degenerate = substance.model.description().size == Size::Degeneracy;
    let physical = scenario.physical.map(|physical| {
        record! {
            "gas": physical.gas.name,
            "molar_mass": physical.gas.molar_mass,
            "vdw_a": physical.gas.a,
            "vdw_b": physical.gas.b,
            "temperature": physical.temperature,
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
        "particle_mass": physical.gas.molar_mass / AVOGADRO,
        "spin_states": is_degenerate.then_some(physical.gas.spin_states as usize),
        }
    });
    [head(case), record! { "physical": physical }].concat()
}

/// The case in words, or its fluid alone, with its real units and their caveat on further lines.
pub fn heading(scenario: &Scenario, with_gravity: bool) -> String {
    let mut shown = *scenario;
    shown.case.n *= f64::from(with_gravity);
    let first = if with_gravity {
        scenario.case.to_string()
    } else {
        describe(&scenario.case.fluid)
    };
    [Some(first), shown.describe_physical(), shown.caveat()]
        .into_iter()
        .flatten()
        .collect::<Vec<_>>()
        .join("\n")
}

/// The [`heading`] of a report with energies and heat capacities.
pub fn heading_with_heat(scenario: &Scenario) -> String {
    let caveat = scenario.heat_caveat().map(|words| format!("\n{words}"));
    heading(scenario, true) + &caveat.unwrap_or_default()
}

/// Records as rows of text under their names.
pub fn rows(records: &[Record], digits: usize) -> Vec<Vec<String>> {
    let header = records.first().map(names);
    header
        .into_iter()
        .chain(records.iter().map(|record| {
            record
                .iter()
                .map(|(_, value)| value.text(Some(digits)))
                .collect()
        }))
        .collect()
}
