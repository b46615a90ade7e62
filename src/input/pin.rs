//! A pinned case in one word: MODEL:ALPHA:BETA:N, or MODEL:GAS:TEMPERATURE:DENSITY:N. What else a
//! model needs follows its name, as in `pr=0.344` and `formula=-ln(1 - y)`. A GAS is a name or
//! constants, or both, as in `molar_mass=3u,Tc=3.3K,pc=1.15bar`. A sound speed can stand for the
//! TEMPERATURE, and the GAS may then be empty. `@plummer,MASS,RADIUS` adds a background, and a final
//! `#2` picks an equilibrium.

use std::str::FromStr;

use super::given::GivenGas;
use super::key::{Group, Key};
use super::partial_case::{Need, PartialCase};
use crate::error::Error;
use crate::fluid::formula::Formula;
use crate::fluid::gas::Gas;
use crate::fluid::{Model, Substance, Values};
use crate::stated::scenario::{Pinned, Scenario};
use crate::text::choice::pick;
use crate::text::number::{exact, quoted};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pin(Pinned);

impl Pin {
    /// One that names no gas is of the same gas as the case, if that can have its α and β.
    pub fn beside(&self, own: &Scenario) -> Pinned {
        let Pinned { scenario, .. } = self.0;
        match scenario.physical {
            Some(_) => self.0,
            None => Pinned {
                scenario: Scenario {
                    background: None,
                    ..own.in_its_box()
                }
                .with_case(scenario.case),
                ..self.0
            },
        }
    }
}

/// The index of the equilibrium with this number.
fn index_of(number: &str) -> Result<usize, Error> {
    let index = number
        .parse::<usize>()
        .ok()
        .and_then(|own| own.checked_sub(1));
    index.ok_or_else(|| {
        Error::Input(format!(
            "{} after '#' must be the number of an equilibrium, from 1 up",
            quoted(number)
        ))
    })
}

impl FromStr for Pin {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (text, equilibrium) = match text.rsplit_once('#') {
            Some((case, number)) => (case, Some(index_of(number)?)),
            None => (text, None),
        };
        let (text, background) = text.split_once('@').unwrap_or((text, ""));
        let keys = match text.split(':').count() {
            4 => vec![Key::Model, Key::Alpha, Key::Beta, Key::N],
            5 => vec![Key::Model, Key::Gas, Key::Temperature, Key::Density, Key::N],
            _ => {
                return Err(Error::Input(format!(
                    "{} is not MODEL:ALPHA:BETA:N, or MODEL:GAS:TEMPERATURE:DENSITY:N",
                    quoted(text)
                )));
            }
        };
        let mut partial = PartialCase::default();
        for (key, part) in keys.into_iter().zip(text.split(':')) {
            match key {
                Key::Model => set_substance(&mut partial, part)?,
                Key::Gas if part.is_empty() => {}
                Key::Gas => set_gas(&mut partial, part)?,
                Key::Temperature if Key::SoundSpeed.value(part).is_ok() => {
                    partial.set(Key::SoundSpeed, part)?
                }
                _ => partial.set(key, part)?,
            }
        }
        let of_background = Key::of_groups(&[Group::Background]).filter(|_| !background.is_empty());
        for (key, part) in of_background.zip(background.splitn(3, ',')) {
            partial.set(key, part)?;
        }
        Ok(Self(Pinned {
            scenario: partial.resolve_over(&PartialCase::default(), Need::Row)?,
            equilibrium,
        }))
    }
}

fn set_substance(partial: &mut PartialCase, text: &str) -> Result<(), Error> {
    let mut parts = text.split('=');
    let model: Model = parts.next().unwrap_or_default().parse()?;
    partial.set(Key::Model, model.name())?;
    // A formula has two forms, but only one is given.
    let most = if model == Model::Formula {
        1
    } else {
        usize::MAX
    };
    let mut parameters = model.description().parameters.iter().take(most);
    parts.try_for_each(|value| match parameters.next() {
        Some(parameter) if parameter.values == Values::Formulas => {
            let form = Formula::read(value, None)?.form();
            partial.set(Key::OfModel(form.parameter()), value)
        }
        Some(parameter) => partial.set(Key::OfModel(parameter), value),
        None => Err(Error::Input(format!(
            "the model {model} takes nothing more after '='"
        ))),
    })
}

fn set_gas(partial: &mut PartialCase, text: &str) -> Result<(), Error> {
    text.split(',').try_for_each(|entry| {
        let (name, value) = entry.split_once('=').unwrap_or((Key::Gas.name(), entry));
        let key = pick(
            "constant of a gas",
            name,
            Key::of_groups(&[Group::ListedGas, Group::OwnGas, Group::Particle])
                .chain([Key::CountedMass]),
            |key| key.entry().names.iter().copied(),
        )?;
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

/// The word that gives a pin back beside this case.
pub fn write(pinned: &Pinned, own: &Scenario) -> String {
    let pin = &pinned.scenario;
    let fluid = pin.case.fluid;
    let is_as_own = pin.physical == own.physical && pin.background.is_none();
    let middle = match pin.physical.filter(|_| !is_as_own) {
        Some(physical) => format!(
            "{}:{}:{}",
            written_gas(&physical.gas, fluid.substance),
            (physical.known_temperature())
                .map_or(Key::SoundSpeed.with(physical.sound_speed()).1, exact),
            exact(physical.density)
        ),
        None => format!("{}:{}", exact(fluid.alpha), exact(fluid.beta)),
    };
    let model: Vec<String> = PartialCase::entries_of(fluid.substance)
        .into_iter()
        .map(|(_, text)| text)
        .collect();
    let number = (pinned.equilibrium).map_or(String::new(), |index| format!("#{}", index + 1));
    let background = PartialCase::entries_of_background(pin)
        .into_iter()
        .zip(['@', ',', ',']);
    let background = String::from_iter(background.map(|((_, text), mark)| format!("{mark}{text}")));
    format!(
        "{}:{middle}:{}{background}{number}",
        model.join("="),
        exact(pin.case.n)
    )
}
