//! One integration of the [equations](super::equations) from a central state to the wall, which
//! gives one member of a family and its N.

use super::central_series::first_piece;
use super::central_series_in_background::counts_at_centre;
use super::equations::{Equations, LEAST_PHI_RATE, MEAN_EXCESS, Unknowns};
use super::family::{Compression, Family};
use super::form::{AtFixedRadius, Form};
use super::measure::Measure;
use super::member::{Member, despite_magnification};
use super::trajectory::{Layer, Trajectory};
use super::vacuum::Vacuum;
use crate::error::Failure;
use crate::fluid::{AboveDatum, AboveMean, Branch};
use crate::numerics::roots::{Bracket, newton};
use crate::numerics::runge_kutta::{Piece, Stepper};
use crate::sphere::equilibrium::{Equilibrium, Kind};

/// A hundred times what the longest integration needs.
const MAX_STEPS: usize = 20_000;
/// Only a first try: the stepper shortens it as it must.
const FIRST_STEP_IN_SHELL: f64 = 0.5;

/// A step is ten times more accurate at its end than inside. So below this tolerance, one that
/// passes the wall is taken again, to pass it by only this share of its length.
const AIMS_BELOW: f64 = 1e-10;
const OVERSHOOT: f64 = 1e-3;

/// Around a denser centre, the slope that comes with a trajectory is lost in cancellation: see `form`. It
/// is then taken from a second integration, which need not be as accurate.
const DENSEST_WITH_SLOPE: f64 = 1e12;
const SLOPE_TOLERANCE: f64 = 1e-9;

/// What else an integration finds at a free wall.
#[derive(Clone, Copy, Debug)]
pub struct AtFreeWall {
    /// ξ̄ − 1.
    pub mean_excess: f64,
    /// dξ̄/d(compression).
    pub mean_rate: f64,
    /// d(ln V)/dφ(1) of the same mass, as the pressure is changed.
    pub volume_slope: f64,
    /// The unstable modes that it would have inside a rigid wall.
    pub rigid_modes: usize,
}

#[derive(Clone, Copy, Debug)]
pub struct Core {
    /// At its edge.
    pub unknowns: Unknowns,
    pub evaluations: usize,
}

impl Family {
    pub fn member(&self, compression: Compression, tolerance: f64) -> Result<Member, Failure> {
        Ok((self.unscaled_member(compression, tolerance)?).scaled(self.scale_of_n()))
    }

    /// With the N that it has at this family's own mean density.
    pub(super) fn unscaled_member(
        &self,
        compression: Compression,
        tolerance: f64,
    ) -> Result<Member, Failure> {
        match self.free_wall {
            Some(_) => Ok(self.reach_free_wall(compression, tolerance)?.0),
            None => {
                let integrate = |tolerance| {
                    Ok((
                        Integration::new(self, compression, tolerance).reach_wall()?,
                        (),
                    ))
                };
                Ok(despite_magnification(tolerance, integrate)?.0)
            }
        }
    }

    /// [`member`](Self::member), for a family with a free wall.
    pub(super) fn free_member(
        &self,
        compression: Compression,
        tolerance: f64,
    ) -> Result<(Member, AtFreeWall), Failure> {
        let (member, wall) = self.reach_free_wall(compression, tolerance)?;
        Ok((member.scaled(self.scale_of_n()), wall))
    }

    fn reach_free_wall(
        &self,
        compression: Compression,
        tolerance: f64,
    ) -> Result<(Member, AtFreeWall), Failure> {
        despite_magnification(tolerance, |tolerance| {
            Integration::new(self, compression, tolerance).reach_free_wall()
        })
    }

    /// The state that this member would have at a rigid wall.
    pub(super) fn state_at_rigid_wall(
        &self,
        compression: Compression,
        tolerance: f64,
    ) -> Result<AboveMean, Failure> {
        let rigid = Self {
            free_wall: None,
            ..*self
        };
        let mut integration = Integration::new(&rigid, compression, tolerance);
        integration.cross()?;
        Ok(integration.equations.top - integration.fall)
    }

    /// Whether the derivatives that come with this member's trajectory are of little use.
    pub fn is_very_dense(&self, compression: Compression) -> bool {
        self.core.rates(self.centre(compression)).xi > DENSEST_WITH_SLOPE
    }

    /// The same as [`member`](Self::member), with the solution between the steps. Its wall is rigid.
    pub fn trace(
        &self,
        compression: Compression,
        tolerance: f64,
    ) -> Result<(Member, Trajectory), Failure> {
        let mut integration = Integration::new(self, compression, tolerance);
        integration.layers.push(Layer::new(
            self.core,
            self.centre(compression),
            integration.equations,
        ));
        let mut member = integration.reach_wall()?;
        if self.is_very_dense(compression) {
            let other = self.member(compression, tolerance.max(SLOPE_TOLERANCE))?;
            member = Member {
                n: member.n,
                tolerance,
                evaluations: member.evaluations + other.evaluations,
                ..other
            };
        }
        Ok((
            member,
            Trajectory::new(
                integration.layers,
                integration.vacuum,
                integration.unknowns.z,
            ),
        ))
    }

