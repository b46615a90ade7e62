//! Follows a family's curve of N against compression from end to end, and cuts it at its folds.
//!
//! Each interval is halved until it is [resolved](super::resolution). Each node is integrated only
//! as accurately as it must be.

use super::family::{Compression, Family};
use super::integration::Member;
use super::memory::Memory;
use super::resolution::{CLOSE_CALL, Interval};
pub use super::resolution::{Interest, QUICK, THOROUGH};
use super::stretch::{Edge, Node, Stretch};
use crate::error::Failure;
use crate::numerics::linspace;
use crate::numerics::roots::{Known, without_slope};
use crate::sphere::equilibrium::Kind;

/// The widest interval of compression to judge. The perfect gas's spiral has a fold every
/// 4π/√7 = 4.75, and this is a third of that.
const WIDEST: f64 = 1.6;
/// A turn of that spiral past the cut shows whether anything was cut off.
const ONE_TURN: f64 = 10.0;
/// An interval this narrow, relatively, or halved this often, is at the limit of rounding.
const NARROWEST: f64 = 1e-13;
const MAX_HALVINGS: usize = 60;
/// A curve usually takes a few dozen.
const MAX_NODES: usize = 5_000;
/// dN/dφ(0) of a single phase at N = 0. The uniform sphere has φ = φ(0) − Nη²/2, and keeping the
/// mass leaves the mean of φ, which is φ(0) − 3N/10, as it was.
const UNIFORM_SLOPE: f64 = 10.0 / 3.0;

/// What the surveys of a case have cost, or would have without a memory.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cost {
    pub integrations: usize,
    pub evaluations: usize,
}

impl Cost {
    /// One integration.
    fn add(&mut self, evaluations: usize) {
        self.integrations += 1;
        self.evaluations += evaluations;
    }
}

pub struct Survey<'a> {
    family: &'a Family,
    interest: Interest,
    memory: &'a mut Memory,
    /// The tolerance at which each node is first tried.
    loosest: f64,
    nodes: Vec<Node>,
    pub cost: Cost,
}

impl<'a> Survey<'a> {
    pub fn new(family: &'a Family, interest: Interest, memory: &'a mut Memory) -> Self {
        Self {
            family,
            interest,
            memory,
            loosest: QUICK,
            nodes: Vec::with_capacity(32),
            cost: Cost::default(),
        }
    }

    /// Where the quick integrations' noise defeats it, it starts again without them.
    pub fn stretches(&mut self) -> Result<Vec<Stretch>, Failure> {
        self.follow().or_else(|_| {
            self.loosest = THOROUGH;
            self.nodes.clear();
            self.follow()
        })
    }

    fn follow(&mut self) -> Result<Vec<Stretch>, Failure> {
        let Some([first, last]) = self.ends()? else {
            return Ok(Vec::new());
        };
        self.nodes.push(first);
        let intervals = ((last.compression - first.compression) / WIDEST
            * (1.0 - 4.0 * f64::EPSILON))
            .ceil() as usize;
        let edges =
            linspace(first.compression.0, last.compression.0, intervals + 1).map(Compression);
        for compression in edges.skip(1) {
            let node = if compression == last.compression {
                last
            } else {
                self.sure_node(compression, None)?
            };
            self.extend_to(node, MAX_HALVINGS)?;
        }
        self.cut_at_folds()
    }

    fn integrate(
        &mut self,
        family: &Family,
        compression: Compression,
        tolerance: f64,
    ) -> Result<Member, Failure> {
        let member = self.memory.member(family, compression, tolerance)?;
        self.cost.add(member.evaluations);
        Ok(member)
    }

    fn node_at(
        &mut self,
        compression: Compression,
        edge: Option<Edge>,
        tolerance: f64,
    ) -> Result<Node, Failure> {
        Ok(Node {
            compression,
            member: self.integrate(self.family, compression, tolerance)?,
            edge,
        })
    }

    /// Calls `find` with ever tighter tolerances, until what it finds is sure.
    fn until_sure(
        &mut self,
        mut find: impl FnMut(&mut Self, f64) -> Result<Option<Node>, Failure>,
    ) -> Result<Option<Node>, Failure> {
        let mut found = find(self, self.loosest)?;
        while let Some(tolerance) = found.and_then(|node| self.interest.tighter_for(&node)) {
            found = find(self, tolerance)?;
        }
        Ok(found)
    }

