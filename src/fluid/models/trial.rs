//! Models that exist only in the tests. They replace nothing that can be derived, and show that the
//! rest of the code takes any fluid.

use super::van_der_waals::VanDerWaals;
use crate::fluid::coordinate::{Coordinate, FreeVolume, Packing};
use crate::fluid::helmholtz::{Densest, Description, Helmholtz, Use};
use crate::numerics::real::Real;

/// A model's Helmholtz energy alone, without its replacements.
#[derive(Clone, Copy)]
pub struct Derived<M>(pub M);

impl<M: Helmholtz> Helmholtz for Derived<M> {
    const DESCRIPTION: Description = M::DESCRIPTION;
    type Coordinate = M::Coordinate;

    fn residual<T: Real>(self, at: Packing<T>, t: T) -> T {
        self.0.residual(at, t)
    }
}

/// Its attraction is linear in neither y nor t.
#[derive(Clone, Copy)]
pub struct RedlichKwong;

impl Helmholtz for RedlichKwong {
    const DESCRIPTION: Description = Description {
        names: &["redlich-kwong"],
        title: "Redlich–Kwong",
        accepts_zero_beta: false,
        ..VanDerWaals::DESCRIPTION
    };
    type Coordinate = FreeVolume;

    fn residual<T: Real>(self, at: Packing<T>, t: T) -> T {
        -at.ratio.ln() - t.powf(1.5) * (at.y + 1.0).ln()
    }
}

/// A caricature of the Fermi gas: no attraction, no close packing, p ∝ ξ^(5/3) when dense, a β that
/// falls with temperature, and a coordinate of its own.
#[derive(Clone, Copy)]
pub struct Degenerate;

impl Helmholtz for Degenerate {
    const DESCRIPTION: Description = Description {
        names: &["degenerate"],
        title: "degenerate gas",
        alpha: Use::Absent,
        beta: Use::Required,
        most_beta: 1000.0,
        accepts_zero_beta: false,
        densest: Densest::Unlimited {
            resists_collapse: true,
        },
        trusted_packing: None,
        beta_exponent: 1.5,
    };
    type Coordinate = Self;

    fn residual<T: Real>(self, at: Packing<T>, _: T) -> T {
        (at.y + 1.0).powf(2.0 / 3.0) + -1.0
    }
}

/// y = x√(1 + x).
impl Coordinate for Degenerate {
    fn packing<T: Real>(x: T) -> Packing<T> {
        let ratio = (x + 1.0).powf(0.5);
        Packing {
            x,
            y: x * ratio,
            ratio,
            log_slope: (x * 1.5 + 1.0) / (x + 1.0),
        }
    }
}
