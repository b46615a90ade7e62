//! High-order finite differences for one second-order equation on one or two zones, with each
//! derivative replaced by its own stencil (after Amodio and Sgura, J. Comput. Appl. Math. 176,
//! 2005).
//!
//! The flux, which is the potential's slope, is zero at the origin, continuous between zones and
//! given at the end. The potential is zero at the origin of a single zone, or where two zones meet;
//! the condition to spare fixes the parameter. The Jacobian is banded but for that row and column,
//! which are eliminated last.
//!
//! What is differenced is the potential over its zone's length. Its slope in the mapped coordinate
//! is then the flux itself, however thin the zone.

use super::band::{BandMatrix, Singular};
use super::mesh::{Mesh, Shape};
use super::newton::{self, Breakdown, System};
use super::piecewise::{Panel, Piecewise};
use super::stencil::{Stencil, WIDTH};
use super::worse;
use super::zones::{Discrete, Span, Task, Values};

/// The order of the local error inside a zone. The stencils at its ends bring the whole solution to
/// one less.
pub const ORDER: usize = WIDTH - 1;
pub const SHAPE: Shape = Shape {
    least_intervals: PANEL_POINTS + 1,
    grading: 0.14,
};
/// The solution is interpolated on panels of this many intervals, each through the points nearest
/// to it.
const PANEL_INTERVALS: usize = 4;
const PANEL_POINTS: usize = 13;
/// In an interval narrower than this share of its position, an error in the curvature counts only for
/// what it adds to the flux. At a cusp the error itself hardly falls, however fine the mesh.
const NARROW: f64 = 1e-4;

/// The potential's second derivative at one point, with its derivatives.
#[derive(Clone, Copy, Debug, Default)]
pub struct Curvature {
    pub value: f64,
    pub by_potential: f64,
    pub by_flux: f64,
    pub by_position: f64,
    pub by_parameter: f64,
    /// The size of the terms that make up the value.
    pub scale: f64,
    /// What rounding alone leaves in the value.
    pub noise: f64,
}

pub trait Problem {
    /// At the origin the value is the regular limit, and serves the error estimate only.
    fn curvature(
        &self,
        zone: usize,
        position: f64,
        parameter: f64,
        values: &mut Values,
    ) -> Option<Curvature>;
    fn final_flux(&self) -> f64;
}

pub fn solve(problem: &impl Problem, task: Task) -> Result<Discrete, Breakdown> {
    let mut nodes = Vec::new();
    for (zone, mesh) in task.meshes.iter().enumerate() {
        let offset = nodes.len();
        let length = Span::of(zone, task.meshes.len(), task.parameter)
            .ok_or(Breakdown::Diverged)?
            .length;
        let values: Vec<Values> = mesh.points.iter().map(|&x| (task.start)(zone, x)).collect();
        let potentials: Vec<f64> = values.iter().map(|at| at.potential / length).collect();
        nodes.extend(
            mesh.points
                .iter()
                .zip(values)
                .enumerate()
                .map(|(index, (&x, values))| {
                    let mut stencil = Stencil::new(&mesh.points, index);
                    let [first, second] = stencil.derivatives(&mesh.points, &potentials);
                    let start = [potentials[index], first, second];
                    stencil.start += offset;
                    Node {
                        zone,
                        x,
                        stencil,
                        start,
                        values,
                        curvature: Curvature::default(),
                        residual: 0.0,
                    }
                }),
        );
    }
    let mut unknowns = nodes.iter().map(|_| 0.0).chain([task.parameter]).collect();
    let mut system = Equations {
        problem,
        meshes: task.meshes,
        nodes,
        spans: Vec::new(),
    };
    newton::solve(&mut system, &mut unknowns, task.target, task.proceed)?;
    Ok(system.into_discrete(unknowns[unknowns.len() - 1]))
}

struct Node {
    zone: usize,
    x: f64,
    stencil: Stencil,
    /// The starting potential over the length, and its two derivatives in the mapped coordinate.
    start: [f64; 3],
    values: Values,
    curvature: Curvature,
    /// Of the equation in the mapped coordinate.
    residual: f64,
}

/// One linearised equation.
struct Row {
    start: usize,
    entries: [f64; WIDTH],
    residual: f64,
    by_parameter: f64,
}

