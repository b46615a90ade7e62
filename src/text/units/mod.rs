//! Physical quantities as people type them: `4.5 K`, `60km`, `1e-3 g/cm3`.

pub mod observed;
pub mod shown;
#[cfg(test)]
mod tests;

use super::number::{self, quoted};
use super::quantity::{converted, number_and_unit};
use super::spelling::ordinary_digit;
use super::unit_symbols::{
    ATOMIC_MASS, AVOGADRO, BOLTZMANN, DENSITY, ENERGY, LENGTH, MASS, MOLAR_DENSITY, NUMBER_DENSITY,
    PRESSURE, PRESSURE_OVER_BOLTZMANN, Powers, SPECIFIC_ENERGY, SPEED, SPEED_OF_LIGHT, TEMPERATURE,
    Unit, synonyms,
};
use crate::error::Error;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dimension {
    Temperature,
    Length,
    Mass,
    Density,
    MolarMass,
    /// The molar van der Waals constant a.
    Attraction,
    /// The molar van der Waals constant b.
    Covolume,
    CriticalTemperature,
    CriticalPressure,
    ParticleMass,
    /// At the wall. A stretched liquid's is negative.
    Pressure,
    Speed,
    /// From the centre of what is observed: a length, or an angle on the sky.
    Separation,
    ColumnDensity,
}

/// It alone has a zero of its own, so it is part of no other unit.
const CELSIUS: [&str; 4] = ["C", "degC", "celsius", "℃"];
const ZERO_CELSIUS: f64 = 273.15;
/// No product of accepted quantities overflows.
const RANGE: std::ops::RangeInclusive<f64> = 1e-60..=1e60;

