//! Finds a table's header, and how its rows are laid out.
//!
//! A header alone does not tell: a title can name the columns too, NumPy's rows can have another
//! separator than its header, and R's have one cell more. So every reading is tried on the first
//! rows, and the rows decide.

use std::io::{self, BufRead};
use std::sync::Arc;

use encoding_rs::{EUC_KR, Encoding, GBK, SHIFT_JIS, WINDOWS_1252, WINDOWS_1253};

use super::cells::{Alignment, Separator};
use super::header::{COMMENT_MARKS, Header};
use super::layout::{Layout, TellingCells, is_ruler};
use super::lines::{Line, Lines};
use super::unit_lines::{IPAC_ROWS, are_ipac_types, are_types};
use super::wanted::Wanted;
use crate::input::reading::MOST_BYTES;
use crate::text::number;

/// How many lines that are no comments may stand above the first row.
pub const MOST_TITLE_LINES: usize = 100;
/// astropy's ECSV can put a whole FITS header into comments.
const MOST_LINES: usize = 5_000;
/// Only this many of the lines that name the columns are tried, from the nearest to the rows.
const MOST_HEADERS: usize = 4;
/// How many rows are read to decide between readings, when the first does not.
pub const SAMPLE_ROWS: usize = 20;

/// One way to read the table.
#[derive(Clone)]
pub struct Reading {
    pub layout: Layout,
    pub code_page: &'static Encoding,
    /// How many lines come before the rows.
    start: usize,
    header_is_comment: bool,
    /// The table's own names, where the user gave others.
    pub replaced: Vec<String>,
}

/// The reading that was chosen.
pub struct Detected {
    pub reading: Reading,
    /// With row names where it has none, or the reverse. They gave the same values so far, but may
    /// not on a later row.
    pub rivals: Vec<Layout>,
    /// Empty if no line has the shape of a row.
    pub first_row: Vec<String>,
    /// The lines down to the header, and with it.
    pub above: Vec<String>,
}

/// Leaves `lines` at the first line after the header. `given` stands in for the table's own header.
pub fn detect(
    lines: &mut Lines<impl BufRead>,
    given: Option<&Header>,
    wanted: &Arc<dyn Wanted>,
    code_page: Option<&'static Encoding>,
) -> io::Result<Detected> {
    let mut search = Search {
        wanted: wanted.clone(),
        code_page,
        seen: Vec::new(),
        readings: Vec::new(),
        nearest_miss: None,
    };
    if let Some(header) = given {
        search.readings = search.readings_by(header);
    }
    let first_row = search.find_first_row(lines, given.is_none())?;
    let mut chosen = match first_row {
        Some(first_row) => search.decide(lines, first_row)?,
        // Every row will say what is wrong with it.
        None => search.plainest()?,
    };
    if given.is_some() {
        search.skip_replaced(&mut chosen, first_row.unwrap_or(search.seen.len()));
    }
    if let Some(clash) = chosen.layout.header.clash() {
        return Err(io::Error::other(clash));
    }
    let sample = &search.seen[first_row.unwrap_or(search.seen.len())..];
    let own = Trial::new(&chosen, sample);
    let is_rival = |other: &&Reading| {
        other.start == chosen.start
            && other.layout.has_row_names != chosen.layout.has_row_names
            && !own.rows.is_empty()
            && Trial::new(other, sample).telling_cells() == own.telling_cells()
    };
    let rivals = search
        .readings
        .iter()
        .filter(is_rival)
        .map(|rival| rival.layout.clone())
        .collect();
    let first_row = own.rows.first().cloned().unwrap_or_default();
    let above = search.seen[..chosen.start].iter();
    let above = above.map(|line| line.text(chosen.code_page)).collect();
    lines.give_back(search.seen.split_off(chosen.start));
    Ok(Detected {
        reading: chosen,
        rivals,
        first_row,
        above,
    })
}

struct Search {
    wanted: Arc<dyn Wanted>,
    code_page: Option<&'static Encoding>,
    seen: Vec<Line>,
    /// By header from the nearest to the rows, then the header's own separator first, and without
    /// row names first.
    readings: Vec<Reading>,
    /// The fewest columns that any line lacked to be a header.
    nearest_miss: Option<Vec<&'static str>>,
}

