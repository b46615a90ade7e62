//! A pinned case in one word: MODEL:ALPHA:BETA:N, or MODEL:GAS:TEMPERATURE:DENSITY:N.

use std::str::FromStr;

use super::partial_case::{Key, Need, PartialCase};
use crate::error::Error;
use crate::sphere::physical::Scenario;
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
            partial.set(key, part)?;
        }
        partial
            .resolve_over(&PartialCase::default(), Need::Row)
            .map(Self)
    }
}

/// The word that gives a pin back beside this case.
pub fn write(pin: &Scenario, own: &Scenario) -> String {
    let fluid = pin.case.fluid;
    let real = pin.physical.filter(|_| pin.physical != own.physical);
    let middle = match real.and_then(|physical| Some((physical.gas.name?, physical))) {
        Some((gas, physical)) => format!(
            "{gas}:{}:{}",
            exact(physical.temperature),
            exact(physical.density)
        ),
        None => format!("{}:{}", exact(fluid.alpha), exact(fluid.beta)),
    };
    format!("{}:{middle}:{}", fluid.model, exact(pin.case.n))
}
