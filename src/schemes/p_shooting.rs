//! `p-shooting`: the [equation for the density](crate::search::integration), integrated from the
//! centre, with Newton's method on the central density until the member's N is the case's.

use std::sync::Arc;

use super::observer::{Silent, Work};
use super::refine::{Aim, Attempt, Method};
use super::shooting::{MAX_ITERATIONS, is_settled, rough_tolerance};
use crate::error::Failure;
use crate::search::family::Compression;
use crate::search::integration::Member;
use crate::search::root_bracket::RootBracket;
use crate::search::trajectory::Trajectory;
use crate::sphere::profile::Profile;

pub struct DensityShooting {
    root: RootBracket,
    /// The best so far. It is one step of Newton's method past the last integration's.
    compression: Compression,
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
    /// integrator's steps. Their signs are not sure enough to narrow the bracket.
    fn approach(&mut self, aim: Aim, work: &mut Work) -> Result<(), Failure> {
        let rough = aim.from_afar.then(|| rough_tolerance(&self.root));
        for tolerance in rough.into_iter().chain([aim.tolerance]) {
            let member = self.root.family.member(self.compression, tolerance)?;
            work.integrated(member.evaluations, self.residual(&member), tolerance)?;
            let next = self.root.bracket().newton_step(
                self.compression.0,
                member.n - self.root.n,
                member.rate,
            );
            self.compression = next.map_or(self.compression, Compression);
        }
        Ok(())
    }

    fn settle(&mut self, aim: Aim, work: &mut Work) -> Result<(Member, Trajectory), Failure> {
        // On a fold or a spinodal it is that point which is solved for, and N follows.
        let is_on_edge = self.root.edge.is_some();
        if !is_on_edge && aim.tolerance < rough_tolerance(&self.root) {
            self.approach(aim, work)?;
        }
        let mut bracket = self.root.bracket();
        let mut previous = f64::INFINITY;
        for _ in 0..MAX_ITERATIONS {
            let (member, trajectory) = self.root.family.trace(self.compression, aim.tolerance)?;
            let residual = self.residual(&member);
            work.integrated(member.evaluations, residual, aim.tolerance)?;
            if is_on_edge {
                return Ok((member, trajectory));
            }
            let Compression(current) = self.compression;
            let surplus = member.n - self.root.n;
            let improved = bracket.newton_step(current, surplus, member.rate);
            let next = bracket.advance(current, surplus, member.rate);
            if next == current || is_settled(residual, previous, aim.tolerance) {
                self.compression = Compression(improved.unwrap_or(current));
                return Ok((member, trajectory));
            }
            self.compression = Compression(next);
            previous = residual;
        }
        Err(Failure::no_convergence(format!(
            "the central density did not settle in {MAX_ITERATIONS} integrations"
        )))
    }

    /// Settles once, at this tolerance, with no estimate of the error.
    fn settle_quietly(&mut self, tolerance: f64) -> Result<Trajectory, Failure> {
        let aim = Aim {
            tolerance,
            from_afar: true,
        };
        Ok(self.settle(aim, &mut Work::new(&Silent, 1))?.1)
    }
}

impl Method for DensityShooting {
    fn attempt(&mut self, aim: Aim, work: &mut Work) -> Result<Attempt, Failure> {
        let (member, trajectory) = self.settle(aim, work)?;
        let n = self.root.n;
        Ok(Attempt {
            phi_error: ((member.n - n).abs() + aim.tolerance * n) / member.slope.abs(),
            mesh_points: trajectory.steps() + 1,
            profile: Arc::new(trajectory.into_profile(if self.root.edge.is_some() {
                member.n
            } else {
                n
            })),
        })
    }

    fn head_start(&self) -> f64 {
        0.02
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
    shooting.settle_quietly(tolerance)?;
    Ok(shooting.compression)
}

/// A start for the mesh schemes: good to about four digits, or as many more as it takes to tell it
/// from its neighbour across a fold.
pub fn rough_profile(root: RootBracket) -> Result<Profile, Failure> {
    let tolerance = (1e-2 * root.margin).min(1e-4);
    Ok(DensityShooting::new(root)
        .settle_quietly(tolerance)?
        .into_profile(root.n))
}
