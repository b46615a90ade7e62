//! What each chart shows, described once. The terminal and the SVG both draw from these
//! descriptions.

pub mod agreement;
pub mod cases;
pub mod convergence;
pub mod course;
pub mod curves;
pub mod figure;
pub mod heat;
pub mod isotherm;
pub mod labels;
pub mod map;
pub mod modes;
pub mod phases;
pub mod profiles;
pub mod scale;
pub mod size;
pub mod summary;
