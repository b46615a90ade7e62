//! Drawing that knows nothing of the state.

pub mod chart;
pub mod disc;
pub mod painter;
mod raster;
pub mod table;
mod tiles;
