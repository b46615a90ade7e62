//! The register of schemes.

use super::adaptive::Adaptive;
use super::bvp::Collocation;
use super::formulation::{Density, Pressure};
use super::m1_shooting::PressureShooting;
use super::m2::FiniteDifferences;
use super::p_shooting::DensityShooting;
use super::refine::Method;
use crate::error::Failure;
use crate::search::root_bracket::RootBracket;
use crate::text::choice::names;

/// One of the paper's five ways to solve the problem.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Scheme {
    /// The equation for the density, by shooting. It works on the whole accepted range.
    #[default]
    PShooting,
    /// The equation for the density, by collocation.
    PBvp,
    /// The equation for the pressure, by shooting.
    M1Shooting,
    /// The equation for the pressure, by collocation.
    M1Bvp,
    /// The second-order equation for the chemical potential, by finite differences.
    M2,
}

names! {
    Scheme, typed as "scheme" {
        PShooting: "p-shooting",
        PBvp: "p-bvp",
        M1Shooting: "m1-shooting",
        M1Bvp: "m1-bvp",
        M2: "m2",
    }
}

impl Scheme {
    /// Every scheme, the default first.
    pub const ALL: &[Self] = &[
        Self::PShooting,
        Self::PBvp,
        Self::M1Shooting,
        Self::M1Bvp,
        Self::M2,
    ];

    /// Which unknown it solves for, and how.
    pub(crate) fn in_words(self) -> &'static str {
        match self {
            Self::PShooting => "density, by shooting",
            Self::PBvp => "density, by collocation",
            Self::M1Shooting => "pressure, by shooting",
            Self::M1Bvp => "pressure, by collocation",
            Self::M2 => "potential, by finite differences",
        }
    }

    pub(crate) fn meaning(self) -> &'static str {
        match self {
            Self::PShooting => {
                "Integrates the density outwards from the centre. It is the fastest scheme."
            }
            Self::PBvp => "Solves for the density at all radii at once, by collocation.",
            Self::M1Shooting => "Integrates the pressure outwards from the centre.",
            Self::M1Bvp => "Solves for the pressure at all radii at once, by collocation.",
            Self::M2 => {
                "Solves for the chemical potential at all radii at once, by finite differences."
            }
        }
    }

    pub(super) fn method(self, root: RootBracket) -> Result<Box<dyn Method>, Failure> {
        Ok(match self {
            Self::PShooting => Box::new(DensityShooting::new(root)),
            Self::PBvp => Box::new(Adaptive::new(Collocation(Density), root)?),
            Self::M1Shooting => Box::new(PressureShooting::new(root)),
            Self::M1Bvp => Box::new(Adaptive::new(Collocation(Pressure), root)?),
            Self::M2 => Box::new(Adaptive::new(FiniteDifferences, root)?),
        })
    }
}
