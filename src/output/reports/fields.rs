//! `--fields`: just some columns of a CSV, which may be any quantity or input.

use std::str::FromStr;
use std::sync::LazyLock;

use super::si::sphere_of;
use crate::error::Error;
use crate::fluid::formula::Form;
use crate::input::given_background::written_shape;
use crate::input::key::{Group, Key};
use crate::output::record::{Record, Value};
use crate::stated::scenario::Scenario;
use crate::text::number::quoted;

/// Their names, in order. Without any, a table has its usual columns.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Fields(pub Vec<String>);

impl FromStr for Fields {
    type Err = Error;

    fn from_str(list: &str) -> Result<Self, Error> {
        let names: Vec<String> = list.split(',').map(|name| name.trim().into()).collect();
        match names.iter().any(String::is_empty) {
            true => Err(Error::Input(format!(
                "{} is not a list of names, such as eta,xi",
                quoted(list)
            ))),
            false => Ok(Self(names)),
        }
    }
}

impl Fields {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// As a pure number, or in SI units.
    pub fn has(&self, quantity: &str) -> bool {
        self.0
            .iter()
            .any(|name| name.strip_suffix("_si").unwrap_or(name) == quantity)
    }

    /// Where each one stands among these columns.
    pub fn places(&self, columns: &[String]) -> Result<Vec<usize>, Error> {
        let place = |name: &String| {
            columns.iter().position(|own| own == name).ok_or_else(|| {
                let why = match name.ends_with("_si")
                    && !columns.iter().any(|own| own.ends_with("_si"))
                {
                    true => "SI values need a real gas".into(),
                    false => format!("choose from {}, or name any input", columns.join(", ")),
                };
                Error::Input(format!("this table has no column {}: {why}", quoted(name)))
            })
        };
        self.0.iter().map(place).collect()
    }

    /// The same for a [`Sheet`](crate::output::sheet::Sheet).
    pub fn picked_among(&self, columns: &[String]) -> Result<Option<Vec<usize>>, Error> {
        (!self.is_empty()).then(|| self.places(columns)).transpose()
    }

    /// Those of them that are inputs, for the sphere that this row is of. An input with a unit is in
    /// SI units, with or without `_si`.
    pub fn inputs(&self, row: &Record, scenario: Option<&Scenario>) -> Record {
        static NAMES: LazyLock<Vec<(Key, String)>> = LazyLock::new(|| {
            let in_si = Key::of_rows()
                .filter(|key| key.dimension().is_some())
                .map(|key| (key, format!("{}_si", key.name())));
            Key::of_rows()
                .map(|key| (key, key.name().into()))
                .chain(in_si)
                .collect()
        });
        let whole = scenario.map(|scenario| sphere_of(row, scenario));
        let is_wanted = |(key, name): &&(Key, String)| {
            self.0.contains(name)
                && !matches!(key.entry().group, Group::Surroundings | Group::Solver)
        };
        let value = |key: Key, whole: Scenario| match key {
            Key::Model => whole.case.fluid.model().name().into(),
            Key::Background => whole
                .case
                .background
                .map(|own| written_shape(&own.shape))
                .into(),
            Key::Gas => whole.physical.and_then(|physical| physical.gas.name).into(),
            Key::OfModel(own) if key.is_formula() => whole
                .case
                .fluid
                .formula_in(Form::of(own))
                .map_or(Value::Null, Value::Formula),
            _ => key.read(&whole).into(),
        };
        let fields = NAMES.iter().filter(is_wanted);
        fields
            .map(|(key, name)| {
                (
                    name.as_str(),
                    whole.map_or(Value::Null, |whole| value(*key, whole)),
                )
            })
            .collect()
    }
}
