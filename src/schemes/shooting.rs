//! What the two shooting schemes' root finders have in common.

use crate::search::root_bracket::RootBracket;

/// Enough for bisection alone to exhaust the digits of the central state twice over.
pub const MAX_ITERATIONS: usize = 120;

/// A tolerance for the first integration, which only improves the survey's guess. Its error is far
/// too small to cross a fold, so it stays with this root.
pub fn rough_tolerance(root: &RootBracket) -> f64 {
    1e-6 * root.margin
}

/// Whether a relative residual is so small a share of the tolerance that it adds no error.
pub fn is_negligible(residual: f64, tolerance: f64) -> bool {
    residual <= 0.25 * tolerance
}

/// Whether a root finder may stop: its residual is negligible, or has stopped halving within the
/// noise of an integration, which is the errors of about a hundred steps and their rounding.
pub fn is_settled(residual: f64, previous: f64, tolerance: f64) -> bool {
    let noise = 100.0 * tolerance + 1e-12;
    is_negligible(residual, tolerance) || (residual <= noise && residual > 0.5 * previous)
}
