//! All of a fluid's curves at once, with their landmarks solved for: N_G, N_M, the folds and the
//! transitions.

use crate::error::Failure;
use crate::fluid::{Fluid, Phases, State};
use crate::numerics::roots::Bracket;
use crate::schemes::p_shooting::{compression_near, compression_of};
use crate::search::family::{Compression, DENSEST_CENTRE};
use crate::search::memory::Memory;
use crate::search::root_bracket::RootBracket;
use crate::search::stretch::{Edge, Node, Stretch};
use crate::search::survey::{Interest, QUICK, Survey, THOROUGH};
use crate::sphere::equilibrium::{Equilibrium, Kind, Stability};
use crate::sphere::weightless;

/// Free energies that differ by less than this are equal within rounding.
const EQUAL_ENERGY: f64 = 1e-12;
/// A transition is found to this, relatively.
const EQUAL_N: f64 = 1e-12;
/// A range of N narrower than this, relatively, is too near to rounding to count.
pub const NARROWEST: f64 = 1e-9;

/// A stretch that lies wholly on one side of saturation.
#[derive(Clone, Debug)]
pub struct Segment {
    pub stretch: Stretch,
    pub past_saturation: bool,
}

impl Segment {
    /// Whether it could have the lowest free energy.
    fn is_candidate(&self) -> bool {
        self.stretch.modes == 0
            && !self.past_saturation
            && self.stretch.family.fluid().resists_collapse()
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Crossing {
    pub n: f64,
    /// The segments that have the lowest free energy below and above it.
    pub segments: [usize; 2],
}

#[derive(Clone, Copy, PartialEq)]
enum Care {
    /// About five digits, in a fifth of the time.
    Rough,
    Full,
}

struct FreeEnergy {
    value: f64,
    /// Against N.
    slope: f64,
}

#[derive(Clone, Debug)]
pub struct BifurcationDiagram {
    pub phases: Phases,
    pub segments: Vec<Segment>,
    /// Where the gas's centre is saturated.
    pub n_g: Option<f64>,
    /// Where the gas's centre is on its spinodal.
    pub n_m: Option<f64>,
    pub transitions: Vec<Crossing>,
    /// False if the cut at the densest centre loses an equilibrium.
    pub complete: bool,
    /// Above this N, the stable equilibrium lies past that cut.
    ranked_up_to: f64,
}

impl BifurcationDiagram {
    /// It holds every equilibrium with at most this N.
    pub fn new(fluid: Fluid, most_n: f64) -> Result<Self, Failure> {
        let mut memory = Memory::new(fluid);
        let phases = memory.phases;
        let families = memory.families();
        let mut stretches = Vec::new();
        for family in &families {
            stretches.extend(Survey::new(family, Interest::UpTo(most_n), &mut memory).stretches()?);
        }
        let gas = families.iter().find(|family| family.kind == Kind::Gas);
        let segments = split_at_saturation(&stretches, &mut memory)?;
        let mut gas_n = |centre: Option<State>| {
            let Some((gas, centre)) = gas.zip(centre) else {
                return Ok(None);
            };
            let compression = gas.compression_at(centre.log_density);
            let member = (compression > Compression::NONE)
                .then(|| memory.member(gas, compression, THOROUGH));
            member
                .transpose()
                .map(|member| member.map(|member| member.n))
        };
        let reachable = phases
            .gas_spinodal
            .filter(|state| state.xi <= DENSEST_CENTRE);
        let last_n = stretches
            .last()
            .map_or(0.0, |stretch| stretch.ends()[1].member.n);
        let is_star_cut =
            fluid.greatest_density().is_none() && fluid.resists_collapse() && last_n < most_n;
        let mut diagram = Self {
            phases,
            segments,
            n_g: gas_n(phases.saturation.map(|pair| pair.gas))?,
            n_m: gas_n(reachable)?,
            transitions: Vec::new(),
            complete: !is_star_cut && (fluid.resists_collapse() || reachable.is_some()),
            ranked_up_to: if is_star_cut { last_n } else { f64::INFINITY },
        };
        diagram.find_transitions(most_n)?;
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

    /// The member of a stretch with this compression.
    pub fn member(
        &self,
        stretch: &Stretch,
        compression: Compression,
        tolerance: f64,
    ) -> Result<Equilibrium, Failure> {
        let family = &stretch.family;
        if compression == Compression::NONE && stretch.nodes[0].member.n == 0.0 {
            let of_kind = |kind| weightless::of_kind(family.fluid(), &self.phases, 0.0, kind);
            // With the mean density exactly saturated, one of the two phases is absent.
            let member = [family.kind, Kind::Gas, Kind::Liquid]
                .into_iter()
                .find_map(of_kind);
            return member.ok_or_else(|| Failure::no_convergence("a curve has no member at N = 0"));
        }
        Ok(family.equilibrium(compression, stretch.modes, tolerance)?.1)
    }

    /// The compression of a stretch's member with this N, which is within its range. `refine` finds
    /// it within its bracket.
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
        refine(root)
    }

    pub fn compression_at(stretch: &Stretch, n: f64) -> Result<Compression, Failure> {
        Self::compression_by(stretch, n, |root| compression_of(root, THOROUGH))
    }

    pub fn member_at(&self, segment: usize, n: f64) -> Result<Equilibrium, Failure> {
        let stretch = &self.segments[segment].stretch;
        self.member(stretch, Self::compression_at(stretch, n)?, THOROUGH)
    }

    /// From the tangent at a member nearby, since dF/dN = W/N.
    fn free_energy(&self, segment: usize, n: f64, care: Care) -> Result<FreeEnergy, Failure> {
        let stretch = &self.segments[segment].stretch;
        let found = match care {
            Care::Rough => self.member(
                stretch,
                Self::compression_by(stretch, n, |root| Ok(root.guess))?,
                QUICK,
            )?,
            Care::Full => self.member(
                stretch,
                Self::compression_by(stretch, n, compression_near)?,
                THOROUGH,
            )?,
        };
        let own_n = found.profile.n;
        let slope = found.gravitational_energy / own_n;
        let rise = if own_n == n { 0.0 } else { slope * (n - own_n) };
        Ok(FreeEnergy {
            value: found.free_energy + rise,
            slope,
        })
    }

    /// The first segment's free energy less the second's. It is rough if that decides its sign.
    fn gap(&self, pair: [usize; 2], n: f64) -> Result<f64, Failure> {
        /// Over max(1, the free energies): a hundred times the rough ones' error.
        const CLEAR: f64 = 1e-3;
        let values = |care| {
            Ok::<_, Failure>([
                self.free_energy(pair[0], n, care)?.value,
                self.free_energy(pair[1], n, care)?.value,
            ])
        };
        let [a, b] = match values(Care::Rough)? {
            [a, b] if (a - b).abs() > CLEAR * a.abs().max(1.0) => [a, b],
            _ => values(Care::Full)?,
        };
        Ok(a - b)
    }

    /// The stability of a segment's member with this N.
    pub fn stability(&self, segment: usize, n: f64) -> Result<Stability, Failure> {
        Ok(match &self.segments[segment] {
            own if own.stretch.modes > 0 => Stability::Unstable,
            own if own.is_candidate()
                && n <= self.ranked_up_to
                && self.is_lowest(&[segment], n)? =>
            {
                Stability::Stable
            }
            _ => Stability::Metastable,
        })
    }

    fn candidates(&self) -> impl Iterator<Item = (usize, [f64; 2])> {
        let numbered = self.segments.iter().enumerate();
        numbered
            .filter(|(_, segment)| segment.is_candidate())
            .map(|(index, segment)| (index, segment.stretch.range()))
    }

    /// Whether no segment outside `own` has a lower free energy at this N than the first of them.
    fn is_lowest(&self, own: &[usize], n: f64) -> Result<bool, Failure> {
        for (rival, _) in self
            .candidates()
            .filter(|(index, [least, most])| !own.contains(index) && *least < n && n < *most)
        {
            if self.gap([rival, own[0]], n)? < 0.0 {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn find_transitions(&mut self, most_n: f64) -> Result<(), Failure> {
        let candidates: Vec<_> = self.candidates().collect();
        for (index, &(a, range_a)) in candidates.iter().enumerate() {
            for &(b, range_b) in &candidates[index + 1..] {
                let least = range_a[0].max(range_b[0]);
                let most = range_a[1].min(range_b[1]).min(most_n);
                if most > least * (1.0 + NARROWEST)
                    && let Some(crossing) = self.crossing([a, b], least, most)?
                    && self.is_lowest(&[a, b], crossing.n)?
                {
                    self.transitions.push(crossing);
                }
            }
        }
        self.transitions.sort_by(|a, b| a.n.total_cmp(&b.n));
        Ok(())
    }

    /// Where two segments have the same free energy, by Newton's method with dF/dN = W/N.
    fn crossing(
        &self,
        [a, b]: [usize; 2],
        least: f64,
        most: f64,
    ) -> Result<Option<Crossing>, Failure> {
        const MAX_ITERATIONS: usize = 60;
        /// The rough free energies serve for this many, or until a step is this share of the range.
        const ROUGH_ITERATIONS: usize = 4;
        const LAST_ROUGH_STEP: f64 = 3e-3;

        let below = self.gap([a, b], least)?;
        let above = self.gap([a, b], most)?;
        if (below < 0.0) == (above < 0.0) || below.abs().min(above.abs()) < EQUAL_ENERGY {
            return Ok(None);
        }
        let (mut bracket, segments) = if below < 0.0 {
            (Bracket::rising(least, most), [a, b])
        } else {
            (Bracket::falling(least, most), [b, a])
        };
        let mut n = least + (most - least) * below / (below - above);
        let gap = |n: f64, care| {
            let [a, b] = [self.free_energy(a, n, care)?, self.free_energy(b, n, care)?];
            Ok::<_, Failure>((a.value - b.value, a.slope - b.slope))
        };
        // Their signs are not sure enough to narrow the bracket.
        for _ in 0..ROUGH_ITERATIONS {
            let (value, slope) = gap(n, Care::Rough)?;
            let step = bracket
                .newton_step(n, value, slope)
                .map_or(0.0, |next| next - n);
            n += step;
            if step.abs() <= LAST_ROUGH_STEP * (most - least) {
                break;
            }
        }
        for _ in 0..MAX_ITERATIONS {
            let (value, slope) = gap(n, Care::Full)?;
            let is_newtons = bracket.newton_step(n, value, slope).is_some();
            let step = bracket.advance(n, value, slope) - n;
            n += step;
            // Newton's step leaves its square over the distance on which the slopes change: that to
            // the nearer end.
            let left = if is_newtons {
                step * step / (n - least).min(most - n)
            } else {
                step.abs()
            };
            if left <= EQUAL_N * n {
                return Ok(Some(Crossing { n, segments }));
            }
        }
        Err(Failure::no_convergence(
            "the search for a transition did not settle",
        ))
    }
}

fn split_at_saturation(
    stretches: &[Stretch],
    memory: &mut Memory,
) -> Result<Vec<Segment>, Failure> {
    // Where a liquid's wall is saturated, the two-phase curve begins.
    let two_phase = stretches
        .iter()
        .find(|stretch| stretch.family.kind == Kind::TwoPhase);
    let first_two_phase =
        two_phase.map(|stretch| stretch.family.centre(stretch.nodes[0].compression));
    let mut segments = Vec::new();
    for mut stretch in stretches.iter().cloned() {
        let family = stretch.family;
        let centre = match family.kind {
            Kind::Gas => family.core.saturated,
            // Thinner on average than the saturated liquid, it is stretched at every N.
            Kind::Liquid if family.base.0 < 0.0 => Some(family.base),
            Kind::Liquid => first_two_phase,
            Kind::TwoPhase => None,
        };
        let compression = centre.map_or(Compression(f64::INFINITY), |centre| {
            family.compression(centre)
        });
        let [first, last] = stretch.ends();
        if first.compression < compression && compression < last.compression {
            let node = Node {
                compression,
                member: memory.member(&family, compression, THOROUGH)?,
                edge: None,
            };
            let mut below = stretch.clone();
            below.nodes.retain(|other| other.compression < compression);
            below.nodes.push(node);
            segments.push(Segment {
                stretch: below,
                past_saturation: false,
            });
            stretch
                .nodes
                .retain(|other| other.compression > compression);
            stretch.nodes.insert(0, node);
        }
        segments.push(Segment {
            past_saturation: stretch.nodes[0].compression >= compression,
            stretch,
        });
    }
    Ok(segments)
}
