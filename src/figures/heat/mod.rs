//! The charts of one sphere as it is heated or squeezed.

mod figure;
mod held;
mod reading;
mod summary;

pub use figure::{Shown, caption};
pub use held::Held;
pub use reading::{Chart, Reading};
pub use summary::summary;
