//! The sphere: its cases, the curves on which its equilibria lie, and what follows from a profile.
//! Nothing here knows of the five schemes.

pub mod atlas;
pub mod body;
pub mod case;
mod centre;
pub mod curves;
pub mod deviation;
pub mod energies;
pub mod equilibrium;
pub mod family;
pub mod map;
pub mod physical;
pub mod presets;
pub mod seed;
pub mod shot;
pub mod survey;
mod trajectory;
pub mod weightless;
