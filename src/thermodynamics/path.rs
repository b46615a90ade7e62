//! The cases that one sphere passes through as its temperature or its volume is multiplied by a
//! *factor*.

use std::convert::Infallible;

use crate::error::Error;
use crate::fluid::{COLDEST, Fluid};
use crate::numerics::roots::{Known, find_root};
use crate::search::family::Family;
use crate::sphere::background::{MOST_FALL, RADII};
use crate::sphere::case::{Case, Factors};
use crate::sphere::medium::Medium;
use crate::text::bound::Bound;
use crate::text::choice::names;
use crate::text::number::{brief, rounded};

/// Gravity is far below rounding here, and no product of factors overflows.
const LEAST_N: f64 = 1e-20;
/// Two factors this near, relatively, are one place on a curve.
pub const TOUCHING: f64 = 3e-12;
/// A limit is printed with ten digits, and is accepted as printed.
const SLACK: f64 = 1e-9;

/// What is changed, while the mass and the other of the two stay as they are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Along {
    /// The sphere is heated or cooled.
    #[default]
    Temperature,
    /// The sphere is squeezed or let out.
    Volume,
}

names!(Along, typed as "path" { Temperature: "temperature", Volume: "volume" });

/// The factor at which a path leaves the accepted cases.
#[derive(Clone, Debug)]
pub struct Limit {
    pub factor: f64,
    /// Such as "N = 1000".
    pub cause: String,
}

#[derive(Clone, Copy)]
enum Side {
    Below,
    Above,
}

impl Limit {
    /// For a quantity that is now `ratio` times its bound, and falls as the factor to this power.
    fn new(name: &str, bound: f64, ratio: f64, exponent: f64) -> Option<Self> {
        /// A little inside, so that rounding leaves every case on the path an accepted one.
        const INSIDE: f64 = 1e-14;
        let factor = ratio.powf(exponent.recip());
        (ratio > 0.0 && exponent > 0.0).then(|| Self {
            factor: if factor < 1.0 {
                (factor * (1.0 + INSIDE)).min(1.0)
            } else {
                (factor * (1.0 - INSIDE)).max(1.0)
            },
            cause: format!("{name} = {}", brief(bound, 3)),
        })
    }

    /// There is always one on N.
    fn nearest(limits: impl IntoIterator<Item = Option<Self>>, side: Side) -> Self {
        let limits = limits.into_iter().flatten();
        let by_factor = |a: &Self, b: &Self| a.factor.total_cmp(&b.factor);
        let nearest = match side {
            Side::Below => limits.max_by(by_factor).map(|limit| Self {
                factor: limit.factor.min(1.0),
                ..limit
            }),
            Side::Above => limits.min_by(by_factor).map(|limit| Self {
                factor: limit.factor.max(1.0),
                ..limit
            }),
        };
        nearest.unwrap_or(Self {
            factor: 1.0,
            cause: String::new(),
        })
    }
}

#[derive(Clone, Debug)]
pub struct Path {
    pub case: Case,
    pub along: Along,
    /// The least and the greatest factor that are accepted.
    pub limits: [Limit; 2],
    /// As far as it can be followed. Heating thins a degenerate gas past the least β, and an
    /// insulated sphere's rivals there still count.
    pub reach: Limit,
}

impl Path {
    pub fn check_gravity(case: &Case) -> Result<(), Error> {
        let most = brief(case.fluid.model().most_n(), 4);
        let bound =
            || format!("from {LEAST_N:e} to {most}, for a sphere with a mass to heat or squeeze");
        (case.n >= LEAST_N)
            .then_some(())
            .ok_or_else(|| Error::out_of_range("N", case.n, bound()))
    }

