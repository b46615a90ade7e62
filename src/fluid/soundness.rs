//! Whether a fluid can be solved. Only a user's formula needs more than its model's word for that.

use super::helmholtz::Helmholtz;
use super::log_density::LogDensity;
use super::models::with_model;
use super::parameters::Fluid;
use super::phases::PhasePair;
use super::state::State;
use crate::numerics::linspace;

/// Of two values that must be equal, over the size of their terms. A sound formula leaves 1e-15.
const MOST_MISFIT: f64 = 1e-11;
/// Rounding moves the phases of a loop with a least dp/dξ of −d by about ε/d^(3/2), which is 1e-10
/// here. Only at the critical point is there a series to do better.
const SHALLOWEST_LOOP: f64 = 1e-4;

impl Fluid {
    /// Why it cannot be solved, if it cannot.
    pub(crate) fn fault(&self) -> Option<String> {
        let own = with_model!(self.applied, &self.substance.extras, own => own.fault(self.t));
        own.or_else(|| {
            self.substance
                .formula()
                .and_then(|_| self.fault_in_phases())
                .map(String::from)
        })
    }

    /// Whether c_v is positive at every density, as far as a few dozen show. Otherwise heat flows
    /// to the hotter parts, and an insulated sphere's entropy has no maximum.
    pub(crate) fn takes_heat(&self) -> bool {
        // Without a size c_v is 3/2, and the Fermi gas's is positive.
        (self.greatest_density().is_none() && self.substance.formula().is_none())
            || self
                .sample_of_states()
                .all(|u| self.thermal(u, &self.rates(u)).heat_capacity > 0.0)
    }

    /// Whether no state has more energy than the perfect gas's, by the same sample. Without close
    /// packing, no sample shows that.
    pub(crate) fn only_attracts(&self) -> bool {
        let energy = |u: LogDensity| self.caloric(u.0, &self.rates(u)).energy;
        let densest = self.highest_log_density();
        self.beta == 0.0
            || self.greatest_density().is_some()
                && self
                    .sample_of_states()
                    .chain([densest])
                    .all(|u| energy(u) <= 0.0)
    }

    fn sample_of_states(&self) -> impl Iterator<Item = LogDensity> {
        /// In ln x: from a thin gas to within 1e-5 of close packing.
        const REACH: f64 = 12.0;
        const SAMPLES: usize = 49;
        linspace(-REACH, REACH, SAMPLES)
            .map(|log_x| LogDensity(log_x - self.beta.ln()))
            .filter(|&u| u <= self.highest_log_density())
    }

    fn fault_in_phases(&self) -> Option<&'static str> {
        let phases = self.phases();
        let unstable =
            with_model!(self.applied, &self.substance.extras, own => own.unstable_packing(self.t));
        let depth = unstable.map(|y| {
            let at = self.rates(self.log_density(y / self.beta));
            -at.phi_rate / at.log_slope
        });
        let is_shallow = depth.is_some_and(|depth| depth < SHALLOWEST_LOOP);
        if is_shallow && self.near_critical().is_none() {
            return Some("the isotherm's loop is too shallow to tell its phases apart");
        }
        match (
            phases.saturation,
            phases.gas_spinodal.zip(phases.liquid_spinodal),
        ) {
            (Some(pair), Some(spinodals)) if self.coexist(pair, spinodals.into()) => None,
            (None, _) if unstable.is_none() || is_shallow => None,
            _ => Some(
                "the isotherm's two phases lie beyond the formula's range, or are lost in its \
                 rounding",
            ),
        }
    }

    fn coexist(&self, PhasePair { gas, liquid }: PhasePair, spinodals: [State; 2]) -> bool {
        // A saturated liquid is given the gas's p and φ, so its own are computed again.
        let own = self.state(liquid.log_density);
        let at = self.rates(liquid.log_density);
        let allowed = MOST_MISFIT * (1.0 + gas.phi.abs() + at.phi_rate.abs());
        let is_spinodal = |state: &State| self.rates(state.log_density).phi_rate.abs() <= allowed;
        (own.phi - gas.phi).abs() <= allowed
            && (own.p - gas.p).abs() <= allowed * own.xi
            && spinodals.iter().all(is_spinodal)
            && [gas, spinodals[0], spinodals[1], own]
                .is_sorted_by(|a, b| a.log_density < b.log_density)
            && own.log_density < self.highest_log_density()
    }
}
