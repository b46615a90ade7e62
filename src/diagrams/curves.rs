//! The curves of equilibria against N, sampled finely enough to draw.

use super::bifurcation::{BifurcationDiagram, Segment};
use crate::error::{Error, Failure};
use crate::fluid::Fluid;
use crate::numerics::filled_in;
use crate::search::family::{Compression, Family};
use crate::search::stretch::{Edge, Node};
use crate::search::survey::THOROUGH;
use crate::sphere::case::MOST_N;
use crate::sphere::equilibrium::{Equilibrium, Kind, Stability};
use crate::sphere::quantity::{Quantity, Reach};
use crate::sphere::ranking::Rivals;
use crate::sphere::units::Units;
use crate::text::choice::names;

/// The most that neighbouring points differ in N over its range, in η*, in ξ(1), and roughly in ln
/// ξ(0) over its size.
const SPACING: f64 = 0.012;
/// The tolerance of a point that is no landmark.
const BETWEEN_LANDMARKS: f64 = 1e-11;
const MAX_HALVINGS: usize = 9;

/// A point that was solved for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Landmark {
    /// N_G: the gas's centre is saturated.
    Saturation,
    /// N_M: the gas's centre is on its spinodal.
    Spinodal,
    /// N turns back, and the number of unstable modes changes by one.
    Fold,
    /// The lowest free energy passes to another equilibrium.
    Transition,
    /// The interface is at the wall, or a liquid's wall is on its spinodal.
    Wall,
    /// The energy turns back as one sphere is heated, or the pressure as it is squeezed.
    Turn,
    /// The critical temperature, where a heated sphere changes its kind.
    Critical,
    /// The highest entropy at a fixed energy passes to another equilibrium.
    TransitionFixedEnergy,
    /// The lowest Gibbs energy at a fixed wall pressure passes to another equilibrium.
    TransitionFixedPressure,
}

names! {
    Landmark {
        Saturation: "N_G",
        Spinodal: "N_M",
        Fold: "fold",
        Transition: "transition",
        Wall: "wall",
        Turn: "turn",
        Critical: "Tc",
        TransitionFixedEnergy: "transition_fixed_energy",
        TransitionFixedPressure: "transition_fixed_pressure",
    }
}

impl Landmark {
    /// Whatever is held fixed.
    pub(crate) fn is_transition(self) -> bool {
        matches!(
            self,
            Self::Transition | Self::TransitionFixedEnergy | Self::TransitionFixedPressure
        )
    }
}

/// One equilibrium on a curve. The fields mean what they do in [`Equilibrium`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct CurvePoint {
    pub n: f64,
    pub kind: Kind,
    pub stability: Stability,
    pub unstable_modes: usize,
    pub xi_centre: f64,
    pub xi_wall: f64,
    pub eta_interface: Option<f64>,
    pub entropy_correction: f64,
    pub gravitational_energy: f64,
    pub energy: f64,
    pub free_energy: f64,
    pub landmark: Option<Landmark>,
    /// By their place in the table of quantities.
    pub(crate) values: [Option<f64>; Quantity::ALL.len()],
}

/// An unbroken curve, by rising central density. A point where the stability changes stands twice,
/// once with each.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Curve {
    /// The kind of all its points.
    pub kind: Kind,
    /// Its points.
    pub points: Vec<CurvePoint>,
}

/// An N at which the lowest free energy passes from one equilibrium to a distinct one.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Transition {
    /// Where it happens.
    pub n: f64,
    /// The equilibrium that is stable below it.
    pub from: CurvePoint,
    /// The equilibrium that is stable above it.
    pub to: CurvePoint,
}

/// Every equilibrium of a fluid up to some N.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Curves {
    /// The fluid.
    pub fluid: Fluid,
    /// How far the curves go.
    pub max_n: f64,
    /// Where the gas's centre is saturated, even if that is beyond `max_n`.
    pub n_g: Option<f64>,
    /// Where the gas's centre is on its spinodal, even if that is beyond `max_n`.
    pub n_m: Option<f64>,
    /// In their order along the curves.
    pub folds: Vec<CurvePoint>,
    /// By rising N.
    pub transitions: Vec<Transition>,
    /// The curves. One that passes `max_n` and comes back is listed in pieces.
    pub curves: Vec<Curve>,
    /// False if a curve was cut at ξ(0) = 1e12, as it can be with β = 0 and in the Fermi gas.
    pub complete: bool,
}

