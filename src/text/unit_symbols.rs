//! The units that others are built from, and their prefixes.

use std::array::from_fn;
use std::ops::Mul;

// These four are exact in the SI.
/// Per mole.
pub const AVOGADRO: f64 = 6.022_140_76e23;
/// J/K.
pub const BOLTZMANN: f64 = 1.380_649e-23;
/// m/s.
pub const SPEED_OF_LIGHT: f64 = 299_792_458.0;
/// J.
const ELECTRONVOLT: f64 = 1.602_176_634e-19;
/// kg, CODATA 2018.
pub const ATOMIC_MASS: f64 = 1.660_539_066_60e-27;

/// The powers of the metre, the kilogram, the second, the mole and the kelvin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Powers(pub [i32; 5]);

pub const LENGTH: Powers = Powers([1, 0, 0, 0, 0]);
pub const VOLUME: Powers = Powers([3, 0, 0, 0, 0]);
pub const MASS: Powers = Powers([0, 1, 0, 0, 0]);
pub const TEMPERATURE: Powers = Powers([0, 0, 0, 0, 1]);
pub const PRESSURE: Powers = Powers([-1, 1, -2, 0, 0]);
/// As astronomers give a pressure, in K/cm³.
pub const PRESSURE_OVER_BOLTZMANN: Powers = Powers([-3, 0, 0, 0, 1]);
pub const DENSITY: Powers = Powers([-3, 1, 0, 0, 0]);
pub const ENERGY: Powers = Powers([2, 1, -2, 0, 0]);
pub const SPECIFIC_ENERGY: Powers = Powers([2, 0, -2, 0, 0]);
pub const SPEED: Powers = Powers([1, 0, -1, 0, 0]);
pub const NUMBER_DENSITY: Powers = Powers([-3, 0, 0, 0, 0]);
pub const MOLAR_DENSITY: Powers = Powers([-3, 0, 0, 1, 0]);

#[derive(Clone, Copy, Debug)]
pub struct Unit {
    /// Its size in SI units is `factor` times ten to the power `decade`. They are kept apart so
    /// that g/cm³ is exactly 1000.
    factor: f64,
    decade: i32,
    pub powers: Powers,
    /// Whether it is built on a unit for single particles, such as eV or u. Only those who write
    /// such a unit leave out c², k_B and "per particle".
    pub is_atomic: bool,
}

impl Unit {
    pub const ONE: Self = unit(1.0, 0, Powers([0; 5]));

    pub fn in_si(self) -> f64 {
        let written = format!("{}e{}", self.factor, self.decade);
        written.parse().unwrap_or(f64::NAN)
    }

    pub fn raised(self, exponent: i32) -> Self {
        Self {
            factor: self.factor.powi(exponent),
            decade: self.decade * exponent,
            powers: Powers(self.powers.0.map(|power| power * exponent)),
            ..self
        }
    }

    /// One of those that take none.
    pub fn without_prefix(symbol: &str) -> Option<Self> {
        among(WITHOUT_PREFIXES, symbol)
    }

    /// A symbol, or a prefix and a symbol. Letter case counts, since it tells milli from mega.
    pub fn named(symbol: &str) -> Option<Self> {
        let prefixed = |&(prefix, decade): &(&str, i32)| {
            let bare = among(WITH_PREFIXES, symbol.strip_prefix(prefix)?)?;
            Some(
                bare * Self {
                    decade,
                    ..Self::ONE
                },
            )
        };
        among(WITHOUT_PREFIXES, symbol)
            .or_else(|| among(WITH_PREFIXES, symbol))
            .or_else(|| PREFIXES.iter().find_map(prefixed))
    }
}

fn among(table: &[(&[&str], Unit)], symbol: &str) -> Option<Unit> {
    let (_, unit) = table.iter().find(|(names, _)| names.contains(&symbol))?;
    Some(*unit)
}

impl Mul for Unit {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self {
            factor: self.factor * other.factor,
            decade: self.decade + other.decade,
            powers: Powers(from_fn(|base| self.powers.0[base] + other.powers.0[base])),
            is_atomic: self.is_atomic || other.is_atomic,
        }
    }
}

const fn unit(factor: f64, decade: i32, powers: Powers) -> Unit {
    Unit {
        factor,
        decade,
        powers,
        is_atomic: false,
    }
}

const fn atomic(factor: f64, powers: Powers) -> Unit {
    Unit {
        is_atomic: true,
        ..unit(factor, 0, powers)
    }
}

