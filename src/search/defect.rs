//! The error of a trajectory, from the amount by which it fails the equations: its *defect*.
//!
//! To first order the error obeys the linearised equations, as δz and δξ̄ do, and is driven by the
//! defect. It is followed from the centre to the wall through five Gauss points in each step, none
//! of which the integrator has used. So it holds both what each step leaves at its end, and how
//! its polynomial strays inside.
//!
//! Much of it only leads to a neighbouring member, and is undone when φ(0) is chosen to give the
//! right N. That part is kept apart, as a *shift* in φ(0), so that it cancels exactly.

use super::equations::{Coefficients, Equations, MEAN_EXCESS, Unknowns, Y, whole_mean};
use super::form::Form;
use super::trajectory::Trajectory;
use super::vacuum::Vacuum;
use crate::numerics::gauss::FIVE;
use crate::numerics::runge_kutta::{Ode, Piece};
use crate::sphere::background::Background;
use crate::sphere::deviation::Doubt;

/// The error is followed by Euler's method, which gets it to about this share.
const ROUGHNESS: f64 = 0.3;
/// What gathers in z and ξ̄, relatively. A defect does not show it.
const ROUNDING: f64 = 8.0 * f64::EPSILON;

/// The error is `shift` times δz and δξ̄, and the rest.
#[derive(Clone, Copy, Default)]
struct Error {
    shift: f64,
    z: f64,
    mean: f64,
}

impl Error {
    /// The unknowns, with the rest of the error in the place of their derivatives.
    fn beside(&self, unknowns: Unknowns) -> Unknowns {
        Unknowns {
            z_change: self.z,
            mean_change: self.mean,
            ..unknowns
        }
    }

    /// The same error, with as much of it in the shift as can be.
    fn mostly_shift(self, at: Unknowns) -> Self {
        let mean = 1.0 + at.mean_excess;
        let along = [at.z_change * mean, at.mean_change * at.z];
        let own = [self.z * mean, self.mean * at.z];
        let shift = (own[0] * along[0] + own[1] * along[1]) / (along[0].powi(2) + along[1].powi(2));
        Self {
            shift: self.shift + shift,
            z: self.z - shift * at.z_change,
            mean: self.mean - shift * at.mean_change,
        }
    }
}

/// A point at which the error is known.
struct Node {
    unknowns: Unknowns,
    error: Error,
    at: Coefficients,
    /// The mean density of all that pulls.
    whole: f64,
}

impl Node {
    /// The error in N, relatively, if the wall were here.
    fn mass_error(&self) -> f64 {
        let contrast = self.at.excess.abs() + self.unknowns.mean_excess.abs();
        self.error.beside(self.unknowns).mass_change(self.at.excess) / (1.5 * contrast)
    }
}

/// How far a trajectory may lie from the equilibrium that it stands for.
pub struct Errors {
    /// In η*, if there is one.
    pub interface: f64,
    /// From the centre outwards.
    pub doubts: Vec<Doubt>,
}