impl Node {
    fn equation(&self, span: &Span) -> Row {
        let Span {
            length,
            length_rate,
            ..
        } = *span;
        let at = &self.curvature;
        let mut entries: [f64; WIDTH] = std::array::from_fn(|j| {
            self.stencil.second[j] - length * at.by_flux * self.stencil.first[j]
        });
        entries[self.stencil.own] -= length * length * at.by_potential;
        let by_parameter = -length_rate * (at.value + at.by_potential * self.values.potential)
            - length * (at.by_position * span.position_rate(self.x) + at.by_parameter);
        Row {
            start: self.stencil.start,
            entries,
            residual: self.residual,
            by_parameter,
        }
    }

    /// The equation `sign` · flux = `wanted`.
    fn flux_condition(&self, sign: f64, wanted: f64) -> Row {
        let entries = self.stencil.first.map(|weight| sign * weight);
        Row {
            start: self.stencil.start,
            entries,
            residual: sign * self.values.flux - wanted,
            by_parameter: 0.0,
        }
    }

    fn zero_condition(&self, span: &Span) -> Row {
        let entries = std::array::from_fn(|j| if j == self.stencil.own { 1.0 } else { 0.0 });
        Row {
            start: self.stencil.start,
            entries,
            residual: self.values.potential / span.length,
            by_parameter: 0.0,
        }
    }
}

/// The unknowns are the potential's change from its start at every node, then the parameter.
/// Differences of the potential itself would magnify its last digit on a fine mesh.
struct Equations<'a, P> {
    problem: &'a P,
    meshes: &'a [Mesh],
    nodes: Vec<Node>,
    spans: Vec<Span>,
}

impl<P: Problem> Equations<'_, P> {
    /// The banded equations in order, each as the sum of its parts.
    fn rows(&self, mut add: impl FnMut(&[Row])) {
        let inner = self.meshes[0].points.len();
        let interior = |nodes: &[Node], add: &mut dyn FnMut(&[Row])| {
            nodes[1..nodes.len() - 1]
                .iter()
                .for_each(|node| add(&[node.equation(&self.spans[node.zone])]));
        };
        if self.meshes.len() == 1 {
            add(&[self.nodes[0].zero_condition(&self.spans[0])]);
        }
        add(&[self.nodes[0].flux_condition(1.0, 0.0)]);
        interior(&self.nodes[..inner], &mut add);
        if self.meshes.len() == 2 {
            let inside = &self.nodes[inner - 1];
            let outside = &self.nodes[inner];
            add(&[inside.zero_condition(&self.spans[0])]);
            add(&[
                inside.flux_condition(-1.0, 0.0),
                outside.flux_condition(1.0, 0.0),
            ]);
            add(&[outside.zero_condition(&self.spans[1])]);
            interior(&self.nodes[inner..], &mut add);
        }
    }

    fn final_condition(&self) -> Row {
        self.nodes[self.nodes.len() - 1].flux_condition(1.0, self.problem.final_flux())
    }

    fn into_discrete(self, parameter: f64) -> Discrete {
        let curvatures: Vec<f64> = self.nodes.iter().map(|node| node.curvature.value).collect();
        let mut zones = Vec::new();
        let mut local_errors = Vec::new();
        let mut rest = &self.nodes[..];
        for mesh in self.meshes {
            let nodes;
            (nodes, rest) = rest.split_at(mesh.points.len());
            let truncation = |Node {
                                  stencil, curvature, ..
                              }: &Node| {
                let noise = curvature.noise
                    * stencil
                        .truncation
                        .iter()
                        .map(|weight| weight.abs())
                        .sum::<f64>();
                (stencil.apply(&stencil.truncation, &curvatures).abs() - noise).max(0.0)
                    / curvature.scale
            };
            let at_nodes: Vec<f64> = nodes.iter().map(truncation).collect();
            // No equation is imposed at a zone's ends.
            let imposed = |i: usize| at_nodes[i.clamp(1, nodes.len() - 2)];
            let span = &self.spans[nodes[0].zone];
            let of_interval = |(i, width): (usize, f64)| {
                let share = width.max(width * span.length / span.position(mesh.points[i + 1]));
                imposed(i).max(imposed(i + 1)) * (share / NARROW).min(1.0)
            };
            local_errors.push(mesh.widths().enumerate().map(of_interval).collect());
            zones.push(interpolate(
                mesh,
                &nodes
                    .iter()
                    .map(|node| node.values.into())
                    .collect::<Vec<_>>(),
            ));
        }
        Discrete {
            parameter,
            zones,
            local_errors,
        }
    }
}

