//! A fluid: a model with its α and β, and the limits on them.

use std::fmt;

use super::formula::{COMPRESSIBILITY, Form, HELMHOLTZ};
use super::helmholtz::{Densest, Description, Helmholtz, Size, Use};
use super::log_density::LogDensity;
use super::models::peng_robinson::ACENTRIC;
use super::models::{Model, with_model};
use super::substance::{ParameterValue, ParameterValues, Substance};
use crate::error::Error;
use crate::text::number::brief;

/// The least T/Tc.
pub const COLDEST: f64 = 0.05;

/// An equation of state with its attraction α and its size β, in units of the sphere's mean density
/// and temperature.
#[derive(Clone, Copy, PartialEq)]
pub struct Fluid {
    pub(crate) substance: Substance,
    pub(crate) alpha: f64,
    pub(crate) beta: f64,
    /// The model whose formula applies. At β = 0 that is the one of molecules without a size.
    pub(super) applied: Model,
    /// y/ξ and t in that formula.
    pub(super) y_per_xi: f64,
    pub(super) t: f64,
}

impl Fluid {
    /// The perfect gas.
    pub const PERFECT: Self = Self::unchecked(Substance::plain(Model::Perfect), 0.0, 0.0);

    /// Checks the limits: β is 0 or from 1e-9 to 0.99, and α is from 0 up to where T/Tc = 0.05.
    /// The Fermi gas has no α, and a β from 1e-24 to 1000. Peng–Robinson gets an acentric factor of 0.
    pub fn new(model: Model, alpha: f64, beta: f64) -> Result<Self, Error> {
        Self::of(
            Substance::new(model, &ParameterValues::default())?,
            alpha,
            beta,
        )
    }

    /// With an acentric factor from −0.4 to 1.
    pub fn peng_robinson(acentric: f64, alpha: f64, beta: f64) -> Result<Self, Error> {
        let given = ParameterValues::only(&ACENTRIC, ParameterValue::Number(acentric));
        Self::of(Substance::new(Model::PengRobinson, &given)?, alpha, beta)
    }

    /// `helmholtz` is the Helmholtz energy over RT, less the perfect gas's, in `y` = βξ and `t` =
    /// α/β. It must vanish at y = 0, its pressure must grow without bound as y → 1 or y → ∞, and its
    /// isotherm may have one loop at most.
    ///
    /// Each distinct formula stays in memory until the program ends. Past 64 MB of them, a new one
    /// is refused.
    pub fn from_formula(helmholtz: &str, alpha: f64, beta: f64) -> Result<Self, Error> {
        let given = ParameterValues::only(&HELMHOLTZ, HELMHOLTZ.read(helmholtz)?);
        Self::of(Substance::new(Model::Formula, &given)?, alpha, beta)
    }

    /// The same, from Z = p/(ρRT), which must be 1 at y = 0.
    pub fn from_compressibility(
        compressibility: &str,
        alpha: f64,
        beta: f64,
    ) -> Result<Self, Error> {
        let given = ParameterValues::only(&COMPRESSIBILITY, COMPRESSIBILITY.read(compressibility)?);
        Self::of(Substance::new(Model::Formula, &given)?, alpha, beta)
    }

    pub(crate) fn of(substance: Substance, alpha: f64, beta: f64) -> Result<Self, Error> {
        Self::within_limits(substance, alpha, beta)?.sound()
    }

    /// Refuses an isotherm that cannot be solved.
    pub(crate) fn sound(self) -> Result<Self, Error> {
        let refuse = |fault| {
            Err(Error::Input(format!(
                "at t = alpha/beta = {}, {fault}",
                brief(self.t, 6)
            )))
        };
        self.fault().map_or(Ok(self), refuse)
    }

    pub(crate) fn within_limits(
        substance: Substance,
        alpha: f64,
        beta: f64,
    ) -> Result<Self, Error> {
        let description = substance.model.description();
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
        description.check_beta(beta)?;
        if !(alpha >= 0.0 && alpha.is_finite()) {
            return Err(Error::out_of_range(
                "alpha",
                alpha,
                "a finite number from 0 up",
            ));
        }
        if let Some(critical) = Self::at_critical_temperature(substance, beta) {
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
        Ok(Self::unchecked(substance, alpha + 0.0, beta + 0.0))
    }

    pub(crate) const fn unchecked(substance: Substance, alpha: f64, beta: f64) -> Self {
        let has_size = beta > 0.0;
        let y_per_xi = if has_size { beta } else { 1.0 };
        let applied = if has_size {
            substance.model
        } else {
            Model::Perfect
        };
        Self {
            substance,
            alpha,
            beta,
            applied,
            y_per_xi,
            t: alpha / y_per_xi,
        }
    }

    /// The same substance, with its temperature and its volume multiplied by these factors. The
    /// result is not held to the limits.
    pub(crate) fn changed(&self, temperature: f64, volume: f64) -> Self {
        let thinning = temperature.powf(self.model().description().size.exponent());
        Self::unchecked(
            self.substance,
            self.alpha / (temperature * volume),
            self.beta / (thinning * volume),
        )
    }

    /// Tc/T, or 0 if it has no critical point.
    pub(crate) fn coldness(&self) -> f64 {
        Self::at_critical_temperature(self.substance, self.beta)
            .map_or(0.0, |critical| self.alpha / critical.alpha)
    }

    /// The fluid with this β at its critical temperature, if it has one.
    pub(crate) fn at_critical_temperature(substance: Substance, beta: f64) -> Option<Self> {
        let critical = substance.critical().filter(|_| beta > 0.0)?;
        Some(Self::unchecked(substance, critical.t * beta, beta))
    }

    /// The equation of state.
    pub fn model(&self) -> Model {
        self.substance.model
    }

    /// Peng–Robinson's acentric factor.
    pub fn acentric(&self) -> Option<f64> {
        self.substance.acentric()
    }

    /// The user's own formula, if it is for the Helmholtz energy.
    pub fn helmholtz(&self) -> Option<&'static str> {
        self.formula_in(Form::Helmholtz)
    }

