//! What a reader should know about a result, in plain sentences.

use crate::search::family::DENSEST_CENTRE;
use crate::search::root_bracket::{ON_EDGE, RootBracket, RootBrackets};
use crate::search::stretch::Edge;
use crate::sphere::case::Case;
use crate::sphere::equilibrium::{Equilibrium, Kind};
use crate::sphere::oscillation::{ALL_BUT_EMPTY, Spectrum, Wall};
use crate::text::bound::Bound;
use crate::text::number::{significant, size};

/// It ends a note on stability, which the dashboard leaves to its own verdict.
pub const AT_BEST_LOCALLY_STABLE: &str = "So an equilibrium is at best locally stable.";

pub fn write(
    case: &Case,
    roots: Option<&RootBrackets>,
    equilibria: &[Equilibrium],
    gas_inside: Option<&Equilibrium>,
    tie: Option<[usize; 2]>,
    tolerance: f64,
) -> Vec<String> {
    let mut notes = Vec::new();
    notes.extend(case.fluid.doubt_on_formula().map(String::from));
    notes.extend(case.background.and_then(|own| own.remark_on_table()));
    let cause = case.fluid.cause_of_collapse();
    if equilibria.is_empty() && roots.is_none_or(|found| found.complete) {
        notes.push(
            match roots.map(|found| found.greatest_n).filter(|&n| n > 0.0) {
                // Its mass and radius are over the sphere's, so another N would be another background.
                Some(n) if case.pulling().is_some() => format!(
                    "There is no equilibrium: the gas collapses. At this mean density, the same background allows at most {} of this mass.",
                    Bound::Most.text((n / case.n).powf(1.5))
                ),
                Some(n) => format!(
                    "There is no equilibrium above N = {}: the gas collapses.",
                    Bound::Most.text(n)
                ),
                None => format!(
                    "There is no equilibrium: the mean density is past the gas spinodal, and {} \
                 there is no liquid.",
                    cause.to_lowercase()
                ),
            },
        );
    } else if !case.fluid.resists_collapse() && case.n > 0.0 {
        notes.push(format!(
            "{cause}, a complete collapse lowers the free energy without bound. {AT_BEST_LOCALLY_STABLE}"
        ));
    }
    if roots.is_some_and(|found| !found.complete) {
        let lost = match case.is_unknown_past(DENSEST_CENTRE) {
            true => "there may be denser equilibria",
            false => "the spiral has further equilibria at this N",
        };
        notes.push(format!(
            "The list is cut at ξ(0) = {DENSEST_CENTRE:e}: {lost}."
        ));
    }
    if let Some(interface) = gas_inside.and_then(|other| other.eta_interface) {
        notes.push(format!(
            "Without gravity the gas can also lie inside the liquid, with η* = {}.",
            significant(interface, 6)
        ));
    }
    notes.extend(tie.map(|pair| on_tie(pair, "free energy")));
    for (index, equilibrium) in equilibria.iter().enumerate() {
        let edge = roots.and_then(|found| on_edge(&found.roots[index]));
        notes.extend(edge.map(|remark| format!("#{} {remark}.", index + 1)));
        notes.extend(on_equilibrium(index, equilibrium, tolerance));
    }
    notes
}

/// On the equilibrium with this index, whatever was held fixed to find it.
pub fn on_equilibrium(
    index: usize,
    equilibrium: &Equilibrium,
    tolerance: f64,
) -> impl Iterator<Item = String> {
    let remarks = [
        past_saturation(equilibrium),
        tension(equilibrium),
        equilibrium
            .profile
            .fluid()
            .remark_on_density(equilibrium.centre.xi),
        shortfall(equilibrium, tolerance),
    ];
    remarks
        .into_iter()
        .flatten()
        .map(move |remark| format!("#{} {remark}.", index + 1))
}

/// A solution's own notes, and those on its frequencies, for a report that lists them. Frequencies
/// take longer than a solve, so a solution has no notes on them.
pub fn with_modes<'a>(
    notes: &[String],
    equilibria: impl IntoIterator<Item = &'a Equilibrium>,
) -> Vec<String> {
    let numbered = equilibria.into_iter().enumerate();
    let with_empty_space = numbered.filter(|(_, found)| found.wall.xi < ALL_BUT_EMPTY);
    let further = with_empty_space
        .filter_map(|(index, found)| on_modes(index, &Spectrum::of(&found.profile, Wall::Rigid)?));
    notes.iter().cloned().chain(further).collect()
}

pub fn on_modes(index: usize, spectrum: &Spectrum) -> Option<String> {
    Some(format!(
        "In {} of #{}, next to no mass moves: that is sound in the all but empty space near the \
         wall. The dense body has modes of its own, which may be too high to be listed.",
        spectrum.empty_modes()?,
        index + 1
    ))
}

/// On the equilibria with these indices, whose `potential` decides between them.
pub fn on_tie([first, second]: [usize; 2], potential: &str) -> String {
    format!(
        "#{} and #{} have the same {potential} within their errors, so either may be the stable one.",
        first + 1,
        second + 1
    )
}

fn on_edge(root: &RootBracket) -> Option<String> {
    let place = match root.edge? {
        Edge::Fold => "a fold, where two equilibria merge",
        _ => "a spinodal, where its curve ends",
    };
    let distance = if root.margin > ON_EDGE {
        "rounding".into()
    } else {
        format!("{ON_EDGE:e}")
    };
    Some(format!("is on {place}: N is within {distance} of it"))
}

fn past_saturation(equilibrium: &Equilibrium) -> Option<String> {
    equilibrium
        .is_past_saturation()
        .then(|| match (equilibrium.kind, equilibrium.eta_metastable) {
            (Kind::Gas, Some(eta)) => format!(
                "has a supersaturated core out to η = {}",
                significant(eta, 5)
            ),
            (Kind::Gas, None) => "is supersaturated throughout".into(),
            (_, Some(eta)) => format!("is stretched liquid beyond η = {}", significant(eta, 5)),
            (_, None) => "is stretched liquid throughout".into(),
        })
}

fn tension(equilibrium: &Equilibrium) -> Option<String> {
    let pressure = Some(equilibrium.wall.p).filter(|&p| p < 0.0)?;
    let digits = equilibrium.pressure_estimate(pressure).known_digits();
    (digits > 0).then(|| {
        format!(
            "has negative pressure, down to {} at the wall",
            significant(pressure, digits.min(5))
        )
    })
}

fn shortfall(equilibrium: &Equilibrium, tolerance: f64) -> Option<String> {
    let estimate = equilibrium.diagnostics.error_estimate;
    (estimate > tolerance).then(|| {
        format!(
            "has an estimated error of {}: rounding keeps it from tol = {tolerance:e}",
            size(estimate)
        )
    })
}
