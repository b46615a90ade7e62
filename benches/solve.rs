//! Times `solve` on one thread with nothing cached, and prints a line of JSON for each case, scheme
//! and tolerance.

mod timing;

use std::hint::black_box;

use isosphere::{Case, Error, Fluid, Model, Options, Scheme, solve};

fn main() -> Result<(), Error> {
    for alpha in [0.1053, 0.2341] {
        let case = Case::new(Fluid::new(Model::VanDerWaals, alpha, 0.0595)?, 3.0)?;
        for (&scheme, tolerance) in Scheme::ALL
            .iter()
            .flat_map(|scheme| [1e-9, 1e-10].map(|tolerance| (scheme, tolerance)))
        {
            let options = Options::default()
                .with_scheme(scheme)
                .with_tolerance(tolerance)?;
            let xi_centre = solve(&case, &options)?.equilibria[0].centre.xi;
            let seconds = timing::median_seconds(|| solve(black_box(&case), &options));
            let row = serde_json::json!({
                "alpha": alpha,
                "scheme": scheme.name(),
                "tol": tolerance,
                "xi_centre": xi_centre,
                "seconds": seconds,
            });
            println!("{row}");
        }
    }
    Ok(())
}
