//! The three curves on which every equilibrium lies.
//!
//! The state at the centre fixes the whole profile, and with it N. So the equilibria of one kind
//! form a *family* with one parameter, the central compression, and N is a function of that.

use crate::fluid::{AboveDatum, AboveMean, Branch, Fluid, LogDensity, Phases, log_density_from};
use crate::sphere::background::Background;
use crate::sphere::equilibrium::Kind;
use crate::sphere::medium::Medium;

/// Where nothing resists collapse, the curve may spiral for ever. It is followed up to this ξ(0).
pub const DENSEST_CENTRE: f64 = 1e12;

log_density_from! {
    /// The log-density at the centre, less that of a family's base. A tiny N, or a tiny core, so
    /// keeps all its digits.
    Compression
}

impl Compression {
    pub const NONE: Self = Self(0.0);

    pub fn midway_to(self, other: Self) -> Self {
        Self(0.5 * (self.0 + other.0))
    }
}

/// A wall that stands where the pressure has fallen to a given one. See [`super::free_wall`].
#[derive(Clone, Copy, Debug)]
pub struct FreeWall {
    /// At the family's mean density, unless it is far thinner than any accepted case.
    pub state: AboveMean,
    /// A cold liquid is so stiff that its state would not show this.
    pub is_below_saturation: bool,
    /// Of a mass at the family's mean density, over its volume in the fluid that was given.
    volume: f64,
    /// The cube root of that.
    radius: f64,
}

