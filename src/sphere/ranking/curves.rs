//! Which segment of a curve nature picks at each place, and the transitions from one to another.

use super::list::{Contender, are_tied};
use crate::error::Failure;
use crate::numerics::roots::Bracket;
use crate::sphere::equilibrium::Stability;
use crate::sphere::response::Estimate;

/// Two segments that share less than this of their places, relatively, only touch.
const LEAST_OVERLAP: f64 = 1e-9;
/// A transition's place is found to about this, relatively.
const ACCURACY: f64 = 1e-12;

/// A segment's potential at one place.
#[derive(Clone, Copy)]
pub struct Potential {
    pub value: f64,
    /// Against the place, less what all rivals share.
    pub slope: f64,
    /// Of the integration that gave it.
    pub tolerance: f64,
}

impl Potential {
    fn estimate(self) -> Estimate {
        /// The error of a whole integration, over the tolerance of each of its steps.
        const GROWTH: f64 = 5.0;
        Estimate {
            value: self.value,
            error: GROWTH * self.tolerance * self.value.abs().max(1.0),
        }
    }
}

/// A place where the lowest potential passes from one segment to another.
#[derive(Clone, Copy, Debug)]
pub struct Crossing {
    pub place: f64,
    /// The segments that win below and above it.
    pub segments: [usize; 2],
}

/// Segments of curves, counted from 0. A *place* is a value of what rival equilibria have in common,
/// such as N or the energy. It only rises or only falls along each segment.
pub trait Rivals {
    fn count(&self) -> usize;
    fn contender(&self, segment: usize) -> Contender;
    /// Its least and its greatest place.
    fn range(&self, segment: usize) -> [f64; 2];
    fn potential(&self, segment: usize, place: f64) -> Result<Potential, Failure>;

    /// The same to about five digits, if that can be had much sooner.
    fn rough_potential(&self, _segment: usize, _place: f64) -> Result<Option<Potential>, Failure> {
        Ok(None)
    }

    /// A place in this range at which its potential costs nothing, if there is one.
    fn known_place(&self, _segment: usize, _range: [f64; 2]) -> Option<f64> {
        None
    }

    /// By rising place, up to `last_place`.
    fn transitions(&self, last_place: f64) -> Result<Vec<Crossing>, Failure> {
        let mut found = Vec::new();
        for a in candidates(self) {
            for b in candidates(self).filter(|&b| b > a) {
                let [least, most] = self.range(a);
                if let Some(shared) = overlap([least, most.min(last_place)], self.range(b))
                    && let Some(crossing) = crossing(self, [a, b], shared)?
                    && is_lowest_at(self, crossing)?
                {
                    found.push(crossing);
                }
            }
        }
        found.sort_by(|a, b| a.place.total_cmp(&b.place));
        Ok(found)
    }

    /// Of a segment over a range that holds no transition. Then a rival that beats it anywhere does
    /// so wherever both exist. A tie is no defeat: under faint gravity, two segments overlap in a
    /// sliver where their transition is lost in rounding.
    fn stability(&self, segment: usize, range: [f64; 2]) -> Result<Stability, Failure> {
        /// A known place serves if it is this share of the overlap away from both its ends.
        const WELL_INSIDE: f64 = 0.2;

        let own = self.contender(segment);
        for rival in candidates(self).filter(|&rival| rival != segment && own.may_win()) {
            if let Some([least, most]) = overlap(range, self.range(rival)) {
                let margin = WELL_INSIDE * (most - least);
                let known = self.known_place(segment, [least + margin, most - margin]);
                if lead(
                    self,
                    [segment, rival],
                    known.unwrap_or(0.5 * (least + most)),
                )?
                .is_defeat()
                {
                    return Ok(own.stability(false));
                }
            }
        }
        Ok(own.stability(true))
    }
}

fn candidates(rivals: &(impl Rivals + ?Sized)) -> impl Iterator<Item = usize> {
    (0..rivals.count()).filter(|&segment| rivals.contender(segment).may_win())
}

fn overlap(a: [f64; 2], b: [f64; 2]) -> Option<[f64; 2]> {
    let (least, most) = (a[0].max(b[0]), a[1].min(b[1]));
    (most - least > LEAST_OVERLAP * least.abs().max(most.abs())).then_some([least, most])
}

