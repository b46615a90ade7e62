//! The result of `saturation`, and the isotherm that the dashboard exports with it.

use super::fields::Fields;
use super::listing::entry;
use super::report::{Content, DIGITS, Table, extra_fields, fluid_fields, head_of, heading};
use crate::fluid::{Fluid, Phases, State};
use crate::output::columns::aligned;
use crate::output::record::{Record, Value, record};
use crate::sphere::case::Factors;
use crate::stated::quantity::Quantity;
use crate::stated::scenario::Scenario;
use crate::stated::units::Units;

pub struct SaturationReport {
    /// If there are any, they are the CSV, and a further field of the JSON.
    pub isotherm: Vec<State>,
}

struct Group {
    name: &'static str,
    /// With nulls where the group does not exist.
    fields: Record,
    /// Their names in CSV. Saturation keeps the plain names, which the others would repeat.
    columns: &'static [&'static str],
}

impl Group {
    fn exists(&self) -> bool {
        !matches!(self.fields[0].1, Value::Null)
    }
}

fn groups(fluid: &Fluid) -> [Group; 3] {
    let Phases {
        critical,
        saturation,
        gas_spinodal,
        liquid_spinodal,
    } = fluid.phases();
    let gas = saturation.map(|pair| pair.gas);
    let liquid = saturation.map(|pair| pair.liquid);
    [
        Group {
            name: "critical",
            fields: record! {
                "temperature_ratio": critical.map(|at| at.temperature_ratio),
                "xi": critical.map(|at| at.xi),
                "p": critical.map(|at| at.p),
            },
            columns: &["temperature_ratio", "critical_xi", "critical_p"],
        },
        Group {
            name: "saturation",
            fields: record! {
                "xi_gas": gas.map(|at| at.xi),
                "xi_liquid": liquid.map(|at| at.xi),
                "zeta_gas": gas.map(|at| at.xi.recip()),
                "zeta_liquid": liquid.map(|at| at.xi.recip()),
                "p": gas.map(|at| at.p),
                "phi": gas.map(|at| at.phi),
            },
            columns: &["xi_gas", "xi_liquid", "zeta_gas", "zeta_liquid", "p", "phi"],
        },
        Group {
            name: "spinodal",
            fields: record! {
                "xi_gas": gas_spinodal.map(|at| at.xi),
                "xi_liquid": liquid_spinodal.map(|at| at.xi),
                "p_gas": gas_spinodal.map(|at| at.p),
                "p_liquid": liquid_spinodal.map(|at| at.p),
            },
            columns: &[
                "spinodal_xi_gas",
                "spinodal_xi_liquid",
                "spinodal_p_gas",
                "spinodal_p_liquid",
            ],
        },
    ]
}

fn state_fields(state: &State) -> Record {
    record! { "zeta": state.xi.recip(), "xi": state.xi, "p": state.p, "phi": state.phi }
}

impl Content for SaturationReport {
    fn json(&self, scenario: &Scenario) -> Record {
        let mut document = head_of(scenario, false);
        for group in groups(&scenario.case.fluid) {
            document.push((group.name, group.exists().then_some(group.fields).into()));
        }
        if !self.isotherm.is_empty() {
            document.push((
                "isotherm",
                Value::list(self.isotherm.iter().map(state_fields)),
            ));
        }
        document
    }

    fn table(&self, scenario: &Scenario, _: &Fields) -> Table<'_> {
        if let Some(first) = self.isotherm.first() {
            return Table::new(state_fields(first), self.isotherm.iter().map(state_fields));
        }
        let fluid = scenario.case.fluid;
        let mut row = fluid_fields(&fluid);
        for Group {
            fields, columns, ..
        } in groups(&fluid)
        {
            row.extend(
                columns
                    .iter()
                    .zip(fields)
                    .map(|(&name, (_, value))| (name, value)),
            );
        }
        row.extend(extra_fields(fluid.substance));
        Table::new(row.clone(), [row].into_iter())
    }

    fn text(&self, scenario: &Scenario, units: Units) -> String {
        let fluid = scenario.case.fluid;
        let line = |(name, value): &(&str, Value)| {
            let (label, text) = entry(name, value, &units, Factors::NONE, DIGITS);
            vec![format!("  {label:36}"), text]
        };
        let section = |mut group: Group| {
            if !group.exists() {
                return format!("\n{}: none; {}\n", group.name, fluid.why_one_phase());
            }
            if units.physical.is_some() && group.name == "critical" {
                group
                    .fields
                    .insert(0, (Quantity::Temperature.name(), group.fields[0].1.clone()));
            }
            format!(
                "\n{}\n{}",
                group.name,
                aligned(&Vec::from_iter(group.fields.iter().map(line)))
            )
        };
        format!(
            "{}\n{}",
            heading(scenario, units, false),
            groups(&fluid).map(section).concat()
        )
    }
}
