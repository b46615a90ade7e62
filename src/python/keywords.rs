//! From Python's keywords to the inputs and flags of a command.

use pyo3::prelude::*;
use pyo3::types::{PyBool, PyBytes, PyDict, PyList, PyString};

use crate::asking::Asked;
use crate::asking::{Command, Varied};
use crate::error::Error;
use crate::input::key::Key;
use crate::text::number::exact;
use crate::text::quantity::number_and_unit;
use crate::text::unit_symbols::{Unit, VOLUME};
use crate::text::units::{Dimension, GivenPressure};

/// The flags that say where a command's output goes, and in what form.
const OF_OUTPUT: [&str; 6] = ["output", "format", "fields", "plot", "ascii", "help"];

/// The name and the help of each input.
#[pyfunction]
pub fn inputs() -> Vec<(&'static str, &'static str)> {
    Key::all()
        .map(|key| (key.name(), key.entry().help))
        .collect()
}

/// What this input makes of one such unit, in SI units. It is `None` if the unit measures something
/// else. Any other keyword than an input or an end of a path is left to its command.
#[pyfunction]
pub fn size_in_si(name: &str, unit: &str) -> Option<f64> {
    /// In kg/mol. Any will do but 1, with which a density in moles would pass for one in kilograms.
    const MOLAR_MASS: f64 = 2.0;
    let text = format!("1 {unit}");
    match Key::called(name) {
        Some(Key::WallPressure) => match GivenPressure::parse(&text).ok()? {
            GivenPressure::Pure(size) | GivenPressure::Pascals(size) => Some(size),
        },
        Some(Key::WallDensity | Key::BackgroundMass | Key::BackgroundRadius) if unit.is_empty() => {
            Some(1.0)
        }
        // Its own reader checks its unit.
        Some(Key::Energy) => Some(1.0),
        Some(key) if unit.is_empty() => key.dimension().is_none().then_some(1.0),
        Some(key) => key.value_for(&text, MOLAR_MASS).ok(),
        None if !unit.is_empty() && matches!(name.trim_end_matches('_'), "from" | "to") => {
            let volume = Unit::parse(unit).filter(|unit| unit.powers == VOLUME);
            [
                Dimension::Temperature,
                Dimension::Length,
                Dimension::Density,
                Dimension::Mass,
                Dimension::Speed,
            ]
            .into_iter()
            .find_map(|dimension| dimension.size_in_any_gas(&text))
            .or(volume.map(Unit::in_si))
        }
        None => Some(1.0),
    }
}

/// A length as it would be typed. Unlike a sphere's radius, it may be 0.
#[pyfunction]
pub fn metres(text: &str) -> PyResult<f64> {
    let (value, unit) = number_and_unit(text).map_err(Error::Input)?;
    Ok(value * Dimension::Length.parse(&format!("1 {unit}"))?)
}

/// A number is in SI units. Without a real gas, only pure numbers make sense.
pub fn number_as_text(key: Key, number: f64, is_real: bool) -> String {
    match key {
        Key::WallPressure | Key::WallDensity | Key::BackgroundMass | Key::BackgroundRadius
            if !is_real =>
        {
            exact(number)
        }
        Key::Energy if is_real => format!("{} J", exact(number)),
        _ => key.with(number).1,
    }
}

pub fn key_once(name: &str, earlier: impl Iterator<Item = Key>) -> Result<Option<Key>, Error> {
    let key = Key::called(name);
    match earlier.into_iter().find(|&earlier| Some(earlier) == key) {
        Some(key) => Err(Error::Input(format!("'{}' is given twice", key.name()))),
        None => Ok(key),
    }
}

/// The SI unit of a command's own flag, which without one takes a pure number.
fn si_unit_of_flag(name: &str, keywords: &Bound<PyDict>) -> PyResult<&'static str> {
    let along = match keywords.get_item("along")? {
        Some(along) => along.str()?.to_cow()?.parse().ok(),
        None => None,
    };
    Ok(match (name, along) {
        ("distance", _) => Dimension::Length.si_unit(),
        ("conversion", _) => Dimension::ColumnDensity.si_unit(),
        // They are in the table's own unit, which may be an angle.
        _ if keywords.contains("data")? => "",
        ("from" | "to", Some(Varied::Volume)) => "m3",
        ("from" | "to", Some(Varied::Mass)) => Dimension::Mass.si_unit(),
        ("from" | "to", _) => Dimension::Temperature.si_unit(),
        _ => "",
    })
}

/// Each value is `None`, a bool, a number, a string or a list of strings.
pub fn add(asked: &mut Asked, keywords: &Bound<PyDict>) -> PyResult<()> {
    let mut given = keywords.iter().filter(|(_, value)| !value.is_none());
    let is_real =
        given.any(|(name, _)| Key::called(&name.to_string()).is_some_and(Key::needs_real_units));
    let is_real = is_real || asked.command == Command::Fit;
    for (name, value) in keywords.iter().filter(|(_, value)| !value.is_none()) {
        let name = name.cast::<PyString>()?.to_cow()?;
        // `from` is one of Python's own words.
        let name = name.trim_end_matches('_');
        if OF_OUTPUT.contains(&name) {
            let advice = "a result has to_dict() and plot()";
            return Err(Error::Input(format!("'{name}' is not an input: {advice}")).into());
        }
        if let ("table", Ok(bytes)) = (name, value.cast::<PyBytes>()) {
            asked.table = Some(bytes.as_bytes().into());
            continue;
        }
        let text = value
            .cast::<PyString>()
            .ok()
            .map(|text| text.to_string_lossy());
        let number = || {
            let too_large = |_| Error::Input(format!("{name}: the number is too large"));
            value.extract::<f64>().map_err(too_large)
        };
        match (
            key_once(name, asked.inputs.iter().map(|(key, _)| *key))?,
            text,
        ) {
            (Some(key), Some(text)) => asked.add_input(key, text.into())?,
            (Some(_), None)
                if value.is_instance_of::<PyBool>() || value.is_instance_of::<PyList>() =>
            {
                return Err(Error::Input(format!(
                    "{name} takes one number or string, not {value}"
                ))
                .into());
            }
            (Some(key), None) => asked.add_input(key, number_as_text(key, number()?, is_real))?,
            (None, Some(text)) => asked.add_flag(name, Some(&text))?,
            (None, None) if value.is_instance_of::<PyBool>() => {
                if value.is_truthy()? {
                    asked.add_flag(name, None)?;
                }
            }
            (None, None) if value.is_instance_of::<PyList>() => {
                for text in value.extract::<Vec<String>>()? {
                    asked.add_flag(name, Some(&text))?;
                }
            }
            (None, None) => {
                let unit = if is_real {
                    si_unit_of_flag(name, keywords)?
                } else {
                    ""
                };
                asked.add_flag(name, Some(&(exact(number()?) + unit)))?;
            }
        }
    }
    Ok(())
}
