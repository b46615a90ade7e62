//! A figure in a panel.

use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;

use super::painter::{Painter, Spans, bottom_edge, indent, plain, row, styled, top_edge};
use super::raster::{Raster, ascii_symbol};
use super::tiles;
use crate::figures::course::Course;
use crate::figures::figure::{Figure, Ink, Series};
use crate::figures::labels::{Area, Labels};
use crate::figures::scale::{Scale, Tick};

/// In a panel lower than this, the x axis's labels stand on the axis itself, which leaves a row
/// more for the data.
const CRAMPED: u16 = 12;
const COLUMNS_APART: usize = 7;
/// In columns.
const ROW_HEIGHT: f64 = 2.0;
const LABEL_REACH: i32 = 4;

/// The unbroken parts of one series.
type Lines = Vec<Vec<[f64; 2]>>;

/// The x axis's name shares the bottom edge with a reading or a remark. Where they do not both fit, a
/// reading replaces the name, and a remark goes to the `spare` rows. It gives the rows that it took.
fn bottom_labels(painter: &mut Painter, area: Rect, spare: Rect, figure: &Figure) -> u16 {
    let padded = |text: &str, style| {
        Vec::from_iter((!text.is_empty()).then(|| styled(format!(" {text} "), style)))
    };
    let name = padded(&figure.x.label, painter.theme.title);
    let reading = padded(&figure.reading.join("  "), painter.theme.focus);
    let remark = padded(
        figure.remark.as_deref().unwrap_or_default(),
        painter.theme.focus,
    );
    let edge = bottom_edge(area);
    let words = if reading.is_empty() {
        &remark
    } else {
        &reading
    };
    let both_fit = painter.width(&name) + painter.width(words) <= edge.width.into();
    if both_fit || reading.is_empty() {
        painter.line_right(edge, &name);
    }
    if both_fit || !reading.is_empty() {
        painter.line(edge, words);
        return 0;
    }
    // The lowest charts have no row to spare.
    if area.height < CRAMPED - 2 {
        return 0;
    }
    let text = figure.remark.as_deref().unwrap_or_default();
    painter.paragraph(spare.inner(Margin::new(1, 0)), text, painter.theme.focus) as u16
}

pub fn draw(painter: &mut Painter, area: Rect, figure: &Figure, title: &str, has_focus: bool) {
    /// For the labels of a y axis.
    const USUAL_MARGIN: usize = 3;
    /// The same for two charts whose x axes must line up.
    const SHARED_MARGIN: usize = 6;
    /// With its borders and its x axis.
    const LOWER_ROWS: [u16; 2] = [6, 12];

    let Some(beneath) = figure
        .beneath
        .as_deref()
        .filter(|_| area.height >= 2 * LOWER_ROWS[0])
    else {
        return draw_one(painter, area, figure, title, has_focus, USUAL_MARGIN);
    };
    let rows = (area.height / 3).clamp(LOWER_ROWS[0], LOWER_ROWS[1]);
    let upper = Rect {
        height: area.height - rows + 1,
        ..area
    };
    let lower = Rect {
        y: upper.bottom() - 1,
        height: rows,
        ..area
    };
    let mut unlabelled = figure.clone();
    unlabelled.x.label.clear();
    draw_one(painter, upper, &unlabelled, title, has_focus, SHARED_MARGIN);
    draw_one(
        painter,
        lower,
        beneath,
        &beneath.heading,
        has_focus,
        SHARED_MARGIN,
    );
    painter.join_to_panel_above(lower);
}

