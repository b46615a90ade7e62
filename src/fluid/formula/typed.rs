//! A formula as a model.

use std::marker::PhantomData;

use super::bridge;
use super::conditions::{self, Probe, Probed};
use super::expression::{Step, evaluate};
use super::form::{COMPRESSIBILITY, Form, HELMHOLTZ};
use super::integral::{self, Integral};
use super::isotherm::{Isotherm, from_terms, terms_at};
use crate::fluid::coordinate::{Coordinate, Packing};
use crate::fluid::helmholtz::{
    Caloric, Critical, Densest, Description, Helmholtz, Isothermal, Size, Use,
};
use crate::numerics::gauss::EIGHT;
use crate::numerics::real::{Dual, Real};

/// Below this y, f is taken as zero and Z as 1. That is exact to rounding even if it goes as the cube root of
/// y, and spares 0/0 where y underflows.
pub const THINNEST: f64 = 1e-60;
/// This share of van der Waals' repulsion is added near close packing. At a given pressure it moves
/// y and φ by less than 1e-18. But it lets φ grow as 1/(1 − y) in the end, so that no pressure
/// takes 1 − y out of the range of a number, as a lattice gas's own would.
pub const CUSHION: f64 = 1e-20;
/// Below this x, the cushion changes no digit.
const CUSHIONED_FROM: f64 = 100.0;

/// `C` is `FreeVolume` if it has close packing, and `PlainDensity` if not.
#[derive(Clone, Copy)]
pub struct Typed<'a, C> {
    steps: &'a [Step],
    pub findings: &'a Findings,
    coordinate: PhantomData<C>,
}

/// What was found out about a formula as it was read.
#[derive(Clone, Copy, Debug)]
pub struct Findings {
    /// It tells this formula from every other.
    pub number: u64,
    pub form: Form,
    pub has_close_packing: bool,
    /// Below this y the formula itself loses digits, as 0/0 does. There it is interpolated from both
    /// sides of y = 0. It is 0 if there is no need.
    pub bridge: f64,
    /// What that interpolation leaves.
    pub bridge_error: f64,
    pub cushion: f64,
    pub densest_log_x: f64,
    pub critical: Option<Critical>,
}

impl Findings {
    /// For the formula just as it is written.
    pub const NONE: Self = Self {
        number: 0,
        form: Form::Helmholtz,
        has_close_packing: true,
        bridge: 0.0,
        bridge_error: 0.0,
        cushion: 0.0,
        densest_log_x: 0.0,
        critical: None,
    };
}

impl<'a, C: Coordinate> Typed<'a, C> {
    pub fn new(steps: &'a [Step], findings: &'a Findings) -> Self {
        Self {
            steps,
            findings,
            coordinate: PhantomData,
        }
    }

    pub fn with(self, findings: &'a Findings) -> Self {
        Self { findings, ..self }
    }

    /// The steps take 1 − y from `ratio`, which is that only with close packing.
    fn as_written<T: Real>(self, at: Packing<T>, t: T) -> T {
        let ratio = if C::HAS_CLOSE_PACKING {
            at.ratio
        } else {
            1.0 - at.y
        };
        evaluate(self.steps, Packing { ratio, ..at }, t)
    }

    fn isotherm(self, t: f64) -> Isotherm {
        Isotherm {
            formula: self.findings.number,
            bridge: self.findings.bridge,
            t,
        }
    }

    /// What is interpolated is the change from the vacuum, over y. So it keeps its digits at y = 0.
    #[inline(never)]
    fn bridged<T: Real>(self, y: T, t: T) -> T {
        let in_vacuum = self.findings.form.in_vacuum();
        let quotient = |node: f64| {
            let [x, y, ratio] = [node / (1.0 - node), node, 1.0 - node].map(Dual::constant);
            let at = Packing {
                x,
                y,
                ratio,
                log_slope: ratio,
            };
            terms_at(t.value(), |t| {
                (evaluate(self.steps, at, t) + -in_vacuum) * node.recip()
            })
        };
        y * bridge::interpolated(y, t, self.isotherm(t.value()), &quotient) + in_vacuum
    }

    /// The f or the Z that was typed, with its digits as y tends to 0.
    fn value<T: Real>(self, at: Packing<T>, t: T) -> T {
        match at.y.value() {
            y if y < THINNEST => T::constant(self.findings.form.in_vacuum()),
            y if y < self.findings.bridge => self.bridged(at.y, t),
            _ => self.as_written(at, t),
        }
    }

    fn is_cushioned<T: Real>(at: Packing<T>) -> bool {
        C::HAS_CLOSE_PACKING && at.x.value() >= CUSHIONED_FROM
    }

    /// The rate of change of f with ln x, from Z.
    fn integrand<T: Real>(self, x: T, t: T) -> T {
        let at = C::packing(x);
        (self.value(at, t) + -1.0) * at.log_slope
    }

    fn integral(self, x: f64, t: f64) -> Integral {
        let integrand =
            |log_x: f64| terms_at(t, |t| self.integrand(Dual::constant(log_x.exp()), t));
        integral::up_to(x.ln(), self.isotherm(t), &integrand)
    }

