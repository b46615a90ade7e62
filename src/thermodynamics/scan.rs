//! Finds every equilibrium of one family along a path, whether or not it is joined to the others.
//!
//! The family is surveyed in snapshots. Where two snapshots differ in their equilibria, the fold or
//! end between them is solved for. Where they are alike, the interval is halved until
//! [nothing could hide](super::resolution) in it. A branch that only bends there needs no further
//! snapshot, since a [`Follower`] can show that it is smooth.

use std::ops::RangeInclusive;

use super::follower::Follower;
use super::path::{Path, TOUCHING};
use super::point::{PathNode, Sighting};
use super::resolution::{hides_no_branch, strides};
use super::segment::Segment;
use super::snapshot::{CROSSING, Root, Snapshot};
use super::track::Track;
use crate::diagrams::curves::Landmark;
use crate::error::Failure;
use crate::numerics::roots::{Known, find_root};
use crate::schemes::observer::{Observer, Preview};
use crate::search::stretch::Edge;
use crate::sphere::equilibrium::Kind;

/// The last snapshot with a liquid is this far below Tc, relatively.
pub const BELOW_CRITICAL: f64 = 1e-12;
/// A path usually takes a hundred or two.
const MAX_SNAPSHOTS: usize = 20_000;

/// The segments of all three families. Each has a node at every factor of the grid that it spans.
pub fn segments(
    path: &Path,
    grid: &[f64],
    observer: &dyn Observer,
    preview: Preview<Vec<Segment>>,
) -> Result<Vec<Segment>, Failure> {
    let within = grid[0]..=grid[grid.len() - 1];
    let at_critical = path
        .critical()
        .map(|factor| [factor * (1.0 - BELOW_CRITICAL), factor]);
    let mut grid = grid.to_vec();
    grid.extend(
        at_critical
            .into_iter()
            .flatten()
            .chain(path.amid_phases())
            .filter(|factor| within.contains(factor)),
    );
    grid.sort_by(f64::total_cmp);
    grid.dedup();

    let mut tracks = Vec::new();
    for kind in Kind::ALL {
        let mut scan = Scan {
            path,
            grid: &grid,
            kind,
            observer,
            snapshots: 0,
            open: Vec::new(),
            closed: tracks,
        };
        let mut last = scan.sighted_at(grid[0])?;
        for (root, &seen) in last.snapshot.roots.iter().zip(&last.sightings) {
            scan.open.push(Track::from(root.solved(path, seen)?));
        }
        for stride in strides(&grid) {
            let mut next = scan.sighted_at(stride[0])?;
            match stride.get(1) {
                Some(&end) => {
                    let middle = std::mem::replace(&mut next, scan.sighted_at(end)?);
                    scan.extend_through([&last, &middle, &next])?;
                }
                None => scan.extend(&last, &next)?,
            }
            last = next;
            let so_far = || scan.closed.iter().chain(&scan.open);
            preview(&|| so_far().map(|track| track.solved.clone()).collect());
        }
        tracks = scan.closed;
        tracks.append(&mut scan.open);
    }
    tracks.retain(|track| track.solved.nodes.len() > 1 && !is_lost_in_rounding(&track.solved));
    let resolved = tracks.iter().map(|track| track.resolved(path, observer));
    let segments = resolved.collect::<Result<Vec<_>, _>>()?;
    if path.case.fluid.resists_collapse() {
        check_coverage(&segments, &within)?;
    }
    Ok(segments)
}

/// A free energy that is bounded below has a minimum, so a factor without an equilibrium shows that
/// a branch was missed.
fn check_coverage(segments: &[Segment], within: &RangeInclusive<f64>) -> Result<(), Failure> {
    /// Relatively. Near Tc, rounding leaves the place where two segments meet this uncertain.
    const LEAST_GAP: f64 = 1e-6;
    let ranges = || {
        segments
            .iter()
            .map(|segment| segment.ends().map(|end| end.factor))
    };
    let just_past_ends = ranges()
        .map(|[_, last]| last)
        .chain([*within.start()])
        .map(|end| end * (1.0 + LEAST_GAP));
    let is_bare = |factor: &f64| {
        within.contains(factor) && !ranges().any(|[first, last]| (first..=last).contains(factor))
    };
    match just_past_ends.into_iter().find(is_bare) {
        Some(factor) => Err(Failure::no_convergence(format!(
            "a branch was missed at a factor of {factor}"
        ))),
        None => Ok(()),
    }
}

