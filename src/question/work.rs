//! What a question asks of the solver, and what comes back. The dashboard runs each request off its
//! event loop, and a command runs them in turn.

use std::cell::Cell;
use std::collections::HashMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::description::{Question, Sweep, Topic};
use crate::diagrams::curves::{Curves, curves_holding};
use crate::diagrams::map::{Multiplicity, Plane};
use crate::diagrams::phases::{PhaseDiagram, phases_watched};
use crate::diagrams::under_pressure::curves_of_masses;
use crate::error::{Error, Failure};
use crate::figures::curves::media_needed;
use crate::figures::profiles::overlaid_cases;
use crate::fitting::problem::{Matched, Problem};
use crate::fluid::Fluid;
use crate::input::path_value::{self, PathEnds};
use crate::schemes::compare::{Comparison, compare_step_by_step};
use crate::schemes::convergence::{Convergence, study};
use crate::schemes::observer::{Observer, Progress};
use crate::schemes::options::Options;
use crate::schemes::scheme::Scheme;
use crate::schemes::solve::{Plan, Solution};
use crate::search::memory::Memories;
use crate::sphere::case::Case;
use crate::sphere::equilibrium::Equilibrium;
use crate::sphere::held::Held;
use crate::sphere::medium::Medium;
use crate::sphere::oscillation::{Spectrum, Wall};
use crate::sphere::response::Response;
use crate::sphere::whole::Fixed;
use crate::stated::scenario::Scenario;
use crate::system::faults::{Fault, is_fault_planted};
use crate::thermodynamics::curves::{PathCurves, trace};
use crate::thermodynamics::path::{Along, Path};
use crate::thermodynamics::solving::{critical_mass_under, solve_holding};

/// A path or a phase diagram that takes longer than this is shown as it grows, and so often. A quicker one would flicker.
const SKETCH_GAP: Duration = Duration::from_millis(100);

/// At most one request runs for each of these; a newer one cancels it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Slot {
    Solve,
    Details,
    Overlays,
    Compare,
    Convergence,
    Curves,
    Phases,
    Map,
    Path(Along),
    /// What the chart of measurements shows.
    Match,
    /// In the dashboard, the fit that is to become its case.
    Fit,
}

impl Slot {
    pub const ALL: [Self; 12] = [
        Self::Fit,
        Self::Solve,
        Self::Details,
        Self::Overlays,
        Self::Compare,
        Self::Convergence,
        Self::Curves,
        Self::Phases,
        Self::Map,
        Self::Path(Along::Temperature),
        Self::Path(Along::Volume),
        Self::Match,
    ];
}

#[derive(Clone, Debug, PartialEq)]
pub enum Request {
    Solve(Case, Option<Fixed>, Options),
    /// Of that solution's equilibrium with this index.
    Details {
        case: Case,
        options: Options,
        index: usize,
        wall: Wall,
        /// Around it, if that is held fixed.
        pressure: Option<f64>,
    },
    Overlays(Vec<Case>, Options),
    Compare {
        case: Case,
        options: Options,
        within: Option<f64>,
        with_tight: bool,
    },
    /// For the equilibrium with this index.
    Convergence(Case, usize),
    /// Up to this N. The first fluid is the current one.
    Curves(Vec<Medium>, f64, Held),
    /// Under that scenario's pressure, up to this mass.
    MassCurves(Vec<Medium>, Box<Scenario>, Option<String>),
    /// Of that scenario's fluid, up to this N.
    Phases(Box<Scenario>, f64, PathEnds),
    Map(Plane),
    /// The first case is the current one.
    Paths(Vec<Scenario>, Along, PathEnds),
    Fit(Arc<Problem>),
}

/// What a request needs of earlier results.
#[derive(Clone, Debug, Default)]
pub struct Supplies {
    /// The fluids that a map still lacks.
    pub cells: Vec<Fluid>,
    /// The one whose details are wanted.
    pub equilibrium: Option<Equilibrium>,
}

/// What is found only for the equilibrium that view 1 shows, since it takes longer than the solve.
#[derive(Clone, Debug)]
pub struct Details {
    pub index: usize,
    pub response: Response,
    pub spectrum: Option<Spectrum>,
    pub critical_mass: Option<f64>,
}

#[derive(Clone, Debug)]
pub enum Outcome {
    Started,
    Progress(Progress),
    Solved {
        solution: Box<Solution>,
        seconds: f64,
    },
    Details(Details),
    Overlays(Vec<Solution>),
    /// Sent again as each scheme and each check ends.
    Compared(Comparison),
    Studied(Vec<Convergence>),
    Curves(Vec<Curves>),
    Phases(PhaseDiagram),
    Paths(Along, Vec<PathCurves>),
    Matched(Arc<Matched>),
    /// A phase diagram or the first of those paths, as far as it has been found.
    Sketch(Box<Outcome>),
    Cell(Fluid, Result<Multiplicity, Error>),
    Failed(Error),
    Finished,
}