impl Dimension {
    pub fn name(self) -> &'static str {
        match self {
            Self::Temperature => "temperature",
            Self::Length => "radius",
            Self::Mass => "mass",
            Self::Density => "density",
            Self::MolarMass => "molar mass",
            Self::Attraction => "a_vdW",
            Self::Covolume => "b_vdW",
            Self::CriticalTemperature => "Tc",
            Self::CriticalPressure => "pc",
            Self::ParticleMass => "particle mass",
            Self::Pressure => "wall pressure",
            Self::Speed => "sound speed",
            Self::Separation => "radius",
            Self::ColumnDensity => "column density",
        }
    }

    /// The units that it is usually given in, with the SI unit first. After each come other ways to
    /// write it.
    #[rustfmt::skip]
    fn usual_units(self) -> &'static [&'static [&'static str]] {
        match self {
            Self::Temperature | Self::CriticalTemperature => {
                &[&["K"], &["mK"], &CELSIUS, &["eV"], &["keV"], &["MeV"]]
            }
            Self::ColumnDensity => &[&["kg/m2"], &["g/cm2"], &["Msun/pc2"], &["cm-2"]],
            Self::Length | Self::Separation => &[
                &["m"], &["cm"], &["km"], &["Rearth"], &["Rjup"], &["Rsun"], &["au"], &["ly"],
                &["pc"], &["kpc"],
            ],
            Self::Mass => &[&["kg"], &["g"], &["t"], &["Mearth"], &["Mjup"], &["Msun"]],
            Self::Density => &[
                &["kg/m3", "kg m-3"], &["g/cm3", "g cm-3", "g/cc", "g/mL", "kg/L"], &["g/L"],
                &["g/m3"],
            ],
            Self::MolarMass => &[&["kg/mol"], &["g/mol", "kg/kmol"], &["u", "Da"], &["m_H"]],
            Self::ParticleMass => &[
                &["kg"], &["u", "Da"], &["eV", "eV/c2"], &["keV", "keV/c2"], &["MeV", "MeV/c2"],
                &["GeV", "GeV/c2"],
            ],
            Self::Attraction => &[
                &["Pa m6/mol2", "J m3/mol2", "m6 Pa/mol2"],
                &["bar L2/mol2", "L2 bar/mol2"],
                &["atm L2/mol2", "L2 atm/mol2"],
            ],
            Self::Covolume => &[&["m3/mol"], &["L/mol", "dm3/mol"], &["cm3/mol", "mL/mol"]],
            Self::CriticalPressure => &[&["Pa"], &["kPa"], &["MPa"], &["bar"], &["atm"]],
            Self::Pressure => &[
                &["Pa"], &["kPa"], &["MPa"], &["bar"], &["atm"], &["dyn/cm2"], &["K/cm3", "K cm-3"],
            ],
            Self::Speed => &[&["m/s", "m s-1"], &["km/s", "km s-1"], &["cm/s", "cm s-1"]],
        }
    }

    pub fn si_unit(self) -> &'static str {
        self.usual_units()[0][0]
    }

    fn powers(self) -> Powers {
        match self {
            Self::Temperature | Self::CriticalTemperature => TEMPERATURE,
            Self::CriticalPressure | Self::Pressure => PRESSURE,
            Self::Length | Self::Separation => LENGTH,
            Self::ColumnDensity => Powers([-2, 1, 0, 0, 0]),
            Self::Speed => SPEED,
            Self::Mass | Self::ParticleMass => MASS,
            Self::Density => DENSITY,
            Self::MolarMass => Powers([0, 1, 0, -1, 0]),
            Self::Attraction => Powers([5, 1, -2, -2, 0]),
            Self::Covolume => Powers([3, 0, 0, -1, 0]),
        }
    }

    /// Handbooks give a gas's constants in all sorts of units, so a bare number could be in any.
    fn needs_unit(self, value: f64) -> bool {
        /// Helium-3 has the lowest critical pressure, 114,000 Pa. In kPa, water's is only 22,064.
        const SURELY_PASCALS: f64 = 1e5;
        match self {
            Self::MolarMass | Self::ParticleMass | Self::Attraction | Self::Covolume => {
                value != 0.0
            }
            // An astronomer's bare speed would be in km/s, and a chemist's in m/s.
            Self::Pressure | Self::Speed => true,
            Self::CriticalPressure => value < SURELY_PASCALS,
            _ => false,
        }
    }

    pub fn choices(self) -> String {
        let molar = ["Msun/pc3", "mol/L", "cm-3"]
            .into_iter()
            .filter(|_| self == Self::Density);
        let angles = observed::USUAL_ANGLES
            .into_iter()
            .filter(|_| self == Self::Separation);
        self.usual_units()
            .iter()
            .map(|spellings| spellings[0])
            .chain(molar)
            .chain(angles)
            .collect::<Vec<_>>()
            .join(", ")
    }

    /// A value in SI units, as text that `parse` reads back exactly.
    pub fn write(self, value: f64) -> String {
        format!("{} {}", number::exact(value), self.si_unit())
    }

    /// The value in SI units. A bare number is in SI units, except for the constants of a gas.
    pub fn parse(self, text: &str) -> Result<f64, Error> {
        self.parse_as(self.name(), text)
    }

    /// The same, for an input with this name.
    pub fn parse_as(self, name: &str, text: &str) -> Result<f64, Error> {
        let refuse = |reason: String| Error::Input(format!("{name}: {reason}"));
        let choose = |fault: String| refuse(format!("{fault}: choose from {}", self.choices()));
        let (value, typed) = match number_and_unit(text) {
            Err(_) if self.is_of_particle(text.trim()) => (1.0, text.trim()),
            read => read.map_err(refuse)?,
        };
        let symbol = self.usual_spelling(typed).unwrap_or(typed);
        let in_si = match Unit::parse(symbol) {
            _ if symbol.is_empty() && self.needs_unit(value) => {
                return Err(choose(format!("{} needs a unit", quoted(text))));
            }
            _ if symbol.is_empty() => value,
            _ if CELSIUS.contains(&symbol) && self.powers() == TEMPERATURE => value + ZERO_CELSIUS,
            None => return Err(choose(format!("unknown unit {}", quoted(typed)))),
            Some(unit) => match self.size_of(unit) {
                Some(size) => converted(value, size),
                None => return Err(choose(format!("{} measures something else", quoted(typed)))),
            },
        };
        self.check_as(name, in_si)
    }

    /// A particle's name is its mass, and needs no 1 before it.
    fn is_of_particle(self, text: &str) -> bool {
        matches!(self, Self::MolarMass | Self::ParticleMass)
            && ["me", "mp", "mn", "mH"].contains(&text.replace('_', "").as_str())
    }

    /// Tells whether a value suits, and whether two are equal, before the gas is known.
    #[cfg(feature = "cli")]
    pub fn size_in_any_gas(self, text: &str) -> Option<f64> {
        /// Any would do that does not make a mole look like a kilogram or a gram.
        const MOLAR_MASS: f64 = 0.123;
        match self {
            Self::Density => GivenDensity::parse(text).ok()?.in_si(MOLAR_MASS).ok(),
            Self::Separation | Self::ColumnDensity => {
                let (value, symbol) = number_and_unit(text).ok()?;
                let unit = self.unit_size("", symbol).ok()?;
                Some(
                    value
                        * unit.size
                        * if unit.base == observed::Base::Si {
                            1.0
                        } else {
                            MOLAR_MASS
                        },
                )
            }
            _ => self.parse(text).ok(),
        }
    }

    #[cfg(feature = "cli")]
    pub fn is_usual(self, typed: &str) -> bool {
        self.usual_spelling(typed).is_some()
    }

    /// In a usual unit, spaces and letter case are forgiven, as in `KM` and `m_sun`. The case of a
    /// prefix m or M is not, since it tells milli from mega.
    fn usual_spelling(self, typed: &str) -> Option<&'static str> {
        let usual = self.usual_units().iter().copied().flatten();
        if let Some(exact) = usual.clone().find(|&&known| known == typed) {
            return Some(exact);
        }
        let typed = plain(typed);
        let is_meant = |known: &&str| {
            let case_counts = ["mK", "MeV", "MeV/c2", "MPa", "m_H"].contains(known);
            plain(known).eq_ignore_ascii_case(&typed)
                && (!case_counts || known.chars().next() == typed.chars().next())
        };
        usual
            .flat_map(|symbol| [symbol].into_iter().chain(synonyms(symbol)))
            .copied()
            .find(is_meant)
    }

    /// In SI units, if the unit measures this.
    fn size_of(self, unit: Unit) -> Option<f64> {
        /// A particle of 1 u has this molar mass, to 4 parts in 10¹⁰.
        const GRAM_PER_MOLE: f64 = 1e-3;
        let size = unit.in_si();
        let rest_mass = size / (SPEED_OF_LIGHT * SPEED_OF_LIGHT);
        match (self, unit.powers) {
            (_, powers) if powers == self.powers() => Some(size),
            (Self::Pressure, PRESSURE_OVER_BOLTZMANN) => Some(size * BOLTZMANN),
            _ if !unit.is_atomic => None,
            (Self::Temperature | Self::CriticalTemperature, ENERGY) => Some(size / BOLTZMANN),
            // An energy in a volume has the dimension of a pressure.
            (Self::ParticleMass, ENERGY) | (Self::Density, PRESSURE) => Some(rest_mass),
            (Self::MolarMass, ENERGY) => Some(rest_mass / ATOMIC_MASS * GRAM_PER_MOLE),
            (Self::MolarMass, MASS) => Some(size / ATOMIC_MASS * GRAM_PER_MOLE),
            _ => None,
        }
    }

    pub fn check(self, value: f64) -> Result<f64, Error> {
        self.check_as(self.name(), value)
    }

    fn check_as(self, name: &str, value: f64) -> Result<f64, Error> {
        let may_vanish = matches!(self, Self::Attraction | Self::Covolume | Self::Pressure);
        let size = if self == Self::Pressure {
            value.abs()
        } else {
            value
        };
        if RANGE.contains(&size) || (may_vanish && value == 0.0) {
            return Ok(value);
        }
        let zero = if may_vanish { "0, or " } else { "" };
        let symbol = self.si_unit();
        Err(Error::out_of_range(
            name,
            value,
            format!(
                "{zero}from {:e} to {:e} {symbol}",
                RANGE.start(),
                RANGE.end()
            ),
        ))
    }
}

