//! A branch as the scan leaves it, and the nodes that make a segment of it.
//!
//! Most snapshots are taken for the sake of one fold or end. So the other branches are only sighted
//! there, and each is then solved as finely as its own shape needs.

use super::interval::Interval;
use super::path::{Path, TOUCHING};
use super::point::{PathNode, Sighting};
use super::resolution::{hides_no_folds, hides_no_turns, is_narrow_beside_fold, strides};
use super::segment::Segment;
use crate::error::Failure;
use crate::schemes::observer::Observer;

/// Both lists are by rising factor.
pub struct Track {
    /// Its ends, and the factors of the grid.
    pub solved: Segment,
    /// One from every snapshot that it passes, and more where it bends.
    sightings: Vec<Sighting>,
}

impl From<PathNode> for Track {
    fn from(first: PathNode) -> Self {
        Self {
            solved: Segment { nodes: vec![first] },
            sightings: vec![first.sighting()],
        }
    }
}

impl Track {
    pub fn add(&mut self, seen: Sighting) {
        let earlier = |other: &Sighting| other.factor <= seen.factor;
        let place = self.sightings.partition_point(earlier);
        self.sightings.insert(place, seen);
    }

    /// With nodes between those that it has, until no turn can hide.
    pub fn resolved(&self, path: &Path, observer: &dyn Observer) -> Result<Segment, Failure> {
        let known = &self.solved.nodes;
        let factors: Vec<f64> = known.iter().map(|node| node.factor).collect();
        let mut filling = Filling {
            path,
            observer,
            sightings: &self.sightings,
            nodes: vec![known[0]],
        };
        let mut reached = 0;
        for stride in strides(&factors) {
            match known[reached..=reached + stride.len()] {
                [from, middle, to] => filling.extend_through([&from, &middle, &to])?,
                ref both => filling.extend(&both[0], &both[1])?,
            }
            reached += stride.len();
        }
        Ok(Segment {
            nodes: filling.nodes,
        })
    }
}

struct Filling<'a> {
    path: &'a Path,
    observer: &'a dyn Observer,
    sightings: &'a [Sighting],
    nodes: Vec<PathNode>,
}

impl Filling<'_> {
    fn extend(&mut self, from: &PathNode, to: &PathNode) -> Result<(), Failure> {
        /// A segment usually takes a few dozen.
        const MAX_NODES: usize = 20_000;

        self.observer.proceed()?;
        if self.nodes.len() > MAX_NODES {
            return Err(Failure::no_convergence(format!(
                "a branch needs more than {MAX_NODES} points"
            )));
        }
        if to.factor <= from.factor * (1.0 + TOUCHING) {
            self.nodes.push(*to);
            return Ok(());
        }
        let factor = (from.factor * to.factor).sqrt();
        let next = self.sightings.partition_point(|seen| seen.factor < factor);
        let nearer = |seen: Sighting, end: &PathNode| match (from.factor..=to.factor)
            .contains(&seen.factor)
        {
            true => seen,
            false => end.sighting(),
        };
        let around = [
            nearer(self.sightings[next - 1], from),
            nearer(self.sightings[next], to),
        ];
        let interval = Interval {
            path: self.path,
            ends: [*from, *to],
        };
        self.extend_through([from, &interval.at_factor_between(factor, around)?, to])
    }

    fn extend_through(
        &mut self,
        nodes @ [from, middle, to]: [&PathNode; 3],
    ) -> Result<(), Failure> {
        let sightings = nodes.map(PathNode::sighting);
        if is_narrow_beside_fold(sightings) && hides_no_folds(sightings) && hides_no_turns(nodes) {
            self.nodes.extend([*middle, *to]);
            return Ok(());
        }
        self.extend(from, middle)?;
        self.extend(middle, to)
    }
}
