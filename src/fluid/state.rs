//! A fluid's state at a [log-density](super::log_density), from its model's Helmholtz energy.

use std::array::from_fn;

use wide::f64x4;

use super::coordinate::{Coordinate, Packing};
use super::helmholtz::{Caloric, Helmholtz, phi_rate};
use super::log_density::{AboveMean, LogDensity};
use super::models::with_model;
use super::parameters::Fluid;
use crate::numerics::exponentials::Exponentials;
use crate::numerics::real::{Dual, Real};
use crate::numerics::series::Series;

/// A state of a fluid.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct State {
    /// Density over the mean density.
    pub xi: f64,
    /// Pressure over ρ̄RT.
    pub p: f64,
    /// Reduced chemical potential.
    pub phi: f64,
    pub(crate) log_density: LogDensity,
}

/// The density at a log-density u, and the rates of change with u. They are all that the equations
/// of equilibrium need.
#[derive(Clone, Copy, Debug)]
pub struct Rates<T = f64> {
    pub xi: T,
    /// dξ/du.
    pub xi_rate: T,
    /// dφ/du, which vanishes at a spinodal.
    pub phi_rate: T,
    exp_u: T,
    /// ξ/exp(u).
    pub(super) ratio: T,
    /// d(ln ξ)/du, which stays finite where ξ underflows.
    pub log_slope: T,
}

/// What one call of the model gives at a log-density.
pub(super) struct Evaluation {
    pub state: State,
    pub rates: Rates,
    /// p/ξ.
    pub compressibility: f64,
}

/// How a state answers heat. Both are over R.
#[derive(Clone, Copy, Debug)]
pub struct Thermal {
    /// c_v, of a unit of mass.
    pub heat_capacity: f64,
    /// ∂(ξs)/∂ξ: the entropy that a unit of mass brings to a fixed volume. By Maxwell's relation it
    /// is also how fast the chemical potential falls with temperature there.
    pub marginal_entropy: f64,
}

fn thermal_of<M: Helmholtz>(model: M, u: LogDensity, at: Packing<f64>, t: f64) -> Thermal {
    let residual = model.residual_caloric(M::Coordinate::along_isotherm(at), Dual::fixed(t));
    let entropy = residual.entropy - Dual::variable(u.0);
    Thermal {
        heat_capacity: model.heat_capacity(at, t),
        marginal_entropy: entropy.value + entropy.slope / at.log_slope,
    }
}

#[inline(always)]
fn rates_of<M: Helmholtz, T: Real>(model: M, fluid: &Fluid, exp_u: T) -> Rates<T> {
    let packing = M::Coordinate::packing(exp_u * fluid.y_per_xi);
    Rates::new(
        exp_u,
        packing,
        model.stiffness(packing, T::constant(fluid.t)),
    )
}

impl<T: Real> Rates<T> {
    #[inline(always)]
    fn new(exp_u: T, packing: Packing<T>, stiffness: T) -> Self {
        let xi = exp_u * packing.ratio;
        Self {
            xi,
            xi_rate: xi * packing.log_slope,
            phi_rate: stiffness * packing.log_slope,
            exp_u,
            ratio: packing.ratio,
            log_slope: packing.log_slope,
        }
    }
}

#[inline(always)]
fn phi_curvature_of<M: Helmholtz>(model: M, at: Packing<f64>, t: f64) -> f64 {
    phi_rate(model, M::Coordinate::along_isotherm(at), Dual::fixed(t)).slope
}

#[inline(always)]
fn evaluation<M: Helmholtz>(model: M, fluid: &Fluid, u: LogDensity, exp_u: f64) -> Evaluation {
    let packing = M::Coordinate::packing(exp_u * fluid.y_per_xi);
    let found = model.isothermal(packing, fluid.t, u.0);
    let rates = Rates::new(exp_u, packing, found.stiffness);
    let state = State {
        xi: rates.xi,
        p: rates.xi * found.compressibility,
        phi: found.phi,
        log_density: u,
    };
    Evaluation {
        state,
        rates,
        compressibility: found.compressibility,
    }
}

