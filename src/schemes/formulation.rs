//! The two first-order formulations. Each has an unknown q with q′ = Nγ · dq/dφ.

use crate::fluid::{AboveDatum, Branch, Phase, Point};

/// dq/dφ, and its rate of change with the log-density.
#[derive(Clone, Copy, Debug)]
pub struct Mobility {
    pub value: f64,
    pub rate: f64,
}

pub trait Formulation: Copy + Send + Sync + 'static {
    fn unknown(self, branch: &Branch, point: &Point) -> f64;

    /// The state with this value of the unknown, if the branch has one. `hint` is a log-density
    /// near it.
    fn point(self, branch: &Branch, unknown: f64, hint: AboveDatum) -> Option<Point>;

    fn mobility(self, branch: &Branch, point: &Point) -> Mobility;
}

/// P: (dp/dξ)ξ′ = Nξγ, with the density carried as the log-density.
#[derive(Clone, Copy)]
pub struct Density;

impl Formulation for Density {
    fn unknown(self, _: &Branch, point: &Point) -> f64 {
        point.log_density.0
    }

    #[inline]
    fn point(self, branch: &Branch, unknown: f64, _: AboveDatum) -> Option<Point> {
        let u = AboveDatum(unknown);
        branch.holds(u).then(|| branch.point(u))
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

/// M1: p′ = Nξγ, with ξ(p) by inversion. A gas carries ln p, which can fall by hundreds, and a
/// liquid (p − p*)/ξ_l, which can be negative.
#[derive(Clone, Copy)]
pub struct Pressure;

impl Formulation for Pressure {
    #[inline(always)]
    fn unknown(self, branch: &Branch, point: &Point) -> f64 {
        match branch.phase {
            Phase::Gas => branch.log_pressure(point),
            Phase::Liquid => point.p / branch.datum.xi,
        }
    }

    #[inline]
    fn point(self, branch: &Branch, unknown: f64, hint: AboveDatum) -> Option<Point> {
        let with_rate = |point: &Point| {
            (
                self.unknown(branch, point),
                self.mobility(branch, point).value * point.rates.phi_rate,
            )
        };
        branch.invert(with_rate, unknown, hint)
    }

    #[inline(always)]
    fn mobility(self, branch: &Branch, point: &Point) -> Mobility {
        let rates = &point.rates;
        match branch.phase {
            Phase::Gas => {
                let value = point.compressibility.recip();
                Mobility {
                    value,
                    rate: value * (rates.log_slope - value * rates.phi_rate),
                }
            }
            Phase::Liquid => Mobility {
                value: rates.xi / branch.datum.xi,
                rate: rates.xi_rate / branch.datum.xi,
            },
        }
    }
}
