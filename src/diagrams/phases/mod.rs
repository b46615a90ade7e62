//! The phase diagram of a fluid at its mean density: how the landmarks of its curves move along N as
//! the temperature changes.
//!
//! Each `slice` is of one temperature. More are taken wherever a line begins, ends or bends, and their
//! landmarks are joined into lines. Where a line of transitions ends, its `critical_point` is solved for.

mod critical_point;
mod range;
pub(crate) mod slice;

use std::cell::RefCell;

use self::slice::{Found, Slice};
use super::curves::check_max_n;
use super::landmark::Landmark;
use crate::error::Error;
use crate::fluid::Fluid;
use crate::numerics::{filled_in, linspace};
use crate::schemes::observer::{Observer, Preview, Silent};
use crate::sphere::case::Case;
use crate::sphere::equilibrium::Kind;
use crate::sphere::medium::Medium;

/// They are evenly spaced in ln T.
const FIRST_SLICES: usize = 24;
/// Of the gap between two of those. So a line's end is known to about 1e-4 of its temperature.
const MOST_PARTS: usize = 512;
/// The most that a line moves between neighbouring slices, over the greatest N of any line.
const SPACING: f64 = 0.04;

/// A point of a phase diagram.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PhasePoint {
    /// Over that of the fluid that was given.
    pub temperature: f64,
    /// The fluid at that temperature, and at the same mean density.
    pub fluid: Fluid,
    /// N, at that temperature.
    pub n: f64,
    /// The kinds of the stable equilibrium at a slightly smaller N, and at a slightly greater one.
    /// None is stable if nothing resists collapse.
    pub stable: [Option<Kind>; 2],
}

impl PhasePoint {
    fn on(fluid: Fluid, slice: &Slice, n: f64) -> Self {
        Self {
            temperature: slice.temperature,
            fluid: fluid.changed(slice.temperature, 1.0),
            n,
            stable: (slice.bands_around(n)).map(|band| band.map(|own| own.kind)),
        }
    }
}

/// The way of one landmark through a phase diagram.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PhaseLine {
    /// A transition, or else an end of the equilibria that have no unstable mode.
    pub landmark: Landmark,
    /// By rising temperature. Each was solved for.
    pub points: Vec<PhasePoint>,
}

/// Which equilibrium of a fluid is stable in a heat bath, at each temperature and each N.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PhaseDiagram {
    /// The least temperature, over that of the fluid that was given.
    pub from: f64,
    /// The greatest.
    pub to: f64,
    /// How far along N it goes.
    pub max_n: f64,
    /// The transitions come first.
    pub lines: Vec<PhaseLine>,
    /// Where a line of transitions ends because its jump vanishes, by rising temperature.
    pub critical_points: Vec<PhasePoint>,
    pub(crate) medium: Medium,
    pub(crate) slices: Vec<Slice>,
    /// It then has only the slices that have been found so far, and no critical points.
    pub(crate) is_sketch: bool,
}

/// The phase diagram of a fluid up to `max_n`, between two factors of its temperature. Without them, it
/// spans the fluid's own temperature and the ends of its lines of transitions.
pub fn phases(
    fluid: &Fluid,
    max_n: f64,
    from: Option<f64>,
    to: Option<f64>,
) -> Result<PhaseDiagram, Error> {
    phases_watched(Medium::alone(*fluid), max_n, [from, to], &Silent, &|_| {})
}

impl Case {
    /// As [`phases`], in this case's background if it has one. That stays the same in real units.
    pub fn phases(
        &self,
        max_n: f64,
        from: Option<f64>,
        to: Option<f64>,
    ) -> Result<PhaseDiagram, Error> {
        phases_watched(
            self.medium_for_curves()?,
            max_n,
            [from, to],
            &Silent,
            &|_| {},
        )
    }
}

pub fn phases_watched(
    medium: Medium,
    max_n: f64,
    ends: [Option<f64>; 2],
    observer: &dyn Observer,
    preview: Preview<PhaseDiagram>,
) -> Result<PhaseDiagram, Error> {
    check_max_n(&medium.fluid, max_n)?;
    let range = range::of(medium, max_n, ends)?;
    let so_far = RefCell::new(Vec::<Slice>::new());
    let slices = slices(range, |temperature| {
        observer.proceed()?;
        let slice = Slice::at(medium, temperature, max_n)?;
        let mut so_far = so_far.borrow_mut();
        let place = so_far.partition_point(|own| own.temperature < temperature);
        so_far.insert(place, slice.clone());
        preview(&|| PhaseDiagram::sketch(medium, max_n, range, so_far.clone()));
        Ok(slice)
    })?;
    PhaseDiagram::sketch(medium, max_n, range, slices).with_critical_points()
}

impl PhaseDiagram {
    fn sketch(medium: Medium, max_n: f64, [from, to]: [f64; 2], slices: Vec<Slice>) -> Self {
        let line = |thread: &Thread| PhaseLine {
            landmark: thread[0].1.landmark,
            points: (thread.iter())
                .map(|(index, found)| PhasePoint::on(medium.fluid, &slices[*index], found.n))
                .collect(),
        };
        let mut lines: Vec<PhaseLine> = threads(&slices).iter().map(line).collect();
        lines.sort_by_key(|line| !line.landmark.is_transition());
        Self {
            from,
            to,
            max_n,
            lines,
            critical_points: Vec::new(),
            medium,
            slices,
            is_sketch: true,
        }
    }