    /// f from Z. Its derivatives in the density come from Z itself, and the first two in t from the
    /// integral.
    fn integrated<T: Real>(self, at: Packing<T>, t: T) -> T {
        let (own_x, own_t) = (at.x.value(), t.value());
        if at.y.value() < THINNEST {
            return T::constant(0.0);
        }
        let terms = self.integral(own_x, own_t).terms;
        let mut f = from_terms(t, |term| T::constant(terms[term]));
        if !(at.x + -own_x).is_zero() {
            let rise = ((at.x + -own_x) * own_x.recip()).ln_1p();
            // A first derivative needs only the state itself.
            if (rise * rise).is_zero() {
                return f + self.integrand(T::constant(own_x), t) * rise;
            }
            for (part, weight) in EIGHT.over(0.0, 1.0) {
                f = f + self.integrand((rise * part).exp() * own_x, t) * rise * weight;
            }
        }
        f
    }
}

impl<C: Coordinate> Probed for Typed<'_, C> {
    fn form(self) -> Form {
        self.findings.form
    }

    fn probe<T: Real>(self, at: Packing<T>, t: T) -> Probe<T> {
        let once = C::along_isotherm(at);
        let (z, f) = match self.findings.form {
            Form::Helmholtz => {
                let f = self.residual(C::along_isotherm(once), Dual::fixed(Dual::fixed(t)));
                (f.slope / once.log_slope + 1.0, f.value)
            }
            Form::Compressibility => (
                self.compressibility(once, Dual::fixed(t)),
                Dual::constant(0.0),
            ),
        };
        let excess = f + z + -1.0;
        Probe {
            excess: excess.value,
            excess_rate: excess.slope,
            values: [f.value, z.value, z.value + z.slope / at.log_slope],
        }
    }
}

impl<C: Coordinate> Helmholtz for Typed<'_, C> {
    const DESCRIPTION: Description = Description {
        names: &["formula"],
        title: "formula",
        summary: "An equation of state that you type yourself.",
        alpha: Use::ZeroByDefault,
        beta: Use::Required,
        most_beta: 0.99,
        accepts_zero_beta: false,
        densest: if C::HAS_CLOSE_PACKING {
            Densest::ClosePacking
        } else {
            Densest::Unlimited
        },
        trusted_packing: None,
        size: Size::Covolume,
        parameters: &[HELMHOLTZ, COMPRESSIBILITY],
    };
    type Coordinate = C;

    fn residual<T: Real>(self, at: Packing<T>, t: T) -> T {
        let f = match self.findings.form {
            Form::Helmholtz => self.value(at, t),
            Form::Compressibility => self.integrated(at, t),
        };
        match Self::is_cushioned(at) {
            true => f - at.ln_free_volume() * self.findings.cushion,
            false => f,
        }
    }

    fn compressibility<T: Real>(self, at: Packing<T>, t: T) -> T {
        match self.findings.form {
            Form::Helmholtz => {
                let f = self.residual(C::along_isotherm(at), Dual::fixed(t));
                f.slope / at.log_slope + 1.0
            }
            Form::Compressibility if Self::is_cushioned(at) => {
                self.value(at, t) + at.x * self.findings.cushion
            }
            Form::Compressibility => self.value(at, t),
        }
    }

    /// From one evaluation of f, and for a pressure one of Z.
    fn isothermal(self, at: Packing<f64>, t: f64, u: f64) -> Isothermal {
        let [typed, compressibility, stiffness] = self.probe(at, t).values;
        let f = match self.findings.form {
            Form::Helmholtz => typed,
            Form::Compressibility => self.residual(at, t),
        };
        Isothermal {
            compressibility,
            stiffness,
            phi: compressibility + (f + at.ratio.ln() + u),
        }
    }

    /// From one evaluation of f.
    fn residual_caloric<T: Real>(self, at: Packing<T>, t: T) -> Caloric<T> {
        let f = self.residual(at.fixed(), Dual::new(t, t));
        Caloric {
            energy: f.slope,
            entropy: f.slope - f.value - at.ratio.ln(),
        }
    }

    fn is_alike_between(self, [a, b]: [Packing<f64>; 2]) -> bool {
        let branches = |at: Packing<f64>| {
            [
                at.y < THINNEST,
                at.y < self.findings.bridge,
                at.is_thin(),
                Self::is_cushioned(at),
            ]
        };
        branches(a) == branches(b)
    }

    fn critical_point(self) -> Option<Critical> {
        self.findings.critical
    }

    fn resists_collapse(self, t: f64) -> bool {
        /// Clear of the rounding of an exponent that is just 4/3.
        const LEAST_EXPONENT: f64 = 4.0 / 3.0 + 1e-9;
        C::HAS_CLOSE_PACKING || {
            let [_, z, stiffness] = self
                .probe(C::packing(self.findings.densest_log_x.exp()), t)
                .values;
            stiffness > LEAST_EXPONENT * z
        }
    }

    fn unstable_packing(self, t: f64) -> Option<f64> {
        conditions::unstable_packing(self, t)
    }

    fn fault(self, t: f64) -> Option<String> {
        let findings = Findings {
            cushion: 0.0,
            ..*self.findings
        };
        conditions::check_isotherm(self.with(&findings), t).err()
    }

    /// A cold fluid may need a denser state than it did when it was read, as Dieterici's does.
    fn densest_log_x(self, t: f64) -> f64 {
        conditions::densest(self, self.findings.densest_log_x, t)
    }

    fn lost_digits(self, log_x: f64, t: f64) -> f64 {
        let in_formula = match C::packing(log_x.exp()).y < self.findings.bridge {
            true => self.findings.bridge_error,
            false => conditions::rounding(self, log_x, t),
        };
        match self.findings.form {
            Form::Helmholtz => in_formula,
            Form::Compressibility => in_formula + self.integral(log_x.exp(), t).error,
        }
    }
}
