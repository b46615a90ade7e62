//! The equations of `m1-shooting`, in η at the case's own N.
//!
//! The unknowns are the pressure q as [`Pressure`] carries it, the enclosed mean density ξ̄ = −γ/η,
//! and the derivatives δq and δξ̄ with respect to q(0). With the mobility M = dq/dφ:
//!
//! ```text
//! q′ = −Nηξ̄M                          ξ̄′ = 3(ξ − ξ̄)/η
//! δq′ = −Nη(M δξ̄ + ξ̄ δq dM/dq)        δξ̄′ = 3(δq dξ/dq − δξ̄)/η
//! ```
//!
//! In the two equations for q, a background adds its own mean density to ξ̄.

use std::cell::Cell;

use crate::fluid::{AboveDatum, Branch, Point, Rates};
use crate::numerics::runge_kutta::Ode;
use crate::numerics::{at_least, at_most};
use crate::schemes::formulation::{Formulation, Pressure};
use crate::sphere::background::Background;

/// The place of q in the integrator's arrays.
pub const PRESSURE: usize = 0;

#[derive(Clone, Copy)]
pub struct Unknowns {
    pub pressure: f64,
    pub mean: f64,
    pub pressure_change: f64,
    pub mean_change: f64,
}

impl Unknowns {
    /// To first order, for a q(0) that is higher by `change`.
    pub fn shifted(self, change: f64) -> Self {
        Self {
            pressure: self.pressure + change * self.pressure_change,
            mean: self.mean + change * self.mean_change,
            ..self
        }
    }
}

impl From<[f64; 4]> for Unknowns {
    #[inline(always)]
    fn from([pressure, mean, pressure_change, mean_change]: [f64; 4]) -> Self {
        Self {
            pressure,
            mean,
            pressure_change,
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
            unknowns.pressure_change,
            unknowns.mean_change,
        ]
    }
}

/// The isotherm at the last state found. The next inversion's start is extrapolated from it, and it
/// tells how soft the fluid is there.
#[derive(Clone, Copy)]
pub struct Tangent {
    pressure: f64,
    pub log_density: AboveDatum,
    /// du/dq, and half its derivative as the state before shows it.
    slope: f64,
    bend: f64,
    /// dξ/du and dφ/du.
    xi_rate: f64,
    phi_rate: f64,
}

impl Tangent {
    #[inline(always)]
    pub fn at(branch: &Branch, pressure: f64, point: &Point) -> Self {
        let Rates {
            xi_rate, phi_rate, ..
        } = point.rates;
        Self {
            pressure,
            log_density: point.log_density,
            slope: (Pressure.mobility(branch, point).value * phi_rate).recip(),
            bend: 0.0,
            xi_rate,
            phi_rate,
        }
    }

