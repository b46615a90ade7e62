//! The equations of equilibrium, in a form that needs no N.
//!
//! With z = 3Nη² and the enclosed mean density ξ̄ = −γ/η, N leaves the equations, and the wall is
//! where ξ̄ = 1. The independent variable is the *fall* d of the log-density u since the centre or
//! the interface. With D = dφ/du, the equation φ′ = Nγ and Poisson's become
//!
//! ```text
//! dz/dd = 6D/ξ̄        dξ̄/dd = (3/2)(ξ − ξ̄)(dz/dd)/z
//! ```
//!
//! These are regular at a spinodal and at the critical point, where D = 0, and the interface lies
//! at a known fall. δz and δξ̄, the derivatives with respect to φ(0) at a fixed u, come along:
//!
//! ```text
//! dδz/dd = −(dz/dd) δξ̄/ξ̄        dδξ̄/dd = −(3/2)(ξ/ξ̄)(dz/dd) δξ̄/z − (dξ̄/dd) δz/z
//! ```
//!
//! They give dN/dφ(0), the number of unstable modes, and the members next to this one.
//!
//! A background adds its own mean density b̄ within z to the ξ̄ that dz/dd is divided by. The integrator then
//! carries a [measure](super::measure) y = z^(p/2) in the place of z. With Q = (ξ̄ + b̄) y^(2 − p), k = 3/p, and a
//! prime for d/dd:
//!
//! ```text
//! (1)  Q y′ = 3pD
//! (2)  y ξ̄′ = k (ξ − ξ̄) y′
//! (3)  Q δy′ = −y′ δQ
//! (4)  y δξ̄′ + δy ξ̄′ = k (ξ − ξ̄) δy′ − k δξ̄ y′
//! ```

use std::array::from_fn;

use super::family::Family;
use super::measure::Measure;
use crate::fluid::{AboveMean, AroundMean, Rates};
use crate::numerics::real::{Dual, Real};
use crate::numerics::runge_kutta::Ode;
use crate::numerics::{at_least, at_most};
use crate::sphere::background::Background;

/// Below this, dφ/du is rounding, and may even have the wrong sign.
pub const LEAST_PHI_RATE: f64 = 4.0 * f64::EPSILON;

/// The places of the unknowns in the integrator's arrays.
pub const Y: usize = 0;
pub const MEAN_EXCESS: usize = 1;

/// Where they are taken straight from the integrator's arrays, y and δy stand for z and δz.
#[derive(Clone, Copy, Debug, Default)]
pub struct Unknowns {
    pub z: f64,
    /// ξ̄ − 1, which keeps its digits under faint gravity.
    pub mean_excess: f64,
    /// δz.
    pub z_change: f64,
    /// δξ̄.
    pub mean_change: f64,
}

impl Unknowns {
    /// δξ̄ at a fixed z instead, where ξ − 1 is `excess`. It has the sign of the change in the mass
    /// within that radius.
    pub fn mass_change(&self, excess: f64) -> f64 {
        self.mean_change + 1.5 * (self.mean_excess - excess) / self.z * self.z_change
    }
}

impl From<[f64; 4]> for Unknowns {
    #[inline(always)]
    fn from([z, mean_excess, z_change, mean_change]: [f64; 4]) -> Self {
        Self {
            z,
            mean_excess,
            z_change,
            mean_change,
        }
    }
}

impl From<Unknowns> for [f64; 4] {
    #[inline(always)]
    fn from(unknowns: Unknowns) -> Self {
        [
            unknowns.z,
            unknowns.mean_excess,
            unknowns.z_change,
            unknowns.mean_change,
        ]
    }
}

/// What the equations take from the fluid at one fall.
#[derive(Clone, Copy)]
pub struct Coefficients {
    /// D.
    pub phi_rate: f64,
    pub xi: f64,
    /// dξ/du.
    pub xi_rate: f64,
    /// ξ − 1.
    pub excess: f64,
}

/// The equations in one phase. Those that are known to be [alone](Self::alone) do not look for a background
/// at every stage of every step.
#[derive(Clone, Copy)]
pub struct Equations<const IS_ALONE: bool = false> {
    pub states: AroundMean,
    /// As its [`Medium`](crate::sphere::medium::Medium) has it.
    pub background: Option<Background>,
    /// It is chosen with the central series.
    pub measure: Measure,
    /// The log-density at the phase's inner edge, where the fall is zero.
    pub top: AboveMean,
    pub tolerance: f64,
    /// Up to this fall it is near the centre. It is 0 in a shell.
    pub central_fall: f64,
    /// By how much the [tolerance](Self::tolerance_at) may be looser there.
    most_leniency: f64,
    /// The most that z and ξ̄ together may change in a step, relatively.
    most_change: f64,
}