    fn sure_node(&mut self, compression: Compression, edge: Option<Edge>) -> Result<Node, Failure> {
        let mut node = self.node_at(compression, edge, self.loosest)?;
        while let Some(tolerance) = self.interest.tighter_for(&node) {
            node = self.node_at(compression, edge, tolerance)?;
        }
        Ok(node)
    }

    /// The first and last members that matter, or `None` if the family starts beyond them.
    pub(super) fn ends(&mut self) -> Result<Option<[Node; 2]>, Failure> {
        let family = self.family;
        let (Interest::At(n) | Interest::UpTo(n)) = self.interest;
        let branch_end = family.compression(family.core.highest);
        let beyond = family.compression_beyond(n).map(|exact| {
            Some(rounded_up(exact))
                .filter(|&round| round < branch_end)
                .unwrap_or(exact)
        });
        let furthest = match (self.interest, beyond, family.cut()) {
            (Interest::UpTo(_), Some(beyond), Some(cut)) if cut < beyond => Some(cut),
            (_, Some(beyond), _) => Some(beyond),
            (Interest::At(_), None, cut) => cut.map(|cut| cut + ONE_TURN),
            (Interest::UpTo(_), None, cut) => cut,
        };
        let uniform = self.weightless(UNIFORM_SLOPE);
        let Some(furthest) = furthest.filter(|&furthest| furthest < branch_end) else {
            // Only a gas's spinodal may come that soon. Any other end would hide what lies beyond.
            let has_spinodal =
                family.core.saturated.is_some() || family.fluid().phases().gas_spinodal.is_some();
            if !(family.kind == Kind::Gas && has_spinodal) {
                return Err(Failure::no_convergence(
                    "the centre may be so dense that the formula loses its digits; where it \
                     vanishes or diverges at y = 1, write 1 - y as a factor",
                ));
            }
            return Ok(Some([
                uniform,
                self.sure_node(branch_end, Some(Edge::Spinodal))?,
            ]));
        };
        let (first, last) = match family.kind {
            Kind::Gas => (Some(uniform), None),
            Kind::Liquid => (
                Some(uniform),
                self.until_sure(|survey, tolerance| survey.last_liquid(furthest, tolerance))?,
            ),
            Kind::TwoPhase => (
                self.until_sure(|survey, tolerance| survey.first_two_phase(furthest, tolerance))?,
                None,
            ),
        };
        let Some(first) = first else { return Ok(None) };
        let last = match last {
            Some(last) => last,
            // A whole curve that ends on the cut is reported up to there.
            None if Some(furthest) == family.cut() => self.node_at(furthest, None, THOROUGH)?,
            None => self.sure_node(furthest, None)?,
        };
        Ok(Some([first, last]))
    }

    /// The member whose wall is on the liquid's spinodal, unless that lies further.
    fn last_liquid(
        &mut self,
        furthest: Compression,
        tolerance: f64,
    ) -> Result<Option<Node>, Failure> {
        let filling = self.liquid_filling_sphere(Compression::NONE, furthest, tolerance)?;
        // A hair further, so that every integration meets the spinodal just before the wall, not
        // after.
        let just_past = filling.map(|found| Compression(found.0 * (1.0 + 3.0 * THOROUGH)));
        just_past
            .map(|compression| self.node_at(compression, Some(Edge::Spinodal), tolerance))
            .transpose()
    }

    /// The member with N = 0, where dN/dφ(0) is known in closed form.
    fn weightless(&self, slope: f64) -> Node {
        let rate = slope * self.family.core.rates(self.family.base).phi_rate;
        let member = Member {
            n: 0.0,
            slope,
            rate,
            modes: 0,
            tolerance: 0.0,
            evaluations: 0,
        };
        Node {
            compression: Compression::NONE,
            member,
            edge: None,
        }
    }

