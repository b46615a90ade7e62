//! A fluid's segments as rivals at each N, where the lowest free energy wins. Under a pressure
//! the lowest Gibbs energy does.

use super::BifurcationDiagram;
use crate::error::Failure;
use crate::schemes::p_shooting::compression_near;
use crate::search::family::Compression;
use crate::search::survey::{QUICK, THOROUGH};
use crate::sphere::ranking::{Contender, Potential, Rivals};
use crate::sphere::whole::WholeSphere;

impl BifurcationDiagram {
    /// From the tangent at a member nearby. Either energy has the slope W/N, or in a
    /// background the fluid's own W less half the background's virial, over N.
    fn energy(
        &self,
        segment: usize,
        n: f64,
        nearby: Compression,
        tolerance: f64,
    ) -> Result<Potential, Failure> {
        let stretch = &self.segments[segment].stretch;
        let found = self.member(stretch, nearby, tolerance)?;
        let own_n = found.profile.n * found.factors.volume.cbrt();
        let first = self.medium.case(own_n);
        let value = match stretch.family.free_wall {
            Some(_) => WholeSphere::of(&found, &first).gibbs_energy,
            None => found.free_energy,
        };
        let slope = (found.own_binding() - 0.5 * found.in_background.virial) / own_n;
        let rise = if own_n == n { 0.0 } else { slope * (n - own_n) };
        Ok(Potential {
            value: value + rise,
            slope,
            tolerance,
        })
    }
}

impl Rivals for BifurcationDiagram {
    fn count(&self) -> usize {
        self.segments.len()
    }

    fn contender(&self, segment: usize) -> Contender {
        let own = &self.segments[segment];
        Contender {
            unstable_modes: own.stretch.modes,
            is_beaten: own.past_saturation || !self.medium.fluid.resists_collapse(),
        }
    }

    fn range(&self, segment: usize) -> [f64; 2] {
        self.segments[segment].stretch.range()
    }

    fn potential(&self, segment: usize, n: f64) -> Result<Potential, Failure> {
        let near = |root| Ok(compression_near(root)?.0);
        let nearby = Self::compression_by(&self.segments[segment].stretch, n, near)?;
        self.energy(segment, n, nearby, THOROUGH)
    }

    /// It takes a fifth of the time.
    fn rough_potential(&self, segment: usize, n: f64) -> Result<Option<Potential>, Failure> {
        /// Ten times what the survey's guess and a quick integration leave.
        const WIDE_TOLERANCE: f64 = 1e-4;
        let guess =
            Self::compression_by(&self.segments[segment].stretch, n, |root| Ok(root.guess))?;
        Ok(Some(Potential {
            tolerance: WIDE_TOLERANCE,
            ..self.energy(segment, n, guess, QUICK)?
        }))
    }
}
