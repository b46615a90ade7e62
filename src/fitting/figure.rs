//! The points with their error bars, the model over them, and the residuals beneath.

use super::fitted::Fit;
use super::model::signed_root;
use super::name::Name;
use super::observation::{NamedUnit, Seen};
use super::point::{Point, binned};
use super::problem::Matched;
use super::unknowns::wall_name;
use crate::figures::figure::{Axis, Figure, Ink, Series, Stroke, Viewport};
use crate::figures::scale::Scale;
use crate::numerics::linspace;
use crate::text::number::brief;

/// More points than this would only hide each other, so a longer table is drawn in bins.
const MOST_POINTS: usize = 500;
const SAMPLES: usize = 400;
/// A density that spans more than this factor gets logarithmic axes.
const WIDE_RANGE: f64 = 100.0;
/// Of the axis, past the last point or the wall.
const MARGIN: f64 = 1.04;

fn label(words: &str, unit: &NamedUnit) -> String {
    match unit.symbol.as_str() {
        "" => words.into(),
        symbol => format!("{words} ({symbol})"),
    }
}

impl Matched {
    pub fn figure(&self, viewport: &Viewport) -> Figure {
        let data = &self.shown.data;
        let (across, upwards, words) = (
            self.shown.across(),
            self.shown.upwards(),
            self.shown.words(),
        );
        let points = binned(&data.points, MOST_POINTS);
        let positive =
            |of: fn(&Point) -> f64| Vec::from_iter(points.iter().map(of).filter(|&own| own > 0.0));
        let [radii, values] = [positive(|own| own.radius), positive(|own| own.value)]
            .map(|own| Scale::around(&own, true));
        let is_wide = |own: Scale| {
            matches!(data.seen, Seen::Density | Seen::PureDensity)
                && own.high > WIDE_RANGE * own.low
        };
        let log_y = viewport.log_y.unwrap_or(is_wide(values));
        let log_x = viewport
            .log_x
            .unwrap_or(is_wide(values) && is_wide(radii) && data.seen == Seen::Density);

        // A wall that lies a little beyond the points is worth seeing.
        let wall = self
            .fit
            .as_ref()
            .map(|own| own.best.sphere.value(wall_name(data)));
        let wall = wall.filter(|&own| data.seen.is_projected() && own < 1.5 * radii.high);
        let whole = Scale {
            low: if log_x {
                radii.low / across.size / MARGIN
            } else {
                0.0
            },
            high: MARGIN * radii.high.max(wall.unwrap_or(0.0)) / across.size,
            log: log_x,
        };
        let scale = match viewport.x_range {
            Some(range) => whole.between(range),
            None => whole.zoomed(viewport.zoom, viewport.place),
        };
        let x = Axis {
            label: label(words[0], &across),
            scale,
        };

        let error = |own: &Point| if data.has_errors { own.error } else { 0.0 };
        let dots = |name: &str, heights: &[f64], errors: Vec<f64>| {
            let places = points
                .iter()
                .zip(heights)
                .map(|(own, &height)| [own.radius / across.size, height]);
            Series::measured(name, places.collect(), errors)
        };
        let heights = Vec::from_iter(points.iter().map(|own| own.value / upwards.size));
        let name = match points.len() < data.points.len() {
            true => format!("measured, in {} bins", points.len()),
            false => "measured".into(),
        };
        let mut series = vec![dots(
            &name,
            &heights,
            points.iter().map(|own| error(own) / upwards.size).collect(),
        )];
        series.extend(self.fit.iter().flat_map(|fit| lines(fit, scale, wall)));
        let mut figure = Figure::new(
            words[1],
            x.clone(),
            &label(words[1], &upwards),
            log_y,
            series,
        );
        figure.heading = figure.y.label.clone();
        let Some(fit) = &self.fit else {
            return figure;
        };

        let predicted = fit.best.predict(data, &points);
        let unit = |own: &Point| {
            if data.has_errors {
                own.error
            } else {
                upwards.size
            }
        };
        let residuals = Vec::from_iter(
            points
                .iter()
                .zip(&predicted)
                .map(|(own, model)| (own.value - model) / unit(own)),
        );
        let zero = Series::new(
            "",
            Ink::Faint,
            Stroke::Dashed,
            vec![[scale.low, 0.0], [scale.high, 0.0]],
        );
        let name = if data.has_errors {
            "residual / error".into()
        } else {
            label("residual", &upwards)
        };
        let mut beneath = Figure::new(
            "",
            x,
            &name,
            false,
            vec![dots("", &residuals, vec![0.0; points.len()]), zero],
        );
        let inside = points
            .iter()
            .zip(&residuals)
            .filter(|(own, _)| (0.0..=1.0).contains(&scale.place(own.radius / across.size)));
        let greatest = MARGIN * inside.fold(0.0, |most, (_, own)| own.abs().max(most));
        beneath.y.scale = Scale::fit([-greatest, greatest].into_iter(), false);
        // A low chart has no room for the numbers of its axis.
        beneath.heading = format!("{name}, at most {}", brief(greatest / MARGIN, 2));

        let distance = |index: &usize| {
            (whole.place(points[*index].radius / across.size) - viewport.place).abs()
        };
        let nearest = (0..points.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)));
        if let Some(index) = nearest.filter(|_| viewport.shows_cursor) {
            let radius = points[index].radius / across.size;
            figure.cursor = Some([radius, heights[index]]);
            beneath.cursor = Some([radius, residuals[index]]);
            beneath.reading = vec![
                format!("at {}", brief(radius, 4)),
                format!("measured {}", brief(heights[index], 4)),
                format!("model {}", brief(predicted[index] / upwards.size, 4)),
            ];
        }
        figure.beneath = Some(beneath.into());
        figure
    }

    pub fn caption(&self) -> String {
        match &self.fit {
            Some(fit) if !fit.varies_sphere() => fit.sentence(),
            Some(fit) => format!(
                "{} The fit has {}.",
                fit.sentence(),
                fit.chi_squared_in_words()
            ),
            None => "This sphere has no equilibrium to draw beside the points.".into(),
        }
    }
}

