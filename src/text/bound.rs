//! A limit in a message, rounded so that it is accepted when it is typed back.

use super::number::{exact, rounded};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    Least,
    Most,
}

impl Bound {
    /// The nearest number of six digits on the accepted side.
    fn inside(self, limit: f64) -> f64 {
        const DIGITS: i32 = 6;
        /// A limit may be an open one, and a computed one is good to about a tenth of this.
        const CLEARANCE: f64 = 1e-9;
        if !limit.is_normal() {
            return limit;
        }
        let step = 10f64.powi(limit.abs().log10().floor() as i32 + 1 - DIGITS);
        let (steps, clearance) = (limit / step, CLEARANCE * limit.abs() / step);
        let whole = match self {
            Self::Least => (steps + clearance).ceil(),
            Self::Most => (steps - clearance).floor(),
        };
        rounded(whole * step, DIGITS as usize + 1)
    }

    /// It has no commas between thousands, since `101,680` could also be a decimal.
    pub fn text(self, limit: f64) -> String {
        exact(self.inside(limit))
    }

    pub fn opposite(self) -> Self {
        match self {
            Self::Least => Self::Most,
            Self::Most => Self::Least,
        }
    }

    pub fn words(self) -> &'static str {
        match self {
            Self::Least => "at least",
            Self::Most => "at most",
        }
    }
}
