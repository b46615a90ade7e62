//! Collocation at Gauss points for a pair of first-order equations, a potential and a flux, on one
//! or two zones (Ascher, Mattheij and Russell, Numerical Solution of Boundary Value Problems,
//! chapter 5).
//!
//! No equation is evaluated at the origin, so a singular term there needs no care. Each interval's
//! stage values are eliminated by a small dense solve. The meeting point is carried as a third,
//! constant unknown at every mesh point, which keeps the rest banded.

use std::array::from_fn;
use std::sync::LazyLock;

use nalgebra::{Matrix2, Vector2};

use super::band::{BandMatrix, Singular};
use super::dense;
use super::gauss::{EIGHT, INTEGRATION};
use super::mesh::{Mesh, Shape};
use super::newton::{self, Breakdown, System};
use super::piecewise::{Panel, Piecewise};
use super::worse;
use super::zones::{Discrete, Span, Spread, Task, Values};

const STAGES: usize = 8;
/// The order between mesh points. At them it is higher.
pub const ORDER: usize = STAGES + 1;
pub const SHAPE: Shape = Shape {
    least_intervals: 2,
    grading: 0.8,
};
/// An interval's points: its left end, then its stages.
const POINTS: usize = STAGES + 1;
/// The error that a defect at an interval's end leaves inside it, over that defect times the width.
const ERROR_PER_DEFECT: f64 = 0.02;
/// Errors in the potential are absolute up to this size, and relative beyond it.
const LARGE_POTENTIAL: f64 = 16.0;
/// Where a coordinate is crowded more than this, the potential is all but vertical. An error in it is
/// then only as bad as the shift in position that it amounts to.
const VERTICAL: f64 = 3e-3;

/// A row for each stage's potential, then one for each stage's flux. The columns are the constant
/// part, then the parts proportional to the changes in potential, flux and parameter.
type Response = [[f64; 4]; 2 * STAGES];

/// Weights that extrapolate the stages' slopes to the interval's end.
static TO_END: LazyLock<[f64; STAGES]> = LazyLock::new(|| from_fn(|j| EIGHT.lagrange(j, 1.0)));

/// The right-hand side of (potential, flux)′ at one point, with its derivatives.
#[derive(Clone, Copy, Debug, Default)]
pub struct Slope {
    pub value: Vector2<f64>,
    pub by_values: Matrix2<f64>,
    pub by_position: Vector2<f64>,
}

/// The flux is zero at the origin and continuous where two zones meet.
pub trait Problem {
    fn slope(&self, zone: usize, position: f64, values: &mut Values) -> Option<Slope>;
    fn final_flux(&self) -> f64;
    /// The potential on a zone's side of the meeting point.
    fn meeting_potential(&self, zone: usize) -> f64;

    fn spread(&self, _zone: usize) -> Spread {
        Spread::Even
    }
}

pub fn solve(problem: &impl Problem, task: Task) -> Result<Discrete, Breakdown> {
    let (mut system, mut unknowns) = Equations::new(problem, &task);
    newton::solve(&mut system, &mut unknowns, task.target, task.proceed)?;
    Ok(system.into_discrete(&unknowns))
}

struct Interval {
    zone: usize,
    start: f64,
    width: f64,
    /// The index of its left end among all points; its right end follows its stages.
    first: usize,
}

impl Interval {
    fn x(&self, point: usize) -> f64 {
        self.start
            + self.width
                * if point == 0 {
                    0.0
                } else {
                    EIGHT.nodes[point - 1]
                }
    }
}

/// One interval's equations, linearised in the mapped coordinate and multiplied by the width.
#[derive(Clone, Default)]
struct Linearised {
    /// Here `by_position` is the derivative with respect to the parameter.
    slopes: [Slope; STAGES],
    stage_residuals: [Vector2<f64>; STAGES],
    end_residual: Vector2<f64>,
}

/// The unknowns are the potential and flux at every point, then the parameter.
struct Equations<'a, P> {
    problem: &'a P,
    meshes: &'a [Mesh],
    intervals: Vec<Interval>,
    hints: Vec<f64>,
    linearised: Vec<Linearised>,
}

fn pair(unknowns: &[f64], point: usize) -> Vector2<f64> {
    Vector2::new(unknowns[2 * point], unknowns[2 * point + 1])
}