fn draw_one(
    painter: &mut Painter,
    area: Rect,
    figure: &Figure,
    title: &str,
    has_focus: bool,
    least_margin: usize,
) {
    let inside = painter.panel(area, title, has_focus);
    let legend_rows = legend(painter, area, inside, figure, title);
    let spare = Rect {
        y: inside.y + legend_rows,
        height: inside.height.saturating_sub(legend_rows),
        ..inside
    };
    let legend_rows = legend_rows + bottom_labels(painter, area, spare, figure);
    let mut plot = Rect {
        y: inside.y + legend_rows,
        height: inside.height.saturating_sub(
            legend_rows
                + if inside.height < CRAMPED || figure.beneath.is_some() {
                    1
                } else {
                    2
                },
        ),
        ..inside
    };
    if let Some(tiles) = &figure.tiles {
        let height = whole_multiple(plot.height, tiles.rows().div_ceil(2));
        plot = Rect {
            y: plot.bottom() - height,
            height,
            ..plot
        };
    }
    if plot.height == 0 {
        return;
    }
    let mut figure = figure.clone();
    let is_tiled = figure.tiles.is_some();
    let rows_apart = if plot.height > 14 { 3 } else { 2 };
    let y_ticks = place_ticks(&mut figure.y.scale, plot.height, is_tiled, |_| rows_apart);
    plot = indent(
        plot,
        y_ticks
            .iter()
            .map(|tick| tick.label.len())
            .max()
            .unwrap_or(0)
            .max(least_margin)
            + 1,
    );
    plot.width = figure.tiles.as_ref().map_or(plot.width, |tiles| {
        whole_multiple(plot.width, tiles.columns)
    });
    if plot.width < 2 {
        return;
    }
    let mut x_ticks = place_ticks(&mut figure.x.scale, plot.width, is_tiled, |tick| {
        (tick.label.len() + 3).max(COLUMNS_APART)
    });
    x_ticks.retain(|_| !figure.x.label.is_empty());
    let raster = Raster::new(painter.glyphs, plot.width.into(), plot.height.into());
    let mut chart = Chart {
        painter,
        figure: &figure,
        inside,
        plot,
        raster,
        stamped: Vec::new(),
    };
    chart.axes(&x_ticks, &y_ticks);
    chart.data();
}

/// Widens a scale, unless it is fixed, so that each tick's mark stands exactly at its value.
/// `room` is how many cells a tick needs.
fn place_ticks(
    scale: &mut Scale,
    cells: u16,
    is_fixed: bool,
    room: impl Fn(&Tick) -> usize,
) -> Vec<Tick> {
    let apart = scale.ticks(|_| true).iter().map(&room).max().unwrap_or(1);
    let aligned = scale.aligned(cells.into(), apart).filter(|_| !is_fixed);
    *scale = aligned.unwrap_or(*scale);
    let position = |tick: &Tick| tick.place * f64::from(cells);
    let is_central = |tick: &Tick| aligned.is_none() || (position(tick).fract() - 0.5).abs() < 0.05;
    let have_room = |pair: &[Tick]| {
        position(&pair[1]) - position(&pair[0]) > room(&pair[0]).max(room(&pair[1])) as f64 - 0.05
    };
    scale.ticks(|ticks| ticks.iter().all(is_central) && ticks.windows(2).all(have_room))
}

/// Tiles look even only when each has as many characters.
fn whole_multiple(room: u16, tiles: usize) -> u16 {
    if usize::from(room) >= tiles {
        room - room % tiles as u16
    } else {
        room
    }
}

/// In the top border if it fits there, and otherwise in rows of its own, whose number it gives.
fn legend(painter: &mut Painter, area: Rect, inside: Rect, figure: &Figure, title: &str) -> u16 {
    let entry = |series: &Series| {
        let unicode = ["━━", "──", "╌╌", "┈┈"][series.stroke as usize].to_string();
        let sample = painter
            .glyphs
            .pick(unicode, ascii_symbol(series.stroke).to_string().repeat(2));
        let sample = if series.errors.is_some() {
            dot(painter).into()
        } else {
            sample
        };
        let sample = series.tag.map_or(sample.clone(), |tag| {
            [tag].into_iter().chain(sample.chars().take(1)).collect()
        });
        vec![
            plain(" "),
            styled(sample, painter.theme.ink(series.ink)),
            plain(format!(" {} ", series.label)),
        ]
    };
    let labelled = figure
        .series
        .iter()
        .filter(|series| !series.label.is_empty());
    let mut entries: Vec<Spans> = figure
        .tiles
        .iter()
        .flat_map(|own| tiles::legend(painter, own))
        .collect();
    entries.extend(labelled.map(entry));
    if figure.tiles.is_none()
        && painter.width(&entries.concat()) + painter.width(&[plain(title)]) + 3
            <= inside.width.into()
    {
        painter.line_right(top_edge(area), &entries.concat());
        return 0;
    }
    let mut lines = vec![Spans::new()];
    let most = if figure.tiles.is_some() {
        1
    } else {
        usize::from(inside.height / 5).max(1)
    };
    for entry in entries {
        let last = lines.len() - 1;
        if lines.len() < most
            && painter.width(&lines[last]) + painter.width(&entry) > usize::from(inside.width) + 1
        {
            lines.push(entry);
        } else {
            lines[last].extend(entry);
        }
    }
    for (index, line) in lines.iter_mut().enumerate() {
        if let Some(last) = line.last_mut() {
            last.content = last.content.trim_end().to_string().into();
        }
        painter.line(row(inside, index), line);
    }
    lines.len() as u16
}

