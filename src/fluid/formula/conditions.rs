//! The conditions that an isotherm must meet. They are tested on a few hundred densities, so a
//! feature that is narrower than their spacing and leaves no trace in φ can pass unseen.

use super::form::Form;
use crate::fluid::coordinate::{Coordinate, Packing};
use crate::fluid::helmholtz::Helmholtz;
use crate::numerics::real::Real;
use crate::numerics::rounded::Rounded;
use crate::numerics::worse;
use crate::text::number::brief;

/// The most rounding, relatively, with which a formula still has its digits. It is a bound, and
/// about ten times the real error.
pub const MOST_ROUNDING: f64 = 1e-11;
/// The ln x of the thinnest state that is sampled closely, and of one at which f must be zero.
const THIN: f64 = -12.0;
const VACUUM: f64 = -130.0;
/// Between samples of ln x. A loop 0.2 % below Tc is a little wider.
const SPACING: f64 = 0.125;
/// Beyond this ln x, the samples are this much further apart.
const DENSE: f64 = 8.0;
const SPARSER: f64 = 8.0;

/// Van der Waals' φ at the densest state that it needs.
const AMPLE_PHI: f64 = 5e8;
/// Here the cushion alone gives that φ.
const MOST_DENSEST: f64 = 67.0;

/// What the conditions look at. It needs no integral, so it serves while a formula is being read.
pub trait Probed: Helmholtz {
    fn form(self) -> Form;
    fn probe<T: Real>(self, at: Packing<T>, t: T) -> Probe<T>;
}

pub struct Probe<T> {
    /// It vanishes at y = 0 and grows with φ. From f it is f + Z − 1, and from Z it is Z − 1.
    pub excess: T,
    /// With ln x.
    pub excess_rate: T,
    /// f if it was typed, Z and dp/dξ.
    pub values: [T; 3],
}

/// A bound on the rounding in f, Z and dp/dξ, each over max(1, its size).
pub fn rounding<M: Probed>(model: M, log_x: f64, t: f64) -> f64 {
    let at = M::Coordinate::packing(Rounded::constant(log_x.exp()));
    let values = model.probe(at, Rounded::constant(t)).values;
    values.iter().fold(0.0, |most, each| {
        worse(most, each.error / each.value.abs().max(1.0))
    })
}

#[derive(Clone, Copy)]
pub struct Sample {
    log_x: f64,
    y: f64,
    /// See [`Probe`].
    pub excess: f64,
    excess_rate: f64,
    stiffness: f64,
    log_slope: f64,
}

impl Sample {
    pub fn new<M: Probed>(model: M, log_x: f64, t: f64) -> Self {
        let at = M::Coordinate::packing(log_x.exp());
        let probe = model.probe(at, t);
        Self {
            log_x,
            y: at.y,
            excess: probe.excess,
            excess_rate: probe.excess_rate,
            stiffness: probe.values[2],
            log_slope: at.log_slope,
        }
    }

    pub fn is_finite(&self) -> bool {
        self.excess.is_finite() && self.stiffness.is_finite()
    }

    /// Such as "y = 0.5".
    pub fn place(&self) -> String {
        match self.log_slope > 0.001 {
            true => format!("y = {}", brief(self.y, 2)),
            false => format!("1 - y = {}", brief(self.log_slope, 1)),
        }
    }
}

/// An odd number, evenly spaced in threes.
fn samples<M: Probed>(model: M, t: f64, densest: f64) -> Vec<Sample> {
    let mut samples = vec![Sample::new(model, THIN, t)];
    let mut log_x = THIN;
    while log_x < densest {
        let spacing = if log_x < DENSE {
            SPACING
        } else {
            SPARSER * SPACING
        };
        let next = (log_x + 2.0 * spacing).min(densest);
        samples.extend([0.5 * (log_x + next), next].map(|log_x| Sample::new(model, log_x, t)));
        log_x = next;
    }
    samples
}

/// Between the samples, dp/dξ has its peaks and troughs. Each is found by parabolas through three
/// points that close in on it.
fn with_extremes<M: Probed>(model: M, t: f64, mut samples: Vec<Sample>) -> Vec<Sample> {
    const ROUNDS: i32 = 3;
    let is_extreme = |three: &&[Sample]| {
        (three[1].stiffness - three[0].stiffness) * (three[2].stiffness - three[1].stiffness) < 0.0
    };
    let closer = |best: Sample, round: i32| {
        let reach = SPACING * 0.125f64.powi(round);
        let [left, right] =
            [-reach, reach].map(|step| Sample::new(model, best.log_x + step, t).stiffness);
        let step = 0.5 * reach * (left - right) / (left + right - 2.0 * best.stiffness);
        if step.abs() <= SPACING {
            Sample::new(model, best.log_x + step, t)
        } else {
            best
        }
    };
    let extremes: Vec<Sample> = samples
        .windows(3)
        .filter(is_extreme)
        .map(|three| (0..ROUNDS).fold(three[1], closer))
        .collect();
    samples.extend(extremes);
    samples.sort_by(|a, b| a.log_x.total_cmp(&b.log_x));
    samples
}

/// The y at which dp/dξ is most negative, if it is anywhere.
pub fn unstable_packing<M: Probed>(model: M, t: f64) -> Option<f64> {
    let samples = with_extremes(model, t, samples(model, t, model.densest_log_x(t)));
    let unstable = samples.iter().filter(|sample| sample.stiffness < 0.0);
    unstable
        .min_by(|a, b| a.stiffness.total_cmp(&b.stiffness))
        .map(|sample| sample.y)
}

