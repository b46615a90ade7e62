//! Follows a family's curve N(centre), finds its folds, and cuts it into stretches on which N is monotonic.
//!
//! An interval is halved until three integrations, with their exact slopes and their counts of unstable modes, show it to
//! hold no fold or exactly one. A survey for one N stops earlier wherever the curve is clearly elsewhere.

use super::family::{DENSEST_CENTRE, Family};
use super::integration::Member;
use crate::error::Failure;
use crate::numerics::linspace;
use crate::numerics::roots::{Known, without_slope};
use crate::sphere::equilibrium::Kind;

/// Enough wherever the N that is sought is not a close call.
pub const QUICK: f64 = 1e-6;
pub const THOROUGH: f64 = 1e-13;
/// Within this relative distance of a fold or an end, a quick survey cannot be trusted to count the roots.
pub const CLOSE_CALL: f64 = 1e-3;
/// The widest interval of centres to judge from three integrations. The spiral's folds are 4.7 apart.
const WIDEST: f64 = 1.6;
const WIDEST_WHERE_SOFT: f64 = 0.4;
/// The error of a shot's N, over its tolerance.
const NOISE: f64 = 60.0;
const MAX_HALVINGS: usize = 60;
const MAX_NODES: usize = 5_000;

/// A point where a stretch must end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edge {
    Fold,
    /// The gas's centre or the liquid's wall is on a spinodal.
    Spinodal,
    /// The interface is at the centre or the wall, so the member is also one of a single-phase family.
    Merger,
}

#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub centre: f64,
    pub member: Member,
    pub edge: Option<Edge>,
}

impl Node {
    fn rises(&self) -> bool {
        self.member.slope > 0.0
    }
}

/// A part of a curve without a fold inside, by rising centre.
#[derive(Clone, Debug)]
pub struct Stretch {
    pub family: Family,
    pub nodes: Vec<Node>,
    pub modes: usize,
}

impl Stretch {
    pub fn ends(&self) -> [Node; 2] {
        [self.nodes[0], self.nodes[self.nodes.len() - 1]]
    }

    /// The least and the greatest N.
    pub fn range(&self) -> [f64; 2] {
        let [a, b] = self.ends().map(|end| end.member.n);
        [a.min(b), a.max(b)]
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Interest {
    /// The members with this N.
    At(f64),
    /// Every fold of the curve, as far as it can have this N or less.
    UpTo(f64),
}

impl Interest {
    fn touches(self, least: f64, most: f64) -> bool {
        match self {
            Self::At(n) => least <= n && n <= most,
            Self::UpTo(_) => true,
        }
    }
}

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
        let intervals = ((last.centre - first.centre) / WIDEST).ceil() as usize;
        for centre in linspace(first.centre, last.centre, intervals + 1).skip(1) {
            let node = if centre == last.centre {
                last
            } else {
                self.node(centre)?
            };
            self.extend_to(node, MAX_HALVINGS)?;
        }
        self.cut_at_folds()
    }

    fn node(&mut self, centre: f64) -> Result<Node, Failure> {
        let member = self.family.member(centre, self.tolerance)?;
        self.integrations += 1;
        self.evaluations += member.evaluations;
        Ok(Node {
            centre,
            member,
            edge: None,
        })
    }

    fn edge(&mut self, centre: f64, edge: Edge) -> Result<Node, Failure> {
        Ok(Node {
            edge: Some(edge),
            ..self.node(centre)?
        })
    }

