//! The dashboard's state. Nothing here does I/O or draws.

pub mod dialog;
pub mod history;
pub mod log;
pub mod map_window;
pub mod parameter;
pub mod results;
pub mod state;
pub mod view;
pub mod walk;
