//! Real gases, by their van der Waals constants.

use std::f64::consts::PI;

use super::helmholtz::Size;
use super::models::peng_robinson::ACENTRIC;
use super::parameters::Fluid;
use super::substance::{ParameterValue, ParameterValues, Substance};
use crate::error::Error;
use crate::text::choice::pick;
use crate::text::number::brief;
use crate::text::spelling::ordinary_digit;
use crate::text::unit_symbols::AVOGADRO;
use crate::text::units::Dimension;

/// J/(mol K).
pub const MOLAR_GAS_CONSTANT: f64 = 8.314_462_618_153_24;

/// J s, exact in the SI.
const PLANCK: f64 = 6.626_070_15e-34;
/// Those of an electron, a neutron or a neutrino with its antiparticle.
pub const USUAL_SPIN_STATES: f64 = 2.0;

/// In SI units. Without their exponents, the numbers are as handbooks list them: in g/mol, bar L²/mol²
/// and L/mol.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Listed {
    pub name: &'static str,
    pub formula: &'static str,
    molar_mass: f64,
    a: f64,
    b: f64,
    /// Pitzer's ω: the measured vapour pressure at 0.7 Tc is pc/10^(1 + ω).
    pub acentric: f64,
}

impl Listed {
    /// The values that it brings for the models' own parameters.
    pub fn parameters(&self) -> ParameterValues {
        ParameterValues::only(&ACENTRIC, ParameterValue::Number(self.acentric))
    }

    pub fn is_monatomic(&self) -> bool {
        let atoms = self.formula.chars().filter(|letter| !letter.is_lowercase());
        atoms.count() == 1
    }
}

/// `a` and `b` are the CRC Handbook's, but for helium's, which are those that Giordano et al.
/// imply. Molar masses and acentric factors are from the Python package `chemicals` 1.5.2.
#[rustfmt::skip]
pub const LISTED: [Listed; 15] = [
    Listed { name: "helium", formula: "He", molar_mass: 4.002602e-3, a: 0.03457e-1, b: 0.0237e-3, acentric: -0.3836 },
    Listed { name: "neon", formula: "Ne", molar_mass: 20.1797e-3, a: 0.208e-1, b: 0.01672e-3, acentric: -0.0355 },
    Listed { name: "argon", formula: "Ar", molar_mass: 39.948e-3, a: 1.355e-1, b: 0.03201e-3, acentric: -0.00219 },
    Listed { name: "krypton", formula: "Kr", molar_mass: 83.798e-3, a: 2.325e-1, b: 0.0396e-3, acentric: -0.000894 },
    Listed { name: "xenon", formula: "Xe", molar_mass: 131.293e-3, a: 4.192e-1, b: 0.0516e-3, acentric: 0.00363 },
    Listed { name: "hydrogen", formula: "H2", molar_mass: 2.01588e-3, a: 0.2453e-1, b: 0.02651e-3, acentric: -0.219 },
    Listed { name: "nitrogen", formula: "N2", molar_mass: 28.0134e-3, a: 1.37e-1, b: 0.0387e-3, acentric: 0.0372 },
    Listed { name: "oxygen", formula: "O2", molar_mass: 31.9988e-3, a: 1.382e-1, b: 0.03186e-3, acentric: 0.0222 },
    Listed { name: "water", formula: "H2O", molar_mass: 18.01528e-3, a: 5.537e-1, b: 0.03049e-3, acentric: 0.3443 },
    Listed { name: "ammonia", formula: "NH3", molar_mass: 17.03052e-3, a: 4.225e-1, b: 0.03713e-3, acentric: 0.256 },
    Listed { name: "sulfur dioxide", formula: "SO2", molar_mass: 64.0638e-3, a: 6.865e-1, b: 0.05679e-3, acentric: 0.256 },
    Listed { name: "carbon monoxide", formula: "CO", molar_mass: 28.0101e-3, a: 1.472e-1, b: 0.0395e-3, acentric: 0.0497 },
    Listed { name: "carbon dioxide", formula: "CO2", molar_mass: 44.0095e-3, a: 3.658e-1, b: 0.0429e-3, acentric: 0.2239 },
    Listed { name: "methane", formula: "CH4", molar_mass: 16.04246e-3, a: 2.303e-1, b: 0.0431e-3, acentric: 0.01142 },
    Listed { name: "ethane", formula: "C2H6", molar_mass: 30.06904e-3, a: 5.58e-1, b: 0.0651e-3, acentric: 0.0995 },
];

