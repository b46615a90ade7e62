//! Says how many equilibria a case has, and brackets each, so that a scheme knows which is meant.
//!
//! On a stretch N is monotonic, so one that spans the case's N holds exactly one equilibrium.

use super::family::{Compression, DENSEST_CENTRE, Family};
use super::memory::Memory;
use super::resolution::rounding_in_n;
use super::stretch::{Edge, Node, Stretch};
use super::survey::{Cost, Interest, Survey};
use crate::error::Failure;
use crate::fluid::{AboveDatum, LogDensity};
use crate::numerics::roots::{Bracket, newton};
use crate::sphere::background::Background;
use crate::sphere::case::Case;
use crate::sphere::medium::background_at;

/// An N this near, relatively, to a fold or an end is taken to be on it. It is about the noise of a
/// thorough survey, so rounding decides on which side it lies.
pub const ON_EDGE: f64 = 5e-12;

/// Names one equilibrium without solving for it.
#[derive(Clone, Copy, Debug)]
pub struct RootBracket {
    pub family: Family,
    pub n: f64,
    /// The ends of its stretch: members with less and with more than this N.
    pub lighter: Compression,
    pub heavier: Compression,
    /// Read off the survey.
    pub guess: Compression,
    /// dN/dφ(0) there, roughly.
    pub slope: f64,
    pub modes: usize,
    /// The relative distance in N to the nearer end of its stretch. An error larger than that could
    /// lose the root.
    pub margin: f64,
    /// The fold or spinodal that it lies on.
    pub edge: Option<Edge>,
    /// Whether `guess` is itself the centre that is wanted, and N follows from it. That is so on an
    /// edge, and where something other than N is given.
    pub keeps_centre: bool,
}

#[derive(Clone, Debug, Default)]
pub struct RootBrackets {
    /// By rising central density.
    pub roots: Vec<RootBracket>,
    /// False if there are further equilibria beyond the curve's cut.
    pub complete: bool,
    /// N is within rounding of where a core fills nothing or everything. Only the single phase is
    /// then listed.
    pub is_on_merger: bool,
    /// Where there is no equilibrium: the greatest N that has one.
    pub greatest_n: f64,
    pub cost: Cost,
}

impl RootBrackets {
    /// `memory` is of the case's medium.
    pub fn find(case: &Case, memory: &mut Memory) -> Result<Self, Failure> {
        let mut found = Self::default();
        for family in memory.families() {
            found.add(&family, case.n, memory)?;
        }
        let count = found.roots.len();
        found
            .roots
            .retain(|root| root.family.cut().is_none_or(|cut| root.guess <= cut));
        found.complete = found.roots.len() == count && !case.is_unknown_past(DENSEST_CENTRE);
        found
            .roots
            .sort_by(|a, b| a.guessed_centre().0.total_cmp(&b.guessed_centre().0));
        Ok(found)
    }

    /// The roots of one more family, whose medium `memory` is of.
    pub fn add(&mut self, family: &Family, n: f64, memory: &mut Memory) -> Result<(), Failure> {
        if family.is_too_light_for(n) {
            return Ok(());
        }
        let stretches = self.survey(family, Interest::At(n), memory)?;
        let mut roots: Vec<RootBracket> = stretches
            .iter()
            .filter_map(|stretch| stretch.root(n))
            .collect();
        // A fold ends two stretches, and a merger belongs to the single-phase family.
        roots.dedup_by(|a, b| a.edge.is_some() && a.guess == b.guess);
        self.is_on_merger |= roots.iter().any(|root| root.edge == Some(Edge::Merger));
        roots.retain(|root| root.edge != Some(Edge::Merger));
        self.roots.extend(roots);
        if self.roots.is_empty() && !family.fluid().resists_collapse() {
            let stretches = self.survey(family, Interest::UpTo(n), memory)?;
            self.greatest_n = stretches
                .iter()
                .fold(0.0, |most, stretch| stretch.range()[1].max(most));
        }
        Ok(())
    }

    fn survey(
        &mut self,
        family: &Family,
        interest: Interest,
        memory: &mut Memory,
    ) -> Result<Vec<Stretch>, Failure> {
        let mut survey = Survey::new(family, interest, memory);
        let stretches = survey.stretches()?;
        self.cost.integrations += survey.cost.integrations;
        self.cost.evaluations += survey.cost.evaluations;
        Ok(stretches)
    }
}

