//! How strong must gravity be to condense a liquid core? This asks it of two equations of state,
//! typed as a textbook gives them.
//!
//! Run it with `cargo run --release --example own_fluid`.

use isosphere::{Error, Fluid, curves};

/// Each is Z = p/(ρRT), in the packing fraction y and the ratio t = α/β.
const VAN_DER_WAALS: &str = "1/(1 - y) - t*y";
const DIETERICI: &str = "exp(-t*y)/(1 - y)";

/// The size of the molecules in the paper's helium.
const BETA: f64 = 0.0595;
/// The temperature of the paper's helium, over its critical temperature.
const REDUCED_TEMPERATURE: f64 = 0.857806;
/// Far past the N at which either fluid condenses.
const GREATEST_N: f64 = 3.0;

/// The two fluids have different critical points, so they are compared at the same T/Tc.
fn fluid(compressibility: &str) -> Result<Fluid, Error> {
    // Tc/T is proportional to α, so its value at any one α gives the α that is wanted.
    let trial_alpha = 0.2;
    let trial = Fluid::from_compressibility(compressibility, trial_alpha, BETA)?;
    let critical = trial.phases().critical.expect("both have a critical point");
    let alpha = trial_alpha / (critical.temperature_ratio * REDUCED_TEMPERATURE);
    Fluid::from_compressibility(compressibility, alpha, BETA)
}

/// The N at which the stable state jumps from a gas to a liquid core, if it jumps.
fn condensing_n(compressibility: &str) -> Result<Option<f64>, Error> {
    let diagram = curves(&fluid(compressibility)?, GREATEST_N)?;
    Ok(diagram.transitions.first().map(|transition| transition.n))
}

fn main() -> Result<(), Error> {
    for compressibility in [VAN_DER_WAALS, DIETERICI] {
        match condensing_n(compressibility)? {
            Some(n) => println!("With Z = {compressibility}, a core is stable from N = {n:.4}."),
            None => println!("With Z = {compressibility}, the stable state never jumps."),
        }
    }
    Ok(())
}

#[test]
fn the_typed_van_der_waals_fluid_condenses_where_the_papers_helium_does() -> Result<(), Error> {
    assert!((condensing_n(VAN_DER_WAALS)?.unwrap() - 0.68840).abs() < 1e-5);
    assert!(condensing_n(DIETERICI)?.is_some());
    main()
}
