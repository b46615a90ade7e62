//! What a user asks, whether by flags or by keys. Those only build a [`Question`], and all the rest
//! comes from it.
//!
//! Read in this order:
//!
//! 1. `description`: the question itself.
//! 2. `work`: the requests that it makes of the solver, and the answer that they add up to.
//! 3. `showing`: its figure, caption and data.
//! 4. `command_line`: the command that asks it again.
//!
//! `rows` solves the rows of a table, which are too many to be a question each.

mod answering;
pub mod command_line;
mod description;
pub mod rows;
pub mod showing;
pub mod work;

pub use description::{Comparing, Question, Sweep, Topic};
