//! A run of equilibria of one kind, with the same unstable modes, along which the factor rises.

use super::interval::Interval;
use super::path::{Path, TOUCHING};
use super::point::PathNode;
use crate::diagrams::curves::Landmark;
use crate::error::Failure;
use crate::search::family::DENSEST_CENTRE;
use crate::sphere::equilibrium::Kind;

#[derive(Clone, Debug, Default)]
pub struct Segment {
    pub nodes: Vec<PathNode>,
}

impl Segment {
    pub fn ends(&self) -> [PathNode; 2] {
        [self.nodes[0], self.nodes[self.nodes.len() - 1]]
    }

    fn interval<'a>(&self, path: &'a Path, index: usize) -> Interval<'a> {
        Interval {
            path,
            ends: [self.nodes[index], self.nodes[index + 1]],
        }
    }

    /// The first interval over which a quantity changes its sign.
    pub fn interval_where<'a>(
        &self,
        path: &'a Path,
        quantity: impl Fn(&PathNode) -> f64,
    ) -> Option<Interval<'a>> {
        let changes = |pair: &[PathNode]| quantity(&pair[0]) * quantity(&pair[1]) <= 0.0;
        Some(self.interval(path, self.nodes.windows(2).position(changes)?))
    }

    /// The value of a quantity that has one sign along the whole segment, but for rounding at its
    /// ends.
    pub fn typical(&self, quantity: impl Fn(&PathNode) -> f64) -> f64 {
        self.nodes.iter().map(quantity).sum::<f64>() / self.nodes.len() as f64
    }

    /// This and the next two hold once the segment is [cut at its landmarks](cut_at_landmarks).
    pub fn is_past_saturation(&self) -> bool {
        self.typical(|node| node.supersaturation) > 0.0
    }

    pub fn is_past_cut(&self) -> bool {
        self.typical(excess_density) > 0.0
    }

    /// Whether its heat capacity along the temperature, or its bulk modulus along the volume, is
    /// negative.
    pub fn runs_backwards(&self) -> bool {
        self.typical(|node| node.turning) < 0.0
    }

    /// Ends at this node, and gives the rest, which starts with it.
    pub fn split_at(&mut self, node: PathNode) -> Self {
        let count = self.nodes.len();
        let before = self
            .nodes
            .partition_point(|other| other.factor < node.factor);
        let mut rest = self.nodes.split_off(before.clamp(1, count - 1));
        self.nodes.push(node);
        rest.insert(0, node);
        Self { nodes: rest }
    }
}

/// Positive past the density at which a curve is cut, if nothing resists collapse.
fn excess_density(node: &PathNode) -> f64 {
    match node.point.case.fluid.resists_collapse() {
        true => -1.0,
        false => (node.point.state.xi_centre / DENSEST_CENTRE).ln(),
    }
}

/// Cuts the segments at their turns, where they pass saturation, and where they become too dense.
pub fn cut_at_landmarks(path: &Path, segments: Vec<Segment>) -> Result<Vec<Segment>, Failure> {
    let saturated = |node: &mut PathNode| {
        let is_gas = node.kind() == Kind::Gas;
        node.point.state.landmark = Some(if is_gas {
            Landmark::Saturation
        } else {
            Landmark::Wall
        });
    };
    let segments = cut_where(path, segments, excess_density, |_| {})?;
    let segments = cut_where(path, segments, |node| node.supersaturation, saturated)?;
    cut_where(
        path,
        segments,
        |node| node.turning,
        |node| node.put_on_turn(path.along),
    )
}

pub fn cut_where(
    path: &Path,
    segments: Vec<Segment>,
    quantity: impl Fn(&PathNode) -> f64,
    mark: impl Fn(&mut PathNode),
) -> Result<Vec<Segment>, Failure> {
    let mut pieces = Vec::new();
    for segment in segments {
        let mut piece = vec![segment.nodes[0]];
        for pair in segment.nodes.windows(2) {
            let [from, to] = [pair[0], pair[1]];
            if (quantity(&from) < 0.0) != (quantity(&to) < 0.0) {
                let is_touching = to.factor <= from.factor * (1.0 + TOUCHING);
                let mut node = match is_touching {
                    true => to,
                    false => Interval {
                        path,
                        ends: [from, to],
                    }
                    .zero_of(&quantity)?,
                };
                mark(&mut node);
                piece.push(node);
                pieces.push(Segment {
                    nodes: std::mem::replace(&mut piece, vec![node]),
                });
            }
            piece.push(to);
        }
        pieces.push(Segment { nodes: piece });
    }
    Ok(pieces)
}
