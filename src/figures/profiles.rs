//! ξ, p, φ and γ against the radius.

use std::str::FromStr;

use super::figure::{Axis, Figure, GAP, Ink, Rule, Series, Stroke, Viewport};
use super::scale::Scale;
use super::units::{Units, Variable};
use crate::error::Error;
use crate::fluid::Phase;
use crate::numerics::linspace;
use crate::schemes::solve::Solution;
use crate::sphere::equilibrium::Equilibrium;
use crate::sphere::profile::Sample;
use crate::text::choice::pick;
use crate::text::number::{rounded, significant};

/// Above this central density the core is a speck on linear axes.
const PEAKED: f64 = 2000.0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Quantity {
    #[default]
    Density,
    Pressure,
    Potential,
    Field,
}

impl Quantity {
    pub const ALL: [Self; 4] = [Self::Density, Self::Pressure, Self::Potential, Self::Field];

    /// The name in output, then the word.
    pub fn names(self) -> [&'static str; 2] {
        match self {
            Self::Density => ["xi", "density"],
            Self::Pressure => ["p", "pressure"],
            Self::Potential => ["phi", "chemical potential"],
            Self::Field => ["gamma", "gravitational field"],
        }
    }

    pub fn variable(self) -> Variable {
        [
            Variable::Density,
            Variable::Pressure,
            Variable::Potential,
            Variable::Field,
        ][self as usize]
    }

    pub fn of(self, sample: &Sample) -> f64 {
        sample.quantities()[self as usize]
    }
}

impl FromStr for Quantity {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        pick("quantity", name, Self::ALL, |quantity| quantity.names())
    }
}

/// One equilibrium's line.
pub struct Line<'a> {
    pub equilibrium: &'a Equilibrium,
    pub label: String,
    pub tag: Option<char>,
    pub ink: Ink,
    pub stroke: Stroke,
    pub units: Units,
}

/// The chosen equilibrium of a solution, then the others if they are wanted.
pub fn lines_of(
    solution: &Solution,
    chosen: usize,
    with_others: bool,
    units: Units,
) -> Vec<Line<'_>> {
    let others = (0..solution.equilibria.len()).filter(|&index| with_others && index != chosen);
    let numbered = [chosen]
        .into_iter()
        .chain(others)
        .filter_map(|index| Some((index, solution.equilibria.get(index)?)));
    let mut lines: Vec<Line> = numbered
        .map(|(index, equilibrium)| Line {
            equilibrium,
            label: equilibrium.kind.name().into(),
            tag: char::from_digit(index as u32 + 1, 36),
            ink: if index == chosen {
                Ink::Colour(0)
            } else {
                Ink::Colour(1 + index % 2)
            },
            stroke: if index == chosen {
                Stroke::Solid
            } else {
                Stroke::Dashed
            },
            units,
        })
        .collect();
    lines.extend(solution.gas_inside.iter().map(|equilibrium| Line {
        equilibrium,
        label: "gas inside".into(),
        tag: Some('G'),
        ink: Ink::Colour(3),
        stroke: Stroke::Dotted,
        units,
    }));
    lines
}

/// The whole range of η for a chart of this equilibrium.
pub fn radii(equilibrium: &Equilibrium, viewport: &Viewport) -> Scale {
    let core = equilibrium
        .centre
        .xi
        .cbrt()
        .recip()
        .min(equilibrium.eta_interface.unwrap_or(1.0));
    let log = viewport.log_x.unwrap_or(equilibrium.centre.xi > PEAKED);
    let innermost = (0.1 * core).min(0.5 / (equilibrium.centre.xi * equilibrium.profile.n).sqrt());
    if log {
        Scale {
            low: 10f64.powf(innermost.log10().floor()),
            high: 1.0,
            log,
        }
    } else {
        Scale::linear(0.0, 1.0)
    }
}

