//! A chart, apart from how it is drawn.

use std::borrow::Cow;
use std::collections::BTreeSet;

use super::scale::Scale;
use crate::sphere::equilibrium::Stability;
use crate::sphere::held::Standing;

/// In a list of points, lifts the pen.
pub const GAP: [f64; 2] = [f64::NAN; 2];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stroke {
    Bold,
    Solid,
    Dashed,
    Dotted,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ink {
    /// One of the palette's colours, which repeat. None is a stability's.
    Colour(usize),
    /// A step on a scale of colours that have an order. The last serves for all further steps.
    Level(usize),
    State(Stability),
    Faint,
}

impl From<Stability> for Stroke {
    fn from(stability: Stability) -> Self {
        match stability {
            Stability::Stable => Self::Solid,
            Stability::Metastable => Self::Dashed,
            Stability::Unstable => Self::Dotted,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Series {
    /// Without one it stays out of the legend.
    pub label: String,
    /// Written on the line, so that colour is not all that tells it from the others.
    pub tag: Option<char>,
    /// Written beside the line in place of the tag, where there is room for words.
    pub callout: Option<String>,
    pub ink: Ink,
    pub stroke: Stroke,
    /// It stands behind the line that was chosen.
    pub is_muted: bool,
    pub points: Vec<[f64; 2]>,
    /// If its points are measurements: the error of each. They are then dots with bars, and not joined.
    pub errors: Option<Vec<f64>>,
    /// Whether the axes stretch to show it whole.
    pub sets_range: bool,
}

impl Series {
    /// A line whose ink and stroke show this standing.
    pub fn of_standing(
        label: impl Into<String>,
        standing: Standing,
        points: Vec<[f64; 2]>,
    ) -> Self {
        let stability = standing.drawn_as();
        Self::new(label, Ink::State(stability), stability.into(), points)
    }

    pub fn new(label: impl Into<String>, ink: Ink, stroke: Stroke, points: Vec<[f64; 2]>) -> Self {
        Self {
            label: label.into(),
            tag: None,
            callout: None,
            is_muted: false,
            ink,
            stroke,
            points,
            errors: None,
            sets_range: true,
        }
    }

    pub fn measured(label: &str, points: Vec<[f64; 2]>, errors: Vec<f64>) -> Self {
        Self {
            errors: Some(errors),
            is_muted: true,
            ..Self::new(label, Ink::Faint, Stroke::Solid, points)
        }
    }

    /// The points that its lines pass through. For measurements, those are the error bars.
    fn strokes(&self) -> Cow<'_, [[f64; 2]]> {
        let Some(errors) = &self.errors else {
            return Cow::Borrowed(&self.points);
        };
        let bars = self
            .points
            .iter()
            .zip(errors)
            .filter(|(_, error)| **error > 0.0);
        bars.flat_map(|(&[x, y], error)| [[x, y - error], [x, y], [x, y + error], GAP])
            .collect()
    }

    /// The faint lines from one side of each transition to the other.
    pub fn jumps(sides: impl Iterator<Item = [[f64; 2]; 2]>) -> Self {
        let points = sides.flat_map(|[from, to]| [from, to, GAP]).collect();
        Self::new("", Ink::Faint, Stroke::Solid, points)
    }
}

#[derive(Clone, Debug)]
pub struct Mark {
    pub at: [f64; 2],
    pub label: String,
    /// The label to use at the frame's edge if the point lies beyond it. Without one it is not
    /// shown then.
    pub when_beyond: Option<String>,
}

impl Mark {
    pub fn new(at: [f64; 2], label: impl Into<String>) -> Self {
        Self {
            at,
            label: label.into(),
            when_beyond: None,
        }
    }
}

/// A mark within the unit square.
#[derive(Clone, Debug)]
pub struct Pinpoint {
    pub place: [f64; 2],
    pub label: String,
    /// Towards a point that lies beyond the frame.
    pub arrow: Option<char>,
}

/// A vertical line at one x.
#[derive(Clone, Debug)]
pub struct Rule {
    pub x: f64,
    pub ink: Ink,
    pub label: String,
}

/// Counts that fill the plot, row by row from the bottom.
#[derive(Clone, Debug)]
pub struct Tiles {
    pub columns: usize,
    pub counts: Vec<Option<usize>>,
}

impl Tiles {
    pub fn rows(&self) -> usize {
        self.counts.len() / self.columns
    }

    /// The counts that occur, rising.
    pub fn distinct(&self) -> Vec<usize> {
        Vec::from_iter(BTreeSet::from_iter(self.counts.iter().flatten().copied()))
    }

    pub fn ink(count: usize) -> Ink {
        count.checked_sub(2).map_or(Ink::Faint, Ink::Level)
    }
}

#[derive(Clone, Debug)]
pub struct Axis {
    /// An x axis without one has no ticks either.
    pub label: String,
    pub scale: Scale,
}

#[derive(Clone, Debug)]
pub struct Figure {
    pub title: String,
    /// The title for a chart with no room beside its y axis, which it must therefore name too.
    pub heading: String,
    pub x: Axis,
    pub y: Axis,
    /// The first lies on top.
    pub series: Vec<Series>,
    pub marks: Vec<Mark>,
    /// The names of areas. Each stands at its point, which is not marked.
    pub regions: Vec<Mark>,
    pub rules: Vec<Rule>,
    pub tiles: Option<Tiles>,
    pub cursor: Option<[f64; 2]>,
    /// The exact values at the cursor.
    pub reading: Vec<String>,
    /// What it shows, in a sentence.
    pub remark: Option<String>,
    /// A lower chart that shares its x axis, as residuals do.
    pub beneath: Option<Box<Figure>>,
    /// For a journal: without a title or a caption, with italic symbols and minor ticks.
    pub is_plain: bool,
}

/// How the user is looking at a chart.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    pub zoom: u32,
    /// Where the cursor is, from 0 to 1 along the whole axis. Zoom centres on it.
    pub place: f64,
    pub shows_cursor: bool,
    /// Whether each axis is logarithmic. `None` leaves it to the figure.
    pub log_x: Option<bool>,
    pub log_y: Option<bool>,
    /// The ends of each axis, in its own units. They beat the zoom.
    pub x_range: Option<[f64; 2]>,
    pub y_range: Option<[f64; 2]>,
    /// See [`Figure::is_plain`].
    pub is_plain: bool,
}

impl Default for Viewport {
    fn default() -> Self {
        Self {
            zoom: 0,
            place: 0.5,
            shows_cursor: false,
            log_x: None,
            log_y: None,
            x_range: None,
            y_range: None,
            is_plain: false,
        }
    }
}

impl Figure {
    /// The y axis is fitted to what lies within the x axis. A logarithm of a negative quantity
    /// shows its magnitude.
    pub fn new(
        title: impl Into<String>,
        x: Axis,
        y_label: &str,
        log_y: bool,
        mut series: Vec<Series>,
    ) -> Self {
        let mut y_label = y_label.to_string();
        let heights = |series: &[Series]| {
            let ranging = series.iter().filter(|each| each.sets_range);
            ranging
                .flat_map(|each| {
                    [&each.points[..], &each.strokes()]
                        .map(|own| heights_within(own, &x.scale))
                        .concat()
                })
                .collect::<Vec<_>>()
        };
        let mut shown = heights(&series);
        if log_y && shown.iter().any(|&y| y < 0.0) && !shown.iter().any(|&y| y > 1e-14) {
            series
                .iter_mut()
                .flat_map(|each| &mut each.points)
                .for_each(|point| point[1] = -point[1]);
            y_label = format!("−{y_label}");
            shown = heights(&series);
        }
        let y = Axis {
            label: y_label,
            scale: Scale::fit(shown.iter().copied(), log_y),
        };
        let title = title.into();
        Self {
            heading: format!("{title} {}", y.label),
            title,
            x,
            y,
            series,
            marks: Vec::new(),
            regions: Vec::new(),
            rules: Vec::new(),
            tiles: None,
            cursor: None,
            reading: Vec::new(),
            remark: None,
            beneath: None,
            is_plain: false,
        }
    }

    /// A logarithmic axis spans only so many decades from its top. This takes it further down, as far
    /// as the lines go, to a little below `mean`. A halo then stays in sight beside a far denser core.
    pub fn keep_in_sight(&mut self, mean: f64) {
        /// Of the mean.
        const LEAST_SHARE: f64 = 1e-3;
        let floor = LEAST_SHARE * mean;
        if self.y.scale.log && floor < self.y.scale.low {
            let heights = self
                .series
                .iter()
                .flat_map(|each| heights_within(&each.points, &self.x.scale));
            let lowest = heights
                .filter(|&height| height > 0.0)
                .fold(f64::INFINITY, f64::min);
            if lowest < self.y.scale.low {
                self.y.scale.low = (0.5 * lowest).max(floor);
            }
        }
    }

    pub fn empty(title: &str) -> Self {
        Self::new(
            title,
            Axis {
                label: String::new(),
                scale: Scale::linear(0.0, 1.0),
            },
            "",
            false,
            Vec::new(),
        )
    }

    /// A point of the data as it is plotted, which differs where the y axis shows a magnitude.
    pub fn plotted(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        [
            x,
            if self.y.label.starts_with('−') {
                -y
            } else {
                y
            },
        ]
    }

    /// If the cursor lies beyond the frame, an arrow at the edge points to it, with this label.
    pub fn point_to_cursor(&mut self, label: String) {
        let beyond = self.cursor.filter(|&at| self.place(at).is_none());
        self.marks.extend(beyond.map(|at| Mark {
            when_beyond: Some(label),
            ..Mark::new(at, "")
        }));
    }

    /// Magnifies both axes about a point.
    pub fn zoom_about(&mut self, zoom: u32, [x, y]: [f64; 2]) {
        self.x.scale = self.x.scale.zoomed(zoom, self.x.scale.place(x));
        self.y.scale = self.y.scale.zoomed(zoom, self.y.scale.place(y));
    }

    /// With the axes that the viewport fixes, if it does. A logarithmic axis must be positive.
    pub fn within(mut self, viewport: &Viewport) -> Self {
        for (scale, range) in [
            (&mut self.x.scale, viewport.x_range),
            (&mut self.y.scale, viewport.y_range),
        ] {
            if let Some(range) = range {
                *scale = scale.between(range);
            }
        }
        if let Some(beneath) = &mut self.beneath {
            beneath.x.scale = self.x.scale;
        }
        self.is_plain = viewport.is_plain;
        self
    }

    /// The marks that show. Those for which `coincide` holds become one, with both labels.
    pub fn pinpoints(&self, coincide: impl Fn([f64; 2], [f64; 2]) -> bool) -> Vec<Pinpoint> {
        let mut shown: Vec<Pinpoint> = Vec::new();
        for new in self.marks.iter().filter_map(|mark| self.pinpoint(mark)) {
            match shown.iter_mut().find(|old| coincide(old.place, new.place)) {
                Some(old) if old.label.is_empty() => old.label = new.label,
                Some(old) if old.label.contains(&new.label) => {}
                Some(old) => old.label += &format!(", {}", new.label),
                None => shown.push(new),
            }
        }
        shown
    }

    fn pinpoint(&self, mark: &Mark) -> Option<Pinpoint> {
        if let Some(place) = self.place(mark.at) {
            return Some(Pinpoint {
                place,
                label: mark.label.clone(),
                arrow: None,
            });
        }
        let place = [
            self.x.scale.place(mark.at[0]),
            self.y.scale.place(mark.at[1]),
        ];
        let arrow = match place {
            [x, y] if x.is_nan() || y.is_nan() => return None,
            [x, _] if x > 1.0 => '→',
            [x, _] if x < 0.0 => '←',
            [_, y] if y > 1.0 => '↑',
            _ => '↓',
        };
        Some(Pinpoint {
            place: place.map(|each| each.clamp(0.0, 1.0)),
            label: mark.when_beyond.clone()?,
            arrow: Some(arrow),
        })
    }

    /// Where a point lies in the unit square, if it does.
    pub fn place(&self, [x, y]: [f64; 2]) -> Option<[f64; 2]> {
        let place = [self.x.scale.place(x), self.y.scale.place(y)];
        place
            .iter()
            .all(|each| (-1e-6..=1.0 + 1e-6).contains(each))
            .then(|| place.map(|each| each.clamp(0.0, 1.0)))
    }

    /// The measurements of a series within the unit square.
    pub fn dots(&self, series: &Series) -> Vec<[f64; 2]> {
        let measured = series.points.iter().filter(|_| series.errors.is_some());
        measured.filter_map(|&point| self.place(point)).collect()
    }

    /// A series as unbroken lines within the unit square. What cannot be shown leaves a gap, never
    /// an invented line.
    pub fn lines(&self, series: &Series) -> Vec<Vec<[f64; 2]>> {
        let places: Vec<_> = series
            .strokes()
            .iter()
            .map(|&[x, y]| [self.x.scale.place(x), self.y.scale.place(y)])
            .collect();
        let mut lines: Vec<Vec<[f64; 2]>> = Vec::new();
        let showable = |place: &[f64; 2]| place.iter().all(|each| each.abs() < 1e100);
        for run in places.split(|place| !showable(place)) {
            let mut joined = false;
            for (from, to) in run.iter().zip(&run[usize::from(run.len() > 1)..]) {
                let visible = clip(*from, *to);
                match (visible, lines.last_mut()) {
                    (Some([start, end]), Some(line)) if joined && line.last() == Some(&start) => {
                        line.push(end)
                    }
                    (Some(ends), _) => lines.push(ends.to_vec()),
                    (None, _) => {}
                }
                joined = visible.is_some();
            }
        }
        lines
    }
}

/// Of the points within an axis, and of the line where it passes the axis's ends.
fn heights_within(points: &[[f64; 2]], x: &Scale) -> Vec<f64> {
    let is_inside = |point: &&[f64; 2]| (-1e-9..=1.0 + 1e-9).contains(&x.place(point[0]));
    let mut heights: Vec<f64> = points
        .iter()
        .filter(is_inside)
        .map(|point| point[1])
        .collect();
    for step in points.windows(2) {
        for end in [x.low, x.high] {
            let share = (end - step[0][0]) / (step[1][0] - step[0][0]);
            if share > 0.0 && share < 1.0 {
                heights.push(step[0][1] + share * (step[1][1] - step[0][1]));
            }
        }
    }
    heights
}

/// The part of a segment within the unit square (Liang and Barsky's method).
fn clip(from: [f64; 2], to: [f64; 2]) -> Option<[[f64; 2]; 2]> {
    const SLACK: f64 = 1e-6;
    let mut enter = 0.0f64;
    let mut leave = 1.0f64;
    for k in 0..2 {
        let change = to[k] - from[k];
        if change == 0.0 {
            (-SLACK..=1.0 + SLACK).contains(&from[k]).then_some(())?;
        } else {
            let a = (-SLACK - from[k]) / change;
            let b = (1.0 + SLACK - from[k]) / change;
            enter = enter.max(a.min(b));
            leave = leave.min(a.max(b));
        }
    }
    let at = |share: f64| {
        [0, 1].map(|k| {
            if share == 1.0 {
                to[k]
            } else {
                from[k] + share * (to[k] - from[k])
            }
            .clamp(0.0, 1.0)
        })
    };
    (enter <= leave).then(|| [at(enter), at(leave)])
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lines(points: &[[f64; 2]]) -> Vec<Vec<[f64; 2]>> {
        let unit = Axis {
            label: String::new(),
            scale: Scale::linear(0.0, 1.0),
        };
        let figure = Figure {
            y: unit.clone(),
            ..Figure::new("", unit, "", false, Vec::new())
        };
        figure.lines(&Series::new("", Ink::Faint, Stroke::Solid, points.to_vec()))
    }

    #[test]
    fn what_is_not_finite_leaves_a_gap() {
        for bad in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
            let found = lines(&[[0.0, 0.5], [0.25, 0.5], [0.5, bad], [0.75, 0.5], [1.0, 0.5]]);
            assert_eq!(
                found,
                [[[0.0, 0.5], [0.25, 0.5]], [[0.75, 0.5], [1.0, 0.5]]]
            );
        }
        assert!(lines(&[]).is_empty());
    }

    #[test]
    fn a_line_that_leaves_the_frame_is_not_drawn_along_its_edge() {
        assert_eq!(
            lines(&[[0.0, 0.5], [0.25, 3.0], [0.75, 3.0], [1.0, 0.5]]).len(),
            2
        );
    }
}
