//! One problem to solve.

use std::fmt;

use super::background::Background;
use crate::error::Error;
use crate::fluid::{Fluid, Model, Substance};
use crate::text::bound::Bound;
use crate::text::number::brief;

pub const MOST_N: f64 = 1000.0;
/// A real degenerate star is far colder than its binding: a neutron star at 1e5 K has N = 1e7.
pub const MOST_N_OF_FERMIONS: f64 = 1e7;

impl Model {
    pub(crate) fn most_n(self) -> f64 {
        match self.is_degenerate() {
            true => MOST_N_OF_FERMIONS,
            false => MOST_N,
        }
    }
}

/// A fluid, the strength of its gravity, and any background that pulls on it too.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Case {
    pub(crate) fluid: Fluid,
    pub(crate) n: f64,
    pub(crate) background: Option<Background>,
}

impl Case {
    /// The paper's helium below its critical temperature, with a liquid core.
    pub(crate) const PAPER: Self = Self {
        fluid: Fluid::unchecked(Substance::VAN_DER_WAALS, 0.2341, 0.0595),
        n: 0.9,
        background: None,
    };

    /// The gravitational number N = Gm/(aRT) runs from 0 to 1000, or for the Fermi gas to 1e7.
    pub fn new(fluid: Fluid, gravitational_number: f64) -> Result<Self, Error> {
        Self::check_n(fluid.model(), gravitational_number)?;
        Ok(Self {
            fluid,
            n: gravitational_number + 0.0,
            background: None,
        })
    }

    /// The same sphere in the gravity of a background.
    ///
    /// Its mass may be up to 1e9, and its radius from 1e-6 to 1e6. N times the rise in its potential from
    /// the centre to the wall may be up to 1e4.
    pub fn with_background(self, background: Background) -> Result<Self, Error> {
        background.check(self.n)?;
        Ok(Self {
            background: Some(background),
            ..self
        })
    }

    /// The same, if there is one.
    pub(crate) fn within(self, background: Option<Background>) -> Result<Self, Error> {
        background.map_or(Ok(self), |own| self.with_background(own))
    }

    /// Its background.
    pub fn background(&self) -> Option<Background> {
        self.background
    }

    /// Its background, unless that has no mass.
    pub(crate) fn pulling(&self) -> Option<Background> {
        self.background.filter(|own| own.mass > 0.0)
    }

    pub(crate) fn check_n(model: Model, n: f64) -> Result<(), Error> {
        if (0.0..=model.most_n()).contains(&n) {
            return Ok(());
        }
        let bound = format!("from 0 to {}", brief(model.most_n(), 4));
        Err(Error::out_of_range("N", n, bound))
    }

    /// The same sphere, heated and let out. The result is not held to the limits.
    pub(crate) fn changed(&self, factors: Factors) -> Self {
        Self {
            fluid: self.fluid.changed(factors.temperature, factors.volume),
            n: factors.applied_to(self.n),
            background: (self.background).map(|own| own.for_sphere(1.0, factors.volume.cbrt())),
        }
    }

    /// The fluid.
    pub fn fluid(&self) -> Fluid {
        self.fluid
    }

    /// N.
    pub fn gravitational_number(&self) -> f64 {
        self.n
    }
}

/// A sphere's temperature and volume, over those of a case.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Factors {
    pub temperature: f64,
    pub volume: f64,
}

impl Factors {
    pub const NONE: Self = Self {
        temperature: 1.0,
        volume: 1.0,
    };

    /// The same mass's N.
    pub fn applied_to(self, n: f64) -> f64 {
        n / (self.temperature * self.volume.cbrt())
    }
}

/// Enough to tell apart any two cases that a reader could.
const CAPTION_DIGITS: usize = 8;

/// A fluid in words, for captions.
pub fn describe(fluid: &Fluid) -> String {
    in_words(fluid, None, CAPTION_DIGITS)
}

/// A formula may be long, so it comes last.
fn in_words(fluid: &Fluid, n: Option<f64>, digits: usize) -> String {
    let model = fluid.model();
    let numbers = [
        ("α", model.has_attraction().then_some(fluid.alpha)),
        ("β", model.has_parameters().then_some(fluid.beta)),
        ("N", n),
        (
            "μ",
            n.and_then(|n| {
                Case {
                    fluid: *fluid,
                    n,
                    background: None,
                }
                .mu()
            }),
        ),
    ];
    let numbers = numbers
        .into_iter()
        .filter_map(|(name, value)| Some(format!("{name} = {}", brief(value?, digits))));
    let own = fluid.substance.parameters_in_words();
    let parts = match fluid.substance.formula() {
        Some(_) => [numbers.collect(), own],
        None => [own, numbers.collect()],
    };
    format!("{}, {}", model.title(), parts.concat().join(", "))
        .trim_end_matches(", ")
        .into()
}

/// μβ/N^(3/2), which is 6/√π.
pub const MU_FACTOR: f64 = 3.0 * std::f64::consts::FRAC_2_SQRT_PI;

impl Case {
    /// Its fluid. A background is told by the sphere that its mass and radius refer to.
    pub(crate) fn medium_in_words(&self) -> String {
        self.background
            .map_or(describe(&self.fluid), |_| self.to_string())
    }

    /// Its model and its numbers, with at most this many digits.
    pub(crate) fn to_digits(self, digits: usize) -> String {
        let own = in_words(&self.fluid, Some(self.n), digits);
        match self.background {
            Some(around) => {
                let [mass, radius] = [around.mass, around.radius].map(|each| brief(each, digits));
                format!("{own}, in {}", around.in_words(&mass, &radius))
            }
            None => own,
        }
    }

    /// The Fermi gas's μ = 6N^(3/2)/(√π β), as Chavanis defines it. Heating a sphere keeps it.
    pub(crate) fn mu(&self) -> Option<f64> {
        (self.fluid.model() == Model::Fermi && self.n > 0.0)
            .then(|| MU_FACTOR * self.n.powf(1.5) / self.fluid.beta)
    }

    /// The Fermi gas with this μ and N.
    pub(crate) fn of_fermions(mu: f64, n: f64) -> Result<Self, Error> {
        Self::check_n(Model::Fermi, n)?;
        let product = MU_FACTOR * n.powf(1.5);
        if n == 0.0 {
            return Err(Error::out_of_range("N", n, "more than 0 beside mu"));
        }
        let fluid = Fluid::new(Model::Fermi, 0.0, product / mu).map_err(|_| {
            let description = Model::Fermi.description();
            let least = Bound::Least.text(product / description.most_beta);
            let most = Bound::Most.text(product / description.size.least_beta());
            Error::out_of_range(
                "mu",
                mu,
                format!("from {least} to {most} with N = {}", brief(n, 8)),
            )
        })?;
        Self::new(fluid, n)
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.to_digits(CAPTION_DIGITS))
    }
}
