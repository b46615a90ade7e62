//! The lines, the frame and the marks of a chart along a path.

use super::chart::Chart;
use super::summary::summary;
use crate::diagrams::curves::Landmark;
use crate::figures::cases::Cases;
use crate::figures::figure::{Axis, Figure, GAP, Mark, Series, Viewport};
use crate::figures::scale::Scale;
use crate::sphere::held::{Held, Standing};
use crate::stated::quantity::Quantity;
use crate::stated::scenario::Scenario;
use crate::stated::units::Units;
use crate::thermodynamics::curves::PathCurves;
use crate::thermodynamics::point::PathPoint;

/// What a chart along a path is of.
pub struct Shown<'a> {
    pub cases: &'a Cases,
    pub own: &'a PathCurves,
    /// Of the pins, as far as they are known.
    pub others: &'a [PathCurves],
    pub held: Held,
    /// The whole range, rather than around the landmarks.
    pub is_whole: bool,
}

/// The ranges of a quantity.
struct Frame {
    whole: Scale,
    /// `None` if there is nothing to close in on.
    telling: Option<Scale>,
}

/// Where a point of these curves lies on a chart.
fn point(chart: Chart, curves: &PathCurves, at: &PathPoint, units: &Units) -> [f64; 2] {
    let tangent = common_tangent(chart, curves);
    let shown = PathPoint {
        entropy: at.entropy - tangent.map_or(0.0, |tangent| tangent(at.total_energy)),
        ..*at
    };
    chart
        .axes()
        .map(|quantity| shown.in_units(quantity, units).unwrap_or(f64::NAN))
}

/// The entropy against the energy is so nearly straight that its dip at a transition cannot be seen.
/// So it is drawn less the straight line that touches it at both sides of the first transition.
fn common_tangent(chart: Chart, curves: &PathCurves) -> Option<impl Fn(f64) -> f64> {
    let jump = curves
        .transitions
        .first()
        .filter(|_| chart == Chart::Entropy)?;
    // In these units the slope, 1/T, is N.
    let PathPoint {
        entropy,
        total_energy,
        case,
        ..
    } = jump.from;
    Some(move |energy: f64| entropy + case.n * (energy - total_energy))
}

impl<'a> Shown<'a> {
    /// The chart's own comes first.
    pub fn spheres(&self) -> Vec<(Scenario, &'a PathCurves)> {
        let known = |pin: &Scenario| {
            Some((
                *pin,
                self.others.iter().find(|curves| curves.case == pin.case)?,
            ))
        };
        let pinned = self.cases.pinned().filter_map(known);
        [(self.cases.own, self.own)]
            .into_iter()
            .chain(pinned)
            .collect()
    }

    fn units(&self) -> Units {
        self.cases.units_of(&self.cases.own)
    }

    /// One for each standing.
    fn lines(&self, chart: Chart, curves: &PathCurves, units: &Units) -> Vec<Series> {
        let of_standing = |standing: Standing| {
            let mut points = Vec::new();
            for curve in &curves.curves {
                let steps: Vec<&[PathPoint]> = curve.points.windows(2).collect();
                let is_own = |step: &[PathPoint]| match curves.is_sketch {
                    true => {
                        Standing::with_modes(
                            self.held
                                .unstable_modes(step[0].state.unstable_modes, &step[0].response),
                        ) == standing
                    }
                    false => self.held.standing([&step[0], &step[1]]) == standing,
                };
                for run in steps
                    .split(|step| !is_own(step))
                    .filter(|run| !run.is_empty())
                {
                    let passed = [&run[0][0]]
                        .into_iter()
                        .chain(run.iter().map(|step| &step[1]));
                    points.extend(
                        passed
                            .map(|at| point(chart, curves, at, units))
                            .chain([GAP]),
                    );
                }
            }
            Series::of_standing(standing.name(), standing, points)
        };
        let mut all = Vec::from(Standing::ALL.map(of_standing));
        all.retain(|series| series.points.iter().any(|point| point[1].is_finite()));
        all
    }

    fn series(&self, chart: Chart) -> Vec<Series> {
        let spheres = self.spheres().into_iter();
        let lines = spheres.map(|(scenario, curves)| {
            (
                scenario,
                self.lines(chart, curves, &self.cases.units_of(&scenario)),
            )
        });
        let mut series = self.cases.told_apart(lines);
        let sides =
            self.held.transitions(self.own).iter().map(|at| {
                [&at.from, &at.to].map(|side| point(chart, self.own, side, &self.units()))
            });
        // A heat capacity has no path from one value to the other.
        series.extend((chart != Chart::HeatCapacity).then(|| Series::jumps(sides)));
        series
    }

