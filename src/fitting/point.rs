//! One row of a table of measurements, in SI units.

use super::name::{Name, Values};

/// The squared circular speeds of a galaxy's baryons. A ring of gas can pull outwards, so they have a sign.
#[derive(Clone, Copy, Debug, Default)]
pub struct Baryons {
    pub(super) fixed: f64,
    /// At a mass-to-light ratio of 1.
    pub(super) stars: f64,
}

impl Baryons {
    pub fn squared_speed(self, values: &Values) -> f64 {
        self.fixed + self.stars * values[Name::MassToLight].unwrap_or(0.0)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Point {
    /// In metres, or in radians.
    pub radius: f64,
    pub value: f64,
    pub error: f64,
    pub baryons: Baryons,
}

/// The means of neighbouring points, so that there are at most this many, by rising radius.
pub fn binned(points: &[Point], most: usize) -> Vec<Point> {
    let mut sorted = points.to_vec();
    sorted.sort_by(|a, b| a.radius.total_cmp(&b.radius));
    let mean = |bin: &[Point]| {
        let whole: f64 = bin.iter().map(|own| own.error.powi(-2)).sum();
        let mean = |of: fn(&Point) -> f64| {
            bin.iter()
                .map(|own| of(own) * (own.error.powi(-2) / whole))
                .sum()
        };
        Point {
            radius: mean(|own| own.radius),
            value: mean(|own| own.value),
            error: whole.sqrt().recip(),
            baryons: Baryons {
                fixed: mean(|own| own.baryons.fixed),
                stars: mean(|own| own.baryons.stars),
            },
        }
    };
    match points.len().div_ceil(most) {
        1 => sorted,
        width => sorted.chunks(width).map(mean).collect(),
    }
}
