//! What can be held fixed along a path, and its segments as rivals under each.

use super::interval::Interval;
use super::outside::Outside;
use super::path::{Along, Path};
use super::point::{PathNode, TOLERANCE};
use super::scan;
use super::segment::{Segment, cut_at_landmarks, cut_where};
use crate::diagrams::curves::Landmark;
use crate::error::Failure;
use crate::schemes::observer::{Observer, Preview};
use crate::sphere::ranking::{Contender, Crossing, Potential, Rivals};

pub struct Surroundings {
    /// What rivals have in common.
    place: fn(&PathNode) -> f64,
    node_at: fn(&Interval, f64) -> Result<PathNode, Failure>,
    /// The lowest wins.
    potential: fn(&PathNode) -> f64,
    /// Of the potential against the place, less what all rivals share.
    slope: fn(&PathNode, Along) -> f64,
    /// From those that a node of this segment has in a heat bath.
    unstable_modes: fn(usize, &Segment) -> usize,
    /// Whether that slope is the whole one, and only rises or only falls along a segment.
    is_bent_one_way: bool,
    transition: Landmark,
    /// Whether its rivals can have any volume, also one that the path does not reach.
    is_open: bool,
}

/// The lowest free energy at each temperature and volume wins.
pub const HEAT_BATH: Surroundings = Surroundings {
    place: |node| node.factor,
    node_at: |interval, factor| interval.at_factor(factor),
    potential: |node| node.point.state.free_energy,
    slope: |node, along| match along {
        Along::Temperature => -node.point.state.energy / node.factor,
        Along::Volume => -node.point.pressure,
    },
    unstable_modes: |in_bath, _| in_bath,
    is_bent_one_way: false,
    transition: Landmark::Transition,
    is_open: false,
};

/// The highest entropy at each energy wins. It needs a path along the temperature.
pub const INSULATED: Surroundings = Surroundings {
    place: |node| node.point.total_energy,
    node_at: |interval, energy| interval.zero_of(|node| node.point.total_energy - energy),
    potential: |node| -node.point.entropy,
    slope: |node, _| -node.point.case.n,
    unstable_modes: |in_bath, segment| {
        in_bath.saturating_sub(usize::from(segment.runs_backwards()))
    },
    is_bent_one_way: true,
    transition: Landmark::TransitionFixedEnergy,
    is_open: false,
};

/// The lowest Gibbs energy at each wall pressure wins. It needs a path along the volume. Whatever
/// can win is not stretched, so its pressure has a logarithm.
pub const PISTON: Surroundings = Surroundings {
    place: |node| node.wall.log_pressure,
    node_at: |interval, place| interval.zero_of(|node| node.wall.log_pressure - place),
    potential: |node| node.point.gibbs_energy,
    slope: |node, _| node.point.pressure * node.point.volume,
    unstable_modes: |in_bath, segment| in_bath + usize::from(segment.runs_backwards()),
    is_bent_one_way: false,
    transition: Landmark::TransitionFixedPressure,
    is_open: true,
};

impl Surroundings {
    /// What can be held fixed in place of the factor of this path.
    pub fn conjugate_to(along: Along) -> &'static Self {
        match along {
            Along::Temperature => &INSULATED,
            Along::Volume => &PISTON,
        }
    }

    /// Every segment on this grid, cut so that each is a contender as a whole or not at all.
    pub fn segments(
        &self,
        path: &Path,
        grid: &[f64],
        observer: &dyn Observer,
        preview: Preview<Vec<Segment>>,
    ) -> Result<Vec<Segment>, Failure> {
        let segments = cut_at_landmarks(path, scan::segments(path, grid, observer, preview)?)?;
        if !self.is_open {
            return Ok(segments);
        }
        let outside = Outside::of(path, &segments);
        let mut pieces = Vec::new();
        for segment in segments {
            if self
                .contender_on_path(&segment, &segment.nodes[0])
                .may_win()
            {
                pieces.extend(cut_where(
                    path,
                    vec![segment],
                    |node| outside.lead(node),
                    |_| {},
                )?);
            } else {
                pieces.push(segment);
            }
        }
        Ok(pieces)
    }

    /// A state past saturation never wins: a mist of the other phase would do better.
    fn contender_on_path(&self, segment: &Segment, node: &PathNode) -> Contender {
        Contender {
            unstable_modes: (self.unstable_modes)(node.modes(), segment),
            is_beaten: segment.is_past_saturation() || !node.point.case.fluid.resists_collapse(),
        }
    }

    pub fn rivals<'a>(&'a self, path: &'a Path, segments: &'a [Segment]) -> PathRivals<'a> {
        PathRivals {
            surroundings: self,
            path,
            segments,
            outside: self.is_open.then(|| Outside::of(path, segments)),
        }
    }

    /// Cuts the segments at the transitions, and gives these by rising place: each with the node
    /// that wins below it, and the one that wins above.
    pub fn cut_at_transitions(
        &self,
        path: &Path,
        segments: &mut Vec<Segment>,
    ) -> Result<Vec<[PathNode; 2]>, Failure> {
        let rivals = self.rivals(path, segments);
        let mut transitions = Vec::new();
        let mut cuts = Vec::new();
        for Crossing { place, segments } in rivals.transitions(f64::INFINITY)? {
            let mut both = [
                rivals.node_at(segments[0], place)?,
                rivals.node_at(segments[1], place)?,
            ];
            for node in &mut both {
                node.point.state.landmark = Some(self.transition);
            }
            cuts.extend(segments.into_iter().zip(both));
            transitions.push(both);
        }
        // From the far end, so that each cut lies in what is left under its segment's index.
        cuts.sort_by(|(_, a), (_, b)| b.factor.total_cmp(&a.factor));
        for (index, node) in cuts {
            let rest = segments[index].split_at(node);
            segments.push(rest);
        }
        Ok(transitions)
    }
}

