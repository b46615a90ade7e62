//! The result of `solve`.

use std::sync::Arc;

use super::equilibrium::{
    self, blank_profile_row, diagnostics, fields_of, on_demand, profile_rows,
};
use super::fields::Fields;
use super::listing::{Listing, chief_fields};
use super::report::{Content, Table, head_of, heading_with, heading_with_heat};
use crate::fluid::Fluid;
use crate::output::record::{Record, Sampling, Spacing, Value, record};
use crate::schemes::headline::finding;
use crate::schemes::notes::with_modes;
use crate::schemes::options::Options;
use crate::schemes::remarks::{beside_verdict, in_own_terms};
use crate::schemes::solve::Solution;
use crate::sphere::equilibrium::Equilibrium;
use crate::sphere::held::{Held, Standing};
use crate::sphere::medium::Medium;
use crate::sphere::whole::{Fixed, WholeSphere};
use crate::stated::quantity::{Quantity, Reach};
use crate::stated::scenario::Scenario;
use crate::stated::units::Units;
use crate::text::bound::Bound;
use crate::text::units::shown::{Measured, ShownUnits};

/// All that JSON says of one of its equilibria.
pub fn in_full(
    solution: &Solution,
    scenario: &Scenario,
    found: &Equilibrium,
    sampling: Sampling,
) -> Record {
    let physical = scenario.physical;
    let mut fields = [
        own_fields(solution, Some(found)),
        equilibrium::in_full(found, sampling, solution.held(scenario).wall()),
        physical.map_or(Record::new(), |_| {
            equilibrium::relativity(Some(found), physical)
        }),
        verdict(Some((scenario, solution, found))),
    ]
    .concat();
    // Its N gives it a radius and a mass in SI units.
    fields.extend(
        solution
            .fixed
            .is_none()
            .then(|| ("N", solution.case.n.into())),
    );
    fields
}

pub fn equilibria(solution: &Solution, scenario: &Scenario, sampling: Sampling) -> Value {
    Value::list(
        (solution.equilibria.iter()).map(|found| in_full(solution, scenario, found, sampling)),
    )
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

/// How much a report says of each equilibrium.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Detail {
    /// Whether a table for people, or ECSV, has every quantity and not only the chief ones.
    pub is_whole: bool,
    /// In a table for people. The data always has them.
    pub prints_profiles: bool,
    pub with_observables: bool,
    pub spacing: Spacing,
    /// Whether it has just the equilibria that the chart draws, each with its label.
    pub is_as_drawn: bool,
}

pub struct SolutionReport<'a> {
    pub solution: &'a Solution,
    pub options: &'a Options,
    pub detail: Detail,
    /// The indices of the equilibria that it has.
    pub listed: Vec<usize>,
    /// Of the one that its first sentence is about.
    pub selected: usize,
    /// What tells its case from the others, if there are any.
    pub case_label: String,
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
            spacing: self.detail.spacing,
            with_observables: self.detail.with_observables,
            has_background: self.solution.case.background.is_some(),
        }
    }

    /// Such as "T = 10 K: equilibrium 2 (unstable gas)".
    fn label(&self, scenario: &Scenario, index: usize) -> String {
        let found = &self.solution.equilibria[index];
        let standing = self.solution.standing(found, scenario.held());
        let own = format!(
            "equilibrium {} ({} {})",
            index + 1,
            standing.name(),
            found.kind
        );
        match self.case_label.as_str() {
            "" => own,
            // CSV would turn the comma of "12,500 AU" into a semicolon.
            case => format!("{}: {own}", case.replace(", ", "; ").replace(',', "")),
        }
    }

    /// The place in the list of the equilibrium with this index, counted from 1.
    fn place(&self, index: Option<usize>) -> Option<usize> {
        Some(self.listed.iter().position(|&own| Some(own) == index)? + 1)
    }

    fn on_critical_mass(&self, scenario: &Scenario, units: Units) -> Option<String> {
        let share = self.solution.critical_mass(scenario)?;
        let times = format!("{} times the sphere's own", Bound::Most.text(share));
        let Some(physical) = scenario.physical else {
            return Some(format!("The critical mass under this pressure is {times}."));
        };
        // The note on a perfect gas that collapses gives it, beside the other limits.
        if self.solution.limit.is_some() && scenario.case.medium() == Medium::alone(Fluid::PERFECT)
        {
            return None;
        }
        let unit = units.for_words(scenario).of(Measured::Mass);
        let mass = unit.bound(
            share * physical.mass(scenario.case.n),
            physical.gas.counted(),
            Bound::Most,
        );
        Some(format!(
            "The critical mass under this pressure is {mass}, which is {times}."
        ))
    }
}

