//! `p-shooting`: the [equation for the density](crate::search::integration), integrated from the
//! centre, with Newton's method on the central density until the member's N is the case's.

use std::sync::Arc;

use super::error_estimate::{ROUNDING_IN_N, rounding_in_shell};
use super::observer::{Silent, Work};
use super::refine::{Aim, Attempt, Method};
use super::shooting::{MAX_ITERATIONS, is_settled, rough_tolerance};
use crate::error::Failure;
use crate::search::family::Compression;
use crate::search::member::Member;
use crate::search::root_bracket::RootBracket;
use crate::search::survey::THOROUGH;
use crate::search::trajectory::Trajectory;
use crate::sphere::profile::Profile;

/// The square of a relative step, over the tolerance, whose error is less than the integration's.
const NEGLIGIBLE_SQUARE: f64 = 10.0;
/// The tolerance of a second approach, over the last integration's. Its N is then off by about that
/// last tolerance, since the error of a whole integration is far less than it allows in a step.
const CLOSE_APPROACH: f64 = 100.0;

pub struct DensityShooting {
    root: RootBracket,
    /// The best so far. It is one step of Newton's method past the last integration's.
    compression: Compression,
}

/// A trajectory with the case's N, as nearly as its tolerance allows.
struct Settled {
    trajectory: Trajectory,
    /// dN/dφ(0).
    slope: f64,
}

impl DensityShooting {
    pub fn new(root: RootBracket) -> Self {
        Self {
            root,
            compression: root.guess,
        }
    }

    fn residual(&self, member: &Member) -> f64 {
        (member.n / self.root.n - 1.0).abs()
    }

    /// Steps of Newton's method that will not be the last, and so need no solution between the
    /// integrator's steps. Their signs are not sure enough to narrow the bracket. It gives the last
    /// member, if they came near.
    fn approach(&mut self, rough: f64, work: &mut Work) -> Result<Option<Member>, Failure> {
        /// The survey's guess is seldom so far off as to need a second.
        const MAX_STEPS: usize = 3;
        /// Relatively. It leaves about its square.
        const LAST_STEP: f64 = 3e-3;

        let rough = rough.max(THOROUGH);
        for _ in 0..MAX_STEPS {
            let member = self.root.family.member(self.compression, rough)?;
            work.integrated(member.evaluations, self.residual(&member), rough)?;
            let Compression(current) = self.compression;
            let next =
                self.root
                    .bracket()
                    .newton_step(current, member.n - self.root.n, member.rate);
            self.compression = Compression(next.unwrap_or(current));
            if (self.compression.0 - current).abs() <= LAST_STEP * current.min(1.0) {
                return Ok(next.map(|_| member));
            }
        }
        Ok(None)
    }

    fn settle(&mut self, aim: Aim, work: &mut Work) -> Result<Settled, Failure> {
        let keeps_centre = self.root.keeps_centre;
        let rough = rough_tolerance(&self.root);
        if !keeps_centre && aim.from_afar && aim.tolerance < rough {
            self.approach(rough, work)?;
            // Around a small dense core, a trajectory can be moved only a little way to its neighbour.
            if self.root.family.is_very_dense(self.compression) {
                self.approach(rough.min(CLOSE_APPROACH * aim.tolerance), work)?;
            }
        }
        let mut bracket = self.root.bracket();
        let mut previous = f64::INFINITY;
        for _ in 0..MAX_ITERATIONS {
            let (member, trajectory) = self.root.family.trace(self.compression, aim.tolerance)?;
            let residual = self.residual(&member);
            work.integrated(member.evaluations, residual, aim.tolerance)?;
            let settled = |trajectory| {
                Ok(Settled {
                    trajectory,
                    slope: member.slope,
                })
            };
            if keeps_centre {
                return settled(trajectory);
            }
            let Compression(current) = self.compression;
            let surplus = member.n - self.root.n;
            let improved = bracket.newton_step(current, surplus, member.rate);
            let next = bracket.advance(current, surplus, member.rate);
            if next == current || is_settled(residual, previous, aim.tolerance) {
                self.compression = Compression(improved.unwrap_or(current));
                return settled(trajectory);
            }
            self.compression = Compression(next);
            previous = residual;

            // Where the curve is straight enough, the next member needs no integration.
            let most_square = NEGLIGIBLE_SQUARE * aim.tolerance;
            if improved.is_some()
                && let Some(neighbour) = trajectory.moved_to(self.root.n, &member, most_square)
            {
                return settled(neighbour);
            }
        }
        Err(Failure::no_convergence(format!(
            "the central density did not settle in {MAX_ITERATIONS} integrations"
        )))
    }
}

