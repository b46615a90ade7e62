//! Each frame is a function of the state.

mod compare;
mod curves;
mod dialogs;
mod footer;
mod form;
mod frame;
mod header;
mod heat;
mod help;
mod isotherm;
mod map;
mod panels;
mod solve;

pub use frame::draw;
pub use help::scroll_limit as help_scroll_limit;
