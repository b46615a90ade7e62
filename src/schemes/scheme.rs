//! The register of schemes.

use std::fmt;
use std::str::FromStr;

use super::adaptive::Adaptive;
use super::bvp::Collocation;
use super::formulation::{Density, Pressure};
use super::m1_shooting::PressureShooting;
use super::m2::FiniteDifferences;
use super::p_shooting::DensityShooting;
use super::refine::Method;
use crate::error::{Error, Failure};
use crate::search::root_bracket::RootBracket;
use crate::text::choice::pick;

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

impl Scheme {
    /// Every scheme, the default first.
    pub const ALL: &[Self] = &[
        Self::PShooting,
        Self::PBvp,
        Self::M1Shooting,
        Self::M1Bvp,
        Self::M2,
    ];

    /// The name in files and on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::PShooting => "p-shooting",
            Self::PBvp => "p-bvp",
            Self::M1Shooting => "m1-shooting",
            Self::M1Bvp => "m1-bvp",
            Self::M2 => "m2",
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

impl fmt::Display for Scheme {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Scheme {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        pick("scheme", name, Self::ALL.iter().copied(), |scheme| {
            [scheme.name()]
        })
    }
}
