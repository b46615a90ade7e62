//! A solution as a continuous function of the radius, whichever method found it.

use std::fmt;

use super::background::Background;
use crate::fluid::{AboveDatum, Branch, Fluid, Point};
use crate::numerics::gauss::EIGHT;
use crate::numerics::linspace;

/// The solution at one radius.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sample {
    /// r/a.
    pub eta: f64,
    /// Density over the mean density.
    pub xi: f64,
    /// Pressure over ρ̄RT.
    pub p: f64,
    /// Reduced chemical potential.
    pub phi: f64,
    /// Gravitational field over Gm/a², with that of any background.
    pub gamma: f64,
    /// The part of that field which the fluid's own mass makes.
    pub(crate) own_gamma: f64,
    /// The rest of it. As a difference, a faint one would lose its digits.
    pub(crate) background_gamma: f64,
}

impl Sample {
    pub(crate) fn quantities(&self) -> [f64; 4] {
        [self.xi, self.p, self.phi, self.gamma]
    }
}

/// The state and the field at one radius, as the solvers hold them.
#[derive(Clone, Copy, Debug)]
pub struct Local {
    pub point: Point,
    /// The whole field, which the pressure holds the fluid up against.
    pub gamma: f64,
    /// The part of it that the fluid's own mass makes. Read masses and self-energies from this.
    pub own_gamma: f64,
}

impl Local {
    /// As an [`Interpolant`] gives it. The [`Profile`] then adds the field of any background.
    pub fn alone(point: Point, own_gamma: f64) -> Self {
        Self {
            point,
            gamma: own_gamma,
            own_gamma,
        }
    }
}

/// Where a state is found, and the fluid's own field there.
#[derive(Clone, Copy)]
pub struct Place {
    pub eta: f64,
    pub own_gamma: f64,
}

/// A range of radii filled by one phase.
#[derive(Clone, Copy, Debug)]
pub struct Zone {
    pub branch: Branch,
    pub from: f64,
    pub to: f64,
}

impl Zone {
    /// One zone for each branch, from the centre outwards; two meet at `interface`.
    pub fn layout(branches: &[Branch], interface: f64) -> Vec<Self> {
        let edges: &[f64] = if branches.len() == 1 {
            &[0.0, 1.0]
        } else {
            &[0.0, interface, 1.0]
        };
        branches
            .iter()
            .zip(edges.windows(2))
            .map(|(&branch, edge)| Self {
                branch,
                from: edge[0],
                to: edge[1],
            })
            .collect()
    }

    pub fn radius(&self, fraction: f64) -> f64 {
        if fraction == 1.0 {
            self.to
        } else {
            self.from + (self.to - self.from) * fraction
        }
    }

    pub fn fraction(&self, eta: f64) -> f64 {
        (eta - self.from) / (self.to - self.from)
    }
}

/// A method's own interpolant. Its field is only the fluid's own.
pub trait Interpolant: Send + Sync {
    fn at(&self, zone: usize, eta: f64) -> Local;

    /// Fills in where it has each of these falling log-densities, if it can tell without a search.
    fn find_places(&self, _zone: usize, _log_densities: &[AboveDatum], _: &mut [Option<Place>]) {}

    /// The radii, both ends included, between which it is one polynomial.
    fn knots(&self, zone: usize) -> Vec<f64>;

    /// The radii, both ends included, at which its method has its points.
    fn mesh(&self, zone: usize) -> Vec<f64> {
        self.knots(zone)
    }

    /// Visits the radius, weight and solution at each node of a quadrature over the zone.
    fn quadrature(&self, zone: usize, visit: &mut dyn FnMut(f64, f64, &Local)) {
        for knots in self.knots(zone).windows(2) {
            EIGHT
                .over(knots[0], knots[1])
                .for_each(|(eta, weight)| visit(eta, weight, &self.at(zone, eta)));
        }
    }
}

pub struct Profile {
    pub n: f64,
    pub background: Option<Background>,
    pub zones: Vec<Zone>,
    pub interpolant: Box<dyn Interpolant>,
}

impl Profile {
    pub fn fluid(&self) -> Fluid {
        self.zones[0].branch.fluid
    }

    pub fn interface(&self) -> Option<f64> {
        self.zones.get(1).map(|outer| outer.from)
    }

    /// The background's share of γ.
    pub fn background_field(&self, eta: f64) -> f64 {
        self.background.as_ref().map_or(0.0, |own| own.field(eta))
    }

    /// N|γ| at the wall.
    pub fn pull_at_wall(&self) -> f64 {
        self.n * (1.0 - self.background_field(1.0))
    }

    pub fn local(&self, zone: usize, eta: f64) -> Local {
        let Zone { branch, from, to } = &self.zones[zone];
        let eta = eta.clamp(*from, *to);
        let mut local = self.interpolant.at(zone, eta);
        local.gamma += self.background_field(eta);
        // Every scheme imposes saturation there. Near Tc, an inversion would lose half its digits.
        if let Some(saturated) = branch.saturated.filter(|_| self.interface() == Some(eta)) {
            local.point = branch.point(saturated);
        }
        local
    }

    pub fn sample_of(&self, zone: usize, eta: f64, local: &Local) -> Sample {
        let state = self.zones[zone].branch.state(&local.point);
        Sample {
            eta,
            // A lattice gas can be packed to the last digit, and must not round past it.
            xi: state
                .xi
                .min(self.fluid().greatest_density().unwrap_or(f64::INFINITY)),
            p: state.p,
            phi: state.phi,
            gamma: local.gamma + 0.0,
            own_gamma: local.own_gamma + 0.0,
            background_gamma: self.background_field(eta),
        }
    }

    pub fn sample_in(&self, zone: usize, eta: f64) -> Sample {
        self.sample_of(zone, eta, &self.local(zone, eta))
    }

    pub fn zone_at(&self, eta: f64) -> usize {
        usize::from(self.interface().is_some_and(|interface| eta > interface))
    }

    pub fn sample(&self, eta: f64) -> Sample {
        self.sample_in(self.zone_at(eta), eta)
    }

    pub fn centre(&self) -> Sample {
        self.sample_in(0, 0.0)
    }

    pub fn wall(&self) -> Sample {
        self.sample_in(self.zones.len() - 1, 1.0)
    }

    /// A zone's two ends, and between them its share of `points` even radii.
    pub fn grid(&self, zone: usize, points: usize) -> impl Iterator<Item = f64> + use<> {
        let Zone { from, to, .. } = self.zones[zone];
        [from]
            .into_iter()
            .chain(linspace(0.0, 1.0, points).filter(move |&eta| from < eta && eta < to))
            .chain([to])
    }
}

impl fmt::Debug for Profile {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Profile")
            .field("n", &self.n)
            .field("interface", &self.interface())
            .finish_non_exhaustive()
    }
}
