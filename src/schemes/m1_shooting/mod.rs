//! `m1-shooting`: p′ = Nξγ, [integrated in η](integration) from the centre to the wall,
//! with Newton's method on p(0) until the sphere holds its mass.

mod centre;
mod equations;
mod integration;

use self::integration::Integration;
use super::formulation::{Formulation, Pressure};
use super::observer::Work;
use super::refine::{Aim, Attempt, Method};
use super::shooting::{MAX_ITERATIONS, is_negligible, is_settled, rough_tolerance};
use crate::error::Failure;
use crate::fluid::{AboveDatum, Point};
use crate::numerics::roots::Bracket;
use crate::search::family::Compression;
use crate::search::root_bracket::RootBracket;
use crate::sphere::equilibrium::Kind;

/// A step of Newton's method leaves about its square, and a shift can make up for 1e-6 or so. After a
/// longer step than this, a second rough integration saves an accurate one.
const LAST_ROUGH_STEP: f64 = 1e-3;

pub struct PressureShooting {
    root: RootBracket,
    /// The centre's pressure, as [`Pressure`] carries it.
    pressure: f64,
    /// A log-density near the centre's, to start the inversion from.
    hint: AboveDatum,
}

/// How an integration missed the mass.
struct Miss {
    /// ξ̄(1) − 1.
    surplus: f64,
    /// Its derivative with respect to the central pressure.
    slope: f64,
}

impl PressureShooting {
    pub fn new(root: RootBracket) -> Self {
        Self {
            root,
            pressure: central_pressure(&root, root.guess),
            hint: root.family.centre(root.guess),
        }
    }

    fn centre(&self) -> Point {
        let core = &self.root.family.core;
        Pressure
            .point(core, self.pressure, self.hint)
            .unwrap_or_else(|| core.nearest_point(self.hint))
    }

    fn integrate(&self, integration: &mut Integration) -> Result<Miss, Failure> {
        if integration.reach_wall() {
            let wall = integration.unknowns;
            Ok(Miss {
                surplus: wall.mean - 1.0,
                slope: wall.mean_change,
            })
        } else if self.root.family.kind == Kind::Liquid {
            // A liquid that meets its spinodal before the wall has too little mass.
            Ok(Miss {
                surplus: -1.0,
                slope: f64::NAN,
            })
        } else {
            Err(Failure::no_convergence(format!(
                "the integration stalled at eta = {:.6}",
                integration.eta
            )))
        }
    }
}

fn central_pressure(root: &RootBracket, compression: Compression) -> f64 {
    let core = &root.family.core;
    Pressure.unknown(core, &core.point(root.family.centre(compression)))
}

impl Method for PressureShooting {
    fn attempt(&mut self, aim: Aim, work: &mut Work) -> Result<Attempt, Failure> {
        let mut bracket = Bracket {
            negative: central_pressure(&self.root, self.root.lighter),
            positive: central_pressure(&self.root, self.root.heavier),
        };
        let mut previous = f64::INFINITY;
        let mut is_rough = aim.from_afar;
        for iteration in 0..MAX_ITERATIONS {
            let tolerance = if is_rough {
                rough_tolerance(&self.root).max(aim.tolerance)
            } else {
                aim.tolerance
            };
            let may_be_last = tolerance <= aim.tolerance;
            let centre = self.centre();
            let mut integration =
                Integration::new(&self.root, self.pressure, &centre, tolerance, may_be_last);
            let Miss { surplus, slope } = self.integrate(&mut integration)?;
            work.integrated(integration.evaluations, surplus.abs(), tolerance)?;
            self.hint = centre.log_density;
            let newton_step = bracket.newton_step(self.pressure, surplus, slope);
            let improved = newton_step.unwrap_or(self.pressure);
            if !may_be_last {
                is_rough = iteration == 0 && (improved - self.pressure).abs() > LAST_ROUGH_STEP;
                self.pressure = improved;
                continue;
            }
            // A residual within the noise says nothing about the side, and must not send the search
            // off to bisect.
            let next = if is_negligible(surplus.abs(), tolerance) {
                improved
            } else {
                bracket.advance(self.pressure, surplus, slope)
            };
            // A small enough last step needs no further integration.
            let is_shifted = newton_step.is_some() && integration.shift(-surplus / slope);
            if is_shifted || next == self.pressure || is_settled(surplus.abs(), previous, tolerance)
            {
                self.pressure = improved;
                let mobility = Pressure.mobility(&self.root.family.core, &centre).value;
                return integration.into_attempt(mobility.recip());
            }
            self.pressure = next;
            previous = surplus.abs();
        }
        Err(Failure::no_convergence(format!(
            "the central pressure did not settle in {MAX_ITERATIONS} integrations"
        )))
    }

    fn head_start(&self) -> f64 {
        0.06
    }
}
