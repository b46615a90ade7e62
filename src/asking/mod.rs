//! From what a user asks by name, in flags or in Python's keywords, to a [`Question`](crate::question::Question).
//!
//! Read in this order:
//!
//! 1. `flag`: the one table of flags other than a sphere's inputs, and the commands that take each.
//! 2. `asked`: what was given, still as text.
//! 3. `case`: the sphere that it states.
//! 4. `topic`: what each command asks of that sphere.
//! 5. `measured`: the same for a table of measurements.
//!
//! Nothing here prints or writes. What a user should be told is returned as `remarks`.

mod asked;
mod case;
mod flag;
mod measured;
mod remarks;
mod topic;

pub use asked::Asked;
pub use case::{SavedCase, name_unused_parameters};
pub use flag::{Command, Flag, Takes};
pub use remarks::{PIN_WITHOUT_GAS, Remarks, check_choice, checked_figure, ignored};
pub use topic::Posed;
#[cfg(feature = "python")]
pub use topic::Varied;
