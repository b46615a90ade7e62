//! How a sphere is cut into the parts that each get a mesh, and the first mesh of each.
//!
//! A part is usually a phase. But near the critical point ξ goes as the cube root of the distance from
//! the radius at which the fluid is softest. That radius is then the edge of two parts, like a liquid's
//! surface, and each part's coordinate is crowded towards it so that ξ is smooth in it.

use std::iter::successors;

use crate::fluid::{AboveDatum, Branch, Point};
use crate::numerics::mesh::Mesh;
use crate::numerics::roots::{Known, find_root};
use crate::numerics::zones::Spread;
use crate::search::family::Family;
use crate::sphere::background::Background;
use crate::sphere::medium::background_at;
use crate::sphere::profile::{Local, Profile, Zone};

/// Where dp/dξ is less than this, the cusp is too sharp for an even coordinate. For van der Waals that
/// is within about 0.5 % of Tc.
const SOFT: f64 = 0.02;

#[derive(Clone)]
pub struct Setting {
    pub n: f64,
    pub background: Option<Background>,
    /// One for each part.
    pub branches: Vec<Branch>,
    /// The state at which two parts meet, on each one's branch.
    pub meeting: Option<[AboveDatum; 2]>,
    pub is_crowded: bool,
}

/// dp/dξ.
fn stiffness(branch: &Branch, u: AboveDatum) -> f64 {
    let rates = branch.rates(u);
    rates.phi_rate / rates.log_slope
}

fn is_soft(branch: &Branch, u: AboveDatum) -> bool {
    stiffness(branch, u) < SOFT
}

/// The critical density, if a single phase can have it and is soft there.
pub fn soft_state(family: &Family) -> Option<AboveDatum> {
    let core = &family.core;
    let critical = core
        .fluid
        .critical_point()
        .filter(|_| core.saturated.is_none())?;
    let u = core.above_datum(core.fluid.log_density(critical.xi));
    (core.holds(u) && is_soft(core, u)).then_some(u)
}

impl Setting {
    /// With a part for each phase.
    pub fn of_phases(n: f64, family: &Family) -> Self {
        let saturated = family.shell.and_then(|shell| shell.saturated);
        Self {
            n,
            background: background_at(family.background.as_ref(), n),
            branches: family.branches(),
            meeting: family.core.saturated.zip(saturated).map(<[_; 2]>::from),
            is_crowded: false,
        }
    }

    /// The same, unless the guess has a cusp.
    pub fn around_cusp(n: f64, family: &Family, guess: &Profile) -> Self {
        let phases = Self::of_phases(n, family);
        if let Some([liquid, _]) = phases.meeting {
            return Self {
                is_crowded: is_soft(&family.core, liquid),
                ..phases
            };
        }
        let state = |eta| guess.local(0, eta).point.log_density;
        match soft_state(family).filter(|&u| state(1.0) < u && u < state(0.0)) {
            Some(u) => Self {
                branches: vec![family.core; 2],
                meeting: Some([u; 2]),
                is_crowded: true,
                ..phases
            },
            None => phases,
        }
    }

    pub fn spread(&self, part: usize) -> Spread {
        match (self.is_crowded, part) {
            (false, _) => Spread::Even,
            (true, 0) => Spread::CrowdedAtEnd,
            (true, _) => Spread::CrowdedAtStart,
        }
    }

    /// Whether its two parts are of one phase.
    pub fn cuts_phase(&self) -> bool {
        matches!(self.branches[..], [inner, outer] if inner.phase == outer.phase)
    }

    /// Where its parts lie in a profile.
    pub fn parts_of(&self, profile: &Profile) -> Vec<Zone> {
        let Some([state, _]) = self.meeting.filter(|_| self.cuts_phase()) else {
            return profile.zones.clone();
        };
        let above = |eta| profile.local(0, eta).point.log_density - state;
        let [centre, wall] = [0.0, 1.0].map(|x| Known { x, value: above(x) });
        let Ok(radius) = find_root(
            |eta| Ok::<_, std::convert::Infallible>(above(eta)),
            centre,
            wall,
            0.0,
        );
        Zone::layout(&self.branches, radius)
    }

    /// The mapped coordinate of a radius within a part.
    pub fn coordinate(&self, part: usize, bounds: &Zone, eta: f64) -> f64 {
        let after = (bounds.to - eta) / (bounds.to - bounds.from);
        self.spread(part).coordinate(bounds.fraction(eta), after)
    }

