//! What each row of the Parameters panel is called, and what it means.

use super::parameter::Parameter;
use super::row::Row;
use super::state::State;

impl State {
    pub fn is_degenerate(&self) -> bool {
        self.scenario.case.fluid.model().is_degenerate()
    }

    /// Its word, with its symbol if it goes by one.
    pub fn name_of(&self, row: Row) -> &'static str {
        let Row::Input(parameter) = row else {
            return "held fixed";
        };
        match parameter {
            Parameter::Alpha => "attraction α",
            Parameter::Beta if self.is_degenerate() => "degeneracy β",
            Parameter::Beta => "size β",
            Parameter::N => "gravity N",
            Parameter::Mu => "system size μ",
            Parameter::Density => "mean density",
            Parameter::Tolerance => "tolerance",
            Parameter::BackgroundMass | Parameter::BackgroundRadius => parameter.entry().symbol,
            _ if parameter.is_formula() => parameter.entry().symbol,
            Parameter::OfModel(own) => own.words,
            _ => parameter.entry().label,
        }
    }

    /// One line for a newcomer.
    pub fn explanation_of(&self, row: Row) -> &'static str {
        let Row::Input(parameter) = row else {
            return self.held().meaning();
        };
        match parameter {
            Parameter::Model => self.scenario.case.fluid.model().description().summary,
            Parameter::Alpha => {
                "α is the attraction between the molecules, over their thermal energy."
            }
            Parameter::Beta if self.is_degenerate() => {
                "β says how crowded the fermions are. Near 1, quantum pressure takes over."
            }
            Parameter::Beta => {
                "β is the size of the molecules: the mean density over that of close packing."
            }
            Parameter::N => {
                "N is gravity over thermal energy. It grows with the mass, and as T falls."
            }
            Parameter::Mu => {
                "μ compares the sphere's size with its degenerate star's. Heating keeps it."
            }
            Parameter::Temperature => {
                "The temperature, which is the same everywhere in the sphere."
            }
            Parameter::SoundSpeed => {
                "√(RT), which for stars is their velocity dispersion along one axis."
            }
            Parameter::WallDensity => {
                "The density at the wall. Each equilibrium finds the temperature that gives it."
            }
            Parameter::Density => "The mass over the volume.",
            Parameter::Radius => {
                "The radius of the sphere. The Curves view shows every radius at once."
            }
            Parameter::Mass => "The mass of the sphere. The Curves view shows every size at once.",
            Parameter::CentralDensity => {
                "The density at the centre of the sphere that you described."
            }
            Parameter::WallPressure => "The pressure with which the surroundings hold the sphere.",
            Parameter::Contrast => "The density at the centre, over that at the wall.",
            Parameter::EmdenRadius => {
                "The radius in Emden's units. Past 6.45, an outside pressure crushes a cloud."
            }
            Parameter::Background => {
                "A fixed mass that pulls on the fluid. Press Enter to change or remove it."
            }
            Parameter::BackgroundMass if self.scenario.physical.is_none() => {
                "The background's mass, over the fluid's."
            }
            Parameter::BackgroundRadius if self.scenario.physical.is_none() => {
                "The background's scale radius, over the wall's radius."
            }
            Parameter::BackgroundMass => "The background's mass. For an NFW halo it is 4πρ_s r_s³.",
            Parameter::BackgroundRadius => "The background's scale radius.",
            Parameter::Scheme => self.options.scheme.meaning(),
            Parameter::Tolerance => "The accuracy that each solution must reach.",
            _ if parameter.is_formula() => {
                "Your formula, in y = βξ, a density, and t = α/β, which goes as 1/T."
            }
            _ => parameter.entry().help,
        }
    }
}
