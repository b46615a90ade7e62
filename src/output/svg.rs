//! A figure as an SVG file for a paper.

use std::cmp::Ordering;
use std::fmt::Write;
use std::ops::Range;

use svg::Document;
use svg::node::element::{Circle, Definitions, Line, Path, Pattern, Rectangle};
use svg::node::{Blob, Node};

use super::typeset::{self, CHARACTER_WIDTH};
use crate::figures::course::Course;
use crate::figures::figure::{Figure, Ink, Series, Stroke, Tiles};
use crate::figures::labels::{Area, Labels};
use crate::figures::scale::Tick;
use crate::numerics::linspace;
use crate::sphere::equilibrium::Stability;

const WIDTH: f64 = 720.0;
const TOP: f64 = 40.0;
const PLOT_HEIGHT: f64 = 380.0;
const BOTTOM: f64 = TOP + PLOT_HEIGHT;
/// Of a chart beneath the main one, and of the gap above it.
const LOWER_HEIGHT: f64 = 120.0;
const LOWER_GAP: f64 = 14.0;
const LINE_HEIGHT: f64 = 20.0;
/// The sizes of the fonts.
const LARGE: f64 = 16.0;
const NORMAL: f64 = 14.0;
const SMALL: f64 = 13.0;
const LABEL_HEIGHT: f64 = 14.0;
/// Between a label and the data.
const CLEARANCE: f64 = 3.5;
/// In characters. A label that is further from its point than `UNLED` gets a line to it.
const LABEL_REACH: i32 = 8;
const UNLED: f64 = 12.0;
/// The colours of lines are Okabe and Ito's, which colour-blind readers can tell apart. Their green,
/// orange and red are kept for the stabilities.
const PALETTE: [&str; 5] = ["#0072b2", "#cc79a7", "#56b4e9", "#000000", "#999999"];
/// From light to dark, so that their order survives in black and white.
const LEVELS: [&str; 6] = [
    "#b4dcd2", "#78c0cc", "#469cc4", "#3270b0", "#2c4690", "#241c5c",
];
const HATCHED: &str = "url(#hatched)";

pub fn render(figure: &Figure, caption: &str) -> String {
    let mut page = Page::new(figure);
    page.add(
        Rectangle::new()
            .set("width", "100%")
            .set("height", "100%")
            .set("fill", "white"),
    );
    figure.tiles.iter().for_each(|tiles| page.tiles(tiles));
    page.axes();
    let entries = page.data();
    if let Some(beneath) = &figure.beneath {
        page.move_down_to(beneath);
        page.axes();
        page.data();
    }
    let mut y = page.legend(&entries, page.frame.bottom + 72.0) + 6.0;
    // A journal sets the caption itself.
    let paragraphs =
        ([caption].into_iter().chain(figure.remark.as_deref())).filter(|_| !figure.is_plain);
    for line in paragraphs.flat_map(|paragraph| textwrap::wrap(paragraph, 92)) {
        y += LINE_HEIGHT;
        page.add(text(&line, [24.0, y], SMALL, ""));
    }
    let height = y + 16.0;
    let document = page
        .document
        .set("viewBox", (0, 0, WIDTH, height))
        .set("width", WIDTH)
        .set("height", height);
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{}\n",
        document.set("font-family", "Helvetica, Arial, sans-serif")
    )
}

const CENTRED: &str = r#" text-anchor="middle""#;

/// Written by hand, since the crate would put a space before each subscript.
fn text(content: &str, at: [f64; 2], size: f64, attributes: &str) -> Blob {
    marked_up(&typeset::markup(content), at, size, attributes)
}

fn axis_label(label: &str, is_plain: bool, [x, y]: [f64; 2], attributes: &str) -> Blob {
    let content = match is_plain {
        true => typeset::with_italic_symbol(label),
        false => typeset::markup(label),
    };
    // Some converters to PDF centre each span by itself, so a label with spans is set from its start.
    match content.contains("<tspan") {
        true => marked_up(
            &content,
            [x - 0.5 * typeset::width(label, LARGE), y],
            LARGE,
            attributes,
        ),
        false => marked_up(&content, [x, y], LARGE, &format!("{CENTRED}{attributes}")),
    }
}