/// Under faint gravity the unstable cores, from no size up to the fold, all have one factor, and
/// are the saturated gas to the last digit.
fn is_lost_in_rounding(segment: &Segment) -> bool {
    /// Of the sphere's mass.
    const WEIGHTLESS: f64 = 1e-12;
    let [first, last] = segment.ends();
    let has_no_core = |end: &PathNode| {
        let state = end.point.state;
        state
            .eta_interface
            .is_some_and(|eta| state.xi_centre * eta.powi(3) < WEIGHTLESS)
    };
    last.factor <= first.factor * (1.0 + TOUCHING) && has_no_core(&first) && has_no_core(&last)
}

/// A snapshot, with a sighting of each of its roots.
struct Sighted {
    snapshot: Snapshot,
    sightings: Vec<Sighting>,
}

struct Scan<'a> {
    path: &'a Path,
    grid: &'a [f64],
    kind: Kind,
    observer: &'a dyn Observer,
    snapshots: usize,
    /// One for each root of the last snapshot reached.
    open: Vec<Track>,
    closed: Vec<Track>,
}

impl Sighted {
    fn of(snapshot: Snapshot) -> Result<Self, Failure> {
        let sightings = snapshot.roots.iter().map(|root| snapshot.sight(root));
        Ok(Self {
            sightings: sightings.collect::<Result<_, _>>()?,
            snapshot,
        })
    }
}

impl Scan<'_> {
    fn snapshot_at(&mut self, factor: f64) -> Result<Snapshot, Failure> {
        self.observer.proceed()?;
        self.snapshots += 1;
        if self.snapshots > MAX_SNAPSHOTS {
            return Err(Failure::no_convergence(format!(
                "the path needs more than {MAX_SNAPSHOTS} surveys"
            )));
        }
        Snapshot::new(self.path, self.kind, factor)
    }

    fn sighted_at(&mut self, factor: f64) -> Result<Sighted, Failure> {
        Sighted::of(self.snapshot_at(factor)?)
    }

    /// Carries the open tracks from one snapshot to a later one.
    fn extend(&mut self, from: &Sighted, to: &Sighted) -> Result<(), Failure> {
        let width = to.snapshot.factor / from.snapshot.factor - 1.0;
        if width <= TOUCHING {
            return self.link(from, to);
        }
        // A fold or an end at one of the two would draw the search for another to itself.
        let is_distracted =
            width > CROSSING && from.snapshot.crossing.or(to.snapshot.crossing).is_some();
        if !from.snapshot.is_like(&to.snapshot) && !is_distracted {
            let [before, after] = self.change_between(&from.snapshot, &to.snapshot)?;
            let [before, after] = [Sighted::of(before)?, Sighted::of(after)?];
            self.extend(from, &before)?;
            self.link(&before, &after)?;
            return self.extend(&after, to);
        }
        let middle = self.sighted_at((from.snapshot.factor * to.snapshot.factor).sqrt())?;
        self.extend_through([from, &middle, to])
    }

    /// The same, where the snapshot midway is known.
    fn extend_through(&mut self, [from, middle, to]: [&Sighted; 3]) -> Result<(), Failure> {
        let are_alike = [middle, to]
            .iter()
            .all(|later| later.snapshot.is_like(&from.snapshot));
        let all = [from, middle, to];
        if are_alike
            && hides_no_branch(all.map(|at| &at.snapshot))
            && let Some(further) = self.sightings_among(all)
        {
            for (track, further) in self.open.iter_mut().zip(further) {
                further.into_iter().for_each(|seen| track.add(seen));
            }
            self.link(from, middle)?;
            return self.link(middle, to);
        }
        self.extend(from, middle)?;
        self.extend(middle, to)
    }

    /// For each root of three snapshots that are alike, those that show its branch to be smooth.
    fn sightings_among(&self, three: [&Sighted; 3]) -> Option<Vec<Vec<Sighting>>> {
        let along_branch = |(index, root): (usize, &Root)| {
            let follower = Follower {
                path: self.path,
                kind: self.kind,
                modes: root.modes,
            };
            follower.sightings_among(three.map(|at| at.sightings[index]))
        };
        let roots = three[0].snapshot.roots.iter();
        roots.enumerate().map(along_branch).collect()
    }

    /// The snapshots on either side of a place where the equilibria stop being like those of `from`.
    /// The least margin vanishes there, so with a sign for each side it has a plain root.
    fn change_between(&mut self, from: &Snapshot, to: &Snapshot) -> Result<[Snapshot; 2], Failure> {
        let signed = |snapshot: &Snapshot| {
            let margin = snapshot.margin().max(f64::MIN_POSITIVE);
            let value = if snapshot.is_like(from) {
                -margin
            } else {
                margin
            };
            Known {
                x: snapshot.factor,
                value,
            }
        };
        let mut sides = [from.clone(), to.clone()];
        let narrow = |factor: f64| {
            let snapshot = self.snapshot_at(factor)?;
            if snapshot.has_root_on_edge() {
                let past = snapshot.without_roots_on_edge();
                if snapshot.is_like(from) || past.is_like(from) {
                    sides = if snapshot.is_like(from) {
                        [snapshot, past]
                    } else {
                        [past, snapshot]
                    };
                    return Ok(0.0);
                }
            }
            let value = signed(&snapshot).value;
            sides[usize::from(value > 0.0)] = snapshot;
            Ok::<_, Failure>(value)
        };
        find_root(narrow, signed(from), signed(to), 0.0)?;
        Ok(sides)
    }

    /// Joins two snapshots with nothing between them. A root without a partner ends or starts a
    /// track.
    fn link(&mut self, from: &Sighted, to: &Sighted) -> Result<(), Failure> {
        let factors = from.snapshot.factor..=to.snapshot.factor;
        let is_at_critical = factors.start() < factors.end()
            && self
                .path
                .critical()
                .is_some_and(|critical| factors.contains(&critical));
        let solved = |at: &Sighted, index: usize| {
            at.snapshot.roots[index].solved(self.path, at.sightings[index])
        };
        let end = |at: &Sighted, index: usize| {
            let mut node = solved(at, index)?;
            node.point.state.landmark = match is_at_critical {
                true => Some(Landmark::Critical),
                false => end_of_segment(&at.snapshot.roots[index], &node),
            };
            Ok::<_, Failure>(node)
        };

        let mut before: Vec<Option<Track>> = self.open.drain(..).map(Some).collect();
        for (index, partner) in partners(from, to).into_iter().enumerate() {
            let Some(mut track) = partner.and_then(|partner| before[partner].take()) else {
                self.open.push(Track::from(end(to, index)?));
                continue;
            };
            if factors.start() < factors.end() {
                track.add(to.sightings[index]);
                if self.grid.contains(factors.end()) {
                    track.solved.nodes.push(solved(to, index)?);
                }
            }
            self.open.push(track);
        }
        for (index, ended) in before.into_iter().enumerate() {
            if let Some(mut track) = ended {
                let nodes = &mut track.solved.nodes;
                nodes.pop_if(|last| last.factor == *factors.start());
                nodes.push(end(from, index)?);
                self.closed.push(track);
            }
        }
        Ok(())
    }
}