    /// The same as an equilibrium with this many unstable modes, but no estimate of its error.
    pub fn equilibrium(
        &self,
        compression: Compression,
        modes: usize,
        tolerance: f64,
    ) -> Result<(Member, Equilibrium), Failure> {
        let (member, trajectory) =
            despite_magnification(tolerance, |tolerance| match self.without_core() {
                // A core of no size leaves the gas with a saturated centre.
                Some(gas) if compression == Compression::NONE => gas.trace(
                    gas.compression(gas.core.saturated.unwrap_or(gas.base)),
                    tolerance,
                ),
                _ => self.trace(compression, tolerance),
            })?;
        Ok((member, trajectory.into_equilibrium(member.n, modes)))
    }

    /// A liquid core up to saturation or its spinodal, as if there were no wall.
    pub fn core_alone(&self, compression: Compression, tolerance: f64) -> Result<Core, Failure> {
        let mut integration = Integration::new(self, compression, tolerance);
        integration.cross_core(Wall::Ignored)?;
        Ok(Core {
            unknowns: integration.unknowns,
            evaluations: integration.evaluations,
        })
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Wall {
    Stops,
    Ignored,
}

struct Integration<'a> {
    family: &'a Family,
    compression: Compression,
    equations: Equations,
    fall: f64,
    unknowns: Unknowns,
    /// δξ̄ at a fixed z.
    mass_change: f64,
    /// ξ − 1.
    excess: f64,
    vacuum: Option<Vacuum>,
    modes: usize,
    evaluations: usize,
    /// Empty unless the solution between the steps is wanted.
    layers: Vec<Layer>,
}

impl<'a> Integration<'a> {
    fn new(family: &'a Family, compression: Compression, tolerance: f64) -> Self {
        Self {
            family,
            compression,
            equations: Equations::new(family, compression.0, tolerance),
            fall: 0.0,
            unknowns: Unknowns::default(),
            mass_change: 0.0,
            excess: 0.0,
            vacuum: None,
            modes: 0,
            evaluations: 0,
            layers: Vec::new(),
        }
    }

    fn cross(&mut self) -> Result<(), Failure> {
        match self
            .family
            .shell
            .and_then(|shell| Some((shell, shell.saturated?)))
        {
            Some((shell, saturated)) => {
                self.cross_core(Wall::Ignored)?;
                self.cross_shell(shell, saturated)
            }
            None => self.cross_core(Wall::Stops),
        }
    }

    fn central_phi_rate(&self) -> f64 {
        self.equations.at(0.0).0.phi_rate.max(LEAST_PHI_RATE)
    }

    fn reach_wall(&mut self) -> Result<Member, Failure> {
        let central_phi_rate = self.central_phi_rate();
        self.cross()?;
        // The wall stays at ξ̄ = 1, so it moves by the change in ξ̄ at a fixed z over −dξ̄/dz,
        // which there is (3/2)(ξ − 1)/z.
        let n = self.unknowns.z / 3.0;
        let slope = -2.0 * n / 3.0 * self.mass_change / self.excess;
        Ok(Member {
            n,
            slope,
            rate: slope * central_phi_rate,
            modes: self.modes,
            tolerance: self.equations.tolerance,
            shortfall: self.shortfall(),
            magnification: match self.family.background {
                Some(_) => self.fall_by_background() * self.softness_of_wall().max(slope.abs() / n),
                None => 1.0,
            },
            evaluations: self.evaluations,
        })
    }

    /// The error in φ goes with the fall that a background makes, however little of it is left at the wall.
    fn fall_by_background(&self) -> f64 {
        (self.family.background.as_ref()).map_or(0.0, |own| own.fall_to(self.unknowns.z))
    }

    /// Beyond the wall φ falls at least as it would around a point.
    fn shortfall(&self) -> f64 {
        let Unknowns { z, mean_excess, .. } = self.unknowns;
        let AboveMean(at_wall) = self.equations.top - self.fall;
        self.equations.whole_mean(z, mean_excess) * z / 3.0 - at_wall
    }

    /// d(ln N)/dφ at a rigid wall, if only the fluid near it answered. Unlike the slope, it does not vanish at a fold.
    fn softness_of_wall(&self) -> f64 {
        let (wall, mean) = (self.equations.at(self.fall).0, &self.equations.states.mean);
        // A wall on a spinodal is softer than the fluid inside it.
        wall.xi_rate / wall.phi_rate.max(mean.phi_rate) / (1.5 * self.excess.abs())
    }

