//! Prints a line of JSON for each other fluid: the time of `solve` over that for van der Waals.

mod timing;

use std::hint::black_box;

use isosphere::{Case, Error, Fluid, Model, Options, solve};

const BETA: f64 = 0.0595;
const N: f64 = 3.0;

fn seconds(fluid: Fluid) -> Result<f64, Error> {
    let case = Case::new(fluid, N)?;
    solve(&case, &Options::default())?;
    Ok(timing::median_seconds(|| {
        solve(black_box(&case), &Options::default())
    }))
}

fn main() -> Result<(), Error> {
    let one_phase = Fluid::new(Model::VanDerWaals, 0.1053, BETA)?;
    let two_phases = Fluid::new(Model::VanDerWaals, 0.2341, BETA)?;
    for (name, fluid, built_in) in [
        (
            "Van der Waals as a formula, two phases",
            Fluid::from_formula("-ln(1 - y) - t*y", 0.2341, BETA)?,
            two_phases,
        ),
        (
            "Peng–Robinson, two phases at the same T/Tc",
            Fluid::peng_robinson(0.344, 0.4077, BETA)?,
            two_phases,
        ),
        (
            "The Fermi gas with the one-phase case's ξ(0), at β = 0.2",
            Fluid::new(Model::Fermi, 0.0, 0.2)?,
            one_phase,
        ),
        (
            "The Fermi gas with its β, and so a centre 135 times as dense",
            Fluid::new(Model::Fermi, 0.0, BETA)?,
            one_phase,
        ),
    ] {
        let ratio = seconds(fluid)? / seconds(built_in)?;
        println!("{}", serde_json::json!({ "fluid": name, "ratio": ratio }));
    }
    Ok(())
}
