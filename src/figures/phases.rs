//! The phase diagram: the temperature against N, the mass or the radius.

use super::figure::{Axis, Figure, GAP, Ink, Mark, Series, Stroke, Viewport};
use super::scale::Scale;
use super::size::Size;
use crate::diagrams::curves::Landmark;
use crate::diagrams::phases::slice::Band;
use crate::diagrams::phases::{PhaseDiagram, PhaseLine, PhasePoint};
use crate::sphere::equilibrium::Kind;
use crate::stated::quantity::Quantity;
use crate::stated::units::{Measure, Units};

/// The temperature, or the sound speed of a gas whose temperature is not known.
pub struct Warmth {
    pub measure: Measure,
    is_speed: bool,
}

impl Warmth {
    pub fn new(units: &Units) -> Self {
        let is_speed = (units.physical).is_some_and(|own| own.known_temperature().is_none());
        let quantity = match is_speed {
            true => Quantity::SoundSpeed,
            false => Quantity::Temperature,
        };
        Self {
            measure: units.of(quantity),
            is_speed,
        }
    }

    fn pure(&self, temperature: f64) -> f64 {
        if self.is_speed {
            temperature.sqrt()
        } else {
            temperature
        }
    }

    pub fn at(&self, temperature: f64) -> f64 {
        self.pure(temperature) * self.measure.factor
    }

    pub fn equation(&self, temperature: f64) -> String {
        self.measure.equation(self.pure(temperature), 6)
    }
}

/// Why there is a line, in words for a legend. They are listed in this order.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Transition,
    /// The stable state changes its kind without a jump.
    Onset,
    /// A state without an unstable mode ends.
    Limit,
    /// A metastable gas becomes supersaturated.
    Saturation,
}

impl Role {
    const ALL: [Self; 4] = [Self::Transition, Self::Onset, Self::Limit, Self::Saturation];

    fn of(line: &PhaseLine, at: &PhasePoint) -> Self {
        match line.landmark {
            Landmark::Transition => Self::Transition,
            Landmark::Saturation | Landmark::Wall if at.stable[0] != at.stable[1] => Self::Onset,
            Landmark::Saturation => Self::Saturation,
            _ => Self::Limit,
        }
    }

    fn series(self, points: Vec<[f64; 2]>) -> Series {
        let (label, ink, stroke) = match self {
            Self::Transition => ("transition", Ink::Colour(0), Stroke::Bold),
            Self::Onset => ("smooth change", Ink::Colour(0), Stroke::Solid),
            Self::Limit => ("metastable limit", Ink::Colour(1), Stroke::Dashed),
            Self::Saturation => ("saturation", Ink::Faint, Stroke::Dotted),
        };
        Series::new(label, ink, stroke, points)
    }
}

/// With its article.
fn region(band: &Band) -> &'static str {
    match band.kind {
        Kind::TwoPhase => "a liquid core",
        Kind::Liquid => "a liquid",
        Kind::Gas if band.is_past_transition => "a dense core",
        Kind::Gas => "a gas",
    }
}

/// A place on the diagram.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spot {
    /// Over the fluid's own.
    pub temperature: f64,
    pub n: f64,
}

impl From<&PhasePoint> for Spot {
    fn from(&PhasePoint { temperature, n, .. }: &PhasePoint) -> Self {
        Self { temperature, n }
    }
}

pub struct Shown<'a> {
    pub diagram: &'a PhaseDiagram,
    pub size: Size,
    pub units: Units,
}