    /// The two-phase curve starts in one of three ways, by where the mean density lies.
    fn first_two_phase(
        &mut self,
        furthest: Compression,
        tolerance: f64,
    ) -> Result<Option<Node>, Failure> {
        let family = self.family;
        // Above the saturated liquid's: with the interface at the wall.
        if family.base_above_mean.0 < 0.0 {
            let filling = self.liquid_filling_sphere(
                Compression(-family.base_above_mean.0),
                furthest,
                tolerance,
            )?;
            return filling
                .map(|compression| self.node_at(compression, Some(Edge::Merger), tolerance))
                .transpose();
        }
        let Some((gas, saturated)) = family
            .without_core()
            .and_then(|gas| Some((gas, gas.core.saturated?)))
        else {
            return Ok(None);
        };
        let liquid = family.core.rates(family.base);
        let vapour = gas.core.rates(saturated);
        // Between the two phases': at N = 0, with a core whose φ falls by Nξ_l η*²/2.
        if saturated <= gas.base {
            let core_volume = ((1.0 - vapour.xi) / (liquid.xi - vapour.xi)).max(f64::EPSILON);
            return Ok(Some(
                self.weightless(2.0 / (liquid.xi * core_volume.cbrt().powi(2))),
            ));
        }
        // Below the saturated gas's: at N_G, with a core of no size. Matching φ and γ at the edge
        // of a tiny uniform core, the gas around it is that of a centre whose φ differs from φ* by
        // this multiple of the core's own φ(0) − φ*.
        let influence = 3.0 * vapour.xi / liquid.xi - 2.0;
        let mut member = self.integrate(&gas, gas.compression(saturated), tolerance)?;
        member.slope *= influence;
        member.rate = member.slope * liquid.phi_rate;
        member.modes += usize::from(influence < 0.0);
        Ok(Some(Node {
            compression: Compression::NONE,
            member,
            edge: Some(Edge::Merger),
        }))
    }

    /// The compression at which the liquid ends just at the wall. At `uniform`, ξ(0) = 1. There is
    /// taken to be one: a liquid's mean density rises with its centre's, as in any stiff star.
    fn liquid_filling_sphere(
        &mut self,
        uniform: Compression,
        furthest: Compression,
        tolerance: f64,
    ) -> Result<Option<Compression>, Failure> {
        let mut excess = |compression| {
            let core = self
                .memory
                .core_alone(self.family, Compression(compression), tolerance)?;
            self.cost.add(core.evaluations);
            Ok::<_, Failure>(core.mean_excess)
        };
        if furthest <= uniform {
            return Ok(None);
        }
        let above = Known {
            x: furthest.0,
            value: excess(furthest.0)?,
        };
        if above.value <= 0.0 {
            return Ok(None);
        }
        let below = Known {
            x: uniform.0,
            value: excess(uniform.0)?,
        };
        // Well below the integrations' own error, so that it adds none.
        let accuracy = 0.01 * tolerance;
        Ok(Some(Compression(without_slope(
            excess, below, above, accuracy,
        )?)))
    }

    fn extend_to(&mut self, end: Node, halvings_left: usize) -> Result<(), Failure> {
        if self.nodes.len() > MAX_NODES {
            return Err(Failure::no_convergence(format!(
                "the curve of equilibria needs more than {MAX_NODES} points"
            )));
        }
        let start = self.nodes[self.nodes.len() - 1];
        let middle = self.sure_node(start.compression.midway_to(end.compression), None)?;
        let interval = Interval {
            family: self.family,
            nodes: [start, middle, end],
        };
        let is_narrowest = end.compression - start.compression < NARROWEST * end.compression.0;
        if halvings_left == 0 || is_narrowest || interval.is_resolved(self.interest) {
            self.nodes.extend([middle, end]);
            return Ok(());
        }
        self.extend_to(middle, halvings_left - 1)?;
        self.extend_to(end, halvings_left - 1)
    }

    fn cut_at_folds(&mut self) -> Result<Vec<Stretch>, Failure> {
        let nodes = std::mem::take(&mut self.nodes);
        let mut stretches: Vec<Stretch> = Vec::new();
        for run in nodes.chunk_by(|a, b| a.rises() == b.rises()) {
            // The count is surest away from the folds.
            let modes = run[run.len() / 2].member.modes;
            let mut stretch = Stretch {
                family: *self.family,
                nodes: run.to_vec(),
                modes,
            };
            if let Some(before) = stretches.last_mut()
                && let Some(fold) = self.fold_between(before.ends()[1], run[0])?
            {
                before.nodes.push(fold);
                stretch.nodes.insert(0, fold);
            }
            stretches.push(stretch);
        }
        Ok(stretches)
    }

