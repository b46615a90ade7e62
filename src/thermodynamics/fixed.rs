//! Every equilibrium of a sphere with a given energy, or under a given pressure.
//!
//! Between its turns a path is monotonic in that quantity, so each segment that spans the value
//! holds one equilibrium. A scheme then solves for it.

use super::path::{Along, Path, TOUCHING};
use super::point::{PathNode, TOLERANCE};
use super::ranking::Surroundings;
use super::segment::Segment;
use super::snapshot::{Snapshot, family_at};
use crate::diagrams::curves::Landmark;
use crate::error::Failure;
use crate::schemes::notes;
use crate::schemes::notes::AT_BEST_LOCALLY_STABLE;
use crate::schemes::observer::{Observer, Work};
use crate::schemes::options::Options;
use crate::schemes::scheme::Scheme;
use crate::schemes::solve::{Solution, solve_for};
use crate::search::family::DENSEST_CENTRE;
use crate::search::root_bracket::RootBracket;
use crate::sphere::equilibrium::{Equilibrium, Kind};
use crate::sphere::error_budget::{ErrorBudget, Term};
use crate::sphere::ranking::{Contender, rank};
use crate::sphere::response::{Estimate, Response};
use crate::sphere::whole::{Fixed, WholeSphere};
use crate::stated::verification::check_held;

/// A surplus this small, over its [size](Condition::size), puts an equilibrium on a segment's end.
const ON_END: f64 = 5.0 * TOLERANCE;

/// What differs between a given energy and a given pressure.
pub trait Condition {
    const ALONG: Along;
    /// For notes: what is held fixed, what decides between rivals, and what collapse does to that.
    const WORDS: [&str; 3];
    /// No larger surplus passes for an error, however great its [size](Self::size) is.
    const MOST_SURPLUS: f64 = f64::INFINITY;

    fn fixed(&self) -> Fixed;
    /// How far a sphere's value is above the given one. `near` is a node at or beside that sphere.
    fn surplus(&self, sphere: &WholeSphere, near: &PathNode) -> f64;
    /// What an error in the surplus is measured against.
    fn size(&self, node: &PathNode) -> f64;
    /// How fast the surplus rises with the logarithm of the factor. It is infinite at a fold.
    fn slope(&self, response: &Response, near: &PathNode) -> Option<f64>;
    /// A note for each end of the path past which a further equilibrium may lie.
    fn cuts(&self, path: &Path, segments: &[Segment]) -> Vec<String>;
    /// If no segment reaches the value: the nearest that one does, and a note that says so.
    fn limit(&self, segments: &[Segment]) -> (Option<f64>, String);
}

