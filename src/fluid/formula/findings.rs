//! Where a formula keeps its digits, and its critical point. They are found once, as it is read.

use super::conditions::{MOST_ROUNDING, Sample, derivatives, not_finite, not_zero, rounding};
use super::expression::Step;
use super::typed::{CUSHION, Findings, THINNEST, Typed};
use crate::fluid::coordinate::{Coordinate, FreeVolume};
use crate::fluid::critical;
use crate::numerics::worse;

/// The digits are tested at this t if they can be. It is no round number, at which a term might vanish.
const USUAL_T: f64 = 1.2345;
/// The ln x of y = 0.993, which is past the greatest mean density.
const LEAST_DENSEST: f64 = 5.0;
/// Van der Waals' φ at the densest state that it needs.
const AMPLE_PHI: f64 = 5e8;
/// Here the cushion alone gives that φ.
const MOST_DENSEST: f64 = 67.0;

/// Gives the cause, if the formula is no good at any t.
pub fn of(steps: &[Step]) -> Result<Findings, String> {
    let mut findings = Findings {
        cushion: CUSHION,
        ..Findings::NONE
    };
    let as_written = Typed {
        steps,
        findings: &Findings::NONE,
    };
    let t = t_to_test_at(as_written)?;
    if loses_digits_when_thin(as_written, t) {
        (findings.bridge, findings.bridge_error) = bridge(as_written, t)?;
    }
    findings.densest_log_x = densest(
        Typed {
            steps,
            findings: &findings,
        },
        t,
    );
    findings.critical = critical::find(Typed {
        steps,
        findings: &findings,
    });
    Ok(findings)
}

/// The nearest t to the usual one at which the formula has a value, since it may hold only in a
/// range of temperature. Long steps come first, which seldom end at the very edge of that range.
fn t_to_test_at(formula: Typed) -> Result<f64, String> {
    /// The steps in ln t. The search goes a factor of 1e4 up and down.
    const STEPS: [f64; 2] = [0.7, 0.01];
    const REACH: f64 = 9.3;

    let broken_at = |t: f64| {
        let middling = [-2.0, -1.0, 0.0, 1.0, 2.0, LEAST_DENSEST].into_iter();
        let mut samples = middling.map(|log_x| Sample::new(formula, log_x, t));
        samples.find(|sample| !sample.is_finite())
    };
    let Some(broken) = broken_at(USUAL_T) else {
        return Ok(USUAL_T);
    };
    let outwards = |step: f64| {
        let distances = (1..=(REACH / step) as u32).map(move |count| f64::from(count) * step);
        distances.flat_map(|distance| [distance, -distance].map(|log| USUAL_T * log.exp()))
    };
    let mut others = STEPS.into_iter().flat_map(outwards);
    others.find(|&t| broken_at(t).is_none()).ok_or_else(|| {
        format!(
            "{} with t = {USUAL_T}, and no other t from 1e-4 to 1e4 does better",
            not_finite(&broken)
        )
    })
}

fn loses_digits_when_thin(formula: Typed, t: f64) -> bool {
    /// As much as a few dozen operations leave.
    const USUAL_ROUNDING: f64 = 1e-13;
    let allowed = USUAL_ROUNDING.max(10.0 * rounding(formula, -1.0, t));
    [1e-4, 1e-12, 10.0 * THINNEST]
        .iter()
        .any(|y: &f64| rounding(formula, y.ln(), t) > allowed)
}

/// The y up to which an interpolation across y = 0 does best, and its error there.
fn bridge(as_written: Typed, t: f64) -> Result<(f64, f64), String> {
    /// A wider one needs the formula to be smooth further out, and a narrower one gets more
    /// rounding.
    const WIDTHS: [f64; 7] = [0.01, 0.02, 0.04, 0.08, 0.15, 0.3, 0.5];

    /// A 0/0 of second order leaves a tenth of this. It goes into every error estimate.
    const MOST_ERROR: f64 = 1e-9;

    let error_with = |bridge: f64| {
        let findings = &Findings {
            bridge,
            ..Findings::NONE
        };
        let bridged = Typed {
            steps: as_written.steps,
            findings,
        };
        let mut error = 0.0;
        for share in [0.3, 0.6, 0.95] {
            let at = FreeVolume::packing(share * bridge);
            let pairs = derivatives(bridged, at, t)
                .into_iter()
                .zip(derivatives(as_written, at, t));
            error = pairs.fold(error, |most, (a, b)| worse(most, (a - b).abs()));
        }
        (bridge, error)
    };
    let best = WIDTHS
        .map(error_with)
        .into_iter()
        .min_by(|a, b| a.1.total_cmp(&b.1));
    best.filter(|&(_, error)| error <= MOST_ERROR)
        .ok_or_else(|| {
            let [nearer, further] =
                [1e-5f64, 2e-5].map(|y| Sample::new(as_written, y.ln(), t).excess_phi);
            match 2.0 * nearer - further {
                at_zero if at_zero.abs() > 1e-4 => not_zero(at_zero),
                _ => "the formula loses its digits as y tends to 0".into(),
            }
        })
}

/// As dense as any case needs, or as the formula keeps its digits.
fn densest(formula: Typed, t: f64) -> f64 {
    const STEP: f64 = 0.5;
    let mut log_x = LEAST_DENSEST;
    while log_x < MOST_DENSEST
        && Sample::new(formula, log_x, t).excess_phi < AMPLE_PHI
        && rounding(formula, log_x + STEP, t) <= MOST_ROUNDING
    {
        log_x += STEP;
    }
    log_x
}
