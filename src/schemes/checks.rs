//! Second opinions on what all five schemes share: the list of equilibria, their unstable modes,
//! and the routine for their energies.

use crate::numerics::worse;
use crate::search::second::{Found, SecondSearch};
use crate::sphere::equilibrium::{Equilibrium, Kind};
use crate::sphere::identities::{self, Misfit, energies, largest_term};
use crate::sphere::oscillation::{Mode, Spectrum};
use crate::text::number::{significant, size};

use super::solve::Solution;

/// Two values agree within this many times their own estimated errors, which are no bounds.
pub const ERRORS_ALLOWED: f64 = 10.0;

/// What a [`Check`] is of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Claim {
    /// That the list holds every equilibrium, and no other.
    Count,
    /// Each equilibrium's number of unstable modes.
    Modes,
    /// The energies, by which the equilibria are ranked.
    Energies,
}

impl Claim {
    pub(crate) const ALL: [Self; 3] = [Self::Count, Self::Modes, Self::Energies];

    /// The name in output.
    pub fn name(self) -> &'static str {
        match self {
            Self::Count => "count",
            Self::Modes => "modes",
            Self::Energies => "energies",
        }
    }

    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::Count => "Count",
            Self::Modes => "Stability",
            Self::Energies => "Energies",
        }
    }
}

/// An independent second opinion on one claim.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Check {
    /// What was checked.
    pub claim: Claim,
    /// `None` if the check could not decide, as right on a fold.
    pub agree: Option<bool>,
    /// What it found, in plain words.
    pub detail: String,
}

impl Check {
    fn new(claim: Claim, agree: Option<bool>, detail: impl Into<String>) -> Self {
        Self {
            claim,
            agree,
            detail: detail.into(),
        }
    }

    pub(crate) fn outcome(&self) -> &'static str {
        match self.agree {
            Some(true) => "confirmed",
            Some(false) => "FAILED",
            None => "undecided",
        }
    }

    pub(crate) fn without_solution(claim: Claim) -> Self {
        Self::new(claim, None, "no scheme has an answer to check")
    }
}

/// The survey's equilibria against those of the second search.
///
/// An equilibrium on an edge stands for whatever rounding makes of it: two or none at a fold, one
/// or none at a spinodal.
pub fn count(solution: &Solution, second: &SecondSearch) -> Check {
    /// N is within 1e-11 of the edge, and ξ(0) then within a few square roots of that; or cube
    /// roots beside a cusp.
    const BESIDE_AN_EDGE: f64 = 1e-3;
    let check = |agree, detail: String| Check::new(Claim::Count, agree, detail);
    let is_same = |own: &Equilibrium, other: &Found| {
        let allowed = ERRORS_ALLOWED * (own.profile_error + other.error + 4.0 * f64::EPSILON);
        own.kind == other.kind && (own.centre.xi / other.xi_centre - 1.0).abs() <= allowed
    };
    let numbered = solution.equilibria.iter().enumerate();
    let (on_edges, mut unmatched): (Vec<_>, Vec<_>) = numbered.partition(|(_, own)| own.is_on_edge);
    let mut extra = None;
    for other in &second.found {
        let is_beside = |(_, own): &(usize, &Equilibrium)| {
            (own.centre.xi / other.xi_centre - 1.0).abs() <= BESIDE_AN_EDGE
        };
        // Each equilibrium can answer for one root only.
        match unmatched.iter().position(|(_, own)| is_same(own, other)) {
            Some(index) => drop(unmatched.remove(index)),
            None if on_edges.iter().any(is_beside) => {}
            None => extra = extra.or(Some(other)),
        }
    }
    match (second.doubt, extra, unmatched.first()) {
        (Some(doubt), ..) => check(None, doubt.into()),
        (None, None, None) if !on_edges.is_empty() => check(
            None,
            format!(
                "#{} is within rounding of a fold or a spinodal",
                on_edges[0].0 + 1
            ),
        ),
        (None, Some(other), None) if solution.is_on_merger && other.kind == Kind::TwoPhase => {
            check(
                None,
                "N is within rounding of where a core appears, or fills the sphere".into(),
            )
        }
        (None, Some(other), _) => check(
            Some(false),
            format!(
                "only the second search finds a {} equilibrium with ξ(0) = {}",
                other.kind,
                significant(other.xi_centre, 8)
            ),
        ),
        (None, None, Some((index, _))) => check(
            Some(false),
            format!("the second search does not find #{}", index + 1),
        ),
        (None, None, None) if second.found.is_empty() => {
            check(Some(true), "the second search finds none either".into())
        }
        (None, None, None) => check(
            Some(true),
            format!(
                "the second search finds the {}",
                the_same(second.found.len())
            ),
        ),
    }
}

