//! The names of a table's columns.

use super::cells::{Separator, filled};
use crate::error::Error;
use crate::input::given::PartialCase;
use crate::input::key::{Group, Key};
use crate::text::choice::same_name;
use crate::text::number::quoted;

/// The inputs that every row of the output repeats, in columns of their own.
pub const CASE_KEYS: [Key; 4] = [Key::Model, Key::Alpha, Key::Beta, Key::N];
/// What people call an input that we call something else.
const NOT_OUR_WORDS: [&str; 7] = ["formula", "eos", "equation", "fluid", "alfa", "w", "T"];
const OF_REAL_SPHERES: [Group; 5] = [
    Group::ListedGas,
    Group::Sphere,
    Group::Observed,
    Group::OwnGas,
    Group::Particle,
];
pub const COMMENT_MARKS: [char; 3] = ['#', '!', '%'];

/// The other inputs that a table of pure numbers can give.
pub fn extra_keys() -> impl Iterator<Item = Key> {
    Key::of_groups(&[Group::Substance, Group::Numbers]).filter(|key| !CASE_KEYS.contains(key))
}

/// What flags give for the inputs that have no column, or an empty cell.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Defaults {
    pub keys: Vec<Key>,
    pub case: PartialCase,
}

/// The column of an input that is carried through as well as read.
#[derive(Clone, Debug, PartialEq)]
pub struct Extra {
    pub key: Key,
    pub position: usize,
    /// For the cells that have none of their own.
    pub unit: Option<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Header {
    pub names: Vec<String>,
    /// For each column, what it says of the case. One that says nothing is carried through to the
    /// output.
    pub keys: Vec<Option<Key>>,
    /// The columns of the other inputs, such as those that only some models need.
    pub extras: Vec<Extra>,
    /// Whether any input is read. A table whose α, β and N say it all may carry a gas or a
    /// temperature through, unread.
    pub reads_all: bool,
    pub defaults: Defaults,
}

impl Header {
    pub fn read(text: &str, separator: &Separator, defaults: &Defaults) -> Self {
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
        let header = Self::named(if is_prose { Vec::new() } else { names }, defaults);
        match header.reads_all && separator.is_spaces() {
            true => Self::named(with_units_joined(header.names), defaults),
            false => header,
        }
    }

    /// Names that the user gives for a table, separated by commas.
    pub fn given(text: &str, defaults: &Defaults) -> Result<Self, Error> {
        let header = Self::read(text, &Separator::Character(','), defaults);
        match (header.lacking(), header.clash()) {
            (lacking, _) if !lacking.is_empty() => Err(Error::Input(format!(
                "--columns: no column is {}",
                lacking.join(" or ")
            ))),
            (_, Some(clash)) => Err(Error::Input(format!("--columns: {clash}"))),
            _ => Ok(header),
        }
    }

    fn named(mut names: Vec<String>, defaults: &Defaults) -> Self {
        names.truncate(filled(&names));
        let names: Vec<String> = names.iter().map(|name| name.trim().into()).collect();
        let is_spelt = |name: &str, key: Key| {
            key.entry()
                .names
                .iter()
                .any(|known| is_spelling(name, known))
        };
        // Of two such columns, the one with the key's own name is read.
        let extra = |key: Key| {
            let position = |known: &&str| names.iter().position(|name| is_spelling(name, known));
            Some(Extra {
                key,
                position: key.entry().names.iter().find_map(position)?,
                unit: None,
            })
        };
        let in_numbers = Self {
            keys: (names.iter())
                .map(|name| CASE_KEYS.into_iter().find(|&key| is_spelt(name, key)))
                .collect(),
            extras: extra_keys().filter_map(extra).collect(),
            names: names.clone(),
            reads_all: false,
            defaults: defaults.clone(),
        };
        let mut whole = Self {
            reads_all: true,
            ..in_numbers.clone()
        };
        for (position, name) in names.iter().enumerate() {
            let (bare, unit) = name_and_unit(name);
            let key = Key::of_groups(&OF_REAL_SPHERES).find(|&key| is_spelt(bare, key));
            whole.extras.extend(key.map(|key| Extra {
                key,
                position,
                unit,
            }));
        }
        let has_numbers = whole
            .position(Key::Alpha)
            .or(whole.position(Key::Beta))
            .is_some();
        match in_numbers.has_whole_case() && (has_numbers || !whole.lacking_for_gas().is_empty()) {
            true => in_numbers,
            false => whole,
        }
    }