/// What a question's requests have given so far.
#[derive(Clone, Debug, Default)]
pub struct Answer {
    pub solution: Option<Solution>,
    /// Of one of the solution's equilibria. They follow it a moment later.
    pub details: Option<Details>,
    pub overlays: Vec<Solution>,
    pub comparison: Option<Comparison>,
    pub convergence: Vec<Convergence>,
    /// The question's own fluid's, then those of the pins and the perfect gas.
    pub curves: Vec<Curves>,
    pub phases: Option<PhaseDiagram>,
    /// The question's own sphere's, then those of the pins.
    pub paths: HashMap<Along, Vec<PathCurves>>,
    pub matched: Option<Arc<Matched>>,
}

impl Answer {
    pub fn take(&mut self, outcome: Outcome) {
        match outcome {
            Outcome::Solved { solution, .. } => self.solution = Some(*solution),
            Outcome::Details(details) => self.details = Some(details),
            Outcome::Overlays(solutions) => self.overlays = solutions,
            Outcome::Compared(comparison) => self.comparison = Some(comparison),
            Outcome::Studied(schemes) => self.convergence = schemes,
            Outcome::Curves(curves) => self.curves = curves,
            Outcome::Phases(diagram) => self.phases = Some(diagram),
            Outcome::Paths(along, paths) => drop(self.paths.insert(along, paths)),
            Outcome::Matched(matched) => self.matched = Some(matched),
            Outcome::Sketch(sketch) => self.take(*sketch),
            Outcome::Started
            | Outcome::Progress(_)
            | Outcome::Cell(..)
            | Outcome::Failed(_)
            | Outcome::Finished => {}
        }
    }
}

impl Question {
    /// What it needs in a slot, whatever has been found before.
    pub fn request(&self, slot: Slot) -> Option<Request> {
        let Self {
            scenario, options, ..
        } = *self;
        let case = scenario.case;
        Some(match (slot, &self.topic) {
            (Slot::Solve, Topic::Equilibria { .. }) => {
                Request::Solve(case, scenario.fixed_value(), options)
            }
            (Slot::Solve, Topic::Isotherm { .. }) if self.equilibrium.is_some() => {
                Request::Solve(case, None, options)
            }
            (
                Slot::Overlays,
                &Topic::Equilibria {
                    with_perfect_gas, ..
                },
            ) => {
                let overlaid = overlaid_cases(&self.cases(), with_perfect_gas);
                Request::Overlays(overlaid.iter().map(|each| each.case).collect(), options)
            }
            (Slot::Compare, &Topic::Comparison { chart, within, .. }) => Request::Compare {
                case,
                options: options.with_scheme(Scheme::default()),
                within,
                with_tight: chart.is_some(),
            },
            (Slot::Curves, Topic::Curves { sweep, spiral, .. }) => {
                let media = media_needed(&self.cases(), *spiral);
                match sweep {
                    Sweep::Gravity(max_n) => Request::Curves(media, *max_n, scenario.held()),
                    Sweep::Mass(most) => Request::MassCurves(media, scenario.into(), most.clone()),
                }
            }
            (Slot::Match, _) => Request::Fit(self.problem.clone()?),
            (Slot::Phases, Topic::Phases { max_n, ends, .. }) => {
                Request::Phases(scenario.into(), *max_n, ends.clone())
            }
            (Slot::Path(along), Topic::Path { chart, ends, .. }) if along == chart.along() => {
                // A weightless pin has nothing to draw, and must not fail the rest.
                let cases = self.cases();
                let pins =
                    (cases.pinned().copied()).filter(|pin| Path::check_gravity(&pin.case).is_ok());
                // A path has its stability for everything that can be held fixed.
                let spheres = [scenario].into_iter().chain(pins);
                Request::Paths(
                    spheres.map(|own| Scenario { fixed: None, ..own }).collect(),
                    along,
                    ends.clone(),
                )
            }
            _ => return None,
        })
    }

    /// Two questions with the same requests have the same answer.
    pub fn requests(&self) -> impl Iterator<Item = Request> {
        Slot::ALL.into_iter().filter_map(|slot| self.request(slot))
    }
}

/// Takes a request's outcomes.
pub trait Sink {
    fn send(&self, outcome: Outcome);
    fn is_cancelled(&self) -> bool;
}

struct Watcher<'a> {
    sink: &'a dyn Sink,
    logs: bool,
}

impl Observer for Watcher<'_> {
    fn proceed(&self) -> Result<(), Failure> {
        if self.sink.is_cancelled() {
            Err(Failure::Cancelled)
        } else {
            Ok(())
        }
    }

    fn see(&self, progress: Progress) -> Result<(), Failure> {
        if self.logs {
            self.sink.send(Outcome::Progress(progress));
        }
        self.proceed()
    }
}

pub fn perform(request: &Request, supplies: &Supplies, sink: &dyn Sink) {
    if let Err(error) = attempt(request, supplies, sink) {
        sink.send(Outcome::Failed(error));
    }
}

