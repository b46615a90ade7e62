//! How large a sphere is, in any of the ways in which people know that.

use crate::sphere::equilibrium::Kind;
use crate::text::units::{GivenDensity, GivenPressure, GivenWallDensity};

/// In SI units. Beside the temperature, two of these fix a sphere.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Size {
    pub radius: Option<f64>,
    pub mass: Option<f64>,
    /// The mean density.
    pub density: Option<GivenDensity>,
    pub central_density: Option<GivenDensity>,
    pub wall_pressure: Option<GivenPressure>,
    pub contrast: Option<f64>,
    pub emden_radius: Option<f64>,
    /// It is a third one, and takes the place of the temperature.
    pub wall_density: Option<GivenWallDensity>,
}

/// A size as it was typed, which is kept with the case unless that has its N typed too.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Statement {
    pub size: Size,
    /// The one equilibrium that it describes, if it does.
    pub centre: Option<Centre>,
    pub heat: Heat,
}

/// How a statement says how hot its sphere is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Heat {
    Temperature,
    /// In m/s.
    SoundSpeed(f64),
    /// The size gives it.
    Follows,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Centre {
    pub kind: Kind,
    pub xi: f64,
}

impl Size {
    /// How many of the radius, the mass and the mean density are given.
    pub fn scales(&self) -> usize {
        [self.radius, self.mass].iter().flatten().count() + usize::from(self.density.is_some())
    }

    /// The name of the contrast or the Emden radius, if one is given. Both are pure numbers.
    pub fn shape(&self) -> Option<&'static str> {
        self.contrast
            .map(|_| "the contrast")
            .or(self.emden_radius.map(|_| "the Emden radius"))
    }

    /// Whether it is two of the radius, the mass and the mean density, with no shape.
    pub fn is_plain(&self) -> bool {
        self.scales() == 2 && self.shape().is_none()
    }

    /// A shape gives N, and so with the mass and the radius it gives RT.
    pub fn gives_temperature(&self) -> bool {
        self.scales() == 2 && self.shape().is_some() && self.wall_pressure.is_none()
    }

    /// Whether it needs nothing more to fix a sphere. `has_heat` says whether a temperature or a sound
    /// speed is given.
    #[cfg(feature = "cli")]
    pub fn is_whole(&self, has_heat: bool) -> bool {
        match (self.central_density, self.shape(), self.wall_pressure) {
            (Some(_), ..) => !self.extents().is_empty(),
            (None, Some(_), None) if !has_heat => self.gives_temperature(),
            (None, Some(_), pressure) => self.scales() > 0 || pressure.is_some(),
            (None, None, pressure) => self.scales() > 1 || self.mass.and(pressure).is_some(),
        }
    }

    pub fn has_units(&self) -> bool {
        let at_wall = matches!(self.wall_density, Some(GivenWallDensity::Real(_)));
        self.scales() > 0 || self.central_density.is_some() || at_wall
    }

    /// The wall pressure, if the sphere is to find its own radius under it. Otherwise that pressure
    /// only says where the wall of one equilibrium is.
    pub fn held_pressure(&self) -> Option<GivenPressure> {
        let is_the_scale = self.shape().is_some()
            && self.scales() == 0
            && matches!(self.wall_pressure, Some(GivenPressure::Pascals(_)));
        self.wall_pressure
            .filter(|_| self.central_density.is_none() && !is_the_scale)
    }

    /// The names of those that could say where the wall is, counted from a centre.
    fn extents(&self) -> Vec<&'static str> {
        let all = [
            self.radius.map(|_| "the radius"),
            self.mass.map(|_| "the mass"),
            self.wall_pressure.map(|_| "the wall pressure"),
            self.contrast.map(|_| "the contrast"),
            self.emden_radius.map(|_| "the Emden radius"),
        ];
        all.into_iter().flatten().collect()
    }

    fn rival_of_wall_density(&self) -> Option<&'static str> {
        (self.shape())
            .or(self.central_density.map(|_| "the central density"))
            .or(self.wall_pressure.map(|_| "the wall pressure"))
    }

    /// What is given in two ways, if anything is. `has_n` says whether N is given too.
    pub fn clash(&self, has_n: bool, has_heat: bool) -> Option<String> {
        let has_centre = self.central_density.is_some();
        let gives_n = self
            .shape()
            .or(has_centre.then_some("the central density and the size"));
        Some(if has_centre && self.density.is_some() {
            "the mean density follows from the central density and the size: give one density or the other".into()
        } else if has_centre && self.extents().len() > 1 {
            let extents = self.extents().join(" and ");
            format!(
                "with the central density, each of {extents} fixes the sphere: give only one of them"
            )
        } else if let Some(other) = self.wall_density.and(self.rival_of_wall_density()) {
            format!(
                "the wall density gives the temperature of a known mass and radius: leave out {other}"
            )
        } else if self.contrast.and(self.emden_radius).is_some() {
            "the Emden radius follows from the contrast: give one or the other".into()
        } else if self.scales() == 3 {
            "give two of radius, mass and density, not 3".into()
        } else if let Some(shape) =
            (self.shape()).filter(|_| self.scales() == 2 && (has_heat || !self.gives_temperature()))
        {
            format!(
                "{shape} stands for N, which two of radius, mass and density give already: leave one out, or else the temperature"
            )
        } else if has_n && (self.radius.is_some() || self.mass.is_some()) {
            "N follows from the radius or the mass: give one or the other".into()
        } else {
            format!(
                "N follows from {}: give one or the other",
                gives_n.filter(|_| has_n)?
            )
        })
    }

    /// Its own values, and as many of `lower`'s as it takes to fix a sphere.
    pub fn over(self, lower: &Self, has_heat: bool) -> Self {
        let additions: [fn(&mut Self, &Self); 7] = [
            |own, lower| own.wall_density = own.wall_density.or(lower.wall_density),
            |own, lower| own.central_density = own.central_density.or(lower.central_density),
            |own, lower| own.contrast = own.contrast.or(lower.contrast),
            |own, lower| own.emden_radius = own.emden_radius.or(lower.emden_radius),
            |own, lower| own.density = own.density.or(lower.density),
            |own, lower| own.mass = own.mass.or(lower.mass),
            |own, lower| own.radius = own.radius.or(lower.radius),
        ];
        let mut size = self;
        if *lower == Self::default() {
            return size;
        }
        for add in additions {
            let mut more = size;
            add(&mut more, lower);
            if more.clash(false, has_heat).is_none() {
                size = more;
            }
        }
        // A pressure is inherited only in the part that it had.
        let wall_pressure = size.wall_pressure.or(lower.wall_pressure);
        let more = Self {
            wall_pressure,
            ..size
        };
        match more.clash(false, has_heat).is_none() && more.held_pressure() == lower.held_pressure()
        {
            true => more,
            false => size,
        }
    }
}
