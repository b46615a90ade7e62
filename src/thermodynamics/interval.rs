//! The equilibria between two neighbouring nodes of a segment.

use super::path::Path;
use super::point::{PathNode, Sighting, TOLERANCE};
use super::snapshot::{Snapshot, family_at};
use crate::diagrams::curves::Landmark;
use crate::error::Failure;
use crate::numerics::roots::{Known, find_root};
use crate::search::family::{Compression, Family};

/// The error in a member's N over the tolerance of its integration.
const NOISE: f64 = 10.0 * TOLERANCE;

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
        [from, to]: [Sighting; 2],
    ) -> Result<PathNode, Failure> {
        let share = (factor / from.factor).ln() / (to.factor / from.factor).ln();
        let rise = to.compression - from.compression;
        let guess = from.compression + share * rise;
        if let Some(node) = self.by_newton(factor, guess, rise) {
            return Ok(node);
        }
        let snapshot = Snapshot::new(self.path, self.ends[0].kind(), factor)?;
        let root = snapshot
            .nearest_root(self.ends[0].modes(), guess)
            .ok_or_else(|| {
                Failure::no_convergence(format!(
                    "a branch was lost at {factor} times the {}",
                    self.path.along
                ))
            })?;
        snapshot.solve_for(self.path, root)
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

    /// The family at a factor, if it has a member with this compression.
    fn family_with(&self, factor: f64, compression: Compression) -> Option<Family> {
        let family = family_at(self.path, self.ends[0].kind(), factor)?;
        (compression > Compression::NONE && family.core.holds(family.centre(compression)))
            .then_some(family)
    }

    fn node(&self, factor: f64, family: &Family, compression: Compression) -> Option<PathNode> {
        let node = PathNode::new(self.path, factor, family, compression, self.ends[0].modes());
        node.ok().filter(is_exact)
    }

    /// Saves a survey, but only where the outcome plainly belongs to this interval. `rise` is that of
    /// the compression, between the two places that gave the guess.
    fn by_newton(&self, factor: f64, guess: Compression, rise: f64) -> Option<PathNode> {
        const MAX_ITERATIONS: usize = 10;
        /// The compression may bulge a little beyond that of both ends.
        const BULGE: f64 = 0.02;
        /// The first steps need only the digits that [`PathNode::beside`] does.
        const ROUGH: f64 = 1e-8;
        /// Of N, relatively. The step from there leaves about its square.
        const LAST_RESIDUAL: f64 = 1e-4;

        let modes = self.ends[0].modes();
        let reach = rise.abs() + BULGE * guess.0;
        let family = self.family_with(factor, guess)?;
        let n = self.path.case_at(factor).n;
        let mut compression = guess;
        let mut tolerance = ROUGH;
        for _ in 0..MAX_ITERATIONS {
            let member = family.member(compression, tolerance).ok()?;
            compression = compression - (member.n - n) / member.rate;
            let is_near = (compression - guess).abs() <= reach
                && compression > Compression::NONE
                && family.core.holds(family.centre(compression));
            if !is_near || member.modes != modes {
                return None;
            }
            let residual = (member.n / n - 1.0).abs();
            let node = match tolerance {
                ROUGH if residual <= LAST_RESIDUAL => {
                    tolerance = TOLERANCE;
                    PathNode::beside(self.path, factor, &family, compression, modes)
                        .ok()
                        .flatten()
                        .filter(is_exact)
                }
                TOLERANCE if residual <= 1e-7 => self.node(factor, &family, compression),
                _ => None,
            };
            if node.is_some() {
                return node;
            }
        }
        None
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
        self.node(factor, &self.family_with(factor, compression)?, compression)
    }
}

/// False if its N is off, if the liquid ends short of the wall, or if its core reaches beyond it.
fn is_exact(node: &PathNode) -> bool {
    // The mass has the error of a quadrature too.
    node.n_error <= NOISE && node.mass_error <= 100.0 * NOISE
}