impl Shown<'_> {
    pub fn point(&self, Spot { temperature, n }: Spot) -> [f64; 2] {
        [
            self.size.at(temperature, n, &self.units),
            Warmth::new(&self.units).at(temperature),
        ]
    }

    fn series(&self) -> Vec<Series> {
        let of_role = |role: Role| {
            let points = self.diagram.lines.iter().flat_map(|line| {
                let kept = move |at: &PhasePoint| match Role::of(line, at) == role {
                    true => self.point(at.into()),
                    false => GAP,
                };
                line.points.iter().map(kept).chain([GAP])
            });
            role.series(points.collect())
        };
        let mut all = Vec::from(Role::ALL.map(of_role));
        all.retain(|series| series.points.iter().any(|point| point[0].is_finite()));
        all
    }

    /// Where a liquid core loses its surface. It starts at the transition, if that reaches so high.
    fn own_critical_temperature(&self, figure: &Figure) -> Option<Series> {
        let temperature = self.diagram.medium.fluid.coldness();
        let bands = &self.diagram.slice_near(temperature).bands;
        let n = bands
            .iter()
            .find(|band| band.is_past_transition)
            .map_or(0.0, |band| band.range[0]);
        let [x, y] = self.point(Spot { temperature, n });
        let ends = vec![[x.max(figure.x.scale.low), y], [figure.x.scale.high, y]];
        let is_inside = (self.diagram.from..self.diagram.to).contains(&temperature);
        is_inside.then(|| Series {
            is_muted: true,
            ..Series::new("Tc", Ink::Faint, Stroke::Solid, ends)
        })
    }

    /// Each name stands where its region has the most room.
    fn regions(&self, figure: &Figure) -> Vec<Mark> {
        let mut rooms: Vec<(&str, [f64; 2], f64)> = Vec::new();
        for slice in &self.diagram.slices {
            for band in &slice.bands {
                let [left, right] = band.range.map(|n| {
                    self.point(Spot {
                        temperature: slice.temperature,
                        n,
                    })
                });
                let ends = [left[0], right[0]].map(|x| figure.x.scale.place(x).clamp(0.0, 1.0));
                let place = [0.5 * (ends[0] + ends[1]), figure.y.scale.place(left[1])];
                if (0.0..=1.0).contains(&place[1]) && ends[0] < ends[1] {
                    rooms.push((
                        region(band).trim_start_matches("a "),
                        place,
                        ends[1] - ends[0],
                    ));
                }
            }
        }
        let mut names = Vec::from_iter(rooms.iter().map(|room| room.0));
        names.sort_unstable();
        names.dedup();
        let named = |name: &str| {
            let own = rooms.iter().filter(|room| room.0 == name);
            let heights = Scale::around(&Vec::from_iter(own.clone().map(|room| room.1[1])), false);
            let area = |(_, [_, y], width): &&(&str, [f64; 2], f64)| {
                width * (y - heights.low).min(heights.high - y)
            };
            let (_, [x, y], _) = own.max_by(|a, b| area(a).total_cmp(&area(b)))?;
            Some(Mark::new(
                [figure.x.scale.value(*x), figure.y.scale.value(*y)],
                name,
            ))
        };
        names.into_iter().filter_map(named).collect()
    }

    pub fn figure(&self, cursor: Option<Spot>, viewport: &Viewport) -> Figure {
        /// Past the last line: room for a region's name.
        const MARGIN: f64 = 1.2;
        /// Keeps the cursor off the frame.
        const CLEAR: f64 = 1.05;
        /// Of a line that can be seen, as a share of the frame.
        const SHORTEST: f64 = 0.01;
        /// Temperatures that differ by more than this factor need a logarithmic axis.
        const WIDE: f64 = 20.0;

        let PhaseDiagram {
            from, to, max_n, ..
        } = *self.diagram;
        let series = self.series();
        let log_y = viewport.log_y.unwrap_or(to > WIDE * from);
        let sizes = series.iter().flat_map(|each| &each.points).map(|at| at[0]);
        let whole = self.size.at(from, max_n, &self.units);
        let cursor = cursor.map(|spot| self.point(spot));
        let most = sizes.fold(f64::NAN, f64::max);
        let high = if most.is_nan() { whole } else { MARGIN * most };
        let log = (viewport.log_x).unwrap_or(log_y && self.size.quantity(&self.units).is_some());
        let low = if log { 1e-2 * whole.min(high) } else { 0.0 };
        let high = cursor.map_or(high, |[size, _]| high.max(CLEAR * size));
        let frame = Scale { low, high, log };
        let x = Axis {
            label: self.size.measure(&self.units).label(),
            scale: viewport.x_range.map_or(frame, |range| frame.between(range)),
        };
        let warmth = Warmth::new(&self.units);
        let mut figure = Figure::new("phase diagram", x, &warmth.measure.label(), log_y, series);
        figure.y.scale = Scale::around(&[from, to].map(|end| warmth.at(end)), log_y);
        figure.cursor = cursor;
        cursor
            .into_iter()
            .for_each(|at| figure.zoom_about(viewport.zoom, at));
        figure = figure.within(viewport);
        // Where gravity is faint, a line can be too short to see, and then has no place in the legend.
        let is_seen = |series: &Series| {
            let length = |line: &Vec<[f64; 2]>| {
                (line[0][0] - line[line.len() - 1][0]).hypot(line[0][1] - line[line.len() - 1][1])
            };
            figure
                .lines(series)
                .iter()
                .any(|line| length(line) > SHORTEST)
        };
        let seen = figure.series.iter().filter(|own| is_seen(own)).cloned();
        figure.series = seen.chain(self.own_critical_temperature(&figure)).collect();
        let critical = self.diagram.critical_points.iter();
        figure.marks = critical
            .map(|at| Mark::new(self.point(at.into()), "critical point"))
            .collect();
        figure.regions = self.regions(&figure);
        figure.remark = (!self.diagram.is_sketch).then(|| self.summary());
        figure
    }

    /// The sphere at a place, and what is stable there.
    pub fn reading(&self, spot: Spot, digits: usize) -> String {
        let (diagram, warmth) = (self.diagram, Warmth::new(&self.units));
        let size = self
            .size
            .measure(&self.units)
            .equation(self.point(spot)[0], digits);
        let place = format!(
            "At {} and {size}",
            warmth
                .measure
                .equation(warmth.pure(spot.temperature), digits)
        );
        if (diagram.critical_points.iter()).any(|at| Spot::from(at) == spot) {
            return format!(
                "{place} lies the critical point, where the jump vanishes. Gravity makes it, so it is not at the fluid's own Tc."
            );
        }
        let slice = diagram.slice_near(spot.temperature);
        let landmark = slice
            .found
            .iter()
            .find(|each| each.n == spot.n)
            .map(|each| each.landmark);
        let stable = match slice.bands_around(spot.n).map(|band| band.map(region)) {
            [Some(below), Some(above)] if below != above => {
                format!("the stable state changes from {below} to {above}")
            }
            [Some(region), _] => format!("the stable state is {region}"),
            _ => "no state is stable".into(),
        };
        let meaning = landmark
            .filter(|own| !own.is_transition())
            .map_or("", Landmark::meaning);
        format!("{place}, {stable}. {meaning}")
    }

    /// What the diagram says, in a sentence or two.
    pub fn summary(&self) -> String {
        let (diagram, warmth) = (self.diagram, Warmth::new(&self.units));
        let end = |at: &PhasePoint| {
            let size = self.size.at(at.temperature, at.n, &self.units);
            let (place, size) = (
                warmth.equation(at.temperature),
                self.size.measure(&self.units).equation(size, 6),
            );
            if diagram.critical_points.contains(at) {
                format!("the critical point at {place} and {size}")
            } else if at.temperature == diagram.from {
                format!("below {place}")
            } else if at.temperature == diagram.to {
                format!("beyond {place}")
            } else {
                format!(
                    "about {}",
                    warmth.measure.equation(warmth.pure(at.temperature), 4)
                )
            }
        };
        let span = |line: &PhaseLine| {
            let [first, last] = [&line.points[0], &line.points[line.points.len() - 1]];
            format!("from {} to {}", end(first), end(last))
        };
        let spans = Vec::from_iter(diagram.transitions().map(span));
        if !spans.is_empty() {
            return format!("The transition runs {}.", spans.join(", and another "));
        }
        let none = format!(
            "This fluid has no transition from {} to {}",
            warmth.equation(diagram.from),
            warmth.equation(diagram.to)
        );
        match diagram.slices.iter().all(|slice| slice.bands.is_empty()) {
            true => format!("{none}: nothing resists its collapse, so no state is stable."),
            false => format!("{none}: its stable state changes smoothly as the sphere grows."),
        }
    }
}
