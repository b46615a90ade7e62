//! Which segment has the lowest free energy at each N, and the transitions from one to another.

use super::{BifurcationDiagram, Crossing, NARROWEST, Segment};
use crate::error::Failure;
use crate::numerics::roots::Bracket;
use crate::schemes::p_shooting::compression_near;
use crate::search::survey::{QUICK, THOROUGH};
use crate::sphere::equilibrium::Stability;

/// Free energies that differ by less than this are equal within rounding.
const EQUAL_ENERGY: f64 = 1e-12;
/// A transition is found to about this, relatively.
const EQUAL_N: f64 = 1e-12;

#[derive(Clone, Copy, PartialEq)]
enum Care {
    /// About five digits, in a fifth of the time.
    Rough,
    Full,
}

struct FreeEnergy {
    value: f64,
    /// Against N.
    slope: f64,
}

impl Segment {
    /// Whether it could have the lowest free energy.
    fn is_candidate(&self) -> bool {
        self.stretch.modes == 0
            && !self.past_saturation
            && self.stretch.family.fluid().resists_collapse()
    }
}

impl BifurcationDiagram {
    /// From the tangent at a member nearby, since dF/dN = W/N.
    fn free_energy(&self, segment: usize, n: f64, care: Care) -> Result<FreeEnergy, Failure> {
        let stretch = &self.segments[segment].stretch;
        let found = match care {
            Care::Rough => self.member(
                stretch,
                Self::compression_by(stretch, n, |root| Ok(root.guess))?,
                QUICK,
            )?,
            Care::Full => self.member(
                stretch,
                Self::compression_by(stretch, n, compression_near)?,
                THOROUGH,
            )?,
        };
        let own_n = found.profile.n;
        let slope = found.gravitational_energy / own_n;
        let rise = if own_n == n { 0.0 } else { slope * (n - own_n) };
        Ok(FreeEnergy {
            value: found.free_energy + rise,
            slope,
        })
    }

    /// The first segment's free energy less the second's. It is rough if that decides its sign.
    fn gap(&self, pair: [usize; 2], n: f64) -> Result<f64, Failure> {
        /// Over max(1, the free energies): a hundred times the rough ones' error.
        const CLEAR: f64 = 1e-3;
        let values = |care| {
            Ok::<_, Failure>([
                self.free_energy(pair[0], n, care)?.value,
                self.free_energy(pair[1], n, care)?.value,
            ])
        };
        let [a, b] = match values(Care::Rough)? {
            [a, b] if (a - b).abs() > CLEAR * a.abs().max(1.0) => [a, b],
            _ => values(Care::Full)?,
        };
        Ok(a - b)
    }

    /// The stability of a segment's member with this N.
    pub fn stability(&self, segment: usize, n: f64) -> Result<Stability, Failure> {
        Ok(match &self.segments[segment] {
            own if own.stretch.modes > 0 => Stability::Unstable,
            own if own.is_candidate()
                && n <= self.ranked_up_to
                && self.is_lowest(&[segment], n)? =>
            {
                Stability::Stable
            }
            _ => Stability::Metastable,
        })
    }

    fn candidates(&self) -> impl Iterator<Item = (usize, [f64; 2])> {
        let numbered = self.segments.iter().enumerate();
        numbered
            .filter(|(_, segment)| segment.is_candidate())
            .map(|(index, segment)| (index, segment.stretch.range()))
    }

    /// Whether no segment outside `own` has a lower free energy at this N than the first of them.
    fn is_lowest(&self, own: &[usize], n: f64) -> Result<bool, Failure> {
        for (rival, _) in self
            .candidates()
            .filter(|(index, [least, most])| !own.contains(index) && *least < n && n < *most)
        {
            if self.gap([rival, own[0]], n)? < 0.0 {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub(super) fn find_transitions(&mut self, most_n: f64) -> Result<(), Failure> {
        let candidates: Vec<_> = self.candidates().collect();
        for (index, &(a, range_a)) in candidates.iter().enumerate() {
            for &(b, range_b) in &candidates[index + 1..] {
                let least = range_a[0].max(range_b[0]);
                let most = range_a[1].min(range_b[1]).min(most_n);
                if most > least * (1.0 + NARROWEST)
                    && let Some(crossing) = self.crossing([a, b], least, most)?
                    && self.is_lowest(&[a, b], crossing.n)?
                {
                    self.transitions.push(crossing);
                }
            }
        }
        self.transitions.sort_by(|a, b| a.n.total_cmp(&b.n));
        Ok(())
    }

    /// Where two segments have the same free energy, by Newton's method with dF/dN = W/N.
    fn crossing(
        &self,
        [a, b]: [usize; 2],
        least: f64,
        most: f64,
    ) -> Result<Option<Crossing>, Failure> {
        const MAX_ITERATIONS: usize = 60;
        /// The rough free energies serve for this many, or until a step is this share of the range.
        const ROUGH_ITERATIONS: usize = 4;
        const LAST_ROUGH_STEP: f64 = 3e-3;

        let below = self.gap([a, b], least)?;
        let above = self.gap([a, b], most)?;
        if (below < 0.0) == (above < 0.0) || below.abs().min(above.abs()) < EQUAL_ENERGY {
            return Ok(None);
        }
        let (mut bracket, segments) = if below < 0.0 {
            (Bracket::rising(least, most), [a, b])
        } else {
            (Bracket::falling(least, most), [b, a])
        };
        let mut n = least + (most - least) * below / (below - above);
        let gap = |n: f64, care| {
            let [a, b] = [self.free_energy(a, n, care)?, self.free_energy(b, n, care)?];
            Ok::<_, Failure>((a.value - b.value, a.slope - b.slope))
        };
        // Their signs are not sure enough to narrow the bracket.
        for _ in 0..ROUGH_ITERATIONS {
            let (value, slope) = gap(n, Care::Rough)?;
            let step = bracket
                .newton_step(n, value, slope)
                .map_or(0.0, |next| next - n);
            n += step;
            if step.abs() <= LAST_ROUGH_STEP * (most - least) {
                break;
            }
        }
        for _ in 0..MAX_ITERATIONS {
            let (value, slope) = gap(n, Care::Full)?;
            let is_newtons = bracket.newton_step(n, value, slope).is_some();
            let step = bracket.advance(n, value, slope) - n;
            n += step;
            // Newton's step leaves its square over the distance on which the slopes change: that to
            // the nearer end.
            let left = if is_newtons {
                step * step / (n - least).min(most - n)
            } else {
                step.abs()
            };
            if left <= EQUAL_N * n {
                return Ok(Some(Crossing { n, segments }));
            }
        }
        Err(Failure::no_convergence(
            "the search for a transition did not settle",
        ))
    }
}
