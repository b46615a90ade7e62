//! The isotherm, and the stretch of it that a sphere occupies.

use std::str::FromStr;

use super::figure::{Axis, Figure, GAP, Ink, Mark, Series, Stroke, Viewport};
use super::scale::Scale;
use crate::error::Error;
use crate::fluid::{Fluid, LogDensity, Phases, State};
use crate::numerics::linspace;
use crate::sphere::equilibrium::Equilibrium;
use crate::stated::quantity::Quantity;
use crate::stated::units::Units;
use crate::text::choice::pick;
use crate::text::number::{brief, rounded};

const POINTS: usize = 400;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Diagram {
    #[default]
    Pressure,
    Potential,
    Loop,
}

impl Diagram {
    pub const ALL: [Self; 3] = [Self::Pressure, Self::Potential, Self::Loop];

    /// The name on the command line, then the words.
    pub fn names(self) -> [&'static str; 2] {
        match self {
            Self::Pressure => ["p", "pressure"],
            Self::Potential => ["phi", "chemical potential"],
            Self::Loop => ["loop", "the loop of φ against p"],
        }
    }

    fn quantities(self) -> [Quantity; 2] {
        match self {
            Self::Pressure => [Quantity::SpecificVolume, Quantity::Pressure],
            Self::Potential => [Quantity::SpecificVolume, Quantity::Potential],
            Self::Loop => [Quantity::Pressure, Quantity::Potential],
        }
    }
}

impl FromStr for Diagram {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        pick("quantity", name, Self::ALL, |diagram| diagram.names())
    }
}

pub struct Isotherm<'a> {
    fluid: Fluid,
    phases: Phases,
    sphere: Option<&'a Equilibrium>,
    /// The states that the axes must show, and the sphere's ends, which they show if they can.
    telling: Vec<State>,
    ends: Vec<State>,
    /// The densest and the thinnest state drawn.
    densest: LogDensity,
    thinnest: LogDensity,
}

impl<'a> Isotherm<'a> {
    pub fn new(fluid: Fluid, sphere: Option<&'a Equilibrium>) -> Self {
        /// How far below the other states a thin atmosphere is followed, in log-density.
        const ATMOSPHERE: f64 = 5.0;
        let phases = fluid.phases();
        let saturated = phases
            .saturation
            .into_iter()
            .flat_map(|pair| [pair.gas, pair.liquid]);
        let near_critical = phases
            .critical
            .filter(|critical| critical.temperature_ratio > 0.3)
            .map(|critical| fluid.state(fluid.log_density(critical.xi)));
        let spinodal = phases
            .gas_spinodal
            .filter(|state| phases.critical.is_some() || state.xi < 1e3);
        let telling: Vec<State> = saturated
            .chain(spinodal)
            .chain(phases.liquid_spinodal)
            .chain(near_critical)
            .chain([fluid.state(fluid.mean_log_density())])
            .collect();
        let thinnest = telling
            .iter()
            .fold(0.0, |least, state| state.log_density.0.min(least));
        let ends = sphere.iter().flat_map(|sphere| occupied(sphere)).flatten();
        let ends: Vec<State> = ends
            .map(|u| fluid.state(LogDensity(u.0.max(thinnest - ATMOSPHERE))))
            .collect();
        let shown = || telling.iter().chain(&ends).map(|state| state.log_density.0);
        let densest = LogDensity(shown().fold(f64::MIN, f64::max) + 1.0);
        let thinnest = LogDensity(shown().fold(f64::MAX, f64::min) - 1.0);
        Self {
            fluid,
            phases,
            sphere,
            telling,
            ends,
            densest,
            thinnest,
        }
    }

    /// States from the densest to the thinnest, closest together where the isotherm bends.
    pub fn states(&self, fluid: Fluid) -> impl Iterator<Item = State> {
        let Self {
            densest, thinnest, ..
        } = *self;
        linspace(0.0, 1.0, POINTS).map(move |share| {
            fluid.state(densest + (thinnest - densest) * share * (0.3 + 0.7 * share))
        })
    }

