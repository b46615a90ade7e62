//! Second opinions on what all five schemes share: the list of equilibria, their unstable modes,
//! and the routine for their energies, which says which of them is stable.

use std::ops::RangeInclusive;

use crate::numerics::worse;
use crate::search::family::DENSEST_CENTRE;
use crate::search::second::{Found, SecondSearch};
use crate::sphere::equilibrium::{Equilibrium, Kind, Stability};
use crate::sphere::error_budget::ERRORS_ALLOWED;
use crate::sphere::identities::{self, Misfit, energies, largest_term};
use crate::sphere::oscillation::{Mode, Spectrum, Wall};
use crate::sphere::response::Estimate;
use crate::text::choice::names;
use crate::text::number::{significant, size};

use super::solve::Solution;

/// What a [`Check`] is of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Claim {
    /// That the list holds every equilibrium, and no other, or says that it is cut.
    Count,
    /// Each equilibrium's number of unstable modes.
    Modes,
    /// The energies, and which equilibrium they make the stable one.
    Energies,
}

names!(Claim {
    Count: "count",
    Modes: "modes",
    Energies: "energies"
});

impl Claim {
    pub(crate) const ALL: [Self; 3] = [Self::Count, Self::Modes, Self::Energies];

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

/// The survey's equilibria against those of the second search, and whether it is right that there
/// are more past the cut. A doubt excuses a difference only at the central densities that it is about.
///
/// An equilibrium on an edge stands for whatever rounding makes of it: two or none at a fold, one
/// or none at a spinodal.
pub fn count(solution: &Solution, second: &SecondSearch) -> Check {
    let check = |agree, detail: String| Check::new(Claim::Count, agree, detail);
    let is_same = |own: &Equilibrium, other: &Found| {
        let allowed = ERRORS_ALLOWED * (own.profile_error() + other.error + 4.0 * f64::EPSILON);
        own.kind == other.kind && (own.centre.xi / other.xi_centre - 1.0).abs() <= allowed
    };
    let numbered = solution.equilibria.iter().zip(1..);
    let (on_edges, mut unmatched): (Vec<_>, Vec<_>) = numbered.partition(|(own, _)| own.is_on_edge);
    let mut extras = Vec::new();
    for other in &second.found {
        // Each equilibrium can answer for one root only.
        match unmatched.iter().position(|(own, _)| is_same(own, other)) {
            Some(index) => drop(unmatched.remove(index)),
            None => extras.push(other),
        }
    }

    let is_in_doubt = |xi: f64| {
        (second.doubts.iter())
            .any(|doubt| are_beside(xi, xi.max(doubt.least_xi).min(doubt.most_xi)))
    };
    let is_excused = |other: &Found| {
        is_in_doubt(other.xi_centre)
            || on_edges
                .iter()
                .any(|(own, _)| are_beside(own.centre.xi, other.xi_centre))
            || is_on_merger(solution, other)
    };
    if let Some(other) = extras.iter().find(|other| !is_excused(other)) {
        let (kind, xi) = (other.kind, significant(other.xi_centre, 8));
        let detail = format!("only the second search finds a {kind} equilibrium with ξ(0) = {xi}");
        return check(Some(false), detail);
    }
    if let Some((_, number)) = unmatched
        .iter()
        .find(|(own, _)| !is_in_doubt(own.centre.xi))
    {
        return check(
            Some(false),
            format!("the second search does not find #{number}"),
        );
    }
    let has_doubt_past_cut = second
        .doubts
        .iter()
        .any(|doubt| doubt.most_xi > DENSEST_CENTRE && !solution.case.fluid.resists_collapse());
    if solution.complete == second.has_more_past_cut && !has_doubt_past_cut {
        let finder = if solution.complete { "second" } else { "first" };
        let detail = format!("only the {finder} search finds more past ξ(0) = {DENSEST_CENTRE:e}");
        return check(Some(false), detail);
    }

    if let Some(doubt) = second.doubts.first() {
        return check(None, doubt.reason.into());
    }
    if let Some((_, number)) = on_edges.first() {
        return check(
            None,
            format!("#{number} is within rounding of a fold or a spinodal"),
        );
    }
    if !extras.is_empty() {
        let detail = "N is within rounding of where a core appears, or fills the sphere";
        return check(None, detail.into());
    }
    let found = match second.found.len() {
        0 => "none either".into(),
        count => format!("the {}", the_same(count)),
    };
    let further = if solution.complete || solution.case.is_unknown_past(DENSEST_CENTRE) {
        ""
    } else {
        ", but more past the cut"
    };
    check(
        Some(true),
        format!("the second search finds {found}{further}"),
    )
}

/// Whether two central densities may belong to the same fold or end of a curve. N is within 1e-11
/// of that, and ξ(0) then within a few square roots of it; or cube roots beside a cusp.
fn are_beside(xi: f64, other: f64) -> bool {
    const FURTHEST: f64 = 1e-3;
    (xi / other - 1.0).abs() <= FURTHEST
}

/// Whether a root is a core of no size, or one that fills the sphere, within rounding. The survey
/// lists only the single phase then.
fn is_on_merger(solution: &Solution, root: &Found) -> bool {
    let saturated = solution
        .case
        .fluid
        .phases()
        .saturation
        .map(|pair| pair.liquid.xi);
    let liquids = solution
        .equilibria
        .iter()
        .filter(|own| own.kind == Kind::Liquid);
    let mut centres = liquids.map(|own| own.centre.xi).chain(saturated);
    solution.is_on_merger
        && root.kind == Kind::TwoPhase
        && centres.any(|xi| are_beside(xi, root.xi_centre))
}

pub fn the_same(equilibria: usize) -> String {
    match equilibria {
        1 => "same equilibrium".into(),
        _ => format!("same {equilibria} equilibria"),
    }
}

/// From how many ω² are surely negative to how many may be.
fn negative_frequencies(found: &Equilibrium, wall: Wall) -> Option<RangeInclusive<usize>> {
    /// The rounding in ω², whose terms are at least of order 1.
    const ROUNDING: f64 = 1e-12;
    let Spectrum { modes } = Spectrum::of(&found.profile, wall)?;
    let margin = |mode: &Mode| {
        ERRORS_ALLOWED * (mode.error + (found.profile_error() + ROUNDING) * mode.gravity.max(1.0))
    };
    let surely = modes
        .iter()
        .filter(|mode| mode.squared_frequency < -margin(mode));
    let possibly = modes
        .iter()
        .filter(|mode| mode.squared_frequency <= margin(mode));
    Some(surely.count()..=possibly.count())
}

/// The counts of unstable modes, in a rigid sphere and at fixed pressure, against the negative ω²,
/// and the label `unstable` against the first of those counts.
pub fn modes(
    solution: &Solution,
    at_fixed_pressure: impl Fn(&Equilibrium) -> Option<usize>,
) -> Check {
    let check = |agree, detail: String| Check::new(Claim::Modes, agree, detail);
    let mut doubt = None;
    for (index, found) in solution.equilibria.iter().enumerate() {
        let number = index + 1;
        if (found.stability == Stability::Unstable) != (found.unstable_modes > 0) {
            let (label, modes) = (found.stability, found.unstable_modes);
            return check(
                Some(false),
                format!("#{number} is called {label}, but is given {modes} unstable modes"),
            );
        }
        let claims = [
            (Wall::Rigid, Some(found.unstable_modes), ""),
            (Wall::Free, at_fixed_pressure(found), " at fixed pressure"),
        ];
        for (wall, claimed, condition) in claims {
            let Some(claimed) = claimed else { continue };
            let Some(negative) = negative_frequencies(found, wall) else {
                doubt = Some(format!(
                    "the frequencies of #{number}{condition} cannot be found"
                ));
                continue;
            };
            if !negative.contains(&claimed) {
                let surely = negative.start();
                let detail = format!(
                    "#{number} is given {claimed} unstable modes{condition}, but has {surely} negative ω²"
                );
                return check(Some(false), detail);
            }
            if negative.start() != negative.end() {
                doubt = Some(format!(
                    "#{number} has an ω²{condition} that is zero within its error, as on a fold"
                ));
            }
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
/// another quadrature. The free energies from those identities then check which one each scheme calls
/// stable. `least_allowed` is over the largest term.
pub fn energy(solutions: &[&Solution], least_allowed: f64) -> Check {
    let check = |agree, detail: String| Check::new(Claim::Energies, agree, detail);
    let mut spread = 0.0;
    let mut misfit = 0.0;
    let mut doubt = None;
    let mut free_energies = Vec::new();
    for (index, found) in solutions[0].equilibria.iter().enumerate() {
        let number = index + 1;
        let scale = largest_term(found);
        let errors = solutions
            .iter()
            .map(|solution| solution.equilibria[index].profile_error());
        let largest_error = errors.fold(0.0, worse);
        let allowed = least_allowed.max(ERRORS_ALLOWED * largest_error);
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
            free_energy,
        } = identities::misfit(found);
        free_energies.push(Estimate {
            value: free_energy,
            error: ERRORS_ALLOWED * (largest_error + error + 4.0 * f64::EPSILON) * scale,
        });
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
    let mut faults = solutions
        .iter()
        .filter_map(|own| fault_in_ranking(own, &free_energies));
    if let Some(fault) = faults.next() {
        return check(Some(false), fault);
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

/// Exactly one equilibrium is stable, and none has a lower free energy. But none is stable if
/// collapse lowers the free energy without bound, or if the lowest lies past the cut.
fn fault_in_ranking(solution: &Solution, free_energies: &[Estimate]) -> Option<String> {
    let Solution { case, scheme, .. } = solution;
    let has_lowest = solution.complete && (case.fluid.resists_collapse() || case.n == 0.0);
    let expected = usize::from(has_lowest && !free_energies.is_empty());
    let is_stable = |&index: &usize| solution.equilibria[index].stability == Stability::Stable;
    let stable: Vec<usize> = (0..free_energies.len()).filter(is_stable).collect();
    if stable.len() != expected {
        return Some(format!(
            "{scheme} calls {} stable, but there must be {expected}",
            stable.len()
        ));
    }
    let chosen = *stable.first()?;
    let own = free_energies[chosen];
    let is_lower = |other: &Estimate| other.value + other.error < own.value - own.error;
    let lower = free_energies.iter().position(is_lower)?;
    Some(format!(
        "{scheme} calls #{} stable, but #{} has a lower free energy",
        chosen + 1,
        lower + 1
    ))
}