    fn with_critical_points(mut self) -> Result<Self, Error> {
        let mut found = Vec::new();
        let threads = threads(&self.slices);
        for thread in (threads.iter()).filter(|own| own[0].1.landmark.is_transition()) {
            for (index, last) in [thread[0], thread[thread.len() - 1]] {
                let slice = &self.slices[index];
                if slice.temperature == self.from || slice.temperature == self.to {
                    continue;
                }
                let solved = critical_point::near(self.medium, slice.temperature, &last)?;
                found.extend(solved.map(|[temperature, n]| PhasePoint {
                    temperature,
                    fluid: self.medium.fluid.changed(temperature, 1.0),
                    n,
                    ..PhasePoint::on(self.medium.fluid, slice, last.n)
                }));
            }
        }
        found.retain(|own| (self.from..=self.to).contains(&own.temperature));
        found.sort_by(|a, b| a.temperature.total_cmp(&b.temperature));
        // A very short line finds the same point from both its ends.
        found.dedup_by(|a, b| (a.temperature / b.temperature).ln().abs() < 1e-8);
        for critical in &found {
            self.lines.iter_mut().for_each(|line| line.reach(critical));
        }
        Ok(Self {
            critical_points: found,
            is_sketch: false,
            ..self
        })
    }

    pub(crate) fn slice_near(&self, temperature: f64) -> &Slice {
        let distance = |slice: &Slice| (slice.temperature - temperature).abs();
        let nearest = (self.slices.iter()).min_by(|a, b| distance(a).total_cmp(&distance(b)));
        nearest.unwrap_or(&self.slices[0])
    }

    pub(crate) fn transitions(&self) -> impl Iterator<Item = &PhaseLine> + Clone {
        self.lines
            .iter()
            .filter(|line| line.landmark.is_transition())
    }
}

impl PhaseLine {
    /// A transition or a fold that was lost in rounding just before a critical point goes on to it.
    fn reach(&mut self, critical: &PhasePoint) {
        /// In ln T and N together. Above N = 1 the difference in N is a relative one.
        const NEAR: f64 = 0.02;
        let is_near = |own: &PhasePoint| {
            let across = (own.n - critical.n).abs() / critical.n.max(1.0);
            (own.temperature / critical.temperature).ln().abs() + across < NEAR
        };
        let [first, last] = [self.points[0], self.points[self.points.len() - 1]];
        if !matches!(self.landmark, Landmark::Transition | Landmark::Fold) {
            return;
        }
        if last.temperature < critical.temperature && is_near(&last) {
            self.points.push(*critical);
        } else if first.temperature > critical.temperature && is_near(&first) {
            self.points.insert(0, *critical);
        }
    }
}

/// By rising temperature.
fn slices(
    [from, to]: [f64; 2],
    slice_at: impl Fn(f64) -> Result<Slice, Error>,
) -> Result<Vec<Slice>, Error> {
    let between = |from: f64, to: f64, share: f64| match share {
        1.0 => to,
        _ => from * (to / from).powf(share),
    };
    let even = linspace(0.0, 1.0, FIRST_SLICES).map(|share| between(from, to, share));
    // The fluid's own temperature is the one that a reader looks up first.
    let mut temperatures = Vec::from_iter(even.chain((from..=to).contains(&1.0).then_some(1.0)));
    temperatures.sort_by(f64::total_cmp);
    temperatures.dedup();
    let first: Vec<Slice> = (temperatures.into_iter().map(&slice_at)).collect::<Result<_, _>>()?;
    let all_n = first
        .iter()
        .flat_map(|slice| &slice.found)
        .map(|each| each.n);
    let furthest = SPACING * all_n.fold(0.0, f64::max);
    let are_close = |a: &Slice, b: &Slice| {
        let has_neighbour = |own: &Found| {
            let mut alike = b.found.iter().filter(|other| other.is_like(own));
            alike.any(|other| (other.n - own.n).abs() <= furthest)
        };
        a.has_lines_of(b) && a.found.iter().all(has_neighbour)
    };
    filled_in(
        &first,
        MOST_PARTS,
        |a, b| if are_close(a, b) { 1 } else { 2 },
        |[a, b], share| slice_at(between(a.temperature, b.temperature, share)),
    )
}

/// A line's landmarks, each with the index of its slice.
type Thread = Vec<(usize, Found)>;

/// A landmark goes on from the nearest one of its sort in the slice before, or else begins a line.
fn threads(slices: &[Slice]) -> Vec<Thread> {
    let mut all: Vec<Thread> = Vec::new();
    for (index, slice) in slices.iter().enumerate() {
        let mut pairs = Vec::new();
        for (old, thread) in all.iter().enumerate() {
            let (at, last) = thread[thread.len() - 1];
            let alike = (slice.found.iter().enumerate())
                .filter(|(_, own)| at + 1 == index && own.is_like(&last));
            pairs.extend(alike.map(|(new, own)| (own.distance(&last), old, new)));
        }
        pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut unjoined: Vec<Option<Found>> = slice.found.iter().copied().map(Some).collect();
        for (_, old, new) in pairs {
            if all[old].last().is_some_and(|&(at, _)| at < index) {
                all[old].extend(unjoined[new].take().map(|own| (index, own)));
            }
        }
        all.extend(unjoined.into_iter().flatten().map(|own| vec![(index, own)]));
    }
    all
}
