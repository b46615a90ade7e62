//! Radial oscillations of an equilibrium, from its profile alone.
//!
//! Let q be the change in the mass within η, and let it go as exp(iωt), with t over a/√(RT). The
//! fluid stays isothermal, and the phases stay in equilibrium at the interface. The ω² are the
//! stationary values of
//!
//! ```text
//! ∫ [(dφ/dξ) q′²/(3η²) − Nq²/η²] dη + N|γ*| (q's jump at η*)²/(3η*²(ξ_l − ξ_g))
//! ```
//!
//! over ∫ q²/(3η²ξ) dη, with q = 0 at the centre and the wall. Finite elements make that a
//! symmetric matrix problem, which shares nothing with the search's count of sign changes.
//!
//! A wall that is held by a pressure moves. Then q(1) is free, and N|γ(1)|q(1)²/(3ξ(1)) is added above.
//!
//! In an atmosphere ξ can fall by hundreds of powers of ten, so the unknown is v = q/(η²√ξ). With
//! c² = dp/dξ, three times the two integrands are then
//!
//! ```text
//! η² [c² (v′ + 2v/η + Nγv/(2c²))² − 3Nξv²]        η²v²
//! ```

mod matrices;

use self::matrices::{Balance, Matrices};
use super::elements::{self, Element};
use super::profile::Profile;

/// As many as are given when none is negative.
const LEAST_MODES: usize = 3;
/// The perfect gas has six unstable modes at its cut, and the Fermi gas at most a dozen.
const MOST_MODES: usize = 30;
/// The elements are halved until that changes no ω² by more than this, over max(1, |ω²|). Halving
/// cuts the error about a thousandfold, so the finer value is better still.
const TOLERANCE: f64 = 1e-7;
const MAX_HALVINGS: usize = 4;
/// Wherever ξ is below this, there is at most this share of the mass in all.
pub const ALL_BUT_EMPTY: f64 = 1e-4;

#[derive(Clone, Debug)]
pub struct Mode {
    /// ω², over RT/a².
    pub squared_frequency: f64,
    /// What the last halving of the elements changed it by.
    pub error: f64,
    /// The part of ω² that gravity takes away. An error in the profile enters in proportion to it.
    pub gravity: f64,
    /// Whether most of its kinetic energy is in the all but empty space around a dense body.
    pub moves_no_mass: bool,
    /// For each zone, points (η, ηv) by rising η, with the largest ηv being 1. That is the
    /// displacement times η√ξ, whose square is the kinetic energy in a shell.
    pub shape: Vec<Vec<[f64; 2]>>,
}