impl Search {
    fn read_line(&mut self, lines: &mut Lines<impl BufRead>) -> io::Result<bool> {
        let held: usize = self.seen.iter().map(|line| line.bytes.len()).sum();
        if self.seen.len() >= MOST_LINES || held > 4 * MOST_BYTES {
            return Ok(false);
        }
        let Some(line) = lines.next()? else {
            return Ok(false);
        };
        self.seen.push(match self.plainest() {
            Ok(reading) => reading.layout.whole_row(line, lines, reading.code_page)?,
            Err(_) => line,
        });
        Ok(true)
    }

    /// The index of the first line that is a row by some reading. It collects the readings on the
    /// way.
    fn find_first_row(
        &mut self,
        lines: &mut Lines<impl BufRead>,
        seeks_headers: bool,
    ) -> io::Result<Option<usize>> {
        let mut titles = 0;
        while titles < MOST_TITLE_LINES && self.read_line(lines)? {
            let index = self.seen.len() - 1;
            let line = self.seen[index].clone();
            if self.is_in_ipac_header(index) {
                continue;
            }
            // A unit with a scale is a value to a reading that has the columns shifted.
            let is_units = |own: &Reading| own.layout.units_in(&line.text(own.code_page)).is_some();
            let readings = || self.readings.iter();
            if readings().any(|reading| reading.fits(&line)) && !readings().any(is_units) {
                return Ok(Some(index));
            }
            let text = line.text(WINDOWS_1252);
            titles += usize::from(!text.starts_with(COMMENT_MARKS));
            if is_ruler(&text) {
                self.align_to(&text);
            } else if seeks_headers {
                self.try_as_header(&line, index);
            }
        }
        Ok(None)
    }

    /// Under IPAC's types, the units and the marks of missing values can both look like numbers.
    fn is_in_ipac_header(&self, index: usize) -> bool {
        let above = &self.seen[index.saturating_sub(IPAC_ROWS - 1)..index];
        self.seen[index].bytes.starts_with(b"|")
            && (above.iter()).any(|line| are_ipac_types(&line.text(WINDOWS_1252)))
    }

    /// With each separator, from the first line on.
    fn readings_by(&self, given: &Header) -> Vec<Reading> {
        let reading = |separator| Reading {
            layout: Layout {
                header: given.clone(),
                separator,
                has_row_names: false,
            },
            code_page: self.code_page.unwrap_or(WINDOWS_1252),
            start: 0,
            header_is_comment: false,
            replaced: Vec::new(),
        };
        Separator::all(Alignment::default()).map(reading).into()
    }

    /// Finds the table's own header among the lines above its rows, where the user gave other names.
    /// It is the first line of names, or else the last comment that has such.
    fn skip_replaced(&self, reading: &mut Reading, first_row: usize) {
        let with_names = |(index, line): (usize, &Line)| {
            let text = line.text(reading.code_page);
            Some((index, reading.layout.names_in(&text)?, text))
        };
        let above = self.seen[..first_row].iter().enumerate();
        let (comments, plain): (Vec<_>, Vec<_>) = (above.filter_map(with_names))
            .partition(|(_, _, text)| text.trim_start().starts_with(COMMENT_MARKS));
        let Some((index, names, text)) = plain.first().or(comments.last()) else {
            return;
        };
        (reading.start, reading.replaced) = (index + 1, names.clone());
        if reading.layout.separator == Separator::Spaces(Alignment::default()) {
            reading.layout.separator = Separator::Spaces(Alignment::of(text));
        }
    }

    /// A ruler shows the columns better than names that are centred.
    fn align_to(&mut self, ruler: &str) {
        let alignment = Alignment::of(ruler);
        for layout in self.readings.iter_mut().map(|reading| &mut reading.layout) {
            if layout.separator.is_spaces() && alignment.ends.len() == layout.header.names.len() {
                layout.separator = Separator::Spaces(alignment.clone());
            }
        }
    }