    /// The user's own formula, if it is for Z = p/(ρRT).
    pub fn compressibility(&self) -> Option<&'static str> {
        self.formula_in(Form::Compressibility)
    }

    pub(crate) fn formula_in(&self, form: Form) -> Option<&'static str> {
        let formula = self.substance.formula().filter(|own| own.form() == form)?;
        Some(&formula.text)
    }

    /// The attraction, Aρ̄/(RT).
    pub fn alpha(&self) -> f64 {
        self.alpha
    }

    /// The size, Bρ̄, or the Fermi gas's degeneracy.
    pub fn beta(&self) -> f64 {
        self.beta
    }

    pub(crate) fn least_beta(&self) -> f64 {
        self.model().description().size.least_beta()
    }

    /// The ξ that no state reaches, if there is one.
    pub(crate) fn greatest_density(&self) -> Option<f64> {
        let is_limited = self.applied.description().densest == Densest::ClosePacking
            && !self.substance.extras.lacks_close_packing();
        is_limited.then(|| self.beta.recip())
    }

    /// Whether a sphere's free energy has a lower bound, so that some equilibrium is stable.
    pub(crate) fn resists_collapse(&self) -> bool {
        with_model!(self.applied, &self.substance.extras, own => own.resists_collapse(self.t))
    }

    /// A thin gas's curve winds into N = 2, each turn narrower than the last. Of a soft formula, nothing
    /// says what lies past the densest centre that was looked at.
    pub(crate) fn is_unknown_past_cut(&self) -> bool {
        self.beta > 0.0 && !self.resists_collapse()
    }

    /// Denser than any accepted case needs.
    pub(super) fn highest_log_density(&self) -> LogDensity {
        /// Well past the search's cut, which is at ln ξ = 28 and one turn of the spiral.
        const PAST_CUT: f64 = 50.0;
        /// A degenerate star has a central ξ of about N³/β², which is at most exp(132).
        const PAST_ANY_STAR: f64 = 145.0;

        if !self.resists_collapse() {
            return self.log_density(PAST_CUT.exp());
        }
        let log_x =
            with_model!(self.applied, &self.substance.extras, own => own.densest_log_x(self.t));
        LogDensity((log_x - self.beta.ln()).min(PAST_ANY_STAR))
    }

    /// The ξ of that state.
    pub(crate) fn densest_needed(&self) -> f64 {
        self.rates(self.highest_log_density()).xi
    }

    /// The relative error of this state, if its formula loses digits.
    pub(crate) fn lost_digits(&self, u: LogDensity) -> f64 {
        with_model!(self.applied, &self.substance.extras, own => own.lost_digits(u.0 + self.y_per_xi.ln(), self.t))
    }

    /// What a reader should know if the model does not hold at this density.
    pub(crate) fn remark_on_density(&self, xi: f64) -> Option<String> {
        let Description {
            title,
            trusted_packing,
            ..
        } = self.model().description();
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

impl Description {
    /// What to do about a β that is too small. It is empty for any other.
    pub fn advice_on(&self, beta: f64) -> &'static str {
        match self.size {
            _ if !(0.0..self.size.least_beta()).contains(&beta) => "",
            Size::Covolume => ". So dilute a gas is all but perfect: use the model 'perfect'",
            Size::Degeneracy => {
                ". The model 'perfect' has all its equilibria but the degenerate star"
            }
        }
    }

    pub fn check_beta(&self, beta: f64) -> Result<(), Error> {
        let least = self.size.least_beta();
        if (least..=self.most_beta).contains(&beta) || (beta == 0.0 && self.accepts_zero_beta) {
            return Ok(());
        }
        let zero = if self.accepts_zero_beta { "0, or " } else { "" };
        let advice = self.advice_on(beta);
        let bound = format!(
            "{zero}from {least:e} to {}{advice}",
            brief(self.most_beta, 4)
        );
        Err(Error::out_of_range("beta", beta, bound))
    }
}

impl fmt::Debug for Fluid {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut fields = f.debug_struct("Fluid");
        fields
            .field("model", &self.model())
            .field("alpha", &self.alpha)
            .field("beta", &self.beta);
        if let Some(acentric) = self.acentric() {
            fields.field("acentric", &acentric);
        }
        if let Some(formula) = self.substance.formula() {
            fields.field(formula.form().parameter().names[0], &formula.text);
        }
        fields.finish()
    }
}
