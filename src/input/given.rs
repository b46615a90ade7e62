//! What has been given so far, in a file, in flags or in a form. `key` fills it in, and
//! `partial_case` makes a case of it.

use crate::fluid::gas::Gas;
use crate::fluid::{Model, ParameterValues};
use crate::schemes::scheme::Scheme;
use crate::sphere::background::shape::Shape;
use crate::sphere::held::Held;
use crate::stated::size::Size;
use crate::text::units::GivenEnergy;
use crate::text::units::shown::ShownUnits;

/// A case as it was given: perhaps in part, and perhaps in real units, which are SI here.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct PartialCase {
    pub(super) model: Option<Model>,
    pub(super) parameters: ParameterValues,
    pub(super) alpha: Option<f64>,
    pub(super) beta: Option<f64>,
    pub(super) n: Option<f64>,
    pub(super) mu: Option<f64>,
    pub(super) gas: GivenGas,
    pub(super) heat: GivenHeat,
    pub(super) size: Size,
    pub(super) background: GivenBackground,
    pub(super) energy: Option<GivenEnergy>,
    pub(super) fixed: Option<Held>,
    pub(super) typed: ShownUnits,
    pub(super) scheme: Option<Scheme>,
    pub(super) tolerance: Option<f64>,
}

/// A real gas as it was given: by its name, by its constants, or by both.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct GivenGas {
    pub listed: Option<Gas>,
    pub molar_mass: Option<f64>,
    pub particle_mass: Option<f64>,
    pub a: Option<f64>,
    pub b: Option<f64>,
    pub critical_temperature: Option<f64>,
    pub critical_pressure: Option<f64>,
    pub spin_states: Option<f64>,
    pub counted_mass: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum GivenTemperature {
    Kelvins(f64),
    /// So many times the critical temperature that the model gives the gas.
    Critical(f64),
}

/// How hot a sphere is, as it was given.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct GivenHeat {
    pub temperature: Option<GivenTemperature>,
    pub sound_speed: Option<f64>,
}

/// A background as it was given.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct GivenBackground {
    pub shape: Option<GivenShape>,
    pub mass: Option<Amount>,
    pub radius: Option<Amount>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum GivenShape {
    /// It takes away the background of a file or a preset.
    Absent,
    Named(Shape),
    /// A table gives its mass and its radius too.
    Fitted(Shape, [Amount; 2]),
}

/// A background's mass or radius.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Amount {
    /// Over that of the sphere.
    Pure(f64),
    InSi(f64),
}
