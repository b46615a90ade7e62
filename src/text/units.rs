//! Physical quantities as people type them: `4.5 K`, `60km`, `1e-3 g/cm3`.

use super::compound_unit::{CompoundUnit, MOLAR_DENSITY, PARSEC, PRESSURE, Powers, SOLAR_MASS};
use super::number::{self, quoted};
use super::spelling::ordinary_digit;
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
}

#[derive(Clone, Copy)]
struct Unit {
    /// The symbol, then any aliases.
    symbols: &'static [&'static str],
    in_si: f64,
    zero: f64,
}

const fn unit(symbols: &'static [&'static str], in_si: f64) -> Unit {
    Unit {
        symbols,
        in_si,
        zero: 0.0,
    }
}

const ELECTRONVOLT: f64 = 1.602_176_634e-19 / 1.380_649e-23;

const TEMPERATURE: &[Unit] = &[
    unit(&["K", "kelvin", "\u{212a}"], 1.0),
    unit(&["mK"], 1e-3),
    Unit {
        symbols: &["C", "degC", "celsius", "℃"],
        in_si: 1.0,
        zero: 273.15,
    },
    unit(&["eV"], ELECTRONVOLT),
    unit(&["keV"], 1e3 * ELECTRONVOLT),
    unit(&["MeV"], 1e6 * ELECTRONVOLT),
];

// The Sun, the Earth and Jupiter have the IAU's nominal sizes, with G from CODATA 2018.
const LENGTH: &[Unit] = &[
    unit(&["m"], 1.0),
    unit(&["cm"], 1e-2),
    unit(&["km"], 1e3),
    unit(&["Rearth", "earthRad", "R⊕"], 6.3781e6),
    unit(&["Rjup", "Rjupiter", "jupiterRad", "R♃"], 7.1492e7),
    unit(&["Rsun", "Rsol", "solRad", "R☉", "R⊙"], 6.957e8),
    unit(&["au"], 1.495_978_707e11),
    unit(&["ly", "lyr"], 9.460_730_472_580_8e15),
    unit(&["pc"], PARSEC),
    unit(&["kpc"], 1e3 * PARSEC),
];

const MASS: &[Unit] = &[
    unit(&["kg"], 1.0),
    unit(&["g"], 1e-3),
    unit(&["t"], 1e3),
    unit(&["Mearth", "earthMass", "M⊕"], 5.972_167_9e24),
    unit(&["Mjup", "Mjupiter", "jupiterMass", "M♃"], 1.898_124_6e27),
    unit(&["Msun", "Msol", "solMass", "M☉", "M⊙"], SOLAR_MASS),
];

const DENSITY: &[Unit] = &[
    unit(&["kg/m3", "kgm-3"], 1.0),
    unit(&["g/cm3", "gcm-3", "g/cc", "g/mL", "kg/L"], 1e3),
    unit(&["g/L"], 1.0),
    unit(&["g/m3"], 1e-3),
];

const MOLAR_MASS: &[Unit] = &[
    unit(&["kg/mol"], 1.0),
    unit(&["g/mol", "kg/kmol", "u", "Da"], 1e-3),
];

const ATTRACTION: &[Unit] = &[
    unit(&["Pa m6/mol2", "J m3/mol2", "m6 Pa/mol2"], 1.0),
    unit(&["bar L2/mol2", "L2 bar/mol2"], 0.1),
    unit(&["atm L2/mol2", "L2 atm/mol2"], 0.101_325),
];

const COVOLUME: &[Unit] = &[
    unit(&["m3/mol"], 1.0),
    unit(&["L/mol", "dm3/mol"], 1e-3),
    unit(&["cm3/mol", "mL/mol"], 1e-6),
];

