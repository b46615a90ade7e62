//! Where a formula keeps its digits, and its critical point. They are found once, as it is read.

use std::sync::atomic::{AtomicU64, Ordering};

use super::conditions::{Probed, Sample, densest, not_finite, rounding};
use super::expression::{Step, evaluate};
use super::form::Form;
use super::typed::{CUSHION, Findings, THINNEST, Typed};
use crate::fluid::coordinate::{Coordinate, FreeVolume, PlainDensity};
use crate::fluid::critical;
use crate::numerics::real::Real;
use crate::numerics::rounded::Rounded;
use crate::numerics::worse;

/// The digits are tested at this t if they can be. It is no round number, at which a term might vanish.
const USUAL_T: f64 = 1.2345;
/// The ln x of y = 0.993, which is past the greatest mean density.
const LEAST_DENSEST: f64 = 5.0;

/// Gives the cause, if the formula is no good at any t, or is not of the `wanted` form.
pub fn of(steps: &[Step], wanted: Option<Form>) -> Result<Findings, String> {
    static FORMULAS_READ: AtomicU64 = AtomicU64::new(0);
    let packed = Typed::<FreeVolume>::new(steps, &Findings::NONE);
    let open = Typed::<PlainDensity>::new(steps, &Findings::NONE);
    let t = t_to_test_at(packed)?;
    let in_vacuum = value_in_vacuum(steps, t);
    let own = Form::with_value_in_vacuum(in_vacuum);
    let form = wanted.or(own).unwrap_or(Form::Helmholtz);
    if own.is_some_and(|own| own != form) {
        return Err(form.wrong_in_vacuum(in_vacuum));
    }
    // Close packing is a pole or a branch point at y = 1.
    let passes_one = [1.0f64, 2.0]
        .iter()
        .all(|y| Sample::new(open, y.ln(), t).is_finite());
    let known = Findings {
        number: FORMULAS_READ.fetch_add(1, Ordering::Relaxed),
        form,
        has_close_packing: !passes_one,
        ..Findings::NONE
    };
    match passes_one {
        true => with_digits(open.with(&known), t, in_vacuum),
        false => with_digits(packed.with(&known), t, in_vacuum),
    }
}

fn with_digits<C: Coordinate>(
    as_written: Typed<C>,
    t: f64,
    in_vacuum: f64,
) -> Result<Findings, String> {
    let mut findings = Findings {
        cushion: CUSHION,
        ..*as_written.findings
    };
    if loses_digits_when_thin(as_written, t) {
        let is_off = (in_vacuum - findings.form.in_vacuum()).abs() > 1e-4;
        (findings.bridge, findings.bridge_error) =
            bridge(as_written, t).ok_or_else(|| match is_off {
                true => findings.form.wrong_in_vacuum(in_vacuum),
                false => "the formula loses its digits as y tends to 0".into(),
            })?;
    }
    findings.densest_log_x = densest(as_written.with(&findings), LEAST_DENSEST, t);
    findings.critical = critical::find(as_written.with(&findings));
    Ok(findings)
}

/// At the least y at which it has six digits. Where it is a 0/0, that is not as thin as it could be.
fn value_in_vacuum(steps: &[Step], t: f64) -> f64 {
    let at = |y: f64| {
        evaluate(
            steps,
            FreeVolume::packing(Rounded::constant(y)),
            Rounded::constant(t),
        )
    };
    let thinnest = [THINNEST, 1e-9, 1e-7]
        .map(at)
        .into_iter()
        .find(|value| value.error < 1e-6);
    thinnest.map_or_else(|| 2.0 * at(1e-5).value - at(2e-5).value, |thin| thin.value)
}

/// The nearest t to the usual one at which the formula has a value, since it may hold only in a
/// range of temperature. Long steps come first, which seldom end at the very edge of that range.
fn t_to_test_at(formula: Typed<FreeVolume>) -> Result<f64, String> {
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

fn loses_digits_when_thin<C: Coordinate>(formula: Typed<C>, t: f64) -> bool {
    /// As much as a few dozen operations leave.
    const USUAL_ROUNDING: f64 = 1e-13;
    let allowed = USUAL_ROUNDING.max(10.0 * rounding(formula, -1.0, t));
    [1e-4, 1e-12, 10.0 * THINNEST]
        .iter()
        .any(|y: &f64| rounding(formula, y.ln(), t) > allowed)
}

/// The y up to which an interpolation across y = 0 does best, and its error there.
fn bridge<C: Coordinate>(as_written: Typed<C>, t: f64) -> Option<(f64, f64)> {
    /// A wider one needs the formula to be smooth further out, and a narrower one gets more
    /// rounding.
    const WIDTHS: [f64; 7] = [0.01, 0.02, 0.04, 0.08, 0.15, 0.3, 0.5];

    /// A 0/0 of second order leaves a tenth of this. It goes into every error estimate.
    const MOST_ERROR: f64 = 1e-9;

    let error_with = |bridge: f64| {
        let findings = &Findings {
            bridge,
            ..*as_written.findings
        };
        let bridged = as_written.with(findings);
        let mut error = 0.0;
        for share in [0.3, 0.6, 0.95] {
            let at = C::packing(share * bridge);
            let pairs = bridged
                .probe(at, t)
                .values
                .into_iter()
                .zip(as_written.probe(at, t).values);
            error = pairs.fold(error, |most, (a, b)| worse(most, (a - b).abs()));
        }
        (bridge, error)
    };
    let best = WIDTHS
        .map(error_with)
        .into_iter()
        .min_by(|a, b| a.1.total_cmp(&b.1));
    best.filter(|&(_, error)| error <= MOST_ERROR)
}
