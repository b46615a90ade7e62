//! Every equilibrium of an insulated sphere with a given energy.

use super::fixed::{self, Condition};
use super::listing::Shortfall;
use super::path::{Along, Path, TOUCHING};
use super::point::PathNode;
use super::segment::Segment;
use crate::error::Error;
use crate::fluid::KINETIC_ENERGY;
use crate::schemes::observer::{Observer, Silent};
use crate::schemes::options::Options;
use crate::schemes::scheme::Scheme;
use crate::schemes::solve::Solution;
use crate::sphere::case::Case;
use crate::sphere::energies::UNIFORM_BINDING;
use crate::sphere::equilibrium::Equilibrium;
use crate::sphere::response::Response;
use crate::sphere::whole::{Fixed, WholeSphere};
use crate::text::bound::Bound;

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
    let solution = insulated(case, total_energy, options, &Silent)?;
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

pub fn insulated(
    case: &Case,
    energy: f64,
    options: &Options,
    observer: &dyn Observer,
) -> Result<Solution, Error> {
    let path = Path::new(case, Along::Temperature)?;
    if !energy.is_finite() {
        return Err(Error::out_of_range("energy", energy, "a finite number"));
    }
    let mut reached = f64::NAN;
    let hot_enough = fixed::far_enough(&path, |node| {
        reached = reached.max(node.point.total_energy);
        reached >= energy
    })?;
    let bound = format!(
        "at most {} (over Gm²/a), where {}",
        Bound::Most.text(reached),
        path.reach.cause
    );
    let hottest = hot_enough.ok_or_else(|| Error::out_of_range("energy", energy, bound))?;
    fixed::solve(
        &Energy(energy),
        &path,
        [coldest_for(&path, energy, hottest), hottest],
        options,
        observer,
    )
}

/// A factor below which no equilibrium has this energy.
///
/// No sphere is bound more weakly than the uniform one. So if the molecules only attract, E is at most
/// the heat less that binding. With a positive c_v, every colder state has less still.
fn coldest_for(path: &Path, energy: f64, hottest: f64) -> f64 {
    let least = path.limits[0].factor;
    let is_too_cold = |&factor: &f64| {
        let Case { fluid, n, .. } = path.case_at(factor);
        factor < hottest && KINETIC_ENERGY / n + UNIFORM_BINDING < energy && fluid.only_attracts()
    };
    path.grid(least, hottest)
        .into_iter()
        .rfind(is_too_cold)
        .unwrap_or(least)
}

struct Energy(f64);

impl Condition for Energy {
    const ALONG: Along = Along::Temperature;
    const NAME: &str = "energy";

    fn fixed(&self) -> Fixed {
        Fixed::Energy(self.0)
    }

    fn surplus(&self, sphere: &WholeSphere, _: &PathNode) -> f64 {
        sphere.total_energy - self.0
    }

    /// The energy's largest term.
    fn size(&self, node: &PathNode) -> f64 {
        let heat = node.point.case.n.recip();
        node.point.total_energy.abs().max(heat).max(1.0)
    }

    fn slope(&self, response: &Response, near: &PathNode) -> Option<f64> {
        Some(response.heat_capacity?.value / near.point.case.n)
    }

    /// A branch that leaves the path at its cold end only loses energy as it cools, unless its heat
    /// capacity is negative. Even then it has less than its heat.
    fn cuts(&self, path: &Path, segments: &[Segment]) -> Vec<String> {
        let coldest = &path.limits[0];
        let may_reach = |segment: &Segment| {
            let end = segment.nodes[0];
            let most = match segment.runs_backwards() {
                true => KINETIC_ENERGY / end.point.case.n,
                false => end.point.total_energy,
            };
            end.factor <= coldest.factor * (1.0 + TOUCHING) && self.0 < most
        };
        let note = format!(
            "The list is cut where {}: a colder equilibrium may have this energy.",
            coldest.cause
        );
        Vec::from_iter(segments.iter().any(may_reach).then_some(note))
    }

    fn shortfall(&self, segments: &[Segment]) -> Shortfall {
        let ends = segments.iter().flat_map(Segment::ends);
        let least = ends
            .map(|end| end.point.total_energy)
            .fold(f64::INFINITY, f64::min);
        let note = format!(
            "There is no equilibrium below total_energy = {}: the gas collapses.",
            Bound::Least.text(least)
        );
        Shortfall {
            limit: Some(least),
            note,
        }
    }
}