    /// The first and last members that matter, or `None` if the family starts beyond them.
    fn ends(&mut self) -> Result<Option<[Node; 2]>, Failure> {
        /// A turn of the spiral past the cut shows whether anything was cut off.
        const ONE_TURN: f64 = 10.0;
        let family = self.family;
        let (n, past_cut) = match self.interest {
            Interest::At(n) => (n, ONE_TURN),
            Interest::UpTo(n) => (n, 0.0),
        };
        let branch_end = family.core.highest - family.base;
        let top = if family.fluid().beta > 0.0 {
            family.centre_beyond(n)
        } else {
            Some(DENSEST_CENTRE.ln() + past_cut)
        };
        let Some(top) = top.filter(|&top| top < branch_end) else {
            return Ok(Some([
                self.weightless(10.0 / 3.0),
                self.edge(branch_end, Edge::Spinodal)?,
            ]));
        };
        Ok(match family.kind {
            Kind::Gas => Some([self.weightless(10.0 / 3.0), self.node(top)?]),
            Kind::Liquid => {
                let last = match self.centre_filling_sphere(0.0, top)? {
                    // A hair further, so that every shot meets the spinodal just before the wall, not after.
                    Some(centre) => self.edge(centre * (1.0 + 3.0 * THOROUGH), Edge::Spinodal)?,
                    None => self.node(top)?,
                };
                Some([self.weightless(10.0 / 3.0), last])
            }
            Kind::TwoPhase => match self.first_two_phase(top)? {
                Some(first) => Some([first, self.node(top)?]),
                None => None,
            },
        })
    }

    /// The member with N = 0, where dN/dφ(0) is known in closed form.
    fn weightless(&self, slope: f64) -> Node {
        let rate = slope * self.family.core.rates(self.family.base).phi_rate;
        Node {
            centre: 0.0,
            member: Member {
                n: 0.0,
                slope,
                rate,
                modes: 0,
                evaluations: 0,
            },
            edge: None,
        }
    }

    fn first_two_phase(&mut self, top: f64) -> Result<Option<Node>, Failure> {
        let family = self.family;
        if family.base_above_mean < 0.0 {
            let centre = self.centre_filling_sphere(-family.base_above_mean, top)?;
            return centre
                .map(|centre| self.edge(centre, Edge::Merger))
                .transpose();
        }
        let Some((gas, saturated)) = family
            .without_core()
            .and_then(|gas| Some((gas, gas.core.saturated?)))
        else {
            return Ok(None);
        };
        let liquid = family.core.rates(0.0);
        let vapour = gas.core.rates(saturated);
        if saturated <= gas.base {
            let volume = ((1.0 - vapour.xi) / (liquid.xi - vapour.xi)).max(f64::EPSILON);
            return Ok(Some(
                self.weightless(2.0 / (liquid.xi * volume.cbrt().powi(2))),
            ));
        }
        // A vanishing core changes φ around it by this multiple of its own change in φ(0).
        let influence = 3.0 * vapour.xi / liquid.xi - 2.0;
        let mut member = gas.member(saturated - gas.base, self.tolerance)?;
        member.slope *= influence;
        member.rate = member.slope * liquid.phi_rate;
        member.modes += usize::from(influence < 0.0);
        Ok(Some(Node {
            centre: 0.0,
            member,
            edge: Some(Edge::Merger),
        }))
    }

    /// The centre, above `uniform` where ξ(0) = 1, at which the liquid ends just at the wall.
    fn centre_filling_sphere(&mut self, uniform: f64, top: f64) -> Result<Option<f64>, Failure> {
        let excess = |centre| self.family.core_excess(centre, self.tolerance);
        if top <= uniform {
            return Ok(None);
        }
        let above = Known {
            x: top,
            value: excess(top)?,
        };
        if above.value <= 0.0 {
            return Ok(None);
        }
        without_slope(
            excess,
            Known {
                x: uniform,
                value: excess(uniform)?,
            },
            above,
            0.01 * self.tolerance,
        )
        .map(Some)
    }

    fn extend_to(&mut self, end: Node, halvings: usize) -> Result<(), Failure> {
        if self.nodes.len() > MAX_NODES {
            return Err(Failure::no_convergence(format!(
                "the curve of equilibria needs more than {MAX_NODES} points"
            )));
        }
        let start = self.nodes[self.nodes.len() - 1];
        let middle = self.node(0.5 * (start.centre + end.centre))?;
        let exhausted = halvings == 0 || end.centre - start.centre < 1e-13 * end.centre;
        if exhausted || self.is_settled(&[start, middle, end]) {
            self.nodes.extend([middle, end]);
            return Ok(());
        }
        self.extend_to(middle, halvings - 1)?;
        self.extend_to(end, halvings - 1)
    }

