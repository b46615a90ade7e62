//! The rows of the Parameters panel.

use crate::fluid::formula::HELMHOLTZ;
use crate::fluid::{Fluid, ModelParameter, Size, Values};
use crate::input::key::Key;
use crate::schemes::options::Options;
use crate::sphere::case::Case;
use crate::sphere::physical::Scenario;
use crate::text::number::{exact, rounded};
use crate::text::units::Dimension;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Parameter {
    Model,
    /// A number that the model needs besides α and β.
    OfModel(&'static ModelParameter),
    Formula,
    Alpha,
    Beta,
    #[default]
    N,
    /// The temperature, density, radius or mass of a real gas.
    Real(Dimension),
    Scheme,
    Tolerance,
}

impl Parameter {
    pub fn rows(scenario: &Scenario) -> Vec<Self> {
        let fluid = scenario.case.fluid;
        let mut rows = vec![Self::Model];
        rows.extend(
            fluid
                .model()
                .description()
                .parameters
                .iter()
                .map(|own| match own.values {
                    Values::Numbers { .. } => Self::OfModel(own),
                    Values::Formulas => Self::Formula,
                }),
        );
        rows.extend([Self::Alpha, Self::Beta, Self::N]);
        if scenario.physical.is_some() {
            rows.extend(
                [
                    Dimension::Temperature,
                    Dimension::Density,
                    Dimension::Length,
                    Dimension::Mass,
                ]
                .map(Self::Real),
            );
        }
        rows.extend([Self::Scheme, Self::Tolerance]);
        rows
    }

    /// The input that it sets.
    pub fn key(self) -> Key {
        match self {
            Self::Model => Key::Model,
            Self::OfModel(own) => Key::OfModel(own),
            Self::Formula => Key::OfModel(&HELMHOLTZ),
            Self::Alpha => Key::Alpha,
            Self::Beta => Key::Beta,
            Self::N => Key::N,
            Self::Real(Dimension::Temperature) => Key::Temperature,
            Self::Real(Dimension::Density) => Key::Density,
            Self::Real(Dimension::Length) => Key::Radius,
            Self::Real(_) => Key::Mass,
            Self::Scheme => Key::Scheme,
            Self::Tolerance => Key::Tolerance,
        }
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Model => "model",
            Self::OfModel(own) => own.symbol,
            Self::Formula => "f",
            Self::Alpha => "α",
            Self::Beta => "β",
            Self::N => "N",
            Self::Real(Dimension::Temperature) => "T",
            Self::Real(Dimension::Density) => "mean ρ",
            Self::Real(Dimension::Length) => "radius",
            Self::Real(_) => "mass",
            Self::Scheme => "scheme",
            Self::Tolerance => "tol",
        }
    }

    /// With the space before it.
    pub fn unit(self) -> &'static str {
        match self {
            Self::Real(Dimension::Temperature) => " K",
            Self::Real(Dimension::Density) => " kg/m³",
            Self::Real(Dimension::Length) => " m",
            Self::Real(_) => " kg",
            _ => "",
        }
    }

    pub fn hint(self, fluid: &Fluid) -> String {
        let description = fluid.model().description();
        match self {
            Self::Beta if description.size == Size::Degeneracy => {
                format!("The degeneracy, from 1e-9 to {}", description.most_beta)
            }
            Self::Beta if !description.accepts_zero_beta => format!(
                "The molecules' size, from 1e-9 to {}",
                description.most_beta
            ),
            Self::Beta => "The molecules' size: 0, or 1e-9 to 0.99".into(),
            Self::Real(dimension) => {
                let kept = match dimension {
                    Dimension::Temperature => "The mass and the radius stay",
                    Dimension::Density => "The mass and the temperature stay",
                    _ => "The density and the temperature stay",
                };
                format!("{kept}. Units: {}", dimension.choices())
            }
            Self::Tolerance => "From 1e-13 to 1e-3".into(),
            _ => self.key().entry().help.into(),
        }
    }

    /// `None` for a row that is a choice.
    pub fn number(self, scenario: &Scenario, options: &Options) -> Option<f64> {
        let case = scenario.case;
        match self {
            Self::OfModel(own) => case.fluid.substance.parameters().get(own)?.number(),
            Self::Alpha => Some(case.fluid.alpha),
            Self::Beta => Some(case.fluid.beta),
            Self::N => Some(case.n),
            // The radius and the mass follow from N, with its rounding.
            Self::Real(dimension) => scenario.real(dimension).map(|value| rounded(value, 13)),
            Self::Tolerance => Some(options.tolerance),
            Self::Model | Self::Formula | Self::Scheme => None,
        }
    }

    pub fn text(self, scenario: &Scenario, options: &Options) -> String {
        match self {
            Self::Model => scenario.case.fluid.model().title().into(),
            Self::Formula => scenario.case.fluid.helmholtz().unwrap_or_default().into(),
            Self::Alpha
                if !scenario.case.fluid.model().has_attraction()
                    && scenario.case.fluid.model().has_parameters() =>
            {
                "does not apply".into()
            }
            Self::Scheme => options.scheme.name().into(),
            Self::Tolerance => format!("{:e}", options.tolerance),
            _ => {
                self.number(scenario, options)
                    .map(exact)
                    .unwrap_or_default()
                    + self.unit()
            }
        }
    }

    /// The number `steps` steps away. A step is round, and a few percent of the value.
    pub fn nudged(self, value: f64, steps: f64, case: &Case) -> f64 {
        // Judged a little to the side of travel, so that a step back undoes a step across a power
        // of ten.
        let decade = |size: f64| 10f64.powf((size * (1.0 + 1e-9 * steps.signum())).log10().floor());
        let step = match self {
            Self::Tolerance => return rounded(value * 10f64.powf(steps.signum()), 12),
            Self::OfModel(_) => return ((value + 0.01 * steps) * 1e12).round() / 1e12,
            Self::Real(_) if value == 0.0 => return 1.0,
            Self::Real(Dimension::Temperature) => 0.01 * decade(value),
            Self::N => 0.1 * decade(value.max(0.31) / 3.0),
            Self::Alpha if case.fluid.beta > 0.0 => 0.05 * decade(value.max(case.fluid.beta)),
            _ => 0.05 * decade(if value > 0.0 { value } else { 0.02 }),
        };
        let moved = value + steps * step;
        if moved < 1e-9 * step {
            0.0
        } else {
            rounded(moved, 12)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_step_is_round_and_a_step_back_undoes_it() {
        let cases = [
            (Parameter::N, 0.9, 0.91),
            (Parameter::N, 0.0, 0.01),
            (Parameter::N, 2.99, 3.0),
            (Parameter::N, 3.0, 3.1),
            (Parameter::Alpha, 0.2341, 0.2391),
            (Parameter::Beta, 0.0995, 0.1),
            (Parameter::Tolerance, 1e-10, 1e-9),
        ];
        for (parameter, from, to) in cases {
            assert_eq!(
                (
                    parameter.nudged(from, 1.0, &Case::PAPER),
                    parameter.nudged(to, -1.0, &Case::PAPER)
                ),
                (to, from)
            );
        }
    }
}
