//! Finds every equilibrium of one family along a path, whether or not it is joined to the others.
//!
//! The family is surveyed in snapshots. Where two snapshots differ in their equilibria, the fold or
//! end between them is solved for. Where they are alike, the interval is halved until nothing could
//! hide in it. That is a numerical test, not a proof; the tests hold it to `solve` at random
//! factors.

use std::ops::RangeInclusive;

use super::path::{Path, TOUCHING};
use super::point::PathNode;
use super::segment::Segment;
use super::snapshot::{CROSSING, Root, Snapshot};
use crate::diagrams::curves::Landmark;
use crate::error::Failure;
use crate::numerics::roots::{Known, find_root};
use crate::schemes::observer::Observer;
use crate::search::stretch::Edge;
use crate::sphere::equilibrium::Kind;

/// The last snapshot with a liquid is this far below Tc, relatively.
const BELOW_CRITICAL: f64 = 1e-12;
/// A pair of folds or turns that is missed within this relative width is about 1e-8 deep.
const NARROWEST: f64 = 1e-4;
/// Where the curve runs nearly along one factor, it is followed down to this width.
const NARROWEST_WHERE_STEEP: f64 = 1e-9;
/// A path usually takes a hundred or two.
const MAX_SNAPSHOTS: usize = 20_000;

/// The segments of all three families. Each has a node at every factor of the grid that it spans.
pub fn segments(
    path: &Path,
    grid: &[f64],
    observer: &dyn Observer,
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

    let mut segments = Vec::new();
    for kind in Kind::ALL {
        let mut scan = Scan {
            path,
            kind,
            observer,
            snapshots: 0,
            open: Vec::new(),
            closed: Vec::new(),
        };
        let mut last = scan.solved_at(grid[0])?;
        scan.open = last
            .nodes
            .iter()
            .map(|&first| Segment { nodes: vec![first] })
            .collect();
        let mut ahead = &grid[1..];
        while let [next, rest @ ..] = ahead {
            let next = scan.solved_at(*next)?;
            (last, ahead) = match rest {
                [after, rest @ ..]
                    if can_be_judged([last.snapshot.factor, next.snapshot.factor, *after]) =>
                {
                    let after = scan.solved_at(*after)?;
                    scan.extend_through([&last, &next, &after])?;
                    (after, rest)
                }
                _ => {
                    scan.extend(&last, &next)?;
                    (next, rest)
                }
            };
        }
        segments.extend(scan.closed.into_iter().chain(scan.open));
    }
    segments.retain(|segment| segment.nodes.len() > 1 && !is_lost_in_rounding(segment));
    if path.case.fluid.resists_collapse() {
        check_coverage(&segments, &within)?;
    }
    Ok(segments)
}

