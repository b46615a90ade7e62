//! `m1-shooting`: p′ = Nξγ, integrated in η from the centre to the wall, with Newton's method on p(0).

use std::cell::Cell;
use std::sync::Arc;

use super::formulation::{Formulation, Pressure, nearest};
use super::observer::Work;
use super::refine::{Attempt, Method, rounding_in_phi};
use crate::error::Failure;
use crate::fluid::{Branch, Point};
use crate::numerics::roots::{Bracket, newton};
use crate::numerics::runge_kutta::{Ode, Piece, Stepper, TERMS};
use crate::search::root_bracket::{Aim, MAX_ITERATIONS, RootBracket, is_settled};
use crate::sphere::equilibrium::Kind;
use crate::sphere::profile::{Interpolant, Local, Profile, Zone};

const MAX_STEPS: usize = 5_000;

pub struct PressureShooting {
    root: RootBracket,
    /// The centre's pressure, as [`Pressure`] carries it, and a level near it.
    pressure: f64,
    level: f64,
}

impl PressureShooting {
    pub fn new(root: RootBracket) -> Self {
        Self {
            root,
            pressure: central_pressure(&root, root.centre),
            level: root.family.base + root.centre,
        }
    }
}

fn central_pressure(root: &RootBracket, centre: f64) -> f64 {
    let core = &root.family.core;
    Pressure.unknown(core, &core.point(root.family.base + centre))
}

impl Method for PressureShooting {
    fn attempt(&mut self, aim: Aim, work: &mut Work) -> Result<Attempt, Failure> {
        let root = &self.root;
        let core = &self.root.family.core;
        let [negative, positive] = [root.bracket.negative, root.bracket.positive]
            .map(|centre| central_pressure(root, centre));
        let mut bracket = Bracket { negative, positive };
        let mut previous = f64::INFINITY;
        for iteration in 0..MAX_ITERATIONS {
            let tolerance = if iteration == 0 && aim.from_afar {
                root.rough_tolerance().max(aim.tolerance)
            } else {
                aim.tolerance
            };
            let centre = Pressure
                .point(core, self.pressure, self.level)
                .unwrap_or_else(|| nearest(core, self.level));
            // The first shot at a tolerance is hardly ever the last, so it goes without dense output.
            let is_dense = iteration > usize::from(aim.from_afar);
            let mut flight = Flight::new(root, tolerance, is_dense);
            // A liquid that meets its spinodal before the wall has too little mass.
            let (surplus, slope) = if flight.fly(self.pressure, &centre) {
                (
                    flight.state[1] - 1.0,
                    flight.state[3] / Pressure.mobility(core, &centre).value,
                )
            } else if root.family.kind == Kind::Liquid {
                (-1.0, f64::NAN)
            } else {
                return Err(Failure::no_convergence(format!(
                    "the integration stalled at eta = {:.6}",
                    flight.eta
                )));
            };
            work.shot(flight.evaluations, surplus.abs(), tolerance)?;
            self.level = centre.level;
            if tolerance > aim.tolerance {
                self.pressure = bracket
                    .newton_step(self.pressure, surplus, slope)
                    .unwrap_or(self.pressure);
                continue;
            }
            let improved = bracket.newton_step(self.pressure, surplus, slope);
            // A residual within the noise says nothing about the side, and must not send the search off to bisect.
            let is_noise = surplus.abs() <= 0.25 * tolerance;
            let next = if is_noise {
                improved.unwrap_or(self.pressure)
            } else {
                bracket.advance(self.pressure, surplus, slope)
            };
            if is_dense && (next == self.pressure || is_settled(surplus.abs(), previous, tolerance))
            {
                self.pressure = improved.unwrap_or(self.pressure);
                return flight.into_attempt(rounding_in_phi(&centre));
            }
            self.pressure = next;
            previous = surplus.abs();
        }
        Err(Failure::no_convergence(format!(
            "the central pressure did not settle in {MAX_ITERATIONS} integrations"
        )))
    }

    fn head_start(&self) -> f64 {
        0.06
    }
}

/// The equations in one phase, for the state (q, ξ̄, δφ, δξ̄), where ξ̄ = −γ/η and δ is ∂/∂φ(0).
struct Outward {
    branch: Branch,
    n: f64,
    tolerance: f64,
    last: Cell<Tangent>,
}

