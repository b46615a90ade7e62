//! Every equilibrium of an insulated sphere with a given energy.
//!
//! Between its turns the caloric curve is monotonic in the energy, so each segment that spans the
//! energy holds one equilibrium. A scheme then solves for it.

use super::path::{Along, Path, TOUCHING};
use super::point::{PathNode, TOLERANCE};
use super::ranking::INSULATED;
use super::scan;
use super::segment::{Segment, cut_at_landmarks};
use super::snapshot::{Snapshot, family_at};
use crate::diagrams::curves::Landmark;
use crate::error::{Error, Failure};
use crate::fluid::KINETIC_ENERGY;
use crate::schemes::notes;
use crate::schemes::observer::{Silent, Work};
use crate::schemes::options::Options;
use crate::schemes::scheme::Scheme;
use crate::schemes::solve::{Fixed, Solution, solve_for};
use crate::search::family::DENSEST_CENTRE;
use crate::search::root_bracket::RootBracket;
use crate::sphere::case::Case;
use crate::sphere::equilibrium::{Equilibrium, Kind};
use crate::sphere::error_budget::{ErrorBudget, Term};
use crate::sphere::ranking::{Contender, rank};
use crate::sphere::response::Estimate;
use crate::sphere::whole::WholeSphere;
use crate::text::number::{brief, significant};

/// An energy this near to that of a segment's end, over its [size](size_of_energy), is taken
/// to be on it.
const ON_END: f64 = 5.0 * TOLERANCE;

/// An equilibrium of an insulated sphere.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Insulated {
    /// The case that the sphere is at this equilibrium's temperature.
    pub case: Case,
    /// Over the temperature of the case that was given.
    pub temperature: f64,
    /// S over mR, less a constant.
    pub entropy: f64,
    /// In the units of its own case. Its `stability` is at fixed energy.
    pub equilibrium: Equilibrium,
}

/// Every equilibrium of a sphere at one energy.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct EnergySolution {
    /// The sphere, at any one temperature.
    pub case: Case,
    /// E over Gm²/a.
    pub total_energy: f64,
    /// The scheme that solved it.
    pub scheme: Scheme,
    /// False if a further equilibrium may be colder, hotter or denser than the limits allow.
    pub complete: bool,
    /// Plain sentences on what a reader should know about the result.
    pub notes: Vec<String>,
    /// By rising central density. There may be none.
    pub equilibria: Vec<Insulated>,
}

/// Finds every equilibrium of the same sphere, at any temperature, whose energy over Gm²/a is
/// `total_energy`. It needs no starting guess.
pub fn solve_at_energy(
    case: &Case,
    total_energy: f64,
    options: &Options,
) -> Result<EnergySolution, Error> {
    let solution = insulated(case, total_energy, options)?;
    let with_its_case = |equilibrium: Equilibrium| Insulated {
        case: case.changed(equilibrium.factors),
        temperature: equilibrium.factors.temperature,
        entropy: WholeSphere::of(&equilibrium, case).entropy,
        equilibrium,
    };
    Ok(EnergySolution {
        case: *case,
        total_energy,
        scheme: solution.scheme,
        complete: solution.complete,
        notes: solution.notes,
        equilibria: solution.equilibria.into_iter().map(with_its_case).collect(),
    })
}

