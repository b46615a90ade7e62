//! The curves of equilibria against N, or under a pressure against the mass,
//! sampled finely enough to draw.

use super::bifurcation::BifurcationDiagram;
pub use super::landmark::Landmark;
use crate::error::{Error, Failure};
use crate::fluid::Fluid;
use crate::numerics::filled_in;
use crate::search::family::{Compression, Family};
use crate::search::stretch::Node;
use crate::search::survey::THOROUGH;
use crate::sphere::case::{Case, Factors};
use crate::sphere::equilibrium::{Equilibrium, Kind, Stability};
use crate::sphere::held::{Held, Standing};
use crate::sphere::medium::Medium;
use crate::sphere::ranking::Rivals;
use crate::stated::quantity::{Quantity, Reach};
use crate::stated::units::Units;
use crate::text::number::brief;

/// The most that neighbouring points differ in N over its range, in η*, in ξ(1), and roughly in ln
/// ξ(0) over its size.
const SPACING: f64 = 0.012;
/// The tolerance of a point that is no landmark.
const BETWEEN_LANDMARKS: f64 = 1e-11;
const MOST_PARTS: usize = 512;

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
    /// Only under a pressure: its mass over the given one.
    pub mass: Option<f64>,
    /// Only under a pressure: its volume over that of its mass at the given case's mean density.
    pub volume: Option<f64>,
    /// What rival equilibria share: N or, under a pressure, the N of its mass at that density.
    pub(crate) place: f64,
    /// With what its curves hold fixed.
    pub(crate) standing: Standing,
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
    pub(crate) held: Held,
    pub(crate) pressed: Option<Pressed>,
    pub(crate) medium: Medium,
}

/// A mass under a pressure, of which curves vary the mass.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pressed {
    /// The N of the given mass.
    pub n: f64,
    /// Over ρ̄RT.
    pub pressure: f64,
}

impl Pressed {
    /// Over the given one, for the mass that has this N at the same density.
    pub fn mass_at(self, place: f64) -> f64 {
        (place / self.n).powf(1.5)
    }
}

impl Curves {
    /// Against N the transitions are those of a heat bath, and mean nothing in other surroundings.
    pub(crate) fn heeds(&self, landmark: Landmark) -> bool {
        landmark != Landmark::Transition || self.held == Held::Temperature || self.pressed.is_some()
    }

    pub(crate) fn points(&self) -> impl Iterator<Item = &CurvePoint> + Clone {
        self.curves.iter().flat_map(|curve| &curve.points)
    }
}

/// The curves of a fluid's equilibria up to `max_n`, with their landmarks.
pub fn curves(fluid: &Fluid, max_n: f64) -> Result<Curves, Error> {
    curves_holding(Medium::alone(*fluid), max_n, Held::Temperature)
}

impl Case {
    /// As [`curves`], in this case's background if it has one. That stays the same in real units, so
    /// along the curves its mass goes as N^(−3/2) and its radius as N^(−1/2).
    pub fn curves(&self, max_n: f64) -> Result<Curves, Error> {
        curves_holding(self.medium_for_curves()?, max_n, Held::Temperature)
    }
}

/// The same, with a turn wherever the stability changes with this held fixed.
pub fn curves_holding(medium: Medium, max_n: f64, held: Held) -> Result<Curves, Error> {
    check_max_n(&medium.fluid, max_n)?;
    let diagram = BifurcationDiagram::new(medium, max_n)?;
    Ok(traced(diagram, max_n, held, None)?)
}

pub(super) fn check_max_n(fluid: &Fluid, max_n: f64) -> Result<(), Error> {
    let most = fluid.model().most_n();
    if (1e-6..=most).contains(&max_n) {
        return Ok(());
    }
    let bound = format!("from 1e-6 to {}", brief(most, 4));
    Err(Error::out_of_range("max-n", max_n, bound))
}

/// The points of a diagram's curves.
pub(super) fn traced(
    diagram: BifurcationDiagram,
    max_n: f64,
    held: Held,
    pressed: Option<Pressed>,
) -> Result<Curves, Failure> {
    let tracer = Tracer {
        diagram,
        max_n,
        held,
        pressed,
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
        let kind = segment.stretch.family.kind;
        let points = curves.iter().flat_map(|curve| &curve.points);
        let both_sides = points.filter(|at| {
            (at.landmark, at.place, at.kind) == (Some(Landmark::Fold), node.member.n, kind)
        });
        folds.extend(
            both_sides.min_by_key(|at| (at.stability == Stability::Unstable, at.unstable_modes)),
        );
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
                landmark: Some(Landmark::Transition),
                ..point.placed(crossing.place, member.factors.volume, pressed)
            })
        });
        transitions.push(Transition {
            n: crossing.place,
            from: from?,
            to: to?,
        });
    }
    Ok(Curves {
        fluid: diagram.medium.fluid,
        medium: diagram.medium,
        max_n,
        n_g: diagram.n_g,
        n_m: diagram.n_m,
        folds,
        transitions,
        curves,
        complete: diagram.complete,
        held,
        pressed,
    })
}

