//! Follows a family's curve of N against compression from end to end, and cuts it at its folds.
//!
//! Each interval is halved until it is [resolved](super::resolution). Each node is integrated only
//! as accurately as it must be.

mod ends;
mod filling;
mod folds;

pub use self::ends::influence_of_core;
use super::family::{Compression, Family};
use super::member::Member;
use super::memory::Memory;
pub use super::resolution::{Interest, QUICK, THOROUGH};
use super::resolution::{Interval, WIDEST};
use super::stretch::{Edge, Node, Stretch};
use crate::error::Failure;
use crate::numerics::linspace;

/// An interval this narrow, relatively, or halved this often, is at the limit of rounding.
const NARROWEST: f64 = 1e-13;
const MAX_HALVINGS: usize = 60;
/// A curve usually takes a few dozen.
const MAX_NODES: usize = 5_000;

/// What the surveys of a case have cost, or would have without a memory.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cost {
    pub integrations: usize,
    pub evaluations: usize,
}

impl Cost {
    /// One integration.
    fn add(&mut self, evaluations: usize) {
        self.integrations += 1;
        self.evaluations += evaluations;
    }
}

pub struct Survey<'a> {
    family: &'a Family,
    interest: Interest,
    memory: &'a mut Memory,
    /// The tolerance at which each node is first tried.
    loosest: f64,
    nodes: Vec<Node>,
    pub cost: Cost,
}

impl<'a> Survey<'a> {
    pub fn new(family: &'a Family, interest: Interest, memory: &'a mut Memory) -> Self {
        Self {
            family,
            interest,
            memory,
            loosest: QUICK,
            nodes: Vec::with_capacity(32),
            cost: Cost::default(),
        }
    }

    /// Where the quick integrations' noise defeats it, it starts again without them.
    pub fn stretches(&mut self) -> Result<Vec<Stretch>, Failure> {
        self.follow().or_else(|_| {
            self.loosest = THOROUGH;
            self.nodes.clear();
            self.follow()
        })
    }

    fn follow(&mut self) -> Result<Vec<Stretch>, Failure> {
        let mut stretches = Vec::new();
        for ends in self.ends()? {
            stretches.extend(self.follow_between(ends)?);
        }
        Ok(stretches)
    }

    fn follow_between(&mut self, [first, last]: [Node; 2]) -> Result<Vec<Stretch>, Failure> {
        self.nodes.push(first);
        let intervals = ((last.compression - first.compression) / WIDEST
            * (1.0 - 4.0 * f64::EPSILON))
            .ceil() as usize;
        let edges =
            linspace(first.compression.0, last.compression.0, intervals + 1).map(Compression);
        for compression in edges.skip(1) {
            let node = if compression == last.compression {
                last
            } else {
                self.sure_node(compression, None)?
            };
            self.extend_to(node, MAX_HALVINGS)?;
        }
        self.cut_at_folds()
    }

    fn integrate(
        &mut self,
        family: &Family,
        compression: Compression,
        tolerance: f64,
    ) -> Result<Member, Failure> {
        let member = self.memory.member(family, compression, tolerance)?;
        self.cost.add(member.evaluations);
        Ok(member)
    }

    fn node_at(
        &mut self,
        compression: Compression,
        edge: Option<Edge>,
        tolerance: f64,
    ) -> Result<Node, Failure> {
        Ok(Node {
            compression,
            member: self.integrate(self.family, compression, tolerance)?,
            edge,
        })
    }

    fn sure_node(&mut self, compression: Compression, edge: Option<Edge>) -> Result<Node, Failure> {
        let mut node = self.node_at(compression, edge, self.loosest)?;
        while let Some(tolerance) = self.interest.tighter_for(&node) {
            node = self.node_at(compression, edge, tolerance)?;
        }
        Ok(node)
    }

    fn extend_to(&mut self, end: Node, halvings_left: usize) -> Result<(), Failure> {
        if self.nodes.len() > MAX_NODES {
            return Err(Failure::no_convergence(format!(
                "the curve of equilibria needs more than {MAX_NODES} points"
            )));
        }
        let start = self.nodes[self.nodes.len() - 1];
        let middle = self.sure_node(start.compression.midway_to(end.compression), None)?;
        let interval = Interval {
            family: self.family,
            nodes: [start, middle, end],
        };
        let is_narrowest = end.compression - start.compression < NARROWEST * end.compression.0;
        if halvings_left == 0 || is_narrowest || interval.is_resolved(self.interest) {
            self.nodes.extend([middle, end]);
            return Ok(());
        }
        self.extend_to(middle, halvings_left - 1)?;
        self.extend_to(end, halvings_left - 1)
    }
}