    fn is_settled(&self, nodes: &[Node; 3]) -> bool {
        let [a, m, b] = nodes.map(|node| node.member);
        let width = nodes[2].centre - nodes[0].centre;
        // How badly the cubic through the ends predicts the middle.
        let misfit = (m.n - 0.5 * (a.n + b.n) - width * (a.rate - b.rate) / 8.0).abs()
            + (width * (m.rate + 0.25 * (a.rate + b.rate)) - 1.5 * (b.n - a.n)).abs() / 4.0;
        let activity = width * a.rate.abs().max(m.rate.abs()).max(b.rate.abs());
        // N is about 3 times the fall in φ, which has the rounding of dφ/du over however many levels the sphere spans.
        let levels = (nodes[2].centre + self.family.base_above_mean.abs()).min(1.0);
        let noise = NOISE * (self.tolerance * m.n + 4.0 * f64::EPSILON * levels);
        if activity <= noise && (b.n - a.n).abs() <= CLOSE_CALL * m.n + noise {
            return true;
        }
        let folds = nodes
            .windows(2)
            .filter(|pair| pair[0].rises() != pair[1].rises())
            .count();
        if misfit > 0.05 * activity + noise
            || a.modes.abs_diff(m.modes) + m.modes.abs_diff(b.modes) != folds
        {
            return false;
        }
        let reach = 2.0 * misfit + 0.1 * activity + CLOSE_CALL * m.n;
        match folds {
            0 if !self
                .interest
                .touches(a.n.min(b.n) - reach, a.n.max(b.n) + reach) =>
            {
                true
            }
            0 => self.is_straight(
                nodes,
                0.2 * a.slope.abs().min(m.slope.abs()).min(b.slope.abs()),
                noise,
            ),
            1 => self.is_straight(nodes, 0.15 * (b.slope - a.slope).abs(), noise),
            _ => false,
        }
    }

    /// Whether dN/dφ(0) keeps within `allowed` of a straight line: at the middle, and on average over each half.
    fn is_straight(&self, nodes: &[Node; 3], allowed: f64, noise: f64) -> bool {
        let [a, m, b] = nodes.map(|node| node.member);
        let centres = nodes.map(|node| self.family.core.point(self.family.base + node.centre));
        let half_agrees = |i: usize| {
            let from = nodes[i].member;
            let to = nodes[i + 1].member;
            let rise = centres[i + 1].phi - centres[i].phi;
            let slope = 0.5 * (from.slope + to.slope);
            let rounding = 32.0 * f64::EPSILON * (1.0 + centres[i].phi.abs()) * slope.abs();
            (to.n - from.n - rise * slope).abs() <= 0.5 * allowed * rise.abs() + noise + rounding
        };
        // Where dφ/du changes fast, as near the critical point, a mean over φ says little about the softer end.
        let stiffness = centres.map(|centre| centre.rates.phi_rate);
        let even = stiffness
            .iter()
            .all(|a| stiffness.iter().all(|b| *a <= 5.0 * b));
        (even || nodes[2].centre - nodes[0].centre <= WIDEST_WHERE_SOFT)
            && (m.slope - 0.5 * (a.slope + b.slope)).abs() <= allowed
            && half_agrees(0)
            && half_agrees(1)
    }

