//! The symbols and factors with which quantities are shown, as pure numbers or in SI units.

use crate::sphere::case::Factors;
use crate::sphere::physical::Physical;
use crate::text::number::brief;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variable {
    Radius,
    Density,
    Volume,
    Pressure,
    Potential,
    Field,
    /// Per unit of mass.
    Energy,
    Entropy,
    SquaredFrequency,
    HeatCapacity,
    BulkModulus,
    /// This and the rest are of a sphere that is heated or squeezed.
    Temperature,
    SphereVolume,
    TotalEnergy,
    TotalEntropy,
    WallPressure,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Measure {
    pub symbol: &'static str,
    /// Empty for a pure number.
    pub unit: &'static str,
    pub factor: f64,
}

impl Measure {
    pub fn label(&self) -> String {
        self.label_for(self.symbol)
    }

    /// The axis label for another symbol of the same kind.
    pub fn label_for(&self, symbol: &str) -> String {
        if self.unit.is_empty() {
            symbol.into()
        } else {
            format!("{symbol} ({})", self.unit)
        }
    }

    /// Such as "T = 4.5 K".
    pub fn equation(&self, value: f64, digits: usize) -> String {
        format!("{} = {}", self.symbol, self.amount(value, digits))
    }

    /// The value with its unit.
    pub fn amount(&self, value: f64, digits: usize) -> String {
        format!("{} {}", brief(value * self.factor, digits), self.unit)
            .trim_end()
            .into()
    }

    /// The value with its symbol and unit, to this many digits.
    pub fn reading(&self, value: f64, digits: usize) -> String {
        format!("{} {}", self.symbol, self.amount(value, digits))
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Units {
    /// `None` shows pure numbers.
    pub physical: Option<Physical>,
    pub n: f64,
}

impl Units {
    pub fn of(&self, variable: Variable) -> Measure {
        let pure = match variable {
            Variable::Radius => "η",
            Variable::Density => "ξ",
            Variable::Volume => "ζ",
            Variable::Pressure => "p",
            Variable::Potential => "φ",
            Variable::Field => "γ",
            Variable::Energy => "E",
            Variable::Entropy => "I_ent",
            Variable::SquaredFrequency => "ω²",
            Variable::HeatCapacity => "C",
            Variable::BulkModulus => "K",
            Variable::Temperature => "T/T_0",
            Variable::SphereVolume => "V/V_0",
            Variable::TotalEnergy => "Ea/Gm²",
            Variable::TotalEntropy => "S",
            Variable::WallPressure => "P",
        };
        let in_si = self.physical.map(|physical| match variable {
            Variable::Radius => ("r", "m", physical.radius(self.n)),
            Variable::Density => ("ρ", "kg/m³", physical.density),
            Variable::Volume => ("v", "m³/kg", physical.density.recip()),
            Variable::Pressure => ("p", "Pa", physical.pressure()),
            Variable::Potential => ("μ", "J/kg", physical.thermal_energy()),
            Variable::Field => ("g", "m/s²", physical.surface_gravity(self.n)),
            Variable::Energy => ("E", "J/kg", physical.thermal_energy()),
            Variable::Entropy => ("I_ent", "J/kg/K", physical.gas.specific_constant()),
            Variable::SquaredFrequency => (
                "ω²",
                "1/s²",
                physical.thermal_energy() / physical.radius(self.n).powi(2),
            ),
            Variable::HeatCapacity => ("C", "J/kg/K", physical.gas.specific_constant()),
            Variable::BulkModulus => ("K", "Pa", physical.pressure()),
            Variable::Temperature => ("T", "K", physical.temperature),
            Variable::SphereVolume => ("V", "m³", physical.volume(self.n)),
            Variable::TotalEnergy => ("E", "J", physical.binding_energy(self.n)),
            Variable::TotalEntropy => ("S", "J/kg/K", physical.gas.specific_constant()),
            Variable::WallPressure => ("P", "Pa", physical.pressure()),
        });
        // At N = 0 the sphere has no radius to scale by.
        let (symbol, unit, factor) = in_si
            .filter(|&(_, _, factor)| factor > 0.0 && factor.is_finite())
            .unwrap_or((pure, "", 1.0));
        Measure {
            symbol,
            unit,
            factor,
        }
    }

    /// Of the same sphere, heated and let out.
    pub fn changed(&self, factors: Factors) -> Self {
        Self {
            physical: self.physical.map(|physical| physical.changed(factors)),
            n: factors.applied_to(self.n),
        }
    }

    /// The units in which that sphere has this variable. Most are those of its own case.
    pub fn on_path(&self, variable: Variable, factors: Factors) -> Self {
        match variable {
            Variable::Temperature | Variable::SphereVolume => *self,
            Variable::WallPressure => self.changed(Factors {
                volume: 1.0,
                ..factors
            }),
            _ => self.changed(factors),
        }
    }

    /// The factor that gives SI units, if there are such.
    pub fn in_si(&self, variable: Variable) -> Option<f64> {
        let measure = self.of(variable);
        (!measure.unit.is_empty()).then_some(measure.factor)
    }

    /// The names of ξ(0), ξ(1) and η*.
    pub fn landmark_symbols(&self) -> [String; 3] {
        let density = self.of(Variable::Density);
        let radius = self.of(Variable::Radius);
        let wall = if density.unit.is_empty() { "1" } else { "a" };
        [
            format!("{}(0)", density.symbol),
            format!("{}({wall})", density.symbol),
            format!("{}*", radius.symbol),
        ]
    }
}
