//! `p-shooting`: the equation for the density, integrated from the centre, with Newton's method on ξ(0).

use std::sync::Arc;

use super::observer::Work;
use super::refine::{Attempt, Method};
use crate::error::Failure;
use crate::search::root_bracket::{Aim, RootBracket};

pub struct DensityShooting {
    root: RootBracket,
    centre: f64,
}

impl DensityShooting {
    pub fn new(root: RootBracket) -> Self {
        Self {
            root,
            centre: root.centre,
        }
    }
}

impl Method for DensityShooting {
    fn attempt(&mut self, aim: Aim, work: &mut Work) -> Result<Attempt, Failure> {
        let found = self
            .root
            .locate(self.centre, aim, |shot, residual, tolerance| {
                work.shot(shot.evaluations, residual, tolerance)
            })?;
        self.centre = found.next_centre;
        Ok(Attempt {
            phi_error: ((found.member.n - self.root.n).abs() + aim.tolerance * self.root.n)
                / found.member.slope.abs(),
            mesh_points: found.trajectory.steps() + 1,
            // On a fold or a spinodal it is that point which is solved for, and N follows.
            profile: Arc::new(found.trajectory.into_profile(if self.root.edge.is_some() {
                found.member.n
            } else {
                self.root.n
            })),
        })
    }

    fn head_start(&self) -> f64 {
        0.02
    }

    /// It must answer on the whole range, where a fold at the critical point can leave only two or three digits.
    fn worst_acceptable(&self) -> f64 {
        1e-2
    }
}
