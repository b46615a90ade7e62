//! The result of `solve`.

use super::equilibrium::{self, blank_profile_row, diagnostics, fields_of, profile_rows};
use super::fields::Fields;
use super::listing::Listing;
use super::report::{Content, Table, head_of, heading_with_heat};
use crate::output::record::{Record, Sampling, Value, record};
use crate::schemes::notes::with_modes;
use crate::schemes::options::Options;
use crate::schemes::remarks::in_own_terms;
use crate::schemes::solve::Solution;
use crate::sphere::equilibrium::Equilibrium;
use crate::sphere::held::Standing;
use crate::sphere::whole::{Fixed, WholeSphere};
use crate::stated::quantity::Quantity;
use crate::stated::scenario::Scenario;
use crate::stated::units::Units;
use crate::text::units::shown::ShownUnits;

pub fn equilibria(solution: &Solution, scenario: &Scenario, sampling: Sampling) -> Value {
    let physical = scenario.physical;
    let whole = |found| {
        [
            own_fields(solution, Some(found)),
            equilibrium::in_full(found, sampling),
            physical.map_or(Record::new(), |_| {
                equilibrium::relativity(Some(found), physical)
            }),
            verdict(Some((scenario, solution, found))),
        ]
        .concat()
    };
    Value::list(solution.equilibria.iter().map(whole))
}

/// Or its name with a null.
pub fn verdict(of: Option<(&Scenario, &Solution, &Equilibrium)>) -> Record {
    let standing = of.map(|(scenario, solution, found)| solution.standing(found, scenario.held()));
    record! { "verdict": standing.map(Standing::name) }
}

/// The case and the totals that an equilibrium has of its own, or their names with nulls. There are
/// none unless something other than the temperature and the volume was held fixed.
pub fn own_fields(solution: &Solution, found: Option<&Equilibrium>) -> Record {
    let totals: &[Quantity] = match solution.fixed {
        None => return Record::new(),
        Some(Fixed::Energy(_)) => &[
            Quantity::Temperature,
            Quantity::TotalEnergy,
            Quantity::Entropy,
        ],
        Some(Fixed::WallDensity(_)) => &[Quantity::Temperature, Quantity::SoundSpeed],
        Some(Fixed::Pressure(_)) => &[Quantity::Volume, Quantity::GibbsEnergy],
    };
    let case = found.map(|found| solution.case.changed(found.factors));
    let numbers = record! {
        "alpha": case.map(|case| case.fluid.alpha),
        "beta": case.map(|case| case.fluid.beta),
        "N": case.map(|case| case.n),
    };
    let whole = found.map(|found| WholeSphere::of(found, &solution.case));
    [
        numbers,
        fields_of(totals.iter().copied(), |each| each.of_whole(&whole?)),
    ]
    .concat()
}

pub fn given_equilibrium(scenario: &Scenario, solution: &Solution) -> Record {
    let index = scenario.described(&solution.equilibria);
    record! { "given_equilibrium": index.map(|index| index + 1) }
}

/// What is held fixed in words, if that is not the temperature and the volume.
pub fn surroundings(solution: &Solution, units: &Units, digits: usize) -> Option<String> {
    Some(match solution.fixed? {
        Fixed::Energy(energy) => {
            let equation = units.of(Quantity::TotalEnergy).equation(energy, digits);
            format!("insulated, with {equation}; stability is at fixed energy")
        }
        Fixed::WallDensity(density) => {
            let amount = units.of(Quantity::WallDensity).amount(density, digits);
            format!("at any temperature that gives a wall density of {amount}")
        }
        Fixed::Pressure(pressure) => {
            let amount = units.of(Quantity::WallPressure).amount(pressure, digits);
            format!("under a wall pressure of {amount}; stability is at fixed pressure")
        }
    })
}

pub struct SolutionReport<'a> {
    pub solution: &'a Solution,
    pub options: &'a Options,
    /// In the text.
    pub prints_profiles: bool,
    pub with_observables: bool,
}

