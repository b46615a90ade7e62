//! How the values of a sphere depend on each other.
//!
//! Each is a product of powers of four *scales*: the central density, the sound speed, the distance and
//! the conversion. Its factor depends only on the Emden radius. So five independent values fix all the
//! others, and linear algebra on the powers tells which values follow from which.

use std::f64::consts::PI;
use std::sync::Arc;

use nalgebra::{Matrix5, Vector4, Vector5};

use super::name::{Name, Values};
use super::radial::Radial;
use crate::error::{Error, Failure};
use crate::numerics::roots::{Known, find_root};
use crate::stated::physical::{GRAVITATIONAL_CONSTANT, UNIT_SPHERE};
use crate::text::number::brief;

/// Any Emden radius will do at which no factor has a turn.
const USUAL_WALL: f64 = 3.0;
/// The sphere is uniform to the last digit there.
const NEAREST_WALL: f64 = 1e-9;
/// Of a vector of powers. The slopes in it have about nine digits.
const ROUNDING: f64 = 1e-6;

/// Of the four scales. `None` for what has no part in this.
pub fn powers(name: Name) -> Option<Vector4<f64>> {
    Some(Vector4::from(match name {
        Name::CentralDensity | Name::MeanDensity => [1.0, 0.0, 0.0, 0.0],
        Name::SoundSpeed => [0.0, 1.0, 0.0, 0.0],
        Name::Temperature => [0.0, 2.0, 0.0, 0.0],
        Name::Radius => [-0.5, 1.0, 0.0, 0.0],
        Name::AngularRadius => [-0.5, 1.0, -1.0, 0.0],
        Name::Mass => [-0.5, 3.0, 0.0, 0.0],
        Name::WallPressure => [1.0, 2.0, 0.0, 0.0],
        Name::Peak => [0.5, 1.0, 0.0, -1.0],
        Name::Distance => [0.0, 0.0, 1.0, 0.0],
        Name::Conversion => [0.0, 0.0, 0.0, 1.0],
        Name::EmdenRadius | Name::Contrast | Name::N => [0.0; 4],
        _ => return None,
    }))
}

/// A profile with its wall.
#[derive(Clone)]
pub struct Cut {
    pub radial: Arc<Radial>,
    /// Its Emden radius.
    pub wall: f64,
    /// R, in J/(kg K).
    pub gas_constant: f64,
}

impl Cut {
    /// The value where each scale is 1 in SI units.
    fn factor(&self, name: Name) -> f64 {
        let (radial, wall) = (&self.radial, self.wall);
        let length = (4.0 * PI * GRAVITATIONAL_CONSTANT).sqrt().recip();
        match name {
            Name::Temperature => self.gas_constant.recip(),
            Name::Radius | Name::AngularRadius => length * wall,
            Name::Mass => UNIT_SPHERE * (length * wall).powi(3) * radial.mean_density(wall),
            Name::MeanDensity => radial.mean_density(wall),
            Name::WallPressure => radial.pressure(wall),
            Name::Peak => length * radial.column(0.0, wall),
            Name::EmdenRadius => wall,
            Name::Contrast => radial.density(wall).max(0.0).recip(),
            Name::N => radial.mean_density(wall) * wall * wall / 3.0,
            _ => 1.0,
        }
    }

    fn at(&self, wall: f64) -> Self {
        Self {
            wall,
            ..self.clone()
        }
    }
}

/// A sphere in real units.
#[derive(Clone)]
pub struct Scaled {
    pub cut: Cut,
    logarithms: Vector4<f64>,
}

impl Scaled {
    pub fn new(cut: Cut, scales: [f64; 4]) -> Self {
        Self {
            cut,
            logarithms: scales.map(f64::ln).into(),
        }
    }

    /// NaN for what has no powers.
    pub fn value(&self, name: Name) -> f64 {
        powers(name).map_or(f64::NAN, |own| {
            self.cut.factor(name) * own.dot(&self.logarithms).exp()
        })
    }
}

/// Some independent values, which tell what follows from them.
#[derive(Clone)]
pub struct Span {
    pub names: Vec<Name>,
    /// Orthonormal.
    directions: Vec<Vector5<f64>>,
    usual: Cut,
}

