//! What users give us: cases, settings and tables.

#[cfg(feature = "cli")]
mod background_table;
#[cfg(feature = "cli")]
pub mod case_file;
#[cfg(feature = "cli")]
pub mod case_table;
#[cfg(feature = "cli")]
pub mod document;
#[cfg(feature = "cli")]
pub mod folders;
pub mod given;
pub mod given_background;
mod given_gas;
pub mod given_heat;
pub mod key;
mod limits;
pub mod partial_case;
#[cfg(feature = "cli")]
pub mod path_value;
#[cfg(feature = "cli")]
pub mod pin;
#[cfg(feature = "cli")]
pub mod reading;
#[cfg(feature = "cli")]
pub mod settings;
pub mod sizing;
pub mod sphere;
#[cfg(feature = "cli")]
pub mod table;
pub mod unfinished;