    /// Whether a column or a flag gives it.
    pub fn has(&self, key: Key) -> bool {
        self.column_of(key).is_some() || self.defaults.keys.contains(&key)
    }

    pub fn column_of(&self, key: Key) -> Option<usize> {
        let extra = || self.extras.iter().find(|extra| extra.key == key);
        self.position(key).or_else(|| Some(extra()?.position))
    }

    /// Gives a column the unit that a row under the header, or a comment above it, has for it.
    pub fn add_unit(&mut self, position: usize, written: &str) -> Result<(), String> {
        let is_measured =
            |extra: &&mut Extra| extra.position == position && extra.key.dimension().is_some();
        let Some((extra, unit)) = self
            .extras
            .iter_mut()
            .find(is_measured)
            .zip(bare_unit(written))
        else {
            return Ok(());
        };
        match extra
            .unit
            .replace(unit.clone())
            .filter(|earlier| *earlier != unit)
        {
            Some(earlier) => Err(format!(
                "its column {} has two units, {} and {}",
                extra.key.name(),
                quoted(&earlier),
                quoted(&unit)
            )),
            None => Ok(()),
        }
    }

    /// Takes the units of a row. Spaces can part it in several ways, so of its `splits` the first is
    /// taken in which every unit suits its column.
    pub fn add_units(&mut self, splits: Vec<Vec<String>>) -> Result<(), String> {
        let suits = |cells: &&Vec<String>| {
            let measured = self
                .extras
                .iter()
                .filter(|extra| extra.key.dimension().is_some());
            let mut units =
                measured.filter_map(|extra| Some((extra.key, bare_unit(&cells[extra.position])?)));
            units.all(|(key, unit)| key.value_for(&format!("1 {unit}"), 1.0).is_ok())
        };
        let mut whole = splits
            .iter()
            .filter(|cells| cells.len() == self.names.len());
        match whole.clone().find(suits).or(whole.next()) {
            _ if !self.reads_all => Ok(()),
            Some(cells) => (cells.iter().enumerate()).try_for_each(|(position, cell)| self.add_unit(position, cell)),
            None => Err("its row of units has not as many cells as its header; write - where a column has none".into()),
        }
    }

    pub fn position(&self, key: Key) -> Option<usize> {
        self.keys.iter().position(|&own| own == Some(key))
    }

    /// The carried columns whose names suggest that they say something of the case.
    pub fn unread_lookalikes(&self) -> Vec<&str> {
        let is_read = |key: Key| self.column_of(key).is_some();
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
            self.keys[index].is_none() && self.extras.iter().all(|extra| extra.position != index)
        };
        let names = self.names.iter().enumerate();
        names
            .filter(|&(index, name)| is_carried(index) && is_lookalike(name))
            .map(|(_, name)| name.as_str())
            .collect()
    }

    /// Whether its columns alone give pure numbers. With a `model` column, each row says for itself
    /// whether it needs α and β.
    pub fn has_whole_case(&self) -> bool {
        let has = |key| self.position(key).is_some();
        has(Key::N) && (has(Key::Model) || has(Key::Alpha) && has(Key::Beta))
    }