    pub fn new(case: &Case, along: Along) -> Result<Self, Error> {
        Self::check_gravity(case)?;
        let Case { fluid, n, .. } = *case;
        let description = fluid.model().description();
        // N and β go as the factor to the power of minus these.
        let (n_exponent, beta_exponent) = match along {
            Along::Temperature => (1.0, description.size.exponent()),
            Along::Volume => (1.0 / 3.0, 1.0),
        };
        let on_n = |bound: f64| Limit::new("N", bound, n / bound, n_exponent);
        let on_beta = |bound: f64| Limit::new("beta", bound, fluid.beta / bound, beta_exponent);
        let heats = along == Along::Temperature;
        let on_temperature = Limit::new(
            "T/Tc",
            COLDEST,
            COLDEST * fluid.coldness(),
            f64::from(heats),
        );

        let [in_background_below, in_background_above] = limits_of_background(case, along);
        let least = Limit::nearest(
            [
                on_n(fluid.model().most_n()),
                on_beta(description.most_beta),
                on_temperature,
                in_background_below,
            ],
            Side::Below,
        );
        let reach = Limit::nearest(
            [
                on_n(LEAST_N),
                on_beta(fluid.least_beta()).filter(|_| !heats),
                in_background_above,
            ],
            Side::Above,
        );
        let mut path = Self {
            case: *case,
            along,
            limits: [least.clone(), reach.clone()],
            reach,
        };
        // Squeezing stays on one isotherm, which the case has shown to be sound.
        if heats {
            if !fluid.takes_heat() {
                return Err(Error::Input(format!(
                    "this fluid cannot be heated or insulated at t = {}: its c_v must be \
                     positive at every density",
                    brief(fluid.alpha / fluid.beta, 6)
                )));
            }
            let colder = path.grid(least.factor, 1.0).into_iter().rev();
            path.limits[0] = path.last_sound(colder).unwrap_or(least);
            path.reach = path
                .last_sound(path.grid(1.0, path.reach.factor))
                .unwrap_or(path.reach);
        }
        path.limits[1] = Limit::nearest(
            [Some(path.reach.clone()), on_beta(fluid.least_beta())],
            Side::Above,
        );
        Ok(path)
    }

    /// The last of these factors before the first isotherm that cannot be solved, if there is one.
    fn last_sound(&self, factors: impl IntoIterator<Item = f64>) -> Option<Limit> {
        let mut last = 1.0;
        for factor in factors {
            let fluid = self.case_at(factor).fluid;
            let on_heat = || (!fluid.takes_heat()).then(|| "c_v turns negative".into());
            if let Some(fault) = fluid.fault().or_else(on_heat) {
                return Some(Limit {
                    factor: last,
                    cause: format!("the fluid's range ends: beyond it, {fault}"),
                });
            }
            last = factor;
        }
        None
    }

    pub fn factors(&self, factor: f64) -> Factors {
        match self.along {
            Along::Temperature => Factors {
                temperature: factor,
                volume: 1.0,
            },
            Along::Volume => Factors {
                temperature: 1.0,
                volume: factor,
            },
        }
    }

    pub fn case_at(&self, factor: f64) -> Case {
        self.case.changed(self.factors(factor))
    }

    /// A user's factor for this `end` of a range, if it is within the limits.
    pub fn accepted(&self, end: Bound, factor: f64) -> Result<f64, Error> {
        let [least, most] = &self.limits;
        if (least.factor * (1.0 - SLACK)..=most.factor * (1.0 + SLACK)).contains(&factor) {
            return Ok(factor.clamp(least.factor, most.factor));
        }
        // A range can neither start where the path ends, nor end where it starts.
        let written = |side: Bound, limit: &Limit| match side == end {
            true => brief(limit.factor, 10),
            false => side.text(limit.factor),
        };
        let name = if end == Bound::Least { "from" } else { "to" };
        let bound = format!(
            "from {} (where {}) to {} (where {}) times the case's {}",
            written(Bound::Least, least),
            least.cause,
            written(Bound::Most, most),
            most.cause,
            self.along
        );
        Err(Error::out_of_range(name, factor, bound))
    }

    /// The factor of the critical temperature, if the path has one.
    pub fn critical(&self) -> Option<f64> {
        Some(self.case.fluid.coldness())
            .filter(|&factor| self.along == Along::Temperature && factor > 0.0)
    }

    /// The volume at which the mean density lies midway between the phases'. Near Tc and under
    /// faint gravity, two phases exist only close to it.
    pub fn amid_phases(&self) -> Option<f64> {
        let pair = self
            .case
            .fluid
            .phases()
            .saturation
            .filter(|_| self.along == Along::Volume)?;
        Some(2.0 / (pair.gas.xi + pair.liquid.xi))
    }

