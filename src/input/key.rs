//! The names of what can be given, in files, flags and forms alike.

use crate::error::Error;
use crate::sphere::case::MOST_N;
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
    (&["acentric", "ω"], Key::Acentric),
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