/// A wall pressure as it was given.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum GivenPressure {
    /// Over the case's ρ̄RT.
    Pure(f64),
    Pascals(f64),
}

impl GivenPressure {
    pub fn parse(text: &str) -> Result<Self, Error> {
        match number_and_unit(text) {
            Ok((value, "")) => Ok(Self::Pure(value)),
            _ => Dimension::Pressure.parse(text).map(Self::Pascals),
        }
    }

    pub fn number(self) -> f64 {
        let (Self::Pure(value) | Self::Pascals(value)) = self;
        value
    }
}

/// A density at the wall as it was given.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum GivenWallDensity {
    /// Over the mean density.
    Pure(f64),
    Real(GivenDensity),
}

impl GivenWallDensity {
    pub fn parse(text: &str) -> Result<Self, Error> {
        match number_and_unit(text) {
            Ok((value, "")) => Ok(Self::Pure(value)),
            _ => GivenDensity::parse_as("wall density", text).map(Self::Real),
        }
    }
}

/// The total energy of an insulated sphere, as it was given.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum GivenEnergy {
    /// Over Gm²/a.
    Pure(f64),
    Joules(f64),
    JoulesPerKilogram(f64),
}

impl GivenEnergy {
    pub fn parse(text: &str) -> Result<Self, Error> {
        let refuse = |reason: String| Error::Input(format!("energy: {reason}"));
        let (value, symbol) = number_and_unit(text).map_err(refuse)?;
        match Unit::parse(symbol).map(|unit| (unit.powers, value * unit.in_si())) {
            _ if symbol.is_empty() => Ok(Self::Pure(value)),
            Some((ENERGY, joules)) => Ok(Self::Joules(joules)),
            Some((SPECIFIC_ENERGY, per_mass)) => Ok(Self::JoulesPerKilogram(per_mass)),
            _ => Err(refuse(format!(
                "{} must be a pure number, or in J, erg or J/kg",
                quoted(text)
            ))),
        }
    }

