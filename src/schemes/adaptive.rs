//! The adaptive mesh of the three schemes that solve on one.

use std::cell::Cell;
use std::sync::Arc;

use super::error_estimate::rounding_in_phi;
use super::mesh_layout::{Setting, soft_state};
use super::observer::{Progress, Silent, Work};
use super::p_shooting::rough_profile;
use super::refine::{Aim, Attempt, Method};
use crate::error::Failure;
use crate::fluid::{AboveDatum, Point};
use crate::numerics::gauss::EIGHT;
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
    /// Whether its coordinate can be [crowded towards a cusp](super::mesh_layout). Finite differences
    /// need the slope there, and solve for φ, which is far smoother than ξ.
    const CAN_CROWD: bool;

    /// The first mesh's spacing at a local tolerance of 1e-10, and the widest at any, in pieces of the
    /// coarse guess. Both were found by trial.
    const FIRST_SPACINGS: [f64; 2];

    /// The value of the one unknown parameter in a guess with these parts.
    fn parameter(self, guess: &Profile, parts: &[Zone]) -> f64;

    /// The scheme's unknown for a state at η.
    fn potential(
        self,
        setting: &Setting,
        zone: usize,
        parameter: f64,
        eta: f64,
        point: &Point,
    ) -> f64;

    /// The state for the scheme's unknown.
    fn point(
        self,
        setting: &Setting,
        zone: usize,
        parameter: f64,
        eta: f64,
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

pub struct Adaptive<D> {
    discretisation: D,
    setting: Setting,
    root: RootBracket,
    /// The coarse guess, and then the scheme's own last solution.
    start: Arc<Profile>,
    /// The same solution, if it is crowded. Beside a cusp, a radius could not name a place on it.
    last: Option<MeshSolution<D>>,
    /// Whether the meshes are to stay as they are.
    has_fixed_meshes: bool,
    meshes: Vec<Mesh>,
    /// Of the last solution on those meshes.
    local_errors: Option<Vec<Vec<f64>>>,
}

impl<D: Discretisation> Adaptive<D> {
    pub fn new(discretisation: D, root: RootBracket) -> Result<Self, Failure> {
        let guess = coarse_guess(root, D::CAN_CROWD)?;
        let setting = match D::CAN_CROWD {
            true => Setting::around_cusp(root.n, &root.family, &guess),
            false => Setting::of_phases(root.n, &root.family),
        };
        let parts = setting.parts_of(&guess);
        let meshes = (0..parts.len())
            .map(|part| setting.sketch(&guess, &parts, part))
            .collect();
        Ok(Self {
            discretisation,
            setting,
            root,
            start: Arc::new(guess),
            last: None,
            has_fixed_meshes: false,
            meshes,
            local_errors: None,
        })
    }

    /// `factor` gives the wanted change of spacing in each zone's each interval.
    fn remesh(&mut self, factor: impl Fn(usize, usize) -> f64) -> Result<(), Failure> {
        self.remesh_as(D::SHAPE, factor)
    }

    fn remesh_as(
        &mut self,
        shape: Shape,
        factor: impl Fn(usize, usize) -> f64,
    ) -> Result<(), Failure> {
        for (zone, mesh) in self.meshes.iter_mut().enumerate() {
            let wanted: Vec<f64> = mesh
                .widths()
                .enumerate()
                .map(|(interval, width)| width * factor(zone, interval))
                .collect();
            *mesh = mesh
                .redistribute(&wanted, shape, MOST_INTERVALS)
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

    fn points(&self) -> usize {
        self.meshes.iter().map(|mesh| mesh.points.len()).sum()
    }

    fn solve(&self, target: f64, work: &mut Work) -> Result<Discrete, Breakdown> {
        let discretisation = self.discretisation;
        let points = self.points();
        let (parameter, parts) = match &self.last {
            Some(last) => (last.parameter, Vec::new()),
            None => {
                let parts = self.setting.parts_of(&self.start);
                (discretisation.parameter(&self.start, &parts), parts)
            }
        };
        let start = |part: usize, x: f64| match &self.last {
            Some(last) => last.pieces[part].at(x).into(),
            None => {
                let (point, flux) = self.setting.guessed(&self.start, &parts, part, x);
                let eta = parts[part].radius(self.setting.spread(part).share(x));
                Values {
                    potential: discretisation.potential(
                        &self.setting,
                        part,
                        parameter,
                        eta,
                        &point,
                    ),
                    flux,
                    hint: point.log_density.0,
                }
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
    fn attempt(&mut self, aim: Aim, work: &mut Work) -> Result<Attempt, Failure> {
        /// Even where the local error asks for nothing, the next solution must be clearly finer
        /// than the last.
        const LEAST_REFINEMENT: f64 = 0.65;
        let local = aim.tolerance.max(LEAST_LOCAL_ERROR);
        match self.local_errors.take() {
            _ if self.has_fixed_meshes => {}
            Some(errors) => self.equidistribute(&errors, local, LEAST_REFINEMENT)?,
            None => {
                let [usual, widest] = D::FIRST_SPACINGS;
                let spacing = usual * (1e10 * local).powf(1.0 / D::ORDER as f64);
                self.remesh(|_, _| spacing.min(widest))?
            }
        }
        let mut previous = f64::INFINITY;
        for pass in 1..=MAX_PASSES {
            let Discrete {
                parameter,
                zones: pieces,
                local_errors,
            } = self.solve_or_restart(aim.tolerance, work)?;
            let solution = MeshSolution {
                discretisation: self.discretisation,
                setting: self.setting.clone(),
                parameter,
                parts: Zone::layout(&self.setting.branches, parameter),
                meshes: self.meshes[..].into(),
                pieces: pieces.into(),
            };
            self.start = Arc::new(Profile {
                n: self.setting.n,
                background: self.setting.background,
                zones: Zone::layout(&self.root.family.branches(), parameter),
                interpolant: Box::new(solution.clone()),
            });
            self.last = self.setting.is_crowded.then_some(solution);
            let worst = largest(&local_errors);
            if !worst.is_finite() {
                return Err(Failure::no_convergence(
                    "a local error is not a finite number",
                ));
            }
            // A small error that a finer mesh did not cut to a quarter is rounding.
            let at_noise = worst < 1e-9 && worst > 0.25 * previous;
            if worst <= 3.0 * local || at_noise || pass == MAX_PASSES || self.has_fixed_meshes {
                self.local_errors = Some(local_errors);
                break;
            }
            self.equidistribute(&local_errors, local, 1.0)?;
            previous = worst;
        }
        let phi_per_mass = self.phi_per_mass();
        let phi_error = rounding_in_phi(&self.start) + phi_per_mass * D::ROUNDING_IN_MASS;
        Ok(Attempt {
            profile: Arc::clone(&self.start),
            phi_error,
            phi_per_mass,
            mesh_points: self.points(),
            own_errors: None,
        })
    }

    /// Every such mesh has one shape, so that its error falls with the method's own order.
    fn lay_mesh(&mut self, tolerance: f64) -> Result<(), Failure> {
        /// That of the mesh whose shape they have.
        const SHAPED_AT: f64 = 1e-10;

        let guess = Arc::clone(&self.start);
        self.attempt(Aim::first(SHAPED_AT), &mut Work::new(&Silent, 1))?;
        let factor = (tolerance / SHAPED_AT).powf(1.0 / D::ORDER as f64);
        let shape = Shape {
            grading: f64::INFINITY,
            ..D::SHAPE
        };
        self.remesh_as(shape, |_, _| factor)?;
        (self.start, self.last, self.has_fixed_meshes) = (guess, None, true);
        Ok(())
    }

    fn head_start(&self) -> f64 {
        D::HEAD_START
    }
}

fn largest(local_errors: &[Vec<f64>]) -> f64 {
    local_errors.iter().flatten().copied().fold(0.0, worse)
}

/// It must be sure on which side of a cusp its centre and its wall lie, just as it must be of its side
/// of a fold.
fn coarse_guess(mut root: RootBracket, heeds_cusp: bool) -> Result<Profile, Failure> {
    /// Each finds a distance to a hundredth of the last, and these reach rounding.
    const MAX_GUESSES: usize = 6;
    const LEAST_MARGIN: f64 = 1e-11;

    let cusp = heeds_cusp.then(|| soft_state(&root.family)).flatten();
    let mut guess = rough_profile(root, &mut Work::new(&Silent, 1))?;
    for state in cusp.iter().cycle().take(MAX_GUESSES) {
        let phi = |eta| guess.local(0, eta).point.phi - root.family.core.point(*state).phi;
        let nearness = (phi(0.0).abs().min(phi(1.0).abs()) / root.n).max(LEAST_MARGIN);
        if nearness > 0.1 * root.margin.min(1e-2) {
            break;
        }
        root.margin = nearness;
        guess = rough_profile(root, &mut Work::new(&Silent, 1))?;
    }
    Ok(guess)
}

#[derive(Clone)]
struct MeshSolution<D> {
    discretisation: D,
    setting: Setting,
    parameter: f64,
    parts: Vec<Zone>,
    meshes: Arc<[Mesh]>,
    pieces: Arc<[Piecewise<3>]>,
}

impl<D: Discretisation> MeshSolution<D> {
    /// Those that make up a phase.
    fn parts_in(&self, zone: usize) -> std::ops::RangeInclusive<usize> {
        zone..=zone + usize::from(self.setting.cuts_phase())
    }

    fn radius(&self, part: usize, x: f64) -> f64 {
        self.parts[part].radius(self.setting.spread(part).share(x))
    }

    fn radii<'a>(&self, zone: usize, places: impl Fn(usize) -> &'a [f64]) -> Vec<f64> {
        let of_part = |part: usize| places(part).iter().map(move |&x| self.radius(part, x));
        let mut radii = Vec::from_iter(self.parts_in(zone).flat_map(of_part));
        radii.dedup();
        radii
    }

    fn local(&self, part: usize, eta: f64, values: Values) -> Local {
        let point = (self.discretisation).point(&self.setting, part, self.parameter, eta, &values);
        let nearest = || (self.parts[part].branch).nearest_point(AboveDatum(values.hint));
        Local::alone(point.unwrap_or_else(nearest), values.flux)
    }
}

impl<D: Discretisation> Interpolant for MeshSolution<D> {
    fn at(&self, zone: usize, eta: f64) -> Local {
        let is_past_cusp = self.setting.cuts_phase() && eta > self.parts[0].to;
        let part = zone + usize::from(is_past_cusp);
        let x = self.setting.coordinate(part, &self.parts[part], eta);
        let mut values = Values::from(self.pieces[part].at(x));
        if eta == 0.0 {
            values.flux = 0.0;
        }
        self.local(part, eta, values)
    }

    fn knots(&self, zone: usize) -> Vec<f64> {
        self.radii(zone, |part| &self.pieces[part].edges)
    }

    fn mesh(&self, zone: usize) -> Vec<f64> {
        self.radii(zone, |part| &self.meshes[part].points)
    }

    /// In the mapped coordinate, where the solution is smooth even at the critical point.
    fn quadrature(&self, zone: usize, visit: &mut dyn FnMut(f64, f64, &Local)) {
        for part in self.parts_in(zone) {
            let Piecewise { edges, panels } = &self.pieces[part];
            let length = self.parts[part].to - self.parts[part].from;
            for (ends, panel) in edges.windows(2).zip(panels) {
                for (x, weight) in EIGHT.over(ends[0], ends[1]) {
                    let weight = weight * length * self.setting.spread(part).rate(x);
                    let eta = self.radius(part, x);
                    visit(eta, weight, &self.local(part, eta, panel.at(x).into()));
                }
            }
        }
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
