//! The families of a fluid under a given pressure, whose wall is free to move.
//!
//! Outwards from a centre the pressure only falls, so the wall can be put where it has the given
//! value. That makes the mass a function of the centre, just as N is inside a rigid wall, and the same
//! survey finds its folds. A member's `n` stands for its mass: it is the N that this mass would have at
//! the mean density of the fluid that was given, and so goes as the mass to the power 2/3.
//!
//! Each family counts densities from that at its wall. So one survey serves every mass at a given
//! temperature and pressure, and for the perfect gas it serves every temperature and pressure too.

use super::family::{Compression, Family, FreeWall};
use super::integration::AtFreeWall;
use super::member::Member;
use super::memory::Memories;
use super::resolution::CLOSE_CALL;
use super::root_bracket::RootBracket;
use crate::error::{Error, Failure};
use crate::fluid::{AboveDatum, AboveMean, AroundMean, Branch, Phase};
use crate::numerics::roots::{Bracket, MAX_ITERATIONS, newton};
use crate::sphere::equilibrium::Kind;
use crate::sphere::medium::Medium;

/// The sizes of a pressure other than 0. A wall's own underflows below these.
const SIZES: std::ops::RangeInclusive<f64> = 1e-250..=1e250;
/// Without a condensed core, a sphere's mean density is at most about 4 times that at its wall. So
/// with a wall this much thinner than any accepted case, only a sphere with such a core is accepted.
const FAR_TOO_THIN: f64 = 30.0;
/// What the way from a gas's pressure to its state leaves in ln p, relatively.
const ROUNDING_IN_LOG: f64 = 32.0 * f64::EPSILON;

pub struct FreeFamilies {
    /// From the thinnest wall.
    pub all: Vec<Family>,
    /// A wall with this pressure can be denser than any accepted case, and its family is left out.
    pub has_too_dense_wall: bool,
}

impl FreeFamilies {
    /// The pressure is over this fluid's ρ̄RT.
    pub fn under(given: Medium, pressure: f64, memories: &mut Memories) -> Result<Self, Error> {
        if pressure != 0.0 && !SIZES.contains(&pressure.abs()) {
            let (least, most) = SIZES.into_inner();
            let bound = format!("0, or from {least:e} to {most:e} in size");
            return Err(Error::out_of_range("wall pressure", pressure, bound));
        }
        // Molecules without a size can have any density, which is best found from a perfect gas's.
        let (first_volume, pressure) = match given.fluid.beta == 0.0 && pressure > 0.0 {
            true => (pressure.recip(), 1.0),
            false => (1.0, pressure),
        };
        let medium = given.changed(1.0, first_volume);
        let (fluid, phases) = (medium.fluid, memories.of(medium).phases);
        // At saturation itself a liquid core has no gas around it, and belongs to the liquid's family.
        let is_below_saturation = phases.saturation.is_some_and(|pair| {
            let rounding = ROUNDING_IN_LOG * (1.0 + pair.gas.p.ln().abs());
            pressure < pair.gas.p * (1.0 - rounding)
        });
        let most_beta = fluid.model().description().most_beta;
        let most_volume = Some(fluid.beta / fluid.least_beta()).filter(|_| fluid.beta > 0.0);

        let mut found = Self {
            all: Vec::new(),
            has_too_dense_wall: false,
        };
        let gas = Branch::gas(fluid, &phases);
        for branch in [gas].into_iter().chain(Branch::liquid(fluid, &phases)) {
            let is_gas = branch.phase == Phase::Gas;
            let wall = match state_at(&branch, pressure) {
                Ok(wall) if branch.rates(wall).xi * fluid.beta <= most_beta => wall,
                Err(Beyond::ThinEnd) => continue,
                Err(Beyond::DenseEnd) if is_gas && phases.gas_spinodal.is_some() => continue,
                _ => {
                    found.has_too_dense_wall = true;
                    continue;
                }
            };
            let own_volume = branch.rates(wall).xi.recip();
            let thinnest = most_volume.filter(|most| own_volume > FAR_TOO_THIN * most);
            let volume = thinnest.unwrap_or(own_volume);
            let memory = memories.of(medium.changed(1.0, volume));
            let state = thinnest.map_or(AboveMean(0.0), |volume| {
                memory
                    .medium
                    .fluid
                    .above_mean(branch.absolute(wall) + volume.ln())
            });
            let free_wall = FreeWall::new(state, is_below_saturation, first_volume * volume);
            let own = memory.families().into_iter().map(|family| Family {
                free_wall: Some(free_wall),
                ..family
            });
            found.all.extend(own.filter(|family| match family.kind {
                Kind::Gas => is_gas,
                Kind::Liquid => !is_gas,
                Kind::TwoPhase => is_gas && is_below_saturation,
            }));
        }
        Ok(found)
    }
}

/// Which end of a branch a pressure lies beyond.
enum Beyond {
    ThinEnd,
    DenseEnd,
}

fn state_at(branch: &Branch, pressure: f64) -> Result<AboveDatum, Beyond> {
    /// It leaves about its square, even beside a spinodal.
    const LAST_STEP: f64 = 1e-12;

    let [least, most] = [branch.lowest, branch.highest].map(|u| branch.state(&branch.point(u)).p);
    if pressure <= least {
        return Err(Beyond::ThinEnd);
    }
    if pressure >= most {
        return Err(Beyond::DenseEnd);
    }
    let surplus = |u: f64| {
        let at = branch.point(AboveDatum(u));
        match branch.phase {
            Phase::Gas => (
                branch.log_pressure(&at) - pressure.ln(),
                at.rates.phi_rate / at.compressibility,
            ),
            Phase::Liquid => (
                at.p - (pressure - branch.datum.p),
                at.rates.xi * at.rates.phi_rate,
            ),
        }
    };
    let guess = match branch.phase {
        Phase::Gas => pressure.ln(),
        Phase::Liquid => 0.0,
    };
    let bracket = Bracket::rising(branch.lowest.0, branch.highest.0);
    Ok(AboveDatum(newton(surplus, bracket, guess, LAST_STEP)))
}

