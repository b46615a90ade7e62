//! The two sides of the problem as matrices, for polynomials in each element.
//!
//! Around a small core a mode has a constant q, and so v goes as 1/η². The least error in that
//! costs far more compression than the whole mode has. So the polynomials stand for η²v, except in
//! the element at the centre.

use std::array::from_fn;

use crate::numerics::gauss::Rule;
use crate::numerics::pencil::{Pencil, SymmetricBand};
use crate::sphere::elements::{Element, LocalState};
use crate::sphere::profile::Profile;

const DEGREE: usize = 7;
/// Three more than two such polynomials need, for the coefficients between them.
const GAUSS_POINTS: usize = DEGREE + 4;

/// An element's polynomials at one point: the hat of its inner end, those that vanish at both ends,
/// and the hat of its outer end, which the next element shares.
struct Basis {
    values: [f64; DEGREE + 1],
    slopes: [f64; DEGREE + 1],
}

impl Basis {
    /// Differences of Legendre polynomials, whose slopes are orthogonal.
    fn at(x: f64) -> Self {
        let z = 2.0 * x - 1.0;
        let mut legendre = [1.0; DEGREE + 1];
        legendre[1] = z;
        for k in 2..=DEGREE {
            let order = k as f64;
            legendre[k] = ((2.0 * order - 1.0) * z * legendre[k - 1]
                - (order - 1.0) * legendre[k - 2])
                / order;
        }
        Self {
            values: from_fn(|k| match k {
                0 => 1.0 - x,
                DEGREE => x,
                _ => legendre[k + 1] - legendre[k - 1],
            }),
            slopes: from_fn(|k| match k {
                0 => -1.0,
                DEGREE => 1.0,
                _ => 2.0 * (2 * k + 1) as f64 * legendre[k],
            }),
        }
    }
}

/// A weight times the square of a sum over a few unknowns.
struct Square {
    first: usize,
    shares: [f64; DEGREE + 1],
    weight: f64,
}

impl Square {
    fn sum(&self, vector: &[f64]) -> f64 {
        let unknowns = &vector[self.first..];
        self.shares
            .iter()
            .zip(unknowns)
            .map(|(share, unknown)| share * unknown)
            .sum()
    }

    fn value(&self, vector: &[f64]) -> f64 {
        self.weight * self.sum(vector).powi(2)
    }
}

/// A point of the quadrature.
struct Sampled {
    zone: usize,
    eta: f64,
    /// Its sum is v.
    inertia: Square,
    /// 3Nξ.
    gravity: f64,
    is_all_but_empty: bool,
}

pub struct Matrices {
    size: usize,
    /// The index of the wall's unknown, if it has one.
    wall: usize,
    compressions: Vec<Square>,
    samples: Vec<Sampled>,
}

/// A mode's ω² is their difference.
pub struct Balance {
    pub compression: f64,
    pub gravity: f64,
}

