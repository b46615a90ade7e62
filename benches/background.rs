//! Prints a line of JSON for each background: the time of `solve` over that without it. The last line has
//! the seconds for every equilibrium of a halo around a galaxy, at any temperature.

mod timing;

use std::hint::black_box;

use isosphere::{Background, Case, Error, Fluid, Model, Options, Sphere, solve};

/// The two sides take turns this often, so that both meet the same machine.
const ROUNDS: usize = 5;

fn seconds(case: &Case) -> f64 {
    timing::median_seconds(|| solve(black_box(case), &Options::default()))
}

fn main() -> Result<(), Error> {
    for (phases, alpha) in [("one phase", 0.1053), ("two phases", 0.2341)] {
        let alone = Case::new(Fluid::new(Model::VanDerWaals, alpha, 0.0595)?, 3.0)?;
        for (shape, background) in [
            ("Plummer", Background::plummer(0.3, 0.3)),
            ("Hernquist", Background::hernquist(0.3, 0.3)),
            ("NFW", Background::nfw(0.3, 0.3)),
        ] {
            let case = alone.with_background(background)?;
            assert_eq!(solve(&case, &Options::default())?.equilibria.len(), 1);
            let mut ratios = [(); ROUNDS].map(|()| seconds(&case) / seconds(&alone));
            ratios.sort_by(f64::total_cmp);
            println!(
                "{}",
                serde_json::json!({ "case": format!("{shape}, {phases}"), "ratio": ratios[ROUNDS / 2] })
            );
        }
    }
    let halo = Sphere::new([
        ("mass", "4.6183498519e10 Msun"),
        ("radius", "10 kpc"),
        ("wall_density", "5.697298736e6 Msun/kpc3"),
        ("background", "hernquist"),
        ("background_mass", "6e10 Msun"),
        ("background_radius", "3 kpc"),
    ])?;
    assert_eq!(halo.solve(&Options::default())?.equilibria.len(), 1);
    println!(
        "{}",
        timing::median_seconds(|| black_box(&halo).solve(&Options::default()))
    );
    Ok(())
}
