//! Rivals under a given pressure that lie outside the path along the volume.
//!
//! A planet under a tiny pressure would rather be a gas that is thinner than any accepted case. No
//! equilibrium is needed to show that: any state at all with a lower F + PV beats it.

use super::path::{Path, TOUCHING};
use super::point::{PathNode, PathPoint};
use super::segment::Segment;
use crate::sphere::energies::UNIFORM_BINDING;
use crate::sphere::whole::WholeSphere;

pub struct Outside {
    /// The equilibria at the least volume, which bound all that are denser.
    densest: Vec<PathPoint>,
    /// Beyond the logarithm of this volume the fluid is a perfect gas.
    log_reach: f64,
    n: f64,
}

impl Outside {
    /// `segments` are those that may reach the least volume.
    pub fn of(path: &Path, segments: &[Segment]) -> Self {
        let firsts = segments.iter().map(|segment| &segment.nodes[0]);
        let densest =
            firsts.filter(|first| first.factor <= path.limits[0].factor * (1.0 + TOUCHING));
        Self {
            densest: densest.map(|first| first.point).collect(),
            log_reach: path.reach.factor.ln(),
            n: path.case.n,
        }
    }

    /// How far the node's Gibbs energy lies above the best of those states, at its own pressure.
    pub fn lead(&self, node: &PathNode) -> f64 {
        self.lead_of(&node.point.whole(), node.wall.log_pressure)
    }

    /// The same for any sphere. Its pressure may have underflowed, so this takes the logarithm too.
    pub fn lead_of(&self, sphere: &WholeSphere, log_pressure: f64) -> f64 {
        /// More than the interactions of a gas that thin, and than the error of a Gibbs energy.
        const MARGIN: f64 = 1e-6;

        let log_volume = self.log_reach.max(-log_pressure);
        let thin = UNIFORM_BINDING * self.n * (-log_volume / 3.0).exp() - log_volume
            + (log_pressure + log_volume).exp();
        let dense =
            |end: &PathPoint| end.gibbs_energy + end.volume * (sphere.pressure - end.pressure);
        let best = self.densest.iter().map(dense).fold(thin, f64::min);
        sphere.gibbs_energy - best - MARGIN * best.abs().sqrt().max(1.0)
    }
}