pub fn insulated(case: &Case, total_energy: f64, options: &Options) -> Result<Solution, Error> {
    let path = Path::new(case, Along::Temperature)?;
    let [coldest, hottest] = &path.limits;
    let grid = path.grid(coldest.factor, hot_enough(&path, total_energy)?);
    let segments = cut_at_landmarks(&path, scan::segments(&path, &grid, &Silent)?)?;

    let is_hot = |at_energy: &AtEnergy| at_energy.node.factor > hottest.factor;
    let (lost, found): (Vec<AtEnergy>, Vec<AtEnergy>) =
        all_at_energy(&path, &segments, total_energy)?
            .into_iter()
            .partition(|each| each.is_past_cut || is_hot(each));
    let mut equilibria = Vec::new();
    for (index, at_energy) in found.iter().enumerate() {
        let mut work = Work::new(&Silent, index + 1);
        equilibria.push(polished(
            &path,
            at_energy,
            total_energy,
            options,
            &mut work,
        )?);
    }
    let tie = rank_by_entropy(case, &mut equilibria, &found, &lost);

    let is_too_cold = may_be_colder(&segments, coldest.factor, total_energy);
    let mut notes = Vec::new();
    if equilibria.is_empty() && lost.is_empty() && !is_too_cold {
        let least = segments
            .iter()
            .flat_map(Segment::ends)
            .map(|end| end.point.total_energy)
            .fold(f64::INFINITY, f64::min);
        notes.push(format!(
            "There is no equilibrium below total_energy = {}: the gas collapses.",
            significant(least, 6)
        ));
    } else if !case.fluid.resists_collapse() {
        notes.push(format!(
            "{}, collapse raises the entropy without bound, so no equilibrium is stable.",
            case.fluid.cause_of_collapse()
        ));
    }
    if is_too_cold {
        notes.push(format!(
            "The list is cut where {}: a colder equilibrium may have this energy.",
            coldest.cause
        ));
    }
    if lost.iter().any(is_hot) {
        notes.push(format!(
            "The list is cut where {}: a hotter equilibrium has this energy.",
            hottest.cause
        ));
    }
    if lost.iter().any(|each| each.is_past_cut) {
        notes.push(format!(
            "The list is cut at ξ(0) = {DENSEST_CENTRE:e}: there are denser \
            equilibria at this energy."
        ));
    }
    notes.extend(tie.map(|pair| notes::on_tie(pair, "entropy")));
    for (index, each) in equilibria.iter().enumerate() {
        notes.extend(notes::on_equilibrium(index, each, options.tolerance));
    }

    Ok(Solution {
        case: *case,
        fixed: Some(Fixed::Energy(total_energy)),
        gas_inside: None,
        is_on_merger: false,
        scheme: options.scheme,
        complete: !is_too_cold && lost.is_empty(),
        notes,
        equilibria,
    })
}

/// What an error in a node's `total_energy` is measured against: its largest term.
fn size_of_energy(node: &PathNode) -> f64 {
    node.point
        .total_energy
        .abs()
        .max(node.point.case.n.recip())
        .max(1.0)
}

/// A factor beyond which the sphere has one equilibrium, and more than this energy.
fn hot_enough(path: &Path, energy: f64) -> Result<f64, Error> {
    if !energy.is_finite() {
        return Err(Error::out_of_range("energy", energy, "a finite number"));
    }
    let hottest = &path.reach;
    let mut reached = f64::NAN;
    for factor in path.grid(path.plain_from(1.0), hottest.factor) {
        for kind in Kind::ALL {
            let snapshot = Snapshot::new(path, kind, factor)?;
            for root in &snapshot.roots {
                reached = reached.max(snapshot.solve_for(path, root)?.point.total_energy);
            }
        }
        if reached >= energy {
            return Ok(factor);
        }
    }
    let bound = format!("at most {}, where {}", brief(reached, 6), hottest.cause);
    Err(Error::out_of_range("energy", energy, bound))
}

fn spans(segment: &Segment, energy: f64) -> bool {
    let [first, last] = segment.ends().map(|end| end.point.total_energy);
    first.min(last) <= energy && energy <= first.max(last)
}

/// Whether a branch that leaves the path at its cold end may yet reach this energy. It only loses
/// energy as it cools, unless its heat capacity is negative; even then it has less than its heat.
fn may_be_colder(segments: &[Segment], coldest: f64, energy: f64) -> bool {
    let mut leaving = segments
        .iter()
        .filter(|segment| segment.nodes[0].factor <= coldest * (1.0 + TOUCHING));
    leaving.any(|segment| {
        let end = segment.nodes[0].point;
        energy
            < if segment.runs_backwards() {
                KINETIC_ENERGY / end.case.n
            } else {
                end.total_energy
            }
    })
}

/// Where the caloric curve has the energy.
struct AtEnergy {
    node: PathNode,
    contender: Contender,
    is_past_cut: bool,
}

