//! From the values of a sphere to the points that it predicts.

use std::sync::Arc;

use super::beam::blurred;
use super::name::{Name, Values};
use super::observation::{Observation, Seen};
use super::point::Point;
use super::radial::Radial;
use super::scaling::{Cut, Scaled, powers};
use super::unknowns::{Unknowns, wall_name};
use crate::error::Error;
use crate::fluid::gas::Gas;
use crate::fluid::{Fluid, Substance};
use crate::input::sizing::Matter;
use crate::search::outwards::{Cutout, Extent, cut_out};
use crate::sphere::background::Background;
use crate::sphere::medium::Medium;
use crate::stated::physical::{GRAVITATIONAL_CONSTANT, RealBackground};
use crate::stated::size::Size;
use crate::text::number::brief;
use crate::text::unit_symbols::AVOGADRO;
use crate::text::units::shown::ShownUnits;
use crate::text::units::{GivenDensity, GivenPressure};

/// A point on the wall is inside it, whatever the rounding.
const ON_WALL: f64 = 1e-9;

/// Where a trial's profile comes from.
#[derive(Clone)]
pub enum Profiles {
    /// All are parts of one: the perfect gas's, or that of a sphere which is already solved. A background
    /// is in Emden's units.
    Shared(Arc<Radial>, Option<Background>),
    /// Each is integrated from its centre, in the baryons' background if it feels that.
    Integrated(Option<Background>),
}

#[derive(Clone)]
pub struct Model {
    pub data: Arc<Observation>,
    pub unknowns: Unknowns,
    pub substance: Substance,
    pub gas: Gas,
    /// One that the user gave, in SI units.
    pub background: Option<Background>,
    pub profiles: Profiles,
    /// For messages.
    pub units: ShownUnits,
}

#[derive(Clone)]
pub struct Trial {
    pub sphere: Scaled,
    pub values: Values,
    pub gas: Gas,
    /// The one that the fluid feels, in SI units.
    pub felt: Option<Background>,
    /// The one whose speed is added to the table's baryons', in Emden's units.
    added: Option<Background>,
}

impl Trial {
    pub fn of_sphere(sphere: Scaled, values: Values, gas: Gas) -> Self {
        Self {
            sphere,
            values,
            gas,
            felt: None,
            added: None,
        }
    }

    pub fn value(&self, name: Name) -> f64 {
        self.values[name].unwrap_or_else(|| self.sphere.value(name))
    }

    /// Emden's units for each unit of the table's radii.
    fn magnification(&self, data: &Observation) -> f64 {
        self.sphere.cut.wall / self.sphere.value(wall_name(data))
    }

    /// The squares of the fluid's circular speed, and of any background's other than the table's.
    pub fn squared_speeds(&self, data: &Observation) -> impl Fn(f64) -> [f64; 2] {
        let Cut { radial, wall, .. } = &self.sphere.cut;
        let (magnification, heat) = (
            self.magnification(data),
            self.sphere.value(Name::SoundSpeed).powi(2),
        );
        move |radius| {
            let x = radius * magnification;
            let inside = x.min(*wall);
            let own = radial.mean_density(inside) * inside * inside / 3.0 * (wall / x).min(1.0);
            [own, self.added.map_or(0.0, |own| -x * own.field(x))].map(|each| each * heat)
        }
    }

