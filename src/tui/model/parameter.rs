//! The values in the Parameters panel, and how they are typed and adjusted.

use crate::error::Error;
use crate::fluid::Fluid;
use crate::fluid::Size;
use crate::fluid::formula::HELMHOLTZ;
use crate::input::given_heat::{share_of_critical, without_critical};
use crate::input::partial_case::{heat_key, size_values};
use crate::schemes::options::Options;
use crate::sphere::case::Case;
use crate::stated::scenario::Scenario;
use crate::text::number::{self, exact, rounded};
use crate::text::quantity::{converted, number_and_unit};
use crate::text::units::shown::{ShownUnit, ShownUnits};

/// Each row is an entry of the table of inputs.
pub use crate::input::key::Key as Parameter;

/// The form for it takes either kind of formula.
pub const FORMULA: Parameter = Parameter::OfModel(&HELMHOLTZ);

impl Parameter {
    /// The number `steps` steps away. A step is round, and a few percent of the value.
    fn nudged(self, value: f64, steps: f64, case: &Case) -> f64 {
        // Judged a little to the side of travel, so that a step back undoes a step across a power
        // of ten.
        let decade = |size: f64| 10f64.powf((size * (1.0 + 1e-9 * steps.signum())).log10().floor());
        let step = match self {
            Self::Tolerance => return rounded(value * 10f64.powf(steps.signum()), 12),
            Self::OfModel(_) => return ((value + 0.01 * steps) * 1e12).round() / 1e12,
            Self::Radius | Self::Mass if value == 0.0 => return 1.0,
            Self::WallPressure if value < 0.0 => return -self.nudged(-value, -steps, case),
            Self::Temperature | Self::SoundSpeed => 0.01 * decade(value),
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

/// The values of the rows.
#[derive(Clone, Copy)]
pub struct Inputs<'a> {
    pub scenario: &'a Scenario,
    pub options: &'a Options,
    pub units: ShownUnits,
}

impl Inputs<'_> {
    fn unit(self, row: Parameter) -> Option<ShownUnit> {
        self.scenario.physical.and(row.unit_among(self.units))
    }

    fn counted(self) -> f64 {
        self.scenario
            .physical
            .map_or(f64::NAN, |physical| physical.gas.counted())
    }

    /// With the space before it.
    pub fn symbol(self, row: Parameter) -> String {
        self.unit(row)
            .map_or(String::new(), |unit| format!(" {}", unit.symbol))
    }

    /// In the unit that it is shown in. `None` for a row that is a choice.
    pub fn number(self, row: Parameter) -> Option<f64> {
        match (row, self.unit(row)) {
            (Parameter::Tolerance, _) => Some(self.options.tolerance),
            // The radius and the mass follow from N, with its rounding.
            (_, Some(unit)) => Some(rounded(
                unit.count(row.read(self.scenario)?, self.counted()),
                12,
            )),
            (Parameter::Mu, _) => Some(rounded(row.read(self.scenario)?, 12)),
            (_, None) => row.read(self.scenario),
        }
    }

    /// What is typed into a row, with the row's unit if it has none of its own.
    pub fn with_unit(self, row: Parameter, typed: &str) -> String {
        match number_and_unit(typed) {
            Ok((_, "")) => format!("{typed}{}", self.symbol(row)),
            _ => typed.into(),
        }
    }

    /// In SI units.
    pub fn read(self, row: Parameter, typed: &str) -> Result<f64, Error> {
        let fluid = self.scenario.case.fluid;
        // In pure numbers, it is α that says how warm the fluid is.
        if let (Parameter::Temperature | Parameter::Alpha, Some(share)) =
            (row, share_of_critical(typed)?)
        {
            let value = match (row, self.scenario.physical) {
                (Parameter::Temperature, Some(real)) => real
                    .gas
                    .critical_temperature(fluid.substance)
                    .map(|own| share * own),
                _ => Fluid::at_critical_temperature(fluid.substance, fluid.beta)
                    .map(|own| own.alpha / share),
            };
            return value.ok_or_else(|| without_critical(share, fluid.substance));
        }
        match self.scenario.physical {
            None if row.dimension().is_some() && !row.needs_real_units() => {
                number::parse(typed, f64::INFINITY).map_err(Error::Input)
            }
            _ => row.value_for(&self.with_unit(row, typed), self.counted()),
        }
    }

    /// The value some steps away, in SI units. It is round in the unit that is shown.
    pub fn nudged(self, row: Parameter, steps: f64) -> Option<f64> {
        let case = &self.scenario.case;
        let Some(unit) = self.unit(row) else {
            return Some(row.nudged(self.number(row)?, steps, case));
        };
        let size = unit.size(self.counted());
        let count = rounded(row.read(self.scenario)? / size, 12);
        Some(converted(row.nudged(count, steps, case), size))
    }

    pub fn text(self, row: Parameter) -> String {
        let fluid = self.scenario.case.fluid;
        match row {
            Parameter::Model => fluid.model().title().into(),
            _ if row.is_formula() => fluid
                .substance
                .formula()
                .map_or(String::new(), |own| own.text.clone()),
            Parameter::Background => (self.scenario.case.background)
                .map_or("", |own| own.shape.names()[1])
                .into(),
            Parameter::Scheme => self.options.scheme.name().into(),
            Parameter::Tolerance => format!("{:e}", self.options.tolerance),
            _ => self
                .number(row)
                .map_or(String::new(), |value| exact(value) + &self.symbol(row)),
        }
    }

    pub fn hint(self, row: Parameter) -> String {
        let description = self.scenario.case.fluid.model().description();
        let meaning = match row {
            Parameter::Beta if description.size == Size::Degeneracy => {
                return format!("The degeneracy, from 1e-24 to {:e}", description.most_beta);
            }
            Parameter::Beta if !description.accepts_zero_beta => {
                return format!(
                    "The molecules' size, from 1e-9 to {}",
                    description.most_beta
                );
            }
            Parameter::Beta => "The molecules' size: 0, or 1e-9 to 0.99",
            Parameter::Mu => "6N^1.5/(√π β), which heating keeps. It sets β, and N stays",
            Parameter::Tolerance => "From 1e-13 to 1e-3",
            Parameter::WallDensity => {
                "Each equilibrium finds its own temperature. Leave it empty to keep the selected one's"
            }
            Parameter::WallPressure if self.scenario.physical.is_none() => {
                "Over ρ̄RT. The mass finds its own radius under it. Leave it empty for a rigid wall"
            }
            Parameter::WallPressure
                if !self.is_stated(row) || self.scenario.wall_pressure.is_some() =>
            {
                "The mass finds its own radius under it. Leave it empty for a rigid wall"
            }
            _ if self.unit(row).is_none() => row.entry().help,
            _ => &self.what_stays(row),
        };
        match self.unit(row).zip(row.dimension()) {
            Some((unit, dimension)) => format!(
                "{meaning}. A bare number is in {}. Units: {}",
                unit.symbol,
                dimension.choices()
            ),
            None => meaning.into(),
        }
    }

    /// The other inputs that an edit of this row keeps, in words.
    fn what_stays(self, row: Parameter) -> String {
        let edited = row
            .read(self.scenario)
            .and_then(|value| self.scenario.restated(row, value).ok());
        let edited = edited.unwrap_or(*self.scenario);
        let sizes = size_values(&edited).into_iter().map(|(key, _)| key);
        let kept = sizes.chain(heat_key(&edited)).filter(|&key| key != row);
        let names = Vec::from_iter(kept.map(|key| key.entry().label));
        format!("The {} stay", names.join(" and the "))
    }

    /// Whether it is part of the statement that a real sphere follows from.
    pub fn is_stated(self, row: Parameter) -> bool {
        let sizes = size_values(self.scenario);
        self.scenario
            .statement
            .and(self.scenario.physical)
            .is_some()
            && sizes.iter().any(|(key, _)| *key == row)
    }
}