fn marked_up(content: &str, [x, y]: [f64; 2], size: f64, attributes: &str) -> Blob {
    Blob::new(format!(
        r#"<text x="{}" y="{}" font-size="{size}"{attributes}>{content}</text>"#,
        round(x),
        round(y)
    ))
}

/// In their order, so that labels sort by their values and not by their spelling.
fn numbers_in(label: &str) -> Vec<f64> {
    let words = label.split([' ', ',']);
    words.filter_map(|word| word.parse().ok()).collect()
}

fn round(coordinate: f64) -> f64 {
    (coordinate * 100.0).round() / 100.0
}

fn line([x1, y1]: [f64; 2], [x2, y2]: [f64; 2]) -> Line {
    Line::new()
        .set("x1", round(x1))
        .set("y1", round(y1))
        .set("x2", round(x2))
        .set("y2", round(y2))
        .set("stroke", "black")
}

fn colour(ink: Ink) -> &'static str {
    match ink {
        Ink::Colour(index) => PALETTE[index % PALETTE.len()],
        Ink::Level(step) => LEVELS[step.min(LEVELS.len() - 1)],
        Ink::State(Stability::Stable) => "#009e73",
        Ink::State(Stability::Metastable) => "#e69f00",
        Ink::State(Stability::Unstable) => "#d55e00",
        Ink::Faint => "#555555",
    }
}

fn tile([x, y]: [f64; 2], [width, height]: [f64; 2], count: Option<usize>) -> Rectangle {
    let fill = match count {
        None => HATCHED,
        Some(..=1) => "#f0f0f0",
        Some(count) => colour(Tiles::ink(count)),
    };
    let shape = Rectangle::new()
        .set("x", round(x))
        .set("y", round(y))
        .set("width", round(width + 0.3))
        .set("height", round(height + 0.3));
    shape.set("fill", fill).set("shape-rendering", "crispEdges")
}

fn stroked(series: &Series, lines: impl Iterator<Item = Vec<[f64; 2]>>) -> Path {
    let mut data = String::new();
    for points in lines {
        for (index, [x, y]) in points.into_iter().enumerate() {
            let _ = write!(data, "{}{x:.2} {y:.2}", if index == 0 { 'M' } else { 'L' });
        }
    }
    let (width, dashes) = match series.stroke {
        Stroke::Bold => (3.5, "none"),
        Stroke::Solid => (2.0, "none"),
        Stroke::Dashed => (2.0, "7 5"),
        Stroke::Dotted => (2.4, "0.1 4.5"),
    };
    let path = Path::new()
        .set("d", data)
        .set("fill", "none")
        .set("stroke", colour(series.ink))
        .set(
            "stroke-width",
            if series.is_muted { 0.6 * width } else { width },
        );
    path.set("stroke-dasharray", dashes)
        .set("stroke-linecap", "round")
        .set("stroke-linejoin", "round")
}

struct Page<'a> {
    figure: &'a Figure,
    frame: Area,
    /// Along x, then y, with their labels typeset.
    ticks: [Vec<Tick>; 2],
    document: Document,
    labels: Labels,
    is_plain: bool,
}

fn lower_ticks(figure: &Figure) -> Vec<Tick> {
    figure.y.scale.ticks(|ticks| ticks.len() <= 5)
}

fn dot([x, y]: [f64; 2]) -> Circle {
    Circle::new()
        .set("cx", round(x))
        .set("cy", round(y))
        .set("r", 3)
}

impl<'a> Page<'a> {
    /// The margins are as wide as the ticks need.
    fn new(figure: &'a Figure) -> Self {
        let width = |tick: &Tick| typeset::width(&typeset::number(&tick.label), NORMAL);
        let y_ticks = figure.y.scale.ticks(|ticks| ticks.len() <= 9);
        let lower = figure
            .beneath
            .as_deref()
            .map(lower_ticks)
            .unwrap_or_default();
        let left = 44.0 + y_ticks.iter().chain(&lower).map(width).fold(24.0, f64::max);
        let room = |tick: &Tick| width(tick) + 2.0 * NORMAL;
        let mut x_ticks = figure
            .x
            .scale
            .ticks(|ticks| ticks.iter().map(room).sum::<f64>() <= WIDTH - left);
        x_ticks.retain(|_| !figure.x.label.is_empty());
        let right = WIDTH
            - x_ticks
                .last()
                .map_or(0.0, |tick| 0.5 * width(tick) + 4.0)
                .max(24.0);
        let left = left.max(x_ticks.first().map_or(0.0, |tick| 0.5 * width(tick) + 4.0));
        let frame = Area {
            left: round(left),
            top: TOP,
            right: round(right),
            bottom: BOTTOM,
        };
        let inside = Area {
            left: left + 2.0,
            top: TOP + 3.0,
            right: right - 2.0,
            bottom: BOTTOM - 2.0,
        };
        Self {
            figure,
            frame,
            ticks: [x_ticks, y_ticks],
            document: Document::new(),
            is_plain: figure.is_plain,
            labels: Labels::new(inside, [CHARACTER_WIDTH * SMALL, LABEL_HEIGHT], CLEARANCE),
        }
    }