    /// Only the radius and the baryons of each point count.
    pub fn predict(&self, data: &Observation, points: &[Point]) -> Vec<f64> {
        let Cut { radial, wall, .. } = &self.sphere.cut;
        let magnification = self.magnification(data);
        let radii = points.iter().map(|own| own.radius * magnification);
        let (predicted, scale) = match data.seen {
            Seen::ColumnDensity | Seen::Signal => {
                let beam = self.values[Name::Beam].unwrap_or(0.0) * magnification;
                let scale = self.sphere.value(Name::Peak) / radial.column(0.0, *wall);
                (blurred(radial, *wall, beam, &Vec::from_iter(radii)), scale)
            }
            Seen::Density | Seen::PureDensity => {
                let density = |x: f64| {
                    if x > wall * (1.0 + ON_WALL) {
                        0.0
                    } else {
                        radial.density(x)
                    }
                };
                (
                    radii.map(density).collect(),
                    self.sphere.value(Name::CentralDensity),
                )
            }
            Seen::CircularSpeed => {
                let squares = self.squared_speeds(data);
                let speed = |point: &Point| {
                    let [own, added] = squares(point.radius);
                    signed_root(own + added + point.baryons.squared_speed(&self.values))
                };
                (points.iter().map(speed).collect(), 1.0)
            }
        };
        let offset = self.values[Name::Offset].unwrap_or(0.0);
        predicted
            .into_iter()
            .map(|own| own * scale + offset)
            .collect()
    }

    /// The measured value less the predicted one, over its error.
    pub fn residuals(&self, data: &Observation, points: &[Point]) -> Vec<f64> {
        let pairs = points.iter().zip(self.predict(data, points));
        pairs
            .map(|(point, own)| (point.value - own) / point.error)
            .collect()
    }

    /// The same as [`residuals`](Self::residuals), but without a jump as a liquid's surface passes a point. The
    /// nearest point gets some of each phase's density. The points are sorted.
    pub fn softened_residuals(&self, data: &Observation, points: &[Point]) -> Vec<f64> {
        let mut residuals = self.residuals(data, points);
        let Some(surface) = self.sphere.cut.radial.interface else {
            return residuals;
        };
        let surface = surface / self.magnification(data);
        let middle = |outer: usize| 0.5 * (points[outer - 1].radius + points[outer].radius);
        let is_nearest = |&index: &usize| (middle(index)..middle(index + 1)).contains(&surface);
        if let Some(index) = (1..points.len().saturating_sub(1)).find(is_nearest) {
            let sides = [-ON_WALL, ON_WALL].map(|side| Point {
                radius: surface * (1.0 + side),
                ..points[index]
            });
            let of_sides = self.residuals(data, &sides);
            let liquid = (surface - middle(index)) / (middle(index + 1) - middle(index));
            residuals[index] = liquid * of_sides[0] + (1.0 - liquid) * of_sides[1];
        }
        residuals
    }
}

pub fn signed_root(square: f64) -> f64 {
    square.abs().sqrt().copysign(square)
}

impl Model {
    /// The values that fix a trial. A start that was given for anything else is no longer among them.
    pub fn values_with(&self, free: impl IntoIterator<Item = f64>) -> Values {
        let Unknowns { values, basis, .. } = &self.unknowns;
        let counts = |name: &Name| basis.names.contains(name) || powers(*name).is_none();
        let kept = values
            .names()
            .filter(counts)
            .filter_map(|name| Some((name, values[name]?)));
        Values::default()
            .with(kept)
            .with(self.unknowns.free.iter().copied().zip(free))
    }

