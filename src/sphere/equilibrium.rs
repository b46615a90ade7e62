//! One equilibrium.

use std::sync::{Arc, OnceLock};

use super::case::Factors;
use super::energies::{Energies, InBackground};
use super::error_budget::ErrorBudget;
use super::oscillation::{Spectrum, Wall};
use super::profile::{Profile, Sample, Zone};
use super::response_values::{Estimate, Response};
use crate::fluid::Phase;
use crate::numerics::linspace;
use crate::numerics::roots::{Bracket, newton};
use crate::text::choice::names;

/// A log-density this near to saturation counts as saturated, so that rounding makes no core at
/// N_G.
pub const SATURATED: f64 = 1e-9;

/// What fills the sphere.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// Gas, or above the critical temperature the one fluid phase.
    Gas,
    /// A liquid core under a gas.
    TwoPhase,
    /// Liquid from centre to wall.
    Liquid,
}

/// At fixed temperature and volume, unless said otherwise. At fixed energy, read the highest
/// entropy for the lowest free energy.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stability {
    /// It has the lowest free energy of the case.
    Stable,
    /// It survives small disturbances, but another state has a lower free energy.
    Metastable,
    /// Some radial mode lowers its free energy.
    Unstable,
}

names!(Kind {
    Gas: "gas",
    TwoPhase: "two-phase",
    Liquid: "liquid"
});

impl Kind {
    /// By rising central density, where they coexist without gravity.
    pub(crate) const ALL: [Self; 3] = [Self::Gas, Self::Liquid, Self::TwoPhase];
}

names!(Stability {
    Stable: "stable",
    Metastable: "metastable",
    Unstable: "unstable"
});

/// The cost and the accuracy of one equilibrium.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Diagnostics {
    /// Newton iterations, over all meshes and tolerances.
    pub iterations: usize,
    /// Evaluations of the scheme's equation.
    pub evaluations: usize,
    /// Points of the final mesh, or steps of the final integration.
    pub mesh_points: usize,
    /// The deviation from the same scheme's next coarser solution, or the one that its defect
    /// implies, or the worst check if that is larger.
    pub error_estimate: f64,
    /// |⟨ξ⟩ − 1|.
    pub mass_error: f64,
    /// The relative misfit of the virial theorem.
    pub virial_error: f64,
    /// Elapsed time.
    pub seconds: f64,
}

/// One equilibrium. Energies are over mRT.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Equilibrium {
    /// What fills the sphere.
    pub kind: Kind,
    /// How it ranks among the equilibria of its case.
    pub stability: Stability,
    /// The radial modes that lower the free energy.
    pub unstable_modes: usize,
    /// The state at η = 0.
    pub centre: Sample,
    /// The state at η = 1.
    pub wall: Sample,
    /// η*, the radius of a liquid core.
    pub eta_interface: Option<f64>,
    /// The liquid core's share of the mass.
    pub liquid_mass_fraction: Option<f64>,
    /// Where a supersaturated core or a stretched shell crosses saturation.
    pub eta_metastable: Option<f64>,
    /// ⟨ξ(s(ξ) − s(1))⟩.
    pub entropy_correction: f64,
    /// W: the energy of the fluid's own gravity, and its `background_energy`.
    pub gravitational_energy: f64,
    /// N⟨ξψ⟩, where ψ is the potential of the background, if one pulls on it.
    pub background_energy: Option<f64>,
    /// The internal energy of a monatomic fluid, and W.
    pub energy: f64,
    /// Zero for the uniform state at N = 0.
    pub free_energy: f64,
    /// Its cost and accuracy.
    pub diagnostics: Diagnostics,
    pub(crate) in_background: InBackground,
    pub(crate) errors: ErrorBudget,
    /// N is within rounding of the fold or spinodal where its stretch of curve ends.
    pub(crate) is_on_edge: bool,
    /// It is one of two best states, which are equally good within their errors.
    pub(crate) coexists: bool,
    pub(crate) profile: Arc<Profile>,
    /// Its own temperature and volume, over those of the case that was asked about. They differ
    /// from 1 where something else was held fixed.
    pub(crate) factors: Factors,
    /// Every frame of the dashboard asks for it.
    pub(super) response: OnceLock<Response>,
    /// With a rigid wall, and with a free one.
    lowest_modes: [OnceLock<Option<f64>>; 2],
}

