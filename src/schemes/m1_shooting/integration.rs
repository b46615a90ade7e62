//! One integration of the [equations](super::equations), from the centre to the wall.

use std::sync::Arc;

use super::centre::central_piece;
use super::equations::{Equations, Gravity, PRESSURE, Tangent, Unknowns};
use crate::error::Failure;
use crate::fluid::{AboveDatum, Branch, Point};
use crate::numerics::roots::{Bracket, newton};
use crate::numerics::runge_kutta::{Piece, Stepper, TERMS};
use crate::schemes::error_estimate::{Attempt, rounding_in_phi};
use crate::schemes::formulation::{Formulation, Pressure};
use crate::search::root_bracket::RootBracket;
use crate::sphere::profile::{Interpolant, Local, Profile, Zone};

/// Far more than any case needs on which all five schemes must work.
const MAX_STEPS: usize = 5_000;
/// Of the central piece. They reach the smallest core that rounding allows.
const MAX_HALVINGS: usize = 60;

/// What the steps and a [shift](Integration::shift) leave in the mass, over the tolerance. Most
/// steps are far within it, and their errors partly cancel.
const STEPS_ERRORS: f64 = 2.0;

struct Step {
    piece: Piece,
    /// At a point within the step.
    tangent: Tangent,
}

pub struct Integration {
    gravity: Gravity,
    tolerance: f64,
    keeps_steps: bool,
    branches: Vec<Branch>,
    pub eta: f64,
    pub unknowns: Unknowns,
    /// Its piece is in η², or in a cusp in η.
    centre: Step,
    /// The later steps in each zone reached.
    steps: Vec<Vec<Step>>,
    pub evaluations: usize,
}

impl Integration {
    /// Begins at a centre, whose q is `pressure`.
    pub fn new(
        root: &RootBracket,
        pressure: f64,
        centre: &Point,
        tolerance: f64,
        keeps_steps: bool,
    ) -> Self {
        let core = &root.family.core;
        let gravity = Gravity {
            n: root.n,
            background: root.background(),
        };
        let mut piece = central_piece(core, &gravity, pressure, centre, tolerance);
        if root.family.shell.is_some() {
            // It uses a quarter of p − p* at most, and so ends halfway to the interface or before.
            let (_, slope) = piece.component(PRESSURE, 0.0);
            piece.length = piece.length.min(-0.25 * pressure / slope);
            // In a faint cusp the slope at the centre says little.
            for _ in 0..MAX_HALVINGS {
                if piece.component(PRESSURE, piece.length).0 >= 0.5 * pressure {
                    break;
                }
                piece.length *= 0.5;
            }
        }
        Self {
            gravity,
            keeps_steps,
            tolerance,
            branches: root.family.branches(),
            eta: if gravity.central_power() == 1 {
                piece.length
            } else {
                piece.length.sqrt()
            },
            unknowns: piece.at(piece.length).into(),
            centre: Step {
                piece,
                tangent: Tangent::at(core, pressure, centre),
            },
            steps: vec![Vec::new()],
            evaluations: 0,
        }
    }

    /// False if it stalled on the way.
    pub fn reach_wall(&mut self) -> bool {
        let Some(last) = self.cross_zone(self.centre.tangent) else {
            return false;
        };
        let [core, shell] = self.branches[..] else {
            return true;
        };
        let Some(saturated) = shell.saturated.filter(|_| self.eta < 1.0) else {
            return true;
        };
        let skips_cusp = self.unknowns.pressure > 0.0;
        let mut liquid = core.point(AboveDatum(0.0));
        if skips_cusp {
            liquid = core.point(last.log_density);
            self.go_straight(0, &liquid, self.way_to_interface());
        }
        // At saturation a liquid's δq is δφ.
        let mut gas = shell.point(saturated);
        let growth = self.interface_change(self.eta, self.unknowns);
        self.unknowns.pressure = Pressure.unknown(&shell, &gas);
        self.unknowns.pressure_change *= Pressure.mobility(&shell, &gas).value;
        self.steps.push(Vec::new());
        if skips_cusp {
            self.go_straight(1, &gas, self.straight_way().min(0.5 * (1.0 - self.eta)));
            gas = Pressure
                .point(&shell, self.unknowns.pressure, saturated)
                .unwrap_or(gas);
        }
        // The layer that the interface crosses turns to liquid.
        self.unknowns.mean_change += 3.0 * (liquid.rates.xi - gas.rates.xi) * growth / self.eta;
        self.cross_zone(Tangent::at(&shell, self.unknowns.pressure, &gas))
            .is_some()
    }