/// Whether three factors of the grid can stand for an interval and its middle. That saves a survey
/// between each two.
fn can_be_judged([first, middle, last]: [f64; 3]) -> bool {
    /// Two steps along the temperature. Along the volume, one step changes the fluid by more.
    const WIDEST: f64 = 1.65;
    /// Round factors are spaced this evenly.
    const MOST_OFF_CENTRE: f64 = 0.03;
    let share = (middle / first).ln() / (last / first).ln();
    last <= WIDEST * first && (share - 0.5).abs() <= MOST_OFF_CENTRE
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

/// A snapshot, with a node for each of its roots.
struct Solved {
    snapshot: Snapshot,
    nodes: Vec<PathNode>,
}

struct Scan<'a> {
    path: &'a Path,
    kind: Kind,
    observer: &'a dyn Observer,
    snapshots: usize,
    /// One for each root of the last snapshot reached.
    open: Vec<Segment>,
    closed: Vec<Segment>,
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

    fn solved(&self, snapshot: Snapshot) -> Result<Solved, Failure> {
        let nodes = snapshot
            .roots
            .iter()
            .map(|root| snapshot.solve_for(self.path, root));
        Ok(Solved {
            nodes: nodes.collect::<Result<_, _>>()?,
            snapshot,
        })
    }

    fn solved_at(&mut self, factor: f64) -> Result<Solved, Failure> {
        let snapshot = self.snapshot_at(factor)?;
        self.solved(snapshot)
    }

    /// Carries the open segments from one snapshot to a later one.
    fn extend(&mut self, from: &Solved, to: &Solved) -> Result<(), Failure> {
        let width = to.snapshot.factor / from.snapshot.factor - 1.0;
        if width <= TOUCHING {
            self.link(from, to);
            return Ok(());
        }
        // A fold or an end at one of the two would draw the search for another to itself.
        let is_distracted =
            width > CROSSING && from.snapshot.crossing.or(to.snapshot.crossing).is_some();
        if !from.snapshot.is_like(&to.snapshot) && !is_distracted {
            let [before, after] = self.change_between(&from.snapshot, &to.snapshot)?;
            let [before, after] = [self.solved(before)?, self.solved(after)?];
            self.extend(from, &before)?;
            self.link(&before, &after);
            return self.extend(&after, to);
        }
        let middle = self.solved_at((from.snapshot.factor * to.snapshot.factor).sqrt())?;
        self.extend_through([from, &middle, to])
    }

    /// The same, where the snapshot midway is known.
    fn extend_through(&mut self, [from, middle, to]: [&Solved; 3]) -> Result<(), Failure> {
        let are_alike = [middle, to]
            .iter()
            .all(|later| later.snapshot.is_like(&from.snapshot));
        if are_alike && is_resolved([from, middle, to]) {
            self.link(from, middle);
            self.link(middle, to);
            return Ok(());
        }
        self.extend(from, middle)?;
        self.extend(middle, to)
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
    /// segment.
    fn link(&mut self, from: &Solved, to: &Solved) {
        let partners = partners(&from.nodes, &to.nodes);
        let is_critical =
            |factor: f64| (from.snapshot.factor..=to.snapshot.factor).contains(&factor);
        let is_at_critical = from.snapshot.factor < to.snapshot.factor
            && self.path.critical().is_some_and(is_critical);
        let end = |solved: &Solved, index: usize| {
            let mut node = solved.nodes[index];
            node.point.state.landmark = match is_at_critical {
                true => Some(Landmark::Critical),
                false => end_of_segment(&solved.snapshot.roots[index], &node),
            };
            node
        };

        let mut before: Vec<Option<Segment>> = self.open.drain(..).map(Some).collect();
        for (index, partner) in partners.into_iter().enumerate() {
            let mut segment = partner
                .and_then(|partner| before[partner].take())
                .unwrap_or_default();
            match segment.nodes.last() {
                None => segment.nodes.push(end(to, index)),
                Some(last) if last.factor < to.snapshot.factor => {
                    segment.nodes.push(to.nodes[index])
                }
                Some(_) => {}
            }
            self.open.push(segment);
        }
        for (index, ended) in before.into_iter().enumerate() {
            if let Some(mut segment) = ended {
                segment.nodes.pop();
                segment.nodes.push(end(from, index));
                self.closed.push(segment);
            }
        }
    }
}

/// For each later node, the index of the earlier one that it continues.
fn partners(earlier: &[PathNode], later: &[PathNode]) -> Vec<Option<usize>> {
    if earlier
        .iter()
        .map(PathNode::modes)
        .eq(later.iter().map(PathNode::modes))
    {
        return (0..later.len()).map(Some).collect();
    }
    let nearest = |own: &PathNode, others: &[PathNode]| {
        let distance = |other: &PathNode| (other.compression - own.compression).abs();
        let alike = others
            .iter()
            .enumerate()
            .filter(|(_, other)| other.modes() == own.modes());
        alike
            .min_by(|(_, a), (_, b)| distance(a).total_cmp(&distance(b)))
            .map(|(index, _)| index)
    };
    let mutual = |(index, own): (usize, &PathNode)| {
        nearest(own, earlier).filter(|&partner| nearest(&earlier[partner], later) == Some(index))
    };
    later.iter().enumerate().map(mutual).collect()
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

/// Whether three snapshots that are alike, at the ends and the middle of an interval, leave no room
/// for anything else.
fn is_resolved(snapshots: [&Solved; 3]) -> bool {
    /// Beyond this, a change of the nearest landmark would only look like a dip.
    const AMPLE: f64 = 0.25;

    let [first, middle, last] = snapshots.map(|solved| &solved.snapshot);
    let width = last.factor / first.factor - 1.0;
    // A fold that crosses the path at an end of the interval has gone to the nearer side by its middle.
    let side_of_crossing = usize::from(middle.margins[1] < middle.margins[0]);
    // A separate branch appears where a fold crosses the path and comes back.
    let keeps_clear = |side: usize| {
        let crossing = |at: &Snapshot| at.crossing.filter(|_| side == side_of_crossing);
        let margins =
            [first, middle, last].map(|at| crossing(at).unwrap_or(at.margins[side].min(AMPLE)));
        let is_crossing = crossing(first).or(crossing(last)).is_some();
        !may_dip_to_zero(margins) || is_crossing && sag(margins) <= 0.5 * margins[1]
    };
    let mut segments =
        (0..snapshots[0].nodes.len()).map(|index| snapshots.map(|solved| &solved.nodes[index]));
    let is_narrow = width <= NARROWEST;
    (is_narrow || keeps_clear(0) && keeps_clear(1))
        && segments.all(|segment| {
            (width <= NARROWEST_WHERE_STEEP || hides_no_folds(segment))
                && (is_narrow || hides_no_turns(segment))
        })
}

/// How far the middle value lies below the straight line through the other two.
fn sag([first, middle, last]: [f64; 3]) -> f64 {
    0.5 * (first + last) - middle
}

/// A parabola through three positive values dips below the least by at most a quarter of its sag,
/// so this leaves a fourfold margin.
fn may_dip_to_zero(values: [f64; 3]) -> bool {
    sag(values) > values.into_iter().fold(f64::INFINITY, f64::min)
}

/// Towards a fold the compression goes as the square root of the factor's distance, and so does
/// the rate. A hidden pair of folds shows as a jump in the one, and a sag in the other's square.
fn hides_no_folds(segment: [&PathNode; 3]) -> bool {
    /// A square root bends by 0.21 of its rise, and a jump by 0.5.
    const MOST_BEND: f64 = 0.3;
    /// A bend in a compression that hardly changes means nothing below this share of it.
    const FLAT: f64 = 0.01;
    const MOST_SAG: f64 = 0.2;
    /// As in the survey: a third of the way from one fold of the spiral to the next.
    const WIDEST: f64 = 1.6;

    let compressions = segment.map(|node| node.compression.0);
    let rise = (compressions[2] - compressions[0]).abs();
    let squares = segment.map(|node| node.rate.powi(2));
    rise <= WIDEST
        && sag(compressions).abs() <= MOST_BEND * rise + FLAT * compressions[1]
        && sag(squares) <= MOST_SAG * squares[1]
}

fn hides_no_turns(segment: [&PathNode; 3]) -> bool {
    let turnings = segment.map(|node| node.turning);
    let [first, middle, last] = turnings;
    match (first < 0.0, middle < 0.0, last < 0.0) {
        (false, false, false) | (true, true, true) => !may_dip_to_zero(turnings.map(f64::abs)),
        // Three turns in place of one would bend it more.
        _ => sag(turnings).abs() <= 0.3 * (last - first).abs(),
    }
}
