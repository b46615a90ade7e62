//! The equilibria between two neighbouring nodes of a segment.

use super::follower::Follower;
use super::path::Path;
use super::point::{NOISE, PathNode, Sighting, TOLERANCE};
use super::snapshot::{Snapshot, family_at};
use crate::diagrams::curves::Landmark;
use crate::error::Failure;
use crate::numerics::roots::{Known, find_root};
use crate::search::family::{Compression, Family};

pub struct Interval<'a> {
    pub path: &'a Path,
    /// By rising factor.
    pub ends: [PathNode; 2],
}

impl Interval<'_> {
    /// The node at this share of the way. Near a fold the way is measured in compression,
    /// since the factor hardly changes there.
    pub fn at(&self, share: f64) -> Result<PathNode, Failure> {
        let [from, to] = self.ends;
        let is_fold = |end: &PathNode| end.point.state.landmark == Some(Landmark::Fold);
        if self.ends.iter().any(is_fold) || self.is_steep() {
            let compression = from.compression + share * (to.compression - from.compression);
            if let Some(node) = self.at_compression(compression) {
                return Ok(node);
            }
        }
        self.at_factor(from.factor * (to.factor / from.factor).powf(share))
    }

    /// Whether a given factor would fix the compression to two digits fewer than its own.
    fn is_steep(&self) -> bool {
        let [from, to] = self.ends;
        (to.factor / from.factor).ln() < 0.01 * (to.compression - from.compression).abs()
    }

    pub fn at_factor(&self, factor: f64) -> Result<PathNode, Failure> {
        let [from, to] = self.ends;
        if factor <= from.factor || factor >= to.factor {
            return Ok(if factor <= from.factor { from } else { to });
        }
        self.at_factor_between(factor, [from.sighting(), to.sighting()])
    }

    /// The same, from the two sightings of this branch that are nearest to the factor.
    pub fn at_factor_between(
        &self,
        factor: f64,
        around: [Sighting; 2],
    ) -> Result<PathNode, Failure> {
        if let Some(node) = self.follower().node_at(factor, around) {
            return Ok(node);
        }
        let guess = Sighting::guess_between(around, factor);
        let snapshot = Snapshot::new(self.path, self.ends[0].kind(), factor)?;
        if let Some(root) = snapshot.nearest_root(self.ends[0].modes(), guess) {
            return snapshot.solve_for(self.path, root);
        }
        // Within the error of a fold's own factor, a survey may see either side of it.
        let is_here = |end: &PathNode| (factor / end.factor - 1.0).abs() <= NOISE;
        self.ends.into_iter().find(is_here).ok_or_else(|| {
            Failure::no_convergence(format!(
                "a branch was lost at {factor} times the {}",
                self.path.along
            ))
        })
    }

    /// Where a quantity vanishes that has another sign at each end.
    pub fn zero_of(&self, quantity: impl Fn(&PathNode) -> f64) -> Result<PathNode, Failure> {
        /// Of the interval. The nodes themselves are no surer.
        const ACCURACY: f64 = 1e-11;

        let [from, to] = self.ends;
        let mut best = if quantity(&from).abs() < quantity(&to).abs() {
            from
        } else {
            to
        };
        // The shares run from 1 to 2, since the root finder's accuracy is relative.
        let value = |x: f64| {
            let node = self.at(x - 1.0)?;
            if quantity(&node).abs() < quantity(&best).abs() {
                best = node;
            }
            Ok::<_, Failure>(quantity(&node))
        };
        let [first, last] = [(1.0, from), (2.0, to)].map(|(x, end)| Known {
            x,
            value: quantity(&end),
        });
        find_root(value, first, last, ACCURACY)?;
        Ok(best)
    }

    fn follower(&self) -> Follower<'_> {
        Follower {
            path: self.path,
            kind: self.ends[0].kind(),
            modes: self.ends[0].modes(),
        }
    }

    /// The family at a factor, if it has a member with this compression.
    fn family_with(&self, factor: f64, compression: Compression) -> Option<Family> {
        family_at(self.path, self.ends[0].kind(), factor)
            .filter(|family| family.has_member(compression))
    }

    /// `None` if the compression does not pass this value just once between the ends.
    fn at_compression(&self, compression: Compression) -> Option<PathNode> {
        let surplus = |factor: f64| {
            let family = self.family_with(factor, compression).ok_or(())?;
            let member = family.member(compression, TOLERANCE).map_err(|_| ())?;
            let surplus = member.n / self.path.case_at(factor).n - 1.0;
            Ok(if surplus.abs() <= 0.01 * TOLERANCE {
                0.0
            } else {
                surplus
            })
        };
        let known = |end: PathNode| {
            surplus(end.factor).ok().map(|value| Known {
                x: end.factor,
                value,
            })
        };
        let [from, to] = [known(self.ends[0])?, known(self.ends[1])?];
        let nearer = if from.value.abs() < to.value.abs() {
            from
        } else {
            to
        };
        let factor = if from.value * to.value < 0.0 {
            find_root::<()>(surplus, from, to, 1e-14).ok()?
        } else {
            Some(nearer.x).filter(|_| nearer.value.abs() <= NOISE)?
        };
        let family = self.family_with(factor, compression)?;
        self.follower().node(factor, &family, compression)
    }
}