impl Equilibrium {
    /// It is at best metastable until it is ranked among the others of its case.
    pub(crate) fn new(profile: Arc<Profile>, energies: Energies, unstable_modes: usize) -> Self {
        let eta_interface = profile.interface();
        let inner_is_liquid = profile.zones[0].branch.phase == Phase::Liquid;
        let inner_mass = |eta: f64| -profile.local(0, eta).own_gamma * eta * eta;
        Self {
            kind: match (eta_interface, inner_is_liquid) {
                (Some(_), _) => Kind::TwoPhase,
                (None, true) => Kind::Liquid,
                (None, false) => Kind::Gas,
            },
            stability: if unstable_modes > 0 {
                Stability::Unstable
            } else {
                Stability::Metastable
            },
            unstable_modes,
            centre: profile.centre(),
            wall: profile.wall(),
            eta_interface,
            liquid_mass_fraction: eta_interface
                .map(inner_mass)
                .map(|mass| if inner_is_liquid { mass } else { 1.0 - mass }),
            eta_metastable: saturation_crossing(&profile),
            entropy_correction: energies.entropy_correction,
            gravitational_energy: energies.gravitational,
            background_energy: (profile.background).map(|_| energies.in_background.energy),
            in_background: energies.in_background,
            energy: energies.total,
            free_energy: energies.free,
            diagnostics: Diagnostics {
                mass_error: energies.mass_error,
                virial_error: energies.virial_error,
                ..Diagnostics::default()
            },
            errors: ErrorBudget::default(),
            is_on_edge: false,
            coexists: false,
            profile,
            factors: Factors::NONE,
            response: OnceLock::new(),
            lowest_modes: Default::default(),
        }
    }

    /// The part of W that the fluid's own gravity makes.
    pub(crate) fn own_binding(&self) -> f64 {
        self.gravitational_energy - self.in_background.energy
    }

    /// A sphere of no size, at the bottom of a background whose potential is so many RT there.
    pub(crate) fn sink_to(&mut self, potential: f64) {
        self.background_energy = Some(potential);
        self.in_background = InBackground {
            energy: potential,
            virial: 0.0,
            at_wall: potential,
        };
        for energy in [
            &mut self.gravitational_energy,
            &mut self.energy,
            &mut self.free_energy,
        ] {
            *energy += potential;
        }
    }

    pub(crate) fn allow_for(&mut self, errors: ErrorBudget) {
        self.errors = self.errors.with(errors);
        self.diagnostics.error_estimate = self.errors.total();
    }

    /// The error estimate of the profile alone, without that of `eta_metastable`.
    pub(crate) fn profile_error(&self) -> f64 {
        self.errors.in_profile()
    }

    /// ξ dp/dξ at the wall. A relative error in the density is so much pressure.
    pub(crate) fn wall_stiffness(&self) -> f64 {
        let outermost = self.profile.zones.len() - 1;
        let rates = self.profile.local(outermost, 1.0).point.rates;
        rates.xi * rates.phi_rate / rates.log_slope
    }

    /// From the centre to the wall, and at least 1. The wall's log-density gathers its error over this.
    pub(crate) fn fall_in_phi(&self) -> f64 {
        (self.centre.phi - self.wall.phi).max(1.0)
    }

    /// A pressure of this equilibrium with its error. A liquid's is a small difference of large
    /// terms, and may be nothing but rounding.
    pub(crate) fn pressure_estimate(&self, value: f64) -> Estimate {
        let least_scale = self.wall_stiffness().min(self.centre.p.abs().max(1.0));
        Estimate {
            value,
            error: self.profile_error() * value.abs().max(least_scale),
        }
    }

    /// The scheme's own solution at any radius from 0 to 1. At η* itself it gives the liquid side.
    pub fn at(&self, eta: f64) -> Sample {
        self.profile
            .sample(if eta > 0.0 { eta.min(1.0) } else { 0.0 })
    }

