//! The five schemes against each other.

use std::fmt::{self, Display, Formatter};
use std::str::FromStr;

use super::figure::{Figure, GAP, Ink, Mark, Series, Stroke, Viewport};
use super::profiles::{self, Line};
use super::scale::Scale;
use crate::error::Error;
use crate::schemes::compare::{Comparison, TIGHT};
use crate::schemes::scheme::Scheme;
use crate::sphere::equilibrium::Equilibrium;
use crate::stated::quantity::Quantity;
use crate::stated::units::Units;
use crate::text::number::{brief, size};

/// A scheme's letter in tables and on lines.
pub fn letter(scheme: Scheme) -> char {
    char::from(b'A' + scheme as u8)
}

pub(super) fn series(scheme: Scheme, points: Vec<[f64; 2]>) -> Series {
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
pub(super) fn found(
    comparison: &Comparison,
    index: usize,
) -> impl Iterator<Item = (Scheme, &Equilibrium)> {
    comparison
        .solutions()
        .filter_map(move |solution| Some((solution.scheme, solution.equilibria.get(index)?)))
}

/// What the schemes are measured from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Reference {
    /// A solution that is better than any of the five.
    #[default]
    Tight,
    Scheme(Scheme),
}

impl Reference {
    pub fn name(self) -> &'static str {
        match self {
            Self::Tight => "tight",
            Self::Scheme(scheme) => scheme.name(),
        }
    }

    /// The one that stands in for it, if it has no answer, and its equilibrium.
    pub fn among(self, comparison: &Comparison, index: usize) -> Option<(Self, &Equilibrium)> {
        let tight = comparison.tight().filter(|_| self == Self::Tight);
        let of_schemes =
            found(comparison, index).map(|(scheme, found)| (Self::Scheme(scheme), found));
        match tight {
            Some(solution) => Some((self, solution.equilibria.get(index)?)),
            None => of_schemes.min_by_key(|&(other, _)| other != self),
        }
    }
}

impl FromStr for Reference {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        match name.eq_ignore_ascii_case(Self::Tight.name()) {
            true => Ok(Self::Tight),
            false => name.parse().map(Self::Scheme),
        }
    }
}

impl Display for Reference {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self {
            Self::Tight => write!(out, "a solution at tolerance {TIGHT:e}"),
            Self::Scheme(scheme) => write!(out, "{scheme}"),
        }
    }
}

pub fn caption(of_case: &str, index: usize, tolerance: f64) -> String {
    format!("{of_case}; equilibrium {}, tol {tolerance:e}", index + 1)
}

pub fn overlaid(
    comparison: &Comparison,
    index: usize,
    quantity: Quantity,
    units: Units,
    viewport: &Viewport,
) -> Option<Figure> {
    let line = |(scheme, found): (Scheme, _)| Line::new(found, series(scheme, Vec::new()), units);
    profiles::figure(
        quantity,
        &found(comparison, index).map(line).collect::<Vec<_>>(),
        viewport,
    )
}

/// The largest value near each point. A difference passes through zero in every step of a scheme,
/// and only its peaks mean anything. The points run along the axis.
fn envelope(points: &[[f64; 2]], axis: &Scale, floor: f64) -> Vec<[f64; 2]> {
    /// On each side, as a share of the axis. A loose solution has about ten steps.
    const REACH: f64 = 0.04;
    let of_zone = |zone: &[[f64; 2]]| {
        let places: Vec<f64> = zone.iter().map(|point| axis.place(point[0])).collect();
        let peak = |centre: f64| {
            let first = places.partition_point(|place| centre - place > REACH);
            let last = places.partition_point(|place| place - centre <= REACH);
            let near = zone.iter().take(last).skip(first);
            near.fold(floor, |most, point| point[1].max(most))
        };
        zone.iter()
            .zip(&places)
            .map(|(point, &place)| [point[0], peak(place)])
            .collect::<Vec<_>>()
    };
    points
        .split(|point| point[0].is_nan())
        .map(of_zone)
        .collect::<Vec<_>>()
        .join(&GAP)
}

