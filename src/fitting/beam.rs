//! A column density as it is seen through a round Gaussian beam.
//!
//! With the beam's standard deviation σ, it is ∫ Σ(r) exp(−(b² + r²)/2σ²) I₀(br/σ²) r dr/σ² at a
//! distance b from the centre.

use std::f64::consts::{LN_2, TAU};

use spec_math::cephes64::i0e;

use super::radial::Radial;
use crate::numerics::gauss::EIGHT;
use crate::numerics::series::Series;

/// In σ. The beam has fallen to 2e-8 there.
const REACH: f64 = 6.0;
/// In σ. Eight Gauss points integrate a Gaussian over this to about 1e-8.
const WIDEST: f64 = 3.0;
/// Of the wall. A narrower beam is lost in the rounding of the radii, and changes nothing.
const NARROWEST: f64 = 1e-9;

/// At each of these distances. The beam has this full width at half maximum.
pub fn blurred(radial: &Radial, wall: f64, width: f64, distances: &[f64]) -> Vec<f64> {
    let sigma = width / (8.0 * LN_2).sqrt();
    if sigma < NARROWEST * wall {
        return distances
            .iter()
            .map(|&own| radial.column(own, wall))
            .collect();
    }
    let rings = rings(radial, wall, sigma, distances);
    let seen = |distance: &f64| {
        let own = distance / sigma;
        let first = rings.partition_point(|ring| ring.radius < own - REACH);
        let near = rings[first..]
            .iter()
            .take_while(|ring| ring.radius < own + REACH);
        let share = |ring: &Ring| {
            ring.weight
                * (-0.5 * (own - ring.radius).powi(2)).exp()
                * scaled_bessel(own * ring.radius)
        };
        near.map(share).sum::<f64>()
    };
    distances.iter().map(seen).collect()
}

/// I₀(x) exp(−x). Most rings lie many σ from the centre, where a few terms of its asymptotic series do.
fn scaled_bessel(x: f64) -> f64 {
    /// The first term that is left out is 2e-11 there.
    const FAR: f64 = 40.0;
    /// In 1/x.
    const SERIES: Series<7> = Series([
        1.0,
        0.125,
        9.0 / 128.0,
        75.0 / 1024.0,
        3675.0 / 32768.0,
        59535.0 / 262144.0,
        2401245.0 / 4194304.0,
    ]);

    if x < FAR {
        return i0e(x);
    }
    let inverse = x.recip();
    SERIES.at(inverse) * (inverse / TAU).sqrt()
}

/// A node of the quadrature, with lengths in σ.
struct Ring {
    radius: f64,
    /// Σ r dr.
    weight: f64,
}

/// By rising radius, and only where some beam reaches.
fn rings(radial: &Radial, wall: f64, sigma: f64, distances: &[f64]) -> Vec<Ring> {
    let mut sorted = distances.to_vec();
    sorted.sort_by(f64::total_cmp);
    let (mut rings, mut inner) = (Vec::new(), 0.0);
    // Towards each of these Σ falls as a square root, which r = rim · sin θ makes smooth.
    for rim in radial.interface.into_iter().chain([wall]) {
        while let Some(next) =
            sorted.get(sorted.partition_point(|own| own + REACH * sigma <= inner))
        {
            inner = (next - REACH * sigma).clamp(inner, rim);
            if inner == rim {
                break;
            }
            let outer = (inner + WIDEST * sigma)
                .min(radial.edge_after(inner))
                .min(rim);
            for (angle, weight) in EIGHT.over((inner / rim).asin(), (outer / rim).asin()) {
                let (radius, step) = (rim * angle.sin(), rim * angle.cos() * weight);
                rings.push(Ring {
                    radius: radius / sigma,
                    weight: radial.column(radius, wall) * (radius / sigma) * (step / sigma),
                });
            }
            inner = outer;
        }
    }
    rings
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_series_is_the_bessel_function() {
        for x in [39.9, 40.0, 55.0, 1e3, 1e9] {
            assert!((scaled_bessel(x) / i0e(x) - 1.0).abs() < 2e-11, "{x}");
        }
    }
}
