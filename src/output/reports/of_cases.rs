//! The report on a case, followed by those on its pinned cases.

use super::fields::Fields;
use super::report::{Content, Report, Table, extra_fields, fluid_fields};
use super::si::with_si;
use crate::figures::cases::Cases;
use crate::output::record::{Record, Value, names, record};
use crate::sphere::case::Case;
use crate::stated::scenario::Scenario;
use crate::stated::units::Units;
use crate::text::units::shown::ShownUnits;

pub struct OfCases<'a, C> {
    cases: &'a Cases,
    /// The case's own comes first. With no other, it is written as it would be alone.
    parts: Vec<(Scenario, C)>,
}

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

impl<'a, C: Content + 'a> OfCases<'a, C> {
    pub fn report(
        cases: &'a Cases,
        parts: impl IntoIterator<Item = (Scenario, C)>,
    ) -> Box<dyn Report + 'a> {
        let parts = parts.into_iter().collect();
        Box::new(Self { cases, parts })
    }

    /// Each column that any of the cases needs.
    fn extra_columns(&self, case: &Case) -> Record {
        let mut columns = extra_fields(case.fluid.substance);
        for (name, _) in self
            .parts
            .iter()
            .flat_map(|(other, _)| extra_fields(other.case.fluid.substance))
        {
            if columns.iter().all(|(own, _)| *own != name) {
                columns.push((name, Value::Null));
            }
        }
        columns.sort_by_key(|(name, _)| *name);
        columns
    }
}

impl<C: Content> Report for OfCases<'_, C> {
    fn json(&self) -> Record {
        let document = |(scenario, content): &(Scenario, C)| {
            with_si(content.json(scenario), self.cases.data_units_of(scenario))
        };
        let mut documents = self.parts.iter().map(document);
        let mut own = documents.next().unwrap_or_default();
        if self.parts.len() > 1 {
            own.push(("pins", Value::list(documents)));
        }
        own
    }

    fn table(&self, wanted: &Fields) -> Table<'_> {
        let has_pins = self.parts.len() > 1;
        let tables = self.parts.iter().map(|(scenario, content)| {
            let units = match wanted.is_empty() {
                true => self.cases.data_units_of(scenario),
                false => Units::new(scenario, Some(ShownUnits::default())),
            };
            let (inputs, label) = (wanted.clone(), self.cases.label(scenario));
            content.table(scenario, wanted).map(move |row| {
                let mut row = with_si(row, units);
                if has_pins {
                    row.extend(case_columns(&row, &scenario.case));
                    row.extend(self.extra_columns(&scenario.case));
                }
                if inputs.has("label") && row.iter().all(|(name, _)| *name != "label") {
                    row.push(("label", label.clone().into()));
                }
                row.extend(inputs.inputs(&row, Some(scenario)));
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

    fn tidy_columns(&self) -> Vec<String> {
        let (scenario, content) = &self.parts[0];
        let mut columns =
            Vec::from_iter(content.tidy_columns(scenario).into_iter().map(String::from));
        if columns.is_empty() {
            let usual = content.table(scenario, &Fields::default()).blank;
            columns.extend((self.parts.len() > 1).then(|| "label".into()));
            columns.extend(names(&usual));
            // A point with its own N has its own size.
            if self.cases.units_of(scenario).physical.is_some() && columns.contains(&"N".into()) {
                columns.extend(["radius_si", "mass_si"].map(String::from));
            }
        }
        columns
    }

    fn about(&self) -> (Units, Vec<String>) {
        (
            self.cases.units_of(&self.cases.own),
            vec![self.cases.caption()],
        )
    }

    fn text(&self) -> String {
        let text = |(scenario, content): &(Scenario, C)| {
            content.text(scenario, self.cases.units_of(scenario))
        };
        Vec::from_iter(self.parts.iter().map(text)).join("\nPinned: ")
    }
}
