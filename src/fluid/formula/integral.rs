//! The Helmholtz energy of a fluid that is given by its pressure: f = ∫(Z − 1) dy/y, from y = 0.
//!
//! Along one isotherm it is a chain of Chebyshev series in ln x. The chain is made once, and only as
//! far as it is needed.

use std::cell::RefCell;

use super::isotherm::{Isotherm, Kept, Terms};
use crate::numerics::chebyshev::Chebyshev;
use crate::numerics::worse;

/// A rational function's poles lie about π from the axis of ln x. This degree then leaves only
/// rounding on a piece of the usual width.
const DEGREE: usize = 20;
const USUAL_WIDTH: f64 = 2.0;
/// The ln x of y = 1e-60, and the ends of the first few pieces. So little is left of Z − 1 there that
/// they can be wide.
const THIN_ENDS: [f64; 6] = [-138.0, -38.0, -22.0, -14.0, -10.0, -6.0];
/// A piece is halved until its last coefficients are this small, over max(1, the integrand).
const MOST_TAIL: f64 = 2e-15;
/// Down to a width of 1/64. What is left then counts as an error.
const MAX_HALVINGS: usize = 7;
/// Far past the densest state of any formula. The chain ends there.
const FURTHEST_LOG_X: f64 = 100.0;

struct Piece {
    from: f64,
    to: f64,
    /// The integrals up to `from`.
    before: Terms,
    /// And from there on.
    within: [Chebyshev; 3],
    /// In f, up to `to`.
    error: f64,
}

impl Piece {
    fn at(&self, log_x: f64) -> Terms {
        let place = (2.0 * log_x - self.from - self.to) / (self.to - self.from);
        let half_width = 0.5 * (self.to - self.from);
        std::array::from_fn(|k| self.before[k] + half_width * self.within[k].at(place))
    }
}

#[derive(Default)]
struct Chain(Vec<Piece>);

impl Chain {
    fn end(&self) -> f64 {
        self.0.last().map_or(THIN_ENDS[0], |last| last.to)
    }

    fn extend(&mut self, to: f64, integrand: &dyn Fn(f64) -> Terms, halvings: usize) {
        let from = self.end();
        let (middle, half_width) = (0.5 * (from + to), 0.5 * (to - from));
        let values: Vec<Terms> = Chebyshev::nodes(DEGREE)
            .map(|place| integrand(middle + half_width * place))
            .collect();
        let series: [Chebyshev; 3] = std::array::from_fn(|k| {
            Chebyshev::through(&values.iter().map(|terms| terms[k]).collect::<Vec<_>>())
        });
        let size = values
            .iter()
            .flatten()
            .fold(1.0, |most, value| value.abs().max(most));
        let tail = series.iter().map(Chebyshev::tail).fold(0.0, worse);
        if tail > MOST_TAIL * size && tail.is_finite() && halvings > 0 {
            self.extend(middle, integrand, halvings - 1);
            return self.extend(to, integrand, halvings - 1);
        }
        let last = self.0.last();
        self.0.push(Piece {
            from,
            to,
            before: last.map_or([0.0; 3], |last| last.at(from)),
            within: series.each_ref().map(Chebyshev::integral),
            error: last.map_or(0.0, |last| last.error)
                + 2.0 * half_width * series_error(tail, size),
        });
    }

    fn piece_at(&mut self, log_x: f64, integrand: &dyn Fn(f64) -> Terms) -> &Piece {
        while self.0.is_empty() || self.end() < log_x.min(FURTHEST_LOG_X) {
            let end = self.end();
            let next = THIN_ENDS.into_iter().find(|&thin| thin > end);
            self.extend(next.unwrap_or(end + USUAL_WIDTH), integrand, MAX_HALVINGS);
        }
        let index = self.0.partition_point(|piece| piece.to < log_x);
        &self.0[index.min(self.0.len() - 1)]
    }
}

/// A tail that is only rounding is no error of the series.
fn series_error(tail: f64, size: f64) -> f64 {
    if tail <= MOST_TAIL * size { 0.0 } else { tail }
}

pub struct Integral {
    pub terms: Terms,
    /// Over max(1, |f|).
    pub error: f64,
}

/// Up to this ln x. `integrand` gives the terms' rates of change with ln x.
pub fn up_to(log_x: f64, isotherm: Isotherm, integrand: &dyn Fn(f64) -> Terms) -> Integral {
    thread_local! {
        static KEPT: RefCell<Kept<Chain>> = const { RefCell::new(Kept::EMPTY) };
    }
    if log_x.is_nan() || log_x > FURTHEST_LOG_X {
        return Integral {
            terms: [f64::NAN; 3],
            error: f64::NAN,
        };
    }
    KEPT.with_borrow_mut(|kept| {
        let log_x = log_x.max(THIN_ENDS[0]);
        let piece = kept.of(isotherm, Chain::default).piece_at(log_x, integrand);
        let terms = piece.at(log_x);
        Integral {
            terms,
            error: piece.error / terms[0].abs().max(1.0),
        }
    })
}
