//! The gas and its temperature, from a temperature, a sound speed, or the size of the sphere.

use super::given::{GivenGas, GivenHeat, GivenTemperature};
use super::sizing::{Matter, Sizing, of_shape, only_for_perfect_gas};
use crate::error::Error;
use crate::fluid::gas::{Gas, MOLAR_GAS_CONSTANT};
use crate::fluid::{Fluid, Model, Substance};
use crate::stated::physical::{Physical, RealBackground};
use crate::stated::size::{Heat, Size};
use crate::text::bound::Bound;
use crate::text::number::{brief, quoted};
use crate::text::quantity::number_and_unit;
use crate::text::units::shown::{Measured, ShownUnits};
use crate::text::units::{Dimension, GivenWallDensity};

/// The 0.9 of "0.9 Tc", or the 1 of "Tc". `None` if the text is in any other unit.
pub fn share_of_critical(text: &str) -> Result<Option<f64>, Error> {
    let (share, unit) = number_and_unit(text).unwrap_or((1.0, text.trim()));
    match unit.replace('_', "").eq_ignore_ascii_case("Tc") {
        true if share > 0.0 => Ok(Some(share)),
        true => Err(Error::Input(format!(
            "temperature: {} must be more than 0",
            quoted(text)
        ))),
        false => Ok(None),
    }
}

impl GivenTemperature {
    pub fn parse(text: &str) -> Result<Self, Error> {
        Ok(match share_of_critical(text)? {
            Some(share) => Self::Critical(share),
            None => Self::Kelvins(Dimension::Temperature.parse_as("temperature", text)?),
        })
    }

    pub fn in_kelvins(self, gas: &Gas, substance: Substance) -> Result<f64, Error> {
        match (self, gas.critical_temperature(substance)) {
            (Self::Kelvins(kelvins), _) => Ok(kelvins),
            (Self::Critical(share), Some(critical)) => Ok(share * critical),
            (Self::Critical(share), None) => Err(without_critical(share, substance)),
        }
    }
}

pub fn without_critical(share: f64, substance: Substance) -> Error {
    Error::Input(format!(
        "{} Tc is no temperature here, since this fluid ({}) has no critical point",
        brief(share, 8),
        substance.model.title()
    ))
}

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
        background: Option<RealBackground>,
        size: &Size,
        units: ShownUnits,
    ) -> Result<Matter, Error> {
        if let (Some(GivenTemperature::Kelvins(temperature)), Some(speed), false) =
            (self.temperature, self.sound_speed, gas.is_known())
        {
            gas.molar_mass = Some(MOLAR_GAS_CONSTANT * temperature / (speed * speed));
        }
        // At 1 K, until its temperature is known.
        let unit = Matter {
            gas: gas.resolve(substance, self.temperature.is_none())?,
            substance,
            temperature: 1.0,
            background,
            units,
        };
        let temperature = match (self.temperature, self.sound_speed, size.shape()) {
            (Some(temperature), ..) => temperature.in_kelvins(&unit.gas, substance)?,
            (None, Some(speed), _) => speed * speed / unit.gas.specific_constant(),
            (None, None, Some(shape)) if size.gives_temperature() => {
                if substance.model != Model::Perfect {
                    return Err(only_for_perfect_gas(shape));
                }
                unit.sphere_of(size)?.0 / of_shape(size, &Fluid::PERFECT)?.0.n()
            }
            _ if size.wall_density.is_some() => unit.any_temperature(size)?,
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
    /// The N and the mean density of a sphere with two of its radius, mass and mean density.
    fn sphere_of(&self, size: &Size) -> Result<(f64, Physical), Error> {
        let plain = Size {
            radius: size.radius,
            mass: size.mass,
            density: size.density,
            ..Size::default()
        };
        let Sizing { n, physical, .. } = self.sized(&plain, false)?;
        let lack = || Error::Input("give two of radius, mass and density, not 1".into());
        Ok((n.ok_or_else(lack)?, physical))
    }

    /// A sphere that finds its own temperature needs one only as a unit. This one gives N = 1, or is
    /// the nearest that is well inside the accepted range.
    fn any_temperature(&self, size: &Size) -> Result<f64, Error> {
        let (n, physical) = self.sphere_of(size)?;
        let critical = self.gas.critical_temperature(self.substance);
        // In a deep background, it makes φ fall by 1 instead.
        let depth = (self.background).map_or(0.0, |own| own.around(&physical, n).depth(1.0));
        let temperature =
            (n * depth.max(1.0) * self.temperature).max(2.0 * critical.unwrap_or(0.0));
        if !self.substance.model.is_degenerate() {
            return Ok(temperature);
        }
        let description = self.substance.model.description();
        let with_beta = |beta: f64| {
            let excess = physical.beta(self.substance) / beta;
            self.temperature * excess.powf(description.size.exponent().recip())
        };
        let [coldest, hottest] = [
            0.1 * description.most_beta,
            10.0 * description.size.least_beta(),
        ]
        .map(with_beta);
        Ok(temperature.clamp(coldest, hottest))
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

/// Over the mean density, if one is given.
pub fn wall_density(
    size: &Size,
    physical: Option<Physical>,
    units: ShownUnits,
) -> Result<Option<f64>, Error> {
    /// A thinner wall is near underflow. A denser one tells the temperature to fewer than six digits.
    const SHARES: [f64; 2] = [1e-250, 0.999_999];

    let share = match (size.wall_density, physical) {
        (Some(GivenWallDensity::Real(given)), Some(real)) => {
            given.in_si(real.gas.counted())? / real.density
        }
        (Some(GivenWallDensity::Pure(share)), None) => share,
        (Some(GivenWallDensity::Pure(value)), Some(_)) => {
            return Err(Error::Input(format!(
                "wall density: '{}' needs a unit, since the case is in real units: choose from {}",
                brief(value, 15),
                Dimension::Density.choices()
            )));
        }
        _ => return Ok(None),
    };
    if (SHARES[0]..=SHARES[1]).contains(&share) {
        return Ok(Some(share));
    }
    let unit = units.of(Measured::Density);
    let bound = |side: Bound, share: f64| match physical {
        Some(real) => unit.bound(share * real.density, real.gas.counted(), side),
        None => brief(share, 6),
    };
    Err(Error::Input(format!(
        "wall density = {} is out of range: it must be {}",
        physical.map_or(brief(share, 8), |real| unit.amount(
            share * real.density,
            real.gas.counted(),
            6
        )),
        match share < SHARES[0] {
            true => format!("at least {}", bound(Bound::Least, SHARES[0])),
            false => format!(
                "at most {}, since at any temperature gravity leaves the wall thinner than the mean density",
                bound(Bound::Most, SHARES[1])
            ),
        }
    )))
}
