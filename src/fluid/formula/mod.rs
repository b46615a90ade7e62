//! A Helmholtz energy or a pressure that the user types.
//!
//! `parser` makes an `expression` of it, and `findings` says which `form` it has and where it keeps
//! its digits. With those it is the model `typed`, which gets f from a pressure by an `integral`, and
//! passes a 0/0 by a `bridge`. Both are kept for each `isotherm`, which is held to the `conditions`
//! before it is solved.

mod bridge;
mod conditions;
mod expression;
mod findings;
mod form;
mod integral;
mod isotherm;
mod meaning;
mod parser;
#[cfg(test)]
mod tests;
mod typed;

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use self::expression::Step;
pub use self::form::{COMPRESSIBILITY, Form, HELMHOLTZ};
use self::typed::Findings;
pub use self::typed::Typed;
use crate::error::Error;
use crate::fluid::coordinate::Coordinate;
use crate::text::choice::cycle_index;

pub struct Example {
    pub name: &'static str,
    pub form: Form,
    pub text: &'static str,
}

#[rustfmt::skip]
pub static EXAMPLES: [Example; 7] = [
    Example { name: "Redlich–Kwong", form: Form::Helmholtz, text: "-ln(1 - y) - t^1.5*ln(1 + y)" },
    Example { name: "lattice gas", form: Form::Helmholtz, text: "1 + (1 - y)*ln(1 - y)/y - t*y" },
    Example { name: "Berthelot", form: Form::Helmholtz, text: "-ln(1 - y) - t^2*y" },
    Example { name: "van der Waals", form: Form::Helmholtz, text: "-ln(1 - y) - t*y" },
    Example { name: "Dieterici", form: Form::Compressibility, text: "exp(-t*y)/(1 - y)" },
    Example { name: "virial series", form: Form::Compressibility, text: "1 + (1 - t)*y + y^2" },
    Example { name: "condensate", form: Form::Compressibility, text: "1 + y" },
];

/// The example so many places from this text, or else the first.
pub fn next_example(text: &str, steps: isize) -> &'static Example {
    let current = EXAMPLES.iter().position(|example| example.text == text);
    &EXAMPLES[current.map_or(0, |index| cycle_index(index, EXAMPLES.len(), steps))]
}

/// A `Fluid` is `Copy`, so it cannot tell when a formula is no longer needed. Each distinct one is
/// kept until the program ends, up to this many bytes: about 150,000 of a usual length.
const MOST_BYTES: usize = 64 << 20;

struct Shelf {
    formulas: BTreeMap<&'static str, &'static Formula>,
    bytes: usize,
}

static SHELF: Mutex<Shelf> = Mutex::new(Shelf {
    formulas: BTreeMap::new(),
    bytes: 0,
});

#[derive(Debug)]
pub struct Formula {
    /// It holds only what the parser knows: no quotation mark, comma, colon or control character.
    pub text: String,
    steps: Box<[Step]>,
    findings: Findings,
}

impl PartialEq for Formula {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

/// A line break or a tab is a space. So are the invisible marks that a web page puts after a
/// function and between factors.
fn on_one_line(text: &str) -> String {
    let is_blank = |c: char| c.is_whitespace() || "\u{200b}\u{2061}\u{2062}".contains(c);
    text.replace(is_blank, " ").trim_end().into()
}

/// A book prints "Z =" before the formula. That becomes spaces, so that a mistake keeps its column.
fn without_left_side(typed: &str) -> (Option<Form>, String) {
    let text = on_one_line(typed);
    let named = text.split_once('=').and_then(|(left, right)| {
        let is_named = |form: &Form| form.parameter().symbol.eq_ignore_ascii_case(left.trim());
        let form = [Form::Helmholtz, Form::Compressibility]
            .into_iter()
            .find(is_named)?;
        Some((Some(form), " ".repeat(left.chars().count() + 1) + right))
    });
    named.unwrap_or((None, text))
}

impl Formula {
    /// Without a `wanted` form, it has the one that it names, or that its value at y = 0 shows.
    pub fn read(typed: &str, wanted: Option<Form>) -> Result<&'static Self, Error> {
        let (named, text) = without_left_side(typed);
        if let Some((wanted, named)) = wanted.zip(named).filter(|(wanted, named)| wanted != named) {
            let [wanted, named] = [wanted, named].map(|form| form.parameter().names[0]);
            return Err(Error::Input(format!(
                "{wanted}: by its left side, this formula belongs under '{named}'"
            )));
        }
        let wanted = wanted.or(named);
        let mut shelf = SHELF.lock().unwrap_or_else(PoisonError::into_inner);
        let is_wanted = |known: &&&Self| wanted.is_none_or(|form| form == known.form());
        if let Some(known) = shelf.formulas.get(text.trim()).filter(is_wanted) {
            return Ok(known);
        }
        let name = wanted.map_or("formula", |form| form.parameter().names[0]);
        let refuse = |cause: String| Error::Input(format!("{name}: {cause}"));
        let expression = parser::parse(&text).map_err(|mistake| refuse(mistake.to_string()))?;
        let steps = expression.into_steps().into_boxed_slice();
        let findings = findings::of(&steps, wanted).map_err(refuse)?;
        let text = text.trim().into();
        shelf.keep(
            Self {
                text,
                steps,
                findings,
            },
            MOST_BYTES,
        )
    }

    pub fn form(&self) -> Form {
        self.findings.form
    }

    pub fn has_close_packing(&self) -> bool {
        self.findings.has_close_packing
    }

    fn has_temperature(&self) -> bool {
        self.steps.contains(&Step::T)
    }

    /// The column of its first mistake of spelling, counted from 1.
    pub fn first_mistake(typed: &str) -> Option<usize> {
        parser::parse(&without_left_side(typed).1)
            .err()
            .map(|mistake| mistake.column)
    }

    /// Without a formula every value is NaN. No `Substance` is made so.
    #[inline(always)]
    pub(super) fn typed<C: Coordinate>(formula: Option<&'static Self>) -> Typed<'static, C> {
        match formula {
            Some(own) => Typed::new(&own.steps, &own.findings),
            None => Typed::new(&[], &Findings::NONE),
        }
    }
}

impl Shelf {
    fn keep(&mut self, formula: Formula, most_bytes: usize) -> Result<&'static Formula, Error> {
        /// Of the map's entry, and of three allocations.
        const OVERHEAD: usize = 96;
        let bytes =
            size_of::<Formula>() + formula.text.len() + size_of_val(&*formula.steps) + OVERHEAD;
        if self.bytes + bytes > most_bytes {
            return Err(Error::Input(format!(
                "{} distinct formulas fill the {} MB that one run may keep; split the work",
                self.formulas.len(),
                most_bytes >> 20
            )));
        }
        let kept: &'static Formula = Box::leak(Box::new(formula));
        self.formulas.insert(&kept.text, kept);
        self.bytes += bytes;
        Ok(kept)
    }
}
