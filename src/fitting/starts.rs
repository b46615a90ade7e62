//! Where the search for the least χ² starts. The user gives no guess, so the data suggest a grid.

use std::f64::consts::PI;

use super::model::{Model, Profiles, Trial};
use super::name::{Name, Values};
use super::observation::Seen;
use super::point::Point;
use super::radial::Radial;
use super::scaling::{Basis, Cut, Span, powers};
use super::unknowns::wall_name;
use crate::error::Error;
use crate::fluid::Fluid;
use crate::numerics::linspace;
use crate::stated::physical::{GRAVITATIONAL_CONSTANT, Physical};

/// From a nearly uniform cloud to one that is all but singular.
const EMDEN_RADII: [f64; 5] = [2.0, 6.0, 15.0, 60.0, 500.0];
/// Of the last point's radius, in a cloud that may end well inside the table or beyond it.
const WALLS: [f64; 10] = [0.03, 0.1, 0.2, 0.35, 0.5, 0.7, 0.9, 1.1, 1.6, 4.0];
/// Of the greatest circular speed. A singular sphere has 0.71.
const SOUND_SPEEDS: [f64; 8] = [0.05, 0.2, 0.35, 0.5, 0.6, 0.75, 1.2, 3.0];
/// The logarithm of a halo's central density, over that which the last point suggests. Its rotation
/// curve repeats its shape over 9.5 of this, so the steps meet each of its minima.
const HALO_DENSITIES: [f64; 9] = [-2.0, 0.5, 2.5, 4.5, 6.5, 9.0, 11.5, 14.0, 17.0];
/// Of the greatest measured density.
const CENTRAL_DENSITIES: [f64; 7] = [0.97, 1.0, 1.2, 2.0, 5.0, 50.0, 5e3];
/// Of the perfect gas's sound speed. A degenerate or a packed fluid needs less heat to hold it up.
const COOLINGS: [f64; 2] = [0.25, 0.03];
/// Of Tc, for a liquid core whose temperature is not known.
const LIQUID_TEMPERATURES: [f64; 3] = [0.6, 0.8, 0.95];

/// Each row has values that suggest one kind of sphere, so that its best is worth polishing.
pub type Rows = Vec<Vec<Values>>;

struct Grid<'a> {
    model: &'a Model,
    points: &'a [Point],
    /// The perfect gas stands in for any fluid that has to be integrated.
    widest: Cut,
    basis: Basis,
    /// With a start for all that does not scale.
    values: Values,
}

pub fn rows(model: &Model, points: &[Point]) -> Result<Rows, Error> {
    let (data, unknowns) = (&model.data, &model.unknowns);
    let last = points.iter().fold(0.0, |most, own| own.radius.max(most));
    let mut values = unknowns.values;
    for &name in &unknowns.free {
        // Its logarithm is varied, so it cannot start from nothing.
        let usual = match name {
            Name::Beam => 0.1 * last,
            Name::MassToLight => 0.5,
            Name::BackgroundMass => {
                values[Name::BackgroundRadius].unwrap_or(0.0) * (0.3 * data.top).powi(2)
                    / GRAVITATIONAL_CONSTANT
            }
            _ => 0.0,
        };
        if powers(name).is_none() {
            values[name] = values[name].filter(|&own| own != 0.0).or(Some(usual));
        }
    }
    let radial = match &model.profiles {
        Profiles::Shared(radial, _) => radial.clone(),
        Profiles::Integrated(_) => Radial::of_perfect_gas()?,
    };
    let suggested = match data.seen.is_projected() {
        true => vec![Name::EmdenRadius, wall_name(data), Name::Peak],
        false => vec![Name::CentralDensity, Name::SoundSpeed],
    };
    let grid = Grid {
        model,
        points,
        widest: Cut {
            wall: radial.end,
            radial,
            gas_constant: model.gas.specific_constant(),
        },
        basis: Span::of(unknowns.held.iter().copied().chain(suggested))?.basis()?,
        values,
    };

    let length = last
        * values[Name::Distance]
            .filter(|_| data.has_angles)
            .unwrap_or(1.0);
    let gravity = 4.0 * PI * GRAVITATIONAL_CONSTANT * length * length;
    let centre = |density: f64, speed: f64| {
        grid.start(values.with([(Name::CentralDensity, density), (Name::SoundSpeed, speed)]))
    };
    let mut rows: Rows = match data.seen {
        Seen::ColumnDensity | Seen::Signal => {
            let row = |size| {
                WALLS
                    .iter()
                    .filter_map(|wall| grid.cloud(size, wall * last))
                    .collect()
            };
            EMDEN_RADII.map(row).into()
        }
        Seen::CircularSpeed => {
            let row = |excess: f64| {
                let density = excess.exp() * data.top.powi(2) / gravity;
                SOUND_SPEEDS
                    .iter()
                    .filter_map(|share| centre(density, share * data.top))
                    .collect()
            };
            HALO_DENSITIES.map(row).into()
        }
        Seen::Density | Seen::PureDensity => {
            let row = |size: f64| {
                let densities = CENTRAL_DENSITIES.iter().map(|share| share * data.top);
                densities
                    .filter_map(|own| centre(own, (gravity * own).sqrt() / size))
                    .collect()
            };
            EMDEN_RADII.map(row).into()
        }
    };
    if model.substance != Fluid::PERFECT.substance
        && matches!(model.profiles, Profiles::Integrated(_))
    {
        let further = [grid.cooled(&rows), grid.with_liquid(&rows[0])];
        rows.extend(further.concat());
    }
    let given = Vec::from_iter(unknowns.free.iter().filter_map(|&name| {
        Some((
            name,
            unknowns.values[name].filter(|_| powers(name).is_some())?,
        ))
    }));
    if !given.is_empty() {
        rows.push(
            rows.iter()
                .flatten()
                .map(|own| own.with(given.iter().copied()))
                .collect(),
        );
    }
    Ok(rows)
}

