//! From a formula's text to its expression, or to the column of its first mistake.
//!
//! ```text
//! sum     = product {("+" | "-") product}
//! product = signed {("*" | "/") signed | power}         A power alone multiplies, as in 2ty.
//! signed  = ("+" | "-") signed | power
//! power   = "√" power | operand ["^" signed | raised digits]
//! operand = number | name | [function] "(" sum ")"
//! ```
//!
//! People disagree on what some products without a sign mean, such as 1/2y. Those are refused.

use std::f64::consts::{E, LOG10_E, PI};
use std::fmt;

use winnow::ascii::{Caseless, digit0, digit1, space0};
use winnow::combinator::{alt, cut_err, delimited, eof, fail, not, opt, peek, terminated};
use winnow::error::{ContextError, ErrMode};
use winnow::token::one_of;
use winnow::{ModalResult, Parser};

use super::expression::Expression;
use crate::text::number::{self, TIMES_SIGNS, quoted};
use crate::text::quantity;
use crate::text::spelling::{RAISED_DIGITS, ordinary_digit};

const MOST_CHARACTERS: usize = 1000;
const MOST_BRACKETS: usize = 50;

const OPENING: [char; 3] = ['(', '[', '{'];
const CLOSING: [char; 3] = [')', ']', '}'];

#[derive(Clone, Copy, Debug)]
enum Problem {
    Expected(&'static str),
    /// With what to write for each of them.
    TwoReadings(&'static str),
}

use Problem::{Expected, TwoReadings};

type Failed = ErrMode<ContextError<Problem>>;
type Parsed<T> = ModalResult<T, ContextError<Problem>>;

#[derive(Clone, Debug, PartialEq)]
pub struct Mistake {
    /// Counted in characters, from 1.
    pub column: usize,
    reason: String,
}

impl fmt::Display for Mistake {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "column {}: {}", self.column, self.reason)
    }
}

pub fn parse(text: &str) -> Result<Expression, Mistake> {
    check_size(text)?;
    let end = cut_err(eof).context(Expected("+, -, *, / or ^"));
    terminated(sum, end).parse(text).map_err(|error| {
        let (before, rest) = text.split_at(error.offset());
        let reason = match error.inner().context().next() {
            Some(TwoReadings(advice)) => format!("this can be read in two ways: write {advice}"),
            Some(Expected(what)) if rest.is_empty() => {
                format!("expected {what}, but the formula ends")
            }
            Some(Expected(what)) => format!("expected {what}, but it goes on {}", quoted(rest)),
            None => format!("cannot read {}", quoted(rest)),
        };
        Mistake {
            column: before.chars().count() + 1,
            reason,
        }
    })
}

fn check_size(text: &str) -> Result<(), Mistake> {
    let length = text.chars().count();
    if length > MOST_CHARACTERS {
        let reason = format!("it has {length} characters, and may have at most {MOST_CHARACTERS}");
        return Err(Mistake {
            column: MOST_CHARACTERS + 1,
            reason,
        });
    }
    let mut depth: usize = 0;
    for (index, character) in text.chars().enumerate() {
        depth += usize::from(OPENING.contains(&character));
        depth = depth.saturating_sub(usize::from(CLOSING.contains(&character)));
        if depth > MOST_BRACKETS {
            let reason = format!(
                "this is level {depth} of brackets, and it may have at most {MOST_BRACKETS}"
            );
            return Err(Mistake {
                column: index + 1,
                reason,
            });
        }
    }
    Ok(())
}

fn spaced<'a, T>(parser: impl Parser<&'a str, T, Failed>) -> impl Parser<&'a str, T, Failed> {
    delimited(space0, parser, space0)
}

/// Points at where the input stands.
fn refuse<T>(input: &mut &str, problem: Problem) -> Parsed<T> {
    cut_err(fail).context(problem).parse_next(input)
}

#[derive(Clone, Copy)]
enum Sign {
    Plus,
    Minus,
}

fn sign(input: &mut &str) -> Parsed<Sign> {
    let either = quantity::sign.map(|written| match written {
        '+' => Sign::Plus,
        _ => Sign::Minus,
    });
    spaced(either).parse_next(input)
}

fn sum(input: &mut &str) -> Parsed<Expression> {
    let mut total = product(input)?;
    while let Some(sign) = opt(sign).parse_next(input)? {
        total = match sign {
            Sign::Plus => total + product(input)?,
            Sign::Minus => total - product(input)?,
        };
    }
    Ok(total)
}

fn product(input: &mut &str) -> Parsed<Expression> {
    let mut total = signed(input)?;
    let mut is_below_a_slash = false;
    // Each turn takes at least one character, or is the last.
    loop {
        space0.parse_next(input)?;
        if opt(one_of(TIMES_SIGNS)).parse_next(input)?.is_some() {
            total = total * signed(input)?;
            is_below_a_slash = false;
        } else if opt(one_of(['/', '÷', '∕', '⁄']))
            .parse_next(input)?
            .is_some()
        {
            total = total / signed(input)?;
            is_below_a_slash = true;
        } else if !starts_a_factor(input) {
            return Ok(total);
        } else if is_below_a_slash {
            return refuse(input, TwoReadings("a/(b*c) or (a/b)*c"));
        } else {
            total = total * power(input)?;
        }
    }
}

/// A number does not: `y2` is more likely a y² whose exponent has slipped.
fn starts_a_factor(text: &str) -> bool {
    text.starts_with(|c: char| c.is_alphabetic() || c == '√' || OPENING.contains(&c))
}

fn signed(input: &mut &str) -> Parsed<Expression> {
    space0.parse_next(input)?;
    match opt(sign).parse_next(input)? {
        Some(Sign::Minus) => Ok(-signed(input)?),
        Some(Sign::Plus) => signed(input),
        None => power(input),
    }
}