/// One potential less another.
struct Gap {
    value: f64,
    slope: f64,
    error: f64,
    is_tie: bool,
}

impl Gap {
    fn between(a: Potential, b: Potential) -> Self {
        Self {
            value: a.value - b.value,
            slope: a.slope - b.slope,
            error: a.estimate().error + b.estimate().error,
            is_tie: are_tied(a.estimate(), b.estimate()),
        }
    }

    fn is_defeat(&self) -> bool {
        self.value > 0.0 && !self.is_tie
    }
}

fn gap(rivals: &(impl Rivals + ?Sized), [a, b]: [usize; 2], place: f64) -> Result<Gap, Failure> {
    Ok(Gap::between(
        rivals.potential(a, place)?,
        rivals.potential(b, place)?,
    ))
}

fn rough_gap(
    rivals: &(impl Rivals + ?Sized),
    [a, b]: [usize; 2],
    place: f64,
) -> Result<Option<Gap>, Failure> {
    let both = rivals
        .rough_potential(a, place)?
        .zip(rivals.rough_potential(b, place)?);
    Ok(both.map(|(a, b)| Gap::between(a, b)))
}

/// The gap, which is rough if that decides its sign.
fn lead(rivals: &(impl Rivals + ?Sized), pair: [usize; 2], place: f64) -> Result<Gap, Failure> {
    match rough_gap(rivals, pair, place)? {
        Some(rough) if !rough.is_tie => Ok(rough),
        _ => gap(rivals, pair, place),
    }
}

/// Whether no third segment does better where two cross.
fn is_lowest_at(
    rivals: &(impl Rivals + ?Sized),
    Crossing { place, segments }: Crossing,
) -> Result<bool, Failure> {
    for third in candidates(rivals).filter(|third| !segments.contains(third)) {
        let [least, most] = rivals.range(third);
        if least < place && place < most && lead(rivals, [segments[0], third], place)?.is_defeat() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Where two segments have the same potential, by Newton's method.
fn crossing(
    rivals: &(impl Rivals + ?Sized),
    [a, b]: [usize; 2],
    [least, most]: [f64; 2],
) -> Result<Option<Crossing>, Failure> {
    const MAX_ITERATIONS: usize = 60;
    /// The rough potentials serve for this many, or until a step is this share of the range.
    const ROUGH_ITERATIONS: usize = 4;
    const LAST_ROUGH_STEP: f64 = 3e-3;

    let (below, above) = (lead(rivals, [a, b], least)?, lead(rivals, [a, b], most)?);
    if (below.value < 0.0) == (above.value < 0.0) || below.is_tie && above.is_tie {
        return Ok(None);
    }
    let (mut bracket, segments) = match below.value < 0.0 {
        true => (Bracket::rising(least, most), [a, b]),
        false => (Bracket::falling(least, most), [b, a]),
    };
    let mut place = least + (most - least) * below.value / (below.value - above.value);
    // Their signs are not sure enough to narrow the bracket.
    for _ in 0..ROUGH_ITERATIONS {
        let next = rough_gap(rivals, [a, b], place)?
            .and_then(|rough| bracket.newton_step(place, rough.value, rough.slope));
        let step = next.map_or(0.0, |next| next - place);
        place += step;
        if step.abs() <= LAST_ROUGH_STEP * (most - least) {
            break;
        }
    }
    for _ in 0..MAX_ITERATIONS {
        let Gap {
            value,
            slope,
            error,
            ..
        } = gap(rivals, [a, b], place)?;
        let is_newtons = bracket.newton_step(place, value, slope).is_some();
        let step = bracket.advance(place, value, slope) - place;
        let next = place + step;
        // Newton's step leaves its square over the distance on which the slopes change: that to the
        // nearer end.
        let left = match is_newtons {
            true => step * step / (next - least).min(most - next),
            false => step.abs(),
        };
        if left <= ACCURACY * next.abs() {
            return Ok(Some(Crossing {
                place: next,
                segments,
            }));
        }
        // Far below its error, a gap has nothing more to say.
        if value.abs() <= 0.01 * error {
            return Ok(Some(Crossing { place, segments }));
        }
        place = next;
    }
    Err(Failure::no_convergence(
        "the search for a transition did not settle",
    ))
}
