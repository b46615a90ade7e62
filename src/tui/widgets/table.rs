//! A table that drops its least important columns rather than cut a number short.

use ratatui::layout::Rect;

use super::painter::{Painter, Spans, indent, row, styled};

pub struct Column {
    pub header: String,
    pub is_numeric: bool,
    /// The column with the highest goes first when there is no room.
    pub expendability: u8,
    pub cells: Vec<Spans>,
}

impl Column {
    pub fn text(
        header: impl Into<String>,
        expendability: u8,
        cells: impl IntoIterator<Item = Spans>,
    ) -> Self {
        Self {
            header: header.into(),
            is_numeric: false,
            expendability,
            cells: cells.into_iter().collect(),
        }
    }

    pub fn numbers(
        header: impl Into<String>,
        expendability: u8,
        cells: impl IntoIterator<Item = Spans>,
    ) -> Self {
        Self {
            is_numeric: true,
            ..Self::text(header, expendability, cells)
        }
    }
}

/// Draws the header and as many rows as fit, keeping the selected one in sight. It gives the first
/// row shown.
pub fn draw(
    painter: &mut Painter,
    area: Rect,
    columns: Vec<Column>,
    selected: Option<usize>,
) -> usize {
    let header = |column: &Column| vec![styled(&column.header, painter.theme.faint)];
    let width = |column: &Column| {
        column
            .cells
            .iter()
            .chain([&header(column)])
            .map(|cell| painter.width(cell))
            .max()
            .unwrap_or(0)
    };
    let mut columns: Vec<(usize, Spans, Column)> = columns
        .into_iter()
        .map(|column| (width(&column), header(&column), column))
        .collect();
    let needed = |columns: &[(usize, Spans, Column)]| {
        columns.iter().map(|(width, ..)| width + 1).sum::<usize>()
    };
    while needed(&columns) > area.width.into() && columns.len() > 1 {
        let spare = (0..columns.len())
            .max_by_key(|&index| columns[index].2.expendability)
            .unwrap_or(0);
        columns.remove(spare);
    }
    let gap = 1 + (usize::from(area.width).saturating_sub(needed(&columns)) / columns.len()).min(2);
    let first = selected
        .unwrap_or(0)
        .saturating_sub(usize::from(area.height).saturating_sub(2));
    let mut left = 1;
    for (width, header, column) in &columns {
        for (index, cell) in [header]
            .into_iter()
            .chain(column.cells.iter().skip(first))
            .enumerate()
        {
            let padding = if column.is_numeric {
                width - painter.width(cell)
            } else {
                0
            };
            painter.line(indent(row(area, index), left + padding), cell);
        }
        left += width + gap;
    }
    if let Some(selected) = selected {
        highlight(painter, row(area, 1 + selected - first));
    }
    first
}

/// Marks a row by a pointer as well as by its style, which a terminal may not show.
pub fn highlight(painter: &mut Painter, area: Rect) {
    painter.line(area, &[styled("▸", painter.theme.selection)]);
    for position in area.intersection(painter.buffer.area).positions() {
        let symbol = painter.buffer[position].symbol().to_string();
        painter.put(position.x, position.y, ' ', painter.theme.selection);
        painter.buffer[position].set_symbol(&symbol);
    }
}
