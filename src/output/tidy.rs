//! A table's columns as ECSV has them: each with a plain name, a type and a unit.

use std::io::{self, Write};
use std::ops::Range;

use super::record::{CellType, Value};
use super::reports::fields::Fields;
use super::reports::si::dimension_of;
use crate::error::Error;
use crate::input::key::Key;
use crate::text::number::quoted;
use crate::text::spelling::to_ascii;
use crate::text::unit_symbols::AVOGADRO;
use crate::text::units::shown::{Measured, ShownUnit, ShownUnits};

/// The column that says what a row's cm⁻³ counts.
const COUNTED: &str = "counted_mass_si";

/// The columns that a table must be asked for, so that these can be made of it.
pub fn sources_of(wanted: &[String]) -> Fields {
    let twins = wanted.iter().map(|name| format!("{name}_si"));
    let always = [COUNTED, "radius_si"].map(String::from);
    Fields(wanted.iter().cloned().chain(twins).chain(always).collect())
}

/// A table with its pure numbers and its SI values.
pub struct Source<'a> {
    pub header: &'a [String],
    /// The columns that are the user's own.
    pub carried: Range<usize>,
    /// `None` for pure numbers.
    pub units: Option<ShownUnits>,
    /// Without a molar mass, what is measured in kelvin stays a pure number.
    pub has_kelvin: bool,
}

struct Column {
    place: usize,
    name: String,
    cell_type: CellType,
    /// Empty for a pure number.
    symbol: String,
    /// What its SI values are converted to.
    unit: Option<ShownUnit>,
}

pub struct Tidy {
    columns: Vec<Column>,
    counted: Option<usize>,
}

/// The SI unit of a quantity or an input.
fn si_unit_of(name: &str) -> Option<&'static str> {
    let of_input = || {
        let dimension = Key::all().find(|key| key.name() == name)?.dimension()?;
        let measured = Measured::of_input(dimension);
        Some(measured.map_or(dimension.si_unit(), |own| {
            ShownUnits::default().of(own).symbol
        }))
    };
    let of_quantity = dimension_of(name).and_then(|(quantity, _)| quantity.entry().unit);
    of_quantity.map(|unit| unit.symbol).or_else(of_input)
}

fn bare(name: &str) -> &str {
    name.strip_suffix("_si").unwrap_or(name)
}

impl Source<'_> {
    fn own_places(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.header.len()).filter(|place| !self.carried.contains(place))
    }

    fn own_place(&self, name: &str) -> Option<usize> {
        self.own_places().find(|&place| self.header[place] == name)
    }

    /// With words for the paper's letters, so that `xi_centre` is `density_centre`.
    fn plain_name(&self, place: usize) -> String {
        let name = bare(&self.header[place]);
        if name == "radius" && self.own_place("eta").is_some() {
            return "wall_radius".into();
        }
        let in_words = |part| match part {
            "eta" => "radius",
            "xi" => "density",
            "p" => "pressure",
            "phi" => "chemical_potential",
            "gamma" => "gravitational_field",
            "zeta" => "specific_volume",
            word => word,
        };
        Vec::from_iter(name.split('_').map(in_words)).join("_")
    }

    /// By its plain name or its usual one.
    fn column(&self, wanted: &str) -> Option<Column> {
        let by_plain_name = self
            .own_places()
            .find(|&place| self.plain_name(place) == wanted);
        let Some(place) = by_plain_name.or(self.own_place(wanted)) else {
            return Some(
                self.carried_column(
                    self.carried
                        .clone()
                        .find(|&own| self.header[own] == wanted)?,
                ),
            );
        };
        let name = bare(&self.header[place]);
        let si_unit = si_unit_of(name).filter(|unit| self.has_kelvin || !unit.ends_with('K'));
        let in_si = (self.units.zip(si_unit)).zip(self.own_place(&format!("{name}_si")));
        let mut column = Column {
            place: self.own_place(name).unwrap_or(place),
            name: self.plain_name(place),
            cell_type: CellType::of(name),
            symbol: String::new(),
            unit: None,
        };
        if let Some(((units, si_unit), place)) = in_si {
            column.place = place;
            column.unit =
                Measured::with_si_unit(si_unit).map(|own| units.of(own).without_own_zero());
            column.symbol = column.unit.map_or(si_unit, |unit| unit.symbol).into();
        } else if self.header[column.place] != name {
            // It has no pure number.
            column.symbol = si_unit_of(name).unwrap_or_default().into();
        }
        Some(column)
    }

    fn carried_column(&self, place: usize) -> Column {
        Column {
            place,
            name: self.header[place].clone(),
            cell_type: CellType::Text,
            symbol: String::new(),
            unit: None,
        }
    }

    /// The columns with these names, and after them the user's own if they are `with_carried`.
    pub fn tidy(&self, wanted: &[String], with_carried: bool) -> Result<Tidy, Error> {
        let mut columns: Vec<Column> = Vec::new();
        let lack = |name: &String| {
            let mut all = Vec::from_iter(self.own_places().map(|place| self.plain_name(place)));
            all.sort();
            all.dedup();
            let all = all.join(", ");
            Error::Input(format!(
                "this table has no column {}: choose from {all}, or name any input",
                quoted(name)
            ))
        };
        let named = wanted
            .iter()
            .map(|name| self.column(name).ok_or_else(|| lack(name)));
        let carried = (self.carried.clone().filter(|_| with_carried))
            .map(|place| Ok(self.carried_column(place)));
        for column in named.chain(carried) {
            let mut column = column?;
            if columns.iter().any(|own| own.place == column.place) {
                continue;
            }
            while columns.iter().any(|own| own.name == column.name) {
                column.name.insert_str(0, "input_");
            }
            columns.push(column);
        }
        Ok(Tidy {
            columns,
            counted: self.own_place(COUNTED),
        })
    }
}