    fn cut_at_folds(&mut self) -> Result<Vec<Stretch>, Failure> {
        let nodes = std::mem::take(&mut self.nodes);
        let mut stretches: Vec<Stretch> = Vec::new();
        for run in nodes.chunk_by(|a, b| a.rises() == b.rises()) {
            let mut stretch = Stretch {
                family: *self.family,
                nodes: run.to_vec(),
                modes: run[run.len() / 2].member.modes,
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
        let least = a.member.n.min(b.member.n);
        let most = a.member.n.max(b.member.n);
        let overshoot = (b.centre - a.centre) * a.member.rate.abs().max(b.member.rate.abs());
        let (below, above) = if a.rises() {
            (0.0, overshoot)
        } else {
            (overshoot, 0.0)
        };
        if !self.interest.touches(
            least * (1.0 - CLOSE_CALL) - below,
            most * (1.0 + CLOSE_CALL) + above,
        ) {
            return Ok(None);
        }
        let [from, to] = [a, b].map(|node| Known {
            x: node.centre,
            value: node.member.slope,
        });
        let accuracy = (100.0 * self.tolerance).min(1e-5);
        let centre = without_slope(
            |centre| self.node(centre).map(|node| node.member.slope),
            from,
            to,
            accuracy,
        )?;
        // Right beside a merger the fold may not be told from it, and there is no core to shoot through.
        let mut fold = if centre == 0.0 {
            Node {
                edge: Some(Edge::Fold),
                ..a
            }
        } else {
            self.edge(centre, Edge::Fold)?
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

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::fluid::{Fluid, Model};
    use crate::search::root_bracket::RootBrackets;
    use crate::sphere::case::Case;
    use crate::testing::for_all;

    /// Mostly where folds are born in pairs: around the critical temperature, and at small β.
    fn fluids() -> impl Strategy<Value = Fluid> {
        let coldness = prop_oneof![
            0.0..1.0,
            0.8..1.3,
            (-12.0..-1.0f64).prop_map(|power| 1.0 + 10f64.powf(power)),
            1.0..20.0
        ];
        let beta = prop_oneof![
            (-9.0..-0.01f64).prop_map(|power| 10f64.powf(power)),
            (-3.0..-0.5f64).prop_map(|power| 10f64.powf(power))
        ];
        (
            prop_oneof![Just(Model::VanDerWaals), Just(Model::CarnahanStarling)],
            beta,
            coldness,
        )
            .prop_map(|(model, beta, coldness)| {
                let critical = Fluid {
                    model,
                    alpha: 0.0,
                    beta,
                }
                .at_critical_temperature()
                .unwrap();
                Fluid {
                    alpha: critical.alpha * coldness,
                    ..critical
                }
            })
    }

    /// Even steps 40 times shorter than the survey's, between the same ends.
    fn scan(family: &Family) -> Vec<Member> {
        let Some([first, last]) = Survey::new(family, Interest::UpTo(5.0), THOROUGH)
            .ends()
            .unwrap()
        else {
            return Vec::new();
        };
        let inner = linspace(
            first.centre,
            last.centre,
            20 + (50.0 * (last.centre - first.centre)) as usize,
        )
        .skip(1);
        [first.member]
            .into_iter()
            .chain(inner.map(|centre| family.member(centre, 1e-10).unwrap()))
            .collect()
    }

    #[test]
    fn nothing_that_a_dense_scan_finds_is_missed() {
        for_all(200, fluids(), |fluid| {
            let phases = fluid.phases();
            let mut scans = Vec::new();
            for family in Family::all(fluid, &phases) {
                let scan = scan(&family);
                let folds = scan
                    .windows(2)
                    .filter(|pair| (pair[0].slope > 0.0) != (pair[1].slope > 0.0))
                    .count();
                let stretches = Survey::new(&family, Interest::UpTo(5.0), THOROUGH).stretches()?;
                prop_assert!(
                    scan.is_empty() || stretches.len() > folds,
                    "{} stretches, {folds} folds",
                    stretches.len()
                );
                scans.push(scan);
            }
            // Each N lies just inside a fold, where two roots are closest, or else anywhere.
            let steps = || scans.iter().flat_map(|scan| scan.windows(2));
            let telling = steps()
                .enumerate()
                .filter(|(index, step)| index % 40 == 7 || step[0].modes != step[1].modes);
            for n in telling
                .map(|(_, step)| 0.5 * (step[0].n + step[1].n))
                .filter(|&n| n < 5.0)
            {
                let crossings = steps()
                    .filter(|step| {
                        (step[0].n < n * (1.0 - 1e-8) && step[1].n > n * (1.0 + 1e-8))
                            || (step[1].n < n * (1.0 - 1e-8) && step[0].n > n * (1.0 + 1e-8))
                    })
                    .count();
                let found = RootBrackets::find(&Case { fluid, n }, &phases)?.roots.len();
                prop_assert!(
                    found >= crossings,
                    "N = {n}: {found} found, {crossings} crossings"
                );
            }
            Ok(())
        });
    }
}
