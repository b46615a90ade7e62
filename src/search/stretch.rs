//! A part of a family's curve on which N only rises, or only falls.

use super::family::{Compression, Family};
use super::member::Member;

/// A point where a stretch must end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edge {
    Fold,
    /// The gas's centre or the liquid's wall is on a spinodal.
    Spinodal,
    /// The interface is at the centre or the wall, so the member is also one of a single-phase
    /// family.
    Merger,
}

/// A member that the survey has computed.
#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub compression: Compression,
    pub member: Member,
    pub edge: Option<Edge>,
}

impl Node {
    pub fn rises(&self) -> bool {
        self.member.slope > 0.0
    }
}

#[derive(Clone, Debug)]
pub struct Stretch {
    pub family: Family,
    /// By rising compression.
    pub nodes: Vec<Node>,
    /// The number of unstable modes changes only at a fold, so all its members have as many.
    pub modes: usize,
}

impl Stretch {
    pub fn ends(&self) -> [Node; 2] {
        [self.nodes[0], self.nodes[self.nodes.len() - 1]]
    }

    /// By how much a background makes the N of one of its nodes less sure than usual. A distance from
    /// that node counts for so much less.
    pub fn blur(&self, node: &Node) -> f64 {
        /// Without a background, a usual member's error is about as large as with this magnification.
        const USUAL: f64 = 3.0;
        match self.family.background {
            Some(_) => (node.member.magnification / USUAL).max(1.0),
            None => 1.0,
        }
    }

    /// The least and the greatest N.
    pub fn range(&self) -> [f64; 2] {
        let [a, b] = self.ends().map(|end| end.member.n);
        [a.min(b), a.max(b)]
    }
}