fn interpolate(mesh: &Mesh, values: &[[f64; 3]]) -> Piecewise<3> {
    let starts = (0..mesh.intervals()).step_by(PANEL_INTERVALS);
    let panel = |start: usize| {
        let first = (start + PANEL_INTERVALS / 2)
            .saturating_sub(PANEL_POINTS / 2)
            .min(values.len() - PANEL_POINTS);
        Panel::through(
            &mesh.points[first..first + PANEL_POINTS],
            &values[first..first + PANEL_POINTS],
        )
    };
    let edges = starts
        .clone()
        .map(|start| mesh.points[start])
        .chain([1.0])
        .collect();
    Piecewise {
        edges,
        panels: starts.map(panel).collect(),
    }
}

impl<P: Problem> System for Equations<'_, P> {
    fn linearise(&mut self, unknowns: &[f64]) -> Option<()> {
        let zones = self.meshes.len();
        let parameter = unknowns[unknowns.len() - 1];
        self.spans = (0..zones)
            .map(|zone| Span::of(zone, zones, parameter))
            .collect::<Option<_>>()?;
        for (node, change) in self.nodes.iter_mut().zip(unknowns) {
            let span = &self.spans[node.zone];
            node.values.potential = span.length * (node.start[0] + change);
            node.values.flux = node.start[1] + node.stencil.apply(&node.stencil.first, unknowns);
            node.curvature = self.problem.curvature(
                node.zone,
                span.position(node.x),
                parameter,
                &mut node.values,
            )?;
            node.residual = node.start[2] + node.stencil.apply(&node.stencil.second, unknowns)
                - span.length * node.curvature.value;
        }
        Some(())
    }

    fn correction(&mut self, _: &[f64]) -> Result<Vec<f64>, Singular> {
        let mut matrix = BandMatrix::new(self.nodes.len(), WIDTH);
        let mut sides = Vec::with_capacity(self.nodes.len());
        self.rows(|parts| {
            // Rows of equal size let the pivoting choose well.
            let unit = parts[0]
                .entries
                .iter()
                .map(|entry| entry.abs())
                .sum::<f64>()
                .recip();
            let mut side = [0.0; 2];
            for part in parts {
                matrix.add(
                    sides.len(),
                    part.start,
                    &part.entries.map(|entry| entry * unit),
                );
                side = [
                    side[0] - part.residual * unit,
                    side[1] - part.by_parameter * unit,
                ];
            }
            sides.push(side);
        });
        matrix.solve(&mut sides)?;
        let last = self.final_condition();
        let along = |k: usize| {
            last.entries
                .iter()
                .zip(&sides[last.start..])
                .map(|(entry, side)| entry * side[k])
                .sum::<f64>()
        };
        let parameter = -(last.residual + along(0)) / along(1);
        if !parameter.is_finite() {
            return Err(Singular);
        }
        Ok(sides
            .iter()
            .map(|side| side[0] + parameter * side[1])
            .chain([parameter])
            .collect())
    }

    fn size(&self, unknowns: &[f64], correction: &[f64]) -> f64 {
        let last = unknowns.len() - 1;
        let parameter_scale = if self.meshes.len() == 2 {
            unknowns[last]
        } else {
            unknowns[last].abs().max(1.0)
        };
        let range = self.nodes.iter().fold(0.0, |range: f64, node| {
            range.max(node.values.potential.abs() / self.spans[node.zone].length)
        });
        correction[..last].iter().fold(
            (correction[last] / parameter_scale).abs(),
            |size, change| worse(size, change.abs() / range),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::zones::exact;

    struct Exact;

    impl Problem for Exact {
        fn curvature(&self, zone: usize, x: f64, _: f64, at: &mut Values) -> Option<Curvature> {
            let (source, rate) = exact::source(zone, at.potential);
            let inverse = if x == 0.0 { 0.0 } else { 2.0 / x };
            Some(Curvature {
                value: -inverse * at.flux - source,
                by_potential: -rate,
                by_flux: -inverse,
                by_position: 0.5 * inverse * inverse * at.flux,
                by_parameter: 0.0,
                scale: 1.0,
                noise: 0.0,
            })
        }
        fn final_flux(&self) -> f64 {
            exact::solution(1, 1.0).flux
        }
    }

    #[test]
    fn converges_with_order_nine_on_a_free_boundary_problem() {
        let order = exact::observed_order(48, |task| solve(&Exact, task).unwrap());
        assert!((8.5..9.6).contains(&order), "order {order}");
    }
}
