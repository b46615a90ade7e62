//! The dashboard's state. Nothing here does I/O or draws.

pub mod catalogue;
pub mod dialog;
mod explanation;
pub mod field;
mod glossary;
pub mod history;
pub mod log;
pub mod map_window;
pub mod measured;
pub mod parameter;
pub mod phase_cursor;
pub mod results;
pub mod row;
pub mod search;
pub mod state;
pub mod view;
pub mod walk;
