//! The curves of equilibria against their mass, at one temperature and wall pressure.

use super::bifurcation::BifurcationDiagram;
use super::curves::{Curve, CurvePoint, Curves, Pressed, traced};
use crate::error::Error;
use crate::search::family::Family;
use crate::search::free_wall::FreeFamilies;
use crate::search::memory::Memories;
use crate::sphere::case::Case;
use crate::sphere::held::Held;
use crate::sphere::medium::Medium;

/// The greatest mass, over the given one.
const MASSES: std::ops::RangeInclusive<f64> = 1e-30..=1e30;

/// The equilibria of every mass at the case's temperature, under `wall_pressure` times its ρ̄RT.
///
/// The curves go up to `most_mass` times the case's mass. Without that, they reach past both the
/// case's mass and the greatest that a gas can have. Each point has its `mass` and its `volume`, and
/// its `stability` is at fixed pressure. Any N that is not a point's own is that of a mass at the
/// case's mean density.
pub fn curves_under_pressure(
    case: &Case,
    wall_pressure: f64,
    most_mass: Option<f64>,
) -> Result<Curves, Error> {
    curves_of_masses(case.medium(), case.n, wall_pressure, most_mass)
}

/// The same for the sphere of this medium that has this N.
pub fn curves_of_masses(
    medium: Medium,
    n: f64,
    wall_pressure: f64,
    most_mass: Option<f64>,
) -> Result<Curves, Error> {
    /// Twice the given mass.
    const PAST_GIVEN: f64 = 1.587_401_051_968_199_4;
    /// At the density of its wall, Bonnor and Ebert's greatest mass has N = 1.8.
    const PAST_GAS: f64 = 3.0;

    let fluid = medium.fluid;
    if n == 0.0 {
        let bound = "more than 0, for a sphere with a mass to vary";
        return Err(Error::out_of_range("N", n, bound));
    }
    if let Some(mass) = most_mass.filter(|mass| !MASSES.contains(mass)) {
        let (least, most) = MASSES.into_inner();
        let bound = format!("from {least:e} to {most:e} times the case's mass");
        return Err(Error::out_of_range("to", mass, bound));
    }
    let memories = &mut Memories::default();
    let FreeFamilies {
        all: mut families,
        has_too_dense_wall,
    } = FreeFamilies::under(medium, wall_pressure, memories)?;
    let has_thin_wall = families.iter().any(Family::has_thin_wall);
    let thinnest = families.iter().find(|family| !family.has_thin_wall());
    let past_gas = thinnest.map_or(0.0, |family| PAST_GAS * family.scale_of_n());
    let wanted = most_mass.map_or(past_gas.max(PAST_GIVEN * n), |mass| n * mass.cbrt().powi(2));
    // A greater mass has too great an N even at the least density that it can have.
    let heaviest = families
        .iter()
        .map(|family| fluid.model().most_n() * family.scale_of_n());
    let max_n = wanted.min(heaviest.reduce(f64::max).unwrap_or(wanted));
    if has_thin_wall {
        // A gas that is too thin to be listed is a rival all the same, and is a perfect one.
        families.extend(FreeFamilies::under(medium.perfect(), wall_pressure, memories)?.all);
    }
    let mut diagram = BifurcationDiagram::of_families(medium, &families, max_n, memories)?;
    if has_thin_wall {
        (diagram.n_g, diagram.n_m) = (None, None);
    }
    let pressed = Pressed {
        n,
        pressure: wall_pressure,
    };
    let mut curves = accepted_part(traced(diagram, max_n, Held::Pressure, Some(pressed))?);
    curves.complete &= !has_too_dense_wall && !has_thin_wall && max_n == wanted;
    Ok(curves)
}

/// Without the points whose own case is out of range.
fn accepted_part(mut all: Curves) -> Curves {
    let fluid = all.fluid;
    let is_accepted = |at: &CurvePoint| {
        let beta = fluid.beta / at.volume.unwrap_or(1.0);
        let betas = fluid.least_beta()..=fluid.model().description().most_beta;
        at.n <= fluid.model().most_n() && (fluid.beta == 0.0 || betas.contains(&beta))
    };
    let is_whole = all.points().all(is_accepted);
    all.complete &= is_whole;
    let pieces = all.curves.iter().flat_map(|curve| {
        let runs = curve.points.split(|at| !is_accepted(at));
        runs.filter(|run| !run.is_empty()).map(|run| Curve {
            kind: curve.kind,
            points: run.to_vec(),
        })
    });
    all.curves = pieces.collect();
    all.folds.retain(is_accepted);
    all.transitions
        .retain(|at| is_accepted(&at.from) && is_accepted(&at.to));
    all
}
