//! How far two solutions lie apart.

use super::body::{Body, Local};
use crate::numerics::worse;

/// Where |dξ/d ln η| exceeds the central density by this factor, as at the critical point or the edge of a tiny
/// core, rounding in η alone moves ξ. There, only the radii that are reported are compared.
const NEARLY_VERTICAL: f64 = 1e3;
/// Where between two knots to look: away from the ends and the middle, at which interpolants are at their best.
const PROBE: f64 = 0.37;

/// Which radii to compare, beyond one in each piece of the first solution.
#[derive(Clone, Copy)]
pub enum Grid {
    Always(usize),
    /// The same grid, but only in a zone that is nearly vertical somewhere.
    WhereSteep(usize),
}

/// The largest, over ξ, p, φ and γ, of max|Δq| / max(1, max|q|), taken zone by zone, and of |Δη*|.
pub fn deviation(a: &Body, b: &Body, grid: Grid) -> f64 {
    if a.zones.len() != b.zones.len() {
        return 1.0;
    }
    let (mut gaps, mut scales) = ([0.0; 4], [1.0f64; 4]);
    let mut compare = |zone: usize, local: &Local, eta_a: f64, eta_b: f64| {
        let (own, other) = (a.sample_of(zone, eta_a, local).quantities(), b.sample_in(zone, eta_b).quantities());
        for k in 0..4 {
            gaps[k] = worse(gaps[k], (own[k] - other[k]).abs());
            scales[k] = scales[k].max(own[k].abs());
        }
    };
    let central_density = a.centre().xi;
    for (zone, (own, other)) in a.zones.iter().zip(&b.zones).enumerate() {
        compare(zone, &a.local(zone, own.from), own.from, other.from);
        compare(zone, &a.local(zone, own.to), own.to, other.to);
        let shared = |eta: &f64| *eta > own.from.max(other.from) && *eta < own.to.min(other.to);
        let mut steep = false;
        for eta in a.field.knots(zone).windows(2).map(|knots| knots[0] + PROBE * (knots[1] - knots[0])).filter(shared) {
            let local = a.local(zone, eta);
            let rates = local.point.rates;
            if a.n * -local.gamma * eta * rates.xi_rate > NEARLY_VERTICAL * central_density * rates.phi_rate {
                steep = true;
            } else {
                compare(zone, &local, eta, eta);
            }
        }
        if let (Grid::Always(points), _) | (Grid::WhereSteep(points), true) = (grid, steep) {
            a.grid(zone, points).filter(shared).for_each(|eta| compare(zone, &a.local(zone, eta), eta, eta));
        }
    }
    (0..4).fold((a.zones[0].to - b.zones[0].to).abs(), |most, k| worse(most, gaps[k] / scales[k]))
}

/// The largest |Δq| / max(1, |q|) at the centre and the wall. It is the stricter test of a thin atmosphere.
pub fn deviation_at_ends(a: &Body, b: &Body) -> f64 {
    let ends = |body: &Body| body.centre().quantities().into_iter().chain(body.wall().quantities());
    ends(a).zip(ends(b)).fold(0.0, |most, (own, other)| worse(most, (own - other).abs() / own.abs().max(1.0)))
}
