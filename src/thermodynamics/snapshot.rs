//! A family's equilibria at one factor of a path.

use super::path::Path;
use super::point::{PathNode, Sighting, TOLERANCE};
use crate::error::Failure;
use crate::schemes::p_shooting::{compression_near, compression_of};
use crate::search::family::{Compression, Family};
use crate::search::memory::Memory;
use crate::search::root_bracket::RootBracket;
use crate::search::stretch::{Edge, Node, Stretch};
use crate::search::survey::{Interest, Survey};
use crate::sphere::equilibrium::Kind;

/// A fold or an end that is this near to the path's N, relatively, is crossing the path.
pub const CROSSING: f64 = 1e-9;

/// The family of this kind at a factor, if the fluid has one there.
pub fn family_at(path: &Path, kind: Kind, factor: f64) -> Option<Family> {
    let case = path.case_at(factor);
    Family::all(case.medium(), &case.fluid.phases())
        .into_iter()
        .find(|family| family.kind == kind)
}

#[derive(Clone, Copy, Debug)]
pub struct Root {
    pub bracket: RootBracket,
    /// Those of its stretch. On a fold, each of the two stretches has a root.
    pub modes: usize,
    /// The end of its stretch that is nearer to it in N.
    pub nearer_end: Node,
}

#[derive(Clone, Debug)]
pub struct Snapshot {
    pub factor: f64,
    /// By rising compression.
    pub roots: Vec<Root>,
    /// How far the nearest fold or end of the family lies below and above the path's N, from 0
    /// to 1. Equilibria appear or vanish only where one of these passes through zero. One that is
    /// [crossing](Self::crossing) is in neither, since rounding decides its side.
    pub margins: [f64; 2],
    /// How far a fold or an end is from the path's N, if it is crossing the path at this factor.
    pub crossing: Option<f64>,
}

impl Snapshot {
    pub fn new(path: &Path, kind: Kind, factor: f64) -> Result<Self, Failure> {
        let case = path.case_at(factor);
        let (n, mut memory) = (case.n, Memory::new(case.medium()));
        let stretches = match memory.families().iter().find(|family| family.kind == kind) {
            Some(family) => Survey::new(family, Interest::At(n), &mut memory).stretches()?,
            None => Vec::new(),
        };
        let height = |end: &Node| (end.member.n - n) / (end.member.n + n);
        let heights = || {
            (stretches.iter())
                .flat_map(|stretch| stretch.ends().map(|end| height(&end) / stretch.blur(&end)))
        };
        let margin = |side: f64| {
            let distances = heights().map(|height| side * height);
            distances
                .filter(|&distance| distance >= CROSSING)
                .fold(1.0, f64::min)
        };
        let crossing = heights()
            .map(f64::abs)
            .filter(|&distance| distance < CROSSING);
        let root = |stretch: &Stretch| {
            let [first, last] = stretch.ends();
            Some(Root {
                bracket: stretch.root(n)?,
                modes: stretch.modes,
                nearer_end: if height(&first).abs() <= height(&last).abs() {
                    first
                } else {
                    last
                },
            })
        };
        Ok(Self {
            factor,
            roots: stretches.iter().filter_map(root).collect(),
            margins: [margin(-1.0), margin(1.0)],
            crossing: crossing.reduce(f64::min),
        })
    }

    pub fn margin(&self) -> f64 {
        self.crossing
            .unwrap_or(self.margins[0].min(self.margins[1]))
    }

    /// Whether the two have as many roots, with the same unstable modes in the same order.
    pub fn is_like(&self, other: &Self) -> bool {
        let modes = |root: &Root| root.modes;
        self.roots
            .iter()
            .map(modes)
            .eq(other.roots.iter().map(modes))
    }

    pub fn has_root_on_edge(&self) -> bool {
        self.roots.iter().any(|root| root.bracket.edge.is_some())
    }

    /// As it is just past the fold or end that some roots lie on.
    pub fn without_roots_on_edge(&self) -> Self {
        let mut rest = self.clone();
        rest.roots.retain(|root| root.bracket.edge.is_none());
        rest
    }

    pub fn nearest_root(&self, modes: usize, compression: Compression) -> Option<&Root> {
        let distance = |root: &Root| (root.bracket.guess - compression).abs();
        let alike = self.roots.iter().filter(|root| root.modes == modes);
        alike.min_by(|a, b| distance(a).total_cmp(&distance(b)))
    }

    /// That root's bracket, for an equilibrium that is known to exist.
    pub fn bracket_near(
        &self,
        modes: usize,
        compression: Compression,
    ) -> Result<RootBracket, Failure> {
        let root = self.nearest_root(modes, compression).ok_or_else(|| {
            Failure::no_convergence(
                "an equilibrium was lost as its temperature or volume was corrected",
            )
        })?;
        Ok(root.bracket)
    }

    pub fn sight(&self, root: &Root) -> Result<Sighting, Failure> {
        let (compression, rate) = match root.bracket.edge {
            Some(Edge::Fold) => (root.bracket.guess, 0.0),
            Some(_) => (root.bracket.guess, root.nearer_end.member.rate),
            None => compression_near(root.bracket).map(|(near, member)| (near, member.rate))?,
        };
        Ok(Sighting {
            factor: self.factor,
            compression,
            rate: rate / root.bracket.n,
        })
    }

    pub fn solve_for(&self, path: &Path, root: &Root) -> Result<PathNode, Failure> {
        root.solved(path, self.sight(root)?)
    }
}

impl Root {
    pub fn solved(&self, path: &Path, near: Sighting) -> Result<PathNode, Failure> {
        let RootBracket { family, edge, .. } = self.bracket;
        let at = |compression| PathNode::new(path, near.factor, &family, compression, self.modes);
        let Some(edge) = edge else {
            let node = PathNode::beside(path, near.factor, &family, near.compression, self.modes)?;
            return node.map_or_else(|| at(compression_of(self.bracket, TOLERANCE)?), Ok);
        };
        let mut node = at(near.compression)?;
        node.rate = near.rate;
        if edge == Edge::Fold {
            node.put_on_fold(path.along, self.bracket.modes);
        }
        Ok(node)
    }
}
