//! The spinodals and the saturated states of an isotherm below the critical temperature.
//!
//! As values of y they depend on t alone, so they are found for β = 1, where u is ln x.

use super::coordinate::Coordinate;
use super::helmholtz::{Critical, Helmholtz, phi_rate};
use super::log_density::LogDensity;
use super::models::with_model;
use super::parameters::Fluid;
use super::substance::Substance;
use crate::numerics::gauss::{EIGHT, THREE};
use crate::numerics::real::{Dual, Real};
use crate::numerics::roots::{Bracket, newton};
use crate::numerics::series::Series;

/// Newton's method ends with a step this short, which leaves about its square.
const LAST_STEP: f64 = 1e-9;
/// The same for φ*. Near the critical point the whole loop is only 1e-4 high in φ.
const LAST_STEP_IN_PHI: f64 = 1e-11;
/// The phases are at most 0.15 from the critical u, and the series converges out to about 3.
const TERMS: usize = 20;

/// Values of ln x.
#[derive(Clone, Copy)]
pub struct Sides {
    pub gas: f64,
    pub liquid: f64,
}

pub struct Coexistence {
    pub spinodals: Sides,
    pub saturation: Sides,
}

/// Newton's method on φ*, bracketed by the spinodals, where d(p_l − p_g)/dφ = ξ_l − ξ_g.
/// `unstable` is a y within the loop.
pub fn far_from_critical(substance: Substance, unstable: f64, t: f64) -> Coexistence {
    /// exp(−700) is about the least normal number.
    const THINNEST: f64 = -700.0;
    /// The gas spinodal is at about y = 1/(2t), which is never this far below the critical density.
    const SPINODAL_REACH: f64 = 10.0;
    let fluid = Fluid::unchecked(substance, t, 1.0);
    let state = |u: f64| fluid.state(LogDensity(u));
    let softness = |u: f64| {
        let at = fluid.rates(LogDensity(u));
        (at.phi_rate, fluid.phi_curvature(&at))
    };
    let middle = fluid.log_density(unstable).0;
    let thinner = Bracket::falling(middle - SPINODAL_REACH, middle);
    let gas_spinodal = newton(softness, thinner, middle - 1.0, LAST_STEP);
    let highest_phi = state(gas_spinodal).phi;
    // No saturated liquid has a higher φ than the densest gas. φ grows exponentially with u, so a
    // wider bracket would cost Newton's method many steps.
    let ceiling = fluid.highest_log_density().0;
    let densest = (1..)
        .map(|step| middle + 2.0 * f64::from(step))
        .find(|&u| u >= ceiling || state(u).phi > highest_phi)
        .unwrap_or(ceiling);
    let liquid_spinodal = newton(
        softness,
        Bracket::rising(middle, densest),
        middle + 1.0,
        LAST_STEP,
    );
    let lowest_phi = state(liquid_spinodal).phi;

    let with_phi = |phi: f64, bracket: Bracket, start: f64| {
        let mismatch = |u: f64| {
            let at = fluid.evaluate(LogDensity(u));
            (at.state.phi - phi, at.rates.phi_rate)
        };
        newton(mismatch, bracket, start, LAST_STEP)
    };
    let mut sides = Sides {
        gas: gas_spinodal - 0.5,
        liquid: liquid_spinodal + 0.5,
    };
    let mut pressure_gap = |phi: f64| {
        sides.gas = with_phi(phi, Bracket::rising(THINNEST, gas_spinodal), sides.gas);
        sides.liquid = with_phi(phi, Bracket::rising(liquid_spinodal, densest), sides.liquid);
        let gas = state(sides.gas);
        let liquid = state(sides.liquid);
        // dp = ξ dφ takes each pressure to exactly this φ.
        let gap = (liquid.p + liquid.xi * (phi - liquid.phi)) - (gas.p + gas.xi * (phi - gas.phi));
        (gap, liquid.xi - gas.xi)
    };
    let bracket = Bracket::rising(lowest_phi, highest_phi);
    let phi = newton(
        &mut pressure_gap,
        bracket,
        0.5 * (lowest_phi + highest_phi),
        LAST_STEP_IN_PHI,
    );
    pressure_gap(phi);
    Coexistence {
        spinodals: Sides {
            gas: gas_spinodal,
            liquid: liquid_spinodal,
        },
        saturation: sides,
    }
}

