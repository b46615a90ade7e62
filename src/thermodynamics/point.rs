//! One equilibrium on a path.

use super::path::{Along, Path};
use crate::diagrams::curves::{CurvePoint, Landmark};
use crate::error::Failure;
use crate::fluid::KINETIC_ENERGY;
use crate::search::family::{Compression, Family};
use crate::search::member::Member;
use crate::sphere::case::{Case, Factors};
use crate::sphere::equilibrium::{Equilibrium, Kind, Stability, saturation_offsets};
use crate::sphere::response::{Converged, Response};
use crate::sphere::whole::WholeSphere;
use crate::stated::quantity::{Quantity, Source};
use crate::stated::units::Units;

/// Of every integration on a path. A landmark is then good to about 1e-11.
pub const TOLERANCE: f64 = 1e-12;
/// The error of a profile at that tolerance, away from any fold.
const PROFILE_ERROR: f64 = 10.0 * TOLERANCE;
/// The error in a member's N at that tolerance, relatively.
pub const NOISE: f64 = 10.0 * TOLERANCE;

/// One equilibrium of a sphere that is heated or squeezed.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PathPoint {
    /// Over the sphere's first temperature.
    pub temperature: f64,
    /// Over the sphere's first volume.
    pub volume: f64,
    /// The case that the sphere is here.
    pub case: Case,
    /// E over Gm²/a.
    pub total_energy: f64,
    /// S over mR, less a constant that depends on the volume.
    pub entropy: f64,
    /// The wall's pressure over RT and the sphere's first mean density.
    pub pressure: f64,
    /// F + PV over mRT, less a constant that depends on the temperature.
    pub gibbs_energy: f64,
    /// In the units of this point's own case.
    pub response: Response,
    /// When insulated. It is known only along the temperature.
    pub stability_fixed_energy: Option<Stability>,
    /// Under a fixed wall pressure. It is known only along the volume.
    pub stability_fixed_pressure: Option<Stability>,
    /// The rest, in the units of this point's own case. Its stability is in a heat bath.
    pub state: CurvePoint,
}

impl PathPoint {
    pub(crate) fn factors(&self) -> Factors {
        Factors {
            temperature: self.temperature,
            volume: self.volume,
        }
    }

    /// At a fixed energy along the temperature, or at a fixed pressure along the volume.
    pub(crate) fn set_conjugate_stability(&mut self, along: Along, stability: Stability) {
        match along {
            Along::Temperature => self.stability_fixed_energy = Some(stability),
            Along::Volume => self.stability_fixed_pressure = Some(stability),
        }
    }

    pub(crate) fn whole(&self) -> WholeSphere {
        WholeSphere {
            temperature: self.temperature,
            volume: self.volume,
            total_energy: self.total_energy,
            entropy: self.entropy,
            pressure: self.pressure,
            wall_density: self.state.xi_wall,
            gibbs_energy: self.gibbs_energy,
            n: self.case.n,
        }
    }

    /// As a pure number. `None` where it is infinite, or does not apply.
    pub(crate) fn value(&self, quantity: Quantity) -> Option<f64> {
        match quantity.entry().source {
            Source::Path(of) => Some(of(&self.whole())),
            Source::Response(of) => Some(of(&self.response)?.value),
            _ => self.state.value(quantity),
        }
    }

    /// `units` are those of the path's own case.
    pub(crate) fn in_units(&self, quantity: Quantity, units: &Units) -> Option<f64> {
        Some(units.value_on_path(quantity, self.value(quantity)?, self.factors()))
    }

    /// Over the sphere's first mean density.
    pub(crate) fn central_density(&self) -> f64 {
        self.state.xi_centre / self.volume
    }

    /// Whether they are the two copies of a point that stands twice.
    pub(crate) fn is_copy_of(&self, other: &Self) -> bool {
        self.case == other.case && self.state.landmark == other.state.landmark
    }

    /// The one of the two that its path changes.
    pub(crate) fn factor(&self) -> f64 {
        self.temperature * self.volume
    }
}

