//! The equilibria of a sphere of fluid at one temperature, under its own gravity.
//!
//! The fluid can be a perfect gas, a real gas that condenses (van der Waals' or Peng and
//! Robinson's), hard spheres, the Fermi gas, or a formula of your own.
//!
//! A mass m of fluid at temperature T rests in a rigid sphere of radius a. A [`Fluid`] is a
//! [`Model`] with the attraction α and the size β of its molecules. A [`Case`] adds the strength of
//! gravity, N = Gm/(aRT), where R is the specific gas constant. Results are pure numbers: ξ is the
//! density over the mean density, and η is the radius over a. [`Sphere`] takes real units.
//!
//! # Every equilibrium of a case
//!
//! [`solve`] needs no starting guess. This is the helium of Giordano et al. (Phys. Fluids 36,
//! 056127, 2024), a little below its critical temperature.
//!
//! ```
//! use isosphere::{Case, Fluid, Kind, Model, Options, Stability, solve};
//!
//! let helium = Fluid::new(Model::VanDerWaals, 0.2341, 0.0595)?;
//! let solution = solve(&Case::new(helium, 0.9)?, &Options::default())?;
//!
//! // By rising central density: a supersaturated gas, and a liquid core that nature prefers.
//! let [gas, core] = &solution.equilibria[..] else { unreachable!() };
//! assert_eq!((gas.kind, gas.stability), (Kind::Gas, Stability::Metastable));
//! assert_eq!((core.kind, core.stability), (Kind::TwoPhase, Stability::Stable));
//! assert!((core.eta_interface.unwrap() - 0.33762).abs() < 1e-5);
//!
//! // A profile can be read at any radius, and comes with an estimate of its error.
//! assert!(core.at(0.2).xi > 10.0 && core.at(0.5).xi < 2.0);
//! assert!(core.diagnostics.error_estimate < 1e-10);
//! # Ok::<(), isosphere::Error>(())
//! ```
//!
//! # No equilibrium is an answer, and bad input is an error
//!
//! ```
//! use isosphere::{Case, Error, Fluid, Options, solve};
//!
//! let too_heavy = solve(&Case::new(Fluid::PERFECT, 3.0)?, &Options::default())?;
//! assert!(too_heavy.equilibria.is_empty());
//! assert!(too_heavy.notes[0].contains("no equilibrium above N = 2.51755"));
//!
//! assert!(matches!(Case::new(Fluid::PERFECT, -1.0), Err(Error::Input(_))));
//! # Ok::<(), Error>(())
//! ```
//!
//! # A fluid's phases, and its equilibria at every N
//!
//! [`Fluid::phases`] knows nothing of gravity. [`curves`] follows the equilibria against N, and
//! solves for their landmarks.
//!
//! ```
//! use isosphere::{Fluid, Model, curves};
//!
//! let helium = Fluid::new(Model::VanDerWaals, 0.2341, 0.0595)?;
//! let saturation = helium.phases().saturation.unwrap();
//! assert!((saturation.liquid.xi - 10.00364).abs() < 1e-5);
//!
//! // A liquid core is possible from the fold on, and stable from the transition on.
//! let diagram = curves(&helium, 2.0)?;
//! assert!((diagram.folds[0].n - 0.66807).abs() < 1e-5);
//! assert!((diagram.transitions[0].n - 0.68840).abs() < 1e-5);
//! # Ok::<(), isosphere::Error>(())
//! ```
//!
//! # Heat and pressure
//!
//! [`Equilibrium::response`] gives the heat capacity and the bulk modulus. [`curves_along`] heats
//! or squeezes one sphere, and [`solve_at_energy`] insulates it. [`curves_under_pressure`] varies its
//! mass under a given pressure.
//!
//! ```
//! use isosphere::{Along, Case, Fluid, Options, curves_along, solve_at_energy};
//!
//! // Antonov's limit is the first turn of the perfect gas's caloric curve.
//! let sphere = Case::new(Fluid::PERFECT, 1.0)?;
//! let caloric = curves_along(&sphere, Along::Temperature, None, None)?;
//! assert!((caloric.turns[0].total_energy + 0.33457).abs() < 1e-5);
//!
//! // A little above it, an equilibrium has a negative heat capacity and no unstable mode.
//! let found = solve_at_energy(&sphere, -0.3, &Options::default())?;
//! let response = found.equilibria[0].equilibrium.response();
//! assert!(response.heat_capacity.unwrap().value < 0.0);
//! assert_eq!(response.unstable_modes_fixed_energy, Some(0));
//! # Ok::<(), isosphere::Error>(())
//! ```
//!
//! # A sphere as it is observed
//!
//! [`Sphere`] takes the inputs of a case file, in real units. This is a cloud like Barnard 68.
//!
//! ```
//! use isosphere::{Options, Sphere, Stability, solve_at_pressure};
//!
//! let sphere = Sphere::new([
//!     ("model", "perfect"),
//!     ("molar_mass", "2.33 u"),
//!     ("temperature", "16 K"),
//!     ("radius", "12500 AU"),
//!     ("emden_radius", "6.9"),
//! ])?;
//! let solution = sphere.solve(&Options::default())?;
//! let cloud = &solution.equilibria[sphere.given_equilibrium(&solution).unwrap()];
//! let through_centre = cloud.column_density(0.0) * sphere.si_unit("column_density", cloud)?;
//! assert!((through_centre - 1.36473).abs() < 1e-5); // kg/m²
//!
//! // No box holds it, and under the pressure around it one mode grows.
//! assert!(cloud.squared_frequencies_fixed_pressure().unwrap()[0] < 0.0);
//! let growth_time = sphere.value("growth_time", &solution, cloud)?.unwrap();
//! assert!(growth_time > sphere.value("free_fall_time", &solution, cloud)?.unwrap());
//!
//! // The same mass has a second, wider equilibrium under that pressure.
//! let held = solve_at_pressure(&sphere.case(), cloud.wall.p, &Options::default())?;
//! assert!(held.equilibria[0].volume > 1.0);
//! assert_eq!(held.equilibria[0].equilibrium.stability, Stability::Metastable);
//! # Ok::<(), isosphere::Error>(())
//! ```
//!
//! [`fit`] finds the sphere that matches [`Measurements`] of a cloud or a galaxy.
//!
//! # A second opinion
//!
//! [`compare`] solves a case by all five [`Scheme`]s. [`Options`] picks one of them for [`solve`],
//! and the tolerance for both. A [`Check`] by another method follows for each [`Claim`] that the
//! schemes share. [`convergence`] measures each scheme's order.
//!
//! ```
//! use isosphere::{Case, Fluid, Model, Options, compare};
//!
//! let hard_spheres = Fluid::new(Model::CarnahanStarling, 0.0, 0.01)?;
//! let options = Options::default().with_tolerance(1e-8)?;
//! let comparison = compare(&Case::new(hard_spheres, 2.0)?, &options, None)?;
//! assert!(comparison.agree());
//! assert!(comparison.max_deviation().unwrap() < 1e-8);
//! assert!(comparison.checks().iter().all(|check| check.agree == Some(true)));
//! # Ok::<(), isosphere::Error>(())
//! ```
//!
//! # The library alone
//!
//! The default features, `cli` and `dashboard`, build the program. With `default-features = false`
//! you get everything that is described here, and build neither ratatui nor tokio.
//!
//! In the source, docs/method.md gives the equations and docs/layout.md the way through the code.
//! The folder `examples` has whole programs.

