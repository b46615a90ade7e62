//! Whether relativity, which no model here knows, matters to a result in real units.
//!
//! These measures say nothing of how large the error is. A neutron star with a compactness of 0.07
//! can have a centre that is several times as dense as the model's.

use super::physical::Physical;
use crate::sphere::case::Case;
use crate::sphere::equilibrium::Equilibrium;
use crate::text::number::brief;
use crate::text::unit_symbols::SPEED_OF_LIGHT;

/// Past this, the terms that the equations leave out are a percent or more.
const NOTABLE: f64 = 0.01;

#[derive(Clone, Copy, Debug)]
pub struct Relativity {
    /// The greatest 2Gm(r)/(rc²). At 1, that mass lies within its own Schwarzschild radius.
    pub compactness: f64,
    /// p/(ρc²) at the centre.
    pub pressure_ratio: f64,
}

impl Relativity {
    /// `depth` is Gm(r)/r and `compressibility` is p/ρ, both over RT.
    fn new(physical: &Physical, depth: f64, compressibility: f64) -> Self {
        let heat = physical.thermal_energy() / SPEED_OF_LIGHT.powi(2);
        Self {
            compactness: 2.0 * depth * heat,
            pressure_ratio: compressibility.abs() * heat,
        }
    }

    /// `physical` is the gas as its user gave it, before it was heated or squeezed.
    pub fn of(found: &Equilibrium, physical: &Physical) -> Self {
        Self::with_depth(
            found,
            physical,
            found.profile.n * found.greatest_circular_speed().powi(2),
        )
    }

    /// `None` if it is slight. That seldom takes a look at the profile, since the
    /// potential at the centre is deeper than any Gm(r)/r.
    pub fn if_notable(found: &Equilibrium, physical: &Physical) -> Option<Self> {
        let central_depth = found.centre.phi - found.wall.phi + found.profile.n;
        Self::with_depth(found, physical, central_depth).notable()?;
        Self::of(found, physical).notable()
    }

    fn with_depth(found: &Equilibrium, physical: &Physical, depth: f64) -> Self {
        Self::new(
            &physical.changed(found.factors),
            depth,
            found.centre.p / found.centre.xi,
        )
    }

    /// The least that it can be where only ξ(0) and W are known. −W is the mean of Gm(r)/r.
    pub fn at_least(
        case: &Case,
        physical: &Physical,
        xi_centre: f64,
        gravitational_energy: f64,
    ) -> Self {
        // A centre that is packed to the last digit has no pressure that ξ could tell.
        let pressure = case.fluid.pressure_at(xi_centre);
        let compressibility = if pressure.is_finite() {
            pressure / xi_centre
        } else {
            0.0
        };
        Self::new(physical, case.n.max(-gravitational_energy), compressibility)
    }

    /// What every equilibrium of this case has, whatever its profile.
    pub fn at_wall(case: &Case, physical: &Physical) -> Self {
        Self::new(physical, case.n, 0.0)
    }

    fn size(self) -> f64 {
        self.compactness.max(self.pressure_ratio)
    }

    pub fn notable(self) -> Option<Self> {
        (self.size() > NOTABLE).then_some(self)
    }

    /// A sentence to follow the summary of a curve, or nothing.
    pub fn on_curve(points: impl Iterator<Item = Self>) -> String {
        let greatest = points.max_by(|a, b| a.size().total_cmp(&b.size()));
        greatest
            .and_then(Self::notable)
            .map_or(String::new(), |most| {
                format!(
                    " Relativity matters on part of this curve, where 2Gm(r)/(rc²) or p/(ρc²) is {} or more.",
                    brief(most.size(), 2)
                )
            })
    }

    /// `subject` is what it is of, such as "#2".
    pub fn in_words(self, subject: &str) -> String {
        let effect = match self.compactness >= 1.0 {
            true => format!("{subject} would be a black hole"),
            false => format!("Relativity would change {subject}"),
        };
        format!(
            "{effect}: 2Gm(r)/(rc²) reaches {}, and p/(ρc²) is {} at the centre. The model knows no relativity, and its error may be far larger than these numbers.",
            brief(self.compactness, 3),
            brief(self.pressure_ratio, 3)
        )
    }
}
