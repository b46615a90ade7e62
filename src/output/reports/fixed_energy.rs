//! The result of `solve --energy`.

use super::equilibrium::{blank_profile_row, in_full, profile_rows};
use super::listing::{self, Listing, row};
use super::report::{Report, Table, head_of, heading_with_heat};
use crate::output::record::{Record, Value, record};
use crate::schemes::notes::with_modes;
use crate::schemes::observer::count_equilibria;
use crate::schemes::options::Options;
use crate::sphere::physical::Scenario;
use crate::sphere::quantity::Quantity;
use crate::sphere::units::Units;
use crate::text::number::brief;
use crate::thermodynamics::fixed_energy::{EnergySolution, Insulated};

pub struct FixedEnergyReport<'a> {
    pub scenario: Scenario,
    pub options: &'a Options,
    pub solution: &'a EnergySolution,
    pub units: Units,
    /// In the text.
    pub prints_profiles: bool,
}

/// What an equilibrium has of its own at a fixed energy, or the names with nulls.
fn own_fields(found: Option<&Insulated>) -> Record {
    record! {
        "alpha": found.map(|found| found.case.fluid.alpha),
        "beta": found.map(|found| found.case.fluid.beta),
        "N": found.map(|found| found.case.n),
        "temperature": found.map(|found| found.temperature),
        "total_energy": found.map(|found| found.equilibrium.energy / found.case.n),
        "entropy": found.map(|found| found.entropy),
    }
}

impl FixedEnergyReport<'_> {
    fn notes(&self) -> Vec<String> {
        let equilibria = self.solution.equilibria.iter();
        with_modes(
            &self.solution.notes,
            equilibria.map(|found| &found.equilibrium),
        )
    }
}

impl Report for FixedEnergyReport<'_> {
    fn json(&self) -> Record {
        let solution = self.solution;
        let equilibria = solution.equilibria.iter().map(|found| {
            [
                own_fields(Some(found)),
                in_full(&found.equilibrium, self.options.points),
            ]
            .concat()
        });
        let fields = record! {
            "scheme": solution.scheme.name(),
            "tol": self.options.tolerance,
            "total_energy": solution.total_energy,
            "complete": solution.complete,
            "notes": Value::list(self.notes()),
            "equilibria": Value::list(equilibria),
        };
        [head_of(&self.scenario, true), fields].concat()
    }

    fn table(&self) -> Table<'_> {
        let rows = self
            .solution
            .equilibria
            .iter()
            .enumerate()
            .flat_map(|(index, found)| {
                profile_rows(index, &found.equilibrium, self.options.points)
                    .map(|row| [row, own_fields(Some(found))].concat())
            });
        Table::new([blank_profile_row(), own_fields(None)].concat(), rows)
    }

    fn units(&self) -> Units {
        self.units
    }

    fn text(&self) -> String {
        let EnergySolution {
            equilibria,
            scheme,
            total_energy,
            ..
        } = self.solution;
        let digits = listing::digits(self.options);
        let own_row = |name: &str, quantity: Option<Quantity>, of: fn(&Insulated) -> f64| {
            let measure = quantity.map(|quantity| self.units.of(quantity));
            let factor = measure.map_or(1.0, |measure| measure.factor);
            let cells = equilibria
                .iter()
                .map(|found| brief(of(found) * factor, digits));
            row(
                measure.map_or(name.into(), |measure| measure.label_for(name)),
                cells,
            )
        };
        let listing = Listing {
            columns: equilibria
                .iter()
                .map(|found| (&found.equilibrium, self.units.changed(found.factors())))
                .collect(),
            further_rows: vec![
                own_row("entropy", Some(Quantity::Entropy), |found| found.entropy),
                own_row("temperature", Some(Quantity::Temperature), |found| {
                    found.temperature
                }),
                own_row("alpha", None, |found| found.case.fluid.alpha),
                own_row("beta", None, |found| found.case.fluid.beta),
                own_row("N", None, |found| found.case.n),
            ],
            notes: &self.notes(),
            options: self.options,
            prints_profiles: self.prints_profiles,
        };
        format!(
            "{}\nInsulated, with {}; stability is at fixed energy\n{} by {scheme}, tol {:e}\n{}",
            heading_with_heat(&self.scenario),
            self.units
                .of(Quantity::TotalEnergy)
                .equation(*total_energy, digits),
            count_equilibria(equilibria.len()),
            self.options.tolerance,
            listing.text()
        )
    }
}
