//! One member of a family, as far as a survey needs to know it.

use crate::error::Failure;

/// The survey allows for this magnification.
const HARMLESS: f64 = 30.0;
/// About the tightest tolerance that an integration can meet.
const TIGHTEST: f64 = 1e-14;

/// What one integration says about its family's curve.
#[derive(Clone, Copy, Debug)]
pub struct Member {
    pub n: f64,
    /// dN/dφ(0), which changes sign at a fold, and only there.
    pub slope: f64,
    /// dN/d(compression). It also vanishes where the centre is on a spinodal.
    pub rate: f64,
    /// The unstable modes. By Sturm's theorem there are as many as the change in the enclosed mass
    /// has zeros inside the wall.
    pub modes: usize,
    /// That of the integration.
    pub tolerance: f64,
    /// The error of N over that of the integration, where it may be large. That is so where a planet can only
    /// just hold its atmosphere, and where a nearly uniform fluid lies around a deep and narrow background.
    pub magnification: f64,
    /// By how much φ must rise, at least, before a gas far outside the wall would have the mean density.
    pub shortfall: f64,
    pub evaluations: usize,
}

impl Member {
    /// With its N in other units.
    pub fn scaled(self, factor: f64) -> Self {
        Self {
            n: self.n * factor,
            slope: self.slope * factor,
            rate: self.rate * factor,
            ..self
        }
    }
}

/// Integrates again more tightly, if that is what it takes for N to meet the tolerance.
pub(super) fn despite_magnification<T>(
    tolerance: f64,
    mut integrate: impl FnMut(f64) -> Result<(Member, T), Failure>,
) -> Result<(Member, T), Failure> {
    let (first, rest) = integrate(tolerance)?;
    if first.magnification <= HARMLESS || tolerance <= TIGHTEST {
        return Ok((first, rest));
    }
    let (second, rest) = integrate((tolerance / first.magnification).max(TIGHTEST))?;
    let member = Member {
        tolerance,
        evaluations: first.evaluations + second.evaluations,
        ..second
    };
    Ok((member, rest))
}
