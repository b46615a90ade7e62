//! The two things that a formula can stand for. Its value at y = 0 tells them apart.

use crate::fluid::helmholtz::{ModelParameter, Values};
use crate::text::number::brief;

pub const HELMHOLTZ: ModelParameter = ModelParameter {
    names: &["helmholtz"],
    symbol: "f",
    words: "residual Helmholtz energy",
    help: "Your own fluid: its residual Helmholtz energy over RT, in y = beta*xi and t = alpha/beta, \
        such as '-ln(1 - y) - t^1.5*ln(1 + y)'",
    values: Values::Formulas,
};

pub const COMPRESSIBILITY: ModelParameter = ModelParameter {
    names: &["compressibility"],
    symbol: "Z",
    words: "compressibility factor",
    help: "Your own fluid: its Z = p/(rho*R*T), in y = beta*xi and t = alpha/beta, \
        such as 'exp(-t*y)/(1 - y)'",
    values: Values::Formulas,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// f, the Helmholtz energy over RT less the perfect gas's.
    Helmholtz,
    /// Z = p/(ρRT).
    Compressibility,
}

/// This only sorts formulas. Each isotherm is then held to the exact value.
const NEAR: f64 = 0.01;

impl Form {
    pub fn of(parameter: &ModelParameter) -> Self {
        match *parameter == COMPRESSIBILITY {
            true => Self::Compressibility,
            false => Self::Helmholtz,
        }
    }

    pub fn parameter(self) -> &'static ModelParameter {
        match self {
            Self::Helmholtz => &HELMHOLTZ,
            Self::Compressibility => &COMPRESSIBILITY,
        }
    }

    /// What the formula must be at y = 0.
    pub fn in_vacuum(self) -> f64 {
        match self {
            Self::Helmholtz => 0.0,
            Self::Compressibility => 1.0,
        }
    }

    /// The form that has about this value at y = 0, if one has.
    pub fn with_value_in_vacuum(value: f64) -> Option<Self> {
        [Self::Helmholtz, Self::Compressibility]
            .into_iter()
            .find(|form| (value - form.in_vacuum()).abs() < NEAR)
    }

    /// Why a formula with this value at y = 0 is refused.
    pub fn wrong_in_vacuum(self, value: f64) -> String {
        let rule = match self {
            Self::Helmholtz => "f must vanish",
            Self::Compressibility => "Z must be 1",
        };
        let (value, advice) = match Self::with_value_in_vacuum(value).filter(|&other| other != self)
        {
            Some(Self::Compressibility) => (
                1.0,
                ". If it is Z = p/(ρRT), give it as the compressibility",
            ),
            Some(Self::Helmholtz) => (
                0.0,
                ". If it is a pressure, divide it by y. If it is a Helmholtz energy, give it as helmholtz",
            ),
            None => (value, ""),
        };
        format!(
            "{rule} at y = 0, but it is about {} there{advice}",
            brief(value, 12)
        )
    }
}
