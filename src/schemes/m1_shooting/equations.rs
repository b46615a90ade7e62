//! The equations of `m1-shooting`, in η at the case's own N.
//!
//! The unknowns are the pressure q as [`Pressure`] carries it, the enclosed mean density ξ̄ = −γ/η,
//! and the derivatives δφ and δξ̄ with respect to φ(0):
//!
//! ```text
//! q′ = −Nηξ̄ dq/dφ        ξ̄′ = 3(ξ − ξ̄)/η
//! δφ′ = −Nη δξ̄           δξ̄′ = 3(δφ dξ/dφ − δξ̄)/η
//! ```

use std::cell::Cell;

use crate::fluid::{AboveDatum, Branch};
use crate::numerics::runge_kutta::Ode;
use crate::numerics::{at_least, at_most};
use crate::schemes::formulation::{Formulation, Pressure};

/// The place of q in the integrator's arrays.
pub const PRESSURE: usize = 0;

#[derive(Clone, Copy, Default)]
pub struct Unknowns {
    pub pressure: f64,
    pub mean: f64,
    pub phi_change: f64,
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
pub struct Tangent {
    pressure: f64,
    pub log_density: AboveDatum,
    /// du/dq, and half its derivative as the state before shows it.
    slope: f64,
    bend: f64,
    /// dξ/dφ.
    response: f64,
}

impl Tangent {
    pub fn flat(log_density: AboveDatum) -> Self {
        Self {
            pressure: 0.0,
            log_density,
            slope: 0.0,
            bend: 0.0,
            response: 0.0,
        }
    }

    pub fn hint_at(&self, pressure: f64) -> AboveDatum {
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
pub struct Equations {
    pub branch: Branch,
    pub n: f64,
    pub tolerance: f64,
    pub last: Cell<Tangent>,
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
