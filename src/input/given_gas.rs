//! From a real gas as it was given to the gas itself, and back.

use super::given::GivenGas;
use super::key::Key;
use crate::error::Error;
use crate::fluid::gas::{CriticalConstants, Gas, USUAL_SPIN_STATES};
use crate::fluid::{Model, ParameterValues, Size, Substance};
use crate::text::number::{brief, rounded};
use crate::text::unit_symbols::{ATOMIC_MASS, AVOGADRO};

fn needs_only_mass(substance: Substance) -> bool {
    !substance.model.has_attraction()
}

impl GivenGas {
    fn has_mass(&self) -> bool {
        self.molar_mass.or(self.particle_mass).is_some()
    }

    /// Whether it has a name or a mass.
    pub fn is_known(&self) -> bool {
        self.listed.is_some() || self.has_mass()
    }

    /// Whether anything but its mass is given.
    pub fn has_constants(&self) -> bool {
        self.listed.is_some()
            || self.has_a_or_b()
            || self.has_critical_point()
            || self.spin_states.is_some()
    }

    fn has_a_or_b(&self) -> bool {
        self.a.or(self.b).is_some()
    }

    fn has_critical_point(&self) -> bool {
        self.critical_temperature
            .or(self.critical_pressure)
            .is_some()
    }

    /// What is given in two ways, if anything is.
    pub fn clash(&self) -> Option<&'static str> {
        if self.molar_mass.is_some() && self.particle_mass.is_some() {
            Some("the molar mass follows from the particle's: give one or the other")
        } else if self.has_a_or_b() && self.has_critical_point() {
            Some(
                "a_vdW and b_vdW follow from the critical temperature and pressure: give one pair or the \
                 other",
            )
        } else {
            None
        }
    }

    /// Its own values, and `lower`'s where it gives nothing in their place.
    pub fn over(&self, lower: &Self) -> Self {
        // Naming a gas discards the constants of the one below.
        let inherited = |constant: Option<f64>, is_replaced: bool| {
            constant.filter(|_| self.listed.is_none() && !is_replaced)
        };
        Self {
            listed: self.listed.or(lower.listed),
            molar_mass: self
                .molar_mass
                .or(inherited(lower.molar_mass, self.has_mass())),
            particle_mass: self
                .particle_mass
                .or(inherited(lower.particle_mass, self.has_mass())),
            a: self.a.or(inherited(lower.a, self.has_critical_point())),
            b: self.b.or(inherited(lower.b, self.has_critical_point())),
            critical_temperature: self
                .critical_temperature
                .or(inherited(lower.critical_temperature, self.has_a_or_b())),
            critical_pressure: self
                .critical_pressure
                .or(inherited(lower.critical_pressure, self.has_a_or_b())),
            spin_states: self.spin_states.or(lower.spin_states),
            counted_mass: self.counted_mass.or(inherited(lower.counted_mass, false)),
        }
    }

    /// What a listed gas brings for the models' own parameters.
    pub fn parameters(&self) -> ParameterValues {
        let listing = self.listed.and_then(|gas| gas.listing());
        listing.map(|gas| gas.parameters()).unwrap_or_default()
    }

    /// `may_be_unknown` says whether its sound speed can stand for it.
    pub fn resolve(&self, substance: Substance, may_be_unknown: bool) -> Result<Gas, Error> {
        let gas = match may_be_unknown && !self.is_known() && substance.model == Model::Perfect {
            true => Gas::UNKNOWN,
            false => self.without_spin(substance)?,
        };
        Gas {
            counted_mass: self.counted_mass,
            ..gas
        }
        .with_spin_states(self.spin_states.unwrap_or(USUAL_SPIN_STATES))
    }

    fn without_spin(&self, substance: Substance) -> Result<Gas, Error> {
        let missing = |what: &str| {
            Err(Error::Input(format!(
                "missing the gas: give its name, or {what}"
            )))
        };
        let own_mass = self
            .molar_mass
            .or(self.particle_mass.map(|mass| mass * AVOGADRO));
        let Some(molar_mass) = own_mass.or(self.listed.map(|listed| listed.molar_mass)) else {
            return missing(what_makes_a_gas(substance));
        };
        if self.has_critical_point() {
            let Some((temperature, pressure)) =
                self.critical_temperature.zip(self.critical_pressure)
            else {
                return Err(Error::Input(
                    "give both the critical temperature and the critical pressure".into(),
                ));
            };
            return Gas::with_critical_point(
                molar_mass,
                CriticalConstants {
                    temperature,
                    pressure,
                },
            );
        }
        match (self.listed, self.a, self.b) {
            (Some(listed), None, None) if own_mass.is_none() => Ok(listed),
            (Some(listed), a, b) => {
                // With a b of the user's, the critical point is theirs too, and `a` stays as the
                // handbook lists it.
                let base = if b.is_some() {
                    listed
                } else {
                    listed.under(substance)
                };
                Gas::own(molar_mass, a.unwrap_or(base.a), b.unwrap_or(base.b))
            }
            (None, Some(a), Some(b)) => Gas::own(molar_mass, a, b),
            (None, a, b) if needs_only_mass(substance) => {
                Gas::own(molar_mass, a.unwrap_or(0.0), b.unwrap_or(0.0))
            }
            _ => missing(what_makes_a_gas(substance)),
        }
    }

    /// The keys and values that give a gas back.
    pub fn entries(gas: &Gas, substance: Substance) -> Vec<(Key, String)> {
        let is_degenerate = substance.model.is_degenerate();
        let particle_mass = rounded(gas.molar_mass / AVOGADRO, 15);
        let mass = match is_degenerate && particle_mass * AVOGADRO == gas.molar_mass {
            true => Key::ParticleMass.with(particle_mass),
            false => Key::MolarMass.with(gas.molar_mass),
        };
        let mut entries = match (gas.name, gas.critical) {
            _ if !gas.is_known => Vec::new(),
            (Some(name), _) => vec![(Key::Gas, name.into())],
            (None, Some(critical)) => vec![
                mass,
                Key::CriticalTemperature.with(critical.temperature),
                Key::CriticalPressure.with(critical.pressure),
            ],
            _ if needs_only_mass(substance) && gas.a == 0.0 && gas.b == 0.0 => vec![mass],
            _ => vec![mass, Key::Attraction.with(gas.a), Key::Covolume.with(gas.b)],
        };
        entries.extend(is_degenerate.then(|| Key::SpinStates.with(gas.spin_states)));
        entries.extend(gas.counted_mass.map(written_count));
        entries
    }
}

/// In u, as it is usually typed, if that reads back exactly.
fn written_count(mass: f64) -> (Key, String) {
    let in_u = format!("{} u", brief(mass / ATOMIC_MASS, 13));
    match Key::CountedMass.value(&in_u) == Ok(mass) {
        true => (Key::CountedMass, in_u),
        false => Key::CountedMass.with(mass),
    }
}

fn what_makes_a_gas(substance: Substance) -> &'static str {
    match substance.model.description().size {
        Size::Degeneracy => "its particle mass, such as m_n for neutrons",
        _ if needs_only_mass(substance) => "its molar mass",
        _ => {
            "all of its molar mass, a_vdW and b_vdW, or its critical temperature and pressure in their place. The \
             model 'perfect' needs only the molar mass, or a sound speed"
        }
    }
}
