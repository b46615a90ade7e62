//! The most equilibria at any N, over the (α, β) plane.

use super::figure::{Axis, Figure, Ink, Series, Stroke, Tiles};
use super::scale::Scale;
use crate::fluid::Fluid;
use crate::numerics::linspace;
use crate::sphere::map::{Plane, Sweep};

/// Each value lies in the middle of its tile.
fn axis(label: &str, sweep: &Sweep) -> Axis {
    let (low, high) = (sweep.at(-0.5), sweep.at(sweep.count as f64 - 0.5));
    let scale = if low == high {
        Scale::fit([low].into_iter(), false)
    } else {
        Scale { low: low.min(high), high: low.max(high), log: sweep.logarithmic }
    };
    Axis { label: label.into(), scale }
}

/// `counts` are in the plane's own order of cells.
pub fn figure(plane: &Plane, mut counts: Vec<Option<usize>>) -> Figure {
    let (x, y) = (axis("α", &plane.alpha), axis("β", &plane.beta));
    if plane.beta.to < plane.beta.from {
        counts.reverse();
    }
    if (plane.beta.to < plane.beta.from) != (plane.alpha.to < plane.alpha.from) {
        counts.chunks_mut(plane.alpha.count).for_each(<[_]>::reverse);
    }
    let critical = |beta| {
        Fluid { model: plane.model, alpha: 0.0, beta }.at_critical_temperature().map(|fluid| [fluid.alpha, beta])
    };
    let line = linspace(0.0, 1.0, 400).filter_map(|place| critical(y.scale.value(place))).collect();
    let series = vec![Series::new("T = Tc", Ink::Faint, Stroke::Bold, line)];
    let tiles = Some(Tiles { columns: plane.alpha.count, counts });
    Figure {
        y,
        tiles,
        heading: "most equilibria at any N, by β (up) and α".into(),
        ..Figure::new("most equilibria at any N", x, "", false, series)
    }
}
