//! From what was given to a whole case, and back.

use super::given::GivenGas;
pub use super::given::PartialCase;
use super::key::Key;
use crate::error::Error;
use crate::fluid::{Description, Fluid, Model, ParameterValues, Substance, Use, Values};
use crate::schemes::options::Options;
use crate::sphere::case::Case;
use crate::sphere::physical::{Physical, Scenario, Size};
use crate::text::number;

/// What a command needs, and what it may assume.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Need {
    Case,
    /// The same, from a row of a table, where there are no flags to suggest.
    Row,
    /// N is not needed, and is 0 if it is not given.
    Fluid,
    /// What is missing is taken from the paper's case.
    Anything,
}

impl From<Case> for PartialCase {
    fn from(Case { fluid, n }: Case) -> Self {
        Self {
            model: Some(fluid.model()),
            parameters: fluid.substance.parameters(),
            alpha: Some(fluid.alpha),
            beta: Some(fluid.beta),
            n: Some(n),
            ..Self::default()
        }
    }
}

impl PartialCase {
    /// The keys and values that give a substance back.
    pub fn entries_of(substance: Substance) -> Vec<(Key, String)> {
        let parameters = substance.parameters();
        let own = parameters
            .iter()
            .map(|(parameter, value)| (Key::OfModel(parameter), value.to_string()));
        [(Key::Model, substance.model.name().into())]
            .into_iter()
            .chain(own)
            .collect()
    }

    /// The keys and values that give a scenario back, for a case file or a command line.
    pub fn entries(scenario: &Scenario, options: &Options) -> Vec<(Key, String)> {
        let Case { fluid, n } = scenario.case;
        let mut entries = Self::entries_of(fluid.substance);
        if let Some(
            physical @ Physical {
                gas,
                temperature,
                density,
            },
        ) = scenario.physical
        {
            entries.extend(GivenGas::entries(&gas, fluid.substance));
            entries.extend([
                Key::Temperature.with(temperature),
                Key::Density.with(density),
            ]);
            // The radius is what a person would edit, but only a short one is sure to give this
            // very N.
            let radius = number::rounded(physical.radius(n), 12);
            let is_exact = n > 0.0 && physical.gravitational_number(radius) == n;
            entries.push(if is_exact {
                Key::Radius.with(radius)
            } else {
                Key::N.with(n)
            });
        } else {
            let alpha = fluid
                .model()
                .has_attraction()
                .then_some((Key::Alpha, fluid.alpha));
            let beta = fluid
                .model()
                .has_parameters()
                .then_some((Key::Beta, fluid.beta));
            let numbers = alpha.into_iter().chain(beta);
            entries.extend(
                numbers
                    .chain([(Key::N, n)])
                    .map(|(key, value)| key.with(value)),
            );
        }
        entries.extend([
            (Key::Scheme, options.scheme.name().into()),
            (Key::Tolerance, format!("{:e}", options.tolerance)),
        ]);
        entries
    }

    pub fn options(&self, fallback: Options) -> Options {
        Options {
            scheme: self.scheme.unwrap_or(fallback.scheme),
            tolerance: self.tolerance.unwrap_or(fallback.tolerance),
            ..fallback
        }
    }

    fn is_physical(&self) -> bool {
        self.gas != GivenGas::default() || self.temperature.is_some() || self.size.given() > 0
    }

    /// Refuses a β that is out of range for this case's own model, and for the default one.
    pub fn check_beta(&self) -> Result<(), Error> {
        let usual = Model::default().description();
        let most_beta = self
            .model
            .map_or(0.0, |model| model.description().most_beta)
            .max(usual.most_beta);
        self.beta.map_or(Ok(()), |beta| {
            Description { most_beta, ..usual }.check_beta(beta)
        })
    }

    pub fn parameters(&self) -> &ParameterValues {
        &self.parameters
    }

