//! Every root of a smooth function that is known with a small error, by piecewise Chebyshev series.
//!
//! A piece's series is within a known error of the function: its own tail, and the error of the
//! values. Its turning points are a matrix's eigenvalues. The piece is *decided* when the series is
//! further than that error from zero at each turning point and at both ends, and crosses zero more
//! steeply than the error could undo. Then the function has just the series' roots. Otherwise the
//! piece is halved, or its values are made more exact, and if neither helps there is a doubt.

use crate::error::Failure;
use crate::numerics::chebyshev::Chebyshev;
use crate::numerics::roots::{Known, find_root};

/// The tolerances of the values: enough for nearly every piece, and about the least that rounding
/// allows.
const LOOSE: f64 = 1e-7;
pub const TIGHT: f64 = 2e-14;
const DEGREE: usize = 16;
/// A series' error over its tail. At a kink the coefficients fall as 1/k², and sum to about this.
const TAIL_TO_ERROR: f64 = DEGREE as f64;
/// A pair of complex turning points this near to the interval marks a shoulder, which is treated as
/// a turning point too.
const SHOULDER: f64 = 0.05;
/// Enough to close in on several kinks to the last digit.
const MAX_PIECES: usize = 400;
const MAX_HALVINGS: usize = 45;

const ON_A_FOLD: &str = "N is within rounding of a fold, or of where a curve of equilibria ends";
const IRREGULAR: &str = "the mass varies too irregularly with the central density";
pub const STALLED: &str = "an integration stalled";

#[derive(Clone, Copy)]
pub struct Value {
    pub value: f64,
    pub error: f64,
}

pub struct Root {
    pub place: f64,
    pub error: f64,
}

#[derive(Default)]
pub struct Outcome {
    /// Those of the pieces that were decided.
    pub roots: Vec<Root>,
    pub undecided: Vec<Undecided>,
}

/// A range of places in which there may be roots that are not listed.
pub struct Undecided {
    pub from: f64,
    pub to: f64,
    pub reason: &'static str,
}

#[derive(Clone, Copy)]
struct Piece {
    from: f64,
    to: f64,
    tolerance: f64,
    halvings: usize,
}

/// A change of sign, between places at which the sign is sure.
struct SignChange {
    before: Known,
    after: Known,
    /// Of the series, at its root.
    slope: f64,
}

enum Verdict {
    Decided(Vec<SignChange>),
    SeriesTooCoarse,
    ValuesTooRough,
    Stalled,
}

/// `function` gives the value at a place to a tolerance, or `None` if it cannot.
pub fn all_roots(
    function: impl Fn(f64, f64) -> Result<Option<Value>, Failure>,
    edges: &[f64],
) -> Result<Outcome, Failure> {
    let first_piece = |edge: &[f64]| Piece {
        from: edge[0],
        to: edge[1],
        tolerance: LOOSE,
        halvings: 0,
    };
    let mut waiting: Vec<Piece> = edges.windows(2).map(first_piece).collect();
    let mut outcome = Outcome::default();
    for _ in 0..MAX_PIECES {
        let Some(piece) = waiting.pop() else {
            return Ok(outcome);
        };
        match piece.judge(&function)? {
            Verdict::Decided(sign_changes) => {
                for sign_change in sign_changes {
                    match sign_change.root(&function)? {
                        Some(root) => outcome.roots.push(root),
                        None => outcome.undecided.push(piece.undecided(STALLED)),
                    }
                }
            }
            Verdict::ValuesTooRough if piece.tolerance > TIGHT => waiting.push(Piece {
                tolerance: TIGHT,
                ..piece
            }),
            Verdict::SeriesTooCoarse if piece.halvings < MAX_HALVINGS => {
                let middle = piece.place(0.0);
                let half = Piece {
                    halvings: piece.halvings + 1,
                    ..piece
                };
                waiting.extend([
                    Piece { to: middle, ..half },
                    Piece {
                        from: middle,
                        ..half
                    },
                ]);
            }
            Verdict::Stalled => outcome.undecided.push(piece.undecided(STALLED)),
            Verdict::ValuesTooRough | Verdict::SeriesTooCoarse => {
                outcome.undecided.push(piece.undecided(ON_A_FOLD))
            }
        }
    }
    let left = waiting.iter().map(|piece| piece.undecided(IRREGULAR));
    outcome.undecided.extend(left);
    Ok(outcome)
}

impl Piece {
    fn undecided(&self, reason: &'static str) -> Undecided {
        Undecided {
            from: self.from,
            to: self.to,
            reason,
        }
    }

    /// `x` runs from −1 to 1. The ends are exact, since a neighbour shares them.
    fn place(&self, x: f64) -> f64 {
        0.5 * (1.0 - x) * self.from + 0.5 * (1.0 + x) * self.to
    }

