//! All of a fluid's curves at once, with their landmarks solved for: N_G, N_M, the folds and the
//! transitions.

mod ranking;

use super::landmark::Landmark;
use crate::error::Failure;
use crate::fluid::{Phases, State};
use crate::schemes::p_shooting::compression_of;
use crate::search::family::{Compression, DENSEST_CENTRE, Family};
use crate::search::free_wall::Settled;
use crate::search::memory::Memories;
use crate::search::root_bracket::RootBracket;
use crate::search::stretch::{Edge, Node, Stretch};
use crate::search::survey::{Interest, Survey, THOROUGH};
use crate::sphere::equilibrium::{Equilibrium, Kind};
use crate::sphere::medium::Medium;
use crate::sphere::ranking::{Crossing, Rivals};
use crate::sphere::weightless;

/// A range of N narrower than this, relatively, is too near to rounding to count.
pub const NARROWEST: f64 = 1e-9;

/// A stretch that lies wholly on one side of saturation.
#[derive(Clone, Debug)]
pub struct Segment {
    pub stretch: Stretch,
    pub past_saturation: bool,
}

#[derive(Clone, Debug)]
pub struct BifurcationDiagram {
    pub medium: Medium,
    pub phases: Phases,
    pub segments: Vec<Segment>,
    /// Where the gas's centre is saturated.
    pub n_g: Option<f64>,
    /// Where the gas's centre is on its spinodal.
    pub n_m: Option<f64>,
    pub transitions: Vec<Crossing>,
    /// False if the cut at the densest centre loses an equilibrium.
    pub complete: bool,
}

impl BifurcationDiagram {
    /// It holds every equilibrium with at most this N.
    pub fn new(medium: Medium, most_n: f64) -> Result<Self, Failure> {
        let memories = &mut Memories::default();
        let families = memories.of(medium).families();
        Self::of_families(medium, &families, most_n, memories)
    }

    /// With a [free wall](crate::search::free_wall), N stands for a family's mass.
    pub fn of_families(
        medium: Medium,
        families: &[Family],
        most_n: f64,
        memories: &mut Memories,
    ) -> Result<Self, Failure> {
        let mut stretches = Vec::new();
        for family in families {
            let memory = memories.of(family.medium());
            stretches.extend(Survey::new(family, Interest::UpTo(most_n), memory).stretches()?);
        }
        let segments = split_at_saturation(&stretches, memories)?;
        let is_gas = |own: &&Family| own.kind == Kind::Gas && !own.has_thin_wall();
        let gas = families.iter().find(is_gas);
        let of_gas = memories.of(gas.map_or(medium, Family::medium)).phases;
        let mut gas_n = |centre: Option<State>| {
            let Some((gas, centre)) = gas.zip(centre) else {
                return Ok(None);
            };
            let compression = gas.compression_at(centre.log_density);
            let member = (compression > Compression::NONE)
                .then(|| memories.of(gas.medium()).member(gas, compression, THOROUGH));
            member
                .transpose()
                .map(|member| member.map(|member| member.n))
        };
        let reachable = of_gas
            .gas_spinodal
            .filter(|state| state.xi <= DENSEST_CENTRE);
        let mut diagram = Self {
            medium,
            segments,
            n_g: gas_n(of_gas.saturation.map(|pair| pair.gas))?,
            n_m: gas_n(reachable)?,
            transitions: Vec::new(),
            complete: medium.fluid.resists_collapse()
                || (reachable.is_some() && of_gas.saturation.is_none()),
            phases: memories.of(medium).phases,
        };
        diagram.transitions = diagram.transitions(most_n)?;
        Ok(diagram)
    }

    /// The folds in their order along the curves, each with the segment that it ends.
    pub fn folds(&self) -> impl Iterator<Item = (&Segment, Node)> {
        let last_nodes = self
            .segments
            .iter()
            .map(|segment| (segment, segment.stretch.ends()[1]));
        last_nodes.filter(|(_, node)| node.edge == Some(Edge::Fold))
    }

    /// What an end of a segment is, unless the curve was only cut there.
    pub fn landmark_at(&self, segment: &Segment, end: &Node) -> Option<Landmark> {
        match (end.edge, segment.stretch.family.kind) {
            (Some(Edge::Fold), _) => Some(Landmark::Fold),
            (Some(Edge::Spinodal), Kind::Gas) => Some(Landmark::Spinodal),
            _ if Some(end.member.n) == self.n_g => Some(Landmark::Saturation),
            (Some(_), _) => Some(Landmark::Wall),
            _ => None,
        }
    }