    pub fn has_unit(self) -> bool {
        !matches!(self, Self::Pure(_))
    }

    /// `write` gives the text of its number.
    pub fn written(self, write: impl Fn(f64) -> String) -> String {
        match self {
            Self::Pure(value) => write(value),
            Self::Joules(value) => format!("{} J", write(value)),
            Self::JoulesPerKilogram(value) => format!("{} J/kg", write(value)),
        }
    }
}

/// A density as it was given. One in moles or particles needs the gas before it is a mass.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum GivenDensity {
    KilogramsPerCubicMetre(f64),
    MolesPerCubicMetre(f64),
}

impl GivenDensity {
    pub fn parse(text: &str) -> Result<Self, Error> {
        Self::parse_as(Dimension::Density.name(), text)
    }

    /// The same, for an input with this name.
    pub fn parse_as(name: &str, text: &str) -> Result<Self, Error> {
        let in_moles = || {
            let (value, symbol) = number_and_unit(text).ok()?;
            let unit = Unit::parse(symbol)?;
            let size = match unit.powers {
                MOLAR_DENSITY => unit.in_si(),
                NUMBER_DENSITY => unit.in_si() / AVOGADRO,
                _ => return None,
            };
            Some(Self::MolesPerCubicMetre(value * size))
        };
        let in_mass = Dimension::Density.parse_as(name, text);
        in_mass
            .map(Self::KilogramsPerCubicMetre)
            .or_else(|error| in_moles().ok_or(error))
    }

    /// In kg/m³, if a mole of the particles that are counted has this mass.
    pub fn in_si(self, counted: f64) -> Result<f64, Error> {
        match self {
            Self::KilogramsPerCubicMetre(density) => Ok(density),
            Self::MolesPerCubicMetre(_) if counted.is_nan() => Err(Error::Input(
                "a density that counts particles needs their mass: give the molar mass or the counted mass".into(),
            )),
            Self::MolesPerCubicMetre(moles) => Dimension::Density.check(converted(moles, counted)),
        }
    }
}

/// A unit's symbol without the typography that people vary.
fn plain(symbol: &str) -> String {
    let simplify = |c: char| match c {
        '^' | '*' | '·' | '.' | '_' | '°' | 'º' => None,
        c => (!c.is_whitespace()).then_some(ordinary_digit(c)),
    };
    symbol.chars().filter_map(simplify).collect()
}
