//! The members whose liquid ends just at the wall: on its spinodal, or in a core at saturation.
//!
//! Alone, a liquid's mean density rises with its centre's, as in any stiff star, so there is one such
//! member. A narrow background packs a small sphere but not a larger one, and then there can be several.

use super::{Survey, THOROUGH, WIDEST};
use crate::error::Failure;
use crate::numerics::roots::{Known, find_root};
use crate::search::equations::Unknowns;
use crate::search::family::Compression;
use crate::search::member::despite_magnification;
use crate::search::resolution::CAREFUL;
use crate::search::stretch::{Edge, Node};
use crate::sphere::equilibrium::Kind;

impl Survey<'_> {
    /// By rising compression.
    pub(super) fn filled_by_liquid(&mut self, furthest: Compression) -> Result<Vec<Node>, Failure> {
        // There ξ(0) = 1.
        let uniform = Compression(-self.family.base_above_mean.0 + 0.0);
        let brackets = match self.family.background {
            _ if furthest <= uniform => Vec::new(),
            Some(_) => self.changes_of_filling([uniform, furthest])?,
            None => vec![[uniform, furthest]],
        };
        let mut nodes = Vec::new();
        for bracket in brackets {
            nodes.extend(
                self.until_sure(|survey, tolerance| survey.filled_within(bracket, tolerance))?,
            );
        }
        Ok(nodes)
    }

    /// Where the liquid ends, as if there were no wall.
    fn liquid_edge(&mut self, compression: f64, tolerance: f64) -> Result<Unknowns, Failure> {
        let core = (self.memory).core_alone(self.family, Compression(compression), tolerance)?;
        self.cost.add(core.evaluations);
        Ok(core.unknowns)
    }

    fn filled_within(
        &mut self,
        [from, to]: [Compression; 2],
        tolerance: f64,
    ) -> Result<Option<Node>, Failure> {
        let is_alone = self.family.background.is_none();
        if is_alone && self.liquid_edge(to.0, tolerance)?.mean_excess <= 0.0 {
            return Ok(None);
        }
        let (member, node) = despite_magnification(tolerance, |tolerance| {
            let node = self.filled_between([from, to], tolerance)?;
            Ok((node.member, node))
        })?;
        Ok(Some(Node { member, ..node }))
    }

    fn filled_between(
        &mut self,
        [from, to]: [Compression; 2],
        tolerance: f64,
    ) -> Result<Node, Failure> {
        let mut excess = |x| Ok::<_, Failure>(self.liquid_edge(x, tolerance)?.mean_excess);
        let last = Known {
            x: to.0,
            value: excess(to.0)?,
        };
        let first = Known {
            x: from.0,
            value: excess(from.0)?,
        };
        // Well below the integrations' own error, so that it adds none.
        let root = find_root(excess, first, last, 0.01 * tolerance)?;
        let (compression, edge) = match self.family.kind {
            // A hair further, so that every integration meets the spinodal just before the wall, not
            // after.
            Kind::Liquid => (
                root * (1.0 + 3.0 * THOROUGH.copysign(last.value)),
                Edge::Spinodal,
            ),
            _ => (root, Edge::Merger),
        };
        self.node_at(Compression(compression), Some(edge), tolerance)
    }

    /// A bracket for each compression at which the liquid's mean density passes through 1.
    fn changes_of_filling(
        &mut self,
        [from, to]: [Compression; 2],
    ) -> Result<Vec<[Compression; 2]>, Failure> {
        /// Of one sample's z to the last one's. No shape of background changes much over that.
        const MOST_GROWTH: f64 = 2.0;
        /// Enough for the narrowest background, with a turn at each.
        const MAX_SAMPLES: usize = 1_000;
        /// Relatively. The mean density is flat at its turn.
        const PLACE_OF_TURN: f64 = 1e-6;

        let mut known = vec![(from, self.liquid_edge(from.0, CAREFUL)?)];
        let mut ahead = vec![(to, self.liquid_edge(to.0, CAREFUL)?)];
        while let Some(&(next, outer)) = ahead.last() {
            let (last, inner) = known[known.len() - 1];
            if known.len() + ahead.len() > MAX_SAMPLES {
                return Err(Failure::no_convergence(
                    "the liquid's radius varies too irregularly",
                ));
            }
            if next - last > 0.5 * WIDEST || (outer.z / inner.z).ln().abs() > MOST_GROWTH.ln() {
                let middle = last.midway_to(next);
                ahead.push((middle, self.liquid_edge(middle.0, CAREFUL)?));
                continue;
            }
            if (inner.mean_change < 0.0) != (outer.mean_change < 0.0) {
                let [a, b] = [(last, inner), (next, outer)].map(|(at, edge)| Known {
                    x: at.0,
                    value: edge.mean_change,
                });
                let slope = |x| Ok::<_, Failure>(self.liquid_edge(x, CAREFUL)?.mean_change);
                let turn = find_root(slope, a, b, PLACE_OF_TURN)?;
                known.push((Compression(turn), self.liquid_edge(turn, CAREFUL)?));
            }
            known.extend(ahead.pop());
        }
        let changes = (known.windows(2))
            .filter(|pair| (pair[0].1.mean_excess > 0.0) != (pair[1].1.mean_excess > 0.0));
        Ok(changes.map(|pair| [pair[0].0, pair[1].0]).collect())
    }
}
