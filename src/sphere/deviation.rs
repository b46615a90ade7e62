//! How far two solutions lie apart.

use std::array::from_fn;

use super::profile::{Local, Profile};
use crate::numerics::{at_least, linspace, worse};

/// Where |dξ/d ln η| exceeds the central density by this factor, as at the critical point or the
/// edge of a tiny core, rounding in η alone moves ξ. There, only the radii that are reported are
/// compared.
const NEARLY_VERTICAL: f64 = 1e3;
/// Where between two knots to look: away from the ends and the middle, at which interpolants are at
/// their best.
const PROBE: f64 = 0.37;
/// And in a zone's first and last piece, where a stencil is all on one side and its error peaks.
const PROBE_NEAR_END: f64 = 0.08;

/// Which radii to compare, beyond one in each piece of the first solution.
#[derive(Clone, Copy)]
pub enum Grid {
    Always(usize),
    /// The same grid, but only in a zone that is nearly vertical somewhere.
    WhereSteep(usize),
}

/// The radii inside each zone at which solutions of one equilibrium are compared.
#[derive(Clone, Debug)]
pub struct Probes {
    radii: Vec<Vec<f64>>,
    /// The largest dξ/dφ among them and the zones' ends, over max(1, ξ(0)).
    pub density_response: f64,
}

/// ξ, p, φ and γ at each zone's own two ends and at the probes.
#[derive(Clone, Debug)]
pub struct Readings {
    interface: f64,
    values: Vec<[f64; 4]>,
}

/// dξ/dφ, kept finite on a spinodal.
fn response(Local { point, .. }: &Local) -> f64 {
    point.rates.xi_rate / point.rates.phi_rate.max(f64::EPSILON)
}

impl Probes {
    /// The probes that suit a solution, and its readings at them.
    pub fn of(profile: &Profile, grid: Grid) -> (Self, Readings) {
        let central_density = profile.centre().xi;
        let mut zones = Vec::new();
        let mut values = Vec::new();
        let mut most_response: f64 = 0.0;
        let is_vertical = |eta: f64, Local { point, gamma, .. }: &Local| {
            profile.n * -gamma * eta * point.rates.xi_rate
                > NEARLY_VERTICAL * central_density * point.rates.phi_rate
        };
        for (zone, bounds) in profile.zones.iter().enumerate() {
            let knots = profile.interpolant.knots(zone);
            let within = |share: f64| move |knots: &[f64]| knots[0] + share * (knots[1] - knots[0]);
            let pieces = knots.windows(2);
            let near_ends = [
                pieces.clone().next().map(within(PROBE_NEAR_END)),
                pieces.clone().next_back().map(within(1.0 - PROBE_NEAR_END)),
            ];
            let between = pieces
                .map(within(PROBE))
                .chain(near_ends.into_iter().flatten());
            let mut radii = Vec::new();
            let mut is_steep = false;
            for eta in [bounds.from, bounds.to] {
                let local = profile.local(zone, eta);
                values.push(profile.sample_of(zone, eta, &local).quantities());
                if is_vertical(eta, &local) {
                    is_steep = true;
                } else {
                    most_response = most_response.max(response(&local));
                }
            }
            let mut probe = |eta: f64, local: Local| {
                most_response = most_response.max(response(&local));
                radii.push(eta);
                values.push(profile.sample_of(zone, eta, &local).quantities());
            };
            for eta in between {
                let local = profile.local(zone, eta);
                if is_vertical(eta, &local) {
                    is_steep = true;
                } else {
                    probe(eta, local);
                }
            }
            if let (Grid::Always(points), _) | (Grid::WhereSteep(points), true) = (grid, is_steep) {
                let is_inside = |&eta: &f64| bounds.from < eta && eta < bounds.to;
                for eta in profile.grid(zone, points).filter(is_inside) {
                    probe(eta, profile.local(zone, eta));
                }
            }
            zones.push(radii);
        }
        (
            Self {
                radii: zones,
                density_response: most_response / central_density.max(1.0),
            },
            Readings {
                interface: profile.zones[0].to,
                values,
            },
        )
    }

    pub fn read(&self, profile: &Profile) -> Readings {
        let zones = profile.zones.iter().zip(&self.radii).enumerate();
        let places = zones.flat_map(|(zone, (bounds, radii))| {
            [bounds.from, bounds.to]
                .into_iter()
                .chain(radii.iter().copied())
                .map(move |eta| (zone, eta))
        });
        Readings {
            interface: profile.zones[0].to,
            values: places
                .map(|(zone, eta)| profile.sample_in(zone, eta).quantities())
                .collect(),
        }
    }
}

