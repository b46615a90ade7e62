//! The most equilibria at any N, over the (α, β) plane.

use super::figure::{Axis, Figure, Ink, Series, Stroke, Tiles};
use super::scale::Scale;
use crate::diagrams::map::Plane;
use crate::fluid::{COLDEST, Fluid};
use crate::numerics::linspace;
use crate::text::sweep::Sweep;

/// Each value lies in the middle of its tile.
fn axis(label: &str, sweep: &Sweep) -> Axis {
    let low = sweep.at(-0.5);
    let high = sweep.at(sweep.count as f64 - 0.5);
    let scale = if low == high {
        Scale::fit([low].into_iter(), false)
    } else {
        Scale {
            low: low.min(high),
            high: low.max(high),
            log: sweep.logarithmic,
        }
    };
    Axis {
        label: label.into(),
        scale,
    }
}

/// `counts` are in the plane's own order of cells.
pub fn figure(plane: &Plane, mut counts: Vec<Option<usize>>) -> Figure {
    let x = axis(
        if plane.substance.model.has_attraction() {
            "α"
        } else {
            ""
        },
        &plane.alpha,
    );
    let y = axis("β", &plane.beta);
    if plane.beta.to < plane.beta.from {
        counts.reverse();
    }
    if (plane.beta.to < plane.beta.from) != (plane.alpha.to < plane.alpha.from) {
        counts
            .chunks_mut(plane.alpha.count)
            .for_each(<[_]>::reverse);
    }
    let critical = |beta| {
        Fluid::at_critical_temperature(plane.substance, beta).map(|fluid| [fluid.alpha, beta])
    };
    let line: Vec<_> = linspace(0.0, 1.0, 400)
        .filter_map(|place| critical(y.scale.value(place)))
        .collect();
    let series = Vec::from_iter(
        (!line.is_empty()).then(|| Series::new("T = Tc", Ink::Faint, Stroke::Solid, line)),
    );
    let tiles = Some(Tiles {
        columns: plane.alpha.count,
        counts,
    });
    Figure {
        y,
        tiles,
        heading: match plane.substance.model.has_attraction() {
            true => "most equilibria at any N, by β (up) and α".into(),
            false => "most equilibria at any N, by β; α does not apply".into(),
        },
        ..Figure::new("most equilibria at any N", x, "", false, series)
    }
}

/// It says why any cell has no count.
pub fn caption(plane: &Plane, counts: &[Option<usize>]) -> String {
    let blank = (0..counts.len()).filter(|&cell| counts[cell].is_none());
    if !plane.substance.model.has_attraction() {
        return format!(
            "{}, on {} values of β. It has no α.",
            plane.substance.title(),
            plane.beta.count
        );
    }
    let others = blank.filter(|&cell| !plane.is_too_cold(cell)).count();
    let exception = if others > 0 {
        format!(", but for {others} whose status in the data gives another cause")
    } else {
        String::new()
    };
    format!(
        "{}, on {} values of α and {} of β. Hatched cells are colder than T/Tc = \
         {COLDEST}{exception}.",
        plane.substance.title(),
        plane.alpha.count,
        plane.beta.count
    )
}