    fn move_down_to(&mut self, beneath: &'a Figure) {
        self.figure = beneath;
        self.ticks[1] = lower_ticks(beneath);
        self.frame.top = self.frame.bottom + LOWER_GAP;
        self.frame.bottom = self.frame.top + LOWER_HEIGHT;
    }

    fn add(&mut self, node: impl Node) {
        self.document.append(node);
    }

    fn at(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let Area {
            left,
            right,
            top,
            bottom,
        } = self.frame;
        [left + (right - left) * x, bottom - (bottom - top) * y]
    }

    fn axes(&mut self) {
        let Figure { x, y, title, .. } = self.figure;
        let Area {
            left,
            right,
            top,
            bottom,
        } = self.frame;
        let [x_ticks, y_ticks] = self.ticks.clone();
        let is_lowest = self.figure.beneath.is_none();
        for tick in x_ticks {
            let [at, _] = self.at([tick.place, 0.0]);
            self.add(line([at, bottom], [at, bottom + 5.0]));
            if is_lowest {
                self.add(text(
                    &typeset::number(&tick.label),
                    [at, bottom + 21.0],
                    NORMAL,
                    CENTRED,
                ));
            }
        }
        for tick in y_ticks {
            let [_, at] = self.at([0.0, tick.place]);
            self.add(line([left - 5.0, at], [left, at]));
            self.add(text(
                &typeset::number(&tick.label),
                [left - 8.0, at + 5.0],
                NORMAL,
                r#" text-anchor="end""#,
            ));
        }
        let frame = Rectangle::new()
            .set("x", left)
            .set("y", top)
            .set("width", round(right - left))
            .set("height", bottom - top);
        self.add(frame.set("fill", "none").set("stroke", "black"));
        let centre = 0.5 * (left + right);
        let middle = top + 0.5 * (bottom - top);
        let capitalised: String = title
            .chars()
            .take(1)
            .flat_map(char::to_uppercase)
            .chain(title.chars().skip(1))
            .collect();
        let is_plain = self.is_plain;
        if is_lowest {
            self.add(axis_label(&x.label, is_plain, [centre, bottom + 44.0], ""));
        }
        let upright = format!(r#" transform="rotate(-90 20 {middle})""#);
        self.add(axis_label(&y.label, is_plain, [20.0, middle], &upright));
        if !self.is_plain {
            return self.add(text(&capitalised, [centre, top - 14.0], LARGE, CENTRED));
        }
        for place in x.scale.minor_ticks(&self.ticks[0]) {
            let [at, _] = self.at([place, 0.0]);
            self.add(line([at, bottom], [at, bottom + 2.5]));
        }
        for place in y.scale.minor_ticks(&self.ticks[1]) {
            let [_, at] = self.at([0.0, place]);
            self.add(line([left - 2.5, at], [left, at]));
        }
    }

    /// A run of equal counts in a row is one rectangle.
    fn tiles(&mut self, tiles: &Tiles) {
        let pattern = Pattern::new()
            .set("id", "hatched")
            .set("width", 7)
            .set("height", 7)
            .set("patternUnits", "userSpaceOnUse")
            .set("patternTransform", "rotate(45)");
        self.add(Definitions::new().add(pattern.add(line([3.5, 0.0], [3.5, 7.0]))));
        let columns = tiles.columns as f64;
        let rows = tiles.rows() as f64;
        for (row, counts) in tiles.counts.chunks(tiles.columns).enumerate() {
            let mut column = 0;
            for run in counts.chunk_by(|a, b| a == b) {
                let corner = self.at([column as f64 / columns, (row + 1) as f64 / rows]);
                let width = (self.frame.right - self.frame.left) * run.len() as f64 / columns;
                self.add(tile(corner, [width, PLOT_HEIGHT / rows], run[0]));
                column += run.len();
            }
        }
    }

    fn write(&mut self, content: &str, area: Area, fill: &str) {
        let centre = [0.5 * (area.left + area.right), area.bottom - 2.5];
        self.add(text(
            content,
            centre,
            SMALL,
            &format!(r#"{CENTRED} fill="{fill}""#),
        ));
    }

    /// Whether it found room. Beyond the distance `unled`, a thin line leads to its point.
    fn label(&mut self, content: &str, point: [f64; 2], fill: &str, unled: f64) -> bool {
        let Some(area) = self
            .labels
            .beside(point, typeset::width(content, SMALL), LABEL_REACH)
        else {
            return false;
        };
        if area.distance(point) > unled {
            let nearest = [
                point[0].clamp(area.left, area.right),
                point[1].clamp(area.top, area.bottom),
            ];
            self.add(line(point, nearest).set("stroke-width", 0.5));
        }
        self.write(content, area, fill);
        true
    }

    fn draw_series(&mut self, series: &Series) {
        let lines = self.figure.lines(series);
        let drawn: Vec<Vec<[f64; 2]>> = lines
            .iter()
            .map(|points| points.iter().map(|&place| self.at(place)).collect())
            .collect();
        for ends in drawn.iter().flat_map(|points| points.windows(2)) {
            self.ink(ends[0], ends[1]);
        }
        self.add(stroked(series, drawn.into_iter()));
        for place in self.figure.dots(series) {
            self.add(dot(self.at(place)));
        }
    }

    /// Keeps the labels that follow off this straight line.
    fn ink(&mut self, from: [f64; 2], to: [f64; 2]) {
        let length = (to[0] - from[0]).hypot(to[1] - from[1]);
        let along = |k: usize| linspace(from[k], to[k], 2 + (length / CLEARANCE) as usize);
        (self.labels.inked).extend(along(0).zip(along(1)).map(<[f64; 2]>::from));
    }

    /// A line's name stands where no other line is nearer to it.
    fn room_for(
        &self,
        name: &str,
        index: usize,
        inks: &[Range<usize>],
        labels: &mut Labels,
    ) -> Option<Area> {
        let marks = labels.marked.len();
        for (_, ink) in inks.iter().enumerate().filter(|&(other, _)| other != index) {
            labels
                .marked
                .extend_from_slice(&self.labels.inked[ink.clone()]);
        }
        let course = Course::new(&self.figure.lines(&self.figure.series[index]));
        let width = typeset::width(name, SMALL);
        let area =
            (course.tag_places(index)).find_map(|place| labels.beside(self.at(place), width, 1));
        labels.marked.truncate(marks);
        area
    }

    /// Each line is named once. The cases' words stand beside their lines if there is room for them all.
    /// Otherwise those lines get letters, which the legend explains. It gives the legend's entries.
    fn name_series(&mut self, inks: &[Range<usize>]) -> Vec<(String, &'a Series)> {
        let all = &self.figure.series;
        let words = |own: &'a Series| {
            own.callout
                .as_deref()
                .filter(|&words| own.label.starts_with(words))
        };
        let mut order = Vec::from_iter(0..all.len());
        // The cases come first, by their values.
        order.sort_by(|&a, &b| {
            let [a, b] = [a, b].map(|index| words(&all[index]).map(numbers_in));
            (a.is_none(), a)
                .partial_cmp(&(b.is_none(), b))
                .unwrap_or(Ordering::Equal)
        });
        let mut trial = self.labels.clone();
        let fits = |&index: &usize| {
            words(&all[index])
                .is_none_or(|words| self.room_for(words, index, inks, &mut trial).is_some())
        };
        let has_room = order.iter().all(fits);
        let mut entries = Vec::new();
        for (&index, letter) in order.iter().zip(('a'..='z').cycle()) {
            let series = &all[index];
            let own = series
                .tag
                .map(|tag| series.callout.clone().unwrap_or(tag.into()));
            let (name, entry) = match (words(series), own) {
                (Some(words), _) if has_room => {
                    let rest = series.label[words.len()..].trim_start_matches([':', ',', ' ']);
                    (Some(words.to_string()), rest.to_string())
                }
                (Some(_), _) => (
                    Some(format!("({letter})")),
                    format!("({letter}) {}", series.label),
                ),
                (None, Some(name)) if !series.label.is_empty() => {
                    let entry = format!("{name}: {}", series.label);
                    (Some(name), entry)
                }
                (None, name) => (name, series.label.clone()),
            };
            if let Some(name) = name {
                let mut labels = self.labels.clone();
                if let Some(area) = self.room_for(&name, index, inks, &mut labels) {
                    self.labels = labels;
                    self.write(&name, area, colour(series.ink));
                } else {
                    // Among other lines, only a leader says which one is meant.
                    let course = Course::new(&self.figure.lines(series));
                    (course.tag_places(index))
                        .any(|place| self.label(&name, self.at(place), colour(series.ink), 0.0));
                }
            }
            entries.extend((!entry.is_empty()).then_some((entry, series)));
        }
        entries
    }

    /// It gives the entries for the legend.
    fn data(&mut self) -> Vec<(String, &'a Series)> {
        let figure = self.figure;
        let place_of = |x| figure.place([x, figure.y.scale.low]);
        let rules: Vec<_> = figure
            .rules
            .iter()
            .filter_map(|rule| Some((self.at(place_of(rule.x)?)[0], rule)))
            .collect();
        for &(x, rule) in &rules {
            let thin = line([x, TOP], [x, BOTTOM]).set("stroke-width", 0.6);
            self.add(
                thin.set("stroke", colour(rule.ink))
                    .set("stroke-dasharray", "2 3"),
            );
        }
        let mut inks = Vec::new();
        for series in figure.series.iter().rev() {
            let first = self.labels.inked.len();
            self.draw_series(series);
            inks.insert(0, first..self.labels.inked.len());
        }
        for &(x, _) in &rules {
            self.ink([x, TOP], [x, BOTTOM]);
        }
        let marks = figure.pinpoints(|a, b| (a[0] - b[0]).hypot(a[1] - b[1]) < 0.003);
        self.labels.marked = marks.iter().map(|mark| self.at(mark.place)).collect();
        for mark in marks {
            let [x, y] = self.at(mark.place);
            self.add(dot([x, y]));
            let label = mark.arrow.map_or(mark.label.clone(), |arrow| {
                format!("{arrow} {}", mark.label)
            });
            if !label.is_empty() {
                self.label(&label, [x, y], "black", UNLED);
            }
        }
        for &(x, rule) in &rules {
            if let Some(area) = self.labels.along(x, typeset::width(&rule.label, SMALL)) {
                self.write(&rule.label, area, colour(rule.ink));
            }
        }
        for region in &figure.regions {
            let width = typeset::width(&region.label, SMALL);
            let middle = figure.place(region.at).map(|place| self.at(place));
            if let Some(area) = middle.and_then(|at| self.labels.around(at, width)) {
                self.write(&region.label, area, "black");
            }
        }
        self.name_series(&inks)
    }

    /// Below the axes, where it covers no data. It gives the last baseline.
    fn legend(&mut self, entries: &[(String, &Series)], mut y: f64) -> f64 {
        let figure = self.figure;
        let left = self.frame.left;
        let mut x = left;
        let mut next = |page: &mut Self, label: &str| {
            let width = 48.0 + 0.9 * typeset::width(label, NORMAL);
            if x + width > WIDTH && x > left {
                x = left;
                y += LINE_HEIGHT;
            }
            page.add(text(label, [x + 36.0, y], NORMAL, ""));
            x += width;
            [x - width, y - 5.0]
        };
        if let Some(tiles) = &figure.tiles {
            let uncounted = tiles.counts.contains(&None).then_some(None);
            for count in tiles.distinct().into_iter().map(Some).chain(uncounted) {
                let [x, y] = next(
                    self,
                    &count.map_or("too cold".into(), |count| count.to_string()),
                );
                self.add(tile([x + 8.0, y - 7.0], [20.0, 14.0], count));
            }
        }
        for (label, series) in entries {
            let [x, y] = next(self, label);
            match series.errors {
                Some(_) => self.add(dot([x + 22.0, y])),
                None => self.add(stroked(series, [vec![[x, y], [x + 30.0, y]]].into_iter())),
            }
        }
        y
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::figures::figure::{Axis, GAP};
    use crate::figures::labels::any_figure;
    use crate::figures::scale::Scale;
    use crate::testing::for_all;

    fn number(node: roxmltree::Node, name: &str) -> f64 {
        node.attribute(name).unwrap().parse().unwrap()
    }

    /// Of a centred text.
    fn extent(node: roxmltree::Node) -> Area {
        let size = number(node, "font-size");
        let width = typeset::width(node.text().unwrap(), size);
        Area::new(
            [
                number(node, "x") - 0.5 * width,
                number(node, "y") - 0.8 * size,
            ],
            [width, size],
        )
    }

    #[test]
    fn a_label_covers_nothing_and_is_nearest_to_its_own_point() {
        let placed = std::cell::Cell::new(0);
        for_all(200, any_figure(), |figure| {
            let page = render(&figure, "");
            let document = roxmltree::Document::parse(&page).unwrap();
            let named = |name| {
                document
                    .descendants()
                    .filter(move |node| node.has_tag_name(name))
            };
            let points: Vec<_> = named("circle")
                .map(|node| [number(node, "cx"), number(node, "cy")])
                .collect();
            prop_assume!(points.len() == figure.marks.len());
            // The lines run from mark to mark.
            let mut rest = &points[..];
            let mut inked = Vec::new();
            for series in &figure.series {
                for ends in rest.split_off(..series.points.len()).unwrap().windows(2) {
                    inked.extend(
                        linspace(ends[0][0], ends[1][0], 1000)
                            .zip(linspace(ends[0][1], ends[1][1], 1000)),
                    );
                }
            }
            for (mark, own) in figure.marks.iter().zip(&points) {
                let Some(text) = named("text")
                    .find(|node| node.text() == Some(&mark.label))
                    .map(extent)
                else {
                    continue;
                };
                prop_assert!(inked.iter().all(|&point| text.distance(point.into()) > 1.0));
                // The text stands about a unit inside the place that it was given.
                prop_assert!(
                    points
                        .iter()
                        .all(|&other| text.distance(other) > text.distance(*own) - 1.2)
                );
                placed.update(|count| count + 1);
            }
            Ok(())
        });
        assert!(placed.get() > 800);
    }

    #[test]
    fn no_tick_is_clipped_and_subscripts_are_lowered() {
        let axis = Axis {
            label: "N_G".into(),
            scale: Scale::linear(1.7999e6, 1.8e6),
        };
        let page = render(&Figure::new("", axis, "", false, Vec::new()), "");
        let document = roxmltree::Document::parse(&page).unwrap();
        let last = document
            .descendants()
            .find(|node| node.is_element() && node.text() == Some("1.8×10⁶"));
        assert!(extent(last.unwrap()).right < WIDTH);
        assert!(page.contains(">G</tspan>") && !page.contains("N_G"));
    }

    #[test]
    fn text_stays_text_and_a_gap_stays_a_gap() {
        let hostile = "</text><script>&\u{1b}";
        let series = Series::new(
            hostile,
            Ink::Colour(0),
            Stroke::Solid,
            vec![[0.0, 1.0], [0.4, 1.0], GAP, [0.4, 2.0], [1.0, 2.0]],
        );
        let figure = Figure::new(
            "title",
            Axis {
                label: "η".into(),
                scale: Scale::linear(0.0, 1.0),
            },
            "ξ",
            false,
            vec![series],
        );
        let page = render(&figure, hostile);
        let document = roxmltree::Document::parse(&page).unwrap();
        let texts: Vec<_> = document
            .descendants()
            .filter(|node| node.has_tag_name("text"))
            .filter_map(|node| node.text())
            .map(str::trim)
            .collect();
        assert_eq!(
            texts
                .iter()
                .filter(|&&text| text == "</text><script>&?")
                .count(),
            2
        );
        assert!(texts.contains(&"η") && texts.contains(&"ξ") && texts.contains(&"0.4"));
        let path = document
            .descendants()
            .find(|node| node.has_tag_name("path"))
            .unwrap();
        assert_eq!(path.attribute("d").unwrap().matches('M').count(), 2);
    }
}
