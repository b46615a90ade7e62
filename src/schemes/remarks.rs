//! What a solution means for the sphere as its user stated it, in that user's own units.

use super::notes::AT_BEST_LOCALLY_STABLE;
use super::solve::Solution;
use crate::fluid::gas::MOLAR_GAS_CONSTANT;
use crate::sphere::case::Factors;
use crate::sphere::held::Held;
use crate::sphere::whole::Fixed;
use crate::stated::relativity::Relativity;
use crate::stated::scenario::Scenario;
use crate::text::bound::Bound;
use crate::text::number::brief;
use crate::text::units::shown::{Measured, ShownUnits};

/// The solution's own notes, and what can be added to them.
pub fn in_own_terms(scenario: &Scenario, solution: &Solution, units: ShownUnits) -> Vec<String> {
    let mut notes = but_for_described(scenario, solution, units);
    notes.extend(on_described(scenario, solution, units));
    notes
}

/// The same without those on stability, for a screen that gives its own verdict.
pub fn beside_verdict(scenario: &Scenario, solution: &Solution, units: ShownUnits) -> Vec<String> {
    let mut notes = but_for_described(scenario, solution, units);
    notes.retain(|note| !note.ends_with(AT_BEST_LOCALLY_STABLE));
    notes
}

fn but_for_described(scenario: &Scenario, solution: &Solution, units: ShownUnits) -> Vec<String> {
    let advice = what_would_do(scenario, solution, units);
    // The one note then gives the same limit over a ρ̄RT that the user may never have chosen.
    let is_replaced = advice.is_some() && scenario.wall_pressure.is_some();
    let own = solution.notes.iter().filter(|_| !is_replaced).cloned();
    own.chain(advice)
        .chain(on_idle_size(scenario, units))
        .chain(on_unknown_gas(scenario))
        .chain(on_relativity(scenario, solution))
        .collect()
}

/// Whoever left out both the gas and its temperature may have come for the temperature.
fn on_unknown_gas(scenario: &Scenario) -> Option<String> {
    /// In u. It is the mean particle of molecular hydrogen with cosmic helium.
    const MOLECULAR_GAS: f64 = 2.33;
    let physical = scenario.physical.filter(|own| !own.gas.is_known)?;
    scenario
        .statement
        .filter(|own| own.size.gives_temperature())?;
    let kelvin = 1e-3 * MOLECULAR_GAS * physical.thermal_energy() / MOLAR_GAS_CONSTANT;
    Some(format!(
        "The temperature is {} K if this is molecular gas, of {MOLECULAR_GAS} u. For another gas, give its molar mass.",
        brief(kelvin, 6)
    ))
}

/// Under a pressure only the mass counts, however it was stated.
fn on_idle_size(scenario: &Scenario, units: ShownUnits) -> Option<String> {
    let (size, physical) = scenario.wall_pressure.and(
        scenario
            .statement
            .map(|own| own.size)
            .zip(scenario.physical),
    )?;
    let density = size.density.filter(|_| size.mass.is_none());
    let names = [
        size.shape(),
        size.radius.map(|_| "the radius"),
        density.map(|_| "the mean density"),
    ];
    let names = Vec::from_iter(names.into_iter().flatten()).join(" and ");
    let mass =
        units
            .of(Measured::Mass)
            .amount(physical.mass(scenario.case.n), physical.gas.counted(), 6);
    let role = match size.mass {
        _ if names.is_empty() => return None,
        Some(_) => "had no effect".into(),
        None => format!("only fixed the mass, which is {mass}"),
    };
    Some(format!(
        "Under a wall pressure each equilibrium finds its own size, so {names} {role}."
    ))
}

pub fn on_relativity<'a>(
    scenario: &'a Scenario,
    solution: &'a Solution,
) -> impl Iterator<Item = String> + 'a {
    solution
        .equilibria
        .iter()
        .zip(1..)
        .filter_map(|(found, number)| {
            let effect = Relativity::if_notable(found, &scenario.physical?)?;
            Some(effect.in_words(&format!("#{number}")))
        })
}

