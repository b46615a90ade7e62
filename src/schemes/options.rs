//! How to solve.

use super::refine::Accuracy;
use super::scheme::Scheme;
use crate::error::Error;

pub const TOLERANCES: std::ops::RangeInclusive<f64> = 1e-13..=1e-3;
const MOST_POINTS: usize = 1_000_000;

/// How to solve. The default is `p-shooting` with a tolerance of 1e-10.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Options {
    pub(crate) scheme: Scheme,
    pub(crate) tolerance: f64,
    pub(crate) points: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            scheme: Scheme::default(),
            tolerance: 1e-10,
            points: 101,
        }
    }
}

impl Options {
    /// Picks the scheme.
    #[must_use]
    pub fn with_scheme(self, scheme: Scheme) -> Self {
        Self { scheme, ..self }
    }

    /// Sets the accuracy, from 1e-13 to 1e-3.
    pub fn with_tolerance(self, tolerance: f64) -> Result<Self, Error> {
        if !TOLERANCES.contains(&tolerance) {
            return Err(Error::out_of_range(
                "tol",
                tolerance,
                format!("from {:e} to {:e}", TOLERANCES.start(), TOLERANCES.end()),
            ));
        }
        Ok(Self { tolerance, ..self })
    }

    /// Says at how many radii, from 2 to a million, the profiles will be read. The error is
    /// controlled at each of them, even where a profile is nearly vertical.
    pub fn with_points(self, points: usize) -> Result<Self, Error> {
        self.with_typed_points(points as f64)
    }

    pub(crate) fn with_typed_points(self, points: f64) -> Result<Self, Error> {
        if points.fract() != 0.0 || !(2.0..=MOST_POINTS as f64).contains(&points) {
            return Err(Error::out_of_range(
                "points",
                points,
                format!("a whole number from 2 to {MOST_POINTS}"),
            ));
        }
        Ok(Self {
            points: points as usize,
            ..self
        })
    }

    pub(super) fn accuracy(&self) -> Accuracy {
        Accuracy {
            tolerance: self.tolerance,
            points: self.points,
        }
    }
}
