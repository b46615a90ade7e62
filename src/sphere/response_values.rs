//! The values with which an equilibrium answers heat and pressure. `response` finds them.

use crate::text::number::brief;

/// A value with an estimate of its absolute error.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The value.
    pub value: f64,
    /// Its error, from the linearised equations and from the profile that they were solved on.
    pub error: f64,
}

impl Estimate {
    /// How many of its digits its error leaves.
    pub(crate) fn known_digits(&self) -> usize {
        match self.error {
            0.0 => usize::MAX,
            _ => (self.value.abs() / self.error).log10().ceil() as usize,
        }
    }

    /// The value times a factor, with no more digits than its error allows, nor than `most`.
    pub(crate) fn text(&self, factor: f64, most: usize) -> String {
        match self.known_digits().min(most) {
            0 => format!("0±{}", brief(self.error * factor, 1)),
            digits => brief(self.value * factor, digits),
        }
    }
}

/// How an equilibrium answers heat and pressure. What is infinite or unknown is `None`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Response {
    /// ∂E/∂T at fixed volume, over mR, for a monatomic fluid. It is infinite at a fold.
    pub heat_capacity: Option<Estimate>,
    /// −V ∂P/∂V at fixed temperature, over ρ̄RT, with P the wall's pressure. It is infinite at a
    /// fold.
    pub bulk_modulus: Option<Estimate>,
    /// The unstable modes at fixed energy and volume: one fewer if the heat capacity is negative.
    /// It has no meaning if the fluid's own c_v is negative.
    pub unstable_modes_fixed_energy: Option<usize>,
    /// The unstable modes at fixed temperature and wall pressure: one more if the bulk modulus is
    /// negative.
    pub unstable_modes_fixed_pressure: Option<usize>,
}

impl Response {
    /// `fewer` are the unstable modes on the fold's more stable side. The counts under the other
    /// two conditions are the same on both sides.
    pub(crate) fn on_fold(fewer: usize) -> Self {
        Self {
            unstable_modes_fixed_energy: Some(fewer),
            unstable_modes_fixed_pressure: Some(fewer + 1),
            ..Self::default()
        }
    }
}
