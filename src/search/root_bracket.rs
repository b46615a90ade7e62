//! Says how many equilibria a case has, and brackets each, so that a scheme knows which one is meant.

use super::family::{DENSEST_CENTRE, Family};
use super::integration::Member;
use super::survey::{CLOSE_CALL, Edge, Interest, Node, QUICK, Stretch, Survey, THOROUGH};
use super::trajectory::Trajectory;
use crate::error::Failure;
use crate::fluid::Phases;
use crate::numerics::roots::{Bracket, newton};
use crate::sphere::case::Case;
use crate::sphere::profile::Profile;

/// An N this near, relatively, to a fold or an end is taken to be on it: rounding decides on which side it lies.
pub const ON_EDGE: f64 = 5e-12;
pub const MAX_ITERATIONS: usize = 120;

/// Names one equilibrium without solving for it.
#[derive(Clone, Copy, Debug)]
pub struct RootBracket {
    pub family: Family,
    pub n: f64,
    /// Centres with less and with more than this N, and no other root between them.
    pub bracket: Bracket,
    /// A rough centre, read off the survey.
    pub centre: f64,
    pub modes: usize,
    /// The relative distance in N to the nearer end of its stretch. An error larger than that could lose the root.
    pub margin: f64,
    /// The fold or spinodal that it lies on.
    pub edge: Option<Edge>,
}

#[derive(Clone, Debug, Default)]
pub struct RootBrackets {
    /// By rising central density.
    pub roots: Vec<RootBracket>,
    /// False if the spiral has further equilibria beyond its cut.
    pub complete: bool,
    /// The greatest N seen, which is that of a fold or an end when the case has no equilibrium.
    pub greatest_n: f64,
    pub integrations: usize,
    pub evaluations: usize,
}

impl RootBrackets {
    pub fn find(case: &Case, phases: &Phases) -> Result<Self, Failure> {
        let mut found = Self::default();
        for family in Family::all(case.fluid, phases) {
            let stretches = match found.survey(&family, Interest::At(case.n), QUICK) {
                Ok(quick) if !quick.iter().any(|stretch| stretch.is_close_call(case.n)) => quick,
                _ => found.survey(&family, Interest::At(case.n), THOROUGH)?,
            };
            let mut roots: Vec<RootBracket> = stretches
                .iter()
                .filter_map(|stretch| stretch.root(case.n))
                .collect();
            // A fold ends two stretches, and a merger belongs to the single-phase family.
            roots.dedup_by(|a, b| a.edge.is_some() && a.centre == b.centre);
            found.roots.extend(
                roots
                    .into_iter()
                    .filter(|root| root.edge != Some(Edge::Merger)),
            );
            if found.roots.is_empty() && case.fluid.beta == 0.0 {
                let stretches = found.survey(&family, Interest::UpTo(case.n), THOROUGH)?;
                found.greatest_n = stretches
                    .iter()
                    .fold(0.0, |most, stretch| stretch.range()[1].max(most));
            }
        }
        let count = found.roots.len();
        found
            .roots
            .retain(|root| case.fluid.beta > 0.0 || root.centre <= DENSEST_CENTRE.ln());
        found.complete = found.roots.len() == count;
        found
            .roots
            .sort_by(|a, b| a.central_level().total_cmp(&b.central_level()));
        Ok(found)
    }

    fn survey(
        &mut self,
        family: &Family,
        interest: Interest,
        tolerance: f64,
    ) -> Result<Vec<Stretch>, Failure> {
        let mut survey = Survey::new(family, interest, tolerance);
        let stretches = survey.stretches()?;
        self.integrations += survey.integrations;
        self.evaluations += survey.evaluations;
        Ok(stretches)
    }
}

impl Stretch {
    fn is_close_call(&self, n: f64) -> bool {
        let near = |node: &Node| (node.member.n - n).abs() <= CLOSE_CALL * n;
        // Where the curve is nearly level, a pair of folds could hide in the noise.
        let level = |node: &Node| node.member.rate.abs() <= 10.0 * CLOSE_CALL * n;
        self.ends().iter().any(near) || self.nodes.iter().any(|node| near(node) && level(node))
    }