const PRESSURES: &[Unit] = &[
    unit(&["Pa"], 1.0),
    unit(&["kPa"], 1e3),
    unit(&["MPa"], 1e6),
    unit(&["bar"], 1e5),
    unit(&["atm"], 101_325.0),
];
/// In kilograms: an electronvolt over c².
const ELECTRONVOLT_MASS: f64 = 1.602_176_634e-19 / (299_792_458.0 * 299_792_458.0);
const PARTICLE_MASS: &[Unit] = &[
    unit(&["kg"], 1.0),
    // CODATA 2018.
    unit(&["u", "Da", "amu"], 1.660_539_066_60e-27),
    unit(&["eV", "eV/c2"], ELECTRONVOLT_MASS),
    unit(&["keV", "keV/c2"], 1e3 * ELECTRONVOLT_MASS),
    unit(&["MeV", "MeV/c2"], 1e6 * ELECTRONVOLT_MASS),
    unit(&["GeV", "GeV/c2"], 1e9 * ELECTRONVOLT_MASS),
];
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
            Self::Attraction => "a",
            Self::Covolume => "b",
            Self::CriticalTemperature => "Tc",
            Self::CriticalPressure => "pc",
            Self::ParticleMass => "particle mass",
        }
    }

    /// The SI unit comes first.
    fn units(self) -> &'static [Unit] {
        match self {
            Self::Temperature | Self::CriticalTemperature => TEMPERATURE,
            Self::CriticalPressure => PRESSURES,
            Self::ParticleMass => PARTICLE_MASS,
            Self::Length => LENGTH,
            Self::Mass => MASS,
            Self::Density => DENSITY,
            Self::MolarMass => MOLAR_MASS,
            Self::Attraction => ATTRACTION,
            Self::Covolume => COVOLUME,
        }
    }

    /// `None` where no unit is built from others.
    fn powers(self) -> Option<Powers> {
        match self {
            Self::Temperature | Self::CriticalTemperature => None,
            Self::CriticalPressure => Some(PRESSURE),
            Self::Length => Some(Powers([1, 0, 0, 0])),
            Self::Mass | Self::ParticleMass => Some(Powers([0, 1, 0, 0])),
            Self::Density => Some(Powers([-3, 1, 0, 0])),
            Self::MolarMass => Some(Powers([0, 1, 0, -1])),
            Self::Attraction => Some(Powers([5, 1, -2, -2])),
            Self::Covolume => Some(Powers([3, 0, 0, -1])),
        }
    }

    pub fn choices(self) -> String {
        let molar = ["mol/L", "cm-3"]
            .into_iter()
            .filter(|_| self == Self::Density);
        self.units()
            .iter()
            .map(|unit| unit.symbols[0])
            .chain(molar)
            .collect::<Vec<_>>()
            .join(", ")
    }

    /// A value in SI units, as text that `parse` reads back exactly.
    pub fn write(self, value: f64) -> String {
        format!("{} {}", number::exact(value), self.units()[0].symbols[0])
    }

    /// The value in SI units. A bare number is in SI units, except for the constants of a gas,
    /// which handbooks never give so.
    pub fn parse(self, text: &str) -> Result<f64, Error> {
        let refuse = |reason: String| Error::Input(format!("{}: {reason}", self.name()));
        let (value, symbol) = number_and_unit(text).map_err(refuse)?;
        let bare_is_clear = value == 0.0
            || !matches!(
                self,
                Self::MolarMass | Self::Attraction | Self::Covolume | Self::ParticleMass
            );
        let unit = match (symbol, bare_is_clear) {
            ("", true) => self.units()[0],
            ("", false) => {
                return Err(refuse(format!(
                    "{} needs a unit: choose from {}",
                    quoted(text),
                    self.choices()
                )));
            }
            (symbol, _) => self.unit(symbol).ok_or_else(|| {
                refuse(format!(
                    "unknown unit {}: choose from {}",
                    quoted(symbol),
                    self.choices()
                ))
            })?,
        };
        self.check(converted(value, unit.in_si) + unit.zero)
    }

    fn unit(self, symbol: &str) -> Option<Unit> {
        let typed = plain(symbol);
        // Letter case is forgiven, except where it tells milli from mega.
        let matches = |known: &&str| {
            let prefixed = ["mK", "MeV", "MeV/c2", "MPa"].contains(known);
            plain(known).eq_ignore_ascii_case(&typed)
                && (!prefixed || known.chars().next() == typed.chars().next())
        };
        let listed = self
            .units()
            .iter()
            .find(|unit| unit.symbols.iter().any(matches))
            .copied();
        let compound = || {
            CompoundUnit::parse(symbol).filter(|compound| Some(compound.powers) == self.powers())
        };
        listed.or_else(|| Some(unit(&[], compound()?.in_si)))
    }

    pub fn check(self, value: f64) -> Result<f64, Error> {
        let may_vanish = matches!(self, Self::Attraction | Self::Covolume);
        if RANGE.contains(&value) || (may_vanish && value == 0.0) {
            return Ok(value);
        }
        let zero = if may_vanish { "0, or " } else { "" };
        let symbol = self.units()[0].symbols[0];
        Err(Error::out_of_range(
            self.name(),
            value,
            format!(
                "{zero}from {:e} to {:e} {symbol}",
                RANGE.start(),
                RANGE.end()
            ),
        ))
    }
}

