//! Whether an interval of a curve is sampled finely enough that no fold can hide in it.
//!
//! A single fold cannot hide: the slope differs in sign at the interval's ends. The danger is a
//! pair, where the slope dips through zero and comes back between two samples. Both ends and the
//! middle are known, each with its exact slope and its count of unstable modes, and three things
//! must hold:
//!
//! 1. *The curve is smooth on this scale.* The cubic through the ends predicts the middle.
//! 2. *The modes agree.* Their number changes by one at a fold and nowhere else, so it must change
//!    exactly as often as the slope changes sign.
//! 3. *The slope has no dip.* It keeps near a straight line, at the middle and on average over each
//!    half, by much less than its distance from zero. A dip between samples would show in the
//!    average, which is known exactly from the rise in N.
//!
//! It is a numerical test, not a proof. The shares below were found by trial, against a scan 40
//! times denser on 3,000 fluids, most of them where pairs of folds are born: see `tests.rs`.

use super::family::Family;
use super::member::Member;
use super::stretch::Node;

/// The widest interval of compression to judge. The perfect gas's spiral has a fold every
/// 4π/√7 = 4.75, and this is a third of that.
pub const WIDEST: f64 = 1.6;
/// For 1: how far the cubic may miss, as a share of the most that N can change over the interval.
const MOST_MISFIT: f64 = 0.05;
/// For 3, without a fold: the slope's greatest bend, as a share of its least size.
const MOST_BEND: f64 = 0.2;
/// For 3, with one fold: the same, as a share of the slope's change. Three zeros would need more.
const MOST_BEND_AT_FOLD: f64 = 0.15;
/// Between the samples, N strays from their range by at most twice the misfit and this share of its
/// greatest change. An interval that far from the N sought needs no test 3.
const MOST_STRAY: f64 = 0.1;
/// At a fold it strays further. A cubic between two samples passes them by at most 4/27 of its greatest change.
const MOST_PAST_FOLD: f64 = 0.15;
/// Where dφ/du varies by more than this factor, as near the critical point, an average over φ says
/// little about the softer end. The interval must then be no wider than `WIDEST_WHERE_SOFT`.
const MOST_SOFTENING: f64 = 5.0;
const WIDEST_WHERE_SOFT: f64 = 0.4;
/// The error of a member's N over the tolerance of its integration: that of one step, times the
/// most steps that it usually takes.
const NOISE: f64 = 60.0;

/// The tolerances of a survey's integrations. The first is enough for most. The last is about the
/// tightest that rounding allows.
pub const QUICK: f64 = 1e-6;
pub const CAREFUL: f64 = 1e-9;
pub const THOROUGH: f64 = 1e-13;
/// A relative difference in N is sure if it is this many times the tolerance. That is over ten
/// times the noise.
const SURE: f64 = 1e3;
/// The least that a quick integration can tell.
pub const CLOSE_CALL: f64 = SURE * QUICK;

/// What a survey is for.
#[derive(Clone, Copy, Debug)]
pub enum Interest {
    /// The members with this N.
    At(f64),
    /// Every fold of the curve, as far as it can have this N or less.
    UpTo(f64),
}

impl Interest {
    /// The next tolerance for a node that its own leaves in doubt.
    pub fn tighter_for(self, node: &Node) -> Option<f64> {
        /// A pair of folds could hide in the noise of a curve that changes too little over this
        /// compression.
        const NARROW: f64 = 0.1;
        let Member {
            n: own,
            rate,
            tolerance,
            ..
        } = node.member;
        let next = [CAREFUL, THOROUGH]
            .into_iter()
            .find(|&next| next < tolerance)?;
        match self {
            Self::At(n) => ((own - n).abs() <= SURE * tolerance * n).then_some(next),
            Self::UpTo(_) if node.edge.is_some() => Some(THOROUGH),
            Self::UpTo(_) => (NARROW * rate.abs() <= SURE * tolerance * own).then_some(next),
        }
    }

    pub fn touches(self, least: f64, most: f64) -> bool {
        match self {
            Self::At(n) => least <= n && n <= most,
            Self::UpTo(_) => true,
        }
    }
}

/// The error in a member's N that no tolerance removes. N is about 3 times the fall in φ, which has
/// the rounding of dφ/du over the range of log-density that the sphere spans.
pub fn rounding_in_n(family: &Family, node: &Node) -> f64 {
    let span = (node.compression.0 + family.base_above_mean.0.abs()).min(1.0);
    NOISE * 4.0 * f64::EPSILON * span * family.scale_of_n()
}

pub struct Interval<'a> {
    pub family: &'a Family,
    /// Its start, its middle and its end.
    pub nodes: [Node; 3],
}

