//! Numbers as people type them and read them.

use std::fmt::Write;

/// As they are typed, and as they are pasted from a paper.
pub const MINUS_SIGNS: [char; 6] = ['-', '−', '–', '‐', '‑', '－'];
pub const TIMES_SIGNS: [char; 6] = ['*', '×', '·', '⋅', '∙', '∗'];
/// The no-break and thin spaces that typesetters put between thousands, as in 1 800.
pub const GROUPING_SPACES: [char; 3] = ['\u{a0}', '\u{202f}', '\u{2009}'];

/// The shortest text that reads back as the same number.
pub fn exact(value: f64) -> String {
    /// Seventeen digits, their signs and the exponent.
    const LONGEST: usize = 24;
    let mut text = String::with_capacity(LONGEST);
    push_exact(&mut text, value);
    text
}

/// The same, at the end of `text`.
pub fn push_exact(text: &mut String, value: f64) {
    /// A number with more zero bits at its end may be whole, or lie just between two shortest
    /// texts. Only there does the faster crate write otherwise than the standard library.
    const MOST_ZERO_BITS: u32 = 10;

    let needs_exponent = value != 0.0 && !(1e-4..1e9).contains(&value.abs());
    // Writing to a string cannot fail.
    let _ = if needs_exponent {
        write!(text, "{value:e}")
    } else if value.to_bits().trailing_zeros() > MOST_ZERO_BITS {
        write!(text, "{}", value + 0.0)
    } else {
        text.write_str(zmij::Buffer::new().format_finite(value))
    };
}

/// Exactly `digits` significant digits, with an exponent only where that is shorter.
pub fn significant(value: f64, digits: usize) -> String {
    if value == 0.0 || !value.is_finite() {
        return exact(value);
    }
    let scientific = format!("{value:.*e}", digits - 1);
    match scientific
        .rsplit_once('e')
        .and_then(|(_, exponent)| exponent.parse::<i32>().ok())
    {
        Some(exponent) if (-3..digits as i32).contains(&exponent) => {
            format!("{value:.*}", (digits as i32 - 1 - exponent) as usize)
        }
        _ => scientific,
    }
}

pub fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// At most `digits` significant digits, without trailing zeros.
pub fn brief(value: f64, digits: usize) -> String {
    exact(rounded(value, digits))
}

/// An error or a residual, whose size is all that matters.
pub fn size(value: f64) -> String {
    if value == 0.0 {
        "0".into()
    } else {
        format!("{value:.1e}")
    }
}

/// Reads a finite number. It may have a decimal comma, a Unicode minus, no-break spaces between its
/// thousands, or Fortran's `1d-5` or `1.0-100`.
///
/// `1,500` could be one and a half or fifteen hundred. It is refused if the second is no more than
/// `largest`, the greatest value that would make sense.
pub fn parse(text: &str, largest: f64) -> Result<f64, String> {
    if let Some(value) = text.parse::<f64>().ok().filter(|value| value.is_finite()) {
        return Ok(value + 0.0);
    }
    let text =
        text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}'));
    let mut plain = String::with_capacity(text.len() + 1);
    for c in without_grouping(text).chars() {
        match c {
            _ if MINUS_SIGNS.contains(&c) => plain.push('-'),
            'd' | 'D' | 'E' => plain.push('e'),
            '０'..='９' => plain.extend(char::from_digit(c as u32 - '０' as u32, 10)),
            '．' => plain.push('.'),
            _ => plain.push(c),
        }
    }
    if let Some((whole, fraction)) = plain.split_once(',') {
        let whole_digits = whole.trim_start_matches(['+', '-']);
        let grouped = fraction.len() == 3
            && (1..=3).contains(&whole_digits.len())
            && !whole_digits.starts_with('0');
        if grouped
            && format!("{whole_digits}{fraction}")
                .parse::<u32>()
                .is_ok_and(|big| f64::from(big) <= largest)
        {
            return Err(format!(
                "{} is ambiguous: write {whole}{fraction} or {whole}.{fraction}",
                quoted(text)
            ));
        }
        plain = format!("{whole}.{fraction}");
    }
    // Fortran drops the letter from an exponent of three digits.
    if let Some(at) = plain.rfind(['+', '-'])
        && plain.len() == at + 4
        && plain[..at].contains('.')
        && !plain.contains('e')
    {
        plain.insert(at, 'e');
    }
    match plain.parse::<f64>() {
        Ok(value) if value.is_finite() => Ok(value + 0.0),
        Ok(_) => Err(format!("{} is not a finite number", quoted(text))),
        Err(_) if text.is_empty() => Err("a number is missing".into()),
        Err(_) => Err(format!("{} is not a number", quoted(text))),
    }
}

