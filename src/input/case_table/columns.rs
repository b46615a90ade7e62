//! Which columns of a table say something of a case.

use super::case_of;
use crate::fluid::Model;
use crate::fluid::gas::Gas;
use crate::input::given::PartialCase;
use crate::input::key::{Group, Key, Kind};
use crate::input::table::{Column, Content, Header, Record, Wanted, name_and_unit};
use crate::text::choice::same_name;

/// The inputs that every row of the output repeats, in columns of their own.
pub const CASE_KEYS: [Key; 4] = [Key::Model, Key::Alpha, Key::Beta, Key::N];
/// What people call an input that we call something else.
const NOT_OUR_WORDS: [&str; 8] = [
    "pressure", "formula", "eos", "equation", "fluid", "alfa", "w", "T",
];
const OF_REAL_SPHERES: [Group; 5] = [
    Group::ListedGas,
    Group::Sphere,
    Group::Observed,
    Group::OwnGas,
    Group::Particle,
];

/// The other inputs that a table of pure numbers can give.
pub fn extra_keys() -> impl Iterator<Item = Key> {
    Key::of_groups(&[Group::Substance, Group::Numbers, Group::Surroundings])
        .filter(|key| !CASE_KEYS.contains(key))
}

/// What flags give for the inputs that have no column, or an empty cell.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Defaults {
    pub keys: Vec<Key>,
    pub case: PartialCase,
}

/// The input that each column gives.
pub fn keys_of(columns: &[Column]) -> Vec<Key> {
    let key = |column: &Column| Key::of_rows().find(|key| key.name() == column.name);
    columns.iter().filter_map(key).collect()
}

fn has_column(columns: &[Column], key: Key) -> bool {
    columns.iter().any(|column| column.name == key.name())
}

/// Whether the columns alone give pure numbers. With a `model` column, each row says for itself
/// whether it needs α and β.
pub fn give_whole_case(columns: &[Column]) -> bool {
    let has = |key| has_column(columns, key);
    has(Key::N) && (has(Key::Model) || has(Key::Alpha) && has(Key::Beta))
}

fn column(key: Key, position: usize) -> Column {
    let content = match (key, key.entry().kind) {
        (Key::Model, _) => Content::Name(|cell| cell.parse::<Model>().is_ok()),
        (Key::Gas, _) => Content::Name(|cell| Gas::named(cell).is_ok()),
        // A row of another model may hold anything there.
        (Key::OfModel(_) | Key::Mu, _) | (_, Kind::Text) => Content::Anything,
        (_, Kind::Number(largest)) => Content::Number(largest),
        (_, Kind::Measured(dimension)) => Content::Measured(dimension),
    };
    let mut column = Column::new(key.name(), position, content);
    column.is_fraction = matches!(key, Key::Alpha | Key::Beta);
    column
}

/// A catalogue may have columns of these names for the sky's background, so they tell nothing of the table.
fn background_columns(names: &[String]) -> impl Iterator<Item = Column> {
    Key::of_groups(&[Group::Background]).filter_map(|key| {
        let position =
            (names.iter()).position(|name| is_spelling(name_and_unit(name).0, key.name()))?;
        let mut own = column(key, position);
        own.content = key.dimension().map_or(own.content, |_| Content::Spare);
        Some(own)
    })
}

impl Wanted for Defaults {
    /// A table whose α, β and N say it all may carry a gas or a temperature through, unread.
    fn columns(&self, names: &[String]) -> Vec<Column> {
        let is_spelt = |name: &str, key: Key| {
            let mut spellings = key.entry().names.iter();
            spellings.any(|known| is_spelling(name, known))
        };
        let of_case = CASE_KEYS.into_iter().flat_map(|key| {
            let positions = (0..names.len()).filter(move |&at| is_spelt(&names[at], key));
            positions.map(move |position| column(key, position))
        });
        // Of two such columns, the one with the key's own name is read.
        let extras = extra_keys().filter_map(|key| {
            let position = |known: &&str| names.iter().position(|name| is_spelling(name, known));
            Some(column(key, key.entry().names.iter().find_map(position)?))
        });
        let mut in_numbers: Vec<Column> = of_case.chain(extras).collect();
        in_numbers.extend(background_columns(names));
        let real = names.iter().enumerate().filter_map(|(position, name)| {
            let (bare, _) = name_and_unit(name);
            let key = Key::of_groups(&OF_REAL_SPHERES).find(|&key| is_spelt(bare, key))?;
            Some(column(key, position))
        });
        let mut whole: Vec<Column> = in_numbers.iter().cloned().chain(real).collect();
        let has_numbers = has_column(&whole, Key::Alpha) || has_column(&whole, Key::Beta);
        let is_real = !has_numbers
            && self.give(&whole, Key::Temperature)
            && self.lacking_for_gas(&whole).is_empty();
        if give_whole_case(&in_numbers) && !is_real {
            for column in &mut in_numbers {
                column.is_needed = column.name == Key::N.name();
            }
            return in_numbers;
        }
        let are_spare = self.lacking(&whole).is_empty() && !self.lacks_temperature(&whole);
        whole.extend(Key::of_groups(&[Group::Indirect]).filter_map(|key| {
            let position = |known: &&str| {
                names
                    .iter()
                    .position(|name| is_spelling(name_and_unit(name).0, known))
            };
            let mut own = column(key, key.entry().names.iter().find_map(position)?);
            own.content = if are_spare {
                Content::Spare
            } else {
                own.content
            };
            Some(own)
        }));
        whole
    }

