//! Volume means over a profile: its energies, and the two checks that cost nothing more.
//!
//! ⟨q⟩ = 3∫η²q dη. e and s are the energy and entropy of a unit of mass, and e₁ and s₁ those of the
//! mean density.

use super::background::Background;
use super::profile::Profile;
use crate::fluid::{AboveMean, Caloric, Fluid, KINETIC_ENERGY, Rates, State};
use crate::numerics::series::Series;

/// A uniform sphere's W, over N.
pub const UNIFORM_BINDING: f64 = -0.6;
/// Within this fall in log-density from centre to wall, a gain is the small difference of large
/// terms, and is taken from a series.
const NEARLY_UNIFORM: f64 = 0.02;
/// Enough for rounding over that fall.
const TERMS: usize = 10;

#[derive(Clone, Copy, Debug)]
pub struct Energies {
    /// I_ent = ⟨ξ(s − s₁)⟩.
    pub entropy_correction: f64,
    /// W: the fluid's own, N⟨ηξγ⟩ with its own field, and its energy in any background.
    pub gravitational: f64,
    pub in_background: InBackground,
    /// ⟨ξe⟩ + W.
    pub total: f64,
    /// ⟨ξ(e − e₁)⟩ + W − I_ent.
    pub free: f64,
    /// |⟨ξ⟩ − 1|.
    pub mass_error: f64,
    /// The misfit of N⟨ηξγ⟩ = 3(p(1) − ⟨p⟩), relative to its largest term.
    pub virial_error: f64,
}

/// What a background adds. All are zero without one.
#[derive(Clone, Copy, Debug, Default)]
pub struct InBackground {
    /// N⟨ξψ⟩.
    pub energy: f64,
    /// N⟨ηξγ⟩, with its field alone.
    pub virial: f64,
    /// Nψ(1).
    pub at_wall: f64,
}

impl InBackground {
    /// From ⟨ξ(ψ(1) − ψ)⟩ and ⟨ηξγ⟩. Counted from the wall, an error in the mass is not multiplied by the
    /// whole potential.
    fn new(n: f64, background: &Background, below_wall: f64, moment: f64) -> Self {
        let at_wall = n * background.potential(1.0);
        Self {
            energy: at_wall - n * below_wall,
            virial: n * moment,
            at_wall,
        }
    }
}

/// ξ(e − e₁) and ξ(s − s₁): what a unit of volume has gained over the uniform state.
///
/// A multiple of ξ − 1 has no mean, by the mass. Taking out a tangent at ξ = 1 so changes nothing
/// but the error: the mass's own error no longer enters.
enum Gains {
    /// In powers of the log-density above the mean, without their tangents.
    NearlyUniform(Caloric<Series<TERMS>>),
    /// Without the energy's tangent only, which in a cold liquid is the large one.
    Direct {
        uniform: Caloric,
        /// de/dξ at ξ = 1.
        energy_slope: f64,
    },
}

impl Gains {
    fn new(fluid: &Fluid, profile: &Profile) -> Self {
        let fall =
            || profile.local(0, 0.0).point.log_density - profile.local(0, 1.0).point.log_density;
        if profile.zones.len() == 1 && fall() < NEARLY_UNIFORM {
            let (xi, Caloric { energy, entropy }) = expansion::<TERMS>(fluid);
            let curved_part = |specific: Series<TERMS>| {
                let mut gain = xi * (specific + -specific.0[0]) - xi * (specific.0[1] / xi.0[1]);
                gain.0[..2].fill(0.0);
                gain
            };
            return Self::NearlyUniform(Caloric {
                energy: curved_part(energy),
                entropy: curved_part(entropy),
            });
        }
        let (xi, Caloric { energy, entropy }) = expansion::<2>(fluid);
        Self::Direct {
            uniform: Caloric {
                energy: energy.0[0],
                entropy: entropy.0[0],
            },
            energy_slope: energy.0[1] / xi.0[1],
        }
    }

    #[inline]
    fn at(&self, fluid: &Fluid, state: &State, rates: &Rates) -> Caloric {
        match self {
            Self::NearlyUniform(_) if state.xi == 1.0 => Caloric {
                energy: 0.0,
                entropy: 0.0,
            },
            Self::NearlyUniform(series) => {
                let AboveMean(height) = fluid.above_mean(state.log_density);
                Caloric {
                    energy: series.energy.at(height),
                    entropy: series.entropy.at(height),
                }
            }
            Self::Direct {
                uniform,
                energy_slope,
            } => {
                let own = fluid.caloric(state.log_density.0, rates);
                Caloric {
                    energy: state.xi * (own.energy - uniform.energy)
                        - energy_slope * (state.xi - 1.0),
                    entropy: state.xi * (own.entropy - uniform.entropy),
                }
            }
        }
    }
}

/// ξ, e and s in powers of the log-density above the mean.
fn expansion<const N: usize>(fluid: &Fluid) -> (Series<N>, Caloric<Series<N>>) {
    let mean = fluid.mean_log_density();
    let rates = fluid.rates_around(&fluid.rates(mean), 1.0);
    (rates.xi, fluid.caloric(Series::line(mean.0, 1.0), &rates))
}

impl Energies {
    pub fn of(profile: &Profile) -> Self {
        let fluid = profile.fluid();
        let gains = Gains::new(&fluid, profile);
        let wall = profile.wall();
        let mut mass_surplus = 0.0;
        let mut energy_gain = 0.0;
        let mut entropy_gain = 0.0;
        let mut pressure_above_wall = 0.0;
        let mut moment = 0.0;
        let background = profile.background.as_ref();
        let whole_depth = background.map_or(0.0, |own| own.depth(1.0));
        let (mut below_wall, mut background_moment) = (0.0, 0.0);
        for (index, zone) in profile.zones.iter().enumerate() {
            profile
                .interpolant
                .quadrature(index, &mut |eta, weight, local| {
                    let volume = 3.0 * eta * eta * weight;
                    let state = zone.branch.state(&local.point);
                    let gain = gains.at(&fluid, &state, &local.point.rates);
                    mass_surplus += volume * (state.xi - 1.0);
                    energy_gain += volume * gain.energy;
                    entropy_gain += volume * gain.entropy;
                    pressure_above_wall += volume * (state.p - wall.p);
                    moment += volume * eta * state.xi * local.own_gamma;
                    if let Some(own) = background {
                        below_wall += volume * state.xi * (whole_depth - own.depth(eta));
                        background_moment += volume * eta * state.xi * own.field(eta);
                    }
                });
        }
        // Adding zero turns −0 into 0.
        let own = profile.n * moment + 0.0;
        let in_background = background.map_or_else(InBackground::default, |own| {
            InBackground::new(profile.n, own, below_wall, background_moment)
        });
        let (gravitational, virial) = (own + in_background.energy, own + in_background.virial);
        let mean = fluid.mean_log_density();
        let interaction = fluid.caloric(mean.0, &fluid.rates(mean)).energy + energy_gain;
        // A liquid's pressure is a difference of terms as large as its energy of interaction.
        let terms = [-virial, 3.0 * interaction.abs(), 3.0 * wall.p.abs()];
        Self {
            entropy_correction: entropy_gain + 0.0,
            gravitational,
            in_background,
            total: KINETIC_ENERGY + interaction + gravitational,
            free: gravitational + energy_gain - entropy_gain + 0.0,
            mass_error: mass_surplus.abs(),
            virial_error: (virial + 3.0 * pressure_above_wall).abs()
                / terms.into_iter().fold(1.0, f64::max),
        }
    }
}
