//! The command line: a file for each command, and `answering` for the four that ask a question.

mod answering;
mod arguments;
mod batch;
mod completions;
#[cfg(feature = "dashboard")]
mod dashboard;
mod exit;
mod feed;
mod flags;
mod map;
mod merge;
mod output;
mod overlap;
mod parallel;
mod plot;
#[cfg(feature = "dashboard")]
mod settings;
mod sharding;
mod short_help;
mod verify;

#[cfg(test)]
pub use arguments::question_of;
pub use arguments::run;
#[cfg(feature = "python")]
pub use arguments::run_on;
