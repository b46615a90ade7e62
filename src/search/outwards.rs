//! The one equilibrium with a given centre and a given extent.
//!
//! Outwards from a centre the radius, the mass and the contrast rise, and the pressure falls. So one
//! profile that reaches far enough holds the answer: the wall is put where it has the given value.
//! Here all densities are over the central one.

use std::sync::Arc;

use super::family::{Compression, DENSEST_CENTRE, Family};
use crate::error::Failure;
use crate::fluid::{Fluid, Phase};
use crate::numerics::roots::{Known, find_root};
use crate::sphere::equilibrium::Kind;
use crate::sphere::medium::Medium;
use crate::sphere::profile::Profile;

/// The tightest that an integration can meet.
const TOLERANCE: f64 = 1e-13;
/// The least ln η that is tried. Gravity is far below rounding there.
const INNERMOST: f64 = -120.0;
/// At η = 1 itself a profile has the trial's own mean density, even if the liquid ended first.
const OUTERMOST: f64 = -1e-15;
/// A centre or a wall this near to a spinodal is on it, since the way through SI units rounds both.
const ROUNDING: f64 = 1e-12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    EmdenRadius,
    /// The mean density times the cube of the Emden radius.
    Mass,
    /// At the wall, over ρ(0)RT.
    Pressure,
    Contrast,
    /// The central density over the mean density.
    Volume,
}

/// A sphere with that centre.
#[derive(Clone, Debug)]
pub struct Cutout {
    /// It may go on beyond the wall.
    pub profile: Arc<Profile>,
    pub kind: Kind,
    pub emden_radius: f64,
    pub mean_density: f64,
    pub wall_density: f64,
    pub wall_pressure: f64,
}

impl Cutout {
    pub fn n(&self) -> f64 {
        self.mean_density * self.emden_radius.powi(2) / 3.0
    }

    fn value(&self, extent: Extent) -> f64 {
        match extent {
            Extent::EmdenRadius => self.emden_radius,
            Extent::Mass => self.mean_density * self.emden_radius.powi(3),
            Extent::Pressure => self.wall_pressure,
            Extent::Volume => self.mean_density.recip(),
            Extent::Contrast => self.wall_density.max(f64::MIN_POSITIVE).recip(),
        }
    }
}

