//! A file for each equation of state, and their register.

pub mod carnahan_starling;
pub mod fermi;
pub mod peng_robinson;
pub mod perfect;
pub mod van_der_waals;

use self::carnahan_starling::CarnahanStarling;
use self::fermi::Fermi;
use self::peng_robinson::PengRobinson;
use self::perfect::Perfect;
use self::van_der_waals::VanDerWaals;
use super::coordinate::{FreeVolume, PlainDensity};
use super::formula::{Formula, Typed};
use super::helmholtz::{Description, Helmholtz};

/// The values of a model's own parameters.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Extras {
    /// In the order in which the model declares them. A model with more needs a longer array.
    pub numbers: [f64; 2],
    pub formula: Option<&'static Formula>,
}

impl Extras {
    #[inline(always)]
    pub(super) fn lacks_close_packing(&self) -> bool {
        self.formula
            .is_some_and(|formula| !formula.has_close_packing())
    }

    #[inline(always)]
    pub(super) fn unpacked_formula(&self) -> Typed<'static, PlainDensity> {
        Formula::typed(self.formula)
    }
}

/// Defines `Model` and `with_model` from one line for each model. A match, unlike a trait object,
/// can be generic and inlined.
macro_rules! register {
    ($dollar:tt $($(#[$doc:meta])* $variant:ident = $number:literal: $own:ty = $build:expr;)+) => {
        /// An equation of state.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Model {
            $($(#[$doc])* $variant = $number,)+
        }

        impl Model {
            pub(crate) const ALL: &[Self] = &[$(Self::$variant),+];

            pub(crate) fn description(self) -> Description {
                match self {
                    $(Self::$variant => <$own>::DESCRIPTION,)+
                }
            }
        }

        /// Makes each model from its extras.
        #[allow(non_snake_case, reason = "each has its variant's name")]
        impl Extras {
            $(#[inline(always)]
            pub(super) fn $variant(&self) -> $own {
                let build: fn(&Extras) -> $own = $build;
                build(self)
            })+
        }

        /// Evaluates an expression with `$name` as the model's [`Helmholtz`] energy.
        macro_rules! with_model {
            ($dollar model:expr, $dollar extras:expr, $dollar name:ident => $dollar expression:expr) => {
                match $dollar model {
                    // A formula without close packing has another coordinate, and so is another type.
                    $crate::fluid::Model::Formula if $crate::fluid::models::Extras::lacks_close_packing($dollar extras) => {
                        let $dollar name = $crate::fluid::models::Extras::unpacked_formula($dollar extras);
                        $dollar expression
                    }
                    $($crate::fluid::Model::$variant => {
                        let $dollar name = $crate::fluid::models::Extras::$variant($dollar extras);
                        $dollar expression
                    })+
                }
            };
        }
        pub(super) use with_model;
    };
}

// In the order in which they are offered. A variant's number never changes.
register! { $
    /// p = ξ/(1 − βξ) − αξ².
    #[default]
    VanDerWaals = 0: VanDerWaals = |_| VanDerWaals;
    /// Hard spheres with van der Waals' attraction.
    CarnahanStarling = 2: CarnahanStarling = |_| CarnahanStarling;
    /// p = ξ.
    Perfect = 1: Perfect = |_| Perfect;
    /// A fit to real fluids, with an [acentric factor](crate::Fluid::peng_robinson).
    PengRobinson = 3: PengRobinson = |extras| PengRobinson::new(extras.numbers[0]);
    /// The ideal Fermi gas. It has no α, and β is its degeneracy.
    Fermi = 4: Fermi = |_| Fermi;
    /// The user's own [Helmholtz energy](crate::Fluid::from_formula) or
    /// [pressure](crate::Fluid::from_compressibility).
    Formula = 5: Typed<'static, FreeVolume> = |extras| Formula::typed(extras.formula);
}
