//! A pinned case in one word: MODEL:ALPHA:BETA:N, or MODEL:GAS:TEMPERATURE:DENSITY:N. What else a
//! model needs follows its name, as in `pr=0.344` and `formula=-ln(1 - y)`. A GAS is a name or
//! constants, or both, as in `molar_mass=3u,Tc=3.3K,pc=1.15bar`.

use std::str::FromStr;

use super::given_gas::GivenGas;
use super::key::Key;
use super::partial_case::{Need, PartialCase};
use crate::error::Error;
use crate::fluid::gas::Gas;
use crate::fluid::{Extra, Model, Substance};
use crate::sphere::physical::Scenario;
use crate::text::choice::pick;
use crate::text::number::{exact, quoted};
use crate::text::units::Dimension;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pin(Scenario);

impl Pin {
    /// One that names no gas is of the same gas as the case, if that can have its α and β.
    pub fn beside(&self, own: &Scenario) -> Scenario {
        match self.0.physical {
            Some(_) => self.0,
            None => own.with_case(self.0.case),
        }
    }
}

impl FromStr for Pin {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let [temperature, density] =
            [Dimension::Temperature, Dimension::Density].map(Key::Quantity);
        let keys = match text.split(':').count() {
            4 => vec![Key::Model, Key::Alpha, Key::Beta, Key::N],
            5 => vec![Key::Model, Key::Gas, temperature, density, Key::N],
            _ => {
                return Err(Error::Input(format!(
                    "{} is not MODEL:ALPHA:BETA:N, or MODEL:GAS:TEMPERATURE:DENSITY:N",
                    quoted(text)
                )));
            }
        };
        let mut partial = PartialCase::default();
        for (key, part) in keys.into_iter().zip(text.split(':')) {
            match part.split_once('=').filter(|_| key == Key::Model) {
                Some((model, extra)) => {
                    partial.set(key, model)?;
                    partial.set(key_of_extra(model.parse()?)?, extra)?;
                }
                None if key == Key::Gas => set_gas(&mut partial, part)?,
                None => partial.set(key, part)?,
            }
        }
        partial
            .resolve_over(&PartialCase::default(), Need::Row)
            .map(Self)
    }
}

fn set_gas(partial: &mut PartialCase, text: &str) -> Result<(), Error> {
    text.split(',').try_for_each(|entry| {
        let (name, value) = entry.split_once('=').unwrap_or((Key::Gas.name(), entry));
        let key = pick("constant of a gas", name, GivenGas::KEYS, |key| {
            key.spellings().iter().copied()
        })?;
        partial.set(key, value)
    })
}

fn written_gas(gas: &Gas, substance: Substance) -> String {
    let entry = |(key, value): (Key, String)| match key {
        Key::Gas => value,
        _ => format!("{}={value}", key.name()),
    };
    let entries = GivenGas::entries(gas, substance).into_iter().map(entry);
    entries.collect::<Vec<_>>().join(",")
}

fn key_of_extra(model: Model) -> Result<Key, Error> {
    match model.description().extra {
        Some(Extra::Acentric { .. }) => Ok(Key::Acentric),
        Some(Extra::Formula) => Ok(Key::Helmholtz),
        None => Err(Error::Input(format!(
            "the model {model} takes nothing after '='"
        ))),
    }
}

/// The word that gives a pin back beside this case.
pub fn write(pin: &Scenario, own: &Scenario) -> String {
    let fluid = pin.case.fluid;
    let middle = match pin.physical.filter(|_| pin.physical != own.physical) {
        Some(physical) => format!(
            "{}:{}:{}",
            written_gas(&physical.gas, fluid.substance),
            exact(physical.temperature),
            exact(physical.density)
        ),
        None => format!("{}:{}", exact(fluid.alpha), exact(fluid.beta)),
    };
    let model: Vec<String> = PartialCase::entries_of(fluid.substance)
        .into_iter()
        .map(|(_, text)| text)
        .collect();
    format!("{}:{middle}:{}", model.join("="), exact(pin.case.n))
}
