//! The elements on which the linearised equations are solved, and the coordinate within each.
//!
//! Where dφ/du nearly vanishes, at a spinodal or the critical point, ξ and the modes are nearly
//! vertical in η, but smooth in the log-density u. An element there takes its coordinate from u.
//! In the inner zone that is the square root of u's fall from the centre, which goes as η.

use std::convert::Infallible;

use super::profile::Profile;
use crate::fluid::{AboveDatum, Point, Rates};
use crate::numerics::linspace;
use crate::numerics::roots::{Bracket, Known, find_root, newton};

/// The third mode has a wave and a half, which four elements of degree 7 resolve.
const WIDEST: f64 = 0.25;
/// An element's coordinate follows u if dφ/du varies by more than this factor within it.
const MOST_SOFTENING: f64 = 2.5;
/// So that no profile can ask for more without end.
const MOST_ELEMENTS: usize = 300;

#[derive(Clone, Copy, Debug)]
pub struct Element {
    pub zone: usize,
    pub from: f64,
    pub to: f64,
    /// The log-density at `from`.
    top: AboveDatum,
    /// Its fall to `to`.
    fall: f64,
    follows_density: bool,
    is_flat_in_phi: bool,
    /// The fall in u is then `fall`·x·(1 − `bend` + `bend`·x).
    bend: f64,
}

/// The equilibrium at one point of an element.
pub struct LocalState {
    pub eta: f64,
    /// N|γ|.
    pub pull: f64,
    pub log_density: AboveDatum,
    pub rates: Rates,
    /// With x the element's coordinate: dx/dη, times dφ/du to keep it finite.
    pub stretch: f64,
}

impl Element {
    fn new(profile: &Profile, zone: usize, from: f64, to: f64) -> Self {
        /// A smaller fall is too near to the rounding of u to serve as a coordinate.
        const LEAST_FALL: f64 = 1e-9;
        /// With a smaller fall in φ, the first node's would be rounding.
        const LEAST_FALL_IN_PHI: f64 = 1e-11;
        let branch = &profile.zones[zone].branch;
        let [inner, outer] = [from, to].map(|eta| profile.local(zone, eta).point);
        let top = inner.log_density;
        let fall = top - outer.log_density;
        let phi_rates: Vec<f64> = linspace(0.0, fall, 7)
            .map(|part| branch.rates(top - part).phi_rate)
            .collect();
        let least = phi_rates.iter().copied().fold(f64::INFINITY, f64::min);
        let is_uneven = phi_rates.iter().any(|&rate| rate > MOST_SOFTENING * least);
        let depth = (profile
            .local(zone, profile.zones[zone].from)
            .point
            .log_density
            - top)
            .max(0.0);
        let bend = fall / (depth.sqrt() + (depth + fall).sqrt()).powi(2);
        Self {
            bend: if zone == 0 { bend } else { 0.0 },
            zone,
            from,
            to,
            top,
            fall,
            follows_density: is_uneven && fall > LEAST_FALL,
            is_flat_in_phi: inner.phi - outer.phi <= LEAST_FALL_IN_PHI,
        }
    }

    /// `x` runs from 0 to 1.
    pub fn state_at(&self, profile: &Profile, x: f64) -> LocalState {
        let width = self.to - self.from;
        let pull_at = |gamma: f64| -profile.n * gamma;
        if !self.follows_density {
            let eta = self.from + width * x;
            let local = profile.local(self.zone, eta);
            let rates = local.point.rates;
            return LocalState {
                eta,
                pull: pull_at(local.gamma),
                log_density: local.point.log_density,
                rates,
                stretch: rates.phi_rate / width,
            };
        }
        let fall_here = self.fall * x * (1.0 - self.bend + self.bend * x);
        let fall_rate = self.fall * (1.0 - self.bend + 2.0 * self.bend * x);
        let point = profile.zones[self.zone].branch.point(self.top - fall_here);
        let eta = self.radius_of(profile, &point, x);
        let pull = pull_at(profile.local(self.zone, eta).gamma);
        // du/dη = −N|γ|/(dφ/du).
        LocalState {
            eta,
            pull,
            log_density: point.log_density,
            rates: point.rates,
            stretch: pull / fall_rate,
        }
    }

