//! A report, followed by those of its pinned cases.

use super::curves::CurvesReport;
use super::path::PathReport;
use super::report::{Report, Table, extra_fields, fluid_fields};
use super::solution::SolutionReport;
use crate::figures::{curves, heat, profiles};
use crate::output::record::{Record, Value, record};
use crate::schemes::options::Options;
use crate::sphere::case::Case;
use crate::sphere::physical::Scenario;

/// The case's own report comes first. With no other, it is written as it would be alone.
pub struct Pinned<R>(Vec<(Case, R)>);

/// A curve's point has an N of its own, and a heated sphere's also an α and a β.
fn case_columns(row: &Record, case: &Case) -> Record {
    let has = |wanted: &str| row.iter().any(|(name, _)| *name == wanted);
    let mut columns = fluid_fields(&case.fluid);
    if has("alpha") {
        columns.retain(|(name, _)| !has(name));
        columns.extend(record! {
            "case_alpha": case.fluid.alpha,
            "case_beta": case.fluid.beta,
            "case_N": case.n,
        });
    } else if !has("N") {
        columns.push(("N", case.n.into()));
    }
    columns
}

impl<R> Pinned<R> {
    /// Each column that any of the cases needs.
    fn extra_columns(&self, case: &Case) -> Record {
        let mut columns = extra_fields(case.fluid.substance);
        for (name, _) in self
            .0
            .iter()
            .flat_map(|(other, _)| extra_fields(other.fluid.substance))
        {
            if columns.iter().all(|(own, _)| *own != name) {
                columns.push((name, Value::Null));
            }
        }
        columns.sort_by_key(|(name, _)| *name);
        columns
    }
}

impl<R: Report> Report for Pinned<R> {
    fn json(&self) -> Record {
        let mut documents = self.0.iter().map(|(_, report)| report.json_with_units());
        let mut own = documents.next().unwrap_or_default();
        if self.0.len() > 1 {
            own.push(("pins", Value::list(documents)));
        }
        own
    }

    fn table(&self) -> Table<'_> {
        let has_pins = self.0.len() > 1;
        let tables = self.0.iter().map(|&(case, ref report)| {
            report.table_with_units().map(move |mut row| {
                if has_pins {
                    row.extend(case_columns(&row, &case));
                    row.extend(self.extra_columns(&case));
                }
                row
            })
        });
        let tables: Vec<Table> = tables.collect();
        let blank = tables.first().map(|table| table.blank.clone());
        Table::new(
            blank.unwrap_or_default(),
            tables.into_iter().flat_map(|table| table.rows),
        )
    }

    fn text(&self) -> String {
        let texts: Vec<String> = self.0.iter().map(|(_, report)| report.text()).collect();
        texts.join("\nPinned: ")
    }
}

impl<'a> Pinned<SolutionReport<'a>> {
    /// Of everything on a chart of profiles.
    pub fn of_profiles(
        shown: &profiles::Shown<'a, '_>,
        options: &'a Options,
        prints_profiles: bool,
    ) -> Self {
        let report = |(scenario, solution): (Scenario, _)| {
            let units = shown.cases.units_of(&scenario);
            (
                scenario.case,
                SolutionReport {
                    scenario,
                    options,
                    solution,
                    units,
                    prints_profiles,
                },
            )
        };
        Self(shown.solutions().into_iter().map(report).collect())
    }
}

impl<'a> Pinned<CurvesReport<'a>> {
    /// Of the fluids on a chart of curves.
    pub fn of_curves(shown: &curves::Shown<'a>) -> Self {
        let report = |(scenario, curves): (Scenario, _)| {
            let units = shown.cases.units_of(&scenario);
            (
                scenario.case,
                CurvesReport {
                    scenario,
                    curves,
                    units,
                },
            )
        };
        Self(shown.fluids().into_iter().map(report).collect())
    }
}

impl<'a> Pinned<PathReport<'a>> {
    /// Of the spheres on a chart along the temperature or the volume.
    pub fn of_paths(shown: &heat::Shown<'a>) -> Self {
        let report = |(scenario, curves): (Scenario, _)| {
            let units = shown.cases.units_of(&scenario);
            (
                scenario.case,
                PathReport {
                    scenario,
                    curves,
                    units,
                },
            )
        };
        Self(shown.spheres().into_iter().map(report).collect())
    }
}
