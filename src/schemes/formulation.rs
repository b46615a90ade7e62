//! The two first-order formulations. Each has an unknown q with q′ = Nγ · dq/dφ.

use crate::fluid::{Branch, Phase, Point};

/// dq/dφ, and its rate of change with the level.
#[derive(Clone, Copy, Debug)]
pub struct Mobility {
    pub value: f64,
    pub rate: f64,
}

pub trait Formulation: Copy + Send + Sync + 'static {
    fn unknown(self, branch: &Branch, point: &Point) -> f64;

    /// The state with this value of the unknown, if the branch has one. `hint` is a level near it.
    fn point(self, branch: &Branch, unknown: f64, hint: f64) -> Option<Point>;

    fn mobility(self, branch: &Branch, point: &Point) -> Mobility;
}

/// P: (dp/dξ)ξ′ = Nξγ, with the density carried as its level.
#[derive(Clone, Copy)]
pub struct Density;

impl Formulation for Density {
    fn unknown(self, _: &Branch, point: &Point) -> f64 {
        point.level
    }

    #[inline]
    fn point(self, branch: &Branch, level: f64, _: f64) -> Option<Point> {
        (branch.lowest < level && level < branch.highest).then(|| branch.point(level))
    }

    #[inline]
    fn mobility(self, branch: &Branch, point: &Point) -> Mobility {
        let value = point.rates.phi_rate.recip();
        Mobility {
            value,
            rate: -branch.fluid.phi_curvature(&point.rates) * value * value,
        }
    }
}

/// M1: p′ = Nξγ, with ξ(p) by inversion. A gas carries ln p, which can fall by hundreds, and a liquid
/// (p − p*)/ξ_l, which can be negative.
#[derive(Clone, Copy)]
pub struct Pressure;

impl Formulation for Pressure {
    #[inline]
    fn unknown(self, branch: &Branch, point: &Point) -> f64 {
        match branch.phase {
            Phase::Gas => {
                point.level
                    + (branch.fluid.pressure_per_density(&point.rates) * point.rates.free_volume)
                        .ln()
            }
            Phase::Liquid => point.p / branch.datum.xi,
        }
    }

    #[inline]
    fn point(self, branch: &Branch, unknown: f64, hint: f64) -> Option<Point> {
        let with_rate = |point: &Point| {
            (
                self.unknown(branch, point),
                self.mobility(branch, point).value * point.rates.phi_rate,
            )
        };
        branch.invert(with_rate, unknown, hint)
    }

    #[inline]
    fn mobility(self, branch: &Branch, point: &Point) -> Mobility {
        let rates = &point.rates;
        match branch.phase {
            Phase::Gas => {
                let value = branch.fluid.pressure_per_density(rates).recip();
                Mobility {
                    value,
                    rate: value * (rates.free_volume - value * rates.phi_rate),
                }
            }
            Phase::Liquid => Mobility {
                value: rates.xi / branch.datum.xi,
                rate: rates.xi_rate / branch.datum.xi,
            },
        }
    }
}

/// For an interpolant that oversteps the end of its branch by its own small error: the state nearest to `hint`.
pub fn nearest(branch: &Branch, hint: f64) -> Point {
    branch.point(hint.clamp(branch.lowest, branch.highest))
}
