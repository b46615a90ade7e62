//! A figure as an SVG file for a paper.

use std::fmt::Write;

use svg::Document;
use svg::node::Node;
use svg::node::element::{Circle, Line, Path, Rectangle, Text};
use unicode_width::UnicodeWidthStr;

use crate::figures::figure::{Figure, Ink, Series, Stroke, Tiles};
use crate::figures::scale::Tick;
use crate::numerics::linspace;
use crate::text::spelling::printable;

const WIDTH: f64 = 720.0;
const TOP: f64 = 40.0;
const PLOT_HEIGHT: f64 = 380.0;
const RIGHT: f64 = WIDTH - 24.0;
const BOTTOM: f64 = TOP + PLOT_HEIGHT;
const LINE_HEIGHT: f64 = 20.0;
/// About the width of a character.
const EM: f64 = 7.6;
/// Okabe and Ito's colours, which colour-blind readers can tell apart.
const PALETTE: [&str; 7] = [
    "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#f0e442",
];

pub fn render(figure: &Figure, caption: &str) -> String {
    let widest_tick = figure
        .y
        .scale
        .ticks(|ticks| ticks.len() <= 9)
        .iter()
        .map(|tick| tick.label.len())
        .max()
        .unwrap_or(0);
    let mut page = Page {
        figure,
        left: 44.0 + EM * widest_tick.max(3) as f64,
        document: Document::new(),
        labels: Vec::new(),
        inked: Vec::new(),
    };
    page.add(
        Rectangle::new()
            .set("width", "100%")
            .set("height", "100%")
            .set("fill", "white"),
    );
    figure.tiles.iter().for_each(|tiles| page.tiles(tiles));
    page.axes();
    page.data();
    let mut y = page.legend(BOTTOM + 72.0) + 6.0;
    for line in textwrap::wrap(caption, 92) {
        y += LINE_HEIGHT;
        page.add(text(&line, 24.0, y, "start").set("font-size", 13));
    }
    let height = y + 16.0;
    let document = page
        .document
        .set("viewBox", (0, 0, WIDTH, height))
        .set("width", WIDTH)
        .set("height", height);
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{}\n",
        document
            .set("font-family", "Helvetica, Arial, sans-serif")
            .set("font-size", 14)
    )
}

/// The crate escapes the text, so nothing in it can become markup.
fn text(content: &str, x: f64, y: f64, anchor: &str) -> Text {
    Text::new(printable(content))
        .set("x", round(x))
        .set("y", round(y))
        .set("text-anchor", anchor)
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
        Ink::Faint => "#555555",
    }
}

fn tile([x, y]: [f64; 2], [width, height]: [f64; 2], count: usize) -> Rectangle {
    let fill = if count < 2 {
        "#eeeeee"
    } else {
        colour(Tiles::ink(count))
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
        Stroke::Solid => (1.8, "none"),
        Stroke::Dashed => (1.8, "7 5"),
        Stroke::Dotted => (1.8, "1 4"),
    };
    let path = Path::new()
        .set("d", data)
        .set("fill", "none")
        .set("stroke", colour(series.ink))
        .set("stroke-width", width);
    path.set("stroke-dasharray", dashes)
        .set("stroke-linecap", "round")
        .set("stroke-linejoin", "round")
}

/// A tick's label as a typesetter would write it: with a true minus, and 10ⁿ for an exponent.
fn typeset(label: &str) -> String {
    let raise = |c: char| {
        c.to_digit(10)
            .and_then(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit as usize))
            .unwrap_or('⁻')
    };
    let text = match label.split_once('e') {
        Some(("1", exponent)) => format!("10{}", exponent.chars().map(raise).collect::<String>()),
        Some((digits, exponent)) => format!(
            "{digits}×10{}",
            exponent.chars().map(raise).collect::<String>()
        ),
        None => label.into(),
    };
    text.replace('-', "−")
}

