//! Prints the seconds that the default case's whole caloric curve takes, on one thread.

mod timing;

use std::hint::black_box;

use isosphere::{Along, Case, Error, Fluid, Model, curves_along};

fn main() -> Result<(), Error> {
    let case = Case::new(Fluid::new(Model::VanDerWaals, 0.2341, 0.0595)?, 0.9)?;
    let trace = || curves_along(black_box(&case), Along::Temperature, None, None);
    assert_eq!(trace()?.transitions_fixed_energy.len(), 1);
    println!("{}", timing::median_seconds(trace));
    Ok(())
}
