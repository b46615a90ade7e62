//! Solves for the folds between a survey's nodes, and cuts the curve there.

use super::{Survey, THOROUGH};
use crate::error::Failure;
use crate::numerics::roots::{Known, find_root};
use crate::search::family::Compression;
use crate::search::member::Member;
use crate::search::resolution::CLOSE_CALL;
use crate::search::stretch::{Edge, Node, Stretch};
use crate::sphere::equilibrium::Kind;

impl Survey<'_> {
    pub(super) fn cut_at_folds(&mut self) -> Result<Vec<Stretch>, Failure> {
        let nodes = std::mem::take(&mut self.nodes);
        let mut stretches: Vec<Stretch> = Vec::new();
        for run in nodes.chunk_by(|a, b| a.rises() == b.rises()) {
            // The count is surest away from the folds.
            let modes = run[run.len() / 2].member.modes;
            let mut stretch = Stretch {
                family: *self.family,
                nodes: run.to_vec(),
                modes,
            };
            if let Some(before) = stretches.last_mut()
                && let Some(fold) = self.fold_between(before.ends()[1], run[0])?
            {
                before.nodes.push(fold);
                stretch.nodes.insert(0, fold);
            }
            stretches.push(stretch);
        }
        Ok(stretches)
    }

    /// `None` when no N of interest can lie between these nodes.
    fn fold_between(&mut self, a: Node, b: Node) -> Result<Option<Node>, Failure> {
        let mut least = a.member.n.min(b.member.n) * (1.0 - CLOSE_CALL);
        let mut most = a.member.n.max(b.member.n) * (1.0 + CLOSE_CALL);
        let overshoot =
            (b.compression - a.compression) * a.member.rate.abs().max(b.member.rate.abs());
        if a.rises() {
            most += overshoot;
        } else {
            least -= overshoot;
        }
        if !self.interest.touches(least, most) {
            return Ok(None);
        }
        let tolerance = a.member.tolerance.max(THOROUGH).min(b.member.tolerance);
        let mut fold = self.fold_within([a, b], tolerance)?;
        while let Some(tolerance) = self.interest.tighter_for(&fold) {
            fold = match self.fold_near(fold.compression, [a, b], tolerance)? {
                Some(fold) => fold,
                None => self.fold_within([a, b], tolerance)?,
            };
        }
        fold.member = Member {
            slope: 0.0,
            rate: 0.0,
            modes: a.member.modes.min(b.member.modes),
            ..fold.member
        };
        Ok(Some(fold))
    }

    fn fold_within(&mut self, sides: [Node; 2], tolerance: f64) -> Result<Node, Failure> {
        let [from, to] = sides.map(|node| Known {
            x: node.compression.0,
            value: node.member.slope,
        });
        let slope = |compression| {
            Ok::<_, Failure>(
                self.integrate(self.family, Compression(compression), tolerance)?
                    .slope,
            )
        };
        let compression = Compression(find_root(slope, from, to, accuracy_of_fold(tolerance))?);
        if compression > Compression::NONE {
            return self.node_at(compression, Some(Edge::Fold), tolerance);
        }
        // Right beside a merger the fold may not be told from it, and there is no core to
        // integrate.
        let merger = self.first_two_phase(tolerance)?;
        let mut fold = merger
            .filter(|_| self.family.kind == Kind::TwoPhase)
            .unwrap_or(sides[0]);
        fold.edge = Some(Edge::Fold);
        Ok(fold)
    }

    /// By the secant method, from where a looser tolerance has put it. `None` if that goes astray.
    fn fold_near(
        &mut self,
        mut compression: Compression,
        [a, b]: [Node; 2],
        tolerance: f64,
    ) -> Result<Option<Node>, Failure> {
        /// It usually takes three.
        const MAX_INTEGRATIONS: usize = 5;
        let mut bend = (b.member.slope - a.member.slope) / (b.compression - a.compression);
        let mut before: Option<Node> = None;
        for _ in 0..MAX_INTEGRATIONS {
            if !(a.compression < compression && compression < b.compression) {
                break;
            }
            let node = self.node_at(compression, Some(Edge::Fold), tolerance)?;
            if let Some(before) = before {
                bend =
                    (node.member.slope - before.member.slope) / (compression - before.compression);
            }
            let step = -node.member.slope / bend;
            if step.abs() <= accuracy_of_fold(tolerance) * compression.0 {
                // Too small a step to change N.
                return Ok(Some(Node {
                    compression: compression + step,
                    ..node
                }));
            }
            before = Some(node);
            compression = compression + step;
        }
        Ok(None)
    }
}

/// Relatively. N is flat at a fold, so an error in its place enters squared.
fn accuracy_of_fold(tolerance: f64) -> f64 {
    (100.0 * tolerance).min(1e-5)
}
