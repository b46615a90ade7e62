//! The three curves on which every equilibrium lies, each parametrised by the state at the centre.

use crate::fluid::{Branch, Fluid, Phases};
use crate::sphere::equilibrium::Kind;

/// With β = 0 the curve spirals for ever, and is followed up to this central density.
pub const DENSEST_CENTRE: f64 = 1e12;

/// A member is named by its `centre`: how many levels its central state lies above the family's base. That is the
/// mean density for a single phase, and the saturated liquid for two. A tiny N so keeps all its digits.
#[derive(Clone, Copy, Debug)]
pub struct Family {
    pub kind: Kind,
    pub core: Branch,
    /// The gas around a liquid core.
    pub shell: Option<Branch>,
    /// Counted from the core branch's datum.
    pub base: f64,
    /// The base, counted from the level of the mean density.
    pub base_above_mean: f64,
}

impl Family {
    pub fn all(fluid: Fluid, phases: &Phases) -> Vec<Self> {
        let gas = Branch::gas(fluid, phases);
        let liquid = Branch::liquid(fluid, phases);
        let single = |kind, core: Branch| {
            let base = fluid.mean_level() - core.datum.level;
            (core.lowest < base && base < core.highest).then_some(Self {
                kind,
                core,
                shell: None,
                base,
                base_above_mean: 0.0,
            })
        };
        let two_phase = liquid.map(|core| Self {
            kind: Kind::TwoPhase,
            core,
            shell: Some(gas),
            base: 0.0,
            base_above_mean: core.datum.level - fluid.mean_level(),
        });
        [
            single(Kind::Gas, gas),
            liquid.and_then(|core| single(Kind::Liquid, core)),
            two_phase,
        ]
        .into_iter()
        .flatten()
        .collect()
    }

    pub fn fluid(&self) -> Fluid {
        self.core.fluid
    }

    pub fn branches(&self) -> Vec<Branch> {
        [self.core].into_iter().chain(self.shell).collect()
    }

    /// The gas family of the same fluid as this two-phase one.
    pub fn without_core(&self) -> Option<Self> {
        let core = self.shell?;
        Some(Self {
            kind: Kind::Gas,
            core,
            shell: None,
            base: core.fluid.mean_level(),
            base_above_mean: 0.0,
        })
    }

    /// A centre beyond which every member has more than this N, or `None` if the branch ends before it.
    ///
    /// φ falls by N∫|γ|dη from centre to wall. That is greatest with all mass at close packing, and the wall's φ is
    /// at most the base's.
    pub fn centre_beyond(&self, n: f64) -> Option<f64> {
        const MARGIN: f64 = 1.05;
        const LEAST_N: f64 = 1e-3;
        let greatest_fall = MARGIN * n.max(LEAST_N) * (1.5 / self.fluid().beta.cbrt() - 1.0);
        let top = self.core.at_phi(
            self.core.point(self.base).phi + greatest_fall,
            self.base + 1.0,
        )?;
        Some(top.level - self.base)
    }
}
