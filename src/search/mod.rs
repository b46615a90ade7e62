//! Finding every equilibrium of a case. docs/method.md explains the steps.
//!
//! Read in this order:
//!
//! 1. `family`: the three curves on which all equilibria lie, and how far each must be followed.
//! 2. `integration`: one `member` of a family, from one integration outwards.
//! 3. `survey`: a family's curve, cut at its folds. `resolution` says when it is sampled enough.
//! 4. `root_bracket`: where the curves pass the case's N. Each scheme then solves for that root.
//!
//! A `trajectory` is an integration with all its steps. `neighbour` moves it to the case's N, and
//! `defect` gives its error. `memory` lets the cases of one fluid share a survey.
//!
//! `free_wall` gives the families under a given pressure, which go through the same steps.
//!
//! `outwards` needs no search: it gives the one equilibrium that has a given centre.
//!
//! `second` is another search, which uses none of these, and checks them.

mod central_series;
mod central_series_in_background;
pub mod defect;
mod equations;
mod expansion;
pub mod family;
mod form;
pub mod free_wall;
pub mod integration;
mod measure;
pub mod member;
pub mod memory;
mod neighbour;
pub mod outwards;
mod resolution;
pub mod root_bracket;
pub mod second;
pub mod stretch;
pub mod survey;
#[cfg(test)]
mod tests;
pub mod trajectory;
mod vacuum;
