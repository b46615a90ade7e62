//! Peng and Robinson (Ind. Eng. Chem. Fundam. 15, 59, 1976): Z = 1/(1 − y) − Ay/(1 + 2y − y²), with
//! an attraction A that is fitted to real vapour pressures through the acentric factor.

use std::f64::consts::SQRT_2;

use super::van_der_waals::VanDerWaals;
use crate::fluid::coordinate::{FreeVolume, Packing};
use crate::fluid::helmholtz::{Critical, Description, Helmholtz, ModelParameter, Values};
use crate::numerics::real::Real;
use crate::text::bound::Bound;

/// t_c is Ω_a/Ω_b, and y_c is Ω_b/Z_c.
const CRITICAL: Critical = Critical {
    y: 0.253_076_586_541_599_5,
    t: 5.877_359_948_604_403,
};

pub const ACENTRIC: ModelParameter = ModelParameter {
    names: &["acentric", "ω", "omega", "acentric_factor"],
    symbol: "ω",
    words: "acentric factor",
    help: "The molecules' acentric factor, from -0.4 to 1. A listed gas brings its own",
    // From helium's to a little past that of eicosane, C20H42.
    values: Values::Numbers {
        least: -0.4,
        most: 1.0,
        default: 0.0,
    },
};

#[derive(Clone, Copy)]
pub struct PengRobinson {
    kappa: f64,
}

impl PengRobinson {
    #[inline(always)]
    pub fn new(acentric: f64) -> Self {
        Self {
            kappa: 0.37464 + (1.54226 - 0.26992 * acentric) * acentric,
        }
    }

    /// A = t [1 + κ(1 − √(T/Tc))]².
    #[inline(always)]
    fn attraction<T: Real>(self, t: T) -> T {
        let root = t.sqrt() * (1.0 + self.kappa) + -self.kappa * CRITICAL.t.sqrt();
        root * root
    }
}

/// 1 + 2y − y².
#[inline(always)]
fn spread<T: Real>(at: Packing<T>) -> T {
    -(at.ratio * at.ratio) + 2.0
}

impl Helmholtz for PengRobinson {
    const DESCRIPTION: Description = Description {
        names: &["peng-robinson", "pr"],
        title: "Peng–Robinson",
        summary: "The engineers' equation of state, and the best one here for a real gas.",
        accepts_zero_beta: false,
        parameters: &[ACENTRIC],
        ..VanDerWaals::DESCRIPTION
    };
    type Coordinate = FreeVolume;

    /// The attraction's logarithm is of (1 + (1 + √2)y)/(1 + (1 − √2)y).
    fn residual<T: Real>(self, at: Packing<T>, t: T) -> T {
        let gain = at.y * (2.0 * SQRT_2) / (at.y * (1.0 - SQRT_2) + 1.0);
        -at.ln_free_volume() - self.attraction(t) * gain.ln_1p() * (0.25 * SQRT_2)
    }

    fn critical_point(self) -> Option<Critical> {
        Some(CRITICAL)
    }

    /// With κ > 1, which is from ω = 0.4393 up, A passes t_c again at T/Tc = ((κ + 1)/(κ − 1))².
    fn fault(self, t: f64) -> Option<String> {
        let hottest = ((self.kappa + 1.0) / (self.kappa - 1.0)).powi(2);
        (self.kappa > 1.0 && t * hottest < CRITICAL.t).then(|| {
            format!(
                "with this acentric factor T/Tc must be at most {}, since the model condenses \
                 again when hotter",
                Bound::Most.text(hottest)
            )
        })
    }

    // The rest is for speed: it takes no logarithm.
    #[inline(always)]
    fn compressibility<T: Real>(self, at: Packing<T>, t: T) -> T {
        at.x + 1.0 - self.attraction(t) * at.y / spread(at)
    }

    #[inline(always)]
    fn stiffness<T: Real>(self, at: Packing<T>, t: T) -> T {
        let pull = self.attraction(t) * at.y * (at.y + 1.0) * 2.0;
        (at.x + 1.0) * (at.x + 1.0) - pull / (spread(at) * spread(at))
    }
}
