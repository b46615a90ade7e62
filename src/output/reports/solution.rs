//! The result of `solve`.

use super::equilibrium::{self, blank_profile_row};
use super::listing::Listing;
use super::report::{Report, Table, head_of, heading_with_heat};
use crate::output::record::{Record, Value, record};
use crate::schemes::notes::with_modes;
use crate::schemes::options::Options;
use crate::schemes::solve::Solution;
use crate::sphere::physical::Scenario;
use crate::sphere::units::Units;

pub fn equilibria(solution: &Solution, points: usize) -> Value {
    Value::list(
        solution
            .equilibria
            .iter()
            .map(|found| equilibrium::in_full(found, points)),
    )
}

pub fn profile_rows(solution: &Solution, points: usize) -> impl Iterator<Item = Record> {
    let numbered = solution.equilibria.iter().enumerate();
    numbered.flat_map(move |(index, found)| equilibrium::profile_rows(index, found, points))
}

pub struct SolutionReport<'a> {
    pub scenario: Scenario,
    pub options: &'a Options,
    pub solution: &'a Solution,
    pub units: Units,
    /// In the text.
    pub prints_profiles: bool,
}

impl Report for SolutionReport<'_> {
    fn json(&self) -> Record {
        let solution = self.solution;
        let gas_inside = solution.gas_inside.as_ref();
        let fields = record! {
            "scheme": solution.scheme.name(),
            "tol": self.options.tolerance,
            "complete": solution.complete,
            "notes": Value::list(with_modes(&solution.notes, &solution.equilibria)),
            "equilibria": equilibria(solution, self.options.points),
            "eta_interface_gas_inside": gas_inside.and_then(|found| found.eta_interface),
        };
        [head_of(&self.scenario, true), fields].concat()
    }

    fn table(&self) -> Table<'_> {
        Table::new(
            blank_profile_row(),
            profile_rows(self.solution, self.options.points),
        )
    }

    fn units(&self) -> Units {
        self.units
    }

    fn text(&self) -> String {
        let Solution {
            equilibria,
            scheme,
            notes,
            ..
        } = self.solution;
        let listing = Listing {
            columns: equilibria.iter().map(|found| (found, self.units)).collect(),
            further_rows: Vec::new(),
            notes: &with_modes(notes, equilibria),
            options: self.options,
            prints_profiles: self.prints_profiles,
        };
        format!(
            "{}\n{} by {scheme}, tol {:e}\n{}",
            heading_with_heat(&self.scenario),
            self.solution.count_in_words(),
            self.options.tolerance,
            listing.text()
        )
    }
}
