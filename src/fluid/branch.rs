//! A stretch of the isotherm on which p and φ rise with density, so that each can be inverted.

use super::log_density::{AboveDatum, LogDensity};
use super::parameters::Fluid;
use super::phases::Phases;
use super::state::{Evaluation, Rates, State};
use crate::numerics::at_most;
use crate::numerics::gauss::THREE;
use crate::numerics::roots::{Bracket, MAX_ITERATIONS};

/// Within this step in u of its datum, a liquid's p and φ are integrated from there rather than
/// subtracted. Three Gauss points are exact to rounding over it.
const NEAR_DATUM: f64 = 0.01;
/// The few roundings in a whole φ or p/ξ, over the size of its terms.
pub const ROUNDING_IN_STATE: f64 = 4.0 * f64::EPSILON;
/// Thinner than any accepted case's atmosphere. Its u falls by about N·ξ(0)^(1/3), which is at most 1e22.
const VACUUM: AboveDatum = AboveDatum(-1e24);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    /// Also the single fluid phase above the critical temperature.
    Gas,
    Liquid,
}

/// Its states are counted from a datum: the saturated liquid on the liquid branch, and zero on the
/// gas branch. A cold liquid's pressure would otherwise be lost in rounding.
#[derive(Clone, Copy, Debug)]
pub struct Branch {
    pub fluid: Fluid,
    pub phase: Phase,
    pub datum: State,
    /// Where the branch ends: on a spinodal, or beyond all that a sphere can need.
    pub lowest: AboveDatum,
    pub highest: AboveDatum,
    pub saturated: Option<AboveDatum>,
}

/// A state on a branch. Its log-density, p and φ are counted from the branch's datum.
#[derive(Clone, Copy, Debug)]
pub struct Point {
    pub log_density: AboveDatum,
    pub p: f64,
    pub phi: f64,
    /// The whole p over ξ, which stays finite where both underflow.
    pub compressibility: f64,
    pub rates: Rates,
}

impl Branch {
    pub fn gas(fluid: Fluid, phases: &Phases) -> Self {
        let spinodal = phases
            .gas_spinodal
            .map_or(f64::INFINITY, |state| state.log_density.0);
        Self {
            fluid,
            phase: Phase::Gas,
            datum: State {
                xi: 0.0,
                p: 0.0,
                phi: 0.0,
                log_density: LogDensity(0.0),
            },
            lowest: VACUUM,
            highest: AboveDatum(spinodal.min(fluid.highest_log_density().0)),
            saturated: phases
                .saturation
                .map(|pair| AboveDatum(pair.gas.log_density.0)),
        }
    }

    pub fn liquid(fluid: Fluid, phases: &Phases) -> Option<Self> {
        let datum = phases.saturation?.liquid;
        Some(Self {
            fluid,
            phase: Phase::Liquid,
            datum,
            lowest: AboveDatum(phases.liquid_spinodal?.log_density - datum.log_density),
            highest: AboveDatum(fluid.highest_log_density() - datum.log_density),
            saturated: Some(AboveDatum(0.0)),
        })
    }

    #[inline]
    pub fn absolute(&self, u: AboveDatum) -> LogDensity {
        self.datum.log_density + u.0
    }

    pub fn above_datum(&self, u: LogDensity) -> AboveDatum {
        AboveDatum(u - self.datum.log_density)
    }

    /// Where ξ = 1. It may be off the branch.
    pub fn mean_density(&self) -> AboveDatum {
        self.above_datum(self.fluid.mean_log_density())
    }

    /// Strictly between its ends.
    pub fn holds(&self, u: AboveDatum) -> bool {
        self.lowest < u && u < self.highest
    }

    #[inline]
    pub fn rates(&self, u: AboveDatum) -> Rates {
        self.fluid.rates(self.absolute(u))
    }

    /// Inside a loop, the compiler would prepare for every model before it.
    #[inline(never)]
    pub fn point(&self, u: AboveDatum) -> Point {
        self.point_with(u, &self.fluid.evaluate(self.absolute(u)))
    }

    /// The same for several that lie close together, the first and the last furthest apart.
    #[inline(always)]
    pub fn points<const K: usize>(&self, each: [AboveDatum; K]) -> [Point; K] {
        let found = self.fluid.evaluate_each(each.map(|u| self.absolute(u)));
        std::array::from_fn(|k| self.point_with(each[k], &found[k]))
    }

