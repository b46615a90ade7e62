//! The one table of inputs. Flags, case files, forms, pins, the settings and `batch` all read it. A
//! model's own parameters join it from that model's description.
//!
//! To add an input, write its entry at the end of its group. docs/layout.md has an example.

use super::given::PartialCase;
use crate::error::Error;
use crate::fluid::gas::Gas;
use crate::fluid::{Fluid, ModelParameter, Values};
use crate::schemes::options::Options;
use crate::sphere::case::Case;
use crate::sphere::physical::Scenario;
use crate::text::number;
use crate::text::unit_symbols::AVOGADRO;
use crate::text::units::{Dimension, GivenDensity};

/// What an input describes. It decides where the input is offered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    Substance,
    /// α, β and N.
    Numbers,
    ListedGas,
    /// The temperature and the size, in real units.
    Sphere,
    /// The constants of a gas that is not listed.
    OwnGas,
    /// What the Fermi gas is made of.
    Particle,
    Solver,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Text,
    /// With the greatest value that makes sense, which says whether `1,000` could be a thousand.
    Number(f64),
    Measured(Dimension),
}

#[derive(Clone, Copy)]
pub struct Entry {
    /// Its name in a case file, then its aliases. With `-` for `_`, the name is its flag.
    pub names: &'static [&'static str],
    /// In forms and messages.
    pub label: &'static str,
    /// In the Parameters panel.
    pub symbol: &'static str,
    pub group: Group,
    pub kind: Kind,
    pub help: &'static str,
    store: fn(&mut PartialCase, Typed) -> Result<(), Error>,
    /// Its value in a whole case, if it is a number and the case has it.
    read: fn(&Scenario) -> Option<f64>,
}

/// What was typed for an input.
#[derive(Clone, Copy)]
struct Typed<'a> {
    key: Key,
    text: &'a str,
}

impl Typed<'_> {
    fn value(self) -> Result<f64, Error> {
        self.key.value(self.text)
    }
}