/// Why there is no such sphere.
#[derive(Debug)]
pub enum Refusal {
    /// The densities of the gas's spinodal and, if it has one, the liquid's.
    BetweenSpinodals(f64, Option<f64>),
    /// The extent's value at the centre, which it must be past.
    TooSmall(f64),
    /// The furthest value that an accepted case reaches, and what ends it.
    TooLarge(f64, &'static str),
    /// The contrasts on the two sides of the liquid's surface.
    InJump([f64; 2]),
    Failed(Failure),
}

/// `medium` is at the central density.
pub fn cut_out(medium: Medium, extent: Extent, target: f64) -> Result<Cutout, Refusal> {
    // It rises outwards, from −1 to 1 at most.
    let surplus = |sphere: Cutout| {
        let value = sphere.value(extent);
        let share = (value - target) / (value.abs() + target.abs()).max(f64::MIN_POSITIVE);
        if extent == Extent::Pressure {
            -share
        } else {
            share
        }
    };
    let (kind, volumes, end) = trial_volumes(medium.fluid)?;
    let last = volumes.last().copied();
    for volume in volumes {
        let trial = Trial::new(medium, kind, volume).map_err(Refusal::Failed)?;
        let [inner, outer] = [INNERMOST, OUTERMOST].map(|x| Known {
            x,
            value: surplus(trial.within(x.exp())),
        });
        if inner.value >= 0.0 {
            return Err(Refusal::TooSmall(
                trial.within(INNERMOST.exp()).value(extent),
            ));
        }
        if outer.value < -ROUNDING && Some(volume) != last {
            continue;
        }
        if outer.value <= 0.0 {
            let furthest = trial.accepted_within(OUTERMOST, extent)?;
            return match outer.value < -ROUNDING {
                true => Err(Refusal::TooLarge(furthest.value(extent), end)),
                false => Ok(furthest),
            };
        }
        if let Some(eta) = trial
            .profile
            .interface()
            .filter(|_| extent == Extent::Contrast)
        {
            let sides = [0, 1].map(|zone| volume / trial.profile.sample_in(zone, eta).xi);
            /// A contrast that was computed for one side has the default tolerance of a solution.
            const AT_SURFACE: f64 = 1e-9;
            if sides[0] * (1.0 + AT_SURFACE) < target && target < sides[1] * (1.0 - AT_SURFACE) {
                trial.accepted_within(eta.ln(), extent)?;
                return Err(Refusal::InJump(sides));
            }
        }
        let mismatch = |x: f64| Ok::<_, Refusal>(surplus(trial.within(x.exp())));
        return trial.accepted_within(find_root(mismatch, inner, outer, 0.0)?, extent);
    }
    Err(Refusal::Failed(Failure::no_convergence(
        "no sphere was tried around this centre",
    )))
}

/// The family that this centre belongs to, the ever larger volumes of a unit of mass out to which it
/// is integrated, and what keeps it from a still larger one.
fn trial_volumes(fluid: Fluid) -> Result<(Kind, Vec<f64>, &'static str), Refusal> {
    /// Each trial takes about as long as this much more of one would.
    const GROWTH: f64 = 100.0;
    /// Most spheres that people state have a mean density above this share of the central one.
    const FIRST_VOLUME: f64 = 10.0;
    /// A stretched liquid's mean density is further above its spinodal than this share of its centre is.
    const NEAR_SPINODAL: f64 = 1e-6;
    /// Near Tc it moves the two spinodals by about this much over the gap between them.
    const ROUNDING_IN_TEMPERATURE: f64 = 1e-14;

    let phases = fluid.phases();
    let densest_gas = phases.gas_spinodal.map_or(f64::INFINITY, |state| state.xi);
    let thinnest_liquid = phases.liquid_spinodal.map(|state| state.xi);
    let gap = thinnest_liquid.map_or(1.0, |liquid| liquid - densest_gas);
    let (kind, first) = match phases.saturation.zip(thinnest_liquid) {
        _ if densest_gas > 1.0 - ROUNDING.max(ROUNDING_IN_TEMPERATURE / gap) => {
            (Kind::Gas, FIRST_VOLUME)
        }
        Some((pair, _)) if pair.liquid.xi < 1.0 => (Kind::TwoPhase, FIRST_VOLUME / pair.liquid.xi),
        Some((_, spinodal)) if spinodal < 1.0 => {
            let volume = (spinodal + NEAR_SPINODAL * (1.0 - spinodal)).recip();
            return Ok((
                Kind::Liquid,
                vec![volume],
                "the stretched liquid reaches its spinodal",
            ));
        }
        _ => return Err(Refusal::BetweenSpinodals(densest_gas, thinnest_liquid)),
    };
    let (last, end) = match fluid.beta / fluid.least_beta() {
        most if fluid.resists_collapse() || (most > 0.0 && most < DENSEST_CENTRE) => {
            (most, "the mean density is so low that beta is out of range")
        }
        _ => (
            DENSEST_CENTRE,
            "the centre is 1e12 times as dense as the mean",
        ),
    };
    let growing = std::iter::successors(Some(first), |volume| Some(volume * GROWTH));
    let volumes = growing.take_while(|&volume| volume < last).chain([last]);
    Ok((kind, volumes.collect(), end))
}

/// The profile from the centre out to where the mean density is 1/`volume`.
struct Trial {
    profile: Arc<Profile>,
    volume: f64,
}

impl Trial {
    fn new(central: Medium, kind: Kind, volume: f64) -> Result<Self, Failure> {
        let medium = central.changed(1.0, volume);
        let fluid = medium.fluid;
        let family = Family::all(medium, &fluid.phases())
            .into_iter()
            .find(|family| family.kind == kind);
        let family = family.ok_or_else(|| {
            Failure::no_convergence("the centre is within rounding of a spinodal")
        })?;
        let densest = family.compression(family.core.highest);
        let centre = family.compression_at(fluid.log_density(volume));
        let (member, trajectory) = family.trace(Compression(centre.0.min(densest.0)), TOLERANCE)?;
        Ok(Self {
            profile: trajectory.into_profile(member.n).into(),
            volume,
        })
    }

    /// The sphere out to ln η = `x`, unless its gravity is too strong.
    fn accepted_within(&self, x: f64, extent: Extent) -> Result<Cutout, Refusal> {
        let sphere = self.within(x.exp());
        let most_n = self.profile.fluid().model().most_n();
        if sphere.n() <= most_n {
            return Ok(sphere);
        }
        let excess = |x: f64| self.within(x.exp()).n() / most_n - 1.0;
        let [inner, outer] = [INNERMOST, x].map(|x| Known {
            x,
            value: excess(x),
        });
        let limit = find_root(|x| Ok::<_, Refusal>(excess(x)), inner, outer, 0.0)?;
        let furthest = self.within(limit.exp()).value(extent);
        Err(Refusal::TooLarge(furthest, "N is out of range"))
    }

    fn within(&self, eta: f64) -> Cutout {
        let at = self.profile.sample(eta);
        Cutout {
            profile: self.profile.clone(),
            kind: match (
                self.profile.zones[0].branch.phase,
                self.profile.zone_at(eta),
            ) {
                (Phase::Gas, _) => Kind::Gas,
                (Phase::Liquid, 0) => Kind::Liquid,
                (Phase::Liquid, _) => Kind::TwoPhase,
            },
            emden_radius: eta * (3.0 * self.profile.n * self.volume).sqrt(),
            mean_density: -at.own_gamma / (eta * self.volume),
            wall_density: at.xi / self.volume,
            wall_pressure: at.p / self.volume,
        }
    }
}
