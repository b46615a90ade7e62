//! The equations of equilibrium, linearised about a profile.
//!
//! Let q be the change in the mass within η, and δφ that in the chemical potential over the RT of
//! the profile. A relative warming δT adds gδT to δφ's effect on the density, where g = ∂(ξs)/∂ξ:
//!
//! ```text
//! dq = (δφ + g δT) dμ        δφ′ = −Nq/η²        dμ = 3η² (dξ/dφ) dη
//! ```
//!
//! An interface moves, and so is a lump of μ of 3η*²(ξ_l − ξ_g)/(N|γ|). By Clapeyron's equation its
//! g is the jump in ξs over that in ξ.
//!
//! Two solutions start from the centre: one *compressed*, with δφ(0) = 1 and δT = 0, and one
//! *warmed*, with δT = 1. The heat capacity is T dS/dT = ⟨ξc_v⟩ + ∫g dq, for the blend of the two
//! that keeps the mass. Moving the wall to hold the compressed one's mass gives the bulk modulus,
//! ξ(1) [ξ(1) δφ(1)/q(1) + N|γ(1)|/3].
//!
//! Within an element, δφ is an integral of dq, which is solved by collocation at Gauss points.

use std::array::from_fn;

use nalgebra::RowVector2;

use crate::numerics::dense;
use crate::numerics::gauss::{EIGHT, INTEGRATION};
use crate::sphere::elements::Element;
use crate::sphere::profile::Profile;

const NODES: usize = 8;
/// The places of the two solutions in a [`Pair`].
const COMPRESSED: usize = 0;
const WARMED: usize = 1;
/// Without gravity an interface's μ is infinite. With this N it outweighs all else beyond rounding.
const FAINTEST_N: f64 = 1e-100;

type Pair = RowVector2<f64>;

/// A sum of terms that may cancel.
#[derive(Clone, Copy, Debug)]
pub struct Sum {
    pub value: f64,
    /// Its error over the relative error of the equations' coefficients.
    pub sensitivity: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Linearised {
    pub heat_capacity: Sum,
    /// The bulk modulus over ξ(1). It keeps its sign where that underflows.
    pub wall_stiffness: Sum,
    pub wall_density: f64,
    /// d(ln ξ(1))/d(ln T). Like the heat capacity, it changes its sign through infinity at a fold.
    pub wall_warming: f64,
    /// The least c_v anywhere.
    pub least_capacity: f64,
    /// The compressed solution's q(1) over its largest q. It passes through zero at a fold.
    pub distance_from_fold: f64,
    /// Beside a fold: the zeros of that q, but for the one at the wall.
    pub modes_before_fold: usize,
}

/// Both solutions, as far out as they have come.
struct March<'a> {
    profile: &'a Profile,
    /// Taken from every g. Since the mass is kept that changes nothing, but spares a cancellation.
    datum: f64,
    phi_change: Pair,
    mass_change: Pair,
    /// ∫g dq.
    entropy_change: Pair,
    /// ∫|dq| and ∫|g dq|.
    mass_moved: Pair,
    entropy_moved: Pair,
    /// ⟨ξc_v⟩.
    local_capacity: f64,
    least_capacity: f64,
    /// The compressed solution's q at the end of each element.
    masses: Vec<f64>,
}

impl Linearised {
    pub fn on(profile: &Profile, elements: &[Element]) -> Self {
        let mut march = March {
            profile,
            datum: datum_of_entropy(profile),
            phi_change: Pair::new(1.0, 0.0),
            mass_change: Pair::zeros(),
            entropy_change: Pair::zeros(),
            mass_moved: Pair::zeros(),
            entropy_moved: Pair::zeros(),
            local_capacity: 0.0,
            least_capacity: f64::INFINITY,
            masses: Vec::with_capacity(elements.len() + 1),
        };
        for zone in elements.chunk_by(|a, b| a.zone == b.zone) {
            if zone[0].zone > 0 {
                march.cross_interface(zone[0].from);
            }
            for element in zone.iter().filter(|element| element.to > element.from) {
                march.cross(element);
            }
        }
        march.at_wall()
    }
}

/// The g of the interface, or else of the centre.
fn datum_of_entropy(profile: &Profile) -> f64 {
    let fluid = profile.fluid();
    let state = |zone: usize, eta: f64| {
        let point = profile.local(zone, eta).point;
        (
            profile.zones[zone].branch.absolute(point.log_density),
            point.rates,
        )
    };
    let Some(eta) = profile.interface() else {
        let (u, rates) = state(0, 0.0);
        return fluid.thermal(u, &rates).marginal_entropy;
    };
    let [inner, outer] = [0, 1].map(|zone| state(zone, eta));
    let [inner_entropy, outer_entropy] =
        [inner, outer].map(|(u, rates)| rates.xi * fluid.caloric(u.0, &rates).entropy);
    (inner_entropy - outer_entropy) / (inner.1.xi - outer.1.xi)
}

