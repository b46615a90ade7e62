//! The dashboard's saved state, which `--resume` brings back.

use std::collections::BTreeMap;
use std::io;
use std::num::NonZeroUsize;

use serde::{Deserialize, Serialize};

use super::stored_substance::StoredSubstance;
use crate::error::Error;
use crate::fluid::Fluid;
use crate::fluid::gas::{CriticalConstants, Gas, USUAL_SPIN_STATES};
use crate::input::document::FORMAT_VERSION;
use crate::input::key::Group;
use crate::input::partial_case::PartialCase;
use crate::input::sphere::Sphere;
use crate::schemes::options::Options;
use crate::sphere::case::Case;
use crate::stated::physical::Physical;
use crate::stated::scenario::{Pinned, Scenario};
use crate::stated::units::UnitSystem;
use crate::text::units::Dimension;

#[derive(Clone, Debug, PartialEq)]
pub struct Session {
    pub scenario: Scenario,
    pub options: Options,
    /// The names of the view, of what its chart shows and of its x axis. An unknown one means the default.
    pub view: String,
    pub quantity: String,
    pub against: String,
    pub units: UnitSystem,
    pub pins: Vec<Pinned>,
    /// The file of a table of measurements under `data`, and its settings under their names.
    pub table: BTreeMap<String, String>,
}

#[derive(Serialize, Deserialize)]
struct Stored {
    format_version: u32,
    view: String,
    #[serde(default)]
    quantity: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    against: String,
    #[serde(default)]
    fixed: String,
    #[serde(default)]
    si: bool,
    /// Real units, but the user's own.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    own_units: bool,
    scheme: String,
    tol: f64,
    case: StoredCase,
    #[serde(default)]
    pins: Vec<StoredPin>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    table: BTreeMap<String, String>,
}

#[derive(Serialize, Deserialize)]
struct StoredPin {
    /// Counted from 1.
    equilibrium: Option<NonZeroUsize>,
    #[serde(flatten)]
    case: StoredCase,
}

impl From<&Pinned> for StoredPin {
    fn from(pin: &Pinned) -> Self {
        Self {
            equilibrium: pin
                .equilibrium
                .and_then(|index| NonZeroUsize::new(index + 1)),
            case: (&pin.scenario).into(),
        }
    }
}

impl StoredPin {
    fn restore(&self) -> Result<Pinned, Error> {
        Ok(Pinned {
            scenario: self.case.restore()?,
            equilibrium: self.equilibrium.map(|number| number.get() - 1),
        })
    }
}

#[derive(Serialize, Deserialize)]
struct StoredCase {
    #[serde(flatten)]
    substance: StoredSubstance,
    alpha: f64,
    beta: f64,
    #[serde(rename = "N")]
    n: f64,
    physical: Option<StoredPhysical>,
    /// Those that were typed.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    units: String,
    /// The inputs as they were typed, unless α, β and N say it all.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    stated: BTreeMap<String, String>,
}

/// In SI units.
#[derive(Serialize, Deserialize)]
struct StoredPhysical {
    gas: Option<String>,
    molar_mass: f64,
    a: f64,
    b: f64,
    critical_temperature: Option<f64>,
    critical_pressure: Option<f64>,
    spin_states: Option<f64>,
    counted_mass: Option<f64>,
    /// Only its sound speed is known, and `temperature` is the square of that.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    unknown_gas: bool,
    temperature: f64,
    density: f64,
}

impl From<&Scenario> for StoredCase {
    fn from(scenario: &Scenario) -> Self {
        let Scenario { case, physical, .. } = scenario;
        let mut stated = PartialCase::entries(scenario, &Options::default());
        let says_more =
            scenario.statement.is_some() || !scenario.is_one_case() || case.background.is_some();
        stated.retain(|(key, _)| {
            says_more && !matches!(key.entry().group, Group::Surroundings | Group::Solver)
        });
        let physical = physical.map(
            |Physical {
                 gas,
                 temperature,
                 density,
             }| StoredPhysical {
                gas: gas.name.map(String::from),
                molar_mass: gas.molar_mass,
                a: gas.a,
                b: gas.b,
                critical_temperature: gas.critical.map(|critical| critical.temperature),
                critical_pressure: gas.critical.map(|critical| critical.pressure),
                spin_states: Some(gas.spin_states).filter(|&own| own != USUAL_SPIN_STATES),
                counted_mass: gas.counted_mass,
                unknown_gas: !gas.is_known,
                temperature,
                density,
            },
        );
        Self {
            substance: case.fluid.substance.into(),
            alpha: case.fluid.alpha,
            beta: case.fluid.beta,
            n: case.n,
            physical,
            units: scenario.typed.to_string(),
            stated: stated
                .into_iter()
                .map(|(key, text)| (key.name().into(), text))
                .collect(),
        }
    }
}

impl StoredCase {
    fn restore(&self) -> Result<Scenario, Error> {
        let physical = |stored: &StoredPhysical| {
            let name = stored
                .gas
                .as_deref()
                .and_then(|name| Gas::named(name).ok()?.name);
            let gas = match stored.critical_temperature.zip(stored.critical_pressure) {
                Some((temperature, pressure)) => Gas::with_critical_point(
                    stored.molar_mass,
                    CriticalConstants {
                        temperature,
                        pressure,
                    },
                )?,
                None => Gas {
                    name,
                    ..Gas::own(stored.molar_mass, stored.a, stored.b)?
                },
            };
            let counted_mass = stored
                .counted_mass
                .map(|mass| Dimension::ParticleMass.check(mass));
            let gas = Gas {
                counted_mass: counted_mass.transpose()?,
                ..if stored.unknown_gas {
                    Gas::UNKNOWN
                } else {
                    gas
                }
            };
            Ok::<_, Error>(Physical {
                gas: gas.with_spin_states(stored.spin_states.unwrap_or(USUAL_SPIN_STATES))?,
                temperature: Dimension::Temperature.check(stored.temperature)?,
                density: Dimension::Density.check(stored.density)?,
            })
        };
        let typed = self.units.parse()?;
        if !self.stated.is_empty() {
            let inputs = self
                .stated
                .iter()
                .map(|(name, text)| (name.as_str(), text.as_str()));
            return Ok(Scenario {
                typed,
                ..Sphere::new(inputs)?.0
            });
        }
        let substance = self.substance.restore()?;
        let case = Case::new(Fluid::of(substance, self.alpha, self.beta)?, self.n)?;
        let scenario = Scenario {
            physical: self.physical.as_ref().map(physical).transpose()?,
            typed,
            ..case.into()
        };
        Ok(with_its_own_critical_point(scenario))
    }
}

