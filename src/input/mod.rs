//! What users give us: cases, settings and tables.

pub mod case_file;
pub mod document;
pub mod folders;
mod given;
mod given_gas;
pub mod key;
pub mod partial_case;
pub mod path_value;
pub mod pin;
pub mod reading;
pub mod settings;
pub mod table;