    pub fn trial(&self, values: Values) -> Result<Trial, Error> {
        let of_particle =
            values[Name::ParticleMass].filter(|_| self.unknowns.free.contains(&Name::ParticleMass));
        let gas = match of_particle
            .map(|mass| mass * AVOGADRO)
            .or(values[Name::MolarMass])
        {
            Some(molar_mass) if molar_mass != self.gas.molar_mass => Gas {
                molar_mass,
                name: None,
                ..self.gas
            },
            _ => self.gas,
        };
        let given = self.background.map(|own| Background {
            mass: values[Name::BackgroundMass].unwrap_or(own.mass),
            radius: values[Name::BackgroundRadius].unwrap_or(own.radius),
            ..own
        });
        let widest = |radial: Arc<Radial>| Cut {
            wall: radial.end,
            radial,
            gas_constant: gas.specific_constant(),
        };
        let radial = |sphere: Cutout| Arc::new(Radial::of(&sphere.profile, sphere.emden_radius));
        let basis = &self.unknowns.basis;
        let (sphere, felt, added) = match &self.profiles {
            Profiles::Shared(radial, added) => (
                basis.sphere(&widest(radial.clone()), &values)?,
                None,
                *added,
            ),
            Profiles::Integrated(_) if self.data.seen == Seen::PureDensity => {
                let cut = widest(radial(self.in_numbers(&values)?));
                let density = values[Name::CentralDensity].unwrap_or(1.0);
                let speed = Scaled::new(cut.clone(), [density, 1.0, 1.0, 1.0])
                    .value(Name::Radius)
                    .recip();
                (Scaled::new(cut, [density, speed, 1.0, 1.0]), None, None)
            }
            Profiles::Integrated(baryons) => {
                let baryons =
                    match values[Name::MassToLight] == self.unknowns.values[Name::MassToLight] {
                        false if baryons.is_some() => self.data.background(&values)?,
                        _ => *baryons,
                    };
                let felt = baryons
                    .or(given
                        .filter(|_| self.data.contracts || self.data.seen != Seen::CircularSpeed));
                let of_temperature =
                    values[Name::Temperature].map(|own| (own * gas.specific_constant()).sqrt());
                let scales = [
                    values[Name::CentralDensity],
                    values[Name::SoundSpeed].or(of_temperature),
                    values[Name::Distance],
                    values[Name::Conversion],
                ]
                .map(|own| own.unwrap_or(1.0));
                let cut = widest(radial(self.in_real_units(&values, gas, scales, felt)?));
                (Scaled::new(cut, scales), felt, None)
            }
        };
        let in_emdens_units = |own: Background| {
            let length = sphere.value(Name::Radius) / sphere.cut.wall;
            own.for_sphere(
                sphere.value(Name::SoundSpeed).powi(2) * length / GRAVITATIONAL_CONSTANT,
                length,
            )
        };
        Ok(Trial {
            added: added.or(given.map(in_emdens_units)),
            sphere,
            values,
            gas,
            felt,
        })
    }

    pub fn fluid_in_numbers(&self, values: &Values) -> Result<Fluid, Error> {
        let [alpha, beta] = [Name::Alpha, Name::Beta].map(|name| values[name].unwrap_or(0.0));
        Fluid::of(self.substance, alpha, beta)
    }

    fn in_numbers(&self, values: &Values) -> Result<Cutout, Error> {
        let (fluid, centre) = (
            self.fluid_in_numbers(values)?,
            values[Name::CentralDensity].unwrap_or(1.0),
        );
        let has_room = fluid
            .greatest_density()
            .is_none_or(|packed| centre < packed);
        let sphere = || {
            cut_out(
                Medium::alone(fluid.changed(1.0, centre.recip())),
                Extent::Volume,
                centre,
            )
            .ok()
        };
        (has_room.then(sphere).flatten()).ok_or_else(|| {
            Error::Input(format!(
                "no equilibrium of this fluid has a central density of {}",
                brief(centre, 6)
            ))
        })
    }

    fn in_real_units(
        &self,
        values: &Values,
        gas: Gas,
        [density, speed, distance, _]: [f64; 4],
        felt: Option<Background>,
    ) -> Result<Cutout, Error> {
        let matter = Matter {
            gas,
            substance: self.substance,
            temperature: values[Name::Temperature]
                .unwrap_or(speed * speed / gas.specific_constant()),
            background: felt.map(RealBackground),
            units: self.units,
        };
        let size = Size {
            central_density: Some(GivenDensity::KilogramsPerCubicMetre(density)),
            radius: values[Name::Radius]
                .or(values[Name::AngularRadius].map(|angle| angle * distance)),
            mass: values[Name::Mass],
            wall_pressure: values[Name::WallPressure].map(GivenPressure::Pascals),
            contrast: values[Name::Contrast],
            emden_radius: values[Name::EmdenRadius],
            ..Size::default()
        };
        matter.cut_out(density, &size, values[Name::WallPressure])
    }
}
