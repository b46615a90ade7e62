//! Finds every equilibrium of one family along a path, whether or not it is joined to the others.
//!
//! The family is surveyed in slices. Where two slices differ in their equilibria, the fold or end
//! between them is solved for. Where they are alike, the interval is halved until nothing could
//! hide in it. That is a numerical test, not a proof; the tests hold it to `solve` at random
//! factors.

use std::ops::RangeInclusive;

use super::leg::Leg;
use super::path::{Path, TOUCHING};
use super::point::Station;
use super::slice::{Root, Slice};
use crate::diagrams::curves::Landmark;
use crate::error::Failure;
use crate::numerics::roots::{Known, without_slope};
use crate::schemes::observer::Observer;
use crate::search::stretch::Edge;
use crate::sphere::equilibrium::Kind;

/// The last slice with a liquid is this far below Tc, relatively.
const BELOW_CRITICAL: f64 = 1e-12;
/// A pair of folds or turns that is missed within this relative width is about 1e-8 deep.
const NARROWEST: f64 = 1e-4;
/// Where the curve runs nearly along one factor, it is followed down to this width.
const NARROWEST_WHERE_STEEP: f64 = 1e-9;
/// A slice with less clearance than this is at a fold or an end.
const AT_EDGE: f64 = 1e-9;
/// A path usually takes a hundred or two.
const MAX_SLICES: usize = 20_000;

/// The legs of all three families. Each has a station at every factor of the grid that it spans.
pub fn legs(path: &Path, grid: &[f64], observer: &dyn Observer) -> Result<Vec<Leg>, Failure> {
    let within = grid[0]..=grid[grid.len() - 1];
    let at_critical = path
        .critical()
        .map(|factor| [factor * (1.0 - BELOW_CRITICAL), factor]);
    let mut grid = grid.to_vec();
    grid.extend(
        at_critical
            .into_iter()
            .flatten()
            .chain(path.amid_phases())
            .filter(|factor| within.contains(factor)),
    );
    grid.sort_by(f64::total_cmp);
    grid.dedup();

    let mut legs = Vec::new();
    for kind in Kind::ALL {
        let mut scan = Scan {
            path,
            kind,
            observer,
            slices: 0,
            open: Vec::new(),
            closed: Vec::new(),
        };
        let mut last = scan.solved_at(grid[0])?;
        scan.open = last
            .stations
            .iter()
            .map(|&first| Leg {
                stations: vec![first],
            })
            .collect();
        for &factor in &grid[1..] {
            let next = scan.solved_at(factor)?;
            scan.extend(&last, &next)?;
            last = next;
        }
        legs.extend(scan.closed.into_iter().chain(scan.open));
    }
    legs.retain(|leg| leg.stations.len() > 1 && !is_lost_in_rounding(leg));
    if path.case.fluid.resists_collapse() {
        check_coverage(&legs, &within)?;
    }
    Ok(legs)
}

/// A free energy that is bounded below has a minimum, so a factor without an equilibrium shows that
/// a branch was missed.
fn check_coverage(legs: &[Leg], within: &RangeInclusive<f64>) -> Result<(), Failure> {
    /// Relatively. Near Tc, rounding leaves the place where two legs meet this uncertain.
    const LEAST_GAP: f64 = 1e-6;
    let ranges = || legs.iter().map(|leg| leg.ends().map(|end| end.factor));
    let just_past_ends = ranges()
        .map(|[_, last]| last)
        .chain([*within.start()])
        .map(|end| end * (1.0 + LEAST_GAP));
    let is_bare = |factor: &f64| {
        within.contains(factor) && !ranges().any(|[first, last]| (first..=last).contains(factor))
    };
    match just_past_ends.into_iter().find(is_bare) {
        Some(factor) => Err(Failure::no_convergence(format!(
            "a branch was missed at a factor of {factor}"
        ))),
        None => Ok(()),
    }
}

/// Under faint gravity the unstable cores, from no size up to the fold, all have one factor, and
/// are the saturated gas to the last digit.
fn is_lost_in_rounding(leg: &Leg) -> bool {
    /// Of the sphere's mass.
    const WEIGHTLESS: f64 = 1e-12;
    let [first, last] = leg.ends();
    let has_no_core = |end: &Station| {
        let state = end.point.state;
        state
            .eta_interface
            .is_some_and(|eta| state.xi_centre * eta.powi(3) < WEIGHTLESS)
    };
    last.factor <= first.factor * (1.0 + TOUCHING) && has_no_core(&first) && has_no_core(&last)
}

/// A slice, with a station for each of its roots.
struct Solved {
    slice: Slice,
    stations: Vec<Station>,
}