struct Page<'a> {
    figure: &'a Figure,
    left: f64,
    document: Document,
    /// The left, right and baseline of each label within the plot, so that none covers another.
    labels: Vec<[f64; 3]>,
    /// Points along every line, for the labels to avoid.
    inked: Vec<[f64; 2]>,
}

impl Page<'_> {
    fn add(&mut self, node: impl Node) {
        self.document.append(node);
    }

    fn at(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        [
            self.left + (RIGHT - self.left) * x,
            BOTTOM - PLOT_HEIGHT * y,
        ]
    }

    fn axes(&mut self) {
        let Figure { x, y, title, .. } = self.figure;
        let left = self.left;
        let fits = |ticks: &[Tick]| {
            ticks
                .iter()
                .map(|tick| EM * (tick.label.len() as f64 + 4.0))
                .sum::<f64>()
                <= RIGHT - left
        };
        for tick in x.scale.ticks(fits) {
            let [at, _] = self.at([tick.place, 0.0]);
            self.add(line([at, BOTTOM], [at, BOTTOM + 5.0]));
            self.add(text(&typeset(&tick.label), at, BOTTOM + 21.0, "middle"));
        }
        for tick in y.scale.ticks(|ticks| ticks.len() <= 9) {
            let [_, at] = self.at([0.0, tick.place]);
            self.add(line([left - 5.0, at], [left, at]));
            self.add(text(&typeset(&tick.label), left - 8.0, at + 5.0, "end"));
        }
        let frame = Rectangle::new()
            .set("x", left)
            .set("y", TOP)
            .set("width", RIGHT - left)
            .set("height", PLOT_HEIGHT);
        self.add(frame.set("fill", "none").set("stroke", "black"));
        let centre = 0.5 * (left + RIGHT);
        let middle = TOP + 0.5 * PLOT_HEIGHT;
        let capitalised: String = title
            .chars()
            .take(1)
            .flat_map(char::to_uppercase)
            .chain(title.chars().skip(1))
            .collect();
        self.add(text(&capitalised, centre, TOP - 14.0, "middle").set("font-size", 16));
        self.add(text(&x.label, centre, BOTTOM + 44.0, "middle").set("font-size", 16));
        self.add(
            text(&y.label, 20.0, middle, "middle")
                .set("font-size", 16)
                .set("transform", format!("rotate(-90 20 {middle})")),
        );
    }

    /// A run of equal counts in a row is one rectangle.
    fn tiles(&mut self, tiles: &Tiles) {
        let columns = tiles.columns as f64;
        let rows = tiles.rows() as f64;
        for (row, counts) in tiles.counts.chunks(tiles.columns).enumerate() {
            let mut column = 0;
            for run in counts.chunk_by(|a, b| a == b) {
                let corner = self.at([column as f64 / columns, (row + 1) as f64 / rows]);
                let size = [
                    (RIGHT - self.left) * run.len() as f64 / columns,
                    PLOT_HEIGHT / rows,
                ];
                run[0]
                    .into_iter()
                    .for_each(|count| self.add(tile(corner, size, count)));
                column += run.len();
            }
        }
    }

    /// Writes a label beside a point, on whichever free side within the frame covers the least of
    /// the lines.
    fn label(&mut self, content: &str, [x, y]: [f64; 2], fill: &str) {
        let width = 0.92 * EM * content.width() as f64;
        let sides = [-6.0, 15.0, 4.5, -20.0, 29.0]
            .into_iter()
            .flat_map(|dy| [7.0, -7.0 - width].map(|dx| [x + dx, x + dx + width, y + dy]));
        let free = |&[left, right, base]: &[f64; 3]| {
            let inside =
                left > self.left && right < RIGHT && base > TOP + 12.0 && base < BOTTOM - 2.0;
            inside
                && self.labels.iter().all(|other| {
                    right < other[0] || left > other[1] || (base - other[2]).abs() >= 13.0
                })
        };
        let covered = |&[left, right, base]: &[f64; 3]| {
            self.inked
                .iter()
                .filter(|[x, y]| {
                    (left - 2.0..right + 2.0).contains(x) && (base - 12.0..base + 3.0).contains(y)
                })
                .count()
        };
        if let Some(place) = sides.filter(free).min_by_key(covered) {
            self.labels.push(place);
            self.add(
                text(content, place[0], place[2], "start")
                    .set("font-size", 13)
                    .set("fill", fill),
            );
        }
    }

    fn data(&mut self) {
        let figure = self.figure;
        let mut tags = Vec::new();
        for (index, series) in figure.series.iter().enumerate().rev() {
            let lines = figure.lines(series);
            let drawn: Vec<Vec<[f64; 2]>> = lines
                .iter()
                .map(|points| points.iter().map(|&place| self.at(place)).collect())
                .collect();
            self.inked.extend(
                drawn
                    .iter()
                    .flat_map(|points| points.windows(2))
                    .flat_map(|ends| {
                        let steps = 2
                            + ((ends[1][0] - ends[0][0]).hypot(ends[1][1] - ends[0][1]) / 4.0)
                                as usize;
                        linspace(ends[0][0], ends[1][0], steps)
                            .zip(linspace(ends[0][1], ends[1][1], steps))
                            .map(<[f64; 2]>::from)
                    }),
            );
            self.add(stroked(series, drawn.into_iter()));
            tags.extend(
                series
                    .tag
                    .zip(figure.tag_place(index, &lines))
                    .map(|(tag, place)| (tag, place, series.ink)),
            );
        }
        for rule in &figure.rules {
            if let Some([x, _]) = figure
                .place([rule.x, figure.y.scale.low])
                .map(|place| self.at(place))
            {
                self.add(
                    line([x, TOP], [x, BOTTOM])
                        .set("stroke", "#999999")
                        .set("stroke-dasharray", "2 3"),
                );
                self.label(&rule.label, [x, TOP + 2.0], "black");
            }
        }
        let marks: Vec<_> = figure
            .marks
            .iter()
            .filter_map(|mark| Some((self.at(figure.place(mark.at)?), &mark.label)))
            .collect();
        for &([x, y], _) in &marks {
            self.add(
                Circle::new()
                    .set("cx", round(x))
                    .set("cy", round(y))
                    .set("r", 3),
            );
            self.labels.push([x - 3.0, x + 3.0, y + 4.5]);
        }
        marks
            .into_iter()
            .for_each(|(at, label)| self.label(label, at, "black"));
        for (tag, place, ink) in tags {
            self.label(&tag.to_string(), self.at(place), colour(ink));
        }
    }

    /// Below the axes, where it covers no data. It gives the last baseline.
    fn legend(&mut self, mut y: f64) -> f64 {
        let figure = self.figure;
        let mut x = self.left;
        let mut next = |page: &mut Self, label: &str| {
            let width = 56.0 + EM * label.width() as f64;
            if x + width > WIDTH && x > page.left {
                x = page.left;
                y += LINE_HEIGHT;
            }
            page.add(text(label, x + 36.0, y, "start"));
            x += width;
            [x - width, y - 5.0]
        };
        let mut counts: Vec<usize> = figure
            .tiles
            .iter()
            .flat_map(|tiles| tiles.counts.iter().flatten().copied())
            .collect();
        counts.sort_unstable();
        counts.dedup();
        for count in counts {
            let [x, y] = next(self, &count.to_string());
            self.add(tile([x + 8.0, y - 7.0], [20.0, 14.0], count));
        }
        for series in figure
            .series
            .iter()
            .filter(|series| !series.label.is_empty())
        {
            let [x, y] = next(
                self,
                &series.tag.map_or(series.label.clone(), |tag| {
                    format!("{tag}: {}", series.label)
                }),
            );
            self.add(stroked(series, [vec![[x, y], [x + 30.0, y]]].into_iter()));
        }
        y
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::figures::figure::{Axis, GAP};
    use crate::figures::scale::Scale;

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
