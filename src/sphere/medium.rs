//! All that spheres of different sizes have in common: a fluid at its temperature and mean density,
//! and the background around their centre.

use super::background::Background;
use super::case::Case;
use crate::error::Error;
use crate::fluid::Fluid;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Medium {
    pub fluid: Fluid,
    /// As the sphere with N = 1/3 has it. There z = 3Nη² is just η², and a real background is the same in z
    /// for every N.
    pub background: Option<Background>,
}

impl Medium {
    /// With no gravity but its own.
    pub const fn alone(fluid: Fluid) -> Self {
        Self {
            fluid,
            background: None,
        }
    }

    /// The perfect gas in the same background.
    pub fn perfect(self) -> Self {
        Self {
            fluid: Fluid::PERFECT,
            ..self
        }
    }

    /// With its temperature and its volume multiplied by these factors.
    pub fn changed(&self, temperature: f64, volume: f64) -> Self {
        // The sphere with N = 1/3 has a radius that goes as √(T/ρ̄).
        let rescaled = |own: Background| {
            let radius = (temperature * volume).sqrt();
            own.for_sphere(radius.powi(3) / volume, radius)
        };
        Self {
            fluid: self.fluid.changed(temperature, volume),
            background: self.background.map(rescaled),
        }
    }

    /// The sphere of it with this N. The result is not held to the limits.
    pub fn case(&self, n: f64) -> Case {
        Case {
            fluid: self.fluid,
            n,
            background: background_at(self.background.as_ref(), n),
        }
    }
}

/// A medium's background, as the sphere with this N has it. One of no size has none.
pub fn background_at(background: Option<&Background>, n: f64) -> Option<Background> {
    let own = background.filter(|_| n > 0.0)?;
    Some(own.for_radius((3.0 * n).sqrt()))
}

impl Background {
    /// By how much a medium's background makes φ fall from the centre to this z.
    pub(crate) fn fall_to(&self, z: f64) -> f64 {
        self.depth(z.sqrt()) / 3.0
    }

    /// Over RT.
    pub(crate) fn potential_of_centre(&self) -> f64 {
        self.potential(0.0) / 3.0
    }
}

impl Case {
    pub(crate) fn medium(&self) -> Medium {
        let background = self.pulling().filter(|_| self.n > 0.0);
        Medium {
            fluid: self.fluid,
            background: background.map(|own| own.for_radius((3.0 * self.n).sqrt().recip())),
        }
    }

    /// The same, unless that would lose its background.
    pub(crate) fn medium_for_curves(&self) -> Result<Medium, Error> {
        let bound = "more than 0, to say which sphere the background's mass and radius refer to";
        match self.pulling() {
            Some(_) if self.n == 0.0 => Err(Error::out_of_range("N", self.n, bound)),
            _ => Ok(self.medium()),
        }
    }

    /// Whether it may have equilibria past the cut at this ξ(0), of which the last turn of the spiral
    /// says nothing. A very narrow background still shapes the core there.
    pub(crate) fn is_unknown_past(&self, cut: f64) -> bool {
        /// Times ξ(0): the z of ten core radii.
        const AROUND_CORE: f64 = 600.0;
        const FAINT_FALL: f64 = 0.1;

        let shapes_core = |own: Background| {
            let spinodal = || self.fluid.phases().gas_spinodal;
            own.fall_to(AROUND_CORE / cut) > FAINT_FALL && spinodal().is_none_or(|end| end.xi > cut)
        };
        self.fluid.is_unknown_past_cut()
            || !self.fluid.resists_collapse() && self.medium().background.is_some_and(shapes_core)
    }

    /// The sphere of the same medium with another N.
    pub(crate) fn resized(&self, n: f64) -> Self {
        match self.n > 0.0 && n > 0.0 && n != self.n {
            true => Self {
                n,
                background: (self.background).map(|own| own.for_radius((n / self.n).sqrt())),
                ..*self
            },
            false => Self { n, ..*self },
        }
    }
}
