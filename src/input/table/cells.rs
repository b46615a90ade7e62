//! From a line of text to its cells.
//!
//! The csv crate reads one dialect, with neither padding before a quotation mark nor R's `\"`.

use std::iter::Peekable;
use std::str::Chars;

use crate::text::number::{GROUPING_SPACES, without_grouping};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Separator {
    Character(char),
    /// `| a | b |`
    BorderedBars,
    /// `a & b \\`
    Latex,
    Spaces(Alignment),
}

/// Where a header or a ruler shows its columns to be, counted in characters.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Alignment {
    /// Where the first name starts.
    indent: usize,
    pub ends: Vec<usize>,
}

/// The text ends inside a quoted cell.
#[derive(Debug)]
pub struct OpenQuotation;

impl Separator {
    /// In the order in which they are tried.
    pub fn all(alignment: Alignment) -> [Self; 7] {
        [
            Self::Character(','),
            Self::Character(';'),
            Self::Character('\t'),
            Self::BorderedBars,
            Self::Character('|'),
            Self::Latex,
            Self::Spaces(alignment),
        ]
    }

    pub fn is_spaces(&self) -> bool {
        matches!(self, Self::Spaces(_))
    }

    pub fn split(&self, text: &str) -> Result<Vec<String>, OpenQuotation> {
        match self {
            Self::Character(separator) => split_at(text, Boundary::Each(*separator)),
            Self::BorderedBars => match text
                .trim()
                .strip_prefix('|')
                .and_then(|inner| inner.strip_suffix('|'))
            {
                Some(inner) => split_at(inner, Boundary::Each('|')),
                None => Ok(vec![text.trim().into()]),
            },
            Self::Latex => Ok(latex_cells(text)),
            Self::Spaces(_) if text.contains(GROUPING_SPACES) => {
                split_at(without_grouping(text).trim(), Boundary::WhiteSpace)
            }
            Self::Spaces(_) => split_at(text.trim(), Boundary::WhiteSpace),
        }
    }

    /// Runs of spaces can show neither an empty cell nor one of two words. Single spaces or the
    /// header's alignment can. A no-break space that seems to group thousands may part two cells.
    pub fn other_splits(&self, text: &str, has_row_name: bool) -> Vec<Vec<String>> {
        let Self::Spaces(alignment) = self else {
            return Vec::new();
        };
        [
            alignment.cells(text, has_row_name),
            split_at(text, Boundary::Each(' ')).ok(),
            (!has_row_name && text.contains(GROUPING_SPACES))
                .then(|| split_at(text.trim(), Boundary::WhiteSpace).ok())
                .flatten(),
        ]
        .into_iter()
        .flatten()
        .collect()
    }
}

/// How many cells there are, without the empty ones that trailing separators make.
pub fn filled(cells: &[String]) -> usize {
    cells
        .iter()
        .rposition(|cell| !cell.is_empty())
        .map_or(0, |last| last + 1)
}

impl Alignment {
    /// Each word ends a column or, between bars, each cell does.
    pub fn of(text: &str) -> Self {
        let characters: Vec<char> = text.chars().chain([' ']).collect();
        let has_bars = text.starts_with('|');
        let ends_column = |&at: &usize| match has_bars {
            true => characters[at] == '|',
            false => characters[at] == ' ' && !matches!(characters[at - 1], ' ' | '#' | '!' | '%'),
        };
        let indent = characters.iter().take_while(|&&c| c == ' ').count();
        Self {
            indent,
            ends: (1..characters.len()).filter(ends_column).collect(),
        }
    }

    /// `None` if a word runs across the end of a column. A row's name stands to the left of the
    /// first heading.
    fn cells(&self, text: &str, has_row_name: bool) -> Option<Vec<String>> {
        let mut characters = text.chars().peekable();
        let mut cells = Vec::new();
        let mut start = 0;
        if has_row_name {
            let name: String = text.chars().take(self.indent).collect();
            start = name.trim_end_matches(|c| c != ' ').chars().count();
            cells.push(
                characters
                    .by_ref()
                    .take(start)
                    .collect::<String>()
                    .trim()
                    .to_string(),
            );
        }
        for &end in self.ends.split_last()?.1 {
            cells.push(
                characters
                    .by_ref()
                    .take(end - start)
                    .collect::<String>()
                    .trim()
                    .to_string(),
            );
            if characters.peek().is_some_and(|&next| next != ' ') {
                return None;
            }
            start = end;
        }
        cells.push(characters.collect::<String>().trim().into());
        (!has_row_name || !cells[0].is_empty()).then_some(cells)
    }
}

