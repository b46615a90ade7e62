//! The units in which a fit is shown to people.

use std::sync::Arc;

use super::name::Name;
use super::observation::{NamedUnit, Observation, Seen};
use crate::fluid::gas::Gas;
use crate::text::number::{brief, significant};
use crate::text::unit_symbols::{ATOMIC_MASS, AVOGADRO};
use crate::text::units::Dimension;
use crate::text::units::shown::{Measured, ShownUnits};

#[derive(Clone, Debug)]
pub struct Shown {
    pub data: Arc<Observation>,
    pub units: ShownUnits,
    counted: f64,
    distance: Option<f64>,
}

impl Shown {
    /// Where none is `chosen`, each unit suits the values that are `known`.
    pub fn new(
        data: &Arc<Observation>,
        chosen: ShownUnits,
        gas: Gas,
        known: impl Fn(Name) -> Option<f64>,
    ) -> Self {
        /// In SI units, for a sphere of which these are not known: a radius of a few parsecs, and a star's mass.
        const USUAL: [f64; 2] = [1e17, 2e30];

        let last = data
            .points
            .iter()
            .fold(0.0, |most, own| own.radius.max(most));
        let radius = known(Name::Radius).or((!data.has_angles).then_some(last));
        let pressure = known(Name::WallPressure).unwrap_or(0.0);
        let units = chosen.suiting(
            radius.unwrap_or(USUAL[0]),
            known(Name::Mass).unwrap_or(USUAL[1]),
            pressure,
            1.0,
        );
        Self {
            data: data.clone(),
            units: if gas.counted().is_nan() {
                units.without_counts()
            } else {
                units
            },
            counted: gas.counted(),
            distance: known(Name::Distance),
        }
    }

    fn of(&self, measured: Measured) -> NamedUnit {
        named(self.units, measured, self.counted)
    }

    /// Of the table's radii.
    pub fn across(&self) -> NamedUnit {
        match self.data.has_angles || self.data.seen == Seen::PureDensity {
            true => self.data.radius_unit.clone(),
            false => self.of(Measured::Length),
        }
    }

    /// Of what was measured.
    pub fn upwards(&self) -> NamedUnit {
        match self.data.seen {
            Seen::ColumnDensity => self.of(Measured::ColumnDensity),
            Seen::Density => self.of(Measured::Density),
            Seen::CircularSpeed => self.of(Measured::Speed),
            Seen::Signal | Seen::PureDensity => self.data.value_unit.clone(),
        }
    }

    /// The words for the radius and for what was measured.
    pub fn words(&self) -> [&'static str; 2] {
        match self.data.seen {
            Seen::ColumnDensity => ["radius", "column density"],
            Seen::Signal if self.data.is_extinction => ["radius", "extinction"],
            // It counts particles whose mass is not known.
            Seen::Signal if self.data.is_counted() => ["radius", "column density"],
            Seen::Signal => ["radius", "signal"],
            Seen::Density => ["radius", "density"],
            Seen::CircularSpeed => ["radius", "circular speed"],
            Seen::PureDensity => ["radius η", "density ξ"],
        }
    }

    pub fn unit(&self, name: Name) -> NamedUnit {
        let unit = |symbol: &str, size: f64| NamedUnit {
            symbol: symbol.into(),
            size,
        };
        let typed = |dimension: Dimension, symbol: &str| {
            unit(
                symbol,
                dimension.unit_size("", symbol).map_or(1.0, |own| own.size),
            )
        };
        match name {
            Name::Peak | Name::Offset => self.upwards(),
            _ if self.data.seen == Seen::PureDensity => unit("", 1.0),
            Name::CentralDensity | Name::MeanDensity => self.of(Measured::Density),
            Name::SoundSpeed => self.of(Measured::Speed),
            Name::Temperature => self.of(Measured::Temperature),
            Name::Radius | Name::BackgroundRadius => self.of(Measured::Length),
            Name::Mass | Name::BackgroundMass => self.of(Measured::Mass),
            Name::WallPressure => self.of(Measured::Pressure),
            Name::AngularRadius if !self.data.has_angles => typed(Dimension::Separation, "arcsec"),
            Name::AngularRadius | Name::Beam => self.across(),
            Name::Distance => named(
                ShownUnits::default().suiting(self.distance.unwrap_or(1.0), 1.0, 1.0, 1.0),
                Measured::Length,
                f64::NAN,
            ),
            Name::Conversion => {
                let (own, label) = (
                    self.of(Measured::ColumnDensity),
                    &self.data.value_unit.symbol,
                );
                let per = if label.is_empty() {
                    String::new()
                } else {
                    format!(" per {label}")
                };
                unit(&(own.symbol + &per), own.size)
            }
            Name::MolarMass => unit("u", ATOMIC_MASS * AVOGADRO),
            Name::ParticleMass => typed(Dimension::ParticleMass, "eV"),
            Name::MassToLight
            | Name::EmdenRadius
            | Name::Contrast
            | Name::N
            | Name::Alpha
            | Name::Beta => unit("", 1.0),
        }
    }

    /// Such as "106.3 ± 1.4 arcsec". Both are in SI units.
    pub fn amount(&self, name: Name, value: f64, error: f64) -> String {
        let unit = self.unit(name);
        format!(
            "{} {}",
            with_error(value / unit.size, error / unit.size),
            unit.symbol
        )
        .trim_end()
        .into()
    }
}

fn named(units: ShownUnits, measured: Measured, counted: f64) -> NamedUnit {
    let unit = units.of(measured).without_own_zero();
    NamedUnit {
        symbol: unit.symbol.into(),
        size: unit.size(counted),
    }
}

/// The error has two digits, and the value ends at the same place.
fn with_error(value: f64, error: f64) -> String {
    /// For a value that is exact, or all but so.
    const DIGITS: usize = 6;
    /// Outside these decades, the two share a power of ten.
    const PLAIN: std::ops::Range<i32> = -3..5;

    if !error.is_normal() || error < 1e-9 * value.abs() {
        return brief(value, DIGITS);
    }
    let decade = |own: f64| {
        significant(own, 2)
            .parse::<f64>()
            .unwrap_or(own)
            .log10()
            .floor() as i32
    };
    let (first, last) = (decade(value.abs().max(error)), decade(error) - 1);
    let shared = if PLAIN.contains(&first) { 0 } else { first };
    let [value, error] = [value, error].map(|own| {
        let rounded = (own / 10f64.powi(last)).round() * 10f64.powi(last - shared);
        format!("{:.*}", (shared - last).max(0) as usize, rounded + 0.0)
    });
    match shared {
        0 => format!("{value} ± {error}"),
        _ => format!("({value} ± {error})e{shared}"),
    }
}

#[cfg(test)]
mod tests {
    use super::with_error;

    #[test]
    fn a_value_ends_where_its_error_does() {
        for (value, error, text) in [
            (6.93087, 0.1531, "6.93 ± 0.15"),
            (12_543.0, 166.0, "12540 ± 170"),
            (2.413e5, 9.96e3, "(2.41 ± 0.10)e5"),
            (-0.001, 0.25, "0.00 ± 0.25"),
            (3.1e-12, 4e-13, "(3.10 ± 0.40)e-12"),
            (16.0, 0.0, "16"),
        ] {
            assert_eq!(with_error(value, error), text);
        }
    }
}
