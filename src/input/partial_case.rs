//! A case as it was given, in a file, in flags or in a form: perhaps in part, perhaps in real
//! units.

use crate::error::Error;
use crate::fluid::gas::Gas;
use crate::fluid::{Fluid, Model, Use};
use crate::schemes::options::Options;
use crate::schemes::scheme::Scheme;
use crate::sphere::case::{Case, MOST_N};
use crate::sphere::physical::{Physical, Scenario, Size};
use crate::text::number;
use crate::text::units::{Dimension, GivenDensity};

/// One thing that can be given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    Model,
    Alpha,
    Beta,
    N,
    Gas,
    Quantity(Dimension),
    Scheme,
    Tolerance,
}

/// Each key's name in a case file, then its aliases.
pub const KEYS: &[(&[&str], Key)] = &[
    (&["model"], Key::Model),
    (&["alpha", "α"], Key::Alpha),
    (&["beta", "β"], Key::Beta),
    (&["N", "gravitational_number"], Key::N),
    (&["gas"], Key::Gas),
    (&["temperature"], Key::Quantity(Dimension::Temperature)),
    (&["radius"], Key::Quantity(Dimension::Length)),
    (&["mass"], Key::Quantity(Dimension::Mass)),
    (&["density"], Key::Quantity(Dimension::Density)),
    (&["molar_mass"], Key::Quantity(Dimension::MolarMass)),
    (&["vdw_a", "a"], Key::Quantity(Dimension::Attraction)),
    (&["vdw_b", "b"], Key::Quantity(Dimension::Covolume)),
    (&["scheme"], Key::Scheme),
    (&["tol", "tolerance"], Key::Tolerance),
];

impl Key {
    pub fn name(self) -> &'static str {
        KEYS.iter()
            .find(|(_, key)| *key == self)
            .map_or("", |(names, _)| names[0])
    }

    pub fn flag(self) -> String {
        if self == Self::N {
            "-N".into()
        } else {
            format!("--{}", self.name().replace('_', "-"))
        }
    }

    /// Reads a number that has no unit.
    pub fn number(self, text: &str) -> Result<f64, Error> {
        let largest = if self == Self::N { MOST_N } else { 0.0 };
        number::parse(text, largest)
            .map_err(|reason| Error::Input(format!("{}: {reason}", self.name())))
    }
}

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

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct PartialCase {
    model: Option<Model>,
    alpha: Option<f64>,
    beta: Option<f64>,
    n: Option<f64>,
    gas: Option<Gas>,
    molar_mass: Option<f64>,
    a: Option<f64>,
    b: Option<f64>,
    temperature: Option<f64>,
    size: Size,
    scheme: Option<Scheme>,
    tolerance: Option<f64>,
}

impl From<Case> for PartialCase {
    fn from(Case { fluid, n }: Case) -> Self {
        Self {
            model: Some(fluid.model),
            alpha: Some(fluid.alpha),
            beta: Some(fluid.beta),
            n: Some(n),
            ..Self::default()
        }
    }
}

impl PartialCase {
    pub fn set(&mut self, key: Key, text: &str) -> Result<(), Error> {
        match key {
            Key::Model => self.model = Some(text.parse()?),
            Key::Alpha => self.alpha = Some(key.number(text)?),
            Key::Beta => self.beta = Some(Fluid::check_any_beta(key.number(text)?)?),
            Key::N => self.n = Some(Case::new(Fluid::PERFECT, key.number(text)?)?.n),
            Key::Gas => self.gas = Some(Gas::named(text)?),
            Key::Scheme => self.scheme = Some(text.parse()?),
            Key::Tolerance => {
                self.tolerance = Some(
                    Options::default()
                        .with_tolerance(key.number(text)?)?
                        .tolerance,
                )
            }
            Key::Quantity(dimension @ Dimension::Temperature) => {
                self.temperature = Some(dimension.parse(text)?)
            }
            Key::Quantity(dimension @ Dimension::Length) => {
                self.size.radius = Some(dimension.parse(text)?)
            }
            Key::Quantity(dimension @ Dimension::Mass) => {
                self.size.mass = Some(dimension.parse(text)?)
            }
            Key::Quantity(Dimension::Density) => {
                self.size.density = Some(GivenDensity::parse(text)?)
            }
            Key::Quantity(dimension @ Dimension::MolarMass) => {
                self.molar_mass = Some(dimension.parse(text)?)
            }
            Key::Quantity(dimension @ Dimension::Attraction) => {
                self.a = Some(dimension.parse(text)?)
            }
            Key::Quantity(dimension @ Dimension::Covolume) => self.b = Some(dimension.parse(text)?),
        }
        Ok(())
    }

