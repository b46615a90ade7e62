//! Each frame is a function of the state.

mod compare;
mod curves;
mod dialogs;
mod fit;
mod footer;
mod form;
mod frame;
mod header;
mod headline;
mod heat;
mod isotherm;
mod map;
mod panels;
mod phases;
mod search;
mod solve;

pub use frame::draw;