/// A member of a family under a pressure, as one of a rigid sphere of just its own volume.
#[derive(Clone, Copy, Debug)]
pub struct Settled {
    /// Under the pressure.
    pub compression: Compression,
    pub member: Member,
    pub wall: AtFreeWall,
    /// Over that of the same mass at the mean density of the fluid that was given.
    pub volume: f64,
}

impl Settled {
    /// The member with this very centre.
    pub fn at(family: &Family, compression: Compression, tolerance: f64) -> Result<Self, Failure> {
        let (member, wall) = match family.without_core() {
            // A core of no size leaves the gas with a saturated centre.
            Some(gas) if compression == Compression::NONE => {
                let centre = gas.compression(gas.core.saturated.unwrap_or(gas.base));
                gas.free_member(centre, tolerance)?
            }
            _ => family.free_member(compression, tolerance)?,
        };
        Ok(Self {
            compression,
            member,
            wall,
            volume: family.volume() / (1.0 + wall.mean_excess),
        })
    }

    /// The member with a bracket's mass, by Newton's method on the centre.
    pub fn in_bracket(root: &RootBracket, tolerance: f64) -> Result<Self, Failure> {
        /// The first steps need no more, unless a fold is near.
        const ROUGH: f64 = 1e-8;
        /// The survey's guess is seldom so far off as to need a second.
        const MAX_ROUGH_STEPS: usize = 3;
        /// Each step leaves about its square: the first of these leaves the second, and that rounding.
        const LAST_ROUGH_STEP: f64 = 5e-4;
        const LAST_STEP: f64 = 3e-7;

        if root.keeps_centre {
            return Self::at(&root.family, root.guess, tolerance);
        }
        let mut bracket = root.bracket();
        let mut compression = root.guess;
        let is_far_from_fold = root.margin > CLOSE_CALL;
        // Their signs are not sure enough to narrow the bracket.
        for _ in (0..MAX_ROUGH_STEPS).take_while(|_| is_far_from_fold) {
            let near = Self::at(&root.family, compression, ROUGH.max(tolerance))?;
            let next = bracket.newton_step(compression.0, near.member.n - root.n, near.member.rate);
            compression = next.map_or(compression, Compression);
            if near.distance_to(root.n) <= LAST_ROUGH_STEP {
                break;
            }
        }
        for _ in 0..MAX_ITERATIONS {
            let near = Self::at(&root.family, compression, tolerance)?;
            let surplus = near.member.n - root.n;
            let is_inside =
                (bracket.newton_step(compression.0, surplus, near.member.rate)).is_some();
            let next = Compression(bracket.advance(compression.0, surplus, near.member.rate));
            let is_noise = surplus.abs() <= tolerance * root.n || next == compression;
            if near.distance_to(root.n) <= LAST_STEP || (is_noise && is_inside) {
                return Ok(near.moved_to(root.n, &root.family));
            }
            if is_noise {
                return Ok(near);
            }
            compression = next;
        }
        Err(Failure::no_convergence(format!(
            "the central density did not settle in {MAX_ITERATIONS} integrations"
        )))
    }

    /// Over the mean density of the fluid that was given.
    pub fn central_density(&self, family: &Family) -> f64 {
        family.core.rates(family.centre(self.compression)).xi / family.volume()
    }

    fn step_to(&self, n: f64) -> f64 {
        (n - self.member.n) / self.member.rate
    }

    /// The largest relative change on the way to the member with this mass.
    fn distance_to(&self, n: f64) -> f64 {
        let rate = (self.compression.0.min(1.0).recip())
            .max(self.member.rate.abs() / n)
            .max(self.wall.mean_rate.abs() / (1.0 + self.wall.mean_excess));
        self.step_to(n).abs() * rate
    }

    /// Along the tangent. Around a planet the volume changes so fast that even the rounding of the
    /// centre would show in it.
    fn moved_to(mut self, n: f64, family: &Family) -> Self {
        let step = self.step_to(n);
        self.compression = self.compression + step;
        self.member.n = n;
        self.wall.mean_excess = (self.wall.mean_excess + step * self.wall.mean_rate).max(0.0);
        self.volume = family.volume() / (1.0 + self.wall.mean_excess);
        self
    }

    /// Its own family inside a rigid wall, and its place on that. `given` is the fluid that was put
    /// under the pressure.
    pub fn in_rigid_wall(
        &self,
        family: &Family,
        given: Medium,
    ) -> Result<(Family, Compression), Failure> {
        let medium = given.changed(1.0, self.volume);
        let mut families = Family::all(medium, &medium.fluid.phases()).into_iter();
        let rigid = families
            .find(|own| own.kind == family.kind)
            .ok_or_else(|| {
                Failure::no_convergence("the mean density is within rounding of a spinodal")
            })?;
        if family.kind == Kind::TwoPhase {
            return Ok((rigid, self.compression));
        }
        // A step of Newton's method restores the digits that ξ̄ loses under faint gravity.
        let (around, excess) = (family.fluid(), self.wall.mean_excess);
        let rough = around.above_mean(around.log_density(1.0 + excess));
        let (rates, rough_excess) = AroundMean::new(around).at(rough);
        let AboveMean(mean) = rough + (excess - rough_excess) / rates.xi_rate;
        let Compression(densest) = rigid.compression(rigid.core.highest);
        Ok((rigid, Compression((self.compression.0 - mean).min(densest))))
    }
}
