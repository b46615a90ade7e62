//! A substance: a model with whatever else its Helmholtz energy needs. With α and β it is a fluid.

use super::formula::Formula;
use super::helmholtz::{Critical, Extra, Helmholtz};
use super::models::{Extras, Model, with_model};
use crate::error::Error;
use crate::text::number::brief;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Substance {
    pub model: Model,
    /// Only what the model needs, so that equal substances compare as equal.
    pub(super) extras: Extras,
}

impl Substance {
    pub const VAN_DER_WAALS: Self = Self::plain(Model::VanDerWaals);

    /// For a model that needs nothing else.
    pub const fn plain(model: Model) -> Self {
        Self {
            model,
            extras: Extras {
                acentric: 0.0,
                formula: None,
            },
        }
    }

    /// It takes what its model needs of these. The acentric factor is 0 by default.
    pub fn new(
        model: Model,
        acentric: Option<f64>,
        formula: Option<&'static Formula>,
    ) -> Result<Self, Error> {
        let mut extras = Extras::default();
        match model.description().extra {
            None => {}
            Some(Extra::Acentric { least, most }) => {
                extras.acentric = acentric.unwrap_or(0.0) + 0.0;
                if !(least..=most).contains(&extras.acentric) {
                    return Err(Error::out_of_range(
                        "acentric",
                        extras.acentric,
                        format!("from {least} to {most}"),
                    ));
                }
            }
            Some(Extra::Formula) if formula.is_none() => {
                return Err(Error::Input(
                    "missing helmholtz: the model 'formula' needs one, such as -ln(1 - y) - t*y"
                        .into(),
                ));
            }
            Some(Extra::Formula) => extras.formula = formula,
        }
        Ok(Self { model, extras })
    }

    /// The same, as a file stores it.
    pub fn read(
        model: &str,
        acentric: Option<f64>,
        helmholtz: Option<&str>,
    ) -> Result<Self, Error> {
        Self::new(
            model.parse()?,
            acentric,
            helmholtz.map(Formula::read).transpose()?,
        )
    }

    pub fn acentric(&self) -> Option<f64> {
        matches!(self.model.description().extra, Some(Extra::Acentric { .. }))
            .then_some(self.extras.acentric)
    }

    pub fn formula(&self) -> Option<&'static Formula> {
        self.extras.formula
    }

    pub fn critical(&self) -> Option<Critical> {
        with_model!(self.model, &self.extras, own => own.critical_point())
    }

    /// What it has besides its model, such as "ω = 0.344".
    pub fn extra_in_words(&self) -> Option<String> {
        let acentric = self
            .acentric()
            .map(|acentric| format!("ω = {}", brief(acentric, 8)));
        acentric.or(self
            .formula()
            .map(|formula| format!("f = {}", formula.text)))
    }

    pub fn title(&self) -> String {
        let title = self.model.title();
        self.extra_in_words()
            .map_or(title.into(), |extra| format!("{title}, {extra}"))
    }
}

#[cfg(test)]
impl Substance {
    /// Every model, with each end of its acentric factor, and each example of a formula.
    pub fn samples() -> Vec<Self> {
        let of_model = |&model: &Model| match model.description().extra {
            None => vec![Self::plain(model)],
            Some(Extra::Acentric { least, .. }) => {
                // Past 0.439 the hottest fluids are refused.
                [least, 0.0, 0.439]
                    .map(|acentric| Self::new(model, Some(acentric), None).unwrap())
                    .into()
            }
            Some(Extra::Formula) => super::formula::EXAMPLES
                .iter()
                .map(|example| Self::read("formula", None, Some(example.text)).unwrap())
                .collect(),
        };
        Model::ALL.iter().flat_map(of_model).collect()
    }
}