    /// The keys and values that give a scenario back, for a case file or a command line.
    pub fn entries(scenario: &Scenario, options: &Options) -> Vec<(Key, String)> {
        let Case { fluid, n } = scenario.case;
        let mut entries = vec![(Key::Model, fluid.model.name().to_string())];
        let quantity =
            |dimension: Dimension, value| (Key::Quantity(dimension), dimension.write(value));
        if let Some(
            physical @ Physical {
                gas,
                temperature,
                density,
            },
        ) = scenario.physical
        {
            match gas.name {
                Some(name) => entries.push((Key::Gas, name.into())),
                None if !fluid.model.has_parameters() && gas.a == 0.0 && gas.b == 0.0 => {
                    entries.push(quantity(Dimension::MolarMass, gas.molar_mass))
                }
                None => entries.extend([
                    quantity(Dimension::MolarMass, gas.molar_mass),
                    quantity(Dimension::Attraction, gas.a),
                    quantity(Dimension::Covolume, gas.b),
                ]),
            }
            entries.extend([
                quantity(Dimension::Temperature, temperature),
                quantity(Dimension::Density, density),
            ]);
            // The radius is what a person would edit, but only a short one is sure to give this
            // very N.
            let radius = number::rounded(physical.radius(n), 12);
            let is_exact = n > 0.0 && physical.gravitational_number(radius) == n;
            entries.push(if is_exact {
                quantity(Dimension::Length, radius)
            } else {
                (Key::N, number::exact(n))
            });
        } else {
            let numbers = [(Key::Alpha, fluid.alpha), (Key::Beta, fluid.beta)]
                .into_iter()
                .filter(|_| fluid.model.has_parameters());
            entries.extend(
                numbers
                    .chain([(Key::N, n)])
                    .map(|(key, value)| (key, number::exact(value))),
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
        self.gas.is_some()
            || [self.molar_mass, self.a, self.b]
                .iter()
                .any(Option::is_some)
            || self.temperature.is_some()
            || self.size.given() > 0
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
        } else {
            return Ok(());
        };
        Err(Error::Input(clash.into()))
    }

    /// Its own values, and `lower`'s where it has none.
    pub fn resolve_over(&self, lower: &Self, need: Need) -> Result<Scenario, Error> {
        self.check()?;
        let model = self.model.or(lower.model).unwrap_or_default();
        if !self.is_physical() && !lower.is_physical() {
            return Ok(self.numbers_over(lower, model, need)?.into());
        }
        let merged = self.physical_over(lower);
        let physical = merged.physical(model, need)?;
        let implied = |error: Error| Error::Input(format!("for this gas and size, {error}"));
        let fluid = physical.fluid(model)?;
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
        Ok(scenario.with_case(self.numbers_over(&scenario.case.into(), model, need)?))
    }

    fn assumed_n(need: Need) -> Option<f64> {
        match need {
            Need::Case | Need::Row => None,
            Need::Fluid => Some(0.0),
            Need::Anything => Some(Case::PAPER.n),
        }
    }

    fn numbers_over(&self, lower: &Self, model: Model, need: Need) -> Result<Case, Error> {
        let assumed = (need == Need::Anything).then_some(Case::PAPER.fluid);
        let inherit = |usage: Use, lower: Option<f64>, assumed: Option<f64>| match usage {
            Use::Absent => Some(0.0),
            Use::ZeroByDefault => lower.or(Some(0.0)),
            Use::Required => lower.or(assumed),
        };
        let description = model.description();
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
            return Case::new(Fluid::new(model, alpha, beta)?, n);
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
        // Naming a gas discards the constants of the one below.
        let inherited = |constant: Option<f64>| constant.filter(|_| self.gas.is_none());
        Self {
            gas: self.gas.or(lower.gas),
            molar_mass: self.molar_mass.or(inherited(lower.molar_mass)),
            a: self.a.or(inherited(lower.a)),
            b: self.b.or(inherited(lower.b)),
            temperature: self.temperature.or(lower.temperature),
            size,
            ..*self
        }
    }

    fn gas(&self, model: Model) -> Result<Gas, Error> {
        let missing = |what: &str| {
            Err(Error::Input(format!(
                "missing the gas: give its name, or {what}"
            )))
        };
        match (self.gas, self.molar_mass, self.a, self.b) {
            (Some(listed), None, None, None) => Ok(listed),
            (Some(listed), molar_mass, a, b) => {
                // With a b of the user's, the critical point is theirs too, and `a` stays as the
                // handbook lists it.
                let base = if b.is_some() {
                    listed
                } else {
                    listed.under(model)
                };
                Gas::own(
                    molar_mass.unwrap_or(base.molar_mass),
                    a.unwrap_or(base.a),
                    b.unwrap_or(base.b),
                )
            }
            (None, Some(molar_mass), Some(a), Some(b)) => Gas::own(molar_mass, a, b),
            (None, Some(molar_mass), a, b) if !model.has_parameters() => {
                Gas::own(molar_mass, a.unwrap_or(0.0), b.unwrap_or(0.0))
            }
            _ if !model.has_parameters() => missing("its molar mass"),
            _ => missing(
                "all of its molar mass, a and b. The model 'perfect' needs only the molar mass",
            ),
        }
    }

    fn physical(&self, model: Model, need: Need) -> Result<Physical, Error> {
        let gas = self.gas(model)?;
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