impl Readings {
    /// The largest, over ξ, p, φ and γ, of max|Δq| / max(1, max|q|), taken zone by zone, and of
    /// |Δη*|.
    pub fn deviation(&self, other: &Self) -> f64 {
        let mut gaps = [0.0; 4];
        let mut scales = [1.0f64; 4];
        for (own, other) in self.values.iter().zip(&other.values) {
            gaps = from_fn(|k| worse(gaps[k], (own[k] - other[k]).abs()));
            scales = from_fn(|k| scales[k].max(own[k].abs()));
        }
        (0..4).fold((self.interface - other.interface).abs(), |most, k| {
            worse(most, gaps[k] / scales[k])
        })
    }
}

/// The deviation of two solutions, at the probes that suit the first.
pub fn deviation(a: &Profile, b: &Profile, grid: Grid) -> f64 {
    let (probes, readings) = Probes::of(a, grid);
    readings.deviation(&probes.read(b))
}

/// The largest |Δq| / max(1, |q|) at the centre and the wall. It is the stricter test of a thin
/// atmosphere.
pub fn deviation_at_ends(a: &Profile, b: &Profile) -> f64 {
    let ends = |profile: &Profile| {
        profile
            .centre()
            .quantities()
            .into_iter()
            .chain(profile.wall().quantities())
    };
    ends(a).zip(ends(b)).fold(0.0, |most, (own, other)| {
        worse(most, (own - other).abs() / own.abs().max(1.0))
    })
}

/// How far a solution may be off at one radius.
#[derive(Clone, Copy, Debug)]
pub struct Doubt {
    pub eta: f64,
    pub xi: f64,
    pub gamma: f64,
    /// dξ/dφ.
    pub xi_per_phi: f64,
    pub phi_error: f64,
    pub gamma_error: f64,
}

/// The greater of the two next to a radius.
pub fn phi_error_at(doubts: &[Doubt], eta: f64) -> f64 {
    let next = doubts.partition_point(|at| at.eta < eta);
    let around = &doubts[next.saturating_sub(1)..doubts.len().min(next + 1)];
    around
        .iter()
        .fold(0.0, |most, at| worse(most, at.phi_error))
}

/// What [`deviation`] and [`deviation_at_ends`] would give between a solution and one that is off
/// by these doubts, which run from next to the centre to next to the wall.
pub fn deviation_within(profile: &Profile, doubts: &[Doubt], points: usize) -> f64 {
    let ends = [profile.centre(), profile.wall()];
    let is_vertical =
        |at: &Doubt| profile.n * -at.gamma * at.eta * at.xi_per_phi > NEARLY_VERTICAL * ends[0].xi;
    let mut gaps = [0.0; 4];
    let mut strongest_field: f64 = 1.0;
    let mut is_steep = false;
    for at in doubts {
        is_steep |= is_vertical(at);
        let in_xi = if is_vertical(at) {
            0.0
        } else {
            at.xi_per_phi * at.phi_error
        };
        let own = [in_xi, at.xi * at.phi_error, at.phi_error, at.gamma_error];
        gaps = from_fn(|k| worse(gaps[k], own[k]));
        strongest_field = at_least(-at.gamma, strongest_field);
    }
    for eta in linspace(0.0, 1.0, points).filter(|_| is_steep) {
        let local = profile.local(profile.zone_at(eta), eta);
        gaps[0] = worse(gaps[0], response(&local) * phi_error_at(doubts, eta));
    }

    let mut most = 0.0;
    let mut scales = [1.0, 1.0, 1.0, strongest_field];
    for end in ends {
        let local = profile.local(profile.zone_at(end.eta), end.eta);
        let own = [response(&local), end.xi, 1.0].map(|rate| rate * phi_error_at(doubts, end.eta));
        for (k, size) in [end.xi, end.p, end.phi]
            .map(f64::abs)
            .into_iter()
            .enumerate()
        {
            most = worse(most, own[k] / size.max(1.0));
            scales[k] = scales[k].max(size);
        }
    }
    (0..4).fold(most, |most, k| worse(most, gaps[k] / scales[k]))
}