impl Equations {
    pub fn new(family: &Family, compression: f64, tolerance: f64) -> Self {
        /// A step that about doubles z is the longest that keeps the 1/z terms stable, also in δξ̄,
        /// whose error is not controlled. It is allowed at the survey's quick tolerance.
        const MOST_CHANGE: f64 = 1.1;
        const AT_TOLERANCE: f64 = 1e-6;
        /// A little less than the 1/8 with which the error control shortens steps. That control
        /// does not see the error inside a step, which in a thin gas can be 50 times its own.
        const SHRINKING: f64 = 1.0 / 10.0;
        /// For a first guess, which needs only four digits.
        const MOST_WHEN_ROUGH: f64 = 1.5;
        /// About what the first step usually gets.
        const MOST_LENIENCY: f64 = 30.0;
        /// If a looser tolerance were relaxed too, the central series would overstep its radius of
        /// convergence beside a spinodal.
        const LENIENT_BELOW: f64 = 1e-9;
        /// Further out, an error in u would be too large a share of ξ.
        const WIDEST_CENTRE: f64 = 3.0;
        let most_change =
            (MOST_CHANGE * (tolerance / AT_TOLERANCE).powf(SHRINKING)).min(MOST_WHEN_ROUGH);
        Self {
            states: AroundMean::new(family.fluid()),
            background: family.background,
            measure: Measure::Square,
            top: family.base_above_mean + compression,
            tolerance,
            central_fall: compression.min(WIDEST_CENTRE),
            most_leniency: if tolerance < LENIENT_BELOW {
                MOST_LENIENCY
            } else {
                1.0
            },
            most_change,
        }
    }

    /// `None` in a background.
    pub fn alone(&self) -> Option<Equations<true>> {
        self.background.is_none().then_some(Equations {
            states: self.states,
            background: None,
            measure: Measure::Square,
            top: self.top,
            tolerance: self.tolerance,
            central_fall: self.central_fall,
            most_leniency: self.most_leniency,
            most_change: self.most_change,
        })
    }
}

impl<const IS_ALONE: bool> Equations<IS_ALONE> {
    #[inline(always)]
    fn pulling(&self) -> Option<&Background> {
        self.background.as_ref().filter(|_| !IS_ALONE)
    }

    #[inline(always)]
    pub fn measure(&self) -> Measure {
        if IS_ALONE {
            Measure::Square
        } else {
            self.measure
        }
    }

    /// Q, where ξ̄ is `mean`.
    #[inline(always)]
    pub fn pull<T: Real>(&self, y: T, mean: f64) -> T {
        match self.pulling() {
            Some(own) if self.measure == Measure::Radius => y * mean - own.field(y),
            Some(own) => own.mean_density(y) + mean,
            None => T::constant(mean),
        }
    }

    /// Near the centre, a relative error in z is a smaller one in φ, and one in ξ̄ is of little
    /// mass. So the tolerance may go as 1/fall there.
    #[inline(always)]
    pub fn tolerance_at(&self, fall: f64) -> f64 {
        match fall < self.central_fall {
            true => self.tolerance * at_most(self.central_fall / fall, self.most_leniency),
            false => self.tolerance,
        }
    }

    /// The fluid's rates, and ξ − 1.
    #[inline(always)]
    pub fn at(&self, fall: f64) -> (Rates, f64) {
        self.states.at(self.top - fall)
    }

    /// The mean density of all that pulls within z.
    #[inline(always)]
    pub fn whole_mean(&self, z: f64, mean_excess: f64) -> f64 {
        whole_mean(self.pulling(), z, mean_excess)
    }

    /// As Q depends on y too, δy feeds back on itself.
    #[inline(always)]
    fn slope_in_background(
        &self,
        at: &Coefficients,
        [y, mean_excess, y_change, mean_change]: [f64; 4],
    ) -> [f64; 4] {
        let pull = self.pull(Dual::variable(y), 1.0 + mean_excess);
        let (over_pull, over_y) = (pull.value.recip(), y.recip());
        let y_slope = 3.0 * self.measure().power() * at.phi_rate * over_pull;
        let spreading = 9.0 * at.phi_rate * over_y * over_pull;
        let mean_slope = spreading * (at.excess - mean_excess);
        let slowing =
            (mean_change * self.measure().z_over_y(y) + pull.slope * y_change) * over_pull;
        [
            y_slope,
            mean_slope,
            -y_slope * slowing,
            -spreading * mean_change - mean_slope * (slowing + y_change * over_y),
        ]
    }
}

/// The mean density of the fluid and of a medium's background within z.
#[inline(always)]
pub fn whole_mean(background: Option<&Background>, z: f64, mean_excess: f64) -> f64 {
    match background {
        Some(own) => 1.0 + mean_excess + own.mean_density(z),
        None => 1.0 + mean_excess,
    }
}

