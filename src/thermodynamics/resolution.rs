//! Whether an interval of a path is sampled finely enough that nothing can hide in it. Each test
//! takes its two ends and its middle. They are numerical tests, not proofs; the test suite holds them
//! to `solve` at random factors.

use super::point::{PathNode, Sighting};
use super::snapshot::Snapshot;

/// A pair of folds or turns that is missed within this relative width is about 1e-8 deep.
const NARROWEST: f64 = 1e-4;
/// Where the curve runs nearly along one factor, it is followed down to this width.
const NARROWEST_WHERE_STEEP: f64 = 1e-9;

/// The factors after the first: two at a time where they can stand for the middle and the end of an
/// interval, and otherwise one.
pub fn strides(mut factors: &[f64]) -> Vec<&[f64]> {
    /// Two steps along the temperature. Along the volume, one step changes the fluid by more.
    const WIDEST: f64 = 1.65;
    /// Round factors are spaced this evenly.
    const MOST_OFF_CENTRE: f64 = 0.03;
    let can_be_judged = |first: f64, middle: f64, last: f64| {
        let share = (middle / first).ln() / (last / first).ln();
        last <= WIDEST * first && (share - 0.5).abs() <= MOST_OFF_CENTRE
    };
    let mut strides = Vec::new();
    while factors.len() > 1 {
        let steps = match *factors {
            [first, middle, last, ..] if can_be_judged(first, middle, last) => 2,
            _ => 1,
        };
        strides.push(&factors[1..=steps]);
        factors = &factors[steps..];
    }
    strides
}

/// A separate branch appears where a fold crosses the path and comes back.
pub fn hides_no_branch([first, middle, last]: [&Snapshot; 3]) -> bool {
    /// Beyond this, a change of the nearest landmark would only look like a dip.
    const AMPLE: f64 = 0.25;

    // A fold that crosses the path at an end of the interval has gone to the nearer side by its middle.
    let side_of_crossing = usize::from(middle.margins[1] < middle.margins[0]);
    let keeps_clear = |side: usize| {
        let crossing = |at: &Snapshot| at.crossing.filter(|_| side == side_of_crossing);
        let margins =
            [first, middle, last].map(|at| crossing(at).unwrap_or(at.margins[side].min(AMPLE)));
        let is_crossing = crossing(first).or(crossing(last)).is_some();
        !may_dip_to_zero(margins) || is_crossing && sag(margins) <= 0.5 * margins[1]
    };
    last.factor / first.factor - 1.0 <= NARROWEST || keeps_clear(0) && keeps_clear(1)
}

/// How far the middle value lies below the straight line through the other two.
fn sag([first, middle, last]: [f64; 3]) -> f64 {
    0.5 * (first + last) - middle
}

/// A parabola through three positive values dips below the least by at most a quarter of its sag,
/// so this leaves a fourfold margin.
fn may_dip_to_zero(values: [f64; 3]) -> bool {
    sag(values) > values.into_iter().fold(f64::INFINITY, f64::min)
}

/// Towards a fold the compression goes as the square root of the factor's distance, and so does
/// the rate. A hidden pair of folds shows as a jump in the one, and a sag in the other's square.
pub fn hides_no_folds(segment: [Sighting; 3]) -> bool {
    /// A square root bends by 0.21 of its rise, and a jump by 0.5.
    const MOST_BEND: f64 = 0.3;
    /// A bend in a compression that hardly changes means nothing below this share of it, or of 1.
    /// Around a degenerate core, a whole loop of the curve can lie within 0.1.
    const FLAT: f64 = 0.01;
    /// Beside a fold the compression names the points, so it must not turn back. This allows only
    /// for the digits of a sighting.
    const FLAT_BESIDE_FOLD: f64 = 1e-5;
    const MOST_SAG: f64 = 0.2;
    /// As in the survey: a third of the way from one fold of the spiral to the next.
    const WIDEST: f64 = 1.6;

    let compressions = segment.map(|node| node.compression.0);
    let rise = (compressions[2] - compressions[0]).abs();
    let squares = segment.map(|node| node.rate.powi(2));
    let flat = match segment.iter().any(Sighting::is_on_fold) {
        true => FLAT_BESIDE_FOLD * compressions[1],
        false => FLAT * compressions[1].min(1.0),
    };
    segment[2].factor / segment[0].factor - 1.0 <= NARROWEST_WHERE_STEEP
        || rise <= WIDEST
            && sag(compressions).abs() <= MOST_BEND * rise + flat
            && sag(squares) <= MOST_SAG * squares[1]
}

/// Beside a fold, a point is found from its compression. Over a wider interval, another branch could
/// pass through the same compression.
pub fn is_narrow_beside_fold([first, _, last]: [Sighting; 3]) -> bool {
    /// Relatively. The nearest such branch that is known, which a test holds, is 9 % away.
    const WIDEST: f64 = 4e-3;
    !(first.is_on_fold() || last.is_on_fold()) || last.factor / first.factor - 1.0 <= WIDEST
}

pub fn hides_no_turns(segment: [&PathNode; 3]) -> bool {
    if segment[2].factor / segment[0].factor - 1.0 <= NARROWEST {
        return true;
    }
    let turnings = segment.map(|node| node.turning);
    let [first, middle, last] = turnings;
    match (first < 0.0, middle < 0.0, last < 0.0) {
        (false, false, false) | (true, true, true) => !may_dip_to_zero(turnings.map(f64::abs)),
        // Three turns in place of one would bend it more.
        _ => sag(turnings).abs() <= 0.3 * (last - first).abs(),
    }
}
