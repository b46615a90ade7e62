//! A fluid and its states.
//!
//! A state is named by its *level* u = ln(ξ/(1 − βξ)). That keeps its digits near close packing, where ξ does not,
//! and stays finite in a vacuum, where ξ underflows.

use super::model::Model;
use crate::error::Error;
use crate::numerics::series::Series;
use crate::text::number::brief;

pub const LEAST_BETA: f64 = 1e-9;
pub const MOST_BETA: f64 = 0.99;
/// What to do about a β below the least.
pub const TOO_DILUTE: &str = ". So dilute a gas is all but perfect: use the model 'perfect'";
/// The least T/Tc.
pub const COLDEST: f64 = 0.05;

/// An equation of state with its attraction α and its size β, in units of the sphere's mean density and temperature.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fluid {
    pub(crate) model: Model,
    pub(crate) alpha: f64,
    pub(crate) beta: f64,
}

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
    pub(crate) level: f64,
}

/// The density at a level, and the rates of change with the level.
#[derive(Clone, Copy, Debug)]
pub struct Rates {
    pub xi: f64,
    /// x = βξ/(1 − βξ).
    pub crowding: f64,
    /// 1 − βξ.
    pub free_volume: f64,
    pub xi_rate: f64,
    /// dφ/du = (dp/dξ)(1 − βξ), which vanishes at a spinodal.
    pub phi_rate: f64,
}

impl Fluid {
    /// The perfect gas.
    pub const PERFECT: Self = Self {
        model: Model::Perfect,
        alpha: 0.0,
        beta: 0.0,
    };

    /// Checks the limits: β is 0 or from 1e-9 to 0.99, and α is from 0 up to where T/Tc = 0.05.
    pub fn new(model: Model, alpha: f64, beta: f64) -> Result<Self, Error> {
        let Some(critical) = model.critical() else {
            return match [("alpha", alpha), ("beta", beta)]
                .into_iter()
                .find(|&(_, value)| value != 0.0)
            {
                Some((name, value)) => Err(Error::out_of_range(
                    name,
                    value,
                    "0 or left out for the perfect gas",
                )),
                None => Ok(Self::PERFECT),
            };
        };
        if beta != 0.0 && !(LEAST_BETA..=MOST_BETA).contains(&beta) {
            let is_tiny = (0.0..LEAST_BETA).contains(&beta);
            let advice = if is_tiny { TOO_DILUTE } else { "" };
            return Err(Error::out_of_range(
                "beta",
                beta,
                format!("0, or from {LEAST_BETA:e} to {MOST_BETA}{advice}"),
            ));
        }
        if !(alpha >= 0.0 && alpha.is_finite()) {
            return Err(Error::out_of_range(
                "alpha",
                alpha,
                "a finite number from 0 up",
            ));
        }
        let most = critical.attraction * beta / COLDEST;
        // The slack admits the bound as it is printed.
        if beta > 0.0 && alpha > most * (1.0 + 1e-9) {
            let bound = format!(
                "at most {} with beta = {}, where T/Tc = {COLDEST}",
                brief(most, 10),
                brief(beta, 10)
            );
            return Err(Error::out_of_range("alpha", alpha, bound));
        }
        Ok(Self {
            model,
            alpha: alpha + 0.0,
            beta: beta + 0.0,
        })
    }

    /// The equation of state.
    pub fn model(&self) -> Model {
        self.model
    }

    /// The attraction, Aρ̄/(RT).
    pub fn alpha(&self) -> f64 {
        self.alpha
    }

    /// The size, Bρ̄.
    pub fn beta(&self) -> f64 {
        self.beta
    }

    pub(crate) fn level(&self, xi: f64) -> f64 {
        xi.ln() - (-self.beta * xi).ln_1p()
    }

    /// The level of the mean density, ξ = 1.
    pub(crate) fn mean_level(&self) -> f64 {
        -(-self.beta).ln_1p()
    }

    pub(crate) fn rates(&self, level: f64) -> Rates {
        self.rates_from_exp(level.exp())
    }

    /// The same, given exp(u).
    #[inline(always)]
    pub(crate) fn rates_from_exp(&self, exp_level: f64) -> Rates {
        let crowding = self.beta * exp_level;
        let free_volume = (1.0 + crowding).recip();
        let xi = exp_level * free_volume;
        let phi_rate = (self.model.stiffness(crowding) - 2.0 * self.alpha * xi) * free_volume;
        Rates {
            xi,
            crowding,
            free_volume,
            xi_rate: xi * free_volume,
            phi_rate,
        }
    }

    /// ξ, dξ/du and dφ/du as series in the depth below the level whose exponential is given.
    pub(crate) fn rates_below<const N: usize>(&self, exp_level: f64) -> [Series<N>; 3] {
        let exp = Series::decay(exp_level);
        let crowding = exp * self.beta;
        let free_volume = Series::constant(1.0) / (crowding + 1.0);
        let xi = exp * free_volume;
        [
            xi,
            xi * free_volume,
            (self.model.stiffness(crowding) - xi * (2.0 * self.alpha)) * free_volume,
        ]
    }

    /// d²φ/du².
    #[inline]
    pub(crate) fn phi_curvature(&self, at: &Rates) -> f64 {
        let stiffness_rate = self.model.stiffness(Series([at.crowding; 2])).0[1];
        (stiffness_rate - 2.0 * self.alpha * at.xi_rate - at.phi_rate * at.crowding)
            * at.free_volume
    }

    /// p/ξ, which stays finite where both underflow.
    #[inline]
    pub(crate) fn pressure_per_density(&self, at: &Rates) -> f64 {
        self.model.compressibility(at.crowding) - self.alpha * at.xi
    }

    pub(crate) fn state(&self, level: f64) -> State {
        self.state_with(level, &self.rates(level))
    }

    #[inline]
    pub(crate) fn state_with(&self, level: f64, at: &Rates) -> State {
        let ratio = self.pressure_per_density(at);
        State {
            xi: at.xi,
            p: at.xi * ratio,
            phi: ratio - self.alpha * at.xi - self.entropy(level, at),
            level,
        }
    }

    /// The specific entropy over R, less its part that depends on temperature alone.
    #[inline]
    pub(crate) fn entropy(&self, level: f64, at: &Rates) -> f64 {
        self.model.excess_entropy(at.crowding) - level
    }
}