    /// The member of a stretch with this compression.
    pub fn member(
        &self,
        stretch: &Stretch,
        compression: Compression,
        tolerance: f64,
    ) -> Result<Equilibrium, Failure> {
        let family = &stretch.family;
        if compression == Compression::NONE && stretch.nodes[0].member.n == 0.0 {
            let phases = family.fluid().phases();
            let of_kind = |kind| weightless::of_kind(&family.medium().case(0.0), &phases, kind);
            // With the mean density exactly saturated, one of the two phases is absent.
            let member = [family.kind, Kind::Gas, Kind::Liquid]
                .into_iter()
                .find_map(of_kind);
            let mut member =
                member.ok_or_else(|| Failure::no_convergence("a curve has no member at N = 0"))?;
            member.factors.volume = family.volume();
            if let Some(background) = &family.background {
                member.sink_to(background.potential_of_centre());
            }
            return Ok(member);
        }
        if family.free_wall.is_none() {
            return Ok(family.equilibrium(compression, stretch.modes, tolerance)?.1);
        }
        let settled = Settled::at(family, compression, tolerance)?;
        let given = family.medium().changed(1.0, family.volume().recip());
        let (rigid, centre) = settled.in_rigid_wall(family, given)?;
        let (_, mut member) = rigid.equilibrium(centre, settled.wall.rigid_modes, tolerance)?;
        member.factors.volume = settled.volume;
        Ok(member)
    }

    /// The compression of a stretch's member with this N, which is within its range. Inside a rigid
    /// wall, `refine` finds it within its bracket.
    fn compression_by(
        stretch: &Stretch,
        n: f64,
        refine: impl Fn(RootBracket) -> Result<Compression, Failure>,
    ) -> Result<Compression, Failure> {
        if let Some(end) = stretch.ends().iter().find(|end| end.member.n == n) {
            return Ok(end.compression);
        }
        let root = stretch
            .root(n)
            .ok_or_else(|| Failure::no_convergence("a curve was left before its end"))?;
        if root.edge.is_some() {
            return Ok(root.guess);
        }
        match root.family.free_wall {
            Some(_) => Ok(Settled::in_bracket(&root, THOROUGH)?.compression),
            None => refine(root),
        }
    }

    pub fn compression_at(stretch: &Stretch, n: f64) -> Result<Compression, Failure> {
        Self::compression_by(stretch, n, |root| compression_of(root, THOROUGH))
    }

    pub fn member_at(&self, segment: usize, n: f64) -> Result<Equilibrium, Failure> {
        let stretch = &self.segments[segment].stretch;
        self.member(stretch, Self::compression_at(stretch, n)?, THOROUGH)
    }
}

fn split_at_saturation(
    stretches: &[Stretch],
    memories: &mut Memories,
) -> Result<Vec<Segment>, Failure> {
    // Where a liquid's wall is saturated, the two-phase curve begins or ends.
    let two_phase = (stretches.iter()).filter(|stretch| stretch.family.kind == Kind::TwoPhase);
    let ends = two_phase.flat_map(|stretch| {
        stretch
            .ends()
            .map(|end| (end.edge, stretch.family.centre(end.compression)))
    });
    let mergers = (ends.enumerate()).filter_map(|(index, (edge, centre))| {
        (index == 0 || edge == Some(Edge::Merger)).then_some(centre)
    });
    let mergers = Vec::from_iter(mergers);
    let mut segments = Vec::new();
    for mut stretch in stretches.iter().cloned() {
        let family = stretch.family;
        // At each of these centres it goes past saturation, or comes back.
        let centres = match family.kind {
            Kind::Gas => Vec::from_iter(family.core.saturated),
            Kind::Liquid if family.free_wall.is_some() => {
                Vec::from_iter(family.is_stretched_at_free_wall().then_some(family.base))
            }
            // Thinner on average than the saturated liquid, it is stretched at every N.
            Kind::Liquid if family.base.0 < 0.0 => vec![family.base],
            Kind::Liquid => mergers.clone(),
            Kind::TwoPhase => Vec::new(),
        };
        let cuts = Vec::from_iter(centres.into_iter().map(|centre| family.compression(centre)));
        let segment = |stretch: Stretch| Segment {
            past_saturation: (cuts
                .iter()
                .filter(|&&cut| cut <= stretch.nodes[0].compression))
            .count()
                % 2
                == 1,
            stretch,
        };
        for &compression in &cuts {
            let [first, last] = stretch.ends();
            if first.compression < compression && compression < last.compression {
                let node = Node {
                    compression,
                    member: (memories.of(family.medium())).member(
                        &family,
                        compression,
                        THOROUGH,
                    )?,
                    edge: None,
                };
                let mut below = stretch.clone();
                below.nodes.retain(|other| other.compression < compression);
                below.nodes.push(node);
                segments.push(segment(below));
                (stretch.nodes).retain(|other| other.compression > compression);
                stretch.nodes.insert(0, node);
            }
        }
        segments.push(segment(stretch));
    }
    Ok(segments)
}
