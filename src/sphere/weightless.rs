//! N = 0, where each phase is uniform and the solutions are known in closed form.

use std::sync::Arc;

use super::case::Case;
use super::energies::Energies;
use super::equilibrium::{Equilibrium, Kind};
use super::profile::{Interpolant, Local, Profile, Zone};
use super::shared_rounding;
use crate::fluid::{Branch, Phases, Point};

/// Below this N the closed forms are exact to rounding, even at the critical point, where ξ − 1
/// goes as its cube root.
pub const NEGLIGIBLE_N: f64 = 1e-45;

struct Uniform {
    zones: Vec<Zone>,
    points: Vec<Point>,
}

impl Interpolant for Uniform {
    fn at(&self, zone: usize, eta: f64) -> Local {
        let point = self.points[zone];
        let inner = self.points[0].rates.xi;
        let from_inner = if zone == 0 {
            0.0
        } else {
            (inner - point.rates.xi) * (self.zones[0].to / eta).powi(3)
        };
        Local::alone(point, -eta * (point.rates.xi + from_inner))
    }

    fn knots(&self, zone: usize) -> Vec<f64> {
        vec![self.zones[zone].from, self.zones[zone].to]
    }
}

fn equilibrium(
    case: &Case,
    branches: &[Branch],
    points: Vec<Point>,
    interface: f64,
) -> Equilibrium {
    let zones = Zone::layout(branches, interface);
    let profile = Profile {
        n: case.n,
        background: case.pulling(),
        zones: zones.clone(),
        interpolant: Box::new(Uniform { zones, points }),
    };
    let energies = Energies::of(&profile);
    Equilibrium::new(Arc::new(profile), energies, 0)
}

fn single_phase(case: &Case, branch: Branch) -> Equilibrium {
    let mut point = branch.point(branch.mean_density());
    point.rates.xi = 1.0;
    equilibrium(case, &[branch], vec![point], 1.0)
}

/// Two saturated phases, if the mean density lies between theirs.
fn layered(case: &Case, inner: Branch, outer: Branch) -> Option<Equilibrium> {
    let points = vec![inner.point(inner.saturated?), outer.point(outer.saturated?)];
    let volume = (1.0 - points[1].rates.xi) / (points[0].rates.xi - points[1].rates.xi);
    (volume > 0.0 && volume.cbrt() < 1.0)
        .then(|| equilibrium(case, &[inner, outer], points, volume.cbrt()))
}

/// The equilibrium of this kind, if there is one.
pub fn of_kind(case: &Case, phases: &Phases, kind: Kind) -> Option<Equilibrium> {
    let fluid = case.fluid;
    let gas = Branch::gas(fluid, phases);
    let liquid = Branch::liquid(fluid, phases);
    match kind {
        Kind::Gas => (gas.mean_density() <= gas.highest).then(|| single_phase(case, gas)),
        Kind::TwoPhase => layered(case, liquid?, gas),
        Kind::Liquid => liquid
            .filter(|branch| branch.mean_density() >= branch.lowest)
            .map(|branch| single_phase(case, branch)),
    }
}

/// Every equilibrium that survives some gravity, by rising central density.
pub fn equilibria(case: &Case, phases: &Phases) -> Vec<Equilibrium> {
    Kind::ALL
        .into_iter()
        .filter_map(|kind| {
            let mut found = of_kind(case, phases, kind)?;
            found.allow_for(shared_rounding::of_saturation(&found));
            Some(found)
        })
        .collect()
}

/// The gas inside a liquid shell, which any gravity overturns.
pub fn gas_inside(case: &Case, phases: &Phases) -> Option<Equilibrium> {
    let fluid = case.fluid;
    layered(
        case,
        Branch::gas(fluid, phases),
        Branch::liquid(fluid, phases)?,
    )
}
