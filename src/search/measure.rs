//! The measure of the radius that an integration carries: y = z^(p/2).
//!
//! It is the one that grows in step with the fall from the centre. Any other takes twice the steps there.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Measure {
    /// y = z, where the field vanishes at the centre.
    Square,
    /// y = √z, in a cusp.
    Radius,
}

impl Measure {
    /// p.
    #[inline(always)]
    pub fn power(self) -> f64 {
        match self {
            Self::Square => 2.0,
            Self::Radius => 1.0,
        }
    }

    /// y^(2 − p).
    #[inline(always)]
    pub fn z_over_y(self, y: f64) -> f64 {
        match self {
            Self::Square => 1.0,
            Self::Radius => y,
        }
    }

    #[inline(always)]
    pub fn z_at(self, y: f64) -> f64 {
        y * self.z_over_y(y)
    }

    #[inline(always)]
    pub fn y_at(self, z: f64) -> f64 {
        match self {
            Self::Square => z,
            Self::Radius => z.sqrt(),
        }
    }

    /// dz/dy.
    #[inline(always)]
    pub fn z_slope(self, y: f64) -> f64 {
        2.0 / self.power() * self.z_over_y(y)
    }
}