/// Makes the enum and its table from one list, so that neither can lack an entry.
macro_rules! inputs {
    ($($variant:ident: $names:expr, [$label:literal, $symbol:literal], $group:ident, $kind:expr, $help:literal,
        |$case:ident, $typed:ident| $store:expr, $read:expr;)+) => {
        /// One thing that can be given.
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum Key {
            $($variant,)+
            OfModel(&'static ModelParameter),
        }

        const LISTED: &[Key] = &[$(Key::$variant),+];

        impl Key {
            pub fn entry(self) -> Entry {
                match self {
                    $(Self::$variant => Entry {
                        names: &$names,
                        label: $label,
                        symbol: $symbol,
                        group: Group::$group,
                        kind: $kind,
                        help: $help,
                        store: |$case, $typed| {
                            $store;
                            Ok(())
                        },
                        read: $read,
                    },)+
                    Self::OfModel(parameter) => entry_of(parameter),
                }
            }
        }
    };
}

use Kind::{Measured, Number, Text};

// An entry is: its variant, then its names, label and symbol, group, kind and help, where its value
// goes, and how to read it back.
inputs! {
    Model: ["model"], ["model", "model"], Substance, Text,
        "The equation of state",
        |case, typed| case.model = Some(typed.text.parse()?),
        |_| None;

    Alpha: ["alpha", "α"], ["alpha", "α"], Numbers, Number(100.0),
        "The attraction, from 0 up to where T/Tc = 0.05",
        |case, typed| case.alpha = Some(typed.value()?),
        |whole| Some(whole.case.fluid.alpha);
    Beta: ["beta", "β"], ["beta", "β"], Numbers, Number(1000.0),
        "The molecules' size: 0, or 1e-9 to 0.99. For the Fermi gas its degeneracy, up to 1000",
        |case, typed| case.beta = Some(typed.value()?),
        |whole| Some(whole.case.fluid.beta);
    N: ["N", "gravitational_number"], ["N", "N"], Numbers, Number(1000.0),
        "Gm/(aRT), from 0 to 1000",
        |case, typed| case.n = Some(Case::new(Fluid::PERFECT, typed.value()?)?.n),
        |whole| Some(whole.case.n);

    Gas: ["gas"], ["gas", "gas"], ListedGas, Text,
        "A name or a formula, such as helium or SO2",
        |case, typed| case.gas.listed = Some(Gas::named(typed.text)?),
        |_| None;

    Temperature: ["temperature"], ["temperature", "T"], Sphere, Measured(Dimension::Temperature),
        "Such as 4.5K or '20 C'",
        |case, typed| case.temperature = Some(typed.value()?),
        |whole| Some(whole.physical?.temperature);
    Radius: ["radius"], ["radius", "radius"], Sphere, Measured(Dimension::Length),
        "Such as 60km. Give two of radius, mass and density",
        |case, typed| case.size.radius = Some(typed.value()?),
        |whole| Some(whole.physical?.radius(whole.case.n));
    Mass: ["mass"], ["mass", "mass"], Sphere, Measured(Dimension::Mass),
        "Such as 1Msun. Give two of radius, mass and density",
        |case, typed| case.size.mass = Some(typed.value()?),
        |whole| Some(whole.physical?.mass(whole.case.n));
    Density: ["density"], ["density", "mean ρ"], Sphere, Measured(Dimension::Density),
        "The mean density, such as '10 kg/m3'",
        |case, typed| case.size.density = Some(GivenDensity::parse(typed.text)?),
        |whole| Some(whole.physical?.density);

    MolarMass: ["molar_mass"], ["molar mass", "M"], OwnGas, Measured(Dimension::MolarMass),
        "Of your own gas, such as '4.003 g/mol'",
        |case, typed| case.gas.molar_mass = Some(typed.value()?),
        |whole| Some(whole.physical?.gas.molar_mass);
    Attraction: ["vdw_a", "a"], ["a", "a"], OwnGas, Measured(Dimension::Attraction),
        "Of your own gas, such as '0.0346 bar L2/mol2'",
        |case, typed| case.gas.a = Some(typed.value()?),
        |whole| Some(whole.physical?.gas.a);
    Covolume: ["vdw_b", "b"], ["b", "b"], OwnGas, Measured(Dimension::Covolume),
        "Of your own gas, such as '0.0237 L/mol'",
        |case, typed| case.gas.b = Some(typed.value()?),
        |whole| Some(whole.physical?.gas.b);
    CriticalTemperature: ["critical_temperature", "Tc"], ["Tc", "Tc"], OwnGas, Measured(Dimension::CriticalTemperature),
        "Of your own gas, in place of a and b, such as 647.1K",
        |case, typed| case.gas.critical_temperature = Some(typed.value()?),
        |whole| Some(whole.physical?.gas.critical?.temperature);
    CriticalPressure: ["critical_pressure", "pc"], ["pc", "pc"], OwnGas, Measured(Dimension::CriticalPressure),
        "Of your own gas, such as 22.06MPa",
        |case, typed| case.gas.critical_pressure = Some(typed.value()?),
        |whole| Some(whole.physical?.gas.critical?.pressure);

    ParticleMass: ["particle_mass"], ["particle mass", "m"], Particle, Measured(Dimension::ParticleMass),
        "In place of the molar mass, such as 1.0087u or 50keV",
        |case, typed| case.gas.particle_mass = Some(typed.value()?),
        |whole| Some(whole.physical?.gas.molar_mass / AVOGADRO);
    SpinStates: ["spin_states"], ["spin states", "g"], Particle, Number(1000.0),
        "Of the Fermi gas's particles. The default is 2, as for electrons and neutrons",
        |case, typed| case.gas.spin_states = Some(typed.value()?),
        |whole| Some(whole.physical?.gas.spin_states);

    Scheme: ["scheme"], ["scheme", "scheme"], Solver, Text,
        "p-shooting, p-bvp, m1-shooting, m1-bvp or m2 [default: p-shooting]",
        |case, typed| case.scheme = Some(typed.text.parse()?),
        |_| None;
    Tolerance: ["tol", "tolerance"], ["tol", "tol"], Solver, Number(1e-3),
        "The accuracy, from 1e-13 to 1e-3 [default: 1e-10]",
        |case, typed| case.tolerance = Some(Options::default().with_tolerance(typed.value()?)?.tolerance),
        |_| None;
}

fn entry_of(parameter: &'static ModelParameter) -> Entry {
    Entry {
        names: parameter.names,
        label: parameter.names[0],
        symbol: parameter.symbol,
        group: Group::Substance,
        kind: match parameter.values {
            Values::Numbers { most, .. } => Number(most),
            Values::Formulas => Text,
        },
        help: parameter.help,
        store: |case, typed| {
            if let Key::OfModel(parameter) = typed.key {
                case.parameters.set(parameter, parameter.read(typed.text)?);
            }
            Ok(())
        },
        read: |_| None,
    }
}

impl Key {
    /// The models' own parameters follow `model`.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        let others = LISTED.iter().copied().filter(|&key| key != Self::Model);
        [Self::Model]
            .into_iter()
            .chain(Self::of_models())
            .chain(others)
    }

    pub fn of_models() -> impl Iterator<Item = Self> + Clone {
        ModelParameter::all().map(Self::OfModel)
    }

    /// Those of each of these groups in turn.
    pub fn of_groups(groups: &[Group]) -> impl Iterator<Item = Self> + Clone {
        groups
            .iter()
            .flat_map(|&group| Self::all().filter(move |key| key.entry().group == group))
    }

    pub fn name(self) -> &'static str {
        self.entry().names[0]
    }

    pub fn flag(self) -> String {
        if self == Self::N {
            "-N".into()
        } else {
            format!("--{}", self.name().replace('_', "-"))
        }
    }

    /// Reads a number, which is in SI units if it has a unit.
    pub fn value(self, text: &str) -> Result<f64, Error> {
        let Entry { label, kind, .. } = self.entry();
        let largest = match kind {
            Measured(dimension) => return dimension.parse_as(label, text),
            Number(largest) => largest,
            Text => 0.0,
        };
        number::parse(text, largest)
            .map_err(|reason| Error::Input(format!("{}: {reason}", self.name())))
    }

    pub fn dimension(self) -> Option<Dimension> {
        match self.entry().kind {
            Measured(dimension) => Some(dimension),
            _ => None,
        }
    }

    pub fn is_formula(self) -> bool {
        matches!(self, Self::OfModel(parameter) if parameter.values == Values::Formulas)
    }

    /// Its value in a whole case, in SI units if it has a unit.
    pub fn read(self, whole: &Scenario) -> Option<f64> {
        match self {
            Self::OfModel(own) => whole.case.fluid.substance.parameters().get(own)?.number(),
            _ => (self.entry().read)(whole),
        }
    }

    /// Itself, with a value as text that reads back exactly.
    pub fn with(self, value: f64) -> (Self, String) {
        match self.dimension() {
            Some(dimension) => (self, dimension.write(value)),
            None => (self, number::exact(value)),
        }
    }
}

impl PartialCase {
    pub fn set(&mut self, key: Key, text: &str) -> Result<(), Error> {
        (key.entry().store)(self, Typed { key, text })
    }

    pub fn of_entries(
        entries: impl IntoIterator<Item = (Key, impl AsRef<str>)>,
    ) -> Result<Self, Error> {
        let mut case = Self::default();
        for (key, text) in entries {
            case.set(key, text.as_ref())?;
        }
        Ok(case)
    }
}