/// For each later root, the index of the earlier one that it continues.
fn partners(earlier: &Sighted, later: &Sighted) -> Vec<Option<usize>> {
    let indices = 0..later.sightings.len();
    if earlier.snapshot.is_like(&later.snapshot) {
        return indices.map(Some).collect();
    }
    let nearest = |own: &Sighted, index: usize, others: &Sighted| {
        let distance = |other: &usize| {
            (others.sightings[*other].compression - own.sightings[index].compression).abs()
        };
        (0..others.sightings.len())
            .filter(|&other| others.snapshot.roots[other].modes == own.snapshot.roots[index].modes)
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))
    };
    let mutual = |index: usize| {
        nearest(later, index, earlier)
            .filter(|&partner| nearest(earlier, partner, later) == Some(index))
    };
    indices.map(mutual).collect()
}

/// Why an equilibrium has no continuation.
fn end_of_segment(root: &Root, node: &PathNode) -> Option<Landmark> {
    let is_past_cut = root
        .bracket
        .family
        .cut()
        .is_some_and(|cut| node.compression > cut);
    match (root.nearer_end.edge, node.kind()) {
        (Some(Edge::Fold), _) => Some(Landmark::Fold),
        _ if is_past_cut => None,
        (_, Kind::Gas) => Some(Landmark::Spinodal),
        _ if node.point.state.eta_interface.is_some_and(|eta| eta < 0.5) => {
            Some(Landmark::Saturation)
        }
        _ => Some(Landmark::Wall),
    }
}
