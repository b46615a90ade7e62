//! Every branch of one sphere along its temperature or its volume, sampled finely enough to draw.

use super::path::{Along, Path, TOUCHING};
use super::point::{PathNode, PathPoint};
use super::ranking::{HEAT_BATH, Surroundings};
use super::segment::Segment;
use super::spacing::{Spans, filled_in};
use crate::diagrams::curves::Landmark;
use crate::error::Error;
use crate::schemes::observer::{Observer, Preview, Silent};
use crate::sphere::case::Case;
use crate::sphere::equilibrium::{Kind, Stability};
use crate::sphere::ranking::Rivals;
use crate::text::bound::Bound;

/// A default range reaches at least this factor to either side of the case.
const LEAST_REACH: f64 = 2.0;
/// And this factor beyond every landmark.
const MARGIN: f64 = 1.2;

/// An unbroken curve, from its thinner end. A point where a stability changes stands twice, once
/// with each.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PathCurve {
    /// The kind of all its points.
    pub kind: Kind,
    /// Its points.
    pub points: Vec<PathPoint>,
}

/// A place where nature's choice passes from one equilibrium to a distinct one.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct PathTransition {
    /// The one that is stable at a lower temperature, volume, energy or pressure.
    pub from: PathPoint,
    /// The one that is stable at a higher one.
    pub to: PathPoint,
}

impl PathTransition {
    /// What the sphere takes in on its way from one to the other, over Gm²/a. It is 0 when
    /// insulated.
    pub fn latent_heat(&self) -> f64 {
        self.to.total_energy - self.from.total_energy
    }

    /// Over the sphere's first temperature. It is 0 in a heat bath.
    pub fn temperature_jump(&self) -> f64 {
        self.to.temperature - self.from.temperature
    }
}

/// Every equilibrium of one sphere over a range of its temperature or its volume.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PathCurves {
    /// The sphere, at a factor of 1.
    pub case: Case,
    /// What is changed.
    pub along: Along,
    /// The least factor.
    pub from: f64,
    /// The greatest factor.
    pub to: f64,
    /// The curves, whether or not they are joined to the case's own.
    pub curves: Vec<PathCurve>,
    /// Where the temperature or the volume turns back, in their order along the curves.
    pub folds: Vec<PathPoint>,
    /// Where the energy or the pressure does.
    pub turns: Vec<PathPoint>,
    /// In a heat bath, by rising factor.
    pub transitions: Vec<PathTransition>,
    /// When insulated, by rising energy. They are known only along the temperature.
    pub transitions_fixed_energy: Vec<PathTransition>,
    /// Under a fixed wall pressure, by rising pressure. They are known only along the volume.
    pub transitions_fixed_pressure: Vec<PathTransition>,
    /// False if a curve was cut at ξ(0) = 1e12.
    pub complete: bool,
    /// It is only the part that has been found so far, which is coarse and not yet ranked.
    pub(crate) is_sketch: bool,
}

impl PathCurves {
    pub(crate) fn points(&self) -> impl Iterator<Item = &PathPoint> + Clone {
        self.curves.iter().flat_map(|curve| &curve.points)
    }
}

/// Every equilibrium of a sphere as its temperature or its volume is multiplied by a factor from
/// `from` to `to`. An end that is not given lies beyond all the landmarks.
pub fn curves_along(
    case: &Case,
    along: Along,
    from: Option<f64>,
    to: Option<f64>,
) -> Result<PathCurves, Error> {
    trace(&Path::new(case, along)?, [from, to], &Silent, &|_| {})
}

