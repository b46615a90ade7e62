//! Small TOML files as people write them. Letter case in keys does not matter, a number may be
//! quoted, and a value that is not TOML, such as `1d-5` or `4.5 K`, is read as if it were.

use std::path::Path;

use toml::de::{DeTable, DeValue};

use super::reading;
use crate::error::Error;
use crate::text::choice::same_name;
use crate::text::number::{self, quoted};
use crate::text::spelling::printable;

/// The version of every file format that this release writes.
pub const FORMAT_VERSION: u32 = 1;

#[derive(Clone, Debug)]
pub struct Entry {
    /// The file and line, for messages.
    origin: String,
    pub section: Option<String>,
    key: String,
    /// One item, unless the value was a list.
    pub items: Vec<String>,
}

impl Entry {
    /// An error that points at this entry.
    pub fn refuse(&self, reason: impl std::fmt::Display) -> Error {
        Error::Input(format!("{}: {reason}", self.origin))
    }

    /// Which of `known` the key is, each given with its aliases.
    pub fn key_among<T: Copy>(&self, known: &[(&'static [&'static str], T)]) -> Result<T, Error> {
        if let Some((_, meaning)) = known
            .iter()
            .find(|(names, _)| names.iter().any(|name| same_name(name, &self.key)))
        {
            return Ok(*meaning);
        }
        let typed: String = self.key.to_lowercase().chars().take(40).collect();
        let likeness = |name: &&str| {
            strsim::normalized_damerau_levenshtein(&typed, &name.to_lowercase())
                + 0.5 * strsim::jaro_winkler(&typed, name)
        };
        let best = |names: &[&str]| names.iter().map(likeness).fold(0.0, f64::max);
        let nearest = known
            .iter()
            .max_by(|a, b| best(a.0).total_cmp(&best(b.0)))
            .map_or("", |(names, _)| names[0]);
        Err(self.refuse(format!(
            "unknown key {}; did you mean '{nearest}'?",
            quoted(&self.key)
        )))
    }

    /// Refuses an entry in a section other than these.
    pub fn expect_section(&self, allowed: &[&str]) -> Result<(), Error> {
        match &self.section {
            Some(section) if !allowed.iter().any(|name| same_name(name, section)) => Err(self
                .refuse(format!(
                    "unknown section {}; the only one here is [{}]",
                    quoted(section),
                    allowed[0]
                ))),
            _ => Ok(()),
        }
    }

    pub fn read<T>(&self, parse: impl FnOnce(&str) -> Result<T, Error>) -> Result<T, Error> {
        match &self.items[..] {
            [only] => parse(only.trim()).map_err(|error| self.refuse(error)),
            _ => Err(self.refuse(format!("{} takes one value, not a list", quoted(&self.key)))),
        }
    }

    /// See [`number::parse`] for `largest`.
    pub fn number(&self, largest: f64) -> Result<f64, Error> {
        self.read(|text| {
            number::parse(text, largest)
                .map_err(|reason| Error::Input(format!("{}: {reason}", printable(&self.key))))
        })
    }
}

pub fn read(path: &Path) -> Result<Vec<Entry>, Error> {
    parse(&reading::read_small(path)?, &reading::shown(path))
}

/// The entries in the order of their lines, less `format_version`, which is checked here.
pub fn parse(text: &str, name: &str) -> Result<Vec<Entry>, Error> {
    let source: String = text.lines().map(|line| mend(line) + "\n").collect();
    let line_ends: Vec<usize> = source.match_indices('\n').map(|(at, _)| at).collect();
    let origin = |offset: usize| {
        format!(
            "{name}, line {}",
            1 + line_ends.partition_point(|&end| end < offset)
        )
    };
    let table = DeTable::parse(&source).map_err(|error| {
        Error::Input(format!(
            "{}: {}",
            origin(error.span().map_or(0, |span| span.start)),
            printable(error.message())
        ))
    })?;
    let mut found = Vec::new();
    for (key, value) in table.get_ref() {
        match value.get_ref() {
            DeValue::Table(inner) => found.extend(
                inner
                    .iter()
                    .map(|(own, value)| (Some(key.get_ref().to_string()), own, value)),
            ),
            _ => found.push((None, key, value)),
        }
    }
    found.sort_by_key(|(_, key, _)| key.span().start);
    let mut entries: Vec<Entry> = Vec::new();
    for (section, key, value) in found {
        let mut entry = Entry {
            origin: origin(key.span().start),
            section,
            key: key.get_ref().to_string(),
            items: Vec::new(),
        };
        let items = match value.get_ref() {
            DeValue::Array(list) => list.iter().map(|item| scalar(item.get_ref())).collect(),
            single => scalar(single).map(|item| vec![item]),
        };
        entry.items = items.ok_or_else(|| {
            entry.refuse(format!("{} must be a number or text", quoted(&entry.key)))
        })?;
        if same_name(&entry.key, "format_version") || same_name(&entry.key, "version") {
            check_version(&entry)?;
        } else if entries
            .iter()
            .rev()
            .take(100)
            .any(|other| other.section == entry.section && same_name(&other.key, &entry.key))
        {
            return Err(entry.refuse(format!("{} is given twice", quoted(&entry.key))));
        } else {
            entries.push(entry);
        }
    }
    Ok(entries)
}