pub fn the_same(equilibria: usize) -> String {
    match equilibria {
        1 => "same equilibrium".into(),
        _ => format!("same {equilibria} equilibria"),
    }
}

/// The survey's counts of unstable modes against the negative ω².
pub fn modes(solution: &Solution) -> Check {
    let check = |agree, detail: String| Check::new(Claim::Modes, agree, detail);
    let mut doubt = None;
    for (index, found) in solution.equilibria.iter().enumerate() {
        let number = index + 1;
        let Some(Spectrum { modes }) = Spectrum::of(&found.profile) else {
            doubt = Some(format!("the frequencies of #{number} cannot be found"));
            continue;
        };
        let margin = |mode: &Mode| {
            /// The rounding in ω², whose terms are at least of order 1.
            const ROUNDING: f64 = 1e-12;
            ERRORS_ALLOWED * (mode.error + (found.profile_error + ROUNDING) * mode.gravity.max(1.0))
        };
        let surely = modes
            .iter()
            .filter(|mode| mode.squared_frequency < -margin(mode))
            .count();
        let possibly = modes
            .iter()
            .filter(|mode| mode.squared_frequency <= margin(mode))
            .count();
        if !(surely..=possibly).contains(&found.unstable_modes) {
            let claimed = found.unstable_modes;
            return check(
                Some(false),
                format!(
                    "#{number} is given {claimed} unstable modes, but has {surely} negative ω²"
                ),
            );
        }
        if surely != possibly {
            doubt = Some(format!(
                "#{number} has an ω² that is zero within its error, as on a fold"
            ));
        }
    }
    let counts: Vec<String> = solution
        .equilibria
        .iter()
        .map(|found| found.unstable_modes.to_string())
        .collect();
    match doubt {
        Some(doubt) => check(None, doubt),
        None if counts.is_empty() => check(
            Some(true),
            format!("there is {}", solution.count_in_words()),
        ),
        None => check(
            Some(true),
            format!(
                "the negative ω² are as many as the unstable modes: {}",
                counts.join(", ")
            ),
        ),
    }
}

/// The schemes' energies against each other, and the first scheme's against identities that use
/// another quadrature. `least_allowed` is over the largest term.
pub fn energy(solutions: &[&Solution], least_allowed: f64) -> Check {
    let check = |agree, detail: String| Check::new(Claim::Energies, agree, detail);
    let mut spread = 0.0;
    let mut misfit = 0.0;
    let mut doubt = None;
    for (index, found) in solutions[0].equilibria.iter().enumerate() {
        let number = index + 1;
        let scale = largest_term(found);
        let errors = solutions
            .iter()
            .map(|solution| solution.equilibria[index].profile_error);
        let allowed = least_allowed.max(ERRORS_ALLOWED * errors.fold(0.0, f64::max));
        for other in &solutions[1..] {
            let pairs = energies(found)
                .into_iter()
                .zip(energies(&other.equilibria[index]));
            let gap = pairs.fold(0.0, |most, (own, other)| {
                worse(most, (own - other).abs() / scale)
            });
            spread = worse(spread, gap);
            if gap > allowed {
                let schemes = format!("{} and {}", solutions[0].scheme, other.scheme);
                return check(
                    Some(false),
                    format!("{schemes} differ by {} on #{number}", size(gap)),
                );
            }
        }
        let Misfit {
            size: own_misfit,
            error,
        } = identities::misfit(found);
        if own_misfit > allowed + ERRORS_ALLOWED * error {
            return check(
                Some(false),
                format!("#{number} misses the identities by {}", size(own_misfit)),
            );
        }
        if own_misfit > allowed {
            doubt = Some(format!(
                "the identities for #{number} are good only to {}",
                size(error)
            ));
        }
        misfit = worse(misfit, own_misfit);
    }
    match doubt {
        Some(doubt) => check(None, doubt),
        None if solutions[0].equilibria.is_empty() => check(
            Some(true),
            format!("there is {}", solutions[0].count_in_words()),
        ),
        None if solutions.len() == 1 => check(
            Some(true),
            format!("they meet the identities to {}", size(misfit)),
        ),
        None => check(
            Some(true),
            format!(
                "the schemes agree to {}, and the identities hold to {}",
                size(spread),
                size(misfit)
            ),
        ),
    }
}
