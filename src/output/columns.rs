//! Text in aligned columns, for people.

use unicode_width::UnicodeWidthStr;

/// Rows of text in columns, two spaces apart.
pub fn aligned(rows: &[Vec<String>]) -> String {
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    // A row's last cell needs no padding, so a long remark there widens nothing.
    let padded = |row: &'_ Vec<String>, column: usize| {
        if column + 1 < row.len() {
            row[column].width()
        } else {
            0
        }
    };
    let widths: Vec<usize> = (0..columns)
        .map(|column| {
            rows.iter()
                .map(|row| padded(row, column))
                .max()
                .unwrap_or(0)
        })
        .collect();
    rows.iter().map(|row| aligned_row(row, &widths)).collect()
}

pub fn aligned_row(row: &[String], widths: &[usize]) -> String {
    let cells = row.iter().zip(widths).map(|(cell, width)| {
        format!(
            "{cell}{}",
            " ".repeat(width.saturating_sub(cell.width()) + 2)
        )
    });
    format!("{}\n", cells.collect::<String>().trim_end())
}