#![warn(missing_docs)]
// The lower layers hold helpers that only a front end calls. The full build still finds dead code.
#![cfg_attr(not(feature = "dashboard"), allow(dead_code, unused_imports))]

// Each module imports only from those above it; `tests/layers.rs` holds them to that.
mod text;

mod error;

#[cfg(feature = "cli")]
mod system;

mod numerics;

mod fluid;

mod sphere;

mod stated;

mod search;

mod schemes;

mod diagrams;

mod thermodynamics;

#[cfg(feature = "cli")]
mod literature;

#[cfg(feature = "cli")]
mod figures;

mod input;

mod fitting;

#[cfg(feature = "cli")]
mod output;

#[cfg(feature = "cli")]
mod question;

#[cfg(feature = "cli")]
mod asking;

#[cfg(feature = "dashboard")]
mod tui;

#[cfg(feature = "cli")]
mod cli;

#[cfg(feature = "python")]
mod python;

#[cfg(test)]
mod testing;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run as run_command_line;
pub use diagrams::curves::{Curve, CurvePoint, Curves, Landmark, Transition, curves};
pub use diagrams::phases::{PhaseDiagram, PhaseLine, PhasePoint, phases};
pub use diagrams::under_pressure::curves_under_pressure;
pub use error::{Error, Failure};
pub use fitting::fitted::{Fit, Fitted};
pub use fitting::measurements::Measurements;
pub use fitting::problem::fit;
pub use fluid::{CriticalPoint, Fluid, Model, PhasePair, Phases, State};
pub use input::sphere::Sphere;
pub use schemes::checks::{Check, Claim};
pub use schemes::compare::{Comparison, Run, compare};
pub use schemes::convergence::{Convergence, ConvergenceRun, convergence};
pub use schemes::options::Options;
pub use schemes::scheme::Scheme;
pub use schemes::solve::{Solution, solve};
pub use sphere::background::Background;
pub use sphere::case::Case;
pub use sphere::equilibrium::{Diagnostics, Equilibrium, Kind, Stability};
pub use sphere::profile::Sample;
pub use sphere::response::{Estimate, Response};
pub use thermodynamics::curves::{PathCurve, PathCurves, PathTransition, curves_along};
pub use thermodynamics::fixed_energy::{EnergySolution, Insulated, solve_at_energy};
pub use thermodynamics::fixed_pressure::{PressureSolution, UnderPressure, solve_at_pressure};
pub use thermodynamics::path::Along;
pub use thermodynamics::point::PathPoint;
