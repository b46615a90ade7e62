//! `m2`: φ″ + 2φ′/η + 3Nξ(φ) = 0, by finite differences.
//!
//! The unknown is ψ = (φ − φ_r)/N, whose slope is γ however small N is. With two phases φ_r = φ*,
//! and the parameter is η*. With one, φ_r is φ(0), and is itself the parameter.
//!
//! In a background, the unknown leaves out what that adds to the fall in φ. So it is still the fluid's own
//! potential, and has no kink at the centre of a cusp.

use std::cell::Cell;

use super::adaptive::Discretisation;
use super::mesh_layout::Setting;
use crate::fluid::{AboveDatum, Point};
use crate::numerics::at_least;
use crate::numerics::finite_difference::{self, Curvature, Problem};
use crate::numerics::mesh::Shape;
use crate::numerics::newton::Breakdown;
use crate::numerics::zones::{Discrete, Task, Values};
use crate::sphere::profile::{Profile, Zone};

/// Below this N, over the size of φ, a difference of two values of φ says nothing about ψ. The equation
/// is then linear in ψ anyway.
const FAINT_N: f64 = 1e-9;

#[derive(Clone, Copy)]
pub struct FiniteDifferences;

/// φ_r, counted from the zone's datum. The liquid's datum is φ* itself.
fn reference(setting: &Setting, zone: usize, parameter: f64) -> f64 {
    match (setting.branches.len(), zone) {
        (1, _) => parameter,
        (_, 0) => 0.0,
        _ => setting.branches[0].datum.phi,
    }
}

/// How far a background lowers φ at η, from where φ is φ_r.
fn fall_in_background(setting: &Setting, parameter: f64, eta: f64) -> f64 {
    let Some(background) = &setting.background else {
        return 0.0;
    };
    let start = if setting.branches.len() == 1 {
        0.0
    } else {
        parameter
    };
    setting.n * (background.depth(eta) - background.depth(start))
}

impl Discretisation for FiniteDifferences {
    const ORDER: usize = finite_difference::ORDER;
    const SHAPE: Shape = finite_difference::SHAPE;
    const HEAD_START: f64 = 0.1;
    /// As seen on meshes of several hundred points, against solutions to 45 digits.
    const ROUNDING_IN_MASS: f64 = 1e-15;
    const CAN_CROWD: bool = false;
    const FIRST_SPACINGS: [f64; 2] = [0.2, 0.4];

    fn parameter(self, profile: &Profile, _: &[Zone]) -> f64 {
        profile
            .interface()
            .unwrap_or_else(|| profile.local(0, 0.0).point.phi)
    }

    fn potential(
        self,
        setting: &Setting,
        zone: usize,
        parameter: f64,
        eta: f64,
        point: &Point,
    ) -> f64 {
        if setting.n < FAINT_N * parameter.abs().max(1.0) {
            0.0
        } else {
            (point.phi - reference(setting, zone, parameter)
                + fall_in_background(setting, parameter, eta))
                / setting.n
        }
    }

    #[inline]
    fn point(
        self,
        setting: &Setting,
        zone: usize,
        parameter: f64,
        eta: f64,
        values: &Values,
    ) -> Option<Point> {
        setting.branches[zone].at_phi(
            reference(setting, zone, parameter) + setting.n * values.potential
                - fall_in_background(setting, parameter, eta),
            AboveDatum(values.hint),
        )
    }

    fn solve(
        self,
        setting: &Setting,
        task: Task,
        evaluations: &Cell<usize>,
    ) -> Result<Discrete, Breakdown> {
        finite_difference::solve(
            &SecondOrder {
                setting,
                evaluations,
            },
            task,
        )
    }
}

struct SecondOrder<'a> {
    setting: &'a Setting,
    evaluations: &'a Cell<usize>,
}

impl Problem for SecondOrder<'_> {
    fn curvature(
        &self,
        zone: usize,
        eta: f64,
        parameter: f64,
        values: &mut Values,
    ) -> Option<Curvature> {
        self.evaluations.update(|count| count + 1);
        let point = FiniteDifferences.point(self.setting, zone, parameter, eta, values)?;
        values.hint = point.log_density.0;
        let xi = point.rates.xi;
        if eta == 0.0 {
            return Some(Curvature {
                value: -xi,
                scale: 5.0 * xi,
                ..Curvature::default()
            });
        }
        let by_phi = -3.0 * point.rates.xi_rate / point.rates.phi_rate;
        let spreading = 2.0 / eta;
        // ξ̄ = |γ|/η is at least 1 in the solution, if not yet in its start.
        let scale = 3.0 * xi + at_least(spreading * values.flux.abs(), 2.0);
        let added = |eta| {
            (self.setting.background.as_ref()).map_or(0.0, |own| self.setting.n * own.field(eta))
        };
        Some(Curvature {
            value: -spreading * values.flux - 3.0 * xi,
            by_potential: self.setting.n * by_phi,
            by_flux: -spreading,
            by_position: 0.5 * spreading * spreading * values.flux + by_phi * added(eta),
            by_parameter: if self.setting.branches.len() == 1 {
                by_phi
            } else {
                -by_phi * added(parameter)
            },
            scale,
            noise: f64::EPSILON
                * (100.0 * scale
                    + 4.0 * by_phi.abs() * (1.0 + point.log_density.0.abs() + point.phi.abs())),
        })
    }

    fn final_flux(&self) -> f64 {
        -1.0
    }
}