impl<'a, P: Problem> Equations<'a, P> {
    fn new<'t: 'a>(problem: &'a P, task: &Task<'t>) -> (Self, Vec<f64>) {
        let mut intervals = Vec::new();
        let mut values = Vec::new();
        for (zone, mesh) in task.meshes.iter().enumerate() {
            for (&start, width) in mesh.points.iter().zip(mesh.widths()) {
                let interval = Interval {
                    zone,
                    start,
                    width,
                    first: values.len(),
                };
                values.extend((0..POINTS).map(|point| (task.start)(zone, interval.x(point))));
                intervals.push(interval);
            }
            values.push((task.start)(zone, 1.0));
        }
        let unknowns = values
            .iter()
            .flat_map(|at| [at.potential, at.flux])
            .chain([task.parameter])
            .collect();
        let hints = values.iter().map(|at| at.hint).collect();
        let linearised = vec![Linearised::default(); intervals.len()];
        (
            Self {
                problem,
                meshes: task.meshes,
                intervals,
                hints,
                linearised,
            },
            unknowns,
        )
    }

    fn span(&self, zone: usize, unknowns: &[f64]) -> Option<Span> {
        Span::of(zone, self.meshes.len(), unknowns[unknowns.len() - 1])
    }

    fn values(&self, unknowns: &[f64], point: usize) -> Values {
        Values {
            potential: unknowns[2 * point],
            flux: unknowns[2 * point + 1],
            hint: self.hints[point],
        }
    }

    /// What counts as an error of 1 in an interval.
    fn scale(&self, interval: &Interval, unknowns: &[f64]) -> Vector2<f64> {
        let largest = pair(unknowns, interval.first)
            .abs()
            .sup(&pair(unknowns, interval.first + POINTS).abs());
        let spread = self.problem.spread(interval.zone);
        let rate = (spread.rate(interval.start)).max(spread.rate(interval.start + interval.width));
        let of_potential = (largest.x / LARGE_POTENTIAL).max(1.0).max(VERTICAL / rate);
        Vector2::new(of_potential, largest.y)
    }

    /// The last point of the inner zone, if there are two.
    fn meeting(&self) -> Option<usize> {
        (self.meshes.len() == 2).then(|| self.meshes[0].intervals() * POINTS)
    }

    fn linearise_interval(&mut self, index: usize, unknowns: &[f64]) -> Option<()> {
        let interval = &self.intervals[index];
        let span = self.span(interval.zone, unknowns)?;
        let spread = self.problem.spread(interval.zone);
        for stage in 0..STAGES {
            let point = interval.first + 1 + stage;
            let x = interval.x(1 + stage);
            let (share, width) = (spread.share(x), interval.width * spread.rate(x));
            let (stretch, stretch_rate) = (width * span.length, width * span.length_rate);
            let mut values = self.values(unknowns, point);
            let slope = self
                .problem
                .slope(interval.zone, span.position(share), &mut values)?;
            self.hints[point] = values.hint;
            self.linearised[index].slopes[stage] = Slope {
                value: slope.value * stretch,
                by_values: slope.by_values * stretch,
                by_position: slope.value * stretch_rate
                    + slope.by_position * (stretch * span.position_rate(share)),
            };
        }
        let left = pair(unknowns, interval.first);
        let integration = &*INTEGRATION;
        let rise_to = |point: usize| pair(unknowns, interval.first + point) - left;
        let own = &mut self.linearised[index];
        for (i, residual) in own.stage_residuals.iter_mut().enumerate() {
            *residual = rise_to(1 + i);
            for (j, slope) in own.slopes.iter().enumerate() {
                *residual -= slope.value * integration[(i, j)];
            }
        }
        own.end_residual = rise_to(POINTS);
        for (slope, &weight) in own.slopes.iter().zip(&EIGHT.weights) {
            own.end_residual -= slope.value * weight;
        }
        Some(())
    }

