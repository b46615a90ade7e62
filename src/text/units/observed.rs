//! The units of measurements, which may be angles on the sky or numbers of particles.

use std::f64::consts::PI;

use super::{Dimension, GivenDensity};
use crate::error::Error;
use crate::text::unit_symbols::{AVOGADRO, Powers, Unit};

pub(super) const USUAL_ANGLES: [&str; 3] = ["arcsec", "arcmin", "deg"];

/// In radians.
const DEGREE: f64 = PI / 180.0;
const ANGLES: [(&[&str], f64); 5] = [
    (
        &["arcsec", "arcsecond", "arcseconds", "″", "\"", "''"],
        DEGREE / 3600.0,
    ),
    (
        &["arcmin", "arcminute", "arcminutes", "′", "'"],
        DEGREE / 60.0,
    ),
    (&["deg", "degree", "degrees", "°"], DEGREE),
    (&["mas"], DEGREE / 3.6e6),
    (&["rad", "radian"], 1.0),
];

/// What a unit's size is counted in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Base {
    Si,
    Radians,
    /// SI units, with a mole of particles in place of the kilogram.
    Moles,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct UnitSize {
    pub size: f64,
    pub base: Base,
}

impl UnitSize {
    pub const ONE: Self = Self {
        size: 1.0,
        base: Base::Si,
    };

    /// `None` if it would take a distance or a particle's mass to compare the two.
    pub fn over(self, other: Self) -> Option<f64> {
        (self.base == other.base).then_some(self.size / other.size)
    }

    /// If a mole of the particles that are counted has this mass.
    pub fn in_si(self, counted: f64) -> Result<f64, Error> {
        match self.base {
            Base::Moles => GivenDensity::MolesPerCubicMetre(self.size).in_si(counted),
            Base::Si | Base::Radians => Ok(self.size),
        }
    }
}

impl Dimension {
    /// A refusal starts with this name.
    pub fn unit_size(self, name: &str, symbol: &str) -> Result<UnitSize, Error> {
        let angle = || {
            ANGLES
                .iter()
                .find(|(names, _)| names.iter().any(|own| own.eq_ignore_ascii_case(symbol)))
        };
        let counting = |power: i32| {
            let unit = Unit::parse(symbol)?;
            match unit.powers {
                Powers([own, 0, 0, moles @ (0 | 1), 0]) if own == power => {
                    Some((unit.in_si() / AVOGADRO.powi(1 - moles), Base::Moles))
                }
                _ => None,
            }
        };
        let special = match self {
            Self::Separation => angle().map(|&(_, size)| (size, Base::Radians)),
            Self::ColumnDensity => counting(-2),
            Self::Density => counting(-3),
            Self::Speed if symbol.is_empty() => {
                return Err(Error::Input(format!(
                    "{name} needs a unit, as in '{name} (km/s)'"
                )));
            }
            _ => None,
        };
        let (size, base) = match special {
            Some(special) => special,
            None => (self.parse_as(name, &format!("1 {symbol}"))?, Base::Si),
        };
        Ok(UnitSize { size, base })
    }
}
