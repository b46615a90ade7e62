//! Text for terminals that show only ASCII.

use std::borrow::Cow;

use super::number::MINUS_SIGNS;

/// Greek letters are spelt out, and other symbols take their nearest ASCII form.
pub fn to_ascii(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    let mut plain = String::with_capacity(text.len());
    for c in text.chars() {
        plain += match c {
            'α' => "alpha",
            'β' => "beta",
            'γ' => "gamma",
            'ζ' => "zeta",
            'η' => "eta",
            'μ' => "mu",
            'µ' => "u",
            'ξ' => "xi",
            'π' => "pi",
            'ρ' => "rho",
            'φ' => "phi",
            'χ' => "chi",
            'ω' => "omega",
            'Σ' => "Sigma",
            '☉' => "sun",
            '⊕' => "earth",
            '♃' => "jup",
            '°' => "",
            'δ' => "d ",
            '√' => " sqrt ",
            'Δ' => "d ",
            '−' | '⁻' | '–' | '·' | '━' | '─' => "-",
            '╌' => "~",
            '┈' | '░' => ".",
            '…' => "~",
            '²' => "2",
            '³' => "3",
            '×' => "x",
            '±' => "+-",
            '●' => "@",
            '■' => "#",
            '▲' => "^",
            '▼' => "v",
            '★' => "%",
            '○' => "O",
            '□' => "=",
            '△' => "&",
            '▽' => "$",
            '▸' => ">",
            '◂' => "<",
            '←' => "Left",
            '→' => "Right",
            '↑' => "Up",
            '↓' => "Down",
            '\u{304}' => "",
            c if c.is_ascii() => {
                plain.push(c);
                continue;
            }
            _ => "?",
        };
    }
    plain.into()
}

/// One word for a POSIX shell, in quotation marks if it needs them.
pub fn shell_word(text: &str) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "+-./:=_".contains(c);
    if text.chars().all(is_plain) {
        text.into()
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}

pub const RAISED_DIGITS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/// A raised or lowered digit or sign, as an ordinary one.
pub fn ordinary_digit(c: char) -> char {
    if c.is_ascii() {
        return c;
    }
    let among = |digits: &str| digits.chars().position(|digit| digit == c);
    match among(RAISED_DIGITS).or_else(|| among("₀₁₂₃₄₅₆₇₈₉")) {
        Some(value) => char::from(b'0' + value as u8),
        None if c == '⁻' || MINUS_SIGNS.contains(&c) => '-',
        None if c == '⁺' => '+',
        None => c,
    }
}

/// Whether the locale's character set is UTF-8. The first of the variables that is set decides, as
/// in POSIX.
pub fn locale_is_unicode() -> bool {
    let locale = ["LC_ALL", "LC_CTYPE", "LANG"]
        .iter()
        .find_map(|name| std::env::var(name).ok().filter(|value| !value.is_empty()));
    locale.is_some_and(|locale| locale.to_lowercase().replace('-', "").contains("utf8"))
}

/// The kinds of terminal that differ in what they can show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Terminal {
    /// A VT100 or one of its kin, with neither Unicode nor colour.
    Dec,
    /// A machine's own console. Its font has 256 or 512 glyphs, without Braille or ξ.
    Console,
    Modern,
}

impl Terminal {
    pub fn from_environment() -> Self {
        let name = std::env::var("TERM").unwrap_or_default();
        let is_dec = |part: &str| {
            part.strip_prefix("vt")
                .is_some_and(|model| model.parse::<u32>().is_ok())
        };
        // Names such as `linux-16color` and `screen.linux` count too.
        let mut parts = name.split(['-', '.']);
        if parts.clone().any(is_dec) {
            Self::Dec
        } else if parts.any(|part| matches!(part, "linux" | "cons25" | "ansi")) {
            Self::Console
        } else {
            Self::Modern
        }
    }
}

/// A user's text with nothing in it that a terminal would obey.
pub fn printable(text: &str) -> String {
    let is_direction = |c: char| matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let is_harmful =
        |c: char| c.is_control() || is_direction(c) || matches!(c, '\u{fffe}' | '\u{ffff}');
    text.chars()
        .map(|c| if is_harmful(c) { '?' } else { c })
        .collect()
}