    /// Around the landmarks and the case's own equilibria, and any point that must be `kept` in
    /// sight.
    fn frame(&self, quantity: Quantity, kept: Option<&PathPoint>, log: bool) -> Frame {
        /// On each side, as a share of their spread: room for their labels.
        const MARGIN: f64 = 0.25;

        let mut all = Vec::new();
        let mut telling = Vec::new();
        for (scenario, curves) in self.spheres() {
            let units = self.cases.units_of(&scenario);
            // Tc changes only a curve's name, and may lie far from all the rest.
            let is_telling = |at: &&PathPoint| {
                at.factor() == 1.0
                    || at
                        .state
                        .landmark
                        .is_some_and(|landmark| landmark != Landmark::Critical)
            };
            all.extend(
                curves
                    .points()
                    .filter_map(|at| at.in_units(quantity, &units)),
            );
            telling.extend(
                curves
                    .points()
                    .filter(is_telling)
                    .filter_map(|at| at.in_units(quantity, &units)),
            );
        }
        telling.extend(kept.and_then(|at| at.in_units(quantity, &self.units())));
        if log && all.iter().any(|&value| value > 0.0) {
            all.retain(|&value| value > 0.0);
            telling.retain(|&value| value > 0.0);
        }

        let whole = Scale::around(&all, log);
        let Scale { low, high, .. } = Scale::around(&telling, false);
        let [least, most] = [low, high].map(|end| whole.place(end));
        let margin = MARGIN * (most - least);
        let ends = [(least - margin).max(0.0), (most + margin).min(1.0)];
        let has_spread = !telling.is_empty() && high - low > 1e-9 * high.abs();
        Frame {
            whole,
            telling: (has_spread && !self.is_whole)
                .then(|| whole.between(ends.map(|place| whole.value(place)))),
        }
    }

    /// The two charts against the energy close in on the loop of the first transition, which would be
    /// flat beside the rest. A cursor that has left the case itself stays in sight.
    fn around_loop(&self, chart: Chart, cursor: Option<&PathPoint>) -> Option<[Scale; 2]> {
        /// On each side, as a share of the loop.
        const MARGIN: f64 = 0.3;
        let is_wanted = matches!(chart, Chart::Caloric | Chart::Entropy)
            && !self.is_whole
            && self.others.is_empty();
        let jump = self.own.transitions.first().filter(|_| is_wanted)?;
        let energies = Scale::around(&[jump.from.total_energy, jump.to.total_energy], false);
        let is_on_loop = |at: &&PathPoint| {
            (energies.low..=energies.high).contains(&at.total_energy)
                && at.state.unstable_modes == 1
        };
        let shown = [&jump.from, &jump.to]
            .into_iter()
            .chain(self.own.points().filter(is_on_loop))
            .chain(cursor.filter(|at| at.factor() != 1.0));
        let points = Vec::from_iter(shown.map(|at| point(chart, self.own, at, &self.units())));
        let [across, up] = [0, 1].map(|axis| {
            let Scale { low, high, .. } =
                Scale::around(&Vec::from_iter(points.iter().map(|at| at[axis])), false);
            let margin = MARGIN * (high - low);
            (margin > 1e-9 * high.abs()).then(|| Scale::linear(low - margin, high + margin))
        });
        Some([across?, up?])
    }

    fn marks(&self, chart: Chart) -> Vec<Mark> {
        let place = |at: &PathPoint| point(chart, self.own, at, &self.units());
        let transitions = self.held.transitions(self.own).iter();
        let mut marks: Vec<Mark> = transitions
            .flat_map(|at| {
                let mut sides = [place(&at.to), place(&at.from)];
                // A gas has no core's radius, so the name goes to the side that is drawn.
                sides.sort_by_key(|side| side.iter().any(|value| value.is_nan()));
                [
                    Mark::new(sides[0], Landmark::Transition.name()),
                    Mark::new(sides[1], ""),
                ]
            })
            .collect();
        let others = self.own.points().filter_map(|at| {
            let landmark = at.state.landmark?;
            (!landmark.is_transition() && self.held.heeds(landmark, self.own.along))
                .then(|| Mark::new(place(at), landmark.word()))
        });
        marks.extend(others);
        marks
    }