/// By rising central density.
fn all_at_energy(path: &Path, segments: &[Segment], energy: f64) -> Result<Vec<AtEnergy>, Failure> {
    let surplus = |node: &PathNode| node.point.total_energy - energy;
    let mut found = Vec::new();
    for segment in segments {
        let is_on = |end: &PathNode| surplus(end).abs() <= ON_END * size_of_energy(end);
        let node = match (
            segment.ends().into_iter().find(is_on),
            segment.interval_where(path, surplus),
        ) {
            (Some(end), _) => end,
            (None, Some(interval)) if spans(segment, energy) => interval.zero_of(surplus)?,
            _ => continue,
        };
        // Where a core fills nothing or everything, the single phase is the same equilibrium.
        let is_merger = matches!(
            node.point.state.landmark,
            Some(Landmark::Saturation | Landmark::Wall)
        );
        if !(is_merger && node.kind() == Kind::TwoPhase) {
            found.push(AtEnergy {
                node,
                contender: INSULATED.contender(segment, &node),
                is_past_cut: segment.is_past_cut(),
            });
        }
    }

    // A landmark ends two segments. The more stable of the two is kept.
    let centre = |at_energy: &AtEnergy| at_energy.node.point.state.xi_centre;
    found.sort_by_key(|each| {
        (
            each.contender.unstable_modes,
            each.contender.is_beaten,
            each.is_past_cut,
            each.node.modes(),
        )
    });
    let mut distinct: Vec<AtEnergy> = Vec::new();
    for new in found {
        let is_same = |old: &AtEnergy| {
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

/// The scheme's own solution, at the temperature where that has the energy.
fn polished(
    path: &Path,
    at_energy: &AtEnergy,
    energy: f64,
    options: &Options,
    work: &mut Work,
) -> Result<Equilibrium, Failure> {
    /// The curve's temperature is seldom off by enough to need even one.
    const MAX_CORRECTIONS: usize = 4;

    let node = &at_energy.node;
    let mut factor = node.factor;
    for _ in 0..=MAX_CORRECTIONS {
        let case = path.case_at(factor);
        let mut equilibrium =
            solve_for(&bracket(path, node, factor, options.scheme)?, options, work)?;
        equilibrium.is_on_edge = node.point.state.landmark == Some(Landmark::Fold);
        equilibrium.factors = path.factors(factor);
        let heat_capacity = equilibrium
            .response()
            .heat_capacity
            .map_or(f64::INFINITY, |found| found.value);
        let surplus = WholeSphere::of(&equilibrium, &path.case).total_energy - energy;
        let allowed = options.tolerance.max(equilibrium.profile_error()) + 2.0 * ON_END;
        if surplus.abs() <= allowed * size_of_energy(node) {
            let in_energy = TOLERANCE * size_of_energy(node) * case.n;
            let in_temperature = (in_energy / heat_capacity.abs()).min(in_energy.sqrt());
            equilibrium.allow_for(ErrorBudget::of([(Term::Temperature, in_temperature)]));
            return Ok(equilibrium);
        }
        factor *= 1.0 - surplus * case.n / heat_capacity;
    }
    Err(Failure::no_convergence(format!(
        "the temperature of #{} did not settle",
        work.number
    )))
}

/// `p-shooting` keeps the node's centre, and lets N follow. So a fold, which is no special place
/// at a fixed energy, costs it no digits.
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
        Failure::no_convergence("an equilibrium was lost as its temperature was corrected")
    })
}

/// Those that are `lost` are rivals too. Gives two that tie, if any do.
fn rank_by_entropy(
    case: &Case,
    equilibria: &mut [Equilibrium],
    found: &[AtEnergy],
    lost: &[AtEnergy],
) -> Option<[usize; 2]> {
    let potential = |entropy: f64, error: f64| Estimate {
        value: -entropy,
        error: error * entropy.abs().max(1.0),
    };
    let solved = equilibria.iter().map(|each| {
        potential(
            WholeSphere::of(each, case).entropy,
            each.diagnostics.error_estimate,
        )
    });
    let unsolved = lost
        .iter()
        .map(|each| potential(each.node.point.entropy, TOLERANCE));
    let contenders = found.iter().chain(lost).map(|each| each.contender);
    let ranking = rank(&contenders.zip(solved.chain(unsolved)).collect::<Vec<_>>());
    for (each, stability) in equilibria.iter_mut().zip(ranking.stabilities) {
        each.stability = stability;
    }
    ranking.tie.filter(|&[_, later]| later < found.len())
}
