//! The adaptive mesh of the three schemes that solve on one.

use std::cell::Cell;
use std::ops::RangeInclusive;
use std::sync::Arc;

use super::error_estimate::rounding_in_phi;
use super::observer::{Progress, Silent, Work};
use super::p_shooting::rough_profile;
use super::refine::{Aim, Attempt, Method};
use crate::error::Failure;
use crate::fluid::{AboveDatum, Branch, Point};
use crate::numerics::mesh::{Mesh, Shape};
use crate::numerics::newton::{Breakdown, Iteration};
use crate::numerics::piecewise::Piecewise;
use crate::numerics::worse;
use crate::numerics::zones::{Discrete, Task, Values};
use crate::search::root_bracket::RootBracket;
use crate::sphere::profile::{Interpolant, Local, Profile, Zone};

const MOST_INTERVALS: usize = 4_000;
const MAX_PASSES: usize = 12;
const MAX_RESTARTS: usize = 3;
/// Local errors below this are rounding noise, which no mesh reduces.
const LEAST_LOCAL_ERROR: f64 = 1e-14;

/// One equation with one way to discretise it.
pub trait Discretisation: Copy + Send + Sync + 'static {
    const ORDER: usize;
    const SHAPE: Shape;
    /// See [`Method::head_start`].
    const HEAD_START: f64;
    /// The rounding that gathers in the mass, and is too small for a quadrature to show. Collocation
    /// has none to speak of, since the enclosed mass is one of its unknowns.
    const ROUNDING_IN_MASS: f64 = 0.0;
    /// Whether two of its solutions can miss a cusp in ξ by nearly the same amount. Finite
    /// differences crowd their mesh around it far more closely, and were never seen to.
    const CAN_MISS_CUSP: bool = false;

    /// The first mesh's spacing for a local tolerance, in pieces of the coarse guess.
    fn first_spacing(tolerance: f64) -> f64;

    /// The value of the one unknown parameter in a solution.
    fn parameter(self, profile: &Profile) -> f64;

    /// The scheme's unknown for a state.
    fn potential(self, setting: &Setting, zone: usize, parameter: f64, point: &Point) -> f64;

    /// The state for the scheme's unknown.
    fn point(
        self,
        setting: &Setting,
        zone: usize,
        parameter: f64,
        values: &Values,
    ) -> Option<Point>;

    /// It counts each evaluation of its equation.
    fn solve(
        self,
        setting: &Setting,
        task: Task,
        evaluations: &Cell<usize>,
    ) -> Result<Discrete, Breakdown>;
}

#[derive(Clone)]
pub struct Setting {
    pub n: f64,
    pub branches: Vec<Branch>,
}

pub struct Adaptive<D> {
    discretisation: D,
    setting: Setting,
    root: RootBracket,
    /// The coarse guess, and then the scheme's own last solution.
    start: Arc<Profile>,
    meshes: Vec<Mesh>,
    /// Of the last solution on those meshes.
    local_errors: Option<Vec<Vec<f64>>>,
}

impl<D: Discretisation> Adaptive<D> {
    pub fn new(discretisation: D, root: RootBracket) -> Result<Self, Failure> {
        let guess = rough_profile(root, &mut Work::new(&Silent, 1))?;
        let meshes = (0..guess.zones.len())
            .map(|zone| sketch(&guess, zone))
            .collect();
        let setting = Setting {
            n: root.n,
            branches: root.family.branches(),
        };
        Ok(Self {
            discretisation,
            setting,
            root,
            start: Arc::new(guess),
            meshes,
            local_errors: None,
        })
    }

    /// `factor` gives the wanted change of spacing in each zone's each interval.
    fn remesh(&mut self, factor: impl Fn(usize, usize) -> f64) -> Result<(), Failure> {
        for (zone, mesh) in self.meshes.iter_mut().enumerate() {
            let wanted: Vec<f64> = mesh
                .widths()
                .enumerate()
                .map(|(interval, width)| width * factor(zone, interval))
                .collect();
            *mesh = mesh
                .redistribute(&wanted, D::SHAPE, MOST_INTERVALS)
                .ok_or(Failure::MeshLimit(MOST_INTERVALS))?;
        }
        Ok(())
    }

    /// Aims each interval's error at `tolerance`, with its spacing multiplied by `widest` at most.
    fn equidistribute(
        &mut self,
        errors: &[Vec<f64>],
        tolerance: f64,
        widest: f64,
    ) -> Result<(), Failure> {
        /// Aims a little low, so that the next pass is seldom needed.
        const SAFETY: f64 = 0.85;
        /// An error from a much coarser mesh says little about the spacing that is needed.
        const NARROWEST: f64 = 0.15;
        let factor = |error: f64| {
            (SAFETY * (tolerance / error).powf(1.0 / D::ORDER as f64))
                .min(widest)
                .max(NARROWEST)
        };
        self.remesh(|zone, interval| factor(errors[zone][interval]))
    }