/// Fortran's list-directed output may write two equal values as `2*0.1`. `None` if that gives more
/// than `most` cells.
pub fn with_repeats_written_out(cells: &[String], most: usize) -> Option<Vec<String>> {
    let mut written = Vec::new();
    for cell in &cells[..filled(cells)] {
        let repeat = cell
            .split_once('*')
            .and_then(|(count, value)| Some((count.parse::<usize>().ok()?, value)));
        let (count, value) = repeat.unwrap_or((1, cell));
        if count > most - written.len() {
            return None;
        }
        written.extend(std::iter::repeat_n(value.to_string(), count));
    }
    Some(written)
}

#[derive(Clone, Copy)]
enum Boundary {
    Each(char),
    WhiteSpace,
}

impl Boundary {
    fn is_at(self, c: char) -> bool {
        match self {
            Self::Each(separator) => c == separator,
            Self::WhiteSpace => c.is_whitespace(),
        }
    }

    fn is_padding(self, c: char) -> bool {
        c.is_whitespace() && !matches!(self, Self::Each(separator) if c == separator)
    }
}

/// How a quotation mark is written within a quoted cell.
#[derive(Clone, Copy, PartialEq)]
enum Escape {
    Doubled,
    /// As by R's `write.table`.
    Backslash,
}

struct Split {
    cells: Vec<String>,
    /// Whether a quotation mark stood anywhere but around a cell.
    has_stray_mark: bool,
}

/// A backslash is taken as an escape only where that alone makes sense, since `"C:\runs\"` is a
/// proper cell.
fn split_at(text: &str, boundary: Boundary) -> Result<Vec<String>, OpenQuotation> {
    let is_tidy = |split: &Result<Split, OpenQuotation>| {
        split.as_ref().is_ok_and(|split| !split.has_stray_mark)
    };
    let mut split = split_with(text, boundary, Escape::Doubled);
    if !is_tidy(&split) && text.contains("\\\"") {
        split = Some(split_with(text, boundary, Escape::Backslash))
            .filter(is_tidy)
            .unwrap_or(split);
    }
    split.map(|split| split.cells)
}

fn split_with(text: &str, boundary: Boundary, escape: Escape) -> Result<Split, OpenQuotation> {
    let mut split = Split {
        cells: Vec::new(),
        has_stray_mark: false,
    };
    let mut rest = text.chars().peekable();
    loop {
        while rest.next_if(|&c| boundary.is_padding(c)).is_some() {}
        let quoted = rest
            .next_if_eq(&'"')
            .map(|_| quoted_part(&mut rest, escape))
            .transpose()?;
        // A mark that does not begin its cell, as in `5" pipe`, opens nothing.
        let bare: String = std::iter::from_fn(|| rest.next_if(|&c| !boundary.is_at(c))).collect();
        let bare = bare.trim_end();
        split.has_stray_mark |= bare.contains('"') || (quoted.is_some() && !bare.is_empty());
        split.cells.push(quoted.unwrap_or_default() + bare);
        if rest.next().is_none() {
            return Ok(split);
        }
    }
}

/// Reads up to and including the closing mark.
fn quoted_part(rest: &mut Peekable<Chars>, escape: Escape) -> Result<String, OpenQuotation> {
    let mut content = String::new();
    loop {
        match rest.next().ok_or(OpenQuotation)? {
            '\\' if escape == Escape::Backslash && rest.next_if_eq(&'"').is_some() => {
                content.push('"')
            }
            '"' if escape == Escape::Doubled && rest.next_if_eq(&'"').is_some() => {
                content.push('"')
            }
            '"' => return Ok(content),
            c => content.push(c),
        }
    }
}

fn latex_cells(text: &str) -> Vec<String> {
    let row = text.split("\\\\").next().unwrap_or_default();
    let content = |cell: &str| match cell.split_once("\\colhead{") {
        Some((_, name)) => name
            .trim()
            .trim_end_matches('}')
            .trim_matches('$')
            .to_string(),
        None => cell.trim().trim_matches('$').to_string(),
    };
    row.split('&').map(content).collect()
}
