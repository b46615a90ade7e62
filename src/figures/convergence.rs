//! How the schemes converge, and where they put their points.

use std::str::FromStr;

use super::agreement::{found, letter, series};
use super::figure::{Axis, Figure, GAP, Viewport};
use super::profiles;
use super::scale::Scale;
use crate::error::Error;
use crate::schemes::compare::Comparison;
use crate::schemes::convergence::{Convergence, ConvergenceRun};
use crate::sphere::profile::Profile;
use crate::stated::quantity::Quantity;
use crate::stated::units::Units;
use crate::text::choice::pick;
use crate::text::number::{brief, size};

/// Smaller errors are drawn here.
const ROUNDING: f64 = 1e-16;

/// A chart of how the schemes work. All but `Mesh` have the true error against their name.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Study {
    #[default]
    MeshPoints,
    Evaluations,
    Tolerance,
    Time,
    /// The spacing of each scheme's points against the radius.
    Mesh,
}

impl Study {
    pub const ALL: [Self; 5] = [
        Self::MeshPoints,
        Self::Evaluations,
        Self::Tolerance,
        Self::Time,
        Self::Mesh,
    ];

    /// Its name, and its words.
    pub fn names(self) -> [&'static str; 2] {
        match self {
            Self::MeshPoints => [
                "mesh_points",
                "error against mesh points, and each scheme's order",
            ],
            Self::Evaluations => [
                "evaluations",
                "error against evaluations, with Newton's iterations",
            ],
            Self::Tolerance => ["tol", "error against the tolerance"],
            Self::Time => ["seconds", "error against the time"],
            Self::Mesh => ["mesh", "spacing of each scheme's mesh along the radius"],
        }
    }

    fn axis(self) -> &'static str {
        ["mesh points", "evaluations", "tolerance", "time (ms)", ""][self as usize]
    }

    fn of(self, run: &ConvergenceRun) -> f64 {
        match self {
            Self::MeshPoints | Self::Mesh => run.mesh_points as f64,
            Self::Evaluations => run.evaluations as f64,
            Self::Tolerance => run.tolerance,
            Self::Time => 1e3 * run.seconds,
        }
    }
}

impl FromStr for Study {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        pick("quantity", name, Self::ALL, |own| [own.names()[0]])
    }
}

pub fn order_in_words(scheme: &Convergence) -> String {
    scheme
        .order
        .map_or("-".into(), |order| format!("{order:.1}"))
}

pub fn errors(schemes: &[Convergence], study: Study, viewport: &Viewport) -> Figure {
    let point = |run: &ConvergenceRun| [study.of(run), run.error.max(ROUNDING)];
    let line = |own: &Convergence| series(own.scheme, own.runs.iter().map(point).collect());
    let places = schemes
        .iter()
        .flat_map(|own| &own.runs)
        .map(|run| study.of(run));
    let whole = Scale::fit(places, viewport.log_x.unwrap_or(true));
    let x = Axis {
        label: study.axis().into(),
        scale: (viewport.x_range).map_or(whole.zoomed(viewport.zoom, viewport.place), |ends| {
            whole.between(ends)
        }),
    };
    let lines = schemes.iter().map(line).collect();
    let title = format!(
        "convergence against the {}",
        study.axis().trim_end_matches(" (ms)")
    );
    let mut figure = Figure::new(
        title,
        x,
        "true error",
        viewport.log_y.unwrap_or(true),
        lines,
    );
    figure.heading = format!("true error against the {}", study.axis());
    let orders = schemes
        .iter()
        .map(|own| format!("{} {}", letter(own.scheme), order_in_words(own)));
    figure.remark = Some(format!(
        "measured order: {}",
        Vec::from_iter(orders).join(", ")
    ));
    if viewport.shows_cursor {
        let place = whole.value(viewport.place);
        let at_cursor = schemes.iter().filter_map(|own| {
            let error = height_at(&Vec::from_iter(own.runs.iter().map(point)), place)?;
            Some(format!("{} {}", letter(own.scheme), size(error)))
        });
        let first = format!("{} {}", study.axis(), brief(place, 3));
        figure.reading = [first].into_iter().chain(at_cursor).collect();
        figure.cursor = Some([place, f64::NAN]);
    }
    figure
}

/// Of a line that is straight between its points on logarithmic axes, where it last passes `x`.
fn height_at(points: &[[f64; 2]], x: f64) -> Option<f64> {
    points.windows(2).rev().find_map(|pair| {
        let share = (x / pair[0][0]).ln() / (pair[1][0] / pair[0][0]).ln();
        let height = pair[0][1] * (pair[1][1] / pair[0][1]).powf(share);
        (0.0..=1.0).contains(&share).then_some(height)
    })
}

/// The radii of a solution's points, from the centre. An interface stands twice.
pub fn mesh_of(profile: &Profile) -> Vec<f64> {
    let zones = 0..profile.zones.len();
    zones
        .flat_map(|zone| profile.interpolant.mesh(zone))
        .collect()
}

pub fn meshes(
    comparison: &Comparison,
    index: usize,
    units: Units,
    viewport: &Viewport,
) -> Option<Figure> {
    let (_, first) = found(comparison, index).next()?;
    let whole = profiles::radii(first, viewport);
    let axis = profiles::radius_axis(profiles::window(whole, &units, viewport), &units);
    let radius = units.of(Quantity::Radius);
    let all = Vec::from_iter(
        found(comparison, index).map(|(scheme, own)| (scheme, mesh_of(&own.profile))),
    );
    let stair = |ends: &[f64]| match ends[1] - ends[0] {
        0.0 => [GAP; 2],
        // A logarithmic axis has no place for the centre.
        width => [ends[0].max(whole.low), ends[1].max(whole.low)]
            .map(|eta| [eta, width].map(|own| own * radius.factor)),
    };
    let lines = (all.iter())
        .map(|(scheme, mesh)| series(*scheme, mesh.windows(2).flat_map(stair).collect()));
    let label = radius.label_for(&format!("Δ{}", radius.symbol));
    let log_y = viewport.log_y.unwrap_or(true);
    let mut figure = Figure::new(
        "spacing of each scheme's points",
        axis,
        &label,
        log_y,
        lines.collect(),
    );
    figure.rules.extend(profiles::interface_rule(first, &units));
    if viewport.shows_cursor {
        let eta = profiles::cursor_radius(whole, viewport);
        let widths = all.iter().filter_map(|(scheme, mesh)| {
            let ends = mesh.windows(2).find(|ends| eta <= ends[1])?;
            Some(format!(
                "{} {}",
                letter(*scheme),
                size((ends[1] - ends[0]) * radius.factor)
            ))
        });
        figure.reading = [radius.reading(eta, 10)]
            .into_iter()
            .chain(widths)
            .collect();
        figure.cursor = Some([eta * radius.factor, f64::NAN]);
    }
    Some(figure)
}
