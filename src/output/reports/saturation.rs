//! The result of `saturation`, and the isotherm that the dashboard exports with it.

use super::report::{DIGITS, Report, Table, extra_fields, fluid_fields, head_of, heading};
use super::si::dimension_of;
use crate::fluid::{Phases, State};
use crate::output::columns::aligned;
use crate::output::record::{Record, Value, record};
use crate::sphere::physical::Scenario;
use crate::sphere::units::Units;

pub struct SaturationReport<'a> {
    pub scenario: &'a Scenario,
    /// If there are any, they are the CSV, and a further field of the JSON.
    pub isotherm: Vec<State>,
    pub units: Units,
}

/// The groups' fields in CSV. Saturation keeps the plain names, which the others would repeat.
const COLUMNS: [&str; 13] = [
    "temperature_ratio",
    "critical_xi",
    "critical_p",
    "xi_gas",
    "xi_liquid",
    "zeta_gas",
    "zeta_liquid",
    "p",
    "phi",
    "spinodal_xi_gas",
    "spinodal_xi_liquid",
    "spinodal_p_gas",
    "spinodal_p_liquid",
];

struct Group {
    name: &'static str,
    /// With nulls where the group does not exist.
    fields: Record,
    absent: Option<String>,
}

impl SaturationReport<'_> {
    fn row(&self, name: &str, value: &Value) -> Vec<String> {
        let (label, value) = match (
            dimension_of(name).map(|(quantity, _)| self.units.of(quantity)),
            value,
        ) {
            (Some(measure), Value::Number(pure)) => (
                measure.label_for(name),
                Value::Number(pure * measure.factor),
            ),
            _ if name == "temperature_ratio" => (format!("{name} (Tc/T)"), value.clone()),
            _ => (name.into(), value.clone()),
        };
        vec![format!("  {label:24}"), value.text(Some(DIGITS))]
    }

    fn groups(&self) -> [Group; 3] {
        let Phases {
            critical,
            saturation,
            gas_spinodal,
            liquid_spinodal,
        } = self.scenario.case.fluid.phases();
        let gas = saturation.map(|pair| pair.gas);
        let liquid = saturation.map(|pair| pair.liquid);
        let why = self.scenario.case.fluid.why_one_phase();
        let group = |name, exists: bool, fields| Group {
            name,
            fields,
            absent: (!exists).then(|| why.clone()),
        };
        [
            group(
                "critical",
                critical.is_some(),
                record! {
                    "temperature_ratio": critical.map(|at| at.temperature_ratio),
                    "xi": critical.map(|at| at.xi),
                    "p": critical.map(|at| at.p),
                },
            ),
            group(
                "saturation",
                saturation.is_some(),
                record! {
                    "xi_gas": gas.map(|at| at.xi),
                    "xi_liquid": liquid.map(|at| at.xi),
                    "zeta_gas": gas.map(|at| at.xi.recip()),
                    "zeta_liquid": liquid.map(|at| at.xi.recip()),
                    "p": gas.map(|at| at.p),
                    "phi": gas.map(|at| at.phi),
                },
            ),
            group(
                "spinodal",
                gas_spinodal.is_some(),
                record! {
                    "xi_gas": gas_spinodal.map(|at| at.xi),
                    "xi_liquid": liquid_spinodal.map(|at| at.xi),
                    "p_gas": gas_spinodal.map(|at| at.p),
                    "p_liquid": liquid_spinodal.map(|at| at.p),
                },
            ),
        ]
    }
}

fn state_fields(state: &State) -> Record {
    record! { "zeta": state.xi.recip(), "xi": state.xi, "p": state.p, "phi": state.phi }
}

impl Report for SaturationReport<'_> {
    fn json(&self) -> Record {
        let mut document = head_of(self.scenario, false);
        document.extend(self.groups().map(|group| {
            (
                group.name,
                group.absent.is_none().then_some(group.fields).into(),
            )
        }));
        document.extend((!self.isotherm.is_empty()).then(|| {
            (
                "isotherm",
                Value::list(self.isotherm.iter().map(state_fields)),
            )
        }));
        document
    }

    fn table(&self) -> Table<'_> {
        if let Some(first) = self.isotherm.first() {
            return Table::new(state_fields(first), self.isotherm.iter().map(state_fields));
        }
        let values = self
            .groups()
            .into_iter()
            .flat_map(|group| group.fields)
            .map(|(_, value)| value);
        let row = [
            fluid_fields(&self.scenario.case.fluid),
            COLUMNS.into_iter().zip(values).collect(),
            extra_fields(self.scenario.case.fluid.substance),
        ]
        .concat();
        Table::new(row.clone(), [row].into_iter())
    }

    fn units(&self) -> Units {
        self.units
    }

    fn text(&self) -> String {
        let section = |group: Group| match group.absent {
            Some(why) => format!("\n{}: none; {why}\n", group.name),
            None => {
                let mut rows: Vec<_> = group
                    .fields
                    .iter()
                    .map(|(name, value)| self.row(name, value))
                    .collect();
                if let Some(physical) = self.units.physical.filter(|_| group.name == "critical") {
                    let temperature = physical
                        .gas
                        .critical_temperature(self.scenario.case.fluid.substance);
                    rows.insert(0, self.row("temperature (K)", &temperature.into()));
                }
                format!("\n{}\n{}", group.name, aligned(&rows))
            }
        };
        format!(
            "{}\n{}",
            heading(self.scenario, false),
            self.groups().map(section).concat()
        )
    }
}