    /// The defect of the collocation polynomial at the interval's end, as an error inside the
    /// interval. Where that end is crowded the equations are 0/0, and its start serves instead.
    fn local_error(&self, index: usize, unknowns: &[f64]) -> Option<f64> {
        let interval = &self.intervals[index];
        let span = self.span(interval.zone, unknowns)?;
        let spread = self.problem.spread(interval.zone);
        let is_last = index + 1 == self.meshes[0].intervals();
        let at_start = spread == Spread::CrowdedAtEnd && is_last;
        let (x, point, nearest_stage) = match at_start {
            true => (interval.start, 0, 1),
            false => (interval.start + interval.width, POINTS, STAGES),
        };
        let mut values = Values {
            hint: self.hints[interval.first + nearest_stage],
            ..self.values(unknowns, interval.first + point)
        };
        let slope =
            (self.problem).slope(interval.zone, span.position(spread.share(x)), &mut values)?;
        let mut defect = slope.value * (interval.width * spread.rate(x) * span.length);
        for (j, stage) in self.linearised[index].slopes.iter().enumerate() {
            defect -= stage.value * TO_END[if at_start { STAGES - 1 - j } else { j }];
        }
        Some(ERROR_PER_DEFECT * defect.component_div(&self.scale(interval, unknowns)).amax())
    }

    fn into_discrete(self, unknowns: &[f64]) -> Discrete {
        let mut zones: Vec<_> = self
            .meshes
            .iter()
            .map(|mesh| Piecewise {
                edges: mesh.points.clone(),
                panels: vec![],
            })
            .collect();
        let mut local_errors = vec![Vec::new(); zones.len()];
        for (index, interval) in self.intervals.iter().enumerate() {
            let points: [f64; POINTS] = from_fn(|point| interval.x(point));
            let mut values: [[f64; 3]; POINTS] =
                from_fn(|point| self.values(unknowns, interval.first + point).into());
            // The left end's hint was never refined, so it is extrapolated from the stages'.
            values[0][2] = (0..STAGES).map(|j| TO_END[j] * values[STAGES - j][2]).sum();
            zones[interval.zone]
                .panels
                .push(Panel::through(&points, &values));
            local_errors[interval.zone].push(self.local_error(index, unknowns).unwrap_or(1.0));
        }
        Discrete {
            parameter: unknowns[unknowns.len() - 1],
            zones,
            local_errors,
        }
    }
}

impl Linearised {
    /// How the stages' potentials and fluxes respond to changes at the interval's left end.
    fn eliminate_stages(&self) -> Result<Response, Singular> {
        let integration = &*INTEGRATION;
        let mut matrix = [[0.0; 2 * STAGES]; 2 * STAGES];
        let mut sides = [[0.0; 4]; 2 * STAGES];
        for (index, (entries, side)) in matrix.iter_mut().zip(&mut sides).enumerate() {
            let row = index / STAGES;
            let i = index % STAGES;
            side[0] = -self.stage_residuals[i][row];
            side[1 + row] = 1.0;
            for (j, slope) in self.slopes.iter().enumerate() {
                let weight = integration[(i, j)];
                entries[j] = -weight * slope.by_values[(row, 0)];
                entries[STAGES + j] = -weight * slope.by_values[(row, 1)];
                side[3] += weight * slope.by_position[row];
            }
            entries[index] += 1.0;
        }
        dense::solve(&matrix, &mut sides)?;
        Ok(sides)
    }

    /// The same response for one component at the interval's right end.
    fn end_response(&self, row: usize, stages: &Response) -> [f64; 4] {
        let mut response = [-self.end_residual[row], 0.0, 0.0, 0.0];
        response[1 + row] = 1.0;
        for (j, (slope, weight)) in self.slopes.iter().zip(&EIGHT.weights).enumerate() {
            for (k, part) in response.iter_mut().enumerate() {
                let change = slope.by_values[(row, 0)] * stages[j][k]
                    + slope.by_values[(row, 1)] * stages[STAGES + j][k];
                *part += weight * change;
            }
            response[3] += weight * slope.by_position[row];
        }
        response
    }
}

