//! The register of models. A new one gets a variant, a place in `ALL`, and a line in `with_model`.

use std::fmt;
use std::str::FromStr;
use std::sync::OnceLock;

use super::critical;
use super::helmholtz::{Critical, Description, Helmholtz, Use};
use crate::error::Error;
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
    /// Only in the tests.
    #[cfg(test)]
    RedlichKwong,
    /// Only in the tests.
    #[cfg(test)]
    Degenerate,
}

/// Evaluates an expression with `$name` as the model's [`Helmholtz`] energy. A match, unlike a
/// trait object, can be generic and inlined.
macro_rules! with_model {
    ($model:expr, $name:ident => $expression:expr) => {{
        use $crate::fluid::{Model, models};
        match $model {
            Model::VanDerWaals => {
                let $name = models::van_der_waals::VanDerWaals;
                $expression
            }
            Model::Perfect => {
                let $name = models::perfect::Perfect;
                $expression
            }
            Model::CarnahanStarling => {
                let $name = models::carnahan_starling::CarnahanStarling;
                $expression
            }
            #[cfg(test)]
            Model::RedlichKwong => {
                let $name = models::trial::RedlichKwong;
                $expression
            }
            #[cfg(test)]
            Model::Degenerate => {
                let $name = models::trial::Degenerate;
                $expression
            }
        }
    }};
}
pub(super) use with_model;

impl Model {
    pub(crate) const ALL: [Self; 3] = [Self::VanDerWaals, Self::CarnahanStarling, Self::Perfect];

    /// The name in files and on the command line.
    pub fn name(self) -> &'static str {
        self.description().names[0]
    }

    pub(crate) fn title(self) -> &'static str {
        self.description().title
    }

    pub(crate) fn description(self) -> Description {
        fn of<M: Helmholtz>(_: M) -> Description {
            M::DESCRIPTION
        }
        with_model!(self, model => of(model))
    }

    /// False for the perfect gas, which has neither α nor β.
    pub(crate) fn has_parameters(self) -> bool {
        let Description { alpha, beta, .. } = self.description();
        alpha != Use::Absent || beta != Use::Absent
    }

    pub(crate) fn critical(self) -> Option<Critical> {
        if self.description().alpha == Use::Absent {
            return None;
        }
        with_model!(self, model => {
            // Each arm of the match has its own.
            static FOUND: OnceLock<Option<Critical>> = OnceLock::new();
            *FOUND.get_or_init(|| model.stated_critical_point().or_else(|| critical::find(model)))
        })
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
            model.description().names.iter().copied()
        })
    }
}