impl Trajectory {
    /// The equilibrium has this N, and `slope` is dN/dφ(0).
    pub fn errors(&self, n: f64, slope: f64) -> Errors {
        let mut nodes = Vec::with_capacity(FIVE.nodes.len() * self.steps() + 1);
        let mut before_last_layer = 0;
        let mut error = Error::default();
        for layer in &self.layers {
            before_last_layer = nodes.len();
            match layer.equations.alone() {
                Some(alone) => follow(&alone, &layer.pieces, &mut error, &mut nodes),
                None => follow(&layer.equations, &layer.pieces, &mut error, &mut nodes),
            }
        }
        let ends_of_steps = nodes.chunks(FIVE.nodes.len()).filter_map(<[Node]>::last);
        let greatest = ends_of_steps.fold(0.0, |most, node| node.mass_error().abs().max(most));
        nodes.extend(
            (self.vacuum.zip(nodes.last()))
                .map(|(vacuum, last)| across_vacuum(vacuum, self.background(), last)),
        );

        // The equilibrium's φ(0) is lower by `shift`, give or take `leeway`.
        let wall = &nodes[nodes.len() - 1];
        let shift = -wall.error.shift + (self.n() - n - n * wall.mass_error()) / slope;
        let leeway = n * (ROUGHNESS * greatest + ROUNDING) / slope.abs();
        let size = |node: &Node, rest: f64, change: f64| {
            (rest + (node.error.shift + shift) * change).abs() + leeway * change.abs()
        };
        let in_z = |node: &Node| {
            size(node, node.error.z, node.unknowns.z_change) + ROUNDING * node.unknowns.z
        };
        let doubt = |node: &Node| {
            let Node {
                unknowns,
                error,
                at,
                whole: mean,
            } = node;
            let eta = (unknowns.z * self.wall_z.recip()).sqrt();
            let [rest, change] =
                [error.beside(*unknowns), *unknowns].map(|of| of.mass_change(at.excess));
            Doubt {
                eta,
                xi: at.xi,
                gamma: -mean * eta,
                xi_per_phi: at.xi_rate / at.phi_rate,
                phi_error: mean * in_z(node) * (1.0 / 6.0),
                gamma_error: eta * size(node, rest, change),
            }
        };
        let doubts: Vec<Doubt> = nodes.iter().map(doubt).collect();
        let interface = before_last_layer.checked_sub(1).map_or(0.0, |last| {
            0.5 * doubts[last].eta * in_z(&nodes[last]) / nodes[last].unknowns.z
        });
        Errors { interface, doubts }
    }
}

/// The error is carried in y, as the pieces have it. The nodes have it in z.
fn follow<const IS_ALONE: bool>(
    equations: &Equations<IS_ALONE>,
    pieces: &[Piece],
    carried: &mut Error,
    nodes: &mut Vec<Node>,
) {
    for piece in pieces {
        let mut error = if nodes.is_empty() {
            *carried
        } else {
            carried.mostly_shift(piece.terms[0].into())
        };
        let rule = FIVE.array_over(0.0, piece.length);
        let falls = rule.map(|(offset, _)| piece.start + offset);
        let values = piece.with_slopes(rule.map(|(offset, _)| offset));
        for (k, &at) in equations.coefficients(falls).iter().enumerate() {
            let (own, own_slopes) = values[k];
            let slopes = Unknowns::from(equations.slope(&at, &error.beside(own.into()).into()));
            let (_, step) = rule[k];
            error.z += step * (slopes.z_change + (own_slopes[Y] - slopes.z));
            error.mean +=
                step * (slopes.mean_change + (own_slopes[MEAN_EXCESS] - slopes.mean_excess));
            let z_slope = equations.measure().z_slope(own[Y]);
            nodes.push(Node {
                unknowns: equations.unknowns(own, at.excess),
                error: Error {
                    z: z_slope * error.z,
                    ..error
                },
                at,
                whole: if IS_ALONE {
                    1.0 + own[MEAN_EXCESS]
                } else {
                    6.0 * at.phi_rate / (z_slope * slopes.z)
                },
            });
        }
        *carried = error;
    }
}

/// The node at the wall.
fn across_vacuum(vacuum: Vacuum, background: Option<&Background>, last: &Node) -> Node {
    let unknowns = last.error.beside(vacuum.unknowns);
    let (_, rest) = Vacuum { unknowns, ..vacuum }.at_wall(background);
    Node {
        unknowns: vacuum.at_wall(background).1,
        whole: whole_mean(background, vacuum.wall_z(), 0.0),
        error: Error {
            z: rest.z_change,
            mean: rest.mean_change,
            ..last.error
        },
        at: Coefficients {
            xi: 0.0,
            excess: -1.0,
            xi_rate: 0.0,
            ..last.at
        },
    }
}
