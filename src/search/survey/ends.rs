//! Where a family's curve starts, and how far it must be followed.

use super::{Interest, Survey, THOROUGH, WIDEST};
use crate::error::Failure;
use crate::fluid::AboveMean;
use crate::fluid::formula::Formula;
use crate::numerics::roots::{Known, find_root};
use crate::search::family::Compression;
use crate::search::member::Member;
use crate::search::stretch::{Edge, Node};
use crate::sphere::equilibrium::Kind;

/// A turn of the perfect gas's spiral past the cut shows whether anything was cut off.
const ONE_TURN: f64 = 10.0;
/// dN/dφ(0) of a single phase at N = 0. The uniform sphere has φ = φ(0) − Nη²/2, and keeping the
/// mass leaves the mean of φ, which is φ(0) − 3N/10, as it was.
const UNIFORM_SLOPE: f64 = 10.0 / 3.0;
/// The same where φ stays as it is at a free wall.
const UNIFORM_SLOPE_FREE: f64 = 2.0;

/// Matching φ and γ at the edge of a tiny uniform core, the gas around it is that of a centre whose φ
/// differs from φ* by this multiple of the core's own φ(0) − φ*. It takes the saturated densities, and
/// the background's at the centre.
pub fn influence_of_core(vapour: f64, liquid: f64, background: f64) -> f64 {
    match background.is_finite() {
        true => 3.0 * (vapour + background) / (liquid + background) - 2.0,
        false => 1.0,
    }
}

