//! The three formulations, the five schemes, and solving and comparing with them.

mod adaptive;
mod bvp;
pub mod checks;
pub mod compare;
pub mod convergence;
mod error_estimate;
mod formulation;
pub mod headline;
mod m1_shooting;
mod m2;
mod mesh_layout;
pub mod notes;
pub mod observer;
pub mod options;
pub mod p_shooting;
mod refine;
pub mod remarks;
pub mod scheme;
mod shooting;
pub mod solve;
#[cfg(test)]
mod tests;
