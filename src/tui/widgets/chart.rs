//! A figure in a panel.

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::painter::{Painter, Spans, bottom_edge, indent, plain, row, styled, top_edge};
use super::raster::{Raster, ascii_symbol};
use crate::figures::figure::{Figure, Ink, Series, Stroke, Tiles};
use crate::figures::scale::{Scale, Tick};

/// In a panel lower than this, the x axis's labels stand on the axis itself, which leaves a row
/// more for the data.
const CRAMPED: u16 = 11;
const COLUMNS_APART: usize = 7;

pub fn draw(painter: &mut Painter, area: Rect, figure: &Figure, title: &str, has_focus: bool) {
    let inside = painter.panel(area, title, has_focus);
    let legend_rows = legend(painter, area, inside, figure, title);
    painter.line_right(
        bottom_edge(area),
        &[styled(format!(" {} ", figure.x.label), painter.theme.title)],
    );
    if !figure.reading.is_empty() {
        painter.line(
            bottom_edge(area),
            &[styled(
                format!(" {} ", figure.reading.join("  ")),
                painter.theme.focus,
            )],
        );
    }
    let mut plot = Rect {
        y: inside.y + legend_rows,
        height: inside
            .height
            .saturating_sub(legend_rows + if inside.height < CRAMPED { 1 } else { 2 }),
        ..inside
    };
    if let Some(tiles) = &figure.tiles {
        let height = whole_multiple(plot.height, tiles.rows());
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
            .max(3)
            + 1,
    );
    plot.width = figure.tiles.as_ref().map_or(plot.width, |tiles| {
        whole_multiple(plot.width, tiles.columns)
    });
    if plot.width < 2 {
        return;
    }
    let x_ticks = place_ticks(&mut figure.x.scale, plot.width, is_tiled, |tick| {
        (tick.label.len() + 3).max(COLUMNS_APART)
    });
    let raster = Raster::new(painter.glyphs, plot.width.into(), plot.height.into());
    let mut chart = Chart {
        painter,
        figure: &figure,
        inside,
        plot,
        raster,
        labelled: vec![false; plot.area() as usize],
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
        let sample = series.tag.map_or(sample.clone(), |tag| {
            [tag].into_iter().chain(sample.chars().take(1)).collect()
        });
        vec![
            plain(" "),
            styled(sample, painter.theme.ink(series.ink)),
            plain(format!(" {} ", series.label)),
        ]
    };
    let entries: Vec<Spans> = figure
        .series
        .iter()
        .filter(|series| !series.label.is_empty())
        .map(entry)
        .collect();
    if painter.width(&entries.concat()) + painter.width(&[plain(title)]) + 3 <= inside.width.into()
    {
        painter.line_right(top_edge(area), &entries.concat());
        return 0;
    }
    let mut lines = vec![Spans::new()];
    let most = usize::from(inside.height / 5).max(1);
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

struct Chart<'a, 'b> {
    painter: &'a mut Painter<'b>,
    figure: &'a Figure,
    inside: Rect,
    plot: Rect,
    raster: Raster,
    /// The cells that hold a label or a mark, which nothing may cover.
    labelled: Vec<bool>,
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

    fn index(&self, [column, row]: [usize; 2]) -> usize {
        row * usize::from(self.plot.width) + column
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
        let column_of = |raster: &Raster, x: f64| {
            figure
                .place([x, figure.y.scale.low])
                .map(|place| raster.cell(place)[0])
        };
        let rules: Vec<_> = figure
            .rules
            .iter()
            .filter_map(|rule| Some((column_of(&self.raster, rule.x)?, &rule.label)))
            .collect();
        rules
            .iter()
            .for_each(|&(column, _)| self.vertical(column, glyphs.pick('┊', ':'), theme.faint));
        match (
            &figure.tiles,
            figure.cursor.and_then(|[x, _]| column_of(&self.raster, x)),
        ) {
            (Some(tiles), _) => self.tiles(tiles),
            (None, Some(column)) => self.vertical(column, glyphs.pick('│', '|'), theme.faint),
            _ => {}
        }
        let tags = self.lines();
        let marks: Vec<_> = figure
            .marks
            .iter()
            .filter_map(|mark| Some((self.raster.cell(figure.place(mark.at)?), &mark.label)))
            .collect();
        for &(cell, _) in &marks {
            self.stamp(cell, glyphs.pick('◆', 'o'), theme.title);
        }
        for (cell, tag, ink) in tags {
            if !self.labelled[self.index(cell)] {
                self.stamp(cell, tag, theme.ink(ink).bold());
            }
        }
        if let Some(cell) = figure
            .cursor
            .and_then(|at| figure.place(at))
            .map(|place| self.raster.cell(place))
        {
            match &figure.tiles {
                Some(tiles) => self.point_at_tile(tiles, cell),
                None => self.stamp(cell, '+', theme.focus.reversed()),
            }
        }
        for (cell, label) in marks {
            self.label(cell, label, &[0, -1, 1]);
        }
        let downwards: Vec<isize> = (0..self.plot.height as isize).collect();
        rules
            .into_iter()
            .for_each(|(column, label)| self.label([column, 0], label, &downwards));
    }

    fn vertical(&mut self, column: usize, symbol: char, style: Style) {
        (0..self.plot.height.into()).for_each(|row| self.put([column, row], symbol, style));
    }

    /// Draws the series, and gives the places of their tags.
    fn lines(&mut self) -> Vec<([usize; 2], char, Ink)> {
        let mut tags = Vec::new();
        for (index, series) in self.figure.series.iter().enumerate().rev() {
            // Over tiles, a bold line would hide too many counts.
            let lines = self.figure.lines(series);
            let stroke = if self.figure.tiles.is_some() {
                Stroke::Solid
            } else {
                series.stroke
            };
            lines
                .iter()
                .for_each(|line| self.raster.draw(line, series.ink, stroke));
            tags.extend(
                series
                    .tag
                    .zip(self.figure.tag_place(index, &lines))
                    .map(|(tag, place)| (self.raster.cell(place), tag, series.ink)),
            );
        }
        for position in self.plot.positions() {
            let [column, row] =
                [position.x - self.plot.x, position.y - self.plot.y].map(usize::from);
            match (self.raster.symbol(column, row), &self.figure.tiles) {
                (Some((symbol, ink)), None) => {
                    self.put([column, row], symbol, self.painter.theme.ink(ink))
                }
                // The line takes the tile's colours, and leaves its count.
                (Some((symbol, _)), Some(_)) if !self.labelled[self.index([column, row])] => {
                    self.painter.buffer[position]
                        .set_char(symbol)
                        .set_style(Style::new().not_dim().bold());
                }
                _ => {}
            }
        }
        tags
    }

    /// Each tile shows its count in its first column.
    fn tiles(&mut self, tiles: &Tiles) {
        let columns = usize::from(self.plot.width);
        let rows = usize::from(self.plot.height);
        let tile_column = |column: usize| column * tiles.columns / columns;
        for cell @ [column, row] in
            (0..rows).flat_map(|row| (0..columns).map(move |column| [column, row]))
        {
            let Some(count) = tiles.counts
                [(rows - 1 - row) * tiles.rows() / rows * tiles.columns + tile_column(column)]
            else {
                continue;
            };
            let is_first = column == 0 || tile_column(column - 1) != tile_column(column);
            let style = self.painter.theme.ink(Tiles::ink(count));
            match (count, is_first) {
                (1, true) => self.put(cell, self.painter.glyphs.pick('·', '.'), style),
                (1, false) => {}
                (_, true) => self.stamp(
                    cell,
                    char::from_digit(count as u32, 10).unwrap_or('+'),
                    style.reversed(),
                ),
                (_, false) => self.put(cell, ' ', style.reversed()),
            }
        }
    }

    /// The tile keeps its count, with a pointer after it.
    fn point_at_tile(&mut self, tiles: &Tiles, [column, row]: [usize; 2]) {
        let width = (usize::from(self.plot.width) / tiles.columns).max(1);
        let first = column - column % width;
        let style = self.painter.theme.selection.bold();
        let count = self.painter.buffer[(self.plot.x + first as u16, self.plot.y + row as u16)]
            .symbol()
            .chars()
            .next();
        self.put(
            [first, row],
            count.filter(char::is_ascii_digit).unwrap_or(' '),
            style,
        );
        self.put(
            [first + width - 1, row],
            self.painter.glyphs.pick('◂', '<'),
            style,
        );
    }

    fn stamp(&mut self, cell: [usize; 2], symbol: char, style: Style) {
        let index = self.index(cell);
        self.labelled[index] = true;
        self.put(cell, symbol, style);
    }

    /// Writes text beside a cell, in whichever of these rows and on whichever side hides the least
    /// of the lines.
    fn label(&mut self, anchor @ [column, row]: [usize; 2], text: &str, row_offsets: &[isize]) {
        let letters: Vec<char> = self.painter.spell(text).chars().collect();
        let starts = [Some(column + 1), column.checked_sub(letters.len())];
        let places = row_offsets
            .iter()
            .filter_map(|&offset| row.checked_add_signed(offset))
            .flat_map(|row| starts.into_iter().flatten().map(move |start| [start, row]));
        let columns = usize::from(self.plot.width);
        let rows = usize::from(self.plot.height);
        let is_free = |&[start, row]: &[usize; 2]| {
            let margin = (start.saturating_sub(1)..(start + letters.len() + 1).min(columns))
                .filter(|&each| [each, row] != anchor);
            row < rows
                && start + letters.len() <= columns
                && margin
                    .into_iter()
                    .all(|each| !self.labelled[self.index([each, row])])
        };
        let hidden = |&[start, row]: &[usize; 2]| {
            (start..start + letters.len())
                .filter(|&column| self.raster.symbol(column, row).is_some())
                .count()
        };
        if let Some([start, row]) = places.filter(is_free).min_by_key(hidden) {
            letters
                .into_iter()
                .enumerate()
                .for_each(|(offset, letter)| {
                    self.stamp([start + offset, row], letter, Style::new())
                });
        }
    }
}
