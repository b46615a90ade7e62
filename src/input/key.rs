//! The names of what can be given, in files, flags and forms alike.

use crate::error::Error;
use crate::text::number;
use crate::text::units::Dimension;

/// One thing that can be given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    Model,
    Acentric,
    Helmholtz,
    Alpha,
    Beta,
    N,
    Gas,
    Quantity(Dimension),
    SpinStates,
    Scheme,
    Tolerance,
}

/// Each key's name in a case file, then its aliases.
pub const KEYS: &[(&[&str], Key)] = &[
    (&["model"], Key::Model),
    (
        &["acentric", "ω", "omega", "acentric_factor"],
        Key::Acentric,
    ),
    (&["helmholtz"], Key::Helmholtz),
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
    (
        &["critical_temperature", "Tc"],
        Key::Quantity(Dimension::CriticalTemperature),
    ),
    (
        &["critical_pressure", "pc"],
        Key::Quantity(Dimension::CriticalPressure),
    ),
    (&["particle_mass"], Key::Quantity(Dimension::ParticleMass)),
    (&["spin_states"], Key::SpinStates),
    (&["scheme"], Key::Scheme),
    (&["tol", "tolerance"], Key::Tolerance),
];

impl Key {
    /// Its name, then its aliases.
    pub fn spellings(self) -> &'static [&'static str] {
        KEYS.iter()
            .find(|(_, key)| *key == self)
            .map_or(&[""], |(names, _)| names)
    }

    pub fn name(self) -> &'static str {
        self.spellings()[0]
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
        // `1,000` could mean a thousand only for these.
        let largest = match self {
            Self::N | Self::Beta | Self::SpinStates => 1000.0,
            _ => 0.0,
        };
        number::parse(text, largest)
            .map_err(|reason| Error::Input(format!("{}: {reason}", self.name())))
    }
}
