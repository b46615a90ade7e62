//! How far two solutions lie apart.

use std::array::from_fn;

use super::profile::{Local, Profile};
use crate::numerics::worse;

/// Where |dξ/d ln η| exceeds the central density by this factor, as at the critical point or the
/// edge of a tiny core, rounding in η alone moves ξ. There, only the radii that are reported are
/// compared.
const NEARLY_VERTICAL: f64 = 1e3;
/// Where between two knots to look: away from the ends and the middle, at which interpolants are at
/// their best.
const PROBE: f64 = 0.37;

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

impl Probes {
    /// The probes that suit a solution, and its readings at them.
    pub fn of(profile: &Profile, grid: Grid) -> (Self, Readings) {
        let central_density = profile.centre().xi;
        let mut zones = Vec::new();
        let mut values = Vec::new();
        let mut most_response: f64 = 0.0;
        let is_vertical = |eta: f64, Local { point, gamma }: &Local| {
            profile.n * -gamma * eta * point.rates.xi_rate
                > NEARLY_VERTICAL * central_density * point.rates.phi_rate
        };
        let response = |local: &Local| {
            local.point.rates.xi_rate / local.point.rates.phi_rate.max(f64::EPSILON)
        };
        for (zone, bounds) in profile.zones.iter().enumerate() {
            let knots = profile.interpolant.knots(zone);
            let between = knots
                .windows(2)
                .map(|knots| knots[0] + PROBE * (knots[1] - knots[0]));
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