    /// A pressure that spans decades gets a logarithmic axis, unless that would hide the case
    /// itself.
    fn is_log_by_default(&self, chart: Chart) -> bool {
        const WIDE: f64 = 10.0;
        let frame = self.frame(Quantity::WallPressure, None, true);
        let Scale { low, high, .. } = frame.telling.unwrap_or(frame.whole);
        let hides_case = self
            .own
            .points()
            .any(|at| at.factor() == 1.0 && at.pressure <= 0.0);
        chart == Chart::Pressure && high > WIDE * low && !hides_case
    }

    pub fn figure(&self, chart: Chart, cursor: Option<&PathPoint>, viewport: &Viewport) -> Figure {
        let units = self.units();
        let [across, up] = chart.axes();
        let label = |quantity: Quantity| units.of(quantity).label();
        let frame = self.frame(
            across,
            cursor,
            viewport.log_x.unwrap_or(across == Quantity::Volume),
        );
        let around_loop = self.around_loop(chart, cursor);
        let frame = (around_loop.map(|[across, _]| across))
            .or(frame.telling)
            .unwrap_or(frame.whole);
        let x = Axis {
            label: label(across),
            scale: viewport.x_range.map_or(frame, |range| frame.between(range)),
        };
        let log_y = viewport
            .log_y
            .unwrap_or_else(|| self.is_log_by_default(chart));
        let (title, y_label) = match common_tangent(chart, self.own) {
            Some(_) => (
                "entropy less its common tangent",
                units.of(up).label_for("ΔS"),
            ),
            None => (chart.names()[1], label(up)),
        };
        let mut figure = Figure::new(title, x, &y_label, log_y, self.series(chart));
        if chart == Chart::HeatCapacity && !figure.y.scale.log {
            cut_off_poles(&mut figure, units.of(up).factor);
        } else if matches!(
            chart,
            Chart::Caloric | Chart::Pressure | Chart::InverseTemperature
        ) && viewport.x_range.is_none()
            && let Some(Scale { low, high, .. }) = (around_loop.map(|[_, up]| up))
                .or_else(|| self.frame(up, cursor, figure.y.scale.log).telling)
        {
            figure.y.scale = Scale::fit([low, high].into_iter(), figure.y.scale.log);
        }
        figure.marks = self.marks(chart);
        figure.remark = (!self.own.is_sketch)
            .then(|| self.cases.said_of_own(summary(self.own, self.held, &units)));
        figure.cursor = cursor.map(|at| figure.plotted(point(chart, self.own, at, &units)));
        if let Some(at) = figure.cursor.filter(|_| viewport.zoom > 0) {
            figure.zoom_about(viewport.zoom, at);
        }
        figure.point_to_cursor("cursor".into());
        figure
    }
}

/// The heat capacity is infinite at a fold. The axis then ends at a few times what it is over most
/// of the width, and no less than a few times `unit`.
fn cut_off_poles(figure: &mut Figure, unit: f64) {
    /// The share of the lines' width over which they stay within half of the axis.
    const MOST_OF_WIDTH: f64 = 0.8;
    const LEAST_HEIGHT: f64 = 5.0;

    let steps = figure
        .series
        .iter()
        .flat_map(|series| series.points.windows(2));
    let across = |point: &[f64; 2]| figure.x.scale.place(point[0]).clamp(0.0, 1.0);
    let mut sizes: Vec<[f64; 2]> = steps
        .map(|step| {
            [
                step[0][1].abs().min(step[1][1].abs()),
                (across(&step[1]) - across(&step[0])).abs(),
            ]
        })
        .filter(|[size, width]| size.is_finite() && *width > 0.0)
        .collect();
    sizes.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let mut left = MOST_OF_WIDTH * sizes.iter().map(|[_, width]| width).sum::<f64>();
    let usual = sizes.iter().find(|[_, width]| {
        left -= width;
        left <= 0.0
    });
    let height = usual
        .map_or(0.0, |[size, _]| 2.0 * size)
        .max(LEAST_HEIGHT * unit);
    let Scale { low, high, .. } = figure.y.scale;
    figure.y.scale = Scale::fit([low.max(-height), high.min(height)].into_iter(), false);
}

pub fn caption(cases: &Cases, held: Held) -> String {
    format!(
        "{}; stability {}; energies of a monatomic fluid",
        cases.caption(),
        held.surroundings()
    )
}