/// A mean density as it was given. One in moles or particles needs the gas before it is a mass.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum GivenDensity {
    KilogramsPerCubicMetre(f64),
    MolesPerCubicMetre(f64),
}

impl GivenDensity {
    pub fn parse(text: &str) -> Result<Self, Error> {
        let in_moles = || {
            let (value, symbol) = number_and_unit(text).ok()?;
            let unit = CompoundUnit::parse(symbol).filter(|unit| unit.powers == MOLAR_DENSITY)?;
            Some(Self::MolesPerCubicMetre(value * unit.in_si))
        };
        in_moles().map_or_else(
            || {
                Dimension::Density
                    .parse(text)
                    .map(Self::KilogramsPerCubicMetre)
            },
            Ok,
        )
    }

    /// In kg/m³, for a molar mass in kg/mol.
    pub fn in_si(self, molar_mass: f64) -> Result<f64, Error> {
        match self {
            Self::KilogramsPerCubicMetre(density) => Ok(density),
            Self::MolesPerCubicMetre(moles) => {
                Dimension::Density.check(converted(moles, molar_mass))
            }
        }
    }
}

/// A change of unit that leaves a short decimal short, as 23.7 × 0.001 in binary does not.
pub fn converted(value: f64, factor: f64) -> f64 {
    if factor == 1.0 {
        value
    } else {
        number::rounded(value * factor, 15)
    }
}

pub fn number_and_unit(text: &str) -> Result<(f64, &str), String> {
    let text = text.trim();
    if let Some((exponent, symbol)) = power_of_ten(text) {
        return Ok((converted(1.0, 10f64.powi(exponent)), symbol.trim()));
    }
    let (digits, rest) = split(text);
    let value = number::parse(if digits.is_empty() { text } else { digits }, f64::INFINITY)?;
    match rest
        .trim_start()
        .strip_prefix(['×', 'x', '*', '·'])
        .and_then(power_of_ten)
    {
        Some((exponent, symbol)) => Ok((converted(value, 10f64.powi(exponent)), symbol.trim())),
        None => Ok((value, rest.trim())),
    }
}

/// The exponent of `10^30` or `10⁻³` at the start of a text, and the rest.
fn power_of_ten(text: &str) -> Option<(i32, &str)> {
    let after_ten = text.trim_start().strip_prefix("10")?;
    let raised = after_ten.trim_start_matches(['^', '*']);
    let rest = raised.trim_start_matches(|c| matches!(ordinary_digit(c), '0'..='9' | '-' | '+'));
    let exponent: String = raised[..raised.len() - rest.len()]
        .chars()
        .map(ordinary_digit)
        .collect();
    // In `100` and `10−3` nothing is raised.
    let is_raised = after_ten.starts_with(|c| "⁻⁰¹²³⁴⁵⁶⁷⁸⁹".contains(c));
    Some((exponent.parse().ok()?, rest)).filter(|_| is_raised || raised != after_ten)
}

/// The number and the unit. A letter is an exponent only before a digit, so `1eV` is one
/// electronvolt.
fn split(text: &str) -> (&str, &str) {
    let is_sign = |c: char| matches!(c, '+' | '-' | '−' | '–');
    let in_number = |(at, c): &(usize, char)| match c {
        'e' | 'E' | 'd' | 'D' => text[at + 1..]
            .trim_start_matches(is_sign)
            .starts_with(|c: char| c.is_ascii_digit()),
        _ => c.is_ascii_digit() || matches!(c, '.' | ',') || is_sign(*c),
    };
    text.split_at(
        text.char_indices()
            .find(|item| !in_number(item))
            .map_or(text.len(), |(at, _)| at),
    )
}