/// Whether a surplus is no more than a relative `error` accounts for.
fn is_within<C: Condition>(condition: &C, surplus: f64, error: f64, node: &PathNode) -> bool {
    surplus.abs() <= (error * condition.size(node)).min(C::MOST_SURPLUS)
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
) -> Result<Solution, Failure> {
    let most = &path.limits[1];
    let segments = Surroundings::conjugate_to(C::ALONG).segments(
        path,
        &path.grid(first, last),
        observer,
        &|_| {},
    )?;
    let is_past_limit = |met: &Met| met.node.factor > most.factor;
    let (lost, found): (Vec<Met>, Vec<Met>) = where_met(condition, path, &segments)?
        .into_iter()
        .partition(|each| each.is_past_cut || is_past_limit(each));

    let mut equilibria = Vec::new();
    for (met, number) in found.iter().zip(1..) {
        let work = &mut Work::new(observer, number);
        let found = polished(condition, path, &met.node, options, work)?;
        check_held(&found, condition.fixed(), &path.case, options.tolerance)?;
        equilibria.push(found);
    }
    let tie = rank_all(condition.fixed(), path, &mut equilibria, &found, &lost);

    let [quantity, potential, collapse] = C::WORDS;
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
    let complete = cuts.is_empty();
    let (limit, first_note) = match (equilibria.is_empty() && complete)
        .then(|| condition.limit(&segments))
    {
        Some((limit, note)) => (limit, Some(note)),
        None => {
            let fluid = path.case.fluid;
            let cause = fluid.cause_of_collapse();
            let note = format!(
                "{cause}, a complete collapse {collapse} the {potential} without bound. {AT_BEST_LOCALLY_STABLE}"
            );
            (None, (!fluid.resists_collapse()).then_some(note))
        }
    };
    let mut notes: Vec<String> = first_note.into_iter().chain(cuts).collect();
    notes.extend(tie.map(|pair| notes::on_tie(pair, potential)));
    for (index, each) in equilibria.iter().enumerate() {
        notes.extend(notes::on_equilibrium(index, each, options.tolerance));
    }
    Ok(Solution {
        case: path.case,
        fixed: Some(condition.fixed()),
        limit,
        gas_inside: None,
        is_on_merger: false,
        scheme: options.scheme,
        complete,
        notes,
        equilibria,
    })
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
    let is_on = |end: &PathNode| is_within(condition, surplus(end), ON_END, end);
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
        if is_within(condition, surplus, allowed, node) {
            let in_surplus = TOLERANCE * condition.size(node);
            // At a turn the surplus goes as the square of the distance, with a curvature of order 1.
            let at_turn = match condition.fixed() {
                Fixed::Energy(_) => (in_surplus * node.point.case.n).sqrt(),
                Fixed::Pressure(_) => in_surplus.sqrt(),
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
    let found = if scheme == Scheme::PShooting && factor == node.factor {
        family_at(path, node.kind(), factor).map(|family| {
            RootBracket::at_centre(family, node.compression, node.point.case.n, node.modes())
        })
    } else {
        let snapshot = Snapshot::new(path, node.kind(), factor)?;
        snapshot
            .nearest_root(node.modes(), node.compression)
            .map(|root| root.bracket)
    };
    found.ok_or_else(|| {
        Failure::no_convergence(format!(
            "an equilibrium was lost as its {} was corrected",
            path.along
        ))
    })
}

/// Those that are `lost` are rivals too. Gives two that tie, if any do.
fn rank_all(
    fixed: Fixed,
    path: &Path,
    equilibria: &mut [Equilibrium],
    found: &[Met],
    lost: &[Met],
) -> Option<[usize; 2]> {
    let potential = |sphere: WholeSphere, error: f64| {
        let value = fixed.potential(&sphere);
        Estimate {
            value,
            error: error * value.abs().max(1.0),
        }
    };
    let solved = equilibria.iter().map(|each| {
        potential(
            WholeSphere::of(each, &path.case),
            each.diagnostics.error_estimate,
        )
    });
    let unsolved = lost
        .iter()
        .map(|each| potential(each.node.point.whole(), TOLERANCE));
    let contenders = found.iter().chain(lost).map(|each| each.contender);
    let ranking = rank(&contenders.zip(solved.chain(unsolved)).collect::<Vec<_>>());
    for (each, stability) in equilibria.iter_mut().zip(ranking.stabilities) {
        each.stability = stability;
    }
    let tie = ranking.tie.filter(|&[_, later]| later < found.len());
    for index in tie.into_iter().flatten() {
        equilibria[index].coexists = true;
    }
    tie
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::schemes::observer::Silent;
    use crate::sphere::case::Case;
    use crate::thermodynamics::{fixed_energy::Energy, fixed_pressure::Pressure};

    /// It looks for one value, and says that it holds another.
    struct Planted<C>(C, Fixed);

    impl<C: Condition> Condition for Planted<C> {
        const ALONG: Along = C::ALONG;
        const WORDS: [&str; 3] = C::WORDS;

        fn fixed(&self) -> Fixed {
            self.1
        }
        fn surplus(&self, sphere: &WholeSphere, near: &PathNode) -> f64 {
            self.0.surplus(sphere, near)
        }
        fn size(&self, node: &PathNode) -> f64 {
            self.0.size(node)
        }
        fn slope(&self, response: &Response, near: &PathNode) -> Option<f64> {
            self.0.slope(response, near)
        }
        fn cuts(&self, path: &Path, segments: &[Segment]) -> Vec<String> {
            self.0.cuts(path, segments)
        }
        fn limit(&self, segments: &[Segment]) -> (Option<f64>, String) {
            self.0.limit(segments)
        }
    }

    fn count<C: Condition>(sought: C, claimed: Fixed) -> Result<usize, Failure> {
        let path = Path::new(&Case::PAPER, C::ALONG).unwrap();
        let condition = Planted(sought, claimed);
        let found = solve(&condition, &path, [0.5, 4.0], &Options::default(), &Silent)?;
        Ok(found.equilibria.len())
    }

    #[test]
    fn an_equilibrium_that_misses_what_is_held_by_a_millionth_is_not_listed() {
        for (miss, is_listed) in [(1.0, true), (1.0 + 1e-6, false)] {
            for outcome in [
                count(Pressure(0.4), Fixed::Pressure(0.4 * miss)),
                count(Energy(1.5), Fixed::Energy(1.5 * miss)),
            ] {
                match is_listed {
                    true => assert!(outcome.unwrap() > 0),
                    false => assert!(matches!(outcome, Err(Failure::Unmet(_))), "{outcome:?}"),
                }
            }
        }
    }
}