impl Stretch {
    /// The member with this N, if the stretch has one.
    pub fn root(&self, n: f64) -> Option<RootBracket> {
        let [first, last] = self.ends();
        let rises = first.member.n < last.member.n;
        let distance = |end: &Node| (end.member.n - n).abs() / (n * self.blur(end));
        let root = |guess, slope, modes, edge: Option<Edge>| RootBracket {
            family: self.family,
            n,
            lighter: if rises { first } else { last }.compression,
            heavier: if rises { last } else { first }.compression,
            guess,
            slope,
            modes,
            margin: distance(&first).min(distance(&last)).clamp(ON_EDGE, 1.0),
            edge,
            keeps_centre: edge.is_some(),
        };
        // Near the critical point a spinodal's N is tiny, and its rounding more than `ON_EDGE`.
        // That must not lose the equilibrium.
        let is_just_past = |end: &Node| {
            end.edge == Some(Edge::Spinodal)
                && (0.0..=rounding_in_n(&self.family, end)).contains(&(n - end.member.n))
        };
        let is_on =
            |end: &&Node| (end.edge.is_some() && distance(end) <= ON_EDGE) || is_just_past(end);
        if let Some(end) = [first, last].iter().find(is_on) {
            // A centre on the spinodal starts in rounding, whose sign changes are no modes.
            let modes = if end.edge == Some(Edge::Fold) {
                end.member.modes
            } else {
                self.modes
            };
            return Some(root(end.compression, end.member.slope, modes, end.edge));
        }
        let spans =
            |a: &Node, b: &Node| a.member.n.min(b.member.n) <= n && n <= a.member.n.max(b.member.n);
        let pair = self
            .nodes
            .windows(2)
            .find(|pair| spans(&pair[0], &pair[1]))
            .filter(|_| spans(&first, &last))?;
        let guess = interpolate(&pair[0], &pair[1], n);
        let share = (guess - pair[0].compression) / (pair[1].compression - pair[0].compression);
        let slope = pair[0].member.slope + share * (pair[1].member.slope - pair[0].member.slope);
        Some(root(guess, slope, self.modes, None))
    }
}

/// Where Hermite's cubic through two nodes has this N.
fn interpolate(a: &Node, b: &Node, n: f64) -> Compression {
    let width = b.compression - a.compression;
    let rise = b.member.n - a.member.n;
    let first = width * a.member.rate;
    let last = width * b.member.rate;
    let square = 3.0 * rise - 2.0 * first - last;
    let cube = first + last - 2.0 * rise;
    let cubic = |x: f64| {
        (
            a.member.n - n + x * (first + x * (square + x * cube)),
            first + x * (2.0 * square + 3.0 * x * cube),
        )
    };
    let bracket = if rise > 0.0 {
        Bracket::rising(0.0, 1.0)
    } else {
        Bracket::falling(0.0, 1.0)
    };
    let linear = (n - a.member.n) / rise;
    a.compression + width * newton(cubic, bracket, linear, 1e-6 * linear)
}

impl RootBracket {
    /// The member with this very compression, whose N is about this.
    pub fn at_centre(family: Family, compression: Compression, n: f64, modes: usize) -> Self {
        Self {
            family,
            n,
            lighter: compression,
            heavier: compression,
            guess: compression,
            slope: 0.0,
            modes,
            margin: 1.0,
            edge: None,
            keeps_centre: true,
        }
    }

    /// As the sphere with its N has it.
    pub fn background(&self) -> Option<Background> {
        background_at(self.family.background.as_ref(), self.n)
    }

    fn guessed_centre(&self) -> LogDensity {
        self.family.core.absolute(self.family.centre(self.guess))
    }

    /// For a root finder on the compression.
    pub fn bracket(&self) -> Bracket {
        Bracket {
            negative: self.lighter.0,
            positive: self.heavier.0,
        }
    }

    /// Whether a centre lies in the bracket, or within `slack` of it.
    pub fn holds(&self, centre: AboveDatum, slack: f64) -> bool {
        let Compression(compression) = self.family.compression(centre);
        (self.bracket().clamp(compression) - compression).abs() <= slack
    }
}
