//! Which segment nature picks at each place of a path, and the transitions from one to another.

use super::path::{Along, Path};
use super::point::PathNode;
use super::segment::Segment;
use crate::diagrams::curves::Landmark;
use crate::error::Failure;
use crate::numerics::roots::Bracket;
use crate::sphere::equilibrium::Stability;

/// Potentials that differ by less than this, over max(1, their size), are equal within their
/// errors.
const EQUAL: f64 = 1e-11;
/// Two segments that share less than this of their coordinate only touch.
const LEAST_OVERLAP: f64 = 1e-9;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Surroundings {
    /// The lowest free energy at each temperature and volume wins.
    HeatBath,
    /// The highest entropy at each energy wins. It needs a path along the temperature.
    Insulated,
}

struct Crossing {
    /// On the two segments, in their order.
    both: [PathNode; 2],
    first_wins_below: bool,
}

pub struct Ranking<'a> {
    pub path: &'a Path,
    pub surroundings: Surroundings,
}

impl Ranking<'_> {
    /// What the rivals have in common.
    fn coordinate(&self, node: &PathNode) -> f64 {
        match self.surroundings {
            Surroundings::HeatBath => node.factor,
            Surroundings::Insulated => node.point.total_energy,
        }
    }

    /// The lowest wins.
    fn potential(&self, node: &PathNode) -> f64 {
        match self.surroundings {
            Surroundings::HeatBath => node.point.state.free_energy,
            Surroundings::Insulated => -node.point.entropy,
        }
    }

    fn noise(&self, node: &PathNode) -> f64 {
        EQUAL * self.potential(node).abs().max(1.0)
    }

    /// The potential's slope against the coordinate, less what all rivals share.
    fn slope(&self, node: &PathNode) -> f64 {
        let point = &node.point;
        match (self.surroundings, self.path.along) {
            (Surroundings::HeatBath, Along::Temperature) => -point.state.energy / node.factor,
            (Surroundings::HeatBath, Along::Volume) => -point.pressure,
            (Surroundings::Insulated, _) => -point.case.n,
        }
    }

    fn modes(&self, segment: &Segment) -> usize {
        let relieved = self.surroundings == Surroundings::Insulated && segment.runs_backwards();
        segment.nodes[0]
            .modes()
            .saturating_sub(usize::from(relieved))
    }

    /// A state past saturation never wins: a mist of the other phase would do better.
    fn is_candidate(&self, segment: &Segment) -> bool {
        self.modes(segment) == 0
            && !segment.is_past_saturation()
            && self.path.case.fluid.resists_collapse()
    }

    fn range(&self, segment: &Segment) -> [f64; 2] {
        let [a, b] = segment.ends().map(|end| self.coordinate(&end));
        [a.min(b), a.max(b)]
    }

    /// The range that two segments share, unless they only touch.
    fn overlap(&self, pair: [&Segment; 2]) -> Option<[f64; 2]> {
        let ranges = pair.map(|segment| self.range(segment));
        let least = ranges[0][0].max(ranges[1][0]);
        let most = ranges[0][1].min(ranges[1][1]);
        (most - least > LEAST_OVERLAP * least.abs().max(most.abs())).then_some([least, most])
    }

    /// The coordinate is monotonic along a segment, and `place` is within its range.
    fn node_at(&self, segment: &Segment, place: f64) -> Result<PathNode, Failure> {
        let offset = |node: &PathNode| self.coordinate(node) - place;
        if let Some(known) = segment.nodes.iter().find(|node| offset(node) == 0.0) {
            return Ok(*known);
        }
        let interval = segment.interval_where(self.path, offset);
        let interval =
            interval.ok_or_else(|| Failure::no_convergence("a branch was left before its end"))?;
        match self.surroundings {
            Surroundings::HeatBath => interval.at_factor(place),
            Surroundings::Insulated => interval.zero_of(offset),
        }
    }

    /// Whether no candidate but those in `own` has a lower potential than this node.
    fn wins(&self, node: &PathNode, segments: &[Segment], own: &[usize]) -> Result<bool, Failure> {
        let place = self.coordinate(node);
        for (index, rival) in segments.iter().enumerate() {
            let [least, most] = self.range(rival);
            if !own.contains(&index)
                && self.is_candidate(rival)
                && least < place
                && place < most
                && self.potential(&self.node_at(rival, place)?) < self.potential(node)
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Where two segments have the same potential, by Newton's method.
    fn crossing(&self, pair: [&Segment; 2]) -> Result<Option<Crossing>, Failure> {
        const MAX_ITERATIONS: usize = 60;

        let Some([least, most]) = self.overlap(pair) else {
            return Ok(None);
        };
        let both_at = |place: f64| {
            Ok::<_, Failure>([self.node_at(pair[0], place)?, self.node_at(pair[1], place)?])
        };
        let gap = |[a, b]: &[PathNode; 2]| self.potential(a) - self.potential(b);
        let lowest = both_at(least)?;
        let (below, above) = (gap(&lowest), gap(&both_at(most)?));
        let noise = self.noise(&lowest[0]);
        if (below < 0.0) == (above < 0.0) || below.abs().max(above.abs()) < noise {
            return Ok(None);
        }

        let mut bracket = if below < 0.0 {
            Bracket::rising(least, most)
        } else {
            Bracket::falling(least, most)
        };
        let mut place = least + (most - least) * below / (below - above);
        for _ in 0..MAX_ITERATIONS {
            let both = both_at(place)?;
            let next = bracket.advance(
                place,
                gap(&both),
                self.slope(&both[0]) - self.slope(&both[1]),
            );
            if gap(&both).abs() <= 0.01 * noise || (next - place).abs() <= 1e-12 * place.abs() {
                return Ok(Some(Crossing {
                    both,
                    first_wins_below: below < 0.0,
                }));
            }
            place = next;
        }
        Err(Failure::no_convergence(
            "the search for a transition did not settle",
        ))
    }

    /// Cuts the segments at the transitions, and gives these by rising coordinate: each with the
    /// node that wins below it, and the one that wins above.
    pub fn cut_at_transitions(
        &self,
        segments: &mut Vec<Segment>,
    ) -> Result<Vec<[PathNode; 2]>, Failure> {
        let landmark = match self.surroundings {
            Surroundings::HeatBath => Landmark::Transition,
            Surroundings::Insulated => Landmark::TransitionFixedEnergy,
        };
        let candidates: Vec<usize> = (0..segments.len())
            .filter(|&index| self.is_candidate(&segments[index]))
            .collect();
        let mut transitions = Vec::new();
        let mut cuts = Vec::new();
        for (order, &a) in candidates.iter().enumerate() {
            for &b in &candidates[order + 1..] {
                if let Some(Crossing {
                    mut both,
                    first_wins_below,
                }) = self.crossing([&segments[a], &segments[b]])?
                    && self.wins(&both[0], segments, &[a, b])?
                {
                    both.iter_mut()
                        .for_each(|node| node.point.state.landmark = Some(landmark));
                    cuts.extend([(a, both[0]), (b, both[1])]);
                    transitions.push(if first_wins_below {
                        both
                    } else {
                        [both[1], both[0]]
                    });
                }
            }
        }

        // From the far end, so that each cut lies in what is left under its segment's index.
        cuts.sort_by(|(_, a), (_, b)| b.factor.total_cmp(&a.factor));
        for (index, node) in cuts {
            let rest = segments[index].split_at(node);
            segments.push(rest);
        }
        transitions.sort_by(|a, b| self.coordinate(&a[0]).total_cmp(&self.coordinate(&b[0])));
        Ok(transitions)
    }

    /// Of a segment that holds no transition. Then a rival that beats it anywhere does so wherever both
    /// exist. A tie is no defeat: under faint gravity, two segments overlap in a sliver where their
    /// transition is lost in rounding.
    pub fn stability(&self, segments: &[Segment], index: usize) -> Result<Stability, Failure> {
        let segment = &segments[index];
        if self.modes(segment) > 0 {
            return Ok(Stability::Unstable);
        }
        if !self.is_candidate(segment) {
            return Ok(Stability::Metastable);
        }
        let rivals = segments
            .iter()
            .enumerate()
            .filter(|&(other, rival)| other != index && self.is_candidate(rival));
        for (_, rival) in rivals {
            if let Some([least, most]) = self.overlap([segment, rival]) {
                // A known node, well inside, saves solving for one.
                let margin = 0.2 * (most - least);
                let mut known = segment.nodes.iter().map(|node| self.coordinate(node));
                let place = known
                    .find(|place| (least + margin..most - margin).contains(place))
                    .unwrap_or(0.5 * (least + most));
                let own = self.node_at(segment, place)?;
                let lead = self.potential(&own) - self.potential(&self.node_at(rival, place)?);
                if lead > self.noise(&own) {
                    return Ok(Stability::Metastable);
                }
            }
        }
        Ok(Stability::Stable)
    }
}
