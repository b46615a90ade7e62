//! A table of cases, as spreadsheets and Fortran programs save it.

use std::io::{self, BufRead};

use encoding_rs::{EUC_KR, Encoding, GBK, SHIFT_JIS, WINDOWS_1252, WINDOWS_1253};

use super::draft::{Draft, KEYS, Key, Need};
use super::lines::{Line, Lines};
use super::text::MOST_BYTES;
use crate::choice::same_name;
use crate::error::Error;
use crate::number;
use crate::sphere::case::Case;

/// How many lines of title may stand above the header, and how many a quoted cell may span.
const MOST_LINES: usize = 100;
const CASE_KEYS: [Key; 4] = [Key::Model, Key::Alpha, Key::Beta, Key::N];
/// A space stands for any run of white space.
const SEPARATORS: [u8; 5] = [b',', b';', b'\t', b'|', b' '];

pub struct Row {
    /// Counted from 1, without empty rows and comments.
    pub number: usize,
    pub case: Result<Case, Error>,
    /// The model, α, β and N as they were written.
    pub given: [String; 4],
    pub carried: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
enum Column {
    Case(Key),
    Carried,
}

struct Layout {
    separator: u8,
    code_page: &'static Encoding,
    columns: Vec<Column>,
    names: Vec<String>,
}

pub struct Spreadsheet<R> {
    lines: Lines<R>,
    layout: Layout,
    rows: usize,
    /// Whether some carried text was not UTF-8, so that its code page had to be assumed.
    pub assumed_code_page: bool,
}

impl<R: BufRead> Spreadsheet<R> {
    /// Finds the header: the first line that names `N` and, unless the table is of perfect gases, `beta`.
    pub fn open(source: R, code_page: Option<&'static Encoding>) -> io::Result<Self> {
        // Of the old code pages these have α and β, each at other bytes, so a header tells them apart.
        let candidates =
            code_page.map_or(vec![WINDOWS_1252, WINDOWS_1253, SHIFT_JIS, GBK, EUC_KR], |given| vec![given]);
        let (mut lines, mut nearest) = (Lines::new(source), None);
        for _ in 0..MOST_LINES {
            let Some(line) = lines.next()? else { break };
            for (&code_page, separator) in
                candidates.iter().flat_map(|page| SEPARATORS.map(|separator| (page, separator)))
            {
                let layout = Layout::read(&line, separator, code_page);
                let lacking = layout.lacking();
                if lacking.is_empty() {
                    return layout.check().map(|layout| Self { lines, layout, rows: 0, assumed_code_page: false });
                }
                if lacking.len() < nearest.as_ref().map_or(3, Vec::len) {
                    nearest = Some(lacking);
                }
            }
        }
        Err(io::Error::other(match nearest {
            Some(lacking) => format!("its header has no column {}", lacking.join(" or ")),
            None => format!("none of its first {MOST_LINES} lines is a header with the columns alpha, beta and N"),
        }))
    }

    pub fn carried_names(&self) -> Vec<String> {
        self.layout.carried(&self.layout.names)
    }

    pub fn next_row(&mut self) -> io::Result<Option<Row>> {
        while let Some(line) = self.lines.next()? {
            self.assumed_code_page |=
                self.layout.code_page == WINDOWS_1252 && !line.too_long && std::str::from_utf8(&line.bytes).is_err();
            let cells = self.cells(&line)?;
            if cells.as_ref().is_ok_and(|cells| self.layout.is_filler(cells)) {
                continue;
            }
            self.rows += 1;
            let shown = cells.as_deref().unwrap_or_default();
            let given = CASE_KEYS.map(|key| self.layout.cell(shown, key).unwrap_or_default().to_string());
            let carried = self.layout.carried(shown);
            return Ok(Some(Row {
                number: self.rows,
                case: cells.and_then(|cells| self.layout.case(&cells)),
                given,
                carried,
            }));
        }
        Ok(None)
    }

    /// A quoted cell may run over several lines. If it never closes, only its own line is lost.
    fn cells(&mut self, line: &Line) -> io::Result<Result<Vec<String>, Error>> {
        if line.too_long {
            return Ok(Err(Error::Input(format!("the line is longer than the limit of {MOST_BYTES} bytes (1 MB)"))));
        }
        let (separator, code_page, mut ahead) = (self.layout.separator, self.layout.code_page, Vec::new());
        let mut text = line.text(code_page);
        while is_open(&text, separator) {
            let next = self.lines.next()?;
            let more = next.as_ref().map(|line| line.text(code_page));
            // A line that is a case of its own, and closes no quotation, was not meant as part of this cell.
            let is_own_row = |more: &str| {
                more.matches('"').count().is_multiple_of(2) && self.layout.case(&split(more, separator)).is_ok()
            };
            let more = more.filter(|more| ahead.len() < MOST_LINES && text.len() < MOST_BYTES && !is_own_row(more));
            ahead.extend(next);
            let Some(more) = more else {
                self.lines.give_back(ahead);
                return Ok(Err(Error::Input("a quotation mark is never closed".into())));
            };
            text = format!("{text}\n{more}");
        }
        Ok(Ok(split(&text, separator)))
    }
}

impl Layout {
    fn read(line: &Line, separator: u8, code_page: &'static Encoding) -> Self {
        let text = line.text(code_page);
        let mut names = split(text.trim_start_matches(['#', '!', '%']), separator);
        // A title such as "alpha beta N from run 7" is prose, and a comment with commas is not spaced columns.
        if separator == b' '
            && (text.contains([',', ';', '=', ':'])
                || names.iter().any(|name| ["and", "of", "for", "from", "the"].contains(&name.as_str())))
        {
            names.clear();
        }
        names.truncate(filled(&names));
        let column = |name: &String| {
            let is_named = |(names, key): &&(&[&str], Key)| {
                CASE_KEYS.contains(key) && names.iter().any(|known| is_spelling(name, known))
            };
            KEYS.iter().find(is_named).map_or(Column::Carried, |(_, key)| Column::Case(*key))
        };
        Self { separator, code_page, columns: names.iter().map(column).collect(), names }
    }

