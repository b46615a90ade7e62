//! Prints the seconds that it takes to find the five equilibria of a galaxy's halo of fermions.

mod timing;

use std::hint::black_box;

use isosphere::{Case, Error, Fluid, Model, Options, solve};

fn main() -> Result<(), Error> {
    let halo = Case::new(Fluid::new(Model::Fermi, 0.0, 1e-15)?, 2.1)?;
    let options = Options::default();
    assert_eq!(solve(&halo, &options)?.equilibria.len(), 5);
    let seconds = timing::median_seconds(|| solve(black_box(&halo), &options));
    println!("{seconds}");
    Ok(())
}