/// What it takes to compare the pressures of two walls, which may be a vacuum or a stiff liquid.
#[derive(Clone, Copy, Debug)]
pub struct WallState {
    /// Of the point's `pressure`. It stays finite where that underflows, and is NaN under tension.
    pub log_pressure: f64,
    /// ξ dp/dξ, in the same units. An error in the density is so much pressure.
    pub stiffness: f64,
    /// d(ln ξ(1))/d(ln T).
    pub warming: f64,
}

impl WallState {
    fn of(found: &Equilibrium, warming: f64) -> Self {
        let outermost = found.profile.zones.len() - 1;
        let branch = &found.profile.zones[outermost].branch;
        let at = found.profile.local(outermost, 1.0).point;
        let log_pressure = match found.wall.p.is_normal() {
            true => found.wall.p.ln(),
            false => branch.log_pressure(&at),
        };
        Self {
            log_pressure: log_pressure - found.factors.volume.ln(),
            stiffness: found.wall_stiffness() / found.factors.volume,
            warming,
        }
    }
}

/// Where an equilibrium lies. That costs a tenth of what a [`PathNode`] does.
#[derive(Clone, Copy, Debug)]
pub struct Sighting {
    pub factor: f64,
    pub compression: Compression,
    /// As a node's, to two or three digits.
    pub rate: f64,
}

impl Sighting {
    /// Of the compression, relatively.
    pub const ERROR: f64 = 1e-6;

    pub fn is_on_fold(&self) -> bool {
        self.rate == 0.0
    }

    /// The compression at this factor, on the straight line between two.
    pub fn guess_between([from, to]: [Self; 2], factor: f64) -> Compression {
        let share = (factor / from.factor).ln() / (to.factor / from.factor).ln();
        from.compression + share * (to.compression - from.compression)
    }
}

/// A point, with what the tracing needs to know of it.
#[derive(Clone, Copy, Debug)]
pub struct PathNode {
    pub factor: f64,
    pub compression: Compression,
    pub point: PathPoint,
    /// d(ln N)/d(compression) in its own fluid, which vanishes at a fold.
    pub rate: f64,
    /// The heat capacity along the temperature, or the bulk modulus along the volume, pressed into
    /// −1 to 1. It passes through zero at a turn.
    pub turning: f64,
    /// How far in log-density it is past saturation. It is negative if it is not.
    pub supersaturation: f64,
    pub wall: WallState,
    /// How far its own N is from the path's, relatively.
    n_error: f64,
    mass_error: f64,
}

impl PathNode {
    /// `family` is of the path's fluid at this factor, and its member with this compression has the
    /// path's N there.
    pub fn new(
        path: &Path,
        factor: f64,
        family: &Family,
        compression: Compression,
        modes: usize,
    ) -> Result<Self, Failure> {
        let (member, found) = family.equilibrium(compression, modes, TOLERANCE)?;
        Self::of(path, factor, family, compression, member, found)
    }

    /// The same from a compression that has only six or seven digits, with one integration. `None`
    /// if that is too far off.
    pub fn beside(
        path: &Path,
        factor: f64,
        family: &Family,
        near: Compression,
        modes: usize,
    ) -> Result<Option<Self>, Failure> {
        let n = path.case_at(factor).n;
        let (member, trajectory) = family.trace(near, TOLERANCE)?;
        let Some(trajectory) = trajectory.moved_to(n, &member, TOLERANCE) else {
            return Ok(None);
        };
        let compression = near + (n - member.n) / member.rate;
        let member = Member {
            n: trajectory.n(),
            ..member
        };
        let found = trajectory.into_equilibrium(member.n, modes);
        Self::of(path, factor, family, compression, member, found).map(Some)
    }