    fn lacking(&self, columns: &[Column]) -> Vec<&'static str> {
        if columns.is_empty() {
            return self.example().into();
        }
        let has_any = |keys: &[Key]| keys.iter().any(|&key| self.give(columns, key));
        let in_numbers = unmet([
            ("alpha", has_any(&[Key::Alpha, Key::Model, Key::Mu])),
            ("beta", has_any(&[Key::Beta, Key::Model, Key::Mu])),
            (
                "N",
                has_any(&[Key::N, Key::Contrast, Key::EmdenRadius, Key::WallDensity]),
            ),
        ]);
        let for_gas = self.lacking_for_gas(columns);
        let is_real = columns.iter().any(|column| column.dimension().is_some());
        let has_numbers = [Key::Alpha, Key::Beta, Key::N]
            .iter()
            .any(|&key| has_column(columns, key));
        let is_as_near =
            for_gas.len() == in_numbers.len() || !has_numbers && !in_numbers.is_empty();
        match for_gas.len() < in_numbers.len() || is_real && is_as_near {
            true => for_gas,
            false => in_numbers,
        }
    }

    fn example(&self) -> &'static [&'static str] {
        &["alpha", "beta", "N"]
    }

    fn accepts(&self, record: &Record) -> bool {
        case_of(record, &keys_of(record.columns()), self, &mut Vec::new()).is_ok()
    }
}

impl Defaults {
    /// Whether a column or a flag gives it.
    pub fn give(&self, columns: &[Column], key: Key) -> bool {
        has_column(columns, key) || self.keys.contains(&key)
    }

    /// Whether it is a table of real spheres, whose temperatures must follow from something else.
    pub fn lacks_temperature(&self, columns: &[Column]) -> bool {
        let is_real = Key::of_rows().any(|key| key.needs_real_units() && self.give(columns, key));
        is_real && !self.give(columns, Key::Temperature) && !give_whole_case(columns)
    }

    fn lacking_for_gas(&self, columns: &[Column]) -> Vec<&'static str> {
        let has = |key| self.give(columns, key);
        let sizes = Key::of_groups(&[Group::Sphere, Group::Observed]).chain([Key::N]);
        let sizes = sizes.filter(|&key| key != Key::Temperature && has(key));
        let has_shape = has(Key::Contrast) || has(Key::EmdenRadius);
        let needs_neither = has(Key::SoundSpeed)
            || has(Key::WallDensity)
            || has_shape && sizes.clone().count() >= 3;
        unmet([
            (
                "for the gas",
                has(Key::Gas) || has(Key::MolarMass) || has(Key::ParticleMass) || needs_neither,
            ),
            (
                "for the temperature",
                has(Key::Temperature) || needs_neither,
            ),
            (
                "for a second size, such as radius, mass, density or wall_pressure",
                sizes.count() >= 2,
            ),
        ])
    }
}

fn unmet(needs: [(&'static str, bool); 3]) -> Vec<&'static str> {
    let unmet = needs.into_iter().filter(|(_, is_met)| !is_met);
    unmet.map(|(name, _)| name).collect()
}

/// The carried columns whose names suggest that they say something of the case.
pub fn unread_lookalikes(header: &Header) -> Vec<&str> {
    // Beside `alpha`, a column `alpha_error` misleads nobody.
    let unread_keys = Key::of_rows().filter(|&key| !has_column(&header.columns, key));
    let suggestive: Vec<&str> = unread_keys
        .flat_map(|key| key.entry().names.iter().copied())
        .chain(NOT_OUR_WORDS)
        .collect();
    let is_lookalike = |name: &str| {
        let mut all_spellings = Key::of_rows().flat_map(|key| key.entry().names);
        all_spellings.any(|known| is_spelling(name, known))
            || suggestive.iter().any(|known| resembles(name, known))
    };
    let is_carried = |at: usize| header.columns.iter().all(|column| column.position != at);
    let names = header.names.iter().enumerate();
    names
        .filter(|&(position, name)| is_carried(position) && is_lookalike(name))
        .map(|(_, name)| name.as_str())
        .collect()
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
