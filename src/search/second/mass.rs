//! The mass that a central state leads to, by the equation for φ at the case's own N.
//!
//! In t = ln η, with ξ̄ the enclosed mean density, φ″ + 2φ′/η + 3Nξ(φ) = 0 is
//!
//! ```text
//! dφ/dt = −Nη²ξ̄        d(ln ξ̄)/dt = 3(ξ/ξ̄ − 1)
//! ```
//!
//! A background adds its own mean density to the first ξ̄. An equilibrium has ξ̄ = 1 at the wall, which is γ(1) = −1.

use std::cell::Cell;

use super::all_roots::Value;
use crate::fluid::{AboveDatum, Branch, Phase, Point};
use crate::numerics::extrapolation::{Step, step};
use crate::sphere::background::Background;

/// Several times what the longest integration takes, rejected steps included.
const MAX_STEPS: usize = 3_000;
/// The error at the wall, over the tolerance of one step: each may make its own, and a later
/// part of the sphere magnifies it.
const ERROR_GROWTH: f64 = 50.0;

#[derive(Clone, Copy)]
pub struct Sphere {
    pub n: f64,
    pub background: Option<Background>,
    pub core: Branch,
    /// The gas that the core turns into at saturation, if it does.
    pub shell: Option<Branch>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Filling {
    Gas,
    Liquid,
    /// Past saturation at the wall.
    StretchedLiquid,
    /// Past its spinodal before the wall. Its density is held there, only to keep the mass
    /// continuous.
    TornLiquid,
    TwoPhases,
}

pub struct Weighed {
    /// 2 ln((1 + ξ̄)/2) at the wall, which is about ξ̄ − 1. Unlike ln ξ̄, it stays smooth as a core
    /// vanishes within a vapour that has next to no mass.
    pub excess: Value,
    pub filling: Filling,
}

/// One phase, with φ given by its fall from the phase's inner edge.
struct Medium {
    branch: Branch,
    top: Point,
    /// The state at the thin end of a liquid's branch.
    spinodal: Option<Point>,
    last: Cell<Point>,
}

impl Medium {
    fn new(branch: Branch, top: AboveDatum) -> Self {
        let top = branch.point(top);
        let spinodal = (branch.phase == Phase::Liquid).then(|| branch.point(branch.lowest));
        Self {
            branch,
            top,
            spinodal,
            last: Cell::new(top),
        }
    }

    fn at(&self, fall: f64) -> Point {
        let phi = self.top.phi - fall.max(0.0);
        if let Some(spinodal) = self.spinodal.filter(|spinodal| phi <= spinodal.phi) {
            return spinodal;
        }
        let last = self.last.get();
        // The tangent is a poor guide for more than a step of 1, unless the gas is thin.
        let shift = (phi - last.phi) / last.rates.phi_rate;
        let is_thin = (last.rates.phi_rate - 1.0).abs() < 0.01;
        let shift = if is_thin { shift } else { shift.max(-1.0) };
        let hint = AboveDatum((last.log_density.0 + shift.min(1.0)).min(self.top.log_density.0));
        // It fails only within rounding of a spinodal.
        let found = self
            .branch
            .at_phi(phi, hint)
            .unwrap_or(match self.spinodal {
                Some(spinodal) => spinodal,
                None => self.top,
            });
        self.last.set(found);
        found
    }

    /// What rounding in φ leaves in ln ξ. Where dφ/du vanishes, it is at most its cube root.
    fn rounding(&self, at: &Point) -> f64 {
        let lost = self
            .branch
            .fluid
            .lost_digits(self.branch.absolute(at.log_density));
        let in_phi =
            lost + 4.0 * f64::EPSILON * (1.0 + (self.branch.datum.phi + at.phi).abs().min(50.0));
        (in_phi * at.rates.log_slope / at.rates.phi_rate.abs()).min(in_phi.cbrt())
    }
}

/// The radius as t, then the fall in φ and ln ξ̄.
type Place = (f64, [f64; 2]);

struct Integration<'a> {
    sphere: &'a Sphere,
    tolerance: f64,
    medium: Medium,
    place: Place,
    /// What rounding has left in ln ξ̄.
    rounding: f64,
}

impl Sphere {
    /// Of φ, from the centre to η.
    pub fn fall_in_background(&self, eta: f64) -> f64 {
        self.background.map_or(0.0, |own| self.n * own.depth(eta))
    }