impl CurvePoint {
    /// At exactly this place on its curves. Under a pressure it has this volume.
    pub(crate) fn placed(self, place: f64, volume: f64, pressed: Option<Pressed>) -> Self {
        Self {
            n: place / volume.cbrt(),
            place,
            mass: pressed.map(|pressed| pressed.mass_at(place)),
            volume: pressed.and(Some(volume)),
            ..self
        }
    }

    /// Of its own sphere, from those of the case that was given.
    pub(crate) fn units(&self, given: &Units) -> Units {
        let factors = Factors {
            temperature: 1.0,
            volume: self.volume.unwrap_or(1.0),
        };
        Units {
            n: self.n,
            ..given.changed(factors)
        }
    }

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

    /// In SI units the temperature is fixed, and so is the mean density or the pressure. So each point
    /// is a sphere of another size.
    pub(crate) fn in_units(&self, quantity: Quantity, units: &Units) -> Option<f64> {
        Some(self.value(quantity)? * self.units(units).factor(quantity))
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
            standing: Standing::of_ranked(member),
            unstable_modes: member.unstable_modes,
            xi_centre: member.centre.xi,
            xi_wall: member.wall.xi,
            eta_interface: member.eta_interface,
            entropy_correction: member.entropy_correction,
            gravitational_energy: member.gravitational_energy,
            energy: member.energy,
            free_energy: member.free_energy,
            landmark: None,
            mass: None,
            volume: None,
            place: n,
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
    held: Held,
    pressed: Option<Pressed>,
}

impl Tracer {
    /// A segment's points up to `max_n`, in runs of one stability.
    fn runs(&self, index: usize) -> Result<Vec<Vec<CurvePoint>>, Failure> {
        let segment = &self.diagram.segments[index];
        let [least, most] = segment.stretch.range();
        let end = |node: Node| Cut {
            compression: node.compression,
            n: node.member.n,
            landmark: self.diagram.landmark_at(segment, &node),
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
        let point = |compression, tolerance, cut: Option<Cut>| {
            let mut member = self
                .diagram
                .member(&segment.stretch, compression, tolerance)?;
            let landmark = cut.and_then(|cut| cut.landmark);
            member.stability = stability;
            member.is_on_edge = landmark == Some(Landmark::Fold) && self.pressed.is_none();
            let volume = member.factors.volume;
            let place = cut.map_or(member.profile.n * volume.cbrt(), |cut| cut.n);
            let point = CurvePoint::new(&segment.stretch.family, &member, stability);
            Ok::<_, Failure>(CurvePoint {
                standing: match self.pressed {
                    Some(_) => Standing::of_ranked(&member),
                    None => self.held.standing_of(&member),
                },
                landmark,
                ..point.placed(place, volume, self.pressed)
            })
        };
        let exact = |cut: Cut| point(cut.compression, THOROUGH, Some(cut));
        let points = filled_in(
            &[
                (from.compression, exact(from)?),
                (to.compression, exact(to)?),
            ],
            MOST_PARTS,
            |(_, last), (_, next)| if self.are_close(last, next) { 1 } else { 2 },
            |[(last, _), (next, _)], _| {
                let middle = last.midway_to(next);
                point(middle, BETWEEN_LANDMARKS, None).map(|point| (middle, point))
            },
        )?;
        with_turns(points, |compression| {
            point(compression, BETWEEN_LANDMARKS, None)
        })
    }

    fn are_close(&self, a: &CurvePoint, b: &CurvePoint) -> bool {
        let interface = a
            .eta_interface
            .zip(b.eta_interface)
            .map_or(0.0, |(a, b)| (a - b).abs());
        // The 4 keeps points from crowding where ln ξ(0) is near zero.
        let density = (b.xi_centre / a.xi_centre).ln() / (4.0 + a.xi_centre.ln());
        ((a.place - b.place).abs() / self.max_n)
            .max(density.abs())
            .max(interface)
            .max((a.xi_wall - b.xi_wall).abs())
            <= SPACING
    }
}

/// The points of one run, with a turn between any two whose standings differ. A turn stands twice,
/// once with each.
fn with_turns(
    mut points: Vec<(Compression, CurvePoint)>,
    point_at: impl Fn(Compression) -> Result<CurvePoint, Failure>,
) -> Result<Vec<CurvePoint>, Failure> {
    /// They take the spacing of the points down to 1e-10, which is about the error of a response.
    const HALVINGS: usize = 27;

    // A point that is itself on the edge joins the line that leads to it, or else the first one.
    let mut decided = points
        .iter()
        .map(|(_, at)| at.standing)
        .filter(|&own| own != Standing::Undecided);
    let mut before = decided.next().unwrap_or(Standing::Undecided);
    for (_, at) in &mut points {
        if at.standing == Standing::Undecided {
            at.standing = before;
        }
        before = at.standing;
    }

    let mut all = vec![points[0].1];
    for pair in points.windows(2) {
        let [(mut low, mut turn), (mut high, next)] = [pair[0], pair[1]];
        let first = turn.standing;
        if first != next.standing {
            for _ in 0..HALVINGS {
                let middle = low.midway_to(high);
                turn = point_at(middle)?;
                if turn.standing == first {
                    low = middle;
                } else {
                    high = middle;
                }
            }
            turn.landmark = Some(Landmark::Turn);
            for standing in [first, next.standing] {
                all.push(CurvePoint { standing, ..turn });
            }
        }
        all.push(next);
    }
    Ok(all)
}