    /// The fall ends at the wall's state, where the derivatives are already those at a fixed pressure.
    fn reach_free_wall(&mut self) -> Result<(Member, AtFreeWall), Failure> {
        let central_phi_rate = self.central_phi_rate();
        self.cross()?;
        let Unknowns {
            z,
            mean_excess,
            z_change,
            mean_change,
        } = self.unknowns;
        let mean = 1.0 + mean_excess;
        let wall_share = self.equations.at(self.fall).0.xi / mean;
        // The mass goes as ξ̄z^(3/2). Its change is that within a fixed z, and that of the wall's shift.
        let n = z * mean.cbrt().powi(2) / 3.0;
        let log_slope = 2.0 / 3.0 * self.mass_change / mean + wall_share * z_change / z;
        // A wall that moves adds one unstable mode at most, and their number is odd where the mass falls.
        let has_further_mode = (self.modes % 2 == 1) != (log_slope < 0.0);
        // Against the fall in φ at a fixed centre, ln z rises at this rate, and ln n at `wall_share` of it.
        let spreading = 6.0 / (self.equations.whole_mean(z, mean_excess) * z);
        let member = Member {
            n,
            shortfall: self.shortfall(),
            magnification: (self.fall * wall_share * spreading)
                .max(self.fall_by_background() * log_slope.abs()),
            slope: n * log_slope,
            rate: n * log_slope * central_phi_rate,
            modes: self.modes + usize::from(has_further_mode),
            tolerance: self.equations.tolerance,
            evaluations: self.evaluations,
        };
        let thinning = 1.5 * (self.excess - mean_excess) / mean;
        let wall = AtFreeWall {
            mean_excess,
            mean_rate: mean_change * central_phi_rate,
            volume_slope: spreading * (thinning - wall_share * mean_change / (mean * log_slope)),
            rigid_modes: self.modes,
        };
        Ok((member, wall))
    }

    /// From the centre to the interface, or in a liquid at most to its spinodal.
    fn cross_core(&mut self, wall: Wall) -> Result<(), Failure> {
        let below_base = match (self.family.kind, self.family.free_wall) {
            (Kind::TwoPhase, _) => 0.0,
            (_, Some(free)) => self.family.base_above_mean - free.state,
            (Kind::Gas, None) => f64::INFINITY,
            (Kind::Liquid, None) => self.family.base - self.family.core.lowest,
        };
        let most_fall = below_base + self.compression.0;
        // A nearly uniform sphere's wall is at 5/3 of the compression, and none is nearer than 1.
        let useful = match wall {
            Wall::Stops => most_fall.min(2.0 * self.compression.0),
            Wall::Ignored => most_fall,
        };
        let background = (self.family.background.as_ref())
            .filter(|own| counts_at_centre(own, &self.equations, useful));
        if background.is_some_and(|own| own.shape.has_cusp()) {
            self.equations.measure = Measure::Radius;
        }
        if let Some(core) = self.layers.first_mut() {
            core.equations = self.equations;
        }
        let mut series = first_piece(&self.equations, background, useful);
        series.length = series.length.min(most_fall);
        let excess = self.equations.at(series.length).1;
        let at_end = self.equations.unknowns(series.at(series.length), excess);
        if wall == Wall::Stops && at_end.mean_excess <= 0.0 {
            let form = self.equations;
            self.stop_at_wall(&form, series);
            return Ok(());
        }
        self.move_to(series.length, at_end, excess);
        self.record(series);
        self.integrate(most_fall, wall, series.length)
    }

    fn cross_shell(&mut self, shell: Branch, saturated: AboveDatum) -> Result<(), Failure> {
        self.equations.top = shell.fluid.above_mean(shell.absolute(saturated));
        self.equations.central_fall = 0.0;
        // At a fixed u, the interface changes none of the unknowns.
        self.move_to(0.0, self.unknowns, self.equations.at(0.0).1);
        if !self.layers.is_empty() {
            self.layers
                .push(Layer::new(shell, saturated, self.equations));
        }
        // Otherwise the core already fills the sphere.
        if self.unknowns.mean_excess > 0.0 {
            let (top, free_wall) = (self.equations.top, self.family.free_wall);
            let most_fall = free_wall.map_or(f64::INFINITY, |free| top - free.state);
            self.integrate(most_fall, Wall::Stops, FIRST_STEP_IN_SHELL)?;
        }
        Ok(())
    }

    fn integrate(&mut self, most_fall: f64, wall: Wall, first_step: f64) -> Result<(), Failure> {
        let equations = self.equations;
        match (equations.alone(), self.layers.is_empty()) {
            (Some(alone), true) => self.step(&AtFixedRadius(alone), most_fall, wall, first_step),
            (Some(alone), false) => self.step(&alone, most_fall, wall, first_step),
            (None, true) => self.step(&AtFixedRadius(equations), most_fall, wall, first_step),
            (None, false) => self.step(&equations, most_fall, wall, first_step),
        }
    }