    fn judge(
        &self,
        function: &impl Fn(f64, f64) -> Result<Option<Value>, Failure>,
    ) -> Result<Verdict, Failure> {
        let mut values = Vec::new();
        let mut noise: f64 = 0.0;
        for x in Chebyshev::nodes(DEGREE) {
            let Some(Value { value, error }) = function(self.place(x), self.tolerance)? else {
                return Ok(Verdict::Stalled);
            };
            values.push(value);
            noise = noise.max(error);
        }
        let series = Chebyshev::through(&values);
        let truncation = TAIL_TO_ERROR * series.tail();
        let error = truncation + noise;
        let undecided = if truncation > noise {
            Verdict::SeriesTooCoarse
        } else {
            Verdict::ValuesTooRough
        };
        let slope = series.derivative();
        let Some(turns) = slope.roots(SHOULDER) else {
            return Ok(Verdict::SeriesTooCoarse);
        };
        let places: Vec<f64> = [-1.0].into_iter().chain(turns).chain([1.0]).collect();
        if places.iter().any(|&x| series.at(x).abs() <= error) {
            return Ok(undecided);
        }
        let mut sign_changes = Vec::new();
        for pair in places.windows(2) {
            let [before, after] = [pair[0], pair[1]].map(|x| Known {
                x,
                value: series.at(x),
            });
            if (before.value < 0.0) == (after.value < 0.0) {
                continue;
            }
            let root = find_root(|x| Ok::<_, Failure>(series.at(x)), before, after, 1e-6)?;
            // What a series leaves out has about `DEGREE` waves, and so that many times its size as
            // a slope.
            if slope.at(root).abs() <= DEGREE as f64 * truncation {
                return Ok(Verdict::SeriesTooCoarse);
            }
            let on_piece = |known: Known| Known {
                x: self.place(known.x),
                ..known
            };
            sign_changes.push(SignChange {
                before: on_piece(before),
                after: on_piece(after),
                slope: 2.0 * slope.at(root) / (self.to - self.from),
            });
        }
        Ok(Verdict::Decided(sign_changes))
    }
}

impl SignChange {
    /// The function's own root, at the tight tolerance.
    fn root(
        &self,
        function: &impl Fn(f64, f64) -> Result<Option<Value>, Failure>,
    ) -> Result<Option<Root>, Failure> {
        let mut noise = None;
        let mut has_stalled = false;
        let value = |place| {
            let found = function(place, TIGHT)?;
            has_stalled |= found.is_none();
            noise = found.map(|found| found.error);
            // Zero ends the iteration. Well within its error, a value has nothing more to say.
            let is_telling = |found: &Value| found.value.abs() > 0.1 * found.error;
            Ok::<_, Failure>(found.filter(is_telling).map_or(0.0, |found| found.value))
        };
        let place = find_root(value, self.before, self.after, 0.0)?;
        let root = |noise: f64| Root {
            place,
            error: noise / self.slope.abs() + 4.0 * f64::EPSILON * place.abs(),
        };
        Ok(noise.filter(|_| !has_stalled).map(root))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn roots_of(function: impl Fn(f64) -> f64) -> Outcome {
        let value = |x, tolerance: f64| {
            Ok(Some(Value {
                value: function(x),
                error: 50.0 * tolerance,
            }))
        };
        all_roots(value, &[0.0, 1.0]).unwrap()
    }

    #[test]
    fn a_close_pair_is_told_from_none_and_a_double_root_is_a_doubt() {
        let dipping_to = |least: f64| roots_of(move |x| (x - 0.3).powi(2).ln_1p() + least);
        let pair = dipping_to(-1e-10);
        assert!(pair.undecided.is_empty() && pair.roots.len() == 2);
        assert!(
            pair.roots
                .iter()
                .all(|root| ((root.place - 0.3).abs() - 1e-5).abs() <= root.error)
        );
        let none = dipping_to(1e-10);
        assert!(none.undecided.is_empty() && none.roots.is_empty());
        let [doubt] = &dipping_to(0.0).undecided[..] else {
            panic!("a double root lies in one piece");
        };
        assert!(doubt.reason == ON_A_FOLD && (doubt.from..doubt.to).contains(&0.3));
    }

    #[test]
    fn roots_beside_a_kink_and_among_many_waves_are_all_found() {
        for (outcome, count) in [
            (roots_of(|x| (x - 0.3).abs() - 1e-6), 2),
            (roots_of(|x| (100.0 * x + 1.0).sin()), 32),
        ] {
            assert!(outcome.undecided.is_empty());
            assert_eq!(outcome.roots.len(), count);
        }
    }
}