/// Near the critical point dφ/du = `bowl` − `depression`, as series in δ = u − u_c.
struct Expansion {
    /// dφ/du on the critical isotherm, which starts at δ².
    bowl: Series<TERMS>,
    /// What cooling takes from it, which is proportional to t − t_c.
    depression: Series<TERMS>,
    /// y − y_c.
    density: Series<TERMS>,
}

fn expand<M: Helmholtz>(model: M, critical: Critical, cooling: f64) -> Expansion {
    let x = critical.y / M::Coordinate::ratio_at(critical.y);
    let at = M::Coordinate::packing(Series::exponential(x, 1.0));
    let mut bowl = phi_rate(model, at, Series::constant(critical.t));
    // These vanish at the critical point, and what was computed is rounding.
    bowl.0[..2].fill(0.0);
    // Integrated over t, since a difference of two isotherms would cancel.
    let mut depression = Series::constant(0.0);
    for (step, weight) in THREE.over(0.0, cooling) {
        let t = Dual::variable(Series::constant(critical.t + step));
        depression = depression - phi_rate(model, at.fixed(), t).slope * weight;
    }
    let mut density = at.y;
    density.0[0] = 0.0;
    Expansion {
        bowl,
        depression,
        density,
    }
}

/// `cooling` is t − t_c.
///
/// Equal φ says that dφ/du averages zero between the phases, and equal p that it has no first
/// moment in y there. Nothing cancels in either. For a bowl bδ² and a constant depression d, the
/// spinodals are at δ² = d/b and the phases at δ² = 3d/b; each sweep corrects these for the rest of
/// the series.
pub fn near_critical(substance: Substance, critical: Critical, cooling: f64) -> Coexistence {
    /// Each gains a factor of about δ, which is at most 0.15.
    const SWEEPS: usize = 30;
    let Expansion {
        bowl,
        depression,
        density,
    } = with_model!(substance.model, &substance.extras, own => expand(own, critical, cooling));
    let bend = bowl.0[2];
    let first_guess = (depression.0[0] / bend).sqrt();
    let spinodal = |start: f64| {
        (0..SWEEPS).fold(start, |offset, _| {
            offset * (depression.at(offset) / bowl.at(offset)).sqrt()
        })
    };
    let mut middle = 0.0;
    let mut half_width = 3f64.sqrt() * first_guess;
    for _ in 0..SWEEPS {
        let mut mean_bowl = 0.0;
        let mut mean_depression = 0.0;
        let mut moment = 0.0;
        for (offset, weight) in EIGHT.over(middle - half_width, middle + half_width) {
            let share = weight / (2.0 * half_width);
            let lever = (density.at(offset) - density.at(middle)) / density.0[1];
            mean_bowl += share * bowl.at(offset);
            mean_depression += share * depression.at(offset);
            moment += share * lever * (bowl.at(offset) - depression.at(offset));
        }
        // Moving the middle changes the moment at the rate 2b·half_width²/3.
        middle -= 1.5 * moment / (bend * half_width * half_width);
        half_width *= (mean_depression / mean_bowl).sqrt();
    }
    let centre = Fluid::unchecked(substance, critical.t, 1.0)
        .log_density(critical.y)
        .0;
    Coexistence {
        spinodals: Sides {
            gas: centre + spinodal(-first_guess),
            liquid: centre + spinodal(first_guess),
        },
        saturation: Sides {
            gas: centre + (middle - half_width),
            liquid: centre + (middle + half_width),
        },
    }
}