    fn of(
        path: &Path,
        factor: f64,
        family: &Family,
        compression: Compression,
        member: Member,
        mut found: Equilibrium,
    ) -> Result<Self, Failure> {
        let case = path.case_at(factor);
        let modes = found.unstable_modes;

        let linearised = Converged::of(&found.profile, PROFILE_ERROR);
        // Beside a fold, a small error in N is a large one in the centre, but no more than its root.
        let n_error = (member.n / case.n - 1.0).abs();
        let in_n = n_error + NOISE;
        let shift = (in_n * member.n / member.rate.abs()).min(in_n.sqrt());
        found.factors = path.factors(factor);
        let whole = WholeSphere::of(&found, &path.case);
        let point = PathPoint {
            temperature: whole.temperature,
            volume: whole.volume,
            case,
            total_energy: whole.total_energy,
            entropy: whole.entropy,
            pressure: whole.pressure,
            gibbs_energy: whole.gibbs_energy,
            response: linearised.allowing_for(shift, linearised.response(modes, 0.0)),
            stability_fixed_energy: None,
            stability_fixed_pressure: None,
            state: CurvePoint {
                n: case.n,
                ..CurvePoint::new(family, &found, found.stability)
            },
        };
        let (slope, usual_size) = match path.along {
            Along::Temperature => (linearised.finer.heat_capacity.value, KINETIC_ENERGY),
            Along::Volume => (linearised.finer.wall_stiffness.value, case.n / 3.0),
        };
        let mut node = Self {
            factor,
            compression,
            point,
            rate: member.rate / member.n,
            turning: slope / (usual_size + slope.abs()),
            supersaturation: match (family.kind, saturation_offsets(&found.profile)) {
                (Kind::Gas, Some([centre, _])) => centre,
                (Kind::Liquid, Some([_, wall])) => -wall,
                _ => -1.0,
            },
            wall: WallState::of(&found, linearised.finer.wall_warming),
            n_error,
            mass_error: found.diagnostics.mass_error,
        };
        if point.response.heat_capacity.is_none() {
            let fewer = point.response.unstable_modes_fixed_energy;
            node.put_on_fold(path.along, fewer.ok_or_else(lost_in_rounding)?);
        }
        Ok(node)
    }

    /// `fewer` are the unstable modes on the fold's more stable side. There the heat capacity tends
    /// to +∞ and the bulk modulus to −∞, and on the other side the reverse.
    pub fn put_on_fold(&mut self, along: Along, fewer: usize) {
        let rises = (self.modes() == fewer) == (along == Along::Temperature);
        // Rounding put the node on either side, and gave both of these the sign of that side.
        let is_on_other_side = rises != (self.turning > 0.0);
        self.wall.warming *= if is_on_other_side {
            -f64::INFINITY
        } else {
            f64::INFINITY
        };
        self.turning = if rises { 1.0 } else { -1.0 };
        self.rate = 0.0;
        self.point.response = Response::on_fold(fewer);
    }

    /// A mode is neutral there, and so is not counted, as on a fold.
    pub fn put_on_turn(&mut self, along: Along) {
        let modes = self.modes();
        let response = &mut self.point.response;
        match along {
            Along::Temperature => response.unstable_modes_fixed_energy = modes.checked_sub(1),
            Along::Volume => response.unstable_modes_fixed_pressure = Some(modes),
        }
        self.point.state.landmark = Some(Landmark::Turn);
    }

    pub fn sighting(&self) -> Sighting {
        Sighting {
            factor: self.factor,
            compression: self.compression,
            rate: self.rate,
        }
    }

    /// False if its N is off, if the liquid ends short of the wall, or if its core reaches beyond it.
    pub fn is_exact(&self) -> bool {
        // The mass has the error of a quadrature too.
        self.n_error <= NOISE && self.mass_error <= 100.0 * NOISE
    }

    pub fn kind(&self) -> Kind {
        self.point.state.kind
    }

    /// In a heat bath.
    pub fn modes(&self) -> usize {
        self.point.state.unstable_modes
    }
}

fn lost_in_rounding() -> Failure {
    Failure::no_convergence("the heat capacity of an equilibrium on the path is lost in rounding")
}