    fn has(&self, key: Key) -> bool {
        self.columns.contains(&Column::Case(key))
    }

    /// With a `model` column, each row says for itself whether it needs α and β.
    fn lacking(&self) -> Vec<&'static str> {
        let excused = |key: &Key| *key != Key::N && self.has(Key::Model) && self.has(Key::N);
        CASE_KEYS[1..].iter().filter(|key| !self.has(**key) && !excused(key)).map(|key| key.name()).collect()
    }

    fn check(self) -> io::Result<Self> {
        match CASE_KEYS
            .iter()
            .find(|&&key| self.columns.iter().filter(|&&column| column == Column::Case(key)).count() > 1)
        {
            Some(key) => Err(io::Error::other(format!(
                "two of its columns could be {}, as letter case is ignored; rename one",
                key.name()
            ))),
            None => Ok(self),
        }
    }

    fn cell<'a>(&self, cells: &'a [String], key: Key) -> Option<&'a str> {
        cells
            .get(self.columns.iter().position(|&column| column == Column::Case(key))?)
            .map(String::as_str)
            .filter(|cell| !cell.is_empty())
    }

    fn carried(&self, cells: &[String]) -> Vec<String> {
        let kept = self.columns.iter().enumerate().filter(|&(_, &column)| column == Column::Carried);
        kept.map(|(index, _)| cells.get(index).cloned().unwrap_or_default()).collect()
    }

    /// An empty row, a comment, a ruler, or the header again.
    fn is_filler(&self, cells: &[String]) -> bool {
        let is_comment = cells.first().is_some_and(|first| first.starts_with(['#', '!']))
            && self.cell(cells, Key::N).is_none_or(|n| number::parse(n, 0.0).is_err());
        let is_spaced_comment =
            self.separator == b' ' && cells.first().is_some_and(|first| first == "#" || first == "!");
        is_comment
            || is_spaced_comment
            || cells[..filled(cells)] == self.names
            || cells.iter().all(|cell| cell.is_empty() || (cell.len() > 2 && cell.chars().all(|c| "-=".contains(c))))
    }

    fn case(&self, cells: &[String]) -> Result<Case, Error> {
        let (filled, named) = (filled(cells), self.names.len());
        // Without separators to hold their places, missing cells would shift the others.
        if filled > named || (self.separator == b' ' && filled < named) {
            let hint =
                if self.separator == b',' { "; a decimal comma needs quotes, or semicolons between cells" } else { "" };
            return Err(Error::Input(format!("the row has {filled} cells, but the header has {named}{hint}")));
        }
        let mut draft = Draft::default();
        for key in CASE_KEYS {
            if let Some(cell) = self.cell(cells, key) {
                // Between semicolons, a comma can only be a decimal one.
                let cell = if self.separator == b';' && key == Key::N {
                    cell.replacen(',', ".", usize::from(!cell.contains('.')))
                } else {
                    cell.into()
                };
                draft.set(key, cell.trim_start_matches('\''))?;
            }
        }
        draft.resolve_over(&Draft::default(), Need::Row).map(|scenario| scenario.case)
    }
}

/// How many cells there are, without the empty ones that trailing separators make.
fn filled(cells: &[String]) -> usize {
    cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
}

/// `N` must not claim a column such as `N*` or `#n`, so only words are matched loosely.
fn is_spelling(name: &str, known: &str) -> bool {
    if known.chars().count() == 1 { name.to_lowercase() == known.to_lowercase() } else { same_name(name, known) }
}

/// Whether the text ends inside a quoted cell. A quotation mark within a cell, as in `5" pipe`, opens nothing.
fn is_open(text: &str, separator: u8) -> bool {
    let (mut open, mut may_open) = (false, true);
    for byte in text.bytes() {
        match byte {
            b'"' if open || may_open => (open, may_open) = (!open, true),
            _ if open => {}
            _ => may_open = byte == separator,
        }
    }
    open
}

