//! How an equilibrium answers heat and pressure, and which disturbances it survives when it is
//! insulated or under a piston. It comes from the equilibrium's own profile: see `linearised`.

mod linearised;

use self::linearised::Linearised;
use super::elements;
use super::equilibrium::Equilibrium;
use super::profile::Profile;
use crate::text::number::brief;

/// The elements are halved until that changes each value by no more than this, over max(1,
/// |value|), or by no more than the profile's own error does.
const TOLERANCE: f64 = 1e-9;
const MAX_HALVINGS: usize = 4;
/// A profile's error enters the equations through several coefficients. This covers them all on the
/// tests' random cases.
const ERROR_PER_PROFILE_ERROR: f64 = 10.0;
/// What gathers over a few hundred points of quadrature.
const ROUNDING: f64 = 1e-14;
/// An N that counts as a fold's is within 5e-12 of it, which places the equilibrium only to about
/// the root of that.
const PLACE_ON_FOLD: f64 = 1e-6;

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
    /// The value times a factor, with no more digits than its error allows, nor than `most`.
    pub(crate) fn text(&self, factor: f64, most: usize) -> String {
        let known = (self.value.abs() / self.error).log10().ceil();
        match known >= 1.0 {
            true => brief(self.value * factor, (known as usize).min(most)),
            false if self.error == 0.0 => "0".into(),
            false => format!("0±{}", brief(self.error * factor, 1)),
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

impl Equilibrium {
    /// Its heat capacity, its bulk modulus, and its stability under other conditions. They are
    /// computed from this profile at each call.
    pub fn response(&self) -> Response {
        if self.has_unknown_softness() {
            return Response::default();
        }
        let place_error = if self.is_on_edge { PLACE_ON_FOLD } else { 0.0 };
        Converged::of(&self.profile, self.profile_error())
            .response(self.unstable_modes, place_error)
    }

    /// Whether the whole sphere is within its own error of where dφ/du vanishes. The response
    /// divides by that, so no error estimate of first order holds.
    fn has_unknown_softness(&self) -> bool {
        let doubt = ERROR_PER_PROFILE_ERROR * self.profile_error();
        let at = self.profile.local(0, 0.0).point.rates;
        let curvature = self.profile.fluid().phi_curvature(&at);
        self.centre.xi - self.wall.xi < doubt && at.phi_rate < doubt * curvature.abs()
    }
}

/// The linearised equations' solution on the finest elements that it needed.
pub struct Converged {
    pub finer: Linearised,
    coarser: Linearised,
    /// In the equations' coefficients, relatively.
    error: f64,
}

impl Converged {
    pub fn of(profile: &Profile, profile_error: f64) -> Self {
        let mut elements = elements::first_mesh(profile);
        let first = Linearised::on(profile, &elements);
        let mut solved = Self {
            finer: first,
            coarser: first,
            error: ERROR_PER_PROFILE_ERROR * profile_error + ROUNDING,
        };
        for _ in 0..MAX_HALVINGS {
            elements = elements::halved(profile, &elements);
            solved.coarser = solved.finer;
            solved.finer = Linearised::on(profile, &elements);
            if solved.has_settled() {
                break;
            }
        }
        solved
    }

    fn has_settled(&self) -> bool {
        let pairs = [
            (self.finer.heat_capacity, self.coarser.heat_capacity),
            (self.finer.wall_stiffness, self.coarser.wall_stiffness),
        ];
        pairs.iter().all(|(finer, coarser)| {
            let allowed = TOLERANCE * finer.value.abs().max(1.0) + self.error * finer.sensitivity;
            (finer.value - coarser.value).abs() <= allowed
        })
    }

    /// `modes` are those in a heat bath. An equilibrium whose distance from a fold is less than
    /// `place_error` counts as on it.
    pub fn response(&self, modes: usize, place_error: f64) -> Response {
        let Self { finer, coarser, .. } = self;
        let distance = finer.distance_from_fold;
        let doubt = (distance - coarser.distance_from_fold).abs() + self.error + place_error;
        if distance.abs() <= doubt {
            return Response::on_fold(finer.modes_before_fold);
        }

        let estimate = |finer: linearised::Sum, coarser: linearised::Sum| {
            let error = (finer.value - coarser.value).abs() + self.error * finer.sensitivity;
            (finer.value.is_finite() && error.is_finite()).then_some(Estimate {
                value: finer.value,
                error,
            })
        };
        let heat_capacity = estimate(finer.heat_capacity, coarser.heat_capacity);
        let stiffness = estimate(finer.wall_stiffness, coarser.wall_stiffness);
        let is_negative = |of: Option<Estimate>| {
            let sure = of.filter(|of| of.value.abs() >= of.error)?;
            Some(usize::from(sure.value < 0.0))
        };
        Response {
            heat_capacity,
            bulk_modulus: stiffness.map(|Estimate { value, error }| Estimate {
                value: value * finer.wall_density + 0.0,
                error: error * finer.wall_density,
            }),
            unstable_modes_fixed_energy: is_negative(heat_capacity)
                .filter(|_| finer.least_capacity > 0.0)
                .and_then(|fewer| modes.checked_sub(fewer)),
            unstable_modes_fixed_pressure: is_negative(stiffness).map(|more| modes + more),
        }
    }
}
