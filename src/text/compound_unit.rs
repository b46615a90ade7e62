//! Units built from others, in any order: `L2 bar mol-2`, `m6 Pa / mol2`, `g cm⁻³`.

use super::spelling::ordinary_digit;

/// Per mole, exact in the SI.
pub const AVOGADRO: f64 = 6.022_140_76e23;

/// The powers of the metre, the kilogram, the second and the mole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Powers(pub [i32; 4]);

const LENGTH: Powers = Powers([1, 0, 0, 0]);
pub const VOLUME: Powers = Powers([3, 0, 0, 0]);
const MASS: Powers = Powers([0, 1, 0, 0]);
const AMOUNT: Powers = Powers([0, 0, 0, 1]);
pub const PRESSURE: Powers = Powers([-1, 1, -2, 0]);
pub const ENERGY: Powers = Powers([2, 1, -2, 0]);
pub const SPECIFIC_ENERGY: Powers = Powers([2, 0, -2, 0]);
const NUMBER_DENSITY: Powers = Powers([-3, 0, 0, 0]);
pub const MOLAR_DENSITY: Powers = Powers([-3, 0, 0, 1]);

/// Symbols, their sizes in SI units, and their dimensions. Letter case counts, since it tells milli
/// from mega.
const FACTORS: &[(&[&str], f64, Powers)] = &[
    (&["m"], 1.0, LENGTH),
    (&["dm"], 1e-1, LENGTH),
    (&["cm"], 1e-2, LENGTH),
    (&["km"], 1e3, LENGTH),
    (&["pc"], PARSEC, LENGTH),
    (&["L", "l", "ℓ"], 1e-3, VOLUME),
    (&["mL", "ml", "cc"], 1e-6, VOLUME),
    (&["kg"], 1.0, MASS),
    (&["g"], 1e-3, MASS),
    (&["mg"], 1e-6, MASS),
    (&["Msun", "solMass", "M⊙", "M☉"], SOLAR_MASS, MASS),
    (&["s"], 1.0, Powers([0, 0, 1, 0])),
    (&["mol"], 1.0, AMOUNT),
    (&["mmol"], 1e-3, AMOUNT),
    (&["kmol"], 1e3, AMOUNT),
    (&["Pa"], 1.0, PRESSURE),
    (&["kPa"], 1e3, PRESSURE),
    (&["MPa"], 1e6, PRESSURE),
    (&["bar"], 1e5, PRESSURE),
    (&["atm"], 101_325.0, PRESSURE),
    (&["N"], 1.0, Powers([1, 1, -2, 0])),
    (&["J"], 1.0, ENERGY),
    (&["kJ"], 1e3, ENERGY),
    (&["MJ"], 1e6, ENERGY),
    (&["erg"], 1e-7, ENERGY),
];

// The IAU's values, with G from CODATA 2018.
pub const PARSEC: f64 = 3.085_677_581_491_367e16;
pub const SOLAR_MASS: f64 = 1.988_409_87e30;

#[derive(Clone, Copy, Debug)]
pub struct CompoundUnit {
    pub in_si: f64,
    pub powers: Powers,
}

impl CompoundUnit {
    /// Everything after a slash divides. A number of particles in a volume, as in `cm-3`, is
    /// counted in moles.
    pub fn parse(text: &str) -> Option<Self> {
        let text: String = text
            .replace("**", "")
            .chars()
            .map(ordinary_digit)
            .filter(|c| !"^(){}_".contains(*c))
            .collect();
        let mut in_si = 1.0;
        let mut powers = [0; 4];
        for (index, side) in text.split('/').enumerate() {
            let sign = if index == 0 { 1 } else { -1 };
            let factors = side.split(|c: char| c.is_whitespace() || "*·⋅.".contains(c));
            for factor in factors.filter(|factor| !matches!(*factor, "" | "1")) {
                let symbol = factor.trim_end_matches(|c: char| c.is_ascii_digit() || c == '-');
                let exponent = match &factor[symbol.len()..] {
                    "" => sign,
                    written => sign * i32::from(written.parse::<i8>().ok()?),
                };
                let (_, size, Powers(own)) = FACTORS
                    .iter()
                    .find(|(symbols, ..)| symbols.contains(&symbol))?;
                in_si *= size.powi(exponent);
                powers = std::array::from_fn(|base| powers[base] + exponent * own[base]);
            }
        }
        Some(match Powers(powers) {
            NUMBER_DENSITY => Self {
                in_si: in_si / AVOGADRO,
                powers: MOLAR_DENSITY,
            },
            powers => Self { in_si, powers },
        })
    }
}