fn split(text: &str, separator: u8) -> Vec<String> {
    let spaced = separator == b' ';
    let text = if spaced { text.replace(['\t', '\u{a0}'], " ") } else { text.to_string() };
    let cells: Vec<String> = if text.contains('"') {
        // A space before a quotation mark would otherwise make it part of the cell.
        let tight = if spaced {
            text
        } else {
            text.replace(&format!("{} \"", char::from(separator)), &format!("{}\"", char::from(separator)))
        };
        let mut reader =
            csv::ReaderBuilder::new().has_headers(false).delimiter(separator).from_reader(tight.as_bytes());
        reader.records().flatten().next().iter().flatten().map(|cell| cell.trim().into()).collect()
    } else {
        text.split(char::from(separator)).map(|cell| cell.trim().into()).collect()
    };
    cells.into_iter().filter(|cell| !spaced || !cell.is_empty()).collect()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn rows(bytes: &[u8]) -> io::Result<Vec<Row>> {
        let mut sheet = Spreadsheet::open(io::BufReader::new(crate::files::text::decoded(bytes)?), None)?;
        std::iter::from_fn(|| sheet.next_row().transpose()).collect()
    }

    fn outcomes(text: &str) -> Vec<Result<f64, String>> {
        rows(text.as_bytes())
            .unwrap()
            .into_iter()
            .map(|row| row.case.map(|case| case.n).map_err(|error| error.to_string()))
            .collect()
    }

    #[test]
    fn every_dialect_gives_the_clean_result() {
        let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
        let tables: [Vec<u8>; 12] = [
            "\u{feff}alpha,beta,N\r\n0.2341,0.0595,0.9\r\n".into(),
            utf16("\u{feff}α\tβ\tN\r\n0.2341\t0.0595\t0.9", u16::to_le_bytes),
            utf16("α,β,N\n0.2341,0.0595,0.9", u16::to_be_bytes),
            b"\xe1;\xe2;N\r0,2341;0,0595;0,9\r".into(),
            b"\x83\xbf,\x83\xc0,N\n0.2341,0.0595,0.9".into(),
            "sep=;\nRuns of alpha and beta for N;;\n;;\nN;BETA;Alpha\n\n0,900;5,95E-02;0,2341\n;;\n".into(),
            "alpha beta N from the run\n#   alpha      beta    N\n  ----- ---- ---\n  2.341D-01  5.95D-02  0.9D0\n# done\n".into(),
            "\"alpha\", \"beta\", \"N\"\n\"0,2341\", \"0,0595\", \"0,9\"".into(),
            "alpha,beta,N,\n0.2341,0.0595,0.9,\nalpha,beta,N,\n\u{1a}".into(),
            "note,alpha,beta,N\n\"two\nlines, \"\"quoted\"\"\",0.2341,0.0595,0.9".into(),
            "note,alpha,beta,N\n\"two\nlines\",0.2341,0.0595,0.9".into(),
            "note,model,alpha,beta,N\n#1 with a 5\" pipe,,0.2341,0.0595,0.9".into(),
        ];
        for table in tables {
            let cases: Vec<_> = rows(&table).unwrap().into_iter().map(|row| (row.number, row.case)).collect();
            assert_eq!(cases, [(1, Ok(Case::PAPER))], "{}", String::from_utf8_lossy(&table));
        }
    }

    #[test]
    fn a_bad_row_names_its_cause_and_costs_only_itself() {
        let long = "9".repeat(MOST_BYTES + 1);
        let bad = [
            ("0,2,0,05,1", "a decimal comma needs quotes"),
            ("\"0.1,0.05,1", "never closed"),
            ("0.1,,1", "missing beta"),
            (&long, "1 MB"),
            ("0.1,0.05,\"1,000\"", "ambiguous"),
        ];
        for (row, cause) in bad {
            let found = outcomes(&format!("alpha,beta,N\n0,0,1\n{row}\n0,0,2\n\"0\",0,3"));
            assert!(
                matches!(&found[..], [Ok(1.0), Err(message), Ok(2.0), Ok(3.0)] if message.contains(cause)),
                "{found:?}"
            );
        }
    }

    #[test]
    fn an_ambiguous_header_is_refused() {
        let message = |text: &str| rows(text.as_bytes()).err().unwrap().to_string();
        assert!(message("n,alpha,beta,N\n").starts_with("two of its columns could be N"));
        assert_eq!(message("alpha,bta,N\n1,2,3"), "its header has no column beta");
        assert!(message("0.1,0.05,1").starts_with("none of its first"));
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(1000))]

        #[test]
        fn any_bytes_after_a_header_give_rows_in_order(header in "alpha[,;\t ]beta[,;\t ]N\n", body in prop::collection::vec(prop_oneof![any::<u8>(), prop::sample::select(&b"\",;\t \n\r0.1"[..])], 0..60)) {
            if let Ok(found) = rows(&[header.as_bytes(), &body].concat()) {
                prop_assert!(found.iter().enumerate().all(|(index, row)| row.number == index + 1));
            }
        }
    }
}