impl Span {
    /// Of each of these that does not follow from those before it.
    pub fn of(names: impl IntoIterator<Item = Name>) -> Result<Self, Failure> {
        let empty = Self {
            names: Vec::new(),
            directions: Vec::new(),
            usual: Cut {
                radial: Radial::of_perfect_gas()?,
                wall: USUAL_WALL,
                gas_constant: 1.0,
            },
        };
        Ok(empty.and(names))
    }

    pub fn and(&self, names: impl IntoIterator<Item = Name>) -> Self {
        let mut wider = self.clone();
        for name in names {
            if let Some(direction) = wider
                .beyond(name)
                .and_then(|own| own.try_normalize(ROUNDING))
            {
                wider.names.push(name);
                wider.directions.push(direction);
            }
        }
        wider
    }

    pub fn fixes(&self, name: Name) -> bool {
        self.beyond(name).is_some_and(|own| own.norm() <= ROUNDING)
    }

    /// Its powers, and then its slope against the Emden radius in logarithms.
    fn vector(&self, name: Name) -> Option<Vector5<f64>> {
        const STEP: f64 = 1e-4;
        let [below, above] =
            [-STEP, STEP].map(|step| self.usual.at(USUAL_WALL * step.exp()).factor(name));
        Some(powers(name)?.push((above / below).ln() / (2.0 * STEP)))
    }

    fn beyond(&self, name: Name) -> Option<Vector5<f64>> {
        let without = |rest: Vector5<f64>, own: &Vector5<f64>| rest - own * own.dot(&rest);
        Some(self.directions.iter().fold(self.vector(name)?, without))
    }

    /// With as many of the scales as it takes to fix everything. Nothing that is measured depends on those.
    pub fn basis(&self) -> Result<Basis, Failure> {
        let whole = self.and([
            Name::Distance,
            Name::Conversion,
            Name::SoundSpeed,
            Name::CentralDensity,
        ]);
        let vectors = Vec::from_iter(whole.names.iter().filter_map(|&name| whole.vector(name)));
        let matrix = (vectors.len() == 5).then(|| Matrix5::from_columns(&vectors).transpose());
        Ok(Basis {
            inverse: (matrix.and_then(Matrix5::try_inverse))
                .ok_or_else(|| Failure::no_convergence("the inputs do not fix a sphere"))?,
            names: whole.names,
        })
    }
}

/// Five independent values.
#[derive(Clone, Debug)]
pub struct Basis {
    pub names: Vec<Name>,
    inverse: Matrix5<f64>,
}

impl Basis {
    /// The first four rows give the logarithms of the scales. The last vanishes at the right wall. A
    /// value that is missing counts as 1.
    fn row(&self, row: usize, cut: &Cut, values: &Values) -> f64 {
        let terms = (self.names.iter().enumerate())
            .map(|(column, name)| (name, self.inverse[(row, column)]));
        let term = |(&name, weight): (&Name, f64)| {
            weight * (values[name].unwrap_or(1.0) / cut.factor(name)).ln()
        };
        terms
            .filter(|(_, weight)| weight.abs() > ROUNDING)
            .map(term)
            .sum()
    }

    /// The sphere of this profile that has these values. Its wall may be anywhere inside the `widest`.
    pub fn sphere(&self, widest: &Cut, values: &Values) -> Result<Scaled, Error> {
        let wall =
            match values[Name::EmdenRadius].filter(|_| self.names.contains(&Name::EmdenRadius)) {
                Some(given) => Some(given).filter(|own| (NEAREST_WALL..=widest.wall).contains(own)),
                None => self.wall(widest, values),
            };
        let cut = widest.at(wall.ok_or_else(|| {
            Error::Input(format!(
                "no sphere has these values: its Emden radius would not be from {NEAREST_WALL:e} to {}",
                brief(widest.wall, 2)
            ))
        })?);
        Ok(Scaled {
            logarithms: Vector4::from_fn(|row, _| self.row(row, &cut, values)),
            cut,
        })
    }

    fn wall(&self, widest: &Cut, values: &Values) -> Option<f64> {
        let mismatch = |x: f64| self.row(4, &widest.at(x.exp()), values);
        let [inner, outer] = [NEAREST_WALL, widest.wall].map(|wall| Known {
            x: wall.ln(),
            value: mismatch(wall.ln()),
        });
        let root = || find_root(|x| Ok::<_, ()>(mismatch(x)), inner, outer, 0.0).ok();
        (inner.value * outer.value < 0.0).then(root)?.map(f64::exp)
    }
}
