//! Every equilibrium of a mass that is held by the pressure around it, and finds its own radius.

use super::fixed::{self, Condition};
use super::path::{Along, Path, TOUCHING};
use super::point::PathNode;
use super::segment::Segment;
use crate::error::Error;
use crate::schemes::observer::{Observer, Silent};
use crate::schemes::options::Options;
use crate::schemes::scheme::Scheme;
use crate::schemes::solve::Solution;
use crate::sphere::case::Case;
use crate::sphere::equilibrium::{Equilibrium, Kind};
use crate::sphere::response::Response;
use crate::sphere::whole::{Fixed, WholeSphere};
use crate::text::bound::Bound;

/// The sizes of a pressure other than 0. A wall's own underflows below these.
const SIZES: std::ops::RangeInclusive<f64> = 1e-250..=1e250;

/// An equilibrium under a given wall pressure.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct UnderPressure {
    /// The case that the sphere is at this equilibrium's volume.
    pub case: Case,
    /// Over the volume of the case that was given.
    pub volume: f64,
    /// F + PV over mRT, less a constant.
    pub gibbs_energy: f64,
    /// In the units of its own case. Its `stability` is at fixed pressure.
    pub equilibrium: Equilibrium,
}

/// Every equilibrium of a mass at one temperature and wall pressure.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PressureSolution {
    /// The sphere, at any one volume.
    pub case: Case,
    /// Over that case's ρ̄RT.
    pub wall_pressure: f64,
    /// The scheme that solved it.
    pub scheme: Scheme,
    /// False if a further equilibrium may be thinner or denser than the limits allow.
    pub complete: bool,
    /// Plain sentences on what a reader should know about the result.
    pub notes: Vec<String>,
    /// By rising central density, in the units of the case that was given. There may be none.
    pub equilibria: Vec<UnderPressure>,
}

/// Finds every equilibrium of the same mass at the same temperature, of any volume, whose pressure
/// at the wall is `wall_pressure` times the case's ρ̄RT. It needs no starting guess.
pub fn solve_at_pressure(
    case: &Case,
    wall_pressure: f64,
    options: &Options,
) -> Result<PressureSolution, Error> {
    let solution = under_pressure(case, wall_pressure, options, &Silent)?;
    let with_its_case = |equilibrium: Equilibrium| UnderPressure {
        case: case.changed(equilibrium.factors),
        volume: equilibrium.factors.volume,
        gibbs_energy: WholeSphere::of(&equilibrium, case).gibbs_energy,
        equilibrium,
    };
    Ok(PressureSolution {
        case: *case,
        wall_pressure,
        scheme: solution.scheme,
        complete: solution.complete,
        notes: solution.notes,
        equilibria: solution.equilibria.into_iter().map(with_its_case).collect(),
    })
}

pub fn under_pressure(
    case: &Case,
    pressure: f64,
    options: &Options,
    observer: &dyn Observer,
) -> Result<Solution, Error> {
    let path = Path::new(case, Along::Volume)?;
    if pressure != 0.0 && !SIZES.contains(&pressure.abs()) {
        let bound = format!(
            "0, or from {:e} to {:e} in size",
            SIZES.start(),
            SIZES.end()
        );
        return Err(Error::out_of_range("wall pressure", pressure, bound));
    }
    let [least, most] = &path.limits;
    if most.factor <= least.factor * (1.0 + TOUCHING) {
        return Err(Error::Input(format!(
            "this sphere cannot find its own radius: it is at two limits at once, {} and {}",
            least.cause, most.cause
        )));
    }
    // A gas is never under tension, so the plain part of the path has nothing for a pressure below 0.
    let is_far_enough =
        |node: &PathNode| node.factor > 1.0 && (node.point.pressure < pressure || pressure <= 0.0);
    let last = fixed::far_enough(&path, is_far_enough)?.unwrap_or(most.factor);
    Ok(fixed::solve(
        &Pressure(pressure),
        &path,
        [least.factor, last],
        options,
        observer,
    )?)
}

pub(super) struct Pressure(pub f64);

impl Pressure {
    /// A gas's pressure is known relatively, and a liquid's to a share of its stiffness.
    fn scale(&self, near: &PathNode) -> f64 {
        near.wall
            .stiffness
            .max(near.point.pressure.abs())
            .max(self.0.abs())
    }
}

impl Condition for Pressure {
    const ALONG: Along = Along::Volume;
    const WORDS: [&str; 3] = ["pressure", "Gibbs energy", "lowers"];
    /// An empty wall's surplus is only −1, while φ can fall by 1e11 on the way to it.
    const MOST_SURPLUS: f64 = 0.1;

    fn fixed(&self) -> Fixed {
        Fixed::Pressure(self.0)
    }

    fn surplus(&self, sphere: &WholeSphere, near: &PathNode) -> f64 {
        match self.0 <= 0.0 && near.kind() != Kind::Liquid {
            // Its pressure is positive, even where that underflows.
            true => 1.0,
            false => (sphere.pressure - self.0) / self.scale(near),
        }
    }

    fn size(&self, node: &PathNode) -> f64 {
        node.wall.fall_in_phi.max(1.0)
    }

    fn slope(&self, response: &Response, near: &PathNode) -> Option<f64> {
        Some(-response.bulk_modulus?.value / (near.point.volume * self.scale(near)))
    }

    fn cuts(&self, path: &Path, segments: &[Segment]) -> Vec<String> {
        let [densest, thinnest] = &path.limits;
        // Squeezing raises a pressure, and turns a core under gas into a liquid that may be stretched.
        let may_be_denser = |segment: &Segment| {
            let end = segment.nodes[0];
            let may_be_stretched = self.0 <= 0.0 && end.kind() == Kind::TwoPhase;
            end.factor <= densest.factor * (1.0 + TOUCHING)
                && (end.point.pressure < self.0 || may_be_stretched)
        };
        // So thin a fluid is a perfect gas, whose pressure at the wall is below ρ̄RT.
        let may_be_thinner = self.0 > 0.0 && self.0 * thinnest.factor < 1.0;
        [
            (segments.iter().any(may_be_denser), densest, "denser"),
            (may_be_thinner, thinnest, "thinner"),
        ]
        .into_iter()
        .filter(|(may_be, ..)| *may_be)
        .map(|(_, limit, side)| {
            format!(
                "The list is cut where {}: a {side} equilibrium may have this pressure.",
                limit.cause
            )
        })
        .collect()
    }

    fn limit(&self, segments: &[Segment]) -> (Option<f64>, String) {
        let ends = segments.iter().flat_map(Segment::ends);
        let pressures = ends.map(|end| end.point.pressure);
        let (limit, side, cause) = match self.0 > 0.0 {
            true => (pressures.fold(0.0, f64::max), "above", "the gas collapses"),
            false => (
                pressures.fold(0.0, f64::min),
                "below",
                "the fluid cannot bear more tension",
            ),
        };
        if limit == 0.0 {
            return (None, "There is no equilibrium: this sphere needs a pressure above 0 to hold it together.".into());
        }
        let bound = if limit > 0.0 {
            Bound::Most
        } else {
            Bound::Least
        };
        let note = format!(
            "There is no equilibrium {side} a wall pressure of {} ρ̄RT: {cause}.",
            bound.text(limit)
        );
        (Some(limit), note)
    }
}