pub struct PathRivals<'a> {
    surroundings: &'a Surroundings,
    path: &'a Path,
    segments: &'a [Segment],
    outside: Option<Outside>,
}

impl PathRivals<'_> {
    /// Of a node of this segment.
    pub fn contender_at(&self, segment: &Segment, node: &PathNode) -> Contender {
        let is_beaten_by = |outside: &Outside| segment.typical(|node| outside.lead(node)) > 0.0;
        let mut contender = self.surroundings.contender_on_path(segment, node);
        contender.is_beaten |= self.outside.as_ref().is_some_and(is_beaten_by);
        contender
    }

    fn node_at(&self, segment: usize, place: f64) -> Result<PathNode, Failure> {
        let own = &self.segments[segment];
        let offset = |node: &PathNode| (self.surroundings.place)(node) - place;
        if let Some(known) = own.nodes.iter().find(|node| offset(node) == 0.0) {
            return Ok(*known);
        }
        let interval = own
            .interval_where(self.path, offset)
            .ok_or_else(|| Failure::no_convergence("a branch was left before its end"))?;
        (self.surroundings.node_at)(&interval, place)
    }
}

impl Rivals for PathRivals<'_> {
    fn count(&self) -> usize {
        self.segments.len()
    }

    fn contender(&self, segment: usize) -> Contender {
        let own = &self.segments[segment];
        self.contender_at(own, &own.nodes[0])
    }

    fn range(&self, segment: usize) -> [f64; 2] {
        let [a, b] = self.segments[segment]
            .ends()
            .each_ref()
            .map(self.surroundings.place);
        [a.min(b), a.max(b)]
    }

    fn potential(&self, segment: usize, place: f64) -> Result<Potential, Failure> {
        let node = self.node_at(segment, place)?;
        Ok(Potential {
            value: (self.surroundings.potential)(&node),
            slope: (self.surroundings.slope)(&node, self.path.along),
            tolerance: TOLERANCE,
        })
    }

    /// A curve that is bent one way lies between its chord and the nearer of its tangents.
    fn rough_potential(&self, segment: usize, place: f64) -> Result<Option<Potential>, Failure> {
        let of = self.surroundings;
        let interval =
            self.segments[segment].interval_where(self.path, |node| (of.place)(node) - place);
        let Some(Interval { ends, .. }) = interval.filter(|_| of.is_bent_one_way) else {
            return Ok(None);
        };
        let [to_first, to_last] = ends.each_ref().map(|end| place - (of.place)(end));
        let [first, last] = ends.each_ref().map(of.potential);
        let slopes = ends.each_ref().map(|end| (of.slope)(end, self.path.along));
        let share = to_first / (to_first - to_last);
        let chord = first + share * (last - first);
        let gaps = [
            first + slopes[0] * to_first - chord,
            last + slopes[1] * to_last - chord,
        ];
        let gap = if gaps[0].abs() < gaps[1].abs() {
            gaps[0]
        } else {
            gaps[1]
        };
        let value = chord + 0.5 * gap;
        Ok(value.is_finite().then(|| Potential {
            value,
            slope: slopes[0] + share * (slopes[1] - slopes[0]),
            tolerance: TOLERANCE + gap.abs() / value.abs().max(1.0),
        }))
    }

    fn known_place(&self, segment: usize, [least, most]: [f64; 2]) -> Option<f64> {
        let mut places = self.segments[segment]
            .nodes
            .iter()
            .map(self.surroundings.place);
        places.find(|place| (least..most).contains(place))
    }
}