/// The last state found, from which the next inversion's start is extrapolated.
#[derive(Clone, Copy)]
struct Tangent {
    pressure: f64,
    level: f64,
    level_by_pressure: f64,
    /// Half the second derivative, from the state before.
    bend: f64,
    /// dξ/dφ.
    response: f64,
}

impl Tangent {
    fn flat(level: f64) -> Self {
        Self {
            pressure: 0.0,
            level,
            level_by_pressure: 0.0,
            bend: 0.0,
            response: 0.0,
        }
    }

    fn level_at(&self, pressure: f64) -> f64 {
        let change = pressure - self.pressure;
        let straight = change * self.level_by_pressure;
        self.level
            + (straight
                + (change * change * self.bend)
                    .max(-0.5 * straight.abs())
                    .min(0.5 * straight.abs()))
            .min(0.5)
    }

    fn followed_by(
        &self,
        pressure: f64,
        level: f64,
        level_by_pressure: f64,
        response: f64,
    ) -> Self {
        let is_apart = (level - self.level).abs() > 1e-6 && self.level_by_pressure > 0.0;
        let bend = if is_apart {
            0.5 * (level_by_pressure - self.level_by_pressure) / (pressure - self.pressure)
        } else {
            self.bend
        };
        Self {
            pressure,
            level,
            level_by_pressure,
            bend,
            response,
        }
    }
}

impl Ode<4> for Outward {
    fn slope(&self, eta: f64, &[pressure, mean, phi_change, mean_change]: &[f64; 4]) -> [f64; 4] {
        let Some(point) =
            Pressure.point(&self.branch, pressure, self.last.get().level_at(pressure))
        else {
            return [f64::NAN; 4];
        };
        let pull = -self.n * eta;
        let mixing = 3.0 / eta;
        let at = &point.rates;
        let mobility = Pressure.mobility(&self.branch, &point).value;
        let response = at.xi_rate / at.phi_rate;
        self.last.update(|last| {
            last.followed_by(
                pressure,
                point.level,
                (mobility * at.phi_rate).recip(),
                response,
            )
        });
        [
            pull * mean * mobility,
            mixing * (at.xi - mean),
            pull * mean_change,
            mixing * (response * phi_change - mean_change),
        ]
    }

    fn allowance(&self, _: f64, state: &[f64; 4], _: &[f64; 4]) -> [f64; 4] {
        // Near a spinodal, the inversion magnifies the rounding of p.
        let rounding = (f64::EPSILON * self.last.get().response).min(1e-8 * state[1]);
        [
            self.tolerance * (state[0].abs() / 16.0).max(1.0),
            self.tolerance * state[1] + rounding,
            f64::INFINITY,
            f64::INFINITY,
        ]
    }

    /// Keeps the 1/η terms stable, and shrinks with the tolerance so that a tighter one always gives a finer solution.
    fn longest_step(&self, eta: f64, state: &[f64; 4], _: &[f64; 4]) -> f64 {
        // ξ(p) has a branch point at a spinodal. A step that is longer than the way back to one fools the error estimate.
        let at = self.branch.rates(self.last.get().level);
        let softening = (-self.branch.fluid.phi_curvature(&at)).max(0.0);
        let way_back = 0.5 * at.phi_rate * at.phi_rate / (softening * self.n * eta * state[1]);
        eta.min(way_back.abs().max(1e-9 * eta)) * (1e4 * self.tolerance).powf(1.0 / 28.0)
    }
}

struct Step {
    piece: Piece<4>,
    /// At a point within the step.
    tangent: Tangent,
}

struct Flight {
    n: f64,
    tolerance: f64,
    is_dense: bool,
    branches: Vec<Branch>,
    eta: f64,
    state: [f64; 4],
    /// The steps in each zone reached.
    steps: Vec<Vec<Step>>,
    evaluations: usize,
}

impl Flight {
    fn new(root: &RootBracket, tolerance: f64, is_dense: bool) -> Self {
        Self {
            n: root.n,
            is_dense,
            tolerance,
            branches: root.family.branches(),
            eta: 0.0,
            state: [0.0; 4],
            steps: Vec::new(),
            evaluations: 0,
        }
    }