    /// Round factors between two others, rising, with those at its ends. They are about 25 % apart
    /// in N.
    pub fn grid(&self, from: f64, to: f64) -> Vec<f64> {
        let steps: &[f64] = match self.along {
            Along::Temperature => &[1.0, 1.25, 1.6, 2.0, 2.5, 3.2, 4.0, 5.0, 6.3, 8.0],
            Along::Volume => &[1.0, 2.0, 5.0],
        };
        let decades = from.log10().floor() as i32..=to.log10().floor() as i32;
        let between = decades
            .flat_map(|decade| {
                steps
                    .iter()
                    .map(move |step| rounded(step * 10f64.powi(decade), 3))
            })
            .filter(|&factor| from < factor && factor < to);
        let mut grid: Vec<f64> = [from].into_iter().chain(between).chain([to]).collect();
        grid.dedup();
        grid
    }

    /// A factor of the grid, at least `least`, beyond which there is one equilibrium and no
    /// landmark. Failing that, the path's reach.
    pub fn plain_from(&self, least: f64) -> f64 {
        let most = self.reach.factor;
        let is_far_enough = |&factor: &f64| factor >= least && is_plain(&self.case_at(factor));
        // From the far end, since a formula may condense again when it is hotter.
        let grid = self.grid(1.0, most).into_iter().rev();
        grid.take_while(is_far_enough).last().unwrap_or(most)
    }
}

/// Where a path leaves the accepted backgrounds, below and above the case.
fn limits_of_background(case: &Case, along: Along) -> [Option<Limit>; 2] {
    const FALL: &str = "the rise in the background's potential";
    let Some(own) = case.pulling() else {
        return [None, None];
    };
    // In a sphere with so many times the radius. N falls by that factor, but the wall lies further up the well.
    let fall = |radius: f64| case.n * own.depth(radius) / MOST_FALL;
    if along == Along::Temperature {
        return [Limit::new(FALL, MOST_FALL, fall(1.0), 1.0), None];
    }
    let [above, below] = RADII.map(|bound| {
        Limit::new(
            "the background's radius",
            bound,
            own.radius / bound,
            1.0 / 3.0,
        )
    });
    let widest = own.radius / RADII[0];
    if fall(widest) <= 1.0 {
        return [below, above];
    }
    let excess = |x: f64| Ok::<_, Infallible>(fall(x.exp()) - 1.0);
    let [first, last] = [1.0, widest].map(|radius| Known {
        x: radius.ln(),
        value: fall(radius) - 1.0,
    });
    let Ok(log_radius) = find_root(excess, first, last, 0.0);
    [
        below,
        Limit::new(FALL, MOST_FALL, log_radius.exp(), 1.0 / 3.0),
    ]
}

/// Whether gravity is too weak, and the fluid too hot, for any state but a nearly uniform gas.
fn is_plain(case: &Case) -> bool {
    /// With all the mass in a ball of radius β^(1/3), φ would fall by 1.5 N/β^(1/3). At this share
    /// that cannot even make the centre e times as dense as the wall.
    const WEAK: f64 = 0.5;
    /// Tc/T. The fluid then has half the perfect gas's stiffness or more, at any density.
    const HOT: f64 = 0.5;
    /// Without a size, the gas is perfect up to ξ = 10 or so. A denser centre needs N above 1.
    const FAINT_ALPHA: f64 = 0.01;

    // A background can pack the gas by at most the exponential of its fall. So the sphere is plain if it
    // would be so alone, in that much less room.
    let fall = case.pulling().map_or(0.0, |own| case.n * own.depth(1.0));
    let Case { fluid, n, .. } = &case.changed(Factors {
        temperature: 1.0,
        volume: (-fall).exp().max(LEAST_N),
    });
    let Fluid { alpha, beta, .. } = *fluid;
    if beta == 0.0 {
        return *n <= WEAK && alpha <= FAINT_ALPHA;
    }
    // Without close packing, a formula's y = 1 may be far from where its pressure stiffens.
    let has_no_dense_centre = || {
        let gas = Family::all(Medium::alone(*fluid), &fluid.phases())
            .into_iter()
            .next();
        gas.and_then(|gas| gas.compression_beyond(*n))
            .is_some_and(|most| most.0 < 1.0)
    };
    let has_own_scale = fluid
        .substance
        .formula()
        .is_some_and(|own| !own.has_close_packing());
    *n <= WEAK * beta.min(1.0).cbrt()
        && (!has_own_scale || !fluid.resists_collapse() || has_no_dense_centre())
        && fluid.coldness() <= HOT
        && fluid.phases().saturation.is_none()
}