    /// A formula implies its model, and a listed gas brings its own parameters.
    pub fn substance_over(&self, lower: &Self) -> Result<Substance, Error> {
        let model = |own: &Self| own.model.or(own.model_of_formula());
        let parameters = |own: &Self| own.parameters.over(&own.gas.parameters());
        Substance::new(
            model(self).or(model(lower)).unwrap_or_default(),
            &parameters(self).over(&parameters(lower)),
        )
    }

    fn model_of_formula(&self) -> Option<Model> {
        let mut given = self.parameters.iter().map(|(parameter, _)| parameter);
        Some(
            given
                .find(|parameter| parameter.values == Values::Formulas)?
                .model(),
        )
    }

    /// Refuses a case that gives one thing in two ways.
    pub fn check(&self) -> Result<(), Error> {
        let clash = if self.is_physical() && (self.alpha.is_some() || self.beta.is_some()) {
            "alpha and beta follow from the gas, its temperature and its density: give one or \
             the other"
        } else if self.size.given() == 3 {
            "give two of radius, mass and density, not 3"
        } else if self.n.is_some() && (self.size.radius.is_some() || self.size.mass.is_some()) {
            "N follows from the radius or the mass: give one or the other"
        } else if self
            .model
            .zip(self.model_of_formula())
            .is_some_and(|(named, implied)| named != implied)
        {
            "helmholtz is a model of its own: leave the other model out"
        } else if let Some(clash) = self.gas.clash() {
            clash
        } else {
            return Ok(());
        };
        Err(Error::Input(clash.into()))
    }

    /// Its own values, and `lower`'s where it has none.
    pub fn resolve_over(&self, lower: &Self, need: Need) -> Result<Scenario, Error> {
        self.check()?;
        let substance = self.substance_over(lower)?;
        if !self.is_physical() && !lower.is_physical() {
            return Ok(self.numbers_over(lower, substance, need)?.into());
        }
        let merged = self.physical_over(lower);
        let physical = merged.physical(substance, need)?;
        let implied = |error: Error| {
            Error::Input(format!(
                "for this gas and size, {error}. N is Gm/(aRT), so less mass or more heat would lower it"
            ))
        };
        let Size { radius, mass, .. } = merged.size;
        physical.checked_beta(substance, mass.and(radius))?;
        let fluid = physical.fluid(substance)?;
        let n = self
            .n
            .or(merged
                .size
                .resolve(&physical.gas)?
                .1
                .map(|radius| physical.gravitational_number(radius)))
            .or(lower.n);
        let n = n
            .or(Self::assumed_n(need))
            .ok_or_else(|| Error::Input("give two of radius, mass and density, not 1".into()))?;
        let scenario = Scenario {
            case: Case::new(fluid, n).map_err(implied)?,
            physical: Some(physical),
        };
        Ok(scenario.with_case(self.numbers_over(&scenario.case.into(), substance, need)?))
    }

    fn assumed_n(need: Need) -> Option<f64> {
        match need {
            Need::Case | Need::Row => None,
            Need::Fluid => Some(0.0),
            Need::Anything => Some(Case::PAPER.n),
        }
    }

    fn numbers_over(&self, lower: &Self, substance: Substance, need: Need) -> Result<Case, Error> {
        let assumed = (need == Need::Anything).then_some(Case::PAPER.fluid);
        let inherit = |usage: Use, lower: Option<f64>, assumed: Option<f64>| match usage {
            Use::Absent => Some(0.0),
            Use::ZeroByDefault => lower.or(Some(0.0)),
            Use::Required => lower.or(assumed),
        };
        let description = substance.model.description();
        let alpha = inherit(
            description.alpha,
            lower.alpha,
            assumed.map(|fluid| fluid.alpha),
        );
        let beta = inherit(
            description.beta,
            lower.beta,
            assumed.map(|fluid| fluid.beta),
        );
        let values = [
            (Key::Alpha, self.alpha.or(alpha)),
            (Key::Beta, self.beta.or(beta)),
            (Key::N, self.n.or(lower.n).or(Self::assumed_n(need))),
        ];
        if let [(_, Some(alpha)), (_, Some(beta)), (_, Some(n))] = values {
            return Case::new(Fluid::of(substance, alpha, beta)?, n);
        }
        let missing = values
            .iter()
            .filter(|(_, value)| value.is_none())
            .map(|(key, _)| *key);
        Err(Error::Input(match need {
            Need::Row => format!(
                "missing {}",
                missing.map(Key::name).collect::<Vec<_>>().join(", ")
            ),
            _ => format!(
                "missing {}: give the numbers, or --preset, a case file or --gas",
                missing.map(Key::flag).collect::<Vec<_>>().join(", ")
            ),
        }))
    }

