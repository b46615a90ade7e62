//! Prints a line of JSON for each other fluid: the time of `solve` over that for another.

mod timing;

use std::hint::black_box;

use isosphere::{Case, Error, Fluid, Model, Options, solve};

const BETA: f64 = 0.0595;
/// The two sides take turns this often, so that both meet the same machine.
const ROUNDS: usize = 5;

fn seconds(case: &Case) -> f64 {
    timing::median_seconds(|| solve(black_box(case), &Options::default()))
}

fn main() -> Result<(), Error> {
    let helium = |alpha, n| Case::new(Fluid::new(Model::VanDerWaals, alpha, BETA)?, n);
    let fermi = |beta| Fluid::new(Model::Fermi, 0.0, beta);
    let as_helmholtz = |text, alpha| Case::new(Fluid::from_formula(text, alpha, BETA)?, 3.0);
    for (name, fluid, built_in) in [
        (
            "Van der Waals typed as Z, two phases",
            Fluid::from_compressibility("1/(1 - y) - t*y", 0.2341, BETA)?,
            as_helmholtz("-ln(1 - y) - t*y", 0.2341)?,
        ),
        (
            "A virial series typed as Z, one phase",
            Fluid::from_compressibility("1 + (1 - t)*y + y^2", 0.1053, BETA)?,
            as_helmholtz("(1 - t)*y + y^2/2", 0.1053)?,
        ),
        (
            "Van der Waals as a formula, two phases",
            Fluid::from_formula("-ln(1 - y) - t*y", 0.2341, BETA)?,
            helium(0.2341, 3.0)?,
        ),
        (
            "Peng–Robinson, two phases at the same T/Tc",
            Fluid::peng_robinson(0.344, 0.4077, BETA)?,
            helium(0.2341, 3.0)?,
        ),
        (
            "A Fermi gas with one equilibrium (β = 0.5), compared with the one-phase case",
            fermi(0.5)?,
            helium(0.1053, 3.0)?,
        ),
        (
            "A Fermi gas with three equilibria (β = 0.2), compared with the case that has three",
            fermi(0.2)?,
            helium(0.2341, 0.7)?,
        ),
        (
            "A Fermi gas at β = 0.0595, compared with the one-phase case, whose centre is 135 times less dense",
            fermi(BETA)?,
            helium(0.1053, 3.0)?,
        ),
        (
            "The same Fermi gas, compared with a case whose centre is equally dense (α = 0, β = 5.5e-4)",
            fermi(BETA)?,
            Case::new(Fluid::new(Model::VanDerWaals, 0.0, 5.5e-4)?, 3.0)?,
        ),
    ] {
        let case = Case::new(fluid, 3.0)?;
        let count = |case| solve(case, &Options::default()).map(|found| found.equilibria.len());
        assert_eq!(count(&case)?, count(&built_in)?, "{name}");
        let mut ratios = [(); ROUNDS].map(|()| seconds(&case) / seconds(&built_in));
        ratios.sort_by(f64::total_cmp);
        let against = if built_in.fluid().helmholtz().is_some() {
            "the same typed as f"
        } else {
            "van der Waals"
        };
        println!(
            "{}",
            serde_json::json!({ "fluid": name, "ratio": ratios[ROUNDS / 2], "against": against })
        );
    }
    Ok(())
}
