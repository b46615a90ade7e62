//! A stretch of the isotherm on which p and φ rise with density, so that each can be inverted.

use super::phases::Phases;
use super::state::{Fluid, Rates, State};
use crate::numerics::gauss::THREE;
use crate::numerics::roots::{Bracket, MAX_ITERATIONS};

/// Within this many levels of its datum, a liquid's p and φ are integrated from there rather than subtracted.
const NEAR_DATUM: f64 = 0.01;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    /// Also the single fluid phase above the critical temperature.
    Gas,
    Liquid,
}

/// Its states are counted from a datum: the saturated liquid on the liquid branch, and zero on the gas branch.
/// A cold liquid's pressure would otherwise be lost in rounding.
#[derive(Clone, Copy, Debug)]
pub struct Branch {
    pub fluid: Fluid,
    pub phase: Phase,
    pub datum: State,
    /// The levels, above the datum, at which the branch ends.
    pub lowest: f64,
    pub highest: f64,
    pub saturated: Option<f64>,
}

/// A state on a branch. Its level, p and φ are counted from the branch's datum.
#[derive(Clone, Copy, Debug)]
pub struct Point {
    pub level: f64,
    pub p: f64,
    pub phi: f64,
    pub rates: Rates,
}

impl Branch {
    /// Denser than any accepted case needs.
    fn ceiling(fluid: &Fluid) -> f64 {
        if fluid.beta > 0.0 {
            20.0 - fluid.beta.ln()
        } else {
            50.0
        }
    }

    pub fn gas(fluid: Fluid, phases: &Phases) -> Self {
        Self {
            fluid,
            phase: Phase::Gas,
            datum: State {
                xi: 0.0,
                p: 0.0,
                phi: 0.0,
                level: 0.0,
            },
            lowest: -1e8,
            highest: phases
                .gas_spinodal
                .map_or(f64::INFINITY, |state| state.level)
                .min(Self::ceiling(&fluid)),
            saturated: phases.saturation.map(|pair| pair.gas.level),
        }
    }

    pub fn liquid(fluid: Fluid, phases: &Phases) -> Option<Self> {
        let datum = phases.saturation?.liquid;
        Some(Self {
            fluid,
            phase: Phase::Liquid,
            datum,
            lowest: phases.liquid_spinodal?.level - datum.level,
            highest: Self::ceiling(&fluid) - datum.level,
            saturated: Some(0.0),
        })
    }

    #[inline]
    pub fn rates(&self, level: f64) -> Rates {
        self.fluid.rates(self.datum.level + level)
    }

    #[inline]
    pub fn point(&self, level: f64) -> Point {
        let rates = self.rates(level);
        let (p, phi) = if self.phase == Phase::Liquid && level.abs() < NEAR_DATUM {
            THREE
                .over(0.0, level)
                .fold((0.0, 0.0), |(p, phi), (level, weight)| {
                    let at = self.rates(level);
                    (p + weight * at.xi * at.phi_rate, phi + weight * at.phi_rate)
                })
        } else {
            let state = self.fluid.state_with(self.datum.level + level, &rates);
            (state.p - self.datum.p, state.phi - self.datum.phi)
        };
        Point {
            level,
            p,
            phi,
            rates,
        }
    }

    pub fn state(&self, point: &Point) -> State {
        State {
            xi: point.rates.xi,
            p: self.datum.p + point.p,
            phi: self.datum.phi + point.phi,
            level: self.datum.level + point.level,
        }
    }

    /// The point where a rising quantity equals `target`, or `None` if the branch ends first.
    /// `quantity` gives the value and its rate of change with the level.
    #[inline]
    pub fn invert(
        &self,
        quantity: impl Fn(&Point) -> (f64, f64),
        target: f64,
        hint: f64,
    ) -> Option<Point> {
        if !target.is_finite() {
            return None;
        }
        let mut bracket = Bracket::rising(self.lowest, self.highest);
        let mut level = bracket.clamp(hint);
        for _ in 0..MAX_ITERATIONS {
            let point = self.point(level);
            let (value, rate) = quantity(&point);
            let step = (target - value) / rate;
            // The error left is about the step's square over dφ/du.
            if step * step <= f64::EPSILON * point.rates.phi_rate.min(1.0) {
                return Some(self.shifted(&point, step));
            }
            let next = bracket.advance(level, value - target, rate);
            if next == level {
                return (rate > 0.0
                    && (value - target).abs() <= 8.0 * f64::EPSILON * (1.0 + target.abs()))
                .then_some(point);
            }
            level = next;
        }
        None
    }

    /// The point a tiny step higher, without another exponential.
    #[inline]
    fn shifted(&self, point: &Point, step: f64) -> Point {
        let at = &point.rates;
        let rise = point.rates.phi_rate * step;
        let rates = self
            .fluid
            .rates_from_exp(at.xi * (1.0 + at.crowding) * (1.0 + step));
        Point {
            level: point.level + step,
            p: point.p + at.xi * rise,
            phi: point.phi + rise,
            rates,
        }
    }

    pub fn at_phi(&self, phi: f64, hint: f64) -> Option<Point> {
        self.invert(|point| (point.phi, point.rates.phi_rate), phi, hint)
    }
}