impl Interval<'_> {
    pub fn is_resolved(&self, interest: Interest) -> bool {
        let [start, middle, end] = self.nodes.map(|node| node.member);
        if self.may_skip_the_gas() {
            return false;
        }
        let noise = self.noise();
        let greatest_change =
            self.width() * start.rate.abs().max(middle.rate.abs()).max(end.rate.abs());
        // Halving a curve that is flat within its noise would only find folds of the noise.
        if greatest_change <= noise && (end.n - start.n).abs() <= CLOSE_CALL * middle.n + noise {
            return true;
        }
        let misfit = self.misfit_of_cubic();
        let folds = self
            .nodes
            .windows(2)
            .filter(|pair| pair[0].rises() != pair[1].rises())
            .count();
        let mode_changes = start.modes.abs_diff(middle.modes) + middle.modes.abs_diff(end.modes);
        if misfit > MOST_MISFIT * greatest_change + noise || mode_changes != folds {
            return false;
        }
        let stray = 2.0 * misfit
            + (MOST_STRAY + folds as f64 * MOST_PAST_FOLD) * greatest_change
            + CLOSE_CALL * middle.n;
        let (least, most) = (
            start.n.min(middle.n).min(end.n),
            start.n.max(middle.n).max(end.n),
        );
        if folds <= 1 && !interest.touches(least - stray, most + stray) {
            return true;
        }
        // In a cusp the slope grows from nothing at N = 0, where it cannot dip.
        let is_flat_start = start.n == 0.0 && start.slope <= f64::MIN_POSITIVE;
        let first_slope = if is_flat_start {
            middle.slope
        } else {
            start.slope
        };
        let least_slope = first_slope
            .abs()
            .min(middle.slope.abs())
            .min(end.slope.abs());
        match folds {
            0 => self.slope_is_straight(MOST_BEND * least_slope),
            1 => self.slope_is_straight(MOST_BEND_AT_FOLD * (end.slope - start.slope).abs()),
            _ => false,
        }
    }

    fn width(&self) -> f64 {
        self.nodes[2].compression - self.nodes[0].compression
    }

    /// A narrow background can pack the centre while the gas around it is still free. That gas then follows
    /// φ(0), which rises far faster than the compression. Its own curve, with all its folds, could lie between two
    /// samples that show nothing of it.
    fn may_skip_the_gas(&self) -> bool {
        /// The z of the perfect gas's greatest N. A pull further out leaves that gas no freedom.
        const JEANS_Z: f64 = 7.6;
        let Some(background) = &self.family.background else {
            return false;
        };
        let core = &self.family.core;
        let [first, _, last] = self
            .nodes
            .map(|node| core.point(self.family.centre(node.compression)));
        // The gas is densest where p/ξ is about the depth of the well. A greater pressure is from the core's own
        // weight, which thins the gas again. Twice the depth leaves a margin, and a well of RT packs nothing.
        let centre = core.state(&first);
        let depth = background.fall_to(JEANS_Z);
        let is_held_by_background = centre.p / centre.xi <= 2.0 * (depth - 1.0);
        let shortfall = (self.nodes.iter()).fold(f64::INFINITY, |least, node| {
            node.member.shortfall.min(least)
        });
        is_held_by_background && last.phi - first.phi > shortfall.max(WIDEST)
    }

    /// The error in a member's N.
    fn noise(&self) -> f64 {
        let loosest = self
            .nodes
            .iter()
            .fold(0.0, |most, node| node.member.tolerance.max(most));
        NOISE * loosest * self.nodes[1].member.n + rounding_in_n(self.family, &self.nodes[2])
    }

    /// By how much Hermite's cubic through the ends misses the middle's N, and its rate over a
    /// quarter of the width.
    fn misfit_of_cubic(&self) -> f64 {
        let [start, middle, end] = self.nodes.map(|node| node.member);
        let width = self.width();
        let predicted_n = 0.5 * (start.n + end.n) + width * (start.rate - end.rate) / 8.0;
        let predicted_rise = 1.5 * (end.n - start.n) - 0.25 * width * (start.rate + end.rate);
        (middle.n - predicted_n).abs() + (width * middle.rate - predicted_rise).abs() / 4.0
    }

    /// Whether dN/dφ(0) keeps within `allowed` of a straight line.
    fn slope_is_straight(&self, allowed: f64) -> bool {
        /// φ is a sum of a few terms, each with its own rounding.
        const ROUNDING_IN_PHI: f64 = 32.0 * f64::EPSILON;
        let members = self.nodes.map(|node| node.member);
        let centres = self
            .nodes
            .map(|node| self.family.core.point(self.family.centre(node.compression)));
        let half_agrees = |first: usize| {
            let from = members[first];
            let to = members[first + 1];
            let rise = centres[first + 1].phi - centres[first].phi;
            let slope = 0.5 * (from.slope + to.slope);
            let rounding = ROUNDING_IN_PHI * (1.0 + centres[first].phi.abs()) * slope.abs();
            (to.n - from.n - rise * slope).abs()
                <= 0.5 * allowed * rise.abs() + self.noise() + rounding
        };
        let phi_rates = centres.map(|centre| centre.rates.phi_rate);
        let is_even = phi_rates
            .iter()
            .all(|a| phi_rates.iter().all(|b| *a <= MOST_SOFTENING * b));
        let bend = members[1].slope - 0.5 * (members[0].slope + members[2].slope);
        (is_even || self.width() <= WIDEST_WHERE_SOFT)
            && bend.abs() <= allowed
            && half_agrees(0)
            && half_agrees(1)
    }
}