    /// The solution at η = i/(`points` − 1), and twice at η*: the liquid side, then the gas side.
    pub fn profile(&self, points: usize) -> Vec<Sample> {
        self.sampled(|zone| self.profile.grid(zone, points).collect())
    }

    /// The same at radii that resolve the centre, however small its core is: η = 0, and then even
    /// steps in ln η from well inside the core to the wall.
    pub fn log_profile(&self, points: usize) -> Vec<Sample> {
        /// Of the core's radius. The density is within 1e-4 of the central one there.
        const INNERMOST: f64 = 0.01;
        /// A centre on a spinodal has a core of no size.
        const SOFTEST: f64 = 1e-4;

        let at = self.profile.local(0, 0.0).point.rates;
        let stiffness = (at.phi_rate / at.log_slope).max(SOFTEST);
        let core = (stiffness.sqrt() / self.emden_radius()).min(self.eta_interface.unwrap_or(1.0));
        // In a background's well it is no wider than that, nor than where φ has fallen by the stiffness.
        let core = self.profile.background.map_or(core, |own| {
            let widest = core.min(own.radius);
            widest * (stiffness / (self.profile.n * own.depth(widest))).min(1.0)
        });
        let radii = linspace((INNERMOST * core).ln(), 0.0, points.max(3) - 1).map(f64::exp);
        let radii = Vec::from_iter(radii.take(points.saturating_sub(2)));
        self.sampled(|zone| {
            let Zone { from, to, .. } = self.profile.zones[zone];
            let within = radii.iter().copied().filter(|&eta| from < eta && eta < to);
            [from].into_iter().chain(within).chain([to]).collect()
        })
    }

    fn sampled(&self, radii: impl Fn(usize) -> Vec<f64>) -> Vec<Sample> {
        let in_zone =
            |zone| (radii(zone).into_iter()).map(move |eta| self.profile.sample_in(zone, eta));
        (0..self.profile.zones.len()).flat_map(in_zone).collect()
    }

    /// The lowest squared frequencies ω² of radial oscillation at a fixed temperature, over RT/a²:
    /// at least three, and through the first positive one. The negative ones are the unstable
    /// modes.
    ///
    /// They are computed from this profile at each call. `None` if six digits cannot be had.
    pub fn squared_frequencies(&self) -> Option<Vec<f64>> {
        Spectrum::of(&self.profile, Wall::Rigid)?.squared_frequencies()
    }

    /// The same for a wall that moves, so that its pressure stays the same. The negative ones are
    /// the unstable modes at fixed pressure.
    pub fn squared_frequencies_fixed_pressure(&self) -> Option<Vec<f64>> {
        Spectrum::of(&self.profile, Wall::Free)?.squared_frequencies()
    }

    /// The lowest ω², computed only the first time.
    pub(crate) fn lowest_mode(&self, wall: Wall) -> Option<f64> {
        let compute = || Spectrum::of(&self.profile, wall)?.lowest();
        *self.lowest_modes[usize::from(wall == Wall::Free)].get_or_init(compute)
    }

    /// Whether some of it is supersaturated gas or stretched liquid.
    pub(crate) fn is_past_saturation(&self) -> bool {
        saturation_offsets(&self.profile).is_some_and(|[centre, wall]| match self.kind {
            Kind::Gas => centre > SATURATED,
            _ => wall < -SATURATED,
        })
    }
}

/// How far a single phase's centre and wall lie above saturation, in log-density.
pub fn saturation_offsets(profile: &Profile) -> Option<[f64; 2]> {
    let saturated = profile.zones[0]
        .branch
        .saturated
        .filter(|_| profile.zones.len() == 1)?;
    Some([0.0, 1.0].map(|eta| profile.local(0, eta).point.log_density - saturated))
}

pub fn saturation_crossing(profile: &Profile) -> Option<f64> {
    saturation_offsets(profile)
        .filter(|&[centre, wall]| centre > SATURATED && wall < -SATURATED)?;
    let saturated = profile.zones[0].branch.saturated?;
    let offset = |eta| {
        let local = profile.local(0, eta);
        (
            local.point.log_density - saturated,
            profile.n * local.gamma / local.point.rates.phi_rate,
        )
    };
    Some(newton(offset, Bracket::falling(0.0, 1.0), 0.5, 1e-10))
}
