//! Every equilibrium of a sphere with a given energy, or any other value that changes along a path.
//!
//! Between its turns a path is monotonic in that quantity, so each segment that spans the value
//! holds one equilibrium. A scheme then solves for it.

use super::listing::{Listing, Shortfall, potential};
use super::path::{Along, Path, TOUCHING};
use super::point::{PathNode, TOLERANCE};
use super::ranking::Surroundings;
use super::scan::BELOW_CRITICAL;
use super::segment::Segment;
use super::snapshot::{Snapshot, family_at};
use crate::diagrams::curves::Landmark;
use crate::error::{Error, Failure};
use crate::schemes::observer::{Observer, Work};
use crate::schemes::options::Options;
use crate::schemes::scheme::Scheme;
use crate::schemes::solve::{Solution, solve_for};
use crate::search::family::DENSEST_CENTRE;
use crate::search::root_bracket::RootBracket;
use crate::sphere::equilibrium::{Equilibrium, Kind};
use crate::sphere::error_budget::{ERRORS_ALLOWED, ErrorBudget, Term};
use crate::sphere::ranking::Contender;
use crate::sphere::response::Response;
use crate::sphere::whole::{Fixed, WholeSphere};

/// A surplus this small, over its [size](Condition::size), puts an equilibrium on a segment's end.
const ON_END: f64 = 5.0 * TOLERANCE;

/// The value that is given.
pub trait Condition {
    const ALONG: Along;
    /// For notes.
    const NAME: &str;
    /// No larger surplus passes for an error, however great its [size](Self::size) is.
    const MOST_SURPLUS: f64 = f64::INFINITY;

    fn fixed(&self) -> Fixed;
    /// The segments, cut wherever the value turns back. The energy does so only at their ends.
    fn monotonic(&self, _: &Path, segments: Vec<Segment>) -> Result<Vec<Segment>, Failure> {
        Ok(segments)
    }
    /// How far a sphere's value is above the given one. `near` is a node at or beside that sphere.
    fn surplus(&self, sphere: &WholeSphere, near: &PathNode) -> f64;
    /// What an error in the surplus is measured against.
    fn size(&self, node: &PathNode) -> f64;
    /// How fast the surplus rises with the logarithm of the factor. It is infinite at a fold.
    fn slope(&self, response: &Response, near: &PathNode) -> Option<f64>;
    /// A note for each end of the path past which a further equilibrium may lie.
    fn cuts(&self, path: &Path, segments: &[Segment]) -> Vec<String>;
    /// If no segment reaches the value: the nearest that one does.
    fn shortfall(&self, segments: &[Segment]) -> Shortfall;
}

/// Whether a surplus is no more than a relative `error` accounts for.
fn is_within<C: Condition>(condition: &C, surplus: f64, error: f64, node: &PathNode) -> bool {
    surplus.abs() <= (error * condition.size(node)).min(C::MOST_SURPLUS)
}

/// Whether the value is met in the gap that a path has just below Tc. `node` is the gas on its hot side.
fn is_in_gap(surplus: f64, slope: Option<f64>, node: &PathNode) -> bool {
    let is_hot_side =
        node.point.state.landmark == Some(Landmark::Critical) && node.kind() == Kind::Gas;
    is_hot_side && slope.is_some_and(|slope| (0.0..=BELOW_CRITICAL).contains(&(surplus / slope)))
}

/// The first factor past all landmarks at which an equilibrium `is_far_enough`, if there is one.
pub fn far_enough(
    path: &Path,
    mut is_far_enough: impl FnMut(&PathNode) -> bool,
) -> Result<Option<f64>, Failure> {
    for factor in path.grid(path.plain_from(1.0), path.reach.factor) {
        for kind in Kind::ALL {
            let snapshot = Snapshot::new(path, kind, factor)?;
            for root in &snapshot.roots {
                if is_far_enough(&snapshot.solve_for(path, root)?) {
                    return Ok(Some(factor));
                }
            }
        }
    }
    Ok(None)
}

