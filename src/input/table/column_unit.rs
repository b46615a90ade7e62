//! The unit of a whole column. Unlike one that follows a number, it may have a scale, as in
//! `10^4 cm-3`, and it may say that the cells are logarithms.

use crate::text::number::{self, MINUS_SIGNS};
use crate::text::quantity::{converted, number_and_unit};
use crate::text::units::Dimension;

/// What stands in the place of a unit where there is none.
const NO_UNIT: [&str; 7] = ["", "-", "--", "---", "1", "null", "None"];
/// Units that catalogues use and that we cannot convert. They must not pass for a column's name.
const FOREIGN: [&str; 14] = [
    "arcsec", "arcmin", "mas", "deg", "rad", "mag", "ft", "mi", "lb", "psi", "Torr", "mmHg", "°F",
    "degF",
];

#[derive(Clone, Debug, PartialEq)]
pub struct ColumnUnit {
    /// For messages.
    pub written: String,
    scale: f64,
    /// Each cell is the decimal logarithm of so many of the unit.
    pub is_logarithm: bool,
    /// Empty for a pure number.
    pub symbol: String,
}

impl ColumnUnit {
    /// `None` if the text gives no unit. Brackets around all of it are decoration.
    pub fn read(written: &str) -> Option<Self> {
        let plain = without_latex(written);
        let text = unbracketed(plain.trim().trim_matches(['\'', '"']));
        // A journal numbers its columns, as in (3).
        if NO_UNIT.contains(&text) || text.len() <= 2 && text.parse::<u8>().is_ok() {
            return None;
        }
        let in_logarithm = ["dex", "log10", "log_10", "log", "lg"]
            .iter()
            .find_map(|word| text.strip_prefix(word))
            .filter(|rest| !rest.starts_with(char::is_alphanumeric));
        let linear = in_logarithm.map_or(text, |rest| unbracketed(rest.trim()));
        let (scale, symbol) = match number_and_unit(&with_caret(linear)) {
            _ if linear == "%" => (0.01, String::new()),
            Ok((scale, symbol)) => (scale, symbol.into()),
            Err(_) => (1.0, linear.into()),
        };
        Some(Self {
            written: written.trim().into(),
            scale,
            is_logarithm: in_logarithm.is_some(),
            symbol,
        })
    }

    /// As VizieR writes one, such as `[Msun]`, or `[-]` for a pure number.
    pub fn logarithm_of(written: &str) -> Self {
        let pure = Self {
            written: written.into(),
            scale: 1.0,
            is_logarithm: true,
            symbol: String::new(),
        };
        Self {
            is_logarithm: true,
            ..Self::read(written).unwrap_or(pure)
        }
    }

    pub fn is_pure(&self) -> bool {
        self.symbol.is_empty()
    }

    /// Whether it starts with a number, so that it could also be a value with its own unit.
    pub fn has_scale(&self) -> bool {
        self.scale != 1.0
    }

    pub fn is_power_of_ten(&self) -> bool {
        format!("{:e}", self.scale).starts_with("1e")
    }

    pub fn suits(&self, dimension: Dimension) -> bool {
        self.size(dimension).is_some()
    }

    /// Whether it is surely meant as a unit, though perhaps not as one that we can use.
    pub fn is_meant_for(&self, dimension: Dimension) -> bool {
        self.suits(dimension) || FOREIGN.contains(&self.symbol.as_str())
    }

    /// Whether it may be no unit at all, but other words about the column.
    pub fn is_unknown_to(&self, dimension: Dimension) -> bool {
        let is_factor = self
            .symbol
            .trim_start_matches(['x', '×'])
            .starts_with(|c: char| c.is_ascii_digit());
        !(self.is_meant_for(dimension)
            || self.is_pure()
            || self.has_scale()
            || self.is_logarithm
            || is_factor)
    }

    pub fn is_si(&self, dimension: Dimension) -> bool {
        !self.is_logarithm && self.size(dimension) == Some(1.0)
    }

    /// However the two are spelt.
    pub fn is_same(&self, other: &Self, dimension: Option<Dimension>) -> bool {
        let size = |unit: &Self| unit.size(dimension?);
        self.is_logarithm == other.is_logarithm
            && ((self.scale, &self.symbol) == (other.scale, &other.symbol)
                || size(self).is_some() && size(self) == size(other))
    }

    fn size(&self, dimension: Dimension) -> Option<f64> {
        let one = format!("{} {}", number::exact(self.scale), self.symbol);
        dimension.size_in_any_gas(&one).filter(|_| !self.is_pure())
    }

    /// A bare number of the column, as a value with a unit.
    pub fn given_to(&self, cell: &str) -> Result<String, String> {
        if !self.has_scale() && !self.is_logarithm {
            return Ok(format!("{cell} {}", self.symbol));
        }
        let (value, _) = number_and_unit(cell)?;
        let count = match self.is_logarithm {
            true => 10f64.powf(value),
            false => value,
        };
        let value = number::exact(converted(count, self.scale));
        Ok(format!("{value} {}", self.symbol))
    }
}

/// Without one pair of brackets around all of it. Those of `(g)/(cm3)` are not a pair.
fn unbracketed(text: &str) -> &str {
    let inside = |(open, close): (char, char)| {
        let inside = text.strip_prefix(open)?.strip_suffix(close)?;
        (inside.find(close) >= inside.find(open)).then_some(inside.trim())
    };
    let pairs = [('(', ')'), ('[', ']'), ('{', '}')];
    pairs.into_iter().find_map(inside).unwrap_or(text)
}

/// VizieR writes 10⁴ as `10+4`, by itself or after a factor and an `x`.
fn with_caret(text: &str) -> String {
    let start = text.find("x10").map_or(0, |times| times + 1);
    match text[start..].strip_prefix("10") {
        Some(rest) if rest.starts_with('+') || rest.starts_with(MINUS_SIGNS) => {
            format!("{}10^{rest}", &text[..start])
        }
        _ => text.into(),
    }
}

/// The LaTeX that astropy and journals write in units. What is left of any other is an unknown unit.
fn without_latex(written: &str) -> String {
    #[rustfmt::skip]
    const MEANINGS: [(&str, &str); 18] = [
        ("\\rm ", ""), ("\\left", ""), ("\\right", ""), ("\\,", " "), ("\\;", " "), ("\\ ", " "),
        ("~", " "), ("\\odot", "⊙"), ("\\sun", "⊙"), ("\\oplus", "⊕"), ("_{J}", "♃"), ("\\mu ", "µ"),
        ("{}^{\\circ}", "°"), ("^{\\circ}", "°"), ("^\\circ", "°"), ("\\times", "×"), ("\\log", "log"),
        ("\\%", "%"),
    ];
    let mut text = written.replace('$', "");
    if !text.contains(['\\', '~']) {
        return text;
    }
    for (command, meaning) in MEANINGS {
        text = text.replace(command, meaning);
    }
    for command in ["\\mathrm", "\\textrm", "\\text", "\\frac"] {
        // Each turn takes one command out.
        while let Some((before, after)) = text.split_once(command)
            && let Some((first, rest)) = braced(after)
        {
            text = match braced(rest).filter(|_| command == "\\frac") {
                Some((below, rest)) => format!("{before}{first}/({below}){rest}"),
                None => format!("{before}{first}{rest}"),
            };
        }
    }
    text
}

/// The group in braces that the text starts with, and what follows it.
fn braced(text: &str) -> Option<(&str, &str)> {
    let inside = text.strip_prefix('{')?;
    let mut depth = 1;
    let end = inside.find(|c| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        depth == 0
    })?;
    Some((&inside[..end], &inside[end + 1..]))
}
