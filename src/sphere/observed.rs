//! What an observer measures of an equilibrium.

use std::f64::consts::PI;

use super::equilibrium::Equilibrium;
use super::profile::Sample;
use crate::numerics::lobatto::integrate;
use crate::numerics::roots::{Known, find_root};

/// √(3π/(32Gρ)) over a/√(RT), where `gravity` is N times that density's ξ.
pub fn free_fall_time(gravity: f64) -> f64 {
    PI / (8.0 * gravity).sqrt()
}

impl Sample {
    /// The fluid's mass within this radius, over its whole mass.
    pub fn enclosed_mass(&self) -> f64 {
        self.own_gamma.abs() * self.eta * self.eta
    }

    /// The speed of a circular orbit at this radius, over √(Gm/a).
    pub fn circular_speed(&self) -> f64 {
        (self.gamma.abs() * self.eta).sqrt()
    }

    /// The same speed if only the background pulled. The squares of the shares add up.
    pub fn background_speed(&self) -> f64 {
        (self.background_gamma.abs() * self.eta).sqrt()
    }

    /// The same if only the fluid did.
    pub(crate) fn own_speed(&self) -> f64 {
        (self.own_gamma.abs() * self.eta).sqrt()
    }
}

impl Equilibrium {
    /// The central density over the density at the wall. It is infinite if the latter underflows.
    pub fn contrast(&self) -> f64 {
        self.centre.xi / self.wall.xi
    }

    /// a√(4πGρ(0)/RT), which the literature on Bonnor–Ebert spheres calls ξ_max.
    pub fn emden_radius(&self) -> f64 {
        (3.0 * self.profile.n * self.centre.xi).sqrt()
    }

    /// With the density of the fluid and of any background. In a cusp there is none.
    pub(crate) fn central_free_fall_time(&self) -> Option<f64> {
        let added = self
            .profile
            .background
            .map_or(0.0, |own| own.mean_density(0.0));
        let time = free_fall_time(self.profile.n) / (self.centre.xi + added).sqrt();
        time.is_normal().then_some(time)
    }

    /// For the Fermi gas, the radius inside which ψ > 0.
    pub(crate) fn degenerate_radius(&self) -> Option<f64> {
        /// The y at which ψ = 0: F_½(0) = (1 − 1/√2) ζ(3/2).
        const DEGENERATE: f64 = 0.765_147_024_625_408;
        let fluid = Some(self.profile.fluid()).filter(|fluid| fluid.model().is_degenerate())?;
        // The logarithm stays finite in the vacuum around a cold star.
        let least = self.profile.zones[0]
            .branch
            .above_datum(fluid.log_density(DEGENERATE / fluid.beta));
        let excess = |eta| self.profile.local(0, eta).point.log_density - least;
        match [0.0, 1.0].map(|x| Known {
            x,
            value: excess(x),
        }) {
            [centre, _] if centre.value <= 0.0 => Some(0.0),
            [_, wall] if wall.value >= 0.0 => Some(1.0),
            [centre, wall] => find_root(|eta| Ok::<_, ()>(excess(eta)), centre, wall, 0.0).ok(),
        }
    }

    /// The peak of its rotation curve, over √(Gm/a).
    pub(crate) fn greatest_circular_speed(&self) -> f64 {
        /// Each leaves two thirds of the interval. The peak is flat, so that gives it to nine digits.
        const NARROWINGS: usize = 26;

        let speed = |eta: f64| self.at(eta).circular_speed();
        let zones = 0..self.profile.zones.len();
        let knots = zones.flat_map(|zone| self.profile.interpolant.knots(zone));
        let radii: Vec<f64> = [0.0].into_iter().chain(knots).chain([1.0]).collect();
        let speeds: Vec<f64> = radii.iter().map(|&eta| speed(eta)).collect();
        let is_peak = |&k: &usize| speeds[k] >= speeds[k - 1] && speeds[k] >= speeds[k + 1];
        let narrowed = |k: usize| {
            let [mut inner, mut outer] = [radii[k - 1], radii[k + 1]];
            for _ in 0..NARROWINGS {
                let third = (outer - inner) / 3.0;
                match speed(inner + third) < speed(outer - third) {
                    true => inner += third,
                    false => outer -= third,
                }
            }
            speed(0.5 * (inner + outer)).max(speeds[k])
        };
        (1..radii.len() - 1)
            .filter(is_peak)
            .map(narrowed)
            .fold((1.0 - self.wall.background_gamma).sqrt(), f64::max)
    }

    /// The density integrated along the whole line that passes the centre at a distance η, over ρ̄a.
    /// It is computed from this profile at each call.
    pub fn column_density(&self, eta: f64) -> f64 {
        /// Finer than this, the rounding of the radii near the wall would show.
        const FINEST: f64 = 1e-12;
        /// A panel's value is about 250 times better than what halving it changed.
        const CHANGE_PER_ERROR: f64 = 10.0;
        /// Towards the densest point of a zone, each interval is this much shorter than the last.
        const SHRINKING: f64 = 8.0;
        /// That reaches a core of 1e-36 of the radius.
        const MOST_INTERVALS: usize = 40;

        let offset = if eta > 0.0 { eta.min(1.0) } else { 0.0 };
        let tolerance = CHANGE_PER_ERROR * self.profile_error().max(FINEST);
        // A depth is counted along the line from its nearest point to the centre, so the density
        // only falls with depth.
        let depth = |eta: f64| ((eta - offset).max(0.0) * (eta + offset)).sqrt();
        let mut half = 0.0;
        for (index, zone) in self.profile.zones.iter().enumerate() {
            let density = |depth: f64| {
                let eta = (offset * offset + depth * depth).sqrt();
                self.profile.local(index, eta).point.rates.xi
            };
            let (first, densest) = (depth(zone.from), density(depth(zone.from)));
            let mut ends = vec![depth(zone.to)];
            // The sum is at least this, which makes the tolerance a relative one.
            let mut least = half;
            while let Some(&end) = ends.last().filter(|&&end| end > first) {
                least = (density(end) * (end - first)).max(least);
                let is_last = density(end) >= 0.5 * densest || ends.len() == MOST_INTERVALS;
                ends.push(if is_last {
                    first
                } else {
                    first + (end - first) / SHRINKING
                });
            }
            let part = |pair: &[f64]| integrate(density, pair[1], pair[0], tolerance * least).value;
            half += ends.windows(2).map(part).sum::<f64>();
        }
        2.0 * half
    }
}
