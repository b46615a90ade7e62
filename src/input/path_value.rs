//! The values of `--from` and `--to`: pure numbers, or with a real gas also in units.

use super::given_heat::{share_of_critical, without_critical};
use crate::error::Error;
use crate::sphere::case::Case;
use crate::stated::physical::Physical;
use crate::stated::scenario::Scenario;
use crate::text::number::quoted;
use crate::text::quantity::number_and_unit;
use crate::text::unit_symbols::{Unit, VOLUME};
use crate::text::units::{Dimension, GivenDensity};
use crate::thermodynamics::path::Along;

/// `in_units` gives the pure number for a value and its unit, or `None` if it has no such unit.
fn pure_number(
    name: &str,
    text: &str,
    scenario: &Scenario,
    choices: &str,
    in_units: impl Fn(f64, &str, Physical) -> Option<f64>,
) -> Result<f64, Error> {
    let refuse = |reason: String| Error::Input(format!("{name}: {reason}"));
    match (number_and_unit(text).map_err(refuse)?, scenario.physical) {
        ((value, ""), _) => Ok(value),
        ((value, unit), Some(physical)) => in_units(value, unit, physical).ok_or_else(|| {
            refuse(format!(
                "{} must be a pure number, or {choices}",
                quoted(text)
            ))
        }),
        (_, None) => Err(refuse(format!(
            "{} must be a pure number, since the case has no real gas",
            quoted(text)
        ))),
    }
}

/// The value of `--to`, over the case's own mass.
pub fn mass(text: &str, scenario: &Scenario) -> Result<f64, Error> {
    pure_number("to", text, scenario, "a mass", |_, _, physical| {
        Some(Dimension::Mass.parse(text).ok()? / physical.mass(scenario.case.n))
    })
}

/// Over the case's own temperature or volume.
fn factor(name: &str, text: &str, along: Along, scenario: &Scenario) -> Result<f64, Error> {
    let Case { fluid, n, .. } = scenario.case;
    if let (Along::Temperature, Some(share)) = (along, share_of_critical(text)?) {
        let factor = Some(share * fluid.coldness()).filter(|&factor| factor > 0.0);
        return factor.ok_or_else(|| without_critical(share, fluid.substance));
    }
    match along {
        Along::Temperature => pure_number(
            name,
            text,
            scenario,
            "a sound speed, or for a known gas a temperature above 0 K",
            |_, _, physical| match Dimension::Speed.parse(text) {
                Ok(speed) => Some((speed / physical.sound_speed()).powi(2)),
                Err(_) => {
                    Some(Dimension::Temperature.parse(text).ok()? / physical.known_temperature()?)
                }
            },
        ),
        Along::Volume => {
            let choices = "a volume such as 1e9km3, a radius or a mean density";
            pure_number(name, text, scenario, choices, |value, unit, physical| {
                let volume = Unit::parse(unit).filter(|unit| unit.powers == VOLUME);
                let radius = || Dimension::Length.parse(text).ok();
                let density = || {
                    GivenDensity::parse(text)
                        .ok()?
                        .in_si(physical.gas.counted())
                        .ok()
                };
                volume
                    .map(|unit| value * unit.in_si() / physical.volume(n))
                    .or_else(|| Some((radius()? / physical.radius(n)).powi(3)))
                    .or_else(|| Some(physical.density / density()?))
            })
        }
    }
}

/// An error that speaks of pure numbers, with the values in units that they stand for.
pub fn with_given(error: Error, given: &[(&str, Option<&str>)]) -> Error {
    let in_units = given.iter().filter_map(|&(name, text)| {
        let (_, unit) = number_and_unit(text?).ok()?;
        (!unit.is_empty()).then_some(format!("--{name} {}", quoted(text?)))
    });
    match (error, in_units.collect::<Vec<_>>().join(" ")) {
        (Error::Input(message), given) if !given.is_empty() => {
            Error::Input(format!("{given}: as a pure number, {message}"))
        }
        (error, _) => error,
    }
}

/// `--from` and `--to`, as they were typed. In units, they are other factors for each sphere.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct PathEnds {
    pub from: Option<String>,
    pub to: Option<String>,
}

impl PathEnds {
    pub fn named(&self) -> [(&'static str, Option<&str>); 2] {
        [("from", self.from.as_deref()), ("to", self.to.as_deref())]
    }

    pub fn factors(&self, along: Along, sphere: &Scenario) -> Result<[Option<f64>; 2], Error> {
        let [from, to] = self.named().map(|(name, text)| {
            text.map(|text| factor(name, text, along, sphere))
                .transpose()
        });
        let mut ends = [from?, to?];
        let are_densities = self
            .named()
            .iter()
            .all(|(_, text)| text.is_some_and(is_density));
        if are_densities && ends[0] > ends[1] {
            ends.reverse();
        }
        Ok(ends)
    }
}

/// Whether a value is a density, which falls as the volume rises.
fn is_density(text: &str) -> bool {
    number_and_unit(text).is_ok_and(|(_, unit)| !unit.is_empty())
        && GivenDensity::parse(text).is_ok()
}
