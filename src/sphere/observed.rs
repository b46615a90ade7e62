//! What an observer measures of an equilibrium.

use super::equilibrium::Equilibrium;
use super::profile::{Profile, Sample};
use crate::numerics::gauss::EIGHT;

impl Sample {
    /// The mass within this radius, over the whole mass.
    pub fn enclosed_mass(&self) -> f64 {
        self.gamma.abs() * self.eta * self.eta
    }

    /// The speed of a circular orbit at this radius, over √(Gm/a).
    pub fn circular_speed(&self) -> f64 {
        (self.gamma.abs() * self.eta).sqrt()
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

    /// The density integrated along the whole line that passes the centre at a distance η, over ρ̄a.
    /// It is computed from this profile at each call.
    pub fn column_density(&self, eta: f64) -> f64 {
        /// Finer than this, the rounding of the radii near the wall would show.
        const FINEST: f64 = 1e-12;
        let mut line = LineOfSight {
            profile: &self.profile,
            offset: if eta > 0.0 { eta.min(1.0) } else { 0.0 },
            tolerance: self.profile_error().max(FINEST),
            sum: 0.0,
        };
        (0..self.profile.zones.len()).for_each(|zone| line.cross(zone));
        2.0 * line.sum
    }
}

/// Half of a line through the sphere. A *depth* is counted along it from its nearest point to the
/// centre, so the density only falls with depth.
struct LineOfSight<'a> {
    profile: &'a Profile,
    /// From the centre.
    offset: f64,
    tolerance: f64,
    sum: f64,
}

impl LineOfSight<'_> {
    fn density(&self, zone: usize, depth: f64) -> f64 {
        let eta = (self.offset * self.offset + depth * depth).sqrt();
        self.profile.local(zone, eta).point.rates.xi
    }

    fn integral(&self, zone: usize, from: f64, to: f64) -> f64 {
        let nodes = EIGHT.over(from, to);
        nodes
            .map(|(depth, weight)| weight * self.density(zone, depth))
            .sum()
    }

    /// Adds a zone's part, from the inside out. An interval is halved until halving changes nothing.
    fn cross(&mut self, zone: usize) {
        /// Over a greater fall in density, a narrow core could hide between the Gauss points.
        const MOST_FALL: f64 = 20.0;
        /// A profile over thirty decades takes about a hundred.
        const MAX_HALVINGS: usize = 1000;

        let own = self.profile.zones[zone];
        let depth = |eta: f64| ((eta - self.offset).max(0.0) * (eta + self.offset)).sqrt();
        let [from, to] = [own.from, own.to].map(depth);
        let mut waiting = vec![(from, to, self.integral(zone, from, to))];
        let mut halvings = 0;
        while let Some((from, to, whole)) = waiting.pop() {
            let middle = 0.5 * (from + to);
            let halves =
                [(middle, to), (from, middle)].map(|(a, b)| (a, b, self.integral(zone, a, b)));
            let finer = halves[0].2 + halves[1].2;
            let [densest, thinnest] = [from, to].map(|depth| self.density(zone, depth));
            let allowed = self.tolerance * (self.sum + finer);
            let is_negligible = densest * (to - from) <= allowed;
            let is_resolved = densest <= MOST_FALL * thinnest && (finer - whole).abs() <= allowed;
            if is_negligible || is_resolved || halvings == MAX_HALVINGS {
                self.sum += finer;
            } else {
                halvings += 1;
                waiting.extend(halves);
            }
        }
    }
}
