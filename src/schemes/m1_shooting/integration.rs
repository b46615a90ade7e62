//! One integration of the [equations](super::equations), from the centre to the wall.

use std::cell::Cell;
use std::sync::Arc;

use super::equations::{Equations, PRESSURE, Tangent, Unknowns};
use crate::error::Failure;
use crate::fluid::{AboveDatum, Branch, Point};
use crate::numerics::roots::{Bracket, newton};
use crate::numerics::runge_kutta::{Piece, Stepper, TERMS};
use crate::schemes::formulation::{Formulation, Pressure};
use crate::schemes::refine::Attempt;
use crate::search::root_bracket::RootBracket;
use crate::sphere::profile::{Interpolant, Local, Profile, Zone};

/// Far more than any case needs on which all five schemes must work.
const MAX_STEPS: usize = 5_000;

struct Step {
    piece: Piece,
    /// At a point within the step.
    tangent: Tangent,
}

pub struct Integration {
    n: f64,
    tolerance: f64,
    keeps_steps: bool,
    branches: Vec<Branch>,
    pub eta: f64,
    pub unknowns: Unknowns,
    /// The steps in each zone reached.
    steps: Vec<Vec<Step>>,
    pub evaluations: usize,
}

impl Integration {
    pub fn new(root: &RootBracket, tolerance: f64, keeps_steps: bool) -> Self {
        Self {
            n: root.n,
            keeps_steps,
            tolerance,
            branches: root.family.branches(),
            eta: 0.0,
            unknowns: Unknowns::default(),
            steps: Vec::new(),
            evaluations: 0,
        }
    }

    /// False if it stalled on the way.
    pub fn reach_wall(&mut self, pressure: f64, centre: &Point) -> bool {
        let piece = self.central_series(pressure, centre);
        self.eta = piece.end;
        self.unknowns = piece.at(piece.end).into();
        self.steps.push(vec![Step {
            piece,
            tangent: Tangent::flat(centre.log_density),
        }]);
        if !self.cross_zone(centre.log_density) {
            return false;
        }
        if let [core, shell] = self.branches[..]
            && let Some(saturated) = shell.saturated.filter(|_| self.eta < 1.0)
        {
            // A change δφ moves the interface by δφ/(Nηξ̄), and turns the layer between to liquid.
            let gas = shell.point(saturated);
            let Unknowns {
                mean, phi_change, ..
            } = self.unknowns;
            let jump = 3.0 * (core.datum.xi - gas.rates.xi) * phi_change
                / (self.n * mean * self.eta * self.eta);
            self.unknowns.pressure = Pressure.unknown(&shell, &gas);
            self.unknowns.mean_change += jump;
            self.steps.push(Vec::new());
            return self.cross_zone(saturated);
        }
        true
    }

    /// The terms in η², out to where those in η⁴ reach the tolerance.
    fn central_series(&self, pressure: f64, centre: &Point) -> Piece {
        let core = &self.branches[0];
        let at = &centre.rates;
        // φ = φ(0) − Nξ(0)η²/2, and the mean of η² over a ball is 3/5 of its value at the edge.
        let phi_fall = 0.5 * self.n * at.xi;
        let pressure_fall = phi_fall * Pressure.mobility(core, centre).value;
        let response = at.xi_rate / at.phi_rate;
        let mut terms = [[0.0; 4]; TERMS];
        terms[0] = [pressure, at.xi, 1.0, response];
        terms[2] = [
            -pressure_fall,
            -0.6 * response * phi_fall,
            -0.5 * self.n * response,
            0.0,
        ];
        // The fall in φ over which ξ(φ) is nearly straight. The error is the square of the share of
        // it that is used.
        let straight = at.phi_rate * (at.phi_rate / core.fluid.phi_curvature(at).abs()).min(1.0);
        let accurate = self.tolerance.sqrt() * straight / phi_fall;
        // It ends halfway to an interface at most, where p − p* has fallen by a quarter.
        let inside_core = if self.branches.len() == 2 {
            0.25 * pressure / pressure_fall
        } else {
            1.0
        };
        // Under faint gravity neither binds. The last term still keeps the end well inside the
        // wall, and moves it in as the tolerance tightens.
        let end = accurate
            .min(inside_core)
            .sqrt()
            .min(self.tolerance.powf(0.2));
        Piece {
            start: 0.0,
            end,
            scale: 1.0,
            terms,
        }
    }

    /// Integrates to the wall or, in a liquid core, to p = p*. False if it stalled.
    fn cross_zone(&mut self, start: AboveDatum) -> bool {
        let zone = self.steps.len() - 1;
        let equations = Equations {
            branch: self.branches[zone],
            n: self.n,
            tolerance: self.tolerance,
            last: Cell::new(Tangent::flat(start)),
        };
        let mut stepper = Stepper::new(&equations, self.eta, self.unknowns.into(), self.eta);
        let mut has_ended = false;
        for _ in 0..MAX_STEPS {
            if has_ended || stepper.advance(1.0).is_err() {
                break;
            }
            self.eta = stepper.t;
            self.unknowns = stepper.y.into();
            let is_past_interface = zone + 1 < self.branches.len() && self.unknowns.pressure <= 0.0;
            has_ended = is_past_interface || self.eta == 1.0;
            if !self.keeps_steps && !is_past_interface {
                continue;
            }
            let mut piece = stepper.piece();
            if is_past_interface {
                let bracket = Bracket::falling(piece.start, piece.end);
                piece.end = newton(
                    |eta| piece.component(PRESSURE, eta),
                    bracket,
                    piece.end,
                    1e-9 / piece.scale,
                );
                self.eta = piece.end;
                self.unknowns = piece.at(piece.end).into();
            }
            self.steps[zone].push(Step {
                piece,
                tangent: equations.last.get(),
            });
        }
        self.evaluations += stepper.evaluations;
        has_ended
    }

    /// `rounding` is that of φ(0).
    pub fn into_attempt(self, rounding: f64) -> Result<Attempt, Failure> {
        if self.eta < 1.0 || self.steps.len() < self.branches.len() {
            return Err(Failure::no_convergence(
                "no central pressure carries the integration to the wall",
            ));
        }
        let interface = self.steps[0].last().map_or(1.0, |step| step.piece.end);
        let mesh_points = 1 + self.steps.iter().map(Vec::len).sum::<usize>();
        let mass_error = (self.unknowns.mean - 1.0).abs() + 0.5 * self.tolerance;
        let phi_error = mass_error / self.unknowns.mean_change.abs() + rounding;
        let profile = Profile {
            n: self.n,
            zones: Zone::layout(&self.branches, interface),
            interpolant: Box::new(self),
        };
        Ok(Attempt {
            profile: Arc::new(profile),
            phi_error,
            phi_per_mass: 0.0,
            mesh_points,
            own_errors: None,
        })
    }
}

impl Interpolant for Integration {
    fn at(&self, zone: usize, eta: f64) -> Local {
        let steps = &self.steps[zone];
        let branch = &self.branches[zone];
        let step = &steps[steps[1..].partition_point(|step| step.piece.start <= eta)];
        let Unknowns { pressure, mean, .. } = step.piece.at(eta).into();
        let point = Pressure
            .point(branch, pressure, step.tangent.hint_at(pressure))
            .unwrap_or_else(|| branch.nearest_point(step.tangent.log_density));
        Local {
            point,
            gamma: -mean * eta,
        }
    }

    fn knots(&self, zone: usize) -> Vec<f64> {
        let steps = &self.steps[zone];
        steps
            .iter()
            .map(|step| step.piece.start)
            .chain(steps.last().map(|step| step.piece.end))
            .collect()
    }
}
