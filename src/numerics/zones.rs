//! What collocation and finite differences share: the interval [0, 1] as one zone, or as two that
//! meet at an unknown point, with each zone mapped to [0, 1] and meshed on its own.

use super::mesh::Mesh;
use super::newton::Iteration;
use super::piecewise::Piecewise;

/// Where a zone lies, and how that depends on the problem's one unknown parameter.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    pub start: f64,
    pub length: f64,
    start_rate: f64,
    pub length_rate: f64,
}

impl Span {
    /// With two zones the parameter is the point where they meet. `None` if that is outside the
    /// interval.
    pub fn of(zone: usize, zones: usize, parameter: f64) -> Option<Self> {
        let span = match (zones, zone) {
            (1, _) => Self {
                start: 0.0,
                length: 1.0,
                start_rate: 0.0,
                length_rate: 0.0,
            },
            (_, 0) => Self {
                start: 0.0,
                length: parameter,
                start_rate: 0.0,
                length_rate: 1.0,
            },
            _ => Self {
                start: parameter,
                length: 1.0 - parameter,
                start_rate: 1.0,
                length_rate: -1.0,
            },
        };
        (span.length > 0.0).then_some(span)
    }

    pub fn position(&self, x: f64) -> f64 {
        self.start + self.length * x
    }

    /// The derivative of the position with respect to the parameter.
    pub fn position_rate(&self, x: f64) -> f64 {
        self.start_rate + self.length_rate * x
    }
}

/// How a zone's mapped coordinate x is spread over it.
///
/// A solution that goes as the cube root of the distance from the meeting point is smooth in a
/// coordinate whose cube is that distance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spread {
    Even,
    CrowdedAtEnd,
    CrowdedAtStart,
}

impl Spread {
    /// The share of the zone that lies before x.
    pub fn share(self, x: f64) -> f64 {
        match self {
            Self::Even => x,
            Self::CrowdedAtEnd => x * (3.0 + x * (x - 3.0)),
            Self::CrowdedAtStart => x.powi(3),
        }
    }

    /// The derivative of that.
    pub fn rate(self, x: f64) -> f64 {
        self.way_to_crowd(x).map_or(1.0, |way| 3.0 * way * way)
    }

    /// In x, if it is crowded anywhere.
    pub fn way_to_crowd(self, x: f64) -> Option<f64> {
        match self {
            Self::Even => None,
            Self::CrowdedAtEnd => Some(1.0 - x),
            Self::CrowdedAtStart => Some(x),
        }
    }

    /// The x with these shares of the zone before and after it. Each keeps its digits where it is small.
    pub fn coordinate(self, before: f64, after: f64) -> f64 {
        match self {
            Self::Even => before,
            Self::CrowdedAtEnd => {
                let way = after.cbrt();
                before / (1.0 + way + way * way)
            }
            Self::CrowdedAtStart => before.cbrt(),
        }
    }
}

/// The solution at one point.
#[derive(Clone, Copy, Debug, Default)]
pub struct Values {
    pub potential: f64,
    pub flux: f64,
    /// Belongs to the problem, which refines it at each evaluation: the start of an inner
    /// iteration, say.
    pub hint: f64,
}

impl From<[f64; 3]> for Values {
    fn from([potential, flux, hint]: [f64; 3]) -> Self {
        Self {
            potential,
            flux,
            hint,
        }
    }
}

impl From<Values> for [f64; 3] {
    fn from(values: Values) -> Self {
        [values.potential, values.flux, values.hint]
    }
}

/// One solve on given meshes.
pub struct Task<'a> {
    pub meshes: &'a [Mesh],
    /// The starting values at a zone's mapped coordinate.
    pub start: &'a dyn Fn(usize, f64) -> Values,
    pub parameter: f64,
    /// The accuracy wanted of Newton's method.
    pub target: f64,
    pub proceed: &'a mut dyn FnMut(Iteration) -> bool,
}

pub struct Discrete {
    pub parameter: f64,
    /// [`Values`] against each zone's mapped coordinate.
    pub zones: Vec<Piecewise<3>>,
    /// The estimated local error in each interval of each mesh.
    pub local_errors: Vec<Vec<f64>>,
}

/// A problem with an exact solution, for the tests of order: a linear source inside, and a constant
/// one outside.
#[cfg(test)]
pub mod exact {
    use super::*;
    use crate::numerics::linspace;

    pub const WAVE: f64 = 6.0;
    pub const MEETING: f64 = 0.4;
    pub const OUTER_SOURCE: f64 = 0.5;

    /// y″ + 2y′/x = −source, with y = 0 where the zones meet.
    pub fn source(zone: usize, y: f64) -> (f64, f64) {
        if zone == 0 {
            (WAVE * WAVE * (y + sinc(MEETING)), WAVE * WAVE)
        } else {
            (OUTER_SOURCE, 0.0)
        }
    }

    fn sinc(x: f64) -> f64 {
        if x == 0.0 {
            1.0
        } else {
            (WAVE * x).sin() / (WAVE * x)
        }
    }

    pub fn solution(zone: usize, x: f64) -> Values {
        let inner_slope = |x: f64| {
            if x == 0.0 {
                0.0
            } else {
                ((WAVE * x).cos() - sinc(x)) / x
            }
        };
        if zone == 0 {
            return Values {
                potential: sinc(x) - sinc(MEETING),
                flux: inner_slope(x),
                hint: 0.0,
            };
        }
        let charge = MEETING * MEETING * (inner_slope(MEETING) + OUTER_SOURCE * MEETING / 3.0);
        Values {
            potential: charge * (1.0 / MEETING - 1.0 / x)
                - OUTER_SOURCE * (x * x - MEETING * MEETING) / 6.0,
            flux: charge / (x * x) - OUTER_SOURCE * x / 3.0,
            hint: 0.0,
        }
    }

    /// The order that `solve` shows between even meshes of `intervals` and of twice as many, from a
    /// start 5 % off.
    pub fn observed_order(intervals: usize, solve: impl Fn(Task) -> Discrete) -> f64 {
        let exact = |zone, x| solution(zone, Span::of(zone, 2, MEETING).unwrap().position(x));
        let start = |zone, x| Values {
            potential: 1.05 * exact(zone, x).potential,
            ..exact(zone, x)
        };
        let error = |intervals: usize| {
            let meshes = vec![
                Mesh {
                    points: linspace(0.0, 1.0, intervals + 1).collect()
                };
                2
            ];
            let found = solve(Task {
                meshes: &meshes,
                start: &start,
                parameter: 0.41,
                target: 1e-15,
                proceed: &mut |_| true,
            });
            let places = (0..2).flat_map(|zone| linspace(0.0, 1.0, 200).map(move |x| (zone, x)));
            let errors = places.map(|(zone, x)| {
                (Values::from(found.zones[zone].at(x)).flux - exact(zone, x).flux).abs()
            });
            errors.fold((found.parameter - MEETING).abs(), f64::max)
        };
        (error(intervals) / error(2 * intervals)).log2()
    }
}
