//! SI values beside the pure numbers of a CSV row or a JSON document.

use crate::output::record::{Record, Value};
use crate::sphere::case::Factors;
use crate::sphere::units::{Units, Variable};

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
    HeatCapacity: "heat_capacity" "heat_capacity_error";
    BulkModulus: "bulk_modulus" "bulk_modulus_error";
    Temperature: "temperature" "temperature_jump";
    SphereVolume: "volume";
    TotalEnergy: "total_energy" "latent_heat";
    TotalEntropy: "entropy";
    WallPressure: "pressure";
};

/// `None` is for a quantity that has no SI value, as a radius at N = 0.
fn scaled(value: &Value, factor: Option<f64>) -> Value {
    match value {
        Value::Number(pure) => factor.map(|factor| pure * factor).into(),
        Value::List(items) => Value::list(items.iter().map(|item| scaled(item, factor))),
        _ => Value::Null,
    }
}

/// With further fields at the end of it, and of every record within it. Without SI units it stays
/// as it is.
pub fn with_si(record: Record, units: Units) -> Record {
    match units.physical {
        Some(_) => Sphere {
            units,
            factors: Factors::NONE,
        }
        .with_si(record),
        None => record,
    }
}

/// What a record is of.
#[derive(Clone, Copy)]
struct Sphere {
    units: Units,
    factors: Factors,
}

impl Sphere {
    /// A record with a temperature of its own is of the same sphere, heated or squeezed. One with
    /// only an N of its own is of a sphere of that size.
    fn of(self, record: &Record) -> Self {
        let field = |wanted: &str| {
            let (_, value) = record.iter().find(|(name, _)| *name == wanted)?;
            Some(if let Value::Number(number) = value {
                *number
            } else {
                f64::NAN
            })
        };
        match (field("temperature"), field("N")) {
            (Some(temperature), _) => Self {
                factors: Factors {
                    temperature,
                    volume: field("volume").unwrap_or(1.0),
                },
                ..self
            },
            (None, Some(n)) => Self {
                units: Units { n, ..self.units },
                ..self
            },
            (None, None) => self,
        }
    }

    fn factor(&self, variable: Variable) -> Option<f64> {
        self.units.on_path(variable, self.factors).in_si(variable)
    }

    fn with_si(self, record: Record) -> Record {
        let sphere = self.of(&record);
        let Units { physical, n } = sphere.units.changed(sphere.factors);
        let mut further = Record::new();
        for (name, value) in &record {
            if *name == "N" {
                further.extend([
                    (
                        "radius_si",
                        physical.map(|physical| physical.radius(n)).into(),
                    ),
                    ("mass_si", physical.map(|physical| physical.mass(n)).into()),
                ]);
            }
            let known = DIMENSIONED.iter().find(|(pure, ..)| pure == name);
            further.extend(
                known.map(|&(_, si_name, variable)| {
                    (si_name, scaled(value, sphere.factor(variable)))
                }),
            );
        }
        let own = record.into_iter().map(|(name, value)| match name {
            // `physical` is in SI units already, and a pin has units of its own.
            "case" | "physical" | "pins" => (name, value),
            _ => (name, sphere.within(value)),
        });
        own.chain(further).collect()
    }

    fn within(self, value: Value) -> Value {
        match value {
            Value::Object(record) => self.with_si(record).into(),
            Value::List(items) => Value::list(items.into_iter().map(|item| self.within(item))),
            Value::Profile(mut profile) => {
                let variables = [
                    Variable::Radius,
                    Variable::Density,
                    Variable::Pressure,
                    Variable::Potential,
                    Variable::Field,
                ];
                profile.si_factors =
                    Some(variables.map(|variable| self.factor(variable).unwrap_or(f64::NAN)));
                Value::Profile(profile)
            }
            _ => value,
        }
    }
}
