//! SI values beside the pure numbers of a CSV row or a JSON document.

use crate::figures::units::{Units, Variable};
use crate::output::record::{Record, Value};

macro_rules! in_si {
    ($($variable:ident: $($name:literal)+;)+) => {
        &[$($(($name, concat!($name, "_si"), Variable::$variable),)+)+]
    };
}

/// Each field that has a dimension, with the name of its SI value.
#[rustfmt::skip]
const DIMENSIONED: &[(&str, &str, Variable)] = in_si! {
    Radius: "eta" "eta_interface" "eta_metastable" "eta_interface_gas_inside";
    Density: "xi" "xi_centre" "xi_wall" "xi_gas" "xi_liquid" "second_search"
        "critical_xi" "spinodal_xi_gas" "spinodal_xi_liquid";
    Volume: "zeta" "zeta_gas" "zeta_liquid";
    Pressure: "p" "p_centre" "p_wall" "p_gas" "p_liquid"
        "critical_p" "spinodal_p_gas" "spinodal_p_liquid";
    Potential: "phi" "phi_centre" "phi_wall";
    Field: "gamma";
    Entropy: "entropy_correction";
    Energy: "gravitational_energy" "energy" "free_energy";
    SquaredFrequency: "squared_frequencies";
};

/// `None` is for a quantity that has no SI value, as a radius at N = 0.
fn scaled(value: &Value, factor: Option<f64>) -> Value {
    match value {
        Value::Number(pure) => factor.map(|factor| pure * factor).into(),
        Value::List(items) => Value::list(items.iter().map(|item| scaled(item, factor))),
        _ => Value::Null,
    }
}

/// With further fields at the end of it, and of every record within it. A record with an N of its
/// own is of a sphere of that size. Without SI units it stays as it is.
pub fn with_si(record: Record, mut units: Units) -> Record {
    let Some(physical) = units.physical else {
        return record;
    };
    let mut further = Record::new();
    for (name, value) in &record {
        if *name == "N" {
            let n = if let Value::Number(n) = value {
                *n
            } else {
                f64::NAN
            };
            units.n = n;
            further.extend([
                ("radius_si", physical.radius(n).into()),
                ("mass_si", physical.mass(n).into()),
            ]);
        }
        let known = DIMENSIONED.iter().find(|(pure, ..)| pure == name);
        further.extend(
            known.map(|&(_, si_name, variable)| (si_name, scaled(value, units.in_si(variable)))),
        );
    }
    let own = record.into_iter().map(|(name, value)| match name {
        // Its `physical` has the same, and a pin has units of its own.
        "case" | "pins" => (name, value),
        _ => (name, within(value, units)),
    });
    own.chain(further).collect()
}

fn within(value: Value, units: Units) -> Value {
    match value {
        Value::Object(record) => with_si(record, units).into(),
        Value::List(items) => Value::list(items.into_iter().map(|item| within(item, units))),
        Value::Profile(mut profile) => {
            let variables = [
                Variable::Radius,
                Variable::Density,
                Variable::Pressure,
                Variable::Potential,
                Variable::Field,
            ];
            profile.si_factors =
                Some(variables.map(|variable| units.in_si(variable).unwrap_or(f64::NAN)));
            Value::Profile(profile)
        }
        _ => value,
    }
}