impl March<'_> {
    fn cross(&mut self, element: &Element) {
        let n = self.profile.n;
        let branch = &self.profile.zones[element.zone].branch;
        let states = element.states_at(self.profile, EIGHT.nodes);
        let thermals = states.each_ref().map(|at| {
            branch
                .fluid
                .thermal(branch.absolute(at.log_density), &at.rates)
        });
        let entropies = thermals.map(|thermal| thermal.marginal_entropy - self.datum);
        // The volume in a step of the element's coordinate, over dφ/du.
        let shells = states
            .each_ref()
            .map(|at| 3.0 * at.eta * at.eta / at.stretch);
        let measures: [f64; NODES] = from_fn(|j| shells[j] * states[j].rates.xi_rate);

        // A mass q at one radius lowers φ at another by Nq times this.
        let reach = |from: f64, to: f64| (to - from) / (from * to);
        let (phi_change, mass_change) = (self.phi_change, self.mass_change);
        let by_inner_mass = |eta: f64| match element.from {
            0.0 => phi_change,
            from => phi_change - mass_change * (n * reach(from, eta)),
        };

        // The unknowns are δφ + gδT at the nodes.
        let integration = &*INTEGRATION;
        let mut matrix = [[0.0; NODES]; NODES];
        let mut drives = [[0.0; 4]; NODES];
        for (i, here) in states.iter().enumerate() {
            for (j, source) in states.iter().enumerate() {
                matrix[i][j] = n * integration[(i, j)] * measures[j] * reach(source.eta, here.eta);
            }
            matrix[i][i] += 1.0;
            let drive = by_inner_mass(here.eta);
            drives[i][COMPRESSED] = drive[COMPRESSED];
            drives[i][WARMED] = drive[WARMED] + entropies[i];
        }
        if dense::solve(&matrix, &mut drives).is_err() {
            drives.fill([f64::NAN; 4]);
        }

        self.phi_change = by_inner_mass(element.to);
        for (j, at) in states.iter().enumerate() {
            let drive = Pair::new(drives[j][COMPRESSED], drives[j][WARMED]);
            let gained = drive * (EIGHT.weights[j] * measures[j]);
            self.phi_change -= gained * (n * reach(at.eta, element.to));
            self.gain(gained, entropies[j]);
            let volume = EIGHT.weights[j] * shells[j] * at.rates.phi_rate;
            self.local_capacity += volume * at.rates.xi * thermals[j].heat_capacity;
            self.least_capacity = self.least_capacity.min(thermals[j].heat_capacity);
        }
        self.masses.push(self.mass_change[COMPRESSED]);
    }

    fn cross_interface(&mut self, eta: f64) {
        let inner = self.profile.sample_in(0, eta);
        let outer = self.profile.sample_in(1, eta);
        let pull = self.profile.n.max(FAINTEST_N) * -inner.gamma;
        let measure = 3.0 * eta * eta * (inner.xi - outer.xi) / pull;
        self.gain(self.phi_change * measure, 0.0);
        self.masses.push(self.mass_change[COMPRESSED]);
    }

    fn gain(&mut self, mass: Pair, entropy: f64) {
        self.mass_change += mass;
        self.mass_moved += mass.abs();
        self.entropy_change += mass * entropy;
        self.entropy_moved += (mass * entropy).abs();
    }

    fn at_wall(&self) -> Linearised {
        let n = self.profile.n;
        let wall_density = self.profile.wall().xi;
        let mass = self.mass_change[COMPRESSED];
        let distance_from_fold = mass / self.mass_moved[COMPRESSED];
        let magnification = distance_from_fold.abs().recip();

        let blend = -self.mass_change[WARMED] / mass;
        let entropy = self.entropy_change;
        let heat_capacity = Sum {
            value: self.local_capacity + entropy[WARMED] + blend * entropy[COMPRESSED],
            sensitivity: self.local_capacity.abs()
                + self.entropy_moved[WARMED]
                + (blend * entropy[COMPRESSED]).abs() * magnification
                + blend.abs() * self.entropy_moved[COMPRESSED]
                + (entropy[COMPRESSED] / mass).abs() * self.mass_moved[WARMED],
        };

        // The blend adds no mass, so its δφ stays the same across any vacuum that was left out.
        let outermost = self.profile.zones.len() - 1;
        let (branch, wall) = (
            &self.profile.zones[outermost].branch,
            self.profile.local(outermost, 1.0).point,
        );
        let thermal = (branch.fluid).thermal(branch.absolute(wall.log_density), &wall.rates);
        let drive = self.phi_change[WARMED]
            + blend * self.phi_change[COMPRESSED]
            + thermal.marginal_entropy
            - self.datum;

        // Two phases without gravity keep the saturation pressure in any volume.
        let is_free_to_boil = n == 0.0 && self.profile.interface().is_some();
        let by_density = if is_free_to_boil {
            0.0
        } else {
            wall_density / mass
        };
        let by_potential = by_density * self.phi_change[COMPRESSED];
        let by_gravity = self.profile.pull_at_wall() / 3.0;
        let wall_stiffness = Sum {
            value: by_potential + by_gravity,
            sensitivity: by_density.abs() + by_potential.abs() * magnification + by_gravity,
        };

        // Past the zero that is nearest to the wall, q is no larger than at the wall.
        let is_sure = |q: &f64| q.abs() > 2.0 * mass.abs();
        let last_sure = self.masses.iter().rposition(is_sure).unwrap_or(0);
        let signs = self.masses[..=last_sure].chunk_by(|a, b| (*a < 0.0) == (*b < 0.0));
        Linearised {
            heat_capacity,
            wall_stiffness,
            wall_density,
            wall_warming: drive * wall.rates.log_slope / wall.rates.phi_rate,
            least_capacity: self.least_capacity,
            distance_from_fold,
            modes_before_fold: signs.count() - 1,
        }
    }
}
