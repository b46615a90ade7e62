//! The power series that carries the [equations](super::equations) away from η = 0, where they are
//! singular.
//!
//! Its variable is x = Nξ(0)η²/(2D), with u the log-density and D = dφ/du at the centre. To first
//! order x is the fall in u. Then dφ/dx = −Dξ̄/ξ(0), and each pass through the equations makes one
//! more term right.
//!
//! In a background x grows faster, so that it is about 1 where either mass has made u fall by 1, or at the
//! background's own radius. In a cusp it goes as η.

use std::array::from_fn;

use super::equations::{Gravity, Unknowns, shrinkage};
use crate::fluid::{Branch, Phase, Point, Rates};
use crate::numerics::real::Real;
use crate::numerics::runge_kutta::{Piece, TERMS};
use crate::numerics::series::Series;

/// Under faint gravity the terms set no limit. It then ends at this η, well inside the wall.
const OUTERMOST: f64 = 0.4;
/// The greatest x. It is well inside the radius of convergence of ξ(u).
const DEEPEST: f64 = 0.4;

type InX = Series<TERMS>;

/// How the field follows from the density, in series of x = `scale` · η^`power`.
struct Field {
    power: i32,
    scale: f64,
    /// dφ/dx, over the sum of ξ̄x^(2 − `power`) and `added`.
    per_mean: f64,
    added: InX,
}

impl Field {
    fn new(gravity: &Gravity, centre: &Point) -> Self {
        let (n, Rates { xi, phi_rate, .. }) = (gravity.n, centre.rates);
        let power = gravity.central_power();
        let per_mean = -phi_rate / xi;
        let own_scale = -0.5 * n / per_mean;
        let Some(background) = &gravity.background else {
            return Self {
                power,
                scale: own_scale,
                per_mean,
                added: InX::constant(0.0),
            };
        };
        let (radius, density) = (background.radius, background.density_scale());
        let by_background = n * density * radius.powi(2) / phi_rate;
        let by_fluid = own_scale.sqrt().powi(power);
        let scale = by_fluid.max(by_background.max(1.0) / radius.powi(power));
        let pull = background
            .shape
            .pull(InX::line(0.0, (scale * radius.powi(power)).recip()));
        Self {
            power,
            scale,
            per_mean: -n / (f64::from(power) * scale.powi(3 - power)),
            added: pull * (density * (scale * radius).powi(2 - power)),
        }
    }

    /// The mean over the ball within a radius. That of η^k is 3/(k + 3) of its value at the edge.
    fn ball_mean(&self, series: InX) -> InX {
        Series(from_fn(|k| {
            series.0[k] * 3.0 / f64::from(self.power * k as i32 + 3)
        }))
    }

    /// The dφ/dx that this density makes by itself.
    fn own_slope(&self, density: InX) -> InX {
        let mean = self.ball_mean(density) * self.per_mean;
        if self.power == 1 {
            mean * InX::line(0.0, 1.0)
        } else {
            mean
        }
    }

    fn phi_slope(&self, density: InX) -> InX {
        self.own_slope(density) + self.added * self.per_mean
    }
}

/// The unknowns against η², or in a cusp against η, as far as they meet the tolerance. `pressure` is the
/// centre's q.
pub fn central_piece(
    core: &Branch,
    gravity: &Gravity,
    pressure: f64,
    centre: &Point,
    tolerance: f64,
) -> Piece {
    let against_fall = core.fluid.rates_around::<TERMS>(&centre.rates, -1.0);
    let field = Field::new(gravity, centre);
    let mut fall = InX::line(
        0.0,
        -field.phi_slope(against_fall.xi).0[0] / centre.rates.phi_rate,
    );
    for _ in 2..TERMS {
        fall = (-field.phi_slope(against_fall.xi.of(fall)) / against_fall.phi_rate.of(fall))
            .integral();
    }
    let xi = against_fall.xi.of(fall);
    let (mean, phi_slope) = (field.ball_mean(xi), field.phi_slope(xi));
    let mobility = match core.phase {
        Phase::Gas => xi / ((xi * phi_slope).integral() + centre.p),
        Phase::Liquid => xi * core.datum.xi.recip(),
    };
    let pressures = (mobility * phi_slope).integral() + pressure;

    // dξ/dφ.
    let response = (against_fall.xi_rate / against_fall.phi_rate).of(fall);
    let central_change = mobility.0[0].recip();
    let mut phi_change = InX::constant(central_change);
    for _ in 1..TERMS {
        phi_change = field.own_slope(response * phi_change).integral() + central_change;
    }
    let pressure_change = mobility * phi_change;
    let mean_change = field.ball_mean(response * phi_change);

    let term = |k: usize| Unknowns {
        pressure: pressures.0[k],
        mean: mean.0[k],
        pressure_change: pressure_change.0[k],
        mean_change: mean_change.0[k],
    };
    let Field { scale, power, .. } = field;
    let sizes = from_fn(|k| pressures.0[k].abs() + (mean.0[k] / mean.0[0]).abs());
    Piece {
        start: 0.0,
        length: (reach(sizes, tolerance) / scale).min(OUTERMOST.powi(power) * shrinkage(tolerance)),
        scale,
        terms: from_fn(|k| term(k).into()),
    }
}

/// The x at which the last term is as large as the tolerance.
fn reach(sizes: [f64; TERMS], tolerance: f64) -> f64 {
    // The last term may be small by chance, so the one before it counts too.
    let power = (TERMS - 1) as f64;
    let last = sizes[TERMS - 1].max(sizes[TERMS - 2].powf(power / (power - 1.0)));
    (tolerance / last)
        .powf(power.recip())
        .min(DEEPEST * shrinkage(tolerance))
}