impl Matrices {
    /// A rigid wall's unknown is left out, since v = 0 there. The centre's needs no condition: the term
    /// 2v/η sees to it. Each side of an interface has its own.
    pub fn new(profile: &Profile, elements: &[Element], is_wall_free: bool) -> Self {
        let mut compressions = Vec::new();
        let mut samples = Vec::new();
        let rule = Rule::<GAUSS_POINTS>::new();
        let bases = rule.nodes.map(Basis::at);
        for (index, element) in elements.iter().enumerate() {
            let first = DEGREE * index + element.zone;
            let states = element.states_at(profile, rule.nodes);
            for (node, state) in states.into_iter().enumerate() {
                let (weight, Basis { values, slopes }) = (rule.weights[node], &bases[node]);
                let LocalState {
                    eta,
                    pull,
                    rates,
                    stretch,
                    ..
                } = state;
                let (area, spreading) = match index {
                    0 => (element.to * element.to, 2.0 / eta),
                    _ => (eta * eta, 0.0),
                };
                // With D = dφ/du and σ = d(ln ξ)/du, c² is D/σ and dη is D dx/`stretch`. The sum is
                // D times the bracket that is squared, and stays finite where D vanishes.
                let plain_part = spreading * rates.phi_rate - 0.5 * rates.log_slope * pull;
                let shell = eta * eta * weight / stretch;
                compressions.push(Square {
                    first,
                    shares: from_fn(|k| (stretch * slopes[k] + plain_part * values[k]) / area),
                    weight: shell / rates.log_slope,
                });
                let inertia = Square {
                    first,
                    shares: values.map(|value| value / area),
                    weight: shell * rates.phi_rate,
                };
                samples.push(Sampled {
                    zone: element.zone,
                    eta,
                    inertia,
                    gravity: 3.0 * profile.n * rates.xi,
                    is_all_but_empty: rates.xi < super::ALL_BUT_EMPTY,
                });
            }
        }
        if let Some(eta) = profile.interface() {
            let inner = profile.sample_in(0, eta);
            let outer = profile.sample_in(1, eta);
            let mut shares = [0.0; DEGREE + 1];
            shares[0] = inner.xi.sqrt();
            shares[1] = -outer.xi.sqrt();
            compressions.push(Square {
                first: DEGREE * elements.iter().filter(|element| element.zone == 0).count(),
                shares,
                weight: -profile.n * inner.gamma / (eta * eta * (inner.xi - outer.xi)),
            });
        }
        let wall = DEGREE * elements.len() + profile.zones.len() - 1;
        compressions.extend(is_wall_free.then(|| Square {
            first: wall,
            shares: from_fn(|k| f64::from(k == 0)),
            weight: profile.pull_at_wall(),
        }));
        Self {
            size: wall + usize::from(is_wall_free),
            wall,
            compressions,
            samples,
        }
    }

    pub fn pencil(&self) -> Pencil {
        let mut stiffness = SymmetricBand::new(self.size, DEGREE);
        let mut mass = stiffness.clone();
        for square in &self.compressions {
            stiffness.add_square(square.first, &square.shares, square.weight);
        }
        for Sampled {
            inertia, gravity, ..
        } in &self.samples
        {
            stiffness.add_square(inertia.first, &inertia.shares, -gravity * inertia.weight);
            mass.add_square(inertia.first, &inertia.shares, inertia.weight);
        }
        Pencil { stiffness, mass }
    }

    /// From the squares themselves. The matrices' entries cancel around a small core, and these do
    /// not.
    pub fn balance(&self, vector: &[f64]) -> Balance {
        let compression: f64 = self
            .compressions
            .iter()
            .map(|square| square.value(vector))
            .sum();
        let mut inertia = 0.0;
        let mut gravity = 0.0;
        for at in &self.samples {
            let own = at.inertia.value(vector);
            inertia += own;
            gravity += own * at.gravity;
        }
        Balance {
            compression: compression / inertia,
            gravity: gravity / inertia,
        }
    }

    /// See [`super::Mode::moves_no_mass`].
    pub fn moves_no_mass(&self, vector: &[f64]) -> bool {
        let kinetic_energy = |is_all_but_empty: bool| -> f64 {
            let region = self
                .samples
                .iter()
                .filter(|at| at.is_all_but_empty == is_all_but_empty);
            region.map(|at| at.inertia.value(vector)).sum()
        };
        kinetic_energy(true) > kinetic_energy(false)
    }

    /// See [`super::Mode::shape`].
    pub fn shape(&self, vector: &[f64]) -> Vec<Vec<[f64; 2]>> {
        let point = |at: &Sampled| [at.eta, at.eta * at.inertia.sum(vector)];
        let zones = self.samples.chunk_by(|a, b| a.zone == b.zone);
        let mut shape: Vec<Vec<[f64; 2]>> =
            zones.map(|zone| zone.iter().map(point).collect()).collect();
        if let Some(outermost) = shape.last_mut() {
            outermost.push([1.0, vector.get(self.wall).copied().unwrap_or(0.0)]);
        }
        let heights = shape.iter().flatten().map(|[_, height]| *height);
        let peak = heights
            .max_by(|a, b| a.abs().total_cmp(&b.abs()))
            .unwrap_or(1.0);
        for [_, height] in shape.iter_mut().flatten() {
            *height /= peak;
        }
        shape
    }
}
