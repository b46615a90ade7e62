//! What can be plotted against N.

use std::str::FromStr;

use crate::diagrams::curves::CurvePoint;
use crate::error::Error;
use crate::sphere::units::{Measure, Units, Variable};
use crate::text::choice::pick;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Property {
    #[default]
    CentralDensity,
    WallDensity,
    Interface,
    Entropy,
    Energy,
    FreeEnergy,
}

impl Property {
    pub const ALL: [Self; 6] = [
        Self::CentralDensity,
        Self::WallDensity,
        Self::Interface,
        Self::Entropy,
        Self::Energy,
        Self::FreeEnergy,
    ];

    /// The name in output, then the words.
    pub fn names(self) -> [&'static str; 2] {
        match self {
            Self::CentralDensity => ["xi_centre", "central density"],
            Self::WallDensity => ["xi_wall", "wall density"],
            Self::Interface => ["eta_interface", "radius of the core"],
            Self::Entropy => ["entropy_correction", "entropy correction"],
            Self::Energy => ["energy", "energy"],
            Self::FreeEnergy => ["free_energy", "free energy"],
        }
    }

    pub fn measure(self, units: &Units) -> Measure {
        units.of(match self {
            Self::CentralDensity | Self::WallDensity => Variable::Density,
            Self::Interface => Variable::Radius,
            Self::Entropy => Variable::Entropy,
            Self::Energy | Self::FreeEnergy => Variable::Energy,
        })
    }

    pub fn symbol(self, units: &Units) -> String {
        let [centre, wall, interface] = Units { n: 1.0, ..*units }.landmark_symbols();
        [
            centre,
            wall,
            interface,
            "I_ent".into(),
            "E".into(),
            "F".into(),
        ][self as usize]
            .clone()
    }

    pub fn of(self, point: &CurvePoint, units: &Units) -> Option<f64> {
        let value = match self {
            Self::CentralDensity => point.xi_centre,
            Self::WallDensity => point.xi_wall,
            Self::Interface => {
                point.eta_interface? * f64::from(units.physical.is_none() || point.n > 0.0)
            }
            Self::Entropy => point.entropy_correction,
            Self::Energy => point.energy,
            Self::FreeEnergy => point.free_energy,
        };
        Some(
            value
                * self
                    .measure(&Units {
                        n: point.n,
                        ..*units
                    })
                    .factor,
        )
    }
}

impl FromStr for Property {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        pick("quantity", name, Self::ALL, |property| property.names())
    }
}