    /// Within rounding of Tc, each phase ends a hair past the interface, so no step can cross that.
    /// This far on both sides of it, a straight line meets the tolerance even though ξ has a cusp.
    fn straight_way(&self) -> f64 {
        let root = self.tolerance.sqrt();
        0.1 * self.eta * root * root.sqrt()
    }

    fn way_to_interface(&self) -> f64 {
        self.unknowns.pressure / self.gravity.pull(self.eta, self.unknowns.mean)
    }

    fn is_beside_interface(&self) -> bool {
        let way = self.way_to_interface();
        way <= self.straight_way() && self.eta + way < 1.0
    }

    fn go_straight(&mut self, zone: usize, from: &Point, length: f64) {
        let (branch, Unknowns { pressure, mean, .. }) = (&self.branches[zone], self.unknowns);
        let mut terms = [[0.0; 4]; TERMS];
        terms[0] = self.unknowns.into();
        terms[1] = Unknowns {
            pressure: -self.gravity.pull(self.eta, mean) * Pressure.mobility(branch, from).value,
            mean: 3.0 * (from.rates.xi - mean) / self.eta,
            pressure_change: 0.0,
            mean_change: 0.0,
        }
        .into();
        let piece = Piece {
            start: self.eta,
            length,
            scale: 1.0,
            terms,
        };
        let tangent = Tangent::at(branch, pressure, from);
        (self.eta, self.unknowns) = (piece.end(), piece.at(length).into());
        self.steps[zone].push(Step { piece, tangent });
    }

    /// dη*/dq(0), from the liquid's unknowns at the interface, where q′ = −Nηξ̄.
    fn interface_change(&self, eta: f64, liquid: Unknowns) -> f64 {
        liquid.pressure_change / self.gravity.pull(eta, liquid.mean)
    }

    /// Integrates the last zone to the wall or, in a liquid core, to p = p*. It gives the last state,
    /// unless it stalled.
    fn cross_zone(&mut self, start: Tangent) -> Option<Tangent> {
        let zone = self.steps.len() - 1;
        let is_core = zone + 1 < self.branches.len();
        let equations = Equations::new(self.branches[zone], self.gravity, self.tolerance, start);
        // About what the 1/η terms allow. A far longer try could pass the error control by chance.
        let first_step = 3.0 * self.tolerance.powf(1.0 / 8.0) * self.eta;
        let mut stepper = Stepper::new(&equations, self.eta, self.unknowns.into(), first_step);
        let mut has_ended = false;
        for _ in 0..MAX_STEPS {
            if has_ended || stepper.advance(1.0).is_err() {
                break;
            }
            self.eta = stepper.t;
            self.unknowns = stepper.y.into();
            let is_past_interface = is_core && self.unknowns.pressure <= 0.0;
            has_ended =
                is_past_interface || self.eta == 1.0 || is_core && self.is_beside_interface();
            if !self.keeps_steps && !is_past_interface {
                continue;
            }
            let mut piece = stepper.piece();
            if is_past_interface {
                let bracket = Bracket::falling(0.0, piece.length);
                piece.length = newton(
                    |offset| piece.component(PRESSURE, offset),
                    bracket,
                    piece.length,
                    1e-9 / piece.scale,
                );
                self.eta = piece.end();
                self.unknowns = piece.at(piece.length).into();
                self.unknowns.pressure = 0.0;
            }
            self.steps[zone].push(Step {
                piece,
                tangent: equations.last_state(),
            });
        }
        self.evaluations += stepper.evaluations;
        has_ended.then(|| equations.last_state())
    }