pub fn trace(
    path: &Path,
    given: [Option<f64>; 2],
    observer: &dyn Observer,
    preview: Preview<PathCurves>,
) -> Result<PathCurves, Error> {
    let given = accepted(path, given)?;
    let grid = grid_to_scan(path, given);
    let conjugate = Surroundings::conjugate_to(path.along);
    let offer =
        |so_far: &dyn Fn() -> Vec<Segment>| preview(&|| sketch(path, given, &grid, so_far()));
    let mut segments = conjugate.segments(path, &grid, observer, &offer)?;
    let transitions = HEAT_BATH.cut_at_transitions(path, &mut segments)?;
    let conjugate_transitions = conjugate.cut_at_transitions(path, &mut segments)?;

    let [from, to] = range(path, given, &grid, &segments);
    let is_within = |node: &PathNode| from <= node.factor && node.factor <= to;
    let spans = Spans::of(
        path.along,
        segments
            .iter()
            .filter(|segment| !segment.is_past_cut())
            .flat_map(|segment| &segment.nodes)
            .filter(|node| is_within(node)),
    );
    let mut shown = Vec::new();
    let mut complete = true;
    for (index, segment) in segments.iter().enumerate() {
        let nodes: Vec<PathNode> = segment.nodes.iter().copied().filter(is_within).collect();
        if nodes.len() < 2 || segment.is_past_cut() {
            complete &= nodes.is_empty() || !segment.is_past_cut();
            continue;
        }
        let stability_in = |surroundings: &Surroundings| {
            let rivals = surroundings.rivals(path, &segments);
            rivals.stability(index, rivals.range(index))
        };
        let stability = stability_in(&HEAT_BATH)?;
        let conjugate_stability = stability_in(conjugate)?;
        let mut nodes = filled_in(path, &nodes, &spans, observer)?;
        for node in &mut nodes {
            node.point.state.stability = stability;
            node.point
                .set_conjugate_stability(path.along, conjugate_stability);
        }
        shown.push(Segment { nodes });
    }

    let mut curves = joined(shown);
    curves.iter_mut().for_each(mark_unlisted_transitions);
    let published = |transitions: Vec<[PathNode; 2]>| {
        let within = transitions
            .into_iter()
            .filter(|both| both.iter().any(is_within));
        within
            .map(|[from, to]| PathTransition {
                from: as_on_curves(&curves, path.along, from),
                to: as_on_curves(&curves, path.along, to),
            })
            .collect()
    };
    let (transitions_fixed_energy, transitions_fixed_pressure) = match path.along {
        Along::Temperature => (published(conjugate_transitions), Vec::new()),
        Along::Volume => (Vec::new(), published(conjugate_transitions)),
    };
    Ok(PathCurves {
        case: path.case,
        along: path.along,
        from,
        to,
        folds: landmarks(&curves, Landmark::Fold),
        turns: landmarks(&curves, Landmark::Turn),
        transitions: published(transitions),
        transitions_fixed_energy,
        transitions_fixed_pressure,
        complete,
        curves,
        is_sketch: false,
    })
}

fn sketch(
    path: &Path,
    given: [Option<f64>; 2],
    grid: &[f64],
    mut segments: Vec<Segment>,
) -> PathCurves {
    let [from, to] = range(path, given, grid, &segments);
    segments.retain_mut(|segment| {
        segment
            .nodes
            .retain(|node| (from..=to).contains(&node.factor));
        segment.nodes.len() > 1 && !segment.is_past_cut()
    });
    PathCurves {
        case: path.case,
        along: path.along,
        from,
        to,
        curves: joined(segments),
        folds: Vec::new(),
        turns: Vec::new(),
        transitions: Vec::new(),
        transitions_fixed_energy: Vec::new(),
        transitions_fixed_pressure: Vec::new(),
        complete: false,
        is_sketch: true,
    }
}

fn accepted(path: &Path, [from, to]: [Option<f64>; 2]) -> Result<[Option<f64>; 2], Error> {
    let from = from
        .map(|from| path.accepted(Bound::Least, from))
        .transpose()?;
    let to = to.map(|to| path.accepted(Bound::Most, to)).transpose()?;
    let [least, most] = path.limits.each_ref().map(|limit| limit.factor);
    let (low, high) = (from.unwrap_or(least), to.unwrap_or(most));
    if high > low * (1.0 + TOUCHING) {
        return Ok([from, to]);
    }
    Err(match to {
        Some(to) => Error::out_of_range(
            "to",
            to,
            format!(
                "at least {}, just past where the range starts",
                Bound::Least.text(low)
            ),
        ),
        None => Error::out_of_range(
            "from",
            low,
            format!(
                "at most {}, just short of where the path ends",
                Bound::Most.text(high)
            ),
        ),
    })
}

/// A rival at a fixed energy or pressure may have any factor, so the path is always scanned whole.
fn grid_to_scan(path: &Path, [from, to]: [Option<f64>; 2]) -> Vec<f64> {
    let [least, most] = path.limits.each_ref().map(|limit| limit.factor);
    let past_landmarks = path
        .plain_from(LEAST_REACH)
        .max(LEAST_REACH * from.unwrap_or(1.0))
        .min(path.reach.factor);
    let mut grid = path.grid(least, past_landmarks.max(to.unwrap_or(0.0)));
    let last = grid[grid.len() - 1];
    grid.extend(
        from.into_iter()
            .chain(to)
            .chain(Some(most).filter(|&most| most < last)),
    );
    grid.sort_by(f64::total_cmp);
    grid.dedup();
    grid
}

/// An end that is not given is a factor of the grid.
fn range(
    path: &Path,
    [from, to]: [Option<f64>; 2],
    grid: &[f64],
    segments: &[Segment],
) -> [f64; 2] {
    let ends = segments
        .iter()
        .filter(|segment| !segment.is_past_cut())
        .flat_map(Segment::ends);
    let landmarks = ends
        .filter(|end| end.point.state.landmark.is_some())
        .map(|end| end.factor);
    let critical = path.critical().filter(|&factor| factor > grid[0]);
    let mut low = to.unwrap_or(1.0).min(1.0) / LEAST_REACH;
    let mut high = from.unwrap_or(1.0).max(1.0) * LEAST_REACH;
    for factor in landmarks.chain(critical) {
        low = low.min(factor / MARGIN);
        high = high.max(factor * MARGIN);
    }
    let below = grid
        .iter()
        .rfind(|&&factor| factor <= low)
        .unwrap_or(&grid[0]);
    let above = grid
        .iter()
        .find(|&&factor| factor >= high)
        .unwrap_or(&grid[grid.len() - 1]);
    [
        from.unwrap_or(*below),
        to.unwrap_or(above.min(path.limits[1].factor)),
    ]
}