/// Searches the path between two factors.
pub fn solve<C: Condition>(
    condition: &C,
    path: &Path,
    [first, last]: [f64; 2],
    options: &Options,
    observer: &dyn Observer,
) -> Result<Solution, Error> {
    let most = &path.limits[1];
    let segments = Surroundings::conjugate_to(C::ALONG).segments(
        path,
        &path.grid(first, last),
        observer,
        &|_| {},
    )?;
    let segments = condition.monotonic(path, segments)?;
    let is_past_limit = |met: &Met| met.node.factor > most.factor;
    let (lost, found): (Vec<Met>, Vec<Met>) = where_met(condition, path, &segments)?
        .into_iter()
        .partition(|each| each.is_past_cut || is_past_limit(each));

    let mut solved = Vec::new();
    for (met, number) in found.iter().zip(1..) {
        let work = &mut Work::new(observer, number);
        solved.push((
            met.contender,
            polished(condition, path, &met.node, options, work)?,
        ));
    }

    let (fixed, quantity) = (condition.fixed(), C::NAME);
    let mut cuts = condition.cuts(path, &segments);
    if lost.iter().any(is_past_limit) {
        cuts.push(format!(
            "The list is cut where {}: a hotter equilibrium has this {quantity}.",
            most.cause
        ));
    }
    if lost.iter().any(|each| each.is_past_cut) {
        cuts.push(format!("The list is cut at ξ(0) = {DENSEST_CENTRE:e}: there are denser equilibria at this {quantity}."));
    }
    let as_rival = |met: &Met| {
        (
            met.contender,
            potential(fixed, &met.node.point.whole(), TOLERANCE),
        )
    };
    let listing = Listing {
        case: path.case,
        fixed,
        found: solved,
        lost: lost.iter().map(as_rival).collect(),
        cuts,
    };
    listing.into_solution(options, || Ok(condition.shortfall(&segments)))
}

/// Where the path meets the condition.
struct Met {
    node: PathNode,
    contender: Contender,
    is_past_cut: bool,
}

/// By rising central density.
fn where_met<C: Condition>(
    condition: &C,
    path: &Path,
    segments: &[Segment],
) -> Result<Vec<Met>, Failure> {
    let rivals = Surroundings::conjugate_to(C::ALONG).rivals(path, segments);
    let surplus = |node: &PathNode| condition.surplus(&node.point.whole(), node);
    let is_on = |end: &PathNode| {
        is_within(condition, surplus(end), ON_END, end)
            || is_in_gap(surplus(end), condition.slope(&end.point.response, end), end)
    };
    let mut found = Vec::new();
    for segment in segments {
        let ends = segment.ends();
        let spans = (surplus(&ends[0]) < 0.0) != (surplus(&ends[1]) < 0.0);
        let node = match (
            ends.into_iter().find(is_on),
            segment.interval_where(path, surplus),
        ) {
            (Some(end), _) => end,
            (None, Some(interval)) if spans => interval.zero_of(surplus)?,
            _ => continue,
        };
        // Where a core fills nothing or everything, the single phase is the same equilibrium.
        let is_merger = matches!(
            node.point.state.landmark,
            Some(Landmark::Saturation | Landmark::Wall)
        );
        if !(is_merger && node.kind() == Kind::TwoPhase) {
            found.push(Met {
                node,
                contender: rivals.contender_at(segment, &node),
                is_past_cut: segment.is_past_cut(),
            });
        }
    }
    // A landmark ends two segments. The more stable of the two is kept.
    let centre = |met: &Met| met.node.point.central_density();
    found.sort_by_key(|each| {
        (
            each.contender.unstable_modes,
            each.contender.is_beaten,
            each.is_past_cut,
            each.node.modes(),
        )
    });
    let mut distinct: Vec<Met> = Vec::new();
    for new in found {
        let is_same = |old: &Met| {
            (old.node.factor / new.node.factor - 1.0).abs() <= TOUCHING
                && (centre(old) / centre(&new) - 1.0).abs() <= 1e-9
        };
        if !distinct.iter().any(is_same) {
            distinct.push(new);
        }
    }
    distinct.sort_by(|a, b| centre(a).total_cmp(&centre(b)));
    Ok(distinct)
}

