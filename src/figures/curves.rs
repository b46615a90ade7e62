//! Quantities of the equilibria against N, or under a pressure against the mass.

use std::str::FromStr;

use super::cases::Cases;
use super::figure::{Axis, Figure, GAP, Ink, Mark, Series, Stroke, Viewport};
use super::scale::Scale;
use super::size::Size;
use super::summary;
use crate::diagrams::curves::{CurvePoint, Curves, Landmark, Transition};
use crate::error::Error;
use crate::fluid::Fluid;
use crate::sphere::case::Case;
use crate::sphere::held::Standing;
use crate::sphere::medium::Medium;
use crate::stated::quantity::Quantity;
use crate::stated::scenario::Scenario;
use crate::stated::units::Units;
use crate::text::choice::names;

/// How the perfect gas's curve is shown beside another fluid's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Spiral {
    /// As far as it passes through the chart.
    #[default]
    Behind,
    /// The axes hold its first turns.
    Framed,
    Hidden,
}

names! {
    Spiral, typed as "way to show the perfect gas" {
        Behind: "behind",
        Framed: "framed",
        Hidden: "hidden",
    }
}

impl Spiral {
    pub const ALL: [Self; 3] = [Self::Behind, Self::Framed, Self::Hidden];
}

/// A quantity that can be drawn against N.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AgainstN(pub Quantity);

impl Default for AgainstN {
    fn default() -> Self {
        Self(Quantity::CentralDensity)
    }
}

impl FromStr for AgainstN {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Quantity::among(Quantity::against_n(), name).map(Self)
    }
}

/// What a chart of curves is of.
pub struct Shown<'a> {
    pub cases: &'a Cases,
    pub own: &'a Curves,
    /// Of the pins and the perfect gas, as far as they are known.
    pub others: &'a [Curves],
    pub spiral: Spiral,
    pub size: Size,
    /// From N = 0 to the curves' end, rather than around the landmarks.
    pub is_whole: bool,
}

/// The chart's own fluid, and then the others whose curves it needs.
pub fn media_needed(cases: &Cases, spiral: Spiral) -> Vec<Medium> {
    let own = cases.own.case.medium();
    let mut media = vec![own];
    let pinned = cases.pinned().map(|pin| pin.case.medium());
    for medium in pinned.chain((spiral != Spiral::Hidden).then_some(own.perfect())) {
        media.extend((!media.contains(&medium)).then_some(medium));
    }
    media
}

impl<'a> Shown<'a> {
    /// The chart's own comes first. The perfect gas is among them only if it was asked for.
    pub fn fluids(&self) -> Vec<(Scenario, &'a Curves)> {
        let own = self.cases.own;
        let perfect = own.with_case(Case {
            fluid: Fluid::PERFECT,
            ..own.case
        });
        let framed = self
            .perfect()
            .filter(|_| self.spiral == Spiral::Framed)
            .map(|curves| (perfect, curves));
        let pinned = self.pinned().map(|(pin, curves)| (*pin, curves));
        [(own, self.own)]
            .into_iter()
            .chain(pinned)
            .chain(framed)
            .collect()
    }

    fn units(&self) -> Units {
        self.cases.units_of(&self.cases.own)
    }

