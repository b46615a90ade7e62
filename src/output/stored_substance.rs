//! A substance as the saved state and a shard's label store it.

use serde::{Deserialize, Serialize};

use crate::error::Error;
use crate::fluid::{ParameterValue, Substance};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StoredSubstance {
    model: String,
    /// The model's own, by their names.
    #[serde(flatten)]
    parameters: toml::Table,
}

impl From<Substance> for StoredSubstance {
    fn from(substance: Substance) -> Self {
        let stored =
            |value: ParameterValue| value.number().map_or(value.to_string().into(), Into::into);
        let parameters = substance.parameters();
        Self {
            model: substance.model.name().into(),
            parameters: parameters
                .iter()
                .map(|(parameter, value)| (parameter.names[0].into(), stored(value)))
                .collect(),
        }
    }
}

impl StoredSubstance {
    pub fn restore(&self) -> Result<Substance, Error> {
        Substance::read(&self.model, |name| {
            let value = self.parameters.get(name)?;
            Some(value.as_str().map_or(value.to_string(), String::from))
        })
    }
}
