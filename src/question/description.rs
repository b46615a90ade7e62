//! Everything that decides an answer and how it is shown.

use std::sync::Arc;

use crate::diagrams::map::Plane;
use crate::figures::agreement::Reference;
use crate::figures::cases::{Cases, Subject};
use crate::figures::convergence::Study;
use crate::figures::curves::Spiral;
use crate::figures::figure::Viewport;
use crate::figures::heat::Chart;
use crate::figures::isotherm::Diagram;
use crate::figures::modes::Plotted;
use crate::figures::size::Size;
use crate::fitting::problem::Problem;
use crate::input::path_value::PathEnds;
use crate::output::reports::solution::Detail;
use crate::schemes::options::Options;
use crate::stated::quantity::Quantity;
use crate::stated::scenario::{Pinned, Scenario};
use crate::stated::units::{UnitChoice, Units};

#[derive(Clone, Debug, PartialEq)]
pub struct Question {
    pub scenario: Scenario,
    pub options: Options,
    pub topic: Topic,
    pub pins: Vec<Pinned>,
    pub units: UnitChoice,
    /// The equilibrium that the chart is of, counted from 0. `None` leaves it to nature.
    pub equilibrium: Option<usize>,
    pub viewport: Viewport,
    /// With this, its chart has measurements beside the sphere.
    pub problem: Option<Arc<Problem>>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Topic {
    Equilibria {
        plotted: Plotted,
        with_others: bool,
        with_perfect_gas: bool,
        detail: Detail,
    },
    Comparison {
        quantity: Quantity,
        /// `None` if no chart is wanted.
        chart: Option<Comparing>,
        within: Option<f64>,
        /// Whether the data has what a chart of convergence shows.
        with_convergence: bool,
    },
    /// It shows an equilibrium only if one is named.
    Isotherm {
        diagram: Diagram,
        /// Whether the data has the isotherm itself, as well as its saturation and spinodals.
        lists_states: bool,
    },
    Curves {
        quantity: Quantity,
        sweep: Sweep,
        size: Size,
        /// From N = 0, rather than around the landmarks.
        is_whole: bool,
        spiral: Spiral,
    },
    Path {
        chart: Chart,
        ends: PathEnds,
        /// The whole range, rather than around the landmarks.
        is_whole: bool,
    },
    Phases {
        size: Size,
        max_n: f64,
        ends: PathEnds,
    },
    /// A map can be too large to keep, so its cells are passed on as they come, and are no part of
    /// an answer.
    Map(Plane),
    /// The sphere is that of its problem.
    Fit,
}

/// What curves vary, and how far.
#[derive(Clone, Debug, PartialEq)]
pub enum Sweep {
    /// Up to this N.
    Gravity(f64),
    /// Under the case's wall pressure, up to this mass as it was typed.
    Mass(Option<String>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Comparing {
    DifferencesFrom(Reference),
    Profiles,
    Convergence(Study),
}

impl Question {
    pub fn subject(&self) -> Subject {
        match self.topic {
            _ if self.scenario.wall_pressure.is_some() => Subject::Sphere,
            Topic::Curves { .. } | Topic::Phases { .. } | Topic::Map(_) => Subject::Fluid,
            Topic::Isotherm { .. } if self.equilibrium.is_none() => Subject::Fluid,
            _ => Subject::Sphere,
        }
    }

    /// The cases on its chart.
    pub fn cases(&self) -> Cases {
        let pins = match self.topic {
            _ if !self.scenario.is_one_case() => &[],
            Topic::Equilibria { .. } | Topic::Curves { .. } | Topic::Path { .. } => &self.pins[..],
            _ => &[],
        };
        Cases::new(self.scenario, pins, self.units, self.subject())
    }

    pub fn units(&self) -> Units {
        Units::new(&self.scenario, self.units.shown)
    }
}
