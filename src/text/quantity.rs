//! The grammar of a quantity, such as `2.5×10^3 g cm⁻³`.
//!
//! ```text
//! quantity = number [times] [unit]
//! number   = decimal [times ten] | [sign] ten          ten    = "10" exponent
//! unit     = (product | "1" | nothing) {"/" product}    factor = (symbol | "(" unit ")") [exponent]
//! product  = factor {[times] factor}
//! ```
//!
//! All of a product after a slash divides, as in `J/mol K`.

use winnow::Parser;
use winnow::ascii::digit1;
use winnow::combinator::{alt, delimited, opt, peek, preceded, repeat, terminated};
use winnow::error::{EmptyError, ParserError};
use winnow::token::{any, one_of, rest, take_while};

use super::number::{self, MINUS_SIGNS, TIMES_SIGNS, quoted, starts_with_thousands};
use super::spelling::{RAISED_DIGITS, ordinary_digit};
use super::unit_symbols::Unit;

// Each is well beyond any unit in use. Together they keep every power within an `i32`.
const LONGEST_UNIT: usize = 100;
const HIGHEST_EXPONENT: i32 = 12;
const MOST_BRACKETS: usize = 5;

/// The messages are the caller's own, so an error carries nothing.
type Parsed<T> = Result<T, EmptyError>;

/// The number, and the text of its unit.
pub fn number_and_unit(text: &str) -> Result<(f64, &str), String> {
    let text = text.trim();
    let mut after = text;
    let Ok(Written { factor, exponent }) = written_number.parse_next(&mut after) else {
        return number::parse(text, f64::INFINITY).map(|value| (value, ""));
    };
    let mut value = number::parse(factor, f64::INFINITY)?;
    if let Some(exponent) = exponent {
        let exponent: String = exponent.chars().map(ordinary_digit).collect();
        let power = 10f64.powf(number::parse(&exponent, f64::INFINITY)?);
        if !power.is_normal() || !(value * power).is_finite() {
            return Err(format!("{} is too large or too small", quoted(text)));
        }
        value = converted(value, power);
    }
    let unit = after.trim_start_matches(|c: char| c.is_whitespace() || TIMES_SIGNS.contains(&c));
    let is_more_number = |c: char| ordinary_digit(c).is_ascii_digit() || "^.,+-−".contains(c);
    let is_reciprocal =
        after.starts_with(char::is_whitespace) && reciprocal.parse_peek(unit).is_ok();
    if unit.starts_with(is_more_number) && !is_reciprocal || unit.is_empty() && !after.is_empty() {
        return Err(format!(
            "{} is not a number with a unit: write the number as in 2500, 2.5e3 or 2.5*10^3",
            quoted(text)
        ));
    }
    Ok((value, unit))
}

/// A change of unit that leaves a short decimal short, as 23.7 × 0.001 in binary does not.
pub fn converted(value: f64, factor: f64) -> f64 {
    if factor == 1.0 {
        value
    } else {
        number::rounded(value * factor, 15)
    }
}

/// `factor` times ten to the power `exponent`.
struct Written<'a> {
    factor: &'a str,
    exponent: Option<&'a str>,
}

fn written_number<'a>(input: &mut &'a str) -> Parsed<Written<'a>> {
    let one = opt(sign).map(|sign| {
        if matches!(sign, None | Some('+')) {
            "1"
        } else {
            "-1"
        }
    });
    let times = spaced(alt((one_of(TIMES_SIGNS), one_of(['x', 'X']))));
    alt((
        (one, power_of_ten.map(Some)),
        (decimal, opt(preceded(times, power_of_ten))),
    ))
    .map(|(factor, exponent)| Written { factor, exponent })
    .parse_next(input)
}

/// This and `raised_digits` serve formulas too.
pub fn sign<'a, E: ParserError<&'a str>>(input: &mut &'a str) -> Result<char, E> {
    alt(('+', one_of(MINUS_SIGNS))).parse_next(input)
}

/// What [`number::parse`] reads. A letter starts an exponent only before a digit, so `1eV` is one
/// electronvolt. Fortran drops the letter from an exponent of three digits.
fn decimal<'a>(input: &mut &'a str) -> Parsed<&'a str> {
    let exponent = alt((
        (one_of(['e', 'E', 'd', 'D']), opt(sign), digit1).void(),
        (sign, digit1).void(),
    ));
    let thousands = (
        peek(rest).verify(|rest: &str| starts_with_thousands(rest)),
        any,
        signed_digits,
    );
    let groups = repeat::<_, _, (), _, _>(0.., thousands);
    (signed_digits, groups, opt(exponent))
        .take()
        .parse_next(input)
}