    /// A share more of mass would put ξ̄ = 1 further out, and so is as a greater N.
    fn phi_per_mass(&self) -> f64 {
        /// With a wall whose density is nearer to the mean, the sphere is as good as uniform.
        const LEAST_CONTRAST: f64 = 1e-9;
        let wall = self
            .start
            .local(self.start.zones.len() - 1, 1.0)
            .point
            .rates;
        match (1.0 - wall.xi).abs() {
            contrast @ LEAST_CONTRAST.. => {
                2.0 * self.root.n / (3.0 * contrast * self.root.slope.abs())
            }
            _ => wall.phi_rate / wall.xi_rate,
        }
    }

    /// Just above Tc, ξ(η) has all but a cusp at the critical density. The error there falls slowly
    /// and unevenly with the spacing, so the difference of two solutions need not show it. The local
    /// error then counts in full.
    fn error_at_cusp(&self) -> f64 {
        /// Tc/T. In any hotter fluid the mesh resolves the steepest part.
        const JUST_ABOVE_CRITICAL: RangeInclusive<f64> = 0.999..=1.0;
        let critical = self.start.fluid().critical_point();
        let has_cusp =
            critical.is_some_and(|point| JUST_ABOVE_CRITICAL.contains(&point.temperature_ratio));
        match &self.local_errors {
            Some(errors) if has_cusp && D::CAN_MISS_CUSP => largest(errors),
            _ => 0.0,
        }
    }

    fn points(&self) -> usize {
        self.meshes.iter().map(|mesh| mesh.points.len()).sum()
    }

    fn solve(&self, target: f64, work: &mut Work) -> Result<Discrete, Breakdown> {
        let discretisation = self.discretisation;
        let points = self.points();
        let parameter = discretisation.parameter(&self.start);
        let start = |zone: usize, x: f64| {
            let Local {
                point, own_gamma, ..
            } = self.start.local(zone, self.start.zones[zone].radius(x));
            Values {
                potential: discretisation.potential(&self.setting, zone, parameter, &point),
                flux: own_gamma,
                hint: point.log_density.0,
            }
        };
        let mut proceed = |Iteration {
                               correction,
                               damping,
                           }| {
            work.iterations += 1;
            work.observer
                .see(Progress::Newton {
                    number: work.number,
                    points,
                    correction,
                    damping,
                })
                .is_ok()
        };
        let evaluations = Cell::new(0);
        let task = Task {
            meshes: &self.meshes,
            start: &start,
            parameter,
            target,
            proceed: &mut proceed,
        };
        let outcome = discretisation.solve(&self.setting, task, &evaluations);
        work.evaluations += evaluations.get();
        outcome
    }

    /// A mesh that is too coarse may have no solution near the one that is meant. Newton's method
    /// then fails or finds a neighbour, and either halves the spacing.
    fn solve_or_restart(&mut self, target: f64, work: &mut Work) -> Result<Discrete, Failure> {
        let mut outcome = self.solve(target, work);
        for _ in 0..MAX_RESTARTS {
            let is_meant = |found: &Discrete| {
                self.root.holds(
                    AboveDatum(Values::from(found.zones[0].at(0.0)).hint),
                    target.max(1e-9),
                )
            };
            if outcome
                .as_ref()
                .map_or_else(|breakdown| *breakdown == Breakdown::Interrupted, is_meant)
            {
                break;
            }
            work.observer.see(Progress::Restarted {
                number: work.number,
                points: self.points(),
            })?;
            self.remesh(|_, _| 0.5)?;
            outcome = self.solve(target, work);
        }
        outcome.map_err(|breakdown| match breakdown {
            Breakdown::Interrupted => Failure::Cancelled,
            Breakdown::Singular => {
                Failure::SingularJacobian(format!("on a mesh of {} points", self.points()))
            }
            Breakdown::Diverged => Failure::no_convergence(format!(
                "Newton's method stalled on a mesh of {} points",
                self.points()
            )),
        })
    }
}