fn dot(painter: &Painter) -> char {
    painter.glyphs.pick('•', 'o')
}

struct Chart<'a, 'b> {
    painter: &'a mut Painter<'b>,
    figure: &'a Figure,
    inside: Rect,
    plot: Rect,
    raster: Raster,
    /// The cells that hold a mark, a tag or the cursor.
    stamped: Vec<[usize; 2]>,
}

impl Chart<'_, '_> {
    fn put(&mut self, [column, row]: [usize; 2], symbol: char, style: Style) {
        self.painter.put(
            self.plot.x + column as u16,
            self.plot.y + row as u16,
            symbol,
            style,
        );
    }

    /// The column, within the panel, at which a tick's label starts.
    fn label_start(&self, tick: &Tick) -> usize {
        let centre =
            usize::from(self.plot.x - self.inside.x) + self.raster.cell([tick.place, 0.0])[0];
        centre
            .saturating_sub(tick.label.len() / 2)
            .min(usize::from(self.inside.width).saturating_sub(tick.label.len()))
    }

    fn axes(&mut self, x_ticks: &[Tick], y_ticks: &[Tick]) {
        let plot = self.plot;
        let style = self.painter.theme.faint;
        let glyphs = self.painter.glyphs;
        (plot.y..plot.bottom()).for_each(|y| {
            self.painter
                .put(plot.x - 1, y, glyphs.pick('│', '|'), style)
        });
        (plot.x..plot.right()).for_each(|x| {
            self.painter
                .put(x, plot.bottom(), glyphs.pick('─', '-'), style)
        });
        self.painter
            .put(plot.x - 1, plot.bottom(), glyphs.pick('└', '+'), style);
        for tick in y_ticks {
            let y = plot.y + self.raster.cell([0.0, tick.place])[1] as u16;
            self.painter
                .put(plot.x - 1, y, glyphs.pick('┤', '+'), style);
            self.painter.line_right(
                Rect::new(self.inside.x, y, plot.x - 1 - self.inside.x, 1),
                &[plain(&tick.label)],
            );
        }
        for tick in x_ticks {
            self.painter.put(
                plot.x + self.raster.cell([tick.place, 0.0])[0] as u16,
                plot.bottom(),
                glyphs.pick('┬', '+'),
                style,
            );
            let labels = Rect {
                y: self.inside.bottom() - 1,
                height: 1,
                ..self.inside
            };
            self.painter.line(
                indent(labels, self.label_start(tick)),
                &[plain(&tick.label)],
            );
        }
    }