fn ratio_at<M: Helmholtz>(_: M, y: f64) -> f64 {
    M::Coordinate::ratio_at(y)
}

impl Fluid {
    #[inline(always)]
    fn packing<T: Real>(&self, at: &Rates<T>) -> Packing<T> {
        let x = at.exp_u * self.y_per_xi;
        Packing {
            x,
            y: x * at.ratio,
            ratio: at.ratio,
            log_slope: at.log_slope,
        }
    }

    pub(crate) fn log_density(&self, xi: f64) -> LogDensity {
        LogDensity(self.exp_u(xi).ln())
    }

    fn exp_u(&self, xi: f64) -> f64 {
        xi / with_model!(self.applied, &self.substance.extras, model => ratio_at(model, self.y_per_xi * xi))
    }

    /// That of ξ = 1.
    pub(crate) fn mean_log_density(&self) -> LogDensity {
        self.log_density(1.0)
    }

    pub(crate) fn above_mean(&self, u: LogDensity) -> AboveMean {
        AboveMean(u - self.mean_log_density())
    }

    #[inline]
    pub(crate) fn rates(&self, u: LogDensity) -> Rates {
        self.rates_from_exp(u.0.exp())
    }

    #[inline(always)]
    pub(super) fn rates_from_exp<T: Real>(&self, exp_u: T) -> Rates<T> {
        with_model!(self.applied, &self.substance.extras, model => rates_of(model, self, exp_u))
    }

    /// The rates after a step in u whose square is rounding, without another exponential.
    #[inline(always)]
    pub(super) fn rates_after(&self, at: &Rates, step: f64) -> Rates {
        self.rates_from_exp(at.exp_u * (1.0 + step))
    }

    /// The rates as power series in h, at u + `direction`·h.
    pub(crate) fn rates_around<const N: usize>(
        &self,
        at: &Rates,
        direction: f64,
    ) -> Rates<Series<N>> {
        self.rates_from_exp(Series::exponential(at.exp_u, direction))
    }

    /// d²φ/du².
    #[inline]
    pub(crate) fn phi_curvature(&self, at: &Rates) -> f64 {
        with_model!(self.applied, &self.substance.extras, model => phi_curvature_of(model, self.packing(at), self.t))
    }

    /// `u` is a number or a series, like the rates.
    #[inline(always)]
    pub(crate) fn caloric<T: Real>(&self, u: T, at: &Rates<T>) -> Caloric<T> {
        let t = T::constant(self.t);
        let residual = with_model!(self.applied, &self.substance.extras, model => model.residual_caloric(self.packing(at), t));
        Caloric {
            entropy: residual.entropy - u,
            ..residual
        }
    }

    pub(crate) fn thermal(&self, u: LogDensity, at: &Rates) -> Thermal {
        with_model!(self.applied, &self.substance.extras, model => thermal_of(model, u, self.packing(at), self.t))
    }

    /// s at ξ = 1, where the perfect gas has none.
    pub(crate) fn mean_entropy(&self) -> f64 {
        let mean = self.mean_log_density();
        self.caloric(mean.0, &self.rates(mean)).entropy
    }

    pub(crate) fn pressure_at(&self, xi: f64) -> f64 {
        self.state(self.log_density(xi)).p
    }

    pub(crate) fn state(&self, u: LogDensity) -> State {
        self.evaluate(u).state
    }

    #[inline(always)]
    pub(super) fn evaluate(&self, u: LogDensity) -> Evaluation {
        let exp_u = u.0.exp();
        with_model!(self.applied, &self.substance.extras, model => evaluation(model, self, u, exp_u))
    }

    /// The same for several that lie close together, the first and the last furthest apart.
    #[inline(always)]
    pub(super) fn evaluate_each<const K: usize>(&self, each: [LogDensity; K]) -> [Evaluation; K] {
        let Exponentials { exp, .. } = Exponentials::of(each.map(|u| u.0));
        with_model!(self.applied, &self.substance.extras, model => from_fn(|k| evaluation(model, self, each[k], exp[k])))
    }
}

