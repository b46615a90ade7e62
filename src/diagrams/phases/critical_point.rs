//! The point where a line of transitions ends because the jump has shrunk to nothing.
//!
//! Usually the two folds on either side of the transition merge there, so the least slope dN/dφ(0) of
//! their curve passes through zero. Or else the one fold merges with N_G, and a core grows from nothing.

use super::slice::{Found, heated};
use crate::error::Error;
use crate::search::family::{Compression, Family};
use crate::search::survey::{THOROUGH, influence_of_core};
use crate::sphere::equilibrium::Kind;
use crate::sphere::medium::Medium;

/// In ln T. A transition is lost in rounding nearer than this to its critical point.
const FURTHEST: f64 = 0.02;
/// Both iterations take about five.
const MAX_ITERATIONS: usize = 30;

/// Its temperature and its N, if the line that was last seen here ends in one.
pub fn near(given: Medium, temperature: f64, last: &Found) -> Result<Option<[f64; 2]>, Error> {
    /// In ln ξ(0). Two states that differ by more are not about to merge.
    const WIDEST_JUMP: f64 = 0.5;

    let [below, above] = last.sides;
    let is_from_gas = (below.kind, above.kind) == (Kind::Gas, Kind::TwoPhase);
    // A jump from the gas to a small core can pass over both folds of the cores' own curve.
    let least = match heated(given, temperature)?.fluid.phases().saturation {
        Some(pair) if is_from_gas => pair.liquid.xi.ln(),
        _ if below.kind == above.kind => below.log_centre,
        _ => return Ok(None),
    };
    let jump = above.log_centre - least;
    let mut log_centre = least + 0.5 * jump;
    let slope_between_folds = |medium| match family_of(medium, above.kind) {
        Some(family) if jump.abs() <= WIDEST_JUMP => {
            least_slope(&family, &mut log_centre, jump.abs())
        }
        _ => Ok(None),
    };
    match zero_of(given, temperature, slope_between_folds)? {
        None if is_from_gas => zero_of(given, temperature, slope_of_first_core),
        merger => Ok(merger),
    }
}

/// A slope of N, and the N at which it is taken.
struct Slope {
    value: f64,
    n: f64,
}

/// The temperature at which a slope vanishes, by the secant method, and its N.
fn zero_of(
    given: Medium,
    start: f64,
    mut slope: impl FnMut(Medium) -> Result<Option<Slope>, Error>,
) -> Result<Option<[f64; 2]>, Error> {
    /// In ln T, for the first secant.
    const FIRST_STEP: f64 = 1e-6;
    /// In ln T. The slope has about twelve digits.
    const ACCURACY: f64 = 1e-10;

    let (mut shift, mut step) = (0.0f64, FIRST_STEP);
    let mut before: Option<f64> = None;
    for _ in 0..MAX_ITERATIONS {
        let temperature = start * shift.exp();
        let Ok(medium) = heated(given, temperature) else {
            break;
        };
        let Some(Slope { value, n }) = slope(medium)? else {
            break;
        };
        if let Some(before) = before.replace(value) {
            step *= value / (before - value);
        }
        if step.abs() <= ACCURACY {
            return Ok(Some([temperature, n]));
        }
        shift += step;
        if !(-FURTHEST..=FURTHEST).contains(&shift) {
            break;
        }
    }
    Ok(None)
}

fn family_of(medium: Medium, kind: Kind) -> Option<Family> {
    let families = Family::all(medium, &medium.fluid.phases());
    families.into_iter().find(|own| own.kind == kind)
}

/// By parabolas through three members, from the centre that was flattest at the last temperature.
fn least_slope(family: &Family, log_centre: &mut f64, jump: f64) -> Result<Option<Slope>, Error> {
    /// Of the members, as a share of the jump. The least value errs by the fourth power of their distance.
    const APART: f64 = 0.05;
    /// Of a step, as a share of that distance. The least value errs by its square.
    const SETTLED: f64 = 1e-3;

    let mut middle = family.compression_at(family.fluid().log_density(log_centre.exp()));
    for _ in 0..MAX_ITERATIONS {
        // The flattest member may be very near the family's start, which no step must pass.
        let reach = jump.min(0.5 * middle.0);
        let apart = APART * reach;
        let around: [Compression; 3] = [middle + -apart, middle, middle + apart];
        if !around.iter().all(|&each| family.has_member(each)) {
            break;
        }
        let [left, own, right] = around.map(|each| family.member(each, THOROUGH));
        let (left, own, right) = (left?.slope, own?, right?.slope);
        let bend = left - 2.0 * own.slope + right;
        if bend <= 0.0 {
            break;
        }
        let step = 0.5 * apart * (left - right) / bend;
        if step.abs() <= SETTLED * apart {
            *log_centre = family.core.rates(family.centre(middle)).xi.ln();
            return Ok(Some(Slope {
                value: own.slope,
                n: own.n,
            }));
        }
        middle = middle + step.clamp(-reach, reach);
    }
    Ok(None)
}

/// Where the curve of the liquid cores leaves the gas's, at N_G. Its slope there is the gas's own, times
/// the influence of a tiny core.
fn slope_of_first_core(medium: Medium) -> Result<Option<Slope>, Error> {
    let Some((pair, gas)) = medium
        .fluid
        .phases()
        .saturation
        .zip(family_of(medium, Kind::Gas))
    else {
        return Ok(None);
    };
    let saturated = gas.compression_at(pair.gas.log_density);
    if !gas.has_member(saturated) {
        return Ok(None);
    }
    Ok(Some(Slope {
        value: influence_of_core(pair.gas.xi, pair.liquid.xi, gas.central_background()),
        n: gas.member(saturated, THOROUGH)?.n,
    }))
}
