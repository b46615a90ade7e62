//! Finds units where they have no place of their own: in titles, comments and names.

use super::column::Column;
use super::column_unit::ColumnUnit;
use super::header::Header;
use crate::text::choice::same_name;
use crate::text::unit_symbols::Unit;
use crate::text::units::Dimension;

/// As many as in `10000 solMass / pc3`.
const MOST_WORDS_IN_A_UNIT: usize = 4;
/// Far more than any title has. It bounds the work on a line of a megabyte.
const MOST_WORDS: usize = 200;

#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    AboveRows,
    /// Here `10 K` is surely a value, in a row that has some other fault.
    AmongRows,
}

/// Such as `logM`, `\log M` or `ln(R)`.
pub fn is_of_logarithm(name: &str) -> bool {
    let name = name.trim_start_matches(['$', '\\']);
    let stands_alone = |rest: &str| !rest.starts_with(char::is_lowercase);
    name.to_lowercase().starts_with("log")
        || ["ln", "lg"]
            .iter()
            .filter_map(|word| name.strip_prefix(word))
            .any(stands_alone)
}

/// Whether it ends in another unit than the SI one, as `R_eff_pc`, `R.pc.`, `Rkpc` and `mass_solar` do.
pub fn unit_in_name(name: &str, column: &Column) -> bool {
    let Some(dimension) = column.dimension() else {
        return false;
    };
    let name = name.trim_end_matches('.');
    let is_unit = |(start, _): (usize, char)| {
        // Without a mark before it, a short or rare symbol is more likely the end of a word.
        let (before, end) = name.split_at(start);
        let stands_apart = before.ends_with(['_', '.', ' ', '-']);
        ColumnUnit::read(&end.replace(['_', '.'], " ")).is_some_and(|unit| {
            (stands_apart || end.len() > 1 && dimension.is_usual(&unit.symbol))
                && unit.is_meant_for(dimension)
                && !unit.is_si(dimension)
        })
    };
    name.to_lowercase().ends_with("solar") || name.char_indices().take(MOST_WORDS).any(is_unit)
}

/// A unit in the text that is likely to be this column's, unless that is the SI unit.
pub fn unit_in_prose(text: &str, column: &Column, header: &Header, place: Place) -> Option<String> {
    let dimension = column.dimension()?;
    // A slash may be part of a unit, or stand between a name and its unit.
    [",;:|&=#!`\"()[]", ",;:|&=#!`\"()[]/"]
        .into_iter()
        .find_map(|marks| {
            let words = text.split(|c: char| c.is_whitespace() || marks.contains(c));
            let words = words
                .map(|word| word.trim_end_matches('.'))
                .filter(|word| !word.is_empty());
            let line = Prose(words.take(MOST_WORDS).collect());
            line.unit_of(column, header, place)
                .or_else(|| line.system_of_units(dimension))
        })
}

/// The words of a line.
struct Prose<'a>(Vec<&'a str>);

/// A unit, and the index of its first word.
struct Mention {
    start: usize,
    unit: ColumnUnit,
}

impl Prose<'_> {
    fn unit_of(&self, column: &Column, header: &Header, place: Place) -> Option<String> {
        let dimension = column.dimension()?;
        let mentions = self.mentions(dimension);
        let is_si = |own: &Mention| own.unit.is_si(dimension) && self.is_announced(own, column);
        if mentions.iter().any(is_si) {
            return None;
        }
        // A line with the units of several columns is about units.
        let has_company = || {
            let others = header.measured().filter_map(Column::dimension);
            others.filter(|&other| other != dimension).any(|other| {
                let is_clear =
                    |own: &Mention| own.unit.is_si(other) || is_no_word(&own.unit, other);
                self.mentions(other).iter().any(is_clear)
            })
        };
        let is_sign = |own: &&Mention| {
            let unit = &own.unit;
            if unit.is_si(dimension) {
                false
            } else if !unit.suits(dimension) {
                // An angle may be any other column's.
                self.follows_name(own, column)
            } else if unit.has_scale() {
                // "At a distance of 100 pc" gives a value, and says nothing of the column.
                let words = self.0.iter().filter(|word| **word != "-").count();
                let is_row = || has_company() || words == unit.written.split(' ').count();
                let is_symbol = unit.symbol.len() > 2 || dimension.is_usual(&unit.symbol);
                self.follows_in(own)
                    || place == Place::AboveRows && unit.is_power_of_ten() && is_symbol && is_row()
            } else {
                let is_spelt_exactly = Unit::parse(&unit.symbol).is_some();
                is_no_word(unit, dimension)
                    || self.is_announced(own, column) && (is_spelt_exactly || self.follows_in(own))
                    || is_spelt_exactly && has_company()
            }
        };
        mentions
            .iter()
            .find(is_sign)
            .map(|own| own.unit.written.clone())
    }

    /// Such as "cgs" or "solar masses", which name no symbol.
    fn system_of_units(&self, dimension: Dimension) -> Option<String> {
        const BODIES: [&str; 3] = ["solar", "earth", "jupiter"];
        let measures: &[&str] = match dimension {
            Dimension::Temperature | Dimension::CriticalTemperature => return None,
            Dimension::Mass => &["mass", "masses", "units"],
            Dimension::Length => &["radii", "units"],
            _ => &[],
        };
        let is_any = |word: &str, known: &[&str]| known.iter().any(|own| same_name(word, own));
        let mut pairs = self.0.windows(2);
        let of_body = pairs.find(|pair| is_any(pair[0], &BODIES) && is_any(pair[1], measures));
        let cgs = self.0.iter().find(|word| same_name(word, "cgs"));
        of_body
            .map(|pair| pair.join(" "))
            .or(cgs.map(ToString::to_string))
    }

    fn is_announced(&self, mention: &Mention, column: &Column) -> bool {
        let before = self.0[..mention.start].last();
        self.follows_in(mention) || before.is_some_and(|word| same_name(word, column.name))
    }

    fn follows_in(&self, mention: &Mention) -> bool {
        matches!(self.0[..mention.start], [.., "in"] | [.., "units", "of"])
    }

    /// As closely as in "radius is given in arcsec".
    fn follows_name(&self, mention: &Mention, column: &Column) -> bool {
        let mut before = self.0[..mention.start].iter().rev().take(4);
        before.any(|word| same_name(word, column.name))
    }

    /// The longest runs of words that are units of this, with any number before them.
    fn mentions(&self, dimension: Dimension) -> Vec<Mention> {
        let mut mentions = Vec::new();
        let mut start = 0;
        while start < self.0.len() {
            let of_length = |length: usize| {
                let unit = ColumnUnit::read(&self.0.get(start..start + length)?.join(" "))?;
                unit.is_meant_for(dimension).then_some((length, unit))
            };
            let found = (1..=MOST_WORDS_IN_A_UNIT).rev().find_map(of_length);
            let length = found.as_ref().map_or(1, |(length, _)| *length);
            mentions.extend(found.map(|(_, unit)| Mention { start, unit }));
            start += length;
        }
        mentions
    }
}

/// "Run C" has no Celsius in it, "10 am" no attometres, and "R. Au" no astronomical units.
fn is_no_word(unit: &ColumnUnit, dimension: Dimension) -> bool {
    let symbol = &unit.symbol;
    let is_usual = || dimension.is_usual(symbol) && Unit::parse(symbol).is_some();
    unit.suits(dimension) && (symbol.len() > 2 || symbol.len() == 2 && is_usual())
}