/// Whether the text starts with one of [`GROUPING_SPACES`] and exactly three digits.
pub fn starts_with_thousands(text: &str) -> bool {
    let digits = |rest: &str| rest.bytes().take_while(u8::is_ascii_digit).count();
    text.strip_prefix(GROUPING_SPACES).map(digits) == Some(3)
}

pub fn without_grouping(text: &str) -> String {
    let is_grouping = |at: usize| {
        starts_with_thousands(&text[at..]) && text[..at].ends_with(|c: char| c.is_ascii_digit())
    };
    let kept = text.char_indices().filter(|&(at, _)| !is_grouping(at));
    kept.map(|(_, c)| c).collect()
}

/// A user's text, made safe and short enough for a message.
pub fn quoted(text: &str) -> String {
    const LONGEST: usize = 40;
    let shown: String = text
        .chars()
        .take(LONGEST)
        .map(|c| if c == '\t' { ' ' } else { c })
        .map(|c| if c.is_control() { '?' } else { c })
        .collect();
    format!(
        "'{shown}{}'",
        if text.chars().nth(LONGEST).is_some() {
            "..."
        } else {
            ""
        }
    )
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::for_all;

    #[test]
    fn a_plain_number_has_the_standard_librarys_digits() {
        for_all(100_000, (-3.9..9.0, 0..52), |(exponent, zero_bits)| {
            let value = f64::from_bits(10f64.powf(exponent).to_bits() >> zero_bits << zero_bits);
            prop_assert_eq!(exact(value), value.to_string());
            prop_assert_eq!(exact(-value), (-value).to_string());
            Ok(())
        });
    }

    #[test]
    fn reads_numbers_as_people_and_fortran_write_them() {
        let cases = [
            ("0,2341", 0.2341),
            ("−1,5", -1.5),
            ("5.95D-02", 0.0595),
            ("1d−5", 1e-5),
            ("0.1-100", 1e-101),
            (" +.5\u{a0}", 0.5),
            ("1,588", 1.588),
        ];
        for (text, value) in cases {
            assert_eq!(parse(text, 1000.0), Ok(value), "{text}");
        }
    }

    #[test]
    fn refuses_what_is_ambiguous_or_no_number() {
        assert_eq!(
            parse("1,000", 1000.0).unwrap_err(),
            "'1,000' is ambiguous: write 1000 or 1.000"
        );
        for text in ["", "nan", "inf", "1e999", "1,2,3", "1.000,5", "1-2", "0x10"] {
            assert!(parse(text, 1000.0).is_err(), "{text}");
        }
    }

    #[test]
    fn rounding_up_does_not_add_a_digit() {
        assert_eq!(
            [9.999996, 14.28604, 1.23456e-7, 999999.0].map(|x| significant(x, 5)),
            ["10.000", "14.286", "1.2346e-7", "1.0000e6"]
        );
    }

    #[test]
    fn what_is_written_reads_back() {
        for_all(2000, proptest::num::f64::NORMAL, |value| {
            prop_assert_eq!(parse(&exact(value), 0.0), Ok(value));
            Ok(())
        });
    }

    #[test]
    fn any_text_gives_a_finite_number_or_a_message() {
        for_all(2000, "[-+−0-9.,eEdD ]{0,12}|\\PC{0,12}", |text| {
            prop_assert!(
                parse(&text, 1000.0).map_or_else(|message| !message.is_empty(), f64::is_finite)
            );
            Ok(())
        });
    }
}