/// The scheme's own solution, at the factor where that meets the condition.
fn polished(
    condition: &impl Condition,
    path: &Path,
    node: &PathNode,
    options: &Options,
    work: &mut Work,
) -> Result<Equilibrium, Failure> {
    /// The node's factor is seldom off by enough to need even one.
    const MAX_CORRECTIONS: usize = 4;

    let mut factor = node.factor;
    for _ in 0..=MAX_CORRECTIONS {
        let mut found = solve_for(&bracket(path, node, factor, options.scheme)?, options, work)?;
        found.is_on_edge = node.point.state.landmark == Some(Landmark::Fold);
        found.factors = path.factors(factor);
        let slope = condition
            .slope(&found.response(), node)
            .unwrap_or(f64::INFINITY);
        let surplus = condition.surplus(&WholeSphere::of(&found, &path.case), node);
        let allowed = options.tolerance.max(found.profile_error()) + 2.0 * ON_END;
        let is_met = is_within(condition, surplus, allowed, node);
        // A correction could take it off the end of its segment, so there a near miss counts as an error.
        let is_near_on_end = node.point.state.landmark.is_some()
            && is_within(condition, surplus, ERRORS_ALLOWED * allowed, node);
        if !is_met && (is_near_on_end || is_in_gap(surplus, Some(slope), node)) {
            found.allow_for(ErrorBudget::of([(Term::Turn, surplus.abs())]));
            return Ok(found);
        }
        if is_met {
            let in_surplus = TOLERANCE * condition.size(node);
            // At a turn the surplus goes as the square of the distance, with a curvature of order 1.
            let at_turn = match condition.fixed() {
                Fixed::Energy(_) => (in_surplus * node.point.case.n).sqrt(),
                Fixed::Pressure(_) | Fixed::WallDensity(_) => in_surplus.sqrt(),
            };
            found.allow_for(ErrorBudget::of([(
                Term::Turn,
                (in_surplus / slope.abs()).min(at_turn),
            )]));
            return Ok(found);
        }
        factor *= 1.0 - surplus / slope;
    }
    Err(Failure::no_convergence(format!(
        "the {} of #{} did not settle",
        path.along, work.number
    )))
}

/// `p-shooting` keeps the node's centre, and lets N follow. So a fold, which is no special place
/// at a fixed energy or pressure, costs it no digits.
fn bracket(
    path: &Path,
    node: &PathNode,
    factor: f64,
    scheme: Scheme,
) -> Result<RootBracket, Failure> {
    let (kind, compression, modes) = (node.kind(), node.compression, node.modes());
    match family_at(path, kind, factor) {
        Some(family) if scheme == Scheme::PShooting && factor == node.factor => Ok(
            RootBracket::at_centre(family, compression, node.point.case.n, modes),
        ),
        _ => Snapshot::new(path, kind, factor)?.bracket_near(modes, compression),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::schemes::observer::Silent;
    use crate::sphere::case::Case;
    use crate::thermodynamics::fixed_energy::insulated;
    use crate::thermodynamics::fixed_pressure::solve_at_pressure;

    #[test]
    fn an_equilibrium_that_misses_what_is_held_by_a_millionth_is_not_listed() {
        let (case, options) = (Case::PAPER, Options::default());
        let mut insulated = insulated(&case, 1.5, &options, &Silent).unwrap();
        let mut pressed = solve_at_pressure(&case, 0.4, &options).unwrap();
        let with_energy = insulated.equilibria.remove(0);
        let with_pressure = pressed.equilibria.remove(0).equilibrium;
        let list = |found: &Equilibrium, fixed, n| {
            let contender = Contender {
                unstable_modes: 0,
                is_beaten: false,
            };
            let listing = Listing {
                case: Case { n, ..case },
                fixed,
                found: vec![(contender, found.clone())],
                lost: Vec::new(),
                cuts: Vec::new(),
            };
            listing.into_solution(&options, || panic!("the list is not empty"))
        };
        for (miss, is_listed) in [(1.0, true), (1.0 + 1e-6, false)] {
            for outcome in [
                list(&with_energy, Fixed::Energy(1.5 * miss), case.n),
                list(&with_pressure, Fixed::Pressure(0.4 * miss), case.n),
                list(&with_pressure, Fixed::Pressure(0.4), case.n * miss),
            ] {
                match is_listed {
                    true => assert_eq!(outcome.unwrap().equilibria.len(), 1),
                    false => assert!(matches!(outcome, Err(Error::Solver(Failure::Unmet(_))))),
                }
            }
        }
    }
}