impl Mode {
    /// The shape between its points, to the few digits of a chart's cursor.
    pub fn height_at(&self, eta: f64) -> f64 {
        let points = self.shape.iter().flatten();
        let inner = points
            .clone()
            .rfind(|point| point[0] <= eta)
            .unwrap_or(&[0.0, 0.0]);
        let outer = points
            .clone()
            .find(|point| point[0] > eta)
            .unwrap_or(&[1.0, 0.0]);
        let share = (eta - inner[0]) / (outer[0] - inner[0]).max(f64::MIN_POSITIVE);
        inner[1] + share * (outer[1] - inner[1])
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wall {
    Rigid,
    /// It moves so that its pressure stays the same.
    Free,
}

/// The lowest modes: at least three, and through the first positive one.
#[derive(Clone, Debug)]
pub struct Spectrum {
    pub modes: Vec<Mode>,
}

impl Spectrum {
    /// `None` if rounding would decide what modes there are.
    pub fn of(profile: &Profile, wall: Wall) -> Option<Self> {
        if has_core_lost_in_rounding(profile) || is_too_dense(profile) {
            return None;
        }
        let mut elements = elements::first_mesh(profile);
        let mut spectrum = Self::on_mesh(profile, wall, &elements, &[])?;
        for _ in 0..MAX_HALVINGS {
            elements = elements::halved(profile, &elements);
            spectrum = Self::on_mesh(profile, wall, &elements, &spectrum.modes)?;
            if spectrum.is_within(TOLERANCE) {
                break;
            }
        }
        Some(spectrum)
    }

    fn on_mesh(
        profile: &Profile,
        wall: Wall,
        elements: &[Element],
        coarser: &[Mode],
    ) -> Option<Self> {
        let matrices = Matrices::new(profile, elements, wall == Wall::Free);
        let pencil = matrices.pencil();
        let mode = |index: usize| {
            let before = coarser.get(index).map(|mode| mode.squared_frequency);
            let vector = pencil.eigenvector(index, before)?;
            let Balance {
                compression,
                gravity,
            } = matrices.balance(&vector);
            let squared_frequency = compression - gravity;
            squared_frequency.is_finite().then(|| Mode {
                squared_frequency,
                error: before.map_or(f64::INFINITY, |before| (squared_frequency - before).abs()),
                gravity,
                moves_no_mass: matrices.moves_no_mass(&vector),
                shape: matrices.shape(&vector),
            })
        };
        let count = (pencil.count_below(0.0) + 1).clamp(LEAST_MODES, MOST_MODES);
        let modes = (0..count).map(mode).collect::<Option<_>>()?;
        Some(Self { modes })
    }

    /// The modes that move next to no mass, such as "modes 1 and 2", if there are any.
    pub fn empty_modes(&self) -> Option<String> {
        let numbered = self
            .modes
            .iter()
            .zip(1..)
            .filter(|(mode, _)| mode.moves_no_mass);
        let numbers: Vec<String> = numbered.map(|(_, number)| format!("{number}")).collect();
        match numbers.split_last()? {
            (only, []) => Some(format!("mode {only}")),
            (last, others) => Some(format!("modes {} and {last}", others.join(", "))),
        }
    }

    fn is_within(&self, tolerance: f64) -> bool {
        let is_accurate =
            |mode: &Mode| mode.error <= tolerance * mode.squared_frequency.abs().max(1.0);
        self.modes.iter().all(is_accurate)
    }

    /// `None` unless each is good to six digits, or six decimals.
    pub fn squared_frequencies(&self) -> Option<Vec<f64>> {
        let values = self.modes.iter().map(|mode| mode.squared_frequency);
        self.is_within(10.0 * TOLERANCE).then(|| values.collect())
    }

    /// The lowest ω², unless it is zero to those decimals, as it is on a fold.
    pub fn lowest(&self) -> Option<f64> {
        let lowest = *self.squared_frequencies()?.first()?;
        (lowest.abs() > 10.0 * TOLERANCE).then_some(lowest)
    }
}

/// A small core grows by drawing in the gas around it, so the ω² of that mode is about −2Nξ with
/// the gas's density, however dense the core is. It is what is left of terms of about 1/η*², so
/// their rounding must be well below that, or the mode could go unseen.
fn has_core_lost_in_rounding(profile: &Profile) -> bool {
    /// The size of those terms' rounding is about 100 ε, and a tenth of the whole is still safe.
    const LEAST_SHARE: f64 = 1e3 * f64::EPSILON;
    profile.interface().is_some_and(|eta| {
        let gas = profile.sample_in(1, eta);
        eta * eta * (profile.n * gas.xi).max(1.0) < LEAST_SHARE
    })
}

/// Without close packing, a centre can be too dense in two ways.
fn is_too_dense(profile: &Profile) -> bool {
    /// A cold star's density falls to nothing within a share of about 1/(dφ/du) of its radius, and no
    /// element can be narrower than 1e-8 of that. Across a wider one, rounding makes up negative ω².
    const STIFFEST: f64 = 1e7;
    /// The mode in which a core feeds on its halo is what is left of terms as large as Nξ(0). From
    /// about 1e20 on, it goes unseen.
    const MOST_GRAVITY: f64 = 1e17;

    let centre = profile.local(0, 0.0).point.rates;
    profile.fluid().greatest_density().is_none()
        && (centre.phi_rate > STIFFEST || profile.n * centre.xi > MOST_GRAVITY)
}
