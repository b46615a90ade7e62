//! How an equilibrium answers heat and pressure, and which disturbances it survives when it is
//! insulated or under a piston. It comes from the equilibrium's own profile: see `linearised`.

mod linearised;

use self::linearised::Linearised;
use super::elements;
use super::equilibrium::Equilibrium;
use super::profile::Profile;
pub use super::response_values::{Estimate, Response};

/// The elements are halved until that changes each value by no more than this, over max(1,
/// |value|), or by no more than the profile's own error does.
const TOLERANCE: f64 = 1e-9;
const MAX_HALVINGS: usize = 4;
/// A profile's error enters the equations through several coefficients. This covers them all on the
/// tests' random cases.
const ERROR_PER_PROFILE_ERROR: f64 = 10.0;
/// What gathers over a few hundred points of quadrature.
const ROUNDING: f64 = 1e-14;
/// It is a difference of terms near 1. Where it passes through zero that counts several times over.
const ROUNDING_IN_PHI_RATE: f64 = 8e-15;
/// An N that counts as a fold's is within 5e-12 of it, which places the equilibrium only to about
/// the root of that.
const PLACE_ON_FOLD: f64 = 1e-6;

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

    /// The same, computed only the first time.
    pub(crate) fn kept_response(&self) -> &Response {
        self.response.get_or_init(|| self.response())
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
        // Most of a cold star's elements lie in the vacuum around it, which answers nothing.
        if let Some(first) = elements.iter().position(|at| at.is_empty(profile)) {
            elements.truncate(first + 1);
        }
        let first = Linearised::on(profile, &elements);
        // The equations divide by dφ/du, which at the critical point is little more than its rounding.
        let outermost = profile.zones.len() - 1;
        let [centre, wall] = [(0, 0.0), (outermost, 1.0)]
            .map(|(zone, eta)| profile.local(zone, eta).point.rates.phi_rate);
        let in_softness = ROUNDING_IN_PHI_RATE / centre.max(wall).max(ROUNDING_IN_PHI_RATE);
        let mut solved = Self {
            finer: first,
            coarser: first,
            error: ERROR_PER_PROFILE_ERROR * profile_error + ROUNDING.max(in_softness),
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

    /// The response with its errors widened, for a profile that may be this much further along its
    /// curve than it should be.
    pub fn allowing_for(&self, shift: f64, response: Response) -> Response {
        let widened = |own: Option<Estimate>, sensitivity: f64| {
            own.map(|Estimate { value, error }| Estimate {
                value,
                error: error + ERROR_PER_PROFILE_ERROR * shift * sensitivity,
            })
        };
        let finer = &self.finer;
        Response {
            heat_capacity: widened(response.heat_capacity, finer.heat_capacity.sensitivity),
            bulk_modulus: widened(
                response.bulk_modulus,
                finer.wall_stiffness.sensitivity * finer.wall_density,
            ),
            ..response
        }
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