    #[inline(always)]
    fn point_with(&self, u: AboveDatum, found: &Evaluation) -> Point {
        let [p, phi] = match self.phase == Phase::Liquid && u.0.abs() < NEAR_DATUM {
            true => self.integrated_from_datum(u),
            false => [
                found.state.p - self.datum.p,
                found.state.phi - self.datum.phi,
            ],
        };
        Point {
            log_density: u,
            p,
            phi,
            compressibility: found.compressibility,
            rates: found.rates,
        }
    }

    /// In φ or p/ξ, where a liquid's is the difference of two whole values. Each has terms of
    /// order 1, however small the difference is.
    pub fn rounding_of_difference(&self, point: &Point) -> f64 {
        match self.phase == Phase::Liquid && point.log_density.0.abs() >= NEAR_DATUM {
            true => 2.0 * ROUNDING_IN_STATE,
            false => 0.0,
        }
    }

    /// p and φ.
    #[cold]
    fn integrated_from_datum(&self, u: AboveDatum) -> [f64; 2] {
        let mut p = 0.0;
        let mut phi = 0.0;
        for (between, weight) in THREE.over(0.0, u.0) {
            let at = self.rates(AboveDatum(between));
            p += weight * at.xi * at.phi_rate;
            phi += weight * at.phi_rate;
        }
        [p, phi]
    }

    /// For an interpolant that oversteps the end of the branch by its own small error.
    pub fn nearest_point(&self, u: AboveDatum) -> Point {
        self.point(AboveDatum(u.0.clamp(self.lowest.0, self.highest.0)))
    }

    /// ln p, which stays finite where p underflows.
    #[inline]
    pub fn log_pressure(&self, point: &Point) -> f64 {
        self.absolute(point.log_density).0 + (point.compressibility * point.rates.ratio).ln()
    }

    pub fn state(&self, point: &Point) -> State {
        State {
            xi: point.rates.xi,
            p: self.datum.p + point.p,
            phi: self.datum.phi + point.phi,
            log_density: self.absolute(point.log_density),
        }
    }

    /// The point where a rising quantity equals `target`, or `None` if the branch ends first.
    /// `quantity` gives the value and its rate of change with u.
    #[inline]
    pub fn invert(
        &self,
        quantity: impl Fn(&Point) -> (f64, f64),
        target: f64,
        hint: AboveDatum,
    ) -> Option<Point> {
        if !target.is_finite() {
            return None;
        }
        let mut bracket = Bracket::rising(self.lowest.0, self.highest.0);
        let mut u = bracket.clamp(hint.0);
        for _ in 0..MAX_ITERATIONS {
            let point = self.point(AboveDatum(u));
            let (value, rate) = quantity(&point);
            let step = (target - value) / rate;
            // The error left is about the step's square over dφ/du.
            if step * step <= f64::EPSILON * at_most(point.rates.phi_rate, 1.0) {
                return Some(self.shifted(&point, step));
            }
            let next = bracket.advance(u, value - target, rate);
            if next == u {
                let is_rounding =
                    (value - target).abs() <= 8.0 * f64::EPSILON * (1.0 + target.abs());
                // At the critical point even the rate is rounding, but a change of sign is still a root.
                let has_changed_sign =
                    bracket.negative != self.lowest.0 && bracket.positive != self.highest.0;
                return (has_changed_sign || rate > 0.0 && is_rounding).then_some(point);
            }
            u = next;
        }
        None
    }

    /// The point a tiny step higher.
    #[inline(always)]
    fn shifted(&self, point: &Point, step: f64) -> Point {
        let rise = point.rates.phi_rate * step;
        Point {
            log_density: point.log_density + step,
            p: point.p + point.rates.xi * rise,
            phi: point.phi + rise,
            compressibility: point.compressibility * (1.0 - point.rates.log_slope * step) + rise,
            rates: self.fluid.rates_after(&point.rates, step),
        }
    }

    pub fn at_phi(&self, phi: f64, hint: AboveDatum) -> Option<Point> {
        self.invert(|point| (point.phi, point.rates.phi_rate), phi, hint)
    }
}
