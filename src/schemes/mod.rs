//! The three formulations, the five schemes, and solving and comparing with them.

mod adaptive;
mod bvp;
pub mod compare;
mod formulation;
mod m1_shooting;
mod m2;
mod notes;
pub mod observer;
pub mod options;
mod p_shooting;
pub mod precision;
mod refine;
pub mod scheme;
pub mod solve;
#[cfg(test)]
mod tests;
