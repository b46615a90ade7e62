//! Cases from the literature, by name.

use crate::diagrams::bifurcation::BifurcationDiagram;
use crate::error::Error;
use crate::fluid::{Fluid, Model, Substance};
use crate::sphere::case::{Case, MU_FACTOR};
use crate::text::choice::pick;

/// The β that the paper's numbers were computed with. It prints 0.0595.
pub const UNROUNDED_BETA: f64 = 0.059461;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Gravity {
    Given(f64),
    /// N_G, solved for.
    Saturation,
    /// N_M, solved for.
    Spinodal,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Preset {
    pub name: &'static str,
    pub shows: &'static str,
    pub fluid: Fluid,
    gravity: Gravity,
    /// The index of the one that it is about, if that is not the one that nature picks.
    pub equilibrium: Option<usize>,
    /// Whether it is about its caloric curve, which the dashboard then opens.
    pub is_about_heat: bool,
}

const fn preset(name: &'static str, fluid: Fluid, gravity: Gravity, shows: &'static str) -> Preset {
    Preset {
        name,
        shows,
        fluid,
        gravity,
        equilibrium: None,
        is_about_heat: false,
    }
}

const fn van_der_waals(alpha: f64, beta: f64) -> Fluid {
    Fluid::unchecked(Substance::VAN_DER_WAALS, alpha, beta)
}

const COLD_HELIUM: Fluid = Case::PAPER.fluid;
const WARM_HELIUM: Fluid = van_der_waals(0.1053, 0.0595);
const HARD_SPHERES: Fluid = Fluid::unchecked(Substance::plain(Model::CarnahanStarling), 0.0, 1e-7);

/// At N = 1.
const fn fermions(mu: f64) -> Fluid {
    Fluid::unchecked(Substance::plain(Model::Fermi), 0.0, MU_FACTOR / mu)
}

/// The perfect gas's first turns of the energy and of the pressure. A test holds these to the
/// curves.
const ANTONOV_N: f64 = 2.030_854_510_56;
const BONNOR_EBERT_N: f64 = 2.434_503_067_88;

#[rustfmt::skip]
pub const PRESETS: &[Preset] = {
    use Gravity::{Given, Saturation, Spinodal};
    &[
        preset("paper", COLD_HELIUM, Given(Case::PAPER.n), "A liquid core beside a supersaturated gas"),
        preset("paper-unrounded", van_der_waals(0.2341, UNROUNDED_BETA), Given(0.9), "The same with the β behind the printed digits"),
        preset("supercritical", WARM_HELIUM, Given(0.5), "Above Tc, and close to the perfect gas"),
        preset("beyond-the-limit", WARM_HELIUM, Given(3.0), "Above Tc, where a perfect gas would collapse"),
        preset("size-only", van_der_waals(1e-5, 0.0595), Given(3.0), "Molecular size alone removes the spiral"),
        preset("subcritical", COLD_HELIUM, Given(0.5), "Below Tc, too light to condense"),
        preset("three-equilibria", COLD_HELIUM, Given(0.7), "A gas, a small unstable core and a stable one"),
        preset("saturated-centre", COLD_HELIUM, Saturation, "N_G: the gas's centre reaches saturation"),
        preset("spinodal-centre", COLD_HELIUM, Spinodal, "N_M: the largest supersaturated core"),
        preset("large-core", COLD_HELIUM, Given(3.0), "Nearly all the mass is liquid"),
        preset("weightless", van_der_waals(0.27, 0.0595), Given(0.0), "Liquid without gravity, inside or outside"),
        preset("supercritical-three", van_der_waals(0.2, 0.0595), Given(1.2), "Three equilibria even above Tc"),
        preset("all-liquid", van_der_waals(2.8, 0.7), Given(2.8), "Stretched liquid, about to leave the wall"),
        preset("perfect-three", Fluid::PERFECT, Given(1.85), "The perfect gas, just inside its spiral"),
        preset("perfect-two", Fluid::PERFECT, Given(2.5), "The perfect gas, just below its greatest N"),
        preset("antonov", Fluid::PERFECT, Given(ANTONOV_N), "The least energy: the heat capacity is zero").about_second(),
        preset("bonnor-ebert", Fluid::PERFECT, Given(BONNOR_EBERT_N), "The greatest wall pressure: K is zero"),
        preset("insulated-core", COLD_HELIUM, Given(0.7), "A liquid core that is stable only if insulated").about_second(),
        preset("aronson-hansen", van_der_waals(0.0, 0.0012), Given(1.588), "Their neutrons in 60 km: the shallow curve"),
        preset("aronson-hansen-steep", van_der_waals(0.0, 0.0012), Given(1.597), "A little colder: #3 is their steep curve"),
        preset("aronson-hansen-15km", van_der_waals(0.0, 0.0768), Given(6.388), "The same mass in 15 km: one equilibrium"),
        preset("stahl", HARD_SPHERES, Given(1.0), "Stahl et al.: quasi-uniform and collapsed"),
        preset("stahl-seven", HARD_SPHERES, Given(2.045), "Their hard spheres with seven equilibria"),
        preset("fermi-mu-1e3", fermions(1e3), Given(1.0), "Fermions that collapse only in a heat bath").about_heat(),
        preset("fermi-mu-1e5", fermions(1e5), Given(1.0), "Fermions that collapse even when insulated").about_heat(),
    ]
};

impl Preset {
    const fn about_second(self) -> Self {
        Self {
            equilibrium: Some(1),
            ..self
        }
    }

    const fn about_heat(self) -> Self {
        Self {
            is_about_heat: true,
            ..self
        }
    }

    pub fn named(name: &str) -> Result<Self, Error> {
        pick("preset", name, PRESETS.iter().copied(), |preset| {
            [preset.name]
        })
    }

    pub fn case(&self) -> Result<Case, Error> {
        let n = match self.gravity {
            Gravity::Given(n) => Some(n),
            Gravity::Saturation => BifurcationDiagram::new(self.fluid, 0.0)?.n_g,
            Gravity::Spinodal => BifurcationDiagram::new(self.fluid, 0.0)?.n_m,
        };
        Case::new(self.fluid, n.unwrap_or(f64::NAN))
    }
}