    /// The state and the fluid's own field in a coarse guess, at a part's mapped coordinate.
    pub fn guessed(&self, guess: &Profile, parts: &[Zone], part: usize, x: f64) -> (Point, f64) {
        /// As a share of the cusp's radius. Within this, the field is as good as linear.
        const NEAR: f64 = 0.02;

        let (bounds, spread) = (&parts[part], self.spread(part));
        let zone = part.min(guess.zones.len() - 1);
        let Local {
            point,
            gamma,
            own_gamma,
        } = guess.local(zone, bounds.radius(spread.share(x)));
        // Beside the cusp the guess's own density is far off, but φ follows from the field.
        let from_field = self
            .meeting
            .zip(spread.way_to_crowd(x))
            .and_then(|(states, way)| {
                let (cusp, branch) = (parts[0].to, &bounds.branch);
                let distance = (bounds.to - bounds.from) * way.powi(3);
                let at_cusp = branch.point(states[part]);
                let fall = -0.5 * self.n * (gamma + guess.local(zone, cusp).gamma) * distance;
                let phi = at_cusp.phi + if part == 0 { fall } else { -fall };
                match distance {
                    0.0 => Some(at_cusp),
                    _ if distance > NEAR * cusp => None,
                    _ => branch.at_phi(phi, point.log_density),
                }
            });
        (from_field.unwrap_or(point), own_gamma)
    }

    /// The pieces of the coarse guess, halved wherever dp/dξ changes fast: ξ(η) is steep there, though
    /// the guess is not.
    pub fn sketch(&self, guess: &Profile, parts: &[Zone], part: usize) -> Mesh {
        const MOST_POINTS: usize = 400;
        const MOST_RATIO: f64 = 1.8;
        /// In x. So near to a cusp, the crowding does what the halving would.
        const NEAR_CUSP: f64 = 0.15;

        let (bounds, spread) = (&parts[part], self.spread(part));
        let zone = part.min(guess.zones.len() - 1);
        let stiffness = |eta: f64| guess.local(zone, eta).point.rates.phi_rate;
        let is_clear = |eta: f64| {
            let way = spread.way_to_crowd(self.coordinate(part, bounds, eta));
            way.is_none_or(|way| way > NEAR_CUSP)
        };
        let knots = guess.interpolant.knots(zone).into_iter();
        let inner = knots.filter(|&eta| bounds.from < eta && eta < bounds.to && is_clear(eta));
        let mut ahead = Vec::from_iter([bounds.to].into_iter().chain(inner.rev()));
        let mut points = vec![bounds.from];
        while let Some(&next) = ahead.last() {
            let last = points[points.len() - 1];
            let middle = 0.5 * (last + next);
            let values = [last, middle, next].map(stiffness);
            let uneven = values
                .iter()
                .any(|a| values.iter().any(|b| *a > MOST_RATIO * b));
            let has_room = points.len() + ahead.len() < MOST_POINTS && next - last > 1e-9 * next;
            if uneven && has_room && is_clear(middle) {
                ahead.push(middle);
            } else {
                points.extend(ahead.pop());
            }
        }
        // The guess's last step ends at the wall or the interface, however short that makes it.
        if let [.., before, last, end] = points[..]
            && end - last < last - before
        {
            let index = points.len() - 2;
            points[index] = 0.5 * (before + end);
        }
        let mut points = Vec::from_iter(
            points
                .into_iter()
                .map(|eta| self.coordinate(part, bounds, eta)),
        );
        points.dedup();
        self.resolve_tip(part, &mut points);
        Mesh { points }
    }

    /// Except at Tc itself the cusp's tip is rounded, over a width in x of about √(dp/dξ). A mesh that
    /// steps over the tip has an error of that width⁴, which a finer mesh repeats and so cannot show.
    fn resolve_tip(&self, part: usize, points: &mut Vec<f64>) {
        /// The error from a narrower tip is below the rounding.
        const NARROWEST: f64 = 1e-4;
        /// Of one interval's width to the next's. One interval resolves a power of x over this.
        const RATIO: f64 = 3.0;

        let Some(states) = self.meeting.filter(|_| self.is_crowded) else {
            return;
        };
        let width = stiffness(&self.branches[part], states[part]).sqrt();
        let (tip, beside) = match part {
            0 => (1.0, points[points.len() - 2]),
            _ => (0.0, points[1]),
        };
        let ways = successors(Some((beside - tip) / RATIO), |way| Some(way / RATIO));
        let within = ways.take_while(|way| width > NARROWEST && way.abs() > width);
        points.extend(within.map(|way| tip + way));
        points.sort_by(f64::total_cmp);
    }
}
