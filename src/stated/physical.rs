//! A real gas at a temperature and a mean density, which give a case its units.

use std::f64::consts::PI;

use crate::error::Error;
use crate::fluid::gas::Gas;
use crate::fluid::{COLDEST, Fluid, Substance};
use crate::sphere::background::Background;
use crate::sphere::case::{Case, Factors};
use crate::text::bound::Bound;
use crate::text::number::brief;
use crate::text::units::Dimension;
use crate::text::units::shown::Measured;

/// m³/(kg s²), CODATA 2018.
pub const GRAVITATIONAL_CONSTANT: f64 = 6.674_30e-11;
pub const UNIT_SPHERE: f64 = 4.0 * PI / 3.0;

/// The radius of this mass at this mean density.
pub fn radius_of(mass: f64, density: f64) -> f64 {
    (mass / (UNIT_SPHERE * density)).cbrt()
}

/// A background with its mass in kg and its radius in m.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RealBackground(pub Background);

impl RealBackground {
    /// That of a real sphere with this N.
    pub fn of(pure: Background, physical: &Physical, n: f64) -> Self {
        Self(pure.for_sphere(physical.mass(n).recip(), physical.radius(n).recip()))
    }

    /// In the pure numbers of a real sphere with this N.
    pub fn around(&self, physical: &Physical, n: f64) -> Background {
        self.0.for_sphere(physical.mass(n), physical.radius(n))
    }
}

/// What turns the numbers of a case into SI units. With N it fixes the radius and the mass.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Physical {
    pub gas: Gas,
    pub temperature: f64,
    /// The mean density.
    pub density: f64,
}

impl Physical {
    pub fn changed(&self, factors: Factors) -> Self {
        Self {
            gas: self.gas,
            temperature: self.temperature * factors.temperature,
            density: self.density / factors.volume,
        }
    }

    /// RT, the unit of φ.
    pub fn thermal_energy(&self) -> f64 {
        self.gas.specific_constant() * self.temperature
    }

    /// √(RT), which for stars is the dispersion of their velocities along one axis.
    pub fn sound_speed(&self) -> f64 {
        self.thermal_energy().sqrt()
    }

    /// In kelvin, unless only the sound speed is known.
    pub fn known_temperature(&self) -> Option<f64> {
        self.gas.known().and(Some(self.temperature))
    }

    /// What says how hot it is: its name, what that measures, and its value.
    pub fn heat(&self) -> (&'static str, Measured, f64) {
        match self.known_temperature() {
            Some(temperature) => ("temperature", Measured::Temperature, temperature),
            None => ("sound speed", Measured::Speed, self.sound_speed()),
        }
    }

    /// ρ̄RT, the unit of p.
    pub fn pressure(&self) -> f64 {
        self.density * self.thermal_energy()
    }

    pub fn beta(&self, substance: Substance) -> f64 {
        let size = substance.model.description().size;
        self.gas.under(substance).size(size, self.temperature) * self.density
    }

    /// A refusal speaks of the density, at this N.
    pub fn checked_beta(&self, substance: Substance) -> Result<f64, Error> {
        let description = substance.model.description();
        let beta = self.beta(substance);
        if !substance.model.has_parameters() || description.check_beta(beta).is_ok() {
            return Ok(beta);
        }
        let (least_beta, most_beta) = (description.size.least_beta(), description.most_beta);
        Err(Error::Input(format!(
            "density = {} is out of range: it must be from {} to {} kg/m3 for {}, where beta is \
             {least_beta:e} to {}{}",
            brief(self.density, 6),
            Bound::Least.text(self.density * least_beta / beta),
            Bound::Most.text(self.density * most_beta / beta),
            self.gas.name.unwrap_or("this gas"),
            brief(most_beta, 4),
            description.advice_on(beta)
        )))
    }

    pub fn fluid(&self, substance: Substance) -> Result<Fluid, Error> {
        let model = substance.model;
        if !model.has_parameters() {
            return Ok(Fluid::PERFECT);
        }
        if !self.gas.is_known {
            return Err(Error::Input(format!(
                "the model '{model}' needs to know the gas"
            )));
        }
        let title = self.gas.title();
        let gas = self.gas.under(substance);
        let beta = self.checked_beta(substance)?;
        let too_cold = |error| match gas.critical_temperature(substance) {
            Some(critical) if self.temperature < COLDEST * critical => Error::out_of_range(
                "temperature",
                self.temperature,
                format!(
                    "at least {} K for {title}, where T/Tc = {COLDEST}",
                    Bound::Least.text(COLDEST * critical)
                ),
            ),
            _ => error,
        };
        let attraction = if model.has_attraction() {
            gas.attraction()
        } else {
            0.0
        };
        Fluid::of(
            substance,
            attraction * self.density / self.thermal_energy(),
            beta,
        )
        .map_err(too_cold)
    }

    /// N = Gm/(aRT).
    pub fn gravitational_number(&self, radius: f64) -> f64 {
        GRAVITATIONAL_CONSTANT * UNIT_SPHERE * self.density * radius * radius
            / self.thermal_energy()
    }

    pub fn radius(&self, n: f64) -> f64 {
        (n / self.gravitational_number(1.0)).sqrt()
    }

    pub fn mass(&self, n: f64) -> f64 {
        UNIT_SPHERE * self.density * self.radius(n).powi(3)
    }

    pub fn volume(&self, n: f64) -> f64 {
        UNIT_SPHERE * self.radius(n).powi(3)
    }

    /// a/√(RT), the unit of time.
    pub fn crossing_time(&self, n: f64) -> f64 {
        self.radius(n) / self.sound_speed()
    }

    /// Gm²/a, the unit of `total_energy`.
    pub fn binding_energy(&self, n: f64) -> f64 {
        n * self.mass(n) * self.thermal_energy()
    }

    /// Gm/a², the unit of γ.
    pub fn surface_gravity(&self, n: f64) -> f64 {
        GRAVITATIONAL_CONSTANT * UNIT_SPHERE * self.density * self.radius(n)
    }

    /// Whether this gas, temperature and density have the fluid's α and β, to rounding.
    pub fn gives(&self, fluid: &Fluid) -> bool {
        let close = |a: f64, b: f64| (a - b).abs() <= 1e-14 * b;
        self.fluid(fluid.substance)
            .is_ok_and(|own| close(own.alpha, fluid.alpha) && close(own.beta, fluid.beta))
    }

    /// The same gas at the density and temperature that give this case's α and β, if there are
    /// such.
    pub fn following(&self, case: &Case) -> Option<Self> {
        if self.gives(&case.fluid) {
            return Some(*self);
        }
        let gas = self.gas.under(case.fluid.substance);
        let density = Dimension::Density
            .check(
                case.fluid.beta / gas.size(case.fluid.model().description().size, self.temperature),
            )
            .unwrap_or(self.density);
        let temperature = gas.attraction() * density / (gas.specific_constant() * case.fluid.alpha);
        let temperature = Dimension::Temperature
            .check(temperature)
            .unwrap_or(self.temperature);
        Some(Self {
            density,
            temperature,
            ..*self
        })
        .filter(|candidate| candidate.gives(&case.fluid))
    }
}
