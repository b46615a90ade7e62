//! Cases from the literature, by name.

use crate::diagrams::bifurcation::BifurcationDiagram;
use crate::error::Error;
use crate::fluid::{Fluid, Model, Substance};
use crate::sphere::background::Background;
use crate::sphere::case::{Case, MU_FACTOR};
use crate::sphere::held::Held;
use crate::sphere::medium::Medium;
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
    pub subject: &'static str,
    pub shows: &'static str,
    pub fluid: Fluid,
    gravity: Gravity,
    background: Option<Background>,
    /// The index of the one that it is about, if that is not the one that nature picks.
    pub equilibrium: Option<usize>,
    /// Whether it is about its caloric curve, which the dashboard then opens.
    pub is_about_heat: bool,
    /// The surroundings in which its point is made.
    pub held: Held,
}

const fn preset(
    subject: &'static str,
    name: &'static str,
    fluid: Fluid,
    gravity: Gravity,
    shows: &'static str,
) -> Preset {
    Preset {
        name,
        subject,
        shows,
        fluid,
        gravity,
        background: None,
        equilibrium: None,
        is_about_heat: false,
        held: Held::Temperature,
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

/// Those of one subject stand together.
#[rustfmt::skip]
pub const PRESETS: &[Preset] = {
    use Gravity::{Given, Saturation, Spinodal};
    const LIQUID: &str = "Gas and liquid: below the critical temperature";
    const WARM: &str = "No liquid: above the critical temperature";
    const PERFECT: &str = "The perfect gas";
    const HARD: &str = "Hard spheres";
    const FERMI: &str = "The Fermi gas";
    const AROUND: &str = "In the gravity of something else";
    &[
        preset(LIQUID, "paper", COLD_HELIUM, Given(Case::PAPER.n), "Giordano et al.'s helium, with a stable liquid core"),
        preset(LIQUID, "paper-unrounded", van_der_waals(0.2341, UNROUNDED_BETA), Given(0.9), "The same, with the β that the paper computed with"),
        preset(LIQUID, "subcritical", COLD_HELIUM, Given(0.5), "A sphere that is too light to condense"),
        preset(LIQUID, "three-equilibria", COLD_HELIUM, Given(0.7), "A gas, a small unstable core and a stable one"),
        preset(LIQUID, "insulated-core", COLD_HELIUM, Given(0.7), "A liquid core that is stable only if insulated").about_second().holding(Held::Energy),
        preset(LIQUID, "saturated-centre", COLD_HELIUM, Saturation, "The centre of the gas is just saturated (N_G)"),
        preset(LIQUID, "spinodal-centre", COLD_HELIUM, Spinodal, "The heaviest sphere that can stay a gas (N_M)"),
        preset(LIQUID, "large-core", COLD_HELIUM, Given(3.0), "Nearly all the mass is liquid"),
        preset(LIQUID, "weightless", van_der_waals(0.27, 0.0595), Given(0.0), "Without gravity, the liquid is inside or outside"),
        preset(LIQUID, "all-liquid", van_der_waals(2.8, 0.7), Given(2.8), "A stretched liquid, about to leave the wall"),
        preset(WARM, "supercritical", WARM_HELIUM, Given(0.5), "Warm helium, which is close to the perfect gas"),
        preset(WARM, "beyond-the-limit", WARM_HELIUM, Given(3.0), "So heavy that a perfect gas would collapse"),
        preset(WARM, "size-only", van_der_waals(1e-5, 0.0595), Given(3.0), "The molecules' size alone stops the collapse"),
        preset(WARM, "supercritical-three", van_der_waals(0.2, 0.0595), Given(1.2), "Three equilibria, even with no liquid"),
        preset(PERFECT, "perfect-three", Fluid::PERFECT, Given(1.85), "Three equilibria, just inside the spiral"),
        preset(PERFECT, "perfect-two", Fluid::PERFECT, Given(2.5), "Two equilibria, just below the greatest N"),
        preset(PERFECT, "antonov", Fluid::PERFECT, Given(ANTONOV_N), "Antonov's limit: the least energy of a star cluster").about_second().holding(Held::Energy),
        preset(PERFECT, "bonnor-ebert", Fluid::PERFECT, Given(BONNOR_EBERT_N), "Bonnor and Ebert's cloud, at its greatest pressure").holding(Held::Pressure),
        preset(HARD, "aronson-hansen", van_der_waals(0.0, 0.0012), Given(1.588), "Aronson and Hansen's neutron sphere, 60 km in radius"),
        preset(HARD, "aronson-hansen-steep", van_der_waals(0.0, 0.0012), Given(1.597), "The same a little colder: #3 is their steep profile"),
        preset(HARD, "aronson-hansen-15km", van_der_waals(0.0, 0.0768), Given(6.388), "The same mass within 15 km, with one equilibrium"),
        preset(HARD, "stahl", HARD_SPHERES, Given(1.0), "Stahl et al.'s nearly uniform and collapsed states"),
        preset(HARD, "stahl-seven", HARD_SPHERES, Given(2.045), "Stahl et al.'s hard spheres, with seven equilibria"),
        preset(FERMI, "fermi-mu-1e3", fermions(1e3), Given(1.0), "μ = 1000: a transition in a heat bath only").about_heat(),
        preset(FERMI, "fermi-mu-1e5", fermions(1e5), Given(1.0), "μ = 100000: a transition even when insulated").about_heat(),
        preset(AROUND, "seed", COLD_HELIUM, Given(0.62), "A seed of 2 % of the mass condenses the helium").within(Background::plummer(0.02, 0.1)),
        preset(AROUND, "halo-around-galaxy", Fluid::PERFECT, Given(0.8797747), "The core of a halo, pulled in by a galaxy's stars").within(Background::hernquist(1.299165, 0.3)),
        preset(AROUND, "hot-gas", Fluid::PERFECT, Given(0.3), "The hot gas of a cluster, in its NFW halo").within(Background::nfw(6.0, 0.25)),
    ]
};

impl Preset {
    const fn about_second(self) -> Self {
        Self {
            equilibrium: Some(1),
            ..self
        }
    }

    const fn holding(self, held: Held) -> Self {
        Self { held, ..self }
    }

    const fn within(self, background: Background) -> Self {
        Self {
            background: Some(background),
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
            Gravity::Saturation => BifurcationDiagram::new(Medium::alone(self.fluid), 0.0)?.n_g,
            Gravity::Spinodal => BifurcationDiagram::new(Medium::alone(self.fluid), 0.0)?.n_m,
        };
        Case::new(self.fluid, n.unwrap_or(f64::NAN))?.within(self.background)
    }
}
