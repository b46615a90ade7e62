//! Which rows the Parameters panel has.

use super::parameter::Parameter;
use crate::input::key::Group;
use crate::input::partial_case::heat_key;
use crate::stated::scenario::Scenario;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Row {
    Input(Parameter),
    /// It changes no equilibrium, only which of them are stable.
    Held,
}

impl Row {
    /// Whether it is picked from a few values, and not typed.
    pub fn is_choice(self) -> bool {
        matches!(
            self,
            Self::Held | Self::Input(Parameter::Model | Parameter::Background | Parameter::Scheme)
        )
    }

    pub fn all(scenario: &Scenario) -> Vec<Self> {
        use Parameter::*;
        let substance = scenario.case.fluid.substance;
        let is_known = |key: &Parameter| key.read(scenario).is_some();
        let mut inputs = vec![Model];
        inputs.extend(
            substance
                .parameters()
                .iter()
                .map(|(parameter, _)| OfModel(parameter)),
        );
        let heat = heat_key(scenario)
            .or(Some(Temperature).filter(is_known))
            .unwrap_or(SoundSpeed);
        match (scenario.physical, scenario.wall_pressure) {
            (Some(_), None) if scenario.wall_density.is_some() => {
                inputs.extend([Density, Radius, Mass])
            }
            // The rest differs from one equilibrium to the next.
            (Some(_), Some(_)) => inputs.extend([heat, Mass]),
            (Some(_), None) => inputs.extend([heat, Density, Radius, Mass, N]),
            (None, _) => inputs.extend(Parameter::of_groups(&[Group::Numbers]).filter(is_known)),
        }
        // The perfect gas keeps its α, since typing one makes it van der Waals'.
        inputs.retain(|&key| {
            key != Alpha || substance.model.has_attraction() || !substance.model.has_parameters()
        });
        inputs.extend(
            Parameter::of_groups(&[Group::Observed])
                .chain([WallDensity])
                .filter(is_known),
        );
        if let Some(own) = scenario.case.background {
            inputs.extend([Background, BackgroundMass]);
            // A table's is only that of its narrowest part.
            inputs.extend(own.misfit().is_none().then_some(BackgroundRadius));
        }
        let of_solver = Parameter::of_groups(&[Group::Solver]).map(Self::Input);
        inputs
            .into_iter()
            .map(Self::Input)
            .chain([Self::Held])
            .chain(of_solver)
            .collect()
    }
}
