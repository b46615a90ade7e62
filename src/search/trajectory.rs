//! An integration's solution between its steps, read as a function of the radius.

use std::sync::Arc;

use super::equations::{Equations, MEAN_EXCESS, Y};
use super::measure::Measure;
use super::vacuum::Vacuum;
use crate::fluid::{AboveDatum, Branch};
use crate::numerics::gauss::{EIGHT, FIVE};
use crate::numerics::roots::{Bracket, newton};
use crate::numerics::runge_kutta::Piece;
use crate::sphere::background::Background;
use crate::sphere::energies::Energies;
use crate::sphere::equilibrium::Equilibrium;
use crate::sphere::medium::background_at;
use crate::sphere::profile::{Interpolant, Local, Place, Profile, Zone};

/// The part of an integration in one phase.
pub struct Layer {
    branch: Branch,
    /// The log-density at its inner edge, where the fall is zero.
    top: AboveDatum,
    /// Those that it solves.
    pub(super) equations: Equations,
    /// The unknowns against the fall. It is empty when an interface touches the wall.
    pub pieces: Vec<Piece>,
}

impl Layer {
    pub fn new(branch: Branch, top: AboveDatum, equations: Equations) -> Self {
        /// About as many as the default tolerance takes.
        const USUAL_STEPS: usize = 32;
        Self {
            branch,
            top,
            equations,
            pieces: Vec::with_capacity(USUAL_STEPS),
        }
    }

    /// Where its branch ends.
    pub(super) fn greatest_fall(&self) -> f64 {
        self.top - self.branch.lowest
    }

    /// Counts the fall from a log-density that is higher by `rise`.
    pub(super) fn raise_top(&mut self, rise: f64) {
        self.top = self.top + rise;
        self.equations.top = self.equations.top + rise;
        for piece in &mut self.pieces {
            piece.start += rise;
        }
    }

    fn local(&self, fall: f64, mean_excess: f64, eta: f64) -> Local {
        Local::alone(
            self.branch.point(self.top - fall),
            -(1.0 + mean_excess) * eta,
        )
    }
}

pub struct Trajectory {
    pub(super) layers: Vec<Layer>,
    /// Beyond the last layer's pieces.
    pub(super) vacuum: Option<Vacuum>,
    zones: Vec<Zone>,
    /// η² is z over this.
    pub(super) wall_z: f64,
}

fn first_y(piece: &Piece) -> f64 {
    piece.terms[0][Y]
}

impl Trajectory {
    pub fn new(layers: Vec<Layer>, vacuum: Option<Vacuum>, wall_z: f64) -> Self {
        let interface_z = layers
            .get(1)
            .and_then(|shell| shell.pieces.first())
            .map_or(wall_z, |first| {
                layers[1].equations.measure.z_at(first_y(first))
            });
        let branches: Vec<_> = layers.iter().map(|layer| layer.branch).collect();
        Self {
            zones: Zone::layout(&branches, (interface_z / wall_z).sqrt()),
            layers,
            vacuum,
            wall_z,
        }
    }

    /// As its medium has it.
    pub(super) fn background(&self) -> Option<&Background> {
        self.layers[0].equations.background.as_ref()
    }

    /// It is the same in every layer.
    fn measure(&self) -> Measure {
        self.layers[0].equations.measure
    }

    fn vacuum_in(&self, zone: usize) -> Option<&Vacuum> {
        self.vacuum
            .as_ref()
            .filter(|_| zone + 1 == self.layers.len())
    }

    /// From where a vacuum begins up to the wall, which is left out.
    fn radii_in_vacuum(&self, zone: usize) -> impl Iterator<Item = f64> + Clone {
        /// As between the steps of a rough integration. Eight Gauss points are exact to rounding
        /// for a power of η over it.
        const RATIO: f64 = 1.35;
        let first = self
            .vacuum_in(zone)
            .map(|vacuum| (vacuum.unknowns.z / self.wall_z).sqrt());
        let log_width = first.map_or(0.0, |first| -first.ln());
        let count = (log_width / RATIO.ln()).ceil();
        let ratio = (log_width / count).exp();
        std::iter::successors(first, move |eta| Some(eta * ratio)).take(count as usize)
    }

    /// `nodes` are offsets and their weights. Each kind of work is done for all of them together,
    /// which is twice as fast.
    #[inline(always)]
    fn visit<const K: usize>(
        &self,
        layer: &Layer,
        piece: &Piece,
        nodes: [(f64, f64); K],
        visit: &mut dyn FnMut(f64, f64, &Local),
    ) {
        let points = layer
            .branch
            .points(nodes.map(|(offset, _)| layer.top - (piece.start + offset)));
        let values = piece.with_slopes(nodes.map(|(offset, _)| offset));
        let (measure, over_wall) = (layer.equations.measure, self.wall_z.recip());
        let radii = match measure {
            Measure::Square => values.map(|(unknowns, _)| (unknowns[Y] * over_wall).sqrt()),
            Measure::Radius => values.map(|(unknowns, _)| unknowns[Y] * over_wall.sqrt()),
        };
        for (k, &point) in points.iter().enumerate() {
            let (unknowns, slopes) = values[k];
            let eta = radii[k];
            let weight = nodes[k].1 * slopes[Y] * eta / (measure.power() * unknowns[Y]);
            let gamma = -(1.0 + unknowns[MEAN_EXCESS]) * eta;
            visit(eta, weight, &Local::alone(point, gamma));
        }
    }

