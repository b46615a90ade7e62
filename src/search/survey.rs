//! Follows a family's curve of N against compression from end to end, and cuts it at its folds.
//!
//! Each interval is halved until it is [resolved](super::resolution).

use super::family::{Compression, Family};
use super::integration::Member;
pub use super::resolution::Interest;
use super::resolution::{CLOSE_CALL, Interval};
use super::stretch::{Edge, Node, Stretch};
use crate::error::Failure;
use crate::numerics::linspace;
use crate::numerics::roots::{Known, without_slope};
use crate::sphere::equilibrium::Kind;

/// The tolerance of each integration: enough wherever the N that is sought is no close call.
pub const QUICK: f64 = 1e-6;
/// About the tightest that rounding allows.
pub const THOROUGH: f64 = 1e-13;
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

pub struct Survey<'a> {
    family: &'a Family,
    interest: Interest,
    tolerance: f64,
    nodes: Vec<Node>,
    pub integrations: usize,
    pub evaluations: usize,
}

impl<'a> Survey<'a> {
    pub fn new(family: &'a Family, interest: Interest, tolerance: f64) -> Self {
        Self {
            family,
            interest,
            tolerance,
            nodes: Vec::with_capacity(32),
            integrations: 0,
            evaluations: 0,
        }
    }

    pub fn stretches(&mut self) -> Result<Vec<Stretch>, Failure> {
        let Some([first, last]) = self.ends()? else {
            return Ok(Vec::new());
        };
        self.nodes.push(first);
        let intervals = ((last.compression - first.compression) / WIDEST).ceil() as usize;
        let edges =
            linspace(first.compression.0, last.compression.0, intervals + 1).map(Compression);
        for compression in edges.skip(1) {
            let node = if compression == last.compression {
                last
            } else {
                self.node(compression)?
            };
            self.extend_to(node, MAX_HALVINGS)?;
        }
        self.cut_at_folds()
    }

    fn node(&mut self, compression: Compression) -> Result<Node, Failure> {
        let member = self.family.member(compression, self.tolerance)?;
        self.integrations += 1;
        self.evaluations += member.evaluations;
        Ok(Node {
            compression,
            member,
            edge: None,
        })
    }

    fn edge(&mut self, compression: Compression, edge: Edge) -> Result<Node, Failure> {
        Ok(Node {
            edge: Some(edge),
            ..self.node(compression)?
        })
    }

    /// The first and last members that matter, or `None` if the family starts beyond them.
    pub(super) fn ends(&mut self) -> Result<Option<[Node; 2]>, Failure> {
        let family = self.family;
        let (Interest::At(n) | Interest::UpTo(n)) = self.interest;
        let furthest = match (self.interest, family.compression_beyond(n), family.cut()) {
            (Interest::UpTo(_), Some(beyond), Some(cut)) if cut < beyond => Some(cut),
            (_, Some(beyond), _) => Some(beyond),
            (Interest::At(_), None, cut) => cut.map(|cut| cut + ONE_TURN),
            (Interest::UpTo(_), None, cut) => cut,
        };
        let uniform = self.weightless(UNIFORM_SLOPE);
        let branch_end = family.compression(family.core.highest);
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
            return Ok(Some([uniform, self.edge(branch_end, Edge::Spinodal)?]));
        };
        Ok(match family.kind {
            Kind::Gas => Some([uniform, self.node(furthest)?]),
            Kind::Liquid => {
                let last = match self.liquid_filling_sphere(Compression::NONE, furthest)? {
                    // A hair further, so that every integration meets the spinodal just before the
                    // wall, not after.
                    Some(found) => self.edge(
                        Compression(found.0 * (1.0 + 3.0 * THOROUGH)),
                        Edge::Spinodal,
                    )?,
                    None => self.node(furthest)?,
                };
                Some([uniform, last])
            }
            Kind::TwoPhase => match self.first_two_phase(furthest)? {
                Some(first) => Some([first, self.node(furthest)?]),
                None => None,
            },
        })
    }

    /// The member with N = 0, where dN/dφ(0) is known in closed form.
    fn weightless(&self, slope: f64) -> Node {
        let rate = slope * self.family.core.rates(self.family.base).phi_rate;
        let member = Member {
            n: 0.0,
            slope,
            rate,
            modes: 0,
            evaluations: 0,
        };
        Node {
            compression: Compression::NONE,
            member,
            edge: None,
        }
    }

    /// The two-phase curve starts in one of three ways, by where the mean density lies.
    fn first_two_phase(&mut self, furthest: Compression) -> Result<Option<Node>, Failure> {
        let family = self.family;
        // Above the saturated liquid's: with the interface at the wall.
        if family.base_above_mean.0 < 0.0 {
            let filling =
                self.liquid_filling_sphere(Compression(-family.base_above_mean.0), furthest)?;
            return filling
                .map(|compression| self.edge(compression, Edge::Merger))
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
        let mut member = gas.member(gas.compression(saturated), self.tolerance)?;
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
    ) -> Result<Option<Compression>, Failure> {
        let excess = |compression| {
            self.family
                .core_excess(Compression(compression), self.tolerance)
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
        let accuracy = 0.01 * self.tolerance;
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
        let middle = self.node(start.compression.midway_to(end.compression))?;
        let interval = Interval {
            family: self.family,
            nodes: [start, middle, end],
            tolerance: self.tolerance,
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
        let [from, to] = [a, b].map(|node| Known {
            x: node.compression.0,
            value: node.member.slope,
        });
        // N is flat at a fold, so an error in its place enters squared.
        let accuracy = (100.0 * self.tolerance).min(1e-5);
        let slope = |compression| {
            self.node(Compression(compression))
                .map(|node| node.member.slope)
        };
        let compression = Compression(without_slope(slope, from, to, accuracy)?);
        // Right beside a merger the fold may not be told from it, and there is no core to
        // integrate.
        let mut fold = if compression == Compression::NONE {
            Node {
                edge: Some(Edge::Fold),
                ..a
            }
        } else {
            self.edge(compression, Edge::Fold)?
        };
        fold.member = Member {
            slope: 0.0,
            rate: 0.0,
            modes: a.member.modes.min(b.member.modes),
            ..fold.member
        };
        Ok(Some(fold))
    }
}