impl FreeWall {
    pub fn new(state: AboveMean, is_below_saturation: bool, volume: f64) -> Self {
        Self {
            state,
            is_below_saturation,
            volume,
            radius: volume.cbrt(),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Family {
    pub kind: Kind,
    pub core: Branch,
    /// The gas around a liquid core.
    pub shell: Option<Branch>,
    /// The thinnest centre that a member can have: the mean density for a single phase, and the
    /// saturated liquid for two.
    pub base: AboveDatum,
    /// The same, from the other origin.
    pub base_above_mean: AboveMean,
    /// Without one the wall is rigid, and stands where the enclosed density is the mean.
    pub free_wall: Option<FreeWall>,
    /// As its [`Medium`] has it.
    pub background: Option<Background>,
}

impl Family {
    pub fn all(Medium { fluid, background }: Medium, phases: &Phases) -> Vec<Self> {
        let gas = Branch::gas(fluid, phases);
        let liquid = Branch::liquid(fluid, phases);
        // A single phase has the mean density somewhere, so its branch must hold that.
        let single = |kind, core: Branch| {
            core.holds(core.mean_density())
                .then(|| Self::single_phase(kind, core, background))
        };
        let two_phase = liquid.map(|core| Self {
            kind: Kind::TwoPhase,
            core,
            shell: Some(gas),
            base: AboveDatum(0.0),
            base_above_mean: fluid.above_mean(core.datum.log_density),
            free_wall: None,
            background,
        });
        [
            single(Kind::Gas, gas),
            liquid.and_then(|core| single(Kind::Liquid, core)),
            two_phase,
        ]
        .into_iter()
        .flatten()
        .collect()
    }

    fn single_phase(kind: Kind, core: Branch, background: Option<Background>) -> Self {
        Self {
            kind,
            core,
            shell: None,
            base: core.mean_density(),
            base_above_mean: AboveMean(0.0),
            free_wall: None,
            background,
        }
    }

    pub fn fluid(&self) -> Fluid {
        self.core.fluid
    }

    pub fn medium(&self) -> Medium {
        Medium {
            fluid: self.fluid(),
            background: self.background,
        }
    }

    /// The background's density at the centre, which is infinite in a cusp.
    pub fn central_background(&self) -> f64 {
        self.background.map_or(0.0, |own| own.mean_density(0.0))
    }

    pub fn branches(&self) -> Vec<Branch> {
        [self.core].into_iter().chain(self.shell).collect()
    }

    /// The gas family of the same fluid as this two-phase one.
    pub fn without_core(&self) -> Option<Self> {
        self.shell.map(|gas| Self {
            free_wall: self.free_wall,
            ..Self::single_phase(Kind::Gas, gas, self.background)
        })
    }

    /// Whether it is a liquid under less than its vapour pressure.
    pub fn is_stretched_at_free_wall(&self) -> bool {
        self.kind == Kind::Liquid && self.free_wall.is_some_and(|wall| wall.is_below_saturation)
    }

    /// Whether it has a free wall that is far thinner than any accepted case.
    pub fn has_thin_wall(&self) -> bool {
        self.free_wall.is_some_and(|wall| wall.state.0 < 0.0)
    }

    /// Of a mass at this family's mean density, over its volume in the fluid that was given.
    pub fn volume(&self) -> f64 {
        self.free_wall.map_or(1.0, |wall| wall.volume)
    }

    /// A mass's N in the fluid that was given, over its N at this family's mean density.
    pub fn scale_of_n(&self) -> f64 {
        self.free_wall.map_or(1.0, |wall| wall.radius)
    }

    /// A member's centre, on the core's branch.
    pub fn centre(&self, compression: Compression) -> AboveDatum {
        self.base + compression.0
    }

    pub fn has_member(&self, compression: Compression) -> bool {
        compression > Compression::NONE && self.core.holds(self.centre(compression))
    }

    pub fn compression(&self, centre: AboveDatum) -> Compression {
        Compression(centre - self.base)
    }

    pub fn compression_at(&self, centre: LogDensity) -> Compression {
        self.compression(self.core.above_datum(centre))
    }

    /// Where the curve is cut, if nothing resists collapse.
    pub fn cut(&self) -> Option<Compression> {
        let fluid = self.fluid();
        (!fluid.resists_collapse()).then(|| self.compression_at(fluid.log_density(DENSEST_CENTRE)))
    }

    /// Whether it is a gas that cannot hold the mass at this N, even with its centre on the
    /// spinodal.
    ///
    /// Since ξ̄ ≥ 1, φ falls by at least Nη²/2. That bounds the density at each radius, and so the
    /// mass.
    pub fn is_too_light_for(&self, n: f64) -> bool {
        /// Each shell is taken at its inner density, which is so much higher in u than its outer.
        const FALL: f64 = 0.2;
        const MAX_SHELLS: usize = 24;
        /// Keeps the end of the family well clear of this N.
        const MOST_MASS: f64 = 0.99;

        if self.kind != Kind::Gas || self.core.saturated.is_none() || self.free_wall.is_some() {
            return false;
        }
        let centre = self.core.point(self.core.highest);
        let mut inner = centre;
        let mut mass = 0.0;
        let mut volume = 0.0;
        for _ in 0..MAX_SHELLS {
            let outer = self.core.point(inner.log_density - FALL);
            let within = (2.0 * (centre.phi - outer.phi) / n)
                .clamp(0.0, 1.0)
                .powf(1.5);
            mass += inner.rates.xi * (within - volume);
            volume = within;
            if mass > MOST_MASS || mass + outer.rates.xi * (1.0 - volume) <= MOST_MASS {
                return mass <= MOST_MASS;
            }
            inner = outer;
        }
        false
    }

    /// A compression beyond which every member has more than this N. `None` if the branch ends
    /// before it, or nothing resists collapse.
    ///
    /// φ falls by N∫|γ|dη from centre to wall. The field is strongest with all the mass in a ball
    /// at the greatest density, of radius b, for which the integral is 3/(2b) − 1. The wall's φ is
    /// at most the base's. So a member with this N has φ(0) ≤ φ(base) + N(3/(2b) − 1).
    /// Without close packing, that bounds the greatest density in turn, and the argument is
    /// repeated. A sphere inside a free wall is smaller than at the mean density, so its φ falls by less.
    /// A background adds its own fall.
    pub fn compression_beyond(&self, n: f64) -> Option<Compression> {
        /// Keeps the last member clear of the N that is sought, so that it is no close call.
        const MARGIN: f64 = 1.05;
        /// A smaller fall would be lost in the rounding of φ.
        const LEAST_N: f64 = 1e-3;
        /// Each halves the distance of the log-density from its limit. One of 1 is near enough.
        const MAX_ROUNDS: usize = 9;

        let n = n / self.scale_of_n();
        let base = self.core.point(self.base);
        let added = self
            .background
            .map_or(0.0, |own| own.fall_to(3.0 * MARGIN * n));
        let beyond = |greatest_density: f64, n: f64, hint: AboveDatum| {
            let greatest_fall = MARGIN * n * (1.5 * greatest_density.cbrt() - 1.0);
            self.core.at_phi(base.phi + greatest_fall + added, hint)
        };
        let fluid = self.fluid();
        let densest = match fluid.greatest_density() {
            Some(density) => beyond(density, n.max(LEAST_N), self.base + 1.0)?,
            None if fluid.resists_collapse() => {
                let mut densest = self.core.point(self.core.highest);
                let mut gain = densest.log_density - self.base;
                for _ in 0..MAX_ROUNDS {
                    let before = densest.log_density;
                    let n = n.max(LEAST_N / densest.rates.xi.cbrt());
                    densest = beyond(densest.rates.xi, n, before - 0.5 * gain)?;
                    gain = before - densest.log_density;
                }
                densest
            }
            None => return None,
        };
        Some(self.compression(densest.log_density))
    }
}
