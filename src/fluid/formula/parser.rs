//! From a formula's text to its expression, or to the column of its first mistake.

use winnow::ascii::{alpha1, digit0, digit1, space0};
use winnow::combinator::{
    Infix, Prefix, alt, cut_err, delimited, eof, expression, fail, opt, peek, terminated,
};
use winnow::error::{ContextError, ErrMode};
use winnow::token::one_of;
use winnow::{ModalResult, Parser};

use super::expression::Expression;
use crate::error::Error;
use crate::text::number::quoted;

const MOST_CHARACTERS: usize = 1000;
const MOST_BRACKETS: usize = 50;

/// How tightly each operator binds. So −y^2 is −(y^2), and y^-1*t is t/y.
const SUM: i64 = 1;
const PRODUCT: i64 = 3;
const SIGN: i64 = 5;
const POWER: i64 = 7;

/// As typed, and as pasted from a paper.
const MINUS: [char; 3] = ['-', '−', '–'];
const TIMES: [char; 3] = ['*', '×', '·'];

/// What the parser expected instead.
type Expected = ContextError<&'static str>;
type Parsed<T> = ModalResult<T, Expected>;
type Operator<'a> = Infix<&'a str, Expression, ErrMode<Expected>>;

#[derive(Clone, Debug, PartialEq)]
pub struct Mistake {
    /// Counted in characters, from 1.
    pub column: usize,
    reason: String,
}

impl From<Mistake> for Error {
    fn from(mistake: Mistake) -> Self {
        Self::Input(format!(
            "helmholtz: column {}: {}",
            mistake.column, mistake.reason
        ))
    }
}

pub fn parse(text: &str) -> Result<Expression, Mistake> {
    check_size(text)?;
    let end = cut_err(eof).context("+, -, *, / or ^");
    terminated(sum, end).parse(text).map_err(|error| {
        let (before, rest) = text.split_at(error.offset());
        let found = if rest.is_empty() {
            "the formula ends".into()
        } else {
            format!("it goes on {}", quoted(rest))
        };
        let expected = error.inner().context().next().copied().unwrap_or_default();
        Mistake {
            column: before.chars().count() + 1,
            reason: format!("expected {expected}, but {found}"),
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
        depth =
            (depth + usize::from(character == '(')).saturating_sub(usize::from(character == ')'));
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

fn spaced<'a, T>(
    parser: impl Parser<&'a str, T, ErrMode<Expected>>,
) -> impl Parser<&'a str, T, ErrMode<Expected>> {
    delimited(space0, parser, space0)
}

fn sum(input: &mut &str) -> Parsed<Expression> {
    let sign = alt((
        one_of(MINUS).value(Prefix(SIGN, |_, operand: Expression| Ok(-operand))),
        '+'.value(Prefix(SIGN, |_, operand| Ok(operand))),
        cut_err(fail).context("a number, y, t, a function or '('"),
    ));
    expression(spaced(operand))
        .prefix(spaced(sign))
        .infix(spaced(operator))
        .parse_next(input)
}

fn operator<'a>(input: &mut &'a str) -> Parsed<Operator<'a>> {
    alt((
        '+'.value(Operator::Left(SUM, |_, a, b| Ok(a + b))),
        one_of(MINUS).value(Operator::Left(SUM, |_, a, b| Ok(a - b))),
        alt(("^", "**")).value(Operator::Right(POWER, |_, a, b| Ok(a.power(b)))),
        one_of(TIMES).value(Operator::Left(PRODUCT, |_, a, b| Ok(a * b))),
        '/'.value(Operator::Left(PRODUCT, |_, a, b| Ok(a / b))),
    ))
    .parse_next(input)
}

fn operand(input: &mut &str) -> Parsed<Expression> {
    alt((number, named, bracketed)).parse_next(input)
}

fn bracketed(input: &mut &str) -> Parsed<Expression> {
    delimited('(', sum, cut_err(')').context("an operator or ')'")).parse_next(input)
}

fn number(input: &mut &str) -> Parsed<Expression> {
    let digits = alt(((digit1, opt(('.', digit0))).void(), ('.', digit1).void()));
    let exponent = opt((one_of(['e', 'E']), opt(one_of(['+', '-'])), digit1));
    let finite = |text: &str| {
        text.parse()
            .ok()
            .filter(|number: &f64| number.is_finite())
            .map(Expression::number)
    };
    let start = *input;
    let text = (digits, exponent).take().parse_next(input)?;
    finite(text).map_or_else(|| refuse(input, start, "a finite number"), Ok)
}

fn named(input: &mut &str) -> Parsed<Expression> {
    let start = *input;
    let function: fn(Expression) -> Expression = match alpha1.parse_next(input)? {
        "y" => return Ok(Expression::y()),
        "t" => return Ok(Expression::t()),
        "ln" => Expression::ln,
        "exp" => Expression::exp,
        "sqrt" => |operand| operand.power(Expression::number(0.5)),
        _ => return refuse(input, start, "y, t, ln, exp or sqrt"),
    };
    (space0, cut_err(peek('(')).context("'('")).parse_next(input)?;
    bracketed.map(function).parse_next(input)
}

/// Points at `start`.
fn refuse<'a>(input: &mut &'a str, start: &'a str, expected: &'static str) -> Parsed<Expression> {
    *input = start;
    cut_err(fail).context(expected).parse_next(input)
}