    /// `None` when no N of interest can lie between these nodes.
    fn fold_between(&mut self, a: Node, b: Node) -> Result<Option<Node>, Failure> {
        let mut least = a.member.n.min(b.member.n) * (1.0 - CLOSE_CALL);
        let mut most = a.member.n.max(b.member.n) * (1.0 + CLOSE_CALL);
        let overshoot =
            (b.compression - a.compression) * a.member.rate.abs().max(b.member.rate.abs());
        if a.rises() {
            most += overshoot;
        } else {
            least -= overshoot;
        }
        if !self.interest.touches(least, most) {
            return Ok(None);
        }
        let tolerance = a.member.tolerance.max(THOROUGH).min(b.member.tolerance);
        let mut fold = self.fold_within([a, b], tolerance)?;
        while let Some(tolerance) = self.interest.tighter_for(&fold) {
            fold = match self.fold_near(fold.compression, [a, b], tolerance)? {
                Some(fold) => fold,
                None => self.fold_within([a, b], tolerance)?,
            };
        }
        fold.member = Member {
            slope: 0.0,
            rate: 0.0,
            modes: a.member.modes.min(b.member.modes),
            ..fold.member
        };
        Ok(Some(fold))
    }

    fn fold_within(&mut self, sides: [Node; 2], tolerance: f64) -> Result<Node, Failure> {
        let [from, to] = sides.map(|node| Known {
            x: node.compression.0,
            value: node.member.slope,
        });
        let slope = |compression| {
            Ok::<_, Failure>(
                self.integrate(self.family, Compression(compression), tolerance)?
                    .slope,
            )
        };
        let compression = Compression(without_slope(slope, from, to, accuracy_of_fold(tolerance))?);
        if compression > Compression::NONE {
            return self.node_at(compression, Some(Edge::Fold), tolerance);
        }
        // Right beside a merger the fold may not be told from it, and there is no core to
        // integrate.
        let merger = self.first_two_phase(sides[1].compression, tolerance)?;
        let mut fold = merger
            .filter(|_| self.family.kind == Kind::TwoPhase)
            .unwrap_or(sides[0]);
        fold.edge = Some(Edge::Fold);
        Ok(fold)
    }

    /// By the secant method, from where a looser tolerance has put it. `None` if that goes astray.
    fn fold_near(
        &mut self,
        mut compression: Compression,
        [a, b]: [Node; 2],
        tolerance: f64,
    ) -> Result<Option<Node>, Failure> {
        /// It usually takes three.
        const MAX_INTEGRATIONS: usize = 5;
        let mut bend = (b.member.slope - a.member.slope) / (b.compression - a.compression);
        let mut before: Option<Node> = None;
        for _ in 0..MAX_INTEGRATIONS {
            if !(a.compression < compression && compression < b.compression) {
                break;
            }
            let node = self.node_at(compression, Some(Edge::Fold), tolerance)?;
            if let Some(before) = before {
                bend =
                    (node.member.slope - before.member.slope) / (compression - before.compression);
            }
            let step = -node.member.slope / bend;
            if step.abs() <= accuracy_of_fold(tolerance) * compression.0 {
                return Ok(Some(node));
            }
            before = Some(node);
            compression = compression + step;
        }
        Ok(None)
    }
}

/// Relatively. N is flat at a fold, so an error in its place enters squared.
fn accuracy_of_fold(tolerance: f64) -> f64 {
    (100.0 * tolerance).min(1e-5)
}

/// Up to the next number of [`WIDEST`] intervals that has four binary digits. That adds 4 % on
/// average, and gives nearby values of N the same nodes.
fn rounded_up(exact: Compression) -> Compression {
    let intervals = exact.0 / WIDEST;
    let unit = (intervals.log2().floor() - 3.0).exp2();
    match intervals > 0.0 {
        true => Compression((intervals / unit).ceil() * unit * WIDEST),
        false => exact,
    }
}