/// Micro is written as its own sign, as the Greek letter, or as u.
#[rustfmt::skip]
const PREFIXES: &[(&str, i32)] = &[
    ("y", -24), ("z", -21), ("a", -18), ("f", -15), ("p", -12), ("n", -9),
    ("µ", -6), ("μ", -6), ("u", -6), ("m", -3), ("c", -2), ("d", -1),
    ("h", 2), ("k", 3), ("M", 6), ("G", 9), ("T", 12), ("P", 15), ("E", 18), ("Z", 21), ("Y", 24),
    ("femto", -15), ("pico", -12), ("nano", -9), ("micro", -6), ("milli", -3), ("centi", -2),
    ("kilo", 3), ("mega", 6), ("giga", 9),
];

#[rustfmt::skip]
const WITH_PREFIXES: &[(&[&str], Unit)] = &[
    (&["m", "metre", "metres", "meter", "meters"], unit(1.0, 0, LENGTH)),
    // The IAU's 648000/π astronomical units.
    (&["pc", "parsec", "parsecs"], unit(3.085_677_581_491_367e16, 0, LENGTH)),
    (&["ly", "lyr"], unit(9.460_730_472_580_8e15, 0, LENGTH)),
    (&["L", "l", "ℓ", "litre", "litres", "liter", "liters"], unit(1.0, -3, VOLUME)),
    (&["g", "gram", "grams"], unit(1.0, -3, MASS)),
    (&["Da", "dalton"], atomic(ATOMIC_MASS, MASS)),
    (&["s"], unit(1.0, 0, Powers([0, 0, 1, 0, 0]))),
    (&["mol", "mole"], unit(1.0, 0, Powers([0, 0, 0, 1, 0]))),
    (&["K", "kelvin", "\u{212a}"], unit(1.0, 0, TEMPERATURE)),
    (&["N"], unit(1.0, 0, Powers([1, 1, -2, 0, 0]))),
    (&["Pa", "pascal"], unit(1.0, 0, PRESSURE)),
    (&["bar"], unit(1.0, 5, PRESSURE)),
    (&["J", "joule"], unit(1.0, 0, ENERGY)),
    (&["eV"], atomic(ELECTRONVOLT, ENERGY)),
];

/// With a prefix some of these would be misread: ft is no femtotonne. The Sun, the Earth and Jupiter
/// have the IAU's nominal sizes. G and the particles' masses are from CODATA 2018.
#[rustfmt::skip]
const WITHOUT_PREFIXES: &[(&[&str], Unit)] = &[
    (&["Rearth", "earthRad", "R⊕"], unit(6.3781e6, 0, LENGTH)),
    (&["Rjup", "Rjupiter", "jupiterRad", "R♃"], unit(7.1492e7, 0, LENGTH)),
    (&["Rsun", "Rsol", "solRad", "R☉", "R⊙"], unit(6.957e8, 0, LENGTH)),
    (&["au", "AU"], unit(1.495_978_707e11, 0, LENGTH)),
    (&["cc"], unit(1.0, -6, VOLUME)),
    (&["t"], unit(1.0, 3, MASS)),
    (&["Mearth", "earthMass", "M⊕"], unit(5.972_167_9e24, 0, MASS)),
    (&["Mjup", "Mjupiter", "jupiterMass", "M♃"], unit(1.898_124_6e27, 0, MASS)),
    (&["Msun", "Msol", "solMass", "M☉", "M⊙"], unit(1.988_409_87e30, 0, MASS)),
    (&["u", "amu"], atomic(ATOMIC_MASS, MASS)),
    (&["me"], atomic(9.109_383_701_5e-31, MASS)),
    (&["mp"], atomic(1.672_621_923_69e-27, MASS)),
    (&["mn"], atomic(1.674_927_498_04e-27, MASS)),
    // The atom ¹H.
    (&["mH"], atomic(1.007_825_032 * ATOMIC_MASS, MASS)),
    (&["atm"], unit(101_325.0, 0, PRESSURE)),
    (&["dyn"], unit(1.0, -5, Powers([1, 1, -2, 0, 0]))),
    (&["erg"], unit(1.0, -7, ENERGY)),
    (&["c"], unit(SPEED_OF_LIGHT, 0, SPEED)),
    (&["kB"], unit(BOLTZMANN, 0, Powers([2, 1, -2, 0, -1]))),
];

/// The other symbols of a unit that takes no prefix, and the name of one that does.
pub fn synonyms(symbol: &str) -> &'static [&'static str] {
    let mut all = WITHOUT_PREFIXES.iter().chain(WITH_PREFIXES);
    all.find(|(names, _)| names.contains(&symbol))
        .map_or(&[], |(names, _)| names)
}
