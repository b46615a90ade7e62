//! A shot's dense output, read as a function of the radius.

use crate::fluid::Branch;
use crate::numerics::gauss::FIVE;
use crate::numerics::roots::{Bracket, newton};
use crate::numerics::runge_kutta::Piece;
use crate::sphere::profile::{Interpolant, Local, Profile, Zone};

/// The part of a shot in one phase.
pub struct Leg {
    branch: Branch,
    /// The level at depth zero.
    top: f64,
    /// (z, ξ̄ − 1, …) against the depth. It is empty when an interface touches the wall.
    pub pieces: Vec<Piece<4>>,
}

impl Leg {
    pub fn new(branch: Branch, top: f64) -> Self {
        Self {
            branch,
            top,
            pieces: Vec::with_capacity(24),
        }
    }

    fn local(&self, depth: f64, mean_excess: f64, eta: f64) -> Local {
        Local {
            point: self.branch.point(self.top - depth),
            gamma: -(1.0 + mean_excess) * eta,
        }
    }
}

pub struct Trajectory {
    legs: Vec<Leg>,
    zones: Vec<Zone>,
    wall_z: f64,
}

impl Trajectory {
    pub fn new(legs: Vec<Leg>, wall_z: f64) -> Self {
        let interface_z = legs
            .get(1)
            .and_then(|shell| shell.pieces.first())
            .map_or(wall_z, |piece| piece.terms[0][0]);
        let branches: Vec<_> = legs.iter().map(|leg| leg.branch).collect();
        Self {
            zones: Zone::layout(&branches, (interface_z / wall_z).sqrt()),
            legs,
            wall_z,
        }
    }

    pub fn steps(&self) -> usize {
        self.legs.iter().map(|leg| leg.pieces.len()).sum()
    }

    pub fn into_profile(self, n: f64) -> Profile {
        Profile {
            n,
            zones: self.zones.clone(),
            interpolant: Box::new(self),
        }
    }
}

impl Interpolant for Trajectory {
    fn at(&self, zone: usize, eta: f64) -> Local {
        let leg = &self.legs[zone];
        let z = eta * eta * self.wall_z;
        let (Some(first), Some(last)) = (leg.pieces.first(), leg.pieces.last()) else {
            return leg.local(0.0, 0.0, eta);
        };
        if eta <= self.zones[zone].from {
            return leg.local(0.0, first.terms[0][1], eta);
        }
        if eta >= self.zones[zone].to {
            return leg.local(
                last.end,
                if eta == 1.0 {
                    0.0
                } else {
                    last.at(last.end)[1]
                },
                eta,
            );
        }
        let piece = &leg.pieces[leg.pieces[1..].partition_point(|piece| piece.terms[0][0] <= z)];
        let mismatch = |depth| {
            let (value, slope) = piece.component(0, depth);
            (value - z, slope)
        };
        // The root of the piece's first three terms.
        let rise = z - piece.terms[0][0];
        let [slope, bend] = [1, 2].map(|n| piece.terms[n][0]);
        let start = piece.start
            + 2.0 * rise
                / (piece.scale * (slope + (slope * slope + 4.0 * bend * rise).max(0.0).sqrt()));
        let depth = newton(
            mismatch,
            Bracket::rising(piece.start, piece.end),
            start,
            1e-8 * (piece.end - piece.start),
        );
        leg.local(depth, piece.component(1, depth).0, eta)
    }

    fn knots(&self, zone: usize) -> Vec<f64> {
        let inner = self.legs[zone]
            .pieces
            .iter()
            .skip(1)
            .map(|piece| (piece.terms[0][0] / self.wall_z).sqrt());
        [self.zones[zone].from]
            .into_iter()
            .chain(inner)
            .chain([self.zones[zone].to])
            .collect()
    }

    /// In the depth, where the solution is smooth even at the critical point.
    fn quadrature(&self, zone: usize, visit: &mut dyn FnMut(f64, f64, Local)) {
        let leg = &self.legs[zone];
        for piece in &leg.pieces {
            let mut node = |depth: f64, weight: f64| {
                let (z, z_rate) = piece.component(0, depth);
                let eta = (z / self.wall_z).sqrt();
                visit(
                    eta,
                    weight * z_rate * eta / (2.0 * z),
                    leg.local(depth, piece.component(1, depth).0, eta),
                );
            };
            if zone == 0 {
                // η grows as the square root of the depth.
                FIVE.over(piece.start.sqrt(), piece.end.sqrt())
                    .for_each(|(root, weight)| node(root * root, 2.0 * root * weight));
            } else {
                FIVE.over(piece.start, piece.end)
                    .for_each(|(depth, weight)| node(depth, weight));
            }
        }
    }
}