    /// Becomes the integration whose q(0) is higher by `change`, by its own derivatives. False,
    /// with nothing changed, if first order is not enough for the tolerance.
    pub fn shift(&mut self, change: f64) -> bool {
        /// Of the steps on its two sides, so that their polynomials still hold up to it.
        const MOST_MOVEMENT: f64 = 0.01;
        let is_straight = |step: &Step| {
            let at_end = Unknowns::from(step.piece.at(step.piece.length));
            step.tangent.neglected(change * at_end.pressure_change) <= self.tolerance
        };
        let has_every_zone = self.steps.len() == self.branches.len();
        if !(has_every_zone
            && is_straight(&self.centre)
            && self.steps.iter().flatten().all(is_straight))
        {
            return false;
        }
        if let [core, shell] = &self.steps[..] {
            let (inner, outer) = (core[core.len() - 1].piece, shell[0].piece);
            let eta = inner.end();
            let growth = change * self.interface_change(eta, inner.at(inner.length).into());
            let room = inner.length.min(outer.length);
            if !(growth.abs() <= MOST_MOVEMENT * room && (growth / eta).powi(2) <= self.tolerance) {
                return false;
            }
            if let Some(last) = self.steps[0].last_mut() {
                last.piece.length += growth;
            }
            self.steps[1][0].piece.start_at(growth);
        }
        for step in self.steps.iter_mut().flatten().chain([&mut self.centre]) {
            for term in &mut step.piece.terms {
                *term = Unknowns::from(*term).shifted(change).into();
            }
        }
        self.unknowns = self.unknowns.shifted(change);
        true
    }

    /// `phi_per_pressure` is dφ/dq at the centre.
    pub fn into_attempt(self, phi_per_pressure: f64) -> Result<Attempt, Failure> {
        if self.eta < 1.0 || self.steps.len() < self.branches.len() {
            return Err(Failure::no_convergence(
                "no central pressure carries the integration to the wall",
            ));
        }
        let interface = self.steps[0].last().map_or(1.0, |step| step.piece.end());
        let mesh_points = 2 + self.steps.iter().map(Vec::len).sum::<usize>();
        let mass_error = (self.unknowns.mean - 1.0).abs() + STEPS_ERRORS * self.tolerance;
        let phi_per_mass = phi_per_pressure / self.unknowns.mean_change.abs();
        let profile = Profile {
            n: self.gravity.n,
            background: self.gravity.background,
            zones: Zone::layout(&self.branches, interface),
            interpolant: Box::new(self),
        };
        Ok(Attempt {
            phi_error: phi_per_mass * mass_error + rounding_in_phi(&profile),
            profile: Arc::new(profile),
            phi_per_mass,
            mesh_points,
            own_errors: None,
        })
    }
}

impl Interpolant for Integration {
    fn at(&self, zone: usize, eta: f64) -> Local {
        let steps = &self.steps[zone];
        let branch = &self.branches[zone];
        let (step, variable) = match steps.partition_point(|step| step.piece.start <= eta) {
            0 if zone == 0 => (&self.centre, eta.powi(self.gravity.central_power())),
            begun => (&steps[begun.saturating_sub(1)], eta),
        };
        let Unknowns { pressure, mean, .. } = step.piece.at(variable - step.piece.start).into();
        let point = Pressure
            .point(branch, pressure, step.tangent.hint_at(pressure))
            .unwrap_or_else(|| branch.nearest_point(step.tangent.log_density));
        Local::alone(point, -mean * eta)
    }

    fn knots(&self, zone: usize) -> Vec<f64> {
        let steps = &self.steps[zone];
        let centre = (zone == 0).then_some(0.0);
        centre
            .into_iter()
            .chain(steps.iter().map(|step| step.piece.start))
            .chain(steps.last().map(|step| step.piece.end()))
            .collect()
    }
}
