//! A formula as a model.

use std::array::from_fn;
use std::f64::consts::PI;

use super::conditions;
use super::expression::{Step, evaluate};
use crate::fluid::coordinate::{Coordinate, FreeVolume, Packing};
use crate::fluid::helmholtz::{
    Critical, Densest, Description, Helmholtz, ModelParameter, Size, Use, Values,
};
use crate::numerics::real::Real;

/// Below this y, f is taken as zero. That is exact to rounding even if it goes as the cube root of
/// y, and spares 0/0 where y underflows.
pub const THINNEST: f64 = 1e-60;
/// This share of van der Waals' repulsion is added near close packing. At a given pressure it moves
/// y and φ by less than 1e-18. But it lets φ grow as 1/(1 − y) in the end, so that no pressure
/// takes 1 − y out of the range of a number, as a lattice gas's own would.
pub const CUSHION: f64 = 1e-20;
/// Below this x, the cushion changes no digit.
const CUSHIONED_FROM: f64 = 100.0;
/// An even number, so that none is at y = 0.
const BRIDGE_NODES: usize = 14;

pub const HELMHOLTZ: ModelParameter = ModelParameter {
    names: &["helmholtz"],
    symbol: "f",
    words: "residual Helmholtz energy",
    help: "Your own fluid: its residual Helmholtz energy over RT, in y = beta*xi and t = alpha/beta, \
        such as '-ln(1 - y) - t^1.5*ln(1 + y)'",
    values: Values::Formulas,
};

#[derive(Clone, Copy)]
pub struct Typed<'a> {
    pub steps: &'a [Step],
    pub findings: &'a Findings,
}

/// What was found out about a formula as it was read.
#[derive(Clone, Copy, Debug)]
pub struct Findings {
    /// Below this y the formula itself loses digits, as 0/0 does. There f/y is interpolated from
    /// both sides of y = 0. It is 0 if there is no need.
    pub bridge: f64,
    /// What that interpolation leaves.
    pub bridge_error: f64,
    pub cushion: f64,
    pub densest_log_x: f64,
    pub critical: Option<Critical>,
}

impl Findings {
    /// For the formula just as it is written.
    pub const NONE: Self = Self {
        bridge: 0.0,
        bridge_error: 0.0,
        cushion: 0.0,
        densest_log_x: 0.0,
        critical: None,
    };
}

impl Typed<'_> {
    /// By Neville's scheme, from Chebyshev's nodes.
    fn bridged<T: Real>(self, y: T, t: T) -> T {
        let angle = |k: usize| PI * (k as f64 + 0.5) / BRIDGE_NODES as f64;
        let nodes: [f64; BRIDGE_NODES] = from_fn(|k| self.findings.bridge * angle(k).cos());
        let mut values = nodes.map(|node| {
            let [x, y, ratio] = [node / (1.0 - node), node, 1.0 - node].map(T::constant);
            evaluate(
                self.steps,
                Packing {
                    x,
                    y,
                    ratio,
                    log_slope: ratio,
                },
                t,
            ) * node.recip()
        });
        for gap in 1..BRIDGE_NODES {
            for k in 0..BRIDGE_NODES - gap {
                let share = (y + -nodes[k]) * (nodes[k + gap] - nodes[k]).recip();
                values[k] = values[k] + (values[k + 1] - values[k]) * share;
            }
        }
        y * values[0]
    }
}

impl Helmholtz for Typed<'_> {
    const DESCRIPTION: Description = Description {
        names: &["formula"],
        title: "formula",
        alpha: Use::ZeroByDefault,
        beta: Use::Required,
        most_beta: 0.99,
        accepts_zero_beta: false,
        densest: Densest::ClosePacking,
        trusted_packing: None,
        size: Size::Covolume,
        parameters: &[HELMHOLTZ],
    };
    type Coordinate = FreeVolume;

    fn residual<T: Real>(self, at: Packing<T>, t: T) -> T {
        match at.y.value() {
            y if y < THINNEST => T::constant(0.0),
            y if y < self.findings.bridge => self.bridged(at.y, t),
            _ if at.x.value() < CUSHIONED_FROM => evaluate(self.steps, at, t),
            _ => evaluate(self.steps, at, t) - at.ln_free_volume() * self.findings.cushion,
        }
    }

    fn critical_point(self) -> Option<Critical> {
        self.findings.critical
    }

    fn unstable_packing(self, t: f64) -> Option<f64> {
        conditions::unstable_packing(self, t)
    }

    fn fault(self, t: f64) -> Option<String> {
        let findings = &Findings {
            cushion: 0.0,
            ..*self.findings
        };
        conditions::check_isotherm(
            Typed {
                steps: self.steps,
                findings,
            },
            t,
        )
        .err()
    }

    fn densest_log_x(self) -> f64 {
        self.findings.densest_log_x
    }

    fn lost_digits(self, log_x: f64, t: f64) -> f64 {
        match FreeVolume::packing(log_x.exp()).y < self.findings.bridge {
            true => self.findings.bridge_error,
            false => conditions::rounding(self, log_x, t),
        }
    }
}