impl<P: Problem> System for Equations<'_, P> {
    fn linearise(&mut self, unknowns: &[f64]) -> Option<()> {
        (0..self.intervals.len()).try_for_each(|index| self.linearise_interval(index, unknowns))
    }

    fn correction(&mut self, unknowns: &[f64]) -> Result<Vec<f64>, Singular> {
        let size = 3 * (self.intervals.len() + self.meshes.len());
        let mut matrix = BandMatrix::new(size, 5);
        let mut sides = Vec::with_capacity(size);
        let mut equation = |column: usize, entries: &[f64], side: f64| {
            matrix.add(sides.len(), column, entries);
            sides.push([side]);
        };
        equation(1, &[1.0], -unknowns[1]);
        let mut responses = Vec::with_capacity(self.intervals.len());
        for (index, (interval, linearised)) in
            self.intervals.iter().zip(&self.linearised).enumerate()
        {
            let column = 3 * (index + interval.zone);
            if self
                .meeting()
                .is_some_and(|meeting| meeting + 1 == interval.first)
            {
                let inner = pair(unknowns, interval.first - 1);
                let outer = pair(unknowns, interval.first);
                equation(
                    column - 3,
                    &[1.0],
                    self.problem.meeting_potential(0) - inner.x,
                );
                equation(column - 2, &[-1.0, 0.0, 0.0, 1.0], inner.y - outer.y);
                equation(column - 1, &[-1.0, 0.0, 0.0, 1.0], 0.0);
                equation(column, &[1.0], self.problem.meeting_potential(1) - outer.x);
            }
            let stages = linearised.eliminate_stages()?;
            let [potential, flux] = [0, 1].map(|row| linearised.end_response(row, &stages));
            equation(
                column,
                &[-potential[1], -potential[2], -potential[3], 1.0],
                potential[0],
            );
            equation(column, &[-flux[1], -flux[2], -flux[3], 0.0, 1.0], flux[0]);
            equation(column + 2, &[-1.0, 0.0, 0.0, 1.0], 0.0);
            responses.push(stages);
        }
        equation(
            size - 2,
            &[1.0],
            self.problem.final_flux() - unknowns[unknowns.len() - 2],
        );
        if self.meeting().is_none() {
            equation(size - 1, &[1.0], 0.0);
        }
        matrix.solve(&mut sides)?;

        let mut correction = vec![sides[2][0]; unknowns.len()];
        for (index, (interval, stages)) in self.intervals.iter().zip(&responses).enumerate() {
            let ends = &sides[3 * (index + interval.zone)..];
            let [potential, flux, parameter] = [ends[0][0], ends[1][0], ends[2][0]];
            for component in 0..2 {
                let place = |point: usize| 2 * (interval.first + point) + component;
                correction[place(0)] = ends[component][0];
                for stage in 0..STAGES {
                    let parts = &stages[component * STAGES + stage];
                    correction[place(1 + stage)] =
                        parts[0] + parts[1] * potential + parts[2] * flux + parts[3] * parameter;
                }
                correction[place(POINTS)] = ends[3 + component][0];
            }
        }
        Ok(correction)
    }

    fn size(&self, unknowns: &[f64], correction: &[f64]) -> f64 {
        let last = unknowns.len() - 1;
        let parameter = self
            .meeting()
            .map_or(0.0, |_| (correction[last] / unknowns[last]).abs());
        self.intervals.iter().fold(parameter, |size, interval| {
            let scale = self.scale(interval, unknowns);
            let changes = (0..=POINTS)
                .map(|point| pair(correction, interval.first + point).component_div(&scale));
            changes.fold(size, |size, change| {
                worse(size, change.x.abs() + change.y.abs())
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::zones::exact;

    struct Exact;

    impl Problem for Exact {
        fn slope(&self, zone: usize, x: f64, at: &mut Values) -> Option<Slope> {
            let (source, rate) = exact::source(zone, at.potential);
            Some(Slope {
                value: Vector2::new(at.flux, -2.0 * at.flux / x - source),
                by_values: Matrix2::new(0.0, 1.0, -rate, -2.0 / x),
                by_position: Vector2::new(0.0, 2.0 * at.flux / (x * x)),
            })
        }
        fn final_flux(&self) -> f64 {
            exact::solution(1, 1.0).flux
        }
        fn meeting_potential(&self, _: usize) -> f64 {
            0.0
        }
    }

    #[test]
    fn converges_with_order_nine_on_a_free_boundary_problem() {
        let order = exact::observed_order(6, |task| solve(&Exact, task).unwrap());
        assert!((8.0..9.6).contains(&order), "order {order}");
    }
}
