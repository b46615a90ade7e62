//! Volume means over a solution: its energies, and the two checks that cost nothing more.

use super::profile::Profile;
use crate::fluid::Fluid;
use crate::numerics::gauss::THREE;

/// Within this many levels from centre to wall, the entropy is the small difference of large terms.
const NEARLY_UNIFORM: f64 = 0.02;

#[derive(Clone, Copy, Debug)]
pub struct Energies {
    /// ⟨ξ(s(ξ) − s(1))⟩.
    pub entropy_correction: f64,
    /// W = N⟨ηξγ⟩.
    pub gravitational: f64,
    /// 3/2 − α⟨ξ²⟩ + W.
    pub total: f64,
    /// W − α(⟨ξ²⟩ − 1) − I_ent.
    pub free: f64,
    /// |⟨ξ⟩ − 1|.
    pub mass_error: f64,
    /// The misfit of W = 3(p(1) − ⟨p⟩), relative to its largest term.
    pub virial_error: f64,
}

/// ξ(s(ξ) − s(1)) less its tangent at ξ = 1, whose mean is zero by the mass. Its second derivative is −d(ξZ)/dξ over ξ.
fn curved_entropy(fluid: &Fluid, xi: f64) -> f64 {
    let bend = |at: f64| {
        fluid
            .model
            .stiffness(fluid.beta * at / (1.0 - fluid.beta * at))
            / at
    };
    -THREE
        .over(0.0, xi - 1.0)
        .map(|(excess, weight)| weight * (xi - 1.0 - excess) * bend(1.0 + excess))
        .sum::<f64>()
}

impl Energies {
    pub fn of(profile: &Profile) -> Self {
        let fluid = profile.zones[0].branch.fluid;
        let uniform = fluid.rates(fluid.mean_level());
        let uniform_entropy = fluid.entropy(fluid.mean_level(), &uniform);
        let wall = profile.wall();
        let is_uniform = profile.zones.len() == 1
            && profile.local(0, 0.0).point.level - profile.local(0, 1.0).point.level
                < NEARLY_UNIFORM;
        let [
            mut surplus,
            mut entropy,
            mut spread,
            mut pressure,
            mut moment,
        ] = [0.0; 5];
        for (index, zone) in profile.zones.iter().enumerate() {
            profile
                .interpolant
                .quadrature(index, &mut |eta, weight, local| {
                    let volume = 3.0 * eta * eta * weight;
                    let state = zone.branch.state(&local.point);
                    surplus += volume * (state.xi - 1.0);
                    entropy += volume
                        * match is_uniform {
                            true => curved_entropy(&fluid, state.xi),
                            false => {
                                state.xi
                                    * (fluid.entropy(state.level, &local.point.rates)
                                        - uniform_entropy)
                            }
                        };
                    spread += volume * (state.xi - 1.0).powi(2);
                    pressure += volume * (state.p - wall.p);
                    moment += volume * eta * state.xi * local.gamma;
                });
        }
        let gravitational = profile.n * moment + 0.0;
        let cohesion = fluid.alpha * (1.0 + spread);
        let largest_term = [1.0, -gravitational, 3.0 * cohesion, 3.0 * wall.p.abs()]
            .into_iter()
            .fold(0.0, f64::max);
        Self {
            entropy_correction: entropy + 0.0,
            gravitational,
            total: 1.5 - cohesion + gravitational,
            free: gravitational - fluid.alpha * spread - entropy + 0.0,
            mass_error: surplus.abs(),
            virial_error: (gravitational + 3.0 * pressure).abs() / largest_term,
        }
    }
}