pub(super) fn attempt(
    request: &Request,
    supplies: &Supplies,
    sink: &dyn Sink,
) -> Result<(), Error> {
    let watcher = Watcher {
        sink,
        logs: matches!(request, Request::Solve(..)),
    };
    watcher.proceed()?;
    let solve = |case, fixed, options| {
        solve_holding(case, fixed, options, &mut Memories::default(), &watcher)
    };
    let started = Instant::now();
    let solved = |solution: Solution| {
        let solution = solution.into();
        let seconds = started.elapsed().as_secs_f64();
        sink.send(Outcome::Solved { solution, seconds });
    };
    let sketched = Cell::new(started);
    let offer = |sketch: &dyn Fn() -> Option<Outcome>| {
        if sketched.get().elapsed() >= SKETCH_GAP
            && let Some(sketch) = sketch()
        {
            sink.send(Outcome::Sketch(sketch.into()));
            sketched.set(Instant::now());
        }
    };
    match request {
        Request::Solve(case, fixed, options) => {
            sink.send(Outcome::Started);
            solved(solve(case, *fixed, options)?);
        }
        &Request::Details {
            case,
            index,
            wall,
            pressure,
            ..
        } => {
            if let Some(found) = &supplies.equilibrium {
                sink.send(Outcome::Details(Details {
                    index,
                    response: found.response(),
                    spectrum: Spectrum::of(&found.profile, wall),
                    critical_mass: critical_mass_under(&case, pressure),
                }));
            }
        }
        Request::Overlays(cases, options) => {
            let solutions = cases.iter().map(|case| solve(case, None, options));
            sink.send(Outcome::Overlays(solutions.collect::<Result<_, _>>()?));
        }
        &Request::Compare {
            case,
            options,
            within,
            with_tight,
        } => {
            let show = |so_far: &Comparison| sink.send(Outcome::Compared(so_far.clone()));
            compare_step_by_step(&case, &options, within, with_tight, &watcher, show)?;
        }
        Request::Convergence(case, index) => sink.send(Outcome::Studied(study(
            &Plan::new(case, &watcher)?,
            *index,
            &watcher,
        )?)),
        Request::Curves(media, max_n, held) => {
            let traced = media.iter().enumerate().map(|(index, medium)| {
                watcher.proceed()?;
                // Beside a Fermi gas, another fluid's curves end at its own limit.
                let most = if index == 0 {
                    *max_n
                } else {
                    medium.fluid.model().most_n()
                };
                curves_holding(*medium, max_n.min(most), *held)
            });
            sink.send(Outcome::Curves(traced.collect::<Result<_, _>>()?));
        }
        Request::MassCurves(media, scenario, typed) => {
            let typed = typed.as_deref();
            let most = typed
                .map(|text| path_value::mass(text, scenario))
                .transpose()?;
            let pressure = scenario.held_pressure().unwrap_or_default();
            let traced = media.iter().map(|&medium| {
                watcher.proceed()?;
                curves_of_masses(medium, scenario.case.n, pressure, most)
                    .map_err(|error| path_value::with_given(error, &[("to", typed)]))
            });
            sink.send(Outcome::Curves(traced.collect::<Result<_, _>>()?));
        }
        Request::Paths(spheres, along, ends) => {
            let traced = spheres.iter().map(|sphere| {
                let factors = ends.factors(*along, sphere)?;
                let preview = |sketch: &dyn Fn() -> PathCurves| {
                    offer(&|| {
                        let own = (sphere == &spheres[0]).then(sketch)?;
                        (!own.curves.is_empty()).then(|| Outcome::Paths(*along, vec![own]))
                    });
                };
                Path::new(&sphere.case, *along)
                    .and_then(|path| trace(&path, factors, &watcher, &preview))
                    .map_err(|error| path_value::with_given(error, &ends.named()))
            });
            sink.send(Outcome::Paths(*along, traced.collect::<Result<_, _>>()?));
        }
        Request::Phases(scenario, max_n, ends) => {
            let factors = ends.factors(Along::Temperature, scenario)?;
            let preview = |sketch: &dyn Fn() -> PhaseDiagram| {
                offer(&|| Some(Outcome::Phases(sketch())));
            };
            let diagram =
                phases_watched(scenario.case.medium(), *max_n, factors, &watcher, &preview)
                    .map_err(|error| path_value::with_given(error, &ends.named()))?;
            sink.send(Outcome::Phases(diagram));
        }
        Request::Fit(problem) => sink.send(Outcome::Matched(problem.matched(&watcher)?.into())),
        Request::Map(_) => {
            while is_fault_planted(Fault::EndlessMap) && !sink.is_cancelled() {
                std::thread::sleep(Duration::from_millis(10));
            }
            for &fluid in &supplies.cells {
                watcher.proceed()?;
                sink.send(Outcome::Cell(
                    fluid,
                    fluid.sound().and_then(|fluid| Ok(Multiplicity::of(fluid)?)),
                ));
            }
        }
    }
    Ok(())
}
