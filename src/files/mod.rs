//! Everything that is read from or written to a file. Nothing here knows of a terminal.

pub mod atomic;
pub mod case_file;
pub mod destination;
pub mod document;
pub mod draft;
pub mod folders;
pub mod record;
pub mod reports;
pub mod session;
pub mod settings;
pub mod shards;
pub mod store;
pub mod svg;
pub mod table;
pub mod text;
