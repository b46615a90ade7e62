//! One integration from a central state to the wall, which gives one equilibrium and its N.
//!
//! With z = 3Nη² and the enclosed mean density ξ̄ = −γ/η, N leaves the equations, and the wall is where ξ̄ = 1.
//! The independent variable is the *depth* d, by which the level has fallen since the centre or the interface.
//! With D = dφ/du, the equation (dp/dξ)ξ′ = Nξγ and Poisson's become
//!
//! ```text
//! dz/dd = 6D/ξ̄        dξ̄/dd = (3/2)(ξ − ξ̄)(dz/dd)/z
//! ```
//!
//! These are regular at a spinodal and at the critical point, where D = 0, and the interface lies at a known depth.
//! δφ and δξ̄, the derivatives with respect to φ(0) at fixed z, come along: they give dN/dφ(0) and the unstable modes.

use super::central_series;
use super::family::Family;
use super::trajectory::{Leg, Trajectory};
use crate::error::Failure;
use crate::fluid::{Fluid, Rates};
use crate::numerics::roots::{Bracket, newton};
use crate::numerics::runge_kutta::{Ode, Piece, Stepper};

const MAX_STEPS: usize = 20_000;

/// What a shot says about its family's curve.
#[derive(Clone, Copy, Debug)]
pub struct Member {
    pub n: f64,
    /// dN/dφ(0), which changes sign at a fold.
    pub slope: f64,
    /// dN/d(centre).
    pub rate: f64,
    pub modes: usize,
    pub evaluations: usize,
}

impl Family {
    pub fn member(&self, centre: f64, tolerance: f64) -> Result<Member, Failure> {
        Flight::launch(self, centre, tolerance, false).fly_to_wall()
    }

    /// The same shot, with its dense output.
    pub fn trace(&self, centre: f64, tolerance: f64) -> Result<(Member, Trajectory), Failure> {
        let mut flight = Flight::launch(self, centre, tolerance, true);
        let member = flight.fly_to_wall()?;
        Ok((member, Trajectory::new(flight.legs, flight.state[0])))
    }

    /// ξ̄ − 1 where a liquid core ends, at saturation or at its spinodal, as if there were no wall.
    pub fn core_excess(&self, centre: f64, tolerance: f64) -> Result<f64, Failure> {
        let mut flight = Flight::launch(self, centre, tolerance, false);
        flight.fly_core(false)?;
        Ok(flight.state[1])
    }
}

/// The equations in one phase, for the state (z, ξ̄ − 1, δφ, δξ̄).
struct Descent {
    fluid: Fluid,
    /// exp(u) at the mean density.
    exp_mean: f64,
    /// The level at depth zero, above that of the mean density.
    top: f64,
    tolerance: f64,
    /// The most that z and ξ̄ together may change in a step, relatively. It keeps the 1/z terms stable in δξ̄ too.
    growth: f64,
}

impl Descent {
    /// The fluid's rates and ξ − 1, the latter to full relative precision.
    #[inline(always)]
    fn at(&self, depth: f64) -> (Rates, f64) {
        let height = self.top - depth;
        let (exp, exp_m1) = if height.abs() < 0.05 {
            let exp_m1 = height.exp_m1();
            (1.0 + exp_m1, exp_m1)
        } else {
            let exp = height.exp();
            (exp, exp - 1.0)
        };
        let rates = self.fluid.rates_from_exp(self.exp_mean * exp);
        (rates, exp_m1 * rates.free_volume)
    }
}

impl Ode<4> for Descent {
    #[inline(always)]
    fn slope(&self, depth: f64, &[z, mean_excess, phi_change, mean_change]: &[f64; 4]) -> [f64; 4] {
        let (
            Rates {
                xi_rate, phi_rate, ..
            },
            excess,
        ) = self.at(depth);
        let phi_rate = phi_rate.max(central_series::LEAST_PHI_RATE);
        let inverse = (z * (1.0 + mean_excess)).recip();
        let scaled = [
            6.0 * phi_rate * z,
            9.0 * phi_rate * (excess - mean_excess),
            -phi_rate * z * mean_change,
            9.0 * (xi_rate * phi_change - phi_rate * mean_change),
        ];
        scaled.map(|term| term * inverse)
    }

    fn allowance(
        &self,
        depth: f64,
        &[z, mean_excess, ..]: &[f64; 4],
        slope: &[f64; 4],
    ) -> [f64; 4] {
        // Where D is the small difference of terms near 1, its rounding sets a floor.
        let rounding = 12.0 * f64::EPSILON / ((1.0 + mean_excess) * slope[0].abs().max(z));
        let relative = self.tolerance + rounding.min(0.1);
        let excess = (1.0 - self.fluid.beta) * (self.top - depth).abs().min(1.0);
        [
            relative * z,
            relative * (mean_excess.abs() + excess),
            f64::INFINITY,
            f64::INFINITY,
        ]
    }

    /// A step longer than the scale on which ξ(u) bends can fool the error estimate. A thin gas has no such scale.
    fn longest_step(&self, depth: f64, state: &[f64; 4], slope: &[f64; 4]) -> f64 {
        let change = (slope[0] / state[0]).abs() + (slope[1] / (1.0 + state[1])).abs();
        self.growth * change.recip().min(0.8 + 0.5 * (depth - self.top).max(0.0))
    }
}

