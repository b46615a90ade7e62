//! The command line: a file for each command.

mod answering;
mod arguments;
mod batch;
mod case_arguments;
mod compare;
mod completions;
mod curve;
#[cfg(feature = "dashboard")]
mod dashboard;
#[cfg(feature = "python")]
pub mod embedding;
mod exit;
mod feed;
mod flags;
mod map;
mod merge;
mod output;
mod overlap;
mod parallel;
mod plot;
mod saturation;
#[cfg(feature = "dashboard")]
mod settings;
mod sharding;
mod short_help;
mod solve;
mod verify;

#[cfg(test)]
pub use arguments::question_of;
pub use arguments::run;