fn power(input: &mut &str) -> Parsed<Expression> {
    if opt(('√', space0)).parse_next(input)?.is_some() {
        return last_operand(input, power, "√(a*b) or √(a)*b").map(square_root);
    }
    let base = operand(input)?;
    if let Some(exponent) = opt(quantity::raised_digits.verify_map(finite)).parse_next(input)? {
        return Ok(base.power(exponent));
    }
    match opt(spaced(alt(("^", "**")))).parse_next(input)? {
        Some(_) => Ok(base.power(last_operand(input, signed, "a^(b*c) or a^b*c")?)),
        None => Ok(base),
    }
}

/// What a root or a caret applies to. Without brackets, only a space shows that the next factor is
/// no part of it.
fn last_operand(
    input: &mut &str,
    mut operand: fn(&mut &str) -> Parsed<Expression>,
    advice: &'static str,
) -> Parsed<Expression> {
    let (value, written) = operand.by_ref().with_taken().parse_next(input)?;
    match starts_a_factor(input) && !written.ends_with(CLOSING) {
        true => refuse(input, TwoReadings(advice)),
        false => Ok(value),
    }
}

fn operand(input: &mut &str) -> Parsed<Expression> {
    let nothing = cut_err(fail).context(Expected("a number, y, t, a function or '('"));
    alt((number, bracketed, named, nothing)).parse_next(input)
}

fn bracketed(input: &mut &str) -> Parsed<Expression> {
    let (closing, expected) = match one_of(OPENING).parse_next(input)? {
        '(' => (')', "an operator or ')'"),
        '[' => (']', "an operator or ']'"),
        _ => ('}', "an operator or '}'"),
    };
    terminated(sum, cut_err(closing).context(Expected(expected))).parse_next(input)
}

fn finite(text: &str) -> Option<Expression> {
    let plain: String = text.chars().map(ordinary_digit).collect();
    number::parse(&plain, 0.0).ok().map(Expression::number)
}

fn number(input: &mut &str) -> Parsed<Expression> {
    let digits = alt(((digit1, opt(('.', digit0))).void(), ('.', digit1).void()));
    let exponent = opt((one_of(['e', 'E', 'd', 'D']), opt(quantity::sign), digit1));
    let start = *input;
    let text = (digits, exponent).take().parse_next(input)?;
    if raised_point.parse_peek(start).is_ok() {
        return refuse(input, TwoReadings("0.5 or 0*5"));
    }
    finite(text).map_or_else(
        || {
            *input = start;
            refuse(input, Expected("a finite number"))
        },
        Ok,
    )
}

/// Older British texts print 0.5 as 0·5. In 2·10^3 and 2·1.5 the dot can only multiply.
fn raised_point(input: &mut &str) -> Parsed<()> {
    let raises = |c: char| c == '⁻' || RAISED_DIGITS.contains(c);
    let power_of_ten = ("10", alt(("^", "**", one_of(raises).take())));
    (
        digit1,
        one_of(['·', '⋅', '∙']),
        not(power_of_ten),
        digit1,
        not('.'),
    )
        .void()
        .parse_next(input)
}

/// A run of letters may hold several names, as `ty` does.
fn named(input: &mut &str) -> Parsed<Expression> {
    let start = *input;
    peek(one_of(char::is_alphabetic)).parse_next(input)?;
    let known = opt(alt((function, variable_or_constant))).parse_next(input)?;
    // So that a mistake in `tan(y)` is laid to the whole word, and not to `an`.
    let is_in_unknown_word = input.starts_with(char::is_alphabetic) && !starts_a_name(input);
    known.filter(|_| !is_in_unknown_word).map_or_else(
        || {
            *input = start;
            refuse(input, Expected("y, t, pi, ln, log10, exp or sqrt"))
        },
        Ok,
    )
}

fn starts_a_name(text: &str) -> bool {
    function_name.parse_peek(text).is_ok() || variable_or_constant.parse_peek(text).is_ok()
}

/// A formula that is copied from a PDF has italic letters of its own.
fn variable_or_constant(input: &mut &str) -> Parsed<Expression> {
    alt((
        one_of(['y', '𝑦']).value(Expression::y()),
        one_of(['t', '𝑡']).value(Expression::t()),
        alt((Caseless("pi"), "π", "𝜋")).value(Expression::number(PI)),
        // Alone it would too easily be a slip in a number's exponent.
        ('e', peek(spaced(alt(("^", "**"))))).value(Expression::number(E)),
    ))
    .parse_next(input)
}

type Function = fn(Expression) -> Expression;

/// `log` is the natural logarithm, as in C, Fortran, Python and Mathematica.
fn function_name(input: &mut &str) -> Parsed<Function> {
    let decimal_logarithm: Function = |operand| operand.ln() * Expression::number(LOG10_E);
    alt((
        Caseless("log10").value(decimal_logarithm),
        alt((Caseless("ln"), Caseless("log"))).value(Expression::ln as Function),
        Caseless("exp").value(Expression::exp as Function),
        Caseless("sqrt").value(square_root as Function),
    ))
    .parse_next(input)
}

fn function(input: &mut &str) -> Parsed<Expression> {
    let function = terminated(function_name, space0).parse_next(input)?;
    let operand = cut_err(bracketed)
        .context(Expected("'('"))
        .parse_next(input)?;
    match input.starts_with(OPENING) {
        true => refuse(input, TwoReadings("ln(a*b) or ln(a)*b")),
        false => Ok(function(operand)),
    }
}

fn square_root(operand: Expression) -> Expression {
    operand.power(Expression::number(0.5))
}