/// The curves of a fluid's equilibria up to `max_n`, with their landmarks.
pub fn curves(fluid: &Fluid, max_n: f64) -> Result<Curves, Error> {
    if !(1e-6..=MOST_N).contains(&max_n) {
        return Err(Error::out_of_range(
            "max-n",
            max_n,
            format!("from 1e-6 to {MOST_N}"),
        ));
    }
    let tracer = Tracer {
        diagram: BifurcationDiagram::new(*fluid, max_n)?,
        max_n,
    };
    let diagram = &tracer.diagram;
    let mut curves: Vec<Curve> = Vec::new();
    for index in 0..diagram.segments.len() {
        for run in tracer.runs(index)? {
            let continues = |curve: &&mut Curve| {
                curve.kind == run[0].kind
                    && curve
                        .points
                        .last()
                        .is_some_and(|last| last.xi_centre == run[0].xi_centre)
            };
            match curves.last_mut().filter(continues) {
                Some(curve) => curve.points.extend(run),
                None => curves.push(Curve {
                    kind: run[0].kind,
                    points: run,
                }),
            }
        }
    }
    curves.iter_mut().for_each(|curve| curve.points.dedup());
    let mut folds = Vec::new();
    for (segment, node) in diagram.folds().filter(|(_, node)| node.member.n <= max_n) {
        let mut same = curves
            .iter()
            .flat_map(|curve| &curve.points)
            .filter(|point| point.landmark == Some(Landmark::Fold) && point.n == node.member.n);
        folds.extend(same.find(|point| {
            point.kind == segment.stretch.family.kind && point.unstable_modes == node.member.modes
        }));
    }
    let mut transitions = Vec::new();
    for crossing in &diagram.transitions {
        let [from, to] = crossing.segments.map(|index| {
            let member = diagram.member_at(index, crossing.place)?;
            let point = CurvePoint::new(
                &diagram.segments[index].stretch.family,
                &member,
                Stability::Stable,
            );
            Ok::<_, Failure>(CurvePoint {
                n: crossing.place,
                landmark: Some(Landmark::Transition),
                ..point
            })
        });
        transitions.push(Transition {
            n: crossing.place,
            from: from?,
            to: to?,
        });
    }
    Ok(Curves {
        fluid: *fluid,
        max_n,
        n_g: diagram.n_g,
        n_m: diagram.n_m,
        folds,
        transitions,
        curves,
        complete: diagram.complete,
    })
}

impl CurvePoint {
    /// It has its family's kind, even where a core has no size.
    pub(crate) fn new(family: &Family, member: &Equilibrium, stability: Stability) -> Self {
        let mut shown = member.clone();
        shown.stability = stability;
        if family.kind != member.kind {
            shown.kind = family.kind;
            shown.centre.xi = family.core.datum.xi;
        }
        if family.kind == Kind::TwoPhase {
            let vanished = if member.kind == Kind::Gas { 0.0 } else { 1.0 };
            shown.eta_interface.get_or_insert(vanished);
        }
        Self::of(&shown, member.profile.n)
    }

    /// In SI units the temperature and the mean density are fixed, so each N is a sphere of another
    /// size.
    pub(crate) fn in_units(&self, quantity: Quantity, units: &Units) -> Option<f64> {
        Some(
            self.value(quantity)?
                * Units {
                    n: self.n,
                    ..*units
                }
                .factor(quantity),
        )
    }

    pub(crate) fn value(&self, quantity: Quantity) -> Option<f64> {
        self.values[quantity as usize]
    }

    pub(crate) fn of(member: &Equilibrium, n: f64) -> Self {
        let mut values = [None; Quantity::ALL.len()];
        for quantity in Quantity::of_equilibria(Reach::Lists) {
            values[quantity as usize] = quantity.of(member);
        }
        Self {
            values,
            n,
            kind: member.kind,
            stability: member.stability,
            unstable_modes: member.unstable_modes,
            xi_centre: member.centre.xi,
            xi_wall: member.wall.xi,
            eta_interface: member.eta_interface,
            entropy_correction: member.entropy_correction,
            gravitational_energy: member.gravitational_energy,
            energy: member.energy,
            free_energy: member.free_energy,
            landmark: None,
        }
    }
}

