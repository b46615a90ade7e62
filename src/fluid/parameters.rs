//! A fluid: a model with its α and β, and the limits on them.

use std::fmt;

use super::helmholtz::{Densest, Description, Use};
use super::log_density::LogDensity;
use super::model::Model;
use crate::error::Error;
use crate::text::number::brief;

pub const LEAST_BETA: f64 = 1e-9;
/// What to do about a β below the least.
pub const TOO_DILUTE: &str = ". So dilute a gas is all but perfect: use the model 'perfect'";
/// The least T/Tc.
pub const COLDEST: f64 = 0.05;

/// An equation of state with its attraction α and its size β, in units of the sphere's mean density
/// and temperature.
#[derive(Clone, Copy, PartialEq)]
pub struct Fluid {
    pub(crate) model: Model,
    pub(crate) alpha: f64,
    pub(crate) beta: f64,
    /// The model whose formula applies. At β = 0 that is the one of molecules without a size.
    pub(super) formula: Model,
    /// y/ξ and t in that formula.
    pub(super) y_per_xi: f64,
    pub(super) t: f64,
}

impl Fluid {
    /// The perfect gas.
    pub const PERFECT: Self = Self::unchecked(Model::Perfect, 0.0, 0.0);

    /// Checks the limits: β is 0 or from 1e-9 to 0.99, and α is from 0 up to where T/Tc = 0.05.
    pub fn new(model: Model, alpha: f64, beta: f64) -> Result<Self, Error> {
        let description = model.description();
        let parameters = [
            ("alpha", description.alpha, alpha),
            ("beta", description.beta, beta),
        ];
        for (name, usage, value) in parameters {
            if usage == Use::Absent && value != 0.0 {
                let bound = format!("0 or left out for the {}", description.title);
                return Err(Error::out_of_range(name, value, bound));
            }
        }
        check_beta(&description, beta)?;
        if !(alpha >= 0.0 && alpha.is_finite()) {
            return Err(Error::out_of_range(
                "alpha",
                alpha,
                "a finite number from 0 up",
            ));
        }
        if let Some(critical) = Self::at_critical_temperature(model, beta) {
            let most = critical.alpha / COLDEST;
            // The slack admits the bound as it is printed.
            if alpha > most * (1.0 + 1e-9) {
                let bound = format!(
                    "at most {} with beta = {}, where T/Tc = {COLDEST}",
                    brief(most, 10),
                    brief(beta, 10)
                );
                return Err(Error::out_of_range("alpha", alpha, bound));
            }
        }
        // Adding zero turns −0 into 0.
        Ok(Self::unchecked(model, alpha + 0.0, beta + 0.0))
    }

    /// Refuses a β that no model accepts, for when the model is not yet known.
    pub(crate) fn check_any_beta(beta: f64) -> Result<f64, Error> {
        let descriptions = Model::ALL.into_iter().map(Model::description);
        let most_beta = descriptions.fold(0.0, |most, own| own.most_beta.max(most));
        check_beta(
            &Description {
                most_beta,
                ..Model::default().description()
            },
            beta,
        )?;
        Ok(beta + 0.0)
    }

    pub(crate) const fn unchecked(model: Model, alpha: f64, beta: f64) -> Self {
        let has_size = beta > 0.0;
        let y_per_xi = if has_size { beta } else { 1.0 };
        let formula = if has_size { model } else { Model::Perfect };
        Self {
            model,
            alpha,
            beta,
            formula,
            y_per_xi,
            t: alpha / y_per_xi,
        }
    }

    /// The same substance, with its temperature and its volume multiplied by these factors. The
    /// result is not held to the limits.
    pub(crate) fn changed(&self, temperature: f64, volume: f64) -> Self {
        let thinning = temperature.powf(self.model.description().beta_exponent);
        Self::unchecked(
            self.model,
            self.alpha / (temperature * volume),
            self.beta / (thinning * volume),
        )
    }

    /// Tc/T, or 0 if it has no critical point.
    pub(crate) fn coldness(&self) -> f64 {
        Self::at_critical_temperature(self.model, self.beta)
            .map_or(0.0, |critical| self.alpha / critical.alpha)
    }

    /// The fluid with this β at its critical temperature, if it has one.
    pub(crate) fn at_critical_temperature(model: Model, beta: f64) -> Option<Self> {
        let critical = model.critical().filter(|_| beta > 0.0)?;
        Some(Self::unchecked(model, critical.t * beta, beta))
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

    /// The ξ that no state reaches, if there is one.
    pub(crate) fn greatest_density(&self) -> Option<f64> {
        let is_limited = self.formula.description().densest == Densest::ClosePacking;
        is_limited.then(|| self.beta.recip())
    }

    /// Whether a sphere's free energy has a lower bound, so that some equilibrium is stable.
    pub(crate) fn resists_collapse(&self) -> bool {
        match self.formula.description().densest {
            Densest::ClosePacking => true,
            Densest::Unlimited { resists_collapse } => resists_collapse,
        }
    }

    /// Denser than any accepted case needs.
    pub(super) fn highest_log_density(&self) -> LogDensity {
        /// At x = exp(20), φ is 300 times what N = 1000 can raise it to at the least β.
        const MOST_LOG_X: f64 = 20.0;
        /// Well past the search's cut, which is at ln ξ = 28 and one turn of the spiral.
        const MOST_LOG_XI: f64 = 50.0;
        match self.greatest_density() {
            Some(_) => LogDensity(MOST_LOG_X - self.beta.ln()),
            None => self.log_density(MOST_LOG_XI.exp()),
        }
    }

    /// What a reader should know if the model does not hold at this density.
    pub(crate) fn remark_on_density(&self, xi: f64) -> Option<String> {
        let Description {
            title,
            trusted_packing,
            ..
        } = self.model.description();
        let packing = self.beta * xi;
        let trusted = trusted_packing.filter(|&trusted| packing > trusted)?;
        Some(format!(
            "reaches βξ = {}, but {title} is valid only up to {trusted}",
            brief(packing, 3)
        ))
    }

    /// Why nothing resists collapse, in a few words that can begin a sentence.
    pub(crate) fn cause_of_collapse(&self) -> &'static str {
        if self.beta == 0.0 {
            "With β = 0"
        } else {
            "With so soft a fluid"
        }
    }
}

fn check_beta(model: &Description, beta: f64) -> Result<(), Error> {
    if (LEAST_BETA..=model.most_beta).contains(&beta) || (beta == 0.0 && model.accepts_zero_beta) {
        return Ok(());
    }
    let zero = if model.accepts_zero_beta {
        "0, or "
    } else {
        ""
    };
    let advice = if (0.0..LEAST_BETA).contains(&beta) {
        TOO_DILUTE
    } else {
        ""
    };
    let bound = format!("{zero}from {LEAST_BETA:e} to {}{advice}", model.most_beta);
    Err(Error::out_of_range("beta", beta, bound))
}

impl fmt::Debug for Fluid {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Fluid")
            .field("model", &self.model)
            .field("alpha", &self.alpha)
            .field("beta", &self.beta)
            .finish()
    }
}
