//! The charts of one sphere as it is heated or squeezed.

mod chart;
mod figure;
mod held;
mod summary;

pub use chart::Chart;
pub use figure::{Shown, caption};
pub use summary::summary;
