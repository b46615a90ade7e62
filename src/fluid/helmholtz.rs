//! A model is its Helmholtz energy.
//!
//! f(y, t) is the Helmholtz energy over RT, less the perfect gas's, with y = βξ and t = α/β. Then
//!
//! ```text
//! Z = 1 + y f_y          p = ξZ
//! e = 3/2 + t f_t        s = e − 3/2 − f − ln ξ        φ = ln ξ + Z + f
//! ```
//!
//! The derivatives are taken by dual numbers. Since d(ln y) = `log_slope`·du, y ∂/∂y is ∂/∂u over
//! `log_slope`.

use super::coordinate::{Coordinate, Packing};
use crate::numerics::real::{Dual, Real};

/// The energy of three translational degrees of freedom, over RT.
pub const KINETIC_ENERGY: f64 = 1.5;

/// What there is to say of a model besides its formula.
#[derive(Clone, Copy, Debug)]
pub struct Description {
    /// The name in files and on the command line, then any aliases.
    pub names: &'static [&'static str],
    pub title: &'static str,
    /// What it is, in a sentence that fits one row of the dashboard.
    pub summary: &'static str,
    pub alpha: Use,
    pub beta: Use,
    pub most_beta: f64,
    /// β = 0 may be given only if f tends to −ty as the molecules shrink at a fixed α.
    pub accepts_zero_beta: bool,
    pub densest: Densest,
    /// The greatest y at which it describes a real fluid, if it has such a limit.
    pub trusted_packing: Option<f64>,
    pub size: Size,
    /// What must be given besides α and β.
    pub parameters: &'static [ModelParameter],
}

/// What β measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Size {
    /// Bρ̄, with B the molecules' own volume for a unit of mass.
    Covolume,
    /// ρ̄λ³/(gm), with λ the thermal wavelength of a particle of mass m and g spin states.
    Degeneracy,
}

impl Size {
    /// k, where heating at a fixed density makes β fall as T^−k.
    pub const fn exponent(self) -> f64 {
        match self {
            Self::Covolume => 0.0,
            Self::Degeneracy => 1.5,
        }
    }

    pub const fn least_beta(self) -> f64 {
        match self {
            // A gas this dilute is perfect to nine digits.
            Self::Covolume => 1e-9,
            // A galaxy's halo of 50 keV fermions has about 1e-14, and a cluster's far less.
            Self::Degeneracy => 1e-24,
        }
    }
}

/// A constant that a model needs besides α and β. Declaring it makes it a flag, a key of a case
/// file, a column of `batch`, a row and a field of the dashboard, and a part of pins and of the saved
/// state.
#[derive(Debug)]
pub struct ModelParameter {
    /// Its name, then any aliases.
    pub names: &'static [&'static str],
    pub symbol: &'static str,
    pub words: &'static str,
    pub help: &'static str,
    pub values: Values,
}

impl PartialEq for ModelParameter {
    fn eq(&self, other: &Self) -> bool {
        self.names[0] == other.names[0]
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Values {
    Numbers {
        least: f64,
        most: f64,
        default: f64,
    },
    /// It has no default.
    Formulas,
}

/// Whether a model has a parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Use {
    Absent,
    ZeroByDefault,
    Required,
}

/// How dense a centre can get.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Densest {
    /// Up to y = 1.
    ClosePacking,
    Unlimited,
}

/// The critical point: where dp/dξ and its slope both vanish.
#[derive(Clone, Copy, Debug)]
pub struct Critical {
    pub y: f64,
    /// Tc/T = t/t_c.
    pub t: f64,
}

/// What the equations of equilibrium take from one state.
pub struct Isothermal {
    /// Z.
    pub compressibility: f64,
    /// dp/dξ.
    pub stiffness: f64,
    pub phi: f64,
}

/// Energy and entropy per unit of mass, over RT and R, less their parts that depend on temperature
/// alone.
#[derive(Clone, Copy, Debug)]
pub struct Caloric<T = f64> {
    pub energy: T,
    pub entropy: T,
}

/// A model needs only the first four items. It may replace any other, for speed or for digits, and
/// a test then holds the replacement to the derived formula.
pub trait Helmholtz: Copy {
    const DESCRIPTION: Description;
    type Coordinate: Coordinate;

    /// f.
    fn residual<T: Real>(self, at: Packing<T>, t: T) -> T;

