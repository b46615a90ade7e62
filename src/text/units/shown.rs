//! The units in which answers are shown to people. Data is always in SI units.

use std::fmt;
use std::str::FromStr;
use std::sync::LazyLock;

use super::{CELSIUS, Dimension, ZERO_CELSIUS, plain};
use crate::error::Error;
use crate::text::bound::Bound;
use crate::text::number::{brief, quoted};
use crate::text::quantity::number_and_unit;
use crate::text::unit_symbols::{
    AVOGADRO, BOLTZMANN, ENERGY, PRESSURE_OVER_BOLTZMANN, SPEED_OF_LIGHT, Unit,
};

/// What `--units cgs` stands for.
const CGS: &str = "K,cm,g,g/cm3,dyn/cm2,cm3,g/cm2,cm/s,s,erg,erg/g,erg/g/K,cm3/g,cm/s2";

/// Julian, in seconds.
const YEAR: f64 = 365.25 * 86_400.0;
/// No input is a time, and in a catalogue's units an h or a d means something else. So only answers have these.
const LONG_TIMES: [(&str, f64); 7] = [
    ("min", 60.0),
    ("h", 3600.0),
    ("d", 86_400.0),
    ("yr", YEAR),
    ("kyr", 1e3 * YEAR),
    ("Myr", 1e6 * YEAR),
    ("Gyr", 1e9 * YEAR),
];

/// What a unit measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measured {
    Temperature,
    Length,
    Mass,
    Density,
    Pressure,
    Volume,
    ColumnDensity,
    Speed,
    Time,
    Energy,
    SpecificEnergy,
    SpecificEntropy,
    SpecificVolume,
    Acceleration,
}

impl Measured {
    const ALL: [Self; 14] = [
        Self::Temperature,
        Self::Length,
        Self::Mass,
        Self::Density,
        Self::Pressure,
        Self::Volume,
        Self::ColumnDensity,
        Self::Speed,
        Self::Time,
        Self::Energy,
        Self::SpecificEnergy,
        Self::SpecificEntropy,
        Self::SpecificVolume,
        Self::Acceleration,
    ];

