//! The elements on which the linearised equations are solved, and the coordinate within each.
//!
//! Where dφ/du nearly vanishes, at a spinodal or the critical point, ξ and the modes are nearly
//! vertical in η, but smooth in the log-density u. An element there takes its coordinate from u.
//! So does any other, if its profile gives the radius of a density sooner than the reverse.
//! In the inner zone that is the square root of u's fall from the centre, which goes as η.

use std::array::from_fn;
use std::convert::Infallible;

use super::profile::{Place, Profile, Zone};
use crate::fluid::{AboveDatum, LogDensity, Point, Rates};
use crate::numerics::linspace;
use crate::numerics::roots::{Bracket, Known, find_root, newton};

/// The third mode has a wave and a half, which four elements of degree 7 resolve.
const WIDEST: f64 = 0.25;
/// An element's coordinate follows u if dφ/du varies by more than this factor within it.
const MOST_SOFTENING: f64 = 2.5;
/// A smaller fall is too near to the rounding of u to serve as a coordinate.
const LEAST_FALL: f64 = 1e-9;
/// So that no profile can ask for more without end.
const MOST_ELEMENTS: usize = 300;

#[derive(Clone, Copy, Debug)]
pub struct Element {
    pub zone: usize,
    pub from: f64,
    pub to: f64,
    /// The states at `from` and `to`.
    ends: [End; 2],
    /// The log-density at the zone's inner edge.
    densest: AboveDatum,
    /// Whether dφ/du varies much within it.
    is_uneven: bool,
    follows_density: bool,
}

#[derive(Clone, Copy, Debug)]
struct End {
    log_density: AboveDatum,
    phi: f64,
    phi_rate: f64,
}

impl End {
    fn at(profile: &Profile, zone: usize, eta: f64) -> Self {
        let point = profile.local(zone, eta).point;
        Self {
            log_density: point.log_density,
            phi: point.phi,
            phi_rate: point.rates.phi_rate,
        }
    }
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
    fn whole_zone(profile: &Profile, zone: usize) -> Self {
        let Zone { from, to, .. } = profile.zones[zone];
        let ends = [from, to].map(|eta| End::at(profile, zone, eta));
        let whole = Self {
            zone,
            from,
            to,
            ends,
            densest: ends[0].log_density,
            is_uneven: true,
            follows_density: false,
        };
        whole.judged(profile)
    }

    /// Finds out whether it is as uneven as the element that it is a part of, and chooses its
    /// coordinate. A part of an even one is even.
    fn judged(mut self, profile: &Profile) -> Self {
        /// Both ends included. A dip of dφ/du is wider than their spacing.
        const SAMPLES: usize = 7;
        /// Over this fall, the rounding of u is far below the error of any profile.
        const AMPLE_FALL: f64 = 3e-3;
        let branch = &profile.zones[self.zone].branch;
        let [inner, outer] = self.ends;
        let inside = linspace(0.0, self.fall(), SAMPLES)
            .take(SAMPLES - 1)
            .skip(1);
        let mut phi_rates = [outer.phi_rate]
            .into_iter()
            .chain(inside.map(|part| branch.rates(inner.log_density - part).phi_rate));
        let [mut least, mut most] = [inner.phi_rate; 2];
        self.is_uneven = self.is_uneven
            && phi_rates.any(|rate| {
                [least, most] = [least.min(rate), most.max(rate)];
                most > MOST_SOFTENING * least
            });
        let is_placed = || {
            let [place] = self.places_of(profile, [outer.log_density + 0.01 * self.fall()]);
            place.is_some()
        };
        self.follows_density = match self.is_uneven {
            true => self.fall() > LEAST_FALL,
            // A background can turn the fall from a parabola in η into a straight line, on any scale.
            false if self.from == 0.0 && profile.background.is_some() => false,
            false => self.fall() > AMPLE_FALL && is_placed(),
        };
        self
    }

    /// Whether it, and all that lies outside it, has no mass to speak of.
    pub fn is_empty(&self, profile: &Profile) -> bool {
        /// ξ is 4e-44 there. That is rounding even beside the coldest star's heat capacity.
        const EMPTY: LogDensity = LogDensity(-100.0);
        let branch = &profile.zones[self.zone].branch;
        branch.absolute(self.ends[0].log_density) < EMPTY
    }

    /// Of the log-density, from `from` to `to`.
    fn fall(&self) -> f64 {
        self.ends[0].log_density - self.ends[1].log_density
    }

    /// The fall in u is then `fall`·x·(1 − `bend` + `bend`·x).
    fn bend(&self) -> f64 {
        let depth = (self.densest - self.ends[0].log_density).max(0.0);
        match self.zone {
            0 => self.fall() / (depth.sqrt() + (depth + self.fall()).sqrt()).powi(2),
            _ => 0.0,
        }
    }

