//! The critical point, the spinodals and saturation of any equation of state.

use super::coexistence::{self, Coexistence, Sides};
use super::helmholtz::{Critical, Helmholtz};
use super::log_density::LogDensity;
use super::models::with_model;
use super::parameters::Fluid;
use super::state::State;
use super::substance::Substance;

/// A 1 − T/Tc below this is the rounding of α and β, and counts as the critical temperature.
const ROUNDING: f64 = 1e-15;
/// Below this 1 − T/Tc, equal p and φ cancel too many digits, and the series about the critical
/// point takes over.
const NEAR_CRITICAL: f64 = 2e-3;

/// The critical point, in units of the sphere's own temperature and mean density.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct CriticalPoint {
    /// Tc/T.
    pub temperature_ratio: f64,
    /// The critical density.
    pub xi: f64,
    /// The critical pressure.
    pub p: f64,
}

/// A gas state and a liquid state that belong together.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PhasePair {
    /// The thinner of the two.
    pub gas: State,
    /// The denser of the two.
    pub liquid: State,
}

/// The phase behaviour of a fluid. What does not exist is `None`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Phases {
    /// Exists when α and β are both positive, and the model has one.
    pub critical: Option<CriticalPoint>,
    /// The coexisting states, with equal p and φ. They exist below the critical temperature.
    pub saturation: Option<PhasePair>,
    /// The densest gas, where dp/dξ = 0. It also exists with β = 0 and α > 0.
    pub gas_spinodal: Option<State>,
    /// The thinnest liquid, where dp/dξ = 0.
    pub liquid_spinodal: Option<State>,
}

impl Fluid {
    /// The critical point, saturation and spinodals.
    pub fn phases(&self) -> Phases {
        if self.beta == 0.0 {
            return self.phases_without_size();
        }
        let critical = self.critical_point();
        let Some(Coexistence {
            spinodals,
            saturation,
        }) = self.coexistence()
        else {
            return Phases {
                critical,
                ..Phases::default()
            };
        };
        let state = |log_x: f64| self.state(LogDensity(log_x - self.beta.ln()));
        let Sides { gas, liquid } = saturation;
        let gas = state(gas);
        // A cold liquid's own pressure is the small difference of large terms; the gas's is not.
        let liquid = State {
            p: gas.p,
            phi: gas.phi,
            ..state(liquid)
        };
        Phases {
            critical,
            saturation: Some(PhasePair { gas, liquid }),
            gas_spinodal: Some(state(spinodals.gas)),
            liquid_spinodal: Some(state(spinodals.liquid)),
        }
    }

    /// Why it has no critical point, or no saturation.
    pub(crate) fn why_one_phase(&self) -> String {
        let model = self.model();
        match self.critical_point() {
            Some(_) => "T is not below the critical point".into(),
            None if !model.has_attraction() => {
                format!("the {} has no liquid", model.title())
            }
            None if self.beta > 0.0 && self.substance.critical().is_none() => {
                "this formula has no critical point".into()
            }
            None => "a liquid takes both attraction α and size β".into(),
        }
    }

    pub(crate) fn critical_point(&self) -> Option<CriticalPoint> {
        let critical = self.substance.critical().filter(|_| self.alpha > 0.0)?;
        let isotherm = Self::at_critical_temperature(self.substance, self.beta)?;
        let temperature_ratio = self.alpha / isotherm.alpha;
        let xi = critical.y / self.beta;
        let p = temperature_ratio * isotherm.state(isotherm.log_density(xi)).p;
        Some(CriticalPoint {
            temperature_ratio,
            xi,
            p,
        })
    }

    /// The critical point and α − α_c, if the temperature is near that point's.
    pub(super) fn near_critical(&self) -> Option<(Critical, f64)> {
        let critical = self.substance.critical()?;
        // With one rounding only, since it sets the distance between the phases.
        let surplus = (-critical.t).mul_add(self.beta, self.alpha);
        (surplus.abs() < NEAR_CRITICAL * self.alpha).then_some((critical, surplus))
    }

    fn coexistence(&self) -> Option<Coexistence> {
        let Substance { model, extras } = self.substance;
        match self.near_critical() {
            Some((_, surplus)) if surplus / self.alpha <= ROUNDING => None,
            Some((critical, surplus)) => Some(coexistence::near_critical(
                self.substance,
                critical,
                surplus / self.beta,
            )),
            None => {
                let unstable = with_model!(model, &extras, own => own.unstable_packing(self.t))?;
                Some(coexistence::far_from_critical(
                    self.substance,
                    unstable,
                    self.t,
                ))
            }
        }
    }

    /// p = ξ − αξ² has a maximum, and no liquid beyond it.
    fn phases_without_size(&self) -> Phases {
        let xi = 0.5 / self.alpha;
        Phases {
            gas_spinodal: xi.is_normal().then(|| self.state(self.log_density(xi))),
            ..Phases::default()
        }
    }
}