    /// About what is lost if a change in q is followed to first order only. It is the square of the
    /// change in u, and more beside a spinodal.
    pub fn neglected(&self, change: f64) -> f64 {
        (change * self.slope).powi(2) / self.phi_rate.min(1.0)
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

/// What pulls on the fluid.
#[derive(Clone, Copy)]
pub struct Gravity {
    pub n: f64,
    pub background: Option<Background>,
}

impl Gravity {
    /// The mean density of the fluid and the background within η.
    #[inline(always)]
    fn whole_mean(&self, eta: f64, mean: f64) -> f64 {
        (self.background.as_ref()).map_or(mean, |own| mean + own.mean_density(eta * eta))
    }

    /// N|γ|.
    pub fn pull(&self, eta: f64, mean: f64) -> f64 {
        self.n * eta * self.whole_mean(eta, mean)
    }

    /// The power of η that the central series is in.
    pub fn central_power(&self) -> i32 {
        self.background.map_or(2, |own| own.central_power())
    }
}

/// The equations in one phase.
pub struct Equations {
    branch: Branch,
    gravity: Gravity,
    tolerance: f64,
    shrinkage: f64,
    last: Cell<Tangent>,
}

impl Equations {
    pub fn new(branch: Branch, gravity: Gravity, tolerance: f64, start: Tangent) -> Self {
        Self {
            branch,
            gravity,
            tolerance,
            shrinkage: shrinkage(tolerance),
            last: Cell::new(start),
        }
    }

    pub fn last_state(&self) -> Tangent {
        self.last.get()
    }

    /// In η, to where dφ/du would vanish. It is negative if that lies behind. With D = dφ/du, φ
    /// there differs by D²/(2 dD/du), and φ′ = −Nηξ̄.
    fn way_to_spinodal(&self, eta: f64, mean: f64) -> f64 {
        let at = self.branch.rates(self.last.get().log_density);
        let curvature = self.branch.fluid.phi_curvature(&at);
        0.5 * at.phi_rate * at.phi_rate / (curvature * self.gravity.pull(eta, mean))
    }
}

/// The share of its limit that a step may take. A tighter tolerance must give a finer solution,
/// since the error estimate relies on that.
pub fn shrinkage(tolerance: f64) -> f64 {
    /// At this one it may take all.
    const LOOSEST_TOLERANCE: f64 = 1e-4;
    /// It is small, 11 % for each tightening, so that the limit seldom binds. It was found by
    /// trial, on the tests' random cases.
    const EXPONENT: f64 = 1.0 / 28.0;
    (tolerance / LOOSEST_TOLERANCE).powf(EXPONENT)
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
            pressure_change,
            mean_change,
        } = (*unknowns).into();
        let Some(point) = Pressure.point(&self.branch, pressure, self.last.get().hint_at(pressure))
        else {
            return [f64::NAN; 4];
        };
        let here = Tangent::at(&self.branch, pressure, &point);
        self.last.update(|last| last.followed_by(here));
        let mobility = Pressure.mobility(&self.branch, &point);
        let log_density_change = here.slope * pressure_change;
        let (pull, whole) = (-self.gravity.n * eta, self.gravity.whole_mean(eta, mean));
        let mixing = 3.0 / eta;
        let slopes = Unknowns {
            pressure: pull * whole * mobility.value,
            mean: mixing * (point.rates.xi - mean),
            pressure_change: pull
                * (mobility.value * mean_change + whole * mobility.rate * log_density_change),
            mean_change: mixing * (here.xi_rate * log_density_change - mean_change),
        };
        slopes.into()
    }

    fn allowance(&self, eta: f64, unknowns: &[f64; 4], _: &[f64; 4]) -> [f64; 4] {
        /// The error in ln p is absolute until the gas is too thin to weigh, at about p = 1e-7.
        const THIN_GAS: f64 = 16.0;
        /// Rounding excuses no more than half the digits.
        const MOST_ROUNDING: f64 = 1e-8;
        /// A step h passes 3h/η of an error in ξ on to ξ̄, and its error estimate magnifies that.
        /// No step is longer than the way to the spinodal.
        const PASSED_ON: f64 = 3.0 * 10.0;
        let Unknowns { pressure, mean, .. } = (*unknowns).into();
        // Near a spinodal, the inversion magnifies the rounding of p.
        let last = self.last.get();
        let in_density = f64::EPSILON * last.xi_rate / last.phi_rate;
        let share = PASSED_ON * self.way_to_spinodal(eta, mean).abs() / eta;
        let rounding = (share.min(1.0) * in_density).min(MOST_ROUNDING * mean);
        let allowed = Unknowns {
            pressure: self.tolerance * (pressure.abs() / THIN_GAS).max(1.0),
            mean: self.tolerance * mean + rounding,
            // These only serve a small correction.
            pressure_change: f64::INFINITY,
            mean_change: f64::INFINITY,
        };
        allowed.into()
    }

    fn longest_step(&self, eta: f64, unknowns: &[f64; 4], _: &[f64; 4]) -> f64 {
        /// Of η. The 1/η terms are stable up to twice this, but the error inside such a step can be
        /// 50 times what the error control sees.
        const WIDEST: f64 = 0.5;
        /// So that an integration can start on a spinodal at all.
        const SHORTEST: f64 = 1e-9;
        let last = self.last.get();
        let mean = Unknowns::from(*unknowns).mean;
        // ξ(p) has a branch point at a spinodal, and a step that is longer than the way back to one
        // fools the error estimate.
        let way_back = match self.way_to_spinodal(eta, mean) {
            way @ ..=0.0 => -way,
            _ => f64::INFINITY,
        };
        // So does one that is longer than the scale on which ξ(u) bends.
        let height = self
            .branch
            .fluid
            .above_mean(self.branch.absolute(last.log_density));
        let bending = height.bending_scale() * last.phi_rate / self.gravity.pull(eta, mean);
        (WIDEST * eta).min(way_back.min(bending).max(SHORTEST * eta)) * self.shrinkage
    }
}
