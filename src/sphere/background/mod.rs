//! A fixed spherical mass that pulls on the fluid, and does not answer to it.

mod of_table;
pub mod shape;

use self::shape::Shape;
use crate::error::Error;
use crate::numerics::real::Real;
use crate::text::bound::Bound;
use crate::text::number::brief;

/// Over the fluid's mass.
const MOST_MASS: f64 = 1e9;
/// Over the wall's radius.
pub const RADII: [f64; 2] = [1e-6, 1e6];
/// Of N times the rise in its potential from the centre to the wall. That is by how much it makes φ fall.
pub const MOST_FALL: f64 = 1e4;

/// A fixed spherical mass, such as a galaxy's stars or a halo, through which the fluid passes freely.
///
/// Its mass is over the fluid's mass, and its radius over the wall's radius. Give it to a case with
/// [`Case::with_background`](crate::Case::with_background).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Background {
    pub(crate) shape: Shape,
    pub(crate) mass: f64,
    pub(crate) radius: f64,
}

impl Background {
    /// Plummer's sphere, with its whole mass. With a small radius it is all but a point.
    pub const fn plummer(mass: f64, radius: f64) -> Self {
        Self {
            shape: Shape::Plummer,
            mass,
            radius,
        }
    }

    /// Hernquist's profile, with its whole mass.
    pub const fn hernquist(mass: f64, radius: f64) -> Self {
        Self {
            shape: Shape::Hernquist,
            mass,
            radius,
        }
    }

    /// The profile of Navarro, Frenk and White. Its `mass` is 4πρ_s r_s³, and its `radius` is r_s.
    pub const fn nfw(mass: f64, radius: f64) -> Self {
        Self {
            shape: Shape::Nfw,
            mass,
            radius,
        }
    }

    /// The mass that it was given.
    pub fn mass(&self) -> f64 {
        self.mass
    }

    /// The radius that it was given.
    pub fn radius(&self) -> f64 {
        self.radius
    }

    /// Whether it is within the limits for a sphere with this N.
    pub(crate) fn check(&self, n: f64) -> Result<(), Error> {
        let [least, most] = RADII;
        if !(least..=most).contains(&self.radius) {
            let bound = format!("from {least:e} to {most:e} times the wall's radius");
            return Err(Error::out_of_range("background radius", self.radius, bound));
        }
        let unit = Self { mass: 1.0, ..*self };
        let for_fall = MOST_FALL / (n * unit.depth(1.0));
        if (0.0..=MOST_MASS.min(for_fall)).contains(&self.mass) {
            return Ok(());
        }
        let bound = match for_fall < MOST_MASS {
            true => format!(
                "from 0 to {} times the fluid's mass with this radius and N = {}, where its potential rises by {MOST_FALL:e} RT from the centre to the wall",
                Bound::Most.text(for_fall),
                brief(n, 6)
            ),
            false => format!("from 0 to {MOST_MASS:e} times the fluid's mass"),
        };
        Err(Error::out_of_range("background mass", self.mass, bound))
    }

    /// The same real background, for a sphere with so many times the mass and the radius.
    pub(crate) fn for_sphere(&self, mass: f64, radius: f64) -> Self {
        Self {
            shape: self.shape,
            mass: self.mass / mass,
            radius: self.radius / radius,
        }
    }

    /// The same for a sphere of the same mean density, with so many times the radius.
    pub(crate) fn for_radius(&self, radius: f64) -> Self {
        self.for_sphere(radius.powi(3), radius)
    }

    /// The power of η in which everything is a series at the centre.
    pub(crate) fn central_power(&self) -> i32 {
        if self.shape.has_cusp() { 1 } else { 2 }
    }

    /// The mean density of its mass within its radius, over that of the fluid.
    pub(crate) fn density_scale(&self) -> f64 {
        self.mass / self.radius.powi(3)
    }

    /// Its mean density within the radius whose square this is. At the centre of a cusp it is infinite.
    pub(crate) fn mean_density<T: Real>(&self, squared_radius: T) -> T {
        let square = squared_radius * self.radius.powi(-2);
        let pull = match self.shape.has_cusp() {
            true => {
                let x = square.sqrt();
                self.shape.pull(x) / x
            }
            false => self.shape.pull(square),
        };
        pull * self.density_scale()
    }

    /// Its share of γ.
    pub(crate) fn field<T: Real>(&self, eta: T) -> T {
        let x = eta * self.radius.recip();
        let pull = match self.shape.has_cusp() {
            true => self.shape.pull(x),
            false => self.shape.pull(x * x) * x,
        };
        pull * (-self.mass / self.radius.powi(2))
    }

    /// How far its potential at η lies above that at the centre, over Gm/a.
    pub(crate) fn depth(&self, eta: f64) -> f64 {
        self.mass / self.radius * self.shape.depth(eta / self.radius)
    }

    /// ψ, which is zero far away.
    pub(crate) fn potential(&self, eta: f64) -> f64 {
        /// In its own radii. Even the potential of NFW's profile is below rounding there.
        const FAR: f64 = 1e30;
        self.depth(eta) - self.depth(FAR * self.radius)
    }

    /// Such as "a Plummer background".
    pub(crate) fn kind_in_words(&self) -> String {
        let article = if self.shape == Shape::Nfw { "an" } else { "a" };
        format!("{article} {} background", self.shape.names()[1])
    }

    /// The same with its mass and its radius, as they are written.
    pub(crate) fn in_words(&self, mass: &str, radius: &str) -> String {
        match self.shape {
            Shape::Nested(_) => format!("{} of mass {mass}", self.kind_in_words()),
            _ => format!(
                "{} of mass {mass} and radius {radius}",
                self.kind_in_words()
            ),
        }
    }
}