    /// What neither a column nor a flag gives.
    pub fn lacking(&self) -> Vec<&'static str> {
        let has_any = |keys: &[Key]| keys.iter().any(|&key| self.has(key));
        if self.keys.iter().all(Option::is_none) && self.extras.is_empty() {
            return vec!["alpha", "beta", "N"];
        }
        let needs = [
            (Key::Alpha, has_any(&[Key::Alpha, Key::Model, Key::Mu])),
            (Key::Beta, has_any(&[Key::Beta, Key::Model, Key::Mu])),
            (Key::N, has_any(&[Key::N, Key::Contrast, Key::EmdenRadius])),
        ];
        let in_numbers: Vec<_> = needs
            .iter()
            .filter(|(_, is_met)| !is_met)
            .map(|(key, _)| key.name())
            .collect();
        let for_gas = self.lacking_for_gas();
        if for_gas.len() < in_numbers.len() {
            for_gas
        } else {
            in_numbers
        }
    }

    fn lacking_for_gas(&self) -> Vec<&'static str> {
        let has_gas = [Key::Gas, Key::MolarMass, Key::ParticleMass]
            .iter()
            .any(|&key| self.has(key));
        let sizes = Key::of_groups(&[Group::Sphere, Group::Observed]).chain([Key::N]);
        let sizes = sizes
            .filter(|&key| key != Key::Temperature && self.has(key))
            .count();
        let needs = [
            ("gas", has_gas),
            ("temperature", self.has(Key::Temperature)),
            (
                "for a second size, such as radius, mass or density",
                sizes >= 2,
            ),
        ];
        needs
            .iter()
            .filter(|(_, is_met)| !is_met)
            .map(|(name, _)| *name)
            .collect()
    }

    /// Why the names cannot be used, if one stands twice.
    pub fn clash(&self) -> Option<String> {
        let mut read: Vec<Key> = self.keys.iter().flatten().copied().collect();
        read.extend(self.extras.iter().map(|extra| extra.key));
        let key = read
            .iter()
            .find(|&key| read.iter().filter(|&own| own == key).count() > 1)?;
        Some(format!(
            "two of its columns could be {}, as letter case is ignored; rename one",
            key.name()
        ))
    }
}

/// Without the brackets or the LaTeX around it. `None` if the cell gives none.
fn bare_unit(written: &str) -> Option<String> {
    /// What stands there when there is none, and IPAC's types.
    const NO_UNIT: [&str; 12] = [
        "", "-", "1", "null", "double", "float", "real", "int", "long", "d", "f", "i",
    ];
    let text = written
        .replace('$', "")
        .replace("\\,", " ")
        .replace("\\odot", "⊙");
    let mut unit = text.trim().trim_matches(['\'', '"']);
    for (open, close) in [("\\mathrm{", "}"), ("(", ")"), ("[", "]")] {
        unit = unit
            .strip_prefix(open)
            .and_then(|rest| rest.strip_suffix(close))
            .unwrap_or(unit);
    }
    (!NO_UNIT.contains(&unit)).then(|| unit.into())
}

/// As in `radius (km)`, `radius [km]` and `radius/km`.
fn name_and_unit(name: &str) -> (&str, Option<String>) {
    let Some(start) = name.find(['(', '[', '/']) else {
        return (name, None);
    };
    let (bare, rest) = name.split_at(start);
    let unit = rest
        .strip_prefix('/')
        .unwrap_or_else(|| rest[1..].strip_suffix([')', ']']).unwrap_or(rest))
        .trim();
    (bare, (!["", "-", "1"].contains(&unit)).then(|| unit.into()))
}

/// Spaces part a name from its unit, and the symbols of a unit from each other.
fn with_units_joined(words: Vec<String>) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for word in words {
        let is_open =
            |name: &str| name.matches(['(', '[']).count() > name.matches([')', ']']).count();
        match names
            .last_mut()
            .filter(|last| word.starts_with(['(', '[']) || is_open(last))
        {
            Some(last) => *last += &format!(" {word}"),
            None => names.push(word),
        }
    }
    names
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