    /// To the last digit, since saturation near it is that sensitive. [`super::critical::find`]
    /// gives it, and a test holds it to that.
    fn critical_point(self) -> Option<Critical>;

    /// Z.
    fn compressibility<T: Real>(self, at: Packing<T>, t: T) -> T {
        let f = self.residual(Self::Coordinate::along_isotherm(at), Dual::fixed(t));
        f.slope / at.log_slope + 1.0
    }

    /// dp/dξ = Z + y Z_y.
    fn stiffness<T: Real>(self, at: Packing<T>, t: T) -> T {
        let z = self.compressibility(Self::Coordinate::along_isotherm(at), Dual::fixed(t));
        z.value + z.slope / at.log_slope
    }

    /// e − 3/2 = −T ∂f/∂T, where α goes as 1/T, y as T^−k, and so t as T^(k − 1).
    fn residual_energy<T: Real>(self, at: Packing<T>, t: T) -> T {
        let through_t = self.residual(at.fixed(), Dual::new(t, t)).slope;
        match Self::DESCRIPTION.size.exponent() {
            0.0 => through_t,
            exponent => {
                through_t * (1.0 - exponent) + (self.compressibility(at, t) + -1.0) * exponent
            }
        }
    }

    /// c_v = ∂(T e)/∂T at a fixed density, with y and t going as above.
    fn heat_capacity(self, at: Packing<f64>, t: f64) -> f64 {
        let exponent = Self::DESCRIPTION.size.exponent();
        let thinning = Dual::new(at.x, -exponent * at.x / at.log_slope);
        let energy = self.residual_energy(
            Self::Coordinate::packing(thinning),
            Dual::new(t, (exponent - 1.0) * t),
        );
        KINETIC_ENERGY + (energy.value + energy.slope)
    }

    /// s + u, which vanishes in a thin gas.
    fn residual_entropy<T: Real>(self, at: Packing<T>, t: T) -> T {
        self.residual_energy(at, t) - self.residual(at, t) - at.ratio.ln()
    }

    /// e − 3/2 and s + u together, for a model that can share their work.
    #[inline(always)]
    fn residual_caloric<T: Real>(self, at: Packing<T>, t: T) -> Caloric<T> {
        Caloric {
            energy: self.residual_energy(at, t),
            entropy: self.residual_entropy(at, t),
        }
    }

    /// Likewise, at the log-density `u`. φ is the Gibbs energy of a unit of mass: e + p/ξ − s.
    #[inline(always)]
    fn isothermal(self, at: Packing<f64>, t: f64, u: f64) -> Isothermal {
        let compressibility = self.compressibility(at, t);
        let Caloric { energy, entropy } = self.residual_caloric(at, t);
        Isothermal {
            compressibility,
            stiffness: self.stiffness(at, t),
            phi: compressibility + energy - (entropy - u),
        }
    }

    /// Whether its code takes the same branches for all states between these two. A slow model says
    /// so where it can, and is then evaluated for four states at once.
    fn is_alike_between(self, _states: [Packing<f64>; 2]) -> bool {
        false
    }

    /// Whether a sphere's free energy has a lower bound. Without close packing, that takes a
    /// pressure that grows faster than ξ^(4/3).
    fn resists_collapse(self, _t: f64) -> bool {
        Self::DESCRIPTION.densest == Densest::ClosePacking
    }

    /// A y at which dp/dξ is negative, if the isotherm has a loop.
    fn unstable_packing(self, t: f64) -> Option<f64> {
        self.critical_point()
            .filter(|critical| t > critical.t)
            .map(|critical| critical.y)
    }

    /// Why this isotherm cannot be solved, if it cannot.
    fn fault(self, _t: f64) -> Option<String> {
        None
    }

    /// If it resists collapse, the ln x of a state that is denser than any accepted case needs. At this
    /// one van der Waals' φ is 300 times what N = 1000 can raise it to at the least β.
    fn densest_log_x(self, _t: f64) -> f64 {
        20.0
    }

    /// The relative error of a state, if it is more than the few roundings of a sound formula.
    fn lost_digits(self, _log_x: f64, _t: f64) -> f64 {
        0.0
    }
}

/// dφ/du, which vanishes at a spinodal.
#[inline(always)]
pub fn phi_rate<T: Real>(model: impl Helmholtz, at: Packing<T>, t: T) -> T {
    model.stiffness(at, t) * at.log_slope
}
