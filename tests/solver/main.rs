//! The library against reference values and against the invariants of the problem.

mod advice;
mod agreement;
mod background;
mod cold_stars;
mod critical_mass;
mod fitting;
mod fluids;
mod invariants;
mod landmarks;
mod observed;
mod phase_diagram;
mod reference;
mod sampling;
mod saturation;
mod second_opinions;
mod special;
#[path = "../../src/testing.rs"]
mod testing;
mod thermodynamics;
mod wall_density;
