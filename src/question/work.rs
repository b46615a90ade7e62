//! What the dashboard asks of the solver, and what comes back. It runs off the event loop.

use std::time::{Duration, Instant};

use crate::diagrams::curves::{Curves, curves};
use crate::diagrams::map::{Multiplicity, Plane};
use crate::error::{Error, Failure};
use crate::fluid::Fluid;
use crate::schemes::checks::Claim;
use crate::schemes::compare::Comparison;
use crate::schemes::observer::{Observer, Progress};
use crate::schemes::options::Options;
use crate::schemes::precision::{Trial, trials};
use crate::schemes::scheme::Scheme;
use crate::schemes::solve::{Plan, Solution};
use crate::sphere::case::Case;
use crate::sphere::equilibrium::Equilibrium;
use crate::sphere::oscillation::Spectrum;
use crate::sphere::response::Response;
use crate::system::faults::{Fault, is_fault_planted};
use crate::thermodynamics::curves::{PathCurves, trace};
use crate::thermodynamics::path::{Along, Path};

/// On a single core, this lets the five schemes be drawn before the much slower checks begin.
const PAUSE_BEFORE_CHECKS: Duration = Duration::from_millis(3);

/// At most one request runs for each of these; a newer one cancels it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Slot {
    Solve,
    Details,
    Overlays,
    Compare,
    Precision,
    Curves,
    Map,
    Path(Along),
}

impl Slot {
    pub const ALL: [Self; 9] = [
        Self::Solve,
        Self::Details,
        Self::Overlays,
        Self::Compare,
        Self::Precision,
        Self::Curves,
        Self::Map,
        Self::Path(Along::Temperature),
        Self::Path(Along::Volume),
    ];
}

#[derive(Clone, Debug, PartialEq)]
pub enum Request {
    Solve(Case, Options),
    /// Of that solution's equilibrium with this index.
    Details(Case, Options, usize),
    Overlays(Vec<Case>, Options),
    Compare(Case, Options),
    /// For the equilibrium with this index.
    Precision(Case, usize),
    /// Up to this N. The first fluid is the current one.
    Curves(Vec<Fluid>, f64),
    Map(Plane),
    /// The first case is the current one.
    Paths(Vec<Case>, Along),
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
}

#[derive(Clone, Debug)]
pub enum Outcome {
    Started,
    Progress(Progress),
    Solved {
        solution: Solution,
        seconds: f64,
    },
    Details(Details),
    Overlays(Vec<Solution>),
    /// Sent again as each scheme and each check ends.
    Compared(Comparison),
    Trials(Vec<Trial>),
    Curves(Vec<Curves>),
    Paths(Along, Vec<PathCurves>),
    Cell(Fluid, Result<Multiplicity, Error>),
    Failed(Error),
    Finished,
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

fn attempt(request: &Request, supplies: &Supplies, sink: &dyn Sink) -> Result<(), Error> {
    let watcher = Watcher {
        sink,
        logs: matches!(request, Request::Solve(..)),
    };
    watcher.proceed()?;
    let solve = |case, options| Plan::new(case, &watcher)?.solve(options, &watcher);
    match request {
        Request::Solve(case, options) => {
            sink.send(Outcome::Started);
            let started = Instant::now();
            let solution = solve(case, options)?;
            sink.send(Outcome::Solved {
                solution,
                seconds: started.elapsed().as_secs_f64(),
            });
        }
        &Request::Details(_, _, index) => {
            if let Some(found) = &supplies.equilibrium {
                sink.send(Outcome::Details(Details {
                    index,
                    response: found.response(),
                    spectrum: Spectrum::of(&found.profile),
                }));
            }
        }
        Request::Overlays(cases, options) => {
            let solutions = cases.iter().map(|case| solve(case, options));
            sink.send(Outcome::Overlays(solutions.collect::<Result<_, _>>()?));
        }
        Request::Compare(case, options) => {
            let plan = Plan::new(case, &watcher)?;
            let mut comparison = Comparison::new(*case, *options, None);
            comparison.add_tight(&plan, &watcher);
            for &scheme in Scheme::ALL {
                comparison.add(scheme, plan.solve(&options.with_scheme(scheme), &watcher));
                watcher.proceed()?;
                sink.send(Outcome::Compared(comparison.clone()));
            }
            std::thread::sleep(PAUSE_BEFORE_CHECKS);
            for claim in Claim::ALL {
                comparison.check(claim, &watcher)?;
                sink.send(Outcome::Compared(comparison.clone()));
            }
        }
        Request::Precision(case, index) => sink.send(Outcome::Trials(trials(
            &Plan::new(case, &watcher)?,
            *index,
            &watcher,
        )?)),
        Request::Curves(fluids, max_n) => {
            let traced = fluids.iter().map(|fluid| {
                watcher
                    .proceed()
                    .map_err(Error::from)
                    .and_then(|()| curves(fluid, *max_n))
            });
            sink.send(Outcome::Curves(traced.collect::<Result<_, _>>()?));
        }
        Request::Paths(cases, along) => {
            let traced = cases
                .iter()
                .map(|case| trace(&Path::new(case, *along)?, [None; 2], &watcher));
            sink.send(Outcome::Paths(*along, traced.collect::<Result<_, _>>()?));
        }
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