/// Release 0.1 gave a listed gas van der Waals' a and b under every model. The temperature, density
/// and N are what the user chose, so α and β follow from them anew. If those are out of range, the
/// gas becomes the user's own.
fn with_its_own_critical_point(saved: Scenario) -> Scenario {
    let Some(physical) = saved
        .physical
        .filter(|physical| !physical.gives(&saved.case.fluid))
    else {
        return saved;
    };
    match physical.fluid(saved.case.fluid.substance) {
        Ok(fluid) => Scenario {
            case: Case {
                fluid,
                ..saved.case
            },
            ..saved
        },
        Err(_) => Scenario {
            physical: Some(Physical {
                gas: Gas {
                    name: None,
                    ..physical.gas
                },
                ..physical
            }),
            ..saved
        },
    }
}

impl Session {
    pub fn new(scenario: Scenario, options: Options) -> Self {
        Self {
            scenario,
            options,
            view: String::new(),
            quantity: String::new(),
            against: String::new(),
            units: scenario
                .physical
                .map_or(UnitSystem::Pure, |_| UnitSystem::Own),
            pins: Vec::new(),
            table: BTreeMap::new(),
        }
    }

    pub fn parse(text: &str) -> Result<Self, Error> {
        let stored: Stored =
            toml::from_str(text).map_err(|error| Error::Input(error.message().into()))?;
        if stored.format_version != FORMAT_VERSION {
            return Err(Error::Input(format!(
                "it has format version {}",
                stored.format_version
            )));
        }
        let scenario = stored.case.restore()?;
        Ok(Self {
            scenario: (stored.fixed.parse()).map_or(scenario, |held| scenario.holding(held)),
            options: Options::default()
                .with_scheme(stored.scheme.parse()?)
                .with_tolerance(stored.tol)?,
            view: stored.view,
            quantity: stored.quantity,
            against: stored.against,
            table: stored.table,
            units: match (stored.si, stored.own_units) {
                (true, _) => UnitSystem::Si,
                (_, true) => UnitSystem::Own,
                _ => UnitSystem::Pure,
            },
            pins: stored
                .pins
                .iter()
                .map(StoredPin::restore)
                .collect::<Result<_, _>>()?,
        })
    }

    pub fn to_toml(&self) -> io::Result<String> {
        let stored = Stored {
            format_version: FORMAT_VERSION,
            view: self.view.clone(),
            quantity: self.quantity.clone(),
            against: self.against.clone(),
            table: self.table.clone(),
            fixed: self.scenario.held().name().into(),
            si: self.units == UnitSystem::Si,
            own_units: self.units == UnitSystem::Own,
            scheme: self.options.scheme.name().into(),
            tol: self.options.tolerance,
            case: (&self.scenario).into(),
            pins: self.pins.iter().map(StoredPin::from).collect(),
        };
        toml::to_string(&stored).map_err(io::Error::other)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn format_version_1_opens_whole_and_is_what_is_written() {
        let text = include_str!("../../tests/formats/session-1.toml");
        let session = Session::parse(text).unwrap();
        assert_eq!(
            (
                session.scenario.case.n,
                session.view.as_str(),
                session.pins.len()
            ),
            (0.7, "curves", 1)
        );
        assert_eq!(
            (session.quantity.as_str(), session.options.tolerance),
            ("xi_wall", 1e-8)
        );
        assert_eq!(
            session.pins[0].scenario.physical.unwrap().gas,
            Gas::named("helium").unwrap()
        );
        assert_eq!(
            Session::parse(&session.to_toml().unwrap()).unwrap(),
            session
        );
    }

    #[test]
    fn the_keys_of_later_releases_open_whole_and_are_written_as_they_were() {
        for text in [
            include_str!("../../tests/formats/second-release/session-real.toml"),
            include_str!("../../tests/formats/second-release/session-formula.toml"),
            include_str!("../../tests/formats/second-release/session-fermi.toml"),
            include_str!("../../tests/formats/third-release/session-shape.toml"),
            include_str!("../../tests/formats/third-release/session-pressure.toml"),
        ] {
            assert_eq!(Session::parse(text).unwrap().to_toml().unwrap(), text);
        }
    }

    #[test]
    fn hard_sphere_argon_from_format_version_1_gets_its_critical_point() {
        let scenario = Session::parse(include_str!(
            "../../tests/formats/session-1-hard-spheres.toml"
        ))
        .unwrap()
        .scenario;
        let physical = scenario.physical.unwrap();
        assert_eq!(
            [physical.temperature, physical.density, scenario.case.n],
            [120.0, 100.0, 0.5]
        );
        let critical_temperature = 120.0
            * scenario
                .case
                .fluid
                .phases()
                .critical
                .unwrap()
                .temperature_ratio;
        assert!((critical_temperature - 150.85).abs() < 0.01);
    }
}
