//! The sentence that an answer starts with: what the sphere is, and what was found.

use super::solve::Solution;
use crate::fluid::Model;
use crate::sphere::equilibrium::{Equilibrium, Kind};
use crate::sphere::held::Standing;
use crate::stated::scenario::Scenario;
use crate::text::number::brief;
use crate::text::units::shown::{Measured, ShownUnits};

/// Enough to know the sphere by.
pub const DIGITS: usize = 4;

pub fn subject(scenario: &Scenario, units: ShownUnits) -> String {
    let own = sphere_itself(scenario, units);
    match scenario.where_it_lies() {
        place if place.is_empty() => own,
        place => format!("{}{place},", own.trim_end_matches(',')),
    }
}

fn sphere_itself(scenario: &Scenario, units: ShownUnits) -> String {
    let fluid = match scenario.case.fluid.model() {
        Model::Formula => "your own fluid".into(),
        model if model.has_attraction() => format!("{} fluid", model.title()),
        model => model.title().into(),
    };
    if let Some(energy) = scenario.energy {
        let energy = energy.written(|value| brief(value, DIGITS));
        return format!("This sphere of {fluid}, insulated with an energy of {energy},");
    }
    let Some((physical, words)) = scenario
        .physical
        .zip(scenario.sphere_in_words(units, DIGITS))
    else {
        return match scenario.wall_density {
            Some(share) => format!(
                "This sphere of {fluid}, with a wall density of {},",
                brief(share, DIGITS)
            ),
            None => format!("This self-gravitating sphere of {fluid}"),
        };
    };
    let amount = |measured, value| {
        units
            .of(measured)
            .amount(value, physical.gas.counted(), DIGITS)
    };
    match (scenario.wall_pressure, scenario.wall_density) {
        _ if scenario.case.n == 0.0 => format!("Without gravity, {words}"),
        (Some(given), _) => format!(
            "{words}, under {},",
            amount(Measured::Pressure, given.number())
        ),
        (_, Some(share)) => format!(
            "{words}, with {} at its wall,",
            amount(Measured::Density, share * physical.density)
        ),
        _ => format!("{words},"),
    }
}

/// The sentence on the equilibrium with this index, and the word in it that is the verdict.
pub fn finding(
    scenario: &Scenario,
    solution: &Solution,
    index: usize,
    units: ShownUnits,
) -> (String, Option<Standing>) {
    let count = format!(
        "{} has {}.",
        subject(scenario, units),
        solution.count_in_words()
    );
    let Some(found) = solution.equilibria.get(index) else {
        return (count, None);
    };
    let mut content = match scenario.described(&solution.equilibria) == Some(index) {
        true => "the one that you described",
        false => content_of(found),
    }
    .to_string();
    if let Some(physical) = scenario
        .physical
        .filter(|_| found.factors.temperature != 1.0)
    {
        let (name, measured, value) = physical.changed(found.factors).heat();
        let amount = units
            .of(measured)
            .amount(value, physical.gas.counted(), DIGITS);
        content += &format!(" with a {name} of {amount}");
    }
    let which = match solution.equilibria.len() {
        1 => format!("It is {content}, and"),
        _ => format!("#{}, {content},", index + 1),
    };
    let held = solution.held(scenario);
    let standing = solution.standing(found, held);
    let is_partner =
        |(other, number): &(&Equilibrium, usize)| other.coexists && *number != index + 1;
    let partner = (solution.equilibria.iter().zip(1..))
        .find(is_partner)
        .filter(|_| found.coexists && standing == Standing::Stable);
    let coexistence = partner.map_or(String::new(), |(_, number)| {
        format!(", and coexists with #{number}")
    });
    let sentence = format!(
        "{count} {which} is {} at fixed {held}{coexistence}.",
        standing.name()
    );
    (sentence, Some(standing))
}

fn content_of(found: &Equilibrium) -> &'static str {
    /// A halo with this ξ at the wall holds well under 1 % of the mass.
    const THINNEST_HALO: f64 = 1e-3;
    let has_degenerate_centre = found.degenerate_radius().is_some_and(|eta| eta > 0.0);
    match found.kind {
        Kind::Gas if has_degenerate_centre && found.wall.xi < THINNEST_HALO => "a bare star",
        Kind::Gas if has_degenerate_centre => "degenerate at its centre",
        Kind::Gas => "all gas",
        Kind::TwoPhase => "a liquid core under gas",
        Kind::Liquid => "all liquid",
    }
}