impl Content for SolutionReport<'_> {
    fn json(&self, scenario: &Scenario) -> Record {
        let solution = self.solution;
        let whole = Arc::new((*scenario, solution.clone()));
        let later = |of: fn(&Scenario, &Solution) -> Value| {
            let whole = Arc::clone(&whole);
            Value::later(move || of(&whole.0, &whole.1))
        };
        let listed = self.listed.iter().map(|&index| {
            let mut own = in_full(
                solution,
                scenario,
                &solution.equilibria[index],
                self.sampling(),
            );
            if self.detail.is_as_drawn {
                own.extend(
                    record! { "equilibrium": index + 1, "label": self.label(scenario, index) },
                );
            }
            own
        });
        let mut fields =
            record! { "scheme": solution.scheme.name(), "tol": self.options.tolerance };
        fields.extend(solution.fixed.map(|fixed| match fixed {
            Fixed::Energy(energy) => ("total_energy", energy.into()),
            Fixed::Pressure(pressure) => ("wall_pressure", pressure.into()),
            Fixed::WallDensity(density) => ("wall_density", density.into()),
        }));
        fields.extend(record! {
            "complete": solution.complete,
            "notes": later(|scenario, solution| Value::list(notes(scenario, solution, scenario.own_units()))),
            "equilibria": Value::list(listed),
        });
        if solution.fixed.is_none() {
            let interface = solution
                .gas_inside
                .as_ref()
                .and_then(|found| found.eta_interface);
            fields.extend(record! { "eta_interface_gas_inside": interface });
        }
        let selected = self
            .place(solution.selected(scenario))
            .or(self.place(Some(self.selected)));
        fields.extend(record! {
            "given_equilibrium": self.place(scenario.described(&solution.equilibria)),
            "held_fixed": solution.held(scenario).name(),
            "selected_equilibrium": selected,
            "critical_mass": later(|scenario, solution| solution.critical_mass(scenario).into()),
        });
        [head_of(scenario, true), fields].concat()
    }

    fn table(&self, scenario: &Scenario, wanted: &Fields) -> Table<'_> {
        let solution = self.solution;
        let mut sampling = self.sampling();
        sampling.with_observables |= Quantity::observed().any(|each| wanted.has(each.name()));
        let held = solution.held(scenario);
        let critical_mass = wanted
            .has("critical_mass")
            .then(|| solution.critical_mass(scenario));
        let further = |index: Option<usize>| {
            let found = index.map(|index| &solution.equilibria[index]);
            let mut fields = own_fields(solution, found);
            if !wanted.is_empty() {
                fields.extend(diagnostics(found));
                fields.extend(equilibrium::relativity(found, scenario.physical));
                fields.extend(given_equilibrium(scenario, solution));
                fields.extend(
                    record! { "held_fixed": held.name(), "critical_mass": critical_mass.flatten() },
                );
                fields.extend(verdict(found.map(|found| (scenario, solution, found))));
                fields.extend(on_demand(found, held.wall(), |name| {
                    wanted.has(name) || found.is_none()
                }));
            }
            if self.detail.is_as_drawn || !wanted.is_empty() {
                fields.extend(record! { "label": index.map(|index| self.label(scenario, index)) });
            }
            fields
        };
        let of_each = Vec::from_iter(
            self.listed
                .iter()
                .map(|&index| (index, further(Some(index)))),
        );
        let rows = of_each.into_iter().flat_map(move |(index, own)| {
            profile_rows(index, &solution.equilibria[index], sampling)
                .map(move |row| [row, own.clone()].concat())
        });
        Table::new([blank_profile_row(sampling), further(None)].concat(), rows)
    }

    fn tidy_columns(&self, scenario: &Scenario) -> Vec<&'static str> {
        let mut columns = vec!["equilibrium", "label"];
        columns.extend(self.sampling().quantities().map(Quantity::name));
        columns.push("verdict");
        if let Some(physical) = scenario.physical {
            columns.extend(["radius_si", "mass_si", "sound_speed_si"]);
            columns.extend(physical.gas.is_known.then_some("temperature_si"));
        }
        let of_whole = Quantity::of_equilibria(Reach::Lists)
            .chain(Quantity::of_responses())
            .chain(Quantity::on_demand());
        match self.detail.is_whole {
            true => columns.extend(of_whole.map(Quantity::name)),
            false => columns.extend(chief_fields(scenario, self.solution)),
        }
        columns.extend((self.solution.held(scenario) == Held::Pressure).then_some("critical_mass"));
        columns
    }

    fn text(&self, scenario: &Scenario, units: Units) -> String {
        let (solution, detail) = (self.solution, self.detail);
        let in_words = units.for_words(scenario);
        let listing = Listing {
            scenario,
            solution,
            listed: &self.listed,
            units,
            options: self.options,
            is_whole: detail.is_whole,
            own_fields: Vec::from_iter(
                (solution.equilibria.iter()).map(|found| own_fields(solution, Some(found))),
            ),
        };
        let (sentence, _) = finding(scenario, solution, self.selected, in_words);
        let own_notes = match detail.is_whole {
            true => notes(scenario, solution, in_words),
            false => with_modes(
                &beside_verdict(scenario, solution, in_words),
                &solution.equilibria,
            ),
        };
        let notes = self
            .on_critical_mass(scenario, units)
            .into_iter()
            .chain(own_notes);
        let mut about = vec![match detail.is_whole {
            true => heading_with_heat(scenario, units),
            false => heading_with(scenario, units, true, Scenario::pressing_caveat),
        }];
        about.extend(
            surroundings(solution, &units, listing.digits())
                .filter(|_| scenario.has_own_surroundings())
                .map(|words| format!("It is {words}.")),
        );
        let offer = match detail.is_whole || self.listed.is_empty() {
            true => "",
            false => " For every quantity and digit, add --details.",
        };
        about.push(format!(
            "Solved by {}, tol {:e}.{offer}",
            solution.scheme, self.options.tolerance
        ));
        let profiles = (detail.prints_profiles || detail.with_observables)
            .then(|| listing.profiles(self.sampling()));
        let parts = [
            sentence,
            listing.side_by_side(),
            Vec::from_iter(notes).join("\n"),
            about.join("\n"),
            profiles.unwrap_or_default(),
        ];
        let parts = parts
            .iter()
            .map(|part| part.trim_end())
            .filter(|part| !part.is_empty());
        Vec::from_iter(parts).join("\n\n") + "\n"
    }
}