    fn transitions(&self) -> impl Iterator<Item = &'a Transition> {
        let own = self.own;
        own.transitions
            .iter()
            .filter(move |_| own.heeds(Landmark::Transition))
    }

    fn of_medium(&self, medium: Medium) -> Option<&'a Curves> {
        self.others
            .iter()
            .chain([self.own])
            .find(|curves| curves.medium == medium)
    }

    fn pinned(&self) -> impl Iterator<Item = (&'a Scenario, &'a Curves)> {
        self.cases
            .pinned()
            .filter_map(|pin| Some((pin, self.of_medium(pin.case.medium())?)))
    }

    fn perfect(&self) -> Option<&'a Curves> {
        let perfect = self.own.medium.perfect();
        let is_drawn = self
            .cases
            .pinned()
            .chain([&self.cases.own])
            .any(|each| each.case.medium() == perfect);
        self.of_medium(perfect)
            .filter(|_| self.spiral != Spiral::Hidden && !is_drawn)
    }

    fn point(
        &self,
        quantity: Quantity,
        curves: &Curves,
        at: &CurvePoint,
        units: &Units,
    ) -> [f64; 2] {
        [
            self.size.on(curves, at.place, units),
            at.in_units(quantity, units).unwrap_or(f64::NAN),
        ]
    }

    /// With gaps for the points that are not `kept`.
    fn trace(
        &self,
        quantity: Quantity,
        curves: &Curves,
        units: &Units,
        kept: impl Fn(&CurvePoint) -> bool,
    ) -> Vec<[f64; 2]> {
        let point = |at: &CurvePoint| {
            if kept(at) {
                self.point(quantity, curves, at, units)
            } else {
                GAP
            }
        };
        curves
            .curves
            .iter()
            .flat_map(|curve| curve.points.iter().map(point).chain([GAP]))
            .collect()
    }

    /// One for each standing.
    fn lines(&self, quantity: Quantity, curves: &Curves, units: &Units) -> Vec<Series> {
        let of_standing = |standing: Standing| {
            let points = self.trace(quantity, curves, units, |at| at.standing == standing);
            Series::of_standing(standing.name(), standing, points)
        };
        let mut all = Vec::from(Standing::ALL.map(of_standing));
        all.retain(|series| series.points.iter().any(|point| point[1].is_finite()));
        all
    }

    /// Around the landmarks, and any point that must be `kept` in sight.
    fn frame(&self, kept: Option<&CurvePoint>, log: Option<bool>) -> Scale {
        /// On each side of the landmarks, as a share of their spread: room for their labels.
        const MARGIN: f64 = 0.22;
        /// The perfect gas has no equilibrium past N = 2.52.
        const PAST_COLLAPSE: f64 = 3.0;
        /// As much room past the greatest mass under a pressure.
        const PAST_GREATEST: f64 = 1.15;
        /// A planet and the gas that it condenses from can differ in mass by more than this factor.
        const WIDE: f64 = 30.0;
        let units = self.units();
        let mut last: f64 = 0.0;
        let mut telling = Vec::new();
        for (scenario, curves) in self.fluids() {
            let units = &self.cases.units_of(&scenario);
            let most_n = match (curves.fluid.resists_collapse(), curves.pressed) {
                (true, _) => f64::INFINITY,
                (false, None) => PAST_COLLAPSE,
                (false, Some(given)) => {
                    PAST_GREATEST * curves.points().fold(given.n, |most, at| at.place.max(most))
                }
            };
            last = last.max(self.size.on(curves, curves.max_n.min(most_n), units));
            let landmarks = curves.points().filter(|at| at.landmark.is_some());
            telling.extend(landmarks.map(|at| self.size.on(curves, at.place, units)));
        }
        // Whoever gives a mass wants to see where it lies.
        telling.extend(
            (self.own.pressed).map(|given| self.size.on(self.own, given.n, &units).min(last)),
        );
        let spread = |sizes: &[f64]| {
            let least = sizes.iter().copied().fold(f64::INFINITY, f64::min);
            (least, sizes.iter().copied().fold(0.0, f64::max))
        };
        let (least, most) = spread(&telling);
        let log = log.unwrap_or(self.own.pressed.is_some() && most > WIDE * least);
        let whole = Scale {
            low: match (log, self.own.pressed) {
                (true, Some(_)) => (1e-3 * last).min(0.1 * least),
                (true, None) => 1e-3 * last,
                (false, _) => 0.0,
            },
            high: last,
            log,
        };
        if self.is_whole || telling.is_empty() {
            return whole;
        }
        telling.extend(kept.map(|at| self.size.on(self.own, at.place, &units)));
        let (least, most) = spread(&telling);
        // A lone landmark has no spread, and is shown from N = 0.
        let margin = if most > least * (1.0 + 1e-9) {
            MARGIN * (most - least)
        } else {
            most
        };
        let ends = [
            (least - margin).max(if log {
                (0.5 * least).max(1e-12 * most)
            } else {
                0.0
            }),
            (most + margin).min(last),
        ];
        Some(whole.between(ends))
            .filter(|frame| frame.high > frame.low)
            .unwrap_or(whole)
    }

    fn series(&self, quantity: Quantity) -> Vec<Series> {
        /// Three turns of the spiral. Its central density runs on to 1e12.
        const DENSEST_FRAMED: f64 = 1e7;
        let units = self.units();
        let own = (&self.cases.own, self.own);
        let of_each = [own]
            .into_iter()
            .chain(self.pinned())
            .map(|(scenario, curves)| {
                (
                    *scenario,
                    self.lines(quantity, curves, &self.cases.units_of(scenario)),
                )
            });
        let mut series = self.cases.told_apart(of_each);
        let sides = self
            .transitions()
            .map(|at| [&at.from, &at.to].map(|side| self.point(quantity, self.own, side, &units)));
        series.push(Series::jumps(sides));
        series.extend(self.perfect().map(|curves| {
            let points = self.trace(quantity, curves, &units, |at| {
                at.xi_centre <= DENSEST_FRAMED
            });
            Series {
                tag: Some('P'),
                is_muted: true,
                sets_range: self.spiral == Spiral::Framed,
                ..Series::new("perfect gas", Ink::Faint, Stroke::Solid, points)
            }
        }));
        series.retain(|series| series.points.iter().any(|point| point[1].is_finite()));
        series
    }

    /// A transition is marked halfway up its jump, which leaves room at both ends.
    fn marks(&self, quantity: Quantity, figure: &Figure) -> Vec<Mark> {
        let point =
            |at: &CurvePoint| figure.plotted(self.point(quantity, self.own, at, &self.units()));
        let halfway = |at: &Transition| {
            let [from, to] = [&at.from, &at.to].map(point);
            let places = [from[1], to[1]].map(|y| figure.y.scale.place(y));
            let height = match places.map(f64::is_finite) {
                [true, true] => figure.y.scale.value(0.5 * (places[0] + places[1])),
                [true, false] => from[1],
                _ => to[1],
            };
            Mark::new([to[0], height], Landmark::Transition.name())
        };
        let others = self.own.points().filter_map(|at| {
            let landmark = at
                .landmark
                .filter(|&landmark| landmark != Landmark::Transition)?;
            Some(Mark::new(point(at), landmark.word()))
        });
        self.transitions().map(halfway).chain(others).collect()
    }

    pub fn figure(
        &self,
        quantity: Quantity,
        cursor: Option<Cursor>,
        viewport: &Viewport,
    ) -> Figure {
        /// A linear axis up to this central density flattens the thin gas.
        const DENSE: f64 = 200.0;
        let units = self.units();
        let kept = cursor
            .filter(|cursor| cursor.has_moved || viewport.zoom > 0)
            .map(|cursor| cursor.at);
        let frame = self.frame(kept.as_ref(), viewport.log_x);
        let centre = kept.map_or(0.5, |at| {
            frame.place(self.size.on(self.own, at.place, &units))
        });
        // Only N is magnified, and the other axis then holds every branch.
        let scale = viewport
            .x_range
            .map_or(frame.zoomed(viewport.zoom, centre), |range| {
                frame.between(range)
            });
        let (size, _) = self.size.measure_on(self.own, &units);
        let x = Axis {
            label: size.label(),
            scale,
        };
        let is_dense = self
            .fluids()
            .iter()
            .any(|(_, curves)| curves.points().any(|at| at.xi_centre > DENSE));
        let log_y = viewport
            .log_y
            .unwrap_or(quantity == Quantity::CentralDensity && is_dense);
        let label = units.along_n(quantity).label();
        let mut figure = Figure::new(quantity.names()[1], x, &label, log_y, self.series(quantity));
        figure.keep_in_sight(units.along_n(quantity).factor);
        figure.marks = self.marks(quantity, &figure);
        figure.remark = Some(
            self.cases
                .said_of_own(summary::of_curves(self.own, self.size, &units)),
        );
        if let Some(Cursor { at, .. }) = cursor {
            let point = figure.plotted(self.point(quantity, self.own, &at, &units));
            figure.cursor = Some(point);
            figure.point_to_cursor(size.equation(self.size.on(self.own, at.place, &units), 5));
        }
        figure
    }
}

#[derive(Clone, Copy)]
pub struct Cursor {
    pub at: CurvePoint,
    /// Until it has, the chart need not hold it.
    pub has_moved: bool,
}
