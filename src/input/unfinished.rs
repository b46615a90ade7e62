//! A statement of a sphere that may leave something out, which a fit is to find.

use super::given::{GivenGas, GivenHeat, PartialCase};
use crate::error::Error;
use crate::fluid::gas::Gas;
use crate::fluid::{Fluid, Model, Substance};
use crate::sphere::background::Background;
use crate::stated::size::Size;
use crate::text::units::GivenPressure;
use crate::text::units::shown::ShownUnits;

use super::partial_case::Need;

/// In SI units, unless the fit is in pure numbers.
pub struct Unfinished {
    /// As they were given, with the model that a fit assumes.
    pub inputs: PartialCase,
    pub substance: Substance,
    pub gas: Gas,
    /// At most one of these two.
    pub temperature: Option<f64>,
    pub sound_speed: Option<f64>,
    pub size: Size,
    pub background: Option<Background>,
    pub alpha: Option<f64>,
    pub beta: Option<f64>,
    /// Whether it has an input, such as N, that says nothing of a centre until the sphere is solved.
    pub is_solved_as_whole: bool,
    pub typed: ShownUnits,
}

impl PartialCase {
    /// Its own values, and `lower`'s where it has none. `is_real` says whether the measurements have units.
    pub fn unfinished_over(&self, lower: &Self, is_real: bool) -> Result<Unfinished, Error> {
        self.check()?;
        let mut inputs = self.clone();
        // Naming a gas only says how heavy it is. A case file keeps the model that it has elsewhere.
        let has_numbers = self.alpha.or(self.beta).or(self.mu).is_some();
        let has_constants = GivenGas {
            listed: None,
            ..self.gas
        }
        .has_constants();
        let has_model = self.model.is_some() || self.parameters.iter().next().is_some();
        if !(has_numbers || has_constants || has_model) && *lower == Self::default() {
            inputs.model = Some(Model::Perfect);
        }
        let substance = inputs.substance_over(lower)?;
        let is_in_numbers = !self.is_physical() && !lower.is_physical();
        let heat = match self.size.gives_temperature() {
            true => GivenHeat::default(),
            false => self.heat.over(lower.heat, &self.gas.over(&lower.gas)),
        };
        let size = self.size.over(&lower.size, heat.is_given());
        let is_solved_as_whole = self.n.or(lower.n).is_some()
            || size.wall_density.is_some()
            || self.energy.or(lower.energy).is_some()
            || matches!(size.wall_pressure, Some(GivenPressure::Pure(_)))
            || !is_real && !is_in_numbers;
        let mut own = Unfinished {
            substance,
            gas: Gas::UNKNOWN,
            temperature: None,
            sound_speed: None,
            size,
            background: (self.background).over(
                &lower.background,
                !is_in_numbers || is_real && !is_solved_as_whole,
            )?,
            alpha: None,
            beta: None,
            is_solved_as_whole,
            typed: self.typed.over(lower.typed),
            inputs,
        };
        if is_in_numbers && (!is_real || is_solved_as_whole) {
            let Fluid { alpha, beta, .. } = own
                .inputs
                .numbers_over(lower, substance, Need::Fluid)?
                .fluid;
            own.alpha = substance.model.has_attraction().then_some(alpha);
            own.beta = substance.model.has_parameters().then_some(beta);
        } else if heat.is_given() {
            let matter =
                heat.matter(self.gas.over(&lower.gas), substance, None, &size, own.typed)?;
            own.gas = matter.gas;
            own.temperature = heat.temperature.and(Some(matter.temperature));
            own.sound_speed = heat.sound_speed.filter(|_| heat.temperature.is_none());
        } else {
            own.gas = self.gas.over(&lower.gas).resolve(substance, true)?;
        }
        Ok(own)
    }
}