    /// Where the profile has this state, which it has at about `x`.
    fn radius_of(&self, profile: &Profile, point: &Point, x: f64) -> f64 {
        let width = self.to - self.from;
        if self.is_flat_in_phi {
            let excess =
                |eta: f64| profile.local(self.zone, eta).point.log_density - point.log_density;
            let [inner, outer] = [self.from, self.to].map(|x| Known {
                x,
                value: excess(x),
            });
            let Ok(eta) = find_root(|eta| Ok::<_, Infallible>(excess(eta)), inner, outer, 0.0);
            return eta;
        }
        // φ is smooth where the density is vertical.
        let mismatch = |eta: f64| {
            let local = profile.local(self.zone, eta);
            (point.phi - local.point.phi, -profile.n * local.gamma)
        };
        let bracket = Bracket::rising(self.from, self.to);
        newton(mismatch, bracket, self.from + width * x, 1e-8 * width)
    }

    /// Itself, if it is as narrow as a radius can be told.
    fn halves(&self, profile: &Profile) -> Vec<Self> {
        /// In a narrower element, the rounding of η is more than the tolerance.
        const NARROWEST: f64 = 1e-8;
        /// A radius is found only to 1e-8 of its element's width, so a core must not be far smaller.
        const MOST_SCALES: f64 = 1e5;
        let scale = self
            .from
            .max((profile.n * profile.centre().xi).sqrt().recip());
        let middle = match self.to > MOST_SCALES * scale {
            true => (scale * self.to).sqrt(),
            false => self.state_at(profile, 0.5).eta,
        };
        if (middle - self.from).min(self.to - middle) < NARROWEST * middle {
            return vec![*self];
        }
        vec![
            Self::new(profile, self.zone, self.from, middle),
            Self::new(profile, self.zone, middle, self.to),
        ]
    }

    fn is_too_wide(&self, profile: &Profile, densest: AboveDatum) -> bool {
        let width = self.to - self.from;
        // A mode that lives in a steep atmosphere keeps within a few N^(−2/3) of the wall.
        let near_wall = 3.0 / profile.n.cbrt().powi(2) + (1.0 - self.to);
        // Further down an atmosphere nothing happens on the scale of one e-fold any more.
        let is_thin = (profile.zones[self.zone].branch.rates(self.top).phi_rate - 1.0).abs() < 0.01;
        let most_fall = 1.5
            + if is_thin {
                0.5 * (densest - self.top)
            } else {
                0.0
            };
        // Around a small core everything varies as a power of η.
        let spans_scales = self.from > 0.0 && self.to > 3.0 * self.from;
        width > WIDEST.min(near_wall) || self.fall > most_fall || spans_scales
    }
}

/// Twice as many, as far as rounding allows.
pub fn halved(profile: &Profile, elements: &[Element]) -> Vec<Element> {
    elements
        .iter()
        .flat_map(|element| element.halves(profile))
        .collect()
}

/// From the centre outwards.
pub fn first_mesh(profile: &Profile) -> Vec<Element> {
    let mut elements = Vec::new();
    for (index, zone) in profile.zones.iter().enumerate() {
        let whole = Element::new(profile, index, zone.from, zone.to);
        let mut waiting = vec![whole];
        while let Some(element) = waiting.pop() {
            let has_room = elements.len() + waiting.len() < MOST_ELEMENTS;
            let is_split = has_room && element.is_too_wide(profile, whole.top);
            match if is_split {
                element.halves(profile)
            } else {
                Vec::new()
            }[..]
            {
                [inner, outer] => waiting.extend([outer, inner]),
                _ => elements.push(element),
            }
        }
    }
    elements
}