    pub fn figure(&self, diagram: Diagram, units: Units, viewport: &Viewport) -> Figure {
        let measures = diagram.quantities().map(|quantity| units.of(quantity));
        let point = |state: State| {
            let pure = [
                [state.xi.recip(), state.p],
                [state.xi.recip(), state.phi],
                [state.p, state.phi],
            ][diagram as usize];
            [pure[0] * measures[0].factor, pure[1] * measures[1].factor]
        };
        let mut figure = self.frame(diagram, &point, viewport);
        figure.x.label = measures[0].label();
        figure.y.label = measures[1].label();
        figure.heading = format!(
            "{} {}",
            diagram.quantities()[1].entry().words,
            figure.y.label
        );
        figure.series = self.series(diagram, &point);
        let saturated = self
            .phases
            .saturation
            .into_iter()
            .flat_map(|pair| [(pair.gas, "G"), (pair.liquid, "L")]);
        let spinodals = [
            (self.phases.gas_spinodal, "M"),
            (self.phases.liquid_spinodal, "M'"),
        ];
        let ends = self
            .sphere
            .map(occupied)
            .into_iter()
            .flat_map(|zones| [(zones[0][0], "centre"), (zones[zones.len() - 1][1], "wall")]);
        let named = saturated.chain(
            spinodals
                .into_iter()
                .filter_map(|(state, name)| Some((state?, name))),
        );
        let end_mark = |(u, name): (LogDensity, &str)| {
            let at = point(self.fluid.state(u));
            let k = usize::from(!(0.0..=1.0).contains(&figure.y.scale.place(at[1])));
            // Around a dense star the density can be too small for any number.
            let when_beyond = Some(
                match self.fluid.state(u).xi.is_normal() && at[k].is_finite() {
                    true => format!("{name}, at {} = {}", measures[k].symbol, brief(at[k], 4)),
                    false => format!("{name}, in a vacuum"),
                },
            );
            Mark {
                when_beyond,
                ..Mark::new(at, name)
            }
        };
        let marks = ends
            .map(end_mark)
            .chain(named.map(|(state, name)| Mark::new(point(state), name)))
            .collect();
        figure.marks = marks;

        let Self {
            densest, thinnest, ..
        } = *self;
        let density = self
            .fluid
            .state(densest + (thinnest - densest) * viewport.place)
            .xi;
        let volume = rounded(density.recip(), 4 + viewport.zoom as usize / 3);
        // Rounding may have taken it past close packing.
        let is_possible = self
            .fluid
            .greatest_density()
            .is_none_or(|most| volume * most > 1.01);
        let at = self.fluid.state(self.fluid.log_density(if is_possible {
            volume.recip()
        } else {
            density
        }));
        figure.zoom_about(viewport.zoom, point(at));
        if viewport.shows_cursor {
            figure.cursor = Some(point(at));
            let values = [
                (Quantity::SpecificVolume, at.xi.recip()),
                (Quantity::Pressure, at.p),
                (Quantity::Potential, at.phi),
            ];
            figure.reading = values
                .map(|(quantity, value)| units.of(quantity).reading(value, 8))
                .to_vec();
        }
        figure
    }

    /// Axes around the telling states, with room to spare. The isotherm itself runs off to
    /// infinity.
    fn frame(
        &self,
        diagram: Diagram,
        point: &impl Fn(State) -> [f64; 2],
        viewport: &Viewport,
    ) -> Figure {
        let around = |k: usize, log: bool| {
            let nearby =
                [0.4, -0.4].map(|offset| self.fluid.state(self.fluid.mean_log_density() + offset));
            let own = self
                .telling
                .iter()
                .chain(&nearby)
                .map(|&state| point(state)[k]);
            // A heavy sphere would squeeze the loop to a dot, so its ends may widen the axes only
            // so far.
            let reach = if self.phases.saturation.is_none() || log {
                f64::INFINITY
            } else if diagram == Diagram::Loop {
                0.2
            } else {
                2.5
            };
            let limits = Scale::fit(own.clone(), false);
            let ends = self.ends.iter().map(|&state| {
                point(state)[k].clamp(limits.value(-reach), limits.value(1.01 + reach))
            });
            let tight = Scale::fit(own.chain(ends), log);
            let low = tight.value(-0.15);
            Scale::fit(
                [
                    if tight.low >= 0.0 { low.max(0.0) } else { low },
                    tight.value(1.25),
                ]
                .into_iter(),
                log,
            )
        };
        let x = match diagram {
            Diagram::Loop => around(0, viewport.log_x == Some(true)),
            _ => Scale::fit(
                [self.densest, self.thinnest]
                    .into_iter()
                    .map(|u| point(self.fluid.state(u))[0]),
                viewport.log_x.unwrap_or(true),
            ),
        };
        let mut figure = Figure::new(
            diagram.names()[1],
            Axis {
                label: String::new(),
                scale: x,
            },
            "",
            false,
            Vec::new(),
        );
        figure.y.scale = around(1, viewport.log_y == Some(true));
        figure
    }