/// As astropy reads it.
fn spelled(symbol: &str) -> String {
    match &*to_ascii(symbol) {
        "atm" => "101325 Pa".into(),
        "J/kg/K" => "J/(kg K)".into(),
        "erg/g/K" => "erg/(g K)".into(),
        "ly" => "lyr".into(),
        "ly3" => "lyr3".into(),
        usual => usual.into(),
    }
}

impl Tidy {
    /// The columns at these places, of a table whose numbers are already in these units.
    pub fn of_numbers(header: &[String], symbols: &[String], places: Vec<usize>) -> Self {
        let column = |place: usize| Column {
            place,
            name: header[place].clone(),
            cell_type: CellType::Number,
            symbol: symbols[place].clone(),
            unit: None,
        };
        Self {
            columns: places.into_iter().map(column).collect(),
            counted: None,
        }
    }

    pub fn names(&self) -> Vec<String> {
        self.columns
            .iter()
            .map(|column| column.name.clone())
            .collect()
    }

    /// The lines above the names. A string of JSON is one of YAML too.
    pub fn write_head(&self, out: &mut dyn Write, comments: &[String]) -> io::Result<()> {
        writeln!(out, "# %ECSV 1.0\n# ---\n# delimiter: ','\n# datatype:")?;
        for column in &self.columns {
            let cell_type = match column.cell_type {
                CellType::Number => "float64",
                CellType::Count => "int64",
                CellType::Flag => "bool",
                CellType::Text => "string",
            };
            let unit = match column.symbol.as_str() {
                "" => String::new(),
                symbol => format!(", unit: {}", serde_json::to_string(&spelled(symbol))?),
            };
            let name = serde_json::to_string(&column.name)?;
            writeln!(out, "# - {{name: {name}{unit}, datatype: {cell_type}}}")?;
        }
        if !comments.is_empty() {
            writeln!(out, "# meta:\n#   comments:")?;
        }
        for comment in comments {
            writeln!(out, "#   - {}", serde_json::to_string(comment)?)?;
        }
        Ok(())
    }

    pub fn row(&self, source: &[Value]) -> Vec<Value> {
        let counted = match self.counted.map(|place| &source[place]) {
            Some(Value::Number(mass)) => mass * AVOGADRO,
            _ => f64::NAN,
        };
        let cell = |column: &Column| match (&source[column.place], column.unit) {
            (Value::Number(in_si), Some(unit)) => unit.count(*in_si, counted).into(),
            (Value::Flag(flag), _) => if *flag { "True" } else { "False" }.into(),
            // Its readers know quotes, so a comma can stay.
            (Value::Text(text), _) => Value::Verbatim(text.clone()),
            (other, _) => other.clone(),
        };
        self.columns.iter().map(cell).collect()
    }
}