/// The [`Rates`] of several states.
pub struct Columns<const K: usize> {
    pub xi: [f64; K],
    /// ξ − 1.
    pub excess: [f64; K],
    pub xi_rate: [f64; K],
    pub phi_rate: [f64; K],
}

/// A fluid's states, counted from its mean density. Under faint gravity ξ − 1 is tiny, and this
/// keeps all its digits.
#[derive(Clone, Copy, Debug)]
pub struct AroundMean {
    pub fluid: Fluid,
    pub mean: Rates,
}

impl AroundMean {
    pub fn new(fluid: Fluid) -> Self {
        Self {
            fluid,
            mean: fluid.rates_from_exp(fluid.exp_u(1.0)),
        }
    }

    /// The rates, and ξ − 1.
    pub fn at(&self, AboveMean(height): AboveMean) -> (Rates, f64) {
        let Exponentials {
            exp: [exp],
            exp_m1: [growth],
        } = Exponentials::one_by_one([height]);
        with_model!(self.fluid.applied, &self.fluid.substance.extras, model => self.of(model, exp, growth, None))
    }

    /// The same at several heights, of which the first and the last are the furthest apart.
    #[inline(never)]
    pub fn at_each<const K: usize>(&self, heights: [AboveMean; K]) -> Columns<K> {
        let Exponentials { exp, exp_m1 } =
            Exponentials::of(heights.map(|AboveMean(height)| height));
        with_model!(self.fluid.applied, &self.fluid.substance.extras, model => self.columns(model, &exp, &exp_m1))
    }

    /// Apart from the other models', the compiler puts it into vector instructions.
    #[inline(never)]
    fn columns<const K: usize>(
        &self,
        model: impl Helmholtz,
        exp: &[f64; K],
        growth: &[f64; K],
    ) -> Columns<K> {
        let mut columns = Columns {
            xi: [0.0; K],
            excess: [0.0; K],
            xi_rate: [0.0; K],
            phi_rate: [0.0; K],
        };
        let x = exp.map(|exp| self.mean.exp_u * exp * self.fluid.y_per_xi);
        let stiffness = stiffness_by_fours(model, x, self.fluid.t);
        for k in 0..K {
            let (rates, excess) = self.of(model, exp[k], growth[k], stiffness.map(|each| each[k]));
            columns.xi[k] = rates.xi;
            columns.excess[k] = excess;
            columns.xi_rate[k] = rates.xi_rate;
            columns.phi_rate[k] = rates.phi_rate;
        }
        columns
    }

    /// `stiffness` is dp/dξ there, if that is known already.
    #[inline(always)]
    fn of<M: Helmholtz>(
        &self,
        model: M,
        exp: f64,
        growth: f64,
        stiffness: Option<f64>,
    ) -> (Rates, f64) {
        let exp_u = self.mean.exp_u * exp;
        let packing = M::Coordinate::packing(exp_u * self.fluid.y_per_xi);
        let stiffness = stiffness.unwrap_or_else(|| model.stiffness(packing, self.fluid.t));
        let mean = self.fluid.packing(&self.mean);
        (
            Rates::new(exp_u, packing, stiffness),
            M::Coordinate::excess(&mean, growth, &packing),
        )
    }
}

/// dp/dξ at several x, if the model can take them four at a time.
#[inline(always)]
fn stiffness_by_fours<M: Helmholtz, const K: usize>(
    model: M,
    x: [f64; K],
    t: f64,
) -> Option<[f64; K]> {
    const LANES: usize = 4;
    if K == 1 || !model.is_alike_between([x[0], x[K - 1]].map(M::Coordinate::packing)) {
        return None;
    }
    let mut stiffness = [0.0; K];
    for (own, x) in stiffness.chunks_mut(LANES).zip(x.chunks(LANES)) {
        let four = f64x4::from_array(from_fn(|lane| x[lane.min(x.len() - 1)]));
        let found = model.stiffness(M::Coordinate::packing(four), f64x4::splat(t));
        own.copy_from_slice(&found.to_array()[..own.len()]);
    }
    Some(stiffness)
}
