//! The names of a table's columns.

use std::str::FromStr;

use super::cells::{Separator, filled};
use crate::error::Error;
use crate::input::key::{Group, Key};
use crate::text::choice::same_name;

/// The inputs that every row of the output repeats, in columns of their own.
pub const CASE_KEYS: [Key; 4] = [Key::Model, Key::Alpha, Key::Beta, Key::N];
/// What people call an input that we call something else.
const NOT_OUR_WORDS: [&str; 7] = ["formula", "eos", "equation", "fluid", "alfa", "w", "T"];
pub const COMMENT_MARKS: [char; 3] = ['#', '!', '%'];

/// The other inputs that a row can give.
pub fn extra_keys() -> impl Iterator<Item = Key> {
    Key::of_groups(&[Group::Substance, Group::Numbers]).filter(|key| !CASE_KEYS.contains(key))
}

#[derive(Clone, Debug, PartialEq)]
pub struct Header {
    pub names: Vec<String>,
    /// For each column, what it says of the case. One that says nothing is carried through to the
    /// output.
    pub keys: Vec<Option<Key>>,
    /// The columns of the other inputs, such as those that only some models need. They are carried through as well.
    pub extras: Vec<(Key, usize)>,
}

impl Header {
    pub fn read(text: &str, separator: &Separator) -> Self {
        let names = separator
            .split(text.trim_start().trim_start_matches(COMMENT_MARKS))
            .unwrap_or_default();
        // A title such as "alpha beta N from run 7" is prose, and a comment with commas is not
        // spaced columns.
        let is_prose = separator.is_spaces()
            && (text.contains([',', ';', '=', ':'])
                || names
                    .iter()
                    .any(|name| ["and", "of", "for", "from", "the"].contains(&name.as_str())));
        Self::named(if is_prose { Vec::new() } else { names })
    }

    fn named(mut names: Vec<String>) -> Self {
        names.truncate(filled(&names));
        let names: Vec<String> = names.iter().map(|name| name.trim().into()).collect();
        let key_of = |name: &String| {
            let is_spelt = |key: &Key| {
                key.entry()
                    .names
                    .iter()
                    .any(|known| is_spelling(name, known))
            };
            CASE_KEYS.into_iter().find(is_spelt)
        };
        // Of two such columns, the one with the key's own name is read.
        let extra = |key: Key| {
            let position = |known: &&str| names.iter().position(|name| is_spelling(name, known));
            Some((key, key.entry().names.iter().find_map(position)?))
        };
        Self {
            keys: names.iter().map(key_of).collect(),
            extras: extra_keys().filter_map(extra).collect(),
            names,
        }
    }

    pub fn position(&self, key: Key) -> Option<usize> {
        self.keys.iter().position(|&own| own == Some(key))
    }

    /// The carried columns whose names suggest that they say something of the case.
    pub fn unread_lookalikes(&self) -> Vec<&str> {
        let is_read = |key: Key| {
            self.position(key).is_some() || self.extras.iter().any(|&(own, _)| own == key)
        };
        // Beside `alpha`, a column `alpha_error` misleads nobody.
        let unread_keys = Key::all().filter(|&key| !is_read(key));
        let suggestive: Vec<&str> = unread_keys
            .flat_map(|key| key.entry().names.iter().copied())
            .chain(NOT_OUR_WORDS)
            .collect();
        let is_lookalike = |name: &str| {
            let mut all_spellings = Key::all().flat_map(|key| key.entry().names);
            all_spellings.any(|known| is_spelling(name, known))
                || suggestive.iter().any(|known| resembles(name, known))
        };
        let is_carried = |index: usize| {
            self.keys[index].is_none() && self.extras.iter().all(|&(_, own)| own != index)
        };
        let names = self.names.iter().enumerate();
        names
            .filter(|&(index, name)| is_carried(index) && is_lookalike(name))
            .map(|(_, name)| name.as_str())
            .collect()
    }

    /// With a `model` column, each row says for itself whether it needs α and β.
    pub fn lacking(&self) -> Vec<&'static str> {
        let has = |key| self.position(key).is_some();
        if has(Key::Model) && has(Key::N) {
            return Vec::new();
        }
        [Key::Alpha, Key::Beta, Key::N]
            .into_iter()
            .filter(|&key| !has(key))
            .map(Key::name)
            .collect()
    }

    /// Why the names cannot be used, if one stands twice.
    pub fn clash(&self) -> Option<String> {
        let stands_twice =
            |&key: &Key| self.keys.iter().filter(|&&own| own == Some(key)).count() > 1;
        let key = CASE_KEYS.into_iter().find(stands_twice)?;
        Some(format!(
            "two of its columns could be {}, as letter case is ignored; rename one",
            key.name()
        ))
    }
}

/// Names that the user gives for a table, separated by commas.
impl FromStr for Header {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let header = Self::read(text, &Separator::Character(','));
        match (header.lacking(), header.clash()) {
            (lacking, _) if !lacking.is_empty() => Err(Error::Input(format!(
                "no column is {}",
                lacking.join(" or ")
            ))),
            (_, Some(clash)) => Err(Error::Input(clash)),
            _ => Ok(header),
        }
    }
}

/// `N` must not claim a column such as `N*` or `#n`, so only words are matched loosely.
fn is_spelling(name: &str, known: &str) -> bool {
    const NO_UNIT: [&str; 6] = ["[-]", "(-)", "[1]", "(1)", "[]", "()"];
    let bare = NO_UNIT
        .iter()
        .find_map(|unit| name.strip_suffix(unit))
        .unwrap_or(name)
        .trim()
        .trim_matches('\'');
    if known.chars().count() == 1 {
        bare.to_lowercase() == known.to_lowercase()
    } else {
        same_name(bare, known)
    }
}

/// Whether `known` is one of the name's words, or a long word with one letter wrong.
fn resembles(name: &str, known: &str) -> bool {
    /// In a shorter word, one letter makes another word.
    const LEAST_LETTERS: usize = 5;
    let is_like = |word: &str| {
        let slips = strsim::damerau_levenshtein(&word.to_lowercase(), known);
        slips <= usize::from(known.len() >= LEAST_LETTERS)
    };
    let is_letter = known.is_ascii() && known.len() == 1;
    let mut words = name.split(|c: char| !c.is_alphabetic());
    is_spelling(name, known) || !is_letter && words.any(is_like)
}