    fn data(&mut self) {
        let figure = self.figure;
        let theme = self.painter.theme;
        let glyphs = self.painter.glyphs;
        let cursor = figure.cursor.and_then(|at| figure.place(at));
        if let Some(own) = &figure.tiles {
            tiles::draw(self.painter, self.plot, own);
        } else if let Some(column) = figure.cursor.and_then(|[x, _]| self.column_of(x)) {
            self.vertical(column, glyphs.pick('│', '|'), theme.faint);
        }
        let rules = figure
            .rules
            .iter()
            .filter_map(|rule| Some((self.column_of(rule.x)?, rule)));
        let rules: Vec<_> = rules.collect();
        for &(column, rule) in &rules {
            self.vertical(column, glyphs.pick('┊', ':'), theme.ink(rule.ink));
        }
        let lines: Vec<Lines> = figure
            .series
            .iter()
            .map(|each| figure.lines(each))
            .collect();
        self.lines(&lines);
        for place in figure.series.iter().flat_map(|each| figure.dots(each)) {
            self.stamp(self.raster.cell(place), dot(self.painter), Style::new());
        }
        let marks = figure.pinpoints(|a, b| self.raster.cell(a) == self.raster.cell(b));
        for mark in &marks {
            let symbol = match (mark.arrow, glyphs.pick(true, false)) {
                (None, _) => glyphs.pick('◆', 'o'),
                (Some(arrow), true) => arrow,
                (Some('←'), false) => '<',
                (Some('→'), false) => '>',
                (Some('↑'), false) => '^',
                (Some(_), false) => 'v',
            };
            self.stamp(self.raster.cell(mark.place), symbol, theme.title);
        }
        if let Some(place) = cursor {
            // A tile may have the focus's own colour.
            let style = if figure.tiles.is_some() {
                theme.selection.bold()
            } else {
                theme.focus.reversed()
            };
            self.stamp(self.raster.cell(place), '+', style);
        }
        self.tags(&lines);

        let mut labels = self.labels();
        labels.marked = marks
            .iter()
            .map(|mark| middle(self.raster.cell(mark.place)))
            .collect();
        for mark in marks.iter().filter(|mark| !mark.label.is_empty()) {
            let point = middle(self.raster.cell(mark.place));
            self.write(&mark.label, Style::new(), |width| {
                // An arrow at the edge often stands among lines that leave there too.
                let reach = if mark.arrow.is_some() {
                    4 * LABEL_REACH
                } else {
                    LABEL_REACH
                };
                labels.beside(point, width, reach)
            });
        }
        for (column, rule) in rules {
            let style = if rule.ink == Ink::Faint {
                Style::new()
            } else {
                theme.ink(rule.ink)
            };
            self.write(&rule.label, style, |width| {
                labels.along(middle([column, 0])[0], width)
            });
        }
        for region in &figure.regions {
            if let Some(place) = figure.place(region.at) {
                let point = middle(self.raster.cell(place));
                self.write(&region.label, theme.title, |width| {
                    labels.around(point, width)
                });
            }
        }
    }

    fn column_of(&self, x: f64) -> Option<usize> {
        let place = self.figure.place([x, self.figure.y.scale.low])?;
        Some(self.raster.cell(place)[0])
    }

    fn cells(&self) -> impl Iterator<Item = [usize; 2]> + use<> {
        let Rect { width, height, .. } = self.plot;
        (0..height.into()).flat_map(move |row| (0..width.into()).map(move |column| [column, row]))
    }

    fn vertical(&mut self, column: usize, symbol: char, style: Style) {
        (0..self.plot.height.into()).for_each(|row| self.put([column, row], symbol, style));
    }

    /// `lines` are those of each series.
    fn lines(&mut self, lines: &[Lines]) {
        let is_tiled = self.figure.tiles.is_some();
        for (series, own) in self.figure.series.iter().zip(lines).rev() {
            for line in own {
                self.raster.draw(line, series.into());
            }
        }
        for cell @ [column, row] in self.cells() {
            let Some((symbol, pen)) = self.raster.symbol(column, row) else {
                continue;
            };
            let style = self.painter.theme.ink(pen.ink);
            if is_tiled {
                tiles::overwrite(
                    self.painter,
                    (self.plot.x + column as u16, self.plot.y + row as u16),
                    symbol,
                );
            } else {
                self.put(cell, symbol, if pen.is_muted { style.dim() } else { style });
            }
        }
    }

    /// Each stands on its line, if possible where no other line lies on top.
    fn tags(&mut self, lines: &[Lines]) {
        for (index, series) in self.figure.series.iter().enumerate() {
            let Some(tag) = series.tag else { continue };
            let course = Course::new(&lines[index]);
            let cells = course
                .tag_places(index)
                .map(|place| self.raster.cell(place));
            let is_crowded = |cell: &[usize; 2]| {
                self.stamped
                    .iter()
                    .any(|other| other[1] == cell[1] && other[0].abs_diff(cell[0]) <= 1)
            };
            let is_hidden = |&[column, row]: &[usize; 2]| {
                self.raster
                    .symbol(column, row)
                    .is_some_and(|(_, pen)| pen != series.into())
            };
            let best = cells.filter(|cell| !is_crowded(cell)).min_by_key(is_hidden);
            if let Some(cell) = best {
                let spelt = self.painter.spell(&tag.to_string()).chars().next();
                self.stamp(
                    cell,
                    spelt.unwrap_or(tag),
                    self.painter.theme.ink(series.ink).bold(),
                );
            }
        }
    }