fn check_version(entry: &Entry) -> Result<(), Error> {
    match entry.number(0.0)? {
        version if version == f64::from(FORMAT_VERSION) => Ok(()),
        version => Err(entry.refuse(format!(
            "format_version = {version}, but this isosphere reads only {FORMAT_VERSION}; upgrade it"
        ))),
    }
}

fn scalar(value: &DeValue) -> Option<String> {
    match value {
        DeValue::String(text) => Some(text.to_string()),
        DeValue::Float(number) => Some(number.as_str().into()),
        DeValue::Integer(number) => Some(number.to_string()),
        _ => None,
    }
}

/// Puts quotes around the key and the value of a `key = value` line where TOML needs them.
fn mend(line: &str) -> String {
    let line = line
        .replace(['\u{a0}', '\u{202f}', '\u{3000}'], " ")
        .replace(['\u{feff}', '\u{200b}'], "");
    let quote = |text: &str| toml::Value::from(text).to_string();
    let Some((key, value)) = line
        .split_once('=')
        .map(|(key, value)| (key.trim(), value.trim()))
    else {
        return line;
    };
    if key.is_empty()
        || !key
            .chars()
            .all(|c| c.is_alphanumeric() || matches!(c, '_' | '-' | ' '))
    {
        return line;
    }
    let is_toml =
        |value: &str| value.starts_with(['"', '\'', '[', '{']) || DeValue::parse(value).is_ok();
    let bare = if value.starts_with('#') {
        value.split(' ').next()
    } else {
        value.split('#').next()
    }
    .unwrap_or_default()
    .trim();
    let value = if is_toml(bare) {
        value.to_string()
    } else {
        quote(bare.trim_matches(['“', '”', '„', '‘', '’']))
    };
    format!("{} = {value}", quote(key))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::for_all;

    #[test]
    fn values_that_are_not_quite_toml_are_read() {
        let entries = parse(
            "α = 1d-5 # note\nmolar mass = 4 g/mol\nN = 0,5\ngas = “helium”\n[keys]\nquit = \
             ['#', \"=\"]",
            "file",
        )
        .unwrap();
        let found: Vec<_> = entries
            .iter()
            .map(|entry| (entry.key.as_str(), entry.items.join(" ")))
            .collect();
        let expected = [
            ("α", "1d-5"),
            ("molar mass", "4 g/mol"),
            ("N", "0,5"),
            ("gas", "helium"),
            ("quit", "# ="),
        ];
        assert_eq!(found, expected.map(|(key, value)| (key, value.to_string())));
    }

    #[test]
    fn errors_name_the_line() {
        let message = |text| parse(text, "file").unwrap_err().to_string();
        assert_eq!(
            message("N = 1\n\nn = 2"),
            "file, line 3: 'n' is given twice"
        );
        assert!(
            message("\nformat_version = 2").starts_with("file, line 2: format_version = 2, but")
        );
        assert!(message("a = 1\nb = \"open").starts_with("file, line 2: "));
    }

    #[test]
    fn any_text_gives_entries_or_a_line_number() {
        let any_text = "([a-cαN_ \\[\\]\"'.]{0,6}=?[-0-9a-e,.\"'#\\[\\]{} \\\\]{0,8}\\PC?\n){0,4}";
        for_all(2000, any_text, |text| {
            prop_assert!(
                parse(&text, "file")
                    .err()
                    .is_none_or(|error| error.to_string().starts_with("file, line "))
            );
            Ok(())
        });
    }
}
