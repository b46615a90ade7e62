//! Equilibria of a self-gravitating isothermal sphere of van der Waals fluid.
//!
//! ```
//! use isosphere::{Case, Fluid, Model, Options, Stability, solve};
//!
//! let helium = Fluid::new(Model::VanDerWaals, 0.2341, 0.0595)?;
//! let solution = solve(&Case::new(helium, 0.9)?, &Options::default())?;
//! let stable = solution.equilibria.iter().find(|each| each.stability == Stability::Stable).unwrap();
//! assert!((stable.eta_interface.unwrap() - 0.33762).abs() < 1e-5);
//! # Ok::<(), isosphere::Error>(())
//! ```

#![warn(missing_docs)]

// Each module imports only from those above it; `tests/layers.rs` holds them to that.
mod text;

mod error;

mod system;

mod numerics;

mod fluid;

mod sphere;

mod search;

mod schemes;

mod diagrams;

mod literature;

mod figures;

mod input;

mod output;

mod tui;

mod cli;

#[cfg(test)]
mod testing;

#[doc(hidden)]
pub use cli::run as run_command_line;
pub use diagrams::curves::{Curve, CurvePoint, Curves, Landmark, Transition, curves};
pub use error::{Error, Failure};
pub use fluid::{CriticalPoint, Fluid, Model, PhasePair, Phases, State};
pub use schemes::compare::{Comparison, Run, compare};
pub use schemes::options::Options;
pub use schemes::scheme::Scheme;
pub use schemes::solve::{Solution, solve};
pub use sphere::case::Case;
pub use sphere::equilibrium::{Diagnostics, Equilibrium, Kind, Stability};
pub use sphere::profile::Sample;