fn signed_digits<'a>(input: &mut &'a str) -> Parsed<&'a str> {
    (opt(sign), take_while(1.., ('0'..='9', '.', ',')))
        .take()
        .parse_next(input)
}

/// Gives the exponent.
fn power_of_ten<'a>(input: &mut &'a str) -> Parsed<&'a str> {
    preceded("10", alt((raised_digits, after_caret(signed_digits)))).parse_next(input)
}

pub fn raised_digits<'a, E: ParserError<&'a str>>(input: &mut &'a str) -> Result<&'a str, E> {
    let digits = take_while(1.., |c| RAISED_DIGITS.contains(c));
    (opt(one_of(['⁻', '⁺'])), digits).take().parse_next(input)
}

/// As in `^3`, `**3`, `^(3)` and LaTeX's `^{3}`.
fn after_caret<'a>(
    digits: fn(&mut &'a str) -> Parsed<&'a str>,
) -> impl Parser<&'a str, &'a str, EmptyError> {
    preceded(spaced(alt(("^", "**"))), alt((digits, bracketed(digits))))
}

fn bracketed<'a, T>(inside: fn(&mut &'a str) -> Parsed<T>) -> impl Parser<&'a str, T, EmptyError> {
    let between = move |open, close| delimited(open, spaced(inside), close);
    alt((between('(', ')'), between('[', ']'), between('{', '}')))
}

fn spaced<'a, T>(
    inside: impl Parser<&'a str, T, EmptyError>,
) -> impl Parser<&'a str, T, EmptyError> {
    let spaces = || take_while(0.., char::is_whitespace);
    delimited(spaces(), inside, spaces())
}

impl Unit {
    pub fn parse(text: &str) -> Option<Self> {
        let is_small = text.chars().count() <= LONGEST_UNIT
            && text.matches(['(', '[', '{']).count() <= MOST_BRACKETS;
        is_small.then(|| quotient.parse(text).ok())?
    }
}

/// The start of `1/cm3`.
fn reciprocal(input: &mut &str) -> Parsed<Unit> {
    terminated(opt('1'), peek(spaced('/')))
        .value(Unit::ONE)
        .parse_next(input)
}

fn quotient(input: &mut &str) -> Parsed<Unit> {
    let above = alt((product, reciprocal)).parse_next(input)?;
    repeat(0.., preceded(spaced('/'), product))
        .fold(|| above, |unit, below: Unit| unit * below.raised(-1))
        .parse_next(input)
}

fn product(input: &mut &str) -> Parsed<Unit> {
    let first = factor.parse_next(input)?;
    let times = spaced(opt(alt((one_of(TIMES_SIGNS), '.'))));
    repeat(0.., preceded(times, factor))
        .fold(|| first, |unit, next: Unit| unit * next)
        .parse_next(input)
}

fn factor(input: &mut &str) -> Parsed<Unit> {
    let base = alt((symbol, bracketed(quotient))).parse_next(input)?;
    let exponent = opt(alt((raised_digits, whole, after_caret(whole))));
    let value = |written: Option<&str>| {
        let Some(written) = written else {
            return Some(base);
        };
        let digits: String = written.chars().map(ordinary_digit).collect();
        let exponent: i32 = digits.parse().ok()?;
        (-HIGHEST_EXPONENT..=HIGHEST_EXPONENT)
            .contains(&exponent)
            .then(|| base.raised(exponent))
    };
    exponent.verify_map(value).parse_next(input)
}

fn whole<'a>(input: &mut &'a str) -> Parsed<&'a str> {
    (opt(sign), digit1).take().parse_next(input)
}

/// An underscore marks a subscript, as in `M_sun` and `k_B`. No prefix has one, so `T_K` is no terakelvin.
fn symbol(input: &mut &str) -> Parsed<Unit> {
    let letters = || take_while(1.., |c: char| c.is_alphabetic() || "☉⊙⊕♃".contains(c));
    let subscript = preceded('_', alt((letters(), delimited('{', letters(), '}'))));
    (letters(), opt(subscript))
        .verify_map(|(name, below): (&str, Option<&str>)| match below {
            Some(below) => Unit::without_prefix(&[name, below].concat()),
            None => Unit::named(name),
        })
        .parse_next(input)
}
