//! Times `solve` on one thread with nothing cached, and prints a line of JSON for each case and
//! scheme. It uses only what every release has, so that it can time an earlier one too.

mod timing;

use std::hint::black_box;

use isosphere::{Case, Error, Fluid, Model, Options, Scheme, solve};

/// All are, unless `ISOSPHERE_BENCH` names one, as "one phase: m2".
fn is_wanted(case: &str, scheme: &str) -> bool {
    std::env::var("ISOSPHERE_BENCH").map_or(true, |wanted| wanted == format!("{case}: {scheme}"))
}

fn main() -> Result<(), Error> {
    let helium = |alpha| Fluid::new(Model::VanDerWaals, alpha, 0.0595);
    let hard_spheres = Fluid::new(Model::CarnahanStarling, 0.0, 1e-7)?;
    for (name, fluid, n, schemes) in [
        ("one phase", helium(0.1053)?, 3.0, Scheme::ALL),
        ("two phases", helium(0.2341)?, 3.0, Scheme::ALL),
        ("three equilibria", helium(0.2341)?, 0.7, Scheme::ALL),
        (
            "seven equilibria",
            hard_spheres,
            2.045,
            &[Scheme::PShooting],
        ),
    ] {
        let case = Case::new(fluid, n)?;
        for &scheme in schemes
            .iter()
            .filter(|scheme| is_wanted(name, scheme.name()))
        {
            let options = Options::default().with_scheme(scheme);
            let xi_centre = solve(&case, &options)?.equilibria[0].centre.xi;
            let seconds = timing::median_seconds(|| solve(black_box(&case), &options));
            let row = serde_json::json!({
                "case": name,
                "scheme": scheme.name(),
                "xi_centre": xi_centre,
                "seconds": seconds,
            });
            println!("{row}");
        }
    }
    Ok(())
}