struct Scan<'a> {
    path: &'a Path,
    kind: Kind,
    observer: &'a dyn Observer,
    slices: usize,
    /// One for each root of the last slice reached.
    open: Vec<Leg>,
    closed: Vec<Leg>,
}

impl Scan<'_> {
    fn slice_at(&mut self, factor: f64) -> Result<Slice, Failure> {
        self.observer.proceed()?;
        self.slices += 1;
        if self.slices > MAX_SLICES {
            return Err(Failure::no_convergence(format!(
                "the path needs more than {MAX_SLICES} surveys"
            )));
        }
        Slice::new(self.path, self.kind, factor)
    }

    fn solved(&self, slice: Slice) -> Result<Solved, Failure> {
        let stations = slice
            .roots
            .iter()
            .map(|root| slice.solve_for(self.path, root));
        Ok(Solved {
            stations: stations.collect::<Result<_, _>>()?,
            slice,
        })
    }

    fn solved_at(&mut self, factor: f64) -> Result<Solved, Failure> {
        let slice = self.slice_at(factor)?;
        self.solved(slice)
    }

    /// Carries the open legs from one slice to a later one.
    fn extend(&mut self, from: &Solved, to: &Solved) -> Result<(), Failure> {
        let width = to.slice.factor / from.slice.factor - 1.0;
        if width <= TOUCHING {
            self.link(from, to);
            return Ok(());
        }
        // A fold or an end at one of the two would draw the search for another to itself.
        let is_distracted =
            width > AT_EDGE && (from.slice.clearance() < AT_EDGE || to.slice.clearance() < AT_EDGE);
        let are_alike = from.slice.is_like(&to.slice);
        if !are_alike && !is_distracted {
            let [before, after] = self.change_between(&from.slice, &to.slice)?;
            let [before, after] = [self.solved(before)?, self.solved(after)?];
            self.extend(from, &before)?;
            self.link(&before, &after);
            return self.extend(&after, to);
        }
        let middle = self.solved_at((from.slice.factor * to.slice.factor).sqrt())?;
        if are_alike && middle.slice.is_like(&from.slice) && is_resolved([from, &middle, to], width)
        {
            self.link(from, &middle);
            self.link(&middle, to);
            return Ok(());
        }
        self.extend(from, &middle)?;
        self.extend(&middle, to)
    }

    /// The slices on either side of a place where the equilibria stop being like those of `from`.
    /// The least clearance vanishes there, so with a sign for each side it has a plain root.
    fn change_between(&mut self, from: &Slice, to: &Slice) -> Result<[Slice; 2], Failure> {
        let signed = |slice: &Slice| {
            let clearance = slice.clearance().max(f64::MIN_POSITIVE);
            let value = if slice.is_like(from) {
                -clearance
            } else {
                clearance
            };
            Known {
                x: slice.factor,
                value,
            }
        };
        let mut sides = [from.clone(), to.clone()];
        let narrow = |factor: f64| {
            let slice = self.slice_at(factor)?;
            if slice.has_root_on_edge() {
                let past = slice.without_roots_on_edge();
                if slice.is_like(from) || past.is_like(from) {
                    sides = if slice.is_like(from) {
                        [slice, past]
                    } else {
                        [past, slice]
                    };
                    return Ok(0.0);
                }
            }
            let value = signed(&slice).value;
            sides[usize::from(value > 0.0)] = slice;
            Ok::<_, Failure>(value)
        };
        without_slope(narrow, signed(from), signed(to), 0.0)?;
        Ok(sides)
    }

    /// Joins two slices with nothing between them. A root without a partner ends or starts a leg.
    fn link(&mut self, from: &Solved, to: &Solved) {
        let partners = partners(&from.stations, &to.stations);
        let is_critical = |factor: f64| (from.slice.factor..=to.slice.factor).contains(&factor);
        let is_at_critical =
            from.slice.factor < to.slice.factor && self.path.critical().is_some_and(is_critical);
        let end = |solved: &Solved, index: usize| {
            let mut station = solved.stations[index];
            station.point.state.landmark = match is_at_critical {
                true => Some(Landmark::Critical),
                false => end_of_leg(&solved.slice.roots[index], &station),
            };
            station
        };

        let mut before: Vec<Option<Leg>> = self.open.drain(..).map(Some).collect();
        for (index, partner) in partners.into_iter().enumerate() {
            let mut leg = partner
                .and_then(|partner| before[partner].take())
                .unwrap_or_default();
            match leg.stations.last() {
                None => leg.stations.push(end(to, index)),
                Some(last) if last.factor < to.slice.factor => {
                    leg.stations.push(to.stations[index])
                }
                Some(_) => {}
            }
            self.open.push(leg);
        }
        for (index, ended) in before.into_iter().enumerate() {
            if let Some(mut leg) = ended {
                leg.stations.pop();
                leg.stations.push(end(from, index));
                self.closed.push(leg);
            }
        }
    }
}