/// Some are on frequencies, and take as long as those.
fn notes(scenario: &Scenario, solution: &Solution, units: ShownUnits) -> Vec<String> {
    with_modes(
        &in_own_terms(scenario, solution, units),
        &solution.equilibria,
    )
}

impl SolutionReport<'_> {
    fn sampling(&self) -> Sampling {
        Sampling {
            points: self.options.points,
            with_observables: self.with_observables,
        }
    }
}

impl Content for SolutionReport<'_> {
    fn json(&self, scenario: &Scenario) -> Record {
        let solution = self.solution;
        let (own_scenario, own_solution) = (*scenario, solution.clone());
        let mut fields =
            record! { "scheme": solution.scheme.name(), "tol": self.options.tolerance };
        fields.extend(solution.fixed.map(|fixed| match fixed {
            Fixed::Energy(energy) => ("total_energy", energy.into()),
            Fixed::Pressure(pressure) => ("wall_pressure", pressure.into()),
            Fixed::WallDensity(density) => ("wall_density", density.into()),
        }));
        fields.extend(record! {
            "complete": solution.complete,
            "notes": Value::later(move || Value::list(notes(&own_scenario, &own_solution, own_scenario.own_units()))),
            "equilibria": equilibria(solution, scenario, self.sampling()),
        });
        if solution.fixed.is_none() {
            let interface = solution
                .gas_inside
                .as_ref()
                .and_then(|found| found.eta_interface);
            fields.extend(record! { "eta_interface_gas_inside": interface });
        }
        fields.extend(given_equilibrium(scenario, solution));
        fields.extend(record! {
            "held_fixed": solution.held(scenario).name(),
            "selected_equilibrium": solution.selected(scenario).map(|index| index + 1),
        });
        [head_of(scenario, true), fields].concat()
    }

    fn table(&self, scenario: &Scenario, wanted: &Fields) -> Table<'_> {
        let solution = self.solution;
        let mut sampling = self.sampling();
        sampling.with_observables |= Quantity::observed().any(|each| wanted.has(each.name()));
        let physical = scenario.physical;
        let further = |found: Option<&Equilibrium>| match wanted.is_empty() {
            true => own_fields(solution, found),
            false => [
                own_fields(solution, found),
                diagnostics(found),
                equilibrium::relativity(found, physical),
                given_equilibrium(scenario, solution),
                record! { "held_fixed": solution.held(scenario).name() },
                verdict(found.map(|found| (scenario, solution, found))),
            ]
            .concat(),
        };
        let of_each: Vec<Record> = solution
            .equilibria
            .iter()
            .map(|found| further(Some(found)))
            .collect();
        let rows = solution
            .equilibria
            .iter()
            .zip(of_each)
            .enumerate()
            .flat_map(move |(index, (found, own))| {
                profile_rows(index, found, sampling).map(move |row| [row, own.clone()].concat())
            });
        Table::new([blank_profile_row(sampling), further(None)].concat(), rows)
    }

    fn text(&self, scenario: &Scenario, units: Units) -> String {
        let solution = self.solution;
        let listing = Listing {
            solution,
            held: solution.held(scenario),
            units,
            own_fields: solution
                .equilibria
                .iter()
                .map(|found| own_fields(solution, Some(found)))
                .collect(),
            notes: notes(scenario, solution, units.for_words(scenario)),
            options: self.options,
            profiles: (self.prints_profiles || self.with_observables).then(|| self.sampling()),
        };
        let held = surroundings(solution, &units, listing.digits())
            .map(|words| format!("It is {words}.\n"));
        format!(
            "{}\n{}{} by {}, tol {:e}\n{}",
            heading_with_heat(scenario, units),
            held.unwrap_or_default(),
            solution.count_in_words(),
            solution.scheme,
            self.options.tolerance,
            listing.text()
        )
    }
}