impl Survey<'_> {
    /// The first and last members that matter, of each unbroken part of the curve. Only a background can
    /// break it.
    pub(in crate::search) fn ends(&mut self) -> Result<Vec<[Node; 2]>, Failure> {
        let family = self.family;
        let (Interest::At(n) | Interest::UpTo(n)) = self.interest;
        let branch_end = family.compression(family.core.highest);
        let beyond = family.compression_beyond(n).map(|exact| {
            Some(rounded_up(exact))
                .filter(|&round| round < branch_end)
                .unwrap_or(exact)
        });
        let furthest = match (self.interest, beyond, family.cut()) {
            (_, Some(beyond), _) => Some(beyond),
            (Interest::At(_), None, cut) => cut.map(|cut| cut + ONE_TURN),
            (Interest::UpTo(_), None, cut) => cut,
        };
        let slope_alone = match family.free_wall {
            Some(_) => UNIFORM_SLOPE_FREE * family.scale_of_n(),
            None => UNIFORM_SLOPE,
        };
        let uniform = self.weightless(slope_alone / (1.0 + family.central_background()));
        let thin_wall =
            (family.free_wall.map(|wall| wall.state)).filter(|_| family.has_thin_wall());
        let Some(furthest) = furthest.filter(|&furthest| furthest < branch_end) else {
            // Only a gas's spinodal may come that soon. Any other end would hide what lies beyond.
            let has_spinodal =
                family.core.saturated.is_some() || self.memory.phases.gas_spinodal.is_some();
            if !(family.kind == Kind::Gas && has_spinodal) {
                let formula = family.fluid().substance.formula();
                return Err(Failure::no_convergence(
                    match formula.is_none_or(Formula::has_close_packing) {
                        true => {
                            "the centre may be so dense that the formula loses its digits; where it \
                     vanishes or diverges at y = 1, write 1 - y as a factor"
                        }
                        false => {
                            "the pressure grows so slowly with the density that the centre may be too \
                     dense to compute; a smaller N may be solved"
                        }
                    },
                ));
            }
            let first = match thin_wall {
                Some(state) => self.first_dense_enough(state, branch_end)?,
                None => Some(uniform),
            };
            let Some(first) = first else {
                return Ok(Vec::new());
            };
            return Ok(vec![[
                first,
                self.sure_node(branch_end, Some(Edge::Spinodal))?,
            ]]);
        };
        // The curve starts and stops at these in turn.
        let mut edges = match (family.kind, thin_wall) {
            (_, Some(state)) => Vec::from_iter(self.first_dense_enough(state, furthest)?),
            (Kind::Gas, _) => vec![uniform],
            (Kind::Liquid, _) if family.free_wall.is_some() => vec![uniform],
            (Kind::Liquid, _) => [vec![uniform], self.filled_by_liquid(furthest)?].concat(),
            // A mean density above the saturated liquid's: with the interface at the wall.
            (Kind::TwoPhase, _) if family.base_above_mean.0 < 0.0 => {
                self.filled_by_liquid(furthest)?
            }
            (Kind::TwoPhase, _) => Vec::from_iter(self.until_sure(Self::first_two_phase)?),
        };
        if edges.len() % 2 == 1 {
            edges.push(match Some(furthest) == family.cut() {
                // A whole curve that ends on the cut is reported up to there.
                true => self.node_at(furthest, None, THOROUGH)?,
                false => self.sure_node(furthest, None)?,
            });
        }
        Ok(edges.as_chunks().0.to_vec())
    }

    /// Inside a free wall that is far thinner than the mean density, the first member that has that
    /// mean density. Those with a thinner centre are larger than any accepted case. There is taken to be
    /// one: a heavier core holds its atmosphere more tightly.
    fn first_dense_enough(
        &mut self,
        wall: AboveMean,
        furthest: Compression,
    ) -> Result<Option<Node>, Failure> {
        let family = self.family;
        // The fall grows exponentially with the compression of a liquid.
        let overshoot = |compression| {
            let at_mean = family.state_at_rigid_wall(Compression(compression), THOROUGH)?;
            Ok::<_, Failure>((wall - at_mean).asinh())
        };
        let above = Known {
            x: furthest.0,
            value: overshoot(furthest.0)?,
        };
        if above.value <= 0.0 {
            return Ok(None);
        }
        // Only its sign counts: without a core, the density at a rigid wall is near the mean.
        let below = Known {
            x: 0.0,
            value: wall.0.asinh(),
        };
        let first = Compression(find_root(overshoot, below, above, THOROUGH)?);
        self.node_at(first, None, THOROUGH).map(Some)
    }

    /// The member with N = 0, where dN/dφ(0) is known in closed form.
    fn weightless(&self, slope: f64) -> Node {
        // In a cusp it is zero, but N rises all the same.
        let slope = slope.max(f64::MIN_POSITIVE);
        let rate = slope * self.family.core.rates(self.family.base).phi_rate;
        let member = Member {
            n: 0.0,
            slope,
            rate,
            modes: 0,
            tolerance: 0.0,
            magnification: 1.0,
            shortfall: f64::INFINITY,
            evaluations: 0,
        };
        Node {
            compression: Compression::NONE,
            member,
            edge: None,
        }
    }

    /// Below the saturated liquid's mean density, the two-phase curve starts in one of two ways.
    pub(super) fn first_two_phase(&mut self, tolerance: f64) -> Result<Option<Node>, Failure> {
        let family = self.family;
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
            return Ok(Some(self.weightless(
                2.0 / ((liquid.xi + family.central_background()) * core_volume.cbrt().powi(2)),
            )));
        }
        // Below the saturated gas's: at N_G, with a core of no size.
        let influence = influence_of_core(vapour.xi, liquid.xi, family.central_background());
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

    /// Calls `find` with ever tighter tolerances, until what it finds is sure.
    pub(super) fn until_sure(
        &mut self,
        mut find: impl FnMut(&mut Self, f64) -> Result<Option<Node>, Failure>,
    ) -> Result<Option<Node>, Failure> {
        let mut found = find(self, self.loosest)?;
        while let Some(tolerance) = found.and_then(|node| self.interest.tighter_for(&node)) {
            found = find(self, tolerance)?;
        }
        Ok(found)
    }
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