    fn try_as_header(&mut self, line: &Line, index: usize) {
        // Of the old code pages these have α and β, each at other bytes, so a header tells them
        // apart.
        let mut code_pages = match self.code_page {
            Some(given) => vec![given],
            None if line.bytes.is_ascii() => vec![WINDOWS_1252],
            None => vec![WINDOWS_1252, WINDOWS_1253, SHIFT_JIS, GBK, EUC_KR],
        };
        // A header that spells out alpha and beta is whole in any of them, but would lose its ω.
        let has_omega = |text: String| {
            text.split(|c: char| !c.is_alphabetic())
                .any(|word| word == "ω")
        };
        code_pages.sort_by_key(|code_page| !has_omega(line.text(code_page)));
        for code_page in code_pages {
            let text = line.text(code_page);
            let separators = Separator::all(Alignment::of(&text));
            for own in &separators {
                let header = Header::read(&text, own, &self.wanted);
                let lacking = header.lacking();
                // RDB's type N is no column N.
                if lacking.is_empty() && !(are_types(&header.names) && header.names.len() > 1) {
                    let reading = |(separator, has_row_names): (&Separator, bool)| Reading {
                        layout: Layout {
                            header: header.clone(),
                            separator: separator.clone(),
                            has_row_names,
                        },
                        code_page,
                        start: index + 1,
                        header_is_comment: text.trim_start().starts_with(COMMENT_MARKS),
                        replaced: Vec::new(),
                    };
                    let others = separators
                        .iter()
                        .filter(|other| *other != own)
                        .map(|other| (other, false));
                    self.readings.splice(
                        ..0,
                        [(own, false), (own, true)]
                            .into_iter()
                            .chain(others)
                            .map(reading),
                    );
                    self.readings
                        .truncate(MOST_HEADERS * (separators.len() + 1));
                    return;
                }
                let most = self.wanted.example().len();
                if lacking.len() < self.nearest_miss.as_ref().map_or(most, Vec::len) {
                    self.nearest_miss = Some(lacking);
                }
            }
        }
    }

    /// The nearest header, or better the nearest that is no comment, taken at its word.
    fn plainest(&self) -> io::Result<Reading> {
        let plainest = self
            .readings
            .iter()
            .min_by_key(|reading| reading.header_is_comment);
        plainest.cloned().ok_or_else(|| {
            io::Error::other(match &self.nearest_miss {
                Some(lacking) => format!(
                    "its header has no column {}; if it calls a column something else, give all \
                     the names with --columns",
                    lacking.join(" or ")
                ),
                None => format!(
                    "none of its first {MOST_TITLE_LINES} lines is a header with the columns that \
                     are needed; {}",
                    self.advice()
                ),
            })
        })
    }

    fn advice(&self) -> String {
        let names = self.wanted.example().join(",");
        let quote = if names.contains(' ') { "'" } else { "" };
        format!("name the columns, as in --columns {quote}{names}{quote}")
    }

    fn decide(&mut self, lines: &mut Lines<impl BufRead>, first_row: usize) -> io::Result<Reading> {
        // Rows that come through a pipe are answered at once, unless the first leaves a doubt.
        let may_have_row_names = self
            .readings
            .iter()
            .any(|reading| reading.layout.has_row_names && reading.fits(&self.seen[first_row]));
        if let [only] = &self.best_trials(first_row)[..]
            && !may_have_row_names
            && only.reading.start == self.plainest()?.start
        {
            return Ok(only.reading.clone());
        }
        while self.seen.len() < first_row + SAMPLE_ROWS && self.read_line(lines)? {}
        let mut trials = self.best_trials(first_row);
        trials
            .retain(|trial| !trial.reading.layout.has_row_names || trial.has_plausible_row_names());
        // A title is a comment more often than a header is, and of two plain lines the title is the
        // upper.
        prefer(&mut trials, |trial| {
            (!trial.reading.header_is_comment).then_some(trial.reading.start)
        });
        // Nobody's α or β runs 1, 2, 3.
        prefer(&mut trials, |trial| {
            !(trial.first_cells_count() && trial.starts_with_fraction())
        });
        prefer(&mut trials, Trial::accepted_rows);
        // R quotes its row numbers, or is asked for tabs, with which few other programs end a row.
        // pandas leaves a space in the header for them.
        let starts_with = |index: usize, mark: u8| self.seen[index].bytes.first() == Some(&mark);
        prefer(&mut trials, |trial| {
            let layout = &trial.reading.layout;
            let leaves_space = layout.has_row_names
                && starts_with(trial.reading.start - 1, b' ')
                && !starts_with(first_row, b' ');
            let looks_like_r =
                starts_with(first_row, b'"') || layout.separator == Separator::Character('\t');
            layout.has_row_names && (looks_like_r || leaves_space) && trial.first_cells_count()
        });
        match &trials[..] {
            [] => self.plainest(),
            [only] => Ok(only.reading.clone()),
            [a, b, ..] if a.reading.start == b.reading.start => Err(io::Error::other(format!(
                "its rows have a cell more than its header, which could be a row's name or an \
                 empty last cell; {}",
                self.advice()
            ))),
            [a, b, ..] => Err(io::Error::other(format!(
                "line {} and line {} could each be its header; {}",
                b.reading.start,
                a.reading.start,
                self.advice()
            ))),
        }
    }