    fn physical_over(&self, lower: &Self) -> Self {
        let mut size = self.size;
        size.density = size
            .density
            .or(lower.size.density.filter(|_| size.given() < 2));
        size.mass = size.mass.or(lower.size.mass.filter(|_| size.given() < 2));
        size.radius = size
            .radius
            .or(lower.size.radius.filter(|_| size.given() < 2));
        Self {
            gas: self.gas.over(&lower.gas),
            temperature: self.temperature.or(lower.temperature),
            size,
            ..self.clone()
        }
    }

    fn physical(&self, substance: Substance, need: Need) -> Result<Physical, Error> {
        let gas = self.gas.resolve(substance)?;
        let temperature = self
            .temperature
            .ok_or_else(|| Error::Input("missing the temperature".into()))?;
        if need == Need::Fluid && self.size.given() == 0 {
            return Err(Error::Input("missing the density".into()));
        }
        Ok(Physical {
            gas,
            temperature,
            density: self.size.resolve(&gas)?.0,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn partial(text: &str) -> PartialCase {
        super::super::case_file::parse(&text.replace("; ", "\n"), "test").unwrap()
    }

    const HELIUM: &str = "gas = He; temperature = 4.5 K; density = 10; radius = 1800 km";

    #[test]
    fn any_two_sizes_give_the_same_case() {
        // By hand: R = 2077.264 J/(kg K), m = 2.442902e20 kg, A = 215.7817 and B = 5.921148e-3 in
        // SI units.
        for sizes in [
            "density = 10; radius = 1800 km",
            "density = 0.01 g/cm3; mass = 2.4429024e20",
            "radius = 1.8e6; mass = 2.4429024e23 g",
        ] {
            let case = partial(&format!("gas = He; temperature = 4.5; {sizes}"))
                .resolve_over(&PartialCase::default(), Need::Case)
                .unwrap()
                .case;
            let ratios = [
                case.fluid.alpha / 0.230_840,
                case.fluid.beta / 0.059_211_5,
                case.n / 0.969_025,
            ];
            assert!(
                ratios.iter().all(|ratio| (ratio - 1.0).abs() < 1e-5),
                "{case}"
            );
        }
    }

    #[test]
    fn flags_override_a_file_in_real_units() {
        let over = |flags| {
            partial(flags)
                .resolve_over(&partial(HELIUM), Need::Case)
                .unwrap()
        };
        let plain = over("");
        assert!((over("radius = 3600 km").case.n / plain.case.n - 4.0).abs() < 1e-14);
        assert_eq!(
            over("N = 3").case,
            Case {
                n: 3.0,
                ..plain.case
            }
        );
        let warmer = over("alpha = 0.1");
        assert!(
            (warmer.physical.unwrap().temperature * 0.1 / (4.5 * plain.case.fluid.alpha) - 1.0)
                .abs()
                < 1e-14
        );
        assert_eq!(over("alpha = 0").physical, None);
    }

    #[test]
    fn what_is_missing_is_named() {
        let message = |text| {
            partial(text)
                .resolve_over(&PartialCase::default(), Need::Case)
                .unwrap_err()
                .to_string()
        };
        assert!(message("alpha = 0.1").starts_with("missing --beta, -N"));
        assert!(message("model = cs; N = 1").starts_with("missing --beta:"));
        assert_eq!(
            message("gas = He; density = 1; radius = 1"),
            "missing the temperature"
        );
        assert_eq!(
            message("gas = He; temperature = 4; radius = 1"),
            "give two of radius, mass and density, not 1"
        );
    }
}
