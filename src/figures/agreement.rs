//! The five schemes against each other.

use super::figure::{Axis, Figure, Ink, Series, Stroke, Viewport};
use super::profiles::{self, Line, Quantity};
use super::scale::Scale;
use super::units::{Units, Variable};
use crate::schemes::compare::Comparison;
use crate::schemes::precision::Trial;
use crate::schemes::scheme::Scheme;
use crate::sphere::equilibrium::Equilibrium;
use crate::text::number::size;

/// Smaller errors are drawn here.
const ROUNDING: f64 = 1e-16;

/// A scheme's letter in tables and on lines.
pub fn letter(scheme: Scheme) -> char {
    char::from(b'A' + scheme as u8)
}

fn series(scheme: Scheme, points: Vec<[f64; 2]>) -> Series {
    Series {
        tag: Some(letter(scheme)),
        ..Series::new(
            scheme.name(),
            Ink::Colour(scheme as usize),
            Stroke::Solid,
            points,
        )
    }
}

/// One equilibrium as each scheme found it.
fn found(comparison: &Comparison, index: usize) -> impl Iterator<Item = (Scheme, &Equilibrium)> {
    comparison
        .solutions()
        .filter_map(move |solution| Some((solution.scheme, solution.equilibria.get(index)?)))
}

/// The scheme that the others are measured from: the one preferred, or else the first that has an
/// answer.
pub fn reference(
    comparison: &Comparison,
    index: usize,
    preferred: Scheme,
) -> Option<(Scheme, &Equilibrium)> {
    found(comparison, index).min_by_key(|&(scheme, _)| scheme != preferred)
}

pub fn overlaid(
    comparison: &Comparison,
    index: usize,
    quantity: Quantity,
    units: Units,
    viewport: &Viewport,
) -> Option<Figure> {
    let line = |(scheme, equilibrium): (Scheme, _)| {
        let Series {
            label,
            tag,
            ink,
            stroke,
            ..
        } = series(scheme, Vec::new());
        Line {
            equilibrium,
            label,
            tag,
            ink,
            stroke,
            units,
        }
    };
    profiles::figure(
        quantity,
        &found(comparison, index).map(line).collect::<Vec<_>>(),
        viewport,
    )
}

pub fn differences(
    comparison: &Comparison,
    index: usize,
    from: Scheme,
    quantity: Quantity,
    units: Units,
    viewport: &Viewport,
) -> Option<Figure> {
    let (from, base) = reference(comparison, index, from)?;
    let whole = profiles::radii(base, viewport);
    let window = whole.zoomed(viewport.zoom, viewport.place);
    let radius = units.of(Variable::Radius);
    let measure = units.of(quantity.variable());
    let gap = |other: &Equilibrium, zone, eta| {
        measure.factor
            * (quantity.of(&other.profile.sample_in(zone, eta))
                - quantity.of(&base.profile.sample_in(zone, eta)))
            .abs()
    };
    let others = || found(comparison, index).filter(|&(scheme, _)| scheme != from);
    let lines = others().map(|(scheme, other)| {
        series(
            scheme,
            profiles::trace(base, window, true, |zone, eta| {
                [eta * radius.factor, gap(other, zone, eta)]
            }),
        )
    });
    let log = viewport.log_y.unwrap_or(true);
    let label = measure.label_for(&format!("|Δ{}|", measure.symbol));
    let mut figure = Figure::new(
        format!("difference from {from}"),
        profiles::radius_axis(window, &units),
        &label,
        log,
        lines.collect(),
    );
    figure.heading = format!("{label} from {from}");
    if viewport.shows_cursor {
        let eta = profiles::cursor_radius(whole, viewport);
        let gaps = others().map(|(scheme, other)| {
            format!(
                "{} {}",
                letter(scheme),
                size(gap(other, base.profile.zone_at(eta), eta))
            )
        });
        figure.reading = [radius.reading(eta, 10)].into_iter().chain(gaps).collect();
        figure.cursor = Some([eta * radius.factor, f64::NAN]);
    }
    Some(figure)
}

/// Error against time. The schemes' evaluations differ too much in cost to be compared by their
/// count.
pub fn work_precision(trials: &[Trial]) -> Figure {
    let point = |trial: &Trial| [1e3 * trial.seconds, trial.error.max(ROUNDING)];
    let lines = trials
        .chunk_by(|a, b| a.scheme == b.scheme)
        .map(|own| series(own[0].scheme, own.iter().map(point).collect()));
    let x = Axis {
        label: "ms".into(),
        scale: Scale::fit(trials.iter().map(|trial| point(trial)[0]), true),
    };
    let figure = Figure::new(
        "work–precision, for tol from 1e-3 to 1e-11",
        x,
        "error",
        true,
        lines.collect(),
    );
    Figure {
        heading: "work–precision: error against time".into(),
        ..figure
    }
}