    fn stamp(&mut self, cell: [usize; 2], symbol: char, style: Style) {
        self.stamped.push(cell);
        self.put(cell, symbol, style);
    }

    fn labels(&self) -> Labels {
        let size = [
            f64::from(self.plot.width),
            ROW_HEIGHT * f64::from(self.plot.height),
        ];
        let mut labels = Labels::new(Area::new([0.0; 2], size), [1.0, ROW_HEIGHT], 0.25);
        let inked = self
            .cells()
            .filter(|&[column, row]| self.raster.symbol(column, row).is_some());
        labels.inked = inked
            .chain(self.stamped.iter().copied())
            .map(middle)
            .collect();
        labels
    }

    /// `place` finds room for text of a width.
    fn write(&mut self, text: &str, style: Style, place: impl FnOnce(f64) -> Option<Area>) {
        let letters: Vec<char> = self.painter.spell(text).chars().collect();
        if let Some(area) = place(letters.len() as f64) {
            let row = (area.top / ROW_HEIGHT) as usize;
            for (offset, letter) in letters.into_iter().enumerate() {
                self.put([area.left as usize + offset, row], letter, style);
            }
        }
    }
}

fn middle([column, row]: [usize; 2]) -> [f64; 2] {
    [column as f64 + 0.5, ROW_HEIGHT * (row as f64 + 0.5)]
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use ratatui::buffer::Buffer;

    use super::*;
    use crate::figures::labels::any_figure;
    use crate::testing::for_all;
    use crate::tui::glyphs::Glyphs;
    use crate::tui::theme::Theme;

    fn cells(figure: &Figure, area: Rect) -> Vec<([f64; 2], char)> {
        let mut buffer = Buffer::empty(area);
        let mut painter = Painter {
            buffer: &mut buffer,
            theme: &Theme::default(),
            glyphs: Glyphs::Braille,
        };
        draw(&mut painter, area, figure, "", false);
        let cell = |at: ratatui::layout::Position| {
            (
                middle([at.x.into(), at.y.into()]),
                buffer[at].symbol().chars().next().unwrap(),
            )
        };
        area.positions().map(cell).collect()
    }

    #[test]
    fn a_label_covers_nothing_and_is_nearest_to_its_own_point() {
        let placed = std::cell::Cell::new(0);
        for_all(
            200,
            (any_figure(), 40..120u16, 10..40u16),
            |(figure, width, height)| {
                let area = Rect::new(0, 0, width, height);
                let labelled = cells(&figure, area);
                let mut bare = figure.clone();
                bare.marks.iter_mut().for_each(|mark| mark.label.clear());
                for (with, without) in labelled.iter().zip(cells(&bare, area)) {
                    prop_assert!(with.1 == without.1 || without.1 == ' ');
                }
                let points_of = |cells: &[([f64; 2], char)], symbol| -> Vec<[f64; 2]> {
                    cells
                        .iter()
                        .filter(|cell| cell.1 == symbol)
                        .map(|cell| cell.0)
                        .collect()
                };
                let points = points_of(&labelled, '◆');
                // Marks in one cell share a label.
                prop_assume!(points.len() == figure.marks.len());
                for (mark, unlabelled) in figure.marks.iter().zip(&bare.marks) {
                    let letters = points_of(&labelled, mark.label.chars().next().unwrap());
                    let Some(first) = letters.first() else {
                        continue;
                    };
                    let text = Area::new(
                        [first[0] - 0.5, first[1] - 1.0],
                        [letters.len() as f64, ROW_HEIGHT],
                    );
                    let alone = Figure {
                        marks: vec![unlabelled.clone()],
                        ..bare.clone()
                    };
                    let own = points_of(&cells(&alone, area), '◆')[0];
                    prop_assert!(points.iter().all(|&other| other == own || text.distance(other) > text.distance(own)));
                    placed.update(|count| count + 1);
                }
                Ok(())
            },
        );
        assert!(placed.get() > 600);
    }
}
