//! One given sphere as it is heated or squeezed. docs/thermodynamics.md has the definitions.
//!
//! Read in this order:
//!
//! 1. `path`: the cases that the sphere passes through, each named by a factor.
//! 2. `snapshot`: a family's equilibria at one factor, from the same survey that `solve` uses.
//! 3. `scan`: snapshots from end to end, joined into a `track` for each run of equilibria, which
//!    is solved into a `segment`. Both go on until `resolution` is satisfied.
//! 4. `interval`: the equilibria between two known ones, and so any landmark on a segment. A
//!    `follower` finds most of them without a survey.
//! 5. `ranking`: what can be held fixed, which decides the transitions. `outside` has the rivals
//!    that the path does not reach.
//! 6. `curves` and `fixed`: the two answers that are made of these. `fixed_energy` and `wall_density` give
//!    `fixed` its conditions, and `spacing` gives `curves` its points.
//!
//! `fixed_pressure` needs no path, since the search can put a wall at a given pressure. It shares
//! `listing` with `fixed`. Nor does `critical_mass`. `solving` picks the solver for what is held fixed.

mod critical_mass;
pub mod curves;
mod fixed;
pub mod fixed_energy;
pub mod fixed_pressure;
mod follower;
mod interval;
mod listing;
mod outside;
pub mod path;
pub mod point;
mod ranking;
mod resolution;
mod scan;
mod segment;
mod snapshot;
pub mod solving;
mod spacing;
mod track;
mod wall_density;