    fn series(&self, diagram: Diagram, point: &impl Fn(State) -> [f64; 2]) -> Vec<Series> {
        let fluid = self.fluid;
        let is_unstable = |state: &State| fluid.rates(state.log_density).phi_rate < 0.0;
        let mut own: Vec<State> = self
            .states(fluid)
            .chain(self.phases.gas_spinodal)
            .chain(self.phases.liquid_spinodal)
            .collect();
        own.sort_by(|a, b| b.log_density.0.total_cmp(&a.log_density.0));
        let is_spinodal = |state: &State| {
            [self.phases.gas_spinodal, self.phases.liquid_spinodal].contains(&Some(*state))
        };
        let part = |unstable: bool| {
            own.iter()
                .map(|state| {
                    if is_spinodal(state) || is_unstable(state) == unstable {
                        point(*state)
                    } else {
                        GAP
                    }
                })
                .collect()
        };
        let stretch = |[from, to]: [LogDensity; 2]| {
            linspace(from.0, to.0.max(self.thinnest.0), 100)
                .map(|u| point(fluid.state(LogDensity(u))))
                .chain([GAP])
        };
        let mut series = Vec::new();
        series.extend(self.sphere.map(|sphere| {
            Series::new(
                "sphere",
                Ink::Colour(1),
                Stroke::Bold,
                occupied(sphere).into_iter().flat_map(stretch).collect(),
            )
        }));
        series.push(Series::new(
            "isotherm",
            Ink::Colour(0),
            Stroke::Solid,
            part(false),
        ));
        series.push(Series::new("", Ink::Colour(0), Stroke::Dotted, part(true)));
        // In the loop, both saturated states are one point.
        series.extend(
            self.phases
                .saturation
                .filter(|_| diagram != Diagram::Loop)
                .map(|pair| {
                    Series::new(
                        "saturation",
                        Ink::Colour(2),
                        Stroke::Dashed,
                        vec![point(pair.liquid), point(pair.gas)],
                    )
                }),
        );
        if let Some((critical, at_critical)) = self
            .phases
            .critical
            .zip(Fluid::at_critical_temperature(fluid.substance, fluid.beta))
        {
            let points = self
                .states(at_critical)
                .map(|state| {
                    point(State {
                        p: state.p * critical.temperature_ratio,
                        ..state
                    })
                })
                .collect();
            series.push(Series {
                tag: Some('C'),
                ..Series::new("critical", Ink::Colour(3), Stroke::Dashed, points)
            });
        }
        if fluid.alpha > 0.0 || fluid.beta > 0.0 {
            let points = self
                .states(fluid)
                .map(|state| point(Fluid::PERFECT.state(Fluid::PERFECT.log_density(state.xi))))
                .collect();
            series.push(Series {
                tag: Some('P'),
                ..Series::new("perfect", Ink::Faint, Stroke::Dotted, points)
            });
        }
        series
    }
}

/// The states at each zone's inner and outer edge.
fn occupied(sphere: &Equilibrium) -> Vec<[LogDensity; 2]> {
    let zones = sphere.profile.zones.iter().enumerate();
    zones
        .map(|(index, zone)| {
            [zone.from, zone.to].map(|eta| {
                zone.branch
                    .absolute(sphere.profile.local(index, eta).point.log_density)
            })
        })
        .collect()
}
