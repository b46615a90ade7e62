//! The critical point, the spinodals and saturation of any equation of state.

use super::equation::Critical;
use super::state::{Fluid, State};
use crate::numerics::gauss::EIGHT;
use crate::numerics::roots::{Bracket, newton};
use crate::numerics::series::Series;

/// A 1 − T/Tc below this is the rounding of α and β, and counts as the critical temperature.
const ROUNDING: f64 = 1e-15;
/// Below this 1 − T/Tc, equal p and φ cancel too many digits, and the series about the critical point takes over.
const NEAR_CRITICAL: f64 = 2e-3;
const LAST_STEP: f64 = 1e-9;

/// The critical point, in units of the sphere's own temperature and mean density.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct CriticalPoint {
    /// Tc/T.
    pub temperature_ratio: f64,
    /// The critical density.
    pub xi: f64,
    /// The critical pressure.
    pub p: f64,
}

/// A gas state and a liquid state that belong together.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PhasePair {
    /// The thinner of the two.
    pub gas: State,
    /// The denser of the two.
    pub liquid: State,
}

/// The phase behaviour of a fluid. What does not exist is `None`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Phases {
    /// Exists when α and β are both positive.
    pub critical: Option<CriticalPoint>,
    /// The coexisting states, with equal p and φ. They exist below the critical temperature.
    pub saturation: Option<PhasePair>,
    /// The densest gas, where dp/dξ = 0. It also exists with β = 0 and α > 0.
    pub gas_spinodal: Option<State>,
    /// The thinnest liquid, where dp/dξ = 0.
    pub liquid_spinodal: Option<State>,
}

/// Levels of the fluid with β = 1 at the same T/Tc: gas, then liquid.
struct Reduced {
    spinodals: [f64; 2],
    saturation: [f64; 2],
}

impl Fluid {
    /// The critical point, saturation and spinodals.
    pub fn phases(&self) -> Phases {
        let Some(critical) = self.model.critical().filter(|_| self.alpha > 0.0) else {
            return Phases::default();
        };
        if self.beta == 0.0 {
            let xi = 0.5 / self.alpha;
            return Phases {
                gas_spinodal: xi.is_normal().then(|| self.state(xi.ln())),
                ..Phases::default()
            };
        }
        let isotherm = self.critical_isotherm(critical);
        let temperature_ratio = self.alpha / isotherm.alpha;
        let xi = critical.packing / self.beta;
        let p = temperature_ratio * isotherm.state(isotherm.level(xi)).p;
        let point = Some(CriticalPoint {
            temperature_ratio,
            xi,
            p,
        });
        // One rounding only, since this difference sets the distance between the phases.
        let surplus = (-critical.attraction).mul_add(self.beta, self.alpha);
        let reduced = Fluid {
            alpha: self.alpha / self.beta,
            beta: 1.0,
            ..*self
        };
        let levels = match surplus / self.alpha {
            below if below <= ROUNDING => {
                return Phases {
                    critical: point,
                    ..Phases::default()
                };
            }
            below if below < NEAR_CRITICAL => reduced.near_critical(critical, surplus / self.beta),
            _ => reduced.far_from_critical(critical),
        };
        let states = |levels: [f64; 2]| levels.map(|level| self.state(level - self.beta.ln()));
        let [gas, liquid] = states(levels.saturation);
        let [gas_spinodal, liquid_spinodal] = states(levels.spinodals);
        // A cold liquid's own pressure is the small difference of large terms; the gas's is not.
        let liquid = State {
            p: gas.p,
            phi: gas.phi,
            ..liquid
        };
        Phases {
            critical: point,
            saturation: Some(PhasePair { gas, liquid }),
            gas_spinodal: Some(gas_spinodal),
            liquid_spinodal: Some(liquid_spinodal),
        }
    }

    fn critical_isotherm(&self, critical: Critical) -> Self {
        Self {
            alpha: critical.attraction * self.beta,
            ..*self
        }
    }

    /// The same substance at its critical temperature.
    pub(crate) fn at_critical_temperature(&self) -> Option<Self> {
        self.model
            .critical()
            .filter(|_| self.beta > 0.0)
            .map(|critical| self.critical_isotherm(critical))
    }

    /// Newton's method on φ*, bracketed by the spinodals, where d(p_l − p_g)/dφ = ξ_l − ξ_g.
    fn far_from_critical(&self, critical: Critical) -> Reduced {
        const THINNEST: f64 = -400.0;
        const DENSEST: f64 = 8.0;
        let middle = self.level(critical.packing);
        let softness = |level| {
            let at = self.rates(level);
            (at.phi_rate, self.phi_curvature(&at))
        };
        let spinodals = [
            newton(
                softness,
                Bracket::falling(middle - 10.0, middle),
                middle - 1.0,
                LAST_STEP,
            ),
            newton(
                softness,
                Bracket::rising(middle, DENSEST),
                middle + 1.0,
                LAST_STEP,
            ),
        ];
        let brackets = [
            Bracket::rising(THINNEST, spinodals[0]),
            Bracket::rising(spinodals[1], DENSEST),
        ];
        let mut levels = [spinodals[0] - 0.5, spinodals[1] + 0.5];
        let mut pressure_gap = |phi: f64| {
            let [gas, liquid] = [0, 1].map(|side| {
                let mismatch = |level| {
                    let at = self.rates(level);
                    (self.state_with(level, &at).phi - phi, at.phi_rate)
                };
                levels[side] = newton(mismatch, brackets[side], levels[side], LAST_STEP);
                self.state(levels[side])
            });
            let pressure = |state: State| state.p + state.xi * (phi - state.phi);
            (pressure(liquid) - pressure(gas), liquid.xi - gas.xi)
        };
        let [highest, lowest] = spinodals.map(|level| self.state(level).phi);
        let phi = newton(
            &mut pressure_gap,
            Bracket::rising(lowest, highest),
            0.5 * (lowest + highest),
            1e-11,
        );
        pressure_gap(phi);
        Reduced {
            spinodals,
            saturation: levels,
        }
    }

    /// With δ = y − y_c, dφ/dy = G(δ) − 2·`surplus`, where the series G starts at δ². Equal φ and p then say that
    /// G averages 2·`surplus` between the phases and has no first moment there. Nothing cancels in either.
    fn near_critical(&self, critical: Critical, surplus: f64) -> Reduced {
        const SWEEPS: usize = 30;
        let packing = Series::<20>::variable(critical.packing);
        let mut series = self.model.stiffness(packing / (packing * -1.0 + 1.0)) / packing;
        series.0[..2].fill(0.0);
        let height = 2.0 * surplus;
        let bend = series.0[2];
        let spinodal = |side: f64| {
            (0..SWEEPS).fold(side * (height / bend).sqrt(), |offset, _| {
                offset * (height / series.at(offset)).sqrt()
            })
        };
        let mut middle = 0.0;
        let mut half = (3.0 * height / bend).sqrt();
        for _ in 0..SWEEPS {
            let (mean, moment) =
                EIGHT
                    .over(-1.0, 1.0)
                    .fold((0.0, 0.0), |(mean, moment), (x, weight)| {
                        let term = 0.5 * weight * series.at(middle + half * x);
                        (mean + term, moment + term * x)
                    });
            middle -= 1.5 * moment / (bend * half);
            half *= (height / mean).sqrt();
        }
        let level = |offset: f64| self.level(critical.packing + offset);
        Reduced {
            spinodals: [-1.0, 1.0].map(spinodal).map(level),
            saturation: [middle - half, middle + half].map(level),
        }
    }
}
