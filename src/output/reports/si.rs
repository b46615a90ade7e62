//! SI values beside the pure numbers of a CSV row or a JSON document.

use std::collections::HashMap;
use std::sync::LazyLock;

use crate::output::record::{Record, ScaledColumn, Value};
use crate::sphere::case::Factors;
use crate::stated::quantity::Quantity;
use crate::stated::scenario::Scenario;
use crate::stated::units::Units;

/// The quantity that gives a field its unit, and the name of the field's SI value, if it has a unit.
pub fn dimension_of(field: &str) -> Option<(Quantity, &'static str)> {
    static FIELDS: LazyLock<HashMap<&str, (Quantity, String)>> = LazyLock::new(|| {
        let with_units = Quantity::ALL
            .iter()
            .filter(|quantity| quantity.entry().unit.is_some());
        let fields = with_units.flat_map(|&quantity| {
            let entry = quantity.entry();
            let names = [&entry.name].into_iter().chain(entry.similar_fields);
            names.map(move |&name| (name, (quantity, format!("{name}_si"))))
        });
        fields.collect()
    });
    FIELDS
        .get(field)
        .map(|(quantity, si_name)| (*quantity, si_name.as_str()))
}

/// `None` is for a quantity that has no SI value, as a radius at N = 0.
pub fn scaled(value: &Value, factor: Option<f64>) -> Value {
    match value {
        Value::Number(pure) => factor.map(|factor| pure * factor).into(),
        Value::List(items) => Value::list(items.iter().map(|item| scaled(item, factor))),
        Value::Later(pure) => {
            let pure = pure.clone();
            Value::later(move || scaled(&pure, factor))
        }
        _ => Value::Null,
    }
}

/// With further fields at the end of it, and of every record within it. Without SI units it stays
/// as it is.
pub fn with_si(record: Record, units: Units) -> Record {
    match units.physical {
        Some(_) => Sphere::given(units).with_si(record),
        None => record,
    }
}

/// Just the further fields, which are null without a real gas.
pub fn si_fields(record: &Record, units: Units) -> Record {
    Sphere::given(units).of(record).further(record)
}

/// The sphere that a record of this case is of.
pub fn sphere_of(record: &Record, scenario: &Scenario) -> Scenario {
    let Sphere { units, factors, .. } = Sphere::given(Units::new(scenario, None)).of(record);
    let mut own = *scenario;
    own.case = own.case.resized(units.n);
    if factors == Factors::NONE {
        own
    } else {
        own.changed(factors)
    }
}

/// What a record is of.
#[derive(Clone, Copy)]
struct Sphere {
    units: Units,
    factors: Factors,
    /// The N of the case that was given.
    given_n: f64,
}

impl Sphere {
    fn given(units: Units) -> Self {
        Self {
            units,
            factors: Factors::NONE,
            given_n: units.n,
        }
    }

    /// A record with a temperature or a volume of its own is of the same sphere, heated or squeezed, unless
    /// it has a mass of its own too. One with an N of its own and no volume is of a sphere of that size.
    fn of(self, record: &Record) -> Self {
        let field = |wanted: &str| {
            let (_, value) = record.iter().find(|(name, _)| *name == wanted)?;
            match value {
                Value::Number(number) => Some(*number),
                _ => None,
            }
        };
        match (field("temperature").or(field("volume")), field("N")) {
            (Some(factor), n) => Self {
                units: Units {
                    n: match (field("mass"), n, field("volume")) {
                        (Some(mass), ..) => self.given_n * mass.cbrt().powi(2),
                        (None, Some(n), None) => n * factor,
                        _ => self.units.n,
                    },
                    ..self.units
                },
                factors: Factors {
                    temperature: field("temperature").unwrap_or(1.0),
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

    fn factor(&self, quantity: Quantity) -> Option<f64> {
        self.units.on_path(quantity, self.factors).in_si(quantity)
    }

    fn with_si(self, record: Record) -> Record {
        let sphere = self.of(&record);
        let further = sphere.further(&record);
        let own = record.into_iter().map(|(name, value)| match name {
            // `physical` is in SI units already, and a pin has units of its own.
            "case" | "physical" | "pins" => (name, value),
            _ => (name, sphere.within(value)),
        });
        own.chain(further).collect()
    }

    fn further(self, record: &Record) -> Record {
        let Units { physical, n, .. } = self.units.changed(self.factors);
        let mut further = Record::new();
        for (name, value) in record {
            if *name == "N" {
                further.extend([
                    (
                        "radius_si",
                        physical.map(|physical| physical.radius(n)).into(),
                    ),
                    ("mass_si", physical.map(|physical| physical.mass(n)).into()),
                ]);
            }
            further.extend(
                dimension_of(name)
                    .map(|(quantity, si_name)| (si_name, scaled(value, self.factor(quantity)))),
            );
        }
        further
    }

    fn within(self, value: Value) -> Value {
        match value {
            Value::Object(record) => self.with_si(record).into(),
            Value::List(items) => Value::list(items.into_iter().map(|item| self.within(item))),
            Value::Profile(mut profile) => {
                let column = |quantity: Quantity| {
                    Some(ScaledColumn {
                        name: dimension_of(quantity.name())?.1,
                        quantity,
                        factor: self.factor(quantity).unwrap_or(f64::NAN),
                    })
                };
                let quantities = Quantity::of_profiles().chain(Quantity::observed());
                profile.si_columns = quantities.filter_map(column).collect();
                profile.si_columns.sort_by_key(|column| column.name);
                Value::Profile(profile)
            }
            _ => value,
        }
    }
}