/// The model, and for a rotation curve its shares.
fn lines(fit: &Fit, scale: Scale, wall: Option<f64>) -> Vec<Series> {
    let (data, best) = (&fit.model.data, &fit.best);
    let (across, upwards) = (fit.shown.across().size, fit.shown.upwards().size);
    let mut radii = Vec::from_iter(
        linspace(0.0, 1.0, SAMPLES)
            .map(|place| scale.value(place).max(0.0) * across)
            .chain(wall),
    );
    if data.seen == Seen::PureDensity
        || fit.model.unknowns.has_nominal_wall && data.seen == Seen::Density
    {
        radii.retain(|&own| own <= best.sphere.value(wall_name(data)));
    }
    radii.sort_by(f64::total_cmp);
    let line = |name: &str, colour: usize, stroke: Stroke, pairs: Vec<(f64, f64)>| {
        let points = pairs
            .into_iter()
            .map(|(radius, own)| [radius / across, own / upwards]);
        Series::new(name, Ink::Colour(colour), stroke, points.collect())
    };
    let model = |points: Vec<Point>| {
        let pairs = points
            .iter()
            .map(|own| own.radius)
            .zip(best.predict(data, &points));
        line("model", 0, Stroke::Solid, pairs.collect())
    };
    let at = |radius, baryons| Point {
        radius,
        baryons,
        ..data.points[0]
    };
    // The baryons are known only at the table's own radii.
    let points = match data.baryons.is_empty() {
        true => Vec::from_iter(radii.iter().map(|&radius| at(radius, Default::default()))),
        false => binned(
            &Vec::from_iter(data.baryons.iter().map(|&(radius, own)| at(radius, own))),
            MOST_POINTS,
        ),
    };
    let squares = best.squared_speeds(data);
    let others = |own: &Point| {
        (
            own.radius,
            signed_root(own.baryons.squared_speed(&best.values) + squares(own.radius)[1]),
        )
    };
    let others = Vec::from_iter(points.iter().map(others));
    let mut lines = vec![model(points)];
    if data.seen == Seen::CircularSpeed && others.iter().any(|&(_, speed)| speed != 0.0) {
        let last = best.sphere.value(wall_name(data));
        let is_drawn = |&&radius: &&f64| radius <= last || !fit.model.unknowns.has_nominal_wall;
        let halo = radii
            .iter()
            .filter(is_drawn)
            .map(|&radius| (radius, squares(radius)[0].sqrt()));
        lines.push(line("halo", 1, Stroke::Dashed, halo.collect()));
        lines.push(line(
            if data.baryons.is_empty() {
                "background"
            } else {
                "baryons"
            },
            2,
            Stroke::Dotted,
            others,
        ));
    }
    if let Some(beam) = fit.of_name(Name::Beam).filter(|own| own.value > 0.0) {
        lines[0].label = format!(
            "model, in a beam of {} {}",
            brief(beam.value / across, 3),
            fit.shown.across().symbol
        );
    }
    lines
}