impl<D: Discretisation> Method for Adaptive<D> {
    fn attempt(&mut self, Aim { tolerance, .. }: Aim, work: &mut Work) -> Result<Attempt, Failure> {
        /// Even where the local error asks for nothing, the next solution must be clearly finer
        /// than the last.
        const LEAST_REFINEMENT: f64 = 0.65;
        let local = tolerance.max(LEAST_LOCAL_ERROR);
        match self.local_errors.take() {
            Some(errors) => self.equidistribute(&errors, local, LEAST_REFINEMENT)?,
            None => self.remesh(|_, _| D::first_spacing(local))?,
        }
        let mut previous = f64::INFINITY;
        for pass in 1..=MAX_PASSES {
            let Discrete {
                parameter,
                zones: pieces,
                local_errors,
            } = self.solve_or_restart(tolerance, work)?;
            let zones = Zone::layout(&self.setting.branches, parameter);
            let discretisation = self.discretisation;
            let setting = self.setting.clone();
            let interpolant = MeshSolution {
                discretisation,
                setting,
                parameter,
                zones: zones.clone(),
                pieces,
            };
            self.start = Arc::new(Profile {
                n: self.setting.n,
                zones,
                interpolant: Box::new(interpolant),
            });
            let worst = largest(&local_errors);
            if !worst.is_finite() {
                return Err(Failure::no_convergence(
                    "a local error is not a finite number",
                ));
            }
            // A small error that a finer mesh did not cut to a quarter is rounding.
            let at_noise = worst < 1e-9 && worst > 0.25 * previous;
            if worst <= 3.0 * local || at_noise || pass == MAX_PASSES {
                self.local_errors = Some(local_errors);
                break;
            }
            self.equidistribute(&local_errors, local, 1.0)?;
            previous = worst;
        }
        let phi_per_mass = self.phi_per_mass();
        // A local error may be in the potential or in the mass.
        let at_cusp = self.error_at_cusp();
        let phi_error =
            rounding_in_phi(&self.start) + at_cusp + phi_per_mass * (D::ROUNDING_IN_MASS + at_cusp);
        Ok(Attempt {
            profile: Arc::clone(&self.start),
            phi_error,
            phi_per_mass,
            mesh_points: self.points(),
            own_errors: None,
        })
    }

    fn head_start(&self) -> f64 {
        D::HEAD_START
    }
}

fn largest(local_errors: &[Vec<f64>]) -> f64 {
    local_errors.iter().flatten().copied().fold(0.0, worse)
}

/// The pieces of the coarse guess, halved wherever dp/dξ changes fast: ξ(η) is steep there, though
/// the guess is not.
fn sketch(guess: &Profile, zone: usize) -> Mesh {
    const MOST_POINTS: usize = 400;
    const MOST_RATIO: f64 = 1.8;
    let stiffness = |eta: f64| guess.local(zone, eta).point.rates.phi_rate;
    let bounds = guess.zones[zone];
    let mut ahead: Vec<f64> = guess.interpolant.knots(zone).into_iter().rev().collect();
    let mut points = Vec::from_iter(ahead.pop());
    while let Some(&next) = ahead.last() {
        let last = points[points.len() - 1];
        let values = [last, 0.5 * (last + next), next].map(stiffness);
        let uneven = values
            .iter()
            .any(|a| values.iter().any(|b| *a > MOST_RATIO * b));
        if uneven && points.len() + ahead.len() < MOST_POINTS && next - last > 1e-9 * next {
            ahead.push(0.5 * (last + next));
        } else {
            points.extend(ahead.pop());
        }
    }
    // The guess's last step ends at the wall or the interface, however short that makes it.
    if let [.., before, last, end] = points[..]
        && end - last < last - before
    {
        let index = points.len() - 2;
        points[index] = 0.5 * (before + end);
    }
    let mut points: Vec<f64> = points.into_iter().map(|eta| bounds.fraction(eta)).collect();
    points.dedup();
    Mesh { points }
}

struct MeshSolution<D> {
    discretisation: D,
    setting: Setting,
    parameter: f64,
    zones: Vec<Zone>,
    pieces: Vec<Piecewise<3>>,
}

impl<D: Discretisation> Interpolant for MeshSolution<D> {
    fn at(&self, zone: usize, eta: f64) -> Local {
        let values = Values::from(self.pieces[zone].at(self.zones[zone].fraction(eta)));
        let point = self
            .discretisation
            .point(&self.setting, zone, self.parameter, &values);
        let gamma = if eta == 0.0 { 0.0 } else { values.flux };
        Local::alone(
            point.unwrap_or_else(|| {
                self.zones[zone]
                    .branch
                    .nearest_point(AboveDatum(values.hint))
            }),
            gamma,
        )
    }

    fn knots(&self, zone: usize) -> Vec<f64> {
        self.pieces[zone]
            .edges
            .iter()
            .map(|&x| self.zones[zone].radius(x))
            .collect()
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_local_error_that_is_no_number_is_not_small() {
        let errors = [vec![1e-12, f64::NAN], vec![1e-13]];
        assert_eq!(super::largest(&errors), f64::INFINITY);
    }
}