/// A function of the solution at enough radii to draw it in a window of η, with a gap at the
/// interface if `jumps`.
pub fn trace(
    equilibrium: &Equilibrium,
    window: Scale,
    jumps: bool,
    point: impl Fn(usize, f64) -> [f64; 2],
) -> Vec<[f64; 2]> {
    const EVEN_POINTS: usize = 121;
    let profile = &equilibrium.profile;
    let mut points = Vec::new();
    for (index, zone) in profile.zones.iter().enumerate() {
        let from = zone.from.max(window.low);
        let to = zone.to.min(window.high);
        let knots = profile.interpolant.knots(index);
        let even = linspace(0.0, 1.0, EVEN_POINTS).map(|place| window.value(place));
        let mut radii: Vec<f64> = even
            .chain(knots.iter().copied().step_by(knots.len() / 200 + 1))
            .chain([zone.to])
            .filter(|eta| (from..=to).contains(eta))
            .collect();
        radii.sort_by(f64::total_cmp);
        radii.dedup();
        points.extend((jumps && index > 0).then_some(GAP));
        points.extend(radii.into_iter().map(|eta| point(index, eta)));
    }
    points
}

/// The axis of the radius, in the window of η.
pub fn radius_axis(window: Scale, units: &Units) -> Axis {
    let radius = units.of(Variable::Radius);
    Axis {
        label: radius.label(),
        scale: Scale {
            low: window.low * radius.factor,
            high: window.high * radius.factor,
            ..window
        },
    }
}

/// The cursor's η, rounded to a value that a person would have typed.
pub fn cursor_radius(whole: Scale, viewport: &Viewport) -> f64 {
    rounded(whole.value(viewport.place), 4 + viewport.zoom as usize / 3)
}

fn rule(name: &str, eta: f64, units: &Units) -> Rule {
    let x = eta * units.of(Variable::Radius).factor;
    Rule {
        x,
        label: format!("{name} {}", significant(x, 4)),
    }
}

pub fn interface_rule(equilibrium: &Equilibrium, units: &Units) -> Option<Rule> {
    let [_, _, name] = units.landmark_symbols();
    Some(rule(&name, equilibrium.eta_interface?, units))
}

/// The first line is the one that the cursor reads and the rules belong to.
pub fn figure(quantity: Quantity, lines: &[Line], viewport: &Viewport) -> Option<Figure> {
    let Line {
        equilibrium: main,
        units,
        ..
    } = lines.first()?;
    let whole = radii(main, viewport);
    let window = whole.zoomed(viewport.zoom, viewport.place);
    let radius = units.of(Variable::Radius);
    let measure = units.of(quantity.variable());
    let is_far_denser = |line: &Line| line.equilibrium.centre.xi > 30.0 * main.centre.xi;
    let spans_decades =
        main.centre.xi > PEAKED || (quantity != Quantity::Field && lines.iter().any(is_far_denser));
    let log_y = viewport
        .log_y
        .unwrap_or(spans_decades && quantity != Quantity::Potential);
    let series = lines.iter().map(|line| {
        let across = line.units.of(Variable::Radius).factor;
        let up = line.units.of(quantity.variable()).factor;
        let own_window = Scale {
            low: window.low * (radius.factor / across),
            high: window.high * (radius.factor / across),
            ..window
        };
        let point = |zone, eta| {
            [
                eta * across,
                quantity.of(&line.equilibrium.profile.sample_in(zone, eta)) * up,
            ]
        };
        let points = trace(
            line.equilibrium,
            own_window,
            quantity == Quantity::Density,
            point,
        );
        // A far denser neighbour would flatten the line that was chosen.
        let sets_range = !is_far_denser(line) || log_y;
        Series {
            tag: line.tag.filter(|_| lines.len() > 1),
            sets_range,
            ..Series::new(&line.label, line.ink, line.stroke, points)
        }
    });
    let mut figure = Figure::new(
        quantity.names()[1],
        radius_axis(window, units),
        &measure.label(),
        log_y,
        series.collect(),
    );
    figure.rules.extend(interface_rule(main, units));
    figure.rules.extend(
        main.eta_metastable
            .map(|eta| rule("saturated at", eta, units)),
    );
    // Its liquid shell is usually too thin to see.
    let is_inverted = |line: &&Line| line.equilibrium.profile.zones[0].branch.phase == Phase::Gas;
    figure.rules.extend(
        lines
            .iter()
            .filter(is_inverted)
            .filter_map(|line| line.equilibrium.eta_interface)
            .map(|eta| rule("G: liquid from", eta, units)),
    );
    if viewport.shows_cursor {
        let at = main.at(cursor_radius(whole, viewport));
        figure.cursor =
            Some(figure.plotted([at.eta * radius.factor, quantity.of(&at) * measure.factor]));
        figure.reading = vec![
            radius.reading(at.eta, 10),
            measure.reading(quantity.of(&at), 10),
        ];
    }
    Some(figure)
}
