//! Follows one branch by Newton's method, between two places where it is known. That spares a
//! survey. It gives up unless the outcome plainly belongs to that branch.

use super::path::Path;
use super::point::{PathNode, Sighting, TOLERANCE};
use super::resolution::hides_no_folds;
use super::snapshot::family_at;
use crate::search::family::{Compression, Family};
use crate::sphere::equilibrium::Kind;

/// Of the integrations, and of the last residual in N. A step leaves about that residual's square.
#[derive(Clone, Copy)]
struct Accuracy {
    tolerance: f64,
    residual: f64,
}

/// For the digits that [`PathNode::beside`] needs.
const ROUGH: Accuracy = Accuracy {
    tolerance: 1e-8,
    residual: 1e-4,
};
const FULL: Accuracy = Accuracy {
    tolerance: TOLERANCE,
    residual: 1e-7,
};

pub struct Follower<'a> {
    pub path: &'a Path,
    pub kind: Kind,
    pub modes: usize,
}

impl Follower<'_> {
    pub fn node_at(&self, factor: f64, around: [Sighting; 2]) -> Option<PathNode> {
        let family = family_at(self.path, self.kind, factor)?;
        let near = match around.iter().find(|seen| seen.factor == factor) {
            Some(seen) => seen.compression,
            None => {
                let guess = Sighting::guess_between(around, factor);
                self.approach(factor, &family, guess, around, ROUGH)?
                    .compression
            }
        };
        let beside = PathNode::beside(self.path, factor, &family, near, self.modes);
        beside.ok()?.filter(PathNode::is_exact).or_else(|| {
            let exact = self.approach(factor, &family, near, around, FULL)?;
            self.node(factor, &family, exact.compression)
        })
    }

    /// `None` unless this compression gives the path's N.
    pub fn node(&self, factor: f64, family: &Family, compression: Compression) -> Option<PathNode> {
        let node = PathNode::new(self.path, factor, family, compression, self.modes);
        node.ok().filter(PathNode::is_exact)
    }

    /// Further sightings between these three, until no pair of folds could hide among them. `None`
    /// if the branch seems to jump, since only a survey can show what lies in the gap.
    pub fn sightings_among(&self, known: [Sighting; 3]) -> Option<Vec<Sighting>> {
        /// A smooth branch seldom needs more, even beside a fold.
        const MAX_HALVINGS: usize = 6;

        let mut found = Vec::new();
        let mut waiting = vec![(known, MAX_HALVINGS)];
        while let Some(([first, middle, last], halvings)) = waiting.pop() {
            if hides_no_folds([first, middle, last]) {
                continue;
            }
            let halvings = halvings.checked_sub(1)?;
            for half @ [from, to] in [[first, middle], [middle, last]] {
                let factor = (from.factor * to.factor).sqrt();
                let guess = Sighting::guess_between(half, factor);
                let family = family_at(self.path, self.kind, factor)?;
                let between = self.approach(factor, &family, guess, half, ROUGH)?;
                found.push(between);
                waiting.push(([from, between, to], halvings));
            }
        }
        Some(found)
    }

    fn approach(
        &self,
        factor: f64,
        family: &Family,
        guess: Compression,
        [from, to]: [Sighting; 2],
        accuracy: Accuracy,
    ) -> Option<Sighting> {
        const MAX_ITERATIONS: usize = 10;
        /// The compression may bulge beyond that of both ends, by this share of itself.
        const BULGE: f64 = 0.02;
        /// Beside a fold N is flat, and a small residual says little. So the last step must also
        /// be below this share of the way between the ends, or be lost in a sighting's digits.
        const LAST_STEP: f64 = 0.01;

        let rise = (to.compression - from.compression).abs();
        let reach = rise + BULGE * guess.0;
        let n = self.path.case_at(factor).n;
        let mut compression = Some(guess).filter(|&guess| family.has_member(guess))?;
        for _ in 0..MAX_ITERATIONS {
            let member = family.member(compression, accuracy.tolerance).ok()?;
            let step = (n - member.n) / member.rate;
            compression = compression + step;
            let is_near = (compression - guess).abs() <= reach;
            if !(is_near && family.has_member(compression) && member.modes == self.modes) {
                return None;
            }
            if (member.n / n - 1.0).abs() <= accuracy.residual
                && step.abs() <= LAST_STEP * rise + Sighting::ERROR * compression.0
            {
                return Some(Sighting {
                    factor,
                    compression,
                    rate: member.rate / n,
                });
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::super::snapshot::Snapshot;
    use super::*;
    use crate::{Along, Case, Fluid, Model};

    /// Just above a factor of 0.39718, where its gas folds, this Fermi gas has a stable gas, an
    /// unstable one and a stable star.
    #[test]
    fn it_follows_a_bend_as_the_survey_does_but_not_a_jump() {
        let fermions = Fluid::new(Model::Fermi, 0.0, 2e-5).unwrap();
        let path = Path::new(&Case::new(fermions, 1.0).unwrap(), Along::Temperature).unwrap();
        let surveyed = |factor: f64| {
            let snapshot = Snapshot::new(&path, Kind::Gas, factor).unwrap();
            let roots = snapshot.roots.iter();
            Vec::from_iter(roots.map(|root| snapshot.sight(root).unwrap()))
        };
        let [first, middle, last] = [0.4, 0.8, 1.6].map(surveyed);
        let stable = Follower {
            path: &path,
            kind: Kind::Gas,
            modes: 0,
        };

        let gas = stable.sightings_among([first[0], middle[0], last[0]]);
        assert!(gas.as_ref().is_some_and(|found| found.len() > 1), "{gas:?}");
        for seen in gas.unwrap() {
            let expected = surveyed(seen.factor)[0];
            assert!((seen.compression - expected.compression).abs() < 1e-5);
        }
        let star = last[last.len() - 1];
        assert!(
            stable
                .sightings_among([first[0], middle[0], star])
                .is_none()
        );
    }
}