/// A unit's symbol without the typography that people vary.
fn plain(symbol: &str) -> String {
    let simplify = |c: char| match c {
        '^' | '*' | '·' | '.' | '_' | '°' | 'º' => None,
        c => (!c.is_whitespace()).then_some(ordinary_digit(c)),
    };
    symbol.chars().filter_map(simplify).collect()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::Dimension::*;
    use crate::testing::for_all;

    #[test]
    fn reads_quantities_as_people_type_them() {
        let cases = [
            (Temperature, "4.5 K", 4.5),
            (Temperature, "4,5k", 4.5),
            (Temperature, "−20 °C", 253.15),
            (Temperature, "1eV", 11604.518),
            (Length, "60km", 6e4),
            (Mass, "1 Msun", 1.98841e30),
            (Density, "1e-3 g/cm3", 1.0),
            (Density, "10 kg m⁻³", 10.0),
            (Density, "10 kg/m^3", 10.0),
            (Attraction, "1.355 L^2*bar/mol^2", 0.1355),
            (Covolume, "0.0237 L/mol", 2.37e-5),
            (Temperature, "20℃", 293.15),
            (Mass, "2 M⊙", 3.97682e30),
            (Mass, "2×10³⁰ kg", 2e30),
            (Length, "10^3km", 1e6),
            (Mass, "1.5 x 10^-3 g", 1.5e-6),
            (Attraction, "1.355 L2 bar mol-2", 0.1355),
            (Attraction, "135.5 kPa dm⁶ mol⁻²", 0.1355),
            // As astropy prints them.
            (Temperature, "20.0 deg_C", 293.15),
            (Mass, "1.0 solMass", 1.98841e30),
            (Mass, "1.0 earthMass", 5.972168e24),
            (Length, "1.0 solRad", 6.957e8),
            (Length, "1.0 AU", 1.495979e11),
            (Length, "1.0 lyr", 9.46073e15),
            (Density, "1.0 g / cm3", 1e3),
            (Density, "1.0 solMass / pc3", 6.767905e-20),
            (Attraction, "1.355 bar l2 / mol2", 0.1355),
            (Covolume, "32.0 cm3 / mol", 3.2e-5),
            (MolarMass, "4.0 g mol-1", 4e-3),
        ];
        for (dimension, text, value) in cases {
            assert!(
                (dimension.parse(text).unwrap() / value - 1.0).abs() < 1e-6,
                "{text}"
            );
        }
    }

    #[test]
    fn a_density_in_moles_or_particles_takes_the_molar_mass() {
        let of_hydrogen = |text| {
            super::GivenDensity::parse(text)
                .unwrap()
                .in_si(2e-3)
                .unwrap()
        };
        assert_eq!(of_hydrogen("5 mol/L"), 10.0);
        assert_eq!(of_hydrogen("10 kg/m3"), 10.0);
        for text in [
            "6.02214076e23 cm-3",
            "6.02214076e23 1 / cm3",
            "6.02214076e23/cm³",
        ] {
            assert!((of_hydrogen(text) / 2e3 - 1.0).abs() < 1e-14, "{text}");
        }
    }

    #[test]
    fn says_what_is_wrong() {
        let message =
            |dimension: super::Dimension, text| dimension.parse(text).unwrap_err().to_string();
        assert_eq!(
            message(Mass, "3 stone"),
            "mass: unknown unit 'stone': choose from kg, g, t, Mearth, Mjup, Msun"
        );
        assert!(message(Temperature, "1 meV").contains("unknown unit"));
        assert!(message(Temperature, "1 MK").contains("unknown unit"));
        assert!(message(Temperature, "1,500 K").contains("ambiguous"));
        assert!(message(Attraction, "1 L2 bar mol-1").contains("unknown unit"));
        assert!(message(Mass, "2x100 kg").contains("unknown unit"));
        assert!(message(MolarMass, "4").contains("needs a unit"));
        assert!(message(Length, "-2 km").starts_with("radius = -2000 is out of range"));
    }

    #[test]
    fn any_text_gives_a_positive_value_or_a_message() {
        for_all(2000, "[-−0-9.,eEd]{0,8} ?(K|eV|°C|\\PC{0,6})", |text| {
            prop_assert!(Temperature.parse(&text).map_or_else(
                |error| error.to_string().contains("temperature"),
                |value| value > 0.0
            ));
            Ok(())
        });
    }

    #[test]
    fn what_is_written_reads_back() {
        for_all(2000, -59.0..59.0f64, |exponent| {
            let value = 10f64.powf(exponent);
            for dimension in [
                Temperature,
                Length,
                Mass,
                Density,
                MolarMass,
                Attraction,
                Covolume,
            ] {
                prop_assert_eq!(dimension.parse(&dimension.write(value)), Ok(value));
            }
            Ok(())
        });
    }
}