/// A place on a segment where a run of points begins or ends.
#[derive(Clone, Copy)]
struct Cut {
    compression: Compression,
    n: f64,
    landmark: Option<Landmark>,
}

struct Tracer {
    diagram: BifurcationDiagram,
    max_n: f64,
}

impl Tracer {
    fn landmark_at(&self, segment: &Segment, end: &Node) -> Option<Landmark> {
        let family = &segment.stretch.family;
        match (end.edge, family.kind) {
            (Some(Edge::Fold), _) => Some(Landmark::Fold),
            (Some(Edge::Spinodal), Kind::Gas) => Some(Landmark::Spinodal),
            _ if Some(end.member.n) == self.diagram.n_g => Some(Landmark::Saturation),
            (Some(_), _) => Some(Landmark::Wall),
            _ => None,
        }
    }

    /// A segment's points up to `max_n`, in runs of one stability.
    fn runs(&self, index: usize) -> Result<Vec<Vec<CurvePoint>>, Failure> {
        let segment = &self.diagram.segments[index];
        let [least, most] = segment.stretch.range();
        let end = |node: Node| Cut {
            compression: node.compression,
            n: node.member.n,
            landmark: self.landmark_at(segment, &node),
        };
        let mut cuts = segment.stretch.ends().map(end).to_vec();
        let own = self
            .diagram
            .transitions
            .iter()
            .filter(|crossing| crossing.segments.contains(&index));
        for (n, landmark) in own
            .map(|crossing| (crossing.place, Some(Landmark::Transition)))
            .chain([(self.max_n, None)])
        {
            if least < n && n < most {
                cuts.push(Cut {
                    compression: BifurcationDiagram::compression_at(&segment.stretch, n)?,
                    n,
                    landmark,
                });
            }
        }
        cuts.sort_by(|a, b| a.compression.0.total_cmp(&b.compression.0));
        cuts.windows(2)
            .filter(|pair| pair[0].n.max(pair[1].n) <= self.max_n)
            .map(|pair| self.run(index, pair[0], pair[1]))
            .collect()
    }

    fn run(&self, index: usize, from: Cut, to: Cut) -> Result<Vec<CurvePoint>, Failure> {
        let segment = &self.diagram.segments[index];
        let stability = self
            .diagram
            .stability(index, [from.n.min(to.n), from.n.max(to.n)])?;
        let point = |compression, tolerance| {
            Ok::<_, Failure>(CurvePoint::new(
                &segment.stretch.family,
                &self
                    .diagram
                    .member(&segment.stretch, compression, tolerance)?,
                stability,
            ))
        };
        let exact = |cut: Cut| {
            point(cut.compression, THOROUGH).map(|point| CurvePoint {
                n: cut.n,
                landmark: cut.landmark,
                ..point
            })
        };
        let points = filled_in(
            &[
                (from.compression, exact(from)?),
                (to.compression, exact(to)?),
            ],
            MAX_HALVINGS,
            |(_, last), (_, next)| self.are_close(last, next),
            |(last, _), (next, _)| {
                let middle = last.midway_to(next);
                point(middle, BETWEEN_LANDMARKS).map(|point| (middle, point))
            },
        )?;
        Ok(points.into_iter().map(|(_, point)| point).collect())
    }

    fn are_close(&self, a: &CurvePoint, b: &CurvePoint) -> bool {
        let interface = a
            .eta_interface
            .zip(b.eta_interface)
            .map_or(0.0, |(a, b)| (a - b).abs());
        // The 4 keeps points from crowding where ln ξ(0) is near zero.
        let density = (b.xi_centre / a.xi_centre).ln() / (4.0 + a.xi_centre.ln());
        ((a.n - b.n).abs() / self.max_n)
            .max(density)
            .max(interface)
            .max((a.xi_wall - b.xi_wall).abs())
            <= SPACING
    }
}