    /// `each` has places from 0 to 1, rising. Taken together, the work on them can overlap.
    pub fn states_at<const K: usize>(&self, profile: &Profile, each: [f64; K]) -> [LocalState; K] {
        let width = self.to - self.from;
        let pull_at = |gamma: f64| -profile.n * gamma;
        if !self.follows_density {
            return each.map(|x| {
                let eta = self.from + width * x;
                let local = profile.local(self.zone, eta);
                let rates = local.point.rates;
                LocalState {
                    eta,
                    pull: pull_at(local.gamma),
                    log_density: local.point.log_density,
                    rates,
                    stretch: rates.phi_rate / width,
                }
            });
        }
        let branch = &profile.zones[self.zone].branch;
        let (fall, bend) = (self.fall(), self.bend());
        let log_densities =
            each.map(|x| self.ends[0].log_density - fall * x * (1.0 - bend + bend * x));
        let places = self.places_of(profile, log_densities);
        from_fn(|k| {
            let (x, log_density) = (each[k], log_densities[k]);
            let Place { eta, own_gamma } = places[k].unwrap_or_else(|| {
                let eta = self.radius_of(profile, &branch.point(log_density), x);
                let own_gamma = profile.local(self.zone, eta).own_gamma;
                Place { eta, own_gamma }
            });
            let pull = pull_at(own_gamma + profile.background_field(eta));
            // du/dη = −N|γ|/(dφ/du).
            LocalState {
                eta,
                pull,
                log_density,
                rates: branch.rates(log_density),
                stretch: pull / (fall * (1.0 - bend + 2.0 * bend * x)),
            }
        })
    }

    fn places_of<const K: usize>(
        &self,
        profile: &Profile,
        log_densities: [AboveDatum; K],
    ) -> [Option<Place>; K] {
        let mut places = [None; K];
        let interpolant = &profile.interpolant;
        interpolant.find_places(self.zone, &log_densities, &mut places);
        places
    }

    /// Where the profile has this state, which it has at about `x`.
    fn radius_of(&self, profile: &Profile, point: &Point, x: f64) -> f64 {
        /// With a smaller fall in φ, the first node's would be rounding.
        const LEAST_FALL_IN_PHI: f64 = 1e-11;
        let width = self.to - self.from;
        if self.ends[0].phi - self.ends[1].phi <= LEAST_FALL_IN_PHI {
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

    /// `None` if it is as narrow as a radius can be told.
    fn halves(&self, profile: &Profile) -> Option<[Self; 2]> {
        /// In a narrower element, the rounding of η is more than the tolerance.
        const NARROWEST: f64 = 1e-8;
        /// A radius is found only to 1e-8 of its element's width, so a core must not be far smaller.
        const MOST_SCALES: f64 = 1e5;
        let core = || {
            let own = (profile.n * profile.centre().xi).sqrt().recip();
            self.from.max(
                profile
                    .background
                    .map_or(own, |around| own.min(around.radius)),
            )
        };
        let spans_scales = |scale: f64| self.to > MOST_SCALES * scale;
        let middle = if spans_scales(self.from) && spans_scales(core()) {
            (core() * self.to).sqrt()
        } else if self.follows_density {
            self.states_at(profile, [0.5])[0].eta
        } else {
            self.from + 0.5 * (self.to - self.from)
        };
        if (middle - self.from).min(self.to - middle) < NARROWEST * middle {
            return None;
        }
        let shared = End::at(profile, self.zone, middle);
        let inner = Self {
            to: middle,
            ends: [self.ends[0], shared],
            ..*self
        };
        let outer = Self {
            from: middle,
            ends: [shared, self.ends[1]],
            ..*self
        };
        Some([inner, outer].map(|half| Self {
            follows_density: self.follows_density && half.fall() > LEAST_FALL,
            ..half
        }))
    }

    fn is_too_wide(&self, profile: &Profile) -> bool {
        let width = self.to - self.from;
        // A mode that lives in a steep atmosphere keeps within a few N^(−2/3) of the wall.
        let near_wall = 3.0 / profile.pull_at_wall().cbrt().powi(2) + (1.0 - self.to);
        // Further down an atmosphere nothing happens on the scale of one e-fold any more.
        let is_thin = (self.ends[0].phi_rate - 1.0).abs() < 0.01;
        let most_fall = 1.5
            + if is_thin {
                0.5 * (self.densest - self.ends[0].log_density)
            } else {
                0.0
            };
        // Around a small core everything varies as a power of η.
        let spans_scales = self.from > 0.0 && self.to > 3.0 * self.from;
        let hides_background =
            self.from == 0.0 && (profile.background).is_some_and(|own| self.to > own.radius);
        width > WIDEST.min(near_wall) || self.fall() > most_fall || spans_scales || hides_background
    }
}

/// Twice as many, as far as rounding allows. Each keeps its coordinate. Otherwise every halving beside
/// a spinodal would add a new error, which the difference between two meshes would not show.
pub fn halved(profile: &Profile, elements: &[Element]) -> Vec<Element> {
    let mut finer = Vec::with_capacity(2 * elements.len());
    for element in elements {
        match element.halves(profile) {
            Some(halves) => finer.extend(halves),
            None => finer.push(*element),
        }
    }
    finer
}

/// From the centre outwards.
pub fn first_mesh(profile: &Profile) -> Vec<Element> {
    let mut elements = Vec::new();
    for zone in 0..profile.zones.len() {
        let mut waiting = vec![Element::whole_zone(profile, zone)];
        while let Some(element) = waiting.pop() {
            let has_room = elements.len() + waiting.len() < MOST_ELEMENTS;
            let is_split = has_room && element.is_too_wide(profile);
            match is_split.then(|| element.halves(profile)).flatten() {
                Some([inner, outer]) => {
                    waiting.extend([outer, inner].map(|half| half.judged(profile)))
                }
                None => elements.push(element),
            }
        }
    }
    elements
}
