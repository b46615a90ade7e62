//! The gas and its temperature, from a temperature, a sound speed, or the size of the sphere.

use super::given::{GivenGas, GivenHeat};
use super::sizing::{Matter, of_shape, only_for_perfect_gas};
use crate::error::Error;
use crate::fluid::gas::MOLAR_GAS_CONSTANT;
use crate::fluid::{Fluid, Model, Substance};
use crate::stated::size::{Heat, Size};
use crate::text::units::Dimension;
use crate::text::units::shown::{Measured, ShownUnits};

impl GivenHeat {
    pub fn is_given(self) -> bool {
        self != Self::default()
    }

    /// For a known gas, either of the two says it all, and so replaces both of `lower`'s.
    pub fn over(self, lower: Self, gas: &GivenGas) -> Self {
        match self.is_given() && gas.is_known() {
            true => self,
            false => Self {
                temperature: self.temperature.or(lower.temperature),
                sound_speed: self.sound_speed.or(lower.sound_speed),
            },
        }
    }

    pub fn as_stated(self) -> Heat {
        match (self.temperature, self.sound_speed) {
            (Some(_), _) => Heat::Temperature,
            (None, Some(speed)) => Heat::SoundSpeed(speed),
            (None, None) => Heat::Follows,
        }
    }

    pub fn matter(
        self,
        mut gas: GivenGas,
        substance: Substance,
        size: &Size,
        units: ShownUnits,
    ) -> Result<Matter, Error> {
        if let (Some(temperature), Some(speed), false) =
            (self.temperature, self.sound_speed, gas.is_known())
        {
            gas.molar_mass = Some(MOLAR_GAS_CONSTANT * temperature / (speed * speed));
        }
        // At 1 K, until its temperature is known.
        let unit = Matter {
            gas: gas.resolve(substance, self.temperature.is_none())?,
            substance,
            temperature: 1.0,
            units,
        };
        let temperature = match (self.temperature, self.sound_speed, size.shape()) {
            (Some(temperature), ..) => temperature,
            (None, Some(speed), _) => speed * speed / unit.gas.specific_constant(),
            (None, None, Some(shape)) if size.gives_temperature() => {
                if substance.model != Model::Perfect {
                    return Err(only_for_perfect_gas(shape));
                }
                unit.n_of(size)? / of_shape(size, &Fluid::PERFECT)?.0.n()
            }
            _ => {
                return Err(Error::Input(
                    "missing the temperature, or a sound speed in its place".into(),
                ));
            }
        };
        let matter = Matter {
            temperature: Dimension::Temperature.check(temperature)?,
            ..unit
        };
        self.sound_speed
            .map_or(Ok(()), |speed| matter.check_speed(speed))?;
        Ok(matter)
    }
}

impl Matter {
    /// Of a sphere with two of its radius, mass and mean density.
    fn n_of(&self, size: &Size) -> Result<f64, Error> {
        let plain = Size {
            radius: size.radius,
            mass: size.mass,
            density: size.density,
            ..Size::default()
        };
        (self.sized(&plain, false)?.n)
            .ok_or_else(|| Error::Input("give two of radius, mass and density, not 1".into()))
    }

    fn check_speed(&self, given: f64) -> Result<(), Error> {
        /// The six digits of the speed that the refusal gives.
        const SAME: f64 = 1e-5;
        let own = self.at(1.0).sound_speed();
        if (given / own - 1.0).abs() <= SAME {
            return Ok(());
        }
        Err(Error::Input(format!(
            "sound speed = {} contradicts the temperature: at {} this gas has √(RT) = {}. Give only one of the two",
            self.amount(Measured::Speed, given),
            self.amount(Measured::Temperature, self.temperature),
            self.amount(Measured::Speed, own),
        )))
    }
}