struct Flight<'a> {
    family: &'a Family,
    centre: f64,
    ode: Descent,
    depth: f64,
    state: [f64; 4],
    modes: usize,
    evaluations: usize,
    dense: bool,
    legs: Vec<Leg>,
}

impl<'a> Flight<'a> {
    fn launch(family: &'a Family, centre: f64, tolerance: f64, dense: bool) -> Self {
        let fluid = family.fluid();
        let ode = Descent {
            fluid,
            exp_mean: (1.0 - fluid.beta).recip(),
            top: family.base_above_mean + centre,
            tolerance,
            growth: 1.1 * (1e6 * tolerance).powf(1.0 / 16.0),
        };
        let legs = if dense {
            vec![Leg::new(family.core, family.base + centre)]
        } else {
            Vec::new()
        };
        Self {
            family,
            centre,
            ode,
            depth: 0.0,
            state: [0.0; 4],
            modes: 0,
            evaluations: 0,
            dense,
            legs,
        }
    }

    fn fly_to_wall(&mut self) -> Result<Member, Failure> {
        let central_phi_rate = self
            .ode
            .at(0.0)
            .0
            .phi_rate
            .max(central_series::LEAST_PHI_RATE);
        self.fly_core(self.family.shell.is_none())?;
        if let Some((shell, saturated)) = self
            .family
            .shell
            .and_then(|shell| Some((shell, shell.saturated?)))
        {
            let liquid_excess = self.ode.at(self.depth).1;
            self.ode.top = saturated - shell.fluid.mean_level();
            self.depth = 0.0;
            // The interface moves with φ(0), and takes mass with it.
            let [z, mean_excess, phi_change, mean_change] = self.state;
            let jump =
                9.0 * (liquid_excess - self.ode.at(0.0).1) * phi_change / ((1.0 + mean_excess) * z);
            self.reach([z, mean_excess, phi_change, mean_change + jump]);
            if self.dense {
                self.legs.push(Leg::new(shell, saturated));
            }
            if mean_excess > 0.0 {
                self.integrate(f64::INFINITY, true, 0.5)?;
            }
        }
        let n = self.state[0] / 3.0;
        let slope = -2.0 * n / 3.0 * self.state[3] / self.ode.at(self.depth).1;
        Ok(Member {
            n,
            slope,
            rate: slope * central_phi_rate,
            modes: self.modes,
            evaluations: self.evaluations,
        })
    }

    fn fly_core(&mut self, stop_at_wall: bool) -> Result<(), Failure> {
        let floor = if self.family.shell.is_some() {
            0.0
        } else {
            self.family.core.lowest
        };
        let limit = self.family.base - floor + self.centre;
        let exp_level = self.ode.exp_mean * self.ode.top.exp();
        let mut series = central_series::expand(
            &self.ode.fluid,
            exp_level,
            self.ode.at(0.0).1,
            self.ode.tolerance,
        );
        series.end = series.end.min(limit);
        self.state = series.terms[0];
        let state = series.at(series.end);
        if stop_at_wall && state[1] <= 0.0 {
            self.land(series);
            return Ok(());
        }
        self.depth = series.end;
        self.reach(state);
        self.record(series);
        self.integrate(limit, stop_at_wall, series.end)
    }

    fn integrate(
        &mut self,
        limit: f64,
        stop_at_wall: bool,
        first_step: f64,
    ) -> Result<(), Failure> {
        let ode = Descent { ..self.ode };
        let mut stepper = Stepper::new(&ode, self.depth, self.state, first_step);
        for _ in 0..MAX_STEPS {
            let at_wall = stop_at_wall && self.state[1] <= 0.0;
            if at_wall || self.depth >= limit {
                self.evaluations += stepper.evaluations;
                return Ok(());
            }
            stepper.advance(limit).map_err(|_| {
                Failure::no_convergence("no step of the integration met the tolerance")
            })?;
            if stop_at_wall && stepper.y[1] <= 0.0 {
                self.land(stepper.piece());
            } else {
                self.depth = stepper.t;
                self.reach(stepper.y);
                if self.dense {
                    self.record(stepper.piece());
                }
            }
        }
        Err(Failure::no_convergence(format!(
            "the integration took more than {MAX_STEPS} steps"
        )))
    }

    /// Ends the flight where ξ̄ = 1 within this piece.
    fn land(&mut self, mut piece: Piece<4>) {
        let (excess, slope) = piece.component(1, piece.start);
        let start = (piece.start - excess / slope).min(piece.end);
        let bracket = Bracket::falling(piece.start, piece.end);
        piece.end = newton(
            |depth| piece.component(1, depth),
            bracket,
            start,
            1e-9 * (start - piece.start),
        );
        let [z, _, phi_change, mean_change] = piece.at(piece.end);
        self.depth = piece.end;
        self.reach([z, 0.0, phi_change, mean_change]);
        self.record(piece);
    }

    fn reach(&mut self, state: [f64; 4]) {
        self.modes += usize::from((state[3] < 0.0) != (self.state[3] < 0.0));
        self.state = state;
    }

    fn record(&mut self, piece: Piece<4>) {
        if let Some(leg) = self.legs.last_mut() {
            leg.pieces.push(piece);
        }
    }
}
