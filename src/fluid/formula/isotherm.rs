//! What is worked out once for an isotherm of a formula, and kept for its next state.

use crate::numerics::real::{Dual, Real};

/// A path along the temperature works on this many isotherms at a time.
const MOST_KEPT: usize = 8;

/// A quantity on an isotherm, then t ∂/∂t of it, and that once more. Nothing needs a third.
pub type Terms = [f64; 3];

/// The terms of a quantity at this t.
pub fn terms_at(t: f64, quantity: impl Fn(Dual<Dual<f64>>) -> Dual<Dual<f64>>) -> Terms {
    // Each dual number takes t ∂/∂t once.
    let found = quantity(Dual::new(Dual::new(t, t), Dual::new(t, t)));
    [found.value.value, found.value.slope, found.slope.slope]
}

/// The quantity again, with the derivatives that `t` carries. `term` gives each of its terms.
#[inline]
pub fn from_terms<T: Real>(t: T, term: impl Fn(usize) -> T) -> T {
    let change = t + -t.value();
    if change.is_zero() {
        return term(0);
    }
    let cooling = (change * t.value().recip()).ln_1p();
    term(0) + cooling * (cooling * term(2) * 0.5 + term(1))
}

#[derive(Clone, Copy, PartialEq)]
pub struct Isotherm {
    /// No two formulas have the same number.
    pub formula: u64,
    /// Several widths of a bridge are tried as a formula is read.
    pub bridge: f64,
    pub t: f64,
}

/// One value for each of the last few isotherms. The one that was used last comes first.
pub struct Kept<T>(Vec<(Isotherm, T)>);

impl<T> Kept<T> {
    pub const EMPTY: Self = Self(Vec::new());

    pub fn of(&mut self, isotherm: Isotherm, make: impl FnOnce() -> T) -> &mut T {
        match self.0.iter().position(|(own, _)| *own == isotherm) {
            Some(0) => {}
            Some(index) => self.0[..=index].rotate_right(1),
            None => {
                self.0.truncate(MOST_KEPT - 1);
                self.0.insert(0, (isotherm, make()));
            }
        }
        &mut self.0[0].1
    }
}