    /// `None` if the integration stalls.
    pub fn weigh(&self, centre: AboveDatum, tolerance: f64) -> Option<Weighed> {
        let gas = self
            .shell
            .and_then(|shell| Some(Medium::new(shell, shell.saturated?)));
        let core = Medium::new(self.core, centre);
        // On the liquid's branch, φ is counted from saturation.
        let fall_to_interface = gas.as_ref().map(|_| core.top.phi);
        let (mut integration, mut filling) = match gas {
            Some(gas) if core.top.phi <= 0.0 => (
                Integration::leave_centre(self, tolerance, gas, None),
                Filling::TwoPhases,
            ),
            gas => {
                let mut integration =
                    Integration::leave_centre(self, tolerance, core, fall_to_interface);
                integration.cross(fall_to_interface)?;
                match gas.filter(|_| integration.place.0 < 0.0) {
                    Some(gas) => {
                        integration.medium = gas;
                        integration.place.1[0] = 0.0;
                        (integration, Filling::TwoPhases)
                    }
                    None => (integration, Filling::Gas),
                }
            }
        };
        integration.cross(None)?;
        let [fall, log_mean] = integration.place.1;
        if let Some(spinodal) = integration.medium.spinodal {
            filling = match integration.medium.top.phi - fall {
                phi if phi >= 0.0 || self.shell.is_some() => Filling::Liquid,
                phi if phi >= spinodal.phi => Filling::StretchedLiquid,
                _ => Filling::TornLiquid,
            };
        }
        let growth = log_mean.exp_m1();
        let magnification = 1.0 + growth.max(0.0) / (2.0 + growth);
        Some(Weighed {
            excess: Value {
                value: 2.0 * (0.5 * growth).ln_1p(),
                error: magnification * (ERROR_GROWTH * tolerance + integration.rounding),
            },
            filling,
        })
    }
}

impl<'a> Integration<'a> {
    /// Starts so near the centre that the density has hardly changed: φ has fallen by Nξ(0)η²/2,
    /// and ξ̄ by 3/5 as much as ξ.
    fn leave_centre(
        sphere: &'a Sphere,
        tolerance: f64,
        medium: Medium,
        fall_to_interface: Option<f64>,
    ) -> Self {
        /// On a spinodal, where dφ/du gives no scale.
        const LEAST_SCALE: f64 = 1e-8;
        /// They reach far into the steepest cusp that is accepted.
        const MAX_DECADES: usize = 200;
        let centre = medium.top.rates;
        let fall_to_wall = 0.5 * sphere.n * centre.xi;
        let bend = medium.branch.fluid.phi_curvature(&centre).abs();
        let scale = (centre.phi_rate * (centre.phi_rate / bend).min(1.0)).max(LEAST_SCALE);
        // The error is the square of the share of that scale which is used.
        let fall = 0.1
            * tolerance.sqrt()
            * scale
                .min(fall_to_wall)
                .min(fall_to_interface.unwrap_or(f64::INFINITY));
        // A background may add no more than that. What it changes in ξ̄ is then of next to no mass.
        let radius = |own: f64| (own / fall_to_wall).sqrt();
        let nearer = std::iter::successors(Some(fall), |own| Some(0.1 * own));
        let is_near = |&own: &f64| sphere.fall_in_background(radius(own)) <= fall;
        let own = nearer.take(MAX_DECADES).find(is_near).unwrap_or(fall);
        let fall = own + sphere.fall_in_background(radius(own));
        let mean = centre.xi + 0.6 * (medium.at(fall).rates.xi - centre.xi);
        let place = (0.5 * (own / fall_to_wall).ln(), [fall, mean.ln()]);
        Self {
            sphere,
            tolerance,
            medium,
            place,
            rounding: 0.0,
        }
    }

    /// The rate at which φ falls with t.
    fn pull(&self, t: f64, log_mean: f64) -> f64 {
        let added = self.sphere.background.as_ref().map_or(0.0, |own| {
            let eta = t.exp();
            -eta * own.field(eta)
        });
        self.sphere.n * ((2.0 * t + log_mean).exp() + added)
    }

    fn step(&self, length: f64, allowance: [f64; 2]) -> Option<Step<2>> {
        let slope = |t: f64, [fall, log_mean]: [f64; 2]| {
            [
                self.pull(t, log_mean),
                3.0 * (self.medium.at(fall).rates.xi * (-log_mean).exp() - 1.0),
            ]
        };
        step(slope, self.place, length, allowance)
    }