/// A sphere that is stated by its centre is seldom in a box, so this gives both verdicts.
fn on_described(scenario: &Scenario, solution: &Solution, units: ShownUnits) -> Option<String> {
    let index = scenario.described(&solution.equilibria)?;
    let found = &solution.equilibria[index];
    let pressure = scenario.physical.map_or(String::new(), |physical| {
        let (pascals, digits) = match found.pressure_estimate(found.wall.p).known_digits() {
            0 => (0.0, 1),
            known => (found.wall.p * physical.pressure(), known.min(6)),
        };
        format!(
            ", {},",
            units
                .of(Measured::Pressure)
                .amount(pascals, physical.gas.counted(), digits)
        )
    });
    let verdict = match found.response().unstable_modes_fixed_pressure {
        Some(0) => "it survives small disturbances",
        Some(_) => "it is unstable",
        None => "it is on the edge of stability",
    };
    Some(format!(
        "#{} is the sphere that was described. Held by the pressure around it{pressure} {verdict}. In a rigid box it is {}.",
        index + 1,
        Held::Temperature.standing_of(found).name()
    ))
}

/// If a real gas has no equilibrium.
fn what_would_do(scenario: &Scenario, solution: &Solution, units: ShownUnits) -> Option<String> {
    let (physical, limit) = scenario.physical.zip(solution.limit)?;
    let n = scenario.case.n;
    let bound = |measured, value, side| {
        units
            .of(measured)
            .bound(value, physical.gas.counted(), side)
    };
    let most_mass = |share: f64| bound(Measured::Mass, share * physical.mass(n), Bound::Most);
    let least_heat = |temperature: f64| {
        let heated = physical.changed(Factors {
            temperature,
            volume: 1.0,
        });
        let (name, measured, value) = heated.heat();
        format!(
            "the {name} must be at least {}",
            bound(measured, value, Bound::Least)
        )
    };
    // Only the perfect gas scales, and only alone, so that one limit gives all the others.
    let fluid = scenario.case.fluid;
    let is_perfect = fluid.alpha == 0.0 && fluid.beta == 0.0 && scenario.case.pulling().is_none();
    Some(match solution.fixed {
        None => {
            let share = limit / n;
            let at_density = format!(
                "At this mean density and temperature the mass can be at most {}.",
                most_mass(share.powf(1.5))
            );
            match is_perfect {
                true => format!(
                    "Within this radius the mass can be at most {}, or else {}. {at_density}",
                    most_mass(share),
                    least_heat(share.recip())
                ),
                false => at_density,
            }
        }
        Some(Fixed::Pressure(given)) if given > 0.0 => {
            let most = bound(Measured::Pressure, limit * physical.pressure(), Bound::Most);
            let on_pressure =
                format!("The gas collapses: this mass can bear a pressure of at most {most}.");
            // The greatest pressure goes as T⁴/m².
            match is_perfect {
                true => format!(
                    "{on_pressure} Under the given one the mass can be at most {}, which is the critical mass, or else {}.",
                    most_mass((limit / given).sqrt()),
                    least_heat((given / limit).powf(0.25))
                ),
                false => on_pressure,
            }
        }
        Some(Fixed::Pressure(_)) => {
            let least = bound(
                Measured::Pressure,
                limit * physical.pressure(),
                Bound::Least,
            );
            format!("The liquid tears: the pressure must be at least {least}.")
        }
        Some(Fixed::WallDensity(_)) => format!(
            "With this mass and radius the wall density must be at least {}.",
            bound(Measured::Density, limit * physical.density, Bound::Least)
        ),
        Some(Fixed::Energy(_)) => format!(
            "The energy must be at least {} J.",
            Bound::Least.text(limit * physical.binding_energy(n))
        ),
    })
}
