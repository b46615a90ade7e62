//! The register of equations of state.

use std::fmt;
use std::str::FromStr;

use super::equation::{Critical, EquationOfState};
use super::models::carnahan_starling::CarnahanStarling;
use super::models::perfect::Perfect;
use super::models::van_der_waals::VanDerWaals;
use crate::error::Error;
use crate::numerics::series::Real;
use crate::text::choice::pick;

/// An equation of state.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Model {
    /// p = ξ/(1 − βξ) − αξ².
    #[default]
    VanDerWaals,
    /// p = ξ.
    Perfect,
    /// Hard spheres with van der Waals' attraction.
    CarnahanStarling,
}

/// Evaluates `$profile` with `$equation` as the model's type. A match, unlike a trait object, can be generic and inlined.
macro_rules! with_equation {
    ($model:expr, $equation:ident => $profile:expr) => {
        match $model {
            Model::VanDerWaals => {
                type $equation = VanDerWaals;
                $profile
            }
            Model::Perfect => {
                type $equation = Perfect;
                $profile
            }
            Model::CarnahanStarling => {
                type $equation = CarnahanStarling;
                $profile
            }
        }
    };
}

impl Model {
    pub(crate) const ALL: [Self; 3] = [Self::VanDerWaals, Self::CarnahanStarling, Self::Perfect];

    /// The name in files and on the command line.
    pub fn name(self) -> &'static str {
        self.names()[0]
    }

    fn names(self) -> &'static [&'static str] {
        with_equation!(self, E => E::NAMES)
    }

    pub(crate) fn title(self) -> &'static str {
        with_equation!(self, E => E::TITLE)
    }

    pub(super) fn critical(self) -> Option<Critical> {
        with_equation!(self, E => E::CRITICAL)
    }

    pub(crate) fn trusted_packing(self) -> f64 {
        with_equation!(self, E => E::TRUSTED_PACKING)
    }

    #[inline(always)]
    pub(crate) fn compressibility<T: Real>(self, crowding: T) -> T {
        with_equation!(self, E => E::compressibility(crowding))
    }

    #[inline(always)]
    pub(crate) fn stiffness<T: Real>(self, crowding: T) -> T {
        with_equation!(self, E => E::stiffness(crowding))
    }

    #[inline]
    pub(super) fn excess_entropy(self, crowding: f64) -> f64 {
        with_equation!(self, E => E::excess_entropy(crowding))
    }
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Model {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        pick("model", name, Self::ALL, |model| {
            model.names().iter().copied()
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::series::Series;

    fn crowding(packing: Series<3>) -> Series<3> {
        packing / (packing * -1.0 + 1.0)
    }

    #[test]
    fn each_model_agrees_with_itself() {
        for (model, y) in Model::ALL
            .into_iter()
            .flat_map(|model| [0.01, 0.3, 0.8].map(|y| (model, y)))
        {
            let packing = Series::<3>::variable(y);
            let x = y / (1.0 - y);
            let pressure = packing * model.compressibility(crowding(packing));
            assert!(
                (pressure.0[1] / model.stiffness(x) - 1.0).abs() < 1e-14,
                "{model}"
            );
            if model != Model::Perfect {
                // ds/dξ = −Z/ξ
                let entropy = |y: f64| model.excess_entropy(y / (1.0 - y)) - (y / (1.0 - y)).ln();
                let slope = (entropy(y + 1e-6) - entropy(y - 1e-6)) / 2e-6;
                assert!(
                    (slope * y / model.compressibility(x) + 1.0).abs() < 1e-7,
                    "{model}"
                );
            }
        }
    }

    #[test]
    fn the_stated_critical_points_are_the_models_own() {
        for (model, critical) in Model::ALL
            .into_iter()
            .filter_map(|model| Some((model, model.critical()?)))
        {
            let packing = Series::<3>::variable(critical.packing);
            let [value, slope, _] = (model.stiffness(crowding(packing)) / packing).0;
            assert!(
                (value / critical.attraction - 2.0).abs() < 2e-15 && slope.abs() < 1e-13,
                "{model}"
            );
        }
    }
}