    /// The readings that fit the most rows. Of those that give the same values, only the first.
    fn best_trials(&self, first_row: usize) -> Vec<Trial<'_>> {
        let sample = &self.seen[first_row..];
        let mut trials: Vec<Trial> = self
            .readings
            .iter()
            .map(|reading| Trial::new(reading, sample))
            .collect();
        trials.sort_by_key(|trial| trial.reading.header_is_comment);
        prefer(&mut trials, |trial| trial.rows.len());
        prefer(&mut trials, |trial| {
            trial
                .rows
                .iter()
                .filter(|row| row.len() >= trial.reading.layout.width())
                .count()
        });
        let mut distinct: Vec<Trial> = Vec::new();
        for trial in trials {
            if !distinct
                .iter()
                .any(|earlier| earlier.telling_cells() == trial.telling_cells())
            {
                distinct.push(trial);
            }
        }
        distinct
    }
}

/// Keeps the trials that score highest.
fn prefer<'a, Score: Ord>(trials: &mut Vec<Trial<'a>>, score: impl Fn(&Trial<'a>) -> Score) {
    let best = trials.iter().map(&score).max();
    trials.retain(|trial| Some(score(trial)) == best);
}

impl Reading {
    fn fits(&self, line: &Line) -> bool {
        self.row(line).is_some_and(|row| self.layout.fits(&row))
    }

    /// A line's cells, unless it is no row at all.
    fn row(&self, line: &Line) -> Option<Vec<String>> {
        let cells = self.layout.split(&line.text(self.code_page)).ok()?;
        Some(cells).filter(|cells| !self.layout.is_filler(cells) && !self.layout.is_comment(cells))
    }
}

/// A reading, and the rows of the sample that fit it.
struct Trial<'a> {
    reading: &'a Reading,
    rows: Vec<Vec<String>>,
}

impl<'a> Trial<'a> {
    fn new(reading: &'a Reading, sample: &[Line]) -> Self {
        let layout = &reading.layout;
        let clear_row = |line: &Line| {
            let is_clear = |row: &Vec<String>| {
                !layout.disputes(&line.text(reading.code_page), &layout.telling_cells(row))
            };
            reading
                .row(line)
                .filter(|row| layout.fits(row) && is_clear(row))
        };
        Self {
            reading,
            rows: sample.iter().filter_map(clear_row).collect(),
        }
    }

    fn telling_cells(&self) -> Vec<TellingCells<'_>> {
        self.rows
            .iter()
            .map(|row| self.reading.layout.telling_cells(row))
            .collect()
    }

    fn accepted_rows(&self) -> usize {
        self.rows
            .iter()
            .filter(|row| self.reading.layout.is_accepted(row))
            .count()
    }

    /// Row names are words or whole numbers, and no two are alike. Taking them must give a good row:
    /// a row with a decimal comma also has a cell too many.
    fn has_plausible_row_names(&self) -> bool {
        let names: Vec<&str> = self.rows.iter().map(|row| row[0].as_str()).collect();
        let is_name =
            |name: &&str| name.parse::<i64>().is_ok() || number::parse(name, 0.0).is_err();
        let are_distinct = names
            .iter()
            .enumerate()
            .all(|(index, name)| !names[..index].contains(name));
        // A row of real quantities cannot be judged before their units are read.
        let Layout {
            header, separator, ..
        } = &self.reading.layout;
        let is_unjudged =
            header.measured().next().is_some() && *separator != Separator::Character(',');
        names.iter().all(is_name) && are_distinct && (is_unjudged || self.accepted_rows() > 0)
    }

    /// As R numbers its rows from 1, and pandas from 0. A lone 0 is as likely to be an α.
    fn first_cells_count(&self) -> bool {
        let counts_from = |first: usize| {
            self.rows
                .iter()
                .zip(first..)
                .all(|(row, number)| row[0] == number.to_string())
        };
        counts_from(1) || (counts_from(0) && self.rows.len() > 1)
    }

    fn starts_with_fraction(&self) -> bool {
        let layout = &self.reading.layout;
        let mut columns = layout.header.columns.iter();
        !layout.has_row_names && columns.any(|column| column.position == 0 && column.is_fraction)
    }
}