    /// The member with this N, if the stretch has one.
    pub fn root(&self, n: f64) -> Option<RootBracket> {
        let [first, last] = self.ends();
        let distance = |end: &Node| (end.member.n - n).abs() / n;
        let order = if first.member.n < last.member.n {
            Bracket::rising
        } else {
            Bracket::falling
        };
        let root = |centre, modes, edge| RootBracket {
            family: self.family,
            n,
            bracket: order(first.centre, last.centre),
            centre,
            modes,
            margin: distance(&first).min(distance(&last)).clamp(ON_EDGE, 1.0),
            edge,
        };
        if let Some(end) = [first, last]
            .iter()
            .find(|end| end.edge.is_some() && distance(end) <= ON_EDGE)
        {
            return Some(root(end.centre, end.member.modes, end.edge));
        }
        let spans =
            |a: &Node, b: &Node| a.member.n.min(b.member.n) <= n && n <= a.member.n.max(b.member.n);
        let pair = self
            .nodes
            .windows(2)
            .find(|pair| spans(&pair[0], &pair[1]))
            .filter(|_| spans(&first, &last))?;
        Some(root(interpolate(&pair[0], &pair[1], n), self.modes, None))
    }
}

/// Where the cubic through two nodes has this N.
fn interpolate(a: &Node, b: &Node, n: f64) -> f64 {
    let width = b.centre - a.centre;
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
    a.centre + width * newton(cubic, bracket, linear, 1e-6 * linear)
}

/// Whether a root finder on a relative residual may stop: it is met, or it has stalled in the noise of an
/// integration with this tolerance.
pub fn is_settled(residual: f64, previous: f64, tolerance: f64) -> bool {
    residual <= 0.25 * tolerance
        || (residual <= 100.0 * tolerance + 1e-12 && residual > 0.5 * previous)
}

pub struct Located {
    /// The shot's centre, improved by one more step of Newton's method.
    pub next_centre: f64,
    pub member: Member,
    pub trajectory: Trajectory,
}

/// What a root finder aims for.
#[derive(Clone, Copy)]
pub struct Aim {
    /// Of each integration.
    pub tolerance: f64,
    /// Whether the start is only the survey's, so that the first integrations need not be exact.
    pub from_afar: bool,
}

impl RootBracket {
    fn central_level(&self) -> f64 {
        self.family.core.datum.level + self.family.base + self.centre
    }

    /// Whether a central level, counted from the core's datum, lies in the bracket or within `slack` of it.
    pub fn brackets(&self, level: f64, slack: f64) -> bool {
        let centre = level - self.family.base;
        (self.bracket.clamp(centre) - centre).abs() <= slack
    }

    /// A tolerance for the first integrations, which is just tight enough to stay with this root.
    pub fn rough_tolerance(&self) -> f64 {
        1e-6 * self.margin
    }

    /// Newton's method on the centre, from `start`, until the shot's N is the case's.
    /// `report` sees each shot with its relative residual and its tolerance.
    pub fn locate(
        &self,
        start: f64,
        aim: Aim,
        mut report: impl FnMut(&Member, f64, f64) -> Result<(), Failure>,
    ) -> Result<Located, Failure> {
        let mut centre = start;
        let mut bracket = self.bracket;
        let mut previous = f64::INFINITY;
        let residual_of = |member: &Member| (member.n / self.n - 1.0).abs();
        if self.edge.is_none() && aim.tolerance < self.rough_tolerance() {
            // These will not be the last, so they need no dense output. Their signs are not sure enough to bracket.
            for tolerance in aim
                .from_afar
                .then(|| self.rough_tolerance())
                .into_iter()
                .chain([aim.tolerance])
            {
                let member = self.family.member(centre, tolerance)?;
                report(&member, residual_of(&member), tolerance)?;
                centre = self
                    .bracket
                    .newton_step(centre, member.n - self.n, member.rate)
                    .unwrap_or(centre);
            }
        }
        for _ in 0..MAX_ITERATIONS {
            let (member, trajectory) = self.family.trace(centre, aim.tolerance)?;
            let residual = residual_of(&member);
            report(&member, residual, aim.tolerance)?;
            let improved = bracket
                .newton_step(centre, member.n - self.n, member.rate)
                .filter(|_| self.edge.is_none());
            let next = bracket.advance(centre, member.n - self.n, member.rate);
            if self.edge.is_some()
                || next == centre
                || is_settled(residual, previous, aim.tolerance)
            {
                return Ok(Located {
                    next_centre: improved.unwrap_or(centre),
                    member,
                    trajectory,
                });
            }
            centre = next;
            previous = residual;
        }
        Err(Failure::no_convergence(format!(
            "the central density did not settle in {MAX_ITERATIONS} integrations"
        )))
    }

    /// The member at this tolerance, for the survey's own use.
    pub fn settle(&self, tolerance: f64) -> Result<Located, Failure> {
        self.locate(
            self.centre,
            Aim {
                tolerance,
                from_afar: true,
            },
            |_, _, _| Ok(()),
        )
    }

    /// A rough profile: good to about four digits, or as many more as it takes to tell it from its neighbour.
    pub fn coarse_guess(&self) -> Result<Profile, Failure> {
        Ok(self
            .settle((1e-2 * self.margin).min(1e-4))?
            .trajectory
            .into_profile(self.n))
    }
}