    pub fn n(&self) -> f64 {
        self.wall_z / 3.0
    }

    pub fn steps(&self) -> usize {
        self.layers.iter().map(|layer| layer.pieces.len()).sum()
    }

    pub fn into_profile(self, n: f64) -> Profile {
        Profile {
            n,
            background: background_at(self.background(), n),
            zones: self.zones.clone(),
            interpolant: Box::new(self),
        }
    }

    /// With this many unstable modes, but no estimate of its error.
    pub fn into_equilibrium(self, n: f64, modes: usize) -> Equilibrium {
        let profile = self.into_profile(n);
        let energies = Energies::of(&profile);
        Equilibrium::new(Arc::new(profile), energies, modes)
    }
}

/// The offset at which a piece has this y.
fn offset_at(piece: &Piece, y: f64) -> f64 {
    let mismatch = |offset| {
        let (value, slope) = piece.component(Y, offset);
        (value - y, slope)
    };
    // The start is the root of the piece's first three terms.
    let rise = y - first_y(piece);
    let slope = piece.terms[1][Y];
    let bend = piece.terms[2][Y];
    let discriminant = (slope * slope + 4.0 * bend * rise).max(0.0);
    let guess = 2.0 * rise / (piece.scale * (slope + discriminant.sqrt()));
    newton(
        mismatch,
        Bracket::rising(0.0, piece.length),
        guess,
        1e-8 * piece.length,
    )
}

impl Interpolant for Trajectory {
    fn at(&self, zone: usize, eta: f64) -> Local {
        let layer = &self.layers[zone];
        let Some((first, last)) = layer.pieces.first().zip(layer.pieces.last()) else {
            return layer.local(0.0, 0.0, eta);
        };
        if eta <= self.zones[zone].from {
            return layer.local(0.0, first.terms[0][MEAN_EXCESS], eta);
        }
        let z = eta * eta * self.wall_z;
        if let Some(vacuum) = self.vacuum_in(zone).filter(|vacuum| z >= vacuum.unknowns.z) {
            let (fall, mean_excess) = vacuum.at(self.background(), z);
            return layer.local(fall, if eta == 1.0 { 0.0 } else { mean_excess }, eta);
        }
        if eta >= self.zones[zone].to {
            return layer.local(
                last.end(),
                if eta == 1.0 {
                    0.0
                } else {
                    last.at(last.length)[MEAN_EXCESS]
                },
                eta,
            );
        }
        let y = self.measure().y_at(z);
        let piece = &layer.pieces[layer.pieces[1..].partition_point(|piece| first_y(piece) <= y)];
        let offset = offset_at(piece, y);
        layer.local(
            piece.start + offset,
            piece.component(MEAN_EXCESS, offset).0,
            eta,
        )
    }

    fn find_places(&self, zone: usize, log_densities: &[AboveDatum], places: &mut [Option<Place>]) {
        let Layer { top, pieces, .. } = &self.layers[zone];
        let first_fall = *top - log_densities[0];
        let mut index = pieces.partition_point(|piece| piece.end() < first_fall);
        for (place, &log_density) in places.iter_mut().zip(log_densities) {
            let fall = *top - log_density;
            while pieces.get(index).is_some_and(|piece| piece.end() < fall) {
                index += 1;
            }
            *place = pieces.get(index).filter(|_| fall > 0.0).map(|piece| {
                let unknowns = piece.at(fall - piece.start);
                let eta = (self.measure().z_at(unknowns[Y]) / self.wall_z).sqrt();
                Place {
                    eta,
                    own_gamma: -(1.0 + unknowns[MEAN_EXCESS]) * eta,
                }
            });
        }
    }

    fn knots(&self, zone: usize) -> Vec<f64> {
        let inner = self.layers[zone]
            .pieces
            .iter()
            .skip(1)
            .map(|piece| (self.measure().z_at(first_y(piece)) / self.wall_z).sqrt());
        [self.zones[zone].from]
            .into_iter()
            .chain(inner)
            .chain(self.radii_in_vacuum(zone))
            .chain([self.zones[zone].to])
            .collect()
    }

    /// In the fall, where the solution is smooth even at the critical point.
    fn quadrature(&self, zone: usize, visit: &mut dyn FnMut(f64, f64, &Local)) {
        let layer = &self.layers[zone];
        for piece in &layer.pieces {
            // From the centre, η grows as the square root of the fall. In that, the central series
            // has twice the degree.
            let first_root = piece.start.sqrt();
            let width = piece.length / (first_root + piece.end().sqrt());
            let squared = |(past, weight): (f64, f64)| {
                (
                    past * (2.0 * first_root + past),
                    2.0 * (first_root + past) * weight,
                )
            };
            match (zone, first_root) {
                (0, 0.0) => self.visit(
                    layer,
                    piece,
                    EIGHT.array_over(0.0, width).map(squared),
                    visit,
                ),
                (0, _) => self.visit(
                    layer,
                    piece,
                    FIVE.array_over(0.0, width).map(squared),
                    visit,
                ),
                _ => self.visit(layer, piece, FIVE.array_over(0.0, piece.length), visit),
            }
        }
        let radii = self.radii_in_vacuum(zone);
        for (from, to) in radii.clone().zip(radii.skip(1).chain([1.0])) {
            EIGHT
                .over(from, to)
                .for_each(|(eta, weight)| visit(eta, weight, &self.at(zone, eta)));
        }
    }
}