impl<const IS_ALONE: bool> Ode for Equations<IS_ALONE> {
    type Coefficients = Coefficients;

    #[inline(always)]
    fn coefficients<const K: usize>(&self, falls: [f64; K]) -> [Coefficients; K] {
        let heights = falls.map(|fall| self.top - fall);
        let columns = self.states.at_each(heights);
        from_fn(|k| Coefficients {
            phi_rate: at_least(columns.phi_rate[k], LEAST_PHI_RATE),
            xi: columns.xi[k],
            xi_rate: columns.xi_rate[k],
            excess: columns.excess[k],
        })
    }

    #[inline(always)]
    fn slope(&self, at: &Coefficients, unknowns: &[f64; 4]) -> [f64; 4] {
        if self.pulling().is_some() {
            return self.slope_in_background(at, *unknowns);
        }
        let Unknowns {
            z,
            mean_excess,
            z_change,
            mean_change,
        } = (*unknowns).into();
        // Four divisions by one number take no longer than one.
        let mean = 1.0 + mean_excess;
        let [z_slope, mean_slope, over_mean, over_z] = [
            6.0 * at.phi_rate * z,
            9.0 * at.phi_rate * (at.excess - mean_excess),
            z,
            mean,
        ]
        .map(|numerator| numerator / (z * mean));
        let damping = 1.5 * at.xi * over_mean * z_slope * over_z;
        let slopes = Unknowns {
            z: z_slope,
            mean_excess: mean_slope,
            z_change: -z_slope * over_mean * mean_change,
            mean_change: -damping * mean_change - mean_slope * over_z * z_change,
        };
        slopes.into()
    }

    fn allowance(&self, fall: f64, unknowns: &[f64; 4], slope: &[f64; 4]) -> [f64; 4] {
        /// D is a difference of terms near 1, with a rounding of about 2ε, and dz/dd = 6D/ξ̄.
        const ROUNDING_IN_SLOPE: f64 = 6.0 * 2.0 * f64::EPSILON;
        const MOST_ROUNDING: f64 = 0.1;
        let (y, mean_excess) = (unknowns[Y], unknowns[MEAN_EXCESS]);
        // The share by which y changes, over that of z.
        let in_y = 0.5 * self.measure().power();
        let rounding =
            ROUNDING_IN_SLOPE / (self.pull(y, 1.0 + mean_excess) * at_least(slope[Y] / in_y, y));
        let relative = self.tolerance_at(fall) + at_most(rounding, MOST_ROUNDING);
        // ξ̄ − 1 vanishes at the wall, so its error is measured against the size of ξ − 1 too.
        let excess = self.states.mean.xi_rate * at_most((self.top - fall).0.abs(), 1.0);
        // In the halo around a very dense core, ξ − 1 has the rounding of a long fall.
        let in_excess = f64::EPSILON * fall * self.states.mean.xi_rate;
        let allowed = Unknowns {
            z: relative * in_y * y,
            mean_excess: at_least(relative * (mean_excess.abs() + excess), in_excess),
            // These are unbounded at a spinodal, so they do not choose the step. Their equations
            // are the others', linearised, and the same steps suit them.
            z_change: f64::INFINITY,
            mean_change: f64::INFINITY,
        };
        allowed.into()
    }

    fn longest_step(&self, fall: f64, unknowns: &[f64; 4], slope: &[f64; 4]) -> f64 {
        /// Around a dense core, a gas below this share of the enclosed mean density adds so little
        /// mass that it counts as thin, however dense it is beside the whole sphere's mean.
        const WEIGHTLESS: f64 = 1e-3;
        let (y, mean) = (unknowns[Y], 1.0 + unknowns[MEAN_EXCESS]);
        // y/z times dz/dd.
        let growth = slope[Y] * (2.0 / self.measure().power());
        let mut doubling = y * mean / (growth.abs() * mean + slope[MEAN_EXCESS].abs() * y);
        // At the centre of a cusp z goes as the square of the fall, but only y need be kept from doubling.
        if self.measure() == Measure::Radius && fall < at_most(self.central_fall, 1.0) {
            doubling = at_least(at_most(fall, 2.0 * doubling), doubling);
        }
        // By Poisson's equation, this is ξ/ξ̄ as far as rounding lets it be seen.
        let share = 1.0 + y * slope[MEAN_EXCESS] / (1.5 * mean * growth);
        let AboveMean(mut height) = self.top - fall;
        if share < WEIGHTLESS {
            height = height.min((at_least(share, f64::EPSILON) / WEIGHTLESS).ln());
        }
        self.most_change * at_most(doubling, AboveMean(height).bending_scale())
    }
}
