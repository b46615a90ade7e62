//! Prints the time of the default case's phase diagram, over that of its caloric curve.

mod timing;

use std::hint::black_box;

use isosphere::{Along, Case, Error, Fluid, Model, curves_along, phases};

/// The two sides take turns this often, so that both meet the same machine.
const ROUNDS: usize = 5;

fn main() -> Result<(), Error> {
    let case = Case::new(Fluid::new(Model::VanDerWaals, 0.2341, 0.0595)?, 0.9)?;
    let diagram = || phases(black_box(&case.fluid()), 5.0, None, None);
    let curve = || curves_along(black_box(&case), Along::Temperature, None, None);
    assert_eq!(diagram()?.critical_points.len(), 1);
    curve()?;
    let mut ratios =
        [(); ROUNDS].map(|()| timing::median_seconds(diagram) / timing::median_seconds(curve));
    ratios.sort_by(f64::total_cmp);
    println!("{}", ratios[ROUNDS / 2]);
    Ok(())
}