pub fn differences(
    comparison: &Comparison,
    index: usize,
    from: Reference,
    quantity: Quantity,
    units: Units,
    viewport: &Viewport,
) -> Option<Figure> {
    let (from, base) = from.among(comparison, index)?;
    let whole = profiles::radii(base, viewport);
    let window = profiles::window(whole, &units, viewport);
    let axis = profiles::radius_axis(window, &units);
    let radius = units.of(Quantity::Radius);
    let measure = units.of(quantity);
    let gap = |other: &Equilibrium, zone, eta| {
        let [own, other] =
            [base, other].map(|found| quantity.at(found, &found.profile.sample_in(zone, eta)));
        measure.factor * (other - own).abs()
    };
    let others =
        || found(comparison, index).filter(|&(scheme, _)| Reference::Scheme(scheme) != from);
    let traces: Vec<(Scheme, Vec<[f64; 2]>)> = others()
        .map(|(scheme, other)| {
            let point = |zone, eta| [eta * radius.factor, gap(other, zone, eta)];
            (scheme, profiles::trace(base, window, true, point))
        })
        .collect();
    // A logarithm cannot show equal values, so they are drawn at the rounding, unless all are
    // equal.
    let differ = traces
        .iter()
        .flat_map(|(_, points)| points)
        .any(|point| point[1] > 0.0);
    let floor = if differ {
        f64::EPSILON * measure.factor
    } else {
        0.0
    };
    let lines = traces
        .iter()
        .map(|(scheme, points)| series(*scheme, envelope(points, &axis.scale, floor)));
    let label = measure.label_for(&format!("|Δ{}|", measure.symbol));
    let title = format!("envelope of the differences from {from}");
    let mut figure = Figure::new(
        title,
        axis.clone(),
        &label,
        viewport.log_y.unwrap_or(true),
        lines.collect(),
    );
    figure.heading = format!(
        "differences in {}, {label}, from {from}",
        quantity.entry().words
    );
    let all_points = traces
        .iter()
        .flat_map(|(scheme, points)| points.iter().map(move |point| (scheme, *point)));
    let worst = all_points
        .filter(|(_, point)| point[1] > 0.0)
        .max_by(|a, b| a.1[1].total_cmp(&b.1[1]));
    if let Some((scheme, at)) = worst {
        let place = format!("{} = {} {}", radius.symbol, brief(at[0], 3), radius.unit);
        let place = place.trim_end();
        let values = base.profile(comparison.options.points).into_iter();
        let scale = values.fold(1.0, |most, sample| {
            quantity.at(base, &sample).abs().max(most)
        });
        let own_error = base.profile_error() * scale * measure.factor;
        // A difference shows whose error it is only if the reference's own is smaller.
        figure.remark = Some(match from {
            Reference::Scheme(_) => format!("{scheme} differs the most, at {place}"),
            Reference::Tight if at[1] > own_error => {
                format!("{scheme} is the least accurate, most of all at {place}")
            }
            Reference::Tight => "All five are as accurate as that solution itself".into(),
        });
        figure.marks.push(Mark::new(at, ""));
    }
    if viewport.shows_cursor {
        let eta = profiles::cursor_radius(whole, viewport);
        // It reads the lines, which are the differences' envelopes.
        let on_line = |line: &Series| {
            let distance = |point: &&[f64; 2]| (point[0] - eta * radius.factor).abs();
            let drawn = line.points.iter().filter(|point| point[0].is_finite());
            let nearest = drawn.min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
            Some(format!("{} {}", line.tag?, size(nearest[1])))
        };
        let gaps = Vec::from_iter(figure.series.iter().filter_map(on_line));
        figure.reading = [radius.reading(eta, 10)].into_iter().chain(gaps).collect();
        figure.cursor = Some([eta * radius.factor, f64::NAN]);
    }
    Some(figure)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fluid::{Fluid, Model};
    use crate::schemes::compare::compare;
    use crate::schemes::observer::Silent;
    use crate::schemes::options::Options;
    use crate::schemes::solve::Plan;
    use crate::sphere::case::Case;

    #[test]
    fn each_curve_is_its_schemes_true_error_and_the_worst_is_named() {
        let rows: Vec<serde_json::Value> =
            serde_json::from_str(include_str!("../../tests/reference/more-digits.json")).unwrap();
        // In the rest, rounding leaves no solution better than the others.
        for (row, tolerance) in rows[..3]
            .iter()
            .flat_map(|row| [1e-4, 1e-7, 1e-10].map(|tol| (row, tol)))
        {
            let [alpha, beta, n] =
                ["alpha", "beta", "N"].map(|key| row["case"][key].as_f64().unwrap());
            let case = Case::new(Fluid::new(Model::VanDerWaals, alpha, beta).unwrap(), n).unwrap();
            let exact: Vec<f64> = serde_json::from_value(row["xi"].clone()).unwrap();
            let index = row["equilibrium"].as_u64().unwrap() as usize - 1;
            let options = Options::default().with_tolerance(tolerance).unwrap();
            let mut comparison = compare(&case, &options, None).unwrap();
            comparison.add_tight(&Plan::new(&case, &Silent).unwrap(), &Silent);
            let units = Units {
                n,
                ..Units::default()
            };
            let viewport = Viewport::default();
            let figure = differences(
                &comparison,
                index,
                Reference::Tight,
                Quantity::Density,
                units,
                &viewport,
            )
            .unwrap();

            let true_error = |own: &Equilibrium| {
                let at_radii = (0..=100u8).map(|step| own.at(f64::from(step) / 100.0).xi);
                let gaps = at_radii.zip(&exact).map(|(own, exact)| (own - exact).abs());
                gaps.fold(0.0, f64::max)
            };
            let rounding = 2e-15 * exact[0];
            assert!(true_error(&comparison.tight().unwrap().equilibria[index]) < rounding);
            let mut true_errors = Vec::new();
            for ((scheme, own), line) in found(&comparison, index).zip(&figure.series) {
                let error = true_error(own);
                let drawn = line.points.iter().fold(0.0, |most, at| at[1].max(most));
                // The chart also sees narrow peaks between those radii.
                assert!(
                    (0.8 * error - rounding..10.0 * error + rounding).contains(&drawn),
                    "{case}, {scheme}, tol {tolerance:e}: {drawn:e} for {error:e}"
                );
                true_errors.push((scheme, error));
            }
            assert_eq!(true_errors.len(), 5);
            let (worst, _) = true_errors
                .iter()
                .max_by(|a, b| a.1.total_cmp(&b.1))
                .unwrap();
            assert!(
                figure
                    .remark
                    .unwrap()
                    .starts_with(&format!("{worst} is the least accurate")),
                "{case}"
            );
        }
    }
}
