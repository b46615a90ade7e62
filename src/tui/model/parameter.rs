//! The rows of the Parameters panel.

use crate::fluid::formula::HELMHOLTZ;
use crate::fluid::{Fluid, Size};
use crate::input::key::Group;
use crate::schemes::options::Options;
use crate::sphere::case::Case;
use crate::sphere::physical::Scenario;
use crate::text::number::{exact, rounded};
use crate::text::units::Dimension;

/// Each row is an entry of the table of inputs.
pub use crate::input::key::Key as Parameter;

pub const FORMULA: Parameter = Parameter::OfModel(&HELMHOLTZ);

impl Parameter {
    pub fn rows(scenario: &Scenario) -> Vec<Self> {
        let mut rows = vec![Self::Model];
        rows.extend(
            scenario
                .case
                .fluid
                .model()
                .description()
                .parameters
                .iter()
                .map(Self::OfModel),
        );
        rows.extend(Self::of_groups(&[Group::Numbers]));
        if scenario.physical.is_some() {
            rows.extend([Self::Temperature, Self::Density, Self::Radius, Self::Mass]);
        }
        rows.extend(Self::of_groups(&[Group::Solver]));
        rows
    }

    /// With the space before it.
    pub fn unit(self) -> String {
        self.dimension().map_or(String::new(), |dimension| {
            format!(" {}", dimension.si_unit().replace('3', "³"))
        })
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
            Self::Tolerance => "From 1e-13 to 1e-3".into(),
            _ => {
                let kept = match self {
                    Self::Temperature => "The mass and the radius stay",
                    Self::Density => "The mass and the temperature stay",
                    _ => "The density and the temperature stay",
                };
                let with_units =
                    |dimension: Dimension| format!("{kept}. Units: {}", dimension.choices());
                self.dimension()
                    .map_or(self.entry().help.into(), with_units)
            }
        }
    }

    /// `None` for a row that is a choice.
    pub fn number(self, scenario: &Scenario, options: &Options) -> Option<f64> {
        match self {
            Self::Tolerance => Some(options.tolerance),
            // The radius and the mass follow from N, with its rounding.
            _ if self.dimension().is_some() => Some(rounded(self.read(scenario)?, 13)),
            _ => self.read(scenario),
        }
    }

    pub fn text(self, scenario: &Scenario, options: &Options) -> String {
        match self {
            Self::Model => scenario.case.fluid.model().title().into(),
            _ if self == FORMULA => scenario.case.fluid.helmholtz().unwrap_or_default().into(),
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
                    + &self.unit()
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
            Self::Radius | Self::Mass if value == 0.0 => return 1.0,
            Self::Temperature => 0.01 * decade(value),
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