    fn step<F: Form>(
        &mut self,
        form: &F,
        most_fall: f64,
        wall: Wall,
        first_step: f64,
    ) -> Result<(), Failure> {
        let tolerance = self.equations.tolerance;
        let start = form.carried(self.unknowns, self.excess);
        let is_past_wall = |mean_excess: f64| wall == Wall::Stops && mean_excess <= 0.0;
        let mut stepper = Stepper::new(form, self.fall, start, first_step);
        let mut just_past_wall = None;
        for _ in 0..MAX_STEPS {
            if is_past_wall(self.unknowns.mean_excess) || self.fall >= most_fall {
                self.evaluations += stepper.evaluations;
                return Ok(());
            }
            let was_aimed = just_past_wall.is_some();
            stepper
                .advance(just_past_wall.take().unwrap_or(most_fall))
                .map_err(|_| {
                    Failure::no_convergence("no step of the integration met the tolerance")
                })?;
            if is_past_wall(stepper.y[MEAN_EXCESS]) {
                let piece = stepper.piece();
                if was_aimed || tolerance > AIMS_BELOW {
                    self.stop_at_wall(form, piece);
                } else {
                    let offset = offset_of_wall(&piece, OVERSHOOT * OVERSHOOT);
                    let aim = piece.start + (1.0 + OVERSHOOT) * offset;
                    // After a long fall, the wall can be within rounding of the step's start.
                    just_past_wall = Some(piece.end().min(aim.max(piece.start.next_up())));
                    stepper.step_back();
                }
            } else {
                let excess = stepper.coefficients.excess;
                self.move_to(stepper.t, form.unknowns(stepper.y, excess), excess);
                if !self.layers.is_empty() {
                    self.record(stepper.piece());
                }
                if most_fall.is_infinite() && Vacuum::can_begin(&stepper.coefficients, tolerance) {
                    self.cross_vacuum();
                }
            }
        }
        Err(Failure::no_convergence(format!(
            "the integration took more than {MAX_STEPS} steps"
        )))
    }

    /// Ends where ξ̄ = 1 within this piece.
    fn stop_at_wall(&mut self, form: &impl Form, mut piece: Piece) {
        piece.length = offset_of_wall(&piece, self.equations.tolerance);
        let mut at_wall = piece.at(piece.length);
        at_wall[MEAN_EXCESS] = 0.0;
        let excess = self.equations.at(piece.end()).1;
        self.move_to(piece.end(), form.unknowns(at_wall, excess), excess);
        self.record(piece);
    }

    fn cross_vacuum(&mut self) {
        let vacuum = Vacuum {
            fall: self.fall,
            unknowns: self.unknowns,
        };
        // The change in the enclosed mass keeps its sign.
        self.mass_change /= 1.0 + self.unknowns.mean_excess;
        (self.fall, self.unknowns) = vacuum.at_wall(self.family.background.as_ref());
        self.vacuum = Some(vacuum);
    }

    /// `excess` is ξ − 1 there.
    fn move_to(&mut self, fall: f64, unknowns: Unknowns, excess: f64) {
        /// Of ξ̄ − ξ, over ξ̄, with what it gathers in δξ̄.
        const ROUNDING: f64 = 1e3 * f64::EPSILON;
        let mass_change = unknowns.mass_change(excess);
        // In a core that is packed to the last digit it is all rounding, and has no zero.
        let is_sure = (mass_change * unknowns.z).abs()
            > ROUNDING * (unknowns.mean_excess * unknowns.z_change).abs();
        let has_odd_zeros = self.modes % 2 == 1;
        self.modes += usize::from(is_sure && (mass_change < 0.0) != has_odd_zeros);
        self.fall = fall;
        self.unknowns = unknowns;
        self.mass_change = mass_change;
        self.excess = excess;
    }

    fn record(&mut self, piece: Piece) {
        if let Some(layer) = self.layers.last_mut() {
            layer.pieces.push(piece);
        }
    }
}

/// Where ξ̄ = 1.
fn offset_of_wall(piece: &Piece, tolerance: f64) -> f64 {
    let mean_excess = |offset| piece.component(MEAN_EXCESS, offset);
    let [inner, outer] = [piece.terms[0][MEAN_EXCESS], mean_excess(piece.length).0];
    let guess = piece.length * inner / (inner - outer);
    // This leaves about a hundredth of the tolerance.
    let last_step = 0.1 * tolerance.sqrt() * guess;
    newton(
        mean_excess,
        Bracket::falling(0.0, piece.length),
        guess,
        last_step,
    )
}
