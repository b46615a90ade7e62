//! The symbols and factors with which quantities are shown, as pure numbers or in SI units.

use crate::sphere::physical::Physical;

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

    /// The value with its symbol and unit, to this many digits.
    pub fn reading(&self, value: f64, digits: usize) -> String {
        format!(
            "{} {} {}",
            self.symbol,
            crate::text::number::brief(value * self.factor, digits),
            self.unit
        )
        .trim_end()
        .into()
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