/// For each later station, the index of the earlier one that it continues.
fn partners(earlier: &[Station], later: &[Station]) -> Vec<Option<usize>> {
    if earlier
        .iter()
        .map(Station::modes)
        .eq(later.iter().map(Station::modes))
    {
        return (0..later.len()).map(Some).collect();
    }
    let nearest = |own: &Station, others: &[Station]| {
        let distance = |other: &Station| (other.compression - own.compression).abs();
        let alike = others
            .iter()
            .enumerate()
            .filter(|(_, other)| other.modes() == own.modes());
        alike
            .min_by(|(_, a), (_, b)| distance(a).total_cmp(&distance(b)))
            .map(|(index, _)| index)
    };
    let mutual = |(index, own): (usize, &Station)| {
        nearest(own, earlier).filter(|&partner| nearest(&earlier[partner], later) == Some(index))
    };
    later.iter().enumerate().map(mutual).collect()
}

/// Why an equilibrium has no continuation.
fn end_of_leg(root: &Root, station: &Station) -> Option<Landmark> {
    let is_past_cut = root
        .bracket
        .family
        .cut()
        .is_some_and(|cut| station.compression > cut);
    match (root.nearer_end.edge, station.kind()) {
        (Some(Edge::Fold), _) => Some(Landmark::Fold),
        _ if is_past_cut => None,
        (_, Kind::Gas) => Some(Landmark::Spinodal),
        _ if station
            .point
            .state
            .eta_interface
            .is_some_and(|eta| eta < 0.5) =>
        {
            Some(Landmark::Saturation)
        }
        _ => Some(Landmark::Wall),
    }
}

/// Whether three slices that are alike, at the ends and the middle of an interval of this relative
/// width, leave no room for anything else.
fn is_resolved(slices: [&Solved; 3], width: f64) -> bool {
    /// Beyond this, a change of the nearest landmark would only look like a dip.
    const AMPLE: f64 = 0.25;

    // A separate branch appears where a fold crosses the path and comes back.
    let keeps_clear = |side: usize| {
        let clearances = slices.map(|solved| solved.slice.clearances[side].min(AMPLE));
        // At an end that is itself such a crossing, the clearance is rounding.
        let is_crossing = clearances[0].min(clearances[2]) < AT_EDGE;
        !may_dip_to_zero(clearances) || is_crossing && sag(clearances) <= 0.5 * clearances[1]
    };
    let mut legs =
        (0..slices[0].stations.len()).map(|index| slices.map(|solved| &solved.stations[index]));
    let is_narrow = width <= NARROWEST;
    (is_narrow || keeps_clear(0) && keeps_clear(1))
        && legs.all(|leg| {
            (width <= NARROWEST_WHERE_STEEP || hides_no_folds(leg))
                && (is_narrow || hides_no_turns(leg))
        })
}

/// How far the middle value lies below the straight line through the other two.
fn sag([first, middle, last]: [f64; 3]) -> f64 {
    0.5 * (first + last) - middle
}

/// A parabola through three positive values dips below the least by at most a quarter of its sag,
/// so this leaves a fourfold margin.
fn may_dip_to_zero(values: [f64; 3]) -> bool {
    sag(values) > values.into_iter().fold(f64::INFINITY, f64::min)
}

/// Towards a fold the compression goes as the square root of the factor's distance, and so does
/// the rate. A hidden pair of folds shows as a jump in the one, and a sag in the other's square.
fn hides_no_folds(leg: [&Station; 3]) -> bool {
    /// A square root bends by 0.21 of its rise, and a jump by 0.5.
    const MOST_BEND: f64 = 0.3;
    /// A bend in a compression that hardly changes means nothing below this share of it.
    const FLAT: f64 = 0.01;
    const MOST_SAG: f64 = 0.2;
    /// As in the survey: a third of the way from one fold of the spiral to the next.
    const WIDEST: f64 = 1.6;

    let compressions = leg.map(|station| station.compression.0);
    let rise = (compressions[2] - compressions[0]).abs();
    let squares = leg.map(|station| station.rate.powi(2));
    rise <= WIDEST
        && sag(compressions).abs() <= MOST_BEND * rise + FLAT * compressions[1]
        && sag(squares) <= MOST_SAG * squares[1]
}

fn hides_no_turns(leg: [&Station; 3]) -> bool {
    let turnings = leg.map(|station| station.turning);
    let [first, middle, last] = turnings;
    match (first < 0.0, middle < 0.0, last < 0.0) {
        (false, false, false) | (true, true, true) => !may_dip_to_zero(turnings.map(f64::abs)),
        // Three turns in place of one would bend it more.
        _ => sag(turnings).abs() <= 0.3 * (last - first).abs(),
    }
}
