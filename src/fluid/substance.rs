//! A substance: a model with the values of its own parameters. With α and β it is a fluid.

use std::fmt;

use super::formula::{Form, Formula};
use super::helmholtz::{Critical, Helmholtz, ModelParameter, Values};
use super::models::peng_robinson::ACENTRIC;
use super::models::{Extras, Model, with_model};
use crate::error::Error;
use crate::text::number::{self, brief, exact};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ParameterValue {
    Number(f64),
    Formula(&'static Formula),
}

impl ParameterValue {
    pub fn number(self) -> Option<f64> {
        match self {
            Self::Number(number) => Some(number),
            Self::Formula(_) => None,
        }
    }
}

/// As text that reads back exactly.
impl fmt::Display for ParameterValue {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Number(number) => f.write_str(&exact(*number)),
            Self::Formula(formula) => f.write_str(&formula.text),
        }
    }
}

impl ModelParameter {
    /// Those of every model.
    pub fn all() -> impl Iterator<Item = &'static Self> + Clone {
        Model::ALL
            .iter()
            .flat_map(|model| model.description().parameters)
    }

    pub fn model(&self) -> Model {
        let mut models = Model::ALL.iter().copied();
        let own = models.find(|model| model.description().parameters.contains(self));
        own.unwrap_or_default()
    }

    pub fn read(&self, text: &str) -> Result<ParameterValue, Error> {
        match self.values {
            Values::Formulas => {
                Formula::read(text, Some(Form::of(self))).map(ParameterValue::Formula)
            }
            Values::Numbers { most, .. } => number::parse(text, most)
                .map(ParameterValue::Number)
                .map_err(|reason| Error::Input(format!("{}: {reason}", self.names[0]))),
        }
    }
}

/// Values for the parameters of any models.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ParameterValues(Vec<(&'static ModelParameter, ParameterValue)>);

impl ParameterValues {
    pub fn get(&self, parameter: &ModelParameter) -> Option<ParameterValue> {
        let (_, value) = self.0.iter().find(|(own, _)| *own == parameter)?;
        Some(*value)
    }

    pub fn set(&mut self, parameter: &'static ModelParameter, value: ParameterValue) {
        self.0.retain(|(own, _)| *own != parameter);
        self.0.push((parameter, value));
    }

    pub fn formulas(&self) -> impl Iterator<Item = &'static Formula> {
        self.iter().filter_map(|(_, value)| match value {
            ParameterValue::Formula(formula) => Some(formula),
            ParameterValue::Number(_) => None,
        })
    }

    /// Its own values, and `lower`'s where it has none. A formula replaces one of either form.
    pub fn over(&self, lower: &Self) -> Self {
        let mut all = lower.clone();
        if self.formulas().next().is_some() {
            all.0
                .retain(|(parameter, _)| parameter.values != Values::Formulas);
        }
        self.iter()
            .for_each(|(parameter, value)| all.set(parameter, value));
        all
    }

    pub fn iter(&self) -> impl Iterator<Item = (&'static ModelParameter, ParameterValue)> {
        self.0.iter().copied()
    }

    pub fn only(parameter: &'static ModelParameter, value: ParameterValue) -> Self {
        Self(vec![(parameter, value)])
    }

    pub fn of_formula(formula: &'static Formula) -> Self {
        Self::only(formula.form().parameter(), ParameterValue::Formula(formula))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Substance {
    pub model: Model,
    /// Only what the model needs, so that equal substances compare as equal.
    pub(super) extras: Extras,
}

fn the_formula(given: &ParameterValues) -> Result<&'static Formula, Error> {
    let cause = match given.formulas().collect::<Vec<_>>()[..] {
        [only] => return Ok(only),
        [] => {
            "missing helmholtz or compressibility: the model 'formula' needs one, such as the compressibility 1/(1 - y) - t*y"
        }
        _ => "helmholtz and compressibility each give the whole fluid: give one or the other",
    };
    Err(Error::Input(cause.into()))
}

impl Substance {
    pub const VAN_DER_WAALS: Self = Self::plain(Model::VanDerWaals);