/// Molar constants in SI units. The `a` and `b` of a listed gas, or of one that was given by its
/// critical point, are van der Waals'. Any other's are those of the model in use.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Gas {
    /// `None` for a user's own constants.
    pub name: Option<&'static str>,
    pub molar_mass: f64,
    pub a: f64,
    pub b: f64,
    /// If `a` and `b` were made from it.
    pub critical: Option<CriticalConstants>,
    /// It matters only for a degeneracy.
    pub spin_states: f64,
    /// In kg, for each particle that cm⁻³ counts, if that is not one molecule's own mass.
    pub counted_mass: Option<f64>,
    /// See [`Gas::UNKNOWN`].
    pub is_known: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CriticalConstants {
    pub temperature: f64,
    pub pressure: f64,
}

impl From<Listed> for Gas {
    fn from(listed: Listed) -> Self {
        Self {
            name: Some(listed.name),
            molar_mass: listed.molar_mass,
            a: listed.a,
            b: listed.b,
            is_known: true,
            ..Self::UNKNOWN
        }
    }
}

impl Gas {
    /// A perfect gas of which only the sound speed is known. Its R is 1, so that its temperature stands
    /// for RT. Neither that nor its molar mass is ever shown.
    pub const UNKNOWN: Self = Self {
        name: None,
        molar_mass: MOLAR_GAS_CONSTANT,
        a: 0.0,
        b: 0.0,
        critical: None,
        spin_states: USUAL_SPIN_STATES,
        counted_mass: None,
        is_known: false,
    };

    /// Itself, unless it is [unknown](Self::UNKNOWN).
    pub fn known(self) -> Option<Self> {
        self.is_known.then_some(self)
    }

    /// The mass of a mole of the particles that a number density counts. It is NaN if that is not known.
    pub fn counted(&self) -> f64 {
        let own = self.known().map_or(f64::NAN, |gas| gas.molar_mass);
        self.counted_mass.map_or(own, |mass| mass * AVOGADRO)
    }

    /// By name or formula.
    pub fn named(name: &str) -> Result<Self, Error> {
        let listed = |typed: &str| pick("gas", typed, LISTED, |gas| [gas.name, gas.formula]);
        let respelled = |error| {
            let plain: String = name.chars().map(ordinary_digit).collect();
            listed(&plain.to_lowercase().replace("sulphur", "sulfur")).map_err(|_| error)
        };
        listed(name).or_else(respelled).map(Self::from)
    }

    /// The mass of one particle, as it is usually given: in u, or for a light one in keV.
    pub fn mass_in_words(&self, digits: usize) -> String {
        /// No atom is lighter, but an electron is, and so are the fermions proposed for dark matter.
        const LIGHTEST_IN_U: f64 = 0.5;
        const KEV_PER_U: f64 = 931_494.103_72;
        match 1e3 * self.molar_mass {
            in_u if in_u < LIGHTEST_IN_U => format!("{} keV", brief(in_u * KEV_PER_U, digits)),
            in_u => format!("{} u", brief(in_u, digits)),
        }
    }

    pub fn own(molar_mass: f64, a: f64, b: f64) -> Result<Self, Error> {
        Ok(Self {
            name: None,
            molar_mass: Dimension::MolarMass.check(molar_mass)?,
            a: Dimension::Attraction.check(a)?,
            b: Dimension::Covolume.check(b)?,
            is_known: true,
            ..Self::UNKNOWN
        })
    }

    /// Van der Waals has b = RTc/(8pc), and a = 27bRTc/8.
    pub fn with_critical_point(
        molar_mass: f64,
        critical: CriticalConstants,
    ) -> Result<Self, Error> {
        let thermal_energy =
            MOLAR_GAS_CONSTANT * Dimension::CriticalTemperature.check(critical.temperature)?;
        let b = thermal_energy / (8.0 * Dimension::CriticalPressure.check(critical.pressure)?);
        Ok(Self {
            critical: Some(critical),
            ..Self::own(molar_mass, 27.0 / 8.0 * b * thermal_energy, b)?
        })
    }