    /// Whether it reached the wall.
    fn fly(&mut self, pressure: f64, centre: &Point) -> bool {
        let piece = self.central_series(pressure, centre);
        self.eta = piece.end;
        self.state = piece.at(piece.end);
        self.steps.push(vec![Step {
            piece,
            tangent: Tangent::flat(centre.level),
        }]);
        if !self.cross_zone(centre.level) {
            return false;
        }
        if let [core, shell] = self.branches[..]
            && let Some(saturated) = shell.saturated.filter(|_| self.eta < 1.0)
        {
            let gas = shell.point(saturated);
            let [_, mean, phi_change, mean_change] = self.state;
            let jump = 3.0 * (core.datum.xi - gas.rates.xi) * phi_change
                / (self.n * mean * self.eta * self.eta);
            self.state = [
                Pressure.unknown(&shell, &gas),
                mean,
                phi_change,
                mean_change + jump,
            ];
            self.steps.push(Vec::new());
            return self.cross_zone(saturated);
        }
        true
    }

    /// The terms in η², out to where those in η⁴ reach the tolerance.
    fn central_series(&self, pressure: f64, centre: &Point) -> Piece<4> {
        let core = &self.branches[0];
        let at = &centre.rates;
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
        // The fall in φ over which ξ(φ) is nearly straight.
        let straight = at.phi_rate * (at.phi_rate / core.fluid.phi_curvature(at).abs()).min(1.0);
        let edge = if self.branches.len() == 2 {
            0.25 * pressure / pressure_fall
        } else {
            1.0
        };
        let end = (self.tolerance.sqrt() * straight / phi_fall)
            .min(edge)
            .sqrt()
            .min(self.tolerance.powf(0.2));
        Piece {
            start: 0.0,
            end,
            scale: 1.0,
            terms,
        }
    }

    /// Integrates to the wall or, in a liquid core, to p = p*.
    fn cross_zone(&mut self, level: f64) -> bool {
        let zone = self.steps.len() - 1;
        let ode = Outward {
            branch: self.branches[zone],
            n: self.n,
            tolerance: self.tolerance,
            last: Cell::new(Tangent::flat(level)),
        };
        let mut stepper = Stepper::new(&ode, self.eta, self.state, self.eta);
        let mut ended = false;
        for _ in 0..MAX_STEPS {
            if ended || stepper.advance(1.0).is_err() {
                break;
            }
            self.eta = stepper.t;
            self.state = stepper.y;
            ended = stepper.t == 1.0;
            let is_past_interface = zone + 1 < self.branches.len() && stepper.y[0] <= 0.0;
            if !self.is_dense && !is_past_interface {
                continue;
            }
            let mut piece = stepper.piece();
            if is_past_interface {
                let bracket = Bracket::falling(piece.start, piece.end);
                piece.end = newton(
                    |eta| piece.component(0, eta),
                    bracket,
                    piece.end,
                    1e-9 / piece.scale,
                );
                self.eta = piece.end;
                self.state = piece.at(piece.end);
                ended = true;
            }
            self.steps[zone].push(Step {
                piece,
                tangent: ode.last.get(),
            });
        }
        self.evaluations += stepper.evaluations;
        ended
    }

    fn into_attempt(self, rounding: f64) -> Result<Attempt, Failure> {
        if self.eta < 1.0 || self.steps.len() < self.branches.len() {
            return Err(Failure::no_convergence(
                "no central pressure carries the integration to the wall",
            ));
        }
        let interface = self.steps[0].last().map_or(1.0, |step| step.piece.end);
        let mesh_points = 1 + self.steps.iter().map(Vec::len).sum::<usize>();
        let residual = (self.state[1] - 1.0).abs();
        let phi_error = (residual + 0.5 * self.tolerance) / self.state[3].abs() + rounding;
        let profile = Profile {
            n: self.n,
            zones: Zone::layout(&self.branches, interface),
            interpolant: Box::new(self),
        };
        Ok(Attempt {
            profile: Arc::new(profile),
            phi_error,
            mesh_points,
        })
    }
}

impl Interpolant for Flight {
    fn at(&self, zone: usize, eta: f64) -> Local {
        let steps = &self.steps[zone];
        let branch = &self.branches[zone];
        let step = &steps[steps[1..].partition_point(|step| step.piece.start <= eta)];
        let [pressure, mean, ..] = step.piece.at(eta);
        let point = Pressure
            .point(branch, pressure, step.tangent.level_at(pressure))
            .unwrap_or_else(|| nearest(branch, step.tangent.level));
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