    /// For a model that has no parameters of its own.
    pub const fn plain(model: Model) -> Self {
        Self {
            model,
            extras: Extras {
                numbers: [0.0; 2],
                formula: None,
            },
        }
    }

    /// It takes what its model needs of the `given` values.
    pub fn new(model: Model, given: &ParameterValues) -> Result<Self, Error> {
        let mut extras = Extras::default();
        for (index, parameter) in model.description().parameters.iter().enumerate() {
            let name = parameter.names[0];
            match (parameter.values, given.get(parameter)) {
                (
                    Values::Numbers {
                        least,
                        most,
                        default,
                    },
                    value,
                ) => {
                    // Adding zero turns −0 into 0.
                    let number = value.and_then(ParameterValue::number).unwrap_or(default) + 0.0;
                    if !(least..=most).contains(&number) {
                        return Err(Error::out_of_range(
                            name,
                            number,
                            format!("from {least} to {most}"),
                        ));
                    }
                    extras.numbers[index] = number;
                }
                (Values::Formulas, _) => extras.formula = Some(the_formula(given)?),
            }
        }
        Ok(Self { model, extras })
    }

    /// The same, as a file stores it. `text_of` gives the value under a parameter's name.
    pub fn read(model: &str, text_of: impl Fn(&str) -> Option<String>) -> Result<Self, Error> {
        let model: Model = model.parse()?;
        let mut given = ParameterValues::default();
        for parameter in model.description().parameters {
            if let Some(text) = text_of(parameter.names[0]) {
                given.set(parameter, parameter.read(&text)?);
            }
        }
        Self::new(model, &given)
    }

    pub fn parameters(&self) -> ParameterValues {
        let declared = self
            .model
            .description()
            .parameters
            .iter()
            .zip(self.extras.numbers);
        let with_value = |(parameter, number): (&'static ModelParameter, f64)| {
            let value = match parameter.values {
                Values::Numbers { .. } => ParameterValue::Number(number),
                Values::Formulas => ParameterValue::Formula(
                    self.extras
                        .formula
                        .filter(|own| own.form().parameter() == parameter)?,
                ),
            };
            Some((parameter, value))
        };
        ParameterValues(declared.filter_map(with_value).collect())
    }

    pub fn acentric(&self) -> Option<f64> {
        self.parameters().get(&ACENTRIC)?.number()
    }

    pub fn formula(&self) -> Option<&'static Formula> {
        self.extras.formula
    }

    pub fn critical(&self) -> Option<Critical> {
        with_model!(self.model, &self.extras, own => own.critical_point())
    }

    /// Each of its parameters, such as "ω = 0.344".
    pub fn parameters_in_words(&self) -> Vec<String> {
        let in_words = |(parameter, value): (&ModelParameter, ParameterValue)| {
            let text = value
                .number()
                .map_or(value.to_string(), |number| brief(number, 8));
            format!("{} = {text}", parameter.symbol)
        };
        self.parameters().iter().map(in_words).collect()
    }

    pub fn title(&self) -> String {
        [vec![self.model.title().into()], self.parameters_in_words()]
            .concat()
            .join(", ")
    }
}

#[cfg(test)]
impl Substance {
    /// With this value for each parameter that the model has.
    pub fn with(model: &str, value: impl ToString) -> Self {
        let given = match Formula::read(&value.to_string(), None) {
            Ok(formula) if model == "formula" => {
                return Self::new(Model::Formula, &ParameterValues::of_formula(formula)).unwrap();
            }
            _ => value.to_string(),
        };
        Self::read(model, |_| Some(given.clone())).unwrap()
    }

    /// Every model, with each end of its acentric factor, and each example of a formula.
    pub fn samples() -> Vec<Self> {
        let of_model = |model: &Model| match model {
            // Past 0.439 the hottest fluids are refused, and the last example has no critical point.
            Model::PengRobinson => [-0.4, 0.0, 0.439]
                .map(|acentric| Self::with("pr", acentric))
                .into(),
            Model::Formula => super::formula::EXAMPLES[..6]
                .iter()
                .map(|example| Self::with("formula", example.text))
                .collect(),
            _ => vec![Self::new(*model, &ParameterValues::default()).unwrap()],
        };
        Model::ALL.iter().flat_map(of_model).collect()
    }
}