    /// The SI unit comes first.
    #[rustfmt::skip]
    fn symbols(self) -> &'static [&'static str] {
        match self {
            Self::Temperature => &["K", "°C", "mK", "µK", "nK", "eV", "keV", "MeV"],
            Self::Length => &["m", "cm", "km", "R⊕", "R♃", "R☉", "AU", "ly", "pc", "kpc", "Mpc"],
            Self::Mass => &["kg", "g", "t", "M⊕", "M♃", "M☉"],
            Self::Density => &[
                "kg/m³", "g/cm³", "g/L", "g/m³", "mol/L", "mol/m³", "cm⁻³", "m⁻³", "M☉/pc³", "M☉/kpc³",
                "GeV/cm³",
            ],
            Self::Pressure => &["Pa", "kPa", "MPa", "GPa", "mbar", "bar", "atm", "dyn/cm²", "K/cm³"],
            Self::Volume => &["m³", "cm³", "km³", "R⊕³", "R♃³", "R☉³", "AU³", "ly³", "pc³", "kpc³", "Mpc³"],
            Self::ColumnDensity => &["kg/m²", "g/cm²", "mol/m²", "cm⁻²", "m⁻²", "M☉/pc²", "M☉/kpc²"],
            Self::Speed => &["m/s", "km/s", "cm/s"],
            Self::Time => &["s", "ms", "min", "h", "d", "yr", "kyr", "Myr", "Gyr"],
            Self::Energy => &["J", "erg"],
            Self::SpecificEnergy => &["J/kg", "erg/g"],
            Self::SpecificEntropy => &["J/kg/K", "erg/g/K"],
            Self::SpecificVolume => &["m³/kg", "cm³/g"],
            Self::Acceleration => &["m/s²", "cm/s²"],
        }
    }

    /// Those that people choose a unit for, each with its name and the symbols of its units.
    pub fn choices() -> [(&'static str, &'static [&'static str]); 8] {
        [
            ("Pressure", Self::Pressure),
            ("Mass", Self::Mass),
            ("Length", Self::Length),
            ("Density", Self::Density),
            ("Temperature", Self::Temperature),
            ("Column density", Self::ColumnDensity),
            ("Speed", Self::Speed),
            ("Time", Self::Time),
        ]
        .map(|(name, measured)| (name, measured.symbols()))
    }

    pub fn with_si_unit(symbol: &str) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|each| each.symbols()[0] == symbol)
    }

    pub fn of_input(dimension: Dimension) -> Option<Self> {
        match dimension {
            Dimension::Temperature => Some(Self::Temperature),
            Dimension::Length => Some(Self::Length),
            Dimension::Mass => Some(Self::Mass),
            Dimension::Density => Some(Self::Density),
            Dimension::Pressure => Some(Self::Pressure),
            Dimension::Speed => Some(Self::Speed),
            Dimension::ColumnDensity => Some(Self::ColumnDensity),
            _ => None,
        }
    }

    fn units(self) -> &'static [ShownUnit] {
        static ALL: LazyLock<[Vec<ShownUnit>; Measured::ALL.len()]> = LazyLock::new(|| {
            Measured::ALL.map(|measured| {
                measured
                    .symbols()
                    .iter()
                    .map(|symbol| ShownUnit::new(measured, symbol))
                    .collect()
            })
        });
        &ALL[self as usize]
    }

    /// The index of the unit with this symbol, however it is spelt, or else of one that is as large.
    fn index_of(self, typed: &str) -> Option<usize> {
        let typed = if CELSIUS.contains(&plain(typed).as_str()) {
            "°C"
        } else {
            typed
        };
        let unit = Unit::parse(typed);
        let is_as_large = |other: Unit| {
            unit.is_some_and(|own| {
                own.powers == other.powers && (own.in_si() / other.in_si() - 1.0).abs() < 1e-12
            })
        };
        let symbols = self.symbols().iter();
        let by_symbol = symbols
            .clone()
            .position(|symbol| plain(symbol) == plain(typed));
        by_symbol.or_else(|| {
            symbols
                .map(|symbol| Unit::parse(symbol))
                .position(|other| other.is_some_and(is_as_large))
        })
    }
}

#[derive(Clone, Copy, Debug)]
pub struct ShownUnit {
    pub symbol: &'static str,
    /// In SI units, with a mole in place of the kilogram if it `counts_particles`.
    size: f64,
    counts_particles: bool,
}

impl ShownUnit {
    fn new(measured: Measured, symbol: &'static str) -> Self {
        let unit = Unit::parse(symbol).unwrap_or(Unit::ONE);
        let [_, kilograms, seconds, moles, _] = unit.powers.0;
        let is_density = matches!(measured, Measured::Density | Measured::ColumnDensity);
        let left_out = match unit.powers {
            ENERGY if measured == Measured::Temperature => BOLTZMANN.recip(),
            PRESSURE_OVER_BOLTZMANN => BOLTZMANN,
            _ if is_density && seconds != 0 => SPEED_OF_LIGHT.powi(-2),
            _ if is_density && kilograms == 0 && moles == 0 => AVOGADRO.recip(),
            _ => 1.0,
        };
        let long_time = LONG_TIMES.iter().find(|(own, _)| *own == symbol);
        Self {
            symbol,
            size: long_time.map_or(unit.in_si() * left_out, |(_, seconds)| *seconds),
            counts_particles: is_density && kilograms == 0,
        }
    }

    /// In SI units, if a mole of the particles that are counted has this mass.
    pub fn size(self, counted: f64) -> f64 {
        if self.counts_particles {
            self.size * counted
        } else {
            self.size
        }
    }

    fn zero(self) -> f64 {
        if self.symbol == "°C" {
            ZERO_CELSIUS
        } else {
            0.0
        }
    }

    /// For an axis or a column, whose values may be differences.
    pub fn without_own_zero(self) -> Self {
        if self.zero() == 0.0 {
            self
        } else {
            Measured::Temperature.units()[0]
        }
    }