/// Gives the cause, if the isotherm breaks a condition.
pub fn check_isotherm<M: Probed>(model: M, t: f64) -> Result<(), String> {
    let samples = samples(model, t, model.densest_log_x(t));
    let vacuum = Sample::new(model, VACUUM, t);
    if let Some(broken) = samples
        .iter()
        .chain([&vacuum])
        .find(|sample| !sample.is_finite())
    {
        return Err(not_finite(broken));
    }
    if vacuum.excess.abs() > MOST_ROUNDING {
        let form = model.form();
        return Err(form.wrong_in_vacuum(form.in_vacuum() + vacuum.excess));
    }
    for three in samples.windows(3).step_by(2) {
        check_smooth(model, t, [three[0], three[1], three[2]], MAX_HALVINGS)?;
    }
    check_pressure_grows(model, t)?;
    for sample in samples.iter().step_by(16) {
        check_temperature_and_digits(model, t, sample)?;
    }

    let samples = with_extremes(model, t, samples);
    let stretches = samples.chunk_by(|a, b| (a.stiffness < 0.0) == (b.stiffness < 0.0));
    let loops: Vec<&Sample> = stretches
        .map(|stretch| &stretch[0])
        .filter(|first| first.stiffness < 0.0)
        .collect();
    match loops[..] {
        [first, second, ..] => Err(format!(
            "the isotherm may have one loop at most, but dp/dxi turns negative near {} and again \
             near {}",
            first.place(),
            second.place()
        )),
        [only] if only.log_x == THIN => Err(format!("the pressure falls even at {}", only.place())),
        _ => Ok(()),
    }
}

pub fn not_finite(sample: &Sample) -> String {
    format!(
        "the formula or its slope is not a finite number at {}",
        sample.place()
    )
}

/// Down to a width of 1e-4 in ln x.
const MAX_HALVINGS: usize = 11;

/// Across a pole or a kink, Simpson's rule on φ's rate does not give its rise, however fine the
/// steps. The first such place ends the search, so the halving is bounded.
fn check_smooth<M: Probed>(
    model: M,
    t: f64,
    [from, middle, to]: [Sample; 3],
    halvings: usize,
) -> Result<(), String> {
    /// About what the rule leaves on exp(4 ln x), the steepest of the usual terms.
    const MOST_MISFIT: f64 = 5e-4;

    let width = to.log_x - from.log_x;
    let predicted = width * (from.excess_rate + 4.0 * middle.excess_rate + to.excess_rate) / 6.0;
    let size = width * (from.excess_rate.abs() + to.excess_rate.abs() + middle.log_slope);
    let rounding = MOST_ROUNDING * (1.0 + to.excess.abs());
    if (to.excess - from.excess - predicted).abs() <= MOST_MISFIT * size + rounding {
        return Ok(());
    }
    if halvings == 0 {
        return Err(format!("the formula is not smooth near {}", middle.place()));
    }
    for [a, b] in [[from, middle], [middle, to]] {
        let between = Sample::new(model, 0.5 * (a.log_x + b.log_x), t);
        check_smooth(model, t, [a, between, b], halvings - 1)?;
    }
    Ok(())
}

/// A pressure with a bound gains ever less over equal steps of ln x.
fn check_pressure_grows<M: Probed>(model: M, t: f64) -> Result<(), String> {
    /// A pressure that goes as ln ln x keeps more than half its gain.
    const LEAST_SHARE: f64 = 0.2;
    /// Far past where any bounded term levels off. Three digits are enough there.
    const FAR: f64 = 30.0;

    let pressure = |log_x: f64| {
        let at = M::Coordinate::packing(Rounded::constant(log_x.exp()));
        at.y * model.probe(at, Rounded::constant(t)).values[1]
    };
    let far = pressure(FAR);
    let densest = if far.error < 1e-3 * far.value.abs().max(1.0) {
        FAR
    } else {
        model.densest_log_x(t)
    };
    let [first, middle, last] = [0.5, 0.75, 1.0].map(|share| pressure(share * densest));
    let gain = last - middle;
    if gain.value > gain.error && gain.value >= LEAST_SHARE * (middle - first).value {
        return Ok(());
    }
    Err(match M::Coordinate::HAS_CLOSE_PACKING {
        true => "the pressure must grow without bound as y tends to 1, as it does with Z = 1/(1 - y)",
        false => "the pressure must grow without bound as y does, since the formula has no close packing at y = 1",
    }
    .into())
}

fn check_temperature_and_digits<M: Probed>(
    model: M,
    t: f64,
    sample: &Sample,
) -> Result<(), String> {
    if !model
        .heat_capacity(M::Coordinate::packing(sample.log_x.exp()), t)
        .is_finite()
    {
        return Err(format!(
            "the formula's slope in t is not a finite number at {}",
            sample.place()
        ));
    }
    // A cold isotherm's terms are up to a hundred times their sum.
    if model.lost_digits(sample.log_x, t) > 100.0 * MOST_ROUNDING {
        return Err(format!(
            "the formula loses its digits at {}",
            sample.place()
        ));
    }
    Ok(())
}

/// From this ln x on, as dense as any case needs, or as the formula keeps its digits.
pub fn densest<M: Probed>(formula: M, from: f64, t: f64) -> f64 {
    const STEP: f64 = 0.5;
    /// Without close packing, only the densest states show how the pressure grows in the end. This
    /// leaves room for the powers that the solvers take.
    const LARGEST: f64 = 1e60;

    let ample = if M::Coordinate::HAS_CLOSE_PACKING {
        AMPLE_PHI
    } else {
        LARGEST
    };
    let mut log_x = from;
    while log_x < MOST_DENSEST
        && Sample::new(formula, log_x, t).excess < ample
        && rounding(formula, log_x + STEP, t) <= MOST_ROUNDING
    {
        log_x += STEP;
    }
    log_x
}