/// The relative error in N that the rounding of the saturated gas leaves, which no defect shows. The
/// wall moves by the mass that it adds to the shell, over how fast the mean density falls there.
fn rounding_by_shell(profile: &Profile) -> f64 {
    let Some(eta) = profile.interface() else {
        return 0.0;
    };
    let mass_of_core = -profile.sample(eta).own_gamma * eta * eta;
    let in_mass = (1.0 - mass_of_core).abs() * rounding_in_shell(profile);
    (in_mass / (1.5 * (1.0 - profile.wall().xi).abs())).min(1.0)
}

impl Method for DensityShooting {
    fn attempt(&mut self, aim: Aim, work: &mut Work) -> Result<Attempt, Failure> {
        let Settled { trajectory, slope } = self.settle(aim, work)?;
        let keeps_centre = self.root.keeps_centre;
        let n = if keeps_centre {
            trajectory.n()
        } else {
            self.root.n
        };

        let follows_defect = aim.from_afar && !keeps_centre;
        let error_in_n = (trajectory.n() - n).abs() + aim.tolerance.max(ROUNDING_IN_N) * n;
        let own_errors = follows_defect.then(|| trajectory.errors(n, slope));
        let mesh_points = trajectory.steps() + 1;
        let profile = trajectory.into_profile(n);
        Ok(Attempt {
            phi_error: (error_in_n + n * rounding_by_shell(&profile)) / slope.abs(),
            phi_per_mass: 0.0,
            own_errors,
            mesh_points,
            profile: Arc::new(profile),
        })
    }

    /// Tighter where a small error in N makes a large one in ξ(0), as beside a fold.
    fn head_start(&self) -> f64 {
        const USUAL: f64 = 0.04;
        const USUAL_MAGNIFICATION: f64 = 4.0;
        /// Beyond this, the next solution would be no finer.
        const MOST_TIGHTENING: f64 = 1e3;
        /// Errors gather over the hundreds of steps from a very dense centre. On 64 spheres of Fermi
        /// gas, this took the fewest evaluations.
        const TIGHTENING_WHEN_DENSE: f64 = 2.0;

        let RootBracket {
            family,
            guess,
            n,
            slope,
            ..
        } = self.root;
        let centre = family.core.rates(family.centre(guess));
        let magnification = n / slope.abs() * centre.xi_rate / (centre.phi_rate.abs() * centre.xi);
        let least = if family.is_very_dense(guess) {
            TIGHTENING_WHEN_DENSE
        } else {
            1.0
        };
        USUAL / (magnification / USUAL_MAGNIFICATION).clamp(least, MOST_TIGHTENING)
    }

    /// It must answer on the whole range, where a fold at the critical point can leave only two or
    /// three digits.
    fn worst_acceptable(&self) -> f64 {
        1e-2
    }
}

/// A root's compression, from integrations at this tolerance.
pub fn compression_of(root: RootBracket, tolerance: f64) -> Result<Compression, Failure> {
    let mut shooting = DensityShooting::new(root);
    shooting.settle(Aim::first(tolerance), &mut Work::new(&Silent, 1))?;
    Ok(shooting.compression)
}

/// The same to about six digits, or as many more as it takes beside a fold, and a member near it.
pub fn compression_near(root: RootBracket) -> Result<(Compression, Member), Failure> {
    let mut shooting = DensityShooting::new(root);
    let rough = rough_tolerance(&root).max(THOROUGH);
    if let Some(member) = shooting.approach(rough, &mut Work::new(&Silent, 1))? {
        return Ok((shooting.compression, member));
    }
    let compression = compression_of(root, rough)?;
    Ok((compression, root.family.member(compression, rough)?))
}

/// A start for the mesh schemes: good to about four digits, or as many more as it takes to tell it
/// from its neighbour across a fold.
pub fn rough_profile(root: RootBracket, work: &mut Work) -> Result<Profile, Failure> {
    let tolerance = (1e-2 * root.margin).min(1e-4);
    let settled = DensityShooting::new(root).settle(Aim::first(tolerance), work)?;
    Ok(settled.trajectory.into_profile(root.n))
}