    /// A step must not jump the thin surface of a dense core, which no sample might see. So φ falls
    /// by at most half the scale on which ξ(φ) bends, until the gas is too thin to weigh.
    fn longest_step(&self, here: &Point, pull: f64, share_of_mean: f64) -> f64 {
        /// Near the critical point that scale vanishes, and the error control must take over.
        const SOFTEST: f64 = 1e-3;
        /// The second equation is stiff for steps much longer.
        const LONGEST: f64 = 1.0;
        let rate = here.rates.phi_rate;
        let bend = self.medium.branch.fluid.phi_curvature(&here.rates).abs();
        let is_torn = self
            .medium
            .spinodal
            .is_some_and(|spinodal| here.phi <= spinodal.phi);
        if is_torn || share_of_mean < 1e-3 * self.tolerance || rate < 1.0 && pull < SOFTEST {
            return LONGEST;
        }
        let scale = (0.5 * rate * rate / bend)
            .min(2.0 * rate - share_of_mean.ln())
            .max(SOFTEST);
        (scale / pull).min(LONGEST)
    }

    /// On to the wall, or until φ has fallen this far. `None` if it stalls.
    fn cross(&mut self, most_fall: Option<f64>) -> Option<()> {
        let mut length: f64 = 1.0;
        for _ in 0..MAX_STEPS {
            let (t, [fall, log_mean]) = self.place;
            if t >= 0.0 {
                return Some(());
            }
            let here = self.medium.at(fall);
            let pull = self.pull(t, log_mean);
            let share_of_mean = here.rates.xi * (-log_mean).exp();
            length = length
                .min(self.longest_step(&here, pull, share_of_mean))
                .min(-t);
            let mut in_density = self.medium.rounding(&here);
            // From the critical point it falls at once, and must not excuse a long step.
            if in_density > self.tolerance && here.rates.phi_rate < 1.0 {
                in_density =
                    in_density.min(self.medium.rounding(&self.medium.at(fall + pull * length)));
            }
            let rounding = 3.0 * length * share_of_mean * in_density;
            // An error in φ is harmless if it moves ln η, or else the log-density, by the
            // tolerance.
            let phi_scale = here.rates.phi_rate.min(most_fall.unwrap_or(f64::INFINITY));
            let allowance = [
                (self.tolerance + rounding) * pull.max(phi_scale),
                self.tolerance + rounding,
            ];
            let Some(mut taken) = self.step(length, allowance) else {
                length *= 0.3;
                continue;
            };
            let is_past_interface = most_fall.is_some_and(|most| fall + taken.change[0] >= most);
            if let Some(most_fall) = most_fall.filter(|_| is_past_interface) {
                // If a shorter step fails, this one passed by luck.
                let Some(shorter) = self.step_to(most_fall, length, taken, allowance) else {
                    length *= 0.3;
                    continue;
                };
                (length, taken) = shorter;
            }
            self.place = (
                t + length,
                [fall + taken.change[0], log_mean + taken.change[1]],
            );
            // An earlier error is diluted by the mass that has been added since.
            self.rounding =
                self.rounding * (-3.0 * length - taken.change[1]).exp().min(1.0) + rounding;
            if is_past_interface {
                return Some(());
            }
            length *= taken.growth;
        }
        None
    }

    /// Shortens a step until it ends at this fall, by Newton's method in η², in which the fall is
    /// nearly straight.
    fn step_to(
        &self,
        most_fall: f64,
        mut length: f64,
        mut taken: Step<2>,
        allowance: [f64; 2],
    ) -> Option<(f64, Step<2>)> {
        const MAX_ITERATIONS: usize = 20;
        let (t, [fall, log_mean]) = self.place;
        for _ in 0..MAX_ITERATIONS {
            let overshoot = (fall + taken.change[0] - most_fall)
                / self.pull(t + length, log_mean + taken.change[1]);
            if overshoot.abs() <= self.tolerance {
                return Some((length, taken));
            }
            length = (length + 0.5 * (-2.0 * overshoot).max(-0.9).ln_1p()).max(0.0);
            // It is about as long as a step that met the allowance, or shorter.
            taken = self
                .step(length, allowance)
                .or_else(|| self.step(length, allowance.map(|each| 10.0 * each)))?;
        }
        None
    }
}