impl Grid<'_> {
    fn trial(&self, suggested: Values) -> Option<Trial> {
        let held = self
            .model
            .unknowns
            .held
            .iter()
            .filter_map(|&name| Some((name, self.values[name]?)));
        let sphere = self
            .basis
            .sphere(&self.widest, &suggested.with(held))
            .ok()?;
        let sharp = self.values.with([(Name::Beam, 0.0)]);
        Some(Trial::of_sphere(sphere, sharp, self.model.gas))
    }

    /// What is held beats what is suggested.
    fn start(&self, suggested: Values) -> Option<Values> {
        let sphere = self.trial(suggested)?.sphere;
        let value = |&name: &Name| {
            self.values[name]
                .filter(|_| powers(name).is_none())
                .unwrap_or_else(|| sphere.value(name))
        };
        Some(
            self.model
                .values_with(self.model.unknowns.free.iter().map(value)),
        )
    }

    /// With the peak that suits this shape best.
    fn cloud(&self, emden_radius: f64, wall: f64) -> Option<Values> {
        let data = &self.model.data;
        let suggested = self.values.with([
            (Name::EmdenRadius, emden_radius),
            (wall_name(data), wall),
            (Name::Peak, data.top),
        ]);
        let offset = self.values[Name::Offset].unwrap_or(0.0);
        let (mut overlap, mut square) = (0.0, 0.0);
        for (point, own) in self
            .points
            .iter()
            .zip(self.trial(suggested)?.predict(data, self.points))
        {
            overlap += (point.value - offset) * (own - offset) / point.error.powi(2);
            square += ((own - offset) / point.error).powi(2);
        }
        let share = Some(overlap / square).filter(|own| own.is_normal() && *own > 0.0);
        self.start(suggested.with([(Name::Peak, share.unwrap_or(1.0) * data.top)]))
    }

    fn free_heat(&self) -> Option<Name> {
        self.model
            .unknowns
            .free
            .iter()
            .copied()
            .find(|name| name.is_heat())
    }

    fn cooled(&self, rows: &Rows) -> Rows {
        let Some(heat) = self.free_heat() else {
            return Rows::new();
        };
        let power = if heat == Name::Temperature { 2 } else { 1 };
        let row = |cooling: f64| {
            let cooled = |own: &Values| Some(own.with([(heat, own[heat]? * cooling.powi(power))]));
            rows.iter().flatten().filter_map(cooled).collect()
        };
        COOLINGS.map(row).into()
    }

    /// A liquid is so stiff that its centre lies in a narrow range, which the other rows would miss.
    fn with_liquid(&self, row: &[Values]) -> Rows {
        /// Logarithms of shares of the way from the saturated liquid to the densest.
        const COMPRESSIONS: (f64, f64, usize) = (-8.0, -0.1, 30);
        /// Any accepted density will do to find the saturation.
        const BETA: f64 = 0.1;

        let Model { gas, substance, .. } = *self.model;
        let temperatures: Vec<Option<f64>> =
            match (self.free_heat(), gas.critical_temperature(substance)) {
                (Some(_), Some(critical)) => LIQUID_TEMPERATURES
                    .map(|share| Some(share * critical))
                    .into(),
                _ => vec![None],
            };
        let with_liquid = |own: &Values, temperature: Option<f64>| {
            let mut own = *own;
            if let Some((heat, temperature)) = self.free_heat().zip(temperature) {
                let speed = (temperature * gas.specific_constant()).sqrt();
                own[heat] = Some(if heat == Name::Temperature {
                    temperature
                } else {
                    speed
                });
            }
            let of_speed =
                own[Name::SoundSpeed].map(|speed| speed * speed / gas.specific_constant());
            let (fluid, density) = match own[Name::Temperature].or(of_speed) {
                Some(temperature) => {
                    let unit = Physical {
                        gas,
                        temperature,
                        density: 1.0,
                    };
                    let density = BETA / unit.beta(substance);
                    (Physical { density, ..unit }.fluid(substance).ok()?, density)
                }
                None => (self.model.fluid_in_numbers(&own).ok()?, 1.0),
            };
            let liquid = fluid.phases().saturation?.liquid.xi;
            let room = fluid.greatest_density().unwrap_or(2.0 * liquid) - liquid;
            let shares = linspace(COMPRESSIONS.0, COMPRESSIONS.1, COMPRESSIONS.2).map(f64::exp);
            Some(shares.map(move |share| {
                own.with([(Name::CentralDensity, density * (liquid + share * room))])
            }))
        };
        let is_free = self.model.unknowns.free.contains(&Name::CentralDensity);
        let of_temperature = |temperature| {
            row.iter()
                .filter_map(|own| with_liquid(own, temperature))
                .flatten()
                .collect()
        };
        temperatures
            .into_iter()
            .filter(|_| is_free)
            .map(of_temperature)
            .collect()
    }
}