    /// A value in SI units, as so many of these.
    pub fn count(self, in_si: f64, counted: f64) -> f64 {
        (in_si - self.zero()) / self.size(counted)
    }

    /// A limit in a sentence, as it can be typed back.
    pub fn bound(self, in_si: f64, counted: f64, side: Bound) -> String {
        let count = side.text(self.count(in_si, counted));
        format!("{count} {}", self.symbol)
    }

    /// A value in a sentence, such as "12,500 AU".
    pub fn amount(self, in_si: f64, counted: f64, digits: usize) -> String {
        let mut number = brief(self.count(in_si, counted), digits);
        let whole = number.find('.').unwrap_or(number.len());
        if !number.contains(['e', '-']) && whole > 4 {
            (1..=(whole - 1) / 3).for_each(|group| number.insert(whole - 3 * group, ','));
        }
        format!("{number} {}", self.symbol)
    }
}

/// A unit for each thing that is measured. Where none is chosen, it is the SI unit.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ShownUnits([Option<u8>; Measured::ALL.len()]);

impl ShownUnits {
    pub fn of(self, measured: Measured) -> ShownUnit {
        measured.units()[usize::from(self.0[measured as usize].unwrap_or(0))]
    }

    /// With the unit of what was typed for an input, if it has one that can be shown.
    pub fn note(&mut self, dimension: Dimension, text: &str) {
        let typed = number_and_unit(text).map_or("", |(_, unit)| unit);
        if let Some(measured) = Measured::of_input(dimension) {
            self.choose(measured, dimension.usual_spelling(typed).unwrap_or(typed));
        }
    }

    fn choose(&mut self, measured: Measured, symbol: &str) {
        let index = measured.index_of(symbol).map(|index| index as u8);
        self.0[measured as usize] = index.or(self.0[measured as usize]);
    }

    /// For a gas whose particles cannot be counted, since their mass is not known.
    pub fn without_counts(mut self) -> Self {
        for (measured, by_mass) in [
            (Measured::Density, "M☉/pc³"),
            (Measured::ColumnDensity, "M☉/pc²"),
        ] {
            if self.of(measured).counts_particles {
                self.choose(measured, by_mass);
            }
        }
        self
    }

    /// Its own choices, and `lower`'s where it has none.
    pub fn over(self, lower: Self) -> Self {
        Self(std::array::from_fn(|index| {
            self.0[index].or(lower.0[index])
        }))
    }

    /// With the other units chosen to suit a sphere of this radius, mass, pressure and free-fall time, in
    /// SI units.
    pub fn suiting(self, radius: f64, mass: f64, pressure: f64, time: f64) -> Self {
        // Each unit serves from this size on, so that a planet, a cloud and a halo read as they do
        // in their own fields.
        const LENGTHS: [(f64, &str); 5] = [
            (1e4, "km"),
            (3e8, "R☉"),
            (7e10, "AU"),
            (1.5e16, "pc"),
            (3e19, "kpc"),
        ];
        const MASSES: [(f64, &str); 2] = [(6e22, "M⊕"), (2e28, "M☉")];
        const DENSITIES: [(f64, &str); 2] = [(1e13, "cm⁻³"), (3e18, "M☉/pc³")];
        const PRESSURES: [(f64, &str); 3] = [(1e4, "kPa"), (1e6, "MPa"), (1e13, "Pa")];
        const SPEEDS: [(f64, &str); 1] = [(3e8, "km/s")];
        const TIMES: [(f64, &str); 9] = [
            (1e-6, "ms"),
            (0.5, "s"),
            (200.0, "min"),
            (7200.0, "h"),
            (2e5, "d"),
            (2.0 * YEAR, "yr"),
            (2e3 * YEAR, "kyr"),
            (1e6 * YEAR, "Myr"),
            (1e9 * YEAR, "Gyr"),
        ];

        let mut units = Self::default();
        for (measured, size, steps) in [
            (Measured::Length, radius, &LENGTHS[..]),
            (Measured::Mass, mass, &MASSES),
            (Measured::Density, radius, &DENSITIES),
            (Measured::Pressure, pressure, &PRESSURES),
            (Measured::Speed, radius, &SPEEDS),
            (Measured::Time, time, &TIMES),
        ] {
            let step = steps.iter().rfind(|(least, _)| size >= *least);
            units.choose(
                measured,
                step.map_or(measured.symbols()[0], |(_, symbol)| symbol),
            );
        }
        units = self.over(units);
        units.choose(
            Measured::Temperature,
            units.of(Measured::Temperature).symbol,
        );
        // The table of volumes follows that of lengths.
        units.0[Measured::Volume as usize] = units.0[Measured::Length as usize];
        units.choose(
            Measured::ColumnDensity,
            &units.of(Measured::Density).symbol.replace('³', "²"),
        );
        self.over(units)
    }
}

