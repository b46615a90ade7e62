//! How close the points of a curve must be, so that straight lines between them draw it well.

use super::interval::Interval;
use super::path::{Along, Path, TOUCHING};
use super::point::PathNode;
use crate::error::Failure;
use crate::numerics;
use crate::schemes::observer::Observer;

/// The most that neighbouring points differ in each quantity that is drawn, over its range.
const SPACING: f64 = 0.015;
/// Between two nodes of the scan. Only a curve that all but jumps would want more.
const MOST_PARTS: usize = 128;

/// The ranges of what is drawn.
pub struct Spans {
    log_factor: f64,
    total_energy: f64,
    /// Below this a pressure is off the chart. It is infinite along the temperature.
    least_pressure: f64,
}

impl Spans {
    pub fn of<'a>(along: Along, nodes: impl Iterator<Item = &'a PathNode> + Clone) -> Self {
        let span = |of: fn(&PathNode) -> f64| {
            let values = nodes.clone().map(of);
            values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)
        };
        Self {
            log_factor: span(|node| node.factor.ln()),
            total_energy: span(|node| node.point.total_energy),
            least_pressure: match along {
                Along::Temperature => f64::INFINITY,
                Along::Volume => 1e-9 * span(|node| node.point.pressure),
            },
        }
    }

    /// The greatest change in anything that is drawn, in units of [`SPACING`].
    fn distance(&self, a: &PathNode, b: &PathNode) -> f64 {
        let states = [a, b].map(|node| node.point.state);
        let interfaces = states[0].eta_interface.zip(states[1].eta_interface);
        let pressures = [a, b].map(|node| node.point.pressure.abs().max(self.least_pressure));
        let changes = [
            // A chart of the pressure usually spans a few decades.
            (pressures[1] / pressures[0]).ln() / 16.0,
            (b.factor / a.factor).ln() / self.log_factor,
            (b.point.total_energy - a.point.total_energy) / self.total_energy,
            // The 4 keeps points from crowding where ln ξ(0) is near zero.
            (states[1].xi_centre / states[0].xi_centre).ln() / (4.0 + states[0].xi_centre.ln()),
            interfaces.map_or(0.0, |(a, b)| b - a),
            // It runs from −1 to 1, and need not be as smooth.
            (b.turning - a.turning) / 8.0,
        ];
        // This passes over a NaN, which comes from a quantity that is not drawn.
        changes.map(f64::abs).into_iter().fold(0.0, f64::max) / SPACING
    }
}

/// The nodes of one segment, with as many more between them as a chart needs.
pub fn filled_in(
    path: &Path,
    nodes: &[PathNode],
    spans: &Spans,
    observer: &dyn Observer,
) -> Result<Vec<PathNode>, Failure> {
    let parts = |last: &PathNode, next: &PathNode| {
        if next.factor <= last.factor * (1.0 + TOUCHING) {
            return 1;
        }
        let least = 1 + usize::from(hides_peak(path.along, [last, next]));
        least.max(spans.distance(last, next).ceil() as usize)
    };
    numerics::filled_in(nodes, MOST_PARTS, parts, |ends, share| {
        observer.proceed()?;
        Interval { path, ends }.at(share)
    })
}

/// Whether the heat capacity or the bulk modulus has a peak or a trough between two nodes, which
/// their own values do not show. The chord is then steeper, or flatter, than the curve at both ends.
fn hides_peak(along: Along, ends: [&PathNode; 2]) -> bool {
    /// Of the slope. A chart would hardly show less.
    const LEAST_PEAK: f64 = 0.01;
    /// Of the terms in an energy or a pressure. A smaller rise does not have the digits.
    const LEAST_RISE: f64 = 1e-8;

    let [Some(from), Some(to)] = ends.map(|end| Tangent::at(along, end)) else {
        return false;
    };
    let rise = to.height - from.height;
    let [a, b] = [from.slope, to.slope].map(|slope| slope * (to.place - from.place));
    let beyond = (rise - a.max(b)).max(a.min(b) - rise);
    rise.abs() > LEAST_RISE * from.terms && beyond > LEAST_PEAK * a.abs().max(b.abs())
}

/// A tangent to the energy against 1/N, or to the pressure against the volume.
struct Tangent {
    place: f64,
    height: f64,
    slope: f64,
    /// The size of the terms whose sum is the height.
    terms: f64,
}

impl Tangent {
    /// `None` on a fold, where it is vertical.
    fn at(along: Along, node: &PathNode) -> Option<Self> {
        let point = &node.point;
        Some(match along {
            Along::Temperature => Self {
                place: point.case.n.recip(),
                height: point.total_energy,
                slope: point.response.heat_capacity?.value,
                terms: point.total_energy.abs() + point.case.n.recip(),
            },
            Along::Volume => Self {
                place: point.volume,
                height: point.pressure,
                slope: -point.response.bulk_modulus?.value / point.volume.powi(2),
                terms: point.pressure.abs() + node.wall.stiffness.abs(),
            },
        })
    }
}
