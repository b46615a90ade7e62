//! The phase diagram at one temperature: the landmarks along N, and which state is stable between them.

use crate::diagrams::bifurcation::{BifurcationDiagram, NARROWEST, Segment};
use crate::diagrams::curves::Landmark;
use crate::error::{Error, Failure};
use crate::fluid::Fluid;
use crate::search::family::Compression;
use crate::sphere::equilibrium::{Kind, Stability};
use crate::sphere::medium::Medium;
use crate::sphere::ranking::Rivals;

/// An equilibrium, as far as it takes to know it again at a nearby temperature.
#[derive(Clone, Copy, Debug)]
pub struct Side {
    pub kind: Kind,
    /// ln ξ(0).
    pub log_centre: f64,
}

/// Where a line of the diagram passes through a slice.
#[derive(Clone, Copy, Debug)]
pub struct Found {
    pub landmark: Landmark,
    pub n: f64,
    /// Whether the states that end here lie at a smaller N. It tells an upper fold from a lower one.
    pub is_upper: bool,
    /// Those that are stable below and above a transition. Any other landmark has its own state twice.
    pub sides: [Side; 2],
}

impl Found {
    pub fn is_like(&self, other: &Self) -> bool {
        (self.landmark, self.is_upper) == (other.landmark, other.is_upper)
    }

    /// In ln N and ln ξ(0) together.
    pub fn distance(&self, other: &Self) -> f64 {
        (self.n / other.n).ln().abs() + (self.sides[0].log_centre - other.sides[0].log_centre).abs()
    }
}

/// A range of N in which the stable equilibrium is of one kind, and does not jump.
#[derive(Clone, Copy, Debug)]
pub struct Band {
    pub range: [f64; 2],
    pub kind: Kind,
    pub is_past_transition: bool,
}

#[derive(Clone, Debug)]
pub struct Slice {
    /// Over that of the fluid that was given.
    pub temperature: f64,
    pub found: Vec<Found>,
    /// By rising N. There are none if nothing resists collapse.
    pub bands: Vec<Band>,
}

/// The given fluid at the same mean density and another temperature, if that is within the limits.
pub fn heated(given: Medium, temperature: f64) -> Result<Medium, Error> {
    let Medium { fluid, background } = given.changed(temperature, 1.0);
    let fluid = Fluid::of(fluid.substance, fluid.alpha, fluid.beta)?;
    Ok(Medium { fluid, background })
}

impl Slice {
    pub fn at(given: Medium, temperature: f64, max_n: f64) -> Result<Self, Error> {
        let diagram = BifurcationDiagram::new(heated(given, temperature)?, max_n)?;
        let mut found = transitions(&diagram);
        found.extend(limits(&diagram));
        found.retain(|each| 0.0 < each.n && each.n <= max_n);
        Ok(Self {
            temperature,
            found,
            bands: bands(&diagram, max_n)?,
        })
    }

    pub fn has_transition(&self) -> bool {
        (self.found.iter()).any(|each| each.landmark == Landmark::Transition)
    }

    /// Whether the same lines pass through both.
    pub fn has_lines_of(&self, other: &Self) -> bool {
        let count = |slice: &Self, model: &Found| {
            let alike = slice.found.iter().filter(|each| each.is_like(model));
            alike.count()
        };
        let mut all = self.found.iter().chain(&other.found);
        all.all(|each| count(self, each) == count(other, each))
    }

    /// Those just below this N, and just above it.
    pub fn bands_around(&self, n: f64) -> [Option<&Band>; 2] {
        let slack = NARROWEST * n;
        let holds = |band: &&Band| (band.range[0] - slack..=band.range[1] + slack).contains(&n);
        let mut near = self.bands.iter().filter(holds);
        let below = near.next();
        [below, near.next_back().or(below)]
    }
}

fn side(segment: &Segment, compression: Compression) -> Side {
    let family = &segment.stretch.family;
    Side {
        kind: family.kind,
        log_centre: family.core.rates(family.centre(compression)).xi.ln(),
    }
}

fn transitions(diagram: &BifurcationDiagram) -> Vec<Found> {
    let found = diagram.transitions.iter().map(|crossing| Found {
        landmark: Landmark::Transition,
        n: crossing.place,
        is_upper: false,
        sides: crossing.segments.map(|index| {
            let segment = &diagram.segments[index];
            let root = segment.stretch.root(crossing.place);
            let first = segment.stretch.nodes[0].compression;
            side(segment, root.map_or(first, |root| root.guess))
        }),
    });
    found.collect()
}

/// The ends of the states without an unstable mode. The later turns of a spiral bound no such state.
fn limits(diagram: &BifurcationDiagram) -> Vec<Found> {
    let mut all: Vec<Found> = Vec::new();
    for segment in diagram.segments.iter().filter(|own| own.stretch.modes == 0) {
        for end in segment.stretch.ends() {
            let Some(landmark) = diagram.landmark_at(segment, &end) else {
                continue;
            };
            let n = end.member.n;
            let new = Found {
                landmark,
                n,
                is_upper: landmark == Landmark::Fold && n == segment.stretch.range()[1],
                sides: [side(segment, end.compression); 2],
            };
            // Two segments that meet have the same end.
            let is_same = |old: &Found| old.is_like(&new) && (old.n - n).abs() <= NARROWEST * n;
            if !all.iter().any(is_same) {
                all.push(new);
            }
        }
    }
    all
}

fn bands(diagram: &BifurcationDiagram, max_n: f64) -> Result<Vec<Band>, Failure> {
    let mut all = Vec::new();
    for (index, segment) in diagram.segments.iter().enumerate() {
        let [least, most] = segment.stretch.range();
        let own = (diagram.transitions.iter()).filter(|each| each.segments.contains(&index));
        let mut cuts = vec![least];
        cuts.extend(own.clone().map(|crossing| crossing.place));
        cuts.push(most.min(max_n));
        for ends in cuts.windows(2).filter(|ends| ends[0] < ends[1]) {
            let range = [ends[0], ends[1]];
            // Near a critical point the rivals tie, but a transition still says which wins beside it.
            let is_stable = match own.clone().find(|each| range.contains(&each.place)) {
                Some(each) => each.segments[usize::from(each.place == range[0])] == index,
                None => diagram.stability(index, range)? == Stability::Stable,
            };
            if is_stable {
                all.push(Band {
                    range,
                    kind: segment.stretch.family.kind,
                    is_past_transition: (diagram.transitions.iter())
                        .any(|each| each.place <= range[0]),
                });
            }
        }
    }
    all.sort_by(|a, b| a.range[0].total_cmp(&b.range[0]));
    Ok(all)
}