/// Whether two segments' ends are one point.
fn meet(a: &PathNode, b: &PathNode) -> bool {
    /// Where rounding hides a fold itself, the segments on either side end this near to it.
    const ACROSS_FOLD: f64 = 1e-3;
    /// Under faint gravity the whole compression is so small that rounding hides a greater share of it.
    const SAME_CENTRE: f64 = 1e-9;

    let landmarks = [a, b].map(|end| end.point.state.landmark);
    let gap = (a.compression - b.compression).abs();
    let allowed = if landmarks == [Some(Landmark::Fold); 2] {
        ACROSS_FOLD * a.compression.0 + SAME_CENTRE
    } else {
        0.0
    };
    a.kind() == b.kind() && a.factor == b.factor && gap <= allowed
}

/// The segment that goes on from a node, and whether it is its last end that meets it. Under faint
/// gravity a turn and a fold can be one point, so an end that is the same landmark comes first.
fn next_segment(last: &PathNode, segments: &[Segment]) -> Option<(usize, bool)> {
    let ends = segments.iter().enumerate().flat_map(|(index, segment)| {
        let [first, second] = segment.ends();
        [(index, false, first), (index, true, second)]
    });
    let differs = |end: &PathNode| {
        (
            end.point.state.landmark != last.point.state.landmark,
            end.modes() != last.modes(),
        )
    };
    ends.filter(|(_, _, end)| meet(last, end))
        .min_by_key(|(_, _, end)| differs(end))
        .map(|(index, is_reversed, _)| (index, is_reversed))
}

fn joined(mut segments: Vec<Segment>) -> Vec<PathCurve> {
    let mut curves = Vec::new();
    while let Some(Segment { mut nodes }) = segments.pop() {
        // Each end in turn is the last, and grows.
        for _ in 0..2 {
            while let Some((index, is_reversed)) = next_segment(&nodes[nodes.len() - 1], &segments)
            {
                let mut next = segments.swap_remove(index).nodes;
                if is_reversed {
                    next.reverse();
                }
                nodes.extend(next);
            }
            nodes.reverse();
        }
        let mut points: Vec<PathPoint> = nodes.iter().map(|node| node.point).collect();
        points.dedup();
        if points[0].central_density() > points[points.len() - 1].central_density() {
            points.reverse();
        }
        curves.push(PathCurve {
            kind: nodes[0].kind(),
            points,
        });
    }
    curves.sort_by(|a, b| {
        a.points[0]
            .central_density()
            .total_cmp(&b.points[0].central_density())
    });
    curves
}

/// Under a pressure, nature's choice can pass to a state that is [off the path](super::outside).
fn mark_unlisted_transitions(curve: &mut PathCurve) {
    for copies in curve.points.chunk_by_mut(PathPoint::is_copy_of) {
        let has = |stability| {
            copies
                .iter()
                .any(|at| at.stability_fixed_pressure == Some(stability))
        };
        if copies[0].state.landmark.is_none()
            && has(Stability::Stable)
            && has(Stability::Metastable)
        {
            copies
                .iter_mut()
                .for_each(|at| at.state.landmark = Some(Landmark::TransitionFixedPressure));
        }
    }
}

/// The less, the more stable.
fn instability(point: &PathPoint) -> (usize, u8, Option<u8>) {
    let state = &point.state;
    (
        state.unstable_modes,
        state.stability as u8,
        point
            .stability_fixed_energy
            .or(point.stability_fixed_pressure)
            .map(|each| each as u8),
    )
}

/// Of a point that stands twice, the more stable.
fn landmarks(curves: &[PathCurve], landmark: Landmark) -> Vec<PathPoint> {
    let mut found: Vec<PathPoint> = Vec::new();
    for curve in curves {
        let runs = curve
            .points
            .chunk_by(PathPoint::is_copy_of)
            .filter(|run| run[0].state.landmark == Some(landmark));
        let mut own: Vec<PathPoint> = runs
            .filter_map(|run| run.iter().copied().min_by_key(instability))
            .collect();
        // A closed curve has one point at both its ends.
        if let [first, .., last] = &own[..]
            && first.case == last.case
        {
            own.pop();
        }
        found.extend(own);
    }
    found
}

/// A transition's node with its stabilities, on the side where it is stable.
fn as_on_curves(curves: &[PathCurve], along: Along, node: PathNode) -> PathPoint {
    let mut own = node.point;
    own.set_conjugate_stability(along, Stability::Stable);
    let points = curves.iter().flat_map(|curve| &curve.points);
    let same = points
        .filter(|point| point.case == own.case && point.state.xi_centre == own.state.xi_centre);
    same.copied().min_by_key(instability).unwrap_or(own)
}
