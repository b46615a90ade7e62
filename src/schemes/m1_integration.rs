//! One integration of `m1-shooting`, in η at the case's own N.
//!
//! The unknowns are the pressure q as [`Pressure`] carries it, the enclosed mean density ξ̄ = −γ/η,
//! and the derivatives δφ and δξ̄ with respect to φ(0):
//!
//! ```text
//! q′ = −Nηξ̄ dq/dφ        ξ̄′ = 3(ξ − ξ̄)/η
//! δφ′ = −Nη δξ̄           δξ̄′ = 3(δφ dξ/dφ − δξ̄)/η
//! ```

use std::cell::Cell;
use std::sync::Arc;

use super::formulation::{Formulation, Pressure};
use super::refine::Attempt;
use crate::error::Failure;
use crate::fluid::{AboveDatum, Branch, Point};
use crate::numerics::roots::{Bracket, newton};
use crate::numerics::runge_kutta::{Ode, Piece, Stepper, TERMS};
use crate::numerics::{at_least, at_most};
use crate::search::root_bracket::RootBracket;
use crate::sphere::profile::{Interpolant, Local, Profile, Zone};

/// Far more than any case needs on which all five schemes must work.
const MAX_STEPS: usize = 5_000;
/// The place of q in the integrator's arrays.
const PRESSURE: usize = 0;

#[derive(Clone, Copy, Default)]
pub struct Unknowns {
    pressure: f64,
    pub mean: f64,
    phi_change: f64,
    pub mean_change: f64,
}

impl From<[f64; 4]> for Unknowns {
    #[inline(always)]
    fn from([pressure, mean, phi_change, mean_change]: [f64; 4]) -> Self {
        Self {
            pressure,
            mean,
            phi_change,
            mean_change,
        }
    }
}

impl From<Unknowns> for [f64; 4] {
    #[inline(always)]
    fn from(unknowns: Unknowns) -> Self {
        [
            unknowns.pressure,
            unknowns.mean,
            unknowns.phi_change,
            unknowns.mean_change,
        ]
    }
}

/// The last state found, from which the next inversion's start is extrapolated. It only saves
/// iterations: no result depends on it.
#[derive(Clone, Copy)]
struct Tangent {
    pressure: f64,
    log_density: AboveDatum,
    /// du/dq, and half its derivative as the state before shows it.
    slope: f64,
    bend: f64,
    /// dξ/dφ.
    response: f64,
}

impl Tangent {
    fn flat(log_density: AboveDatum) -> Self {
        Self {
            pressure: 0.0,
            log_density,
            slope: 0.0,
            bend: 0.0,
            response: 0.0,
        }
    }

    fn hint_at(&self, pressure: f64) -> AboveDatum {
        /// p grows exponentially with u, so a start that is too dense costs many iterations.
        const MOST_RISE: f64 = 0.5;
        let change = pressure - self.pressure;
        let straight = change * self.slope;
        let most_bend = 0.5 * straight.abs();
        let bent = at_most(at_least(change * change * self.bend, -most_bend), most_bend);
        self.log_density + at_most(straight + bent, MOST_RISE)
    }

    fn followed_by(&self, next: Self) -> Self {
        /// Between closer states, a difference of slopes is mostly rounding.
        const LEAST_DISTANCE: f64 = 1e-6;
        let is_apart =
            (next.log_density - self.log_density).abs() > LEAST_DISTANCE && self.slope > 0.0;
        let bend = if is_apart {
            0.5 * (next.slope - self.slope) / (next.pressure - self.pressure)
        } else {
            self.bend
        };
        Self { bend, ..next }
    }
}

/// The equations in one phase.
struct Equations {
    branch: Branch,
    n: f64,
    tolerance: f64,
    last: Cell<Tangent>,
}

impl Ode for Equations {
    type Coefficients = f64;

    fn coefficients<const K: usize>(&self, radii: [f64; K]) -> [f64; K] {
        radii
    }

    fn slope(&self, &eta: &f64, unknowns: &[f64; 4]) -> [f64; 4] {
        let Unknowns {
            pressure,
            mean,
            phi_change,
            mean_change,
        } = (*unknowns).into();
        let Some(point) = Pressure.point(&self.branch, pressure, self.last.get().hint_at(pressure))
        else {
            return [f64::NAN; 4];
        };
        let at = &point.rates;
        let mobility = Pressure.mobility(&self.branch, &point).value;
        let response = at.xi_rate / at.phi_rate;
        let slope = (mobility * at.phi_rate).recip();
        let here = Tangent {
            pressure,
            log_density: point.log_density,
            slope,
            bend: 0.0,
            response,
        };
        self.last.update(|last| last.followed_by(here));
        let pull = -self.n * eta;
        let mixing = 3.0 / eta;
        let slopes = Unknowns {
            pressure: pull * mean * mobility,
            mean: mixing * (at.xi - mean),
            phi_change: pull * mean_change,
            mean_change: mixing * (response * phi_change - mean_change),
        };
        slopes.into()
    }

    fn allowance(&self, _: f64, unknowns: &[f64; 4], _: &[f64; 4]) -> [f64; 4] {
        /// The error in ln p is absolute until the gas is too thin to weigh, at about p = 1e-7.
        const THIN_GAS: f64 = 16.0;
        /// Rounding excuses no more than half the digits.
        const MOST_ROUNDING: f64 = 1e-8;
        let Unknowns { pressure, mean, .. } = (*unknowns).into();
        // Near a spinodal, the inversion magnifies the rounding of p.
        let rounding = (f64::EPSILON * self.last.get().response).min(MOST_ROUNDING * mean);
        let allowed = Unknowns {
            pressure: self.tolerance * (pressure.abs() / THIN_GAS).max(1.0),
            mean: self.tolerance * mean + rounding,
            // These only steer Newton's method.
            phi_change: f64::INFINITY,
            mean_change: f64::INFINITY,
        };
        allowed.into()
    }

    fn longest_step(&self, eta: f64, unknowns: &[f64; 4], _: &[f64; 4]) -> f64 {
        /// A step as long as η itself is the longest that keeps the 1/η terms stable. It is allowed
        /// at the loosest tolerance.
        const LOOSEST_TOLERANCE: f64 = 1e-4;
        /// Any positive exponent makes a tighter tolerance give a finer solution, which the error
        /// estimate relies on. This one is small, 11 % for each tightening, so that the limit
        /// seldom binds. It was found by trial, on the tests' random cases.
        const SHRINKING: f64 = 1.0 / 28.0;
        /// So that an integration can start on a spinodal at all.
        const SHORTEST: f64 = 1e-9;
        // ξ(p) has a branch point at a spinodal, and a step that is longer than the way back to one
        // fools the error estimate. There φ is higher by D²/(2|dD/du|), and φ′ = −Nηξ̄.
        let at = self.branch.rates(self.last.get().log_density);
        let softening = (-self.branch.fluid.phi_curvature(&at)).max(0.0);
        let mean = Unknowns::from(*unknowns).mean;
        let way_back = 0.5 * at.phi_rate * at.phi_rate / (softening * self.n * eta * mean);
        // So does one that is longer than the scale on which ξ(u) bends.
        let height = self
            .branch
            .fluid
            .above_mean(self.branch.absolute(self.last.get().log_density));
        let bending = height.bending_scale() * at.phi_rate / (self.n * eta * mean);
        eta.min(way_back.abs().min(bending).max(SHORTEST * eta))
            * (self.tolerance / LOOSEST_TOLERANCE).powf(SHRINKING)
    }
}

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