    pub fn with_spin_states(self, spin_states: f64) -> Result<Self, Error> {
        /// Far more than any particle has.
        const MOST: f64 = 1000.0;
        if spin_states.fract() != 0.0 || !(1.0..=MOST).contains(&spin_states) {
            return Err(Error::out_of_range(
                "spin_states",
                spin_states,
                format!("a whole number from 1 to {MOST}"),
            ));
        }
        Ok(Self {
            spin_states,
            ..self
        })
    }

    /// Whether every model takes the a and b that keep its critical point.
    pub fn has_critical_point(&self) -> bool {
        self.name.is_some() || self.critical.is_some()
    }

    pub fn listing(&self) -> Option<Listed> {
        LISTED
            .into_iter()
            .find(|listed| Some(listed.name) == self.name)
    }

    /// The gas with the `a` and `b` that this model needs.
    pub fn under(&self, substance: Substance) -> Self {
        let critical =
            CriticalNumbers::of(substance).zip(CriticalNumbers::of(Substance::VAN_DER_WAALS));
        let Some((own, van_der_waals)) = critical.filter(|_| self.has_critical_point()) else {
            return *self;
        };
        let size_factor = own.pressure / van_der_waals.pressure;
        let attraction_factor = size_factor * (own.attraction / van_der_waals.attraction);
        Self {
            name: None,
            a: self.a * attraction_factor,
            b: self.b * size_factor,
            critical: None,
            ..*self
        }
    }

    /// In kelvin, if it has one under this model.
    pub fn critical_temperature(&self, substance: Substance) -> Option<f64> {
        let Self { a, b, .. } = self.under(substance);
        let critical = CriticalNumbers::of(substance).filter(|_| a > 0.0 && b > 0.0)?;
        Some(a / (b * MOLAR_GAS_CONSTANT * critical.attraction))
    }

    pub fn title(&self) -> &'static str {
        self.name.unwrap_or("own gas")
    }

    /// R, in J/(kg K).
    pub fn specific_constant(&self) -> f64 {
        MOLAR_GAS_CONSTANT / self.molar_mass
    }

    /// A = a/M².
    pub fn attraction(&self) -> f64 {
        self.a / self.molar_mass.powi(2)
    }

    /// β over the mean density, in m³/kg.
    pub fn size(&self, size: Size, temperature: f64) -> f64 {
        match size {
            Size::Covolume => self.b / self.molar_mass,
            Size::Degeneracy => {
                let mass = self.molar_mass / AVOGADRO;
                let wavelength =
                    PLANCK / (mass * (2.0 * PI * self.specific_constant() * temperature).sqrt());
                wavelength.powi(3) / (self.spin_states * mass)
            }
        }
    }
}

/// A model's critical point in pure numbers.
struct CriticalNumbers {
    /// a/(bRTc).
    attraction: f64,
    /// b·pc/(RTc).
    pressure: f64,
}

impl CriticalNumbers {
    fn of(substance: Substance) -> Option<Self> {
        // With β = 1 the unit of pressure is RT/b.
        let fluid = Fluid::at_critical_temperature(substance, 1.0)?;
        Some(Self {
            attraction: fluid.alpha,
            pressure: fluid.phases().critical?.p,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_constants_give_the_measured_critical_temperatures() {
        // From the Python package `chemicals` 1.5.2, in the order of the list.
        let measured = [
            5.1953, 44.4, 150.687, 209.48, 289.733, 33.145, 126.192, 154.581, 647.096, 405.56,
            430.64, 132.86, 304.1282, 190.564, 305.322,
        ];
        for (gas, expected) in LISTED.map(Gas::from).into_iter().zip(measured) {
            let temperature = 8.0 * gas.a / (27.0 * MOLAR_GAS_CONSTANT * gas.b);
            assert!(
                (temperature / expected - 1.0).abs() < 0.006,
                "{}",
                gas.title()
            );
        }
    }

    #[test]
    fn a_gas_answers_to_its_name_and_formula() {
        for name in ["SO2", "sulphur-dioxide", "Sulfur Dioxide", "so₂"] {
            assert_eq!(Gas::named(name).unwrap().name, Some("sulfur dioxide"));
        }
        assert_eq!(Gas::named("CH₄").unwrap().name, Some("methane"));
        assert_eq!(Gas::named("C₂H₆").unwrap().name, Some("ethane"));
        assert!(
            Gas::named("radon")
                .unwrap_err()
                .to_string()
                .starts_with("unknown gas 'radon': choose from helium, neon")
        );
    }
}