/// A list with commas, such as "AU,Msun" or "cgs,pc".
impl FromStr for ShownUnits {
    type Err = Error;

    fn from_str(list: &str) -> Result<Self, Error> {
        let mut units = Self::default();
        for symbol in list
            .split(',')
            .map(str::trim)
            .filter(|symbol| !symbol.is_empty())
        {
            if symbol.eq_ignore_ascii_case("cgs") {
                units = CGS.parse()?;
                continue;
            }
            let Some(measured) = Measured::ALL
                .into_iter()
                .find(|each| each.index_of(symbol).is_some())
            else {
                let all = Measured::ALL
                    .map(|each| each.symbols().join(" "))
                    .join("; ");
                return Err(Error::Input(format!(
                    "{} is not a unit that answers can be shown in: choose cgs, or from {all}",
                    quoted(symbol)
                )));
            };
            units.choose(measured, symbol);
        }
        Ok(units)
    }
}

/// In ASCII, so that it can be typed anywhere.
impl fmt::Display for ShownUnits {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if CGS.parse() == Ok(*self) {
            return f.write_str("cgs");
        }
        let chosen = Measured::ALL
            .into_iter()
            .filter(|&each| self.0[each as usize].is_some());
        let symbols: Vec<&str> = chosen.map(|each| self.of(each).symbol).collect();
        f.write_str(&crate::text::spelling::to_ascii(&symbols.join(",")))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_unit_is_as_large_as_it_is_when_typed_and_can_be_named_in_ascii() {
        use crate::text::units::GivenDensity;
        const MOLAR_MASS: f64 = 0.004;
        for measured in Measured::ALL {
            for unit in measured.units() {
                let chosen: ShownUnits = unit.symbol.parse().unwrap();
                assert_eq!(chosen.of(measured).symbol, unit.symbol);
                assert_eq!(chosen.to_string().parse(), Ok(chosen), "{}", unit.symbol);

                let text = format!("7 {}", unit.symbol);
                let in_si = match measured {
                    Measured::Temperature => Dimension::Temperature.parse(&text),
                    Measured::Length => Dimension::Length.parse(&text),
                    Measured::Mass => Dimension::Mass.parse(&text),
                    Measured::Pressure => Dimension::Pressure.parse(&text),
                    Measured::Density => GivenDensity::parse(&text).unwrap().in_si(MOLAR_MASS),
                    _ => continue,
                };
                let count = unit.count(in_si.unwrap(), MOLAR_MASS);
                assert!((count - 7.0).abs() < 1e-12, "{text} reads as {count}");
            }
        }
    }

    #[test]
    fn a_cloud_gets_an_astronomers_units_unless_others_were_typed() {
        let suiting = |typed: &str| {
            typed
                .parse::<ShownUnits>()
                .unwrap()
                .suiting(1.87e15, 4e30, 1e-11, 5e12)
        };
        assert_eq!(
            suiting("").to_string(),
            "K,AU,Msun,cm-3,Pa,AU3,cm-2,km/s,kyr"
        );
        assert_eq!(
            suiting("pc, g/cc").to_string(),
            "K,pc,Msun,g/cm3,Pa,pc3,g/cm2,km/s,kyr"
        );
        assert_eq!(
            suiting("").of(Measured::Length).amount(1.86997e15, 0.0, 5),
            "12,500 AU"
        );
    }
}
