//! The one table of inputs. Flags, case files, forms, pins, the settings and `batch` all read it. A
//! model's own parameters join it from that model's description.
//!
//! To add an input, write its entry at the end of its group. docs/layout.md has an example.

use super::given::{Amount, GivenShape, GivenTemperature, PartialCase};
use crate::error::Error;
use crate::fluid::gas::Gas;
use crate::fluid::{ModelParameter, Values};
use crate::schemes::options::Options;
use crate::stated::scenario::Scenario;
use crate::stated::size::Heat;
use crate::text::number;
use crate::text::spelling::to_ascii;
use crate::text::unit_symbols::AVOGADRO;
use crate::text::units::shown::{self, ShownUnit, ShownUnits};
use crate::text::units::{Dimension, GivenDensity, GivenEnergy, GivenPressure, GivenWallDensity};

/// What an input describes. It decides where the input is offered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    Substance,
    /// α, β and N.
    Numbers,
    ListedGas,
    /// The temperature and the size, in real units.
    Sphere,
    /// Other ways to give the size, as an observer knows it.
    Observed,
    /// What an astronomer knows in place of the gas and its temperature. Catalogues had columns of
    /// these names before they were inputs, so `batch` reads them only where a row needs them.
    Indirect,
    /// The constants of a gas that is not listed.
    OwnGas,
    /// What the Fermi gas is made of.
    Particle,
    /// A fixed mass that pulls on the fluid. Its mass and radius are real or pure, as the case is.
    Background,
    /// What decides which equilibria are stable.
    Surroundings,
    /// The energy, which takes the place of the temperature. A table's column of that name is
    /// somebody's result, so `batch` does not take it.
    Insulation,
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

    fn amount(self, dimension: Dimension) -> Result<Amount, Error> {
        Amount::parse(self.key.entry().label, dimension, self.text)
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
        "The molecules' attraction, from 0 up to where T/Tc = 0.05",
        |case, typed| case.alpha = Some(typed.value()?),
        |whole| Some(whole.case.fluid.alpha);
    Beta: ["beta", "β"], ["beta", "β"], Numbers, Number(1000.0),
        "The molecules' size, up to 0.99, or the Fermi gas's degeneracy",
        |case, typed| case.beta = Some(typed.value()?),
        |whole| Some(whole.case.fluid.beta);
    N: ["N", "gravitational_number"], ["N", "N"], Numbers, Number(1000.0),
        "Gravity over heat, Gm/(aRT): 0 to 1000, or 1e7 for the Fermi gas",
        |case, typed| case.n = Some(typed.value()? + 0.0),
        |whole| Some(whole.case.n);
    Mu: ["mu", "μ"], ["mu", "μ"], Numbers, Number(f64::INFINITY),
        "For the Fermi gas, in place of beta: 6 N^1.5/(sqrt(pi) beta), which heating does not change",
        |case, typed| case.mu = Some(typed.value()?),
        |whole| whole.case.mu();

    Gas: ["gas"], ["gas", "gas"], ListedGas, Text,
        "A name or a formula, such as helium or SO2",
        |case, typed| case.gas.listed = Some(Gas::named(typed.text)?),
        |_| None;

    Temperature: ["temperature"], ["temperature", "T"], Sphere, Measured(Dimension::Temperature),
        "Such as 4.5K, '20 C' or '0.9 Tc'",
        |case, typed| case.heat.temperature = Some(GivenTemperature::parse(typed.text)?),
        |whole| whole.physical?.known_temperature();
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

    CentralDensity: ["central_density"], ["central density", "ρ(0)"], Observed, Measured(Dimension::Density),
        "Such as '2e5 cm-3'. Give it with one of radius, mass, wall pressure, contrast and Emden radius",
        |case, typed| case.size.central_density = Some(GivenDensity::parse_as("central density", typed.text)?),
        |whole| whole.statement?.size.central_density?.in_si(whole.physical?.gas.counted()).ok();
    WallPressure: ["wall_pressure"], ["wall pressure", "wall P"], Observed, Measured(Dimension::Pressure),
        "Such as 3e-12Pa or '2e5 K/cm3'. Without a central density, the mass finds its own radius under it",
        |case, typed| case.size.wall_pressure = Some(GivenPressure::parse(typed.text)?),
        |whole| Some(whole.wall_pressure.or_else(|| whole.statement?.size.wall_pressure)?.number());
    Contrast: ["contrast"], ["contrast", "contrast"], Observed, Number(f64::INFINITY),
        "The central density over that at the wall. For the perfect gas it can stand for N",
        |case, typed| case.size.contrast = Some(typed.value()?),
        |whole| whole.statement?.size.contrast;
    EmdenRadius: ["emden_radius", "xi_max"], ["Emden radius", "ξ_max"], Observed, Number(f64::INFINITY),
        "The xi_max of a Bonnor-Ebert sphere, which can stand for N",
        |case, typed| case.size.emden_radius = Some(typed.value()?),
        |whole| whole.statement?.size.emden_radius;

    SoundSpeed: ["sound_speed", "dispersion"], ["sound speed", "c"], Indirect, Measured(Dimension::Speed),
        "Such as 0.19km/s. It stands for the temperature, and alone for the gas too",
        |case, typed| case.heat.sound_speed = Some(typed.value()?),
        |whole| match whole.statement.map(|own| own.heat) {
            Some(Heat::SoundSpeed(typed)) => Some(typed),
            _ => Some(whole.physical?.sound_speed()),
        };
    WallDensity: ["wall_density"], ["wall density", "wall ρ"], Indirect, Measured(Dimension::Density),
        "Such as '6e6 Msun/kpc3'. Each equilibrium then finds its own temperature. For a case in pure numbers it is a share of the mean density",
        |case, typed| case.size.wall_density = Some(GivenWallDensity::parse(typed.text)?),
        |whole| match (whole.statement.and_then(|own| own.size.wall_density), whole.physical) {
            (Some(GivenWallDensity::Real(typed)), Some(real)) => typed.in_si(real.gas.counted()).ok(),
            (_, real) => Some(whole.wall_density? * real.map_or(1.0, |real| real.density)),
        };
    CountedMass: ["counted_mass"], ["counted mass", "counted m"], Indirect, Measured(Dimension::ParticleMass),
        "The mass for each particle that cm-3 and cm-2 count, such as 2.8u for each molecule of H2 [default: the gas's own]",
        |case, typed| case.gas.counted_mass = Some(typed.value()?),
        |whole| Some(whole.physical?.gas.counted() / AVOGADRO).filter(|mass| mass.is_finite());

    MolarMass: ["molar_mass"], ["molar mass", "M"], OwnGas, Measured(Dimension::MolarMass),
        "Of your own gas, such as '4.003 g/mol'",
        |case, typed| case.gas.molar_mass = Some(typed.value()?),
        |whole| Some(whole.physical?.gas.known()?.molar_mass);
    Attraction: ["vdw_a", "a"], ["a_vdW", "a_vdW"], OwnGas, Measured(Dimension::Attraction),
        "Van der Waals' attraction of your own gas, such as '0.0346 bar L2/mol2'",
        |case, typed| case.gas.a = Some(typed.value()?),
        |whole| Some(whole.physical?.gas.a);
    Covolume: ["vdw_b", "b"], ["b_vdW", "b_vdW"], OwnGas, Measured(Dimension::Covolume),
        "Van der Waals' covolume of your own gas, such as '0.0237 L/mol'",
        |case, typed| case.gas.b = Some(typed.value()?),
        |whole| Some(whole.physical?.gas.b);
    CriticalTemperature: ["critical_temperature", "Tc"], ["Tc", "Tc"], OwnGas, Measured(Dimension::CriticalTemperature),
        "The critical temperature of your own gas, such as 647.1K. With pc, it stands for a_vdW and b_vdW",
        |case, typed| case.gas.critical_temperature = Some(typed.value()?),
        |whole| Some(whole.physical?.gas.critical?.temperature);
    CriticalPressure: ["critical_pressure", "pc"], ["pc", "pc"], OwnGas, Measured(Dimension::CriticalPressure),
        "The critical pressure of your own gas, such as 22.06MPa",
        |case, typed| case.gas.critical_pressure = Some(typed.value()?),
        |whole| Some(whole.physical?.gas.critical?.pressure);

    ParticleMass: ["particle_mass"], ["particle mass", "m"], Particle, Measured(Dimension::ParticleMass),
        "In place of the molar mass, such as 1.0087u or 50keV",
        |case, typed| case.gas.particle_mass = Some(typed.value()?),
        |whole| Some(whole.physical?.gas.known()?.molar_mass / AVOGADRO);
    SpinStates: ["spin_states"], ["spin states", "g"], Particle, Number(1000.0),
        "Of the Fermi gas's particles. The default is 2, as for electrons and neutrons",
        |case, typed| case.gas.spin_states = Some(typed.value()?),
        |whole| Some(whole.physical?.gas.spin_states);

    Background: ["background"], ["background", "background"], Background, Text,
        "A fixed mass around the centre: plummer, hernquist, nfw, none, or the file of a table with a radius and a circular_speed or an enclosed_mass",
        |case, typed| case.background.shape = Some(GivenShape::parse(typed.text)?),
        |_| None;
    BackgroundMass: ["background_mass"], ["background mass", "its mass"], Background, Measured(Dimension::Mass),
        "Such as 6e10Msun. For a case in pure numbers it is over the fluid's mass. For nfw it is 4 pi rho_s r_s^3",
        |case, typed| case.background.mass = Some(typed.amount(Dimension::Mass)?),
        |whole| Some(whole.background.map(|real| real.0).or(whole.case.background)?.mass);
    BackgroundRadius: ["background_radius"], ["background radius", "its radius"], Background, Measured(Dimension::Length),
        "Such as 3kpc. For a case in pure numbers it is over the wall's radius",
        |case, typed| case.background.radius = Some(typed.amount(Dimension::Length)?),
        |whole| Some(whole.background.map(|real| real.0).or(whole.case.background)?.radius);

    Fixed: ["fixed"], ["held fixed", "fixed"], Surroundings, Text,
        "What is held fixed, which decides what is stable: temperature, energy or pressure [default: pressure for a sphere that is stated by its contrast, Emden radius or wall pressure, and otherwise temperature]",
        |case, typed| case.fixed = Some(typed.text.parse()?),
        |_| None;

    Energy: ["energy"], ["energy", "E"], Insulation, Text,
        "Insulate the sphere with this energy over Gm^2/a, and find its equilibria at any temperature. With a real gas also such as 1e25J",
        |case, typed| case.energy = Some(GivenEnergy::parse(typed.text)?),
        |_| None;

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

    /// Those that a row of `batch` can have.
    pub fn of_rows() -> impl Iterator<Item = Self> + Clone {
        Self::all().filter(|key| key.entry().group != Group::Insulation)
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

    /// By its name or an alias, spelt exactly.
    #[cfg(feature = "python")]
    pub fn called(name: &str) -> Option<Self> {
        Self::all().find(|key| key.entry().names.contains(&name))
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

    /// That whose unit, as it is typed here, is then used for the answers. A seed of a few metres must
    /// not put a planet's radius in metres.
    pub fn dimension_to_note(self) -> Option<Dimension> {
        self.dimension()
            .filter(|_| self.entry().group != Group::Background)
    }

    /// Whether it is a temperature, a sound speed or a size, which a case in pure numbers cannot have.
    pub fn needs_real_units(self) -> bool {
        self.entry().group == Group::Sphere || self == Self::SoundSpeed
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

    /// The unit that its value is shown in, if it has one to choose.
    pub fn unit_among(self, units: ShownUnits) -> Option<ShownUnit> {
        Some(units.of(shown::Measured::of_input(self.dimension()?)?))
    }

    /// Itself with its value in a whole case. The text reads back exactly, and is in the unit that
    /// was typed if that allows it.
    pub fn written(self, value: f64, whole: &Scenario) -> (Self, String) {
        let Some(physical) = whole.physical else {
            return (self, number::exact(value));
        };
        let counted = physical.gas.counted();
        let in_typed_unit = self.unit_among(whole.typed).map(|unit| {
            format!(
                "{} {}",
                number::brief(unit.count(value, counted), 13),
                to_ascii(unit.symbol)
            )
        });
        let exact = in_typed_unit.filter(|text| self.value_for(text, counted) == Ok(value));
        exact.map_or(self.with(value), |text| (self, text))
    }

    /// As `value`, for a gas whose density may be given in moles or particles.
    pub fn value_for(self, text: &str, counted: f64) -> Result<f64, Error> {
        match self.dimension() {
            Some(Dimension::Density) => {
                GivenDensity::parse_as(self.entry().label, text)?.in_si(counted)
            }
            Some(dimension) if self.entry().group == Group::Background => {
                Ok(Typed { key: self, text }.amount(dimension)?.number())
            }
            _ => self.value(text),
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
        self.set_value(key, text)?;
        key.dimension_to_note()
            .into_iter()
            .for_each(|dimension| self.typed.note(dimension, text));
        Ok(())
    }

    /// Without a note of the unit that was typed, which only answers for people need.
    pub fn set_value(&mut self, key: Key, text: &str) -> Result<(), Error> {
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
