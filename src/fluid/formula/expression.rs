//! A formula as steps that can be evaluated on any kind of number.
//!
//! While it is built, the part that is linear in y is kept apart from the rest. So 1 − y is known
//! however it is written, and is taken from the state's own free volume, with all its digits.

use std::ops::{Add, Div, Mul, Neg, Sub};

use smallvec::SmallVec;

use crate::fluid::coordinate::Packing;
use crate::numerics::real::Real;

/// A higher power goes through a logarithm.
const MOST_FACTORS: f64 = 16.0;

/// In postfix order: the first few push a value, and the others work on the top of the stack.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    Number(f64),
    /// y times this.
    Y(f64),
    /// 1 − y times this.
    FreeVolume(f64),
    LnFreeVolume,
    T,
    Add,
    Multiply,
    Divide,
    Plus(f64),
    Times(f64),
    WholePower(u8),
    Power(f64),
    Sqrt,
    Ln,
    LnOnePlus,
    Exp,
}

/// `constant` + `slope`·y + the value of `rest`.
#[derive(Clone, Debug, Default)]
pub struct Expression {
    constant: f64,
    slope: f64,
    rest: Vec<Step>,
}

impl Expression {
    pub fn number(constant: f64) -> Self {
        Self {
            constant,
            ..Self::default()
        }
    }

    pub fn y() -> Self {
        Self {
            slope: 1.0,
            ..Self::default()
        }
    }

    pub fn t() -> Self {
        Self::of(vec![Step::T])
    }

    fn of(rest: Vec<Step>) -> Self {
        Self {
            rest,
            ..Self::default()
        }
    }

    fn as_number(&self) -> Option<f64> {
        (self.slope == 0.0 && self.rest.is_empty()).then_some(self.constant)
    }

    fn has_free_volume(&self) -> bool {
        self.constant != 0.0 && self.slope == -self.constant
    }

    pub fn into_steps(self) -> Vec<Step> {
        let (linear, constant) = match self.slope {
            0.0 => (None, self.constant),
            _ if self.has_free_volume() => (Some(Step::FreeVolume(self.constant)), 0.0),
            slope => (Some(Step::Y(slope)), self.constant),
        };
        let mut steps = self.rest;
        let has_both = linear.is_some() && !steps.is_empty();
        steps.extend(linear.into_iter().chain(has_both.then_some(Step::Add)));
        if steps.is_empty() {
            steps.push(Step::Number(constant));
        } else if constant != 0.0 {
            steps.push(Step::Plus(constant));
        }
        steps
    }

    fn followed_by(self, step: Step) -> Self {
        let mut steps = self.into_steps();
        steps.push(step);
        Self::of(steps)
    }

    fn joined(self, other: Self, step: Step) -> Self {
        Self::of([self.into_steps(), other.into_steps(), vec![step]].concat())
    }

    fn times(mut self, factor: f64) -> Self {
        self.constant *= factor;
        self.slope *= factor;
        match self.rest.last_mut() {
            Some(Step::Times(earlier)) => *earlier *= factor,
            Some(_) if factor != 1.0 => self.rest.push(Step::Times(factor)),
            _ => {}
        }
        self
    }

    pub fn ln(self) -> Self {
        let constant = self.constant;
        if let Some(number) = self.as_number() {
            return Self::number(number.ln());
        }
        let of_ratio = match (constant > 0.0, self.has_free_volume()) {
            (true, true) if self.rest.is_empty() => Self::of(vec![Step::LnFreeVolume]),
            (true, false) => Self {
                constant: 0.0,
                ..self
            }
            .times(constant.recip())
            .followed_by(Step::LnOnePlus),
            _ => return self.followed_by(Step::Ln),
        };
        of_ratio + Self::number(constant.ln())
    }

    pub fn exp(self) -> Self {
        self.as_number().map_or_else(
            || self.followed_by(Step::Exp),
            |number| Self::number(number.exp()),
        )
    }

    pub fn power(self, exponent: Self) -> Self {
        match (self.as_number(), exponent.as_number()) {
            (Some(base), Some(exponent)) => Self::number(base.powf(exponent)),
            (_, None) => (exponent * self.ln()).exp(),
            (_, Some(0.0)) => Self::number(1.0),
            (_, Some(1.0)) => self,
            (_, Some(0.5)) => self.followed_by(Step::Sqrt),
            (_, Some(whole)) if whole.fract() == 0.0 && whole.abs() <= MOST_FACTORS => {
                let product = self.followed_by(Step::WholePower(whole.abs() as u8));
                if whole > 0.0 {
                    product
                } else {
                    Self::number(1.0) / product
                }
            }
            (_, Some(exponent)) => self.followed_by(Step::Power(exponent)),
        }
    }
}

impl Add for Expression {
    type Output = Self;
    fn add(mut self, other: Self) -> Self {
        let has_both = !self.rest.is_empty() && !other.rest.is_empty();
        self.rest
            .extend(other.rest.into_iter().chain(has_both.then_some(Step::Add)));
        Self {
            constant: self.constant + other.constant,
            slope: self.slope + other.slope,
            rest: self.rest,
        }
    }
}

impl Neg for Expression {
    type Output = Self;
    fn neg(self) -> Self {
        self.times(-1.0)
    }
}

impl Sub for Expression {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self.add(other.neg())
    }
}

impl Mul for Expression {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        match (self.as_number(), other.as_number()) {
            (_, Some(factor)) => self.times(factor),
            (Some(factor), _) => other.times(factor),
            _ => self.joined(other, Step::Multiply),
        }
    }
}

impl Div for Expression {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        match (self.as_number(), other.as_number()) {
            (Some(above), Some(below)) => Self::number(above / below),
            (_, Some(below)) => self.times(below.recip()),
            _ => self.joined(other, Step::Divide),
        }
    }
}

/// It does not recurse, so no formula can overflow the stack.
pub fn evaluate<T: Real>(steps: &[Step], at: Packing<T>, t: T) -> T {
    /// As deep as most formulas get. Only a deeper one allocates memory.
    const USUAL_DEPTH: usize = 6;

    let not_a_number = T::constant(f64::NAN);
    let mut below = SmallVec::<[T; USUAL_DEPTH]>::new();
    let mut top = not_a_number;
    for &step in steps {
        let mut push = |value: T| {
            below.push(top);
            value
        };
        top = match step {
            Step::Number(number) => push(T::constant(number)),
            Step::Y(factor) => push(at.y * factor),
            Step::FreeVolume(factor) => push(at.ratio * factor),
            Step::LnFreeVolume => push(at.ln_free_volume()),
            Step::T => push(t),
            Step::Add => below.pop().unwrap_or(not_a_number) + top,
            Step::Multiply => below.pop().unwrap_or(not_a_number) * top,
            Step::Divide => below.pop().unwrap_or(not_a_number) / top,
            Step::Plus(number) => top + number,
            Step::Times(factor) => top * factor,
            Step::WholePower(count) => (1..count).fold(top, |product, _| product * top),
            Step::Power(exponent) => top.powf(exponent),
            Step::Sqrt => top.sqrt(),
            Step::Ln => top.ln(),
            Step::LnOnePlus => top.ln_1p(),
            Step::Exp => top.exp(),
        };
    }
    top
}
